"""What each face of a solid is to an axis, and how far out it lies. In mm and rad."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.repeats import is_coaxial
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector, cross
from oamonto.mechanics.geometry.rims import Rims, in_frame, in_frames, rims_of
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.precision import NOISE, ZERO

_BESIDE_AXIS = (1e-4, 3e-4)
"""A point that stands for the axis, and through which no edge runs."""


class FaceRole(Enum):
    """What a face is to the axis."""

    END = auto()
    ROUND = auto()
    FLAT = auto()
    THREAD = auto()
    TOOTH = auto()
    OTHER = auto()


@dataclass(frozen=True, eq=False)
class Side:
    """A face, with the radius and the level of each of its points."""

    face: Face
    role: FaceRole
    radii: Vector
    levels: Vector
    area: float
    normal: Vector
    """Its mean, in the outline's frame."""
    offset: float
    """How far a flat lies from the axis: negative if it faces it."""
    low: float
    high: float
    is_round_axis: bool
    """Whether the axis lies within its edges."""
    outer: Matrix
    """The levels of its ends and of its peak, and a second row with its greatest radius at each."""
    inner: Matrix
    """The same for its least radius."""

    @property
    def kind(self) -> Shape | None:
        return self.face.surface.kind if self.face.surface else None


def sides_about(solid: Solid, frame: Frame, known: Mapping[Face, FaceRole]) -> list[Side]:
    """All its faces about a frame's z. Some have roles that are known."""
    faces, rims = solid.faces, rims_of(solid)
    on_rims = in_frame(rims.points, frame)
    is_elementary = all(face.surface for face in faces)
    turned = [[]] * len(faces) if is_elementary else _turned_edges(rims, on_rims)
    roles = [known.get(f) or _role(f, frame, own) for f, own in zip(faces, turned, strict=True)]
    is_round, is_thread, is_flat = (
        np.array([role is each for role in roles])
        for each in (FaceRole.ROUND, FaceRole.THREAD, FaceRole.FLAT)
    )
    runs = Runs.of(points := [_with_poles(face, frame.z) for face in faces])
    x, y, levels = local = in_frame(np.concatenate(points), frame)
    radii, low, high = np.sqrt(x * x + y * y), runs.min(levels), runs.max(levels)

    summed = rims.vector_areas @ frame.rotation
    areas = np.linalg.norm(summed, axis=1)
    normals = summed / np.maximum(areas, ZERO)[:, None]
    offsets = (local.T[runs.starts] * normals).sum(axis=1)
    slants = np.hypot(runs.max(radii) - runs.min(radii), (high - low) * is_round)
    around = np.maximum(rims.lengths / 2 - slants, math.pi * runs.sum(radii) / runs.counts)
    others = np.where(np.isnan(_cylinder_areas(solid)), areas, _cylinder_areas(solid))
    areas = np.where(is_round | is_thread, np.maximum(areas, slants * around), others)

    # A flat comes nearest to the axis between its corners, as that of a socket does.
    along = y * runs.spread(normals[:, 0]) - x * runs.spread(normals[:, 1])
    if (is_passed := is_flat & (runs.min(along) < 0) & (runs.max(along) > 0)).any():
        at = runs.ends[is_passed].repeat(2)
        radii = np.insert(radii, at, np.abs(offsets[is_passed]).repeat(2))
        levels = np.insert(levels, at, np.column_stack([low, high])[is_passed].ravel())
        runs = Runs(runs.counts + 2 * is_passed)

    at_ends = [np.abs(levels - runs.spread(end)) < limit.ROUNDING for end in (low, high)]

    def corners(radii: Vector) -> np.ndarray:
        peaks = runs.argmax(radii)
        first, last = (
            np.where(is_thread, radii[peaks], runs.max(np.where(is_there, radii, -np.inf)))
            for is_there in at_ends
        )
        return np.array([[low, levels[peaks], high], [first, radii[peaks], last]]).transpose(
            2, 0, 1
        )

    angles = np.arctan2(on_rims[1] - _BESIDE_AXIS[1], on_rims[0] - _BESIDE_AXIS[0])
    is_round_axis = np.round(rims.by_rim.sum(rims.turns(angles)) / math.tau) % 2 == 1
    return list(
        map(
            Side,
            *(faces, roles, runs.split(radii), runs.split(levels), areas.tolist(), normals),
            *(each.tolist() for each in (offsets, low, high, is_round_axis)),
            *(corners(radii), corners(-radii) * [[1], [-1]]),
        )
    )


def _with_poles(face: Face, axis: Vector) -> Matrix:
    """A face's extremes, and those points of a ball that lie furthest along an axis."""
    if not (surface := face.surface) or surface.kind is not Shape.SPHERE:
        return face.extremes
    poles = surface.frame.origin + surface.radius * np.array([axis, -axis])
    return np.concatenate([face.extremes, poles[face.covers(poles)]])


@lru_cache(maxsize=4)
def _cylinder_areas(solid: Solid) -> Vector:
    """For each face that is a cylinder, and NaN for the others."""
    surfaces = {
        at: face.surface
        for at, face in enumerate(solid.faces)
        if face.surface and face.surface.kind is Shape.CYLINDER and face.edges
    }
    rims, areas = Rims.of([solid.faces[at] for at in surfaces]), np.full(len(solid.faces), np.nan)
    local = in_frames(rims.points, rims.by_rim, [each.frame for each in surfaces.values()])
    heights = rims.by_rim.max(local[2]) - rims.by_rim.min(local[2])
    areas[list(surfaces)] = heights * rims.wraps(local) * [s.radius for s in surfaces.values()]
    return areas


def _role(face: Face, frame: Frame, turned_edges: list[bool]) -> FaceRole:
    if (surface := face.surface) is None:
        is_round = any(turned_edges) and (
            all(turned_edges) or _is_revolved(in_frame(face.extremes, frame))
        )
    elif surface.kind is Shape.PLANE:
        cosine = abs(surface.frame.z.dot(frame.z))
        if cosine > math.cos(limit.PARALLEL):
            return FaceRole.END
        return FaceRole.FLAT if cosine < limit.NEARLY_PARALLEL else FaceRole.OTHER
    elif surface.kind is Shape.SPHERE:
        is_round = (
            math.hypot(*cross(surface.frame.origin - frame.origin, frame.z)) < limit.SAME_SIZE
        )
    else:
        is_round = is_coaxial(frame, surface.frame, limit.SAME_SIZE)
    return FaceRole.ROUND if is_round else FaceRole.OTHER


def _turned_edges(rims: Rims, local: Matrix) -> list[list[bool]]:
    """For each face, which of its edges are circles about z, or lie in a plane through z."""
    (x, y, z), edges = local, rims.by_edge
    radii = np.sqrt(x * x + y * y)
    furthest = edges.spread(edges.argmax(radii))
    aside = np.abs(x * y[furthest] - y * x[furthest]) / np.maximum(radii[furthest], NOISE)
    unround = np.maximum(edges.max(radii) - edges.min(radii), edges.max(z) - edges.min(z))
    is_turned = np.minimum(unround, edges.max(aside)) < limit.SAME_SIZE
    return [each.tolist() for each in rims.edges_by_rim.split(is_turned)]


def _is_revolved(local: Matrix) -> bool:
    """Whether points go round z on one profile, as those of a dome with a cross cut in it do."""
    x, y, z = local
    radii = np.hypot(x, y)
    if math.hypot(x.mean(), y.mean()) > radii.mean() * math.cos(limit.MOSTLY_ALONG):
        return False
    # Taken in order along a profile, they stray from its chord once and come back.
    for along, across in ((radii + z, radii - z), (radii - z, radii + z)):
        if np.abs(np.diff(across[along.argsort()])).sum() < np.ptp(along):
            return True
    return False

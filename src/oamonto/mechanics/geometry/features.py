"""Feature recognition: a solid's faces as flats, holes, shafts, cones, balls and hole patterns."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.boxes import meeting_pairs, size_of
from oamonto.mechanics.geometry.curves import DEFLECTION
from oamonto.mechanics.geometry.rims import Rims, in_frames
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.geometry.surfaces import Surface, fit_round
from oamonto.mechanics.geometry.thresholds import BEYOND_HALF, FIT_TOLERANCE, WHOLE_CIRCLE
from oamonto.mechanics.precision import NOISE, SOLVER_NOISE
from oamonto.mechanics.topology import Groups

_OFF_BORDER = 1.3e-4
"""Keeps round figures such as 3.1875 off the borders between classes."""
_STRAIGHT = (Shape.CYLINDER, Shape.CONE)
_SAME = 2 * FIT_TOLERANCE
_ONE_AXIS = 1 - 1e-8
"""The cosine between the axes of two faces of one surface."""
_SQUARE = 0.05
"""The sides of the box round all but a whole circle differ by less than this share."""
_SEAM = 1e-4
"""In rad. The faces of a whole cylinder may miss a turn by so much at their seams."""


@dataclass(frozen=True, eq=False)
class Patch:
    """The faces of one surface that make one feature, with its frame and sizes in mm and rad.

    A flat is centred on its frame, with z out of the material. A cylinder or a cone runs from the
    frame's origin along z: a cone as it widens, a blind hole from its mouth.
    """

    faces: tuple[Face, ...]
    surface: Surface
    frame: Frame
    sizes: dict[str, float]
    internal: bool | None = None
    through: bool | None = None
    wrap: float = math.tau
    """How much of a turn a cylinder or a cone goes round."""

    @cached_property
    def solid(self) -> Solid:
        """Its faces, with their box and their index."""
        return Solid(self.faces)

    @property
    def box(self) -> Matrix:
        return self.faces[0].box if len(self.faces) == 1 else self.solid.box

    @property
    def is_whole(self) -> bool:
        return self.wrap > math.tau - _SEAM

    @property
    def is_hole_or_shaft(self) -> bool:
        """Whether it is a cylinder with opposed points, unlike a fillet or the end of a slot."""
        return self.surface.kind is Shape.CYLINDER and self.wrap > math.pi + BEYOND_HALF


@lru_cache(maxsize=16)
def find_patches(solid: Solid) -> list[Patch]:
    """The features of a solid's elementary faces, in the order of their first faces."""
    _ = solid.box  # and with it those of all faces at once
    beside: dict[int, list[Face]] = defaultdict(list)
    for face in solid.faces:
        for edge in face.edges:
            beside[edge.key].append(face)
    groups = _joined(solid, beside)
    straight = _cylinders_and_cones([g for g in groups if _surface(g).kind in _STRAIGHT])
    patches = [
        next(straight) if _surface(faces).kind in _STRAIGHT else _patch(faces) for faces in groups
    ]
    return [
        _with_ends(patch, beside) if patch.is_hole_or_shaft and patch.internal else patch
        for patch in patches
    ]


def find_patterns(patches: Sequence[Patch]) -> list[list[Patch]]:
    """Groups of two or more like holes that run side by side between the same two levels."""
    alike = defaultdict(list)
    for hole in patches:
        if hole.is_hole_or_shaft and hole.internal:
            numbers = [*hole.sizes.values(), hole.frame.origin @ hole.frame.z, *hole.frame.z]
            alike[hole.through, *(round(each + _OFF_BORDER, 3) for each in numbers)].append(hole)
    return [holes for holes in alike.values() if len(holes) > 1]


def outline_of(points: Matrix) -> tuple[Frame, dict[str, float]] | None:
    """The frame and size of an edge that is straight or circular: its length, or its diameter."""
    middle = points.mean(axis=0)
    along, across, normal = np.linalg.svd(np.vstack([points - middle, np.zeros(3)]), False)[2]
    if np.abs((points - middle) @ across).max() < FIT_TOLERANCE:
        length = float(np.ptp(points @ along))
        start = points[(points @ along).argmin()]
        return (Frame.from_axes(start, along), {"length": length}) if length else None
    plane = Surface(Shape.PLANE, Frame.from_axes(middle, _upward(normal)))
    centre, radius = fit_round(plane.chart(points))
    frame = Frame(plane.frame.rotation, plane.frame.point([*centre, 0]))
    astray = np.hypot(
        plane.distance(points), np.linalg.norm(points - frame.origin, axis=1) - radius
    )
    return (frame, {"diameter": 2 * radius}) if astray.max() < FIT_TOLERANCE else None


def _joined(solid: Solid, beside: dict[int, list[Face]]) -> list[tuple[Face, ...]]:
    """Groups of faces that an exporter, a slit or a keyway has split one surface into."""
    joined = Groups[Face]()
    neighbours = dict.fromkeys(pair for faces in beside.values() for pair in pairwise(faces))
    for one, other in (*neighbours, *_facing_cylinders(solid)):
        is_alike = one.surface and other.surface and one.surface.kind is other.surface.kind
        if is_alike and joined.find(one) is not joined.find(other) and _is_one_surface(one, other):
            joined.join((one, other))
    groups = defaultdict(list)
    for face in solid.faces:
        if face.surface:
            groups[joined.find(face)].append(face)
    return [tuple(faces) for faces in groups.values()]


def _facing_cylinders(solid: Solid) -> list[tuple[Face, Face]]:
    """Cylindrical faces of one size whose axes run together for some of their length."""
    faces = [f for f in solid.faces if f.surface and f.surface.kind is Shape.CYLINDER and f.edges]
    if len(faces) < 2:
        return []
    surfaces, rims = [_surface([face]) for face in faces], Rims.of(faces)
    origins = np.array([[*each.frame.origin.tolist(), each.radius] for each in surfaces])
    axes = np.array([[*each.frame.z.tolist(), 0] for each in surfaces])
    offsets = rims.points - rims.by_rim.spread(origins[:, :3])
    heights = np.einsum("ij,ij->i", offsets, rims.by_rim.spread(axes[:, :3]))
    ends = [origins + end(heights)[:, None] * axes for end in (rims.by_rim.min, rims.by_rim.max)]
    spans = np.stack([np.minimum(*ends), np.maximum(*ends)], axis=1)
    return [(faces[one], faces[other]) for one, other in meeting_pairs(spans, _SAME)]


def _is_one_surface(one: Face, other: Face) -> bool:
    a, b = one.surface, other.surface
    assert a
    assert b
    if a.kind is Shape.PLANE:
        is_alike = a.frame.z.dot(b.frame.z) * one.sign * other.sign > _ONE_AXIS
    else:
        sizes = (a.radius - b.radius, a.tube - b.tube, a.angle - b.angle)
        if one.sign != other.sign or max(map(abs, sizes)) >= _SAME:
            return False
        x, y, z = a.local(b.frame.origin).tolist()
        is_alike = math.hypot(x, y, 0 if a.kind is Shape.CYLINDER else z) < _SAME and (
            a.kind is Shape.SPHERE or abs(a.frame.z.dot(b.frame.z)) > _ONE_AXIS
        )
    return is_alike and bool(np.abs(a.distance(other.extremes)).max() < 2 * DEFLECTION)


def _surface(faces: Sequence[Face]) -> Surface:
    assert faces[0].surface
    return faces[0].surface


def _patch(faces: tuple[Face, ...]) -> Patch:
    """A flat, a ball or a ring."""
    if (surface := _surface(faces)).kind is Shape.PLANE:
        return _flat(faces, surface)
    sizes = {"diameter": 2 * surface.radius}
    sizes |= {"tubeDiameter": 2 * surface.tube} if surface.tube else {}
    frame = Frame.from_axes(surface.frame.origin, _upward(surface.frame.z))
    return Patch(faces, surface, frame, sizes, faces[0].sign < 0)


def _cylinders_and_cones(groups: list[tuple[Face, ...]]) -> Iterator[Patch]:
    surfaces = [
        Surface(s.kind, Frame.from_axes(s.frame.origin, _upward(s.frame.z)), s.radius)
        if s.kind is Shape.CYLINDER
        else s
        for s in map(_surface, groups)
    ]
    rims = Rims([[edge for face in faces for edge in face.edges] for faces in groups])
    local = in_frames(rims.points, rims.by_rim, [surface.frame for surface in surfaces])
    measures = np.column_stack(
        [rims.by_rim.min(local[2]), rims.by_rim.max(local[2]), rims.wraps(local)]
    )
    for faces, surface, (low, high, wrap) in zip(groups, surfaces, measures.tolist(), strict=True):
        sizes = {"diameter": 2 * surface.radius, "length": high - low}
        if surface.kind is Shape.CONE:
            heights = surface.local(np.concatenate([face.extremes for face in faces]))[:, 2]
            low, high = float(heights.min()), float(heights.max())  # it may have a point
            narrowest = max(0.0, 2 * low * math.tan(surface.angle))
            sizes = {"diameter": narrowest, "length": high - low, "coneAngle": surface.angle}
        frame = Frame.from_axes(surface.frame.origin + low * surface.frame.z, surface.frame.z)
        yield Patch(faces, surface, frame, sizes, faces[0].sign < 0, wrap=wrap)


def _flat(faces: tuple[Face, ...], surface: Surface) -> Patch:
    frame = Frame.from_axes(surface.frame.origin, faces[0].sign * surface.frame.z)
    edges = faces[0].edges
    if len(faces) > 1:
        uses = Counter(edge.key for face in faces for edge in face.edges)
        edges = tuple(e for face in faces for e in face.edges if uses[e.key] == 1) or edges
    lines, axes = [edge.points for edge in edges], frame.rotation[:, :2]
    points = axes.T @ (np.concatenate(lines) - frame.origin).T
    x, y, (left, bottom), (right, top) = _least_rectangle(lines, points)
    if abs((right - left) - (top - bottom)) < _SQUARE * (right - left) + 4 * _SAME and (
        ring := _ring(points, Runs.of(lines))
    ):
        (centre, sizes), rotation = ring, frame.rotation
    else:
        rotation = frame.rotation @ [[x, -y, 0], [y, x, 0], [0, 0, 1]]
        centre = np.array([(left + right) / 2, (bottom + top) / 2])
        sizes = {"width": right - left, "length": top - bottom}
    centred = Frame(rotation, frame.origin + rotation[:, :2] @ centre)
    return Patch(faces, Surface(Shape.PLANE, frame), centred, sizes)


def _ring(points: Matrix, lines: Runs) -> tuple[Vector, dict[str, float]] | None:
    """The centre and diameters of a flat whose outline, in rows of x and y, is a circle."""
    if points.shape[1] < 16:
        return None
    outermost = (lines.max(points[0]) + NOISE * lines.counts).argmax()
    if lines.counts[outermost] < 4:
        return None
    centre, radius = fit_round(points.T[lines.starts[outermost] : lines.ends[outermost]])
    radii = np.hypot(*(points - centre[:, None]))
    nearest, furthest = lines.min(radii), lines.max(radii)
    if furthest.max() > radius + _SAME:
        return None
    chords = np.append(np.hypot(*(points[:, 1:] - points[:, :-1])), 0)
    chords[lines.ends - 1] = 0

    def is_whole_circle(size: float) -> bool:
        on = chords[lines.spread((size - _SAME < nearest) & (furthest < size + _SAME))]
        return bool(on.sum() > WHOLE_CIRCLE * math.tau * size and on.max() < size / 2)

    if not is_whole_circle(radius):
        return None
    least = float(nearest.min())
    is_open = _SAME < least < radius - _SAME and is_whole_circle(least)
    return centre, {"diameter": 2 * radius} | ({"innerDiameter": 2 * least} if is_open else {})


def _least_rectangle(
    lines: list[Matrix], points: Matrix
) -> tuple[float, float, list[float], list[float]]:
    """The one round rows of x and y that lies along x or one of the longest straight edges.

    It is given by the cosine and sine of its angle, and its two corners once turned by that.
    """
    ends = accumulate(map(len, lines))
    straight = [end - 2 for end, line in zip(ends, lines, strict=True) if len(line) == 2]
    angles = [0.0]
    if straight:
        chords = (points[:, 1:] - points[:, :-1]).take(straight, 1).T.tolist()
        longest = sorted(chords, key=lambda chord: -math.hypot(*chord))[:12]
        angles += [
            (math.atan2(y, x) + math.pi / 4) % (math.pi / 2) - math.pi / 4 for x, y in longest
        ]
    ways = [(math.cos(angle), math.sin(angle)) for angle in dict.fromkeys(angles)]
    turned = np.array([(x, y, -y, x) for x, y in ways]).reshape(-1, 2) @ points
    low, high = (each.reshape(-1, 2).tolist() for each in (turned.min(axis=1), turned.max(axis=1)))
    areas = [(b[0] - a[0]) * (b[1] - a[1]) for a, b in zip(low, high, strict=True)]
    best = next(at for at, area in enumerate(areas) if area <= min(areas) * (1 + SOLVER_NOISE))
    return *ways[best], low[best], high[best]


def _with_ends(hole: Patch, beside: dict[int, list[Face]]) -> Patch:
    """A hole is blind where a face at its end lies wholly within it, as a floor or a step does."""
    length, closed = hole.sizes["length"], set()
    others = {other for face in hole.faces for edge in face.edges for other in beside[edge.key]}
    across = 2 * hole.surface.radius + length + _SAME
    for other in others.difference(hole.faces):
        if max(size_of(other.box).tolist()) > 2 * across:
            continue  # such as a plate's face, with the edges of all its other holes
        x, y, z = ((other.extremes - hole.frame.origin) @ hole.frame.rotation).T
        if np.hypot(x, y).max() < hole.surface.radius + _SAME:
            closed.add("end" if z.mean() > length / 2 else "start")
    if closed == {"start"}:
        hole = replace(hole, frame=Frame.from_axes(hole.frame.point([0, 0, length]), -hole.frame.z))
    return replace(hole, through=not closed)


def _upward(axis: Vector) -> Vector:
    """One of an axis's two directions, the same whichever the file gives."""
    x, y, z = axis.tolist()
    return axis if 0.31 * x + 0.53 * y + 0.79 * z > 0 else -axis

"""The material that one CAD model has and the other lacks, and what lies near each piece."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from pyoxigraph import NamedNode

from oamonto.graph.terms import Value
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.alignment import PARALLEL
from oamonto.mechanics.geometry.mesh import Manifold, Mesh
from oamonto.mechanics.geometry.overlaps import Piece
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.replacement.checks import Measurement, figure
from oamonto.replacement.differences.circumstances import may_run_on_rim
from oamonto.replacement.differences.cuts import FAR, opens_joint, section_left, wall_left
from oamonto.replacement.differences.difference import (
    Change,
    MeasuredDifference,
    StatedValue,
    covering,
)
from oamonto.replacement.feature_solids import body
from oamonto.replacement.measure.installation import Installation
from oamonto.replacement.measure.interference import neighbours, resized_by
from oamonto.replacement.thresholds import (
    EDGE_BREAK,
    FACE_COVERED,
    RIM_SHARE,
    SKIN,
    THINNEST_WALL,
    WHEEL_OUTLINE,
)
from oamonto.units import show

MAX_PIECES = 60
"""So many pieces are examined. The rest are one difference, which stays open."""

_NEARBY = 5.0
"""In mm. Gaps to other parts are measured up to this."""
_JUST_INSIDE = 0.6
"""The share of the way from a face's middle to its rim at which it is probed."""
_FACETS_TRIED = 32
_BALL_IN_CHAMFER = 0.6
"""The largest ball in a chamfer of 45°, as a share of its width."""


def material_differences(
    installed: Installation, checks: Sequence[Measurement]
) -> Iterator[MeasuredDifference]:
    placed = installed.placed
    old, new, material = placed.interface.old.solid, placed.item.solid, placed.material
    if not (old and new and material and placed.placement):
        return
    if any(each.is_beyond_rework for each in installed.measurements):
        return
    hull = Mesh.of(new.mesh.placed(placed.placement).hull())
    changes = ((Change.MATERIAL_ADDED, material.added), (Change.MATERIAL_REMOVED, material.removed))
    for change, pieces in changes:
        for piece in pieces[:MAX_PIECES]:
            where = ", ".join(map(figure, (piece.centre.round(1) + 0.0).tolist()))
            subject, values = f"{change} at ({where})", _volumes(change, [piece])
            if feature := resized_by(piece, installed.matches):
                check = covering(checks, "diameter", feature.name)
                yield MeasuredDifference(change, change, subject, *values, check)
                continue
            context: dict[NamedNode, Value] = {
                OAM.shareOfVolume: round(piece.volume / old.mesh.volume, 6),
                OAM.facesLost: _faces_lost(old, piece),
                OAM.featureRole: _role(installed, piece, change),
            }
            if change is Change.MATERIAL_REMOVED:
                context |= _of_a_cut(installed, piece, hull)
            yield MeasuredDifference(change, change, subject, *values, None, context)
        if rest := pieces[MAX_PIECES:]:
            yield MeasuredDifference(change, change, f"more {change}", *_volumes(change, rest))


def _volumes(change: Change, pieces: Sequence[Piece]) -> tuple[StatedValue, StatedValue]:
    volume = sum(piece.volume for piece in pieces)
    size = np.ptp(np.concatenate([piece.box for piece in pieces]), axis=0).round(1)
    text = f"{show(volume, 3)} mm³ within {' × '.join(map(figure, size.tolist()))} mm"
    some, none = StatedValue(text, round(volume, 3), "mm³"), StatedValue("none", 0.0, "mm³")
    return (none, some) if change is Change.MATERIAL_ADDED else (some, none)


def _faces_lost(old: Solid, piece: Piece) -> int:
    """How many of the old faces a piece takes away or covers whole, chamfers and fillets aside."""
    reach, count = boxes.grown(piece.box, 2 * SKIN), 0
    on_piece = piece.mesh.grown(2 * SKIN)
    for face in old.faces_near(reach):
        is_edge = face.surface is not None and (
            face.surface.kind in (Shape.CONE, Shape.TORUS, Shape.SPHERE)
            and face.surface.tube <= EDGE_BREAK
            and np.ptp(face.surface.local(face.extremes)[:, 2]) <= EDGE_BREAK
        )
        if not is_edge and (face.box[0] >= reach[0]).all() and (face.box[1] <= reach[1]).all():
            count += bool(
                on_piece.contains(face.extremes).mean() > FACE_COVERED and _is_gone(face, on_piece)
            )
    return count


def _is_gone(face: Face, piece: Mesh) -> bool:
    """A chamfer takes the whole rim of a shaft's end, and leaves its middle."""
    is_flat = face.surface is not None and face.surface.kind is Shape.PLANE
    if not is_flat or len(face.loops[0]) != 1:
        return True
    middle = face.rim.mean(axis=0)
    return bool(piece.contains(middle + (face.rim - middle) * _JUST_INSIDE).any())


def _role(installed: Installation, piece: Piece, change: Change) -> str:
    """Where a piece lies that a belt, a follower or a fluid may meet, though no model shows one."""
    placed, old = installed.placed, installed.placed.interface.old
    if change is Change.MATERIAL_ADDED and piece.thickness > _BALL_IN_CHAMFER * EDGE_BREAK:
        holes = (each for each in old.named_features if each.internal and each.wrap >= math.tau)
        if any(Mesh.of(each).contains(piece.centre)[0] for each in filter(None, map(body, holes))):
            return "hole"
    mating = placed.interface.requirements_on
    bores = [each for each in mating if each.internal and each.shape is Shape.CYLINDER]
    axis = max(bores, key=lambda each: each.root_diameter).frame if bores else None
    if not (axis and old.solid and placed.item.solid and may_run_on_rim(placed.interface)):
        return "free"
    height = np.ptp(piece.mesh.vertices @ axis.z)
    if height <= EDGE_BREAK and piece.thickness <= _BALL_IN_CHAMFER * EDGE_BREAK:
        return "free"
    back = axis.inverse()
    whole, (x, y, z) = old.solid.mesh.placed(back), back.point(piece.centre)
    reach = float(np.hypot(*back.point(old.solid.mesh.vertices)[:, :2].T).max())
    without = whole
    if change is Change.MATERIAL_REMOVED and placed.placement:
        without = placed.item.solid.mesh.placed(back @ placed.placement)
    outward = 2 * reach / (math.hypot(x, y) or 1.0)
    if without.ray_cast((x, y, z), (x * outward, y * outward, z)):
        return "free"
    return _part_of_outline(whole, reach, math.hypot(x, y))


def _part_of_outline(solid: Manifold, reach: float, radius: float) -> str:
    """What lies on the outside at some radius from z, of a part whose greatest is `reach`."""
    if solid.project().hull().area() < WHEEL_OUTLINE * math.pi * reach**2:
        return "outline"
    return "rim" if radius >= RIM_SHARE * reach else "free"


def _of_a_cut(installed: Installation, piece: Piece, hull: Mesh) -> dict[NamedNode, Value]:
    interface, is_through = installed.placed.interface, _genus_grows(installed)
    mates = {each.neighbour.artifact for each in interface.requirements if each.neighbour}
    gaps = (
        piece.mesh.distance(mesh, at, within=_NEARBY) if mesh else 0.0
        for part, mesh, at in neighbours(interface, piece, _NEARBY)
        if part not in mates
    )
    return {
        OAM.wallLeft: min(wall_left(installed, piece.mesh), _skin_left(installed, piece)),
        OAM.gapToOtherParts: round(min(gaps, default=FAR), 3),
        OAM.isCutIn: bool(piece.mesh.intersection(hull).volume > piece.mesh.volume / 2),
        OAM.sectionLeft: _section_left(installed, piece),
        OAM.mayGoThrough: is_through,
        OAM.opensJoint: opens_joint(installed, piece.mesh, is_through=is_through),
    }


def _skin_left(installed: Installation, piece: Piece) -> float:
    """The thinnest wall, if a cut that much larger would break through. It need not be a mate's."""
    new, placement = installed.placed.item.solid, installed.placed.placement
    if not (new and placement):
        return 0.0
    whole = new.mesh.placed(placement)
    rest = whole - piece.mesh.grown(THINNEST_WALL).manifold
    main = max(rest.decompose(), key=lambda each: each.volume(), default=rest)
    return FAR if main.genus() == whole.genus() else THINNEST_WALL


def _section_left(installed: Installation, piece: Piece) -> float:
    """The share of the old cross-section that stays at a cut, in the plane where that is least."""
    old, new, placement = (
        installed.placed.interface.old.solid,
        installed.placed.item.solid,
        installed.placed.placement,
    )
    if not (old and new and placement):
        return 0.0
    if len(new.mesh.manifold.decompose()) > len(old.mesh.manifold.decompose()):
        return 0.0
    # The principal axes of a bent part lie askew to its legs, and its faces do not.
    axes = np.linalg.eigh(np.cov(old.mesh.vertices.T))[1].T
    normals = [*axes, *_main_normals(old.mesh), *_main_normals(piece.mesh)]
    planes = [Frame.from_axes(piece.centre, normal) for normal in normals]
    return section_left(old.mesh.manifold, new.mesh.placed(placement), planes)


def _main_normals(mesh: Mesh) -> Iterator[Vector]:
    """The three directions in which most of its surface faces."""
    a, b, c = mesh.vertices[mesh.triangles].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    areas = np.linalg.norm(normals, axis=1)
    normals, areas = normals[areas > 0] / areas[areas > 0, None], areas[areas > 0]
    for _ in range(3):
        if not len(areas):
            return
        largest = normals[np.argsort(areas)[-_FACETS_TRIED:]]
        along = np.abs(largest @ normals.T) > math.cos(10 * PARALLEL)
        best = int((along @ areas).argmax())
        yield largest[best]
        normals, areas = normals[~along[best]], areas[~along[best]]


def _genus_grows(installed: Installation) -> bool:
    old, new = installed.placed.interface.old.solid, installed.placed.item.solid
    return not (old and new) or bool(new.mesh.manifold.genus() > old.mesh.manifold.genus())

"""The closed mesh of one body. Lengths are in mm, angles in rad.

Each face is laid out on the chart of its surface and filled with triangles. Neighbours share the
points of their edges. Nothing is mended: the mesh is used only if no face is folded over, all
facets lie on their surfaces, and they close into a solid.
"""

import math
from collections.abc import Sequence

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.faceting.bumps import with_bumps
from oamonto.mechanics.geometry.faceting.free_form import laid_out
from oamonto.mechanics.geometry.faceting.loops import loops_of
from oamonto.mechanics.geometry.faceting.rings import (
    STRAIGHT_CELLS,
    Unsuited,
    filled,
    flipped,
    slits,
)
from oamonto.mechanics.geometry.faceting.unrolling import unrolled
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.geometry.splines import Spline
from oamonto.mechanics.geometry.surfaces import Surface
from oamonto.mechanics.kernel.archive import Arrays
from oamonto.mechanics.kernel.closing import (
    FACET_ANGLE,
    Triangles,
    as_answer,
    deflection_for,
    is_closed,
    is_solid,
    welded,
)
from oamonto.mechanics.kernel.refining import TooCoarse, refined
from oamonto.mechanics.precision import TINY

_SLACK = 2
"""How many times the deflection a facet may be off, since its edges may take up all of that."""
_LEAST_ANGLE = 0.001
"""It bounds the work. A face that needs less is over 200 m in radius."""
_RULED = (Shape.CYLINDER, Shape.CONE)

_Patch = tuple[Matrix, np.ndarray, tuple[float, float]]
"""A face's points as in a ring, its triangles, and how far those stand off on either side."""


def mesh_answer(faces: Sequence[Face], frame: Frame | None) -> Arrays:
    """What the kernel would answer for a body whose faces were moved to a frame, or nothing."""
    try:
        with np.errstate(divide="raise", over="raise", invalid="raise"):
            mesh = faceted(faces)
    except Exception:  # also from faces that make no sense, which the kernel then judges
        return {}
    vertices = frame.inverse().point(mesh.vertices) if frame else mesh.vertices
    return as_answer(mesh._replace(vertices=vertices), is_closed=True)


def faceted(faces: Sequence[Face]) -> Triangles:
    """Raises `Unsuited` unless the faces give a sound mesh."""
    if not all(face.surface or face.spline for face in faces):
        raise Unsuited("a surface or a curve is of a rare kind")
    deflection = deflection_for(math.dist(*Solid(tuple(faces)).box))
    patches = []
    for face, loops in zip(faces, loops_of(faces), strict=True):
        patches.append(patch := _patch(face, loops, deflection))
        if not max(patch[2]) <= _SLACK * deflection:
            raise Unsuited("facets lie off their face")
    points, corners, errors = zip(*patches, strict=True)
    owners = np.arange(len(faces)).repeat(list(map(len, corners)))
    starts = np.cumsum([0, *map(len, points)])[owners, None]
    every, own = np.concatenate(points), np.concatenate(corners) + starts
    if _highest_fold(every, own) > deflection:
        raise Unsuited("a face's edges cross, or run the wrong way")
    is_turned = np.array([face.sign < 0 for face in faces])[owners, None]
    own, astray = (np.where(is_turned, v[:, ::-1], v) for v in (own, np.round(errors, 5)[owners]))
    mesh = welded(Triangles(every[:, 2:], own, owners, astray))
    if not (is_closed(mesh) and is_solid(mesh)):
        raise Unsuited("its faces do not close")
    return mesh


def _patch(face: Face, loops: list[Matrix], deflection: float) -> _Patch:
    if face.surface is None:
        assert face.spline
        return _free_form(face.spline, loops, deflection)
    if face.surface.kind is Shape.PLANE:
        local = [face.surface.local(loop) for loop in loops]
        points = np.concatenate([np.concatenate(local), np.concatenate(loops)], axis=1)
        corners = filled([each[:, :2] for each in local])
        return points[:, [0, 1, 3, 4, 5]], corners, _either_side(points[:, 2])
    patch = _round(face.surface, loops, deflection)
    if max(patch[2]) > _SLACK * deflection and face.surface.kind not in _RULED:
        return _round(face.surface, loops, deflection / 4)  # a slanting edge leaves wider gaps
    return patch


def _round(surface: Surface, loops: list[Matrix], deflection: float) -> _Patch:
    """The chart is scaled so that a facet may span as much of it one way as the other."""
    if surface.kind in _RULED:
        rings = unrolled(surface, loops, steps := np.array([FACET_ANGLE / 2, math.inf]))
        heights = rings[0][:, 1]
        steps[1] = (heights.max() - heights.min()) / STRAIGHT_CELLS + TINY
    else:
        radii = np.array([abs(surface.radius + surface.tube), surface.tube or surface.radius])
        steps = np.sqrt(4 * deflection / radii.clip(TINY)).clip(_LEAST_ANGLE, FACET_ANGLE)
        rings = unrolled(surface, loops, steps)
        rings += slits(rings, steps, lambda uv: surface.at(*uv.T))
    points, corners = np.concatenate(rings), filled([ring[:, :2] / steps for ring in rings])
    if max(errors := _errors(surface, points[:, 2:], corners)) > deflection:
        corners = flipped(points[:, :2] / steps, corners)
        errors = _errors(surface, points[:, 2:], corners)
    return points, corners, errors


def _free_form(spline: Spline, loops: list[Matrix], deflection: float) -> _Patch:
    if not loops:
        raise Unsuited("a free-form face has no edges")
    rings, steps, samples = laid_out(spline, loops, deflection)
    inner = slits(rings, steps, lambda uv: spline.tangents(uv)[:, 0])
    points, corners = (
        np.concatenate(rings + inner),
        filled([r[:, :2] / steps for r in rings + inner]),
    )
    corners = flipped(points[:, :2] / steps, corners)
    if _highest_fold(points, corners) > deflection:
        raise Unsuited("a free-form face's edges cross, or run the wrong way")
    if inner:  # the two sides of each become one, and so can be halved
        _, first, number = np.unique(points[:, 2:], True, True, axis=0)
        points, corners = points[first], number.ravel()[corners]
    try:
        found = refined(points[:, 2:], points[:, :2], corners, spline.tangents, deflection)
        if samples:
            bumpy = with_bumps(found, samples, steps, max(found.error, deflection))
            if bumpy is not found:
                found = refined(bumpy.nodes, bumpy.uv, bumpy.corners, spline.tangents, deflection)
    except TooCoarse:
        raise Unsuited("a free-form face bends too sharply") from None
    uncharted = np.concatenate([np.zeros((len(found.nodes), 2)), found.nodes], axis=1)
    return uncharted, found.corners, (found.error, found.error)


def _errors(surface: Surface, points: Matrix, corners: np.ndarray) -> tuple[float, float]:
    """How far triangles stand off a surface: on the side of its normal, and on the other."""
    a, b = points.take(corners.T, axis=0), points.take(corners.T[[1, 2, 0]], axis=0)
    off = surface.distance((a + b).reshape(-1, 3) / 2)
    if surface.kind not in _RULED:  # on a dome, the middle is further off than those of the sides
        off = np.append(off, off.reshape(3, -1).sum(axis=0) * 4 / 9)
    return _either_side(off)


def _either_side(distances: Vector) -> tuple[float, float]:
    return distances.max(initial=0.0), -distances.min(initial=0.0)


def _highest_fold(points: Matrix, corners: np.ndarray) -> float:
    """The greatest height in space of any triangle that runs clockwise on the chart."""
    (au, bu, cu), (av, bv, cv) = points[:, 0][corners.T], points[:, 1][corners.T]
    folded = corners[(bu - au) * (cv - av) < (bv - av) * (cu - au)]
    if not len(folded):
        return 0.0
    sides = points[folded[:, [1, 2, 0]], 2:] - points[folded, 2:]
    areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)
    return float((areas / np.linalg.norm(sides, axis=2).max(axis=1).clip(TINY)).max())

"""Wire that is wound round an empty axis, as a coil spring is. Lengths are in mm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.boxes import box_of
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.precision import NOISE

_MOST_FACES = 200
"""Enough for a coil that is drawn in half turns, each of four faces."""


@dataclass(frozen=True, eq=False)
class Coil:
    """It runs from its frame's origin along z."""

    frame: Frame
    bore: float
    outside: float
    length: float


def is_wire(solid: Solid) -> bool:
    """Whether a solid has free-form faces and no hole, as swept wire does."""
    surfaces = [(face.surface, face.sign) for face in solid.faces]
    if len(surfaces) > _MOST_FACES or all(surface for surface, _ in surfaces):
        return False
    return not any(each and each.kind is not Shape.PLANE and sign < 0 for each, sign in surfaces)


@lru_cache(maxsize=16)
def find_coil(solid: Solid) -> Coil | None:
    """The thinnest tube that holds a wire, if that goes all round and no end face does."""
    kinds = {face.surface.kind for face in solid.faces if face.surface}
    if not kinds <= {Shape.PLANE, Shape.TORUS} or not is_wire(solid):
        return None
    points = np.concatenate([face.extremes for face in solid.faces])
    flats = [face for face in solid.faces if face.surface and face.surface.kind is Shape.PLANE]
    spread = np.linalg.eigh(np.cov(points.T))[1].T
    axes = [*spread, *(face.surface.frame.z for face in flats[:4] if face.surface)]
    tubes = (tube for axis in axes for tube in _tubes(points, axis))
    coil = max(tubes, key=lambda each: each.bore / each.outside)
    x, y, _ = coil.frame.inverse().point(points).T
    angles = np.sort(np.arctan2(y, x))
    is_all_round = np.diff(angles, append=angles[0] + math.tau).max() < limit.COIL_GAP
    if not (flats and is_all_round and coil.bore > limit.COIL_BORE * coil.outside):
        return None
    return None if any(_encloses(face, coil.frame) for face in flats) else coil


def _tubes(points: Matrix, axis: Vector) -> Iterator[Coil]:
    """The tube round some points, and others whose axis is shifted and leant to even its radius."""
    frame = Frame.from_axes(z=axis)
    frame = Frame.from_axes(frame.point(box_of(points @ frame.rotation).mean(axis=0)), axis)
    for _ in range(8):
        x, y, z = frame.inverse().point(points).T
        radii, start = np.hypot(x, y), Frame(frame.rotation, frame.point([0, 0, z.min()]))
        yield Coil(start, 2 * float(radii.min()), 2 * float(radii.max()), float(np.ptp(z)))
        out = np.column_stack([x, y]) / np.maximum(radii, NOISE)[:, None]
        terms = np.column_stack([out, out * z[:, None], np.ones(len(z))])
        fit = np.linalg.lstsq(terms, radii)[0]
        frame = Frame.from_axes(frame.point([*fit[:2], 0]), frame.direction([*fit[2:4], 1]))


def _encloses(face: Face, frame: Frame) -> bool:
    """Whether a loop of a face goes round an axis, as the end of a tube or a threaded rod does."""
    turned: dict[int, float] = {}
    for edge in face.edges:
        x, y, _ = frame.inverse().point(edge.points).T
        angles = np.unwrap(np.arctan2(y, x))
        turned[edge.loop] = turned.get(edge.loop, 0.0) + angles[-1] - angles[0]
    return any(abs(angle) > math.pi for angle in turned.values())

"""Laying a solid over a similar one, whatever frames the two were drawn in. Lengths are in mm.

Each face is reduced to the centre of its edges and a few numbers that no rigid motion changes.
Three faces that both solids have give a placement, and all the others vote on it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.alignment import NEAR
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.geometry.surfaces import ELEMENTARY

_ANCHORS = 4
_TRIALS_AN_ANCHOR = 200
_APART = 20 * NEAR
# A perimeter sums the rounding of all its edges, so it counts for less than a radius.
_PERIMETER_WEIGHT = 0.05


@dataclass(frozen=True, eq=False)
class _Landmarks:
    centres: Matrix
    signatures: Matrix

    @cached_property
    def tree(self) -> Any:
        return _tree(np.hstack([self.centres, self.signatures]))


def unshared_faces(old: Solid, new: Solid, placement: Frame) -> int:
    """How many faces only one of the two has, once the new one is placed. 0 for the same shape."""
    ours, theirs = _landmarks(old), _landmarks(new)
    rows = np.hstack([placement.point(theirs.centres), theirs.signatures])
    gaps, nearest = ours.tree.query(rows, distance_upper_bound=NEAR)
    found = np.isfinite(gaps)
    twins = ours.tree.query_ball_point(ours.tree.data[nearest[found]], NEAR / 100)
    return int((~found).sum()) + len(old.faces) - len({n for each in twins for n in each})


def overlays(old: Solid, new: Solid) -> list[Frame]:
    """Frames of the new solid in the old one's that make faces coincide, the best first."""
    ours, theirs = _landmarks(old), _landmarks(new)
    alike = _tree(theirs.signatures).query_ball_point(ours.signatures, NEAR)
    counts = np.array([len(each) or np.inf for each in alike])
    found = [(unshared_faces(old, new, Frame.identity()), Frame.identity())]
    for anchor in np.lexsort([-ours.signatures[:, 1], counts])[:_ANCHORS].tolist():
        for frame in islice(_trials(ours, theirs, alike, counts, anchor), _TRIALS_AN_ANCHOR):
            if found[-1][0] == 0:
                return [found[-1][1]]
            found.append((unshared_faces(old, new, frame), frame))
    found.sort(key=lambda pair: pair[0])
    distinct = {(frame.matrix.round(3) + 0.0).tobytes(): frame for n, frame in found}
    every = len(old.faces) + len(new.faces)
    return [frame for frame in distinct.values() if unshared_faces(old, new, frame) < every]


def _trials(
    ours: _Landmarks, theirs: _Landmarks, alike: Any, counts: Vector, first: int
) -> Iterator[Frame]:
    """Placements that bring a face, and two rare ones that lie far from it, onto their likes."""
    spokes = ours.centres - ours.centres[first]
    reach = np.linalg.norm(spokes, axis=1)
    second = int(np.where(reach > _APART, reach / counts, 0).argmax())
    if reach[second] <= _APART:
        return
    aside = np.linalg.norm(np.cross(spokes, spokes[second] / reach[second]), axis=1)
    merit = np.where(aside > _APART, aside / counts, 0)
    third = int(merit.argmax()) if merit.any() else None

    def like(face: int, known: dict[int, int]) -> Iterator[int]:
        rows = np.array(alike[face], dtype=int)
        for old, new in known.items():
            wanted = np.linalg.norm(ours.centres[face] - ours.centres[old])
            gaps = np.linalg.norm(theirs.centres[rows] - theirs.centres[new], axis=1)
            rows = rows[np.abs(gaps - wanted) <= NEAR]
        return iter(rows.tolist())

    target = _frame(ours.centres, first, second, third)
    for a in alike[first]:
        for b in like(second, {first: a}):
            for c in [None] if third is None else like(third, {first: a, second: b}):
                yield target @ _frame(theirs.centres, a, b, c).inverse()


def _frame(points: Matrix, first: int, second: int, third: int | None) -> Frame:
    z = points[second] - points[first]
    x = None if third is None else points[third] - points[first]
    is_apart = x is not None and np.linalg.norm(np.cross(x, z)) > NEAR * np.linalg.norm(z)
    return Frame.from_axes(points[first], z, x if is_apart else None)


@lru_cache(maxsize=8)
def _landmarks(solid: Solid) -> _Landmarks:
    rows = np.array([_landmark(face) for face in solid.faces])
    return _Landmarks(rows[:, :3], rows[:, 3:])


def _landmark(face: Face) -> list[float]:
    """The centre of a face's edges; its kind, their length and their spread; and its curvature."""
    starts, ends = face.segments
    lengths, surface = np.linalg.norm(ends - starts, axis=1), face.surface
    if perimeter := float(lengths.sum()):
        middles = (starts + ends) / 2
        centre = lengths @ middles / perimeter
        squares = ((middles - centre) ** 2).sum(axis=1) + lengths**2 / 12
        spread = float(np.sqrt(lengths @ squares / perimeter))
    else:
        centre, spread = surface.frame.origin if surface else face.extremes.mean(axis=0), 0.0
    if surface is None:
        inner = face.extremes if face.samples is None else face.samples
        kind, bulge = 0.0, float(np.linalg.norm(inner.mean(axis=0) - centre))
    else:
        kind = (1.0 + ELEMENTARY.index(surface.kind)) * (
            1 if surface.kind is Shape.PLANE else face.sign
        )
        bulge = surface.angle if surface.kind is Shape.CONE else surface.radius + surface.tube
    return [*centre, kind, perimeter * _PERIMETER_WEIGHT, spread, bulge]


def _tree(rows: Matrix) -> Any:
    from scipy.spatial import KDTree

    return KDTree(rows)

"""The points round each face of a body, which neighbours share to the last bit. In mm."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.geometry.faceting.rings import Unsuited
from oamonto.mechanics.geometry.solids import Face, FaceEdge
from oamonto.mechanics.geometry.surfaces import Surface
from oamonto.mechanics.precision import TINY

_CRUMB = 0.005
"""A shorter piece of an edge would fold over when the mesh is shrunk."""
_ON_CIRCLE = 0.001
_FEW_POINTS = 40
"""A small circle has fewer."""
_UNSEEN_SAG = 0.001
"""A tenth of the least deflection."""
_WORTH_THINNING = 0.75
"""An edge that needs a larger share of its points keeps them all, evenly spaced as they are."""


def loops_of(faces: Sequence[Face]) -> Iterator[list[Matrix]]:
    """Each face's loops, with the face on their left as seen against its surface's normal."""
    known: dict[int, tuple[Matrix, Matrix]] = {}
    for face in faces:
        if face.surface and face.surface.kind is Shape.CYLINDER and face.sign < 0:
            for edge in face.edges:
                if len(edge.points) > 2:
                    known[edge.key] = edge.points, _out_of_step(edge.points, face.surface)
    for face in faces:
        yield list(_loops([_line(edge, known)[:: face.sign] for edge in face.edges]))


def _line(edge: FaceEdge, known: dict[int, tuple[Matrix, Matrix]]) -> Matrix:
    """The points of an edge that the mesh has, which are the same in both of its faces."""
    if len(edge.points) == 2:
        return edge.points
    if edge.key not in known:
        known[edge.key] = edge.points, _thinned(edge.points)
    whole, kept = known[edge.key]
    return kept if whole[:2].tobytes() == edge.points[:2].tobytes() else kept[::-1]


def _out_of_step(points: Matrix, bore: Surface) -> Matrix:
    """A bore's circle with more corners than a shaft's of that size has.

    In step, the shaft's corners would all lie in the bore's, where a slight overlap does not show.
    """
    x, y, z = bore.local(points).T
    if max(z.max() - z.min(), abs(np.hypot(x, y) - bore.radius).max()) > _ON_CIRCLE:
        return _thinned(points)
    spots = x + 1j * y
    sweep, count = np.angle(spots[1:] / spots[:-1]).sum(), len(points)
    turns = math.atan2(y[0], x[0]) + sweep / count * np.arange(1, count)
    return np.concatenate([points[:1], bore.at(turns, np.full_like(turns, z[0])), points[-1:]])


def _thinned(points: Matrix) -> Matrix:
    """Without the points that a spline has only for its knots, or that nearly repeat another."""
    steps = points[1:] - points[:-1]
    lengths = np.sqrt(np.einsum("ij,ij->i", steps, steps))
    if len(points) > _FEW_POINTS:
        # A chord sags by an eighth of its length times the turn along it.
        turns = np.linalg.norm(np.diff(steps / lengths.clip(TINY)[:, None], axis=0), axis=1)
        chords = np.sqrt((lengths[1:] + lengths[:-1]) * turns / (16 * _UNSEEN_SAG)).cumsum()
        needed = 1 + np.flatnonzero(np.diff(chords // 1, prepend=0))
        if len(needed) < _WORTH_THINNING * len(points):
            inner = needed if len(needed) else [len(points) // 2]
            return np.concatenate([points[:1], points[inner], points[-1:]])
    if (is_long := lengths > min(_CRUMB, lengths.max() / 10)).all():
        return points
    kept: Matrix = points[np.append(True, is_long)]
    kept[-1] = points[-1]
    return kept


def _loops(lines: list[Matrix]) -> Iterator[Matrix]:
    """The points round each loop, of polylines that join end to start."""
    leaving: dict[bytes, list[Matrix]] = {}
    for line in lines:
        leaving.setdefault(line[0].tobytes(), []).append(line)
    for start, left in leaving.items():
        while left:
            loop = [left.pop()]
            while (end := loop[-1][-1].tobytes()) != start:
                if not leaving.get(end):
                    raise Unsuited("a face's edges do not join")
                loop.append(leaving[end].pop())
            if len(points := np.concatenate([line[:-1] for line in loop])) < 3:
                raise Unsuited("a loop has no area")
            yield points

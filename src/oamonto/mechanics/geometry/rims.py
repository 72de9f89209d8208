"""The edges of many faces in one array, and what follows from them. In mm and rad."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.geometry.solids import OFF_AXIS, Face, FaceEdge, Solid


class Rims:
    """A rim is the edges of a face, or of the faces of a feature. A measure has a row for each."""

    def __init__(self, rims: Sequence[Sequence[FaceEdge]]) -> None:
        lines = [edge.points for rim in rims for edge in rim]
        self.points = np.concatenate(lines) if lines else np.empty((0, 3))
        self.by_edge, self.edges_by_rim = Runs.of(lines), Runs.of(rims)
        self.by_rim = Runs(self.edges_by_rim.sum(self.by_edge.counts))

    @classmethod
    def of(cls, faces: Sequence[Face]) -> "Rims":
        return cls([face.edges for face in faces])

    def steps(self, values: Vector) -> Vector:
        """How much a value grows from each point to the next, which at an edge's end is zero."""
        steps = np.empty_like(values)
        steps[:-1] = values[1:] - values[:-1]
        steps[self.by_edge.ends - 1] = 0
        return steps

    @cached_property
    def lengths(self) -> Vector:
        x, y, z = map(self.steps, self.points.T)
        return self.by_rim.sum(np.sqrt(x * x + y * y + z * z))

    @cached_property
    def spans(self) -> Vector:
        """The same if each edge went straight from its start to its end."""
        first, last = self._ends
        return self.edges_by_rim.sum(np.linalg.norm(last - first, axis=1))

    @cached_property
    def middles(self) -> Matrix:
        """The mean of the ends of the edges."""
        first, last = self._ends
        counts = np.maximum(self.edges_by_rim.counts, 1)[:, None]
        return np.asarray(self.edges_by_rim.sum(first + last) / (2 * counts))

    @cached_property
    def vector_areas(self) -> Matrix:
        """The sum of a face's outward normals over its area, which its edges alone decide."""
        x, y, z = (self.points - self.points.take(self.by_rim.spread(self.by_rim.starts), 0)).T
        dx, dy, dz = map(self.steps, (x, y, z))
        moments = y * dz - z * dy, z * dx - x * dz, x * dy - y * dx
        return np.column_stack([self.by_rim.sum(each) for each in moments]) / 2

    def turns(self, angles: Vector) -> Vector:
        """The steps between the angles of the points, each taken the short way round."""
        steps = self.steps(angles)
        return np.asarray(steps - math.tau * np.round(steps / math.tau))

    def wraps(self, local: Matrix) -> Vector:
        """How much of a turn each goes round z, given rows of its points' x, y and z."""
        x, y, _ = local
        angles, is_off = np.arctan2(y, x), x * x + y * y > OFF_AXIS**2
        is_kept = is_off & np.append(is_off[1:], False)
        is_kept[self.by_edge.ends - 1] = False
        turns, owners = self.turns(angles)[is_kept], self.by_rim.owners[is_kept]
        # Complex numbers are in order by their real parts first: by rim, and then by angle.
        starts = owners + 1j * ((angles[is_kept] + np.minimum(turns, 0)) % math.tau)
        order = starts.argsort(kind="stable")
        starts, runs = starts.imag[order], Runs(np.bincount(owners, minlength=len(self)))
        ends = starts + np.abs(turns[order])
        ends = np.maximum(ends, runs.spread(runs.max(ends)) - math.tau)
        following = np.append(starts[1:], 0)[: len(starts)]
        following[runs.ends[runs.counts > 0] - 1] = starts[runs.starts[runs.counts > 0]] + math.tau
        gaps = following - np.maximum.accumulate(owners + 1j * ends).imag
        return np.asarray(math.tau - runs.sum(np.maximum(gaps, 0)))

    def __len__(self) -> int:
        return len(self.by_rim.counts)

    @property
    def _ends(self) -> tuple[Matrix, Matrix]:
        return self.points.take(self.by_edge.starts, 0), self.points.take(self.by_edge.ends - 1, 0)


@lru_cache(maxsize=4)
def rims_of(solid: Solid) -> Rims:
    """Those of all its faces."""
    return Rims.of(solid.faces)


def in_frame(points: Matrix, frame: Frame) -> Matrix:
    """Rows of the x, y and z that some points have in a frame."""
    return frame.rotation.T @ np.subtract(points.T, frame.origin[:, None], order="C")


def in_frames(points: Matrix, runs: Runs, frames: Sequence[Frame]) -> Matrix:
    """The same, with each run of the points in a frame of its own."""
    offsets = points - runs.spread(np.reshape([frame.origin for frame in frames], (-1, 3)))
    local = [own @ frame.rotation for own, frame in zip(runs.split(offsets), frames, strict=True)]
    return (np.concatenate(local) if local else offsets).T.copy()

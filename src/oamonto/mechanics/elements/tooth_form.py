"""The form of the teeth in a row, from the edges of its faces. Lengths are in mm, angles in rad.

Every row is unrolled alike, so that a point is (along the row, up the tooth, across the face).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.precision import NO_LENGTH

_TIE = 1e-3
"""Mean cosines within this are equal."""


@dataclass(frozen=True, eq=False)
class ToothForm:
    """Edges in unrolled coordinates, which repeat along the first by `step`."""

    edges: Sequence[Matrix]
    step: float
    scale: float
    """The length of a unit along the row, at half the teeth's height."""

    @cached_property
    def points(self) -> Matrix:
        return np.concatenate(self.edges)

    @cached_property
    def root(self) -> float:
        return float(self.points[:, 1].min())

    @cached_property
    def tip(self) -> float:
        """The height of the tips, which on a throated worm wheel is that in its middle."""
        highest = float(self.points[:, 1].max())
        start, end = self.ends
        tips = [
            self._crossings(2, start + share * (end - start))[:, 1].max(initial=-np.inf)
            for share in (0.2, 0.501, 0.8)
        ]
        is_throated = self.root < tips[1] < min(tips[0], tips[2]) - limit.SAME_SIZE
        return float(tips[1]) if is_throated else highest

    @property
    def depth(self) -> float:
        return self.tip - self.root

    @cached_property
    def ends(self) -> tuple[float, float]:
        return float(self.points[:, 2].min()), float(self.points[:, 2].max())

    @cached_property
    def _slopes(self) -> Matrix:
        """Of the edges that run across the face: their slope, their length and their middle."""
        first, last = (np.array([edge[end] for edge in self.edges]) for end in (0, -1))
        along, up, across = (last - first).T
        runs = np.abs(across) > np.maximum(np.abs(up) / math.tan(limit.MOSTLY_ALONG), NO_LENGTH)
        middles = (first[runs, 2] + last[runs, 2]) / 2
        return np.column_stack([along[runs] / across[runs], np.abs(across[runs]), middles])

    @cached_property
    def is_herringbone(self) -> bool:
        """Whether the teeth wind one way up to the middle of the face, and the other way beyond."""
        is_first = self._slopes[:, 2] < sum(self.ends) / 2
        one, other = (_median(self._slopes[half]) * self.scale for half in (is_first, ~is_first))
        return one * other < 0 and min(abs(one), abs(other)) > limit.LEAST_SPIRAL

    @cached_property
    def twist(self) -> float:
        """How far the teeth go along the row for a unit across it, in the face's first half."""
        slopes = self._slopes
        return _median(slopes[slopes[:, 2] < sum(self.ends) / 2] if self.is_herringbone else slopes)

    def flanks(self, height: float) -> tuple[float, float] | None:
        """How far a tooth's two flanks lie from its middle at a height, as shares of the step."""
        offsets = (self._phases(self._crossings(1, height)) - self._middle + 0.5) % 1 - 0.5
        left, right = -offsets[offsets < 0], offsets[offsets >= 0]
        return (float(np.median(left)), float(np.median(right))) if len(left) * len(right) else None

    def thickness(self, share: float) -> float | None:
        """That of a tooth at a share of its height, as a share of the step."""
        flanks = self.flanks(self.root + share * self.depth)
        return sum(flanks) if flanks else None

    @cached_property
    def _middle(self) -> float:
        """The phase of the middle of a tooth's tip."""
        near_tip = self.root + 0.9 * self.depth
        turns = np.exp(1j * math.tau * self._phases(self._crossings(1, near_tip)))
        middle = float(np.angle(turns.sum())) / math.tau
        # The mean lies in the narrower of tooth and gap, so it is the tooth only if the tips do.
        tips = self._phases(self.points[self.points[:, 1] > near_tip])
        roots = self._phases(self.points[self.points[:, 1] < near_tip - NO_LENGTH])
        nearness = [
            np.cos(math.tau * (each - middle)).mean() for each in (tips, roots) if len(each)
        ]
        return middle if nearness[0] >= nearness[-1] - _TIE else middle + 0.5

    def _phases(self, points: Matrix) -> Vector:
        across = points[:, 2] - sum(self.ends) / 2
        across = -np.abs(across) if self.is_herringbone else across
        return np.asarray((points[:, 0] - self.twist * across) / self.step)

    @cached_property
    def _segments(self) -> tuple[Matrix, Matrix]:
        starts = np.concatenate([edge[:-1] for edge in self.edges])
        return starts, np.concatenate([edge[1:] for edge in self.edges])

    def _crossings(self, coordinate: int, value: float) -> Matrix:
        starts, ends = self._segments
        before, after = starts[:, coordinate] - value, ends[:, coordinate] - value
        crosses = (before < 0) != (after < 0)
        share = before[crosses] / (before[crosses] - after[crosses])
        return np.asarray(starts[crosses] + share[:, None] * (ends[crosses] - starts[crosses]))


def _median(rows: Matrix) -> float:
    """The median of the first column, weighted by the second."""
    if not len(rows):
        return 0.0
    rows = rows[rows[:, 0].argsort()]
    return float(rows[np.searchsorted(rows[:, 1].cumsum(), rows[:, 1].sum() / 2), 0])

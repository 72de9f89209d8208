"""Rows of an array that fall into runs, as the points of many polylines do."""

from collections.abc import Iterable, Sized
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy import ndarray
from numpy.typing import ArrayLike


class Runs:
    """With these, one call of numpy does for all of a solid's faces what would take one each."""

    def __init__(self, counts: ArrayLike) -> None:
        self.counts = np.asarray(counts, int)
        self.ends = self.counts.cumsum()
        self.starts = self.ends - self.counts

    @classmethod
    def of(cls, each: Iterable[Sized]) -> "Runs":
        return cls(list(map(len, each)))

    @cached_property
    def owners(self) -> ndarray:
        """The run that each row is in."""
        return self.spread(np.arange(len(self.counts)))

    @property
    def places(self) -> ndarray:
        """Each row's place within its run."""
        return np.asarray(np.arange(len(self.owners)) - self.spread(self.starts))

    def spread(self, values: ndarray) -> ndarray:
        """From a value for each run, one for each row."""
        return values.repeat(self.counts, axis=0)

    def split(self, values: ndarray) -> list[ndarray]:
        return [values[start:end] for start, end in pairwise([0, *self.ends.tolist()])]

    def sum(self, values: ndarray) -> ndarray:
        return self._reduced(np.add, values, 0)

    def min(self, values: ndarray) -> ndarray:
        return self._reduced(np.minimum, values, np.inf)

    def max(self, values: ndarray) -> ndarray:
        return self._reduced(np.maximum, values, -np.inf)

    def argmax(self, values: ndarray) -> ndarray:
        """The first row of each run that has its greatest value. No run may be empty."""
        rows = (~(values < self.spread(self.max(values)))).nonzero()[0]
        return np.asarray(rows[rows.searchsorted(self.starts)])

    def _reduced(self, by: np.ufunc, values: ndarray, empty: float) -> ndarray:
        if self.counts.all():
            return np.asarray(by.reduceat(values, self.starts))
        found = np.full((len(self.counts), *values.shape[1:]), empty, np.result_type(values, empty))
        found[self.counts > 0] = by.reduceat(values, self.starts[self.counts > 0])
        return found

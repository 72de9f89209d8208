"""Which instances of a STEP file refer to which. An instance's row is its place in the file."""

from collections.abc import Mapping, Sequence

import numpy as np

from oamonto.formats.step.scanning import Integers

_MOST_SPREAD = 16
"""Up to so many times as many numbers as instances, a table is smaller than a dictionary."""


class RowIndex:
    """The row of each instance, by its number."""

    def __init__(self, ids: Integers) -> None:
        top, rows = int(ids.max(initial=0)), np.arange(len(ids), dtype=np.int32)
        self.by_id: Mapping[int, int] | Sequence[int]
        self._table: np.ndarray | None = None
        if top <= _MOST_SPREAD * len(ids):
            self._table = np.full(top + 2, -1, np.int32)
            self._table[ids] = rows
            self.by_id = self._table.data
        else:
            self.by_id = self._sparse = dict(zip(ids.tolist(), rows.tolist(), strict=True))

    def rows(self, ids: Integers) -> np.ndarray:
        """The rows of many, and -1 for a number that no instance has."""
        if self._table is not None:
            return np.asarray(self._table[np.minimum(ids, len(self._table) - 1)])
        return np.array([self._sparse.get(id, -1) for id in ids.tolist()], np.int32)


class References:
    """For each row in turn, those that it refers to."""

    def __init__(self, bounds: Integers, targets: np.ndarray) -> None:
        self._bounds, self._targets = bounds, targets
        self._spare: list[Integers] = []
        """Tables of -1 for each row, since a new one for each of many bodies would take long."""

    def reached(self, rows: Sequence[int]) -> tuple[Integers, Integers]:
        """Some rows and all that they refer to, the nearest first.

        With them comes, for each in turn, its own place among them and those of its references.
        """
        places = self._spare.pop() if self._spare else np.full(len(self._bounds), -1)
        levels, size, named = [], 0, np.array(rows, np.int64)
        while len(named := named[places[named] < 0]):
            level = np.array(list(dict.fromkeys(named.tolist())))
            places[level] = np.arange(size, size := size + len(level))
            levels.append(level)
            named, _ = self._of(level)
        targets, starts = self._of(found := np.concatenate(levels))
        in_turn = np.insert(places[targets], starts, np.arange(size))
        places[found] = -1
        self._spare.append(places)
        return found, in_turn

    def _of(self, rows: Integers) -> tuple[Integers, Integers]:
        """All that some rows refer to, and where among those each one's start."""
        firsts = self._bounds[rows]
        counts = self._bounds[rows + 1] - firsts
        starts = counts.cumsum() - counts
        return self._targets[np.arange(counts.sum()) + np.repeat(firsts - starts, counts)], starts

"""Sparse matrices with six columns to a link: their null spaces, and least squares with them."""

import heapq
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.precision import SUM_NOISE
from oamonto.mechanics.screw_theory import TOLERANCE, reciprocal

Indices: TypeAlias = NDArray[np.intp]

_ONE_FRONT = 10
"""Up to this many links, one singular value decomposition takes the whole matrix."""
_DENSE = 40
"""Up to this many links, a dense solve is quicker than importing a sparse one."""
_SAFE_PIVOT = 0.01
"""A smaller pivot is left to a later front, where a larger one may stand beside it."""
_MAX_DELAYED = 12
_UPPER_WEIGHT = 1e-3
"""Weighting the upper block of a least-squares system keeps its condition number from squaring."""
_RESCALED_AT = 1e100
"""A long train of ratios would overflow, so a motion is scaled down once it grows to this."""


@dataclass(frozen=True, eq=False)
class Sparse:
    """A sum of entries, each six values in one row and in the columns of one link."""

    rows: Indices
    links: Indices
    values: Matrix
    height: int
    link_count: int

    @property
    def is_small(self) -> bool:
        return self.link_count <= _DENSE

    def dense(self) -> Matrix:
        matrix = np.zeros((self.height, self.link_count, 6))
        np.add.at(matrix, (self.rows, self.links), self.values)
        return matrix.reshape(self.height, 6 * self.link_count)

    def __matmul__(self, columns: Matrix) -> Matrix:
        if self.link_count <= _ONE_FRONT:
            return self.dense() @ columns
        by_link = columns.reshape(self.link_count, 6, columns.shape[1])
        product = np.zeros((self.height, columns.shape[1]))
        for axis in range(6):
            np.add.at(product, self.rows, self.values[:, axis, None] * by_link[self.links, axis])
        return product

    def above(self, other: "Sparse") -> "Sparse":
        return Sparse(
            np.concatenate([self.rows, self.height + other.rows]),
            np.concatenate([self.links, other.links]),
            np.vstack([self.values, other.values]),
            self.height + other.height,
            self.link_count,
        )

    @classmethod
    def of(cls, dense: Matrix) -> "Sparse":
        height, count = len(dense), dense.shape[1] // 6
        by_link = dense.reshape(height, count, 6)
        rows, links = np.nonzero(by_link.any(axis=2))
        return cls(rows, links, by_link[rows, links], height, count)


def balance(matrix: Sparse, gaps: Matrix, loads: Matrix, damping: float) -> tuple[Matrix, Matrix]:
    """The y and x for which y + A x = gaps and Aᵀ y - damping² x = loads, column by column.

    With no loads, x is the least-squares solution of A x = gaps and y is what remains. With no
    gaps, y is the shortest solution of Aᵀ y = loads.
    """
    weight, height, width = _UPPER_WEIGHT, matrix.height, 6 * matrix.link_count
    diagonal = np.concatenate([np.full(height, weight), np.full(width, -(damping**2) / weight)])
    sides = np.vstack([gaps, loads / weight])
    if matrix.is_small:
        system, dense = np.diag(diagonal), matrix.dense()
        system[:height, height:], system[height:, :height] = dense, dense.T
        solution = np.linalg.solve(system, sides)
    else:
        from scipy.sparse import coo_array, diags_array
        from scipy.sparse.linalg import splu

        columns = (height + 6 * matrix.links[:, None] + np.arange(6)).ravel()
        entries = matrix.values.ravel(), (np.repeat(matrix.rows, 6), columns)
        upper = coo_array(entries, shape=(height + width,) * 2)
        solution = splu((upper + upper.T + diags_array(diagonal)).tocsc()).solve(sides)
    return solution[:height] * weight, solution[height:]


def holding(motions: Matrix) -> Sparse:
    """Rows of a single entry each, as many as there are motions, that together hold them all."""
    rest, chosen = motions.copy(), np.zeros(motions.shape[1], dtype=np.intp)
    for index in range(len(chosen)):
        row = chosen[index] = np.abs(rest[:, index]).argmax()
        moved = np.flatnonzero(rest[:, index])
        factors = rest[moved, index] / rest[row, index]
        rest[moved, index + 1 :] -= np.outer(factors, rest[row, index + 1 :])
    rows = np.arange(len(chosen))
    return Sparse(rows, chosen // 6, np.eye(6)[chosen % 6], len(chosen), len(motions) // 6)


def null_space(matrix: Sparse) -> Matrix:
    """Orthonormal columns that the matrix takes to zero, within the tolerance.

    Links are eliminated one by one, the least connected first, each by a small singular value
    decomposition of the rows that touch it: a rank-revealing multifrontal QR factorisation.
    """
    if matrix.link_count <= _ONE_FRONT:
        return reciprocal(matrix.dense()).T
    steps = _Elimination(matrix).run()
    count = sum(step.free for step in steps)
    basis, delayed, start = np.zeros((matrix.link_count, 6, count)), dict[int, Matrix](), 0
    for step in reversed(steps):
        others = basis[step.others].reshape(6 * len(step.others), count)
        free = np.eye(step.free, count, start)
        start += step.free
        held = delayed.pop(step.link, np.zeros((0, count)))
        own = step.directions.T @ np.vstack([step.solved @ others, held, free])
        basis[step.link], at = own[:6], 6
        for source, width in step.taken:
            delayed[source], at = own[at : at + width], at + width
        if count and np.abs(own).max() > _RESCALED_AT:
            shrink = 1 / np.maximum(np.abs(own).max(axis=0), 1)
            for array in (basis, *delayed.values()):
                array *= shrink
    return np.linalg.qr(basis.reshape(6 * matrix.link_count, count))[0]


class _Front(NamedTuple):
    """Dense rows over some links, after the columns that the link `source` has left unsolved."""

    links: list[int]
    values: Matrix
    source: int = -1
    delayed: int = 0


class _EliminationStep(NamedTuple):
    """A link and the columns it has `taken` over, along `directions`: solved, delayed, free."""

    link: int
    others: list[int]
    taken: list[tuple[int, int]]
    directions: Matrix
    solved: Matrix
    free: int


class _Elimination:
    def __init__(self, matrix: Sparse) -> None:
        self._fronts: dict[int, _Front] = {}
        self._touching: list[set[int]] = [set() for _ in range(matrix.link_count)]
        self._neighbours: list[set[int]] = [set() for _ in range(matrix.link_count)]
        self._made = 0
        by_row: dict[int, dict[int, Matrix]] = {}
        for row, link, values in zip(
            matrix.rows.tolist(), matrix.links.tolist(), matrix.values, strict=True
        ):
            entries = by_row.setdefault(row, {})
            entries[link] = entries[link] + values if link in entries else values
        by_links: dict[tuple[int, ...], list[list[Matrix]]] = {}
        for entries in by_row.values():
            links = tuple(sorted(entries))
            by_links.setdefault(links, []).append([entries[link] for link in links])
        for links, rows in by_links.items():
            self._add(_Front(list(links), np.array(rows).reshape(len(rows), -1)))

    def run(self) -> list[_EliminationStep]:
        # Of equally connected links the last goes first: links are numbered from the ground.
        waiting = [(len(around), -link) for link, around in enumerate(self._neighbours)]
        heapq.heapify(waiting)
        steps: dict[int, _EliminationStep] = {}
        while waiting:
            degree, negated = heapq.heappop(waiting)
            if -negated not in steps and degree == len(self._neighbours[-negated]):
                step = steps[-negated] = self._eliminate(-negated)
                for other in step.others:
                    heapq.heappush(waiting, (len(self._neighbours[other]), -other))
        return list(steps.values())

    def _add(self, front: _Front) -> None:
        self._made += 1
        self._fronts[self._made] = front
        for link in front.links:
            self._touching[link].add(self._made)
            self._neighbours[link].update(other for other in front.links if other != link)

    def _eliminate(self, link: int) -> _EliminationStep:
        others = sorted(self._neighbours[link])
        keys = sorted(self._touching[link])
        for other in others:
            self._touching[other].difference_update(keys)
            self._neighbours[other].discard(link)
        fronts = [self._fronts.pop(key) for key in keys]
        own, rest = _assembled(fronts, link, others)
        mix, values, directions = np.linalg.svd(own)
        rest = mix.T @ rest
        # A weak pivot may be noise, or the far end of a high ratio: a later front decides.
        strong = int((values > (_SAFE_PIVOT if others else TOLERANCE)).sum())
        weak = int((values[strong:] > SUM_NOISE).sum()) if others else 0
        if weak > _MAX_DELAYED:
            weak = int((values[strong:] > TOLERANCE).sum())
        if others:
            left = np.eye(len(rest) - strong, weak) * values[strong : strong + weak]
            self._add(_Front(others, _condensed(np.hstack([left, rest[strong:]])), link, weak))
        taken = [(front.source, front.delayed) for front in fronts if front.delayed]
        solved = -rest[:strong] / values[:strong, None]
        return _EliminationStep(
            link, others, taken, directions, solved, own.shape[1] - strong - weak
        )


def _assembled(fronts: list[_Front], link: int, others: list[int]) -> tuple[Matrix, Matrix]:
    """The rows of some fronts: their columns that no other front has, and the rest."""
    width = 6 + sum(front.delayed for front in fronts)
    starts = {link: 0} | {other: width + 6 * index for index, other in enumerate(others)}
    whole = np.zeros((sum(len(front.values) for front in fronts), width + 6 * len(others)))
    top, delayed_at = 0, 6
    for front in fronts:
        columns = [*range(delayed_at, delayed_at + front.delayed)]
        columns += [starts[each] + axis for each in front.links for axis in range(6)]
        whole[top : top + len(front.values), columns] = front.values
        top, delayed_at = top + len(front.values), delayed_at + front.delayed
    return whole[:, :width], whole[:, width:]


def _condensed(rows: Matrix) -> Matrix:
    """The same constraints without those that repeat others."""
    _, values, directions = np.linalg.svd(rows, full_matrices=False)
    # A constraint that is handed along a long loop fades a little at each link, and is no weaker.
    values = np.where(values > _SAFE_PIVOT, np.maximum(values, 5 * _SAFE_PIVOT), values)
    return np.asarray((values[:, None] * directions)[values > TOLERANCE])

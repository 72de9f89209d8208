"""Rational B-splines, evaluated as in Piegl and Tiller, The NURBS Book, chapters 2 and 4."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.curves import flattened

_SLOPE_STEP = 1e-6
"""The share of a parameter's range over which a slope is taken."""
_BATCH = 4096
"""So many points of curves at a time stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class Basis:
    """The basis functions of one degree over a knot vector in which repeated knots repeat."""

    degree: int
    knots: Vector

    @property
    def count(self) -> int:
        """The number of functions, which is that of the control points."""
        return len(self.knots) - self.degree - 1

    def parameters(self, per_span: int, most: int) -> Vector:
        """At most `most` parameters from end to end, evenly spread within each span."""
        return _parameters(self, per_span, most)

    def with_slopes(self, parameters: Vector) -> tuple[np.ndarray, np.ndarray]:
        """For each parameter: which functions are not zero, and their values and derivatives."""
        numbers, weights, shares = self.functions(parameters)
        both = np.zeros((2, *weights.shape))
        both[0], both[1, 1:] = weights, self.degree * shares
        both[1, :-1] -= self.degree * shares
        return numbers, both.transpose(2, 0, 1)

    def functions(self, parameters: Vector) -> tuple[np.ndarray, Matrix, Matrix]:
        """Which functions are not zero at each parameter, their values, and the terms of those."""
        span = self.knots.searchsorted(parameters, "right") - 1
        span = np.minimum(np.maximum(span, self.degree), self.last_span)
        weights, shares = _functions(self.degree, self.knots, span, parameters)
        return span[:, None] + np.arange(-self.degree, 1), weights, shares

    @cached_property
    def last_span(self) -> int:
        return int(self.knots.searchsorted(self.knots[self.count])) - 1


class SplineCurve(NamedTuple):
    basis: Basis
    control: Matrix
    """Homogeneous rows (wx, wy, wz, w)."""

    def sampled(self, most: int) -> tuple[Matrix, Matrix]:
        """At most so many points spread along it, and the way that it runs at each."""
        points, ahead = (_sampling(self.basis, most) @ self.control).reshape(2, -1, 4)
        points = points[:, :3] / points[:, 3:]
        return points, ahead[:, :3] - points * ahead[:, 3:]


@dataclass(frozen=True, eq=False)
class Spline:
    """A surface with a grid of homogeneous control points. Its normal is along u, cross along v."""

    bases: tuple[Basis, Basis]
    control: np.ndarray

    def facing(self, sign: int) -> "Spline":
        """The same, or with its normal turned round."""
        return self if sign > 0 else Spline(self.bases[::-1], self.control.swapaxes(0, 1))

    def moved(self, by: Frame) -> "Spline":
        return Spline(self.bases, self.control @ by.matrix.T)

    def sampled(self, most: int) -> tuple[Matrix, Matrix, Matrix]:
        """A grid of at most so many points each way, and the ways that u and v run at each."""
        by_u, by_v = (_sampling(basis, most) for basis in self.bases)
        grid = by_u @ self.control.transpose(2, 0, 1) @ by_v.T
        grid = grid.reshape(4, 2, len(by_u) // 2, 2, -1).transpose(1, 3, 0, 2, 4).reshape(4, 4, -1)
        grid = grid[:3] / grid[0, 3]
        points, along_v, along_u = grid[:, :3]
        return points.T, (along_u - points * grid[2, 3]).T, (along_v - points * grid[1, 3]).T

    def tangents(self, uv: Matrix) -> np.ndarray:
        """For rows of u and v: each one's point, and the derivatives by u and by v."""
        (rows, by_u), (columns, by_v) = map(Basis.with_slopes, self.bases, uv.T)
        places = rows[:, :, None] * self.control.shape[1] + columns[:, None]
        near = self.control.reshape(-1, 4).take(places, axis=0).reshape(*rows.shape, -1)
        blended = (by_v[:, None] @ (by_u @ near).reshape(len(uv), 2, -1, 4)).reshape(-1, 4, 4)
        found = blended[:, [0, 2, 1]] / blended[:, :1, 3:]
        found[:, 1:] -= found[:, :1] * found[:, 1:, 3:]
        return np.asarray(found[..., :3])


def polylines(curves: Sequence[SplineCurve]) -> list[Matrix]:
    """Each curve from end to end. All of one degree are worked out together."""
    found: dict[int, Matrix] = {}
    for degree in {curve.basis.degree for curve in curves}:
        alike = {at: curve for at, curve in enumerate(curves) if curve.basis.degree == degree}
        first = [each.basis.parameters(1 if degree == 1 else 4, 2048) for each in alike.values()]
        found.update(zip(alike, flattened(_Curves([*alike.values()]).at, first), strict=True))
    return [found[at] for at in range(len(curves))]


class _Curves:
    """Curves of one degree, with all their knots in one row and their control points in another."""

    def __init__(self, curves: Sequence[SplineCurve]) -> None:
        bases = [curve.basis for curve in curves]
        sizes = np.array([len(basis.knots) for basis in bases])
        self._degree, starts = bases[0].degree, sizes.cumsum() - sizes
        self._first_spans = starts + self._degree
        self._last_spans = starts + [basis.last_span for basis in bases]
        self._knots = np.concatenate([basis.knots for basis in bases])
        # Complex numbers are in order by their real parts first, here by curve and then by knot.
        self._keys = np.arange(len(bases)).repeat(sizes) + 1j * self._knots
        self._control = np.concatenate([curve.control for curve in curves]).T.copy()

    def at(self, owners: np.ndarray, parameters: Vector) -> Matrix:
        batches = (slice(at, at + _BATCH) for at in range(0, len(owners), _BATCH))
        return np.concatenate([self._at(owners[each], parameters[each]) for each in batches])

    def _at(self, owners: np.ndarray, parameters: Vector) -> Matrix:
        span = self._keys.searchsorted(owners + 1j * parameters, "right") - 1
        span = np.minimum(np.maximum(span, self._first_spans[owners]), self._last_spans[owners])
        weights, _ = _functions(self._degree, self._knots, span, parameters)
        numbers = span - owners * (self._degree + 1) + np.arange(-self._degree, 1)[:, None]
        blended = np.einsum("ijk,jk->ik", self._control.take(numbers, axis=1), weights)
        return np.asarray((blended[:3] / blended[3]).T.copy())


def _functions(
    degree: int, knots: Vector, span: np.ndarray, parameters: Vector
) -> tuple[Matrix, Matrix]:
    """Algorithm A2.2: the functions that are not zero in each parameter's span, and their terms."""
    near = knots[span + np.arange(1 - degree, degree + 1)[:, None]] - parameters
    weights = np.zeros((degree + 1, len(parameters)))
    weights[0] = 1
    for level in range(1, degree + 1):
        before, after = near[degree - level : degree], near[degree : degree + level]
        shares = weights[:level] / (after - before)
        weights[:level] = shares * after
        weights[1 : level + 1] -= shares * before
    return weights, shares


@lru_cache(maxsize=64)
def _parameters(basis: Basis, per_span: int, most: int) -> Vector:
    breaks = sorted(set(basis.knots[basis.degree : basis.count + 1].tolist()))
    spans = len(breaks) - 1
    steps = min(spans * per_span, most - 1)
    return np.asarray(np.interp(np.arange(steps + 1) * spans / steps, np.arange(spans + 1), breaks))


@lru_cache(maxsize=64)
def _sampling(basis: Basis, most: int) -> Matrix:
    """Rows of all functions' values at some parameters, and then of their rise across each."""
    at = basis.parameters(8, most)
    step = _SLOPE_STEP * (at[-1] - at[0])
    numbers, weights, _ = basis.functions(np.concatenate([at, at + step, at - step]))
    values = np.zeros((len(numbers), basis.count))
    values[np.arange(len(numbers))[:, None], numbers] = weights.T
    here, ahead, behind = values.reshape(3, len(at), -1)
    return np.concatenate([here, ahead - behind])

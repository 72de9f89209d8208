"""Rational B-splines, evaluated as in Piegl and Tiller, The NURBS Book, chapters 2 and 4."""

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.quick_dataclass import dataclass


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
        breaks = sorted(set(self.knots[self.degree : self.count + 1].tolist()))
        spans = len(breaks) - 1
        steps = np.linspace(0, spans, min(spans * per_span + 1, most))
        return np.asarray(np.interp(steps, np.arange(spans + 1), breaks))

    def blend(self, control: Matrix, parameters: Vector) -> Matrix:
        """The blend of control values, which run along the first axis, at each parameter."""
        numbers, weights, _ = self.functions(parameters)
        blended = weights.T[:, None] @ control.reshape(len(control), -1)[numbers]
        return np.asarray(blended.reshape(len(parameters), *control.shape[1:]))

    def with_slopes(self, parameters: Vector) -> tuple[np.ndarray, np.ndarray]:
        """For each parameter: which functions are not zero, and their values and derivatives."""
        numbers, weights, shares = self.functions(parameters)
        both = np.zeros((2, *weights.shape))
        both[0], both[1, 1:] = weights, self.degree * shares
        both[1, :-1] -= self.degree * shares
        return numbers, both.transpose(2, 0, 1)

    def functions(self, parameters: Vector) -> tuple[np.ndarray, Matrix, Matrix]:
        """Which functions are not zero at each parameter, their values, and the terms of those."""
        degree, knots = self.degree, self.knots
        last = knots.searchsorted(knots[self.count]) - 1
        span = np.minimum(np.maximum(knots.searchsorted(parameters, "right") - 1, degree), last)
        near = knots[span + np.arange(1 - degree, degree + 1)[:, None]] - parameters
        weights = np.zeros((degree + 1, len(parameters)))
        weights[0] = 1
        for level in range(1, degree + 1):  # algorithm A2.2
            before, after = near[degree - level : degree], near[degree : degree + level]
            shares = weights[:level] / (after - before)
            weights[:level] = shares * after
            weights[1 : level + 1] -= shares * before
        return span[:, None] + np.arange(-degree, 1), weights, shares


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

    def tangents(self, uv: Matrix) -> np.ndarray:
        """For rows of u and v: each one's point, and the derivatives by u and by v."""
        (rows, by_u), (columns, by_v) = map(Basis.with_slopes, self.bases, uv.T)
        places = rows[:, :, None] * self.control.shape[1] + columns[:, None]
        near = self.control.reshape(-1, 4).take(places, axis=0).reshape(*rows.shape, -1)
        blended = (by_v[:, None] @ (by_u @ near).reshape(len(uv), 2, -1, 4)).reshape(-1, 4, 4)
        found = blended[:, [0, 2, 1]] / blended[:, :1, 3:]
        found[:, 1:] -= found[:, :1] * found[:, 1:, 3:]
        return np.asarray(found[..., :3])


def curve_points(basis: Basis, control: Matrix, parameters: Vector) -> Matrix:
    """Points of a curve whose control points are homogeneous rows (wx, wy, wz, w)."""
    points = basis.blend(control, parameters)
    return points[:, :3] / points[:, 3:]


def surface_points(bases: tuple[Basis, Basis], control: Matrix, u: Vector, v: Vector) -> Matrix:
    """A grid of points, by u and then v, of a surface with a grid of homogeneous control points."""
    rows = bases[0].blend(control, u)
    points = bases[1].blend(rows.swapaxes(0, 1), v).swapaxes(0, 1)
    return points[..., :3] / points[..., 3:]

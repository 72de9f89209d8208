"""Rational B-splines, evaluated as in Piegl and Tiller, The NURBS Book, chapters 2 and 4."""

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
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
        values = control.reshape(len(control), -1)[span[:, None] + np.arange(-degree, 1)]
        blended = weights.T[:, None] @ values
        return np.asarray(blended.reshape(len(parameters), *control.shape[1:]))


def curve_points(basis: Basis, control: Matrix, parameters: Vector) -> Matrix:
    """Points of a curve whose control points are homogeneous rows (wx, wy, wz, w)."""
    points = basis.blend(control, parameters)
    return points[:, :3] / points[:, 3:]


def surface_points(bases: tuple[Basis, Basis], control: Matrix, u: Vector, v: Vector) -> Matrix:
    """A grid of points, by u and then v, of a surface with a grid of homogeneous control points."""
    rows = bases[0].blend(control, u)
    points = bases[1].blend(rows.swapaxes(0, 1), v).swapaxes(0, 1)
    return points[..., :3] / points[..., 3:]

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import BSpline

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.curves import DEFLECTION, arcs, distances, trimmed
from oamonto.mechanics.geometry.splines import Basis, SplineCurve, polylines

# The NURBS Book, example 7.2: a circle of nine control points.
SQUARE = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)])
WEIGHTS = np.resize([1, math.sqrt(0.5)], 9)
CIRCLE = np.column_stack([30 * SQUARE * WEIGHTS[:, None], np.zeros(9), WEIGHTS])
BASIS = Basis(2, np.repeat([0, 0.25, 0.5, 0.75, 1], [3, 2, 2, 2, 3]))


def on_circle(angle, radius=30):
    return radius * np.array([math.cos(angle), math.sin(angle), 0])


def arc(frame, radii, start, end):
    axes = (frame.rotation[:, :2] * radii).T
    return arcs(frame.origin[None], axes[None], np.array([[start, end]]))[0]


def length(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def test_a_rational_spline_is_flattened_within_the_deflection():
    points = polylines([SplineCurve(BASIS, CIRCLE)])[0]
    assert np.linalg.norm(points, axis=1) == pytest.approx(30)
    assert np.linalg.norm(points[1:] + points[:-1], axis=1).min() / 2 > 30 - 1.01 * DEFLECTION


@given(st.floats(0, math.tau), st.floats(0.1, 6))
def test_a_stretch_of_a_closed_curve_may_pass_its_end(start, sweep):
    whole = polylines([SplineCurve(BASIS, CIRCLE)])[0]
    ends = on_circle(start), on_circle(start + sweep)
    assert length(trimmed(whole, *ends)) == pytest.approx(30 * sweep, rel=1e-3)
    assert length(arc(Frame.identity(), (30, 30), *ends)) == pytest.approx(30 * sweep, rel=1e-3)


def test_a_tilted_circle_reaches_its_exact_extremes():
    frame = Frame.from_axes(z=(1, 2, 2))
    points = arc(frame, (30, 30), 30 * frame.x, 30 * frame.x)
    assert points.max(axis=0) == pytest.approx(30 * np.sqrt(1 - frame.z**2), abs=1e-12)


@given(st.integers(0, 10_000))
def test_splines_that_are_flattened_together_lie_on_scipys_curves(seed):
    random, curves = np.random.default_rng(seed), []
    for degree in random.integers(1, 5, 4).tolist():
        breaks = np.sort(random.uniform(-9, 9, random.integers(2, 5)))
        basis = Basis(degree, np.pad(breaks, degree, "edge"))
        curves.append(
            SplineCurve(basis, np.c_[random.normal(size=(basis.count, 3)), [1] * basis.count])
        )
    for (basis, control), points in zip(curves, polylines(curves), strict=True):
        exact = BSpline(basis.knots, control[:, :3], basis.degree)(basis.parameters(20, 1000))
        assert points[[0, -1]] == pytest.approx(exact[[0, -1]])
        assert distances(exact, points[:-1], points[1:]).max() < 2 * DEFLECTION

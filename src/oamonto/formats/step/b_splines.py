"""STEP's B-spline curves and surfaces, in all their forms."""

import math
from functools import lru_cache

import numpy as np

from oamonto.formats.step.columns import Entities, Lists
from oamonto.formats.step.measures import Units
from oamonto.formats.step.records import Entity
from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.geometry.splines import Basis, Spline, SplineCurve
from oamonto.mechanics.precision import HUGE, TINY

MAX_DEGREE = 32

_FORMS = ("B_SPLINE_{}_WITH_KNOTS", "QUASI_UNIFORM_{}", "UNIFORM_{}", "BEZIER_{}")
SPLINE_CURVES = tuple(form.format("CURVE") for form in _FORMS)
SPLINE_SURFACES = tuple(form.format("SURFACE") for form in _FORMS)

_Knots = tuple[tuple[float, ...], tuple[float, ...]]
"""How often each knot is repeated, and its value."""


def spline_curves(curves: Entities, units: Units) -> list[SplineCurve]:
    if not curves:
        return []
    degrees, points = curves.read("number refs", "B_SPLINE_CURVE")
    controls = _weighted(curves, "CURVE", points, units)
    knots = _knots(curves, SPLINE_CURVES[0], 6, 1)
    return [
        SplineCurve(_basis(curve, degree, len(control), own[0]), control)
        for curve, degree, control, own in zip(
            curves, degrees.tolist(), controls, knots, strict=True
        )
    ]


def spline_surfaces(surfaces: Entities, units: Units) -> list[Spline]:
    if not surfaces:
        return []
    *degrees, grids = surfaces.read("number number ref-rows", "B_SPLINE_SURFACE")
    row_lengths = grids.split(grids.values.counts)
    controls = _weighted(surfaces, "SURFACE", _in_one_row(grids), units)
    knots = _knots(surfaces, SPLINE_SURFACES[0], 8, 2)
    found = []
    for surface, both, lengths, control, own in zip(
        surfaces, np.transpose(degrees).tolist(), row_lengths, controls, knots, strict=True
    ):
        if len(set(lengths)) != 1:
            raise surface.fault("has rows of control points that differ in length")
        counts = len(lengths), lengths[0]
        along_u, along_v = (_basis(surface, *each) for each in zip(both, counts, own, strict=True))
        found.append(Spline((along_u, along_v), control.reshape(*counts, 4)))
    return found


def _in_one_row(grids: Lists) -> Lists:
    return Lists(grids.values.values, list(map(sum, grids.split(grids.values.counts))))


def _weighted(splines: Entities, kind: str, points: Lists, units: Units) -> list[Matrix]:
    """The control points of each, in homogeneous coordinates."""
    control = np.ones((len(points.values), 4))
    control[:, :3] = units.points(points.values)
    controls = points.split(control)
    if len(rational := splines.where(declared_by := f"RATIONAL_B_SPLINE_{kind}")):
        (lists,) = splines[rational].read(
            "numbers" if kind == "CURVE" else "number-rows", declared_by, 0
        )
        lists = lists if kind == "CURVE" else _in_one_row(lists)
        for at, spline, weights in zip(
            rational, splines[rational], lists.split(lists.values), strict=True
        ):
            if len(weights) != len(controls[at]) or not all(TINY < w < HUGE for w in weights):
                raise spline.fault("needs one positive weight for each control point")
            controls[at] *= weights[:, None]
    return controls


def _knots(splines: Entities, declared_by: str, after: int, ways: int) -> list[list[_Knots | None]]:
    """For each spline, the knots of each of its directions if it states them."""
    found: list[list[_Knots | None]] = [[None] * ways] * len(splines)
    stated = splines.where(declared_by)
    columns = splines[stated].read("numbers " * 2 * ways, declared_by, after)
    lists = [each.split(tuple(each.values.tolist())) for each in columns]
    for at, *own in zip(stated.tolist(), *lists, strict=True):
        found[at] = list(zip(own[:ways], own[ways:], strict=True))
    return found


def _basis(spline: Entity, stated: float, count: int, knots: _Knots | None) -> Basis:
    """One direction of a spline."""
    degree = int(stated)
    if not 1 <= degree <= min(count - 1, MAX_DEGREE):
        raise spline.fault(f"has {count} control points and degree {stated:g} (limit {MAX_DEGREE})")
    try:
        return _with_knots(degree, count, *knots or _even_knots(spline, degree, count))
    except ValueError as error:
        raise spline.fault(f"has knots that {error}") from None


def _even_knots(spline: Entity, degree: int, count: int) -> _Knots:
    values = list(range(-degree, count + 1))
    if spline.is_a("BEZIER_CURVE", "BEZIER_SURFACE"):
        values = [math.ceil(each / degree) for each in values]
    if not spline.is_a("UNIFORM_CURVE", "UNIFORM_SURFACE"):
        values = [min(max(each, 0), values[count]) for each in values]
    return (1.0,) * len(values), tuple(map(float, values))


@lru_cache(maxsize=256)
def _with_knots(
    degree: int, count: int, repeats: tuple[float, ...], values: tuple[float, ...]
) -> Basis:
    """Many splines have the same knots, and so share all that is worked out from those."""
    is_whole = all(each >= 1 and each.is_integer() for each in set(repeats))
    if not is_whole or len(repeats) != len(values) or sum(repeats) != count + degree + 1:
        raise ValueError("do not suit its control points")
    vector = np.array(values).repeat(np.array(repeats, int))
    if list(values) != sorted(values) or vector[count] <= vector[degree]:
        raise ValueError("do not rise")
    return Basis(degree, vector)

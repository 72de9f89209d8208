"""Each threshold of stack-ups and fasteners, from either side."""

from types import SimpleNamespace

import pytest

from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame
from oamonto.solvers.tolerancing.fastenings import _is_bore, _suits
from oamonto.solvers.tolerancing.round_features import DrawnSize, RoundFeature

HERE = Frame.identity()
BLOCK = """
parts:
  block:
    features:
      foot: {{shape: face, at: [0, 0, 0], axis: -z}}
      top: {{shape: face, at: [0, 0, 20], axis: [{}, 0, 1]}}
    dimensions: {{height: {{size: 20 ±0.1, from: foot, to: top}}}}
chains: {{height: {{from: block.foot, to: block.top, measure: overall, along: z}}}}
"""
HOLES = """
parts:
  plate:
    features:
      a: {{shape: hole, diameter: 5, at: [0, 0, 0]}}
      b: {{shape: hole, diameter: 5, at: [{}, 0, 0]}}
    dimensions: {{pitch: {{size: 100 ±0.01, from: a, to: b}}}}
chains: {{pitch: {{from: plate.a, to: plate.b, along: x}}}}
"""
TURNED_OVER = """
parts:
  base:
    at: [0, 0, 0]
    features:
      foot: {{shape: face, at: [0, 0, -8], axis: -z}}
      top: {{shape: face, at: [0, 0, 0]}}
    dimensions: {{thickness: {{size: 8 ±0.1, from: foot, to: top}}}}
  stud:
    at: [0, 0, {}]
    features: {{seat: {{shape: face, at: [0, 0, 0]}}, end: {{shape: face, at: [0, 0, 5]}}}}
    dimensions: {{length: {{size: 5 ±0.1, from: seat, to: end}}}}
connections: {{on: {{mates: {{against: [base.top, stud.seat]}}}}}}
chains: {{height: {{from: base.foot, to: stud.end, measure: overall}}}}
"""


def only_chain(make, text):
    (chain,) = make(text).stacks().chains.values()
    return chain


@pytest.mark.parametrize(("lean", "nominal"), [("0.00009", 20), ("0.00011", None)])
def test_a_face_that_leans_has_no_one_place_along_a_stack_up(make, lean, nominal):
    assert only_chain(make, BLOCK.format(lean)).nominal == nominal


@pytest.mark.parametrize(("apart", "nominal"), [(100.09, 100), (100.11, None)])
def test_a_dimension_between_two_axes_must_be_their_drawn_distance(make, apart, nominal):
    assert only_chain(make, HOLES.format(apart)).nominal == nominal


@pytest.mark.parametrize(("gap", "nominal"), [(0.45, 13), (0.55, 3)])
def test_parts_that_are_drawn_apart_are_put_face_to_face_instead(make, gap, nominal):
    assert only_chain(make, TURNED_OVER.format(gap)).nominal == nominal


def shaft(z=0.0, lean=0.0, diameter=10.0):
    drawing = DrawnSize(
        "", OAM.Part, Shape.CYLINDER, None, diameter, None, 10, None, HERE, (), False
    )
    return RoundFeature(None, OAM.Part, OAM.Part, drawing, Frame.from_axes((0, 0, z), (lean, 0, 1)))


def test_a_pin_is_in_a_hole_if_it_runs_along_it_and_enters_by_more_than_rounding():
    assert [shaft().engages(shaft(z=10 - depth)) for depth in (0.045, 0.055)] == [False, True]
    assert [shaft().engages(shaft(lean=lean)) for lean in (0.018, 0.022)] == [True, None]


def through(diameter):
    return SimpleNamespace(holes=[shaft(diameter=diameter)])


def test_which_holes_a_fastener_without_a_place_is_taken_to_be_in():
    suited = [size for size in (9.85, 9.95, 14.5, 15.5) if _suits(through(size), 10, 10)]
    assert suited == [9.95, 14.5]
    assert [_is_bore(through(size), 10) for size in (19, 21)] == [False, True]

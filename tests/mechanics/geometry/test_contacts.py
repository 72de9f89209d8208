import math
from itertools import product

import numpy as np
import pytest
from step_models import Step, solid

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.contacts import DesignFeatures, clearance
from oamonto.mechanics.geometry.curves import arcs
from oamonto.mechanics.geometry.features import find_patches
from oamonto.mechanics.geometry.solids import Face, FaceEdge, Solid
from oamonto.mechanics.geometry.surfaces import Surface

ELL = [(0, 0), (30, 0), (30, 10), (10, 10), (10, 30), (0, 30)]


def body(*recipe):
    return DesignFeatures(find_patches(solid(*recipe)))


RING, PIN = body(Step.tube, 20, 10, 5), body(Step.tube, 10, 0, 9)
CUBE, BRACKET = body(Step.block, 10, 10, 10), body(Step.prism, ELL, 4)


def kinds(first, second, at=(0, 0, 0), turn=0.0, axis=(0, 0, 1)):
    relative = Frame.from_axes(at) @ Frame.turn((0, 0, 0), axis, turn)
    pairs = product(first.patches, second.patches)
    return [a.surface.kind for a, b in pairs if clearance(a, b, relative, 0.05) is not None]


@pytest.mark.parametrize(
    ("at", "touches"),
    [((0, 0, 0), True), ((0.04, 0, -8), True), ((0.07, 0, 0), False), ((0, 0, 5), False)],
)
def test_a_shaft_must_be_coaxial_with_its_hole_and_reach_into_it(at, touches):
    assert kinds(RING, PIN, at, turn=0.3) == [Shape.CYLINDER] * touches


def test_two_shafts_in_one_place_and_a_tilted_one_do_not_mate():
    assert kinds(PIN, PIN, (0, 0, 2)) == []
    assert kinds(RING, PIN, (0, 0, -2), math.radians(1), (1, 0, 0)) == []


@pytest.mark.parametrize(
    ("at", "touches"),
    [
        ((5, 5, 4), True),
        ((5, 5, 4.04), True),
        ((5, 5, 4.06), False),
        ((20, 20, 4), False),
        ((15, 15, 4), False),
        ((14.8, 20, 4), True),
        ((35, 5, 4), False),
    ],
    ids=["on", "within the gap", "above", "in the notch", "edge to edge", "by a hair", "beside"],
)
def test_flats_must_really_overlap(at, touches):
    assert kinds(BRACKET, CUBE, at) == [Shape.PLANE] * touches


def test_a_narrow_land_on_a_large_ring_is_found():
    wide, seat = body(Step.tube, 1000, 999.6, 5), body(Step.tube, 1000, 900, 5)
    assert kinds(seat, wide, (0, 0, 5), turn=0.123) == [Shape.PLANE]


def test_a_taper_must_sit_in_its_seat():
    seat = body(Step.turned, (4, 0), (12, 0), (12, 10), (6, 10))
    taper = body(Step.turned, (0, 0), (4, 0), (8, 20), (0, 20))
    assert kinds(seat, taper) == [Shape.CONE]
    assert kinds(seat, taper, (0, 0, 1)) == []


def half_shell(sign):
    surface = Surface(Shape.CYLINDER, Frame.identity(), 5)
    centres = np.array([(0, 0, 0), (0, 0, 8.0)])
    low, high = arcs(
        centres, np.tile(5 * np.eye(2, 3), (2, 1, 1)), centres[:, None] + [(5, 0, 0), (-5, 0, 0)]
    )
    lines = [low, np.array([low[-1], high[-1]]), high[::-1], np.array([high[0], low[0]])]
    edges = tuple(FaceEdge(key, 0, line[::sign]) for key, line in enumerate(lines))
    return DesignFeatures(find_patches(Solid((Face(1, edges, surface, sign),))))


@pytest.mark.parametrize(("turn", "touches"), [(0, True), (2.5, True), (math.pi, False)])
def test_half_shells_touch_only_where_both_are(turn, touches):
    assert kinds(half_shell(-1), half_shell(1), turn=turn) == [Shape.CYLINDER] * touches

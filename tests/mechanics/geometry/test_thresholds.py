"""Each threshold of features, contacts and overlaps, from either side."""

import math
from dataclasses import replace

import numpy as np
import pytest
from step_models import Step, solid

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.collisions import Effort, _Pair, first_hit, least_gap
from oamonto.mechanics.geometry.contacts import clearance
from oamonto.mechanics.geometry.features import _ring, find_patches, outline_of
from oamonto.mechanics.geometry.fitting import recognise
from oamonto.mechanics.geometry.overlap_zones import ToothBand, _sleeve, find_zones
from oamonto.mechanics.geometry.overlaps import shared
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.geometry.travel import Travel

HERE = Frame.identity()
CUBE = solid(Step.block, 10, 10, 10)


def cylinder(outer, inner=0):
    """The bore of a tube, or else the outside of a rod."""
    patches = find_patches(solid(Step.tube, outer, inner, 5))
    return next(p for p in patches if p.is_hole_or_shaft and p.internal == bool(inner))


@pytest.mark.parametrize(("bow", "sizes"), [(0.0018, {"length"}), (0.0022, {"diameter"})])
def test_an_edge_is_straight_within_two_micrometres(bow, sizes):
    # The middle of three points lies two thirds of its height from their mean.
    _, found = outline_of(np.array([[-5, 0, 0], [0, 1.5 * bow, 0], [5, 0, 0]]))
    assert found.keys() == sizes


@pytest.mark.parametrize(("lean", "is_flat"), [(0.04, True), (0.05, False)])
def test_a_surface_through_a_planes_points_needs_its_normals_too(lean, is_flat):
    points = np.array([(x, y, 0.0) for x in range(4) for y in range(4)])
    normals = [(math.sin(lean) * (-1) ** (x + y), 0, math.cos(lean)) for x, y, _ in points]
    assert bool(recognise([(points, np.array(normals))])[0]) is is_flat


@pytest.mark.parametrize(("beyond", "is_shaft"), [(0.018, False), (0.022, True)])
def test_a_shaft_goes_round_by_more_than_half_a_turn(beyond, is_shaft):
    assert replace(cylinder(10), wrap=math.pi + beyond).is_hole_or_shaft is is_shaft


@pytest.mark.parametrize(("share", "is_disc"), [(0.993, True), (0.987, False)])
def test_a_disc_has_nearly_all_of_its_rim(share, is_disc):
    angles = np.linspace(0, share * math.tau, 100)
    rim = 10 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    assert bool(_ring(rim.T[:2], Runs.of([rim]))) is is_disc


@pytest.mark.parametrize(("degrees", "touches"), [(0.09, True), (0.11, False)])
def test_faces_touch_only_if_they_are_parallel(degrees, touches):
    tilted = Frame.turn((0, 0, 0), (1, 0, 0), math.radians(degrees))
    assert (clearance(cylinder(20, 10), cylinder(10), tilted, 0.05) is not None) is touches


@pytest.mark.parametrize(
    ("hole", "screw", "mates"), [(2, 2.7, True), (2, 2.9, False), (60, 67, True), (60, 68, False)]
)
def test_a_screw_is_drawn_larger_than_its_hole_by_no_more_than_a_thread(hole, screw, mates):
    assert (clearance(cylinder(90, hole), cylinder(screw), HERE, 0.05) is not None) is mates


def zones(ring, rod, at=(0, 0, -3)):
    return find_zones(ring, solid(Step.tube, rod, 0, 20), Frame.from_axes(at))


@pytest.mark.parametrize(("bore", "is_sleeve"), [(3.6, False), (4.4, True)])
def test_an_overlap_that_fills_most_of_a_shaft_is_no_sleeve(bore, is_sleeve):
    (zone,) = zones(solid(Step.tube, 30, bore, 5), 10)
    assert bool(zone.sleeve) is is_sleeve


@pytest.mark.parametrize(("bore", "has_thread"), [(5.5, False), (6.5, True)])
def test_a_screws_tip_is_told_from_its_thread_in_a_hole_that_could_be_tapped(bore, has_thread):
    cup = solid(Step.turned, (0, 0), (15, 0), (15, 12), (bore / 2, 12), (bore / 2, 4), (0, 4))
    assert any(zone.sleeve for zone in zones(cup, 10, (0, 0, 3))) is has_thread


@pytest.mark.parametrize(("outer", "count"), [(12.9, 2), (13.5, 1)])
def test_pieces_of_one_sleeve_reach_about_as_far_out(outer, count):
    ring, tubes = solid(Step.tube, 30, 10, 5), [solid(Step.tube, d, 0, 5) for d in (12, outer)]
    pieces = [piece for tube in tubes for piece in shared(ring.mesh, tube.mesh, HERE)]
    assert len(_sleeve(ring, HERE, pieces)[0]) == count


@pytest.mark.parametrize(("depth", "is_within"), [(0.045, True), (0.055, False)])
def test_teeth_reach_a_little_beyond_their_roots(depth, is_within):
    band = ToothBand.around(np.array([[13, 0, 0], [15, 0, 5]]), HERE, is_straight=False)
    assert band.holds(np.array([[13 - depth, 0, 1]])) is is_within


@pytest.mark.parametrize(("depth", "is_hit"), [(0.04, False), (0.06, True)])
def test_a_collision_is_deeper_than_five_hundredths(depth, is_hit):
    passing = [Frame.from_axes((x, 1, 10 - depth)) for x in (-20, 20)]
    assert bool(first_hit(CUBE.mesh, CUBE.mesh, Travel(passing, np.arange(2.0)))) is is_hit


@pytest.mark.parametrize(("bow", "count"), [(0.018, 1), (0.022, 2)])
def test_a_way_that_bows_by_two_hundredths_is_taken_as_straight(bow, count):
    way = Travel(
        [Frame.from_axes(at) for at in [(0, 0, 0), (1, bow, 0), (2, 0, 0)]], np.arange(3.0)
    )
    assert len(list(_Pair(CUBE.mesh, CUBE.mesh, way, Effort())._steps())) == count


@pytest.mark.parametrize(("dip", "gap"), [(0.004, 1.004), (0.006, 1)])
def test_a_clearance_is_followed_into_a_dip_of_over_five_micrometres(dip, gap):
    # One cube's edge passes the other's at 1 mm, halfway between two positions.
    out, aside = 10 + 0.5**0.5, (((1 + dip) ** 2 - 1) / 2) ** 0.5
    ends = [Frame.from_axes((out + each, out - each, 0)) for each in (-aside, aside)]
    assert least_gap(CUBE.mesh, CUBE.mesh, Travel(ends, np.arange(2.0)), 5)[0] == pytest.approx(gap)

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from step_models import Step, solid

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.geometry.overlap_zones import ToothBand, find_zones
from oamonto.mechanics.geometry.overlaps import lacking, shared

CUBE, RING = solid(Step.block, 10, 10, 10), solid(Step.tube, 30, 10, 5)
ROD = solid(Step.tube, 10, 0, 20)


def at(*origin, turn=0.0):
    return Frame.from_axes(origin, x=(math.cos(turn), math.sin(turn), 0))


@settings(max_examples=20)
@given(st.floats(0.2, 9), st.floats(0.2, 9), st.floats(0.2, 9))
def test_two_cubes_share_the_box_between_their_corners(x, y, z):
    (piece,) = shared(CUBE.mesh, CUBE.mesh, at(10 - x, 10 - y, 10 - z))
    assert piece.volume == pytest.approx(x * y * z, rel=0.03)
    assert piece.thickness == pytest.approx(min(x, y, z), abs=0.005)
    assert piece.centre == pytest.approx([5 - x / 2, 5 - y / 2, 10 - z / 2], abs=0.01)


@settings(max_examples=20)
@given(st.floats(0, 7))
def test_the_facets_of_an_exact_fit_are_no_overlap(turn):
    assert shared(RING.mesh, ROD.mesh, at(0, 0, -3, turn=turn)) == []
    assert lacking(RING.mesh, RING.mesh, at(0, 0, 0, turn=turn)) == []


@pytest.mark.parametrize(("depth", "count"), [(0, 0), (0.015, 0), (0.025, 1)])
def test_an_overlap_is_deeper_than_two_hundredths(depth, count):
    assert len(shared(CUBE.mesh, CUBE.mesh, at(1, 1, 10 - depth))) == count


@pytest.mark.parametrize("bore", [4, 10, 100])
@pytest.mark.parametrize("turn", [0, math.pi / 2, math.pi])
def test_a_press_fit_of_five_hundredths_shows_however_the_facets_lie(bore, turn):
    ring, rod = solid(Step.tube, bore + 8, bore, 5), solid(Step.tube, bore + 0.05, 0, 20)
    assert shared(ring.mesh, rod.mesh, at(0, 0, -3, turn=turn))


def test_a_part_with_a_gap_that_narrows_to_nothing_lacks_nothing_of_itself():
    import manifold3d

    outline = [(0, -9), (30, -9), (30, -0.2), (5, 0), (30, 0.2), (30, 9), (0, 9)]
    fork = Mesh.of(manifold3d.CrossSection([outline]).extrude(7))
    place = at(3, 4, 5, turn=1)
    assert lacking(fork, fork) == lacking(fork.moved(place), fork, place) == []


def test_a_thin_layer_that_a_part_lacks_is_no_sliver():
    place = at(3, 4, 5, turn=1)
    (layer,) = lacking(CUBE.mesh.moved(place @ at(0, 0, 0.03)), CUBE.mesh, place)
    assert layer.volume == pytest.approx(3, rel=0.02)


def test_what_a_rod_lacks_of_a_cube_is_its_four_corners():
    corners = lacking(CUBE.mesh, ROD.mesh, at(0, 0, -1))
    assert [each.volume for each in corners] == pytest.approx([250 - 62.5 * math.pi] * 4, rel=0.02)


@pytest.mark.parametrize("rod_is_first", [True, False])
def test_an_oversize_shaft_makes_a_sleeve(rod_is_first):
    rod, place = solid(Step.tube, 12, 0, 20), at(0, 0, -3)
    (zone,) = (
        find_zones(rod, RING, place.inverse()) if rod_is_first else find_zones(RING, rod, place)
    )
    assert zone.volume == pytest.approx(math.pi * 11 * 5, rel=0.01)
    assert (zone.sleeve.inner, zone.sleeve.outer) == pytest.approx((10, 12), abs=0.03)
    assert zone.sleeve.first_is_inside == rod_is_first


def lens(radius, apart):
    """The area that two like circles share."""
    half = math.acos(apart / 2 / radius)
    return radius**2 * (2 * half - math.sin(2 * half))


@settings(max_examples=15)
@given(st.floats(0.06, 3), st.floats(0, 7))
def test_the_volume_of_two_rods_side_by_side_is_within_its_doubt_of_the_lens(depth, turn):
    (zone,) = find_zones(ROD, ROD, at(10 - depth, 0, 5, turn=turn))
    exact = 15 * lens(5, 10 - depth)
    assert zone.volume == pytest.approx(exact, abs=max(2 * zone.doubt, 0.002 * exact))
    assert zone.doubt < 0.01 * exact or depth < 0.2


@settings(max_examples=15)
@given(st.floats(0.04, 0.5), st.floats(0, 7))
def test_the_thin_horns_of_an_off_centre_shafts_crescent_are_counted(offset, turn):
    (zone,) = find_zones(RING, ROD, at(offset, 0, -5, turn=turn))
    exact = 5 * (25 * math.pi - lens(5, offset))
    assert zone.volume == pytest.approx(exact, abs=max(zone.doubt, 0.002 * exact))


@pytest.mark.parametrize("oversize", [0.08, 0.2, 2])
def test_a_sleeves_volume_does_not_depend_on_its_facets(oversize):
    (zone,) = find_zones(RING, solid(Step.tube, 10 + oversize, 0, 20), at(0, 0, -3, turn=0.1))
    exact = math.pi / 4 * ((10 + oversize) ** 2 - 100) * 5
    assert zone.volume == pytest.approx(exact, rel=0.002)
    assert zone.doubt < 0.002 * exact


def test_shims_that_are_shrunk_by_less_than_the_margin_have_their_volume():
    shim = solid(Step.block, 10, 10, 0.1)
    (zone,) = find_zones(shim, shim, at(5, 0, 0))
    assert zone.volume == pytest.approx(5, rel=0.002)


def test_a_free_form_face_leaves_the_volume_in_doubt():
    faces = tuple(replace(face, surface=None, samples=face.extremes) for face in ROD.faces)
    free, place = replace(ROD, faces=faces), at(9.5, 0, 5)
    (zone,) = find_zones(free, free, place)
    assert zone.volume == pytest.approx(15 * lens(5, 9.5), abs=zone.doubt)
    assert zone.doubt > 0.01 * zone.volume


def test_a_screw_that_is_too_long_has_its_tip_apart_from_its_thread():
    cup = solid(Step.turned, (0, 0), (15, 0), (15, 12), (4.25, 12), (4.25, 4), (0, 4))
    thread, tip = find_zones(cup, ROD, at(0, 0, 3))
    assert thread.sleeve.outer == pytest.approx(10, abs=0.03)
    assert (tip.sleeve, tip.depth) == (None, pytest.approx(1, abs=0.01))
    assert tip.volume == pytest.approx(math.pi * 4.25**2, rel=0.05)


@pytest.mark.parametrize(("diameter", "is_sleeve"), [(10, False), (10.8, True)])
def test_a_shaft_that_is_only_off_centre_makes_no_sleeve(diameter, is_sleeve):
    (zone,) = find_zones(RING, solid(Step.tube, diameter, 0, 20), at(0.5, 0, -3))
    assert bool(zone.sleeve) == is_sleeve


@pytest.mark.parametrize(("depth", "is_in_teeth"), [(2.04, True), (2.1, False)])
def test_an_overlap_that_passes_the_roots_is_not_one_of_teeth(depth, is_in_teeth):
    band = ToothBand.around(np.array([[13, 0, 0], [15, 0, 5]]), at(0, 0, 0), is_straight=False)
    (zone,) = find_zones(RING, RING, at(30 - depth, 0, 0), [[band], [band]])
    assert zone.is_in_teeth == is_in_teeth

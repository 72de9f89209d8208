"""Each figure of `thresholds.py`, with a candidate just within it and one just beyond."""

import json
import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from manifold3d import Manifold
from part_copies import AXLE, FLANGE, candidates_file, cover, feature, screw, wheel

from oamonto.graph.vocabulary import CPM, FB, OAM
from oamonto.mechanics.clearance_holes import screw_between
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.model.amounts import Amount
from oamonto.model.features import Geometry, Shape
from oamonto.replacement.allowed_limits import AllowedRange, Fit, _suits, allowed_ranges
from oamonto.replacement.differences import cuts
from oamonto.replacement.differences.features import _kind
from oamonto.replacement.differences.material import _faces_lost, _part_of_outline
from oamonto.replacement.differences.tolerances import is_as_close
from oamonto.replacement.feature_solids import FeatureSolid
from oamonto.replacement.interface_reader import read_interface
from oamonto.replacement.items import Item, read_item
from oamonto.replacement.measure.functions_and_ratings import _holds
from oamonto.replacement.measure.placement import PlacementSearch
from oamonto.replacement.measure.positions import measure_position
from oamonto.replacement.measure.rework import breaks_through
from oamonto.replacement.placed_features import PlacedFeature, _completed
from oamonto.replacement.search.gearing import speed_figures


def bored(length, **more):
    hole = feature("hole", (0, 0, 0), diameter="10 H7", length=length, through=True)
    return wheel(more={"hole": hole} | more)


def chamfered(length):
    cone = feature(
        "cone", (0, 0, 20 - length), diameter=10, length=length, coneAngle=5, internal=True
    )
    return bored(20 - length, chamfer=cone)


def drilled(diameter=6.6, x=20):
    return cover(hole=feature("hole", (x, 0, 0), diameter=diameter, length=10, through=True))


def with_boss(depth):
    return cover(boss=feature("shaft", (-20, 0, -depth), diameter=8, length=5))


def dished(opening):
    return wheel(more={"right": feature("face", (0, 0, 20), diameter=40, innerDiameter=opening)})


def short_screw(engaged):
    thread = feature("thread", (20, 0, -engaged), diameter=6, pitch=1, length=10 + engaged)
    return screw() | {"features": screw()["features"] | {"thread": thread}}


# The part, the aspect, the candidates on either side, and what becomes of each.
CASES = {
    "ROUNDING": ("wheel", "diameter", wheel("10..10.0155"), wheel("10..10.0156"), "met open"),
    # 10 H7 on g6 has up to 0.029 of clearance, and half of IT11 is 0.048.
    "clear_looseness": (
        "wheel",
        "diameter",
        wheel("10..10.063"),
        wheel("10..10.065"),
        "open failed",
    ),
    "jam": ("wheel", "diameter", wheel("9.995..10.015"), wheel("9.994..10.015"), "open failed"),
    "usual_tolerance": ("wheel", "diameter", wheel("10.11"), wheel("10.115"), "open failed"),
    "EDGE_BREAK": ("wheel", "length", chamfered(1.5), chamfered(1.6), "met open"),
    "CLEAR_SHORTFALL": ("wheel", "length", bored(5), bored(4.9), "open failed"),
    # The clip bears from ø10 to ø14, so an opening of ø10.9 leaves 80% and one of ø11.1, 76%.
    "LEAST_CONTACT": ("wheel", "contact", dished(10.9), dished(11.1), "met open"),
    "FULL_THREAD": ("screw", "length", short_screw(12), short_screw(11.9), "met open"),
    "CLEARANCE_HOLE low": ("cover", "diameter", drilled(6.24), drilled(6.2), "met open"),
    "CLEARANCE_HOLE high": ("cover", "diameter", drilled(7.5), drilled(7.55), "met open"),
    "WIDEST_CLEARANCE_HOLE": ("cover", "diameter", drilled(9), drilled(9.05), "open failed"),
    "play of a screw": ("cover", "position", drilled(x=20.29), drilled(x=20.31), "met failed"),
    "SKIN": ("cover", "clearance", with_boss(0.07), with_boss(0.11), "met failed"),
}


def outcome(checks):
    if any(each.breaks_limit for each in checks):
        return "failed"
    return "met" if all(each.is_met for each in checks) else "open"


def fitter_of(product, part):
    facts = product.reasoned.facts
    return PlacementSearch(read_interface(facts, facts.find(part, CPM.Artifact)))


@pytest.fixture(scope="module")
def fitters(make):
    flange = make(json.dumps(FLANGE | {"parts": FLANGE["parts"] | {"screw": short_screw(14)}}))
    return {"wheel": fitter_of(make(AXLE), "wheel")} | {
        part: fitter_of(flange, part) for part in ("cover", "screw")
    }


@pytest.fixture(scope="module")
def items(make):
    sides = ((name, side, case[2 + side]) for name, case in CASES.items() for side in (0, 1))
    parts = {f"{name} {side}": part | {"hardened": True} for name, side, part in sides}
    facts = make(candidates_file(parts)).reasoned.facts
    return {facts.name(node): read_item(facts, node) for node in facts.instances(OAM.Part)}


@pytest.mark.parametrize("name", CASES)
def test_a_threshold_has_another_outcome_on_either_side(fitters, items, name):
    part, aspect, *_, expected = CASES[name]
    here = fitters[part].interface.old.frames[fitters[part].interface.old.node]
    installations = (fitters[part]._at(items[f"{name} {side}"], here) for side in (0, 1))
    found = [
        outcome([m for m in each.measurements if m.aspect == aspect]) for each in installations
    ]
    assert found == expected.split()


def test_the_old_feature_shows_the_place_only_while_it_is_near_its_neighbour(make):
    def axis_for(x):
        moved = AXLE.replace("through: true, at: [0, 0, 0]", f"through: true, at: [{x}, 0, 0]")
        return fitter_of(make(moved), "wheel").interface.requirements[0].site.frame.origin[0]

    assert [axis_for(0.09), axis_for(0.11)] == pytest.approx([0.09, 0])


def test_a_face_of_a_cad_model_may_recede_by_its_play(fitters):
    asked = next(r for r in fitters["wheel"].interface.requirements if r.old.name == "front")

    def receded(by):
        frame = asked.old.frame
        face = replace(asked.old, frame=replace(frame, origin=frame.origin - by * frame.z))
        return outcome(
            list(measure_position(replace(asked, is_detected=True), face, [], alone=False))
        )

    assert [receded(0.59), receded(0.61)] == ["open", "failed"]


def test_a_keyway_must_leave_a_wall(fitters):
    bore = next(each for each in fitters["wheel"].interface.old.features if each.internal)
    at = replace(bore.frame, origin=np.array([0.0, 6, 0]))
    slot = replace(
        bore,
        geometry=Geometry(Shape.SLOT, {"width": 0.1, "depth": 2, "length": 20}, True),
        frame=at,
    )
    rims = (
        replace(bore, geometry=Geometry(Shape.CYLINDER, {"diameter": d, "length": 20}, False))
        for d in (15.1, 14.9)
    )
    assert [breaks_through(slot, [bore, rim]) for rim in rims] == [False, True]


@pytest.mark.parametrize(
    ("holes", "size"),
    [
        ((6.25, 6.25), 6),
        ((6.2, 6.2), None),
        ((6.85, 6.85), 6),
        ((6.95, 6.95), None),
        ((4.5, 6.6), 6),
        ((4.4, 6.6), None),
    ],
)
def test_aligned_holes_are_for_a_screw_only_at_its_usual_sizes(holes, size):
    assert screw_between(*holes) == size


def test_a_size_that_had_no_limits_may_have_coarse_ones():
    # IT11 of 27 mm is taken as 0.135.
    assert [is_as_close(None, (27 - width, 27)) for width in (0.53, 0.55)] == [True, False]


def test_a_typed_face_shows_a_thin_layer_and_a_shaft_is_nearly_round(fitters):
    face, *_ = (each for each in fitters["wheel"].interface.old.features if each.outline)
    rod = replace(face, geometry=Geometry(Shape.CYLINDER, {"diameter": 80, "length": 1}, False))
    depths = [FeatureSolid([face]).feature_at(face.frame.point([9, 0, -z])) for z in (0.19, 0.21)]
    assert depths == [face, None]
    assert 40 - 0.015 < (FeatureSolid([rod]).mesh.volume / np.pi) ** 0.5 < 40 - 0.005


def test_a_speed_and_a_stated_amount_may_differ_by_their_rounding():
    speeds = [speed_figures(np.ones(3), np.full(3, n), governed=False) for n in (1.0049, 1.0051)]
    assert [each.spare(each.required) >= 0 for each in speeds] == [True, False]
    volts = [Amount(FB.Voltage, n, n) for n in (100.0, 100.9, 101.1)]
    assert [_holds(volts[0], each) for each in volts[1:]] == [True, False]


def cylinder(diameter, *, internal, length=10.0, **more):
    geometry = Geometry(Shape.CYLINDER, {"diameter": diameter, "length": length}, internal)
    return PlacedFeature("round", geometry, Frame.identity(), **more)


def test_a_hole_clears_its_screw_only_if_it_is_drawn_larger():
    screw, holes = cylinder(6, internal=False), (cylinder(d, internal=True) for d in (6.05, 6.07))
    widest = [allowed_ranges(hole, screw, Fit(screw=6))["diameter"].high for hole in holes]
    assert [each == 7.5 for each in widest] == [False, True]


def test_an_old_shaft_shows_what_works_only_while_it_could_be_pressed_in():
    hole = AllowedRange("diameter", 100, 100)
    shafts = (AllowedRange("diameter", size, size) for size in (101.9, 102.1))
    assert [_suits(shaft, hole, Fit(), internal=False) for shaft in shafts] == [True, False]


@pytest.mark.parametrize(("teeth", "within", "beyond"), [(50, 50.05, 50.06), (10, 10.019, 10.021)])
def test_a_pitch_diameter_may_be_rounded(teeth, within, beyond):
    gears = ({"module": 1, "toothCount": teeth, "pitchDiameter": d} for d in (within, beyond))
    assert [_completed(gear)["pitchDiameter"] for gear in gears] == [teeth, beyond]


def test_a_shallow_hole_is_a_recess_only_if_it_is_wide():
    holes = (cylinder(diameter, internal=True, length=1.0) for diameter in (9.9, 10.1))
    assert [_kind(hole, []) for hole in holes] == ["hole", "recess"]


def test_a_cylinder_of_a_cad_model_is_named_if_it_is_more_than_half_round():
    half, more = (cylinder(8, internal=True, wrap=share * math.pi) for share in (1.005, 1.015))
    model = SimpleNamespace(digests=["solid"], features=(half, more))
    assert Item.named_features.func(model) == [more]


def test_an_octagon_is_a_wheel_and_a_heptagon_is_not():
    # A regular polygon fills n / 2π · sin(2π / n) of its circle: 0.871 and 0.9003.
    prisms = (Manifold.cylinder(1, 10, 10, sides) for sides in (7, 8))
    assert [_part_of_outline(prism, 10, 9) for prism in prisms] == ["outline", "rim"]


def test_a_wheels_rim_is_its_outer_third():
    wheel = Manifold.cylinder(1, 30, 30, 64)
    assert [_part_of_outline(wheel, 30, radius) for radius in (19.9, 20.1)] == ["free", "rim"]


def test_a_face_is_lost_once_nearly_all_of_its_outline_is():
    def lost(covered):
        points = np.array([[1.0, 1, 1]] * covered + [[3.0, 1, 1]] * (100 - covered))
        face = SimpleNamespace(surface=None, box=np.ones((2, 3)), extremes=points)
        old, cube = SimpleNamespace(faces_near=lambda _: [face]), Mesh.of(Manifold.cube((2, 2, 2)))
        return _faces_lost(old, SimpleNamespace(box=cube.box, mesh=cube))

    assert [lost(89), lost(91)] == [0, 1]


def test_a_gears_rim_counts_as_part_of_its_teeth(monkeypatch):
    # The roots lie at a radius of 20 - 2 × 1.25, and the rim reaches 2 × 1.125 below them.
    sizes = {"pitchDiameter": 40.0, "module": 2.0}
    teeth = PlacedFeature("teeth", Geometry(Shape.GEAR_TEETH, sizes, False), Frame.identity())
    monkeypatch.setattr(cuts, "_working_surfaces", lambda _: [(teeth, teeth.site)])
    bores = (Mesh.of(Manifold.cylinder(1, radius, radius, 64)) for radius in (15.2, 15.3))
    assert [cuts.wall_left(None, bore) for bore in bores] == [0.05, 0]

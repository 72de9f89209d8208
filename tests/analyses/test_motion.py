"""The headline of a mechanism, and driving it by the names of its parts."""

import math

import mechanisms as m
import pytest
from mechanisms import TURN, X, Z, changed, hinge, pair, solve
from pytest import approx

from oamonto.errors import InputError
from oamonto.solvers.kinematics.ground_choice import claim_to_be_frame

FRICTION = pair("rollingCurve", "pinion", "wheel", [20, 0, 0], Z, normal=X, radii=[20, 60])


def undriven(connections):
    return changed(connections, **{name: {"drive": None, "output": None} for name in connections})


def headline(result):
    return dict(result.summary)


def with_facts(make, connections, turtle):
    text = m.text(connections).replace(
        '"product"', '"namespace": "https://example.org/test#", "product"'
    )
    return make(text, {"more.ttl": turtle})


def two_stages():
    return undriven(m.spur()) | {
        "C": hinge("drum", "frame", [180, 0], "-z"),
        "second": m.gears("wheel", "drum", [20, 80], [[80, 0, 9], [180, 0, 9]]),
    }


@pytest.fixture(scope="module")
def reducer(make):
    return make(m.text(two_stages()))


def test_a_gear_train_has_its_ratio_without_a_drive(reducer):
    result = reducer.motion()
    assert (result.degrees_of_freedom, result.ratio) == (1, approx(12))
    assert headline(result)["ratio"] == "12 : 1 from pinion to drum, which turns the same way"
    assert reducer.query("ASK { ?train oam:trainRatio ?ratio FILTER (ABS(?ratio - 12) < 1e-9) }")


@pytest.mark.parametrize(
    ("connections", "ends", "ratio", "travel"),
    [
        (m.planetary((18, 72), (24, 60)), ("shaft0", "shaft2"), 5 * 3.5, None),
        (m.lead_screw(), ("screw", "nut"), None, 5),
        (m.spur() | {"mesh": FRICTION}, ("pinion", "wheel"), 3, None),
    ],
)
def test_a_train_runs_from_its_fastest_end_to_its_slowest(make, connections, ends, ratio, travel):
    (train,) = solve(make, undriven(connections)).trains
    assert (train.input, train.output, train.ratio, train.travel) == approx((*ends, ratio, travel))


def test_a_linkage_and_a_free_differential_have_no_ratio(make):
    for connections in (m.four_bar(), m.differential()):
        assert solve(make, undriven(connections)).trains == []


def test_a_part_is_driven_against_the_frame_whichever_way_its_connection_is_written(reducer):
    result = reducer.motion({"DRUM": "10 rpm"}, sweep="-90 deg", steps=1)
    assert [result.parts[name].rpm for name in ("pinion", "wheel", "drum", "frame")] == approx(
        [120, -40, 10, 0]
    )
    assert result.sweep.displacements[-1]["drum"].x == approx([0, -1, 0])


def test_a_sweep_without_a_sign_goes_the_way_in_which_its_part_is_driven(reducer):
    result = reducer.motion({"drum": "-10 rpm"}, sweep="90 deg", steps=1)
    assert result.sweep.displacements[-1]["drum"].x == approx([0, -1, 0])


def test_a_planet_is_driven_by_its_own_speed_and_not_that_on_its_pin(make):
    result = solve(make, m.planetary((18, 72)), drives={"planet00": "90 rpm"})
    # A planet of 27 teeth rolls in a still ring, so the sun's rim runs at twice its own.
    assert (result.parts["shaft0"].rpm, result.findings) == (approx(-90 * 2 * 27 / 18), [])


def test_a_slider_is_driven_in_millimetres_a_second(make):
    result = solve(make, m.lead_screw(), drives={"nut": "5 mm/s"})
    assert (result.parts["nut"].linear_speed, result.parts["screw"].rpm) == approx((5, -60))


@pytest.mark.parametrize(
    ("drives", "message"),
    [
        ({"frame": "1 rpm"}, "fixed in the frame"),
        ({"drum": "1 mm/s"}, "only turns"),
        ({"drumm": "1 rpm"}, "did you mean 'drum'"),
        ({"drum": "1 rpm", "C": "1 rpm"}, "driven twice"),
    ],
)
def test_a_part_that_cannot_be_driven_so_is_refused(reducer, drives, message):
    with pytest.raises(InputError, match=message):
        reducer.motion(drives)


def test_a_sweep_without_a_drive_turns_the_crank_or_asks_for_a_name(make):
    backwards = dict(zip("DCBA", undriven(m.four_bar()).values(), strict=True))
    sweep = solve(make, backwards, sweep=True, steps=4).sweep
    assert (sweep.drive, sweep.courses["D"].high, sweep.problems) == ("D", approx(TURN), [])
    with pytest.raises(InputError, match="name the part to sweep"):
        solve(make, undriven(m.differential()), sweep=True)


def test_of_a_shaft_and_the_rings_round_it_only_the_shaft_counts(make):
    rings = {
        f"{ring}{n}": hinge(*sides, [0, 0, z])
        for ring, z in (("left", 0), ("right", 80))
        for n, sides in enumerate([("frame", ring), (ring, "shaft")])
    }
    result = solve(make, rings, drives={"shaft": "60 rpm"}, sweep="90", steps=1)
    assert (result.mobility, result.idle, result.findings) == (3, 2, [])
    assert result.sweep.displacements[-1]["shaft"].x == approx([0, 1, 0], abs=1e-6)
    assert solve(make, rings).degrees_of_freedom == 1


def test_minor_parts_are_idle_also_where_they_only_move_together(make):
    pinned = {
        "A": hinge("frame", "door", [0, 0]),
        "B": pair("cylindrical", "door", "pin", [50, 0, 0], Z),
        "C": hinge("pin", "washer", [50, 0, 9]),
    }
    assert solve(make, pinned).degrees_of_freedom == 3
    result = with_facts(make, pinned, ":pin a oam:MinorPart . :washer a oam:Washer .").motion()
    assert (result.mobility, result.degrees_of_freedom) == (4, 1)
    assert headline(result)["moving"] == "door"


def test_end_play_is_idle_and_leaves_a_helical_pair_its_ratio(make):
    loose = changed(m.spur(helixAngle=20), B={"pair": "cylindrical", "load": "1 N·m"})
    result = with_facts(make, loose, ":B oam:hasEndPlay true .").motion()
    assert (result.mobility, result.idle, result.parts["wheel"].rpm) == (2, 1, approx(-20))
    assert "wheel has end play along z" in " ".join(result.footnotes())
    assert solve(make, loose).degrees_of_freedom == 2


def test_an_incomplete_reading_is_said_in_the_headline_the_verdict_and_the_banner(make, tmp_path):
    apart = m.spur() | {"E": hinge("box", "lid", [300, 0])}
    product = make(m.text(apart, stray={}))
    checked = product.report(tmp_path / "report.html")
    assert checked.incomplete == [
        "nothing holds stray",
        "2 separate groups: nothing joins frame to box",
    ]
    assert headline(checked)["mobility"].startswith("uncertain: 2 degrees")
    assert "nothing holds stray" in checked.verdict
    assert 'class="verdict uncertain"' in (tmp_path / "report.html").read_text(encoding="utf-8")
    doubted = with_facts(make, m.spur(), ':wheel oam:readingDoubt "rubs on the frame" .')
    assert doubted.motion().incomplete == ["wheel: rubs on the frame"]


def test_a_complete_reading_is_not_doubted(reducer):
    assert (reducer.check().incomplete, "frame" in headline(reducer.check())) == ([], False)


def test_the_named_relaxations_end_the_redundancy_and_add_no_motion(make):
    result = solve(make, m.four_bar())
    assert [(r.connection, r.release, r.constraints) for r in result.relaxations] == [
        ("B", "tilt", 2),
        ("C", "slide axially", 1),
    ]
    relaxed = solve(make, changed(m.four_bar(), B={"pair": "spherical"}, C={"pair": "cylindrical"}))
    assert (relaxed.mobility, relaxed.redundant, relaxed.relaxations) == (1, 0, [])


def test_a_shaft_on_ball_joints_is_driven_about_the_axis_that_is_given(make):
    shaft = {
        "A": pair("spherical", "frame", "shaft", [0, 0, 0], X, drive="1 rad/s"),
        "B": pair("spherical", "frame", "shaft", [90, 0, 0]),
    }
    assert solve(make, shaft).parts["shaft"].rpm == approx(30 / math.pi)


def test_a_driven_part_is_not_assumed_to_be_the_frame(make):
    product = make(m.text({"A": hinge("door", "post", [0, 0])}, grounded=None))
    assert product.motion().frame == "door"
    driven = product.motion({"door": "5 rpm"})
    assert (driven.frame, driven.parts["door"].rpm) == ("post", approx(5))
    assert headline(driven)["frame"].startswith("post, assumed")


FRAMES = """
parts:
  plain: {{size: [{}, 10, 10], at: [5, 0, 0]}}
  {}: {{size: [10, 10, 10], at: [{}, 0, 0], features: {{{}}}}}
"""
HOLES = "a: {shape: hole, diameter: 3}, b: {shape: hole, diameter: 3}"


@pytest.mark.parametrize(
    ("name", "x", "features", "factor"), [("base", 9, "", 3), ("p", 9, HOLES, 4), ("p", 0, "", 2)]
)
def test_evidence_of_being_the_frame_outweighs_so_much_bulk(make, name, x, features, factor):
    facts = make(FRAMES.format(10 * factor, name, x, features)).reasoned.facts
    claims = [claim_to_be_frame(facts, [facts.find(each)], 1) for each in ("plain", name)]
    assert claims[0] == approx(claims[1])

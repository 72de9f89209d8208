"""Files that an earlier release wrote or read keep their meaning. Never edit those files.

format-1/winch.ttl is winch.yaml and one rule, as `oamonto convert` of release 0.1.0 saved them.
protege-0.1.0/ is its `convert --protege` of winch.yaml, with two of the imports.
ontology-0.2.0/winch.ttl is winch.yaml as saved with that version of the ontology, and reducer.ttl
is examples/reducer.step, with the internal terms in which its measurements are saved.
"""

import math
import shutil
from pathlib import Path

import pytest
from pytest import approx

import oamonto
from support import EXAMPLES, holds

FORMAT_1 = Path(__file__).parent / "format-1"


@pytest.fixture(
    scope="module",
    params=[
        "winch.yaml",
        "winch.ttl",
        "../protege-0.1.0/product.owl",
        "../ontology-0.2.0/winch.ttl",
    ],
)
def winch(request):
    return oamonto.load(FORMAT_1 / request.param)


def test_the_structure_and_the_verdict(winch):
    check = winch.check()
    errors = [(f.code, f.subject) for f in check.findings if f.severity == "error"]
    assert errors == [("requirement-not-met", "ropeSpeed")]
    assert (check.counts["parts"], check.counts["associations"]) == (4, 4)
    assert holds(winch, ":press a oam:FixedConnection . :hub oam:hasPair/a oam:RevolutePair")
    assert [line.part_number for line in winch.bom(rollup=True).lines].count("AX-12") == 1


def test_the_motion_is_that_of_20_teeth_on_80(winch):
    motion = winch.motion()
    assert (motion.mobility, motion.ratio) == (1, approx(-4))
    assert motion.rates["hub"] == approx(-300 * math.tau / 60)
    assert motion.connections["shaft"].torque == approx(20 / 4)


def test_the_chain_and_the_fit(winch):
    chain = winch.stacks().chains["float"]
    assert chain.worst_case == approx((30.5 - 30.1, 30.7 - 29.9))
    assert chain.rss == approx((0.6 - math.hypot(0.1, 0.1), 0.6 + math.hypot(0.1, 0.1)))
    [running] = (row for row in winch.query("fits").named() if row[0] == "hub")
    assert running[-2:] == approx((0.006, 0.035))  # 12 H7/g6 in ISO 286-2


def test_the_function_and_the_failure(winch):
    [failure] = winch.fmea().failures
    assert (failure.risk_priority, failure.functions) == (8 * 2 * 6, ["slowDown"])


def test_a_saved_rule_still_runs():
    heavy = oamonto.load(FORMAT_1 / "winch.ttl").query("SELECT ?part { ?part a :HeavyPart }")
    assert heavy.named() == [("drum",)]


@pytest.mark.parametrize(
    ("name", "ours", "later"),
    [("winch.yaml", "format: 1", "format: 99"), ("winch.ttl", "/0.1.0/", "/99.0.0/")],
)
def test_a_file_of_a_later_release_is_refused(make, name, ours, later):
    text = (FORMAT_1 / name).read_text(encoding="utf-8").replace(ours, later)
    with pytest.raises(oamonto.InputError, match="this oamonto"):
        make(files={name: text})


def test_of_an_earlier_releases_copies_only_a_users_additions_count(tmp_path):
    folder = shutil.copytree(FORMAT_1.parent / "protege-0.1.0", tmp_path / "export")
    before = set(oamonto.load(folder / "product.owl").statements)
    with (folder / "oamonto-imports" / "oamonto.ttl").open("a") as copy:
        copy.write("oam:Part rdfs:subClassOf <urn:Bought> .")
    [added] = set(oamonto.load(folder / "product.owl").statements) - before
    assert added[2].value == "urn:Bought"


def test_the_loads_standard_parts_and_alternates_of_release_0_2_0():
    fan = oamonto.load(FORMAT_1 / "fan.yaml")
    near, far = fan.motion().supports
    assert (near.radial, far.radial) == approx((800 * 300 / 200, 800 * 100 / 200))
    assert near.life == approx((12_000 / 1200) ** 3 * 1e6 / (1000 / 60))  # ISO 281
    assert holds(
        fan, ":far a oam:BallBearing . :near cpm:hasFeature/cpm:hasGeometry/oam:diameter 20e0"
    )
    [(part, alternate, *_)] = fan.query("alternates").named()
    assert (part, alternate) == ("near", "6204-2RS C3")


def test_a_saved_cad_model_is_read_as_its_step_file_was():
    reducer = oamonto.load(FORMAT_1.parent / "ontology-0.2.0" / "reducer.ttl")
    assert reducer.check().findings == []
    motion = reducer.motion()
    assert (motion.degrees_of_freedom, motion.incomplete, motion.ratio) == (1, [], approx(5))
    assert len(reducer.query("SELECT ?part { ?part a oam:Part, oam:RollingBearing }")) == 6


def test_an_overlay_of_release_0_2_0_still_finds_what_it_names():
    reducer = oamonto.load(EXAMPLES / "reducer.step", FORMAT_1 / "reducer-overlay.yaml")
    assert reducer.check().conforms
    assert abs(reducer.motion().parts["output"].rpm) == approx(1500 / 5)
    assert len(reducer.query("SELECT ?part { ?part a oam:Part, oam:Spacer }")) == 1

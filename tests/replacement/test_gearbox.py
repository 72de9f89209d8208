"""The two cases of the gearbox, and copies of each of its parts with and without a fault."""

from dataclasses import replace

import numpy as np
import pytest
from part_copies import (
    candidates_file,
    disguised,
    fresh,
    gearbox_designs,
    judged,
    shifted,
    transformed,
    unmet,
    verdicts,
)

import oamonto
from oamonto.graph.vocabulary import CPM
from oamonto.mechanics.frames import Frame, rotation_about
from oamonto.model.features import Shape
from oamonto.replacement.interface_reader import read_interface
from oamonto.replacement.items import read_item
from oamonto.replacement.measure.functions_and_ratings import measure_functions, measure_ratings
from oamonto.replacement.measure.placement import PlacementSearch
from oamonto.replacement.measure.positions import play_of
from support import EXAMPLES, GEARBOX, holds

DESIGNS = gearbox_designs()
PARTS = {name: name for name in DESIGNS} | {
    "planetGear": "planetGear2",
    "planetPin": "planetPin3",
    "ringPin": "ringPin1",
    "bearing": "bearing2",
    "screw": "screw6",
}
MIRROR = np.diag([1.0, -1.0, 1.0])


@pytest.fixture(scope="module")
def sun(gearbox):
    product = fresh(gearbox)
    return product, product.replace("sunGear", EXAMPLES / "sun-gear-candidates.yaml")


@pytest.fixture(scope="module")
def copies(make):
    """A moved and renamed copy of each design, and a mirrored one."""
    rng = np.random.default_rng(6)
    parts = {name: disguised(design, rng) for name, design in DESIGNS.items()}
    parts["mirrored"] = disguised(transformed(DESIGNS["outputShaft"], MIRROR), rng)
    facts = make(candidates_file(parts)).reasoned.facts
    return {name: read_item(facts, facts.find(name, CPM.Artifact)) for name in parts}


def fitter_for(gearbox, design):
    facts = gearbox.reasoned.facts
    return PlacementSearch(read_interface(facts, facts.find(PARTS[design], CPM.Artifact)))


def test_the_sun_gears_candidates_have_one_verdict_each(sun):
    assert list(verdicts(sun[1]).items()) == [
        ("sunGear1", "compatible"),
        ("sunGear2", "rework"),
        ("sunGear3", "undetermined"),
        ("sunGear4", "incompatible"),
    ]


def test_the_thesis_sun_gear_needs_its_shaft_turned_down_and_a_slot_cut(sun):
    candidate = sun[1]["sunGear2"]
    # 14 h7 to 12.68..12.70, and a slot as deep as the motor's key.
    assert {(o.operation, o.amount) for o in candidate.rework} == {
        ("turn down", 1.3),
        ("cut a slot", 1.6),
    }
    met = {
        check.subject.partition(" for ")[0] for check in candidate.checks if check.outcome == "met"
    }
    assert any(subject.startswith("function '") for subject in met)
    assert {"input flow", "module of pinion", "pitch diameter of pinion"} <= met


def test_a_part_that_mates_but_breaks_a_chain_is_incompatible(sun):
    [(subject, check)] = unmet(sun[1]["sunGear4"]).items()
    # 37.34 ± (0.01 + 0.25 + 0.05)
    assert (subject, check.required, check.offered) == (
        "chain axial",
        "37.15..37.55 mm",
        "37.03..37.65 mm",
    )


def test_what_is_missing_is_named_beside_the_computed_load(sun):
    checks = unmet(sun[1]["sunGear3"])
    assert {c.missing for c in checks.values() if c.step != "difference"} == {
        "the pressure angle of pinion",
        "the torque rating of sunGear3",
    }
    assert float(checks["torque rating"].required.split()[2]) == pytest.approx(10 / 2.91723, 1e-5)


def test_the_verdicts_are_in_the_graph_and_leave_the_product_as_it_was(sun, gearbox):
    product, found = sun
    rows = {tuple(row) for row in product.query("replacements").named()}
    assert {(part, name, verdict.lower()[4:]) for part, name, verdict in rows} == {
        ("sunGear", name, verdict) for name, verdict in verdicts(found).items()
    }
    short = {(row[0], row[1]) for row in product.query("shortfalls").named()}
    assert short == {(c.name, subject) for c in found.candidates for subject in unmet(c)}
    assert holds(product, f"<{found['sunGear1'].iri}> oam:hasVerdict oam:Compatible")
    assert product.check().counts == gearbox.check().counts
    assert product.check().findings == gearbox.check().findings


def test_the_applied_swap_conforms_and_needs_no_more_rework(sun, gearbox, tmp_path):
    sun[1].apply(tmp_path / "swapped.ttl", "sunGear2")
    swapped = oamonto.load(tmp_path / "swapped.ttl")
    assert swapped.check().conforms
    assert swapped.check().counts == gearbox.check().counts
    assert swapped.motion().ratio == pytest.approx(2.91723, 1e-5)
    assert holds(swapped, '?f rdfs:label "stub" ; cpm:hasGeometry/oam:diameter 12.69e0')
    assert not holds(swapped, '?f rdfs:label "shank"')
    assert not holds(swapped, "?r a oam:Replacement")


def test_only_r8_suits_in_a_real_catalogue(gearbox, corpus):
    first, *others = fresh(gearbox).replace("bearing1", corpus / "bearings.csv").candidates
    assert (first.name, first.verdict) == ("R8", "compatible")
    assert [candidate.verdict for candidate in others] == ["incompatible"] * 70


@pytest.mark.parametrize("design", DESIGNS)
def test_a_renamed_and_moved_copy_is_compatible(gearbox, design, tmp_path):
    copy = disguised(DESIGNS[design], np.random.default_rng(len(design)))
    found = judged(fresh(gearbox), PARTS[design], tmp_path, {"copy": copy})
    assert verdicts(found) == {"copy": "compatible"}, found.candidates[0].reasons


def test_a_subassembly_and_every_use_of_a_design_can_be_replaced(gearbox):
    carrier = fresh(gearbox).replace(
        "planetCarrierAssembly", GEARBOX, candidate="planetCarrierAssembly"
    )
    assert carrier["planetCarrierAssembly"].verdict == "compatible"
    both = fresh(gearbox).replace("bearing", EXAMPLES / "bearings.csv", candidate="R8")
    assert (both.places, verdicts(both)) == (["bearing1", "bearing2"], {"R8": "compatible"})


def test_a_mirror_image_of_a_handed_part_does_not_fit(gearbox, copies):
    fitter = fitter_for(gearbox, "outputShaft")
    assert not any(fitter.fit(copies["outputShaft"]).shortfall)
    assert any(fitter.fit(copies["mirrored"]).shortfall)


def faults(requirement, feature):
    """Each change to one mating feature that must matter to its mate."""
    for size, allowed in requirement.ranges.items():
        if allowed and size in feature.sizes:
            # The way in which no rework could help: a larger hole, a smaller shaft.
            step = 0.06 if feature.internal else -0.06
            by = step * max(abs(allowed.high), 1) if size != "diameter" else step * 5
            # A screw's clearance hole may be as wide as the range allows.
            by += allowed.high - feature.sizes[size] if requirement.screw else 0
            limits = {s: known for s, known in feature.limits.items() if s != size}
            if known := feature.limits.get(size):
                limits[size] = replace(known, low=known.low + by, high=known.high + by)
            sizes = {**feature.sizes, size: feature.sizes[size] + by}
            yield f"{size} {by:+}", feature.resized(sizes, limits=limits)
    frame = feature.frame
    away = frame.z if feature.shape is Shape.PLANE else frame.x
    # A screw's hole must move beyond the screw's play, whichever way round its part lies.
    is_tapped = feature.internal and feature.shape is Shape.THREAD
    by = 1.5 if is_tapped or play_of(requirement, feature) else 0.05
    yield "moved", replace(feature, frame=Frame(frame.rotation, frame.origin - by * away))
    turned = rotation_about(frame.x, 0.01) @ frame.rotation
    yield "tilted", replace(feature, frame=Frame(turned, frame.origin))
    if requirement.touches and requirement.site.length:
        yield (
            "short",
            feature.resized({**feature.sizes, "length": requirement.site.length * 0.7}),
        )
    if feature.shape is Shape.THREAD:
        yield "left-handed", replace(feature, left_handed=True)


MANY_MATES = ("outputHousing", "ringGear")


@pytest.mark.parametrize(
    "design", [pytest.param(n, marks=pytest.mark.slow) if n in MANY_MATES else n for n in DESIGNS]
)
def test_no_fault_in_a_mating_feature_passes(gearbox, copies, design):
    fitter, item = fitter_for(gearbox, design), copies[design]
    sound = fitter.fit(item)
    assert not any(sound.shortfall)
    own, passed, patterns = {feature.name: feature for feature in item.features}, [], set()
    for requirement, placed in sound.matches.items():
        # One member stands for its pattern, and a line may be stood for by any round feature.
        if (
            pattern := requirement.old.name.rstrip("1234")
        ) in patterns or requirement.old.shape is Shape.LINE:
            continue
        patterns.add(pattern)
        feature = own[placed.name]
        for fault, changed in faults(requirement, feature):
            features = tuple(changed if each is feature else each for each in item.features)
            installed = fitter.fit(replace(item, features=features))
            # A part that is alike at both ends may be turned round, to mate by its sound one.
            used = {each.name for each in installed.matches.values()}
            if not any(installed.shortfall) and feature.name in used:
                passed.append(f"{requirement.old.name}: {fault}")
    assert passed == []


@pytest.mark.parametrize("design", [name for name in DESIGNS if "ratings" in DESIGNS[name]])
def test_no_rating_passes_that_is_too_low_or_left_out(gearbox, make, design):
    ratings, parts = DESIGNS[design]["ratings"], {}
    for name, value in ratings.items():
        parts[f"low {name}"] = {"ratings": ratings | {name: f"1 {value.split()[1]}"}}
        parts[f"no {name}"] = {"ratings": {n: v for n, v in ratings.items() if n != name}}
    facts = make(candidates_file(parts | {"same": {"ratings": ratings}})).reasoned.facts
    interface = fitter_for(gearbox, design).interface
    for name in (*parts, "same"):
        item = read_item(facts, facts.find(name, CPM.Artifact))
        assert all(each.is_met for each in measure_ratings(interface, item)) == (name == "same"), (
            name
        )
        assert not any(each.is_met for each in measure_functions(interface, item))


def test_faults_in_a_file_reach_the_verdict(gearbox, tmp_path):
    rng, parts = np.random.default_rng(2), {}
    for name, feature, key, by in [
        ("coarser", "teeth", "module", 0.165),
        ("larger", "teeth", "pitchDiameter", 0.635),
        ("helical", "teeth", "helixAngle", 15),
        ("loose", "pinHole", "diameter", 0.1),
    ]:
        design = transformed(DESIGNS["planetGear"], np.eye(3))
        design["features"][feature][key] = shifted(design["features"][feature][key], by)
        parts[name] = disguised(design, rng)
    found = judged(fresh(gearbox), "planetGear1", tmp_path, parts)
    assert set(verdicts(found).values()) == {"incompatible"}
    assert [c.offered for c in unmet(found["helical"]).values()] == ["15°"]


def test_the_bearings_within_a_subassembly_must_bear_their_duty(gearbox, tmp_path):
    text = GEARBOX.read_text(encoding="utf-8").replace("dynamicLoad: 5100 N", "dynamicLoad: 800 N")
    (tmp_path / "weak.yaml").write_text(text, encoding="utf-8")
    name = "outputHousingAssembly"
    [weak] = fresh(gearbox).replace(name, tmp_path / "weak.yaml", candidate=name).candidates
    assert weak.verdict == "incompatible"
    assert unmet(weak)["dynamic load rating of bearing1"].required == "at least 900 N"

"""Teeth and meshes in STEP, on solids whose sizes are known by construction."""

import math

import pytest
from element_shapes import (
    at,
    bevel,
    block,
    cad,
    cut,
    flat_ended_bevel,
    fused,
    helical,
    kinds,
    lead_screw,
    lines,
    lobed_disc,
    moved,
    polar,
    prism,
    rack,
    reasoned,
    recognised,
    revolved,
    ring,
    ring_gear,
    round_about,
    shaft,
    sprocket,
    spur,
    star,
    together,
    torus,
    worm,
    write,
)

import oamonto
from oamonto.analyses.elements import described
from oamonto.analyses.why import why
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.kinematics.pairs import PairKind
from oamonto.model.pairs import pairs

COSINE = math.cos(math.radians(20))
X = (1, 0, 0)
GROOVES = [(6 - 0.6 * (n % 2), n / 2) for n in range(13)]
"""The section of an M12 x 1 thread that is drawn as rings."""


def designs():
    keyway = block((0, 5), (-1, 1), (0, 8))
    holes = round_about(moved(shaft((7, 5)), at(9)), 4)
    return {
        "pinion": spur(9, 1, flank=3),
        "shifted": spur(10, 2, shift=0.4),
        "faceted": spur(9, 2, flank=-4, addendum=0.8, dedendum=1),
        "cluster": fused(spur(9, 1, flank=3, start=8), spur(11, 1.5, flank=3)),
        "sector": cad.common(
            spur(30, 1, flank=3), prism(lines((-5, 0), polar(90, -30), polar(90, 30)), 8)
        ),
        "helical": helical(9, 1, 20, flank=3),
        "ring": ring_gear(helical(16, 1, 20, addendum=1.25 * COSINE, dedendum=COSINE, flank=3), 26),
        "bevel": bevel(12, 2, 45),
        "wideBevel": flat_ended_bevel(18, 2, 72),
        "rack": rack(6, 1),
        "worm": worm(2, 1, 14, 1),
        "wormWheel": cut(spur(14, 1, 5, addendum=1.3), moved(torus(28, 12), at(z=2.5))),
        "coupling": ring_gear(spur(9, 1, addendum=1.1, dedendum=1, flank=3), 16),
        "wavy": star(9, 9, 11.5, (0.9, 0.2)),
        "square": star(12, 11, 14, (0.42, 0.337)),
        "adjuster": cut(spur(9, 2, 6, flank=2), revolved(lines((0, 0), *GROOVES, (0, 6)))),
        "knurl": star(16, 7.5, 10, (1, 0)),
        "spline": spur(10, 1.25, pressure=30, addendum=0.5, dedendum=0.9, flank=2),
        "ratchet": star(10, 7, 10.5, (1, 0), lean=0.45),
        "sprocket": sprocket(9),
        "blank30": cut(ring(8, 30, 8), keyway),
        "blank50": cut(ring(8, 50, 8), keyway),
        "wheel": ring(8, 50, 8),
        "spindle": lead_screw(8, 2, -4, 36),
        "carriage": cut(block((-10, 10), (-10, 10), (0, 10)), shaft((6.2, 10))),
        "disc": cut(lobed_disc(7, 20, 2, 1.5), *holes),
        "strayDisc": lobed_disc(5, 20, 2, 1.5),
        "pins": together(*round_about(moved(shaft((4, 5)), at(20)), 8)),
        "output": together(*round_about(moved(shaft((4, 5)), at(9)), 4)),
    }


# Two designs, where the second lies from the first, and the pair that they make.
SCENES = {
    "unphased, with backlash": ("pinion", "pinion", at(9.3, 0, 3, turn=7), PairKind.GEAR),
    "tips just apart": ("pinion", "pinion", at(10.9), None),
    "on another level": ("pinion", "pinion", at(9, 0, 8), None),
    "profile-shifted": ("shifted", "faceted", at(19.7), PairKind.GEAR),
    "of two modules": ("pinion", "faceted", at(13.2), PairKind.GEAR),
    "on a sector's teeth": ("sector", "pinion", at(19.5), PairKind.GEAR),
    "behind a sector": ("sector", "pinion", at(-19.5), None),
    "in a ring": ("ring", "helical", at(3.5 / COSINE), PairKind.GEAR),
    "mitre": ("bevel", "bevel", at(turn=90, about=X), PairKind.GEAR),
    "on a rack": ("rack", "pinion", at(7, 4.5), PairKind.RACK_AND_PINION),
    "at a rack's end": ("rack", "pinion", at(22), None),
    "on a worm": ("worm", "wormWheel", at(14, 2.5, 4, turn=90, about=X), PairKind.GEAR),
    "of no standard form": ("wavy", "wavy", at(20.6), PairKind.GEAR),
    "with parallel flanks": ("square", "square", at(25.5), PairKind.GEAR),
    "in a toothed bore": ("coupling", "pinion", at(z=2), None),
    "pitch cylinders": ("blank30", "blank50", at(40.05), PairKind.GEAR),
    "a plain wheel": ("blank30", "wheel", at(40), None),
    "lead screw": ("spindle", "carriage", at(z=12), PairKind.SCREW),
    "cycloidal": ("disc", "pins", at(-1.5), PairKind.GEAR),
}
ALONE = ("adjuster", "cluster", "knurl", "spline", "ratchet", "sprocket", "strayDisc")
APART = 200


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    parts = [(name, at(0, APART * number, APART)) for number, name in enumerate(ALONE)]
    for number, (one, other, place, _) in enumerate(SCENES.values()):
        here = at(APART * number)
        parts += [(one, here), (other, here.Multiplied(place))]
    parts.append(("output", parts[-1][1]))
    return write(tmp_path_factory.mktemp("gears") / "gears.step", designs(), parts)


@pytest.fixture(scope="module")
def facts(path):
    return recognised(path)


def pairs_in(facts, scene):
    middle = APART * list(SCENES).index(scene)
    found = pairs(facts).items()
    return {n: pair for n, pair in found if abs(pair.first.origin[0] - middle) < APART / 2}


@pytest.mark.parametrize(
    ("name", "classes", "words"),
    [
        ("pinion", "SpurGear", "spur gear of 9 teeth, module 1 mm, face width 8 mm"),
        ("shifted", "SpurGear", "spur gear of 10 teeth, module 2 mm"),
        ("faceted", "SpurGear", "spur gear of 9 teeth, module 2 mm"),
        ("cluster", "SpurGear", "11 teeth, module 1.5 mm"),
        ("cluster", "SpurGear", "9 teeth, module 1 mm"),
        ("sector", "SpurGear SectorGear", "of 30 teeth"),
        ("helical", "HelicalGear", "9 teeth, module 1 mm, helix 20° right-hand"),
        ("ring", "HelicalGear InternalGear", "16 teeth, module 1 mm, helix 20° right-hand"),
        ("bevel", "BevelGear", "12 teeth, module 2 mm"),
        ("wideBevel", "BevelGear", "18 teeth, module 2 mm"),
        ("rack", "Rack", "rack of 6 teeth, module 1 mm"),
        ("worm", "Worm", "worm with 2 starts, module 0.99 mm, helix 81.87° right-hand"),
        ("wormWheel", "SpurGear", "14 teeth, module 1 mm"),
        ("wavy", "SpurGear", "9 teeth, of no standard form"),
        ("disc", "SpurGear", "7 teeth"),
        ("blank50", "SpurGear", "drawn as a cylinder of 50 mm"),
        ("spindle", "LeadScrew", "lead screw 8, lead -4 mm"),
    ],
)
def test_a_gear_has_the_sizes_that_it_was_drawn_with(facts, name, classes, words):
    assert kinds(facts, name) == set(classes.split())
    assert words in described(facts, facts.find(name, OAM.Design))


@pytest.mark.parametrize(
    "name", ["adjuster", "knurl", "spline", "ratchet", "sprocket", "wheel", "strayDisc"]
)
def test_other_teeth_are_no_gears(facts, name):
    assert not facts.is_a(facts.find(name, OAM.Design), OAM.Gear)


def test_a_gear_that_runs_in_nothing_is_doubted(facts):
    doubts = {facts.label(d): str(said) for d, said in facts.index(OAM.elementDoubt).items()}
    assert {name for name, said in doubts.items() if "grip" in said} == {"cluster", "wideBevel"}


@pytest.mark.parametrize("scene", SCENES)
def test_teeth_make_a_pair_only_where_they_run_in_each_other(facts, scene):
    found = [
        p.kind for p in pairs_in(facts, scene).values() if p.kind is not PairKind.SLIDING_CURVE
    ]
    assert found == list(filter(None, SCENES[scene][3:]))


def test_a_mesh_has_working_radii_and_keeps_modules_that_differ(facts):
    [shifted] = pairs_in(facts, "profile-shifted").values()
    assert sorted(gear.radius for gear in shifted.profiles) == pytest.approx(
        [19.7 * 9 / 19, 19.7 * 10 / 19]
    )
    [wrong] = pairs_in(facts, "of two modules").values()
    assert sorted(gear.module for gear in wrong.profiles) == [1, 2]
    [(node, inner)] = pairs_in(facts, "in a ring").items()
    assert inner.internal
    assert facts.number(node, OAM.helixError) < 1e-3


def test_straight_teeth_on_a_worm_are_noted_and_are_no_error(facts):
    [node] = pairs_in(facts, "on a worm")
    assert facts.number(node, OAM.helixError) < 1e-3
    assert list(facts.index(OAM.jointDoubt)) == [facts.node(node, OAM.pairOf)]


def test_a_cycloidal_disc_turns_its_output_by_two_pins_and_a_stray_one_is_doubted(facts):
    mesh, *cranks = sorted(
        pairs_in(facts, "cycloidal").values(), key=lambda pair: not pair.internal
    )
    assert [gear.teeth for gear in mesh.profiles] == [7, 8]
    assert [[side.radius for side in pair.profiles] for pair in cranks] == [
        pytest.approx([-3.5, 2], abs=0.01)
    ] * 2
    assert [facts.label(part) for part in facts.index(OAM.readingDoubt)] == ["strayDisc"]


def test_teeth_in_a_matching_bore_hold_their_parts_together(facts):
    names = [facts.name(node) for node in facts.instances(OAM.FixedConnection)]
    assert len([name for name in names if name.startswith("coupling+pinion")]) == 1


def test_a_short_trapezoidal_thread_is_a_lead_screw_from_two_diameters(tmp_path):
    shapes = {
        name: together(lead_screw(8, 2, 4, length), shaft((4, 8), start=length + 10))
        for name, length in (("long", 20), ("short", 8))
    }
    facts = recognised(write(tmp_path / "spindles.step", shapes))
    assert ["LeadScrew" in kinds(facts, name) for name in shapes] == [True, False]


def test_a_lead_screw_with_no_round_face_and_no_axis_is_named_as_not_read(tmp_path):
    shapes = {"bar": block((0, 8), (0, 8), (0, 90)), "nut": ring(6.5, 10, 50)}
    (overlay := tmp_path / "overlay.yaml").write_text("parts: {bar: {element: lead screw}}")
    facts = recognised(write(tmp_path / "bar.step", shapes), overlay)
    assert "axis is not recognised" in facts.text(facts.find("bar", OAM.Part), OAM.readingDoubt)


def test_an_overlay_overrules_an_element_and_a_mesh(tmp_path):
    parts = [
        ("a", at()),
        ("b", at(9)),
        ("c", at(18)),
        ("d", at(27)),
        ("rod", at(99)),
        ("nut", at(99, 0, 40)),
    ]
    shapes = {name: spur(9, 1, flank=3) for name in "abcd"}
    shapes |= {"rod": shaft((8, 90)), "nut": ring(6.5, 10, 50)}
    (overlay := tmp_path / "overlay.yaml").write_text(
        "parts: {a: {element: none}, rod: {element: lead screw, lead: 2},"
        " nut: {element: lead nut}}\n"
        "connections: {c+d: {kind: intermittent}}"
    )
    facts = recognised(write(tmp_path / "train.step", shapes, parts), overlay)
    assert [kinds(facts, name) for name in ("a", "b", "rod")] == [
        set(),
        {"SpurGear"},
        {"LeadScrew"},
    ]
    found = {facts.name(facts.node(n, OAM.pairOf)): p.lead for n, p in pairs(facts).items()}
    assert found == {"b+c": None, "rod+nut": 2}


@pytest.fixture(scope="module")
def near_misses(tmp_path_factory):
    """Gears in mesh, gears whose tips barely overlap, plain wheels, and a screw in two bores."""
    shapes = {name: spur(9, 1, flank=3) for name in "abcd"}
    shapes |= {"e": ring(8, 30, 8), "f": ring(8, 50, 8), "LeadScrew": shaft((8, 90))}
    for name, bore in (("g", 8.2), ("h", 6.5)):
        shapes[name] = cut(block((-9, 9), (-9, 9), (0, 12)), shaft((bore, 12)))
    places = [
        at(),
        at(9),
        at(50),
        at(60.7),
        at(100),
        at(140),
        *(at(200, 0, z) for z in (0, 20, 50)),
    ]
    path = tmp_path_factory.mktemp("misses") / "misses.step"
    return write(path, shapes, list(zip(shapes, places, strict=True)))


def paired(facts):
    return sorted(facts.name(facts.node(node, OAM.pairOf)) for node in pairs(facts))


def test_why_explains_a_mesh_and_a_near_miss_by_their_measurements(near_misses):
    found = reasoned(near_misses)
    assert "toothReach 0.888" in str(why(found, "a+b a MovableConnection"))
    assert "swrlb:greaterThanOrEqual(0.133" in str(why(found, "c+d a EngagedTeeth"))
    assert "boreShare 0.8125" in str(why(found, "LeadScrew+h a MovableConnection"))
    assert "reach into" in found.facts.text(found.facts.find("c+d"), OAM.readingDoubt)


def test_an_overlay_puts_a_near_miss_in_mesh(near_misses, tmp_path):
    (overlay := tmp_path / "own.yaml").write_text("connections: {c+d: {kind: movable}}")
    assert oamonto.load(near_misses, overlay).motion().connections["c+d"].pair == "gear"


def test_a_users_rules_add_and_take_away_meshes_and_nuts(near_misses, tmp_path):
    (rules := tmp_path / "own.swrl").write_text(
        "toothReach(?m, ?r) ^ swrlb:greaterThan(?r, 0.1) -> EngagedTeeth(?m)\n"
        "toothReach(?m, ?r) ^ swrlb:greaterThan(?r, 0.8) -> ChanceContact(?m)\n"
        "wheelName(?rim, ?name) -> GearBlank(?rim)\n"
        "boreShare(?bore, ?share) ^ swrlb:greaterThan(?share, 1) -> signOfNut(?bore, 4)\n"
    )
    assert paired(recognised(near_misses)) == ["LeadScrew+h", "a+b"]
    assert paired(recognised(near_misses, rules)) == ["LeadScrew+g", "c+d", "e+f-mesh"]


def test_a_fault_of_a_mesh_is_a_warning_until_a_file_states_the_pair(tmp_path):
    shapes = {"a": spur(9, 1, flank=3), "b": spur(9, 1.2, flank=3)}
    model = write(tmp_path / "pair.step", shapes, [("a", at()), ("b", at(9.9))])
    (overlay := tmp_path / "overlay.yaml").write_text(
        "connections: {a+b: {pair: gear, module: [1, 1.2], teeth: [9, 9], axis: z,"
        " centres: [[0, 0, 0], [9.9, 0, 0]]}}"
    )
    checks = (oamonto.load(*files).check() for files in ([model], [model, overlay]))
    found = [[f.severity for f in each.findings if f.code == "gear-module"] for each in checks]
    assert found == [["warning"], ["error"]]

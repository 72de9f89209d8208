"""Joints read from STEP machines, whose parts are each drawn askew in their own frames."""

import math
from functools import cache

import machine_models as machines
import pytest
import yaml
from element_shapes import at, block, moved, write
from step_models import Step

import oamonto
from oamonto.analyses.overlay import starting_overlay
from oamonto.graph.vocabulary import OAM
from oamonto.scope import Scope
from support import GEARBOX, codes, holds


@pytest.fixture(scope="module")
def path_of(tmp_path_factory):
    @cache
    def path(model, *sizes):
        return write(
            tmp_path_factory.mktemp("machine") / "a.step", *getattr(machines, model)(*sizes)
        )

    return path


@pytest.fixture(scope="module")
def read(path_of):
    return cache(lambda *model: oamonto.load(path_of(*model)))


def freedom(product):
    facts = product.reasoned_for(Scope.MOTION).facts
    assert not facts.index(OAM.readingDoubt)
    (mechanism,) = facts.index(OAM.degreesOfFreedom)
    assert facts.index(OAM.inLink).keys() >= set(facts.instances(OAM.Part))
    return facts.number(mechanism, OAM.degreesOfFreedom)


def named(product, cls):
    """The connections of a class, each as the set of its parts' names."""
    facts = product.reasoned_for(Scope.MOTION).facts
    return [set(facts.name(node).split("+")) for node in facts.instances(OAM[cls])]


def are_one(product, *names):
    facts = product.reasoned_for(Scope.MOTION).facts
    return len({facts.node(facts.find(name, OAM.Part), OAM.inLink) for name in names}) == 1


def doubts(product):
    found = product.reasoned_for(Scope.MOTION).facts.index(OAM.jointDoubt)
    return " ".join(sorted({doubt for each in found.values() for doubt in each}))


def amended(path, tmp_path, text):
    (tmp_path / "overlay.yaml").write_text(text, encoding="utf-8")
    return oamonto.load(path, tmp_path / "overlay.yaml")


@pytest.mark.parametrize(("hole", "lower"), [(6.6, 6.6), (7, 5)])
def test_what_bolts_clamp_is_fixed_and_needs_no_note(read, hole, lower):
    product = read("lap", hole, lower)
    assert freedom(product) == 0
    assert {"cover", "base"} in named(product, "BoltedJoint")
    assert not doubts(product)
    assert holds(product, ":bolt-1 oam:isScrewedInto :base") == (lower < 6)
    assert not product.check().findings


def test_one_tight_bolt_clamps_and_says_so(read):
    product = read("lap", 6.6, 6.6, 1)
    assert product.motion().degrees_of_freedom == 0
    assert "taken to clamp" in doubts(product)
    assert codes(product) >= {"joint-assumed", "joint-unexplained"}


def test_aligned_holes_fasten_their_parts_or_hinge_them(read):
    bare = read("lap", 6.6, 5, 0)
    assert (freedom(bare), named(bare, "HolePatternJoint")) == (0, [{"cover", "base"}])
    linkage = read("four_bar", False)
    assert (freedom(linkage), len(named(linkage, "Pivot"))) == (1, 4)
    assert "taken as a pivot" in doubts(linkage)


@pytest.mark.parametrize(
    ("room", "style", "free"),
    [
        (0, "clevis pin", 1),
        (0.6, "plain pin", 1),
        (0, "shoulder bolt", 1),
        (0.4, "common bolt", 1),
    ],
)
def test_a_pin_or_a_bolt_that_leaves_its_arm_free_is_a_pivot(read, room, style, free):
    product = read("hinge", room, style)
    assert freedom(product) == free
    assert are_one(product, "pin", "clevis")
    assert bool(doubts(product)) == (style == "common bolt")


def test_a_tight_bolt_clamps_an_arm_and_the_headline_says_so(read):
    product = read("hinge", 0, "common bolt")
    motion = product.motion()
    assert are_one(product, "pin", "clevis")
    assert motion.degrees_of_freedom == 0
    assert ["may be a pivot" in line for line in motion.incomplete] == [True]


def test_tight_bolts_are_pivots_where_a_loop_can_move(read):
    product = read("four_bar", True)
    assert freedom(product) == 1
    assert "one screw is taken as a pivot" in doubts(product)


@pytest.mark.parametrize("style", ["flat", "hexagon", "spline", "key", "set screw"])
def test_a_hub_is_held(read, style):
    product = read("hub", style)
    assert freedom(product) == 1
    assert are_one(product, "lever", "shaft")
    assert not named(product, "CarriedJoint") or style == "key"
    assert named(product, "Pivot") == [{"block", "shaft"}]


@pytest.mark.parametrize("style", ["balls", "rollers", "one solid"])
def test_a_rolling_bearing_is_one_joint(read, style):
    product = read("on_bearing", style)
    assert freedom(product) == 1
    rings = {"bearing", "shaft"} if style == "one solid" else {"inner", "outer"}
    assert named(product, "Pivot") == [rings]


@pytest.mark.parametrize("room", [0, 0.4])
def test_a_carriage_slides_away_from_its_stop(read, room):
    product = read("stage", room)
    assert freedom(product) == 1
    assert are_one(product, "frame", "rod-1", "rod-2", "stop")
    assert named(product, "EndStop") == [{"carriage", "stop"}]


@pytest.mark.parametrize(("stops", "free"), [((6,), 1), ((6, -6), 0), ((6, -6.7), 1)])
def test_a_lever_is_held_only_by_stops_on_both_sides(read, stops, free):
    assert freedom(read("latch", *stops)) == free


@pytest.mark.parametrize("room", [0, 0.4])
def test_a_pin_in_a_slot_drives_a_scotch_yoke(read, room):
    product = read("yoke", room)
    assert (freedom(product), named(product, "SlotJoint")) == (1, [{"crank", "yoke"}])
    speed = product.motion({"crank": "1 rad/s"}).parts["yoke"].linear_speed
    assert abs(speed) == pytest.approx(12 * math.sin(math.radians(35)))


def test_a_slot_keeps_its_direction_while_its_pin_turns(read):
    """The pin is on the connection's first part. The stroke is twice the crank's 12 mm."""
    swept = read("yoke", 0.4).motion({"crank": "1 rad/s"}, sweep="360deg", steps=8).sweep
    stroke = swept.courses["frame+yoke"]
    assert (stroke.high - stroke.low, swept.problems) == (pytest.approx(24, abs=0.01), [])


def test_a_yoke_that_is_drawn_at_dead_centre_slides(read):
    product = read("yoke", 0, 0)
    assert freedom(product) == 1
    assert named(product, "Slide") == [{"frame", "yoke"}]


@pytest.mark.parametrize("offset", [0, 3])
def test_an_oldham_coupling_turns_its_shafts_alike(read, offset):
    product = read("oldham", offset)
    assert freedom(product) == 1
    speed = product.motion({"input": "60 rpm"}).parts["output"].angular_speed
    assert abs(speed) == pytest.approx(math.tau)


@pytest.mark.parametrize(("travel", "slides"), [(8, 0), (12, 1)])
def test_a_tab_with_little_travel_is_no_slide(read, travel, slides):
    product = read("tab", travel)
    assert (len(named(product, "Slide")), len(named(product, "RestingJoint"))) == (
        slides,
        1 - slides,
    )


@pytest.mark.parametrize("style", ["clevis pin", "shoulder bolt"])
def test_a_pin_whose_end_fouls_a_part_is_not_screwed_into_it(read, style):
    product = read("fouled_hinge", style)
    assert {"pin", "guard"} in named(product, "SharedContact")
    assert freedom(product) == 1


def test_a_plain_spindle_moves_its_jaw_by_the_lead_that_an_overlay_gives(path_of, read, tmp_path):
    guessed = read("vice").motion()
    assert guessed.degrees_of_freedom == 1
    assert guessed.incomplete == ["spindle: its lead is taken as 3 mm; give its 'lead'"]
    assert (
        "#bed+spindle: {kind: intermittent}" in starting_overlay(read("vice").reasoned.facts).text
    )
    said = "parts: {spindle: {element: lead screw, lead: 2}}\n"
    said += "connections: {bed+spindle: {drive: 60 rpm}}"
    motion = amended(path_of("vice"), tmp_path, said).motion()
    assert not motion.incomplete
    assert abs(motion.parts["jaw"].linear_speed) == pytest.approx(2)


def test_a_short_spindle_or_one_stated_as_held_has_no_screw_pair(path_of, read, tmp_path):
    held = amended(path_of("vice"), tmp_path, "connections: {bed+spindle: {heldBy: screw}}")
    for product in (read("vice", 58, 40), held):
        assert not product.reasoned_for(Scope.MOTION).facts.instances(OAM.ScrewPair)


@pytest.mark.parametrize(("centres", "free"), [(21, 3), (24, 6)])
def test_gears_drawn_as_tip_cylinders_couple_the_cranks_that_they_lie_on(read, centres, free):
    assert freedom(read("geared_cranks", centres)) == free


def test_a_hole_under_a_planet_is_no_pivot_and_a_loose_stub_turns_with_the_sun(read):
    product = read("pierced_planetary")
    assert freedom(product) == 1
    assert {"case", "planet"} in named(product, "ChanceContact")
    assert are_one(product, "sun", "stub")


@pytest.mark.parametrize(("bore", "doubts"), [(19, 0), (21, 1)])
def test_a_pivot_of_wide_holes_is_doubted_in_the_headline(read, bore, doubts):
    motion = read("flanges", bore).motion()
    assert (motion.degrees_of_freedom, len(motion.incomplete)) == (1, doubts)


@pytest.mark.parametrize(("height", "free"), [(30, 0), (8, 1)])
def test_a_standoff_on_a_hole_is_no_hinge(read, height, free):
    assert freedom(read("pillar", height)) == free


def test_a_train_starts_at_its_motor_whose_flat_is_no_obstacle(read):
    motion = read("geared_motor").motion({"pinion": "60 rpm"}, sweep="90deg")
    assert not motion.sweep.collisions
    (train,) = read("geared_motor").motion().trains
    assert (train.input, train.ratio) == ("wheel", pytest.approx(0.5))


def test_a_drive_on_a_connection_turns_its_second_part_and_the_ratio_shows_plain_speeds(
    path_of, read, tmp_path
):
    text = starting_overlay(read("geared_motor").reasoned_for(Scope.MOTION).facts).text
    assert "a 'drive' here moves wheel against motor" in text
    driven = amended(
        path_of("geared_motor"), tmp_path, "connections: {motor+wheel: {drive: -60 rpm}}"
    )
    assert driven.motion().parts["wheel"].angular_speed == pytest.approx(-math.tau)
    assert "the other way: 60 rpm to 120 rpm" in str(driven.motion())


def test_gears_that_miss_each_other_are_named_in_the_headline(read):
    assert freedom(read("two_gears", 12)) == 1
    assert read("two_gears", 15).motion().incomplete == [
        "pinion-1 and pinion-2: a gear that meshes with nothing"
    ]


@pytest.mark.parametrize("turn", [0, 70])
def test_a_piston_slides_and_its_crankshaft_does_not_even_at_dead_centre(read, turn):
    product = read("engine", turn)
    assert freedom(product) == 1
    assert {"frame", "piston"} in named(product, "Slide")
    assert {"frame", "crank"} in named(product, "Pivot")
    assert "piston" in next(line for line in str(product.motion()).splitlines() if "moving" in line)


def test_an_eccentric_lifts_its_tappet(read):
    product = read("cam")
    assert (freedom(product), named(product, "CamJoint")) == (1, [{"cam", "tappet"}])
    speed = product.motion({"cam": "1 rad/s"}).parts["tappet"].linear_speed
    assert abs(speed) == pytest.approx(4 * math.sin(math.radians(50)))


def test_a_touch_that_is_not_recognised_is_named_in_the_headline(read):
    said, about_guide = read("cam", "ball").motion().incomplete
    assert about_guide.startswith("frame+tappet: nothing holds this shaft")
    assert all(word in said for word in ("cam", "tappet", "not recognised"))


def test_a_touch_that_is_not_recognised_is_a_doubt_in_the_overlay(read):
    text = starting_overlay(read("cam", "ball").reasoned.facts).text
    assert "not recognised" in text.partition("\nparts:")[2]


def test_a_belt_couples_its_pulleys(read):
    product = read("wheels", 70, True)
    assert freedom(product) == 1
    parts = product.motion({"large": "1 rad/s"}).parts
    along = sum(a * b for a, b in zip(parts["large"].axis, parts["small"].axis, strict=True))
    assert parts["small"].angular_speed * along / parts["large"].angular_speed == pytest.approx(
        42 / 22
    )


def test_rims_roll_on_each_other_only_if_they_touch(read):
    motion = read("wheels", 30.05).motion()
    assert (motion.degrees_of_freedom, motion.ratio) == (1, pytest.approx(-2))
    assert "rims" in motion.incomplete[0]
    assert freedom(read("wheels", 30.4)) == 2


@pytest.mark.parametrize(("depth", "free"), [(18, 0), (6, 1)])
def test_a_post_ends_in_its_hole_where_a_shaft_passes_through(read, depth, free):
    assert freedom(read("post", depth)) == free


@pytest.mark.parametrize(("length", "free"), [(80, 2), (40, 1)])
def test_a_lone_shaft_slides_only_if_it_has_room_to(read, length, free):
    product = read("quill", length)
    motion = product.motion()
    is_doubted = "taken to slide" in " ".join(motion.incomplete)
    assert (motion.degrees_of_freedom, is_doubted) == (free, free == 2)


@pytest.mark.parametrize("axle", ["bolt", "pin"])
def test_a_wheel_turns_on_its_axle_though_no_bush_is_drawn(read, axle):
    product = read("caster", axle)
    assert (freedom(product), named(product, "Pivot")) == (1, [{"wheel", "axle"}])
    assert "a bush that is not drawn" in doubts(product)


def test_a_wheel_that_is_not_centred_is_loose_and_the_overlay_says_so_first(read):
    product = read("caster", "off centre")
    assert product.motion().incomplete == ["nothing holds wheel"]
    text = starting_overlay(product.reasoned_for(Scope.MOTION).facts).text
    assert text.index("## wheel: ground it") < text.index("Doubtful: nothing holds it")


@pytest.mark.parametrize(("tilt", "free"), [(0, 0), (20, 1)])
def test_a_rod_in_solid_material_is_no_screw_if_it_enters_at_a_slant(read, tilt, free):
    assert freedom(read("clashing_rod", tilt)) == free


@pytest.mark.parametrize(
    ("shape", "warnings"), [("block", 0), ("corner", 1), ("lap", 1), ("disc", 1)]
)
def test_a_part_that_lies_flat_is_a_note_unless_it_could_slide_or_spin(read, shape, warnings):
    product = read("stacked", shape)
    assert named(product, "RestingJoint") == [{"base", "top"}]
    assert len(product.motion().incomplete) == warnings


def test_a_very_loose_stub_is_a_pivot_and_the_headline_says_so(read):
    motion = read("stacked", "stub").motion()
    assert motion.degrees_of_freedom == 1
    assert motion.incomplete == ["base+top: a very loose fit is taken as a pivot"]


def test_a_spring_does_not_stop_its_plunger(path_of, read, tmp_path):
    sprung = amended(path_of("plunger"), tmp_path, "designs: {coil: {element: spring}}")
    assert named(sprung, "SpringContact") == [{"plunger", "coil"}]
    assert named(sprung, "Slide") == [{"base", "plunger"}]
    assert not named(read("plunger"), "Slide")


def test_a_ball_swivels_in_a_socket_with_play(read):
    assert named(read("ball_joint"), "BallJoint") == [{"socket", "stud"}]


def test_a_crank_whose_other_joint_is_a_ball_is_no_rider(read):
    product = read("tilting_table")
    assert (freedom(product), named(product, "Pivot")) == (2, [{"base", "crank"}])


@pytest.mark.parametrize(("gap", "free"), [(0, 0), (0.3, 1)])
def test_a_screw_that_bears_on_a_bar_clamps_it(read, gap, free):
    assert freedom(read("clamped_bar", gap)) == free


def test_a_cycloidal_drive_with_pressed_in_output_pins_has_its_ratio(read):
    motion = read("cycloidal_drive").motion()
    assert (motion.degrees_of_freedom, motion.ratio) == (1, pytest.approx(-7))


def test_a_pair_between_assemblies_outranks_the_holes_of_their_parts(tmp_path):
    step = Step()
    whole, lid = step.part("whole"), step.part("lid")
    plate = step.part("plate", step.block(40, 40, 5, [(-10, 0, 6), (10, 0, 6)]))
    step.put(whole, plate, name="lower")
    step.put(lid, plate, name="upper")
    step.put(whole, lid, (0, 0, 5))
    said = (
        "connections: {h: {between: [lower, lid], pair: revolute, at: [0, 20, 5], axis: [1, 0, 0]}}"
    )
    assert freedom(amended(step.save(tmp_path / "a.step"), tmp_path, said)) == 1


def test_a_hub_turns_on_a_motor_that_is_one_solid(read):
    product = read("motor")
    assert (freedom(product), named(product, "Pivot")) == (1, [{"motor", "lever"}])


def test_gears_with_no_key_are_pressed_on_if_they_would_drive_nothing(read):
    product = read("countershaft")
    assert freedom(product) == 1
    assert are_one(product, "shaft", "tight-1", "tight-2")
    assert "pressed on" in doubts(product)


def test_a_part_that_only_lies_there_is_named_and_one_that_brushes_is_no_joint(tmp_path):
    designs, parts = machines.four_bar(False)
    designs["weight"] = moved(block((20, 30), (-14, -8), (0, 5)), at(z=4))
    designs["coupler"] = machines.fused(designs["coupler"], block((10, 20), (-16.5, 0), (0, 4)))
    product = oamonto.load(write(tmp_path / "a.step", designs, [*parts, ("weight", at())]))
    assert named(product, "RestingJoint") == [{"frame", "weight"}]
    assert named(product, "ChanceContact") == [{"frame", "coupler"}]
    assert product.motion().degrees_of_freedom == 1
    assert "joint-assumed" in codes(product)


def test_the_starting_overlay_changes_nothing_and_each_of_its_lines_loads(path_of, tmp_path, run):
    path, written = path_of("lap", 6.6, 6.6, 1), tmp_path / "start.yaml"
    assert run("overlay", path, "-o", written).status == 0
    assert "exists" in run("overlay", path, "-o", written).err
    text, plain = written.read_text(encoding="utf-8"), oamonto.load(path)
    assert set(oamonto.load(path, written).statements) == set(plain.statements)
    assert text.index("Doubtful") < text.index("bolted by", text.index("Doubtful"))
    offered = [line for line in text.splitlines() if line.startswith("  #") and line[3] != "#"]
    pivots = [line for line in offered if "revolute" in line]
    assert len(pivots) == 2
    for line in offered:
        product = amended(path, tmp_path, text.replace(line, line.replace("#", "", 1), 1))
        assert line not in pivots or freedom(product) == 1, line
    assert yaml.safe_load(text)["connections"] is None


def test_an_overlay_needs_a_cad_model():
    with pytest.raises(oamonto.InputError, match="STEP"):
        starting_overlay(oamonto.load(GEARBOX).reasoned.facts)


@pytest.mark.parametrize(
    ("model", "said", "free"),
    [
        (("lap", 6.6, 6.6), "cover+base: {pair: prismatic, at: [0, 0, 0], axis: [1, 0, 0]}", 1),
        (("hub", "key"), "x: {between: [shaft, lever], pair: revolute}", 2),
        (("latch", 6), "base+lever: {heldBy: weld}", 0),
        (("yoke", 0), "crank+yoke: {kind: intermittent}", 2),
    ],
)
def test_what_is_stated_outranks_what_is_read(path_of, tmp_path, model, said, free):
    product = amended(path_of(*model), tmp_path, f"connections:\n  {said}")
    assert product.motion().mobility == free


def test_a_connection_with_a_drive_is_the_one_that_turns(path_of, tmp_path):
    said = "connections: {clevis+pin: {drive: 60 rpm}}"
    product = amended(path_of("hinge", 0.6, "plain pin"), tmp_path, said)
    assert abs(product.motion().rates["clevis+pin"]) == pytest.approx(math.tau)


def test_a_rule_of_ones_own_can_hold_a_fit(path_of, tmp_path):
    rule = tmp_path / "house.swrl"
    rule.write_text(
        "ShaftInHole(?m) ^ drawnClearance(?m, ?c) ^ swrlb:lessThan(?c, 0.3) -> HoldingMate(?m)"
    )
    assert freedom(oamonto.load(path_of("latch", 6), rule)) == 0


ON_BOLT = "hasContact(?set, ?mate) ^ innerFeature(?mate, ?shank) ^ featureOf(?shank, {})"


def with_rule(path, tmp_path, text):
    (tmp_path / "house.swrl").write_text(text, encoding="utf-8")
    return oamonto.load(path, tmp_path / "house.swrl")


def test_a_rule_of_ones_own_makes_a_certain_screw_a_pivot(path_of, tmp_path):
    rule = f'hinge: SingleScrew(?set) ^ {ON_BOLT.format("bolt")} -> ruledAs(?set, "turns")'
    product = with_rule(path_of("lap", 6.6, 6.6, 1), tmp_path, rule)
    assert (freedom(product), doubts(product)) == (1, "")
    proof = str(product.why("cover+bolt a Pivot"))
    assert all(word in proof for word in ("rule 'hinge'", "cover.hole", "a.step:"))


def test_a_rule_of_ones_own_clamps_one_screw_of_a_linkage(path_of, tmp_path):
    rule = f'tight: SingleScrew(?set) ^ {ON_BOLT.format("bolt-3")} -> ruledAs(?set, "fixed")'
    product = with_rule(path_of("four_bar", True), tmp_path, rule)
    assert freedom(product) == 0
    assert "rule 'tight'" in str(product.why("coupler+crank-1 a FixedConnection"))


@pytest.mark.parametrize(
    ("model", "rule", "free"),
    [
        (
            ("tab", 8),
            "travelInLengths(?set, ?t) ^ swrlb:greaterThan(?t, 0.1) -> OpenGuide(?set)",
            1,
        ),
        (("quill", 80), 'PlainShaft(?set) -> ruledAs(?set, "turns")', 1),
        (("quill", 40), 'PlainShaft(?set) -> ruledAs(?set, "slides")', 2),
        (("yoke", 0), 'isStroked(?set, true) -> ruledAs(?set, "nothing")', 3),
        (("cam",), 'CurvesInMotion(?set) -> ruledAs(?set, "stops")', 2),
        (("motor",), 'ShaftEnd(?set) -> ruledAs(?set, "nothing")', 0),
        (("wheels", 70, True), 'BeltLoop(?set) -> ruledAs(?set, "nothing")', 2),
        (("flanges", 19), 'hasOnlyHoles(?set, true) -> ruledAs(?set, "fixed")', 0),
    ],
)
def test_a_rule_of_ones_own_changes_each_kind_of_verdict(path_of, tmp_path, model, rule, free):
    assert with_rule(path_of(*model), tmp_path, rule).motion().degrees_of_freedom == free


def test_a_ruling_that_the_shapes_do_not_allow_is_named_and_a_misspelt_one_refused(
    path_of, tmp_path
):
    rule = 'RoundContacts(?set) -> ruledAs(?set, "turns")'
    motion = with_rule(path_of("ball_joint"), tmp_path, rule).motion()
    assert "not recognised" in " ".join(motion.incomplete)
    with pytest.raises(oamonto.InputError, match=r"ruledAs 'turn'.*did you mean 'turns'"):
        with_rule(path_of("ball_joint"), tmp_path, rule.replace("turns", "turn")).motion()


@pytest.mark.parametrize(
    ("model", "fact", "words"),
    [
        (("lap", 7, 5), "cover+base a FixedConnection", "screws-clamp cover.hole base.hole"),
        (("lap", 6.6, 6.6, 1), "cover+base a FixedConnection", "screw-clamps .hole bolt.shaft"),
        (("hub", "flat"), "shaft+lever a FixedConnection", "flats-key isTurnBlocked lever."),
        (("four_bar", True), "crank-1+bolt-3 a Pivot", "isInLoop body-is-link crank-1.hole"),
        (("motor",), "motor+lever a Pivot", "motor-shaft thicknessInDiameters lever.hole"),
    ],
)
def test_why_leads_through_the_deciding_rule_to_the_faces(read, model, fact, words):
    proof = str(read(*model).why(fact))
    assert all(word in proof for word in (*words.split(), "a.step:")), proof


def test_saved_rdf_is_read_as_its_step_file_was(read, tmp_path):
    read("yoke", 0.4).save(tmp_path / "yoke.ttl")
    assert oamonto.load(tmp_path / "yoke.ttl").motion().links == read("yoke", 0.4).motion().links

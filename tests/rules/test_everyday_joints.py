"""Joints of everyday mechanisms that are drawn line to line, as they mostly are."""

import machine_models as machines
import pytest
from element_shapes import write

import oamonto


@pytest.fixture
def motion_of(tmp_path):
    def motion(model, *sizes, overlay="{}"):
        path = write(tmp_path / "a.step", *getattr(machines, model)(*sizes))
        (tmp_path / "a.yaml").write_text(f"connections: {overlay}", encoding="utf-8")
        return oamonto.load(path, tmp_path / "a.yaml").motion()

    return motion


def links(motion):
    return sorted(" ".join(sorted(parts)) for parts in motion.links.values())


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (("closed_hinge", 5), ["box pin", "lid"]),
        (("closed_hinge", 40), ["box lid pin"]),
        (("butt_hinge",), ["one", "other pin"]),
        (("cotter_joint",), ["cotter socket spigot"]),
        (("pliers", "round"), ["bolt nut one", "other"]),
        (("sheave",), ["bolt fork nut", "wheel"]),
        (("dead_axles",), ["base belt far near", "large", "small"]),
        (("split_bearing",), ["base cap lower upper", "shaft"]),
        (("geneva",), ["base", "driver", "wheel"]),
        (("hand_crank",), ["crank handle pinion shaft", "frame", "wheel"]),
        (("rod_and_way",), ["bed", "carriage"]),
        (("v_carriage",), ["plate", "rail", "wheel-1", "wheel-2", "wheel-3"]),
        (("pinned_core", True), ["barrel outer", "core inner"]),
        (("ram",), ["barrel", "nut piston rod"]),
    ],
    ids=lambda each: "-".join(map(str, each)) if isinstance(each, tuple) else "",
)
def test_each_has_its_links_and_one_motion_or_none(motion_of, model, expected):
    motion = motion_of(*model)
    assert (links(motion), motion.incomplete) == (expected, [])
    assert motion.degrees_of_freedom == (len(expected) > 1)


@pytest.mark.parametrize(
    ("model", "expected", "doubt"),
    [
        (("closed_hinge", 24), "box lid pin", "may be the stops of a pivot"),
        (("pliers", "square"), "bolt nut one other", "may be a pivot"),
        (("bar_in_groove",), "bar base", "may slide"),
        (("pinned_core", False), "barrel core", "the fit may turn"),
    ],
    ids=["hinge", "pliers", "bar", "core"],
)
def test_a_product_that_is_rigid_by_an_assumption_says_so(motion_of, model, expected, doubt):
    motion = motion_of(*model)
    assert (links(motion), motion.degrees_of_freedom) == ([expected], 0)
    assert [line.rpartition(", and ")[2] for line in motion.incomplete] == [doubt]


def test_a_tommy_bar_marks_a_lead_screw_whose_pad_is_no_motion(motion_of):
    motion = motion_of("clamp")
    assert (links(motion), motion.degrees_of_freedom) == (["frame", "handle pad spindle"], 1)
    assert motion.incomplete == ["spindle: its lead is taken as 3 mm; give its 'lead'"]


def test_the_washers_of_a_thrust_bearing_go_with_the_faces_that_they_lie_on(motion_of):
    motion = motion_of("thrust_washers")
    assert (motion.degrees_of_freedom, len(motion.links), motion.incomplete) == (1, 2, [])


def test_to_fix_what_is_read_as_fixed_frees_nothing(motion_of):
    motion = motion_of("hand_crank", overlay="{shaft+crank: {heldBy: press}}")
    assert links(motion) == ["crank handle pinion shaft", "frame", "wheel"]


def test_two_blocks_that_bear_one_shaft_both_stand_on_their_base(motion_of):
    assert links(motion_of("pedestals")) == ["base far near", "shaft"]


def test_a_flywheel_turns_with_the_crank_on_its_shaft(motion_of):
    assert links(motion_of("flywheel")) == ["crank flywheel shaft", "frame", "link"]

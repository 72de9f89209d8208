"""Fasteners and bearings are told by shape. The sizes are those of the ISO parts that are drawn."""

import pytest
from element_shapes import (
    at,
    ball,
    block,
    cad,
    circlip,
    countersunk,
    cut,
    fused,
    hexagon,
    kinds,
    lines,
    moved,
    nut,
    raceway,
    recognised,
    revolved,
    ridge,
    ring,
    round_about,
    shaft,
    star,
    together,
    torus,
    write,
)

from oamonto.analyses.elements import described
from oamonto.graph.vocabulary import OAM


def threaded(blank, turns):
    """With an M6 thread from z = 1, on a core of 4.8 mm."""
    return together(blank, moved(ridge(4.8, 6, 1, turns, 0.82, 0.125), at(z=1)))


def rollers(roller, count=7):
    return together(ring(20, 27, 14), ring(40, 47, 14), *round_about(roller, count))


def knurled(*steps):
    """Under a head of 12 by 3 mm."""
    return fused(star(24, 5.4, 6, (1, 0), 3), shaft(*steps, start=3))


def domed(*steps, through=((0, 0), (2.2, 0.7), (4, 3.1))):
    """Under a head of 8 by 3.1 mm, whose profile is an arc or a spline."""
    head = revolved([list(through), *lines((4, 3.1), (0, 3.1), (0, 0))[:2]])
    return fused(head, *steps)


def cross_recess():
    slots = (block((-3, 3), (-0.4, 0.4), (0, 3)), block((-0.4, 0.4), (-3, 3), (0, 3)))
    return cad.common(revolved(lines((0, 0), (2.2, 0), (0, 2.6))), fused(*slots))


def motor(*boss):
    body = shaft((42, 38), *boss, (5, 22))
    return cut(body, *round_about(moved(shaft((3, 5), start=33), at(15.5)), 2))


# What is drawn, the class that it must have, and how its description starts.
UNNAMED = {
    "cap screw at the tap drill": (
        lambda: cut(shaft((10, 6), (5, 20)), hexagon(5, 3)),
        "Screw",
        "socket head screw M6 x 20, pitch 1 mm, head 10 mm, thread not drawn",
    ),
    "cap screw of that shank": (
        lambda: cad.cap_screw(5, 3, 8.5, 4),
        "Screw",
        "socket head screw M5 x 3,",
    ),
    "countersunk": (lambda: countersunk(4, 6, 8), "Screw", "countersunk head screw M4 x 6,"),
    "slotted": (
        lambda: cut(shaft((7, 2.6), (4, 10)), block((-5, 5), (-0.6, 0.6), (0, 1.2))),
        "Screw",
        "pan head screw M4 x 10,",
    ),
    "button": (
        lambda: cut(
            revolved(
                lines((0, 0), (2.5, 0), (5.25, 3), (5.25, 3.3), (3, 3.3), (3, 15.3), (0, 15.3))
            ),
            hexagon(4, 2),
        ),
        "Screw",
        "button head screw M6 x 12,",
    ),
    "thumb screw": (
        lambda: threaded(shaft((24, 5), (4.8, 6), start=-5), 4),
        "Screw",
        "screw M6 x 6, pitch 1 mm, head 24 mm, thread drawn",
    ),
    "knurled screw": (lambda: knurled((6, 4.5), (3, 10)), "Screw", "screw M3 x 10,"),
    "cross in a dome": (
        lambda: cut(
            domed(shaft((4, 12), start=3.1), through=((0, 0), (1.5, 0.4), (3, 1.4), (4, 3.1))),
            cross_recess(),
        ),
        "Screw",
        "pan head screw M4 x 12,",
    ),
    "rounded neck": (
        lambda: cut(shaft((7, 4), (4, 12)), hexagon(3, 2), moved(torus(5, 2), at(z=5.5))),
        "Screw",
        "socket head screw M4 x 12,",
    ),
    "wood screw": (
        lambda: cut(
            revolved(lines((0, 0), (6, 0), (6, 4), (2.5, 4), (2.5, 50), (0, 70))), hexagon(4, 2)
        ),
        "Screw",
        "socket head screw",
    ),
    "carriage bolt": (
        lambda: domed(block((-1.5, 1.5), (-1.5, 1.5), (3.1, 6)), shaft((3, 12), start=3.1)),
        "Bolt",
        "bolt M3 x 12,",
    ),
    "bolt at the minor": (
        lambda: fused(hexagon(13, 5.3), shaft((6.647, 30), start=5.3)),
        "Bolt",
        "hexagon head bolt M8 x 30,",
    ),
    "square bolt": (
        lambda: fused(block((-5, 5), (-5, 5), (-4, 0)), shaft((6, 25))),
        "Bolt",
        "square head bolt M6 x 25,",
    ),
    "shoulder screw": (
        lambda: cut(shaft((10, 4.5), (6, 12), (3.7, 2), (5, 7.5)), hexagon(3, 3)),
        "ShoulderScrew",
        "socket head shoulder screw M5",
    ),
    "set screw": (
        lambda: cut(shaft((4, 4), (6, 8)), hexagon(3, 3, 9)),
        "SetScrew",
        "set screw M6 x 12,",
    ),
    "stud": (lambda: shaft((6.647, 12), (8, 20), (6.647, 16)), "Stud", "stud M8 x 48,"),
    "threaded stud": (lambda: threaded(shaft((4.8, 8)), 6), "Stud", "stud M6 x 8,"),
    "nut at the tap drill": (lambda: nut(10, 5.2, 5), "Nut", "nut M6, pitch 1 mm, 10 mm across"),
    "nut of that bore": (lambda: nut(8, 4.7, 5), "Nut", "nut M5,"),
    "inch nut": (lambda: nut(11.11, 5.56, 6.35), "Nut", "nut 1/4-20,"),
    "heavy inch nut": (lambda: nut(26.99, 16, 13.49), "Nut", "nut 5/8-11,"),
    "square nut": (
        lambda: cut(block((-3.5, 3.5), (-3.5, 3.5), (0, 2)), shaft((4, 2))),
        "Nut",
        "nut M4,",
    ),
    "cap nut": (
        lambda: cut(fused(hexagon(10, 5), shaft((9, 11))), shaft((6, 8))),
        "Nut",
        "nut M6,",
    ),
    "washer": (
        lambda: ring(6.4, 18, 1.6),
        "Washer",
        "washer, bore 6.4 mm, outside 18 mm, width 1.6",
    ),
    "spring washer": (
        lambda: cut(ring(6.1, 11.8, 1.6), block((0, 9), (-0.25, 0.25), (0, 2))),
        "Washer",
        "washer, bore 6.1",
    ),
    "toothed washer": (
        lambda: cut(shaft((11, 0.7)), star(6, 3.3, 4.1, (0.5, 0.5), 0.7)),
        "Washer",
        "washer, bore 6.",
    ),
    "spacer": (lambda: ring(6.6, 12, 30), "Spacer", "spacer, bore 6.6"),
    "thin spacer": (lambda: ring(20, 24, 4), "Spacer", "spacer, bore 20"),
    "circlip": (lambda: circlip(11, 14, 1), "RetainingRing", "retaining ring, bore 11 mm"),
    "snap ring": (
        lambda: cut(ring(19, 22, 1), block((0, 20), (-2, 2), (0, 1))),
        "RetainingRing",
        "retaining ring, bore 19 mm, outside 22 mm",
    ),
    "dowel": (lambda: shaft((4, 48)), "Pin", "pin 4 x 48"),
    "headed pin": (lambda: shaft((12, 5), (8, 25)), "Pin", "pin 8 x 25, head 12 mm"),
    "spring pin": (
        lambda: cut(ring(2.8, 4.4, 20), block((0, 9), (-0.4, 0.4), (0, 20))),
        "Pin",
        "pin 4.4 x 20",
    ),
    "key": (lambda: cad.key(8, 7, 25), "Key", "key 8 x 7 x 25"),
    "short key": (lambda: cad.key(6, 6, 8), "Key", "key 6 x 6 x 8"),
    "square key": (lambda: block((0, 5), (0, 5), (0, 20)), "Key", "key 5 x 5 x 20"),
    "woodruff key": (
        lambda: cut(shaft((16, 4)), block((-1.5, 9), (-9, 9), (0, 4))),
        "Key",
        "key 4 x 6.5 x",
    ),
    "ball": (lambda: ball(6), "Ball", "ball 6"),
    "o-ring": (lambda: torus(20, 2), "ORing", "O-ring, bore 18 mm, outside 22 mm, width 2 mm"),
    "inner ring": (lambda: raceway(10, 16, 9, 20, 5.6), "BearingRing", "bearing ring, bore 10"),
    "ball bearing": (
        lambda: together(
            raceway(10, 16, 9, 20, 5.6),
            raceway(24, 30, 9, 20, 5.6),
            *round_about(moved(ball(5.6), at(10, 0, 4.5)), 7),
        ),
        "BallBearing",
        "ball bearing, bore 10 mm, outside 30 mm, width 9 mm, 7 balls",
    ),
    "thrust bearing": (
        lambda: together(
            *(moved(ring(10, 24, 2.5), at(z=z)) for z in (0, 6.5)),
            *round_about(moved(ball(4), at(8.5, 0, 4.5)), 6),
        ),
        "ThrustBearing BallBearing",
        "thrust bearing, bore 10 mm, outside 24 mm, width 9 mm, 6 balls",
    ),
    "roller bearing": (
        lambda: rollers(moved(shaft((6.5, 9)), at(16.75, 0, 2.5))),
        "CylindricalRollerBearing",
        "cylindrical roller bearing, bore 20 mm, outside 47 mm, width 14 mm, 7 rollers",
    ),
    "needle bearing": (
        lambda: rollers(moved(shaft((3, 12)), at(16.75, 0, 1))),
        "NeedleBearing",
        "needle",
    ),
    "taper bearing": (
        lambda: rollers(
            moved(revolved(lines((0, 0), (3, 0), (2.6, 9), (0, 9))), at(16.75, 0, 2.5))
        ),
        "TaperedRollerBearing",
        "tapered",
    ),
    "shielded bearing": (
        lambda: cad.shielded_bearing(7, 23, 7),
        "RollingBearing",
        "rolling bearing, bore 7",
    ),
    "stand-in for a 608": (lambda: ring(8, 22, 7), "RollingBearing", "rolling bearing, bore 8"),
    "motor": (lambda: motor((22, 2)), "Motor", "motor"),
    "rod": (lambda: shaft((4, 49)), "", None),
    "shaft with a hexagon": (lambda: fused(hexagon(13, 14), shaft((8, 40), start=14)), "", None),
    "flanged idler": (lambda: cut(shaft((18, 1), (12, 7), (18, 1)), shaft((5, 9))), "", None),
    "stand-off": (lambda: nut(5.5, 20, 3), "", None),
    "bored cube": (lambda: cut(block((-6, 6), (-6, 6), (0, 12)), shaft((6, 12))), "", None),
    "bar": (lambda: block((0, 20), (0, 10), (0, 100)), "", None),
    "flange": (
        lambda: cut(ring(20, 60, 8), *round_about(moved(shaft((6, 8)), at(22)), 6)),
        "",
        None,
    ),
    "pin wheel": (
        lambda: fused(ring(8, 36, 3), *round_about(moved(shaft((4, 6), start=3), at(13)), 6)),
        "",
        None,
    ),
    "drum with an axle": (motor, "", None),
}
# A name settles what the shape leaves open, and no more.
NAMED = {
    "Screw M8x1x20": (lambda: shaft((13, 8), (8, 20)), "Screw", "screw M8x1 x 20, pitch 1 mm"),
    "grub_screw": (lambda: shaft((4, 6)), "SetScrew", "set screw M4 x 6"),
    "Threaded rod": (lambda: shaft((8, 200)), "Stud", "stud M8 x 200"),
    "LongNut": (lambda: nut(5.5, 20, 3), "Nut", "nut M3"),
    "roller": (lambda: shaft((6, 9)), "Roller", "roller 6 x 9"),
    "MR105ZZ": (lambda: ring(5, 10, 4), "RollingBearing", "rolling bearing"),
    "Stepper": (motor, "Motor", "motor"),
    "LeadScrew Tr8x4": (lambda: shaft((8, 200)), "LeadScrew", "lead screw 8, lead 4 mm"),
    "LM8UU": (lambda: ring(8, 15, 24), "LinearBearing", "linear bearing, bore 8"),
    "valve spring": (lambda: ring(8, 10, 24), "Spring", "spring 24, bore 8 mm, outside 10 mm"),
    "oil seal": (lambda: ring(20, 35, 6), "Seal", "seal, bore 20 mm, outside 35 mm"),
    "motor mount": (motor, "", None),
    "screw plate": (lambda: block((0, 20), (0, 10), (0, 100)), "", None),
}
LABELS = {name: f"p{number}" for number, name in enumerate(UNNAMED)} | {n: n for n in NAMED}
CASES = UNNAMED | NAMED


@pytest.fixture(scope="module")
def facts(tmp_path_factory):
    designs = {LABELS[name]: make() for name, (make, *_) in CASES.items()}
    return recognised(write(tmp_path_factory.mktemp("elements") / "parts.step", designs))


@pytest.mark.parametrize("name", CASES)
def test_each_shape_is_its_element_and_no_other(facts, name):
    _, classes, words = CASES[name]
    assert kinds(facts, LABELS[name]) == set(classes.split())
    said = described(facts, facts.find(LABELS[name], OAM.Design))
    assert said == words or said.startswith(words)


def test_an_occurrence_is_what_its_design_is(facts):
    assert facts.is_a(facts.find(LABELS["bolt at the minor"], OAM.Part), OAM.Screw)


def test_only_a_shape_with_another_likely_reading_is_doubted(facts):
    doubted = {facts.label(design) for design in facts.index(OAM.elementDoubt)}
    names = ("headed pin", "knurled screw", "square key", "stand-in for a 608", "Threaded rod")
    assert doubted == {LABELS[name] for name in names}


@pytest.mark.parametrize(
    ("words", "classes"),
    [
        ("bearing", "RollingBearing"),
        ("Ball bearing 6204", "RollingBearing"),
        ("bearing with snap ring", "RollingBearing"),
        ("bronze bearing", "PlainBearing"),
        ("linear bearing", "LinearBearing"),
        ("bearing housing", ""),
        ("pulley without bearing", ""),
    ],
)
def test_a_type_names_a_bearing(tmp_path, words, classes):
    (path := tmp_path / "a.yaml").write_text(
        f"designs: {{d: {{type: {words}}}}}\nparts: {{p: {{design: d}}}}"
    )
    assert kinds(recognised(path), "d") == set(classes.split())

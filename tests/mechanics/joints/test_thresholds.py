"""Each threshold of measuring contacts, with a case just within it and one just beyond."""

import math
import tempfile
from pathlib import Path

import numpy as np
import pytest
from element_shapes import (
    at,
    ball,
    block,
    cad,
    cut,
    fused,
    hexagon,
    lines,
    moved,
    polar,
    prism,
    ring,
    shaft,
)
from machine_models import ALONG_X, loop, plate, rod, v_rail, v_wheel

from oamonto.formats.step.brep import read_solid
from oamonto.formats.step.structure import Model
from oamonto.graph.facts import Facts
from oamonto.graph.graph import Graph
from oamonto.graph.statements import Statements
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.features import find_patches
from oamonto.mechanics.joints import thresholds
from oamonto.mechanics.joints.bodies import Contact, Given, Part, Role
from oamonto.mechanics.joints.contact_sets import Meeting, lines_of
from oamonto.mechanics.joints.fits import share_axis
from oamonto.mechanics.joints.freedoms import Freedoms
from oamonto.mechanics.joints.lone_joints import on_flats, wrenches
from oamonto.mechanics.joints.raceways import bearings, rolling_element
from oamonto.mechanics.joints.reading import read_joints
from oamonto.mechanics.joints.shapes import DesignShape
from oamonto.mechanics.joints.survey import touches_between
from oamonto.mechanics.joints.touches import Touch, TouchForm
from oamonto.solvers.kinematics.contact_rules import ContactRules

HERE, GAP = Frame.from_axes(), 0.05
X, Y, Z = np.eye(3)
SLAB = block((-20, 20), (-20, 20), (-5, 0))


def shapes(*solids):
    """As the reader finds them in a STEP file."""
    designs = {str(number): solid for number, solid in enumerate(solids)}
    with tempfile.TemporaryDirectory() as folder:
        cad.write_step(path := Path(folder, "a.step"), "all", designs, [(n, at()) for n in designs])
        found = {each.name: each.bodies for each in Model(path).definitions.values()}
        return [DesignShape(find_patches(read_solid(found[name])), name) for name in designs]


def touches(form, one, other):
    found = touches_between(*shapes(one, other), HERE, GAP)
    return sum(each.touch.form.name == form for each in found)


def profiles(solid):
    return {each.profile for each in shapes(solid)[0].rounds if each.diameter > 9}


def stick(solid):
    return shapes(solid)[0].stick


def holed(bore, z=(0, 10)):
    return plate((-20, 20), (-20, 20), z, (0, 0, bore))


def splined(starts, land):
    """A shaft with lands that start at these angles."""
    wedges = (prism(lines((0, 0), polar(20, a), polar(20, a + land)), 10) for a in starts)
    return fused(rod(6, 10), *(cad.common(rod(10, 10), wedge) for wedge in wedges))


def half_shell(bore, degrees):
    depth = bore / 2 * math.cos(math.radians(degrees / 2))
    return cut(block((depth, 20), (-20, 20), (0, 10)), rod(bore, 10))


def set_screw(size=4, aside=0, depth=0):
    return touches("TIP", moved(rod(size, 20), at(5 - depth, aside, 15, **ALONG_X)), rod(10, 30))


def roller(chamfers):
    corners = [(3 - 0.1 * n * n, 6 + 0.3 * n) for n in range(chamfers - 1)]
    return cad.revolved(
        lines((0, 0), (2.5, 0), (2.9, 0.2), (3, 0.6), *corners, (0, corners[-1][1]))
    )


def belted(inner=10, outer=12, centres=60, flange=0):
    band = cut(loop(outer, outer, centres), loop(inner, inner, centres))
    pulley = shaft((flange or 2 * inner - 1, 1), (2 * inner, 6), start=-1)
    return touches("BELT", band, moved(pulley, at(centres)))


def idler_is_wrapped(degrees):
    """A belt round two pulleys, which a third pushes out between them."""
    x, y = polar(60, degrees / 2)

    def hull(radius):
        runs = ((0, 60, degrees / 2), (2 * x, 60, 180 - degrees / 2), (0, 2 * x, 0))
        sides = (moved(block((0, n), (-radius, radius), (0, 6)), at(a, turn=t)) for a, n, t in runs)
        return fused(*sides, *(rod(2 * radius, 6, *p) for p in ((0, 0), (x, y), (2 * x, 0))))

    return touches("BELT", cut(hull(12), hull(10)), rod(20, 6, x, y))


def has_bearing(balls, slope=0):
    """Balls between a shaft and a ring whose raceway leans by some degrees."""
    (x, z), (dz, dx) = polar(2, slope), polar(1, -slope)
    track = (12 + x - dx, z - dz), (12 + x + dx, z + dz)
    outer = cad.revolved(lines(*track, (20, z + dz), (20, z - dz)))
    inner, outer, element = shapes(rod(20, 10, z=-5), outer, ball(4))
    placed = [(inner, HERE), (outer, HERE)]
    placed += [(element, Frame.from_axes((*polar(12, 100 * n), 0))) for n in range(balls)]
    pairs = {
        (race, n): touches_between(placed[race][0], element, placed[n][1], GAP)
        for race in (0, 1)
        for n in range(2, len(placed))
    }
    return bearings(placed, pairs)


def tilted(degrees, start=Z, toward=X):
    return math.cos(math.radians(degrees)) * start + math.sin(math.radians(degrees)) * toward


def on_axis(diameter=10.0, aside=0.0, axis=Z, room=0.0, form=TouchForm.FIT):
    inner = 0 if form is TouchForm.FIT else None
    return Touch(form, np.array([aside * X, aside * X + axis]), axis, room, diameter, inner)


def fit(number, parts, touch, rod=(0, 10), bore=(0, 10)):
    """The first part is the shaft. Its ends, and those of the bore, are heights on the axis."""
    ends = [touch.points[0] + np.outer(each, touch.direction) for each in (rod, bore)]
    return Contact(number, number, parts, touch, Role.RUNS, lambda: ends)


def flat(normal, points=((0, 0, 0), (0, 1, 0), (1, 1, 0)), room=0.0, outlines=None):
    touch = Touch(TouchForm.FLATS, np.array(points, float), normal, room)
    return Contact(0, 0, (0, 1), touch, outlines=outlines)


def meeting(*contacts):
    return Meeting((0, 1), list(contacts))


def is_keyed(lever=3.0, room=0.0, diameter=10.0, normal=X):
    points = [(4, -lever, 0), (4, lever, 0), (4, lever, 5), (4, -lever, 5)]
    return meeting(flat(normal, points, room)).blocking_turn(on_axis(diameter))


def has_guide(travel):
    """A slider 20 long, between walls 10 high."""
    wall = lambda y, x: np.array([(0, y, 0), (x, y, 0), (x, y, 10), (0, y, 10.0)])  # noqa: E731
    return meeting(
        *(
            flat(y * Y, wall(y, 20), outlines=lambda y=y: (wall(y, 20 + travel), wall(y, 20)))
            for y in (-1, 1)
        )
    ).guide


def effects(parts, *contacts):
    rules = ContactRules(Facts(Graph(), Statements()), [])
    readings = read_joints(parts, contacts, Given(), rules).readings
    return [readings[contact.connection].effect for contact in contacts]


LARGE, SMALL = Part((50, 90, 90)), Part((10, 40, 40))


def pin_goes_with_frame(room):
    pin = Part((10, 10, 10), is_pin=True)
    fits = fit(0, (2, 0), on_axis(room=room)), fit(1, (2, 1), on_axis())
    return effects([LARGE, SMALL, pin], *fits)[0] == "carried"


def tappet_slides(degrees):
    nose = Touch(TouchForm.CURVED, np.array([(0, -1, -9), (0, 1, -9.0)]), tilted(degrees), 0, 9, 0)
    guide = fit(0, (2, 0), on_axis(), (0, 40), (10, 20))
    camshaft = fit(1, (1, 0), on_axis(aside=30, axis=Y, room=0.1))
    return (
        effects([LARGE, SMALL, SMALL], guide, camshaft, Contact(2, 2, (1, 2), nose))[0] == "slides"
    )


def is_motor_output(diameter):
    motor = Part((10, 20, 20), is_motor=True, axis=HERE)
    holes = Contact(0, 0, (0, 1), on_axis(diameter, form=TouchForm.HOLES))
    rules = ContactRules(Facts(Graph(), Statements()), [])
    grounds = read_joints([motor, SMALL], [holes], Given(), rules).readings[0].verdict.grounds
    return grounds.kind == "ShaftEnd"


def turns_on_both(angle):
    hinges = [((0, 1), wrenches(Frame.from_axes(z=axis), "Z")) for axis in (Z, Z + angle * X)]
    return Freedoms(hinges, np.zeros((1, 3))).count


def pads(count):
    teeth = (block((2 * n - 19, 2 * n - 18), (0, 5), (0.3, 2)) for n in range(count))
    return touches("FLATS", SLAB, fused(block((-20, 20), (0, 5), (2, 4)), *teeth)) == count


def dimpled_tube(count):
    dimples = (moved(rod(1, 2), at(3, 0, 2 + 3 * n, **ALONG_X)) for n in range(count))
    return cut(ring(2, 8, 20), *dimples)


def lying_rod(diameter, height, tilt=0):
    return moved(rod(diameter, 4, z=-2), at(0, 0, height, 90 + tilt, (0, 1, 0)))


# The probe holds for the first value, and not for the second.
CASES = {
    "PLAY": (lambda gap: touches("FLATS", SLAB, block((0, 9), (0, 9), (gap, 5))), 0.59, 0.61),
    "TIGHT": (pin_goes_with_frame, 0.0039, 0.0041),
    "OFF_AXIS": (lambda aside: share_axis(on_axis(1), on_axis(1, aside)), 0.09, 0.11),
    "OFF_AXIS_SHARE": (lambda aside: share_axis(on_axis(), on_axis(10, aside)), 0.39, 0.41),
    "PARALLEL": (lambda angle: share_axis(on_axis(), on_axis(axis=tilted(angle))), 0.9, 1.1),
    "SQUARE": (lambda angle: meeting(flat(tilted(angle))).is_blocked(-X), 1.2, 1.1),
    "WIDER": (lambda head: stick(shaft((head, 4), (10, 40))).has_head, 12.1, 11.9),
    "STILL": (turns_on_both, 5e-4, 2e-3),
    "HALF_TURN": (lambda angle: "notched" in profiles(half_shell(10, angle)), 182, 180.5),
    "LEAST_CRADLE": (lambda angle: touches("FIT", half_shell(10.4, angle), rod(10, 10)), 152, 148),
    "FEWEST_SPLINES": (lambda n: "spline" in profiles(splined(range(0, 360, 360 // n), 40)), 4, 3),
    "SPLINE_SPAN": (lambda step: "spline" in profiles(splined(range(0, 230, step), 30)), 75, 73),
    "SPLINE_LANDS": (lambda land: "spline" in profiles(splined(range(0, 360, 90), land)), 67, 68),
    "HEXAGON_ASKEW": (
        lambda end: "hexagon" in profiles(cut(hexagon(10, 20), block((-9, 9), (4.9, 9), (0, end)))),
        2.9,
        3.1,
    ),
    "TUBE_BORE": (lambda n: stick(cut(ring(2, 8, 20), hexagon(4, 20, start=n))), 11.9, 12.1),
    "TUBE_FACES": (lambda count: stick(dimpled_tube(count)), 6, 5),
    "WIDEST_HEAD": (lambda head: stick(shaft((head, 4), (10, 40))), 31.9, 32.1),
    "LONGEST_HEAD": (lambda head: stick(shaft((15, head), (10, 40))).has_head, 14.9, 15.1),
    "WIDEST_HOLE": (lambda bore: touches("FIT", holed(bore), rod(10, 10)), 13.1, 13.3),
    "WIDEST_FOR_SCREW": (
        lambda bore: touches("FIT", holed(bore), shaft((15, 4), (6, 30), start=-9)),
        10.1,
        10.3,
    ),
    "SHORT_SHAFT": (lambda length: touches("FIT", holed(12), rod(10, length)), 5.1, 4.9),
    "LOOSER": (
        lambda bore: touches("FIT", cut(holed(6), rod(bore, 4)), shaft((10, 4), (6, 20))) == 2,
        10.24,
        10.26,
    ),
    "CRADLE_PLAY": (lambda bore: touches("FIT", half_shell(bore, 170), rod(4, 10)), 4.38, 4.42),
    "BALL_PLAY": (lambda size: touches("BALL", cut(SLAB, ball(size)), ball(4)), 4.38, 4.42),
    "LIKE_HOLES": (lambda bore: touches("HOLES", holed(5), holed(bore, (10, 15))), 3.05, 2.95),
    "HOLES_APART": (lambda z: touches("HOLES", holed(4), holed(4, (10 + z, 25))), 3.9, 4.1),
    "FURTHEST_HOLES": (lambda z: touches("HOLES", holed(9), holed(9, (10 + z, 25))), 5.9, 6.1),
    "AT_END": (lambda out: fit(0, (0, 1), on_axis(), (-9, 10 + out)).is_at_end, 2.4, 2.6),
    "OPPOSED": (
        lambda angle: touches("FLATS", SLAB, moved(rod(9, 5), at(turn=angle, about=(1, 0, 0)))),
        0.09,
        0.11,
    ),
    "PLAY_SHARE": (lambda y: touches("FLATS", SLAB, block((0, 9), (0, y), (0.4, 5))), 0.85, 0.75),
    "MOST_NEAR_FLATS": (pads, 16, 17),
    "ALONG": (lambda angle: touches("CURVED", SLAB, lying_rod(10, 5, angle)), 0.45, 0.55),
    "SIDE_PLAY": (
        lambda y: touches("SLOT", cut(SLAB, block((-9, 9), (-y, y), (-5, 0))), rod(2, 9, z=-7)),
        1.39,
        1.41,
    ),
    "SIDE_OVERLAP": (lambda z: touches("CURVED", SLAB, lying_rod(1.6, 0.8 - z)), 0.075, 0.085),
    "RIMS_APART": (
        lambda x: touches("CURVED", ring(5, 40, 9), moved(ring(5, 20, 9), at(30 + x))),
        0.19,
        0.21,
    ),
    "TIP_WIDTH": (lambda size: set_screw(size), 10.4, 10.6),
    "TIP_AIM": (lambda aside: set_screw(aside=aside), 1.2, 1.3),
    "TIP_DEPTH": (lambda depth: set_screw(depth=depth), 2.9, 3.1),
    "SUNK_DEPTH": (lambda z: touches("SUNK", SLAB, shaft((5, 30), (9, 3), start=-z)), 2.1, 1.9),
    "ROLLER_FACES": (lambda chamfers: rolling_element(*shapes(roller(chamfers))), 4, 5),
    "RACEWAY_PLAY": (
        lambda x: touches("ROLLING", rod(20, 9), moved(ball(4), at(x, 0, 4))),
        12.34,
        12.36,
    ),
    "LEAST_RACEWAY": (
        lambda size: touches("ROLLING", ball(size), moved(ball(4), at(0, size / 2 + 2))),
        6.1,
        5.9,
    ),
    "FEWEST_ROLLERS": (has_bearing, 3, 2),
    "THIN_BELT": (lambda inner: belted(inner, 20), 12.2, 11.8),
    "LEAST_WRAP": (idler_is_wrapped, 21, 19),
    "WIDEST_FLANGE": (lambda flange: belted(flange=flange), 59, 61),
    "LEAST_FLANK": (
        lambda flank: touches("SLOT", moved(v_wheel(flank), at(y=20 - flank)), v_rail()),
        0.81,
        0.79,
    ),
    "OUTPUT_SHARE": (is_motor_output, 5.3, 5.5),
    "ALIKE": (lambda angle: meeting(flat(-Z), flat(tilted(angle))).is_enclosed, 2.5, 2.6),
    "APART": (
        lambda angle: (
            on_flats(meeting(flat(Z), flat(tilted(angle))), None, alone=False).free == "z"
        ),
        5.8,
        5.7,
    ),
    "ACROSS": (lambda angle: is_keyed(normal=tilted(angle)), 26, 25.5),
    "PUSHING": (tappet_slides, 59, 61),
    "LEAST_LEVER": (lambda lever: is_keyed(lever, room=0.5), 2.1, 1.9),
    "LEVER_SHARE": (lambda lever: is_keyed(lever, diameter=20), 1.1, 0.9),
    "LEAST_TRAVEL": (has_guide, 5.1, 4.9),
    "MOST_DIRECTIONS": (
        lambda n: (
            len(lines_of([fit(0, (0, 1), on_axis(aside=9 * (k % n))) for k in range(n + 1)])) == n
        ),
        12,
        13,
    ),
}


def test_every_threshold_has_a_case():
    assert set(CASES) == {name for name in vars(thresholds) if name.isupper()}


@pytest.mark.parametrize("name", CASES)
def test_the_measurement_changes_at_the_threshold(name):
    probe, within, beyond = CASES[name]
    assert (bool(probe(within)), bool(probe(beyond))) == (True, False)


def test_balls_lie_between_raceways_only_if_those_face_each_other():
    assert has_bearing(3, slope=58)
    assert not has_bearing(3, slope=62)


@pytest.mark.parametrize(("travel", "is_held"), [(14.9, True), (15.1, False)])
def test_a_shaft_goes_with_its_hub_unless_that_has_far_to_slide(travel, is_held):
    fits = (fit(n, (2, n), on_axis(), (0, 40), (0, 40 - way)) for n, way in enumerate((1, travel)))
    assert (effects([LARGE, SMALL, Part((10, 10, 40))], *fits)[1] == "carried") == is_held

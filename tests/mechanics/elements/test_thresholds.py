"""Each figure of `thresholds.py`, with a shape just within it and one just beyond."""

import math
from dataclasses import replace

import numpy as np
import pytest
from swept_solids import (
    ball,
    face,
    helix,
    loft,
    place,
    polygon,
    round_about,
    shaft,
    swept,
    teeth,
    wheel,
)

from oamonto.mechanics.elements import (
    blanks,
    cycloids,
    lobes,
    repeats,
    threads,
    thresholds,
    tooth_rows,
)
from oamonto.mechanics.elements.coils import find_coil
from oamonto.mechanics.elements.mesh_pairs import Agreed, gear_profiles
from oamonto.mechanics.elements.meshing import find_engagements
from oamonto.mechanics.elements.outline import main_axes
from oamonto.mechanics.elements.proportions import measure
from oamonto.mechanics.elements.teeth import _trued, _way_up, find_teeth
from oamonto.mechanics.elements.thread_sizes import (
    ThreadSize,
    is_round_pitch,
    pitch_in,
    thread_size,
    trued_pitch,
)
from oamonto.mechanics.elements.tooth_form import ToothForm
from oamonto.mechanics.elements.tooth_sizes import module_of, standard_pressure_angle
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.geometry.features import find_patches
from oamonto.mechanics.geometry.solids import Solid
from oamonto.mechanics.geometry.surfaces import Surface

M5 = ThreadSize("M5", 5, 0.8, 8)
M6, M8 = ThreadSize("M6", 6, 1, 10), ThreadSize("M8", 8, 1.25, 13)
DEGREE = math.pi / 180


def joined(*solids):
    return Solid.joined(solids)


def size(name, *solids, of=(M8,)):
    found = measure(joined(*solids), of)
    return found and found.sizes.get(name)


def gear(count=20, module=1.0, at=None, **more):
    radii = (module * (count / 2 + 1), module * (count / 2 - 1.25))
    row = tooth_rows.ToothRow((), at or place(), count, count, *radii, 8, module, math.pi * module)
    return replace(row, **{"depth_ratio": 0.72} | more)


def rim(radius, x=0.0):
    return tooth_rows.ToothRow((), place(x), 0, 0, radius, radius, 8, 0, 0, is_blank=True)


def layouts(*rows):
    return [found.layout for *_, found in find_engagements(rows, range(len(rows)))]


def working(stretch):
    return gear_profiles(gear(), gear(), 20 * (1 + stretch), Agreed(True, True, True))[0]


def rack(depth=0.7, lean=0.0, is_flat=True):
    outline = [(-1, -2), (6, -2), *teeth(5, depth)[::-1]]
    return find_teeth(loft(outline, 3, [(x + 3 * lean, y) for x, y in outline], is_flat))


def tapered(cone):
    outline = np.array(wheel(12))
    return find_teeth(loft(outline, 4, outline * (1 - 4 * math.tan(cone) / 6)))[0].cone


def turned_in_line(angle):
    square = polygon([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
    copies = (square.moved(place(5 * n, tilt=angle * (n % 2 - 0.5))) for n in range(6))
    return repeats.find_repeats(Solid(tuple(copies)))


def way_up(*areas):
    return _way_up(np.array(areas, float), np.linalg.norm(areas, axis=1))


def wavy(share):
    turns = np.linspace(0, math.tau, 400)
    radii = 20 + share**0.5 * np.cos(7 * turns) + (1 - share) ** 0.5 * np.cos(14 * turns)
    line = np.column_stack([radii * np.cos(turns), radii * np.sin(turns), 0 * turns])
    return lobes._waves(Surface(Shape.PLANE, place()), [line])


def form(*edges):
    return ToothForm([np.array(edge, float) for edge in edges], 1, 1)


def involute(bump):
    """A tooth of 20°, whose flanks stand out by `bump` at two thirds of its height."""
    row, shares = gear(40), np.array([0, 0.5, 0.65, 0.8, 0.93, 1])
    radii = row.root + 2.25 * shares
    rolled = np.arccos(np.minimum(20 * math.cos(20 * DEGREE) / radii, 1))
    halves = math.pi / 80 + 0.0149 - np.tan(rolled) + rolled + bump / 20 * (shares == 0.65)
    edges = [np.column_stack([side * halves, radii, 0 * radii]) for side in (1, -1)]
    return tooth_rows._involute_angle(row, ToothForm(edges, math.tau / 40, 20), 1)


def cranks(number=4, slack=0.0, beside=1.0):
    centres = helix(6, math.tau * 23 / 24)[: 5 * number : 5]
    holes = [cycloids.Cylinder(place(x, y), 2 + slack, 8) for x, y, _ in centres]
    pins = [cycloids.Cylinder(place(x + 1, y), 1, 8 * beside) for x, y, _ in centres]
    return cycloids.find_cranks(gear(), np.array([1.0, 0, 0]), holes, pins)


def is_one_thread(lead=0.0, aside=0.0, gap=0.0):
    pieces = [(place(), 0, 1), (place(4 * aside), 1 + gap, 1 + lead)]
    turns = [threads._Turn(0, at, helix(4, math.tau, own, z), 4, own) for at, z, own in pieces]
    return len(list(threads._in_threads(turns))) == 1


def wound(turns, bore=3.0):
    return swept((bore, 0), (4, 0.3), (4, 0.6), (bore, 0.9), angle=math.tau * turns, lead=1.25)


def ringed(depth=0.35, flank=20 * DEGREE):
    rise, profile = 2 * depth * math.tan(flank), [(0, -1), (8, -1)]
    for level in range(0, 10, 2):
        profile += [(8, level), (8 - 2 * depth, level + rise), (8, level + 2 * rise)]
    return threads.find_threads(swept(*profile, (8, 11), (0, 11)))


def is_taken(off, rival, drawn=6.0, own=M6, **more):
    """Whether a size that misses by `off` is taken before a rival."""
    own = replace(own, diameter=drawn / (1 - off))
    return thread_size([rival, own], drawn, **more) is own


def driven(name, depth=2.0, height=4.0):
    """A size of a screw with a square socket, a head of radius 5 and a shank of 2.5."""
    head = [(0, depth), (2, depth), (2, 0), (5, 0), (5, height)]
    socket = Solid(loft([(-1, -1), (-1, 1), (1, 1), (1, -1)], depth).faces[:4])
    return size(name, swept(*head, (2.5, height), (2.5, 20), (0, 20)), socket, of=(M5, M6))


def collared(ratio):
    """Whether the shank under a toothed head is the last length, which is 4 mm thick."""
    head = loft(wheel(16, depth=1), 4)
    return size("measuredShank", head, shaft((2 * ratio, 8), (2, 12)).moved(place(z=4))) == 4


def recessed(share):
    """The drive faces of a hollow head of radius 5, with a wall that reaches in from its rim."""
    wall = polygon([(5 * share, 0, 1), (5, 0, 0), (4.9, 0.5, 1)])
    head = [(0, 2), (1, 2), (1, 0), (5, 0), (5, 4)]
    return size("driveFaceCount", swept(*head, (2.5, 4), (2.5, 20), (0, 20)), Solid((wall,)))


def shielded(ring=0.0, shield=0.2, gap=0.4):
    low, high = 8 - 4 * gap, 8 + 4 * gap
    end = [(4, 10 * ring), (low, 10 * ring), (low, 10 * shield), (high, 10 * shield), (high, 0)]
    return size("shieldCount", swept(*end, (12, 0), (12, 10), (4, 10)))


def grooved(tube):
    """A ring with a section of 4, and a groove as wide as its radius."""
    radius, circle = 10 + tube * math.sin(math.pi / 3), Surface(Shape.TORUS, place(z=3), 0, 0)
    groove = face([(n, helix(10, math.tau, 0, 3 + (n - 0.5) * tube)) for n in (0, 1)])
    groove = replace(groove, surface=replace(circle, radius=radius, tube=tube), sign=-1)
    return size("racewayCount", shaft((10, 6), bore=6), Solid((groove,)))


def rolling(body, number=5, level=2.0):
    row = round_about(body.moved(place(10, 0, level)), number)
    return size("rollingForm", shaft((9, 12), bore=7), shaft((13, 12), bore=11), row)


def bar(chamfer=0.0):
    corner = [(6, 4 - chamfer), (6 - chamfer, 4)] if chamfer else [(6, 4)]
    return loft([(0, 0), (6, 0), *corner, (0, 4)], 20)


def on_a_block(length):
    block = loft([(-10, -6), (10, -6), (10, 6), (-10, 6)], 10).moved(place(z=length))
    return size("measuredSeat", shaft((10, length), bore=3), Solid(block.faces[:4]))


# By threshold: a question, a value for which the answer is yes, and one for which it is no.
CASES = {
    "ROUNDING": (
        lambda x: repeats._step_through(*np.array([[-1, 0, 0], [0, 0, 0], [1, x, 0]])).is_straight,
        *(0.0035, 0.0045),
    ),
    "SAME_SIZE": (
        lambda x: len(main_axes(joined(shaft((4, 9)), shaft((3, 20)).moved(place(x))))) == 1,
        *(0.019, 0.021),
    ),
    "SAME_TO_A_TENTH": (
        lambda x: size("hasThreadedEnds", shaft((3.233 - x / 2, 12), (4, 9), (3.233, 12))),
        *(0.055, 0.065),
    ),
    "EXACT_SHARE": (lambda x: working(x).radius is None, 0.0009, 0.0011),
    "CLOSE_SHARE": (lambda x: trued_pitch(2 * (1 + x)) == 2, 0.0029, 0.0031),
    "SPLINE_SHARE": (lambda x: M8.named(1.25 * (1 - x)) == "M8", 0.019, 0.021),
    "LEAST_STEP": (
        lambda x: size("grooveCount", shaft((5, 20), (5 * (1 - x), 1), (5, 4))),
        *(0.031, 0.029),
    ),
    "PARALLEL": (lambda x: repeats.is_coaxial(place(), place(tilt=x), 1), 0.0045, 0.0055),
    "NEARLY_PARALLEL": (
        lambda x: repeats.axis_near(shaft((4, 9)), place(tilt=x), 1).z[2] == 1,
        *(0.019, 0.021),
    ),
    "MOSTLY_ALONG": (lambda x: form([(0, 0, 0), (1, math.tan(x * DEGREE), 1)]).twist, 29, 31),
    "FEWEST_REPEATS": (
        lambda n: list(repeats._like_faces(round_about(Solid(bar().faces[:1]), n))),
        *(4, 3),
    ),
    "WIDEST_STEP": (
        lambda x: repeats._step_through(*(helix(9, n * x * DEGREE)[-1] for n in (1, 2, 3))),
        *(79, 81),
    ),
    "SAME_FACING": (turned_in_line, 0.09, 0.11),
    "WHOLE_COUNT": (
        lambda x: (
            _trued(repeats.RepeatStep(place(), math.tau / (20 + x), False), bar()).size
            == math.tau / 20
        ),
        *(0.045, 0.055),
    ),
    "MISSING_TEETH": (lambda n: find_teeth(loft(wheel(20, n), 5))[0].is_whole, 2, 3),
    "STEEP_FLANK": (
        lambda x: way_up(*[(s * x, (1 - x * x) ** 0.5, 0) for s in (1, -1)], (0, 0, 5))[1] == 0,
        *(0.41, 0.39),
    ),
    "LEAST_PUSH": (lambda x: way_up((1, x, 0), (-1, x, 0)) is not None, 0.065, 0.055),
    "SHALLOWEST_TOOTH": (rack, 0.16, 0.14),
    "SHALLOWEST_LOBE": (lambda x: rack(x, is_flat=False), 0.075, 0.065),
    "DEEPEST_TOOTH": (rack, 1.45, 1.55),
    "LOBE_PURITY": (wavy, 0.63, 0.57),
    "LEAST_HELIX": (lambda x: rack(lean=x)[0].helix, 0.011, 0.009),
    "LEAST_SPIRAL": (
        lambda x: form([(0, 0, 0), (x, 0, 1)], [(x, 0, 1), (0, 0, 2)]).is_herringbone,
        *(0.055, 0.045),
    ),
    "LEAST_CONE": (lambda x: tapered(x * DEGREE), 4.5, 3.5),
    "LONG_EDGE": (
        lambda x: tooth_rows._runs_the_length(np.outer([1, x], [1, 0]), np.ones(2, bool), [0, 1])[
            1
        ],
        *(0.42, 0.38),
    ),
    "SLANTED_END": (
        lambda x: (
            tooth_rows._on_pitch_cone(np.array([0.5, 0.5, 0.6]), np.array([9, 9, 9 / (1 - x)])) == 9
        ),
        *(0.09, 0.11),
    ),
    "INVOLUTE_STRAY": (involute, 0.009, 0.015),
    "SAME_PRESSURE_ANGLE": (lambda x: standard_pressure_angle((20 + x) * DEGREE), 0.9, 1.1),
    "MOST_SHIFT": (lambda x: module_of(20, 44 + 4 * x, 35 + 4 * x, 0) == 2, 0.9, 1.1),
    "MODULE_BY_TIP": (lambda x: module_of(20, 44 * (1 - x), 37, 0) == 2, 0.009, 0.011),
    "MODULE_BY_DEPTH": (lambda x: module_of(20, 45.2, 45.2 - 9 * (1 - x), 0) == 2, 0.035, 0.045),
    "TIPS_APART": (lambda x: layouts(gear(), gear(at=place(22 + 2.25 * x))), 0.24, 0.26),
    "DRAWN_THROUGH": (lambda x: layouts(gear(), gear(at=place(22 - 2.25 * x))), 1.9, 2.1),
    "OTHER_PITCH": (
        lambda x: layouts(gear(), gear(20, 1 - x, place(17.5), depth_ratio=0.4)),
        *(0.29, 0.31),
    ),
    "ASKEW": (lambda x: layouts(gear(), gear(at=place(20, tilt=x))) == ["parallel"], 0.09, 0.11),
    "RIMS_NEAR": (lambda x: layouts(rim(15), rim(25, 40 / (1 - x))), 0.019, 0.021),
    "WIDEST_BLANK": (lambda x: blanks.find_blank(find_patches(shaft((5, 10 * x)))), 1.9, 2.1),
    "FINEST_BLANK": (lambda x: x in blanks._modules.__wrapped__(10), 0.5, 0.4),
    "FEWEST_BLANK_TEETH": (lambda n: 1 in blanks._modules.__wrapped__(n / 2), 10, 9),
    "OTHER_MODULE": (lambda x: working(x).module, 0.055, 0.045),
    "SMALLEST_DISC": (lambda x: cycloids.may_be_disc(gear(tip=x, depth_ratio=0.2)), 11, 9),
    "PIN_NEAR": (lambda x: cranks(slack=x), 0.75, 0.85),
    "PIN_BESIDE": (lambda x: cranks(beside=x), 0.22, 0.18),
    "FEWEST_CRANKS": (cranks, 3, 2),
    "LEAST_TURN": (lambda x: list(threads._helices([face([(0, helix(4, x, 1))])])), 1.35, 1.15),
    "LEAST_WINDING": (
        lambda x: threads.find_threads(joined(shaft((3, 9)), wound(x / 8))),
        *(3.2, 2.8),
    ),
    "STEEPEST_LEAD": (lambda x: threads._as_helix(0, helix(1, 3, x), place().z), 8.5, 9.5),
    "SAME_HELIX": (lambda x: is_one_thread(lead=x), 0.075, 0.085),
    "THREAD_OFF_AXIS": (lambda x: is_one_thread(aside=x), 0.19, 0.21),
    "THREAD_BREAK": (lambda x: is_one_thread(gap=x), 1.9, 2.1),
    "CREST_BAND": (
        lambda x: threads._with_faces(
            threads.DrawnThread((), place(), 9, 8, 6, 1, 1, False, 0.5), shaft((4 + x, 9))
        ),
        *(0.14, 0.16),
    ),
    "BORE_SHARE": (
        lambda x: (
            threads._with_faces(
                threads.DrawnThread((), place(), 9, 8, 6, 1, 1, False, 0.5),
                shaft((6, 9 * x), bore=3),
            ).is_internal
        ),
        *(0.055, 0.045),
    ),
    "REGULAR_SHARE": (
        lambda x: threads._repeats(np.array([0, 0.5] * x + [0.2] * 2 * (10 - x)), 2),
        *(8, 7),
    ),
    "RING_FLANK": (lambda x: ringed(flank=x * DEGREE), 48, 52),
    "SHALLOWEST_RING": (ringed, 0.31, 0.29),
    "DEEPEST_RING": (ringed, 0.95, 1.05),
    "ROUND_PITCH": (lambda x: is_round_pitch(2 + x), 0.0014, 0.0016),
    "THREAD_STRAY": (lambda x: thread_size([M8], 8 * (1 + x)), 0.048, 0.052),
    "CORE_STRAY": (lambda x: thread_size([M8], M8.cores[2] * (1 - x)), 0.024, 0.028),
    "LEAST_SPANNER": (lambda x: thread_size([M8], 6.75, spanner=8 * x), 1.5, 1.4),
    "CORE_HANDICAP": (lambda x: is_taken(x, M8, 6.75), 0.0035, 0.0045),
    "INCH_HANDICAP": (lambda x: is_taken(x, replace(M6, name="1/4-20")), 0.0018, 0.0022),
    "PITCH_HANDICAP": (
        lambda x: is_taken(x, M6, own=replace(M6, name="#12-28"), pitch=25.4 / 28),
        *(0.026, 0.03),
    ),
    "SPANNER_HANDICAP": (
        lambda x: is_taken(x, M6, own=replace(M6, name="1/4-20"), spanner=25.4 * 7 / 16),
        *(0.007, 0.009),
    ),
    "SPANNER_WEIGHT": (lambda x: is_taken(x, replace(M6, spanner=11.1), spanner=10), 0.009, 0.011),
    "ODD_SPANNER": (lambda x: is_taken(x, replace(M6, spanner=5), spanner=10), 0.018, 0.022),
    "FINEST_PITCH": (lambda x: pitch_in(f"M8x{x}", M8), 0.45, 0.4),
    "LEAST_TURNED": (on_a_block, 15, 11),
    "SHORTEST_LAND": (lambda x: size("grooveCount", shaft((5, 20), (4, x), (5, 4))), 0.22, 0.18),
    "MAIN_LAND": (
        lambda x: size("stepCount", shaft((5, 10 * x), (4, 10 - 10 * x), bore=2)),
        *(0.16, 0.14),
    ),
    "SHORTEST_STEP": (lambda x: size("stepCount", shaft((5, 30), (3, 3 * x))), 0.37, 0.33),
    "SHORTEST_SHANK": (lambda x: size("hasHead", shaft((5, 3), (2.5, 2.5 * x))), 0.75, 0.65),
    "LEAST_HEAD": (lambda x: size("hasHead", shaft((4 * x, 3), (4, 20))), 1.17, 1.13),
    "HIGHEST_HEAD": (lambda x: size("hasHead", shaft((5, 5 * x), (3, 20))), 1.9, 2.15),
    "COLLAR": (collared, 1.65, 1.55),
    "RECESS": (recessed, 0.38, 0.42),
    "THINNER_END": (
        lambda x: size("threadRatio", shaft((10, 5), (6, 20), (6 * x, 9))) < 1,
        *(0.91, 0.93),
    ),
    "SHALLOWEST_DRIVE": (lambda x: driven("driveFaceCount", depth=5 * x), 0.085, 0.075),
    "GAUGED_HEAD": (lambda x: driven("nearestThread", height=2.5 * x) == "M6", 1.35, 1.25),
    "THIN_SHAFT": (lambda x: size("bodyRatio", shaft((20, 30), (20 * x, 20))), 0.19, 0.21),
    "BODY": (lambda x: size("bodyRatio", shaft((20 * x, 30), (20, 2), (2, 20))), 0.72, 0.68),
    "STOUT": (lambda x: size("bodyRatio", shaft((20, 20 * x), (2, 20))), 0.52, 0.48),
    "STUB": (lambda x: size("hasStub", shaft((4 * x, 30), (4, 9))), 2.6, 2.4),
    "GEAR_WHEEL": (
        lambda x: size("measuredWidth", loft(wheel(10), 4), shaft((3, 12 / x))),
        *(0.38, 0.42),
    ),
    "OPEN_RING_THICKNESS": (
        lambda x: not size("measuredSeat", shaft((10, 20 * x), bore=7, angle=6)),
        *(0.29, 0.31),
    ),
    "OPEN_RING_BORE": (
        lambda x: not size("measuredSeat", shaft((10, 1), bore=10 * x, angle=6)),
        *(0.26, 0.24),
    ),
    "COIL_BORE": (lambda x: find_coil(wound(9, 4 * x)), 0.33, 0.27),
    "COIL_GAP": (lambda x: find_coil(wound(1 - x / 360)), 30, 50),
    "SEAT": (
        lambda x: size("measuredSeat", shaft((10, 1), (10 * x, 9), bore=3)) < 20,
        *(0.82, 0.78),
    ),
    "RING_FACE": (lambda x: shielded(ring=x), 0.09, 0.11),
    "SHIELD_DEPTH": (lambda x: shielded(shield=x), 0.29, 0.31),
    "RING_SHARE": (lambda x: shielded(gap=x), 0.26, 0.24),
    "RACEWAY_RADIUS": (lambda x: grooved(4 * x), 0.31, 0.29),
    "FEWEST_BALLS": (lambda n: rolling(ball(1), n, 6), 3, 2),
    "FEWEST_ROLLERS": (lambda n: rolling(shaft((1, 4)), n), 5, 4),
    "ROLLER_ARC": (lambda x: rolling(Solid(shaft((1, 4), angle=x).faces[1:2])), 2.6, 2.4),
    "EDGE_BREAK": (lambda x: size("barSection", bar(4 * x)), 0.24, 0.26),
}


@pytest.mark.parametrize("name", CASES)
def test_a_threshold_has_another_outcome_on_either_side(name):
    question, within, beyond = CASES[name]
    assert [bool(question(within)), bool(question(beyond))] == [True, False]


def test_every_threshold_has_a_case():
    assert {name for name in vars(thresholds) if name.isupper()} == set(CASES)

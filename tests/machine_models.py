"""Small machines whose joints are known by construction. Each gives its designs and its parts."""

import math

from element_shapes import (
    at,
    ball,
    block,
    circlip,
    cut,
    fused,
    hexagon,
    lines,
    lobed_disc,
    moved,
    nut,
    polar,
    prism,
    raceway,
    revolved,
    ring,
    shaft,
    spur,
    torus,
)

ALONG_X = {"turn": 90, "about": (0, 1, 0)}
"""Lays z along x."""


def rod(diameter, length, x=0, y=0, z=0):
    return moved(shaft((diameter, length)), at(x, y, z))


def plate(x, y, z, *holes):
    """A block with holes (x, y, diameter) through it."""
    drills = [rod(size, z[1] - z[0], a, b, z[0]) for a, b, size in holes]
    return cut(block(x, y, z), *drills) if holes else block(x, y, z)


def bar(length, hole, thickness=4):
    return plate((-7, length + 7), (-7, 7), (0, thickness), (0, 0, hole), (length, 0, hole))


def oval(length, width, height):
    """From a half round about the origin to one at `length` along x."""
    ends = (rod(width, height, x) for x in (0, length))
    return fused(block((0, length), (-width / 2, width / 2), (0, height)), *ends)


def bolt(*steps):
    """Its head lies below z = 0, and its steps (diameter, length) above."""
    size = steps[-1][0]
    return fused(moved(hexagon(1.67 * size + 2, 4), at(z=-4)), shaft(*steps))


def placed(**designs):
    return designs, [(name, at()) for name in designs]


def lap(hole=6.6, lower=6.6, screws=2):
    """Two plates under M6 bolts: with nuts, or screwed into the upper plate if it is tapped."""
    holes = lambda size: [(30 * n, 0, size) for n in range(max(screws, 2))]  # noqa: E731
    designs = {
        "cover": plate((-12, 42), (-12, 12), (0, 5), *holes(hole)[: screws or 2]),
        "base": plate((-15, 90), (-20, 20), (5, 15), *holes(lower)[: screws or 2]),
        "bolt": bolt((6, 24 if lower > 6 else 13)),
        "nut": nut(10, 5, 4.917),
        "washer": ring(6.4, 12, 1.6),
    }
    parts = [("cover", at()), ("base", at()), *(("bolt", at(30 * n)) for n in range(screws))]
    for n in range(screws if lower > 6 else 0):
        parts += [("washer", at(30 * n, z=15)), ("nut", at(30 * n, z=16.6))]
    return {name: designs[name] for name, _ in parts}, parts


def hinge(room, style):
    """An arm in a clevis, on a clevis pin, a plain pin, a shoulder bolt or a common bolt."""
    top, size = 20 + room, 8
    clevis = plate((-30, 10), (-10, 10), (0, top), (0, 0, size + room))
    clevis = cut(clevis, block((-20, 11), (-11, 11), (5, top - 5)))
    arm = plate((-8, 60), (-8, 8), (5 + room / 2, 15 + room / 2), (0, 0, size + room))
    designs, parts = placed(clevis=clevis, arm=arm)
    clevis_pin = moved(shaft((12, 2), (8, top), (7.4, 0.9), (8, 2)), at(z=-2))
    designs["pin"], keeper = {
        "clevis pin": (clevis_pin, circlip(7.4, 9.8, 0.8)),
        "plain pin": (rod(8, top), None),
        "shoulder bolt": (bolt((8, top), (6, 8)), nut(10, 5, 6)),
        "common bolt": (bolt((8, top + 9)), nut(13, 6.8, 8)),
    }[style]
    parts.append(("pin", at()))
    if keeper:
        designs["keeper"] = keeper
        parts.append(("keeper", at(z=top)))
    return designs, parts


def four_bar(pins):
    """A parallelogram on tight bolts, or with nothing drawn in its holes."""
    x, y = polar(30, 60)
    designs = {"frame": plate((-15, 75), (-15, 9), (0, 4), (0, 0, 6), (60, 0, 6))}
    designs |= {"crank": bar(30, 6), "coupler": bar(60, 6)}
    parts = [("frame", at()), ("coupler", at(x, y)), *(("crank", at(a, 0, 4, 60)) for a in (0, 60))]
    if pins:
        designs |= {"bolt": bolt((6, 15)), "nut": nut(10, 5, 6)}
        for a, b in ((0, 0), (60, 0), (x, y), (60 + x, y)):
            parts += [("bolt", at(a, b)), ("nut", at(a, b, 8))]
    return designs, parts


def hub(style, room=0.2):
    """A lever on the end of a shaft that turns in a block."""
    designs = {"block": plate((-30, 30), (-30, 30), (0, 15), (0, 0, 14 + room))}
    end, bore = rod(10, 10, z=16), rod(10 + room, 10, z=16)
    if style == "flat":
        end, bore = (
            cut(e, block((x, 9), (-9, 9), (15, 27))) for e, x in ((end, 4), (bore, 4 + room / 2))
        )
    elif style == "hexagon":
        end, bore = (moved(hexagon(size, 10), at(z=16)) for size in (10, 10 + room))
    elif style == "spline":
        end, bore = (_splined(size) for size in (0, room))
    elif style == "key":
        designs["key"] = block((3.2, 6.2), (-1.5, 1.5), (17, 25))
        end = cut(end, designs["key"])
        bore = fused(bore, block((0, 6.4), (-1.5 - room / 2, 1.5 + room / 2), (16, 26)))
    elif style == "set screw":
        screw = cut(shaft((4, 5)), moved(hexagon(2, 2), at(z=3)))
        designs["screw"] = moved(screw, at(-5, 0, 21, -90, (0, 1, 0)))
        bore = fused(bore, moved(shaft((3.3, 14)), at(-14, 0, 21, **ALONG_X)))
    designs["shaft"] = fused(moved(shaft((20, 4), (14, 16)), at(z=-4)), end)
    return placed(**designs, lever=cut(block((-12, 50), (-12, 12), (16, 26)), bore))


def _splined(room):
    rib = block((0, 7), (-1.2 - room / 2, 1.2 + room / 2), (16, 26))
    ribs = fused(rod(8 + room, 10, z=16), *(moved(rib, at(turn=60 * n)) for n in range(6)))
    return cut(ribs, moved(ring(11 + room, 20, 10), at(z=16)))


def on_bearing(style):
    """A shaft in a housing, on a bearing of rings and balls or rollers, or of one solid."""
    inner, outer, element = raceway(10, 17, 9, 20, 5), raceway(23, 30, 9, 20, 5), ball(5)
    if style == "rollers":
        inner, outer, element = ring(10, 16, 9), ring(24, 30, 9), rod(4, 6, z=-3)
    designs, parts = placed(
        housing=plate((-30, 30), (-30, 30), (0, 9), (0, 0, 30)),
        shaft=moved(shaft((13, 30), (10, 60)), at(z=-30)),
    )
    around = [at(*polar(10, 72 * n), 4.5) for n in range(5)]
    if style == "one solid":
        designs["bearing"] = fused(inner, outer, *(moved(ball(5.2), each) for each in around))
        return designs, [*parts, ("bearing", at())]
    designs |= {"inner": inner, "outer": outer, "roller": element}
    return designs, [*parts, ("inner", at()), ("outer", at()), *(("roller", p) for p in around)]


def stage(room):
    """A carriage on two rods between two blocks, resting against a stop."""
    holes = lambda size: [(0, 0, size), (30, 0, size)]  # noqa: E731
    frame = cut(
        plate((-12, 42), (-12, 25), (0, 120), *holes(8)), block((-13, 43), (-13, 15), (10, 110))
    )
    designs, parts = placed(
        frame=frame,
        carriage=plate((-10, 40), (-10, 10), (14, 40), *holes(8 + room)),
        stop=fused(rod(8, 4, 15, 0, 10), rod(5, 8, 15, 0, 2)),
    )
    designs |= {"frame": cut(frame, rod(4.2, 10, 15)), "rod": shaft((8, 120))}
    return designs, [*parts, ("rod", at()), ("rod", at(30))]


def yoke(room, turn=35):
    """A Scotch yoke: a crank pin in the slot of a bar that slides in a channel."""
    x, y = polar(12, turn)
    frame = plate((-80, 80), (-40, 40), (-10, 0), (0, 0, 10 + room))
    guide = cut(
        block((50, 70), (-12, 12), (0, 20)),
        block((49, 71), (-5 - room / 2, 5 + room / 2), (6, 12 + room)),
    )
    slot = moved(oval(32, 6 + room, 6), at(x, -16, 6, 90))
    slider = fused(block((x - 8, x + 8), (-26, 26), (6, 12)), block((x, x + 85), (-5, 5), (6, 12)))
    crank = fused(moved(shaft((10, 10), (36, 5)), at(z=-10)), rod(6, 7, x, y, 5))
    return placed(frame=fused(frame, guide), crank=crank, yoke=cut(slider, slot))


def engine(turn):
    """A crank, a rod and a round piston in its bore, all drawn line to line."""
    x, y = polar(10, turn)
    reach = x + math.sqrt(50**2 - y**2)
    barrel = cut(
        block((35, 90), (-16, 16), (0, 30)), moved(shaft((24, 55)), at(35, 0, 15, **ALONG_X))
    )
    piston = moved(shaft((24, 20)), at(reach - 8, 0, 15, **ALONG_X))
    piston = cut(piston, block((reach - 9, reach + 9), (-13, 13), (10, 20)), rod(6, 30, reach))
    return placed(
        frame=fused(plate((-25, 90), (-25, 25), (-10, 0), (0, 0, 10)), barrel),
        crank=fused(moved(shaft((10, 10), (30, 5)), at(z=-10)), rod(6, 16, x, y, 5)),
        rod=moved(bar(50, 6), at(x, y, 13, math.degrees(math.atan2(-y, reach - x)))),
        piston=piston,
        pin=rod(6, 20, reach, 0, 5),
    )


def latch(*stops):
    """A lever on a stub, with stops against its sides at these y."""
    lugs = [block((40, 46), (y, y + math.copysign(5, y)), (0, 6)) for y in stops]
    base = fused(block((-20, 60), (-20, 20), (-5, 0)), rod(8, 10), *lugs)
    return placed(base=base, lever=plate((-8, 50), (-6, 6), (0, 6), (0, 0, 8.2)))


def cam(nose="flat"):
    """An eccentric that lifts a round tappet, by its flat foot or by a rounded one."""
    x, y = polar(4, 50)
    guide = cut(
        block((30, 50), (-10, 10), (0, 20)), moved(shaft((8.1, 20)), at(30, 0, 10, **ALONG_X))
    )
    foot, stem = block((x + 12, x + 15), (-9, 9), (6, 14)), x + 15
    if nose == "ball":
        stem = x + math.sqrt(17**2 - y**2)
        foot = moved(ball(10), at(stem, 0, 10))
    return placed(
        frame=fused(plate((-25, 60), (-25, 25), (-10, 0), (0, 0, 10.1)), guide),
        cam=fused(rod(10, 15, z=-10), rod(24, 10, x, y, 5)),
        tappet=fused(foot, moved(shaft((8, 60)), at(stem, 0, 10, **ALONG_X))),
    )


def wheels(centres, belt=False):
    """Wheels of 40 and 20 mm on two stubs, perhaps with a belt 2 mm thick round them."""
    base = fused(block((-30, 100), (-30, 30), (-6, 0)), rod(6, 14), rod(6, 14, centres))
    large, small = (moved(ring(6.1, d, 10), at(x, 0, 1)) for d, x in ((40, 0), (20, centres)))
    designs = {"base": base, "large": large, "small": small}
    if belt:
        designs["belt"] = moved(cut(loop(22, 12, centres), loop(20, 10, centres)), at(z=3))
    return placed(**designs)


def loop(large, small, centres):
    angle = math.degrees(math.acos((large - small) / centres))
    (a, b), (c, d) = polar(large, angle), polar(small, angle)
    runs = prism(lines((a, -b), (centres + c, -d), (centres + c, d), (a, b)), 6)
    return fused(runs, rod(2 * large, 6), rod(2 * small, 6, centres))


def post(depth):
    """A stepped pin, line to line in a hole that is deeper than its stub, or that it passes."""
    base = cut(block((-20, 20), (-20, 20), (0, depth)), rod(6, depth))
    return placed(base=base, post=shaft((6, 14), (10, 60), start=depth - 14))


def quill(length):
    """A plain shaft in a bore three diameters long."""
    return placed(
        arm=plate((-20, 60), (-20, 20), (0, 30), (0, 0, 10.1)), quill=rod(10, length, z=-5)
    )


def ball_joint():
    socket = cut(block((-15, 15), (-15, 15), (-15, 5)), ball(20.2))
    return placed(socket=socket, stud=fused(ball(20), rod(8, 40)))


def motor():
    """A one-solid motor with no screws drawn, and a lever on the flat of its shaft."""
    mounts = [(x, y, 3) for x in (-15, 15) for y in (-15, 15)]
    flat = block((2, 9), (-9, 9), (8, 30))
    body = fused(plate((-21, 21), (-21, 21), (-40, 0), *mounts), rod(22, 2), cut(rod(5, 24), flat))
    return placed(
        motor=body,
        bracket=plate((-25, 70), (-25, 25), (0, 4), (0, 0, 22.4), *mounts),
        lever=cut(block((-8, 40), (-8, 8), (12, 20)), cut(rod(5, 24), flat)),
    )


def countershaft():
    """Two gears drawn line to line on a plain shaft, each in mesh with a gear on a stub."""
    stubs = rod(5, 32, 15), rod(5, 32, -15)
    frame = fused(plate((-30, 30), (-20, 20), (-8, 0), (0, 0, 5)), *stubs)
    designs = {"frame": frame, "shaft": rod(5, 60, z=-10)}
    designs |= {"tight": cut(spur(15, 1), rod(5, 8)), "free": cut(spur(15, 1), rod(5.1, 8))}
    gears = [
        ("tight", at(z=2)),
        ("tight", at(z=14)),
        ("free", at(15, 0, 2)),
        ("free", at(-15, 0, 14)),
    ]
    return designs, [("frame", at()), ("shaft", at()), *gears]


def oldham(offset):
    """Two shafts, and a disc between them with a groove across each side."""
    frame = cut(block((-30, 30), (-30, 30), (-20, 44)), block((-31, 31), (-31, 22), (-8, 32)))
    tongues = block((-14, 14), (-3, 3), (8, 11)), block((-3, 3), (-14, 14), (13, 16))
    grooves = block((-20, 20), (-3, 3), (8, 11)), block((-3, 3), (-20, 20), (13, 16))
    return placed(
        frame=cut(frame, rod(10.1, 12, z=-20), rod(10.1, 12, offset, 0, 32)),
        input=fused(shaft((10, 22), (30, 8), start=-22), tongues[0]),
        disc=moved(cut(rod(30, 8, z=8), *grooves), at(offset)),
        output=moved(fused(shaft((30, 8), (10, 22), start=16), tongues[1]), at(offset)),
    )


def two_gears(centres):
    stubs = fused(block((-20, 50), (-20, 20), (-5, 0)), rod(4, 12), rod(4, 12, centres))
    designs = {"base": stubs, "pinion": cut(spur(12, 1, flank=3), rod(4.1, 8))}
    return designs, [("base", at()), ("pinion", at()), ("pinion", at(centres))]


def vice(length=80, bar=70):
    """A spindle with no thread drawn, in a hole of its tap drill. A tommy bar passes its head."""
    ends = block((-20, 20), (-10, 12), (0, 14)), block((-20, 20), (-10, 25), (80, 90))
    bed = fused(block((-20, 20), (-20, -10), (0, 90)), *ends)
    jaw = fused(block((-20, 20), (-10, 25), (40, 55)), block((-3.9, 3.9), (-20, -10), (40, 55)))
    handle = moved(shaft((6, bar)), at(-bar / 2, 0, 32 - length, **ALONG_X))
    return placed(
        bed=cut(bed, rod(10.2, 14), block((-4, 4), (-21, -9), (20, 78))),
        jaw=cut(jaw, rod(8.1, 8, z=40)),
        spindle=cut(shaft((18, 16), (12, length), (8, 8), start=24 - length), handle),
        handle=handle,
    )


def tab(travel):
    """A plate 40 mm long, with play in a groove that is longer by `travel`."""
    base = cut(block((0, 40 + travel), (-10, 10), (0, 10)), block((-1, 99), (-2.1, 2.1), (4, 11)))
    return placed(base=base, tab=block((0, 40), (-2, 2), (4, 30)))


def fouled_hinge(style):
    """The end of the hinge's pin is drawn into a guard that is screwed to the arm."""
    designs, parts = hinge(0.2, style)
    holes = [rod(3, 40, x) for x in (25, 35)]
    guard = fused(block((20, 40), (-8, 8), (15.1, 39)), block((-8, 40), (-8, 8), (34, 39)))
    designs["pin"] = fused(designs["pin"], rod(6, 16, z=22))
    designs |= {"arm": cut(designs["arm"], *holes), "guard": cut(guard, *holes)}
    return designs, [*parts, ("guard", at())]


def geared_cranks(centres):
    """Two levers on aligned holes, each under a gear that is drawn as its tip cylinder."""
    base = plate((-30, 60), (-30, 30), (-5, 0), (0, 0, 3), (centres, 0, 3))
    designs = {"base": base, "lever": bar(30, 3), "gear": moved(ring(3, 23, 3), at(z=4))}
    designs["link"] = moved(bar(20, 3), at(z=4))
    parts = [(name, at(x, turn=90)) for x in (0, centres) for name in ("lever", "gear")]
    return designs, [("base", at()), *parts, *(("link", at(x, 30, 0, 90)) for x in (0, centres))]


def pierced_planetary():
    """The case has a hole in line with the planet's bore, and a loose stub ends in the sun."""
    gaps = spur(30, 1, addendum=1.25, dedendum=1, flank=3)
    case = cut(rod(44, 13, z=-5), gaps, rod(6.1, 5, z=-5), rod(2, 5, 10.5, 0, -5))
    return placed(
        case=case,
        sun=cut(fused(spur(12, 1, flank=3), rod(6, 24, z=-10)), rod(3.2, 4, z=-10)),
        stub=shaft((20, 10), (3, 12), start=-28),
        planet=moved(cut(spur(9, 1, flank=3), rod(2, 8), rod(4, 4, z=4)), at(10.5)),
        carrier=fused(plate((-6, 14), (-6, 6), (9, 13), (0, 0, 6.1)), rod(3.9, 5, 10.5, 0, 4)),
    )


def flanges(bore):
    holed = lambda x, z: plate((-30, x), (-30, 30), z, (0, 0, bore))  # noqa: E731
    return placed(base=holed(90, (0, 5)), cover=holed(30, (5, 10)))


def pillar(height):
    base = plate((-30, 30), (-30, 30), (-5, 0), (0, 0, 4))
    return placed(base=base, pillar=cut(hexagon(12, height), rod(4, height)))


def geared_motor():
    """A wheel on the flat of a motor's shaft drives a smaller gear."""
    designs, _ = motor()
    bore = cut(rod(5, 24), block((2, 9), (-9, 9), (8, 30)))
    return placed(
        motor=designs["motor"],
        bracket=fused(designs["bracket"], rod(4, 20, 18)),
        wheel=cut(spur(24, 1, start=12, flank=3), bore),
        pinion=moved(cut(spur(12, 1, start=12, flank=3), rod(4.1, 30)), at(18)),
    )


def caster(axle):
    """A wheel with a bore of 22 mm in a fork, on a bolt or a pin of 8 mm, with no bush drawn."""
    fork = cut(
        plate((-10, 60), (-10, 10), (0, 30), (0, 0, 8)), block((-11, 50), (-11, 11), (4, 26))
    )
    designs = {"fork": fork, "wheel": moved(ring(22, 80, 20), at(z=5)), "axle": rod(8, 30)}
    if axle == "bolt":
        designs |= {"axle": bolt((8, 39)), "nut": moved(nut(13, 6.8, 8), at(z=30))}
    elif axle == "off centre":
        designs["wheel"] = moved(designs["wheel"], at(0.3))
    return placed(**designs)


def clashing_rod(tilt):
    """A headed rod of no screw's proportions stands in the base, and runs into a lever."""
    designs, _ = latch()
    place = at(30, 0, -9, tilt, (0, 1, 0))
    designs["rod"] = moved(shaft((6, 4), (4, 9)), place)
    designs["base"] = cut(designs["base"], designs["rod"])
    return placed(**designs)


def stacked(shape):
    """A part with nothing to hold it, on a base: flat, in a corner, lapped, on a stub, or round."""
    base, top = block((0, 60), (0, 40), (-5, 0)), block((10, 30), (0, 20), (0, 10))
    if shape == "corner":
        base = fused(base, block((0, 60), (-5, 0), (-5, 10)))
    elif shape == "lap":
        base, top = block((0, 60), (0, 9), (-5, 0)), block((0, 9), (0, 50), (0, 5))
    elif shape == "stub":
        base, top = fused(base, rod(10, 5, 20, 9)), cut(top, rod(11, 10, 20, 9))
    elif shape == "disc":
        base, top = rod(60, 5, z=-5), rod(40, 10)
    return placed(base=base, top=top)


def plunger():
    """A plunger in a long bore, with a spring between its head and the base, drawn as a sleeve."""
    return placed(
        base=plate((-30, 30), (-30, 30), (0, 25), (0, 0, 8.1)),
        plunger=shaft((14, 3), (8, 50), (20, 4), start=-3),
        coil=moved(ring(12, 15, 25), at(z=25)),
    )


def tilting_table():
    """A table on a ball, with a crank and a rod. Rod and table spin idly about their two balls."""
    base = fused(block((-60, 60), (-60, 60), (-5, 0)), rod(6, 12, 40), rod(8, 50))
    base = fused(base, moved(ball(16), at(z=50)))
    crank = fused(cut(block((33, 47), (-7, 27), (0, 8)), rod(6, 8, 40)), rod(4, 10, 40, 20, 8))
    crank = fused(crank, moved(ball(10), at(40, 20, 18)))
    link = fused(block((32, 48), (12, 28), (16, 40)), moved(ball(10), at(40, 20, 50)))
    link = cut(fused(link, rod(4, 10, 40, 20, 40)), moved(ball(10), at(40, 20, 18)))
    table = block((-50, 50), (-30, 30), (48, 62))
    table = cut(table, moved(ball(16), at(z=50)), moved(ball(10), at(40, 20, 50)))
    return placed(base=base, crank=crank, link=link, table=table)


def clamped_bar(gap):
    """A square bar in a channel with side play, and a screw whose end is `gap` from it."""
    holder = cut(block((-12, 12), (0, 20), (-12, 12)), block((-4.1, 4.1), (0, 20), (-4, 4.4)))
    screw = moved(bolt((5, 8)), at(0, 10, -12 - gap))
    holder = cut(holder, rod(5, 8, 0, 10, -12), block((-4.1, 4.1), (0, 20), (-5, -4)))
    return placed(holder=holder, bar=block((-4, 4), (-30, 50), (-4, 4.4)), screw=screw)


def cycloidal_drive():
    """Seven lobes in eight pins. The output plate is line to line on the input shaft."""
    spots = [(11, 0), (0, 11), (-11, 0), (0, -11)]
    lobes = cut(lobed_disc(7, 20, 2, 1.5), rod(10, 5), *(rod(7, 5, x, y) for x, y in spots))
    turns = (n * math.tau / 8 for n in range(8))
    pins = (rod(4, 5, 20 * math.cos(turn), 20 * math.sin(turn)) for turn in turns)
    designs, parts = placed(
        housing=fused(moved(ring(6, 50, 5), at(z=-5)), *pins),
        input=fused(rod(6, 30, z=-15), rod(10, 5, -1.5)),
        lobes=moved(lobes, at(-1.5)),
        output=cut(moved(ring(6, 30, 4), at(z=5)), *(rod(3, 4, x, y, 5) for x, y in spots)),
    )
    designs["peg"] = shaft((4, 5), (3, 4))
    return designs, [*parts, *(("peg", at(x, y)) for x, y in spots)]


def closed_hinge(overhang):
    """A lid that lies on its box, and reaches this far beyond their pin."""
    pin = rod(5, 20, 0, -5)
    box = cut(block((-80, 40), (-10, 0), (0, 20)), pin, block((-7, 41), (-11, 1), (6, 14)))
    lid = fused(block((-80, overhang), (0, 6), (0, 20)), block((-5, 5), (-9, 0), (6, 14)))
    return placed(box=box, lid=cut(lid, pin), pin=pin)


def butt_hinge():
    """Two leaves that lie on each other, with their screw holes aligned."""
    pin, holes = (
        rod(4, 50, 2, -4),
        [moved(rod(4.5, 4), at(0, 20, z, **ALONG_X)) for z in (10, 40)],
    )
    knuckles = rod(9, 25, 2, -4), rod(9, 25, 2, -4, 25)
    one, other = (
        cut(fused(block((x, x + 2), (0, 30), (0, 50)), own), pin, far, *holes)
        for x, (own, far) in ((0, knuckles), (2, knuckles[::-1]))
    )
    return placed(one=one, other=other, pin=pin)


def cotter_joint():
    cotter = block((-35, 35), (-3, 3), (20, 40))
    socket = cut(shaft((25, 60), (45, 70), start=-70), rod(28, 60), cotter)
    spigot = cut(shaft((28, 55), (40, 10), (25, 60), start=5), cotter)
    return placed(socket=socket, spigot=spigot, cotter=cotter)


def bar_in_groove():
    """A slider with the section of a key."""
    base = cut(block((-60, 60), (-30, 30), (-5, 8)), block((-61, 61), (-10, 10), (0, 9)))
    return placed(base=base, bar=block((-15, 15), (-10, 10), (0, 12)))


def pliers(end):
    """Two bars under one tight bolt, with round or square ends."""
    lever = cut(oval(60, 14, 4), rod(6, 4)) if end == "round" else bar(60, 6)
    other, lock = moved(lever, at(z=4, turn=25)), moved(nut(10, 5, 6), at(z=8))
    return placed(one=lever, other=other, bolt=bolt((6, 15)), nut=lock)


def sheave():
    """A wheel that is drawn line to line between two cheeks, on a common bolt."""
    fork = plate((-10, 60), (-10, 10), (0, 20), (0, 0, 8.4))
    return placed(
        fork=cut(fork, block((-11, 40), (-11, 11), (4, 16))),
        wheel=moved(ring(8, 50, 12), at(z=4)),
        bolt=bolt((8, 29)),
        nut=moved(nut(13, 6.8, 8), at(z=20)),
    )


def dead_axles():
    """Belted pulleys on screws, whose heads are as wide as most of the smaller pulley."""
    designs, _ = wheels(70, belt=True)
    designs["base"] = plate((-30, 100), (-30, 30), (-6, 1), (0, 0, 5), (70, 0, 5))
    for name, x in (("near", 0), ("far", 70)):
        designs[name] = moved(bolt((6, 16)), at(x, 0, 11, 180, (1, 0, 0)))
    return placed(**designs)


def clamp():
    """A spindle at its nominal size in its frame, with a tommy bar, and a pad on a ball."""
    frame = cut(block((-10, 70), (-8, 8), (0, 110)), block((-11, 55), (-9, 9), (20, 95)))
    handle, tip = moved(shaft((5, 70)), at(-35, 0, -42, **ALONG_X)), moved(ball(10), at(z=58))
    spindle = fused(shaft((16, 14), (12, 85), (6, 5), start=-49), tip)
    return placed(
        frame=cut(frame, rod(12, 20)),
        spindle=cut(spindle, handle),
        handle=handle,
        pad=cut(rod(22, 10, z=56), tip),
    )


def split_bearing():
    """A shaft in two flanged half shells, under a cap whose screws are not drawn."""
    holes = [moved(shaft((10, 60)), at(x, -30, 0, -90, (1, 0, 0))) for x in (-32, 32)]
    shell = cut(shaft((50, 5), (40, 40), (50, 5), start=-25), rod(30, 50, z=-25))
    half, seat = cut(shell, block((-30, 30), (0, 30), (-30, 30))), rod(40, 40, z=-20)
    return placed(
        base=cut(block((-70, 70), (-30, 0), (-20, 20)), seat, *holes),
        cap=cut(block((-45, 45), (2, 30), (-20, 20)), seat, *holes),
        lower=half,
        upper=moved(half, at(turn=180)),
        shaft=rod(30, 120, z=-60),
    )


def geneva():
    """At its dwell, where the driver's disc lies in a hollow of the wheel."""
    stubs = rod(6, 12), rod(6, 12, 42)
    return placed(
        base=fused(block((-40, 80), (-40, 40), (-5, 0)), *stubs),
        driver=cut(fused(rod(70, 5), rod(40, 5, z=5), rod(5, 5, -30, 0, 5)), *stubs),
        wheel=cut(rod(60, 5, 42, 0, 5), rod(40, 5, z=5), *stubs),
    )


def hand_crank():
    """A plain shaft with a gear and a crank, whose handle is flush. All is drawn line to line."""
    frame = fused(plate((-20, 50), (-20, 20), (-8, 0), (0, 0, 6)), rod(6, 12, 18))
    return placed(
        frame=frame,
        shaft=rod(6, 40, z=-28),
        pinion=cut(spur(12, 1, start=2, flank=3), rod(6, 20)),
        wheel=moved(cut(spur(24, 1, start=2, flank=3), rod(6.1, 20)), at(18)),
        crank=plate((-6, 30), (-6, 6), (-26, -20), (0, 0, 6), (24, 0, 5)),
        handle=moved(shaft((10, 20), (5, 6), start=-46), at(24)),
    )


def rod_and_way():
    """A carriage on one rod, whose foot lies on the bed."""
    bed = cut(block((-20, 20), (-25, 10), (0, 120)), block((-21, 21), (-15, 11), (10, 110)))
    carriage = plate((-20, 20), (-15, 10), (40, 60), (0, 0, 8.1))
    return placed(bed=fused(bed, rod(8, 120)), carriage=carriage)


def thrust_washers():
    """A table on a stub, with a thrust bearing that is loose on the stub between them."""
    washer = lambda z: cut(moved(ring(12, 24, 3), at(z=z)), moved(torus(18, 4), at(z=4)))  # noqa: E731
    designs, parts = placed(
        base=fused(block((-30, 30), (-30, 30), (-5, 0)), rod(8, 20)),
        table=plate((-20, 40), (-20, 20), (8, 18), (0, 0, 8.1)),
        lower=washer(0),
        upper=washer(5),
    )
    designs["ball"] = ball(4)
    return designs, [*parts, *(("ball", at(*polar(9, 90 * n), 4)) for n in range(4))]


def v_wheel(flank=2):
    """20 mm across, with flanks at 45°."""
    sides = (10 - flank, -4), (10, flank - 4), (10, 4 - flank), (10 - flank, 4)
    return revolved(lines((2.5, -4), *sides, (2.5, 4)))


def v_rail():
    """Along x, with a groove on each side for a wheel whose axis is at y = 18 or -18."""
    side = (-6, 10), (-4, 10), (-1, 7), (1, 7), (4, 10), (6, 10)
    section = lines(*side, *((-a, -b) for a, b in side))
    return moved(prism(section, 200, -100), at(**ALONG_X))


def v_carriage():
    spots = (-15, 18), (15, 18), (0, -18)
    stubs = (rod(5, 12, x, y, -4) for x, y in spots)
    designs, parts = placed(
        rail=v_rail(), plate=fused(block((-25, 25), (-25, 25), (8, 12)), *stubs)
    )
    return designs | {"wheel": v_wheel()}, [*parts, *(("wheel", at(x, y)) for x, y in spots)]


def pedestals():
    """A shaft with a lever, in two blocks that stand on a base with no screws."""
    near, far = (plate((-20, 20), (-30, 15), (z, z + 15), (0, 0, 12)) for z in (0, 85))
    shaft_ = fused(rod(12, 150, z=-30), block((0, 25), (-5, 5), (40, 50)))
    return placed(base=block((-40, 40), (-40, -30), (-10, 110)), near=near, far=far, shaft=shaft_)


def flywheel():
    """A plain shaft in a plate, with a flywheel on one side and a crank with a rod on the other."""
    return placed(
        frame=plate((-30, 90), (-30, 30), (-8, 0), (0, 0, 5)),
        shaft=rod(5, 30, z=-25),
        flywheel=moved(ring(5, 50, 8), at(z=-20)),
        crank=cut(fused(rod(26, 4, z=1), rod(3, 9, 8, 0, 1)), rod(5, 9)),
        link=moved(bar(40, 3.1), at(8, 0, 6)),
    )


def ram():
    """A piston under a nut on its rod, in a tube with one cover."""
    return placed(
        barrel=cut(block((-25, 25), (-25, 25), (0, 115)), rod(32, 100), rod(12, 115)),
        piston=moved(ring(8, 32, 15), at(z=30)),
        rod=shaft((8, 22), (12, 130), start=23),
        nut=moved(nut(13, 6, 8), at(z=24)),
    )


def pinned_core(pins):
    """A core in its barrel, with a hole across both: empty, or with a pin on each side."""
    across = lambda x, length: moved(shaft((2, length)), at(x, 0, 10, **ALONG_X))  # noqa: E731
    barrel = cut(plate((-10, 25), (-10, 10), (0, 20), (0, 0, 13)), across(0, 25))
    core = cut(fused(rod(13, 30), block((-5, 20), (-2, 2), (24, 30))), across(0, 9))
    filling = {"inner": across(1, 5), "outer": across(7, 8)} if pins else {}
    return placed(barrel=barrel, core=core, **filling)

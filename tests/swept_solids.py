"""Small solids made face by face, with no STEP file and no kernel."""

import math
from itertools import count, pairwise

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, cross
from oamonto.mechanics.geometry.solids import Face, FaceEdge, Solid
from oamonto.mechanics.geometry.surfaces import Surface

_KEYS = count()


def place(x=0.0, y=0.0, z=0.0, tilt=0.0):
    """A frame whose z axis leans towards y."""
    return Frame.from_axes((x, y, z), (0, math.sin(tilt), math.cos(tilt)), (1, 0, 0))


def face(lines, surface=None, sign=1):
    """`lines` are pairs of an edge's key and its points."""
    edges = tuple(FaceEdge(key, 0, np.array(points, float)) for key, points in lines)
    samples = None if surface else np.concatenate([edge.points for edge in edges])
    return Face(next(_KEYS), edges, surface, sign, samples)


def polygon(corners, is_flat=True):
    corners = [tuple(map(float, each)) for each in corners]
    sides = list(pairwise([*corners, corners[0]]))
    normal = sum(cross(np.array(a), np.array(b)) for a, b in sides)
    plane = Surface(Shape.PLANE, Frame.from_axes(corners[0], normal)) if is_flat else None
    return face([(hash(frozenset(side)), side) for side in sides], plane)


def loft(outline, height, top=None, is_flat=True):
    """From an anticlockwise outline at z = 0 to another. The last two faces are its ends."""
    low = [(x, y, 0) for x, y in outline]
    high = [(x, y, height) for x, y in (outline if top is None else top)]
    pairs = zip(pairwise([*low, low[0]]), pairwise([*high, high[0]]), strict=True)
    sides = [polygon([a, b, d, c], is_flat) for (a, b), (c, d) in pairs]
    return Solid((*sides, polygon(low[::-1]), polygon(high)))


def helix(radius, angle, lead=0.0, level=0.0):
    turns = np.linspace(0, angle, max(24, round(8 * angle)))
    heights = level + lead * turns / math.tau
    return np.column_stack([radius * np.cos(turns), radius * np.sin(turns), heights])


def swept(*profile, angle=math.tau, lead=0.0):
    """An anticlockwise profile of (radius, z), turned or wound about z."""
    paths = [(next(_KEYS), helix(radius, angle, lead, z)) for radius, z in profile]
    is_closed, faces = angle == math.tau and not lead, []
    for n, (start, end) in enumerate(pairwise([*profile, profile[0]])):
        (key, one), (other_key, other) = paths[n], paths[(n + 1) % len(paths)]
        lines = [(key, one)] * bool(start[0]) + [(other_key, other[::-1])] * bool(end[0])
        if not is_closed:
            lines += [(next(_KEYS), [one[-1], other[-1]]), (next(_KEYS), [other[0], one[0]])]
        if start[0] or end[0]:
            faces.append(face(lines) if lead else face(lines, *_turned(start, end)))
    if not is_closed:
        faces += [polygon([p[0] for _, p in paths]), polygon([p[-1] for _, p in paths[::-1]])]
    return Solid(tuple(faces))


def _turned(start, end):
    (r0, z0), (r1, z1) = start, end
    if z0 == z1:
        return Surface(Shape.PLANE, place(z=z0)), 1 if r1 < r0 else -1
    sign, slope = 1 if z1 > z0 else -1, (r1 - r0) / (z1 - z0)
    if not slope:
        return Surface(Shape.CYLINDER, place(), r0), sign
    apex = Frame.from_axes((0, 0, z0 - r0 / slope), (0, 0, slope))
    return Surface(Shape.CONE, apex, angle=math.atan(abs(slope))), sign


def shaft(*steps, bore=0.0, angle=math.tau):
    """Steps of (radius, length) from z = 0. `bore` is a radius too."""
    profile, level = [(bore, 0)], 0
    for radius, length in steps:
        profile += [(radius, level), (radius, level := level + length)]
    return swept(*profile, (bore, level), angle=angle)


def ball(radius):
    return Solid((Face(next(_KEYS), (), Surface(Shape.SPHERE, place(), radius)),))


def round_about(solid, number):
    turns = (Frame.turn(np.zeros(3), place().z, math.tau * n / number) for n in range(number))
    return Solid.joined([solid.moved(turn) for turn in turns])


def teeth(number, depth):
    """Corners of (along, up) for teeth at a pitch of 1."""
    tooth = ((0, 0), (0.25, depth), (0.45, depth), (0.7, 0))
    return [(n + along, up) for n in range(number) for along, up in tooth]


def wheel(number, missing=0, depth=2.25):
    """The outline of teeth of module 1, by default of a gear's depth."""
    corners = ((math.tau * a / number, number / 2 - 1.25 + up) for a, up in teeth(number, depth))
    return [(r * math.cos(turn), r * math.sin(turn)) for turn, r in corners][4 * missing :]

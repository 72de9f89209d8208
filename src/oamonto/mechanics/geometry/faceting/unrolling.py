"""The loops of a cylinder, a cone, a sphere or a torus as rings on its chart.

A face that goes all round is cut open along a seam, and a point on the axis becomes a line. Both
close again in space, where their points are the same to the last bit.

A path is a ring that ends with its first point once more, which may be a turn further on.
"""

import math

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry.faceting.rings import Unsuited, area, is_within
from oamonto.mechanics.geometry.surfaces import Surface
from oamonto.mechanics.precision import SAME_POINT, TINY

_ON_AXIS = 1e-4
"""In mm."""
_SEAMS_TRIED = 200


def unrolled(surface: Surface, loops: list[Matrix], steps: Vector) -> list[Matrix]:
    """A face's outline and then its holes. Added points lie within `steps` of u and of v."""
    holes, sides = [], dict[tuple[int, ...], Matrix]()
    for path in (_path(surface, loop, steps) for loop in loops):
        turns = tuple(round(each / math.tau) for each in (path[-1, :2] - path[0, :2]).tolist())
        if not any(turns):
            holes.append(path[:-1])
        elif sides.setdefault(turns, path) is not path:
            raise Unsuited("a face is in pieces")
    if sides or (surface.kind is Shape.SPHERE and all(area(each) < 0 for each in holes)):
        outline = _band(surface, sides, holes, steps)
    elif holes:
        outline = holes.pop(int(np.argmax(list(map(area, holes)))) if holes[1:] else 0)
    else:
        raise Unsuited("a whole torus has no edge to start from")
    return [outline, *(_shifted_into(outline, hole, _angles(surface)) for hole in holes)]


def _angles(surface: Surface) -> int:
    """How many of u and v come round again after a turn."""
    return 2 if surface.kind is Shape.TORUS else 1


def _path(surface: Surface, loop: Matrix, steps: Vector) -> Matrix:
    """A loop on the chart, each piece going the short way round."""
    poles: list[int] = []
    if surface.kind is not Shape.CYLINDER:
        is_pole = np.hypot(*surface.local(loop)[:, :2].T) < _ON_AXIS
        if is_pole[0]:
            loop, is_pole = (np.roll(each, -is_pole.argmin(), 0) for each in (loop, is_pole))
        poles = np.flatnonzero(is_pole).tolist()
    loop = np.concatenate([loop, loop[:1]])
    path = np.concatenate([surface.chart(loop), loop], axis=1)
    for at in reversed(poles):
        (before, height), after = path[at - 1, :2], path[at + 1, 0]
        sense = 1 if height > path[at, 1] else -1  # which keeps the face on the left
        span = sense * (sense * (after - before) % math.tau)
        path = np.concatenate([path[:at], _pole(path[at], before, span, steps), path[at + 1 :]])
    angles = path[:, : _angles(surface)]
    angles[1:] -= math.tau * np.rint((angles[1:] - angles[:-1]) / math.tau).cumsum(axis=0)
    return path


def _pole(point: Vector, start: float, span: float, steps: Vector) -> Matrix:
    count = math.ceil(abs(span) / steps[0]) or 1
    path = point[None].repeat(count + 1, axis=0)
    path[:, 0] = start + span / count * np.arange(count + 1)
    return path


def _band(
    surface: Surface, sides: dict[tuple[int, ...], Matrix], holes: list[Matrix], steps: Vector
) -> Matrix:
    """The outline of a face that goes all round, from its sides by their turns of u and of v."""
    poles = {Shape.CONE: {1: 0.0}, Shape.SPHERE: {1: -math.pi / 2, -1: math.pi / 2}}
    for sense, v in poles.get(surface.kind, {}).items():
        if (sense, 0) not in sides:
            pole = _on(surface, np.array([[0, v]]))[0]
            sides[sense, 0] = _pole(pole, 0, sense * math.tau, steps)
    if sides.keys() == {(1, 0), (-1, 0)}:
        there, back, along, across = sides[1, 0], sides[-1, 0], 0, 1
    elif sides.keys() == {(0, 1), (0, -1)}:  # as the bend of a pipe
        there, back, along, across = sides[0, 1], sides[0, -1], 1, 0
    else:
        raise Unsuited("a face has no end")
    if surface.kind is Shape.TORUS:
        to_left = (across - along) * math.tau
        rise = (back[:, across].mean() - there[:, across].mean()) / to_left
        back[:, across] -= to_left * math.floor(rise - SAME_POINT)
    there, back = _cut_open(there, back, holes, along)
    if surface.kind in (Shape.CYLINDER, Shape.CONE):
        return np.concatenate([there, back])
    count = math.ceil(abs(back[0, across] - there[-1, across]) / steps[across])
    seam = _on(surface, np.linspace(there[-1, :2], back[0, :2], count + 1)[1:-1])
    return np.concatenate([there, seam, back, seam[::-1] - math.tau * np.eye(5)[along]])


def _cut_open(
    there: Matrix, back: Matrix, holes: list[Matrix], along: int
) -> tuple[Matrix, Matrix]:
    """Both sides of a band, begun where a seam between them crosses no edge."""
    advances = np.append(there[1:, along] > there[:-1, along], back[1:, along] < back[:-1, along])
    paths = [there, back, *(np.concatenate([hole, hole[:1]]) for hole in holes)]
    is_plain = not holes and advances.all()
    for first in range(0, len(there) - 1, 1 + len(there) // _SEAMS_TRIED):
        aside = (back[:-1, along] - there[first, along] + math.pi) % math.tau - math.pi
        end = back[last := int(abs(aside).argmin()), :2].copy()
        end[along] = there[first, along] + aside[last]
        if is_plain or not _crosses(there[first, :2], end, paths, along):
            there, back = _begun_at(there, first), _begun_at(back, last)
            back[:, along] += end[along] + math.tau - back[0, along]
            return there, back
    raise Unsuited("no straight seam passes a face's holes")


def _crosses(start: Vector, end: Vector, paths: list[Matrix], along: int) -> bool:
    """Whether a seam meets any path between its own ends."""
    a, b = (np.concatenate([p[cut, :2] for p in paths]) - start for cut in np.s_[:-1, 1:])
    turns = np.outer(np.rint(a[:, along] / math.tau), math.tau * np.eye(2)[along])
    # As complex numbers, scaled so that the seam runs from 0 to 1.
    first, last = ((each - turns) @ [1, 1j] / complex(*(end - start)) for each in (a, b))
    meets = (first.imag * last.imag <= TINY) & (first.imag != last.imag)
    first, run = first[meets], (last - first)[meets]
    reach = first.real - run.real * first.imag / run.imag
    return bool((abs(reach - 0.5) < 0.5 - SAME_POINT).any())


def _begun_at(path: Matrix, first: int) -> Matrix:
    rest = path[1 : first + 1].copy()
    rest[:, :2] += path[-1, :2] - path[0, :2]
    return np.concatenate([path[first:], rest])


def _shifted_into(outline: Matrix, hole: Matrix, angles: int) -> Matrix:
    """A hole, moved by whole turns until it lies within an outline."""
    hole = hole.copy()
    apart = outline[:, :angles].mean(axis=0) - hole[:, :angles].mean(axis=0)
    hole[:, :angles] += math.tau * np.rint(apart / math.tau)
    shifts = math.tau * np.array([0, 1, -1])
    u, v = hole[:, :2].mean(axis=0)
    hole[:, 0] += shifts[is_within([outline[:, :2]], u + shifts, np.array([v])).argmax()]
    return hole


def _on(surface: Surface, uv: Matrix) -> Matrix:
    return np.concatenate([uv, surface.at(*uv.T)], axis=1)

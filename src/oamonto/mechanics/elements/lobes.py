"""Teeth that show only in the outline of an end face, as their own faces do not repeat.

A cycloidal disc has one free-form face all round, and a traced gear has no two teeth quite alike.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.repeats import Repeat, RepeatStep
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry.solids import Face, Solid, segments_of
from oamonto.mechanics.geometry.surfaces import Surface
from oamonto.mechanics.precision import NO_LENGTH

_SAMPLES = 4096
_FEWEST_EDGES = 16
"""An outline of fewer has no teeth, and its spectrum is not worth the time."""


def find_lobes(solid: Solid, taken: Set[Face]) -> Iterator[tuple[Repeat, int]]:
    """The faces not yet taken that stand on a wavy outline, and 1 if they face out, else -1."""
    beside = defaultdict(list)
    for face in solid.faces:
        for edge in face.edges:
            beside[edge.key].append(face)
    for face in solid.faces:
        if (plane := face.surface) is None or plane.kind is not Shape.PLANE:
            continue
        loops = defaultdict(list)
        for edge in face.edges:
            loops[edge.loop].append(edge)
        for edges in loops.values():
            faces = tuple({f: None for edge in edges for f in beside[edge.key] if f is not face})
            may_wave = len(edges) >= _FEWEST_EDGES or (faces and is_one_surface(faces))
            if not may_wave or not taken.isdisjoint(faces):
                continue
            if found := _waves(plane, [edge.points for edge in edges]):
                yield Repeat(found[0], faces), found[1] * face.sign


def is_one_surface(faces: Sequence[Face]) -> bool:
    """Whether faces are the few pieces in which a file holds one free-form surface."""
    return len(faces) <= limit.FEWEST_REPEATS and not any(face.surface for face in faces)


def _waves(plane: Surface, lines: list[Matrix]) -> tuple[RepeatStep, int] | None:
    """The step by which a closed outline repeats, and 1 if it runs anticlockwise or else -1."""
    starts, ends = (plane.chart(points) for points in segments_of(lines))
    if len(starts) < _FEWEST_EDGES:
        return None
    areas = starts[:, 0] * ends[:, 1] - starts[:, 1] * ends[:, 0]
    if abs(areas.sum()) < NO_LENGTH:
        return None
    centre = areas @ (starts + ends) / (3 * areas.sum())
    x, y = (starts - centre).T
    even = np.linspace(0, math.tau, _SAMPLES, endpoint=False)
    radii = np.interp(even, np.arctan2(y, x), np.hypot(x, y), period=math.tau)
    power = np.abs(np.fft.rfft(radii - radii.mean())) ** 2
    count = int(power.argmax())
    if count * limit.WIDEST_STEP < math.tau or power[count] < limit.LOBE_PURITY * power.sum():
        return None
    frame = Frame(plane.frame.rotation, plane.frame.point([*centre, 0]))
    return RepeatStep(frame, math.tau / count, False), 1 if areas.sum() > 0 else -1

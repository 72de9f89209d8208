"""Boxes joined by lines, placed and ready to draw."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from rich.cells import cell_len

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.precision import NOISE
from oamonto.report import layout
from oamonto.tabular import shortened

_CHARACTER_WIDTH, _LINE_HEIGHT, _PAGE_WIDTH = 6.7, 15, 1000
_LONGEST_LINE = 40
_BENDS = (0, 45, -45, 90, -90, 150, -150, 240, -240, 360, -360, 500, -500)


@dataclass(frozen=True)
class DiagramNode:
    lines: tuple[str, ...]
    fill: str = "#ffffff"
    anchor: str | None = None
    tip: str = ""
    """What pointing at it shows."""

    @property
    def shown(self) -> list[str]:
        return [shortened(line, _LONGEST_LINE) for line in self.lines]

    @property
    def size(self) -> tuple[float, float]:
        widest = max(map(cell_len, self.shown))
        return widest * _CHARACTER_WIDTH + 16, len(self.lines) * _LINE_HEIGHT + 9


@dataclass(frozen=True)
class DiagramEdge:
    """From one box to another, by their indexes. `style` is a class of the style sheet."""

    start: int
    end: int
    style: str
    label: str = ""
    tip: str = ""


@dataclass(frozen=True)
class Diagram:
    title: str
    boxes: list[tuple[DiagramNode, float, float]]
    """Each with its centre."""
    lines: list[tuple[DiagramEdge, str, float, float]]
    """Each with its SVG path and the place of its label."""
    view: tuple[float, float, float, float]
    legend: Sequence[tuple[str, str]] = ()
    """Colours with their meanings."""


def network(
    title: str,
    boxes: Sequence[DiagramNode],
    lines: Sequence[DiagramEdge],
    legend: Sequence[tuple[str, str]],
) -> Diagram:
    """A diagram without a direction."""
    sizes = np.array([box.size for box in boxes])
    places = layout.spread(sizes, [(line.start, line.end) for line in lines])
    return _drawn(title, boxes, lines, places, legend)


def flow_chart(title: str, boxes: Sequence[DiagramNode], lines: Sequence[DiagramEdge]) -> Diagram:
    """A diagram whose lines run one way."""
    sizes = np.array([box.size for box in boxes])
    places = layout.layered(sizes, [(line.start, line.end) for line in lines], _PAGE_WIDTH)
    return _drawn(title, boxes, lines, places, ())


def _drawn(
    title: str,
    boxes: Sequence[DiagramNode],
    lines: Sequence[DiagramEdge],
    places: Matrix,
    legend: Sequence[tuple[str, str]],
) -> Diagram:
    halves = np.array([box.size for box in boxes]) / 2
    drawn, repeats, reach = [], Counter[frozenset[int]](), [places - halves, places + halves]
    taken = np.hstack([places, halves])
    for line in (line for line in lines if line.start != line.end):
        ends = frozenset((line.start, line.end))
        bend = _clear_bend(places, halves, min(ends), max(ends), repeats[ends])
        repeats[ends] += 1
        a, b = (_edge_towards(places[n], halves[n] + 2, bend) for n in (line.start, line.end))
        path = "M{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}".format(*a, *bend, *b)
        half = np.array([cell_len(line.label) * _CHARACTER_WIDTH * 0.45, 7])
        spots = (_along(a, bend, b, t) for t in (0.5, 0.38, 0.62, 0.27, 0.73))
        spot = next((at for at in spots if _is_free(at, half, taken)), None) if line.label else None
        if spot is None:  # a label without room is left to the tip
            line, spot = replace(line, label=""), _along(a, bend, b, 0.5)
        taken = np.vstack([taken, [*spot, *half]]) if line.label else taken
        reach.append(np.array([spot - half - 6, spot + half + 6, _along(a, bend, b, 0.5)]))
        drawn.append((line, path, round(spot[0]), round(spot[1])))
    low, high = np.vstack(reach).min(axis=0) - 8, np.vstack(reach).max(axis=0) + 8
    centred = [(box, round(x), round(y)) for box, (x, y) in zip(boxes, places, strict=True)]
    left, top, width, height = (round(value) for value in (*low, *(high - low)))
    return Diagram(title, centred, drawn, (left, top, width, height), legend)


def _along(start: Vector, bend: Vector, end: Vector, t: float | Matrix) -> Vector:
    return np.asarray((1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end)


def _is_free(centre: Vector, half: Vector, taken: Matrix) -> bool:
    """Whether a rectangle meets none of those whose centres and half sizes `taken` lists."""
    return not (np.abs(taken[:, :2] - centre) < taken[:, 2:] + half).all(axis=1).any()


def _clear_bend(places: Matrix, halves: Matrix, one: int, other: int, skip: int) -> Vector:
    """The control point of the straightest curve that passes behind no other box.

    `skip` passes over as many such curves, for a second line between the same boxes.
    """
    a, b = places[one], places[other]
    side = np.array([a[1] - b[1], b[0] - a[0]]) / np.linalg.norm(b - a)
    others = np.ones(len(places), dtype=bool)
    others[[one, other]] = False
    t = np.linspace(0, 1, 48)[:, None]
    offsets = [offset for offset in _BENDS if abs(offset) <= 1.3 * np.linalg.norm(b - a)] or [0]
    bends = [(a + b) / 2 + side * offset for offset in offsets]
    hits = []
    for bend in bends:
        points = _along(a, bend, b, t)
        inside = np.abs(points[:, None] - places[others]) < halves[others] + 3
        hits.append(inside.all(axis=2).any(axis=0).sum())
        if hits.count(0) > skip:
            break
    return np.asarray(bends[np.argsort(hits, kind="stable")[skip % len(hits)]])


def _edge_towards(centre: Vector, half: Vector, target: Vector) -> Vector:
    offset = target - centre
    return centre + offset / max(float((np.abs(offset) / half).max()), NOISE)

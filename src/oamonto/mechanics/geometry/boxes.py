"""Bounding boxes along the axes, and a spatial index of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from operator import le
from typing import TypeAlias

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.runs import Runs

Box: TypeAlias = Matrix
"""Two rows: the least corner and the greatest. Several boxes stack along a first axis."""

_CORNERS = np.array(list(product((0, 1), repeat=3)))
_SIDES = np.array([[-1.0], [1.0]])
_FAN = 32


def box_of(points: Matrix) -> Box:
    columns = np.ascontiguousarray(points.T)  # numpy reduces a long row far faster than many short
    return np.array([columns.min(axis=1), columns.max(axis=1)])


def boxes_of(sets: Sequence[Matrix]) -> Matrix:
    """The box of each of several sets of points."""
    points, runs = np.concatenate(sets), Runs.of(sets)
    return np.stack([runs.min(points), runs.max(points)], axis=1)


def corners(box: Box) -> Matrix:
    return np.asarray(box[_CORNERS, [0, 1, 2]])


def moved(boxes: Matrix, by: Frame) -> Matrix:
    """The box round a moved box, or one round each of several."""
    # Each new side takes from the old low or high side, by the sign of each cosine.
    up, down = np.maximum(by.rotation.T, 0), np.minimum(by.rotation.T, 0)
    rows = boxes.reshape(-1, 3).dot(up), boxes[..., ::-1, :].reshape(-1, 3).dot(down)
    return np.asarray(rows[0] + rows[1] + by.origin).reshape(boxes.shape)


def grown(box: Box, margin: float) -> Box:
    return np.asarray(box + margin * _SIDES)


def common(a: Box, b: Box) -> Box | None:
    """The box that two boxes share, if they meet."""
    (a_low, a_high), (b_low, b_high) = a.tolist(), b.tolist()
    low, high = list(map(max, a_low, b_low)), list(map(min, a_high, b_high))
    return np.array([low, high]) if all(map(le, low, high)) else None


def size_of(box: Box) -> Vector:
    return np.asarray(box[1] - box[0])


def around_cylinder(frame: Frame, diameter: float, length: float) -> Box:
    """The box round a cylinder that runs from a frame's origin along its z."""
    low, high = box_of(frame.point([[0.0, 0.0, 0.0], [0.0, 0.0, length]]))
    reach = diameter / 2 * np.sqrt(np.clip(1 - frame.z**2, 0, 1))
    return np.array([low - reach, high + reach])


def spare(box: Box, room: Box) -> Matrix:
    """How far a box stays within a room: a row for the low sides, and one for the high."""
    return np.array([box[0] - room[0], room[1] - box[1]])


def overhang(box: Box, room: Box) -> float:
    """The most that a box stands out of a room on any side, or zero."""
    return max(0.0, -float(spare(box, room).min()))


def hull(boxes: Iterable[Box | None]) -> Box | None:
    """The smallest box round all that are known."""
    known = [box for box in boxes if box is not None]
    return box_of(np.concatenate(known)) if known else None


@dataclass(frozen=True, eq=False)
class BoxIndex:
    """A packed R-tree: it finds the boxes that meet a given one without looking at them all."""

    order: np.ndarray
    levels: list[Matrix]
    """From the top down. Box i of a level holds boxes 32 i to 32 i + 31 of the next."""

    @classmethod
    def of(cls, boxes: Matrix) -> "BoxIndex":
        order = _near_together(boxes.mean(axis=1)) if len(boxes) > _FAN else np.arange(len(boxes))
        levels = [boxes[order]]
        while len(below := levels[0]) > _FAN:
            starts = np.arange(0, len(below), _FAN)
            low = np.minimum.reduceat(below[:, 0], starts)
            levels.insert(0, np.stack([low, np.maximum.reduceat(below[:, 1], starts)], axis=1))
        return cls(order, levels)

    def meeting(self, box: Box) -> list[int]:
        """The indexes of the boxes that touch or overlap this one, in order."""
        found = meet(self.levels[0], box).nonzero()[0]
        for level in self.levels[1:]:
            found = (found[:, None] * _FAN + np.arange(_FAN)).ravel()
            found = found[found < len(level)]
            found = found[meet(level[found], box)]
        return sorted(self.order[found].tolist())


def meeting_pairs(boxes: Matrix, margin: float) -> list[list[int]]:
    """Each two boxes that come within a margin of each other, by their indexes and in order."""
    wider = grown(boxes, margin)
    if len(boxes) <= 4 * _FAN:
        is_below = (boxes[:, None, 0] <= wider[:, 1]).all(axis=2)
        return list(np.argwhere(np.triu(is_below & is_below.T, 1)).tolist())
    index = BoxIndex.of(boxes)
    return [[a, b] for a, box in enumerate(wider) for b in index.meeting(box) if b > a]


def meet(boxes: Matrix, box: Box) -> np.ndarray:
    """Which of several boxes touch or overlap one other, or one other each."""
    is_across = (boxes[:, 0] <= box[..., 1, :]) & (boxes[:, 1] >= box[..., 0, :])
    return np.asarray(is_across.all(axis=1))


def _near_together(centres: Matrix) -> np.ndarray:
    """An order in which each run of 32, of 32², and so on, is compact: split the longest way."""
    order, waiting = np.arange(len(centres)), [(0, len(centres))]
    while waiting:
        start, stop = waiting.pop()
        if stop - start > _FAN:
            points = centres[order[start:stop]]
            along = points[:, np.ptp(points, axis=0).argmax()]
            order[start:stop] = order[start:stop][along.argsort(kind="stable")]
            middle = start + (1 << ((stop - start - 1).bit_length() - 1))
            waiting += [(start, middle), (middle, stop)]
    return order

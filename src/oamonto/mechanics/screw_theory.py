"""Screw theory: twists and wrenches. Lengths are in mm, angles in rad.

A twist is (ω, v) and a wrench is (moment, force), both at a stated point, so that their dot
product is power. Before ranks are taken, lengths are divided by a `size` that belongs to the
mechanism, which makes the result independent of units and of the origin.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector, cross, unit
from oamonto.units import show

TOLERANCE = 3e-4
"""What counts as zero among numbers of order one: six times the rounding of four decimals."""
LEAST_MOTION, LEAST_STRESS = 10 * TOLERANCE, 20 * TOLERANCE
"""The same for a joint's share in a unit motion or a unit stress, to which a whole loop adds."""
CLEARLY_INDEPENDENT = 1e-2
"""A row that is chosen to stand for a motion differs from those before it by at least this."""
_AHEAD, _BEHIND = np.array([1, 2, 0]), np.array([2, 0, 1])


def dot_rows(a: Matrix, b: Matrix) -> Vector:
    """Dot products along the last axis."""
    return np.asarray(np.einsum("...i,...i", a, b))


def cross_rows(a: Matrix, b: Matrix) -> Matrix:
    """Cross products along the last axis, without the overhead of `np.cross`."""
    return a.take(_AHEAD, -1) * b.take(_BEHIND, -1) - a.take(_BEHIND, -1) * b.take(_AHEAD, -1)


def norm(vector: Vector) -> float:
    return math.sqrt(vector @ vector)


def rejection(vector: Vector, direction: Vector) -> Vector:
    """The part of a vector that is square to a unit direction."""
    return vector - (vector @ direction) * direction


def tilt(a: Vector, b: Vector) -> float:
    """The angle between two lines with these directions, from 0 to a right angle."""
    return math.atan2(norm(cross(a, b)), abs(a @ b))


def span(rows: Matrix, tolerance: float = TOLERANCE) -> Matrix:
    """Orthonormal rows that span the same space."""
    _, values, directions = np.linalg.svd(rows, full_matrices=False)
    return np.asarray(directions[values > tolerance])


def reciprocal(rows: Matrix, tolerance: float = TOLERANCE) -> Matrix:
    """Orthonormal rows that do no work with these: the twists of wrenches, or the reverse."""
    _, values, directions = np.linalg.svd(rows, full_matrices=len(rows) < rows.shape[1])
    return np.asarray(directions[int((values > tolerance).sum()) :])


def independent(rows: Iterable[Vector], width: int, tolerance: float) -> list[int]:
    """The places of those rows that the rows before them do not already span."""
    basis = np.zeros((width, width))
    chosen: list[int] = []
    for index, row in enumerate(rows):
        if len(chosen) == width:
            break
        known = basis[: len(chosen)]
        rest = row - (known @ row) @ known
        if (length := norm(rest)) > tolerance:
            rest -= (known @ rest) @ known
            basis[len(chosen)] = rest / length
            chosen.append(index)
    return chosen


@dataclass(frozen=True, eq=False)
class Freedom:
    """The twists that a joint allows, parted into turns and pure slides."""

    point: Vector
    size: float
    turns: Matrix
    """Rows (ω, v / size) at `point`, with ω orthonormal and v square to every slide."""
    slides: Matrix
    """Orthonormal directions."""
    tolerance: float = TOLERANCE

    @classmethod
    def of(
        cls, twists: Matrix, point: Vector, size: float, tolerance: float = TOLERANCE
    ) -> "Freedom":
        """The freedom that orthonormal rows (ω, v / size) at a point span."""
        mix, values, _ = np.linalg.svd(twists[:, :3])
        count = int((values > tolerance).sum())
        parted = mix.T @ twists
        turns, slides = parted[:count] / values[:count, None], parted[count:, 3:]
        return cls(point, size, turns, slides, tolerance)

    def __len__(self) -> int:
        return len(self.turns) + len(self.slides)

    @property
    def twists(self) -> Matrix:
        """Orthonormal rows (ω, v / size) at `point`."""
        slides = np.hstack([np.zeros_like(self.slides), self.slides])
        return np.vstack([self.turns / np.linalg.norm(self.turns, axis=1)[:, None], slides])

    @property
    def axis(self) -> Vector:
        """The direction of the first turn, or else of the first slide."""
        return forward(self.turns[0, :3] if len(self.turns) else self.slides[0])

    @property
    def lead(self) -> float:
        """How far the first turn must advance in a revolution, positive if right-handed."""
        spin, drift = self.turns[0, :3], self.turns[0, 3:]
        pitch = float(spin @ drift)
        is_free = norm(self.slides @ spin) > self.tolerance
        return 0.0 if is_free or abs(pitch) < self.tolerance else math.tau * pitch * self.size

    @property
    def axial_slides(self) -> int | None:
        """How many slides lie along the first turn's axis, unless some lie aslant."""
        along = norm(self.slides @ self.axis)
        return round(along) if abs(along - round(along)) < self.tolerance else None

    @cached_property
    def pivot(self) -> Vector | None:
        """The point nearest `point` that every turn leaves still, or moves only along a slide."""
        if len(self.turns) == 1 and not len(self.slides):
            spin, drift = self.turns[0, :3], self.turns[0, 3:]
            is_screw = abs(spin @ drift) >= self.tolerance
            return None if is_screw else self.point + cross(spin, drift) * self.size
        across = np.eye(3) - self.slides.T @ self.slides
        levers = [across @ cross_rows(np.eye(3), spin) for spin in self.turns[:, :3]]
        matrix, drifts = np.vstack([np.zeros((0, 3)), *levers]), self.turns[:, 3:].ravel()
        shift = np.linalg.lstsq(matrix, -drifts, rcond=self.tolerance)[0]
        is_met = norm(matrix @ shift + drifts) < self.tolerance
        return self.point + shift * self.size if is_met else None

    @property
    def centre(self) -> Vector:
        """The pivot or, where there is none, a point on the first turn's axis."""
        if not len(self.turns):
            return self.point
        if self.pivot is not None:
            return self.pivot
        return self.point + cross(self.turns[0, :3], self.turns[0, 3:]) * self.size

    def carried(self, frame: Frame) -> "Freedom":
        """This freedom, given in a frame, as seen from outside it."""
        turns = frame.direction(self.turns.reshape(-1, 3)).reshape(-1, 6)
        slides = frame.direction(self.slides)
        return Freedom(frame.point(self.point), self.size, turns, slides, self.tolerance)

    def in_words(self) -> str:
        """Such as `turns about z through (0, 0, 12) and slides along z`."""
        turns = [self._turn_in_words(turn) for turn in self.turns]
        if len(turns) > 1 and self.pivot is not None:
            centre = point_in_words(self.pivot, self.size)
            turns = [f"turns every way about {centre}"]
            if len(self.turns) == 2:
                turns = [f"turns about every axis square to {_normal(self.turns)} through {centre}"]
        slides = [
            [],
            [f"slides along {direction_in_words(row)}" for row in self.slides[:1]],
            [f"slides square to {_normal(self.slides)}"] if len(self.slides) == 2 else [],
            ["slides every way"],
        ][len(self.slides)]
        return " and ".join(turns + slides) or "cannot move"

    def _turn_in_words(self, turn: Vector) -> str:
        alone = Freedom(self.point, self.size, turn[None], self.slides, self.tolerance)
        line = f"{direction_in_words(alone.axis)} through {point_in_words(alone.centre, self.size)}"
        lead = alone.lead
        return f"turns about {line}" + (f" with a lead of {show(lead, 5)} mm" if lead else "")


def forward(direction: Vector) -> Vector:
    """The unit direction or its opposite: whichever has its largest component positive."""
    along = unit(direction)
    return along if along[int(np.argmax(np.abs(along).round(6)))] > 0 else -along


def direction_in_words(direction: Vector) -> str:
    along = forward(direction)
    if along.max() > 1 - TOLERANCE**2:
        return "xyz"[int(along.argmax())]
    return f"({', '.join(show(round(value, 4)) for value in along.tolist())})"


def point_in_words(point: Vector, size: float) -> str:
    places = 4 - math.floor(math.log10(size))
    return f"({', '.join(show(round(value, places), 10) for value in point.tolist())})"


def _normal(rows: Matrix) -> str:
    return direction_in_words(cross(rows[0, :3], rows[1, :3]))

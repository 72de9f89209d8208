"""The degrees of freedom that the mates of one connection leave together. Lengths are in mm."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.kinematics.constraint_functions import ConstraintEquation, Joint, wrenches
from oamonto.mechanics.kinematics.thresholds import SAME_CONSTRAINT
from oamonto.mechanics.precision import NOISE, TINY
from oamonto.mechanics.screw_theory import Freedom, independent, reciprocal, span


@dataclass(frozen=True, eq=False)
class MateConstraint:
    """One mate's conditions between two bodies: 0 and 1 are the sides, the rest connectors."""

    bodies: tuple[int, int]
    conditions: Sequence[ConstraintEquation]
    anchors: Sequence[Vector]
    """Points that place it. Two planes have none, as they hold the same anywhere."""
    is_exact: bool = True
    pitch: float | None = None
    """Of a thread, in mm for each rad."""


@dataclass(frozen=True, eq=False)
class Scale:
    """The point, the size and the tolerance at which some mates are compared."""

    point: Vector
    size: float
    tolerance: float

    @classmethod
    def of(cls, constraints: Sequence[MateConstraint], allowance: float) -> "Scale":
        """`allowance` is how far apart two axes may be and still count as one."""
        anchors = [anchor for mate in constraints for anchor in mate.anchors]
        anchors = (
            anchors or [c[0].target for h in constraints for c in h.conditions if c[0].is_point][:1]
        )
        points = np.array(anchors or [np.zeros(3)])
        point = points.mean(axis=0)
        size = max(float(np.abs(points - point).max()), _least_size(allowance))
        pitches = [abs(mate.pitch) / size / 10 for mate in constraints if mate.pitch]
        return cls(point, size, min([SAME_CONSTRAINT, *pitches]))

    def rows(self, conditions: Sequence[ConstraintEquation]) -> Matrix:
        """Wrenches as (moment, force × size), each of length one."""
        rows = wrenches(conditions, self.point)
        rows[:, 3:] *= self.size
        return np.asarray(rows / np.maximum(np.linalg.norm(rows, axis=1), TINY)[:, None])

    def freedom(self, twists: Matrix) -> Freedom:
        return Freedom.of(twists, self.point, self.size, self.tolerance)


def combined(constraints: Sequence[MateConstraint], scale: Scale) -> Freedom:
    """The second side's freedom against the first: parallel mates intersect, serial ones add."""
    bodies = max(body for mate in constraints for body in (1, *mate.bodies)) + 1
    blocks = []
    for mate in constraints:
        rows = span(scale.rows(mate.conditions), NOISE)
        block = np.zeros((len(rows), bodies, 6))
        block[:, mate.bodies[0]], block[:, mate.bodies[1]] = -rows, rows
        blocks.append(block[:, 1:].reshape(len(rows), -1))
    twists = reciprocal(np.vstack(blocks), scale.tolerance)[:, :6]
    return scale.freedom(span(twists, 10 * scale.tolerance) if bodies > 2 else twists)


def counts_left(mates: Sequence[tuple[MateConstraint, float]]) -> list[tuple[int, int]]:
    """The turns and the slides that each of many mates leaves alone, as `combined` counts them.

    Each mate has one anchor, and comes with its allowance.
    """
    heights = [len(mate.conditions) for mate, _ in mates]
    points = np.array([mate.anchors[0] for mate, _ in mates]).reshape(-1, 3)
    sizes = np.array([_least_size(allowance) for _, allowance in mates])
    conditions = [condition for mate, _ in mates for condition in mate.conditions]
    rows = wrenches(conditions, points.repeat(heights, axis=0))
    rows[:, 3:] *= sizes.repeat(heights)[:, None]
    rows /= np.maximum(np.linalg.norm(rows, axis=1), TINY)[:, None]
    stacked = np.zeros((len(mates), max([6, *heights]), 6))
    stacked[np.arange(stacked.shape[1]) < np.array(heights)[:, None]] = rows
    _, strengths, directions = np.linalg.svd(stacked, full_matrices=False)
    is_free = strengths <= NOISE
    spins = np.linalg.svd(directions[..., :3] * is_free[..., None], compute_uv=False)
    turns = (spins > SAME_CONSTRAINT).sum(axis=1)
    return list(zip(turns.tolist(), (is_free.sum(axis=1) - turns).tolist(), strict=True))


def _least_size(allowance: float) -> float:
    """The size against which an offset of `allowance` is well within `SAME_CONSTRAINT`."""
    return 1.5 * allowance / SAME_CONSTRAINT


def keyed(freedom: Freedom) -> Freedom:
    """What a key leaves: it stops the one turn, and no slide."""
    return replace(freedom, turns=freedom.turns[:0]) if len(freedom.turns) == 1 else freedom


def disagreement(freedom: Freedom, declared: Joint) -> tuple[int, int]:
    """How many of a pair's freedoms the mates block, and how many more they leave."""
    scale = Scale(freedom.point, freedom.size, freedom.tolerance)
    forbidden = span(scale.rows(declared.conditions), NOISE)
    unheld = len(span(freedom.twists @ forbidden.T, freedom.tolerance))
    return 6 - len(forbidden) - (len(freedom) - unheld), unheld


def as_joint(constraints: Sequence[MateConstraint], freedom: Freedom) -> Joint | None:
    """Mates as a joint of no standard kind, unless a connector or a key comes between."""
    conditions = [condition for mate in constraints for condition in mate.conditions]
    rows = Scale(freedom.point, freedom.size, freedom.tolerance).rows(conditions)
    chosen = [conditions[index] for index in independent(rows, 6, 2 * freedom.tolerance)]
    if any(mate.bodies != (0, 1) for mate in constraints) or len(chosen) + len(freedom) != 6:
        return None
    return Joint(freedom.point, chosen, chosen if all(h.is_exact for h in constraints) else None)

"""Loop closure: where a mechanism's joints stand when its links are not of their drawn sizes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.kinematics.batch_closure import ResizedEquations
from oamonto.mechanics.kinematics.linkage import Block, LoopRow
from oamonto.mechanics.precision import CONVERGED, NO_LENGTH, SOLVER_NOISE
from oamonto.mechanics.screw_theory import reciprocal

_BATCH = 400_000
"""The most numbers in the Jacobians of the cases that are solved together."""
_MANY = 5_000


@dataclass(frozen=True, eq=False)
class Loops:
    """A block's closed loops. Called with sizes, it gives one variable's value for each case."""

    block: Block
    held: list[LoopRow]
    """What is kept where it is assembled."""
    measured: LoopRow
    value: float
    """That of the measured variable as assembled, in rad or mm."""
    drawn: Vector
    """The members' sizes in the assembled mechanism."""
    shifts: Matrix
    """How far each member moves each joint's place on its two links: [joint, side, 3, member]."""

    @cached_property
    def _equations(self) -> tuple[ResizedEquations, ResizedEquations]:
        closure = [*(self.block.closure or []), *self.held]
        return ResizedEquations(self.block, closure), ResizedEquations(self.block, [self.measured])

    def is_determined(self) -> bool:
        """Whether the loops leave the measured variable no motion of its own."""
        closure, gauge = (each.at().jacobian.dense() for each in self._equations)
        return bool(
            np.abs(reciprocal(closure, SOLVER_NOISE) @ gauge[0]).max(initial=0) < 10 * SOLVER_NOISE
        )

    def __call__(self, sizes: Matrix) -> Vector:
        closure, gauge = self._equations
        departures, found = sizes.T - self.drawn, []
        work = len(departures) * closure.height * 6 * len(self.block.links)
        # Slopes are differences of a few cases, and need every digit. Random samples do not.
        enough = NO_LENGTH if len(departures) > _MANY else CONVERGED
        for batch in np.array_split(departures, 1 + work // _BATCH):
            shifts = self.shifts @ batch.T
            poses, is_closed = closure.closed(shifts, enough)
            values = gauge.values(poses, shifts)[0] * gauge.scales[0]
            found.append(np.where(is_closed, values, np.nan))
        return self.value + np.concatenate(found)

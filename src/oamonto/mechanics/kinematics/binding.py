"""Whether an over-constrained linkage that can start to move soon binds, and by how much."""

from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.kinematics.equations import Equations, State
from oamonto.mechanics.kinematics.linkage import Block
from oamonto.mechanics.kinematics.sparse import Sparse
from oamonto.mechanics.kinematics.thresholds import BINDING_TURN, PIVOT_PLAY
from oamonto.mechanics.precision import CONVERGED, ZERO
from oamonto.mechanics.screw_theory import TOLERANCE

_STEPS = 8
_MOSTLY_MOMENTS = 0.1
"""Where the forces are below this share of the moments, the moments choose the joint to name."""
_MUCH_LOAD = 0.4
"""A joint may be named if it bears this share of the greatest force."""


@dataclass(frozen=True)
class Binding:
    """Loops that fail to close as they move."""

    joint: int
    gap: float
    """The play, in mm, that this joint alone would need."""
    turn: float
    """By then the fastest link has turned so far, in rad."""


def binding(equations: Equations, motions: Matrix, mix: Vector) -> Binding | None:
    """Follow a mixture of the motions each way, with the loops as nearly closed as they can be."""
    block, found = equations.block, None
    allowed = PIVOT_PLAY + _rounding(block)
    for sense in (1, -1):
        state, basis, way, before = equations.at(), motions, sense * motions @ mix, 0.0
        for step in range(1, _STEPS + 1):
            way = basis @ (basis.T @ way)
            way *= BINDING_TURN / _STEPS / np.abs(way.reshape(-1, 6) / [1, 1, 1, 5, 5, 5]).max()
            stepped = equations.at(state.pose.moved(way, block.size), state)
            state, miss = equations.close(
                stepped, np.zeros(equations.height), Sparse.of(basis.T), CONVERGED
            )
            # A miss grows smoothly. One that leaps comes from a bend or a crossing of the path.
            if miss < CONVERGED or (
                step > 1 and not before < miss < 2 * before * (step / (step - 1)) ** 3
            ):
                break
            before = miss
            joint, gap = _gap(equations, state)
            if step > 1 and gap > max(allowed, found.gap if found else 0.0):
                turns = (np.trace(state.pose.rotations, axis1=1, axis2=2) - 1) / 2
                found = Binding(joint, gap, float(np.arccos(np.clip(turns.min(), -1, 1))))
            basis = np.linalg.svd(state.jacobian.dense())[2][-motions.shape[1] :].T
        if found or before == 0:
            break
    return found


def _rounding(block: Block) -> float:
    """The miss, in mm, that directions typed to four decimals explain. Plain x, y, z are exact."""
    axes = [m.axis for row in block.constraints for _, condition in row for m in condition]
    is_square = all(np.abs(axis).max() > 1 - ZERO for axis in axes if axis.any())
    return 0.0 if is_square else 2 * TOLERANCE * float(np.linalg.norm(np.ptp(block.points, axis=0)))


def _gap(equations: Equations, state: State) -> tuple[int, float]:
    """The least squares share a miss among all joints. This is what one of them would take alone.

    The residuals are the forces of equally stiff joints, so by virtual work that gap is their
    energy over the joint's force. Of the joints that bear much of it, the worst placed is named.
    """
    wrenches = equations.wrenches(state.values[:, None])[:, 0]
    forces = np.linalg.norm(wrenches[:, 3:], axis=1)
    if forces.max() < _MOSTLY_MOMENTS * np.linalg.norm(wrenches[:, :3], axis=1).max():
        forces = np.linalg.norm(wrenches, axis=1)
    loaded = np.flatnonzero(forces > _MUCH_LOAD * forces.max())[::-1]
    place = int(loaded[(forces[loaded] / forces.max()).round(1).argmin()])
    gap = float(state.values @ state.values / forces[place]) * equations.block.size
    return equations.block.joints[place], gap

"""Mobility: a block's degrees of freedom, and which of its constraints are redundant."""

from bisect import bisect_left
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.kinematics.binding import Binding, binding
from oamonto.mechanics.kinematics.equations import Equations
from oamonto.mechanics.kinematics.linkage import Block, Coordinate
from oamonto.mechanics.kinematics.sparse import Sparse, balance, holding, null_space
from oamonto.mechanics.precision import ZERO
from oamonto.mechanics.screw_theory import LEAST_MOTION, LEAST_STRESS, TOLERANCE

_TRIAL_STEPS = (0.1, 0.1, 0.1, 0.1, 0.02, 0.02)
"""In rad. The short ones find a motion that bends sharply, as it does near a change point."""
_MAX_SHAKY = 6
_MAX_SEARCH = 2_000
"""The most links times velocities for which a step is tried. Beyond it, velocities count."""


def probes(height: int, width: int) -> Matrix:
    """Columns in no special direction, and the same in every run."""
    return np.random.default_rng(7057).standard_normal((height, width))


@dataclass(frozen=True, eq=False)
class Mobility:
    """What a block's joints allow in the assembled position."""

    block: Block
    equations: Equations
    jacobian: Sparse
    motions: Matrix
    """Orthonormal columns of link twists that span all velocities."""
    is_exact: bool = True
    """Whether the joints are as typed, so that loops which bind cannot move. CAD is less exact."""
    original: "Mobility | None" = None
    """That of a like block elsewhere, if this is a copy. The `equations` are then that block's."""
    _shares: dict[tuple[tuple[int, bool], ...], tuple[Matrix, Matrix]] = field(default_factory=dict)

    @classmethod
    def of(cls, block: Block, *, is_exact: bool = True) -> "Mobility":
        equations = Equations(block, block.constraints)
        jacobian = equations.at().jacobian
        return cls(block, equations, jacobian, null_space(jacobian), is_exact)

    def moved_to(self, block: Block) -> "Mobility":
        """The same for a block that differs only in its place and in its numbers."""
        return replace(self, block=block, original=self)

    @property
    def instant(self) -> int:
        """The number of independent velocities."""
        return int(self.motions.shape[1])

    @property
    def gruebler(self) -> int:
        return 6 * len(self.block.links) - self.jacobian.height

    @property
    def redundant(self) -> int:
        return self.instant - self.gruebler

    @cached_property
    def finite(self) -> int:
        """The number of independent motions that go on beyond the first order.

        Without redundant constraints a position is regular, and every velocity starts a motion.
        """
        if self.original:
            return self.original.finite
        if not (self.instant and self.redundant) or self.is_untested:
            return self.instant
        return max(self.instant - self._shaky - bool(self.is_exact and self.binding), 0)

    @cached_property
    def binding(self) -> Binding | None:
        """Where loops that are nearly, but not quite, of a special geometry fail to close."""
        if self.original:
            found, joints = self.original.binding, self.original.block.joints
            return found and replace(found, joint=self.block.joints[joints.index(found.joint)])
        block = self.block
        is_tested = self.instant and self.redundant and not self.is_untested and not self._shaky
        # A mesh's backlash takes up far more than a pivot's play.
        has_teeth = any(block.linkage.joints[joint].teeth for joint in block.joints)
        if not is_tested or has_teeth or not self.jacobian.is_small:
            return None
        return binding(self._closure, self.motions, probes(self.instant, 1)[:, 0])

    @cached_property
    def _closure(self) -> Equations:
        block, joints = self.block, self.block.linkage.joints
        is_same = all(joints[joint].closure is joints[joint].conditions for joint in block.joints)
        return self.equations if is_same else Equations(block, block.closure or [])

    @property
    def is_untested(self) -> bool:
        """Whether the position may be singular, and no step can be tried to tell."""
        if self.original:
            return self.original.is_untested
        work = self.instant * len(self.block.links)
        return bool(work and self.redundant) and (work > _MAX_SEARCH or not self.block.closure)

    @cached_property
    def quiet(self) -> float:
        """Below this a share in a unit motion is zero. It is lower where gears slow a motion."""
        if self.original:
            return self.original.quiet
        if self.block.reduction == 1:
            return TOLERANCE
        noise = float(np.abs(self.jacobian @ self.motions).max(initial=0.0))
        return min(TOLERANCE, max(TOLERANCE / self.block.reduction, 30 * noise))

    @cached_property
    def joint_twists(self) -> Matrix:
        """Each joint's twist in each motion, as [joint, motion, 6]."""
        return self.original.joint_twists if self.original else self.block.relative(self.motions)

    @property
    def stressed(self) -> list[int]:
        """The joints that hold a redundant constraint: they can carry load with none applied."""
        if not self.redundant:
            return []
        shares = (self.original or self)._stress_shares
        return [j for j, s in zip(self.block.joints, shares, strict=True) if s > LEAST_STRESS]

    @cached_property
    def _stress_shares(self) -> Matrix:
        stress = self_stress(self.jacobian.above(holding(self.motions)))
        return np.asarray(np.abs(self.equations.wrenches(stress)).max(axis=(1, 2)))

    def self_stresses(self) -> Matrix:
        """All ways to stress the joints with no load applied, as [joint, way, 6] wrenches."""
        stress = self_stress(self.jacobian.above(holding(self.motions)), self.redundant + 6)
        ways = np.linalg.svd(stress, full_matrices=False)[0][:, : self.redundant]
        return self.equations.wrenches(ways)

    @property
    def opening(self) -> list[int]:
        """The meshes whose gears can move apart."""
        joints = self.block.linkage.joints
        return [
            joint
            for joint, twists in zip(self.block.joints, self.joint_twists, strict=True)
            if (teeth := joints[joint].teeth)
            and np.abs(twists[:, 3:] @ teeth.apart).max(initial=0.0) > LEAST_MOTION
        ]

    def shares(self, coordinates: list[Coordinate]) -> tuple[Matrix, Matrix]:
        """Each coordinate's rate in each motion, and the factor that makes it rad or mm."""
        block = self.block
        key = tuple((bisect_left(block.joints, joint), angular) for joint, angular in coordinates)
        if key not in self._shares:
            equations = Equations(block, [block.linkage.row(each) for each in coordinates])
            self._shares[key] = equations.at().jacobian @ self.motions, equations.scales
        shares, scales = self._shares[key]
        return shares.copy(), scales.copy()

    @cached_property
    def _shaky(self) -> int:
        """How many velocities start no motion.

        The links take a step, and the loops are closed again with as many components of that step
        held as can be. That number is the dimension of the set of possible positions.
        """
        block, equations, motions = self.block, self._closure, self.motions
        count, start = int(motions.shape[1]), equations.at()
        mixes = probes(len(_TRIAL_STEPS) * count, count).reshape(-1, count, count)
        for shaky in range(min(count, _MAX_SHAKY)):
            for mix, step in zip(mixes, _TRIAL_STEPS, strict=True):
                twists = motions @ mix[:, 0]
                twists *= step / np.abs(twists.reshape(-1, 6) / [1, 1, 1, 10, 10, 10]).max()
                kept = np.linalg.qr(mix[:, : count - shaky])[0]
                held = Sparse.of((motions @ kept).T) if shaky else holding(motions)
                stepped = equations.at(start.pose.moved(twists, block.size), start)
                # Rounded coordinates leave a gap of the first order, and a little of the second.
                rounding = float(np.abs(self.jacobian @ twists[:, None]).max())
                allowed = 3 * (rounding + TOLERANCE * step**2)
                if equations.close(stepped, start.values, held, allowed)[1] < allowed:
                    return shaky
        return min(count, _MAX_SHAKY)


def self_stress(matrix: Sparse, count: int = 6) -> Matrix:
    """Some sets of multipliers that balance no load. The matrix must leave no motion."""
    no_loads = np.zeros((6 * matrix.link_count, count))
    return balance(matrix, probes(matrix.height, count), no_loads, ZERO)[0]

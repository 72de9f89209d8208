"""A block's loop-closure equations and their Jacobian, for any position of its links."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.kinematics.constraint_functions import Gauge, gauge
from oamonto.mechanics.kinematics.linkage import FIXED, Block, LoopRow
from oamonto.mechanics.kinematics.sparse import Indices, Sparse, balance
from oamonto.mechanics.precision import NOISE, SUM_NOISE
from oamonto.mechanics.screw_theory import cross_rows

_MAX_ITERATIONS = 12
_DAMPING = 0.03
"""As a share of the miss, so that it fades as the loops close."""
_STALLED = 0.9
"""A step that leaves more than this share of the miss has found no way on."""


@dataclass(frozen=True, eq=False)
class Pose:
    """How each link has turned since it was assembled, and where its centre has come to."""

    rotations: Matrix
    centres: Matrix

    @classmethod
    def assembled(cls, block: Block) -> "Pose":
        return cls(np.eye(3)[None].repeat(len(block.centres), axis=0), block.centres)

    def moved(self, twists: Vector, size: float) -> "Pose":
        """The pose after each moving link has gone by its twist (ω, v / size)."""
        steps = np.zeros((len(self.centres), 6))
        steps[:-1] = twists.reshape(-1, 6)
        angles = np.linalg.norm(steps[..., :3], axis=-1)[..., None, None]
        skew = cross_rows(np.eye(3), steps[..., None, :3])
        turns = np.eye(3) + np.sinc(angles / math.pi) * skew
        turns += np.sinc(angles / math.tau) ** 2 / 2 * skew @ skew
        return Pose(turns @ self.rotations, self.centres + steps[..., 3:] * size)

    def displacement(self, block: Block, index: int) -> Frame:
        """What takes a link's points from where they were assembled to where they are."""
        rotation = self.rotations[index]
        return Frame(rotation, self.centres[index] - rotation @ block.centres[index])


@dataclass(frozen=True, eq=False)
class State:
    """Equations at a pose. Each row is divided by its scale, so that its size is near one."""

    pose: Pose
    values: Vector
    """Each row's change since the links were assembled."""
    jacobian: Sparse
    readings: Vector
    """Each measure's own value, with its whole turns counted."""


class Equations:
    def __init__(self, block: Block, rows: Sequence[LoopRow]) -> None:
        self.block, self.height = block, len(rows)
        terms = [
            (index, joint, *block.ends[joint], *measure)
            for index, row in enumerate(rows)
            for joint, condition in row
            for measure in condition
        ]
        fields: list[Any] = [np.array(field) for field in zip(*terms, strict=True)] or _no_terms()
        self._rows, self._joints, first, second, self._kinds, origins, axes, targets = fields[:8]
        is_point, self._weights, self._back = fields[8:]
        self._is_point = is_point[:, None].astype(float)
        self._bases = np.where(self._back, second, first)
        self._aims = np.where(self._back, first, second)
        self._targets = targets - block.centres[self._aims] * self._is_point
        origins, reaches = origins * self._is_point, targets - origins * self._is_point
        zeros = reaches - (reaches * axes).sum(axis=1)[:, None] * axes
        origins = origins - block.centres[self._bases] * self._is_point
        self._gauges = origins, axes, zeros
        self._start, gradients = gauge(self._kinds, axes, reaches, zeros)
        self._assembled = targets, gradients
        couples = np.linalg.norm(cross_rows(targets, gradients), axis=1)
        lengths = np.where(is_point, np.linalg.norm(gradients, axis=1) * block.size, couples)
        squares = np.bincount(self._rows, (self._weights * lengths) ** 2, self.height)
        self.scales: Vector = np.where(squares > 0, np.sqrt(squares), 1.0)
        self._shares = self._weights / self.scales[self._rows]
        self._links = np.concatenate([self._aims, self._bases])
        self._levers = np.concatenate([self._is_point, self._is_point]) * block.size
        self._moving = self._links != FIXED

    def at(self, pose: Pose | None = None, near: State | None = None) -> State:
        """The state at a pose, by default the assembled one. Angles go on from those `near`."""
        pose = pose or Pose.assembled(self.block)
        readings, gradients, arms = self._read(pose)
        if near:
            turns = np.round((near.readings - readings) / math.tau)
            readings = readings + math.tau * turns * (self._kinds == Gauge.ANGLE)
        values = np.bincount(self._rows, self._shares * (readings - self._start), self.height)
        entries = self._entries(gradients, arms)
        moving, count = self._moving, len(self.block.links)
        rows = np.concatenate([self._rows, self._rows])[moving]
        jacobian = Sparse(rows, self._links[moving], entries[moving], self.height, count)
        return State(pose, values.astype(float), jacobian, readings)

    def close(
        self, start: State, goal: Vector, held: Sparse | None = None, enough: float = SUM_NOISE
    ) -> tuple[State, float]:
        """The nearest state whose values are `goal`, by Levenberg and Marquardt, and its miss.

        No step changes the `held` rows. It stops early where no step helps.
        """
        state, miss = start, float(np.abs(goal - start.values).max(initial=0.0))
        for _ in range(_MAX_ITERATIONS):
            if miss < enough:
                break
            matrix = state.jacobian.above(held) if held else state.jacobian
            gaps = np.zeros((matrix.height, 1))
            gaps[: self.height, 0] = goal - state.values
            no_loads = np.zeros((6 * len(self.block.links), 1))
            _, step = balance(matrix, gaps, no_loads, _DAMPING * miss + NOISE)
            tried = self.at(state.pose.moved(step, self.block.size), state)
            before, after = miss, float(np.abs(goal - tried.values).max())
            if after < before:
                state, miss = tried, after
            if after > _STALLED * before:
                break
        return state, miss

    def wrenches(self, multipliers: Matrix) -> Matrix:
        """What rows with these multipliers put on each joint's second link, as assembled.

        The result is [joint, column, 6], as (moment about the joint's point, force × size).
        """
        places, terms = self._terms
        total = np.zeros((len(self.block.joints), multipliers.shape[1], 6))
        np.add.at(total, places, multipliers[self._rows][:, :, None] * terms[:, None])
        return total

    def joint_wrenches(self) -> list[Matrix]:
        """For the block's constraints, each joint's own rows as such wrenches."""
        rows = np.zeros((self.height, 6))
        np.add.at(rows, self._rows, self._terms[1])
        joints = self.block.linkage.joints
        ends = np.cumsum([len(joints[joint].conditions) for joint in self.block.joints])
        return np.split(rows, ends)[:-1]

    def _read(self, pose: Pose) -> tuple[Matrix, Matrix, Matrix]:
        """Each measure's value and gradient, and its target's arms from its two links' centres."""
        bases, aims = pose.rotations[self._bases], pose.rotations[self._aims]
        origins, axes, zeros = (_turned(bases, each) for each in self._gauges)
        arms = _turned(aims, self._targets)
        between = pose.centres[self._aims] - pose.centres[self._bases]
        far_arms = arms + between * self._is_point
        readings, gradients = gauge(self._kinds, axes, far_arms - origins, zeros)
        return readings, gradients, np.concatenate([arms, far_arms], axis=-2)

    def _entries(self, gradients: Matrix, arms: Matrix) -> Matrix:
        """Each measure's slopes by the twist of its target's link, and then by its other link's."""
        gradients = gradients * self._shares[:, None]
        gradients = np.concatenate([gradients, -gradients], axis=-2)
        return np.concatenate([cross_rows(arms, gradients), gradients * self._levers], axis=-1)

    @cached_property
    def _terms(self) -> tuple[Indices, Matrix]:
        """For each measure, the place of its joint in the block, and its wrench there."""
        places = np.searchsorted(self.block.joints, self._joints)
        targets, gradients = self._assembled
        gradients = gradients * np.where(self._back, -self._shares, self._shares)[:, None]
        arms = targets - self.block.points[places] * self._is_point
        forces = gradients * self._is_point * self.block.size
        return places, np.hstack([cross_rows(arms, gradients), forces])


def _turned(rotations: Matrix, vectors: Matrix) -> Matrix:
    return np.asarray(np.einsum("...ij,...j->...i", rotations, vectors))


def _no_terms() -> list[Matrix]:
    whole, vectors, flags = np.zeros(0, dtype=np.intp), np.zeros((0, 3)), np.zeros(0, dtype=bool)
    return [*[whole] * 5, *[vectors] * 3, flags, np.zeros(0), flags]

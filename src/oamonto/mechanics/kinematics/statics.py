"""Statics: each joint's reaction to loads that are applied steadily, with no inertia or weight.

Forces are in N, moments in N·mm and power in N·mm/s.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector, cross
from oamonto.mechanics.kinematics.constraint_functions import Joint, offset, scaled
from oamonto.mechanics.kinematics.equations import Equations
from oamonto.mechanics.kinematics.linkage import Block, Coordinate, LoopRow
from oamonto.mechanics.kinematics.mobility import probes
from oamonto.mechanics.kinematics.sparse import balance, holding
from oamonto.mechanics.kinematics.velocities import Drives, Twist
from oamonto.mechanics.precision import ZERO
from oamonto.mechanics.screw_theory import TOLERANCE, cross_rows, norm, span

_MAX_ROUNDS = 12


@dataclass(frozen=True, eq=False)
class Wrench:
    """A (moment, force) at a point, as far as statics settles it."""

    point: Vector
    known: Vector
    """Where it is indeterminate, this is what equally stiff joints would carry."""
    loose: Matrix
    """Rows of wrenches, scaled as (moment, force × size), of which any amount may be added."""
    size: float
    threshold: float

    def at(self, point: Vector) -> "Wrench":
        known, loose = self.known.copy(), self.loose.copy()
        known[:3] += cross(self.point - point, known[3:])
        loose[:, :3] += cross_rows((self.point - point) / self.size, loose[:, 3:])
        return Wrench(point, known, loose, self.size, self.threshold)

    @classmethod
    def summed(cls, wrenches: Sequence["Wrench"], point: Vector) -> "Wrench":
        """Those of one block together. What is open in each may cancel in the sum."""
        moved = [each.at(point) for each in wrenches]
        known, loose = np.sum([w.known for w in moved], 0), np.sum([w.loose for w in moved], 0)
        return replace(moved[0], known=known, loose=loose)

    def scaled(self, factor: float) -> "Wrench":
        return replace(self, known=self.known * factor, loose=self.loose * factor)

    def only_along(self, axis: Vector) -> "Wrench":
        """Its force along an axis through the point, alone."""
        line = np.append(np.zeros(3), axis)
        kept = np.outer(line, line)
        return replace(self, known=self.known @ kept, loose=self.loose @ kept)

    def across(self, axis: Vector, *, angular: bool) -> float | None:
        """The magnitude of the moment or the force that is square to an axis."""
        part = slice(0, 3) if angular else slice(3, 6)
        is_loose = np.abs(cross_rows(self.loose[:, part], axis)).max() > self.threshold
        return None if is_loose else norm(cross(self.known[part], axis))

    @property
    def is_indeterminate(self) -> bool:
        return bool(np.abs(self.loose).max() > self.threshold)

    def along(self, axis: Vector, *, angular: bool) -> float | None:
        """The moment about an axis through the point, or the force along it."""
        part = slice(0, 3) if angular else slice(3, 6)
        is_loose = np.abs(self.loose[:, part] @ axis).max() > self.threshold
        return None if is_loose else float(self.known[part] @ axis)

    def magnitude(self, *, angular: bool) -> float | None:
        """That of the moment or the force, if all that is left open is square to it."""
        part = slice(0, 3) if angular else slice(3, 6)
        known, loose = self.known[part], span(self.loose[:, part], self.threshold)
        is_known = not len(loose) or norm(loose @ known) < TOLERANCE * norm(known)
        return norm(known) if is_known else None

    def power(self, twist: Twist) -> tuple[float, bool] | None:
        """The power given to a link with this twist, and whether it is determinate."""
        twist = twist.at(self.point)
        if np.abs(twist.loose @ self.known).max() > TOLERANCE * norm(self.known) * self.size:
            return None
        speeds = np.append(twist.known[:3], twist.known[3:] / self.size)
        is_known = np.abs(self.loose @ speeds).max() <= self.threshold * norm(speeds)
        return float(self.known @ twist.known), bool(is_known)


@dataclass(frozen=True, eq=False)
class ExternalLoad:
    """A force at a point of a link, and a moment on it, from outside the block."""

    link: int
    point: Vector
    force: Vector
    moment: Vector


@dataclass(frozen=True, eq=False)
class JointReactions:
    """What each joint of a block puts on its second link."""

    reactions: dict[int, Wrench]
    """By the joint's own constraints."""
    totals: dict[int, Wrench]
    """With its drive and its load or, if it has neither, what it follows or else what it leads."""
    losses: dict[int, float | None]
    coupled: list[float | None]
    """The torque or the force that each coupling passes to its follower, before any loss."""


def along_axes(joint: Joint, wrench: Wrench) -> tuple[float | None, float | None]:
    """The torque about the second link's axis and the force along it, for those that it has."""
    turn_axis, slide_axis, point = joint.turn_axis, joint.slide_axis, joint.point
    if joint.teeth:
        turn_axis, point = joint.teeth.hub_axis, joint.teeth.hub
        slide_axis = None if turn_axis is not None else joint.delivery[0].axis
    wrench = wrench.at(point)
    return (
        None if turn_axis is None else wrench.along(turn_axis, angular=True),
        None if slide_axis is None else wrench.along(slide_axis, angular=False),
    )


def unbalanced(
    drives: Drives,
    applied: Mapping[Coordinate, float],
    pushes: Sequence[ExternalLoad],
    held: Collection[Coordinate],
) -> list[int]:
    """Which of the efforts, and then of the pushes, would set a motion going that nothing holds."""
    mobility = drives.mobility
    free = Drives.of(mobility, dict.fromkeys(held, 0.0)).free
    shares, scales = mobility.shares(list(applied))
    outside = _on_links(mobility.block, pushes)
    sizes = np.append(
        np.abs(np.array(list(applied.values())) * scales), np.linalg.norm(outside, axis=1)
    )
    efforts = shares * (np.array(list(applied.values())) * scales)[:, None]
    works = np.vstack([efforts, outside @ mobility.motions]) @ free
    moves = np.linalg.norm(works, axis=1) > mobility.quiet * sizes
    if norm(works[moves].sum(axis=0)) <= TOLERANCE * np.linalg.norm(works, axis=1).sum():
        return []
    return [int(index) for index in np.flatnonzero(moves)]


def _on_links(block: Block, pushes: Sequence[ExternalLoad]) -> Matrix:
    """Each push as a row that, times the block's link twists, is its power."""
    rows = np.zeros((len(pushes), len(block.links), 6))
    for row, push in zip(rows, pushes, strict=True):
        place = block.links.index(push.link)
        row[place, :3] = push.moment + cross(push.point - block.centres[place], push.force)
        row[place, 3:] = push.force * block.size
    return rows.reshape(len(pushes), 6 * len(block.links))


def loading(
    drives: Drives,
    applied: Mapping[Coordinate, float],
    pushes: Sequence[ExternalLoad],
    held: Collection[Coordinate],
    efficiencies: Mapping[int, float],
) -> JointReactions:
    """Balance efforts that are `applied` to second links, and `pushes`, with the `held` reacting.

    Losses and the teeth's push depend on the way in which the load goes, so these are iterated.
    """
    mobility, block = drives.mobility, drives.mobility.block
    linkage, size = block.linkage, block.size
    free = holding(mobility.motions @ Drives.of(mobility, dict.fromkeys(held, 0.0)).free)
    efforts = Equations(block, [linkage.row(each) for each in applied])
    amounts = (np.array(list(applied.values())) * efforts.scales)[:, None]
    loads = np.zeros((6 * len(block.links), 7))
    acting = efforts.at().jacobian
    np.add.at(loads[:, 0].reshape(-1, 6), acting.links, -acting.values * amounts[acting.rows])
    loads[:, 0] -= _on_links(block, pushes).sum(axis=0)
    transmissions = _Transmissions(drives, efficiencies)
    extra = [linkage.row(each) for each in held]
    for _ in range(_MAX_ROUNDS):
        equations = Equations(block, [*transmissions.rows(), *extra])
        matrix = equations.at().jacobian.above(free)
        gaps = np.hstack([np.zeros((matrix.height, 1)), probes(matrix.height, 6)])
        multipliers = balance(matrix, gaps, loads, ZERO)[0][: equations.height]
        multipliers[np.abs(multipliers[:, 0]) < ZERO * np.abs(multipliers[:, 0]).max(), 0] = 0
        if not transmissions.adjust(multipliers[:, 0] / equations.scales):
            break
    totals = equations.wrenches(multipliers)
    coupled = slice(len(block.constraints) - len(block.couplings), len(block.constraints))
    passed = [
        None if np.abs(row[1:]).max() > 20 * mobility.quiet else float(row[0] / scale)
        for row, scale in zip(multipliers[coupled], equations.scales[coupled], strict=True)
    ]
    if block.couplings:
        # With all its couplings a pair is in balance, and would show nothing of what it passes on.
        received = transmissions.received(multipliers[coupled] / equations.scales[coupled, None])
        multipliers[coupled] = 0
        direct, worked = equations.wrenches(multipliers), {c.joint for c in (*applied, *held)}
        follows = np.isin(block.joints, [each.follower.joint for each in block.couplings])
        totals = np.where(follows[:, None, None], direct + received, totals)
        totals = np.where(np.isin(block.joints, list(worked))[:, None, None], direct, totals)
    totals[:, :1] += efforts.wrenches(amounts)
    multipliers[coupled.start :] = 0
    reactions = equations.wrenches(multipliers)

    def by_joint(wrenches: Matrix) -> dict[int, Wrench]:
        units = np.array([1, 1, 1, size, size, size])
        return {
            joint: Wrench(point, rows[0] / units, rows[1:], size, 20 * mobility.quiet)
            for joint, point, rows in zip(block.joints, block.points, wrenches, strict=True)
        }

    return JointReactions(by_joint(reactions), by_joint(totals), transmissions.losses, passed)


class _Transmissions:
    """The rows of meshes, screws and couplings, bent by their losses and pressure angles."""

    def __init__(self, drives: Drives, efficiencies: Mapping[int, float]) -> None:
        block = self._block = drives.mobility.block
        linkage = block.linkage
        self._efficiencies = efficiencies
        self._deliveries: dict[int, LoopRow] = {}
        self._pushes: dict[int, LoopRow] = {}
        end = 0
        for index in block.joints:
            joint = linkage.joints[index]
            end += len(joint.conditions)
            if joint.delivery and index in efficiencies:
                self._deliveries[end - 1] = [(index, joint.delivery)]
            if joint.teeth and joint.teeth.pressure_angle:
                push = offset(joint.point, joint.teeth.apart)
                self._pushes[end - 1] = [
                    (index, scaled(math.tan(joint.teeth.pressure_angle), push))
                ]
        for row, coupling in enumerate(block.couplings, end):
            if coupling.follower.joint in efficiencies:
                self._deliveries[row] = linkage.row(coupling.follower)
        self._rates = dict(zip(self._deliveries, self._delivery_rates(drives), strict=True))
        self._gains = dict.fromkeys(self._deliveries, 0.0)
        self._senses = dict.fromkeys(self._pushes, 0.0)
        self.losses: dict[int, float | None] = {}

    def rows(self) -> list[LoopRow]:
        rows = list(self._block.constraints)
        for weights, parts in ((self._gains, self._deliveries), (self._senses, self._pushes)):
            for row, weight in weights.items():
                rows[row] = [*rows[row], *((j, scaled(weight, c)) for j, c in parts[row])]
        return rows

    def adjust(self, multipliers: Vector) -> bool:
        """Follow the way in which the load now goes, and say whether anything has changed."""
        before = dict(self._gains), dict(self._senses)
        self._senses = {row: float(np.sign(multipliers[row])) for row in self._senses}
        for row, rate in self._rates.items():
            joint = self._deliveries[row][0][0]
            power, efficiency = multipliers[row] * (rate or 0.0), self._efficiencies[joint]
            self._gains[row] = efficiency ** float(np.sign(power)) - 1
            self.losses[joint] = None if rate is None else float(-self._gains[row] * power)
        return before != (self._gains, self._senses)

    def received(self, multipliers: Matrix) -> Matrix:
        """What couplings with these multipliers put on their followers, after their losses."""
        block = self._block
        first = len(block.constraints) - len(block.couplings)
        rows = [
            block.linkage.row(each.follower, 1 + self._gains.get(row, 0.0))
            for row, each in enumerate(block.couplings, first)
        ]
        equations = Equations(block, rows)
        return equations.wrenches(multipliers * equations.scales[:, None])

    def _delivery_rates(self, drives: Drives) -> list[float | None]:
        if not self._deliveries:
            return []
        equations = Equations(self._block, list(self._deliveries.values()))
        rates = equations.at().jacobian @ drives.columns
        return [
            float(row[0] * scale) if np.abs(row[1:]).max() < drives.mobility.quiet else None
            for row, scale in zip(rates, equations.scales, strict=True)
        ]

"""The velocities that drives give a mechanism, in rad/s and mm/s."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector, cross
from oamonto.mechanics.kinematics.constraint_functions import Joint
from oamonto.mechanics.kinematics.linkage import Coordinate, Linkage
from oamonto.mechanics.kinematics.mobility import Mobility, probes
from oamonto.mechanics.precision import ZERO
from oamonto.mechanics.screw_theory import TOLERANCE, cross_rows, independent, norm

_PROBES = 2


@dataclass(frozen=True, eq=False)
class Twist:
    """A velocity (ω, v) at a point, as far as the drives settle it."""

    point: Vector
    known: Vector
    loose: Matrix
    """Rows of twists of which any amount may be added."""

    def at(self, point: Vector) -> "Twist":
        known, loose = self.known.copy(), self.loose.copy()
        known[3:] += cross(known[:3], point - self.point)
        loose[:, 3:] += cross_rows(loose[:, :3], point - self.point)
        return Twist(point, known, loose)

    def __add__(self, other: "Twist") -> "Twist":
        moved = other.at(self.point)
        return Twist(self.point, self.known + moved.known, self.loose + moved.loose)


@dataclass(frozen=True, eq=False)
class Drives:
    """A block under its drives."""

    mobility: Mobility
    rates: Mapping[Coordinate, float]
    leading: list[Coordinate]
    """The drives that are independent of those before them."""
    conflicts: dict[Coordinate, float]
    """Drives that cannot be followed, each with the rate that it would have to have."""
    amounts: Vector
    """How much of each of the block's motions the drives make."""
    free: Matrix
    """Orthonormal columns of such amounts that no drive sets."""

    @classmethod
    def of(cls, mobility: Mobility, rates: Mapping[Coordinate, float]) -> "Drives":
        count, driven = mobility.instant, list(rates)
        if not driven:
            return cls(mobility, rates, [], {}, np.zeros(count), np.eye(count))
        shares, scales = mobility.shares(driven)
        shares = shares * bool(mobility.finite)
        wanted = np.array(list(rates.values())) / scales
        chosen = independent(shares, count, mobility.quiet)
        lengths = np.linalg.norm(shares[chosen], axis=1)
        basis, triangle = np.linalg.qr((shares[chosen].T / lengths), mode="complete")
        steps = np.linalg.solve(triangle[: len(chosen)].T, wanted[chosen] / lengths)
        amounts = basis[:, : len(chosen)] @ steps
        reached = np.where(np.linalg.norm(shares, axis=1) > mobility.quiet, shares @ amounts, 0.0)
        slack = TOLERANCE * np.abs(wanted) + mobility.quiet * norm(amounts)
        missed = np.flatnonzero(np.abs(reached - wanted) > slack)
        conflicts = {driven[n]: float(reached[n] * scales[n]) for n in missed}
        leading = [driven[index] for index in chosen]
        return cls(mobility, rates, leading, conflicts, amounts, basis[:, len(chosen) :])

    @cached_property
    def columns(self) -> Matrix:
        """Link twists: those that the drives make, then a few mixtures of the free motions."""
        free = np.eye(self.mobility.instant) if self.conflicts else self.free
        mixtures = free @ probes(free.shape[1], _PROBES)
        return self.mobility.motions @ np.column_stack([self.amounts, mixtures])

    def joint_twists(self) -> Iterator[tuple[int, Twist]]:
        """Each joint's second link against its first."""
        block = self.mobility.block
        relative = block.relative(self.columns)
        for joint, point, rows in zip(block.joints, block.points, relative, strict=True):
            yield joint, self._twist(point, rows)

    def link_twists(self) -> Iterator[tuple[int, Twist]]:
        """Each moving link against its base."""
        block = self.mobility.block
        by_link = self.columns.reshape(len(block.links), 6, -1).transpose(0, 2, 1)
        for link, centre, rows in zip(block.links, block.centres, by_link, strict=False):
            yield link, self._twist(centre, rows)

    def rate(self, twist: Twist, axis: Vector | None, *, angular: bool) -> float | None:
        """A twist's rate about or along an axis or, without one, its magnitude."""
        part = slice(0, 3) if angular else slice(3, 6)
        size = 1.0 if angular else self.mobility.block.size
        known, loose = twist.known[part], twist.loose[:, part]
        if np.abs(loose if axis is None else loose @ axis).max() > self.mobility.quiet * size:
            return None
        value = norm(known) if axis is None else float(known @ axis)
        return 0.0 if abs(value) < ZERO / 10 * norm(self.amounts) * size else value

    def _twist(self, point: Vector, rows: Matrix) -> Twist:
        rows = rows.copy()
        rows[1:] *= np.abs(rows[1:]).max() > self.mobility.quiet
        rows[:, 3:] *= self.mobility.block.size
        return Twist(point, rows[0], rows[1:])


def absolute_twists(linkage: Linkage, blocks: Sequence[Drives]) -> dict[int, Twist]:
    """Each link against its reference link. One that hangs on no given block is left out."""
    within = {
        link: (drives.mobility.block.base[link], twist)
        for drives in blocks
        for link, twist in drives.link_twists()
    }
    still = Twist(np.zeros(3), np.zeros(6), np.zeros((_PROBES, 6)))
    twists: dict[int, Twist] = {}
    for link, depth in linkage.tree.depth.items():
        if depth == 0:
            twists[link] = still
        elif link in within and within[link][0] in twists:
            base, own = within[link]
            twists[link] = own + twists[base] if linkage.tree.depth[base] else own
    return twists


def link_motions(
    linkage: Linkage, blocks: Sequence[Drives], links: Sequence[int], point: Vector
) -> Matrix | None:
    """Some links' twists at a point in each free motion, whatever the drives, as [link, 6, motion].

    It is None if a link hangs on none of the given blocks.
    """
    owner = {link: drives.mobility for drives in blocks for link in drives.mobility.block.links}
    columns: dict[int, Matrix] = {}
    for row, start in enumerate(links):
        link = start
        while linkage.tree.depth[link]:
            if (mobility := owner.get(link)) is None:
                return None
            block = mobility.block
            place = block.links.index(link)
            own = mobility.motions[6 * place : 6 * place + 6].T.copy()
            own[:, 3:] = own[:, 3:] * block.size + cross_rows(
                own[:, :3], point - block.centres[place]
            )
            columns.setdefault(block.joints[0], np.zeros((len(links), 6, len(own))))[row] += own.T
            link = block.base[link]
    return np.concatenate([np.zeros((len(links), 6, 0)), *columns.values()], axis=2)


def speed_ratios(
    drives: Drives, inputs: Collection[Coordinate], outputs: Collection[Coordinate]
) -> Iterator[tuple[Coordinate, Coordinate, float]]:
    """A block's one input, each output that it sets and moves, and the ratio of their rates.

    The input is the one drive that is not at rest or, if there is none, the one of `inputs`.
    """
    moving = [coordinate for coordinate, rate in drives.rates.items() if rate] or list(inputs)
    if len(moving) != 1 or drives.conflicts or not outputs:
        return
    unit = Drives.of(drives.mobility, dict.fromkeys(drives.rates, 0.0) | {moving[0]: 1.0})
    twists, joints = dict(unit.joint_twists()), drives.mobility.block.linkage.joints
    for output in outputs:
        joint = joints[output.joint]
        axis = joint.turn_axis if output.angular else joint.slide_axis
        if rate := unit.rate(twists[output.joint], axis, angular=output.angular):
            yield moving[0], output, 1 / rate


def joint_rates(drives: Drives, joint: Joint, twist: Twist) -> tuple[float | None, float | None]:
    """A joint's angular and linear rate. One that the joint lacks, or no drive sets, is None."""
    turns = joint.turn_axis is not None or joint.slide_axis is None or len(joint.conditions) < 4
    slides = joint.slide_axis is not None or not joint.is_anchored
    slides |= len(joint.conditions) < 3 and not joint.teeth
    twist = twist if joint.is_anchored else twist.at(joint.point)
    return (
        drives.rate(twist, joint.turn_axis, angular=True) if turns else None,
        drives.rate(twist, joint.slide_axis, angular=False) if slides else None,
    )

"""Motions that do not matter: idle spins, and the end play of shafts and pivots."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.kinematics.linkage import Block, Linkage
from oamonto.mechanics.kinematics.mobility import Mobility
from oamonto.mechanics.kinematics.sparse import Sparse, null_space
from oamonto.mechanics.kinematics.thresholds import SHAFTS_PARALLEL
from oamonto.mechanics.kinematics.velocities import Drives
from oamonto.mechanics.screw_theory import (
    LEAST_MOTION,
    Freedom,
    cross_rows,
    norm,
    reciprocal,
    span,
    tilt,
)
from oamonto.mechanics.topology import Groups


@dataclass(frozen=True, eq=False)
class IdleMotion:
    """One idle motion, as a link's unit twist (ω, v / size) at the joint that it hangs from."""

    joint: int
    link: int
    twist: Vector

    @property
    def is_spin(self) -> bool:
        return norm(self.twist[:3]) > LEAST_MOTION


def idle_motions(
    blocks: Sequence[Drives],
    in_use: Collection[int],
    minor: Collection[int],
    bulk: Sequence[float],
    cranks: Collection[int] = (),
) -> list[IdleMotion]:
    """The motions of links that can move while all others stay, unless a joint is `in_use`.

    Those are the `minor` links, such as washers and balls, and any link or telescopic leg that
    lies between two others. A link that only rides on others is no neighbour, so of a shaft and a
    loose ring on it only the one of less `bulk` is idle. `cranks` move nothing at dead centre,
    and are never idle.
    """
    homes = {
        link: drives.mobility.block
        for drives in blocks
        if drives.free.size
        for link in drives.mobility.block.links
    }
    if not homes:
        return []
    search = _IdleSearch(blocks, homes)
    linkage = search.linkage
    coupled = (c.joint for each in linkage.couplings for c in (each.follower, each.leader))
    solved = {joint for drives in blocks for joint in drives.mobility.block.joints}
    busy = {*in_use, *coupled} | (set(range(len(linkage.ends))) - solved)
    at_work = {link for joint in busy for link in linkage.ends[joint]}.union(cranks)
    small = [link for link in homes if link in minor and link not in at_work]
    clusters = _joined(small, linkage.ends)
    found = [each for links in clusters for each in search.motions([[link] for link in links])]
    search.pass_over(small)
    unknown = {link for joint in busy - solved for link in linkage.ends[joint]}
    singles = [[link] for link in homes if link not in at_work]
    singles.sort(key=lambda body: (bulk[body[0]], -linkage.tree.depth[body[0]]))
    for body in [*singles, *_legs(linkage, homes)]:
        is_free = busy.isdisjoint(search.outer_joints(body)) and unknown.isdisjoint(body)
        if is_free and search.lies_between(body) and (own := list(search.motions([body]))):
            found += own
            search.pass_over(body if _rides(linkage, search.outer_joints(body), own) else ())
    return found


def _rides(linkage: Linkage, joints: Sequence[int], idle: Sequence[IdleMotion]) -> bool:
    """Whether an idle link is a ring or a pin, and no bar that also has some play."""
    most = max(len(linkage.joints[joint].conditions) for joint in joints)
    return len(idle) >= 6 - most or (most >= 4 and any(each.is_spin for each in idle))


def working_motions(mobility: Mobility, idle: Sequence[IdleMotion]) -> Matrix:
    """Orthonormal rows of amounts of a block's motions, in which nothing moves idly."""
    places = {joint: index for index, joint in enumerate(mobility.block.joints)}
    rows = [mobility.joint_twists[places[e.joint]] @ e.twist for e in idle if e.joint in places]
    rows = [row / norm(row) for row in rows if norm(row) > 0]
    return reciprocal(np.array(rows)) if rows else np.eye(mobility.instant)


def end_play(
    mobility: Mobility, idle: Sequence[IdleMotion], journals: Sequence[int], shafts: Collection[int]
) -> list[int]:
    """Those `journals`, one for each motion, whose slide along their axis is only end play.

    It is so at the bearings of `shafts` that can turn without it. It is also so in a loop whose
    links turn about that direction, and can shift along it without turning.
    """
    block, joints = mobility.block, mobility.block.linkage.joints
    axes = {joint: axis for joint in journals if (axis := joints[joint].turn_axis) is not None}
    twists = dict(zip(block.joints, mobility.joint_twists, strict=True))
    turns = {joint: twists[joint][:, :3] @ axis for joint, axis in axes.items()}
    slides = {joint: twists[joint][:, 3:] @ axis for joint, axis in axes.items()}
    left, found = np.eye(mobility.instant), []
    for joint in filter(shafts.__contains__, axes):
        held = _without(left, slides[joint])
        if len(held) < len(left) and norm(held @ turns[joint]) > mobility.quiet:
            left = held
            found.append(joint)
    if len(set(block.links) - {each.link for each in idle if each.is_spin}) < 2 or not len(left):
        return found
    working = working_motions(mobility, idle)
    pivots = [axes[joint] for joint in axes if norm(working @ turns[joint]) > LEAST_MOTION]
    spins = (mobility.motions @ left.T).reshape(len(block.links), 6, -1)[:, :3]
    shifts = reciprocal(spins.reshape(-1, len(left)), LEAST_MOTION) @ left
    for joint, axis in axes.items():
        is_pivot = any(tilt(axis, other) < SHAFTS_PARALLEL for other in pivots)
        if is_pivot and len(held := _without(shifts, slides[joint])) < len(shifts):
            shifts = held
            found.append(joint)
    return found


def _without(motions: Matrix, gauge: Vector) -> Matrix:
    """The orthonormal rows that remain when a gauge is held still."""
    shares = motions @ gauge
    moves = norm(shares) > LEAST_MOTION
    return np.asarray(reciprocal(shares[None] / norm(shares)) @ motions) if moves else motions


class _IdleSearch:
    """The joints round each link, and which links have been found not to count as neighbours."""

    def __init__(self, blocks: Sequence[Drives], homes: Mapping[int, Block]) -> None:
        self.linkage, self._homes = blocks[0].mobility.block.linkage, homes
        self._passed: set[int] = set()
        self._around: dict[int, list[int]] = {}
        self._wrenches: dict[int, tuple[Matrix, Vector, float]] = {}
        for drives in blocks:
            block, ends = drives.mobility.block, self.linkage.ends
            if any(link in homes for joint in block.joints for link in ends[joint]):
                wrenches = drives.mobility.equations.joint_wrenches()
                for joint, own, point in zip(block.joints, wrenches, block.points, strict=True):
                    self._wrenches[joint] = own, point, block.size
                    for link in ends[joint]:
                        self._around.setdefault(link, []).append(joint)

    def pass_over(self, links: Collection[int]) -> None:
        self._passed.update(links)

    def outer_joints(self, body: Collection[int]) -> list[int]:
        ends = self.linkage.ends
        return [j for link in body for j in self._around[link] if not set(ends[j]) <= set(body)]

    def lies_between(self, body: Sequence[int]) -> bool:
        """Whether a body, not yet idle, meets two links that count, at once or over idle ones."""
        if not self._passed.isdisjoint(body):
            return False
        seen, waiting, beside = set(body), list(body), 0
        while waiting and beside < 2:
            link = waiting.pop()
            for other in {sum(self.linkage.ends[joint]) - link for joint in self._around[link]}:
                if other not in seen:
                    seen.add(other)
                    waiting += [other] if other in self._passed else []
                    beside += other not in self._passed
        return beside > 1

    def motions(self, bodies: Sequence[Sequence[int]]) -> Iterator[IdleMotion]:
        """How some rigid bodies can move while all other links stay."""
        tree, ends = self.linkage.tree, self.linkage.ends
        column = {link: index for index, body in enumerate(bodies) for link in body}
        tops = sorted(
            (min(b, key=tree.depth.__getitem__) for b in bodies), key=tree.depth.__getitem__
        )
        _, centre, size = self._wrenches[tree.parent_joint[tops[0]]]
        free = self._free(bodies, column, centre, size)
        for link in tops:
            if not len(free):
                return
            joint = tree.parent_joint[link]
            parent = column.get(sum(ends[joint]) - link)
            relative = free[:, column[link]] - (0 if parent is None else free[:, parent])
            _, point, own_size = self._wrenches[joint]
            moving = span(relative)
            shifts = moving[:, 3:] * size + cross_rows(moving[:, :3], point - centre)
            there = np.linalg.qr(np.hstack([moving[:, :3], shifts / own_size]).T)[0].T
            for twist in Freedom.of(there, point, own_size).twists if len(there) else ():
                yield IdleMotion(joint, link, twist)
            free = np.tensordot(reciprocal(relative.T), free, 1)

    def _free(
        self, bodies: Sequence[Sequence[int]], column: Mapping[int, int], at: Vector, size: float
    ) -> Matrix:
        """Their twists at one point, as [motion, body, 6]."""
        rows, links, values, height = list[int](), list[int](), [np.zeros((0, 6))], 0
        for joint in dict.fromkeys(joint for body in bodies for joint in self.outer_joints(body)):
            wrenches, point, own_size = self._wrenches[joint]
            moved = _moved(wrenches, point - at, own_size, size)
            for link, sense in zip(self.linkage.ends[joint], (-1, 1), strict=True):
                if link in column:
                    rows += range(height, height + len(moved))
                    links += [column[link]] * len(moved)
                    values.append(sense * moved)
            height += len(moved)
        places = np.array(rows, dtype=np.intp), np.array(links, dtype=np.intp)
        matrix = Sparse(*places, np.vstack(values), height, len(bodies))
        return null_space(matrix).T.reshape(-1, len(bodies), 6)


def _joined(links: Collection[int], edges: Sequence[tuple[int, int]]) -> list[list[int]]:
    """Some links in the groups that these edges make of them."""
    groups, among = Groups[int](), set(links)
    for edge in filter(among.issuperset, edges):
        groups.join(edge)
    members: dict[int, list[int]] = {}
    for link in links:
        members.setdefault(groups.find(link), []).append(link)
    return list(members.values())


def _legs(linkage: Linkage, homes: Mapping[int, Block]) -> list[list[int]]:
    """The groups of links within a block that only slide in each other."""
    slides = [
        (one, other)
        for joint, (one, other) in zip(linkage.joints, linkage.ends, strict=True)
        if len(joint.conditions) == 5 and not joint.is_anchored
        if homes.get(one) is homes.get(other)
    ]
    return [links for links in _joined(homes, slides) if len(links) > 1]


def _moved(wrenches: Matrix, arm: Vector, size: float, new_size: float) -> Matrix:
    """Unit wrenches (moment, force × size) about a point that lies `arm` behind theirs."""
    forces = wrenches[:, 3:] / size
    rows = np.hstack([wrenches[:, :3] + np.cross(arm, forces), forces * new_size])
    return np.asarray(rows / np.linalg.norm(rows, axis=1)[:, None])

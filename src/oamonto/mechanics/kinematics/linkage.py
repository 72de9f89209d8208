"""A mechanism as links and joints, and its parting into blocks that can be solved apart."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.kinematics.constraint_functions import (
    ConstraintEquation,
    Joint,
    scaled,
    shifted,
)
from oamonto.mechanics.screw_theory import TOLERANCE, cross_rows
from oamonto.mechanics.topology import Edge, Forest, Groups, biconnected, forest

FIXED = -1
"""Within a block, the link that the others move against."""
_LEAST_SIZE = 0.3
"""In mm. Against a smaller size, the rounding of four decimals would exceed the tolerance."""
_POINTLIKE = 1e-3
"""A link whose joints span less than this share of the largest link is a point without a size."""
_MOST_LOG_REDUCTION = 20.0
"""A motion that is slowed by more than e to this power is lost in the noise of the others."""

LoopRow = Sequence[tuple[int, ConstraintEquation]]
"""One equation: a sum of conditions, each with the joint whose two links it is between."""


class Coordinate(NamedTuple):
    """A joint's turn about its axis, or its slide along it."""

    joint: int
    angular: bool


@dataclass(frozen=True)
class Coupling:
    """The follower's rate is `multiplier` times the leader's."""

    follower: Coordinate
    leader: Coordinate
    multiplier: float


@dataclass(frozen=True, eq=False)
class Linkage:
    """Joints between numbered links. No joint has the same link on both sides."""

    joints: Sequence[Joint]
    ends: Sequence[Edge]
    preferred: Sequence[int]
    """Every link, in the order in which they are chosen as the reference of those they reach."""
    couplings: Sequence[Coupling] = field(default_factory=tuple)

    @cached_property
    def tree(self) -> Forest:
        return forest(self.ends, self.preferred)

    @cached_property
    def blocks(self) -> list["Block"]:
        """Groups of joints that share no loop and no coupling with any other."""
        parts = biconnected(self.ends, self.tree.roots)
        part_of = {joint: index for index, (_, joints) in enumerate(parts) for joint in joints}
        coupled = Groups[int]()
        for coupling in self.couplings:
            coupled.join(part_of[each.joint] for each in (coupling.follower, coupling.leader))
        members: dict[int, tuple[list[tuple[int, list[int]]], list[Coupling]]] = {}
        for index, part in enumerate(parts):
            members.setdefault(coupled.find(index), ([], []))[0].append(part)
        for coupling in self.couplings:
            members[coupled.find(part_of[coupling.leader.joint])][1].append(coupling)
        return sorted((Block(self, *each) for each in members.values()), key=lambda b: b.joints[0])

    def condition(self, coordinate: Coordinate) -> ConstraintEquation | None:
        """What measures a coordinate, if its joint has it. A mesh has none of its own."""
        joint = self.joints[coordinate.joint]
        axis = joint.turn_axis if coordinate.angular else joint.slide_axis
        if axis is None or joint.teeth:
            return None
        for variable, condition in joint.variables.items():
            if variable.is_angle == coordinate.angular:
                return condition
        return None

    def row(self, coordinate: Coordinate, weight: float = 1.0) -> LoopRow:
        return [(coordinate.joint, scaled(weight, self.condition(coordinate) or ()))]


class Block:
    """Joints whose motions depend on each other, with the links that they move.

    A link's twist here is (ω, v / size) at its centre, against the link that its loops hang from.
    """

    def __init__(
        self, linkage: Linkage, parts: list[tuple[int, list[int]]], couplings: list[Coupling]
    ) -> None:
        self.linkage, self.parts, self.couplings = linkage, parts, couplings
        root_of = {joint: root for root, joints in parts for joint in joints}
        self.joints = sorted(root_of)
        self.base = {
            link: root for j, root in root_of.items() for link in linkage.ends[j] if link != root
        }
        """For each moving link, the link that its twist is measured against."""
        self.links = sorted(self.base, key=lambda link: (linkage.tree.depth[link], link))
        place = {link: index for index, link in enumerate(self.links)}
        self.ends = {
            joint: tuple(FIXED if end == root else place[end] for end in linkage.ends[joint])
            for joint, root in root_of.items()
        }

    @property
    def centres(self) -> Matrix:
        """The middle of each moving link's joints, and last that of the fixed link's."""
        return self._extent[0]

    @property
    def size(self) -> float:
        """The geometric mean of the moving links' radii, or else the fixed link's radius."""
        return self._extent[1]

    @classmethod
    def merged(cls, blocks: Sequence["Block"]) -> "Block":
        parts = [part for block in blocks for part in block.parts]
        return cls(blocks[0].linkage, parts, [c for block in blocks for c in block.couplings])

    @cached_property
    def constraints(self) -> list[LoopRow]:
        """The equations on velocities: those of each joint in turn, then the couplings."""
        return self._rows((joint, self.linkage.joints[joint].conditions) for joint in self.joints)

    @cached_property
    def closure(self) -> list[LoopRow] | None:
        """The equations on positions, unless a joint has none."""
        closures = [(joint, self.linkage.joints[joint].closure) for joint in self.joints]
        known = [(joint, closure) for joint, closure in closures if closure is not None]
        return self._rows(known) if len(known) == len(closures) else None

    @cached_property
    def reduction(self) -> float:
        """A bound on how much the block's gears and couplings can slow a motion."""
        ratios = [teeth.reduction for j in self.joints if (teeth := self.linkage.joints[j].teeth)]
        ratios += [abs(coupling.multiplier) or 1.0 for coupling in self.couplings]
        return math.exp(min(sum(abs(math.log(ratio)) for ratio in ratios), _MOST_LOG_REDUCTION))

    def relative(self, twists: Matrix) -> Matrix:
        """For columns of link twists, each joint's twist at its point, as [joint, column, 6]."""
        count = twists.shape[1]
        by_link = np.zeros((len(self.links) + 1, count, 6))
        by_link[:-1] = twists.reshape(len(self.links), 6, count).transpose(0, 2, 1)
        ends = np.array([self.ends[joint] for joint in self.joints])
        at_joints = by_link[ends]
        arms = (self.points[:, None] - self.centres[ends]) / self.size
        at_joints[..., 3:] += cross_rows(at_joints[..., :3], arms[:, :, None])
        return np.asarray(at_joints[:, 1] - at_joints[:, 0])

    @cached_property
    def points(self) -> Matrix:
        """A point for each joint, near its links even where the joint itself has no place."""
        joints = self.linkage.joints
        return np.array(
            [
                joints[joint].point if joints[joint].is_anchored else self._near(joint)
                for joint in self.joints
            ]
        )

    def _near(self, joint: int) -> Matrix:
        return np.asarray(self.centres[max(self.ends[joint])])

    def _rows(
        self, conditions: Iterable[tuple[int, Sequence[ConstraintEquation]]]
    ) -> list[LoopRow]:
        rows: list[LoopRow] = []
        for joint, own in conditions:
            if not self.linkage.joints[joint].is_anchored:
                shift = self._near(joint) - self.linkage.joints[joint].point
                own = [shifted(condition, shift) for condition in own]
            elif joint in self._onto_screws:
                own = [shifted(condition, self._onto_screws[joint]) for condition in own]
            rows += [[(joint, condition)] for condition in own]
        row = self.linkage.row
        return rows + [[*row(c.follower), *row(c.leader, -c.multiplier)] for c in self.couplings]

    @cached_property
    def _onto_screws(self) -> dict[int, Matrix]:
        """What puts each joint that is nearly in line with a screw exactly in line.

        A lead is so small beside a spindle's length that the rounding of its axis would change it.
        """
        joints, shifts = self.linkage.joints, dict[int, Matrix]()
        axes = {j: axis for j in self.joints if (axis := joints[j].turn_axis) is not None}
        axes = {j: axis for j, axis in axes.items() if not joints[j].teeth}
        screws = [
            j for j in axes if joints[j].slide_axis is not None and len(joints[j].conditions) == 5
        ]
        if not screws:
            return shifts
        numbers, directions = np.array(list(axes)), np.array(list(axes.values()))
        points = np.array([joints[j].point for j in axes])
        for screw in screws:
            if screw not in shifts:
                apart, axis = points - joints[screw].point, axes[screw]
                along = apart @ axis
                aside = apart - along[:, None] * axis
                near = np.linalg.norm(aside, axis=1) <= TOLERANCE * np.abs(along) / 2
                near &= np.linalg.norm(np.cross(directions, axis), axis=1) <= TOLERANCE
                shifts.update(zip(numbers[near].tolist(), -aside[near], strict=True))
        return shifts

    @cached_property
    def _extent(self) -> tuple[Matrix, float]:
        joints = self.linkage.joints
        anchored = [j for j in self.joints if joints[j].is_anchored] or self.joints[:1]
        points = np.repeat([joints[joint].point for joint in anchored], 2, axis=0)
        links = np.array([end for joint in anchored for end in self.ends[joint]])
        counts = np.bincount(links % (len(self.links) + 1), minlength=len(self.links) + 1)
        sums = np.zeros((len(counts), 3))
        np.add.at(sums, links, points)
        centres = sums / np.maximum(counts, 1)[:, None]
        centres[counts == 0] = points.mean(axis=0)
        radii = np.zeros(len(counts))
        np.maximum.at(radii, links, np.linalg.norm(points - centres[links], axis=1))
        sizable = radii[:-1][radii[:-1] > _POINTLIKE * max(radii[:-1].max(), _LEAST_SIZE)]
        # Links that each have one pivot, as the hubs of an Oldham coupling do, have no radius.
        size = math.exp(np.log(sizable).mean()) if len(sizable) else max(float(radii[-1]), 1.0)
        return centres, max(size, _LEAST_SIZE)

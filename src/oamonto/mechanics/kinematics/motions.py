"""A mechanism's degrees of freedom as separate motions, each named by a joint that shows it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.frames import Vector
from oamonto.mechanics.kinematics.idle import IdleMotion
from oamonto.mechanics.kinematics.linkage import Linkage
from oamonto.mechanics.kinematics.velocities import Drives
from oamonto.mechanics.precision import TINY
from oamonto.mechanics.screw_theory import CLEARLY_INDEPENDENT, Freedom, independent, norm

_MAGNIFIED = 1e6
"""A gauge that barely moves is tried last, at this many times its size."""


@dataclass(frozen=True, eq=False)
class IndependentMotion:
    """One of a set of independent motions: that of a joint's `link` against its other link."""

    joint: int
    link: int
    freedom: Freedom
    is_idle: bool
    is_driven: bool


def motions(drives: Drives, idle: Sequence[IdleMotion]) -> list[IndependentMotion]:
    """As many motions as the block has velocities: the driven ones, its `idle` ones, the rest."""
    mobility, block = drives.mobility, drives.mobility.block
    linkage, count = block.linkage, mobility.instant
    if not count:
        return []
    places = {joint: index for index, joint in enumerate(block.joints)}
    depth, twists = linkage.tree.depth, mobility.joint_twists
    # Each candidate is a joint and a direction in its twist: a gauge that a motion may be read on.
    gauges: list[tuple[int, Vector, str]] = []
    for joint, angular in drives.leading:
        axis = linkage.joints[joint].turn_axis if angular else linkage.joints[joint].slide_axis
        assert axis is not None  # only a joint with such an axis can lead
        gauges.append((joint, np.roll(np.append(axis, np.zeros(3)), 0 if angular else 3), "driven"))
    spins: dict[int, tuple[int, Vector]] = {}
    for each in idle:
        spins[len(gauges)] = each.link, each.twist
        gauges.append((each.joint, each.twist, "idle"))
    for joint in sorted(block.joints, key=lambda j: remoteness(linkage, j)):
        gauges += [(joint, direction, "free") for direction in np.eye(6)]
    rows = np.array([twists[places[joint]] @ direction for joint, direction, _ in gauges])
    # Gauges that barely move would name a motion by its noise, so clear ones are tried first.
    firm = len(drives.leading) + len(spins)
    rough = [*rows[:firm] / np.maximum(np.linalg.norm(rows[:firm], axis=1), TINY)[:, None]]
    chosen = independent(
        [*rough, *rows[firm:], *rows[firm:] * _MAGNIFIED], count, CLEARLY_INDEPENDENT
    )
    chosen = [index if index < len(rows) else index - len(rows) + firm for index in chosen]
    amounts = np.linalg.pinv(rows[chosen], rcond=0).T
    found = []
    for index, amount in zip(chosen, amounts, strict=True):
        joint, _, kind = gauges[index]
        farther = max(linkage.ends[joint][::-1], key=depth.__getitem__)
        link, twist = spins.get(index, (farther, amount @ twists[places[joint]]))
        freedom = Freedom.of(twist[None] / norm(twist), block.points[places[joint]], block.size)
        found.append(IndependentMotion(joint, link, freedom, kind == "idle", kind == "driven"))
    return found


def remoteness(linkage: Linkage, joint: int) -> tuple[bool, int, int]:
    """Motions read best at simple joints near the ground."""
    own = linkage.joints[joint]
    depth = sum(map(linkage.tree.depth.__getitem__, linkage.ends[joint]))
    return own.teeth is not None, -len(own.conditions), depth

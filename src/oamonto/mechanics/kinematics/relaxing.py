"""Which joints could be given more freedom to end an over-constraint, without adding a motion."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.kinematics.constraint_functions import Joint
from oamonto.mechanics.kinematics.mobility import Mobility
from oamonto.mechanics.screw_theory import LEAST_STRESS, reciprocal, span

MAX_REDUNDANT = 300
"""In one block. The search is dense in this number, and a longer list would help nobody."""


class Release(StrEnum):
    """A freedom that a joint may be given, as a designer would try them."""

    TILT = "tilt"
    AXIAL = "slide axially"
    RADIAL = "float radially"
    TWIST = "twist"
    OTHER = "have play"


# The components of a wrench (moment, force) in a frame along the joint's axis.
_COMPONENTS = {
    Release.TILT: [0, 1],
    Release.AXIAL: [5],
    Release.RADIAL: [3, 4],
    Release.TWIST: [2],
}


@dataclass(frozen=True)
class JointRelaxation:
    joint: int
    release: Release
    constraints: int
    """How many redundant constraints it takes away."""


def relaxations(mobility: Mobility) -> list[JointRelaxation]:
    """One set of releases that together leave no constraint redundant.

    A component may go if the joints can be stressed through it with no load applied.
    """
    if not 0 < mobility.redundant <= MAX_REDUNDANT:
        return []
    block, found = mobility.block, list[JointRelaxation]()
    stresses = dict(zip(block.joints, mobility.self_stresses(), strict=True))
    joints, left = block.linkage.joints, np.eye(mobility.redundant)
    # Joints between moving links come first, so that a shaft keeps its bearing in the frame.
    order = sorted(block.joints, key=lambda j: (bool(joints[j].teeth), min(block.ends[j]) < 0))
    for release in Release:
        order.sort(key={each.joint for each in found}.__contains__)
        for joint in order:
            if not len(left):
                return found
            carried = left @ _components(joints[joint], stresses[joint], release)
            count = len(span(carried, LEAST_STRESS)) if carried.size else 0
            if count and (count == carried.shape[1] or release is Release.OTHER):
                left = reciprocal(carried.T, LEAST_STRESS) @ left
                found.append(JointRelaxation(joint, release, count))
    return found


def _components(joint: Joint, stresses: Matrix, release: Release) -> Matrix:
    axis = joint.slide_axis if joint.turn_axis is None else joint.turn_axis
    if release is Release.OTHER:
        return stresses
    if axis is None or joint.teeth:
        return stresses[:, :0]
    local = stresses.reshape(-1, 3) @ Frame.from_axes(z=axis).rotation
    return np.asarray(local.reshape(-1, 6)[:, _COMPONENTS[release]])

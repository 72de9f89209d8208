"""A mechanism as a stick figure."""

from dataclasses import dataclass, field

import numpy as np

from oamonto.graph.facts import Facts
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.kinematics.pairs import PairKind
from oamonto.model.structure import product_frame
from oamonto.solvers.kinematics.mechanism import Mechanism


@dataclass(frozen=True, eq=False)
class Skeleton:
    """A stick figure of a mechanism, in mm in the product's frame."""

    links: dict[str, Matrix] = field(default_factory=dict)
    """For each moving link, the points at which it meets others, and those that are traced."""
    joints: dict[str, Matrix] = field(default_factory=dict)
    """For each connection that is not a mesh, its point."""
    fixed: set[str] = field(default_factory=set)
    """The connections with a reference link."""
    circles: list[tuple[str, Frame, float]] = field(default_factory=list)
    """Each gear's link, its frame and its pitch radius."""
    axes: list[Matrix] = field(default_factory=list)
    """The direction of each pair's axis of rotation."""


def skeleton(facts: Facts, found: Mechanism) -> Skeleton:
    linkage, names = found.linkage, [link.name for link in found.links.links]
    points: dict[str, list[Matrix]] = {}
    made = Skeleton()
    # A slide that was given no place lies at the origin, so it is drawn near its links instead.
    placeless = {n for n, j in enumerate(linkage.joints) if not (j.is_anchored or j.point.any())}
    near = {
        found.connections[joint]: point
        for block in linkage.blocks
        if placeless.intersection(block.joints)
        for joint, point in zip(block.joints, block.points, strict=True)
        if joint in placeless
    }
    for node, joint, pair, ends in zip(
        found.connections, linkage.joints, found.pairs, linkage.ends, strict=True
    ):
        if node in found.lacks or facts.flag(node, OAM.isDriveGauge):
            continue
        # A slider between two faces is a planar pair, whose normal is no axis of the mechanism.
        if joint.turn_axis is not None and pair.kind is not PairKind.PLANAR:
            made.axes.append(joint.turn_axis)
        if joint.teeth:
            gears = (pair.first, pair.second if joint.teeth.hub_axis is not None else None)
            for link, frame in zip(ends, gears, strict=True):
                if frame:
                    x, y, z = frame.inverse().point(joint.point)
                    centred = Frame(frame.rotation, frame.point((0, 0, z)))
                    made.circles.append((names[link], centred, float(np.hypot(x, y))))
            continue
        made.joints[facts.name(node)] = point = near.get(node, joint.point)
        moving = [link for link in ends if linkage.tree.depth[link]]
        made.fixed.update([facts.name(node)] if len(moving) < 2 else [])
        for link in moving:
            points.setdefault(names[link], []).append(point)
    for node in facts.index(OAM.tracesFrame):
        traced = product_frame(facts, facts.node(node, OAM.tracesFrame))
        carrier = found.links.of_artifact.get(facts.node(node, OAM.secondArtifact) or node)
        if traced and carrier is not None:
            points.setdefault(names[carrier], []).append(traced.origin)
    made.links.update({name: np.array(own) for name, own in points.items()})
    return made

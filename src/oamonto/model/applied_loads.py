"""Forces and moments at points of parts, and belts: writing them, and reading them back."""

from dataclasses import dataclass

import numpy as np
from pyoxigraph import NamedNode

from oamonto.errors import Place
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame, Vector
from oamonto.model.builder import Builder
from oamonto.model.frames import read_vector
from oamonto.model.structure import product_frame
from oamonto.units import tidy

FORCE = (OAM.forceX, OAM.forceY, OAM.forceZ)
MOMENT = (OAM.momentX, OAM.momentY, OAM.momentZ)


@dataclass(frozen=True, eq=False)
class AppliedLoad:
    """A force in N at a point in mm, and a moment in N·m."""

    part: Node
    point: Vector
    force: Vector
    moment: Vector


def write_load(
    builder: Builder, node: Node, load: AppliedLoad, assembly: Node, place: Place | None
) -> None:
    """State a load that is given in an assembly's frame, in place of what it was."""
    builder.replace(node, OAM.loadActsOn, load.part, place)
    write_point(builder, node, OAM.hasLoadFrame, load.point, assembly, place)
    for props, vector in ((FORCE, load.force), (MOMENT, load.moment)):
        for prop, value in zip(props, vector.tolist(), strict=True):
            builder.replace(node, prop, tidy(value), place)


def write_point(
    builder: Builder,
    owner: Node,
    prop: NamedNode,
    point: Vector,
    assembly: Node,
    place: Place | None,
) -> None:
    """Give something a frame at a point of an assembly, with that assembly's axes."""
    if earlier := builder.stated(owner, prop):
        builder.statements.remove(earlier)
        builder.statements.remove(owner, prop)
    frame = builder.frame(owner, prop, OAM.Frame, Frame(np.eye(3), point), place, "at")
    builder.add(frame, OAM.relativeTo, None if assembly == builder.root else assembly)


def read_load(facts: Facts, node: Node) -> AppliedLoad | None:
    """A load in the product's frame, or None if its part, its place or a component is unknown."""
    part = facts.node(node, OAM.loadActsOn)
    frame = product_frame(facts, facts.node(node, OAM.hasLoadFrame))
    force, moment = (
        read_vector(facts, node, props)
        if any(facts.values(node, p) for p in props)
        else np.zeros(3)
        for props in (FORCE, MOMENT)
    )
    if part is None or frame is None or force is None or moment is None:
        return None
    return AppliedLoad(part, frame.origin, frame.direction(force), frame.direction(moment))

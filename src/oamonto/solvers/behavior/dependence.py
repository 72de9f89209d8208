"""The ways in which one thing of a product depends on another, and walks along them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, FB, OAM, PREFIXES
from oamonto.mechanics.topology import reachable
from oamonto.model.amounts import CLEARANCES
from oamonto.solvers.behavior.performance import MECHANICAL


@dataclass(frozen=True)
class Dependency:
    """From a member of `start` along a property path to a member of `end`.

    `words` say how the end stands to the start. A walk stops at the end of a `last` edge.
    """

    start: NamedNode
    path: str
    end: NamedNode
    words: str
    last: bool = False


@dataclass(frozen=True)
class Reached:
    node: Node
    words: str
    via: Node


ANY, ENTITY, ARTIFACT = CPM.CoreProductModel, CPM.CoreEntity, CPM.Artifact
FEATURE, JOINT, CHAIN = CPM.Feature, OAM.ArtifactAssociation, OAM.ToleranceChain
FUNCTION, FLOW, REQUIREMENT, FAILURE = CPM.Function, CPM.Flow, CPM.Requirement, OAM.FailureMode

_TO_REQUIREMENT = Dependency(ANY, "^oam:appliesTo", REQUIREMENT, "is required of", last=True)
_TO_CLEARANCE = Dependency(
    ARTIFACT, "^oam:gapBetween/^oam:appliesTo", REQUIREMENT, "is required of", last=True
)
_TO_WHOLE = Dependency(FUNCTION, "cpm:subFunctionOf", FUNCTION, "has the step")
_TO_OWN_FUNCTION = Dependency(ENTITY, "cpm:hasFunction", FUNCTION, "is performed by")
_TO_JOINT_FUNCTION = Dependency(JOINT, "^oam:restsOn/oam:servesFunction", FUNCTION, "rests on")
_TO_PASSING_FLOW = Dependency(ANY, "^oam:flowAt", FLOW, "passes at")
_TO_SUBJECT = Dependency(REQUIREMENT, "oam:appliesTo", ANY, "is the subject of")
_TO_PERFORMER = Dependency(FUNCTION, "cpm:functionOf", ARTIFACT, "performs", last=True)
_TO_STEP = Dependency(FUNCTION, "cpm:hasSubFunction", FUNCTION, "is a step of")
_TO_GIVER = Dependency(FLOW, "cpm:outputFlowOf", FUNCTION, "gives out")
_TO_TAKER = Dependency(FLOW, "cpm:inputFlowOf", FUNCTION, "takes in")
_TO_OUTPUT = Dependency(FUNCTION, "cpm:hasOutputFlow", FLOW, "comes out of")

PURPOSE = (
    _TO_SUBJECT,
    _TO_OWN_FUNCTION,
    _TO_JOINT_FUNCTION,
    _TO_PASSING_FLOW,
    _TO_GIVER,
    _TO_TAKER,
    _TO_WHOLE,
    _TO_REQUIREMENT,
    _TO_CLEARANCE,
    Dependency(
        FUNCTION,
        "oam:hasUsefulOutput/cpm:governedBy",
        REQUIREMENT,
        "is required of the output of",
        last=True,
    ),
    Dependency(FEATURE, "oam:definedBy", FEATURE, "is the drawing of"),
    Dependency(
        FEATURE, "^oam:associatesFeature/oam:featureAssociationOf", JOINT, "mates", last=True
    ),
    Dependency(FEATURE, "cpm:featureOf", ENTITY, "has"),
    Dependency(ARTIFACT, "oam:hasDesign", OAM.Design, "is the design of"),
    Dependency(FAILURE, "oam:impairs", FUNCTION, "is impaired by"),
    Dependency(ANY, "^cpm:target/cpm:source", ANY, "is the origin of"),
)
"""Up, to what a thing is there for."""

SOURCES = (
    _TO_SUBJECT,
    _TO_STEP,
    _TO_GIVER,
    _TO_PERFORMER,
    Dependency(FUNCTION, "cpm:hasInputFlow", FLOW, "goes into"),
    Dependency(FLOW, "^oam:feeds", FLOW, "feeds"),
    Dependency(JOINT, "^oam:flowAt", FLOW, "passes at"),
    Dependency(CHAIN, "oam:hasChainMember/oam:memberFeature", FEATURE, "is a member of", last=True),
    Dependency(
        CHAIN, "oam:hasContribution/oam:contributingArtifact", ARTIFACT, "adds to", last=True
    ),
)
"""Upstream, to the functions and parts that a requirement, a function or a flow relies on."""

SELVES = (
    Dependency(ARTIFACT, "oam:hasDesign", OAM.Design, ""),
    Dependency(ARTIFACT, "oam:hasComponent", ARTIFACT, ""),
    Dependency(ENTITY, "cpm:hasFeature", FEATURE, ""),
    Dependency(FEATURE, "oam:definedBy", FEATURE, ""),
)
"""To the things whose failure is also the failure of this one."""

FAILURES = (
    Dependency(REQUIREMENT, "^oam:threatens", FAILURE, "threatens"),
    Dependency(FUNCTION, "^oam:affectsFunction", FAILURE, "affects"),
    Dependency(FLOW, "^oam:degrades", FAILURE, "degrades"),
    Dependency(ANY, "^oam:appliesTo", FAILURE, "is a failure of"),
    Dependency(FAILURE, "^oam:leadsTo", FAILURE, "leads to"),
    Dependency(FAILURE, "oam:hasCause", OAM.FailureCause, "can cause", last=True),
)
"""To what can make a thing fail."""

REALIZATION = (
    _TO_SUBJECT,
    _TO_STEP,
    _TO_GIVER,
    _TO_PERFORMER,
    Dependency(FLOW, "oam:flowAt", ANY, "carries", last=True),
)
"""Down, to what makes a requirement, a function or a flow come true."""

CONSEQUENCES = (
    Dependency(OAM.Design, "oam:designOf", ARTIFACT, "is an occurrence of"),
    Dependency(ARTIFACT, "oam:hasComponent", ARTIFACT, "is a component of"),
    Dependency(ENTITY, "cpm:hasFeature", FEATURE, "is a feature of"),
    Dependency(FEATURE, "cpm:hasSubFeature", FEATURE, "is a member of"),
    Dependency(FEATURE, "^oam:definedBy", FEATURE, "is an occurrence of"),
    Dependency(ARTIFACT, "oam:inAssociation", JOINT, "joins"),
    Dependency(ARTIFACT, "oam:associatedWith", ARTIFACT, "is joined to", last=True),
    Dependency(ARTIFACT, "oam:hasDesign/oam:designOf", ARTIFACT, "shares the design of", last=True),
    Dependency(FEATURE, "^oam:associatesFeature/oam:featureAssociationOf", JOINT, "mates"),
    Dependency(FEATURE, "oam:matesWith", FEATURE, "mates with", last=True),
    Dependency(
        FEATURE,
        "oam:establishesDatum/oam:datumOf/oam:toleranceOf",
        FEATURE,
        "is toleranced against",
        last=True,
    ),
    Dependency(
        FEATURE,
        "oam:definedBy/oam:establishesDatum/oam:datumOf/oam:toleranceOf",
        FEATURE,
        "is toleranced against",
        last=True,
    ),
    Dependency(JOINT, "oam:associatesArtifact", ARTIFACT, "is joined by", last=True),
    Dependency(FEATURE, "^oam:memberFeature/^oam:hasChainMember", CHAIN, "has a size of"),
    Dependency(ARTIFACT, "^oam:memberArtifact/^oam:hasChainMember", CHAIN, "has a size of"),
    Dependency(ARTIFACT, "^oam:contributingArtifact/^oam:hasContribution", CHAIN, "has a size of"),
    _TO_OWN_FUNCTION,
    _TO_JOINT_FUNCTION,
    _TO_PASSING_FLOW,
    Dependency(FEATURE, "oam:definedBy/^oam:flowAt", FLOW, "passes at"),
    Dependency(FAILURE, "oam:hasEffect", OAM.FailureEffect, "is an effect of", last=True),
    Dependency(FAILURE, "oam:leadsTo", FAILURE, "can follow from"),
    Dependency(FAILURE, "oam:impairs", FUNCTION, "is impaired by"),
    Dependency(OAM.FailureCause, "^oam:hasCause", FAILURE, "can follow from"),
    _TO_OUTPUT,
    Dependency(FLOW, "oam:feeds", FLOW, "is fed by"),
    _TO_TAKER,
    _TO_WHOLE,
    _TO_REQUIREMENT,
    _TO_CLEARANCE,
    Dependency(
        FLOW, "oam:flowAt/^oam:appliesTo", REQUIREMENT, "is required at the place of", last=True
    ),
    Dependency(ANY, "^cpm:source/cpm:target", ANY, "derives from"),
)
"""Outward and downstream, to all that a change or a failure reaches."""


def walk(facts: Facts, starts: Sequence[Node], edges: Sequence[Dependency]) -> list[Reached]:
    """All that the edges lead to, the nearest first, each by the first way that reaches it."""
    found: dict[Node, Reached] = {}

    def following(node: Node) -> Iterator[Node]:
        for edge in (edge for edge in edges if facts.is_a(node, edge.start)):
            for end in _follow(facts, node, edge.path):
                if facts.is_a(end, edge.end):
                    found.setdefault(end, Reached(end, edge.words, node))
                    yield from () if edge.last else (end,)

    reachable(starts, following)
    first = set(starts)
    return [reached for node, reached in found.items() if node not in first]


def computed_from(facts: Facts, requirement: Node) -> Iterator[Node]:
    """What a requirement's computed amount depends on: the moving connections, or the parts."""
    quantity = facts.node(requirement, OAM.ofQuantity)
    if quantity in (*MECHANICAL, FB.Ratio, FB.Efficiency):
        yield from facts.instances(OAM.MovableConnection)
    elif quantity in CLEARANCES:
        for gap in facts.nodes(requirement, OAM.appliesTo):
            yield from facts.nodes(gap, OAM.gapBetween)
    elif quantity == FB.Mass:
        for subject in facts.nodes(requirement, OAM.appliesTo):
            yield from facts.nodes(subject, OAM.contains)


def _follow(facts: Facts, node: Node, path: str) -> list[Node]:
    nodes = [node]
    for step in path.split("/"):
        prefix, _, name = step.removeprefix("^").partition(":")
        prop = NamedNode(PREFIXES[prefix] + name)
        if step.startswith("^"):
            nodes = [end for each in nodes for end in facts.subjects(prop, each)]
        else:
            nodes = [end for each in nodes for end in facts.nodes(each, prop)]
    return nodes

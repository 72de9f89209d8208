"""The independent variables of a chain, and the sizes that listed members stand for."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from pyoxigraph import NamedNode

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.tolerancing.allocation import Adjustable
from oamonto.mechanics.tolerancing.limits import Limits, process_fault
from oamonto.mechanics.tolerancing.stacks import Stack
from oamonto.model.structure import shared_values
from oamonto.model.tolerances import Size, dimensions_of, read_dimension, read_size


@dataclass(frozen=True)
class ChainVariable:
    """A size, a zone or a clearance. Those with the same key are one and vary together."""

    key: tuple[object, ...]
    name: str
    size: Limits
    artifact: Node | None = None
    tolerance: Node | None = None
    freedom: Adjustable = field(default_factory=Adjustable)


@dataclass(frozen=True)
class ChainModel:
    """A chain as a stack of its variables or, without one, what it lacks."""

    variables: tuple[ChainVariable, ...] = ()
    stack: Stack | None = None
    unit: str = "mm"
    lacks: tuple[str, ...] = ()
    assumes: tuple[str, ...] = ()
    second_paths: tuple[str, ...] = ()


ChainTerm = tuple[ChainVariable, float]
"""A variable and its factor."""


def summed(terms: Iterable[ChainTerm], offset: float = 0, unit: str = "mm") -> ChainModel:
    """The model of a sum. A variable that appears twice gets the sum of its factors."""
    variables: dict[tuple[object, ...], ChainVariable] = {}
    factors: dict[tuple[object, ...], float] = {}
    for variable, factor in terms:
        variables.setdefault(variable.key, variable)
        factors[variable.key] = factors.get(variable.key, 0) + factor
    stack = Stack.linear([v.size for v in variables.values()], list(factors.values()), offset)
    return ChainModel(tuple(variables.values()), stack, unit)


def member_terms(facts: Facts, members: Iterable[Node]) -> list[ChainTerm]:
    """Raises Undetermined with all that the members lack."""
    terms, lacks = [], list[str]()
    for member in members:
        try:
            variable = _member_variable(facts, member)
        except Undetermined as missing:
            lacks += missing.args
            continue
        factor = facts.number(member, OAM.memberFactor)
        if factor is None and facts.values(member, OAM.memberFactor):
            lacks.append(f"the factor of {variable.name} is not one number")
        freedom = _freedom(facts, member, variable.freedom)
        terms.append((replace(variable, freedom=freedom), 1 if factor is None else factor))
    if lacks:
        raise Undetermined(*lacks)
    return terms


def size_variable(facts: Facts, artifact: Node | None, feature: Node, size: str) -> ChainVariable:
    """One size of a feature, which may be given by its design's node."""
    name = f"{feature_name(facts, artifact, feature)}.{size}"
    key = (artifact, drawn(facts, feature), size)
    return _variable(facts, key, name, read_size(facts, feature, size, artifact), artifact)


def dimension_variable(facts: Facts, artifact: Node | None, dimension: Node) -> ChainVariable:
    name = feature_name(facts, artifact, dimension)
    size = read_dimension(facts, dimension, artifact)
    return _variable(facts, (artifact, dimension), name, size, artifact)


def feature_name(facts: Facts, artifact: Node | None, feature: Node) -> str:
    return f"{facts.name(artifact)}.{facts.label(feature)}" if artifact else facts.name(feature)


def drawn(facts: Facts, feature: Node) -> Node:
    return facts.node(feature, OAM.definedBy) or feature


def own_freedom(facts: Facts, artifact: Node | None) -> Adjustable:
    """No one can change the tolerances of a bought part."""
    return Adjustable(bool(artifact and True in shared_values(facts, artifact, OAM.isBought)))


def _variable(
    facts: Facts, key: tuple[object, ...], name: str, size: Size, artifact: Node | None
) -> ChainVariable:
    if size.limits is None:
        if size.node and any(facts.values(size.node, end) for end in (OAM.minSize, OAM.maxSize)):
            raise Undetermined(f"{name} has no one pair of limits")
        raise Undetermined(f"{name} has no {'value' if size.nominal is None else 'tolerance'}")
    if size.limits.process and (fault := process_fault(size.limits)):
        raise Undetermined(f"for {name}, {fault}")
    return ChainVariable(key, name, size.limits, artifact, size.node, own_freedom(facts, artifact))


def _member_variable(facts: Facts, member: Node) -> ChainVariable:
    artifact, size = facts.node(member, OAM.memberArtifact), facts.text(member, OAM.sizeName)
    if dimension := facts.node(member, OAM.memberTolerance):
        return dimension_variable(facts, artifact, dimension)
    if (feature := facts.node(member, OAM.memberFeature)) and size:
        return size_variable(facts, facts.node(feature, CPM.featureOf), feature, size)
    if artifact is None:
        raise Undetermined(f"the member {facts.name(member)} names no size")
    dimensions, ends = dimensions_of(facts, artifact), _ends(facts, member)
    named = [node for node in dimensions if facts.label(node) == size]
    between = [node for node in dimensions if _ends(facts, node) == ends] if ends else named
    found = [node for node in between if node in named] or between or named
    if not found or (len(found) > 1 and found[0] not in named):
        raise Undetermined(f"{facts.name(artifact)} has no dimension {size or 'for it'}")
    return dimension_variable(facts, artifact, found[0])


def _ends(facts: Facts, node: Node) -> set[Node]:
    ends = facts.nodes(node, OAM.fromFeature) + facts.nodes(node, OAM.toFeature)
    return {drawn(facts, feature) for feature in ends}


def _freedom(facts: Facts, member: Node, default: Adjustable) -> Adjustable:
    def positive(prop: NamedNode, otherwise: float) -> float:
        number = facts.number(member, prop)
        return number if number is not None and number > 0 else otherwise

    fixed, least = facts.flag(member, OAM.keepsTolerance), positive(OAM.leastTolerance, 0)
    return Adjustable(
        default.fixed if fixed is None else fixed,
        least,
        max(positive(OAM.mostTolerance, math.inf), least),
        positive(OAM.toleranceCost, 1),
        min(positive(OAM.toleranceCostPower, 1), 10),
    )

"""Computed behavior, side effects, and where a failure strikes first."""

from collections.abc import Iterable, Iterator

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Fact, Node, child, local_name
from oamonto.graph.vocabulary import CPM, FB, OAM, RDF
from oamonto.hooks.registry import hook
from oamonto.mechanics.precision import NOISE
from oamonto.model.amounts import CLEARANCES, Amount, in_words, read_amount
from oamonto.model.functions import flows, functions
from oamonto.solvers.behavior.performance import SPEEDS, mass_of, performance
from oamonto.units import significant

_VARIES = (
    "it is met in the drawn position, but a linkage's speeds change as it moves; "
    "compare it yourself with the least and the greatest, which 'oamonto motion --sweep' gives"
)


@hook(order=63)
def computed_behavior(facts: Facts) -> Iterator[Fact]:
    """The amounts of each flow and function, and of whatever a requirement is about."""
    stated = _stated_amounts(facts, facts.instances(OAM.Expectation))
    expected = {node: amount for node, amount in stated if amount.quantity not in CLEARANCES}
    wanted: dict[Node, list[Node]] = {node: [] for node in (*flows(facts), *functions(facts))}
    for node in expected:
        for subject in facts.nodes(node, OAM.appliesTo):
            wanted.setdefault(subject, []).append(node)
    for subject, expectations in wanted.items():
        result = performance(facts, subject)
        values = dict(result.values)
        for node in expectations:
            quantity = expected[node].quantity
            found = values.get(quantity, result.lack(quantity))
            if quantity == FB.Mass and facts.is_a(subject, CPM.CoreEntity):
                found = mass_of(facts, subject)
            if isinstance(found, str):
                yield node, OAM.uncomputedBecause, found
            else:
                values[quantity] = found
                # The drawn position can break a requirement, but cannot show that all meet it.
                if result.speed_varies and quantity in SPEEDS and facts.is_a(node, CPM.Requirement):
                    yield node, OAM.uncomputedBecause, _VARIES
        for quantity, value in values.items():
            node = child(subject, "computed", local_name(quantity))
            yield node, RDF.type, OAM.ComputedBehavior
            yield from _behavior(facts, node, subject, quantity, value)


@hook(order=64)
def amounts_in_words(facts: Facts) -> Iterator[Fact]:
    """Each amount that the files state, as messages give it."""
    for node, amount in _stated_amounts(facts, facts.index(OAM.ofQuantity)):
        yield node, OAM.inWords, in_words(facts, amount)


def _stated_amounts(facts: Facts, nodes: Iterable[Node]) -> Iterator[tuple[Node, Amount]]:
    for node in filter(facts.asserted.describes, nodes):
        if amount := read_amount(facts, node):
            yield node, amount


@hook(order=62)
def side_effects(facts: Facts) -> Iterator[Fact]:
    """Each loss is an unintended behavior: the heat of a connection, or a function's loss flow."""
    for connection in facts.index(OAM.lostPower):
        watts = facts.number(connection, OAM.lostPower) or 0.0
        if watts > NOISE and facts.is_a(connection, OAM.ArtifactAssociation):
            node = child(connection, "heat")
            yield node, RDF.type, OAM.UnintendedBehavior
            yield from _behavior(facts, node, connection, FB.Power, watts)
    for function in functions(facts).values():
        for loss in function.losses:
            node = child(loss.node, "sideEffect")
            yield node, RDF.type, OAM.UnintendedBehavior
            yield node, OAM.appliesTo, loss.node


@hook(order=61)
def impaired_functions(facts: Facts) -> Iterator[Fact]:
    """A failure that names no function impairs those of the thing that fails."""
    for failure in facts.instances(OAM.FailureMode):
        if not facts.asserted.objects(failure, OAM.impairs):
            for thing in facts.nodes(failure, OAM.appliesTo):
                yield from ((failure, OAM.impairs, f) for f in _functions_at(facts, thing))


@reading
def _functions_at(facts: Facts, thing: Node) -> list[Node]:
    """A connection or a port has the functions that pass through it, or else those of its parts."""
    alike = [thing, *facts.subjects(OAM.definedBy, thing), *facts.nodes(thing, OAM.definedBy)]
    passing = [flow for each in alike for flow in facts.subjects(OAM.flowAt, each)]
    found = [f for flow in passing for f in facts.nodes(flow, CPM.outputFlowOf)]
    found += [f for flow in passing for f in facts.nodes(flow, CPM.inputFlowOf)]
    for association in facts.subjects(OAM.restsOn, thing):
        found += facts.nodes(association, OAM.servesFunction)
    found += [f for each in alike for f in facts.nodes(each, CPM.hasFunction)]
    owners = facts.nodes(thing, CPM.featureOf) + facts.nodes(thing, OAM.associatesArtifact)
    owners = [thing] if facts.is_a(thing, OAM.Design) else [] if found else owners
    owners += [occurrence for owner in owners for occurrence in facts.nodes(owner, OAM.designOf)]
    return found + [f for owner in owners for f in facts.nodes(owner, CPM.hasFunction)]


def _behavior(facts: Facts, node: Node, of: Node, quantity: Node, value: float) -> Iterator[Fact]:
    rounded = significant(value, 12)
    amount = Amount(quantity, rounded, rounded)
    yield node, OAM.appliesTo, of
    yield from amount.facts(node)
    yield node, OAM.inWords, in_words(facts, amount)

"""Reading functions and their flows."""

from dataclasses import dataclass

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import CPM, FB, OAM
from oamonto.model.amounts import Amount, read_amount
from oamonto.model.functional_basis import are_alike, lineage


@dataclass(frozen=True, eq=False)
class Flow:
    """A flow, with the amounts that it is meant to have by their quantities.

    Its `places` are ports, connections or artifacts. Of several types it has the most particular,
    and none if they contradict each other.
    """

    node: Node
    type: Node | None
    places: tuple[Node, ...]
    amounts: dict[Node, Amount]


@dataclass(frozen=True, eq=False)
class Function:
    """A function. `outputs` are the useful ones; `performers` are artifacts and designs."""

    node: Node
    declared: tuple[Node, ...]
    inputs: tuple[Flow, ...]
    outputs: tuple[Flow, ...]
    losses: tuple[Flow, ...]
    performers: tuple[Node, ...]

    @property
    def flows(self) -> tuple[Flow, ...]:
        return self.inputs + self.outputs + self.losses


@reading
def flows(facts: Facts) -> dict[Node, Flow]:
    """Every flow."""
    found = {}
    for node in facts.instances(CPM.Flow):
        amounts = (read_amount(facts, each) for each in intentions(facts, node))
        places = tuple(facts.nodes(node, OAM.flowAt))
        by_quantity = {amount.quantity: amount for amount in amounts if amount}
        found[node] = Flow(node, _flow_type(facts, node), places, by_quantity)
    return found


@reading
def functions(facts: Facts) -> dict[Node, Function]:
    """Every function, in the natural order of their names."""
    flow, found = flows(facts), {}
    for node in sorted(facts.instances(CPM.Function), key=lambda n: natural(facts.name(n))):
        declared = facts.asserted.objects(node, FB.functionHasType)
        losses = facts.nodes(node, OAM.hasLossFlow)
        performers = facts.nodes(node, CPM.functionOf)
        found[node] = Function(
            node,
            tuple(kind for kind in declared if isinstance(kind, Node)),
            tuple(flow[each] for each in facts.nodes(node, CPM.hasInputFlow)),
            tuple(
                flow[each] for each in facts.nodes(node, CPM.hasOutputFlow) if each not in losses
            ),
            tuple(flow[each] for each in losses),
            tuple(each for each in performers if not facts.is_a(each, CPM.Feature)),
        )
    return found


def functions_of(facts: Facts, entity: Node) -> list[Function]:
    """The functions of an artifact or a design, with those of its design and its features."""
    every = functions(facts)
    return [every[node] for node in facts.nodes(entity, CPM.hasFunction)]


def types_of(facts: Facts, function: Function) -> list[Node]:
    """The declared types or, if there are none, the most particular of those inferred."""
    return list(function.declared) or inferred_types(facts, function)


def inferred_types(facts: Facts, function: Function) -> list[Node]:
    """The types that rules gave a function, without those that another of its types implies."""
    types = facts.nodes(function.node, FB.functionHasType)
    implied = {general for kind in types for general in lineage(facts, kind)[1:]}
    return [kind for kind in types if kind not in implied and kind not in function.declared]


def intentions(facts: Facts, subject: Node) -> list[Node]:
    """The intended behaviors of a flow."""
    return _intentions(facts).get(subject, [])


@reading
def _intentions(facts: Facts) -> dict[Node, list[Node]]:
    """Read from the behaviors, so that the computed ones which apply to a flow outdate nothing."""
    found: dict[Node, list[Node]] = {}
    for node in facts.instances(OAM.IntendedBehavior):
        for subject in facts.nodes(node, OAM.appliesTo):
            found.setdefault(subject, []).append(node)
    return found


def may_be_same(facts: Facts, one: Flow, other: Flow) -> bool:
    """Whether two flows are not known to be of different kinds."""
    return not (one.type and other.type) or are_alike(facts, one.type, other.type)


def _flow_type(facts: Facts, flow: Node) -> Node | None:
    types = facts.nodes(flow, FB.flowHasType)
    return next((kind for kind in types if set(types) <= set(lineage(facts, kind))), None)

"""Tolerance allocation: new tolerances for the members of each stack-up that asks for them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import hook
from oamonto.model.chains import Request, read_request
from oamonto.solvers.repeats.sharing import once_per_design
from oamonto.solvers.tolerancing.chain_results import contribution_node, stated

if TYPE_CHECKING:
    from oamonto.mechanics.tolerancing import allocation
    from oamonto.mechanics.tolerancing.stacks import Interval, Stack


@hook(order=54)
def allocate(facts: Facts) -> Iterator[Fact]:
    chains = [c for c in facts.instances(OAM.ToleranceChain) if facts.values(c, OAM.allocatedBy)]
    if chains:
        yield from once_per_design(facts, chains, _allocated, looks_round=True)


def _allocated(facts: Facts, chains: list[Node]) -> Iterator[Fact]:
    from oamonto.solvers.tolerancing.chain_models import chain_model

    for chain in chains:
        asked, model = read_request(facts, chain), chain_model(facts, chain)
        if not (model.stack and model.variables and asked.allocate and asked.limits):
            continue
        found = _allocate(model.stack, asked.limits, asked, [v.freedom for v in model.variables])
        if found.tolerances is None:
            results = {OAM.allocationRoom: found.room, OAM.allocationFloor: found.least_used}
            yield from stated(chain, results)
            continue
        yield from stated(chain, {OAM.allocatedCost: found.cost})
        for index, tolerance in enumerate(found.tolerances):
            yield from stated(contribution_node(chain, index), {OAM.allocatedTolerance: tolerance})


def _allocate(
    stack: "Stack", limits: "Interval", asked: Request, freedoms: "list[allocation.Adjustable]"
) -> "allocation.Allocation":
    from oamonto.mechanics.tolerancing import allocation

    by_cost, stack = asked.allocate == "cost", allocation.with_chords(stack)
    if asked.is_statistical:
        budget = allocation.statistical_budget(stack, limits, asked.cpk, asked.rejects)
    elif asked.by == "rss":
        budget = allocation.rss_budget(stack, limits)
    else:
        return allocation.allocate_worst_case(stack, limits, freedoms, by_cost=by_cost)
    return allocation.allocate(stack, budget, freedoms, by_cost=by_cost)

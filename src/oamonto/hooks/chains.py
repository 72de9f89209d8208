"""The worst case, the root sum of squares (RSS) and the statistics of each tolerance stack-up."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, Value
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import hook
from oamonto.model.chains import read_request
from oamonto.solvers.repeats.sharing import once_per_design
from oamonto.solvers.tolerancing.chain_results import contribution_node, stated

if TYPE_CHECKING:
    from oamonto.mechanics.tolerancing.stacks import Interval, Stack
    from oamonto.solvers.tolerancing.variables import ChainModel


@hook(order=50)
def chains(facts: Facts) -> Iterator[Fact]:
    if nodes := facts.instances(OAM.ToleranceChain):
        yield from once_per_design(facts, nodes, _chains, looks_round=True)


def _chains(facts: Facts, nodes: list[Node]) -> Iterator[Fact]:
    from oamonto.solvers.tolerancing.chain_models import chain_model

    for chain in nodes:
        model = chain_model(facts, chain)
        yield from ((chain, OAM.chainLacks, text) for text in model.lacks)
        yield from ((chain, OAM.chainAssumes, text) for text in model.assumes)
        yield from ((chain, OAM.secondPath, text) for text in model.second_paths)
        if model.stack:
            yield chain, OAM.resultUnit, model.unit
            yield from _results(chain, model.stack, read_request(facts, chain).limits)
            yield from _contributions(chain, model, model.stack)


def _results(chain: Node, stack: "Stack", limits: "Interval | None") -> Iterator[Fact]:
    from oamonto.mechanics.tolerancing import stacks

    worst, rss = stacks.worst_case(stack), stacks.rss(stack)
    made = stacks.statistics(stack, limits or stacks.UNLIMITED)
    extremes = stacks.extremes(stack) if stack.response else None
    results = {
        OAM.nominalResult: stack.nominal,
        OAM.worstCaseLow: worst[0],
        OAM.worstCaseHigh: worst[1],
        OAM.extremeLow: extremes and extremes[0],
        OAM.extremeHigh: extremes and extremes[1],
        OAM.failsToClose: True if stack.response and not extremes else None,
        OAM.rssLow: rss[0],
        OAM.rssHigh: rss[1],
        OAM.resultMean: made.mean,
        OAM.resultDeviation: made.sigma,
        OAM.resultIsNormal: made.is_exact,
        OAM.resultCpk: limits and stacks.cpk(made.mean, made.sigma, limits),
        OAM.normalRejects: limits and stacks.rejects(made.mean, made.sigma, limits),
    }
    return stated(chain, results)


def _contributions(chain: Node, model: "ChainModel", stack: "Stack") -> Iterator[Fact]:
    from oamonto.mechanics.tolerancing import stacks

    of_range = stacks.shares(stack.effects)
    of_variance = stacks.shares(stacks.statistics(stack).variances)
    for index, variable in enumerate(model.variables):
        node = contribution_node(chain, index)
        yield chain, OAM.hasContribution, node
        results: dict[NamedNode, Value | None] = {
            OAM.contributorIndex: index + 1,
            OAM.contributorName: variable.name,
            OAM.contributingArtifact: variable.artifact,
            OAM.contributingTolerance: variable.tolerance,
            OAM.contributorLow: variable.size.low,
            OAM.contributorHigh: variable.size.high,
            OAM.contributorIsAngle: variable.size.angular or None,
            OAM.sensitivity: float(stack.sensitivities[index]),
            OAM.worstCaseShare: of_range[index],
            OAM.varianceShare: of_variance[index],
        }
        yield from stated(node, results)

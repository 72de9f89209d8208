"""Monte Carlo, for chains that ask for it or that no formula can judge."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import hook
from oamonto.model.chains import DEFAULT_SAMPLES, Request, read_request
from oamonto.solvers.repeats.sharing import once_per_design
from oamonto.solvers.tolerancing.chain_results import stated

if TYPE_CHECKING:
    from oamonto.mechanics.tolerancing import stacks
    from oamonto.mechanics.tolerancing.monte_carlo import Simulation


@hook(order=52)
def monte_carlo(facts: Facts) -> Iterator[Fact]:
    asking = (OAM.sampleCount, OAM.allowedRejects, OAM.requiredCpk, OAM.judgedBy)
    chains = [
        c for c in facts.instances(OAM.ToleranceChain) if any(facts.values(c, p) for p in asking)
    ]
    if chains:
        yield from once_per_design(facts, chains, _sampled, looks_round=True)


def _sampled(facts: Facts, chains: list[Node]) -> Iterator[Fact]:
    from oamonto.mechanics.tolerancing import stacks
    from oamonto.solvers.tolerancing.chain_models import chain_model

    for chain in chains:
        asked, stack = read_request(facts, chain), chain_model(facts, chain).stack
        needed = stack and _needs_samples(stack, asked)
        count = asked.samples or (DEFAULT_SAMPLES if needed else 0)
        limits = asked.limits or stacks.UNLIMITED
        if not (stack and count and (run := _simulate(stack, count, asked.seed or 0, limits))):
            continue
        judged = asked.limits is not None or run.rejected
        ends = (f"{run.edges[0]:.15g}", f"{run.edges[-1]:.15g}")
        results = {
            OAM.sampledCount: run.count,
            OAM.sampledMean: run.mean,
            OAM.sampledDeviation: run.sigma,
            OAM.sampledLow: run.spread[0],
            OAM.sampledHigh: run.spread[1],
            OAM.sampledCpk: stacks.cpk(run.mean, run.sigma, limits),
            OAM.sampledRejects: run.rejects if judged else None,
            OAM.sampledRejectsLow: run.rejects_interval[0] if judged else None,
            OAM.sampledRejectsHigh: run.rejects_interval[1] if judged else None,
            OAM.sampledHistogram: " ".join((*ends, *map(str, run.counts))),
        }
        yield from stated(chain, results)


@lru_cache(maxsize=256)  # Chains may have equal stacks, and a hook may run more than once.
def _simulate(
    stack: "stacks.Stack", count: int, seed: int, limits: "stacks.Interval"
) -> "Simulation | None":
    from oamonto.mechanics.tolerancing.monte_carlo import simulate

    return simulate(stack, count, seed, limits)


def _needs_samples(stack: "stacks.Stack", asked: Request) -> bool:
    from oamonto.mechanics.tolerancing import stacks

    if asked.rejects is not None or asked.by == "rss":
        return not stacks.statistics(stack).is_exact
    return asked.cpk is not None and stack.response is not None

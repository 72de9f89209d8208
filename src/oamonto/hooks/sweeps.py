"""The sweep that a product asks for: ranges reached, dead centres and traced paths."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import hook
from oamonto.mechanics.kinematics.pairs import Variable
from oamonto.model.pairs import LOWER, UPPER
from oamonto.model.paths import traced_path_facts
from oamonto.solvers.kinematics.mechanism import SWEEP, solution
from oamonto.units import significant

if TYPE_CHECKING:
    from oamonto.solvers.kinematics.sweeps import MechanismSweep


@hook(order=48)
def sweeps(facts: Facts) -> Iterator[Fact]:
    """Where several connections ask for a sweep, a swept range covers all of them."""
    if not any(map(facts.index, SWEEP)) or not (solved := solution(facts)):
        return
    from oamonto.solvers.kinematics.sweeps import DEFAULT_STEPS, assembled_value, run_sweep

    found, reached = solved.mechanism, dict[tuple[Node, Variable], list[float]]()
    amounts, refused = found.applied(facts, SWEEP)
    yield from ((node, OAM.sweepProblem, cause) for node, cause in refused.items())
    for lead, amount in amounts.items():
        node, start = found.connections[lead.joint], assembled_value(found, lead)
        try:
            swept = run_sweep(
                facts, solved, lead, start + np.linspace(0, amount, DEFAULT_STEPS + 1)
            )
        except Undetermined as cause:
            yield node, OAM.sweepProblem, str(cause)
            continue
        yield from _events(facts, swept, node)
        for column, (joint, variable) in enumerate(swept.sweep.variables):
            key = found.connections[joint], variable
            reached.setdefault(key, []).extend(swept.extremes(column))
    for (node, variable), values in reached.items():
        yield node, OAM.sweptRange, (bounds := child(node, "swept"))
        yield bounds, LOWER[variable], significant(round(min(values), 8))
        yield bounds, UPPER[variable], significant(round(max(values), 8))


def _events(facts: Facts, swept: "MechanismSweep", lead: Node) -> Iterator[Fact]:
    yield from ((lead, OAM.sweepProblem, text) for text in swept.stops())
    yield from ((node, OAM.deadPoint, text) for node, text in swept.dead_points(facts))
    yield from ((node, OAM.rangeExcess, text) for node, text in swept.excesses(facts))
    for node, frames in swept.traces(facts).items():
        if len(frames) > 1:
            yield node, OAM.hasTracedPath, (path := child(node, "traced", facts.name(lead)))
            yield from traced_path_facts(path, frames)

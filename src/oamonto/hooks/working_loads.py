"""The loads on each artifact that has ratings, for a shape to hold against them."""

from collections.abc import Iterator

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.hooks.registry import hook
from oamonto.model.associations import associations
from oamonto.model.ratings import RATINGS, read_loading
from oamonto.model.structure import tree
from oamonto.solvers.repeats.sharing import once_per_design
from oamonto.units import significant, tidy


@hook(order=70)
def working_load(facts: Facts) -> Iterator[Fact]:
    """The most that each rated artifact is known to bear, in each quantity that it is rated for."""
    holders = facts.index(OAM.hasRatings)
    rated = {part for holder in holders for part in (holder, *facts.nodes(holder, OAM.designOf))}
    artifacts = [part for part in facts.instances(CPM.Artifact) if part in rated] if rated else []
    if artifacts:
        yield from once_per_design(facts, artifacts, _working_loads)


def _working_loads(facts: Facts, artifacts: list[Node]) -> Iterator[Fact]:
    from oamonto.solvers.behavior.working_loads import working_loads

    for artifact in artifacts:
        within = set(tree(facts).below(artifact))
        nodes = {node for part in within for node in facts.nodes(part, OAM.inAssociation)}
        around = (
            each
            for each in map(associations(facts).__getitem__, nodes)
            if each.to_ground or not within.issuperset(each.first + each.second)
        )
        loads, node = working_loads(facts, artifact, within, around), child(artifact, "load")
        for name in read_loading(facts, artifact, OAM.hasRatings):
            if name in loads and loads[name].value > 0:
                yield artifact, OAM.hasWorkingLoad, node
                yield node, RATINGS[name].prop, tidy(loads[name].value)
            if name in loads and not loads[name].complete and loads[name].ample is None:
                yield _gap(facts, artifact, name)


def _gap(facts: Facts, artifact: Node, rating: str) -> Fact:
    if rating == "dynamicLoad" and "life" in read_loading(facts, artifact, OAM.hasDuty):
        return artifact, OAM.lifeLacks, "its load and its speed"
    need = f"its {RATINGS[rating].words}, from a 'drive' and a 'load' or as its 'duty'"
    return artifact, OAM.ratingGap, need


@hook(order=46)
def bearing_lives(facts: Facts) -> Iterator[Fact]:
    """The life of each rated rolling bearing that is loaded, or why it is not known."""
    seated = {part for parts in facts.index(OAM.supportBearing).values() for part in parts}
    bearings = sorted((part for part in seated if isinstance(part, Node)), key=str)
    if bearings:
        yield from once_per_design(facts, bearings, _lives)


def _lives(facts: Facts, bearings: list[Node]) -> Iterator[Fact]:
    from oamonto.solvers.behavior.bearing_loads import bearing_life, bearing_load

    for bearing in bearings:
        if not read_loading(facts, bearing, OAM.hasRatings):
            continue
        load, duty = bearing_load(facts, bearing), read_loading(facts, bearing, OAM.hasDuty)
        if life := bearing_life(facts, bearing):
            yield bearing, OAM.ratingLife, significant(life, 9)
        elif load and load.lacks and "dynamicLoad" not in duty:
            yield bearing, OAM.ratingLacks, load.lacks

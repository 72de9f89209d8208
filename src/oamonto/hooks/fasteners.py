"""Whether fasteners and shafts go into their holes, for the worst hole of each pattern."""

import math
from collections.abc import Iterable, Iterator

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import hook
from oamonto.mechanics.precision import NOISE
from oamonto.model.associations import associations
from oamonto.solvers.repeats.sharing import once_per_design
from oamonto.solvers.tolerancing.chain_results import stated
from oamonto.solvers.tolerancing.fasteners import Fasteners, Passage
from oamonto.solvers.tolerancing.fastenings import fastenings, unseated
from oamonto.solvers.tolerancing.insertions import Insertion, mated_shafts
from oamonto.solvers.tolerancing.round_features import RoundFeatures


@hook(order=24)
def fasteners(facts: Facts) -> Iterator[Fact]:
    return once_per_design(facts, associations(facts), _fasteners, looks_round=True)


def _fasteners(facts: Facts, nodes: list[Node]) -> Iterator[Fact]:
    rounds, among = RoundFeatures(facts), list(map(associations(facts).__getitem__, nodes))
    found = fastenings(facts, rounds, among)
    judged = list(map(Fasteners(facts, rounds, among, found).judge, found))
    for each in judged:
        yield from ((node, OAM.fastenerDoubt, text) for node, text in each.doubts)
        yield from ((node, OAM.fastenerGap, text) for node, text in each.gaps)
    if facts.instances(OAM.PositionTolerance):
        doubted = {node for each in judged for node, _ in each.doubts}
        for node, hole in unseated(facts, rounds, among, found):
            need = f"a mate or a place that puts them in their holes, such as {hole.drawing.name}"
            yield from [(node, OAM.fastenerDoubt, need)] * (node not in doubted)
    yield from _passages(passage for each in judged for passage in each.passages)
    seated = {seat.mate for each in found for seat in each.seats if seat.mate}
    insertions = [insertion for each in judged for insertion in each.insertions]
    yield from _insertions(facts, [*insertions, *mated_shafts(facts, rounds, among, seated)])


def _passages(passages: Iterable[Passage]) -> Iterator[Fact]:
    patterns: dict[Node, dict[Node | None, list[Passage]]] = {}
    for each in passages:
        tolerance = each.hole.drawing.positions[0].node
        patterns.setdefault(each.association, {}).setdefault(tolerance, []).append(each)
    for association, groups in patterns.items():
        for number, group in enumerate(groups.values(), 1):
            node, worst = child(association, f"fasteners{number}"), min(group, key=_to_spare)
            yield association, OAM.hasFastenerCheck, node
            results = {
                OAM.checkedHole: worst.hole.node,
                OAM.fastenerIsFixed: worst.fixed,
                OAM.fastenerClearance: worst.clearance,
                OAM.fastenerDemand: worst.demand,
                OAM.patternShift: round(worst.shift, 9) or None,
            }
            yield from stated(node, results)
            lacks = next((each.lacks for each in (worst, *group) if each.lacks), ())
            yield from ((node, OAM.fastenerLacks, text) for text in lacks)


def _to_spare(passage: Passage) -> float:
    return math.inf if passage.clearance is None else round(passage.clearance - passage.demand, 9)


def _insertions(facts: Facts, insertions: list[Insertion]) -> Iterator[Fact]:
    """One of each pattern stands for all. What has room is not written, but for threads."""
    alike: dict[Node, dict[tuple[Node, Node, str], Insertion]] = {}
    for each in insertions:
        key = each.hole.drawing.group, each.inner.drawing.group, each.role
        alike.setdefault(each.association, {}).setdefault(key, each)
    for association, kinds in alike.items():
        for number, each in enumerate(kinds.values(), 1):
            hole, inner = each.hole.drawing, each.inner.drawing
            if not (hole.sizes and inner.sizes):
                unsized = (side.name for side in (hole, inner) if not side.sizes)
                yield from ((association, OAM.sizeGap, f"the size of {name}") for name in unsized)
                continue
            yield association, OAM.hasSizesCompared, True
            oversize, node = inner.sizes[0] - hole.sizes[1], child(association, f"inside{number}")
            if hole.is_thread or oversize > NOISE:
                yield association, OAM.hasInsertion, node
                results = {
                    OAM.insertedInto: each.hole.node,
                    OAM.insertedFeature: each.inner.node,
                    OAM.insertedAs: each.role,
                    OAM.holeSize: hole.sizes[1],
                    OAM.insertedSize: inner.sizes[0],
                }
                yield from stated(node, results)
            if each.role == "thread":
                left = (_is_left(facts, side.drawn, side.drawing.group) for side in each.sides)
                yield from [(node, OAM.handsDiffer, True)] * (len(set(left)) > 1)


def _is_left(facts: Facts, *features: Node) -> bool:
    return any(facts.flag(each, OAM.isLeftHanded) for each in features)

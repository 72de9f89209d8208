"""Putting a candidate in its place, and running the chains, the kinematics and the shapes again."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, FB, OAM, OWL, RDF, RDFS, SH, SWRL
from oamonto.mechanics.frames import Vector
from oamonto.mechanics.kinematics.thresholds import SAME_PERFORMANCE
from oamonto.mechanics.precision import NOISE, ZERO
from oamonto.model.pairs import pair_kind, pair_of, read_pair
from oamonto.model.ratings import RATINGS
from oamonto.pipeline import Reasoned, reason
from oamonto.replacement.checks import (
    NO_FINDING,
    Measurement,
    Step,
    at_least,
    at_most,
    between,
    figure,
    unknown,
    unwanted,
)
from oamonto.replacement.items import Item
from oamonto.replacement.measure.installation import Installation
from oamonto.replacement.measure.positions import eased
from oamonto.replacement.search.gearing import measure_gearing, speed_figures
from oamonto.replacement.subgraph import designs_of, details, inner_associations
from oamonto.replacement.swap.copy_candidate import GENERAL_TOLERANCES
from oamonto.replacement.swap.exchange import Swap, swap
from oamonto.units import show, workshop_unit
from oamonto.validation.findings import Finding, Severity

_SPEEDS = (FB.Ratio, FB.AngularVelocity, FB.LinearVelocity)
_NO_PART_OF_A_TRIAL = {
    *(CPM.name, CPM.information, OAM.partNumber, OAM.manufacturer, CPM.hasFunction),
    *(rating.prop for rating in RATINGS.values()),
}


class Trials:
    """Tries candidates in one product.

    Rows of a catalogue often differ only in number and ratings. Where no rule of the user's could
    tell them apart, a trial that one has passed serves for all.
    """

    def __init__(self, product: Reasoned) -> None:
        self._product = product
        self._passed: dict[object, list[Measurement]] = {}
        own = any(prop in SH or prop in SWRL or prop in OWL for _, prop, _ in product.asserted)
        shipped = all(hook.is_shipped for hook in product.hooks)
        self.is_extended = own or bool(product.asserted.rule_texts) or not shipped

    def run(self, installations: Sequence[Installation]) -> list[Measurement]:
        item = installations[0].placed.item
        key = _build_of(item)
        if key in self._passed and not item.is_assembly:
            return self._passed[key]
        checks = _try(self._product, installations)
        untouched = all(each.is_met for f in installations for each in (*f.measurements, *checks))
        if untouched and not self.is_extended:
            self._passed[key] = checks
        return checks


def _build_of(item: Item) -> tuple[object, ...]:
    """All that is said of an item, but for its names and its ratings."""
    nodes = details(item.facts, [*item.frames, *designs_of(item), *inner_associations(item)])
    index: dict[object, int] = {node: number for number, node in enumerate(nodes)}
    return tuple(
        (number, prop, index.get(term, term))
        for number, node in enumerate(nodes)
        for prop, term in item.facts.asserted.about(node)
        if prop not in _NO_PART_OF_A_TRIAL and not (number == 0 and prop == RDFS.label)
    )


def _try(before: Reasoned, installations: Sequence[Installation]) -> list[Measurement]:
    swapped = swap(installations)
    name = installations[0].placed.item.name
    if swapped.lost:
        return [
            replace(
                unknown(Step.TRIAL, "counterpart", old, f"what stands for {old} on {name}", "none"),
                required_by=(user,),
            )
            for old, user in swapped.lost.items()
        ]
    _withhold_general_tolerance(before.facts, swapped, installations)
    # Collisions have been measured on the added material, with the play that the screws have.
    hooks = [each for each in before.hooks if not each.needs_meshes or each.name == "clearances"]
    after = reason(swapped.statements, hooks)
    new, old = _findings(before, after, swapped)
    new = [each for each in new if not _is_within_play(each, before.facts, installations)]
    chains = _touched_chains(before.facts, after.facts, installations)
    interfaces = [installed.placed.interface for installed in installations]
    here = {
        node
        for s in interfaces
        for a in s.crossing
        for node in (a.node, *(m.node for m in a.mates))
    }
    here |= {interface.old.node for interface in interfaces} | set(chains)
    standing = [f for f in old if f.severity is Severity.ERROR and f.node in here]
    checks = [_chain(before.facts, after.facts, chain, new) for chain in chains]
    checks += _motion(before.facts, after.facts)
    governed = bool(_seen_changes(before.facts, after.facts))
    checks += [
        each for s in interfaces for each in measure_gearing(s, after.facts, governed=governed)
    ]
    checks += [_finding(finding) for finding in new if finding.node not in chains]
    checks = _for_want_of_limits(checks, installations)
    checks += [_standing(finding) for finding in standing]
    if not new:
        checks.append(unwanted(Step.TRIAL, "design checks", "no new finding", "none", 0))
    return checks


def _for_want_of_limits(
    checks: list[Measurement], installations: Sequence[Installation]
) -> list[Measurement]:
    """A fit that is drawn line to line is read as tight, so a pair may be lost with its limits."""
    sizes = (each for f in installations for each in f.measurements if each.step is Step.SIZE)
    lacks = next((each.lacks for each in sizes if not each.figures), None)
    if not (lacks and any(each.aspect == "pair" for each in checks)):
        return checks
    return [
        each if each.is_met or each.aspect == "chain" else replace(each, figures=None, lacks=lacks)
        for each in checks
    ]


def _withhold_general_tolerance(
    facts: Facts, swapped: Swap, installations: Sequence[Installation]
) -> None:
    """The product's title block promises nothing of a part that was drawn elsewhere."""
    said = swapped.statements
    holders = {holder for prop in GENERAL_TOLERANCES for holder in facts.index(prop)}
    for top in (installed.placed.interface.old.node for installed in installations):
        above = facts.subjects(OAM.contains, top)
        if any(holders & {whole, *facts.nodes(whole, OAM.hasDesign)} for whole in above):
            said.remove(top, OAM.isBought)
            said.add(top, OAM.isBought, True)


def _findings(
    before: Reasoned, after: Reasoned, swapped: Swap
) -> tuple[list[Finding], list[Finding]]:
    """The errors and warnings that are new, and those that were there before."""

    def key(finding: Finding, other: Reasoned) -> tuple[str, Node | None]:
        # The old item's details and the candidate's cannot be told apart by their nodes.
        node = finding.node
        lasting = node and node not in swapped.gone and other.facts.values(node, RDF.type)
        return finding.code, node if lasting else None

    known = Counter(key(f, after) for f in before.findings() if f.severity is not Severity.NOTE)
    new, old = list[Finding](), list[Finding]()
    for finding in after.findings(before.stage):
        if finding.severity is not Severity.NOTE:
            (old if known[key(finding, before)] > 0 else new).append(finding)
            known[key(finding, before)] -= 1
    return new, old


def _is_within_play(finding: Finding, facts: Facts, installations: Sequence[Installation]) -> bool:
    """Whether a mate is off its axis by no more than the play of its screw."""
    mates = {
        requirement.mate
        for installed in installations
        for requirement, feature in installed.matches.items()
        if requirement.mate and eased(requirement, feature) is not feature
    }
    return finding.code == "constraint-not-met" and finding.node in details(facts, mates)


def _finding(finding: Finding) -> Measurement:
    if finding.severity is Severity.ERROR:
        return unwanted(Step.TRIAL, finding.code, NO_FINDING, finding.message, 1)
    lacks = finding.remedy or f"an answer to the warning on {finding.subject}"
    return unknown(Step.TRIAL, finding.code, NO_FINDING, lacks, finding.message)


def _standing(finding: Finding) -> Measurement:
    lacks = f"a product without this error on {finding.subject}, which the old part has too"
    return unknown(Step.TRIAL, finding.code, NO_FINDING, lacks, finding.message)


def _touched_chains(
    before: Facts, after: Facts, installations: Sequence[Installation]
) -> list[Node]:
    """The chains that run through a replaced part, or whose result changes."""
    parts = {part for installed in installations for part in installed.placed.interface.old.frames}
    return [
        chain
        for chain in before.instances(OAM.ToleranceChain)
        if after.is_a(chain, OAM.ToleranceChain)
        and (
            _range(before, chain) != _range(after, chain)
            or any(
                before.node(member, OAM.memberArtifact) in parts
                for member in before.nodes(chain, OAM.hasChainMember)
            )
        )
    ]


def _range(facts: Facts, chain: Node) -> tuple[float, float] | None:
    low, high = facts.number(chain, OAM.worstCaseLow), facts.number(chain, OAM.worstCaseHigh)
    return None if low is None or high is None else (low, high)


def _chain(before: Facts, after: Facts, chain: Node, new: Sequence[Finding]) -> Measurement:
    was, now = _range(before, chain), _range(after, chain)
    least, most = (before.number(chain, prop) for prop in (OAM.chainMinimum, OAM.chainMaximum))
    stated = least is not None or most is not None
    required = _range_text(before, chain, (least, most) if stated else was)
    offered, name = _range_text(after, chain, now), before.name(chain)
    faults = [finding for finding in new if finding.node == chain]
    missing = [str(each) for each in after.values(chain, OAM.chainLacks)]
    if errors := [f.message for f in faults if f.severity is Severity.ERROR and not missing]:
        check = unwanted(Step.TRIAL, "chain", required, offered if now else errors[0], len(errors))
        check = _with_worst_case(check, now, least, most)
    elif now is None or missing or faults:
        lacks = (
            "; ".join(missing or [fault.message for fault in faults]) or f"the members of {name}"
        )
        check = unknown(Step.TRIAL, "chain", required, lacks, offered)
    elif stated:
        check = _with_worst_case(
            unwanted(Step.TRIAL, "chain", required, offered, 0), now, least, most
        )
    else:
        wider = max(was[0] - now[0], now[1] - was[1]) if was else 0.0
        figures = at_most(wider, old=0.0, allowance=NOISE, unit="") if was else None
        lacks = f"the 'limits' of the chain {name}"
        check = Measurement(Step.TRIAL, "chain", required, offered, figures, lacks)
    return replace(check, required_by=(name,))


def _with_worst_case(
    count: Measurement, ends: tuple[float, float] | None, least: float | None, most: float | None
) -> Measurement:
    """The worst case against the nearer limit. A chain that is judged by statistics keeps its
    count of findings, since the worst case may disagree with them."""
    if ends is None or (least is None and most is None):
        return count
    sides = (
        at_least(ends[0], least, allowance=NOISE, unit=""),
        at_most(ends[1], most, allowance=NOISE, unit=""),
    )
    measured = replace(count, figures=min(sides, key=lambda each: each.spare(each.required)))
    return measured if measured.is_met == count.is_met else count


def _range_text(facts: Facts, chain: Node, ends: tuple[float | None, float | None] | None) -> str:
    if ends is None:
        return "not known"
    unit = facts.text(chain, OAM.resultUnit) or ""
    scale, unit = workshop_unit(angular=unit == "rad")[0], "°" if unit == "rad" else f" {unit}"
    return "..".join("" if end is None else figure(end * scale) for end in ends) + unit.rstrip()


def _motion(before: Facts, after: Facts) -> Iterator[Measurement]:
    for node in before.instances(OAM.Connection):
        was, now = (_kind_of_pair(facts, node) for facts in (before, after))
        if was != now and after.is_a(node, OAM.Connection):
            check = unwanted(Step.TRIAL, "pair", was, now, 1)
            yield replace(check, required_by=(before.name(node),))
    for mechanism in before.index(OAM.mobility):
        free, left = (_mobility(facts, mechanism) for facts in (before, after))
        if free is not None and left is None:
            lacks = sorted({str(v) for said in after.index(OAM.motionLacks).values() for v in said})
            yield unknown(Step.TRIAL, "mobility", show(free), "; ".join(lacks) or "the pairs")
        elif free is not None and left is not None:
            yield Measurement(
                Step.TRIAL, "mobility", show(free), show(left), between(left, free, free)
            )
    yield from _speeds(before, after)


def _kind_of_pair(facts: Facts, connection: Node) -> str:
    pair = pair_of(facts, connection)
    kind = pair_kind(facts, pair) if pair else None
    return facts.label(OAM[kind]) if kind else "no pair"


def _mobility(facts: Facts, mechanism: Node) -> float | None:
    return facts.number(mechanism, OAM.mobility)


def _speeds(before: Facts, after: Facts) -> Iterator[Measurement]:
    """The ratio of each output or, with no output named, the speed of every joint."""
    moving = [*before.index(OAM.angularRate), *before.index(OAM.linearRate)]
    moving = [node for node in dict.fromkeys(moving) if after.is_a(node, OAM.Connection)]
    outputs = [node for node in moving if before.flag(node, OAM.isOutput)]
    seen = _seen_changes(before, after)
    for node in sorted(outputs or moving, key=str):
        was, now = _velocity(before, node), _velocity(after, node)
        aspect, required, offered = _in_words(before, after, node)
        if was is None:
            continue
        if now is None:
            check = unknown(Step.TRIAL, aspect, required, f"what drives {before.name(node)}")
        else:
            factor = float(np.linalg.norm(now) / (np.linalg.norm(was) + ZERO))
            # With no output named, the joints on the way to the one that is required change too.
            governed = any(not outputs or _is_either_way(factor, each) for each in seen)
            figures = speed_figures(was, now, governed=governed)
            check = Measurement(Step.TRIAL, aspect, required, offered, figures)
        if outputs or not check.is_met:
            yield replace(check, required_by=(before.name(node),))


def _velocity(facts: Facts, connection: Node) -> Vector | None:
    rate, pair = _rate(facts, connection), pair_of(facts, connection)
    frame = read_pair(facts, pair).first if pair else None
    return None if rate is None else rate * (frame.z if frame else np.array([0.0, 0.0, 1.0]))


def _rate(facts: Facts, connection: Node) -> float | None:
    turning = facts.number(connection, OAM.angularRate)
    return facts.number(connection, OAM.linearRate) if turning is None else turning


def _in_words(before: Facts, after: Facts, connection: Node) -> tuple[str, str, str]:
    if before.number(connection, OAM.speedRatio) is not None:
        aspect, unit = "ratio", ""
        values = [facts.number(connection, OAM.speedRatio) for facts in (before, after)]
    else:
        turns = before.number(connection, OAM.angularRate) is not None
        scale, word = workshop_unit(angular=turns, rate=True)
        aspect, unit = "speed", f" {word}"
        values = [(rate := _rate(f, connection)) and rate * scale for f in (before, after)]
    required, offered = ("not known" if value is None else show(value) + unit for value in values)
    return aspect, required, offered


def _is_either_way(factor: float, seen: float) -> bool:
    return min(abs(factor / seen - 1), abs(factor * seen - 1)) < SAME_PERFORMANCE


def _seen_changes(before: Facts, after: Facts) -> list[float]:
    """The factors by which required speeds and ratios change. Those requirements judge them."""

    def amounts(facts: Facts, requirement: Node) -> list[float | None]:
        return [facts.number(b, OAM.amount) for b in facts.nodes(requirement, OAM.heldAgainst)]

    return [
        abs(now / was)
        for node in before.instances(CPM.Requirement)
        if before.node(node, OAM.ofQuantity) in _SPEEDS
        for was, now in zip(amounts(before, node), amounts(after, node), strict=False)
        if was and now and was != now
    ]

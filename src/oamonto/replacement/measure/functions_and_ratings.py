"""Comparing a candidate's functions, flows and load ratings with those that its place needs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from oamonto import units
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import FB, OAM
from oamonto.mechanics.kinematics.thresholds import AMPLE_LIFE
from oamonto.mechanics.precision import SAME_FIGURE
from oamonto.model import functional_basis
from oamonto.model.amounts import Amount, in_words, read_amount
from oamonto.model.features import Shape
from oamonto.model.functions import Flow, Function, functions_of, types_of
from oamonto.model.ratings import RATINGS, read_loading
from oamonto.replacement.checks import (
    Figures,
    Measurement,
    Step,
    at_least,
    at_most,
    rank_key,
    unknown,
    wanted,
)
from oamonto.replacement.interface import Interface
from oamonto.replacement.items import Item
from oamonto.replacement.measure.installation import Installation
from oamonto.replacement.thresholds import SAME_AMOUNT
from oamonto.solvers.behavior.working_loads import WorkingLoad, working_loads

_ENDLESS = 1e99
"""Stands for the open end of a range, since the graph holds finite numbers."""
_PASSED_ON = (FB.AngularVelocity, FB.LinearVelocity, FB.Torque, FB.Force, FB.Power)


def needed_functions(interface: Interface) -> list[Function]:
    """Those of the old item or, if an assembly has none of its own, those of its parts."""
    return functions_of(interface.facts, interface.old.node) or interface.old.functions


def measure_functions(interface: Interface, item: Item) -> Iterator[Measurement]:
    offered = item.functions
    for function in needed_functions(interface):
        for kind in list[Node | None](types_of(interface.facts, function)) or [None]:
            tried = (_held(interface, function, kind, item, each) for each in offered)
            best = min(filter(None, tried), key=rank_key, default=None)
            for each in best or [_absent(interface.facts, kind, item, offered)]:
                yield replace(each, required_by=(interface.facts.name(function.node),))


def measure_ratings(interface: Interface, item: Item) -> Iterator[Measurement]:
    loads = place_loads(interface, (item.facts, item.node))
    return _ratings(interface, interface.old.node, loads, item, item.node)


def measure_inner_ratings(installed: Installation) -> Iterator[Measurement]:
    """Where a part within a subassembly bears on the product, the one that takes over must too."""
    interface, item = installed.placed.interface, installed.placed.item
    pairs = {(d.old.artifact, s.artifact): None for d, s in installed.matches.items() if d.touches}
    for old, new in pairs:
        if old and old != interface.old.node:
            around = [each for each in interface.crossing if old in each.first + each.second]
            part = new or item.node
            loads = working_loads(interface.facts, old, {old}, around, (item.facts, part))
            for each in _ratings(interface, old, loads, item, part):
                yield replace(each, feature=item.facts.label(part))


def place_loads(
    interface: Interface, offered: tuple[Facts, Node] | None = None
) -> dict[str, WorkingLoad]:
    return working_loads(
        interface.facts, interface.old.node, interface.old.frames, interface.crossing, offered
    )


def _ratings(
    interface: Interface, old: Node, loads: Mapping[str, WorkingLoad], item: Item, new: Node
) -> Iterator[Measurement]:
    """A rating counts if the old part or the new one has it, or the place's duty names it."""
    before = read_loading(interface.facts, old, OAM.hasRatings)
    duty = read_loading(interface.facts, old, OAM.hasDuty)
    offered = read_loading(item.facts, new, OAM.hasRatings)
    for name, load in loads.items():
        if name in before or name in duty or (name in offered and load.value > 0):
            yield _rating(name, load, before.get(name), offered.get(name), interface, item)


def _rating(
    name: str,
    load: WorkingLoad,
    before: float | None,
    value: float | None,
    interface: Interface,
    item: Item,
) -> Measurement:
    rating, aspect = RATINGS[name], f"{RATINGS[name].words} rating"
    # Where the load is not known in full, the old part's rating is the least known to be enough.
    enough = load.value if load.complete or before is None else max(load.value, before)
    reason = "" if enough == load.value else ", as the old part has"
    if load.ample and (before is None or load.ample < enough):
        enough, reason = load.ample, f", to last {AMPLE_LIFE / 3600:,.0f} h"
    required = f"at least {rating.show(enough)}{reason}"
    if value is None:
        return unknown(Step.RATING, aspect, required, f"the {aspect} of {item.name}")
    scale = units.factor(rating.unit, rating.kind)
    old = None if enough == load.value else enough / scale
    figures = at_least(
        value / scale,
        load.value / scale,
        old=old,
        allowance=SAME_FIGURE * value / scale,
        unit=rating.unit,
    )
    lacks = f"the {rating.words} at the place of {interface.old.name}, as its 'duty'"
    if load.ample:
        lacks = f"the life that {interface.old.name} must reach, as its 'duty'"
    return Measurement(Step.RATING, aspect, required, rating.show(value), figures, lacks)


def _verb(facts: Facts, kind: Node) -> str:
    """A type of function. The Functional Basis's `allow DOF` goes by its plainer name."""
    return "allow motion" if kind == FB.AllowDOF else facts.label(kind)


def _held(
    interface: Interface, needed: Function, kind: Node | None, item: Item, offered: Function
) -> list[Measurement] | None:
    """One function against another, or None if it is of another type."""
    facts = interface.facts
    # What the flows suggest counts only where it does not go against what is declared.
    kinds = [
        general
        for own in item.facts.nodes(offered.node, FB.functionHasType)
        if not offered.declared
        or any(functional_basis.falls_under(item.facts, own, d) for d in offered.declared)
        for general in functional_basis.lineage(item.facts, own)
    ]
    words = ", ".join(_verb(item.facts, each) for each in types_of(item.facts, offered))
    if kind is None:
        label = facts.label(needed.node)
        if not needed.flows and label.casefold() != item.facts.label(offered.node).casefold():
            return None
        found = [wanted(Step.FUNCTION, "function", label, words or label, 1)]
    elif kind in kinds:
        found = [wanted(Step.FUNCTION, "function", _verb(facts, kind), words, 1)]
    elif all(
        functional_basis.falls_under(facts, kind, own) for own in types_of(item.facts, offered)
    ):
        lacks = f"the exact type of the function {item.facts.label(offered.node)}"
        found = [
            unknown(Step.FUNCTION, "function", _verb(facts, kind), lacks, words or "not stated")
        ]
    else:
        return None
    if not _is_one_design(facts, needed):
        return found  # the flows of a function that several parts share are not this part's
    converts = not any(_is_mechanical(facts, flow) for flow in needed.inputs)
    sides = (("input", needed.inputs, offered.inputs), ("output", needed.outputs, offered.outputs))
    for side, flows, own in sides:
        for flow in flows:
            found += _flow(facts, side, flow, item, own, converts=converts)
    return found + list(_inner_ratio(interface, needed, item, offered))


def _inner_ratio(
    interface: Interface, needed: Function, item: Item, offered: Function
) -> Iterator[Measurement]:
    """A reducer that is modelled as one part shows no gears, so its stated ratio must agree."""
    has_gears = interface.old.is_assembly or any(
        s.shape is Shape.GEAR_TEETH for s in interface.old.features
    )
    if has_gears or not (ratio := _stated_ratio(interface.facts, needed)):
        return
    required = in_words(interface.facts, ratio)
    if own := _stated_ratio(item.facts, offered):
        yield Measurement(Step.FLOW, "ratio", required, in_words(item.facts, own), _in(ratio, own))
    elif not _holds(ratio, Amount(FB.Ratio, 1.0, 1.0)):
        yield unknown(Step.FLOW, "ratio", required, f"the speeds in and out of {item.name}")


def _stated_ratio(facts: Facts, function: Function) -> Amount | None:
    """A function's required ratio, or else that of the speeds of its one input and output."""
    amounts = (read_amount(facts, each) for each in facts.subjects(OAM.appliesTo, function.node))
    if stated := next((each for each in amounts if each and each.quantity == FB.Ratio), None):
        return stated
    fast, slow = (
        [flow.amounts[FB.AngularVelocity] for flow in side if FB.AngularVelocity in flow.amounts]
        for side in (function.inputs, function.outputs)
    )
    if len(fast) != 1 or len(slow) != 1 or min(fast[0].least, slow[0].least) <= 0:
        return None
    return Amount(FB.Ratio, fast[0].least / slow[0].most, fast[0].most / slow[0].least)


def _is_one_design(facts: Facts, function: Function) -> bool:
    return len({facts.node(each, OAM.hasDesign) or each for each in function.performers}) == 1


def _absent(
    facts: Facts, kind: Node | None, item: Item, offered: Sequence[Function]
) -> Measurement:
    kinds = (each for function in offered for each in types_of(item.facts, function))
    words = ", ".join(dict.fromkeys(_verb(item.facts, each) for each in kinds))
    if kind is None:
        return unknown(Step.FUNCTION, "function", "not stated", "the type of the function", words)
    if not offered:
        return unknown(
            Step.FUNCTION, "function", _verb(facts, kind), f"the functions of {item.name}"
        )
    return wanted(Step.FUNCTION, "function", _verb(facts, kind), words, 0)


def _flow(
    facts: Facts, side: str, needed: Flow, item: Item, offered: Sequence[Flow], *, converts: bool
) -> list[Measurement]:
    if needed.type is None:
        return []
    aspect, required = f"{side} flow", facts.label(needed.type)
    typed = {flow: flow.type for flow in offered if flow.type}
    tried = [
        [
            wanted(Step.FLOW, aspect, required, item.facts.label(kind), 1),
            *_amounts(facts, side, needed, flow, item, converts=converts),
        ]
        for flow, kind in typed.items()
        if functional_basis.falls_under(facts, needed.type, kind)
        or functional_basis.falls_under(item.facts, kind, needed.type)
    ]
    if tried:
        return min(tried, key=rank_key)
    if len(typed) < len(offered) or not offered:
        return [unknown(Step.FLOW, aspect, required, f"the {side} flows of {item.name}")]
    words = ", ".join(map(item.facts.label, typed.values()))
    return [wanted(Step.FLOW, aspect, required, words, 0)]


def _amounts(
    facts: Facts, side: str, needed: Flow, offered: Flow, item: Item, *, converts: bool
) -> Iterator[Measurement]:
    for quantity, amount in needed.amounts.items():
        aspect, required = f"{side} {facts.label(quantity)}", in_words(facts, amount)
        own, lacks = offered.amounts.get(quantity), f"the range of the {aspect} of {item.name}"
        if own is None:
            # Speeds and loads that a part only passes on are left to its ratings and the trial.
            if converts or quantity not in _PASSED_ON:
                yield unknown(Step.FLOW, aspect, required, lacks)
            continue
        words = in_words(item.facts, own)
        met = _holds(own, amount) or (side == "output" and _holds(amount, own))
        if not met and own.value is not None and quantity in _PASSED_ON and not converts:
            yield unknown(Step.FLOW, aspect, required, lacks, words)
        else:
            figures = _in(amount, own) if met and not _holds(own, amount) else _in(own, amount)
            yield Measurement(Step.FLOW, aspect, required, words, figures)


def _in(outer: Amount, inner: Amount) -> Figures:
    """One range against another that must hold it, at the end that has less to spare."""
    slack = 0.0 if outer.value is None else SAME_AMOUNT * abs(outer.value)
    ends = (
        at_least(inner.least, outer.least, allowance=slack, unit=""),
        at_most(inner.most, outer.most, allowance=slack, unit=""),
    )
    limited = [each for each in ends if math.isfinite(each.required or 0.0)] or [at_least(1, 1)]
    worse = min(limited, key=lambda each: each.spare(each.required))
    return replace(worse, offered=min(max(worse.offered, -_ENDLESS), _ENDLESS))


def _holds(outer: Amount, inner: Amount) -> bool:
    figures = _in(outer, inner)
    return figures.spare(figures.required) >= 0


def _is_mechanical(facts: Facts, flow: Flow) -> bool:
    return bool(flow.type and functional_basis.falls_under(facts, flow.type, FB.MechanicalEnergy))

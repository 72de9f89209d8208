"""What a candidate does, needs or is known to suffer from, beyond what the place asks of it.

What the old part does is required of the candidate, and checked. So only what is gained is listed.
"""

from collections.abc import Iterator, Sequence

from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, FB, OAM
from oamonto.model.amounts import in_words, read_amount
from oamonto.model.functional_basis import are_alike
from oamonto.model.functions import Flow, Function, types_of
from oamonto.model.structure import shared_values
from oamonto.replacement.checks import Measurement
from oamonto.replacement.differences.difference import Change, MeasuredDifference, StatedValue
from oamonto.replacement.differences.statements import compared, stated_properties, summary
from oamonto.replacement.differences.wording import WordContext, with_words
from oamonto.replacement.items import Item
from oamonto.replacement.subgraph import designs_of

_RECORDS = {OAM.FailureMode: "failure", CPM.Requirement: "requirement", CPM.Behavior: "behavior"}


def behavior_differences(
    old: Item, new: Item, checks: Sequence[Measurement]
) -> Iterator[MeasuredDifference]:
    aspects = {each.aspect for each in checks}
    ours, theirs = old.functions, new.functions
    # What a standard part is for follows from its type, which is compared.
    if not shared_values(new.facts, new.node, OAM.designation):
        yield from _gained_functions(old, new, ours, theirs)
    yield from (each for each in _amounts(old, new, ours, theirs) if each.key not in aspects)
    yield from _remarks(old, new, ours, theirs)
    known = set(_records(old, ours).values())
    for node, (kind, text) in _records(new, theirs).items():
        is_checked = "ratio" in aspects and new.facts.node(node, OAM.ofQuantity) == FB.Ratio
        if (kind, text) not in known and not is_checked:
            yield _gained(kind, f"{kind} {new.facts.label(node)}", text)


def _gained(key: str, subject: str, text: str) -> MeasuredDifference:
    return MeasuredDifference(Change.PROPERTY, key, subject, StatedValue(), StatedValue(text))


def _flows(functions: Sequence[Function]) -> Iterator[tuple[str, Flow]]:
    for each in functions:
        sides = {"input": each.inputs, "output": each.outputs, "lost": each.losses}
        yield from ((side, flow) for side, flows in sides.items() for flow in flows)


def _gained_functions(
    old: Item, new: Item, ours: Sequence[Function], theirs: Sequence[Function]
) -> Iterator[MeasuredDifference]:
    def gained(known: list[Node], offered: list[Node]) -> str:
        others = (k for k in offered if not any(are_alike(new.facts, k, each) for each in known))
        return ", ".join(sorted({new.facts.label(kind) for kind in others}))

    kinds = [kind for each in ours for kind in old.facts.nodes(each.node, FB.functionHasType)]
    if text := gained(kinds, [kind for each in theirs for kind in types_of(new.facts, each)]):
        yield _gained("function", "other function", text)
    for side in ("input", "output", "lost"):
        was, now = ([f.type for s, f in _flows(e) if s == side and f.type] for e in (ours, theirs))
        if text := gained(was, now):
            yield _gained(f"{side} flow", f"other {side} flow", text)


def _amounts(
    old: Item, new: Item, ours: Sequence[Function], theirs: Sequence[Function]
) -> Iterator[MeasuredDifference]:
    def amounts(item: Item, functions: Sequence[Function]) -> dict[str, StatedValue]:
        found: dict[str, set[str]] = {}
        for side, flow in _flows(functions):
            for quantity, amount in flow.amounts.items():
                key = f"{side} {item.facts.label(quantity)}"
                found.setdefault(key, set()).add(in_words(item.facts, amount))
        return {key: StatedValue(", ".join(sorted(texts))) for key, texts in found.items()}

    changes = compared(amounts(old, ours), amounts(new, theirs))
    return (each for each in changes if each.offered.text)


def _remarks(
    old: Item, new: Item, ours: Sequence[Function], theirs: Sequence[Function]
) -> Iterator[MeasuredDifference]:
    def said(item: Item, functions: Sequence[Function]) -> dict[Node, dict[str, StatedValue]]:
        nodes = [*(each.node for each in functions), *(flow.node for _, flow in _flows(functions))]
        return {node: stated_properties(item.facts, [node]) for node in nodes}

    known = {pair for stated in said(old, ours).values() for pair in stated.items()}
    for node, stated in said(new, theirs).items():
        gained = {key: value for key, value in stated.items() if (key, value) not in known}
        for each in compared({}, gained, new.facts.label(node)):
            yield with_words(each, WordContext({}), WordContext(gained))


def _records(item: Item, functions: Sequence[Function]) -> dict[Node, tuple[str, str]]:
    """The failures, requirements and behaviors that are stated of an item, each in words."""
    facts = item.facts
    features = (each.node for each in item.features if each.node)
    holders = [*item.frames, *designs_of(item), *features, *(each.node for each in functions)]
    nodes = [n for h in holders for n in (*facts.nodes(h, CPM.hasBehavior), *_about(item, h))]
    found = {}
    for node in filter(facts.asserted.describes, nodes):
        if kind := next((word for cls, word in _RECORDS.items() if facts.is_a(node, cls)), None):
            amount = read_amount(facts, node)
            figures = f"{facts.label(amount.quantity)} {in_words(facts, amount)}" if amount else ""
            found[node] = kind, "; ".join(filter(None, [figures, summary(facts, node)]))
    return found


def _about(item: Item, holder: Node) -> Iterator[Node]:
    yield from item.facts.subjects(OAM.appliesTo, holder)
    for specification in item.facts.nodes(holder, CPM.hasSpecification):
        yield from item.facts.nodes(specification, CPM.hasRequirement)

"""The least and greatest size of each tolerance, from its nominal size and class or deviations."""

import math
from collections.abc import Iterator

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.hooks.registry import hook
from oamonto.mechanics.precision import NOISE, SINGLE_PRECISION
from oamonto.model.features import SIZES
from oamonto.model.stated_limits import DEVIATIONS, ENDS, by_class, by_deviations, ends_of

_IMPLIED = (OAM.impliedMinSize, OAM.impliedMaxSize)


@hook(order=5)
def size_limits(facts: Facts) -> Iterator[Fact]:
    """Where a file states a value and also what it follows from, a second answer is written."""
    for node in facts.instances(OAM.DimensionalTolerance):
        yield from _limits(facts, node)


def _limits(facts: Facts, node: Node) -> Iterator[Fact]:
    def stated(prop: NamedNode) -> float | None:
        return facts.number(node, prop) if facts.asserted.objects(node, prop) else None

    def number(prop: NamedNode) -> float | None:
        return stated(prop) if prop in ENDS else facts.number(node, prop)

    drawn, nominal = _drawn_size(facts, node), stated(OAM.nominalSize)
    if drawn is not None and nominal is not None and not _agree(drawn, nominal):
        yield node, OAM.drawnSize, drawn
    iso_class = facts.text(node, OAM.toleranceClass)
    if not iso_class and all(number(prop) is None for prop in DEVIATIONS):
        return
    if drawn is None:
        nominal = facts.number(node, OAM.nominalSize)
    elif not facts.asserted.objects(node, OAM.nominalSize):
        yield node, OAM.nominalSize, (nominal := drawn)
    ends = ends_of(nominal, iso_class, number)
    standard = by_class(nominal, iso_class)
    if iso_class and nominal is not None and standard[0] is None:
        yield node, OAM.isOutsideIso286, True
    others = zip(standard, by_deviations(nominal, number), strict=True)
    for prop, implied, end, answers in zip(ENDS, _IMPLIED, ends, others, strict=True):
        if end is not None and not facts.asserted.objects(node, prop):
            yield node, prop, end
        for answer in answers:
            if end is not None and answer is not None and not _agree(answer, end):
                yield node, implied, answer


def _drawn_size(facts: Facts, tolerance: Node) -> float | None:
    """The size of the feature that a tolerance limits."""
    prop = SIZES.get(facts.text(tolerance, OAM.sizeName) or "")
    sizes = {
        facts.number(geometry, prop)
        for feature in (facts.nodes(tolerance, OAM.toleranceOf) if prop else ())
        for geometry in facts.nodes(feature, CPM.hasGeometry)
        if prop
    } - {None}
    return sizes.pop() if len(sizes) == 1 else None


def _agree(one: float, other: float) -> bool:
    """To the seven digits of an `xsd:float`, which Protégé offers first."""
    return math.isclose(one, other, rel_tol=SINGLE_PRECISION, abs_tol=NOISE)

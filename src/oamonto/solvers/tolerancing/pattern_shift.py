"""How far two hole patterns may stand off each other as wholes. Amounts are diametral, in mm.

A datum at (M) or (L) lets a pattern shift as a group, and is never a bonus between its holes
(ASME Y14.5, ISO 2692). Parts that are free to slide take that up. Where a pilot or dowels locate
them, the fasteners must take up what the play of those does not.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.model.tolerances import (
    DatumReference,
    GeometricTolerance,
    MaterialCondition,
    bonus,
    datum_features,
)
from oamonto.solvers.tolerancing.round_features import RoundFeature


@dataclass(frozen=True)
class Locator:
    """A feature on each of two parts, by which they are located on each other."""

    ends: tuple[RoundFeature, RoundFeature]
    play: float | None
    """The least clearance. Interference is negative."""


@dataclass(frozen=True)
class PatternShift:
    amount: float = 0.0
    lacks: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Freedom:
    """How one pattern may lie off its part's locating feature."""

    firm: float = 0.0
    with_play: float = 0.0
    """What it gains only as the locating feature leaves MMC, and so gains as much play."""
    lacks: tuple[str, ...] = ()


def pattern_shift(
    facts: Facts, holes: tuple[RoundFeature, RoundFeature], locators: Sequence[Locator]
) -> PatternShift:
    """The worst among the locators, of which those that are datums of the patterns come first."""

    def pairs(locator: Locator) -> Iterator[tuple[RoundFeature, RoundFeature]]:
        return ((hole, end) for hole in holes for end in locator.ends if end.part == hole.part)

    datums = [each for each in locators if any(_frames_from(facts, *p) for p in pairs(each))]
    shifts = [
        _shift(each, [_freedom(facts, *pair) for pair in pairs(each)])
        for each in datums or locators
    ]
    amount = max((each.amount for each in shifts), default=0.0)
    return PatternShift(amount, _joined(each.lacks for each in shifts))


def _shift(locator: Locator, sides: list[_Freedom]) -> PatternShift:
    firm, with_play = sum(each.firm for each in sides), sum(each.with_play for each in sides)
    lacks = _joined(each.lacks for each in sides)
    if locator.play is None:
        unknown = (end.drawing.name for end in locator.ends if end.drawing.limits is None)
        needed = [f"the limits of {name}" for name in unknown] if firm or with_play else []
        return PatternShift(0.0, _joined([lacks, needed]))
    # A tight locator centres the parts, so it gains no play until its interference is used up.
    return PatternShift(max(0.0, firm + min(with_play, -locator.play)), lacks)


def _freedom(facts: Facts, hole: RoundFeature, end: RoundFeature) -> _Freedom:
    if not (positions := hole.drawing.positions):
        return _Freedom()
    frame = (_frames_from(facts, hole, end) or positions)[0]
    firm = max(0.0, (frame.magnitude or 0.0) - (positions[0].magnitude or 0.0))
    if any(frame.datums == each.datums for each in end.drawing.positions):
        return _Freedom(firm)  # Patterns with the same datums shift together.
    own, others, lacks = 0.0, 0.0, []
    for reference in (each for each in frame.datums if each.condition is not MaterialCondition.RFS):
        for feature in datum_features(facts, reference):
            shift = bonus(facts, feature, reference.condition, hole.part)
            if shift is None:
                lacks.append(f"the limits of {facts.name(feature)}")
            elif reference.condition is MaterialCondition.MMC and feature in _nodes(end):
                own = max(own, shift)
            elif feature in _nodes(end) or not _frames_from(facts, hole, end):
                others = max(others, shift)
    return _Freedom(firm + others, own, tuple(lacks))


def _frames_from(facts: Facts, hole: RoundFeature, end: RoundFeature) -> list[GeometricTolerance]:
    """The positions that locate a pattern from a feature. A lower segment only orients it."""

    def names(reference: DatumReference) -> bool:
        return not _nodes(end).isdisjoint(datum_features(facts, reference))

    return [
        frame
        for frame in hole.drawing.positions
        if any(map(names, frame.datums))
        if not any(word.startswith("lower segment") for word in frame.modifiers)
    ]


def _nodes(feature: RoundFeature) -> set[Node]:
    return {feature.node, feature.drawn, feature.drawing.group}


def _joined(lists: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for texts in lists for text in texts))

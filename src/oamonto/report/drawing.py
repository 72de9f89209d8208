"""What a drawing says: fits, and feature control frames."""

from collections.abc import Iterator
from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.tolerancing.limits import Limits
from oamonto.model.associations import associations
from oamonto.model.fits import read_fit
from oamonto.model.tolerances import (
    GeometricTolerance,
    MaterialCondition,
    read_geometric_tolerance,
)
from oamonto.report.anchors import Anchors
from oamonto.units import show

_FITS = {
    OAM.ClearanceFit: "clearance",
    OAM.TransitionFit: "transition",
    OAM.InterferenceFit: "interference",
}
_LETTERS = {MaterialCondition.MMC: "M", MaterialCondition.LMC: "L", MaterialCondition.RFS: ""}


@dataclass(frozen=True)
class FitRow:
    connection: str
    hole: str
    hole_limits: str
    shaft: str
    shaft_limits: str
    kind: str
    clearance: str


@dataclass(frozen=True)
class DrawnControlFrame:
    """`zone` and each of `datums` is a text with the letter of its material condition, if any."""

    anchor: str | None
    feature: str
    characteristic: str
    zone: tuple[str, str]
    statistical: bool
    datums: list[tuple[str, str]]
    modifiers: tuple[str, ...]


def fit_rows(facts: Facts) -> Iterator[FitRow]:
    """Each mate of a hole and a shaft of which at least one has limits."""
    for each in sorted(associations(facts).values(), key=lambda a: natural(facts.name(a.node))):
        for mate in each.mates:
            fit = read_fit(facts, mate.features)
            if fit and (fit.hole_limits or fit.shaft_limits):
                kinds = (word for cls, word in _FITS.items() if facts.is_a(mate.node, cls))
                yield FitRow(
                    facts.name(each.node),
                    facts.name(fit.hole),
                    _limits(fit.hole_limits),
                    facts.name(fit.shaft),
                    _limits(fit.shaft_limits),
                    next(kinds, "undetermined"),
                    " to ".join(show(round(c * 1000, 3)) for c in fit.clearances or ()),
                )


def control_frames(facts: Facts, anchors: Anchors) -> Iterator[DrawnControlFrame]:
    held = [
        (facts.name(feature), tolerance)
        for node in facts.instances(OAM.GeometricTolerance)
        if (tolerance := read_geometric_tolerance(facts, node))
        for feature in facts.nodes(node, OAM.toleranceOf)
    ]
    # As on a drawing, a frame that refines another stands below it.
    held.sort(key=lambda each: (natural(each[0]), -(each[1].magnitude or 0)))
    for name, tolerance in held:
        yield _frame(facts, anchors.add("feature", name), name, tolerance)


def _frame(
    facts: Facts, anchor: str | None, feature: str, tolerance: GeometricTolerance
) -> DrawnControlFrame:
    size = "?" if tolerance.magnitude is None else show(tolerance.magnitude)
    return DrawnControlFrame(
        anchor,
        feature,
        tolerance.characteristic.value,
        ("ø" * tolerance.diametral + size, _LETTERS[tolerance.condition]),
        tolerance.process is not None,
        [(_letters(facts, each.datums), _LETTERS[each.condition]) for each in tolerance.datums],
        tolerance.modifiers,
    )


def _letters(facts: Facts, datums: tuple[Node, ...]) -> str:
    return "-".join(map(facts.label, datums))


def _limits(limits: Limits | None) -> str:
    if limits is None:
        return "no limits"
    named = f" ({limits.iso_class})" if limits.iso_class else ""
    return f"{show(limits.low, 7)} to {show(limits.high, 7)}{named}"

"""Overlaps as drawn and collisions in a sweep, as results."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.kinematics.linkage import Coordinate
from oamonto.model.frames import read_frame
from oamonto.tabular import counted, listing
from oamonto.units import show_position

_INTENDED = {
    OAM.ThreadZone: ("thread", None),
    OAM.PressFitZone: ("press fit", None),
    OAM.UnphasedTeethZone: ("mesh of unphased teeth", "meshes of unphased teeth"),
    OAM.AllowedOverlapZone: ("allowed overlap", None),
}


@dataclass(frozen=True)
class Overlap:
    """Material that two parts share as they are drawn, and that nothing explains."""

    parts: tuple[str, str]
    volume: float
    """In mm³."""
    depth: float
    """Its greatest thickness, in mm."""
    point: tuple[float, ...]
    """Where that is, in the product's frame."""

    def to_json(self) -> dict[str, Any]:
        sizes = {"volume": self.volume, "depth": self.depth}
        return {"parts": list(self.parts), **sizes, "point": list(self.point)}


@dataclass(frozen=True)
class Collision:
    """The first contact of two parts in a sweep, beyond which they would enter each other."""

    parts: tuple[str, str]
    at: float
    """The drive's travel from the drawn position, in rad or mm."""
    point: tuple[float, ...]
    """Where they touch, in the product's frame."""

    def to_json(self) -> dict[str, Any]:
        return {"parts": list(self.parts), "at": self.at, "point": list(self.point)}


def overlaps(facts: Facts) -> list[Overlap]:
    """The largest first."""
    found = []
    for node in facts.instances(OAM.Overlap):
        first, second = (
            facts.node(node, p) for p in (OAM.firstClashingPart, OAM.secondClashingPart)
        )
        volume, depth = (
            facts.number(node, p) or 0.0 for p in (OAM.overlapVolume, OAM.overlapDepth)
        )
        if first and second and (at := read_frame(facts, facts.node(node, OAM.clashAt))):
            parts = facts.name(first), facts.name(second)
            found.append(Overlap(parts, volume, depth, tuple(at.origin.tolist())))
    return sorted(found, key=lambda each: (-each.volume, *map(natural, each.parts)))


def summary(facts: Facts) -> list[tuple[str, str]]:
    if len(facts.index(OAM.shapeDigest)) > 1 and not facts.asserted.solids:
        return [("overlaps", "not tested, as RDF does not hold the solids; give the STEP file")]
    if not _has_two_solids(facts):
        return []
    count = len(facts.instances(OAM.Overlap))
    untested = sorted(map(facts.name, facts.index(OAM.untestedBecause)), key=natural)
    words = f"{counted(count, 'pair')} of parts" if count else "none" + " found" * bool(untested)
    left, intended = set(facts.instances(OAM.IntendedOverlapZone)), []
    for cls, nouns in _INTENDED.items():
        if own := left.intersection(facts.instances(cls)):
            intended.append(counted(len(own), *nouns))
            left -= own
    intended += [counted(len(left), "other intended overlap")] if left else []
    if intended:
        words += f", apart from {listing(intended, 5)}"
    if untested:
        words += f"; {listing(untested, 3)} could not be tested"
    return [("overlaps", words)]


def sweep_collisions(
    facts: Facts, lead: Coordinate, travels: Sequence[float], sense: float
) -> tuple[list[Collision], dict[str, str] | None]:
    """The collisions on the way to some travels, the nearest first, and the parts left untested.

    The latter is None without solids. `sense` is -1 where the user counts the other way.
    """
    if not _has_two_solids(facts):
        return [], None
    from oamonto.solvers.geometry.collisions import contacts
    from oamonto.solvers.geometry.link_travel import courses

    found, untested = [], dict[Node, str]()
    for course in courses(facts, lead, travels):
        met = contacts(facts, course)
        untested |= met.untested
        for each in met.found:
            parts, point = (facts.name(each.first), facts.name(each.second)), each.point.round(2)
            at = round(sense * each.travel, 5 if lead.angular else 2) + 0.0
            found.append(Collision(parts, at, tuple((point + 0.0).tolist())))
    found.sort(key=lambda each: abs(each.at))
    return found, {facts.name(part): reason for part, reason in untested.items()}


def _has_two_solids(facts: Facts) -> bool:
    if not facts.asserted.solids:
        return False
    from oamonto.solvers.geometry.placed_solids import placed_solids

    return len(placed_solids(facts)) > 1


def collision_lines(
    collisions: Sequence[Collision], untested: dict[str, str] | None, *, angular: bool
) -> list[tuple[str, str]]:
    """Labelled lines for the text of a sweep."""
    if untested is None:
        return []
    lines = []
    for each in collisions[:_SHOWN]:
        travel = show_position(round(each.at, 4 if angular else 2), angular=angular)
        when = f"after {travel}" if each.at else "at once: they touch as drawn"
        lines.append(("collision", f"{' and '.join(each.parts)} meet {when}"))
    if len(collisions) > _SHOWN:
        lines.append(("collision", f"and {counted(len(collisions) - _SHOWN, 'more pair')}, later"))
    lines += [("untested", f"{part}: {reason}") for part, reason in untested.items()]
    return lines if collisions else [("collision", "none"), *lines]


_SHOWN = 8

"""The load on each bearing of a mechanism, and the life of those that are rated."""

from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.terms import natural
from oamonto.graph.vocabulary import OAM
from oamonto.units import TIME, factor, show, significant

HOUR = factor("h", TIME)


@dataclass(frozen=True)
class Support:
    """One place at which a shaft is borne. Loads are in N, and None is indeterminate."""

    connection: str
    bearing: str | None
    """The part that sits there, if one is known to be a bearing."""
    radial: float | None
    axial: float | None
    greatest_axial: float | None
    """The whole shaft's thrust, where either bearing may be the one that takes it."""
    life: float | None
    """ISO 281's basic rating life, in s."""


def supports(facts: Facts) -> list[Support]:
    found = []
    for connection in sorted(facts.index(OAM.hasSupport), key=lambda n: natural(facts.name(n))):
        for node in facts.nodes(connection, OAM.hasSupport):
            parts = facts.nodes(node, OAM.supportBearing)
            loads = (OAM.radialLoad, OAM.axialLoad, OAM.greatestAxialLoad)
            radial, axial, most = (facts.number(node, prop) for prop in loads)
            life = facts.number(parts[0], OAM.ratingLife) if parts else None
            name = ", ".join(map(facts.name, parts)) or None
            found.append(Support(facts.name(connection), name, radial, axial, most, life))
    return found


def summary(facts: Facts) -> list[tuple[str, str]]:
    """The shortest life of a bearing."""
    lives = {facts.name(n): facts.number(n, OAM.ratingLife) for n in facts.index(OAM.ratingLife)}
    known = sorted((life, name) for name, life in lives.items() if life is not None)
    if not known:
        return []
    least = f", the least of {len(known):,}" if len(known) > 1 else ""
    hours = show(significant(known[0][0] / HOUR, 3))
    return [("bearing life", f"{hours} h at {known[0][1]}{least} (ISO 281 L10)")]

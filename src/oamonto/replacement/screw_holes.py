"""Which holes take a screw, drawn or not, and how far that screw can move sideways."""

from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.clearance_holes import clears, screw_between
from oamonto.mechanics.geometry.alignment import NEAR
from oamonto.model.associations import is_screw, is_screwed
from oamonto.model.features import Geometry, Shape, read_geometry
from oamonto.replacement.placed_features import PlacedFeature


@dataclass(frozen=True)
class ScrewHole:
    """What a screw asks of one of the holes that it is in."""

    cleared: float | None = None
    """The screw's diameter, if this is a clearance hole."""
    play: float = 0.0
    """How far its other holes let it move sideways."""


def screw_hole(
    facts: Facts, mate: Node, hole: PlacedFeature, neighbour: PlacedFeature | None
) -> ScrewHole:
    if not (hole.internal and neighbour and neighbour.node):
        return ScrewHole()
    if facts.is_a(mate, OAM.AlignedHoles):
        screw = screw_between(hole.root_diameter, neighbour.root_diameter)
        others = [read_geometry(facts, neighbour.node)]
    elif neighbour.internal:
        screw = _screw_of_typed_holes(facts, mate, hole, neighbour)
        others = [read_geometry(facts, neighbour.node)]
    else:
        screw, others = _drawn_screw(facts, hole, neighbour)
    if not screw:
        return ScrewHole()
    play = min((_gap(each, screw) for each in others), default=0.0)
    return ScrewHole(screw if _gap(hole, screw) > NEAR else None, play)


def _gap(hole: Geometry | PlacedFeature, screw: float) -> float:
    is_plain = hole.shape is Shape.CYLINDER
    return max(hole.sizes.get("diameter", 0.0) - screw, 0.0) / 2 if is_plain else 0.0


def _drawn_screw(
    facts: Facts, hole: PlacedFeature, shank: PlacedFeature
) -> tuple[float | None, list[Geometry]]:
    """Its diameter, and the other holes that it mates with."""
    part = shank.artifact
    is_of_screw = shank.shape is Shape.THREAD or bool(part and is_screw(facts, part))
    if shank.internal is not False or not (is_of_screw and shank.node):
        return None, []
    shanks = facts.nodes(part, CPM.hasFeature) if part else [shank.node]
    mated = (node for each in shanks for node in facts.nodes(each, OAM.matesWith))
    others = (read_geometry(facts, node) for node in mated if node != hole.node)
    return shank.outer_diameter, [each for each in others if each.internal]


def _screw_of_typed_holes(
    facts: Facts, mate: Node, one: PlacedFeature, other: PlacedFeature
) -> float | None:
    """That of a tapped hole or, between plain holes without a fit, the one that they imply."""
    plain = [each for each in (one, other) if each.shape is Shape.CYLINDER]
    tapped = [each for each in (one, other) if each.shape is Shape.THREAD]
    if any(each.has_fit for each in plain):
        return None
    if plain and tapped:
        screw = tapped[0].root_diameter
        return screw if clears(plain[0].root_diameter, screw) else None
    is_bolted = len(plain) == 2 and is_screwed(facts, mate)
    return screw_between(one.root_diameter, other.root_diameter) if is_bolted else None

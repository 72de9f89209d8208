"""Collisions in the sweeps that a product states, and the clearances that it requires."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child, local_name
from oamonto.graph.vocabulary import OAM, RDF, RDFS
from oamonto.hooks.registry import hook
from oamonto.mechanics.frames import Frame
from oamonto.model.amounts import CLEARANCES, Amount, in_words, read_amount
from oamonto.model.frames import frame_facts
from oamonto.solvers.kinematics.mechanism import SWEEP
from oamonto.units import show_position

if TYPE_CHECKING:
    from oamonto.solvers.geometry.clearances import Clearance

_NO_SWEEP = (
    "the parts can move against each other, and no sweep moves them; give the driven connection "
    "a 'sweep', or ask for 'clearanceAtRest'"
)


@hook(order=74, needs_meshes=True)
def collisions(facts: Facts) -> Iterator[Fact]:
    if not (facts.asserted.solids and any(map(facts.index, SWEEP))):
        return
    from oamonto.solvers.geometry.collisions import contacts
    from oamonto.solvers.geometry.link_travel import stated_courses

    for course in stated_courses(facts):
        met, angular = contacts(facts, course), course.swept.lead.angular
        for each in met.found:
            parts = each.first, each.second
            node = child(course.drive, "collision", *map(local_name, parts))
            yield node, RDF.type, OAM.Collision
            yield node, RDFS.label, f"collision of {' and '.join(map(facts.name, parts))}"
            yield node, OAM.firstClashingPart, each.first
            yield node, OAM.secondClashingPart, each.second
            yield node, OAM.inSweepOf, course.drive
            yield (
                node,
                OAM.collisionAngle if angular else OAM.collisionTravel,
                round(each.travel, 5),
            )
            yield node, OAM.travelInWords, show_position(each.travel, angular=angular)
            yield node, OAM.clashAt, (at := child(node, "at"))
            yield from frame_facts(at, Frame.from_axes(each.point.round(2) + 0.0))
        yield from ((part, OAM.untestedBecause, why) for part, why in met.untested.items())


@hook(order=75, needs_meshes=True)
def clearances(facts: Facts) -> Iterator[Fact]:
    """A clearance in motion that no sweep settles still fails if it is too small as drawn."""
    for quantity in CLEARANCES:
        for node in filter(facts.asserted.describes, facts.subjects(OAM.ofQuantity, quantity)):
            for gap in (
                facts.nodes(node, OAM.appliesTo) if facts.is_a(node, OAM.Expectation) else ()
            ):
                try:
                    yield from _clearance(facts, node, gap, quantity)
                except Undetermined as cause:
                    yield node, OAM.uncomputedBecause, str(cause)


def _clearance(facts: Facts, required: Node, gap: Node, quantity: Node) -> Iterator[Fact]:
    from oamonto.solvers.geometry.clearances import least_clearance, unswept

    if len(sides := facts.nodes(gap, OAM.gapBetween)) != 2:
        raise Undetermined("it needs two parts, as in 'of: [arm, cover]'")
    in_motion = quantity == OAM.Clearance
    found = least_clearance(facts, sides, in_motion=in_motion)
    distance = round(found.distance, 3)
    is_enough = distance >= (read_amount(facts, required) or Amount(quantity)).least
    if in_motion and is_enough and unswept(facts, sides):
        raise Undetermined(_NO_SWEEP)
    node, amount = (
        child(gap, "computed", local_name(quantity)),
        Amount(quantity, distance, distance),
    )
    yield node, RDF.type, OAM.ComputedBehavior
    yield node, OAM.appliesTo, gap
    yield from amount.facts(node)
    yield node, OAM.inWords, in_words(facts, amount) + _where(facts, found, sides)


def _where(facts: Facts, found: "Clearance", sides: list[Node]) -> str:
    parts, words = [found.first.part, found.second.part], ""
    if parts != sides:
        words = f", between {' and '.join(map(facts.name, parts))}"
    if found.course:
        travel = show_position(found.travel, angular=found.course.swept.lead.angular)
        words += f", when {facts.name(found.course.drive)} has moved {travel}"
    return words

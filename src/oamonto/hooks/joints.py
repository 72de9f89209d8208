"""The contacts of a CAD model as the rules weighed them, with the measurements that decided."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child
from oamonto.graph.vocabulary import OAM, RDFS
from oamonto.hooks.registry import hook
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.kinematics.pairs import MESHES, PairKind, Profile
from oamonto.mechanics.screw_theory import Freedom
from oamonto.model.associations import Mate, associations
from oamonto.model.features import read_geometry
from oamonto.model.frames import frame_facts
from oamonto.model.pairs import FRAMES, pair_kind, pair_of, profile_facts
from oamonto.solvers.kinematics.links import links
from oamonto.units import tidy

# The code that reads joints is imported only for a product with contacts, to start faster.
if TYPE_CHECKING:
    from oamonto.solvers.kinematics.joint_cache import Decision


@hook(order=33)
def contact_effects(facts: Facts) -> Iterator[Fact]:
    """The effect of each connection that only shapes describe, and the freedom that it leaves."""
    if not facts.index(OAM.contactPlace):
        return
    from oamonto.solvers.kinematics.contact_rules import measured_facts
    from oamonto.solvers.kinematics.joint_reading import joints

    if not (found := joints(facts)):
        return
    sets: dict[int, Node] = {}
    every = [mate.node for mate in found.mates]
    for number, reading in found.joints.by_connection.items():
        node = found.connections[number]
        mates = [found.mates[contact] for contact in reading.by]
        yield node, OAM.contactEffect, reading.effect.value
        yield from ((node, OAM.actsThrough, mate.node) for mate in mates)
        if grounds := reading.grounds:
            if id(grounds) not in sets:
                own = sets[id(grounds)] = child(node, "contacts")
                yield own, RDFS.label, f"{facts.name(node)}.contacts"
                yield from measured_facts(own, grounds, every, lambda n: facts.name(found.parts[n]))
            yield node, OAM.decidedBy, sets[id(grounds)]
        if reading.frame:
            yield from _pair(facts, node, reading, reading.frame, mates[0])
        if reading.free == PairKind.PIN_IN_SLOT.freedoms and reading.contact:
            is_first = found.parts[reading.contact.shaft] == facts.node(node, OAM.firstArtifact)
            yield child(node, "pair"), OAM.isPinOnFirst, is_first
    for one, other in ((found.parts[a], found.parts[b]) for a, b in found.joints.ties):
        yield (tie := child(other, "tie")), OAM.isTie, True
        yield tie, RDFS.label, f"{facts.name(one)}+{facts.name(other)}-tie"
        yield from ((tie, OAM.firstArtifact, one), (tie, OAM.secondArtifact, other))
    for *ends, multiplier in found.joints.couplings:
        pair, leading = (child(found.connections[n], "pair") for n in ends)
        yield from (
            (pair, OAM.followsPair, leading),
            (pair, OAM.followMultiplier, tidy(multiplier)),
        )


@hook(order=47)
def unread_touches(facts: Facts) -> Iterator[Fact]:
    """Parts that move against each other and touch, on faces that gave no contact.

    Such a touch may take a degree of freedom away, so it is sought only where there are several.
    Only the parts in question are meshed, which is why the hook runs even where others need none.
    """
    bodies = links(facts) if facts.index(OAM.contactPlace) else None
    if not bodies or (facts.number(bodies.mechanism, OAM.degreesOfFreedom) or 0) < 2:
        return
    from oamonto.mechanics.geometry.contacts import DEFAULT_GAP
    from oamonto.solvers.geometry.placed_solids import near_pairs, placed_solids, touching

    joined, suspects = {frozenset(edge) for edge in bodies.ends.values()}, {}
    for first, second in near_pairs(placed_solids(facts), DEFAULT_GAP):
        ends = frozenset(bodies.of_artifact.get(each.part, -1) for each in (first, second))
        is_apart = len(ends) == 2 and -1 not in ends and ends not in joined
        if any(facts.is_a(each.part, OAM.YieldingPart) for each in (first, second)):
            continue
        if is_apart and second.part not in facts.nodes(first.part, OAM.associatedWith):
            suspects[first, second] = ends
    for first, second in touching(list(suspects), DEFAULT_GAP):
        if suspects[first, second] not in joined:
            joined.add(suspects[first, second])
            said = f"it touches {facts.name(second.part)} in a way that is not recognised"
            yield first.part, OAM.readingDoubt, said


@hook(order=47)
def unmeshed_gears(facts: Facts) -> Iterator[Fact]:
    """Among several motions, a moving gear with no mesh may have one that was missed."""
    bodies = links(facts) if facts.index(OAM.contactPlace) else None
    if not bodies or (facts.number(bodies.mechanism, OAM.degreesOfFreedom) or 0) < 2:
        return
    meshed = {
        part
        for node, each in associations(facts).items()
        if (pair := pair_of(facts, node)) and pair_kind(facts, pair) in MESHES
        for part in (*each.first, *each.second)
    }
    for gear in facts.instances(OAM.Gear):
        if bodies.of_artifact.get(gear) and gear not in meshed:
            yield gear, OAM.readingDoubt, "a gear that meshes with nothing"


def _pair(
    facts: Facts, node: Node, reading: "Decision", frame: Frame, mate: Mate
) -> Iterator[Fact]:
    from oamonto.mechanics.joints.verdicts import Effect

    axes = dict(zip("xyz", frame.rotation.T, strict=True))
    turns = [[*axes[letter.lower()], 0, 0, 0] for letter in reading.free if letter.isupper()]
    slides = [axes[letter] for letter in reading.free if letter.islower()]
    freedom = Freedom(frame.origin, 10.0, np.reshape(turns, (-1, 6)), np.reshape(slides, (-1, 3)))
    yield node, OAM.freeMotion, freedom.in_words()
    yield node, OAM.impliesPair, (pair := child(node, "pair"))
    yield pair, OAM.freeAxes, reading.free
    frames = frame, frame
    if reading.effect in (Effect.FOLLOWS, Effect.ROLLS) and (contact := reading.contact):
        frame = Frame.from_axes(frame.origin, -frame.z, frame.x) if contact.is_swapped else frame
        radii = [_radius(facts, feature) for feature in mate.features]
        frames = frame, frame
        if reading.effect is Effect.ROLLS:
            # Each rim grows by its share of the gap, which keeps their ratio.
            room, (one, other) = contact.touch.clearance, radii
            is_on_first = contact.touch.inner != contact.is_swapped
            start = frame.point([0, 0, -one - (0 if is_on_first else room)])
            radii = [each * (1 + room / (one + other)) for each in radii]
            frames = (
                Frame.from_axes(start, frame.y),
                Frame.from_axes(start + sum(radii) * frame.z, frame.y),
            )
        yield from profile_facts(pair, (Profile(radii[0]), Profile(radii[1])))
    for prop, word, each in zip(FRAMES, ("first", "second"), frames, strict=True):
        yield pair, prop, child(pair, word)
        yield from frame_facts(child(pair, word), each, OAM.PairFrame)


def _radius(facts: Facts, feature: Node) -> float:
    """That of a curved contact's face: negative if it is hollow, and infinite if it is flat."""
    geometry = read_geometry(facts, feature)
    if geometry.internal is None:
        return math.inf
    return geometry.sizes.get("diameter", 0.0) / (-2 if geometry.internal else 2)

"""The bores round each lead screw of a CAD model, and the screw pair with that of its nut."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child
from oamonto.graph.vocabulary import OAM, RDF, RDFS
from oamonto.hooks.registry import hook
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.screw_theory import norm, rejection, tilt
from oamonto.model.associations import associations
from oamonto.model.contacts import is_overruled
from oamonto.model.features import Feature, Shape, features_of
from oamonto.model.frames import frame_facts, read_frame
from oamonto.model.pairs import FRAMES
from oamonto.model.structure import placements, shared_values


@dataclass(frozen=True)
class _Round:
    """A cylinder or a thread of a part, in the product's frame."""

    name: str
    frame: Frame
    diameter: float
    length: float
    is_thread: bool


@hook(order=6)
def lead_screw_bores(facts: Facts) -> Iterator[Fact]:
    """Each bore that has a lead screw's axis in it, within the thread's length. Rules rank them."""
    threads = {screw: thread for screw, thread in _threads(facts).items() if thread}
    for part in facts.instances(OAM.Part) if threads else ():
        for bore in _rounds(facts, part, internal=True):
            middle = bore.frame.point([0, 0, bore.length / 2])
            for screw, thread in threads.items():
                between = middle - thread.frame.origin
                level = float(between @ thread.frame.z)
                aside = norm(rejection(between, thread.frame.z))
                if part == screw or aside > bore.diameter / 2 or not 0 < level < thread.length:
                    continue
                node = child(screw, f"in-{facts.name(part)}-{bore.name}")
                yield node, RDFS.label, f"{facts.name(screw)} in {facts.name(part)}.{bore.name}"
                yield from ((screw, OAM.liesInBore, node), (node, OAM.boreOf, part))
                yield node, OAM.isThreadedBore, bore.is_thread
                room = min(level, thread.length - level) - bore.length / 2
                sizes = {
                    "boreShare": bore.diameter / thread.diameter,
                    "boreOffAxis": aside,
                    "boreTilt": math.degrees(tilt(bore.frame.z, thread.frame.z)),
                    "boreLevel": level,
                    "freeThread": room / thread.diameter,
                }
                yield from ((node, OAM[name], round(n, 4)) for name, n in sizes.items())


@hook(order=7)
def lead_screws(facts: Facts) -> Iterator[Fact]:
    """A screw pair with each nut, unless the files say how the two are joined."""
    for screw, thread in _threads(facts).items():
        if _is_stated(facts, screw):
            continue
        if not thread:
            yield screw, OAM.readingDoubt, "a lead screw whose axis is not recognised"
            continue
        if not (nuts := _nuts(facts, screw)):
            yield screw, OAM.readingDoubt, "a lead screw whose nut is not recognised"
        lead = next(iter(shared_values(facts, screw, OAM.nominalLead)), None)
        for nut, bore in nuts.items():
            if not (connection := _connection(facts, screw, nut)):
                connection = child(screw, f"thread-{facts.name(nut)}")
                yield connection, RDF.type, OAM.Connection
                yield connection, RDFS.label, f"{facts.name(screw)}+{facts.name(nut)}-thread"
                yield connection, OAM.firstArtifact, screw
                yield connection, OAM.secondArtifact, nut
            elif is_overruled(facts, connection):
                continue
            yield connection, OAM.hasPair, (pair := child(connection, "pair"))
            yield pair, OAM.threadsBore, bore
            # Any lead gives the same degrees of freedom, so one that is not known is assumed.
            yield pair, OAM.lead, lead or thread.diameter / 4
            if not lead:
                said = f"its lead is taken as {thread.diameter / 4:g} mm; give its 'lead'"
                yield screw, OAM.readingDoubt, said
            middle = thread.frame.point([0, 0, facts.number(bore, OAM.boreLevel) or 0.0])
            for prop, word in zip(FRAMES, ("first", "second"), strict=True):
                yield pair, prop, (node := child(pair, word))
                yield from frame_facts(node, Frame(thread.frame.rotation, middle), OAM.PairFrame)


def _nuts(facts: Facts, screw: Node) -> dict[Node, Node]:
    """The parts with the best sign of being a nut, each with its bore. Sign 1 must be alone."""
    signs = [
        (sign, part, bore)
        for bore in facts.nodes(screw, OAM.liesInBore)
        for part in facts.nodes(bore, OAM.boreOf)
        if not facts.is_a(bore, OAM.PlainPassage) or facts.is_a(part, OAM.LeadNut)
        for sign in facts.values(bore, OAM.signOfNut)
        if isinstance(sign, int | float)
    ]
    best = max((sign for sign, *_ in signs), default=0)
    nuts = {part: bore for sign, part, bore in reversed(signs) if sign == best}
    return nuts if best > 1 or len(nuts) == 1 else {}


def _threads(facts: Facts) -> dict[Node, _Round | None]:
    """The thread of each placed lead screw."""
    screws = facts.instances(OAM.LeadScrew) if facts.index(OAM.shapeDigest) else []
    return {screw: _thread(facts, screw) for screw in screws if screw in placements(facts)}


def _thread(facts: Facts, screw: Node) -> _Round | None:
    """The drawn thread, or else the longest cylinder, or else the solid as a whole."""
    rounds = _rounds(facts, screw, internal=False)
    if longest := max(rounds, key=lambda each: (each.is_thread, each.length), default=None):
        return longest
    design = facts.node(screw, OAM.hasDesign) or screw
    shape = facts.node(design, OAM.hasProportions) or facts.node(design, OAM.isSizedBy)
    if not shape or not (axis := read_frame(facts, facts.node(shape, OAM.measuredAxis))):
        return None
    diameter, length = (facts.number(shape, p) for p in (OAM.measuredMajor, OAM.measuredLength))
    frame = placements(facts)[screw] @ axis
    return _Round("", frame, diameter, length, False) if diameter and length else None


def _connection(facts: Facts, screw: Node, nut: Node) -> Node | None:
    """The one that their contacts made, which an overlay knows by name."""
    shared = (
        node
        for node, each in associations(facts).items()
        if {*each.first, *each.second} == {screw, nut}
        and facts.asserted.objects(node, OAM.hasFeatureAssociation)
        and not facts.asserted.objects(node, OAM.meshLayout)
    )
    return next(shared, None)


def _is_stated(facts: Facts, screw: Node) -> bool:
    said = facts.asserted.objects
    return any(
        isinstance(pair, Node) and OAM.ScrewPair in said(pair, RDF.type)
        for node, connection in associations(facts).items()
        if screw in (*connection.first, *connection.second)
        for pair in said(node, OAM.hasPair)
    )


def _rounds(facts: Facts, part: Node, internal: bool) -> list[_Round]:
    place = placements(facts).get(part)

    def is_wanted(feature: Feature) -> bool:
        geometry = feature.geometry
        is_round = geometry.shape in (Shape.CYLINDER, Shape.THREAD)
        return is_round and geometry.internal is internal and "diameter" in geometry.sizes

    return [
        _Round(
            facts.label(each.node),
            place @ each.frame,
            each.geometry.sizes["diameter"],
            each.geometry.sizes.get("length", 0.0),
            each.geometry.shape is Shape.THREAD,
        )
        for each in filter(is_wanted, features_of(facts, part))
        if place and each.frame
    ]

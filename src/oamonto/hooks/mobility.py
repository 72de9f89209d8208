"""Rigid links, loops, mobility (degrees of freedom) and over-constraint."""

import math
from collections.abc import Iterator

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child
from oamonto.graph.vocabulary import CPM, OAM, RDF, RDFS
from oamonto.hooks.registry import hook
from oamonto.mechanics.kinematics.constraint_functions import Joint, screw_matrices
from oamonto.mechanics.kinematics.idle import IdleMotion
from oamonto.mechanics.kinematics.mobility import Mobility
from oamonto.mechanics.kinematics.motions import IndependentMotion, motions
from oamonto.mechanics.screw_theory import direction_in_words
from oamonto.mechanics.topology import loops
from oamonto.solvers.kinematics.mechanism import (
    Mechanism,
    Solution,
    idle_freedoms,
    mechanism,
    solution,
)
from oamonto.units import significant


@hook(order=40)
def rigid_links(facts: Facts) -> Iterator[Fact]:
    """The links and the loops of the mechanism, and what its connections lack."""
    if not (found := mechanism(facts)):
        return
    bodies, linkage, whole = found.links, found.linkage, found.links.mechanism
    yield bodies.root, OAM.hasMechanism, whole
    yield whole, RDFS.label, f"{facts.name(bodies.root)} as a mechanism"
    for link in bodies.links:
        yield from ((whole, OAM.hasLink, link.node), (link.node, RDFS.label, link.name))
    yield from ((a, OAM.inLink, bodies.links[n].node) for a, n in bodies.of_artifact.items())
    yield from ((bodies.links[n].node, OAM.isReferenceLink, True) for n in linkage.tree.roots)
    for number, joints in enumerate(loops(linkage.ends, linkage.tree), 1):
        yield whole, OAM.hasLoop, (loop := child(whole, f"loop{number}"))
        yield from ((loop, OAM.loopConnection, found.connections[joint]) for joint in joints)
    yield from ((node, OAM.motionLacks, missing) for node, missing in found.lacks.items())
    yield from ((node, OAM.joinsOneLink, True) for node in found.stuck if node not in bodies.seized)
    yield from ((node, OAM.isUnheld, True) for node in bodies.unheld)


@hook(order=40)
def screws(facts: Facts) -> Iterator[Fact]:
    """The twist matrix and the wrench matrix of each connection that can move."""
    if not (found := mechanism(facts)):
        return
    alike: dict[int, dict[Node, Joint]] = {}
    for node, joint in zip(found.connections, found.linkage.joints, strict=True):
        if node not in found.lacks:
            alike.setdefault(len(joint.conditions), {})[node] = joint
    for joints in alike.values():
        both = screw_matrices(list(joints.values()))
        for prop, matrices in zip((OAM.twistMatrix, OAM.wrenchMatrix), both, strict=True):
            form = "; ".join([" ".join(["{:.10g}"] * 6)] * matrices.shape[1])
            numbers = (matrices.round(9) + 0.0).reshape(len(joints), -1).tolist()
            yield from (
                (n, prop, form.format(*own)) for n, own in zip(joints, numbers, strict=True)
            )


@hook(order=41)
def mobility(facts: Facts) -> Iterator[Fact]:
    """How many motions and redundant constraints there are, and which connections have them."""
    if not (solved := solution(facts)):
        return
    found, blocks = solved.mechanism, [drives.mobility for drives in solved.blocks]
    for each in blocks:
        singular = each.block.joints if each.finite < each.instant and not each.binding else []
        yield from _binding(facts, found, each)
        for prop, joints in (
            (OAM.holdsRedundancy, each.stressed),
            (OAM.isLocked, [] if each.finite else each.block.joints),
            (OAM.isSingular, singular),
            (OAM.mayBeSingular, each.block.joints if each.is_untested else []),
            (OAM.meshOpens, each.opening),
        ):
            yield from ((found.connections[joint], prop, True) for joint in joints)
    for node in found.stuck:
        yield from ((node, OAM.holdsRedundancy, True), (node, OAM.isLocked, True))
    if not found.lacks:
        whole, stuck = found.links.mechanism, sum(found.stuck.values())
        play = len(solved.end_play)
        yield whole, OAM.mobility, sum(each.finite for each in blocks) + play
        yield whole, OAM.instantMobility, sum(each.instant for each in blocks) + play
        yield whole, OAM.redundantConstraints, sum(each.redundant for each in blocks) + stuck
        yield whole, OAM.grueblerCount, sum(each.gruebler for each in blocks) + play - stuck


@hook(order=42)
def remaining_motions(facts: Facts) -> Iterator[Fact]:
    """Each motion in words, whether it is idle, and whether a drive sets it."""
    if not (solved := solution(facts)):
        return
    found, whole = solved.mechanism, solved.mechanism.links.mechanism
    idle: dict[int, list[IdleMotion]] = {}
    for each in idle_freedoms(facts):
        idle.setdefault(each.joint, []).append(each)
    is_driven, listed, missing = any(drives.rates for drives in solved.blocks), [], 0
    for drives in solved.blocks:
        spins = [each for joint in drives.mobility.block.joints for each in idle.get(joint, ())]
        own = motions(drives, spins) if drives.mobility.finite else []
        short = drives.mobility.finite - sum(m.is_idle or m.is_driven for m in own)
        short = 0 if drives.conflicts else max(short, 0)
        missing += short
        listed += [(m, is_driven and short > 0 and not (m.is_idle or m.is_driven)) for m in own]
    listed.sort(key=lambda each: found.linkage.tree.depth[each[0].link])
    told = [(m.joint, _in_words(solved, m), m.is_idle, undriven) for m, undriven in listed]
    told += [(joint, _play_in_words(solved, joint), True, False) for joint in solved.end_play]
    for number, (joint, words, is_idle, is_undriven) in enumerate(told, 1):
        yield whole, OAM.hasMotion, (node := child(whole, f"motion{number}"))
        yield node, RDF.type, OAM.Motion
        yield node, OAM.motionAt, found.connections[joint]
        yield node, CPM.information, words
        flags = ((OAM.isIdle, is_idle), (OAM.isUndriven, is_undriven))
        yield from ((node, prop, True) for prop, holds in flags if holds)
    if not found.lacks:
        spinning = sum(motion.is_idle for motion, _ in listed)
        yield whole, OAM.idleMobility, spinning + len(solved.end_play)
        finite = sum(drives.mobility.finite for drives in solved.blocks)
        yield whole, OAM.degreesOfFreedom, max(finite - spinning, 0)
    if is_driven and missing:
        yield whole, OAM.missingDrives, missing


def _binding(facts: Facts, found: Mechanism, block: Mobility) -> Iterator[Fact]:
    """The clearance that a CAD model's pivots are drawn with takes up some of the gap."""
    if bound := block.binding:
        nodes = [found.connections[joint] for joint in block.block.joints]
        mates = (mate for node in nodes for mate in facts.nodes(node, OAM.hasFeatureAssociation))
        drawn = (facts.number(mate, OAM.drawnClearance) or 0.0 for mate in mates)
        if block.is_exact or bound.gap > 2 * max(drawn, default=0.0):
            node = found.connections[bound.joint]
            yield node, OAM.bindingGap, significant(bound.gap, 2)
            yield node, OAM.bindingTurn, math.radians(round(math.degrees(bound.turn)))


def _in_words(solved: Solution, motion: IndependentMotion) -> str:
    linkage, bodies = solved.mechanism.linkage, solved.mechanism.links.links
    other = sum(linkage.ends[motion.joint]) - motion.link
    against = "" if motion.is_idle or other == 0 else f", against {bodies[other].name}"
    return f"{bodies[motion.link].name} {motion.freedom.in_words()}{against}"


def _play_in_words(solved: Solution, joint: int) -> str:
    linkage, bodies = solved.mechanism.linkage, solved.mechanism.links.links
    link, axis = (
        max(linkage.ends[joint], key=linkage.tree.depth.__getitem__),
        linkage.joints[joint].turn_axis,
    )
    assert axis is not None  # only a journal has end play
    return f"{bodies[link].name} has end play along {direction_in_words(axis)}"

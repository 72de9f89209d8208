"""A product as a linkage, and that linkage solved. Hooks and analyses share both."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from pyoxigraph import NamedNode

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.kinematics.constraint_functions import Joint
from oamonto.mechanics.kinematics.gear_meshes import off_axis
from oamonto.mechanics.kinematics.idle import IdleMotion, end_play, idle_motions
from oamonto.mechanics.kinematics.joints import about_its_axis, joint
from oamonto.mechanics.kinematics.like_blocks import mobilities
from oamonto.mechanics.kinematics.linkage import Block, Coordinate, Coupling, Linkage
from oamonto.mechanics.kinematics.pairs import Family, Pair, PairKind
from oamonto.mechanics.kinematics.relative_freedom import as_joint
from oamonto.mechanics.kinematics.thresholds import SHAFTS_IN_LINE, SHAFTS_PARALLEL
from oamonto.mechanics.kinematics.velocities import Drives, Twist, absolute_twists
from oamonto.mechanics.screw_theory import norm, rejection, tilt
from oamonto.model.associations import associations
from oamonto.model.pairs import declared_pair, pair_of, pairs
from oamonto.solvers.kinematics.ground_choice import bulk
from oamonto.solvers.kinematics.links import Links, links
from oamonto.solvers.kinematics.mate_constraints import mate_constraints
from oamonto.solvers.kinematics.placed_elements import Elements

MAX_WORK = 2_000_000
"""The most links times freedoms in one block."""

AppliedTerms: TypeAlias = tuple[NamedNode, NamedNode]
"""The angular and the linear property of something that is applied to a connection."""
DRIVE: AppliedTerms = OAM.driveAngularRate, OAM.driveLinearRate
EFFORT: AppliedTerms = OAM.driveTorque, OAM.driveForce
LOAD: AppliedTerms = OAM.loadTorque, OAM.loadForce
SWEEP: AppliedTerms = OAM.sweepAngle, OAM.sweepTravel
_WORKED = (*DRIVE, *EFFORT, *LOAD, *SWEEP, OAM.isInput, OAM.isOutput, OAM.isDriveGauge)

_UNKNOWN = Joint(np.zeros(3), (), None, is_anchored=False)
# For these, an implied pair's frames say all. For the rest, the mates themselves say more.
_BY_FRAMES = (Family.LOWER, Family.SCREW, Family.MESH)


@dataclass(frozen=True)
class Mechanism:
    """The connections that can move, numbered as the joints of a linkage."""

    links: Links
    linkage: Linkage
    connections: list[Node]
    numbers: dict[Node, int]
    pairs: list[Pair]
    lacks: dict[Node, str]
    """What is missing, for each connection whose motion is unknown."""
    stuck: dict[Node, int] = field(default_factory=dict)
    """Declared pairs within one link, each with its number of constraints."""

    def coordinate(self, connection: Node, angular: bool | None = None) -> Coordinate | None:
        """A connection's turn or slide, by default whichever it has, the turn first."""
        number = self.numbers.get(connection)
        for kind in (True, False) if angular is None else (angular,):
            if number is not None and self.linkage.condition(Coordinate(number, kind)):
                return Coordinate(number, kind)
        return None

    def applied(
        self, facts: Facts, props: AppliedTerms
    ) -> tuple[dict[Coordinate, float], dict[Node, str]]:
        """The values that connections have, and for those that cannot take theirs, the reason."""
        values, refused = {}, {}
        for prop, angular in zip(props, (True, False), strict=True):
            for node in facts.index(prop):
                value, coordinate = facts.number(node, prop), self.coordinate(node, angular)
                if value is None:
                    refused[node] = "its value is not one number"
                elif coordinate:
                    values[coordinate] = value
                elif node not in self.lacks:
                    refused[node] = self.refusal(node, angular)
        return dict(sorted(values.items())), refused

    def refusal(self, node: Node, angular: bool) -> str:
        """Why a connection has no such coordinate."""
        if node in self.links.seized:
            return self.links.seized[node]
        if node not in self.numbers:
            is_within = node in self.links.ends
            return "its two sides are in one rigid link" if is_within else "it has no moving pair"
        if self.linkage.joints[self.numbers[node]].teeth:
            return "it is a mesh; name the pair that the gear or the rack runs in"
        return f"its pair has no one axis to {'turn about' if angular else 'slide along'}"


@dataclass(frozen=True)
class Solution:
    """A mechanism under its drives. Blocks with a connection that lacks data are left out."""

    mechanism: Mechanism
    blocks: list[Drives]
    joint_twists: dict[int, Twist]
    link_twists: dict[int, Twist]
    refused: dict[Node, str]
    end_play: tuple[int, ...] = ()
    """Joints whose slide is only end play. In `mechanism` here, they are held from sliding."""


@reading
def mechanism(facts: Facts) -> Mechanism | None:
    if not (bodies := links(facts)):
        return None
    elements, known = Elements(facts), pairs(facts)
    made = Mechanism(bodies, Linkage([], [], []), [], {}, [], {})
    joints, ends = list[Joint](), list[tuple[int, int]]()
    for node, (one, other) in bodies.ends.items():
        if one == other and not declared_pair(facts, node):
            continue
        pair = known[held] if (held := pair_of(facts, node)) else Pair(None)
        try:
            found = _joint(facts, elements, node, pair)
        except Undetermined as missing:
            found = _UNKNOWN
            made.lacks.update({node: str(missing)} if one != other else {})
        if one == other:
            made.stuck[node] = len(found.conditions)
            continue
        made.numbers[node] = len(joints)
        made.connections.append(node)
        made.pairs.append(pair)
        joints.append(found)
        ends.append((one, other))
    couplings: list[Coupling] = []
    made = replace(made, linkage=Linkage(joints, ends, range(len(bodies.links)), couplings))
    couplings += _couplings(facts, made)
    for block in made.linkage.blocks:
        freedoms = 6 * len(block.links) - sum(len(joints[j].conditions) for j in block.joints)
        if freedoms * len(block.links) > MAX_WORK and _is_known(made, block):
            cause = f"fewer freedoms in its loops: {freedoms:,} among {len(block.links):,} links"
            made.lacks[made.connections[block.joints[0]]] = cause + " are beyond the limit"
    return made


@reading
def solution(facts: Facts) -> Solution | None:
    if not (found := mechanism(facts)):
        return None
    solved = _solved(facts, found)
    if not (playing := tuple(_end_play(facts, solved))):
        return solved
    joints = list(found.linkage.joints)
    for number in playing:
        joints[number] = joint(replace(found.pairs[number], kind=PairKind.REVOLUTE))
    located = replace(found, linkage=replace(found.linkage, joints=joints))
    return replace(_solved(facts, located), end_play=playing)


def _solved(facts: Facts, found: Mechanism) -> Solution:
    rates, refused = found.applied(facts, DRIVE)
    known = [block for block in found.linkage.blocks if _is_known(found, block)]
    blocks = [
        Drives.of(mobility, within(mobility.block, rates))
        for mobility in mobilities(known, is_exact=not facts.index(OAM.contactGap))
    ]
    joint_twists = dict(twist for drives in blocks for twist in drives.joint_twists())
    return Solution(found, blocks, joint_twists, absolute_twists(found.linkage, blocks), refused)


def within(block: Block, values: dict[Coordinate, float]) -> dict[Coordinate, float]:
    """Those values that are for a block's joints."""
    coordinates = (Coordinate(j, angular) for j in block.joints for angular in (True, False))
    return {each: values[each] for each in coordinates if each in values} if values else {}


def outputs(facts: Facts, found: Mechanism) -> dict[Coordinate, float]:
    """The connections marked as outputs or, where none is, those with a load, and that load."""
    loads = found.applied(facts, LOAD)[0]
    marked = [node for node in facts.index(OAM.isOutput) if facts.flag(node, OAM.isOutput)]
    loaded = {coordinate.joint: coordinate for coordinate in loads}
    chosen = (loaded.get(found.numbers.get(node, -1)) or found.coordinate(node) for node in marked)
    return {each: loads.get(each, 0.0) for each in chosen if each} if marked else loads


@reading
def idle_freedoms(facts: Facts) -> list[IdleMotion]:
    """The idle motions, end play aside."""
    solved = solution(facts)
    return _idle(facts, solved) if solved else []


@reading
def minor_links(facts: Facts) -> set[int]:
    """The links whose parts all only serve a joint, as washers and balls do."""
    bodies = links(facts)
    return {
        number
        for number, link in enumerate(bodies.links if bodies else ())
        if link.parts and all(facts.is_a(part, OAM.MinorPart) for part in link.parts)
    }


def _idle(facts: Facts, solved: Solution) -> list[IdleMotion]:
    found = solved.mechanism
    in_use = {found.numbers[n] for prop in _WORKED for n in facts.index(prop) if n in found.numbers}
    sizes = [bulk(facts, link.parts) for link in found.links.links]
    return idle_motions(solved.blocks, in_use, minor_links(facts), sizes, _cranks(facts, found))


def _cranks(facts: Facts, found: Mechanism) -> set[int]:
    """The links with a pin in a slot that lies off the axes on which they turn.

    So is the driver of a Geneva wheel at its dwell: it turns in a hollow off that wheel's axis.
    """
    axes, pins, hollows = defaultdict(list), [], []
    for node, pair, ends in zip(found.connections, found.pairs, found.linkage.ends, strict=True):
        forms = {facts.text(mate, OAM.fitProfile) for mate in facts.nodes(node, OAM.actsThrough)}
        for link, frame in zip(ends, (pair.first, pair.second), strict=True):
            if frame and pair.kind is PairKind.PIN_IN_SLOT:
                pins.append((link, frame))
            elif frame and pair.kind and pair.kind.is_journal:
                axes[link].append(frame)
                hollows += [(sum(ends) - link, link, frame)] if forms == {"cradle"} else []
    drivers = {link for link, wheel, at in hollows if any(off_axis(at, [a]) for a in axes[wheel])}
    return drivers | {link for link, pin in pins if off_axis(pin, axes[link])}


def _end_play(facts: Facts, solved: Solution) -> Iterator[int]:
    """Only a pair that was read from a CAD model is doubted. A declared slide is meant."""
    found, idle = solved.mechanism, None
    pushed = [n for _, linear in (DRIVE, EFFORT, LOAD, SWEEP) for n in facts.index(linear)]
    for drives in solved.blocks:
        block, journals, shafts = drives.mobility.block, list[int](), set[int]()
        for number in block.joints:
            node, pair = found.connections[number], found.pairs[number]
            if pair.kind is not PairKind.CYLINDRICAL or node in pushed:
                continue
            stated, mates = facts.flag(node, OAM.hasEndPlay), associations(facts)[node].mates
            is_read = any(facts.flag(mate.node, OAM.isDetected) for mate in mates)
            if stated or (stated is None and is_read and not declared_pair(facts, node)):
                journals.append(number)
                shafts.update([number] if stated or _carries_gear(found, block, pair) else [])
        if journals and drives.mobility.instant:
            idle = _idle(facts, solved) if idle is None else idle
            yield from end_play(drives.mobility, idle, journals, shafts)


def _carries_gear(found: Mechanism, block: Block, journal: Pair) -> bool:
    meshes = [found.pairs[number] for number in block.joints if found.linkage.joints[number].teeth]
    gears = [pair.first for pair in meshes] + [p.second for p in meshes if p.kind is PairKind.GEAR]
    return any(
        tilt(gear.z, axis.z) < SHAFTS_PARALLEL
        and norm(rejection(gear.origin - axis.origin, axis.z)) < SHAFTS_IN_LINE * block.size
        for gear in filter(None, gears)
        if (axis := journal.first)
    )


def _is_known(found: Mechanism, block: Block) -> bool:
    return not any(found.connections[joint] in found.lacks for joint in block.joints)


def _joint(facts: Facts, elements: Elements, node: Node, pair: Pair) -> Joint:
    if len(facts.values(node, OAM.hasPair)) > 1:
        raise Undetermined("one pair, and no more")
    is_framed = declared_pair(facts, node) or facts.values(node, OAM.contactEffect)
    if is_framed or (pair.kind and pair.kind.family in _BY_FRAMES):
        is_worked = any(node in facts.index(prop) for prop in _WORKED)
        return about_its_axis(pair, joint(pair)) if is_worked else joint(pair)
    moves = not facts.flag(node, OAM.followsMates) and facts.is_a(node, OAM.MovableConnection)
    constraints, freedom = mate_constraints(facts, elements, associations(facts)[node], moves=moves)
    if not len(freedom):
        return joint(Pair(PairKind.FULLY_CONSTRAINED, Frame.identity(), Frame.identity()))
    if made := as_joint(constraints, freedom):
        return made
    raise Undetermined("a declared pair, as its mates make none of the usual ones")


def _couplings(facts: Facts, found: Mechanism) -> Iterator[Coupling]:
    for pair in facts.index(OAM.followsPair):
        leading = facts.node(pair, OAM.followsPair)
        nodes = [facts.node(each, OAM.pairOf) if each else None for each in (pair, leading)]
        follower, leader = (found.coordinate(node) if node else None for node in nodes)
        multiplier = facts.number(pair, OAM.followMultiplier)
        if follower and leader and multiplier is not None:
            yield Coupling(follower, leader, multiplier)
        elif follower and nodes[1] in found.stuck:
            yield Coupling(follower, follower, 0.0)
        elif leader and multiplier and nodes[0] in found.stuck:
            yield Coupling(leader, leader, 0.0)
        else:
            missing = "a coupling with a ratio, between two pairs that turn or slide on an axis"
            for node in nodes:
                if node and node in found.numbers:
                    found.lacks.setdefault(node, missing)

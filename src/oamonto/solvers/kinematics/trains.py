"""What moves in a mechanism, and the ratios of its gear trains, whether or not it is driven."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Matrix, Vector, cross
from oamonto.mechanics.kinematics.idle import working_motions
from oamonto.mechanics.kinematics.linkage import Block
from oamonto.mechanics.kinematics.mobility import Mobility
from oamonto.mechanics.kinematics.pairs import Family, PairKind
from oamonto.mechanics.kinematics.thresholds import SHAFTS_IN_LINE, SHAFTS_PARALLEL
from oamonto.mechanics.kinematics.velocities import Drives
from oamonto.mechanics.screw_theory import forward, norm, reciprocal, tilt
from oamonto.mechanics.topology import biconnected
from oamonto.solvers.kinematics.mechanism import Mechanism, Solution, idle_freedoms, solution


@dataclass(frozen=True)
class Train:
    """Gears, screws or belts with one degree of freedom, between two links."""

    input: int
    output: int
    ratio: float
    """The input's rad/s over the output's rad/s or mm/s, about axes that point `forward`."""
    slides: bool
    """Whether the output slides, as a rack or a nut does."""
    is_parallel: bool
    """Whether the two axes are parallel, so that the ratio's sign tells the sense of rotation."""


@reading
def trains(facts: Facts) -> list[Train]:
    """From each train's driven shaft or motor, or else its fastest end, to its slowest."""
    if not (solved := solution(facts)):
        return []
    geared = [drives for drives in solved.blocks if _transmissions(solved, drives.mobility.block)]
    return [train for drives in geared for train in _train(facts, solved, drives)]


def moving_links(facts: Facts, *, at_dead_centre: bool = False) -> list[int]:
    """The links that move against the frame in motions that are not idle, nearest first.

    `at_dead_centre` adds those that stand still only in the position as drawn.
    """
    if not (solved := solution(facts)):
        return []
    idle, base, moving = idle_freedoms(facts), dict[int, int](), set[int]()
    for drives in solved.blocks:
        mobility = drives.mobility
        base |= mobility.block.base
        if mobility.finite:
            twists = mobility.motions @ working_motions(mobility, idle).T
            most = np.abs(twists).reshape(len(mobility.block.links), -1).max(axis=1, initial=0.0)
            links = zip(mobility.block.links, most, strict=True)
            moving.update(link for link, share in links if share > mobility.quiet)
            if at_dead_centre and most.max(initial=0.0) > mobility.quiet:
                moving.update(_at_dead_centre(mobility))
    order = solved.mechanism.linkage.tree.depth
    for link in order:
        if base.get(link) in moving:
            moving.add(link)
    return [link for link in order if link in moving]


def _at_dead_centre(mobility: Mobility) -> set[int]:
    """The links of moving loops that are at rest, though no loop of links at rest braces them."""
    block = mobility.block
    speeds = np.abs(mobility.motions).reshape(len(block.links), -1).max(axis=1, initial=0.0)
    moving = {link for link, own in zip(block.links, speeds, strict=True) if own > mobility.quiet}
    still = set(block.links) - moving
    edges = [block.linkage.ends[joint] for joint in block.joints]
    edges = sorted({(min(e), max(e)) for e in edges if e[0] != e[1] and moving.isdisjoint(e)})
    loops = (own for _, own in biconnected(edges, set(block.base.values())) if len(own) > 1)
    return still - {link for own in loops for edge in own for link in edges[edge]}


def _transmissions(solved: Solution, block: Block) -> list[tuple[int, int]]:
    """The two links of each mesh, screw, pair of friction wheels and coupling."""
    found, depth = solved.mechanism, block.linkage.tree.depth
    ends, kinds = block.linkage.ends, {j: found.pairs[j].kind for j in block.joints}
    own = [
        ends[joint]
        for joint, kind in kinds.items()
        if kind is PairKind.ROLLING_CURVE or (kind and kind.family in (Family.MESH, Family.SCREW))
    ]
    for coupling in block.couplings:
        joints = coupling.leader.joint, coupling.follower.joint
        one, other = (max(ends[joint], key=depth.__getitem__) for joint in joints)
        own.append((one, other))
    return own


def _train(facts: Facts, solved: Solution, drives: Drives) -> Iterator[Train]:
    block, twists = drives.mobility.block, _only_motion(facts, drives)
    if twists is None:
        return
    pairs = solved.mechanism.pairs
    bearings = [j for j in map(int, block.joints) if pairs[j].kind is not PairKind.SLIDING_CURVE]
    rates = _shaft_rates(drives, twists, bearings)
    partners: dict[int, set[int]] = {}
    for one, other in _transmissions(solved, block):
        partners.setdefault(one, set()).add(other)
        partners.setdefault(other, set()).add(one)
    planets = {link for link in partners if link in block.base and link not in rates}
    idle = {each.link for each in idle_freedoms(facts) if each.is_spin}
    for _ in range(2):  # a planet may sit on its carrier by way of a loose pin
        for ends in (block.linkage.ends[joint] for joint in block.joints):
            if not planets.isdisjoint(ends):
                planets |= idle.intersection(ends)
                partners |= {link: set() for link in ends if link not in partners}
    shafts = [link for link in rates if link in partners and link not in idle]
    ends_of_train = [link for link in shafts if len(partners[link] & rates.keys()) < 2]
    turning = [link for link in shafts if rates[link][2]]
    at_drives = {j.joint for j, rate in drives.rates.items() if rate}
    at_drives = at_drives or {j for j in bearings if _is_on_motor(facts, solved, j)}
    driven = [link for link in turning if any(link in block.linkage.ends[j] for j in at_drives)]
    inputs = driven if len(driven) == 1 else [link for link in turning if link in ends_of_train]
    if not inputs:
        return
    first = max(inputs, key=lambda link: round(abs(rates[link][0]), 9))
    if others := [link for link in ends_of_train if link != first]:
        speed = abs(rates[first][0])
        last = max(others, key=lambda n: (not rates[n][2], abs(np.log(abs(rates[n][0]) / speed))))
        is_parallel = rates[last][2] and tilt(rates[first][1], rates[last][1]) < SHAFTS_PARALLEL
        yield Train(first, last, rates[first][0] / rates[last][0], not rates[last][2], is_parallel)


def _is_on_motor(facts: Facts, solved: Solution, joint: int) -> bool:
    sides = facts.nodes(solved.mechanism.connections[joint], OAM.associatesArtifact)
    return any(facts.is_a(side, OAM.Motor) for side in sides)


def _only_motion(facts: Facts, drives: Drives) -> Matrix | None:
    """The link twists of a block that has one working motion, with what is held standing still."""
    mobility = drives.mobility
    working = working_motions(mobility, idle_freedoms(facts))
    if held := [each for each, rate in drives.rates.items() if not rate]:
        working = reciprocal(mobility.shares(held)[0] @ working.T, mobility.quiet) @ working
    is_one = len(working) == 1 and mobility.finite == mobility.instant
    return np.asarray(mobility.motions @ working.T) if is_one else None


def _shaft_rates(
    drives: Drives, twists: Matrix, joints: Iterable[int]
) -> dict[int, tuple[float, Vector, bool]]:
    """The links that turn about a fixed axis, or only slide: the rate, the axis, and which."""
    block, quiet = drives.mobility.block, drives.mobility.quiet
    own = dict(zip(block.links, twists.reshape(-1, 6), strict=True))
    centres = dict(zip(block.links, block.centres, strict=False))
    found = {}
    for joint in joints:
        made = block.linkage.joints[joint]
        for link in filter(own.__contains__, () if made.teeth else block.linkage.ends[joint]):
            spin, speed = own[link][:3], own[link][3:]
            if norm(spin) > quiet:
                there = speed + cross(spin, made.point - centres[link]) / block.size
                others = [own[n][:3] for n in block.linkage.ends[joint] if n != link and n in own]
                is_on_axis = norm(cross(there, spin)) < SHAFTS_IN_LINE * norm(spin) ** 2
                is_borne = all(norm(cross(spin, each)) <= quiet * norm(spin) for each in others)
                if is_on_axis and is_borne:
                    found[link] = float(spin @ forward(spin)), forward(spin), True
            elif norm(speed) > quiet and made.slide_axis is not None:
                found[link] = float(speed @ forward(speed)) * block.size, forward(speed), False
    return found


def is_in_linkage(facts: Facts, found: Mechanism, connection: Node) -> bool:
    """Whether a connection lies in a loop without a mesh or a screw, whose ratio may vary."""
    for loop in facts.subjects(OAM.loopConnection, connection):
        members = facts.nodes(loop, OAM.loopConnection)
        kinds = [found.pairs[found.numbers[member]].kind for member in members]
        is_steady = any(kind and kind.family in (Family.MESH, Family.SCREW) for kind in kinds)
        is_steady |= bool(trains(facts)) and any(facts.flag(n, OAM.isDriveGauge) for n in members)
        if len(members) > 2 and not is_steady:
            return True
    return False

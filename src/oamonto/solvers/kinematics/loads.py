"""A mechanism in balance under its loads, block by block. Forces are in N, moments in N·mm."""

from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import on_grid
from oamonto.mechanics.kinematics.bearings import Pulley, belt_pull
from oamonto.mechanics.kinematics.linkage import Block, Coordinate, Coupling, Linkage
from oamonto.mechanics.kinematics.statics import (
    ExternalLoad,
    JointReactions,
    Wrench,
    loading,
    unbalanced,
)
from oamonto.mechanics.kinematics.thresholds import SHAFTS_PARALLEL
from oamonto.mechanics.kinematics.velocities import Drives
from oamonto.mechanics.screw_theory import TOLERANCE, norm, tilt
from oamonto.model.applied_loads import read_load
from oamonto.model.structure import product_frame
from oamonto.solvers.kinematics.mechanism import EFFORT, LOAD, Solution, outputs, solution, within
from oamonto.solvers.kinematics.shafts import SeatLoad, shafts, share_load
from oamonto.units import MM_PER_M


@dataclass(frozen=True)
class BlockLoads:
    """One block's loads."""

    block: Block
    loading: JointReactions
    worked: set[int]
    """The joints that are driven, loaded or coupled."""
    seats: list[SeatLoad]
    estimable: set[int]
    """The joints for which equal sharing is a fair estimate of an indeterminate force."""
    omitted: dict[int, str]
    """For joints whose reaction leaves out a force, which one."""
    unknown: set[int]
    """Those among them of which that force may be the greater part."""


@dataclass(frozen=True)
class LoadCase:
    """What acts on one block. Drives balance loads or, where they give efforts, the reverse."""

    drives: Drives
    efforts: dict[Coordinate, float]
    loads: dict[Coordinate, float]
    takers: list[Coordinate]
    """The outputs, which take what the efforts leave."""
    pushes: list[tuple[Node, ExternalLoad]]


@dataclass(frozen=True)
class LoadCases:
    of_block: dict[Node, LoadCase] = field(default_factory=dict)
    """For each block on which anything acts, by its first connection."""
    problems: list[tuple[Node, str]] = field(default_factory=list)
    """Connections and applied loads that cannot be taken into account, each with the reason."""


@reading
def load_cases(facts: Facts) -> LoadCases:
    made, outside = LoadCases(), facts.instances(OAM.AppliedLoad)
    if not (solved := solution(facts)):
        return LoadCases({}, [(node, "the product has no connections") for node in outside])
    found = solved.mechanism
    (resisting, refused), (supplied, also) = (found.applied(facts, p) for p in (LOAD, EFFORT))
    made.problems.extend((refused | also).items())
    takers, pushes = outputs(facts, found), _pushes(facts, solved, made.problems)
    for drives in solved.blocks:
        block = drives.mobility.block
        efforts, loads = within(block, supplied), within(block, resisting)
        own = [each for link in block.links for each in pushes.get(link, ())]
        if (efforts or loads or own) and not drives.conflicts:
            case = LoadCase(drives, efforts, loads, list(within(block, takers)), own)
            made.of_block[found.connections[block.joints[0]]] = case
    return made


def balance(facts: Facts, solved: Solution, case: LoadCase) -> BlockLoads | list[Node]:
    """A block's loads, or else the connections and applied loads that nothing resists."""
    applied = _signed(solved, case.drives, case.loads, case.efforts)
    held = [each for each in case.drives.rates if each not in case.efforts]
    held += [each for each in case.takers if case.efforts and each not in applied]
    forces = [push for _, push in case.pushes]
    if loose := unbalanced(case.drives, applied, forces, held):
        nodes = [solved.mechanism.connections[each.joint] for each in applied]
        nodes += [node for node, _ in case.pushes]
        return [nodes[index] for index in loose]
    return _balanced(facts, solved, case.drives, applied, forces, held)


def case_likeness(solved: Solution, case: LoadCase) -> Iterator[Hashable]:
    """All that a block's loads take from the rest of the mechanism."""
    mobility, block = case.drives.mobility, case.drives.mobility.block
    yield mobility.original or mobility
    for joint in block.joints:
        yield from (solved.mechanism.connections[joint], joint in solved.end_play)
    yield tuple((block.joints.index(joint), angular) for joint, angular in case.takers)
    for node, push in case.pushes:
        yield from (node, block.links.index(push.link))
    for base in dict.fromkeys(block.base.values()):
        if block.linkage.tree.depth[base]:
            twist = solved.link_twists.get(base)
            twist = twist and twist.at(block.points[0])
            yield twist and on_grid([twist.known, *twist.loose])


def _pushes(
    facts: Facts, solved: Solution, problems: list[tuple[Node, str]]
) -> dict[int, list[tuple[Node, ExternalLoad]]]:
    """By link, the loads from outside. Each also acts on the links that its own hangs from."""
    found, pushes = solved.mechanism, dict[int, list[tuple[Node, ExternalLoad]]]()
    base = {link: b for block in found.linkage.blocks for link, b in block.base.items()}
    for node in facts.instances(OAM.AppliedLoad):
        if not (load := read_load(facts, node)):
            problems.append((node, "its part, its place or one of its components is not known"))
        elif (link := found.links.of_artifact.get(load.part)) is None:
            problems.append((node, f"no connection holds {facts.name(load.part)}"))
        else:
            while link in base:
                push = ExternalLoad(link, load.point, load.force, load.moment * MM_PER_M)
                pushes.setdefault(link, []).append((node, push))
                link = base[link]
    return pushes


def _signed(
    solved: Solution,
    drives: Drives,
    loads: dict[Coordinate, float],
    efforts: dict[Coordinate, float],
) -> dict[Coordinate, float]:
    """Efforts act along their motion and loads against it, each on the second side."""
    applied = {}
    for each in efforts | loads:
        joint = solved.mechanism.linkage.joints[each.joint]
        axis = joint.turn_axis if each.angular else joint.slide_axis
        rate = drives.rate(solved.joint_twists[each.joint], axis, angular=each.angular)
        amount = (efforts.get(each, 0.0) - loads.get(each, 0.0)) * (MM_PER_M if each.angular else 1)
        applied[each] = amount * float(np.sign(rate or 1))
    return applied


def _balanced(
    facts: Facts,
    solved: Solution,
    drives: Drives,
    applied: dict[Coordinate, float],
    pushes: list[ExternalLoad],
    held: list[Coordinate],
) -> BlockLoads:
    found, block = solved.mechanism, drives.mobility.block
    efficiencies = _efficiencies(facts, solved, block)
    balanced = loading(drives, applied, pushes, held, efficiencies)
    pulls, omitted = list[ExternalLoad](), dict[int, str]()
    for coupling, torque in zip(block.couplings, balanced.coupled, strict=True):
        try:
            pulls += _pulls(facts, solved, coupling, torque) if torque != 0 else []
        except Undetermined as missing:
            name = facts.name(found.connections[coupling.follower.joint])
            pulleys = [
                _pulley_link(block.linkage, c.joint) for c in (coupling.follower, coupling.leader)
            ]
            why = f"the pull of what couples {name}, which needs {missing}"
            omitted |= dict.fromkeys(_bearing(block, pulleys), why)
    unknown = set(omitted)
    if pulls:
        balanced = loading(drives, applied, [*pushes, *pulls], held, efficiencies)
    for joint in block.joints:
        if (teeth := block.linkage.joints[joint].teeth) and not teeth.pressure_angle:
            name = facts.name(found.connections[joint])
            why = f"the force that pushes the gears of {name} apart: it needs a 'pressureAngle'"
            omitted = dict.fromkeys(_bearing(block, block.linkage.ends[joint]), why) | omitted
    seats, reactions, totals = list[SeatLoad](), dict(balanced.reactions), dict(balanced.totals)
    for shaft in shafts(facts, solved, block):
        loads, shared = share_load(shaft, balanced.reactions, block.linkage.ends)
        seats += loads
        joints = [each.seat.joint for each in loads]
        if len(joints) > 1 and (mesh := _unplaced_mesh(facts, solved, block, joints[0])):
            why = f"where the gears of {facts.name(mesh)} sit along their shafts: give 'centres'"
            omitted |= dict.fromkeys(joints, why)
            unknown.update(joints)
        for joint, new in shared.items():
            old, reactions[joint] = reactions[joint].scaled(-1), new
            totals[joint] = Wrench.summed([totals[joint], old, new], new.point)
    seats = [SeatLoad(e.seat, *[None] * 4) if e.seat.joint in unknown else e for e in seats]
    balanced = replace(balanced, reactions=reactions, totals=totals)
    worked = {each.joint for each in (*applied, *held)}
    worked |= {each.joint for c in block.couplings for each in (c.follower, c.leader)}
    return BlockLoads(block, balanced, worked, seats, _estimable(block, balanced), omitted, unknown)


def _unplaced_mesh(facts: Facts, solved: Solution, block: Block, support: int) -> Node | None:
    """A mesh that loads a support, and has no place along its shaft for the lever rule."""
    for joint in block.joints if facts.index(OAM.centresAssumed) else ():
        node, links = solved.mechanism.connections[joint], block.linkage.ends[joint]
        if facts.flag(node, OAM.centresAssumed) and support in _bearing(block, links):
            return node
    return None


def _efficiencies(facts: Facts, solved: Solution, block: Block) -> dict[int, float]:
    """One that is out of range is left out here, and reported by a shape."""
    nodes = solved.mechanism.connections
    stated = {joint: facts.number(nodes[joint], OAM.efficiency) for joint in block.joints}
    return {joint: share for joint, share in stated.items() if share and 0 < share <= 1}


def _estimable(block: Block, balanced: JointReactions) -> set[int]:
    """Like paths share alike. How joints share by bending depends on their stiffness."""
    ends, is_split = block.linkage.ends, False
    sides = [frozenset(ends[joint]) for joint in block.joints]
    bent = set()
    for joint in block.joints:
        made, reaction = block.linkage.joints[joint], balanced.reactions[joint]
        reaction = reaction.at(made.point)
        is_split |= bool(made.teeth) and reaction.is_indeterminate
        is_open = reaction.magnitude(angular=True) is None
        if is_open and norm(reaction.known[:3]) > TOLERANCE * block.size * norm(reaction.known[3:]):
            bent.add(joint)
    alone = {j for j, side in zip(block.joints, sides, strict=True) if sides.count(side) == 1}
    if is_split:
        return alone | (set(block.joints) - bent)
    return set() if bent else alone


def _pulley_link(linkage: Linkage, joint: int) -> int:
    return max(linkage.ends[joint][::-1], key=linkage.tree.depth.__getitem__)


def _bearing(block: Block, links: Collection[int]) -> Iterator[int]:
    """The joints, meshes aside, that hold any of these links which moves."""
    moving, linkage = set(links).intersection(block.base), block.linkage
    for joint in block.joints:
        if not (linkage.joints[joint].teeth or moving.isdisjoint(linkage.ends[joint])):
            yield joint


def _pulls(
    facts: Facts, solved: Solution, coupling: Coupling, torque: float | None
) -> list[ExternalLoad]:
    """What a belt's strands put on its two pulleys, besides the torques. Raises Undetermined."""
    found, linkage = solved.mechanism, solved.mechanism.linkage
    numbers = coupling.follower.joint, coupling.leader.joint
    own, other = (linkage.joints[number] for number in numbers)
    links = [_pulley_link(linkage, number) for number in numbers]
    carriers = {sum(linkage.ends[n]) - link for n, link in zip(numbers, links, strict=True)}
    axis, other_axis = own.turn_axis, other.turn_axis
    if (
        axis is None
        or other_axis is None
        or tilt(axis, other_axis) > SHAFTS_PARALLEL
        or len(carriers) > 1
    ):
        raise Undetermined("two pulleys that turn on parallel axes in one part")
    belt = facts.node(found.connections[coupling.follower.joint], OAM.hasBelt)
    diameter = belt and facts.number(belt, OAM.pulleyDiameter)
    if not (belt and diameter):
        raise Undetermined("a 'belt' with its 'type' and the pulley's 'diameter'")
    ratio = facts.number(belt, OAM.tensionRatio)
    slack = 1 / ratio if ratio and ratio > 1 else facts.number(belt, OAM.usualSlackShare)
    if slack is None or torque is None:
        raise Undetermined("a 'tensionRatio'" if slack is None else "a torque that statics settles")
    senses = [
        1 if linkage.ends[n][1] == link else -1 for n, link in zip(numbers, links, strict=True)
    ]
    speeds = coupling.multiplier * senses[0] * senses[1] * float(np.sign(axis @ other_axis))
    plane = product_frame(facts, facts.node(belt, OAM.hasLoadFrame))
    level = (plane.origin if plane else own.point) @ axis
    centres = [each.point + (level - each.point @ axis) * axis for each in (own, other)]
    pulleys = Pulley(centres[0], diameter / 2), Pulley(centres[1], diameter / 2 * speeds)
    try:
        pull = belt_pull(*pulleys, axis, torque * senses[0], slack)
    except ValueError:
        raise Undetermined("pulleys that are small enough for their distance") from None
    return [ExternalLoad(links[n], centres[n], pull * (1 - 2 * n), np.zeros(3)) for n in (0, 1)]

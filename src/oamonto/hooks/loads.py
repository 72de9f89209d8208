"""The torque, the force and the power through each connection, and the load on each bearing."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import hook
from oamonto.mechanics.screw_theory import norm
from oamonto.solvers.kinematics.mechanism import EFFORT, LOAD, Solution, solution
from oamonto.solvers.repeats.sharing import once_per_design
from oamonto.units import MM_PER_M, significant

if TYPE_CHECKING:
    from oamonto.solvers.kinematics.loads import BlockLoads
    from oamonto.solvers.kinematics.shafts import SeatLoad


@hook(order=45)
def loads(facts: Facts) -> Iterator[Fact]:
    """What each connection carries, as far as statics settles it."""
    if not (facts.instances(OAM.AppliedLoad) or any(map(facts.index, (*LOAD, *EFFORT)))):
        return
    from oamonto.solvers.kinematics.loads import case_likeness, load_cases

    cases = load_cases(facts)
    yield from (_problem(facts, node, cause) for node, cause in cases.problems)
    if not (cases.of_block and (solved := solution(facts))):
        return
    lost: list[float] = []
    for node, prop, value in once_per_design(
        facts,
        cases.of_block,
        _block_loads,
        key=lambda node: case_likeness(solved, cases.of_block[node]),
        covered=[OAM.inAssociation],
    ):
        if prop == OAM.lostPower and isinstance(value, float):
            lost.append(value)
            yield from _numbers(node, {prop: None if math.isnan(value) else value})
        else:
            yield node, prop, value
    if lost and not math.isnan(sum(lost)):
        yield solved.mechanism.links.mechanism, OAM.lostPower, significant(sum(lost))


def _block_loads(facts: Facts, firsts: list[Node]) -> Iterator[Fact]:
    """Losses are left unrounded for their sum, and one that is not known is NaN."""
    from oamonto.solvers.kinematics.loads import BlockLoads, balance, load_cases
    from oamonto.solvers.kinematics.shafts import SeatLoad

    solved = solution(facts)
    assert solved
    for case in map(load_cases(facts).of_block.__getitem__, firsts):
        balanced = balance(facts, solved, case)
        if not isinstance(balanced, BlockLoads):
            cause = "it would move the mechanism, and no drive or output resists it"
            yield from (_problem(facts, node, cause) for node in balanced)
            continue
        nodes, seats = solved.mechanism.connections, dict[int, list[SeatLoad]]()
        for each in balanced.seats:
            seats.setdefault(each.seat.joint, []).append(each)
        for joint in balanced.block.joints:
            yield from _carried(solved, balanced, joint)
            yield from _supports(nodes[joint], seats.get(joint, []))
        for joint, loss in balanced.loading.losses.items():
            yield nodes[joint], OAM.lostPower, math.nan if loss is None else loss / MM_PER_M


def _problem(facts: Facts, node: Node, cause: str) -> Fact:
    is_applied = facts.is_a(node, OAM.AppliedLoad)
    return node, OAM.appliedLoadProblem if is_applied else OAM.loadProblem, cause


def _carried(solved: Solution, balanced: "BlockLoads", number: int) -> Iterator[Fact]:
    from oamonto.mechanics.kinematics.statics import along_axes

    found, is_worked = solved.mechanism, number in balanced.worked
    node, joint = found.connections[number], found.linkage.joints[number]
    total = balanced.loading.totals[number]
    reaction = balanced.loading.reactions[number].at(joint.point)
    values: dict[NamedNode, float | None] = {}
    if number in balanced.omitted:
        yield node, OAM.reactionOmits, balanced.omitted[number]
    if number not in balanced.unknown:
        values[OAM.reactionForce] = force = reaction.magnitude(angular=False)
        values[OAM.reactionMoment] = _in_metres(reaction.magnitude(angular=True))
        if force is None and number in balanced.estimable:
            values[OAM.sharedForce] = norm(reaction.known[3:])
    if is_worked or joint.delivery:
        torque, thrust = along_axes(joint, total)
        values |= {OAM.transmittedTorque: _in_metres(torque), OAM.transmittedForce: thrust}
    # A motor or a load works across its pair, whichever of the two sides stands still.
    received = solved.link_twists.get(found.linkage.ends[number][1])
    twist = solved.joint_twists[number] if is_worked else received
    if twist and (power := total.power(twist)):
        values[OAM.transmittedPower if power[1] else OAM.sharedPower] = power[0] / MM_PER_M
    yield from _numbers(node, values)
    if total.is_indeterminate:
        yield node, OAM.isIndeterminate, True


def _supports(connection: Node, seats: "list[SeatLoad]") -> Iterator[Fact]:
    for number, load in enumerate(seats, 1):
        yield connection, OAM.hasSupport, (node := child(connection, f"support{number}"))
        yield from ((node, OAM.supportBearing, part) for part in load.seat.bearings)
        values = {
            OAM.radialLoad: load.radial,
            OAM.axialLoad: load.axial,
            OAM.greatestAxialLoad: load.most_axial,
            OAM.tiltingMoment: _in_metres(load.moment),
        }
        yield from _numbers(node, values)


def _numbers(node: Node, values: dict[NamedNode, float | None]) -> Iterator[Fact]:
    return ((node, p, significant(round(v, 9))) for p, v in values.items() if v is not None)


def _in_metres(value: float | None) -> float | None:
    return None if value is None else value / MM_PER_M

"""Sweeping a product's mechanism, and telling what happens on the way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.kinematics.idle import IdleMotion, working_motions
from oamonto.mechanics.kinematics.linkage import Block, Coordinate
from oamonto.mechanics.kinematics.motions import remoteness
from oamonto.mechanics.kinematics.pairs import Variable
from oamonto.mechanics.kinematics.sweeps import SampledMotion, crossing, sweep
from oamonto.mechanics.kinematics.velocities import Drives
from oamonto.mechanics.precision import SOLVER_NOISE
from oamonto.mechanics.screw_theory import CLEARLY_INDEPENDENT, independent, reciprocal
from oamonto.model.structure import product_frame
from oamonto.solvers.kinematics.mechanism import Mechanism, Solution, idle_freedoms, within
from oamonto.units import show, show_position

DEFAULT_STEPS = 72


@dataclass(frozen=True)
class MechanismSweep:
    """A sweep of a mechanism. A position is a pair's value as assembled, plus the way gone."""

    mechanism: Mechanism
    lead: Coordinate
    rate: float
    """That of the leading coordinate: its drive's, or else one."""
    held: list[Node]
    """The connections that no drive sets, and that were therefore held still."""
    sweep: SampledMotion

    def position(self, time: float) -> float:
        """Where the leading connection stands at a time."""
        return assembled_value(self.mechanism, self.lead) + self.rate * time

    def values(self, column: int) -> Vector:
        return self.sweep.values[:, column] + self._start(column)

    def extremes(self, column: int) -> tuple[float, float]:
        turning = [value for n, _, value in self.sweep.turning_points if n == column]
        values = np.append(self.sweep.values[:, column], turning) + self._start(column)
        return float(values.min()), float(values.max())

    @cached_property
    def displacements(self) -> list[dict[int, Frame]]:
        return [self.sweep.displacements(sample) for sample in range(len(self.sweep.times))]

    def carried(self, frame: Frame, link: int, against: int | None = None) -> list[Frame]:
        """A frame of one link at each sample, as seen from another that stays as assembled."""
        frames = [moved[link] @ frame if link in moved else frame for moved in self.displacements]
        return [
            moved[against].inverse() @ each if against is not None and against in moved else each
            for each, moved in zip(frames, self.displacements, strict=True)
        ]

    def dead_points(self, facts: Facts) -> Iterator[tuple[Node, str]]:
        """Where the drive can go no further, where branches cross, and outputs at dead centre."""
        found, lead = self.mechanism, self.mechanism.connections[self.lead.joint]
        for time in self.sweep.limits:
            yield lead, f"it can be driven no further than {self._at(time)}"
        for time in self.sweep.change_points:
            yield lead, f"it passes a change point at {self._at(time)}; the sweep goes straight on"
        for column, time, value in self.sweep.turning_points:
            joint, variable = self.sweep.variables[column]
            node, links = found.connections[joint], found.linkage.ends[joint]
            is_on_frame = not all(found.linkage.tree.depth[link] for link in links)
            if is_on_frame or facts.flag(node, OAM.isOutput):
                where = show_position(value + self._start(column), angular=variable.is_angle)
                yield node, f"it reverses at {where}, with {facts.name(lead)} at {self._at(time)}"

    def excesses(self, facts: Facts) -> Iterator[tuple[Node, str]]:
        """The pairs that leave their range, each with how far and from where on."""
        lead = facts.name(self.mechanism.connections[self.lead.joint])
        for column, (joint, variable) in enumerate(self.sweep.variables):
            bounds = self.mechanism.pairs[joint].ranges.get(variable, (None, None))
            for sense, bound, reached in zip((-1, 1), bounds, self.extremes(column), strict=True):
                if bound is not None and sense * (reached - bound) > SOLVER_NOISE * (
                    1 + abs(bound)
                ):
                    values = self.values(column)
                    nearest = min(sense * bound, (sense * values).max()) * sense
                    when = self._at(crossing(self.sweep.times, values, nearest))
                    limit, far = (
                        show_position(n, angular=variable.is_angle) for n in (bound, reached)
                    )
                    text = (
                        f"it passes its limit of {limit} with {lead} near {when}, and reaches {far}"
                    )
                    yield self.mechanism.connections[joint], text

    def stops(self) -> list[str]:
        return [f"the loops close only as far as {self._at(time)}" for time in self.sweep.limits]

    def traces(self, facts: Facts) -> dict[Node, list[Frame]]:
        """The course of each traced frame, against the first side of its association."""
        link_of, found = self.mechanism.links.of_artifact, {}
        for node in facts.index(OAM.tracesFrame):
            frame = product_frame(facts, facts.node(node, OAM.tracesFrame))
            first, second = (facts.node(node, p) for p in (OAM.firstArtifact, OAM.secondArtifact))
            if frame and second and second in link_of:
                found[node] = self.carried(frame, link_of[second], link_of.get(first or node))
        return found

    def _start(self, column: int) -> float:
        joint, variable = self.sweep.variables[column]
        return self.mechanism.pairs[joint].values.get(variable, 0.0)

    def _at(self, time: float) -> str:
        return show_position(self.position(time), angular=self.lead.angular)


def variable_of(found: Mechanism, coordinate: Coordinate) -> Variable:
    variables = found.linkage.joints[coordinate.joint].variables
    return next(variable for variable in variables if variable.is_angle == coordinate.angular)


def assembled_value(found: Mechanism, coordinate: Coordinate) -> float:
    return found.pairs[coordinate.joint].values.get(variable_of(found, coordinate), 0.0)


def run_sweep(
    facts: Facts, solved: Solution, lead: Coordinate, positions: Vector
) -> MechanismSweep:
    """Move a connection through positions, while the other drives run on in proportion.

    A connection without a drive of its own moves alone. Raises Undetermined, with the reason.
    """
    found = solved.mechanism
    stated = {each: rate for drives in solved.blocks for each, rate in drives.rates.items()}
    if not stated.get(lead):
        stated = {each: rate for each, rate in stated.items() if not rate} | {lead: 1.0}
    moving = {each.joint for each, rate in stated.items() if rate}
    blocks = [
        Drives.of(drives.mobility, within(drives.mobility.block, stated))
        for drives in solved.blocks
        if moving.intersection(drives.mobility.block.joints)
    ]
    if not any(lead in drives.rates for drives in blocks):
        raise Undetermined("the motion of a connection in its loops is undetermined")
    for drives in blocks:
        _refuse_unsweepable(facts, found, drives)
    idle = idle_freedoms(facts)
    held = [each for drives in blocks for each in _undriven(drives, idle)]
    rates = {each: drives.rates[each] for drives in blocks for each in drives.leading}
    times = (positions - assembled_value(found, lead)) / stated[lead]
    block = Block.merged([drives.mobility.block for drives in blocks])
    try:
        course = sweep(block, rates | dict.fromkeys(held, 0.0), times.tolist())
    except OverflowError as error:
        raise Undetermined(str(error)) from None
    return MechanismSweep(
        found, lead, stated[lead], [found.connections[c.joint] for c in held], course
    )


def _refuse_unsweepable(facts: Facts, found: Mechanism, drives: Drives) -> None:
    block = drives.mobility.block
    if drives.mobility.is_exact and (bound := drives.mobility.binding):
        gap, name = show(bound.gap, 2), facts.name(found.connections[bound.joint])
        turn = show_position(bound.turn, angular=True)
        raise Undetermined(f"it binds: after a turn of {turn} its loops miss by {gap} mm at {name}")
    if drives.conflicts:
        name = facts.name(found.connections[next(iter(drives.conflicts)).joint])
        raise Undetermined(f"{name} is locked as drawn; motion without --sweep says what holds it")
    if drives.mobility.finite < drives.mobility.instant:
        raise Undetermined(
            "it is assembled in a singular position, from which it could move in several ways"
        )
    for joint in block.joints:
        if found.linkage.joints[joint].closure is None:
            name = facts.name(found.connections[joint])
            raise Undetermined(
                f"{name} is known only in this position; a sweep follows contacts between circles,"
                " spheres and flats of given 'radii', and no surfaces that roll"
            )


def _undriven(drives: Drives, idle: Sequence[IdleMotion]) -> list[Coordinate]:
    """Coordinates that, held still, stop the motions which are neither driven nor idle."""
    mobility, linkage = drives.mobility, drives.mobility.block.linkage
    candidates = [
        Coordinate(joint, angular)
        for joint in sorted(mobility.block.joints, key=lambda j: remoteness(linkage, j))
        for angular in (True, False)
        if linkage.condition(Coordinate(joint, angular))
    ]
    if not (candidates and drives.free.size):
        return []
    free = working_motions(mobility, idle).T
    if drives.leading:
        driven = mobility.shares(drives.leading)[0]
        driven /= np.linalg.norm(driven, axis=1)[:, None]
        free = free @ reciprocal(driven @ free).T
    spinning = {each.link for each in idle}
    candidates.sort(key=lambda each: not spinning.isdisjoint(linkage.ends[each.joint]))
    shares = mobility.shares(candidates)[0] @ free
    return [
        candidates[index] for index in independent(shares, shares.shape[1], CLEARLY_INDEPENDENT)
    ]

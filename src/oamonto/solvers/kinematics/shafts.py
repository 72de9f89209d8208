"""The bearings of each shaft, and how they share its load by the lever rule."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Vector, unit
from oamonto.mechanics.kinematics.bearings import lever_rule
from oamonto.mechanics.kinematics.linkage import Block
from oamonto.mechanics.kinematics.pairs import Family, PairKind
from oamonto.mechanics.kinematics.statics import Wrench
from oamonto.mechanics.kinematics.thresholds import NEAR, PIVOT_PLAY, SHAFTS_PARALLEL
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import TOLERANCE, norm, rejection, tilt
from oamonto.model.associations import ConstraintKind, Mate, associations
from oamonto.model.structure import tree
from oamonto.solvers.kinematics.mechanism import Solution
from oamonto.solvers.kinematics.placed_elements import Elements


@dataclass(frozen=True, eq=False)
class BearingSeat:
    """One place at which a shaft is borne. A connection may have several."""

    joint: int
    point: Vector
    bearings: tuple[Node, ...]
    """The bearings that are known to sit there."""
    locates: bool
    """Whether it may take thrust."""


@dataclass(frozen=True, eq=False)
class Shaft:
    """All seats on one axis between two links, in their order along it."""

    axis: Vector
    seats: list[BearingSeat]

    @property
    def joints(self) -> list[int]:
        return list(dict.fromkeys(seat.joint for seat in self.seats))


@dataclass(frozen=True, eq=False)
class SeatLoad:
    """What a seat carries, in N and N·mm. None is indeterminate."""

    seat: BearingSeat
    radial: float | None
    axial: float | None
    most_axial: float | None
    """The thrust of the whole shaft, where several seats may take it."""
    moment: float | None
    """That which tilts it. Only a shaft's one seat has any."""


def shafts(facts: Facts, solved: Solution, block: Block) -> list[Shaft]:
    """A block's journals and ball joints, grouped where they bear one shaft."""
    found, between = solved.mechanism, dict[frozenset[int], list[int]]()
    for joint in block.joints:
        kind = found.pairs[joint].kind
        if kind and kind.family is Family.LOWER and (kind.is_journal or kind is PairKind.SPHERICAL):
            between.setdefault(frozenset(found.linkage.ends[joint]), []).append(joint)
    elements, made = Elements(facts), []
    for joints in between.values():
        for axis, own in _on_one_axis(solved, joints):
            plays = any(joint in solved.end_play for joint in own)
            seats = [s for j in own for s in _seats(facts, elements, solved, j, axis, plays=plays)]
            made.append(Shaft(axis, sorted(seats, key=lambda seat: float(seat.point @ axis))))
    return made


def share_load(
    shaft: Shaft, reactions: dict[int, Wrench], ends: Sequence[tuple[int, int]]
) -> tuple[list[SeatLoad], dict[int, Wrench]]:
    """What each seat carries, and the reactions that follow for their joints.

    Two bearings take no tilting moment of their own. Three or more share by their stiffness and
    the shaft's, which statics does not know.
    """
    seats, axis, joints = shaft.seats, shaft.axis, shaft.joints
    senses = {joint: 1.0 if ends[joint] == ends[joints[0]] else -1.0 for joint in joints}
    total = Wrench.summed([reactions[j].scaled(senses[j]) for j in joints], seats[0].point)
    thrust = total.along(axis, angular=False)
    thrust = thrust and abs(thrust) * (abs(thrust) > NOISE * norm(total.known[3:]))
    locating = [seat for seat in seats if seat.locates]

    def load(seat: BearingSeat, radial: float | None, moment: float | None = 0.0) -> SeatLoad:
        most = thrust if seat.locates else 0.0
        return SeatLoad(seat, radial, None if most and len(locating) > 1 else most, most, moment)

    if len(seats) == 1:
        across = (total.across(axis, angular=angular) for angular in (False, True))
        return [load(seats[0], *across)], {}
    if len(seats) > 2 or (seats[1].point - seats[0].point) @ axis < NEAR:
        return [load(seat, None, None) for seat in seats], {}
    forces = lever_rule(total, axis, [seat.point for seat in seats])
    loads = [load(s, f.across(axis, angular=False)) for s, f in zip(seats, forces, strict=True)]
    if len(joints) == 1:
        return loads, {}
    axial = total.only_along(axis)
    if len(locating) > 1 and thrust:
        axial = replace(axial, loose=np.vstack([np.append([0, 0, 0], axis), axial.loose[1:]]))
    return loads, {
        seat.joint: Wrench.summed([force, axial][: 1 + seat.locates], seat.point).scaled(
            senses[seat.joint]
        )
        for seat, force in zip(seats, forces, strict=True)
    }


def _on_one_axis(solved: Solution, joints: list[int]) -> Iterator[tuple[Vector, list[int]]]:
    """A ball joint joins the axis that it lies on, and two of them make one."""
    found = solved.mechanism
    points = {joint: found.linkage.joints[joint].point for joint in joints}
    balls = [joint for joint in joints if found.pairs[joint].kind is PairKind.SPHERICAL]
    left = [joint for joint in joints if joint not in balls] + balls
    while left:
        first = left[0]
        axis = None if first in balls else found.linkage.joints[first].turn_axis
        if axis is None:
            if len(left) < 2 or norm(apart := points[left[1]] - points[first]) < NEAR:
                return
            axis = unit(apart)
        own = []
        for joint in left:
            reach, other = points[joint] - points[first], found.linkage.joints[joint].turn_axis
            is_parallel = joint in balls or (
                other is not None and tilt(other, axis) < SHAFTS_PARALLEL
            )
            if is_parallel and norm(rejection(reach, axis)) < PIVOT_PLAY + TOLERANCE * norm(reach):
                own.append(joint)
        left = [joint for joint in left if joint not in own]
        yield axis, own


def _seats(
    facts: Facts, elements: Elements, solved: Solution, joint: int, axis: Vector, *, plays: bool
) -> list[BearingSeat]:
    """One at the pair's own point, unless its mates show that it is borne in several places."""
    found = solved.mechanism
    connection, point = (
        associations(facts)[found.connections[joint]],
        found.linkage.joints[joint].point,
    )
    locates = plays or found.pairs[joint].kind is not PairKind.CYLINDRICAL
    stretches: list[tuple[float, float, tuple[Node, ...]]] = []
    for low, high, diameter, parts in sorted(
        _engaged(facts, elements, connection.mates, point, axis), key=lambda each: each[:2]
    ):
        bearings = _bearings_among(facts, parts)
        # One bore that an oil groove parts is one seat, and two bearings side by side are two.
        if stretches and stretches[-1][2] == bearings and low - stretches[-1][1] < diameter / 2:
            low, high = stretches[-1][0], max(high, stretches.pop()[1])
        stretches.append((low, high, bearings))
    if len(stretches) < 2:
        parts = [*connection.first, *connection.second, *connection.connectors]
        return [BearingSeat(joint, point, _bearings_among(facts, parts), locates)]
    return [BearingSeat(joint, point + axis * (a + b) / 2, own, locates) for a, b, own in stretches]


def _engaged(
    facts: Facts, elements: Elements, mates: Sequence[Mate], point: Vector, axis: Vector
) -> Iterator[tuple[float, float, float, list[Node]]]:
    """For each shaft in a bore on the axis: from where to where, its diameter, and their parts."""
    for mate in mates:
        sizes = [elements.drawn(feature).geometry.sizes for feature in mate.features]
        is_coaxial = any(each.kind is ConstraintKind.COAXIAL for each in mate.constraints)
        sides = {elements.drawn(feature).geometry.internal for feature in mate.features}
        if not is_coaxial or sides != {True, False} or not all("length" in each for each in sizes):
            continue
        with suppress(Undetermined):  # the pair's own point then stands for this mate
            middles = [elements.element(feature).origin - point for feature in mate.features]
            halves = [each["length"] / 2 for each in sizes]
            low = max(float(m @ axis) - half for m, half in zip(middles, halves, strict=True))
            high = min(float(m @ axis) + half for m, half in zip(middles, halves, strict=True))
            diameter = sizes[0].get("diameter", high - low)
            if high > low and norm(rejection(middles[0], axis)) < diameter / 2:
                owners = (facts.node(feature, CPM.featureOf) for feature in mate.features)
                yield low, high, diameter, [owner for owner in owners if owner]


def _bearings_among(facts: Facts, parts: Sequence[Node]) -> tuple[Node, ...]:
    """Those that are bearings, and the bearings whose rings they are."""
    above = [whole for part in parts if (whole := tree(facts).parent.get(part))]
    return tuple(dict.fromkeys(p for p in (*parts, *above) if facts.is_a(p, OAM.Bearing)))

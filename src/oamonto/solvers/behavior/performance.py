"""The speed, torque, force and power at a flow, a function, a connection or an artifact."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, FB, OAM
from oamonto.mechanics.kinematics.thresholds import SAME_PERFORMANCE
from oamonto.model.functional_basis import falls_under
from oamonto.model.functions import Flow, flows, functions
from oamonto.model.structure import shared_values, tree
from oamonto.solvers.kinematics.mechanism import DRIVE, mechanism
from oamonto.solvers.kinematics.trains import is_in_linkage
from oamonto.tabular import first_few

SPEEDS = (FB.AngularVelocity, FB.LinearVelocity)
MECHANICAL = (*SPEEDS, FB.Torque, FB.Force, FB.Power)

_AT_A_CONNECTION = {
    FB.AngularVelocity: OAM.angularRate,
    FB.LinearVelocity: OAM.linearRate,
    FB.Torque: OAM.transmittedTorque,
    FB.Force: OAM.transmittedForce,
    FB.Power: OAM.transmittedPower,
}
_GUIDES = (OAM.RevolutePair, OAM.PrismaticPair)
_SLIDES_UNLESS_TURNING = (OAM.PlanarPair, OAM.CylindricalPair)
_NO_MOTION = "it needs a 'drive', and joints that determine the motion there"
_NO_LOAD = "it needs a 'drive' and a 'load', and a load path that is statically determinate"


@dataclass(frozen=True)
class Performance:
    """Magnitudes by quantity, and what keeps others unknown, unless that is a drive or a load."""

    values: dict[Node, float] = field(default_factory=dict)
    obstacle: str | None = None
    joint: Node | None = None
    """The connection whose rate is this speed, if there is one."""
    speed_varies: bool = False
    """Whether a linkage makes the speed change with the position."""

    def lack(self, quantity: Node) -> str:
        """Why a quantity has no value."""
        if quantity == FB.Mass:
            return "only parts and assemblies have a mass"
        if quantity not in (*MECHANICAL, FB.Ratio, FB.Efficiency):
            return "only mechanical quantities are computed"
        if self.obstacle:
            return self.obstacle
        if quantity == FB.Efficiency:
            return "it needs a drive, a load, and the efficiency of every mesh and screw"
        if quantity in (*SPEEDS, FB.Ratio) and any(speed in self.values for speed in SPEEDS):
            if quantity == FB.Ratio:
                return "it needs an input and an output that both turn or both slide"
            if quantity == FB.AngularVelocity:
                return "it slides there and does not turn, so give the speed in mm/s"
            return "nothing slides there along a fixed guide, so give the speed in rpm"
        return _NO_MOTION if quantity in (*SPEEDS, FB.Ratio) else _NO_LOAD


def performance(facts: Facts, subject: Node) -> Performance:
    """What is computed of anything. A function and the whole product stand for their output."""
    if facts.is_a(subject, CPM.Flow):
        return _of_flow(facts, flows(facts)[subject])
    if facts.is_a(subject, CPM.Function):
        function = functions(facts)[subject]
        sides = [_mechanical(facts, side) for side in (function.inputs, function.outputs)]
        return _through(facts, *([_of_flow(facts, flow) for flow in side] for side in sides))
    if facts.nodes(subject, OAM.hasMechanism):
        return _through(facts, *([_at_connection(facts, c) for c in side] for side in _ends(facts)))
    return _at_place(facts, subject)


def mass_of(facts: Facts, entity: Node) -> float | str:
    """The mass in kg, summed over components where it is not stated, or else what is missing."""
    forest, total, missing, waiting = tree(facts), 0.0, list[Node](), [entity]
    while waiting:
        node = waiting.pop()
        stated = shared_values(facts, node, OAM.mass)
        if len(stated) == 1 and isinstance(stated[0], int | float):
            total += stated[0]
        elif within := forest.children.get(node):
            waiting += reversed(within)
        else:
            missing.append(node)
    if not missing:
        return total
    return f"no mass is given for {first_few([facts.name(node) for node in missing], 3)}"


def _through(facts: Facts, inputs: list[Performance], outputs: list[Performance]) -> Performance:
    if len(outputs) != 1:
        count = f"{len(outputs)} mechanical outputs" if outputs else "no mechanical output"
        return Performance({}, f"it has {count}; say with 'of' which flow or connection is meant")
    values = {q: value for q, value in outputs[0].values.items() if q != FB.Efficiency}
    given = inputs[0].values if len(inputs) == 1 else {}
    for speed in SPEEDS:
        if speed in given and values.get(speed):
            values.setdefault(FB.Ratio, given[speed] / values[speed])
    if len(inputs) == 1 and (ratio := _ratio(facts, inputs[0].joint, outputs[0].joint)):
        values.setdefault(FB.Ratio, ratio)
    powers = [each.values.get(FB.Power) for each in inputs]
    if FB.Power in values and None not in powers and any(powers) and _losses_are_known(facts):
        values[FB.Efficiency] = values[FB.Power] / sum(filter(None, powers))
    obstacles = (each.obstacle for each in (*outputs, *inputs))
    obstacle = next(filter(None, obstacles), None)
    return Performance(values, obstacle, speed_varies=outputs[0].speed_varies)


def _ratio(facts: Facts, source: Node | None, output: Node | None) -> float | None:
    """The ratio between a marked input and an output, which needs no speed to be known."""
    if not (source and output) or facts.node(output, OAM.ratioInput) != source:
        return None
    alike = any(all(_has_pair(facts, c, kind) for c in (source, output)) for kind in _GUIDES)
    return abs(facts.number(output, OAM.speedRatio) or 0.0) if alike else None


@reading
def _losses_are_known(facts: Facts) -> bool:
    """Loads take a mesh without an efficiency as ideal, which must not meet a requirement on it."""
    kinds = (OAM.GearPair, OAM.RackAndPinionPair, OAM.ScrewPair)
    pairs = [pair for kind in kinds for pair in facts.instances(kind)]
    pairs += facts.index(OAM.followsPair)
    lossy = (connection for pair in pairs for connection in facts.nodes(pair, OAM.pairOf))
    return all(facts.values(connection, OAM.efficiency) for connection in lossy)


def _mechanical(facts: Facts, side: Iterable[Flow]) -> list[Flow]:
    return [f for f in side if f.type and falls_under(facts, f.type, FB.MechanicalEnergy)]


@reading
def _of_flow(facts: Facts, flow: Flow) -> Performance:
    if not _mechanical(facts, [flow]):
        return Performance({}, "only mechanical flows are computed")
    if not flow.places:
        return Performance({}, f"{facts.name(flow.node)} does not say with 'at' where it passes")
    # A port and its connection are one place, said twice.
    ports = [place for place in flow.places if facts.is_a(place, CPM.Feature)]
    each = [_at_place(facts, place) for place in ports or flow.places]
    values = _agreed(each, SPEEDS)
    for quantity in (FB.Torque, FB.Force, FB.Power):
        if all(quantity in one.values for one in each):
            values[quantity] = sum(one.values[quantity] for one in each)
    joint = each[0].joint if len(each) == 1 else None
    return Performance(values, each[0].obstacle, joint, any(one.speed_varies for one in each))


@reading
def _at_place(facts: Facts, place: Node) -> Performance:
    if facts.is_a(place, OAM.ArtifactAssociation):
        return _at_connection(facts, place)
    owner = facts.node(place, CPM.featureOf) or place
    if not facts.is_a(owner, OAM.Design):
        return _on_artifact(facts, owner, None if owner == place else place)
    occurrences = facts.nodes(owner, OAM.designOf) if owner == place else []
    each = [_at_place(facts, n) for n in occurrences or facts.subjects(OAM.definedBy, place)]
    agreed = _agreed(each, MECHANICAL)
    differ = any(len(one.values) > len(agreed) for one in each)
    obstacle = "the occurrences of the design differ in it" if differ else None
    return Performance(agreed, obstacle, speed_varies=any(one.speed_varies for one in each))


def _agreed(each: Sequence[Performance], quantities: Iterable[Node]) -> dict[Node, float]:
    found = {q: [one.values.get(q, math.nan) for one in each] for q in quantities}
    return {
        quantity: values[0]
        for quantity, values in found.items()
        if values
        and all(math.isclose(value, values[0], rel_tol=SAME_PERFORMANCE) for value in values)
    }


def _at_connection(facts: Facts, connection: Node) -> Performance:
    numbers = {q: facts.number(connection, prop) for q, prop in _AT_A_CONNECTION.items()}
    values: dict[Node, float] = {
        quantity: abs(n) for quantity, n in numbers.items() if n is not None
    }
    if (efficiency := facts.number(connection, OAM.efficiency)) is not None:
        values[FB.Efficiency] = efficiency
    if _has_pair(facts, connection, OAM.GearPair):
        kept = {q: value for q, value in values.items() if q in (FB.Power, FB.Efficiency)}
        return Performance(kept, "a mesh has a speed and a torque for each gear; name one gear")
    if facts.is_a(connection, OAM.FixedConnection):
        return Performance({}, "the connection is fixed; name a part or a moving connection")
    return Performance(values, joint=connection, speed_varies=_varies(facts, [connection]))


def _varies(facts: Facts, connections: Collection[Node]) -> bool:
    """Whether what these connections guide is moved by a linkage, and not at a drive's speed."""
    if any(facts.values(connection, rate) for connection in connections for rate in DRIVE):
        return False
    found = mechanism(facts)
    return found is not None and any(is_in_linkage(facts, found, each) for each in connections)


def _on_artifact(facts: Facts, artifact: Node, port: Node | None) -> Performance:
    """The speed against the ground, and what passes through a port or through the whole link."""
    link = facts.node(artifact, OAM.inLink)
    if link is None:
        return Performance({}, f"{facts.name(artifact)} is no rigid link of a mechanism")
    joints = _joints(facts).get(link, {})
    spin = facts.number(link, OAM.linkAngularSpeed)
    guides = _guides(facts, joints, _GUIDES)
    if not guides and spin == 0:
        guides = _guides(facts, joints, _SLIDES_UNLESS_TURNING)
    values: dict[Node, float] = {}
    if spin is not None:
        values[FB.AngularVelocity] = abs(spin)
    for guide in guides:
        if (slide := facts.number(guide, OAM.linearRate)) is not None:
            values[FB.LinearVelocity] = abs(slide)
    mates = facts.subjects(OAM.associatesFeature, port) if port else []
    mated = {c for mate in mates for c in facts.nodes(mate, OAM.featureAssociationOf)}
    if (power := _power(facts, joints, mated & joints.keys() if port else set(joints))) is not None:
        values[FB.Power] = power
        # On a fixed axis or slide, all of the power is that of one torque or force.
        if guides and values.get(FB.LinearVelocity):
            values[FB.Force] = power / values[FB.LinearVelocity] * 1000
        elif guides and values.get(FB.AngularVelocity):
            values[FB.Torque] = power / values[FB.AngularVelocity]
    setters = [guides] if guides else [[joint] for joint in joints]
    varies = not facts.flag(link, OAM.isReferenceLink) and any(_varies(facts, s) for s in setters)
    if not guides and values.get(FB.AngularVelocity):
        obstacle = f"{facts.name(artifact)} has no fixed axis; name a connection"
        return Performance(values, obstacle, speed_varies=varies)
    return Performance(values, joint=guides[0] if len(guides) == 1 else None, speed_varies=varies)


def _power(
    facts: Facts, joints: dict[Node, tuple[bool, Node | None]], at: set[Node]
) -> float | None:
    """The power in W through some of a link's joints, from theirs or by balance from the rest."""

    def received(connection: Node) -> float | None:
        power = facts.number(connection, OAM.transmittedPower)
        if power is None or joints[connection][0]:
            return power
        return -power - (facts.number(connection, OAM.lostPower) or 0.0)

    powers = {connection: received(connection) for connection in joints}
    unknown = {connection for connection, power in powers.items() if power is None}
    if not at or (at & unknown and unknown - at) or unknown == powers.keys():
        return None
    passing = [power for c, power in powers.items() if c in at and power is not None]
    if at & unknown:
        passing.append(-sum(filter(None, powers.values())))
        if not any(passing):
            return None
    return max(sum(p for p in passing if p > 0), -sum(p for p in passing if p < 0), 0.0)


@reading
def _joints(facts: Facts) -> dict[Node, dict[Node, tuple[bool, Node | None]]]:
    """Each link's moving connections: whether it is their second side, and the other link."""
    joints: dict[Node, dict[Node, tuple[bool, Node | None]]] = {}
    for connection in facts.index(OAM.hasPair):
        parts = (facts.node(connection, side) for side in (OAM.firstArtifact, OAM.secondArtifact))
        first, second = (facts.node(part, OAM.inLink) if part else None for part in parts)
        for link, other in ((first, second), (second, first)):
            if link and link != other:
                joints.setdefault(link, {})[connection] = (link == second, other)
    return joints


def _guides(
    facts: Facts, joints: dict[Node, tuple[bool, Node | None]], kinds: Sequence[NamedNode]
) -> list[Node]:
    """Those of a link's joints that are with the ground, and of one of these kinds."""
    return [
        connection
        for connection, (_, other) in joints.items()
        if (other is None or facts.flag(other, OAM.isReferenceLink) is True)
        and any(_has_pair(facts, connection, kind) for kind in kinds)
    ]


def _has_pair(facts: Facts, connection: Node, cls: NamedNode) -> bool:
    return any(facts.is_a(pair, cls) for pair in facts.nodes(connection, OAM.hasPair))


def _ends(facts: Facts) -> tuple[list[Node], list[Node]]:
    """The driven connections, and those marked as outputs or else those with a load."""
    driving = (OAM.driveAngularRate, OAM.driveLinearRate, OAM.driveTorque, OAM.driveForce)
    drives = [connection for prop in driving for connection in facts.index(prop)]
    drives = list(dict.fromkeys(drives + facts.subjects(OAM.isInput, True)))
    loaded = [*facts.index(OAM.loadTorque), *facts.index(OAM.loadForce)]
    return drives, facts.subjects(OAM.isOutput, True) or loaded

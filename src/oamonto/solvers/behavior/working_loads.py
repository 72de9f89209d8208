"""What an artifact must bear: its stated duty, and what the kinematics finds in its connections."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.kinematics.bearings import rating_for_life
from oamonto.mechanics.kinematics.thresholds import AMPLE_LIFE
from oamonto.mechanics.precision import NOISE
from oamonto.model.associations import Association
from oamonto.model.pairs import pair_of, read_pair
from oamonto.model.ratings import RATINGS, read_loading
from oamonto.solvers.behavior.bearing_loads import bearing_load, life_exponent


@dataclass(frozen=True)
class WorkingLoad:
    """The most that is known to be borne. Unless `complete`, the truth may be more."""

    value: float
    complete: bool
    ample: float | None = None
    """Of a rolling bearing with a known load and no stated life: the rating that lasts long."""


def working_loads(
    facts: Facts,
    artifact: Node,
    within: Collection[Node],
    around: Iterable[Association],
    offered: tuple[Facts, Node] | None = None,
) -> dict[str, WorkingLoad]:
    """By the names in `RATINGS`. `around` are the associations of the artifact with others.

    A rolling bearing's equivalent loads depend on its type, so one may be `offered` in its place.
    """
    found: dict[str, list[float | None]] = {name: [] for name in RATINGS}
    moving = [each for each in around if facts.is_a(each.node, OAM.MovableConnection)]
    # What enters by a drive or leaves by a load bounds the meshes' shares, however those fall.
    bounded = any(_is_applied(facts, each.node) and _torque(facts, each.node) for each in moving)
    for association in moving:
        # What a screw or a slide passes on is borne, however its other reactions are shared.
        if thrust := _passed_on(facts, association.node, OAM.transmittedForce, OAM.loadForce):
            found["dynamicLoad"].append(thrust)
            found["staticLoad"].append(thrust)
        if facts.values(association.node, OAM.reactionOmits):
            found["dynamicLoad"].append(None)
            found["staticLoad"].append(None)
        for name, value in _carried(facts, association, within).items():
            if value is not None or not (bounded and name in ("torque", "power")):
                found[name].append(value)
    if (bearing := bearing_load(facts, artifact, offered)) and len(moving) <= 1:
        unknown = [None] if bearing.lacks else []
        found["dynamicLoad"] = [bearing.dynamic, *unknown]
        found["staticLoad"] = [bearing.static, *unknown]
    if found["speed"] and (link := facts.node(artifact, OAM.inLink)):
        found["speed"].append(facts.number(link, OAM.linkAngularSpeed) or 0.0)
    duty, loads = read_loading(facts, artifact, OAM.hasDuty), {}
    for name, values in found.items():
        most = max((abs(value) for value in values if value is not None), default=0.0)
        # A model in which nothing acts on a part does not show that nothing will.
        complete = name in duty or (None not in values and most > NOISE)
        loads[name] = WorkingLoad(max(most, duty.get(name, 0.0)), complete)
    load, speed = loads["dynamicLoad"], loads["speed"]
    exponent = life_exponent(*(offered or (facts, artifact)))
    if "life" in duty:
        rating = rating_for_life(load.value, speed.value, duty["life"], exponent)
        loads["dynamicLoad"] = WorkingLoad(rating, load.complete and speed.complete)
    elif bearing and bearing.speed and load.complete and "dynamicLoad" not in duty:
        # A rating that just bears the load would last for hours.
        ample = rating_for_life(load.value, bearing.speed, AMPLE_LIFE, exponent)
        loads["dynamicLoad"] = WorkingLoad(load.value, complete=False, ample=ample)
    return loads


def _torque(facts: Facts, connection: Node) -> float | None:
    return _passed_on(facts, connection, OAM.transmittedTorque, OAM.loadTorque)


def _passed_on(facts: Facts, connection: Node, found: NamedNode, load: NamedNode) -> float | None:
    """A load on a driven joint cancels against its drive there, and still passes through both."""
    numbers = (facts.number(connection, prop) for prop in (found, load))
    return max((number for number in numbers if number is not None), key=abs, default=None)


def _is_applied(facts: Facts, connection: Node) -> bool:
    applied = (OAM.driveAngularRate, OAM.driveLinearRate, OAM.loadTorque, OAM.loadForce)
    return any(facts.values(connection, prop) for prop in applied)


def _force(facts: Facts, connection: Node, within: Collection[Node]) -> float | None:
    """That at the artifact's own seat, if it is a bearing, or else that of the whole connection."""
    for seat in facts.nodes(connection, OAM.hasSupport):
        if (bearings := facts.nodes(seat, OAM.supportBearing)) and set(bearings) == set(within):
            radial, axial = (facts.number(seat, p) for p in (OAM.radialLoad, OAM.greatestAxialLoad))
            return None if radial is None or axial is None else math.hypot(radial, axial)
    is_open = facts.flag(connection, OAM.isIndeterminate)
    return None if is_open else facts.number(connection, OAM.reactionForce)


def _carried(
    facts: Facts, association: Association, within: Collection[Node]
) -> dict[str, float | None]:
    node = association.node
    force = _force(facts, node, within)
    carried = {"dynamicLoad": force, "staticLoad": force}
    torque = _torque(facts, node)
    power, pair = facts.number(node, OAM.transmittedPower), pair_of(facts, node)
    if pair and facts.is_a(pair, OAM.GearPair):
        if torque is not None and not any(part in within for part in association.second):
            own, other = (profile.radius for profile in read_pair(facts, pair).profiles)
            torque = torque * own / other if own and other else None
        return carried | {"speed": 0.0, "torque": torque, "power": power}
    carried["speed"] = facts.number(node, OAM.angularRate)
    if torque and (rate := facts.number(node, OAM.angularRate)) and not power:
        power = torque * rate
    if torque is not None or _is_applied(facts, node):
        carried |= {"torque": torque, "power": power}
    return carried

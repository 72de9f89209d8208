"""The contacts of a CAD model, with what rules and files say of them, weighed as a whole."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from weakref import WeakKeyDictionary, proxy

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.joints.bodies import Contact, Given, Part, Role, StatedPair
from oamonto.mechanics.joints.thresholds import OFF_AXIS
from oamonto.mechanics.joints.touches import Touch, TouchForm
from oamonto.mechanics.kinematics.constraint_functions import wrenches
from oamonto.mechanics.kinematics.joints import joint
from oamonto.mechanics.kinematics.pairs import MESHES, PairKind
from oamonto.model.associations import Association, Mate, associations
from oamonto.model.contacts import is_read_from_shape, read_size, read_touch
from oamonto.model.features import feature_in_product, features_of, read_feature
from oamonto.model.frames import read_frame
from oamonto.model.pairs import pair_of, read_pair
from oamonto.model.structure import placements, shared_values, tree
from oamonto.solvers.kinematics.contact_rules import ContactRules
from oamonto.solvers.kinematics.joint_cache import Decisions, decisions

_ROLES = (
    (OAM.ClashingMate, Role.NONE),
    (OAM.TurningMate, Role.TURNS),
    (OAM.HoldingMate, Role.HOLDS),
    (OAM.ShoulderFit, Role.RUNS),
    (OAM.TappedHole, Role.TAPPED),
    (OAM.BoltHole, Role.BOLT),
    (OAM.RunningFit, Role.RUNS),
)
_USES = (
    *(OAM.driveAngularRate, OAM.driveLinearRate, OAM.driveTorque, OAM.driveForce),
    *(OAM.loadTorque, OAM.loadForce, OAM.sweepAngle, OAM.sweepTravel, OAM.isInput, OAM.isOutput),
)
_last = WeakKeyDictionary[Facts, tuple[object, Decisions]]()


@dataclass(frozen=True)
class Numbered:
    """The joints of a product, and the nodes that their numbers stand for."""

    joints: Decisions
    parts: list[Node]
    connections: list[Node]
    mates: list[Mate]


def joints(facts: Facts) -> Numbered | None:
    if not facts.index(OAM.contactPlace):
        return None
    read, stated = list[Association](), list[Association]()
    for node, connection in associations(facts).items():
        if is_read_from_shape(facts, node):
            read.append(connection)
        elif not facts.flag(node, OAM.isTie):
            stated.append(connection)
    numbers = {part: number for number, part in enumerate(facts.instances(OAM.Part))}
    contacts, mates = list[Contact](), list[Mate]()
    held = [each for each in stated if _is_held_contact(facts, each, numbers)]
    nodes = {each.node for each in held}
    stated = [each for each in stated if each.node not in nodes]
    for number, connection in enumerate([*read, *held]):
        own = []
        for mate in connection.mates:
            if contact := _contact(facts, mate, numbers, len(mates), number):
                own.append(contact)
                mates.append(mate)
        contacts += _without_heads(own)
    used = {n for n, each in enumerate(read) if any(facts.values(each.node, p) for p in _USES)}
    ends = {n: (numbers[c.first[0]], numbers[c.second[0]]) for n, c in enumerate(held, len(read))}
    given = replace(_given(facts, stated, numbers), in_use=used, held=ends)
    rules = ContactRules(facts, [mate.node for mate in mates])
    parts = [_part(facts, part) for part in numbers]
    # The hook runs again on seeing its own pairs, with nothing changed that it goes by.
    key = rules.key, list(numbers), [m.node for m in mates], _key(parts, contacts, given)
    if (last := _last.get(facts)) is None or last[0] != key:
        last = _last[facts] = key, decisions(parts, contacts, given, rules)
    return Numbered(last[1], list(numbers), [each.node for each in read], mates)


def _is_held_contact(facts: Facts, connection: Association, numbers: dict[Node, int]) -> bool:
    """Whether the files fix two parts, and only those, whose contacts were measured."""
    ends = connection.first + connection.connectors, connection.second
    return (
        facts.is_a(connection.node, OAM.FixedConnection)
        and not facts.is_a(connection.node, OAM.IntermittentConnection)
        and not connection.to_ground
        and all(len(side) == 1 and side[0] in numbers for side in (*ends, connection.first))
        and any(facts.values(mate.node, OAM.contactPlace) for mate in connection.mates)
    )


def _key(parts: list[Part], contacts: list[Contact], given: Given) -> object:
    """All of the reader's input that rules and hooks can change."""
    pairs = [
        (
            p.parts,
            p.is_mesh,
            p.slider,
            p.is_screw,
            p.pin,
            None if p.wrenches is None else p.wrenches.tolist(),
        )
        for p in given.pairs
    ]
    return (
        [replace(part, axis=None) for part in parts],
        [part.axis and [*part.axis.origin, *part.axis.z] for part in parts],
        [(each.connection, each.role, each.touch.clearance) for each in contacts],
        replace(given, pairs=()),
        pairs,
    )


def _contact(
    facts: Facts, mate: Mate, numbers: dict[Node, int], number: int, connection: int
) -> Contact | None:
    owners = [facts.node(feature, CPM.featureOf) or feature for feature in mate.features]
    parts = [numbers[owner] for owner in owners if owner in numbers]
    if len(set(parts)) != 2 or not (touch := read_touch(facts, mate.node)):
        return None
    roles = (role for cls, role in _ROLES if facts.is_a(mate.node, cls))
    role = next(roles, Role.NONE)
    if role is Role.BOLT and facts.is_a(owners[touch.inner or 0], OAM.LeadScrew):
        role = next(roles, Role.NONE)
    if touch.clearance <= 0 and facts.is_a(mate.node, OAM.ClearanceFit):
        # It is drawn at its nominal size, and its tolerances give it the clearance.
        touch = replace(touch, clearance=facts.number(mate.node, OAM.maxClearance) or OFF_AXIS)
    outlines = cache(partial(_outlines, proxy(facts), mate, touch.points))
    eye = partial(_eye, proxy(facts), owners[1 - (touch.inner or 0)], touch)
    return Contact(number, connection, (parts[0], parts[1]), touch, role, outlines, eye=eye)


def _eye(facts: Facts, part: Node, hole: Touch) -> float:
    """How far round a hole its part's outline is an arc about it, in rad. A whole boss is none."""
    from oamonto.mechanics.joints.fits import share_axis

    place, wraps = placements(facts).get(part), [0.0]
    for feature in features_of(facts, part):
        shape, geometry = facts.node(feature.drawn, CPM.hasGeometry), feature.geometry
        is_rim = geometry.shape is Shape.CYLINDER and not geometry.internal
        if is_rim and place and shape and feature.frame:
            frame, size = place @ feature.frame, geometry.sizes.get("diameter", 0.0)
            if share_axis(hole, Touch(TouchForm.CURVED, frame.origin[None], frame.z, 0.0, size)):
                wraps.append(facts.number(shape, OAM.wrapAngle) or 0.0)
    return max(wraps)


def _without_heads(contacts: list[Contact]) -> list[Contact]:
    """A screw's head in its counterbore is no shoulder, if its shank passes through that part."""
    if not any(contact.is_screwed for contact in contacts):
        return contacts
    return [replace(c, role=Role.BOLT) if c.role is Role.RUNS else c for c in contacts]


def _part(facts: Facts, node: Node) -> Part:
    is_motor, axis = facts.is_a(node, OAM.Motor), None
    if is_motor and node in placements(facts):
        frames = (
            each
            for each in shared_values(facts, node, OAM.hasElementAxis)
            if isinstance(each, Node)
        )
        axis = (own := read_frame(facts, next(frames, None))) and placements(facts)[node] @ own
    # What has a fastener's shape, yet works as a lead screw, fastens nothing.
    is_lead_screw = facts.is_a(node, OAM.LeadScrew)
    return Part(
        read_size(facts, node),
        is_minor=facts.is_a(node, OAM.RidingPart) and not is_lead_screw,
        is_screw=facts.is_a(node, OAM.ThreadedFastener) and not is_lead_screw,
        is_pin=facts.is_a(node, OAM.Pin) and not is_lead_screw,
        is_motor=is_motor,
        is_yielding=facts.is_a(node, OAM.YieldingPart),
        is_grounded=bool(facts.flag(node, OAM.isGrounded)),
        axis=axis,
        is_lead_screw=is_lead_screw,
        round_share=_round_share(facts, node),
    )


def _round_share(facts: Facts, part: Node) -> float:
    """A hexagon bar counts as round, but a square or hexagonal plate does not."""
    if not (shape := facts.node(facts.node(part, OAM.hasDesign) or part, OAM.hasProportions)):
        return 0.0
    is_plate = (
        facts.number(shape, OAM.flatCount) and (facts.number(shape, OAM.slenderness) or 0) < 1
    )
    return 0.0 if is_plate else facts.number(shape, OAM.turnedShare) or 0.0


def _given(facts: Facts, stated: list[Association], numbers: dict[Node, int]) -> Given:
    def parts_of(side: tuple[Node, ...]) -> list[int]:
        return [numbers[each] for each in side if each in numbers]

    def within(side: tuple[Node, ...]) -> set[int]:
        return {numbers[p] for each in side for p in tree(facts).below(each) if p in numbers}

    fixed, pairs, sides = list[list[int]](), list[StatedPair](), []
    grounded = [
        numbers[a]
        for a in facts.index(OAM.isGrounded)
        if a in numbers and facts.flag(a, OAM.isGrounded)
    ]
    for each in stated:
        node = each.node
        if not facts.is_a(node, OAM.Connection) or facts.is_a(node, OAM.IntermittentConnection):
            continue
        if facts.flag(node, OAM.isDriveGauge):
            continue
        first = parts_of(each.first + each.connectors) + grounded[: each.to_ground]
        second = parts_of(each.second)
        if facts.is_a(node, OAM.FixedConnection):
            fixed.append(first + second)
        elif first and second:
            fixed += [first, [part for part in second if part not in first]]
            pairs.append(_stated(facts, node, (first[0], second[0])))
        else:
            sides.append((within(each.first), within(each.second)))
    return Given(fixed, pairs, sides=sides)


def _stated(facts: Facts, connection: Node, parts: tuple[int, int]) -> StatedPair:
    if not (node := pair_of(facts, connection)):
        return StatedPair(parts, None)
    pair, rows = read_pair(facts, node), None
    with suppress(Undetermined):
        rows = wrenches(joint(pair).conditions, np.zeros(3))
    slider = parts[1] if pair.kind is PairKind.RACK_AND_PINION else None
    is_crank = pair.kind is PairKind.SLIDING_CURVE and facts.is_a(node, OAM.MeasuredGearPair)
    is_screw, pin = pair.kind is PairKind.SCREW, parts[1] if is_crank else None
    return StatedPair(parts, rows, pair.kind in MESHES, slider, is_screw, pin)


def _outlines(facts: Facts, mate: Mate, otherwise: Matrix) -> tuple[Matrix, Matrix]:
    """The ends of each of a mate's cylinders, or the corners round each of its flats."""
    found = []
    for feature in (read_feature(facts, node) for node in mate.features):
        sizes, frame = feature.geometry.sizes, feature_in_product(facts, feature)
        if "diameter" in sizes and "length" in sizes:
            local = [(0.0, 0.0, 0.0), (0, 0, sizes["length"])]
        else:
            x, y = (sizes.get(side, sizes.get("diameter", 0.0)) / 2 for side in ("width", "length"))
            local = [(-x, -y, 0), (x, -y, 0), (x, y, 0), (-x, y, 0)]
        found.append(frame.point(local) if frame else otherwise)
    return found[0], found[1]

"""What each connection does, once the contacts of the whole assembly are weighed together."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from oamonto.mechanics.joints import merging
from oamonto.mechanics.joints.assembly import Assembly
from oamonto.mechanics.joints.belts import BeltCoupling, belt_drives
from oamonto.mechanics.joints.bodies import Bodies, Contact, Given, Part, Role
from oamonto.mechanics.joints.lone_joints import Reading, by_connection, grouped
from oamonto.mechanics.joints.motors import with_motor_shafts
from oamonto.mechanics.joints.verdicts import FIXING, ContactVerdict, Effect, Rules
from oamonto.mechanics.joints.weighing import Weighing
from oamonto.mechanics.topology import Edge, Groups

_BY_SCREWS = (Effect.CLAMPED, Effect.ONE_SCREW, Effect.FIXED)


@dataclass(frozen=True)
class Joints:
    readings: dict[int, Reading]
    """By the number of each connection that has contacts."""
    ties: list[Edge]
    """Parts of one body that no connection leads between, as twin links on the same two bolts."""
    couplings: list[BeltCoupling]


def read_joints(
    parts: Sequence[Part], contacts: Sequence[Contact], given: Given, rules: Rules
) -> Joints:
    """To fix what is read as fixed changes nothing. Round any other fix, all is read anew.

    A body is judged by what it is made of, so a fix that came first could hide a pin or a hub.
    """
    joints = _read(parts, contacts, given, rules)
    effects = {n: joints.readings[n].effect for n in given.held if n in joints.readings}
    if new := {n for n in given.held if effects.get(n) not in (*FIXING, Effect.HELD)}:
        fixed = [*given.fixed, *(given.held[number] for number in sorted(new))]
        held = {number: ends for number, ends in given.held.items() if number not in new}
        contacts = [each for each in contacts if each.connection not in new]
        joints = _read(
            parts, contacts, replace(given, fixed=fixed, held=held), rules, held.values()
        )
    # What was assumed of the same two bodies needs no assuming.
    known = {joints.readings[n].verdict for n in given.held if n in joints.readings}
    readings = {
        number: Reading(ContactVerdict(Effect.INDIRECT), each.by) if each.verdict in known else each
        for number, each in joints.readings.items()
        if number not in given.held
    }
    return replace(joints, readings=readings)


def _read(
    parts: Sequence[Part],
    contacts: Sequence[Contact],
    given: Given,
    rules: Rules,
    last: Collection[Edge] = (),
) -> Joints:
    """`last` has the parts that are to be fixed once the rules have gathered what they can."""
    shared = grouped([each for each in contacts if given.has_pair_across(each)])
    yielding = _yielding(parts, [each for each in contacts if each.connection not in shared])
    contacts = [c for c in contacts if c.connection not in shared and c.connection not in yielding]
    belts = {each.hub for each in contacts if each.is_belt}
    bodies = Bodies(parts, belts, {part for own in yielding.values() for part in own[0].parts})
    fixed = [[number for number, part in enumerate(parts) if part.is_grounded], *given.fixed]
    for group in fixed:
        for part in group[1:]:
            bodies.join(group[0], part)
    for pair in given.pairs:
        bodies.keep_apart(*pair.parts)
    for contact in (each for each in contacts if each.connection in given.in_use):
        bodies.keep_apart(*contact.parts, firmly=False)
    contacts, motors = with_motor_shafts(parts, contacts, rules)
    assembly = Assembly(bodies, contacts, given.pairs, rules, given.in_use)
    merging.hold(assembly, motors)
    weighing = _settled(assembly)
    if any(bodies.of(one) != bodies.of(other) for one, other in last):
        for ends in last:
            bodies.join(*ends)
        weighing = _settled(assembly)
    readings = dict(_within_bodies(assembly))
    ties = list(_ties(bodies, [*fixed, *(c.parts for c in contacts if c.connection in readings)]))
    for meeting in assembly.meetings:
        if joint := weighing.joints.get(meeting):
            readings |= by_connection(assembly, meeting, joint)
        else:
            verdict = weighing.passive.get(meeting, ContactVerdict(Effect.UNDECIDED))
            readings |= {n: Reading(verdict, own) for n, own in grouped(meeting.contacts).items()}
    readings |= {
        number: Reading(ContactVerdict(Effect.SHARED), own) for number, own in shared.items()
    }
    readings |= {
        number: Reading(ContactVerdict(Effect.YIELDS), own) for number, own in yielding.items()
    }
    drives = belt_drives(assembly, readings)
    return Joints(readings | drives.readings, ties + drives.ties, drives.couplings)


def _settled(assembly: Assembly) -> Weighing:
    merging.gather(assembly)
    while not (weighing := Weighing(assembly)).settle():
        merging.gather(assembly)
    return weighing


def _yielding(parts: Sequence[Part], contacts: Sequence[Contact]) -> dict[int, list[Contact]]:
    """The connections of each spring, but for that with its largest neighbour."""
    springs = defaultdict(list)
    for number, own in grouped(contacts).items():
        for spring, other in (own[0].parts, own[0].parts[::-1]):
            if parts[spring].is_yielding:
                springs[spring].append((parts[other].bulk, -number, own))
    further = (each for seats in springs.values() for each in sorted(seats)[:-1])
    return {own[0].connection: own for _, _, own in further}


def _within_bodies(assembly: Assembly) -> Iterator[tuple[int, Reading]]:
    """The connections whose parts are one body, each with what holds it."""
    bodies, screws = assembly.bodies, defaultdict[int, dict[int, Contact]](dict)
    for contact in (each for each in assembly.contacts if each.is_screwed):
        screws[contact.hub].setdefault(contact.shaft, contact)
    for connection, contacts in grouped(assembly.contacts).items():
        one, other = contacts[0].parts
        if bodies.of(one) != bodies.of(other):
            continue
        held = [each for each in contacts if each.role is Role.HOLDS]
        screwed = [each for each in contacts if each.is_screwed]
        decisive = [each for each in contacts if each.number in bodies.reasons]
        verdict = (
            bodies.reasons[decisive[0].number] if decisive else ContactVerdict(Effect.INDIRECT)
        )
        if common := sorted(screws[one].keys() & screws[other].keys()):
            holes = [screws[part][screw] for screw in common for part in (one, other)]
            yield connection, Reading(_clamping(bodies, one, other), holes)
        elif verdict.effect not in (Effect.ONE_SCREW, Effect.FIXED) and (held or screwed):
            effect = Effect.HELD if held else Effect.SCREWED
            yield connection, Reading(ContactVerdict(effect), held or screwed)
        else:
            yield connection, Reading(verdict, decisive or contacts[:1])


def _clamping(bodies: Bodies, one: int, other: int) -> ContactVerdict:
    """The verdict that fixed two parts which a screw passes through, if it was about screws."""
    verdict = bodies.why_one(one, other)
    is_minor = bodies.parts[one].is_minor or bodies.parts[other].is_minor
    if verdict and not is_minor and verdict.effect in _BY_SCREWS:
        return verdict
    return ContactVerdict(Effect.SCREWED)


def _ties(bodies: Bodies, joined: Sequence[Sequence[int]]) -> Iterator[Edge]:
    groups = Groups[int]()
    for each in joined:
        groups.join(each)
    for first, *others in bodies.members.values():
        for other in others:
            if groups.find(first) != groups.find(other):
                groups.join([first, other])
                yield first, other

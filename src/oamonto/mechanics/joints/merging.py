"""Gathering parts into rigid bodies, from the surest evidence to the least sure.

Each step measures some contacts, and merges the bodies that the rules then call fixed.
"""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations, product

from oamonto.mechanics.joints import carried_parts, measures, shared_shafts
from oamonto.mechanics.joints.assembly import Assembly
from oamonto.mechanics.joints.bodies import Contact, Role
from oamonto.mechanics.joints.contact_sets import Meeting, lines_of
from oamonto.mechanics.joints.touches import TouchForm
from oamonto.mechanics.joints.verdicts import (
    FIXING,
    SLIDING,
    ContactVerdict,
    Effect,
    SetKind,
    first,
    measured,
)
from oamonto.mechanics.topology import Groups


def hold(assembly: Assembly, motors: Mapping[int, int]) -> None:
    """Apply what the rules say of single contacts: bearings turn, and seats hold.

    `motors` has the motor of each contact on a motor's shaft.
    """
    bodies, turning = assembly.bodies, defaultdict(list)
    for contact in (each for each in assembly.contacts if each.role is Role.TURNS):
        bodies.keep_apart(*contact.parts)
        if contact.touch.form is not TouchForm.RACEWAYS:
            turning[motors.get(contact.number, contact.hub)].append(contact)
    threads = _threads(assembly)
    for contact in assembly.contacts:
        verdict = (
            ContactVerdict(Effect.HELD) if contact.role is Role.HOLDS else threads.get(contact)
        )
        if verdict:
            bodies.merge(*contact.parts, verdict, [contact], assuming=False)
    # Whatever shares a bearing's bore or a motor's shaft turns with it, and so as one.
    for holder, contacts in turning.items():
        for line in lines_of(contacts):
            one, *others = (sum(contact.parts) - holder for contact in line.contacts)
            for other in others:
                bodies.merge(one, other, ContactVerdict(Effect.INDIRECT), [])


def _threads(assembly: Assembly) -> dict[Contact, ContactVerdict]:
    """The tapped holes that hold their shafts by themselves."""
    screws = {each.shaft for each in assembly.contacts if each.role is Role.BOLT}
    screws |= {number for number, part in enumerate(assembly.bodies.parts) if part.is_screw}
    tapped = [each for each in assembly.contacts if each.role is Role.TAPPED]
    sets = [measured(SetKind.THREAD, [each], {"hasScrew": each.shaft in screws}) for each in tapped]
    found = zip(tapped, map(first, assembly.rules.verdicts(sets)), strict=True)
    return {contact: verdict for contact, verdict in found if verdict.effect in FIXING}


def gather(assembly: Assembly) -> None:
    """Take the surest step that merges any bodies, until none does."""
    steps = (
        _bolted,
        _hinged,
        _locked,
        carried_parts.carry_fasteners,
        _resting,
        _pedestals,
        carried_parts.carry_others,
        _hubs,
        _touching,
    )
    before = -1
    while assembly.bodies.merges > before:
        before = assembly.bodies.merges
        assembly.refresh()
        for step in steps:
            step(assembly)
            if assembly.bodies.merges > before:
                break


def lone_faces(assembly: Assembly, groups: Groups[int]) -> dict[Meeting, ContactVerdict]:
    """The verdict on each meeting of bodies that no chain of joints connects."""
    apart = [
        meeting
        for meeting in assembly.meetings
        if _are_apart(groups, meeting) and not any(map(assembly.bodies.is_belt, meeting.bodies))
    ]
    counts = _jointed_neighbours(assembly, apart)
    sets = [measures.lone_faces(assembly, *each) for each in zip(apart, counts, strict=True)]
    return dict(zip(apart, map(first, assembly.rules.verdicts(sets)), strict=True))


def _jointed_neighbours(assembly: Assembly, meetings: list[Meeting]) -> list[int]:
    """For each meeting, how many bodies with joints touch its heap of bodies without any."""
    ends = {body for meeting in meetings for body in meeting.bodies}
    jointed = {body for body in ends if assembly.joints_of(body) or assembly.pairs_of(body)}
    heaps, touched = Groups[int](), defaultdict[int, set[int]](set)
    loose = [[body for body in meeting.bodies if body not in jointed] for meeting in meetings]
    for bodies in filter(None, loose):
        heaps.join(bodies)
    for meeting, bodies in zip(meetings, loose, strict=True):
        if bodies:
            touched[heaps.find(bodies[0])].update(jointed.intersection(meeting.bodies))
    return [len(touched[heaps.find(bodies[0])]) if bodies else 2 for bodies in loose]


def _are_apart(groups: Groups[int], meeting: Meeting) -> bool:
    return groups.find(meeting.bodies[0]) != groups.find(meeting.bodies[1])


def _bolted(assembly: Assembly) -> None:
    """Bodies that several screws pass through."""
    bodies = assembly.bodies
    stacks = defaultdict[int, dict[int, list[Contact]]](lambda: defaultdict(list))
    for contact in (each for each in assembly.contacts if each.is_screwed):
        stacks[contact.shaft][bodies.of(contact.hub)].append(contact)
    shared = defaultdict[tuple[int, int], list[list[Contact]]](list)
    for stack in stacks.values():
        for one, other in combinations(sorted(stack), 2):
            shared[one, other].append(stack[one] + stack[other])
    sets = {
        pair: measured(
            SetKind.SCREWS,
            (contact for screw in screws for contact in screw),
            {"sharedAxes": len(lines_of([screw[0] for screw in screws]))},
        )
        for pair, screws in shared.items()
        if len(screws) > 1
    }
    for pair, found in zip(sets, assembly.rules.verdicts(list(sets.values())), strict=True):
        if (verdict := first(found)).effect in FIXING:
            bodies.merge(*pair, verdict, [], assuming=False)


def _hinged(assembly: Assembly) -> None:
    """Keep the leaves of a shut hinge apart, before their aligned holes can fix them."""
    sets = {m: pin for m in assembly.meetings if (pin := shared_shafts.pin(assembly, m))}
    for meeting, found in zip(sets, assembly.rules.verdicts(list(sets.values())), strict=True):
        if first(found).effect is Effect.TURNS:
            assembly.bodies.keep_apart(*meeting.bodies)


def _locked(assembly: Assembly) -> None:
    """Bodies that cannot turn about the axis or the ball that they share."""
    locked = [
        each
        for each in assembly.meetings
        if len(each.lines) > 1 or len(each.balls) > 1 or (each.lines and each.keying)
    ]
    found = assembly.rules.verdicts([measures.round_contacts(assembly, each) for each in locked])
    for meeting, verdict in zip(locked, map(first, found), strict=True):
        if verdict.effect in FIXING:
            keying = meeting.keying if verdict.effect is Effect.KEYED else []
            by = meeting.balls if verdict.effect is Effect.NESTED else keying + meeting.on_axes
            assembly.bodies.merge(*meeting.bodies, verdict, by, assuming=False)


def _resting(assembly: Assembly) -> None:
    """Bodies that only flats connect: those in pockets, then by the area that they share."""
    groups = assembly.groups()
    found = lone_faces(assembly, groups)
    nested = (each for each, verdict in found.items() if verdict.effect is Effect.NESTED)
    if not sum(assembly.bodies.merge(*each.bodies, found[each], each.flats) for each in nested):
        lying = [each for each in found if each.area or found[each].effect in SLIDING]
        _rest(assembly, groups, {m: found[m] for m in sorted(lying, key=lambda m: -m.area)})


def _pedestals(assembly: Assembly) -> None:
    """Bodies that bear one shaft and lie on each other, before that shaft can go with either."""
    lying = (each for each in assembly.meetings if not each.is_jointed and each.area)
    sets = {m: twins for m in lying if (twins := shared_shafts.twin_bearings(assembly, m))}
    for meeting, found in zip(sets, assembly.rules.verdicts(list(sets.values())), strict=True):
        if (verdict := first(found)).effect in FIXING:
            assembly.bodies.merge(*meeting.bodies, verdict, meeting.flats)


def _touching(assembly: Assembly) -> None:
    """For want of anything else, any touch, the closest first."""
    groups = assembly.groups()
    found = lone_faces(assembly, groups)
    closest = sorted(found, key=lambda each: min(c.touch.clearance for c in each.contacts))
    _rest(assembly, groups, {each: found[each] for each in closest})


def _rest(assembly: Assembly, groups: Groups[int], found: Mapping[Meeting, ContactVerdict]) -> None:
    """Connect groups by their slides, and what is still apart by merging, in the order given."""
    for meeting in (each for each in found if found[each].effect in SLIDING):
        groups.join(meeting.bodies)
    for meeting, verdict in found.items():
        is_due = verdict.effect in FIXING and _are_apart(groups, meeting)
        if is_due and assembly.bodies.merge(*meeting.bodies, verdict, meeting.contacts):
            groups.join(meeting.bodies)


def _hubs(assembly: Assembly) -> None:
    """Bodies on one axis, of which one may be pressed on or in the other."""
    seats = [
        seat for m in assembly.meetings if len(m.lines) == 1 for seat in product(m.bodies, [m])
    ]
    found = assembly.rules.verdicts([measures.hub_seat(assembly, *seat) for seat in seats])
    fixed = [(*seat, v) for seat, v in zip(seats, map(first, found), strict=True)]
    moved = set[int]()
    for body, meeting, verdict in sorted(fixed, key=lambda each: each[2].rank):
        is_due = verdict.effect in FIXING and body not in moved
        if is_due and assembly.bodies.merge(*meeting.bodies, verdict, meeting.on_axes):
            moved.add(body)

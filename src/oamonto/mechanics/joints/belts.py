"""How belts tie the speeds of their pulleys."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from oamonto.mechanics.joints.assembly import Assembly
from oamonto.mechanics.joints.bodies import Contact
from oamonto.mechanics.joints.fits import share_axis
from oamonto.mechanics.joints.lone_joints import Reading, grouped
from oamonto.mechanics.joints.verdicts import (
    PASSIVE,
    ContactVerdict,
    Effect,
    SetKind,
    first,
    measured,
)
from oamonto.mechanics.topology import Edge


@dataclass(frozen=True)
class BeltCoupling:
    """The pivot of one connection turns so many times as fast as that of another."""

    follower: int
    leader: int
    multiplier: float


@dataclass
class BeltDrives:
    readings: dict[int, Reading] = field(default_factory=dict)
    ties: list[Edge] = field(default_factory=list)
    """Each belt and a part of the frame that bears its pulleys: its outline stays there."""
    couplings: list[BeltCoupling] = field(default_factory=list)


def belt_drives(assembly: Assembly, readings: Mapping[int, Reading]) -> BeltDrives:
    """The verdict on each belt, and the couplings of those that drive."""
    of, wraps, drives = assembly.bodies.of, defaultdict(list), BeltDrives()
    for contact in assembly.contacts:
        if contact.is_belt and of(contact.hub) != of(contact.shaft):
            wraps[contact.hub].append(contact)
    followers = set[int]()
    for belt, contacts in wraps.items():
        pulleys = {of(contact.shaft): contact for contact in contacts}.values()
        pivots = [pivot for each in pulleys for pivot in _pivot(assembly, readings, each)]
        frames = {of(frame) for _, frame, _ in pivots}
        values = {
            "pulleysTurning": len(pivots),
            "pulleysAstray": len(pulleys) - len(pivots),
            "pulleyFrames": len(frames),
        }
        verdict = first(*assembly.rules.verdicts([measured(SetKind.BELT, contacts, values)]))
        is_drive = verdict.effect is Effect.BELT and bool(pivots)
        verdict = (
            verdict if is_drive or verdict.effect in PASSIVE else ContactVerdict(Effect.UNDECIDED)
        )
        drives.readings |= {n: Reading(verdict, own) for n, own in grouped(contacts).items()}
        if is_drive:
            # A pulley follows one other at most, so one that already does leads this belt.
            (leader, frame, speed), *others = sorted(pivots, key=lambda p: p[0] not in followers)
            drives.ties.append((frame, belt))
            drives.couplings += [BeltCoupling(each, leader, speed / own) for each, _, own in others]
            followers.update(each for each, _, _ in others)
    return drives


def _pivot(
    assembly: Assembly, readings: Mapping[int, Reading], wrap: Contact
) -> Iterator[tuple[int, int, float]]:
    """A pulley's pivot, the part that bears it, and the belt's travel for each turn of that pivot.

    A wrap's direction is the axis about which its pulley turns as the belt runs forward.
    """
    of = assembly.bodies.of
    for connection, reading in readings.items():
        if reading.free != "Z" or not reading.frame:
            continue
        contact = reading.by[0]
        one, other = contact.parts[:: -1 if contact.is_swapped else 1]
        if of(wrap.shaft) in (of(one), of(other)) and share_axis(wrap.touch, contact.touch):
            is_second = of(other) == of(wrap.shaft)
            is_along = reading.frame.z @ wrap.touch.direction * (1 if wrap.touch.inner else -1) > 0
            sense = 1 if is_second == is_along else -1
            yield connection, one if is_second else other, sense * wrap.touch.diameter
            return

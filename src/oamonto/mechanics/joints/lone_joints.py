"""The joint that a verdict makes of two bodies' contacts, and the connections that bear it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, cross
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.assembly import Assembly
from oamonto.mechanics.joints.bodies import Contact
from oamonto.mechanics.joints.contact_sets import Line, Meeting, axial
from oamonto.mechanics.joints.freedoms import couples, pushes
from oamonto.mechanics.joints.touches import TouchForm
from oamonto.mechanics.joints.verdicts import (
    SLIDING,
    ContactVerdict,
    Effect,
    SetKind,
    first,
    measured,
)
from oamonto.mechanics.screw_theory import forward, norm

TURNING = {Effect.TURNS, Effect.ON_SCREW}


@dataclass(frozen=True, eq=False)
class Reading:
    """What a connection does, by which of its contacts, and the freedom that it leaves."""

    verdict: ContactVerdict
    by: Sequence[Contact] = ()
    frame: Frame | None = None
    free: str = ""
    """Turns about the frame's X, Y and Z, and slides along its x, y and z."""

    @property
    def effect(self) -> Effect:
        return self.verdict.effect

    @property
    def wrenches(self) -> Matrix:
        assert self.frame
        return wrenches(self.frame, self.free)


def wrenches(frame: Frame, free: str) -> Matrix:
    """Those that a joint takes, if it leaves some turns and slides of a frame free."""
    axes = dict(zip("xyz", frame.rotation.T, strict=True))
    taken, at = (each for each in "xyzXYZ" if each not in free), frame.origin[None]
    return np.vstack(
        [pushes(at, axes[c]) if c in axes else couples(axes[c.lower()]) for c in taken]
    )


def joint_of(meeting: Meeting, verdict: ContactVerdict) -> Reading | None:
    """None if the verdict is no joint, or one that these contacts give no axis for."""
    effect = verdict.effect
    if lines := meeting.lines:
        frame = Frame.from_axes(lines[0].touch.centre, forward(lines[0].axis))
        if effect in SLIDING:
            fits = [fit for each in lines for fit in each.fits] or meeting.on_axes
            is_locked = len(lines) > 1 or meeting.keying or effect is Effect.RAM
            return Reading(verdict, fits, frame, "z" if is_locked else "Zz")
        return Reading(verdict, lines[0].contacts, frame, "Z") if effect in TURNING else None
    if meeting.balls and effect is Effect.SWIVELS:
        centre = meeting.balls[0].touch.centre
        return Reading(verdict, meeting.balls, Frame.from_axes(centre), "XYZ")
    if meeting.slots:
        slot, pin = meeting.slots[0].touch, axial(meeting.slots[0])
        along = forward(slot.direction)
        if effect in SLIDING:
            return Reading(verdict, meeting.slots, Frame.from_axes(slot.centre, along), "z")
        frame = Frame.from_axes(slot.centre, forward(pin.direction), along)
        free = "Zx" if effect is Effect.SLOT else "Z" if effect in TURNING else ""
        return Reading(verdict, meeting.slots[:1], frame, free) if free else None
    return on_flats(meeting, verdict, alone=True) if meeting.flats and effect in SLIDING else None


def on_flats(meeting: Meeting, verdict: ContactVerdict, *, alone: bool) -> Reading:
    """The slide or the plane that some flats make. If `alone`, two walls make a slide too."""
    sides = meeting.guide.faces if meeting.guide else meeting.flats
    one = sides[0].touch
    ways = [w for c in sides if norm(w := cross(one.direction, c.touch.direction)) > limit.APART]
    if meeting.guide and (ways or alone):
        ways = [meeting.guide.direction]
    frame = Frame.from_axes(one.centre, forward(ways[0] if ways else one.direction))
    return Reading(verdict, sides, frame, "z" if ways else "Zxy")


def by_connection(assembly: Assembly, meeting: Meeting, joint: Reading) -> dict[int, Reading]:
    """Give a joint's pair to the connections that bear it. The others share in it, or stop it."""
    if joint.effect in TURNING and meeting.lines:
        found = _bearings(assembly, meeting.lines[0], joint)
    else:
        bearer = min(joint.by, key=lambda c: c.connection not in assembly.in_use).connection
        found = {bearer: replace(joint, by=grouped(joint.by)[bearer])}
    others = {n: own for n, own in grouped(meeting.contacts).items() if n not in found}
    sets = [
        measured(SetKind.FURTHER, own, {"slopeToSlide": _slope(own, joint)})
        for own in others.values()
    ]
    for (number, own), verdicts in zip(others.items(), assembly.rules.verdicts(sets), strict=True):
        is_stop = (verdict := first(verdicts)).effect is Effect.STOPS
        found[number] = Reading(verdict if is_stop else ContactVerdict(Effect.SHARED), own)
    return found


def grouped(contacts: Sequence[Contact]) -> dict[int, list[Contact]]:
    """Some contacts by their connections."""
    found = defaultdict(list)
    for contact in contacts:
        found[contact.connection].append(contact)
    return found


def _slope(contacts: Sequence[Contact], joint: Reading) -> float | None:
    """The least cosine between some flats' normals and the direction of a slide."""
    if not joint.frame or joint.free != "z":
        return None
    way, touches = joint.frame.z, (contact.touch for contact in contacts)
    return min(float(abs(t.direction @ way)) * (t.form is TouchForm.FLATS) for t in touches)


def _bearings(assembly: Assembly, line: Line, joint: Reading) -> dict[int, Reading]:
    """A pair for each bearing of a pivot, at its centre. The first takes the thrust."""
    frame = joint.frame
    assert frame
    best, own, in_use = line.contacts[0], defaultdict[int, list[Contact]](list), assembly.in_use
    for contact in sorted(line.contacts, key=lambda each: each.connection not in in_use):
        is_minor = any(assembly.bodies.parts[part].is_minor for part in contact.parts)
        is_bearing = (
            contact.role is best.role
            and contact in line.fits
            and (line.is_bearing or not is_minor)
            and all(_is_beside(contact, each[0]) for each in own.values())
        )
        if contact is best or is_bearing or contact.connection in {*own, *in_use}:
            own[contact.connection].append(contact)
    found = {}
    for number, (connection, contacts) in enumerate(own.items()):
        points = np.concatenate([contact.touch.points for contact in contacts])
        heights = (points - frame.origin) @ frame.z
        centre = Frame(frame.rotation, frame.point([0, 0, (heights.min() + heights.max()) / 2]))
        free = "Zz" if number and connection not in in_use else "Z"
        found[connection] = Reading(contacts[0].verdict or joint.verdict, contacts, centre, free)
    return found


def _is_beside(one: Contact, other: Contact) -> bool:
    """Whether two fits on one axis lie at different places along it."""
    a, b = (each.touch.points @ one.touch.direction for each in (one, other))
    return bool(a.min() > b.max() or b.min() > a.max())

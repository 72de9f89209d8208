"""What is measured of two bodies that bear one shaft: twin pedestals, or the leaves of a hinge."""

import numpy as np

from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.assembly import Assembly
from oamonto.mechanics.joints.bodies import Contact
from oamonto.mechanics.joints.contact_sets import Meeting, balance
from oamonto.mechanics.joints.measures import Measurements
from oamonto.mechanics.joints.touches import TouchForm
from oamonto.mechanics.joints.verdicts import Measured, SetKind, measured


def twin_bearings(assembly: Assembly, meeting: Meeting) -> Measured | None:
    """Of bodies with flats between them, if each is the hub of one fit on the same shaft."""
    one, other = sorted(meeting.bodies, key=lambda body: len(assembly.around(body)))
    for seat in assembly.around(one):
        if (fit := _only_fit(seat)) and (shaft := assembly.bodies.of(fit.shaft)) != one:
            twins = (_only_fit(m) for m in assembly.around(shaft) if m.other(shaft) == other)
            if any(twin and assembly.bodies.of(twin.hub) == other for twin in twins):
                keying = meeting.blocking_turn(fit.touch)
                values: Measurements = {
                    "isTurnBlocked": bool(keying),
                    "rockingShare": balance(fit.touch, keying) if keying else None,
                    "isEnclosed": meeting.is_enclosed,
                    "otherBody": assembly.body(shaft),
                }
                return measured(SetKind.TWINS, meeting.contacts, values)
    return None


def _only_fit(meeting: Meeting) -> Contact | None:
    fits = [fit for line in meeting.lines for fit in line.fits]
    return fits[0] if len(fits) == 1 else None


def pin(assembly: Assembly, meeting: Meeting) -> Measured | None:
    """Of bodies with aligned holes, if a part that joins nothing else lies across them in both."""
    if not meeting.lines or any(c.touch.form is not TouchForm.HOLES for c in meeting.on_axes):
        return None
    one = min(meeting.bodies, key=lambda body: len(assembly.around(body)))
    for rod in (each.other(one) for each in assembly.around(one) if each.lines):
        if assembly.joints_of(rod) != 2 or not (axis := assembly.only_line(rod)):
            continue
        seats = {m.other(rod): m.lines[0].fits for m in assembly.around(rod) if m.lines}
        fits = [fit for each in seats.values() for fit in each]
        if (
            all(map(seats.get, meeting.bodies))
            and all(assembly.bodies.of(fit.shaft) == rod for fit in fits)
            and all(abs(line.axis @ axis.direction) < limit.SQUARE for line in meeting.lines)
        ):
            covered = sum(float(np.ptp(fit.touch.points @ axis.direction)) for fit in fits)
            length = max(part.size[2] for part in assembly.bodies.parts_of(rod))
            values = {"pinInKnuckles": length / max(covered, limit.TIGHT)}
            return measured(SetKind.PIN, meeting.contacts, values)
    return None

"""What the contacts of two bodies measure, before it is known how the mechanism moves."""

import math
from itertools import islice

import numpy as np

from oamonto.mechanics.frames import Matrix, cross
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.assembly import Assembly
from oamonto.mechanics.joints.bodies import Contact, Role
from oamonto.mechanics.joints.contact_sets import Guide, Line, Meeting, axial, balance, lines_of
from oamonto.mechanics.joints.fits import share_axis
from oamonto.mechanics.joints.touches import Section, TouchForm
from oamonto.mechanics.joints.verdicts import Measured, MeasuredValue, SetKind, measured
from oamonto.mechanics.screw_theory import norm, rejection

Measurements = dict[str, "MeasuredValue | None"]


def round_contacts(assembly: Assembly, meeting: Meeting) -> Measured:
    """Of bodies that share an axis, a ball or a slot."""
    lines, centres = meeting.lines, [each.touch.centre for each in meeting.balls]
    values: Measurements = {
        "sharedAxes": len(lines),
        "sharedBalls": len(centres),
        "ballSpread": float(np.ptp(centres, axis=0).max()) if centres else None,
        "fittingShare": _fitting_share(assembly, meeting),
    }
    if lines:
        is_locked = len(lines) > 1 or bool(meeting.keying)
        values |= {
            "hasOnlyHoles": all(c.touch.form is TouchForm.HOLES for c in meeting.on_axes),
            "areInMesh": assembly.are_in_mesh(*meeting.bodies),
            "isTurnBlocked": is_locked,
            "areAxesParallel": all(abs(n.axis @ lines[0].axis) > limit.PARALLEL for n in lines),
            **(_rods(assembly, meeting) if is_locked else {}),
            **(_keys(meeting) if is_locked and len(lines) == 1 else {}),
        }
    elif slots := meeting.slots:
        along = slots[0].touch.direction
        values |= {
            "pinsInSlots": len(lines_of(slots)),
            "areSlotsParallel": all(abs(c.touch.direction @ along) > limit.PARALLEL for c in slots),
            "isTurnBlocked": bool(meeting.blocking_turn(axial(slots[0]))),
        }
    return measured(SetKind.JOINT, meeting.contacts, values)


def _fitting_share(assembly: Assembly, meeting: Meeting) -> float | None:
    """The round share of a smaller body that touches nothing but a lead screw."""
    bodies, own = assembly.bodies, assembly.smaller(meeting)
    if len(assembly.around(own)) > 1 or assembly.pairs_of(own):
        return None
    pairs = assembly.pairs_of(other := meeting.other(own))
    ends = (part for pair in pairs if pair.is_screw for part in pair.parts)
    is_fitting = any(bodies.parts[p].is_lead_screw and bodies.of(p) == other for p in ends)
    return bodies.parts[bodies.largest(own)].round_share if is_fitting else None


def _keys(meeting: Meeting) -> Measurements:
    """Of the flats that stop a turn about the one axis."""
    line, flats = meeting.lines[0], meeting.keying
    size = max(line.touch.diameter, limit.TIGHT)
    asides = (rejection(each.touch.centre - line.touch.centre, line.axis) for each in flats)
    return {
        "rockingShare": balance(line.touch, flats),
        "sharedFits": 0 if line.is_screwed else len(line.fits),
        "keyOffsetInDiameters": min(map(norm, asides)) / size,
        "keyTravelInDiameters": meeting.travel(flats, line.axis) / size,
    }


def _rods(assembly: Assembly, meeting: Meeting) -> Measurements:
    """Of plain, parallel fits. Nothing, where any axis is that of a screw or a bearing."""
    lines, axis, of = meeting.lines, meeting.lines[0].axis, assembly.bodies.of
    for line in lines:
        is_plain = line.fits and not line.is_screwed and not line.is_bearing
        if not is_plain or abs(line.axis @ axis) <= limit.PARALLEL:
            return {}
    fits, slider = [fit for line in lines for fit in line.fits], assembly.smaller(meeting)
    diameter = min(line.diameter for line in lines)
    turns = assembly.turns_on(slider, lines[0].touch, meeting.other(slider))
    return {
        "travelInDiameters": meeting.travel(fits, axis) / diameter,
        "guideInDiameters": max(line.length for line in lines) / diameter,
        "fitClearance": max(line.clearance for line in lines),
        "endsInBore": all(fit.is_at_end for fit in fits),
        "isPushed": any(
            (each.slider is not None and of(each.slider) == slider) or (each.is_screw and not turns)
            for each in assembly.pairs_of(slider)
        ),
    }


def lone_faces(assembly: Assembly, meeting: Meeting, jointed_neighbours: int) -> Measured:
    """Of bodies that touch, and that no chain of joints connects."""
    bodies = assembly.bodies
    values = flats(assembly, meeting) | {
        "hasMinorBody": any(map(bodies.is_minor, meeting.bodies)),
        "liesOnFace": bool(meeting.area),
        "coveredShare": _covered(meeting),
        "jointedNeighbours": jointed_neighbours,
        "pressingScrews": _pressing_screws(assembly, meeting),
        "halfShellAxes": len(lines_of([c for c in meeting.contacts if _is_half_shell(c)])),
        "isWorked": any(contact.connection in assembly.in_use for contact in meeting.contacts),
    }
    if guide := meeting.guide:
        sides = [contact.touch for contact in guide.faces]
        around = (each for body in meeting.bodies for each in assembly.around(body))
        values |= {
            "travelInLengths": guide.travel / guide.length,
            "travelInBreadths": guide.travel / max(guide.breadth, limit.TIGHT),
            "sidePlay": max(each.clearance for each in sides),
            "isBetweenTwoWalls": all(
                abs(each.direction @ sides[0].direction) > limit.PARALLEL for each in sides
            ),
            "guidesMotor": any(bodies.parts[p].is_motor for c in guide.faces for p in c.parts),
            "crossesFit": _crosses_fit(assembly, guide),
            "touchesCurve": any(m.of_form(TouchForm.CURVED) for m in around if m is not meeting),
        }
    return measured(SetKind.LOOSE, meeting.contacts, values)


def _crosses_fit(assembly: Assembly, guide: Guide) -> bool:
    """Whether a guide leads one part square through both a shaft and its hub."""
    bar, holders = sorted(({each.parts[side] for each in guide.faces} for side in (0, 1)), key=len)
    return len(bar) == 1 < len(holders) and any(
        holders.issuperset(each.parts)
        and each.role is Role.RUNS
        and abs(each.touch.direction @ guide.direction) < limit.SQUARE
        for each in assembly.contacts
    )


def _is_half_shell(contact: Contact) -> bool:
    return contact.touch.form is TouchForm.FIT and contact.touch.profile is Section.HALF


def _pressing_screws(assembly: Assembly, meeting: Meeting) -> int:
    """Those that press a body against its bed. A flush head or a guide's end stop does not."""
    parts, guide = assembly.bodies.parts, meeting.guide
    screws = {c: part for c in meeting.flats for part in c.parts if parts[part].is_screw}
    beds = [c.touch for c in meeting.flats if c not in screws]
    pressing = {
        screw
        for contact, screw in screws.items()
        if (flat := contact.touch).clearance < limit.TIGHT
        and not any(bed.direction @ flat.direction > limit.ALIKE for bed in beds)
        and any(bed.direction @ flat.direction < -limit.SQUARE for bed in beds)
        and not (guide and abs(guide.direction @ flat.direction) > limit.ACROSS)
    }
    return len(pressing)


def _covered(meeting: Meeting) -> float | None:
    """The most of any flat's length that lies on the other body, unless more than flats meet."""
    if len(meeting.flats) < len(meeting.contacts):
        return None
    shares = []
    for contact in meeting.flats:
        both = contact.outlines() if contact.outlines else [contact.touch.points]
        shortest = min(map(_length, both))
        shares.append(_length(contact.touch.points) / max(shortest, limit.TIGHT))
    return max(shares)


def _length(points: Matrix) -> float:
    return float(np.linalg.norm(points[:, None] - points, axis=2).max())


def flats(assembly: Assembly, meeting: Meeting) -> Measurements:
    """How flats hold one body on another."""
    return {
        "sharedFlats": len(meeting.flats),
        "locatedDirections": meeting.directions,
        "isEnclosed": meeting.is_enclosed,
        "hasRoomToSlide": bool(meeting.guide),
        "hasCrossedTongues": has_crossed_tongues(assembly, meeting),
    }


def has_crossed_tongues(assembly: Assembly, meeting: Meeting) -> bool:
    """Whether one body floats on two tongues, both square to the axes of the rotors with them."""
    if meeting.channel is None:
        return False
    for disc in meeting.bodies:
        ways = [(m.channel, m.other(disc)) for m in assembly.around(disc) if m.channel is not None]
        if len(ways) == 2 and not assembly.joints_of(disc):
            normal = cross(ways[0][0], ways[1][0])
            axes = (assembly.only_line(rotor) for _, rotor in ways)
            if all(axis and abs(axis.direction @ normal) > limit.PARALLEL for axis in axes):
                return True
    return False


def rider_seat(assembly: Assembly, body: int, meeting: Meeting) -> Measured:
    """Of a rider and a neighbour that it could go with."""
    values: Measurements = {
        "ownBody": assembly.body(body),
        "otherBody": assembly.body(meeting.other(body)),
    }
    if not meeting.lines:
        form = "raceway" if meeting.of_form(TouchForm.ROLLING) else "faces"
        values |= {"seatForm": form, "sharedContacts": len(meeting.contacts)}
        values["liesOnFace"] = bool(meeting.area)
        if len(assembly.around(body)) == 1 and (guide := meeting.guide):
            values["travelInLengths"] = guide.travel / guide.length
    elif (line := meeting.lines[0]).fits:
        values |= {
            "seatForm": "fit",
            "seatClearance": _in_steps(line.clearance),
            "isTapped": line.is_tapped,
            "isNotched": any(fit.touch.profile is Section.NOTCHED for fit in line.fits),
            "isBottomed": meeting.is_bottomed,
            "sharedContacts": len(line.fits),
            "travelInDiameters": meeting.travel(line.fits, line.axis) / line.touch.diameter,
        }
    else:
        values |= {
            "seatForm": "screw" if line.is_screwed else "end",
            "seatClearance": _in_steps(min(each.touch.clearance for each in line.contacts)),
            "isTapped": line.is_tapped,
            "liesOnFace": bool(meeting.area),
        }
    return measured(SetKind.RIDER, meeting.contacts, values)


def _in_steps(clearance: float) -> float:
    """Rounded, so that what fitted surfaces stray by makes no seat tighter than another."""
    return round(clearance / (2 * limit.TIGHT)) * 2 * limit.TIGHT


def hub_seat(assembly: Assembly, body: int, meeting: Meeting) -> Measured:
    """Of a body and a neighbour with which it shares one axis, as that body sees it."""
    bodies, line, other = assembly.bodies, meeting.lines[0], meeting.other(body)
    side, parts = meeting.bodies.index(body), bodies.parts_of(body)
    width = max(*(part.size[1] for part in parts), limit.TIGHT)
    values: Measurements = {
        "ownBody": assembly.body(body),
        "otherBody": assembly.body(other),
        "isOtherBorne": assembly.turns_on(other, line.touch, body, in_fit=bool(line.fits)),
        "liesOnFace": bool(meeting.area),
    }
    if not line.fits:
        depth = float(np.ptp(line.contacts[0].reach(line.axis)[side]))
        values |= {"ownSide": "end", "hasScrew": line.is_screwed, "depthInWidths": depth / width}
        return measured(SetKind.HUB, meeting.contacts, values)
    values["fitClearance"] = line.clearance
    values["lengthInDiameters"] = max(part.size[2] for part in parts) / line.touch.diameter
    if line.fits[0].touch.inner != side:
        values |= {
            "ownSide": "hub",
            "isNotched": line.fits[0].touch.profile is Section.NOTCHED,
            "meshWithOneGear": bool(assembly.meshing_with(body) & assembly.meshing_with(other)),
            "bearsMatingGear": any(
                each.lines and each.other(other) in assembly.meshing_with(body)
                for each in assembly.around(other)
            ),
            "bulkShare": bodies.bulk(body) / max(bodies.bulk(other), limit.TIGHT),
        }
    else:
        shaft, hole = line.fits[0].shaft_and_hole
        values |= {
            "ownSide": "shaft",
            "isInBearing": line.is_bearing,
            "fitOverlap": max(0.0, *(-fit.touch.clearance for fit in line.fits)),
            "endsInBore": line.fits[0].is_at_end,
            "widthInDiameters": width / line.touch.diameter,
            "protrusion": float(max(hole.min() - shaft.min(), shaft.max() - hole.max())),
            "spareBore": float(np.ptp(hole) - np.ptp(shaft)),
            "thicknessInFits": max(part.size[0] for part in parts) / max(line.length, limit.TIGHT),
            "lengthInFits": max(part.size[2] for part in parts) / max(line.length, limit.TIGHT),
            "sharedFits": len(line.fits),
            "likeShafts": _like_shafts(assembly, body, other),
            "isBottomed": meeting.is_bottomed,
            "crossesJournal": _crosses_journal(assembly, other, line),
        }
    return measured(SetKind.HUB, meeting.contacts, values)


def _like_shafts(assembly: Assembly, body: int, holder: int) -> int:
    """How many bodies of one body's sizes, itself included, have an axis in its holder."""
    sizes = [part.size for part in assembly.bodies.parts_of(body)]
    around = (each.other(holder) for each in assembly.around(holder) if each.lines)
    like = (
        each
        for each in around
        if len(assembly.bodies.members[assembly.bodies.of(each)]) == len(sizes)
        and [part.size for part in assembly.bodies.parts_of(each)] == sizes
    )
    return len(list(islice(like, limit.MOST_DIRECTIONS)))


def _crosses_journal(assembly: Assembly, spindle: int, line: Line) -> bool:
    """Whether a line passes square through an axis on which a body is a shaft."""
    journals = (
        fit.touch
        for meeting in assembly.around(spindle)
        for each in meeting.lines
        for fit in each.fits
        if assembly.bodies.of(fit.shaft) == spindle
    )
    return any(
        abs(each.direction @ line.axis) < limit.SQUARE
        and abs(cross(each.direction, line.axis) @ (each.centre - line.touch.centre)) < limit.PLAY
        for each in journals
    )


def along_screw(assembly: Assembly, body: int, line: Line) -> Measurements:
    """Of the holes in major parts that a body's lone screw passes through."""
    bodies, screwed = assembly.bodies, next(each for each in line.contacts if each.is_screwed)
    holes = [c for c in assembly.holes_of(screwed.shaft) if not bodies.parts[c.hub].is_minor]
    others = [each for each in holes if bodies.of(each.hub) == bodies.of(each.shaft) != body]
    heights = [(each.touch.centre - screwed.touch.centre) @ line.axis for each in others]
    own = (each for each in holes if bodies.of(each.hub) == body)
    return {
        "isInFork": bool(heights and min(heights) < 0 < max(heights)),
        "ownEye": math.degrees(max((each.eye() for each in own if each.eye), default=0.0)),
        "otherEye": math.degrees(max((each.eye() for each in others if each.eye), default=0.0)),
    }


def end_play(assembly: Assembly, body: int, line: Line) -> float:
    """The gap at a body's looser thrust face, or `PLAY` if no face is that near."""
    gaps: dict[bool, float] = {}
    for meeting in assembly.around(body):
        if any(share_axis(line.touch, each.touch) for each in meeting.lines):
            for flat in (contact.touch for contact in meeting.flats):
                along = float(flat.direction @ line.axis) * (1 if meeting.bodies[0] == body else -1)
                if abs(along) > limit.PARALLEL:
                    gaps[along > 0] = min(gaps.get(along > 0, limit.PLAY), flat.clearance)
    return max(gaps.values(), default=limit.PLAY)

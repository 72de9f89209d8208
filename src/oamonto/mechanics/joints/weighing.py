"""Readings that depend on the whole mechanism: slide or end play, guide or stop, clamp or pivot.

Each is tried against the motions that the other joints leave. Rules judge by what it would cost.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector, cross, unit
from oamonto.mechanics.joints import measures, merging
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.assembly import Assembly
from oamonto.mechanics.joints.bodies import Contact
from oamonto.mechanics.joints.contact_sets import Meeting
from oamonto.mechanics.joints.freedoms import Freedoms, pushes
from oamonto.mechanics.joints.lone_joints import Reading, joint_of, on_flats, wrenches
from oamonto.mechanics.joints.touches import Section, TouchForm
from oamonto.mechanics.joints.verdicts import (
    FIXING,
    PASSIVE,
    SLIDING,
    ContactVerdict,
    Effect,
    Measured,
    SetKind,
    first,
    measured,
)
from oamonto.mechanics.screw_theory import forward, norm, rejection
from oamonto.mechanics.topology import Groups, biconnected

_FIXED = np.eye(6)
_UNDECIDED = ContactVerdict(Effect.UNDECIDED)


class Weighing:
    """The joints between the bodies. Working them out may show that more bodies are one."""

    def __init__(self, assembly: Assembly) -> None:
        self._assembly, self._bodies, of = assembly, assembly.bodies, assembly.bodies.of
        stated = (((of(each.parts[0]), of(each.parts[1])), each) for each in assembly.stated)
        self._stated = [(edge, pair) for edge, pair in stated if edge[0] != edge[1]]
        self._paired = {frozenset(edge) for edge, _ in self._stated}
        settled = {frozenset(edge) for edge, pair in self._stated if pair.is_whole_joint}
        meetings = [m for m in assembly.meetings if not any(map(self._bodies.is_belt, m.bodies))]
        self.joints: dict[Meeting, Reading] = {}
        self.passive = {
            each: ContactVerdict(Effect.SHARED)
            for each in assembly.meetings
            if frozenset(each.bodies) in settled or any(map(self._bodies.is_belt, each.bodies))
        }
        """The verdicts on the meetings that are no joint."""
        self._open = [each for each in meetings if each not in self.passive]

    def settle(self) -> bool:
        """Weigh every meeting. False if bodies were merged, so that all must be weighed again."""
        before = self._bodies.merges
        for step in (self._lone_joints, self._faces, self._screws):
            step()
            if self._bodies.merges > before:
                return False
        return True

    def _ask(self, sets: dict[Meeting, Measured]) -> Iterator[tuple[Meeting, list[ContactVerdict]]]:
        return zip(sets, self._assembly.rules.verdicts(list(sets.values())), strict=True)

    def _take(
        self, meeting: Meeting, verdicts: Sequence[ContactVerdict], by: Sequence[Contact]
    ) -> None:
        """Act on the first verdict that can be acted on, if any."""
        for verdict in verdicts:
            if verdict.effect in PASSIVE:
                self.joints.pop(meeting, None)
                self.passive[meeting] = verdict
            elif joint := joint_of(meeting, verdict):
                self.joints[meeting] = joint
            elif not self._merge(meeting, verdict, by):
                continue
            return

    def _merge(self, meeting: Meeting, verdict: ContactVerdict, by: Sequence[Contact]) -> bool:
        return verdict.effect in FIXING and self._bodies.merge(*meeting.bodies, verdict, by)

    def _lone_joints(self) -> None:
        """The joints that two bodies' own contacts make, and slides that alone connect them."""
        assembly, groups = self._assembly, self._assembly.groups()
        sets = {m: measures.round_contacts(assembly, m) for m in self._open if m.is_jointed}
        for meeting, verdicts in self._ask(sets):
            self._take(meeting, verdicts, meeting.contacts)
        for meeting, verdict in merging.lone_faces(assembly, groups).items():
            is_apart = groups.find(meeting.bodies[0]) != groups.find(meeting.bodies[1])
            if is_apart and (joint := joint_of(meeting, verdict)):
                self.joints[meeting] = joint
                groups.join(meeting.bodies)

    def _pivots(self) -> list[Meeting]:
        """Those that are only suggested, so that a closer look may read them otherwise."""
        turning = ((m, j.verdict) for m, j in self.joints.items() if j.effect is Effect.TURNS)
        return [meeting for meeting, verdict in turning if meeting.lines and not verdict.is_ruled]

    def _in_loops(self) -> set[Meeting]:
        meetings = list(self.joints)
        edges = [*(each.bodies for each in meetings), *(edge for edge, _ in self._stated)]
        blocks = biconnected(edges, sorted({body for edge in edges for body in edge}))
        looped = (number for _, block in blocks if len(block) > 1 for number in block)
        return {meetings[number] for number in looped if number < len(meetings)}

    def _faces(self) -> None:
        """Let shafts slide, weigh the other contacts against that, and take back mere end play."""
        before, unsure = self._bodies.merges, self._free_shafts()
        self._freedoms = self._freedoms_by_body()
        bare = [each for each in self._open if not each.is_jointed and each not in self.joints]
        for meeting in sorted(bare, key=lambda each: (not each.is_enclosed, -each.area)):
            self._weigh_flats(meeting)
        for meeting in unsure if self._bodies.merges == before else ():
            self._weigh_end_play(meeting)

    def _freedoms_by_body(self) -> dict[int, Freedoms]:
        """Machines that do not touch are worked out apart, each at its own place and size."""
        machines = Groups[int]()
        for edge in (*(each.bodies for each in self._open), *(edge for edge, _ in self._stated)):
            machines.join(edge)
        joints, points = defaultdict(list), defaultdict[int, list[Vector]](list)
        for meeting, joint in self.joints.items():
            machine = machines.find(meeting.bodies[0])
            joints[machine].append((meeting.bodies, joint.wrenches))
            points[machine] += [joint.frame.origin] if joint.frame else []
        for edge, pair in self._stated:
            held = np.zeros((0, 6)) if pair.wrenches is None else pair.wrenches
            joints[machines.find(edge[0])].append((edge, held))
        found: dict[int, Freedoms] = {}
        for machine, own in joints.items():
            freedoms = Freedoms(own, np.reshape(points[machine], (-1, 3)))
            found |= {body: freedoms for edge, _ in own for body in edge}
        return found

    def _free_shafts(self) -> list[Meeting]:
        """Returns the slides that the whole has yet to confirm, the shortest first."""
        looped, lines = self._in_loops(), ((m, m.lines[0]) for m in self._pivots())
        plain = [m for m, line in lines if line.fits and not (line.is_bearing or line.is_screwed)]
        sets = {each: self._plain_shaft(each, is_looped=each in looped) for each in plain}
        unsure = {}
        for meeting, verdicts in self._ask(sets):
            self._take(meeting, verdicts, meeting.on_axes)
            if first(verdicts).effect is Effect.SLIDES and not verdicts[0].is_ruled:
                line = meeting.lines[0]
                unsure[meeting] = meeting.travel(line.fits, line.axis) / line.diameter
        return sorted(unsure, key=unsure.__getitem__)

    def _plain_shaft(self, meeting: Meeting, *, is_looped: bool) -> Measured:
        assembly, line, slider = self._assembly, meeting.lines[0], self._assembly.smaller(meeting)
        travel = meeting.travel(line.fits, line.axis)
        wheels = (b for b in meeting.bodies if assembly.meshes(b) or assembly.is_belted(b))
        spans = ((fit.touch.diameter, *fit.shaft_and_hole) for fit in line.fits)
        longest = max(norm(fit.touch.points[1] - fit.touch.points[0]) for fit in line.fits)
        values: measures.Measurements = {
            "ownBody": assembly.body(slider),
            "ownSide": "shaft" if self._bodies.of(line.fits[0].shaft) == slider else "hub",
            "freeTravel": travel,
            "travelInDiameters": travel / line.diameter,
            "guideInDiameters": longest / line.diameter,
            "spareBoreInDiameters": max(float(np.ptp(b) - np.ptp(a)) / d for d, a, b in spans),
            "sharedFits": len(line.fits),
            "liesOnFace": bool(meeting.area),
            "isSprung": self._bodies.is_sprung(slider),
            "carriesWheel": any(map(assembly.only_line, wheels)),
            "isInLoop": is_looped,
            "isPushed": self._is_pushed(slider, meeting),
        }
        return measured(SetKind.SHAFT, meeting.contacts, values)

    def _is_pushed(self, body: int, guide: Meeting) -> bool:
        """Whether a body has another joint that could move it along its guide."""
        line, axis = guide.lines[0], guide.lines[0].axis
        for meeting in (each for each in self._assembly.around(body) if each is not guide):
            joint, curves = self.joints.get(meeting), meeting.of_form(TouchForm.CURVED)
            is_across = joint and joint.frame and abs(joint.frame.z @ axis) < limit.ACROSS
            # A ball beside the axis is that of a crank, which it turns.
            asides = (rejection(c.touch.centre - line.touch.centre, axis) for c in meeting.balls)
            if is_across or any(norm(aside) < line.diameter for aside in asides):
                return True
            if any(abs(each.touch.direction @ axis) > limit.PUSHING for each in curves):
                return True
        return any(not p.is_mesh or p.slider is not None for p in self._assembly.pairs_of(body))

    def _weigh_end_play(self, meeting: Meeting) -> None:
        freedoms, joint = self._motions(meeting), self.joints[meeting]
        left = self._allowing(meeting, replace(joint, free="Z").wrenches)
        values = {
            "motionsLost": freedoms.count - len(left),
            "turnsLost": freedoms.turns() - freedoms.turns(left),
        }
        for _, verdicts in self._ask(
            {meeting: measured(SetKind.END_PLAY, meeting.contacts, values)}
        ):
            if held := joint_of(meeting, first(verdicts)):
                self._accept(meeting, held)

    def _weigh_flats(self, meeting: Meeting) -> None:
        """Tell a guide from a stop, and from faces that meet by chance."""
        edge = meeting.bodies
        is_connected = edge[0] in self._freedoms and self._motions(meeting).connects(edge)
        flats = [
            c for c in meeting.flats if meeting.is_enclosed or c.touch.clearance < limit.OFF_AXIS
        ]
        values: measures.Measurements = {
            "areConnected": is_connected,
            "liesOnFace": bool(meeting.area),
            "ownBody": self._assembly.body(self._assembly.smaller(meeting)),
        }
        slide = on_flats(meeting, _UNDECIDED, alone=False) if meeting.flats else None
        if is_connected:
            kept = self._allowing(meeting, _lying(flats))
            values["motionsLost"] = self._motions(meeting).count - len(kept)
            if slide and values["motionsLost"]:
                costs, slide = self._on_flats(meeting, flats, kept, slide)
                values |= costs
        for _, verdicts in self._ask({meeting: measured(SetKind.FLATS, meeting.contacts, values)}):
            for verdict in verdicts:
                if verdict.effect in PASSIVE:
                    self.passive[meeting] = verdict
                elif slide and is_connected and verdict.effect in SLIDING:
                    self._accept(meeting, replace(slide, verdict=verdict))
                elif not self._merge(meeting, verdict, flats or meeting.contacts):
                    continue
                elif is_connected:
                    self._motions(meeting).add(edge, _FIXED)
                is_idle = verdict.effect is Effect.NOTHING and not verdict.is_ruled
                if is_idle and is_connected and frozenset(edge) not in self._paired:
                    self._weigh_curves(meeting)
                return

    def _on_flats(
        self, meeting: Meeting, flats: list[Contact], kept: Matrix, slide: Reading
    ) -> tuple[measures.Measurements, Reading]:
        """What flats that stay on each other would cost, and the slide that they would then be."""
        assembly, freedoms, edge = self._assembly, self._motions(meeting), meeting.bodies
        now, left = freedoms.between(edge), freedoms.between(edge, kept)
        is_straight = len(left) == 1 and norm(left[0, :3]) < limit.STILL
        is_stroke = bool(meeting.guide) and self._is_stroke(meeting, slide)
        values = measures.flats(assembly, meeting) | {
            "freedomsBefore": len(now),
            "freedomsLeft": len(left),
            "leavesOneSlide": is_straight,
            "isStroked": is_stroke,
            "wouldLock": freedoms.locks(self._allowing(meeting, _FIXED))
            or self._bodies.are_apart(*edge),
            "rockingShare": _rocking(freedoms, flats, now[0]) if len(now) == 1 else None,
        }
        if is_straight and not is_stroke and not values["hasCrossedTongues"]:
            frame = Frame.from_axes(flats[0].touch.centre, forward(left[0, 3:]))
            slide = Reading(_UNDECIDED, flats, frame, "z")
        return values, slide

    def _is_stroke(self, guide: Meeting, slide: Reading) -> bool:
        """Whether a slider would move in its guide, or its crank swing at dead centre."""
        assembly, slider = self._assembly, self._assembly.smaller(guide)
        motions = self._allowing(guide, slide.wrenches)
        jointed = (each for each in assembly.around(slider) if each in self.joints)
        cranks = (m for m in jointed if m.is_jointed and not assembly.only_line(m.other(slider)))
        freedoms = self._motions(guide)
        return any(len(freedoms.between(each.bodies, motions)) for each in (guide, *cranks))

    def _weigh_curves(self, meeting: Meeting) -> None:
        """Tell a cam from a stop, and from rims that roll."""
        freedoms, curved = self._motions(meeting), meeting.of_form(TouchForm.CURVED)
        if not curved:
            return
        normals = [pushes(each.touch.centre[None], each.touch.direction) for each in curved]
        works = [freedoms.work(meeting.bodies, each) for each in normals]
        contact, normal = curved[int(np.argmax(works))], normals[int(np.argmax(works))]
        touch, left = contact.touch, self._allowing(meeting, normal)
        across = cross(unit(touch.points[1] - touch.points[0]), touch.direction)
        frame = Frame.from_axes(touch.centre, touch.direction, across)
        rolling = self._allowing(meeting, slip := pushes(touch.centre[None], across))
        values = {
            "motionsLost": freedoms.count - len(left),
            "motionsLostToOthers": len(left) - len(self._allowing(meeting, np.vstack(normals))),
            "wouldLock": freedoms.locks(left),
            "areRims": touch.profile is Section.ROUND,
            "motionsLostToRolling": freedoms.count - len(rolling),
            "rollingWouldLock": freedoms.locks(rolling),
            "freedomsBefore": len(freedoms.between(meeting.bodies)),
        }
        for _, verdicts in self._ask({meeting: measured(SetKind.CURVES, meeting.contacts, values)}):
            if (verdict := first(verdicts)).effect is Effect.ROLLS:
                self.joints[meeting] = Reading(verdict, [contact], frame, "Y")
                freedoms.add(meeting.bodies, slip)
            elif verdict.effect is Effect.FOLLOWS:
                self._accept(meeting, Reading(verdict, [contact], frame, "Yx"))
            elif verdict.effect in PASSIVE:
                self.passive[meeting] = verdict
            else:
                self._merge(meeting, verdict, curved)

    def _screws(self) -> None:
        """Tell a lone screw that clamps from one that is a pivot."""
        looped = self._in_loops()
        screwed = [m for m in self._pivots() if m.lines[0].is_screwed and not m.lines[0].fits]
        sets = {each: self._single_screw(each, is_looped=each in looped) for each in screwed}
        for meeting, verdicts in self._ask(sets):
            self._take(meeting, verdicts, meeting.lines[0].contacts)

    def _single_screw(self, meeting: Meeting, *, is_looped: bool) -> Measured:
        assembly, line, (a, b) = self._assembly, meeting.lines[0], meeting.bodies
        held = self._bodies.of(next(each for each in line.contacts if each.is_screwed).hub)
        is_borne = assembly.turns_on(a, line.touch, b) or assembly.turns_on(b, line.touch, a)
        values: measures.Measurements = {
            "ownBody": assembly.body(held),
            "otherBody": assembly.body(meeting.other(held)),
            "freedomsBefore": len(self._motions(meeting).between(meeting.bodies)),
            "isInLoop": is_looped,
            "isOnRotor": is_borne and bool(assembly.only_line(a) or assembly.only_line(b)),
            "isScrewSeated": line.is_tapped
            or any(each.touch.form is TouchForm.SEAT for each in line.contacts),
            **measures.along_screw(assembly, held, line),
            "widthInDiameters": max(part.size[1] for part in self._bodies.parts_of(held))
            / max(line.touch.diameter, limit.TIGHT),
            "endPlay": measures.end_play(assembly, held, line),
        }
        return measured(SetKind.ONE_SCREW, meeting.contacts, values)

    def _motions(self, meeting: Meeting) -> Freedoms:
        """Those of the machine in which joints connect a meeting's bodies."""
        return self._freedoms[meeting.bodies[0]]

    def _allowing(self, meeting: Meeting, wrenches: Matrix) -> Matrix:
        return self._motions(meeting).allowing(meeting.bodies, wrenches)

    def _accept(self, meeting: Meeting, joint: Reading) -> None:
        self.joints[meeting] = joint
        self._motions(meeting).add(meeting.bodies, joint.wrenches)


def _rocking(freedoms: Freedoms, flats: list[Contact], twist: Matrix) -> float:
    """How far one edge of some flats would sink, as a share of how far another rises."""
    lifts = np.concatenate(
        [freedoms.velocities(twist, each.touch.points) @ each.touch.direction for each in flats]
    )
    return float(min(lifts.max(), -lifts.min()) / max(np.abs(lifts).max(), limit.STILL))


def _lying(flats: list[Contact]) -> Matrix:
    """The wrenches of flats that stay on each other."""
    frames = (Frame.from_axes(each.touch.centre, each.touch.direction) for each in flats)
    return np.vstack([np.zeros((0, 6)), *(wrenches(frame, "Zxy") for frame in frames)])

"""The bodies as far as they have been gathered, and where they meet."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from oamonto.mechanics.joints.bodies import Bodies, Contact, StatedPair
from oamonto.mechanics.joints.contact_sets import Meeting, axial
from oamonto.mechanics.joints.fits import share_axis
from oamonto.mechanics.joints.touches import Section, Touch, TouchForm
from oamonto.mechanics.joints.verdicts import Measured, Rules, SetKind, measured
from oamonto.mechanics.topology import Groups


class Assembly:
    """Answers about bodies are those of the last `refresh`, so a step can merge many at once."""

    def __init__(
        self,
        bodies: Bodies,
        contacts: Sequence[Contact],
        stated: Sequence[StatedPair],
        rules: Rules,
        in_use: Collection[int] = (),
    ) -> None:
        self.bodies, self.contacts, self.stated, self.rules = bodies, contacts, stated, rules
        self.in_use = in_use
        """The connections that have a drive, a load or the like, and so are meant to move."""
        self.meetings: list[Meeting] = []
        self._open, self._seen = list(contacts), -1
        self._known: dict[tuple[int, int, int], Meeting] = {}
        self._around: dict[int, list[Meeting]] = {}
        self._pairs: dict[int, list[StatedPair]] = {}
        self._lines: dict[int, Touch | None] = {}
        self._measured: dict[int, Measured] = {}
        self._holes = defaultdict[int, list[Contact]](list)
        for contact in (each for each in contacts if each.is_screwed):
            self._holes[contact.shaft].append(contact)

    def refresh(self) -> None:
        if self._seen == self.bodies.merges:
            return
        self._seen, of = self.bodies.merges, self.bodies.of
        self._open = [each for each in self._open if of(each.parts[0]) != of(each.parts[1])]
        between = defaultdict(list)
        for contact in self._open:
            a, b = map(of, contact.parts)
            between[min(a, b), max(a, b)].append(contact)
        self.meetings, self._lines, self._measured = [], {}, {}
        self._around, self._pairs = defaultdict(list), defaultdict(list)
        for (a, b), contacts in between.items():
            if (key := (a, b, len(contacts))) not in self._known:
                facing = [c if of(c.parts[0]) == a else c.swapped() for c in contacts]
                self._known[key] = Meeting((a, b), facing)
            self.meetings.append(meeting := self._known[key])
            self._around[a].append(meeting)
            self._around[b].append(meeting)
        for pair in self.stated:
            a, b = map(of, pair.parts)
            for part in pair.parts if a != b else ():
                if part != pair.pin or len(self.bodies.members[of(part)]) > 1:
                    self._pairs[of(part)].append(pair)

    def around(self, body: int) -> list[Meeting]:
        return self._around.get(body, [])

    def holes_of(self, screw: int) -> list[Contact]:
        """Those that a part passes through as a screw, whatever bodies they belong to."""
        return self._holes.get(screw, [])

    def pairs_of(self, body: int) -> list[StatedPair]:
        return self._pairs.get(body, [])

    def joints_of(self, body: int) -> int:
        """How many other bodies a body shares an axis, a slot or a ball with."""
        return sum(meeting.is_jointed for meeting in self.around(body))

    def meshes(self, body: int) -> int:
        """How many meshes a body has as a gear, or by the pins that a cycloidal disc drives."""
        pairs, of = self.pairs_of(body), self.bodies.of
        racks = (each.slider for each in pairs if each.is_mesh)
        pins = sum(each.pin is not None and of(each.pin) == of(body) for each in pairs)
        return pins + sum(rack is None or of(rack) != of(body) for rack in racks)

    def meshing_with(self, body: int) -> set[int]:
        meshes = (each for each in self.pairs_of(body) if each.is_mesh)
        return {self.bodies.of(part) for each in meshes for part in each.parts} - {body}

    def only_line(self, body: int) -> Touch | None:
        """The one axis on which all of a body's joints lie, if there is one."""
        if body not in self._lines:
            meetings = self.around(body)
            lines = [line.touch for meeting in meetings for line in meeting.lines]
            pins = [axial(slot) for each in meetings if not each.lines for slot in each.slots]
            is_one = bool(lines) and all(share_axis(lines[0], each) for each in lines + pins)
            balls = (ball.touch for each in meetings for ball in each.balls)
            is_one = is_one and all(
                share_axis(lines[0], replace(ball, direction=lines[0].direction)) for ball in balls
            )
            self._lines[body] = lines[0] if is_one else None
        return self._lines[body]

    def turns_on(self, body: int, touch: Touch, but: int, *, in_fit: bool = True) -> bool:
        """Whether a body is borne on an axis by another body than `but`: in a fit, or at all."""
        return any(
            len(meeting.lines) == 1
            and (meeting.lines[0].fits or not in_fit)
            and share_axis(touch, meeting.lines[0].touch)
            and self._is_borne(body, meeting)
            for meeting in self.around(body)
            if meeting.other(body) != but
        )

    def is_belted(self, body: int) -> bool:
        return any(meeting.of_form(TouchForm.BELT) for meeting in self.around(body))

    def smaller(self, meeting: Meeting) -> int:
        return min(meeting.bodies, key=self.bodies.bulk)

    def are_in_mesh(self, one: int, other: int) -> bool:
        return other in self.meshing_with(one)

    def body(self, body: int) -> Measured:
        """A body as the rules see it."""
        if body not in self._measured:
            parts, meetings = self.bodies.parts_of(body), self.around(body)
            lines = [line for meeting in meetings for line in meeting.lines]
            has_screw = any(part.is_screw for part in parts)
            shares = (part.round_share for part in parts if not part.is_minor)
            is_minor, is_on_one_axis = self.bodies.is_minor(body), bool(self.only_line(body))
            values: dict[str, bool | int | float] = {
                "partsInBody": len(parts),
                "roundShare": round(min(shares, default=0.0), 1),
                "isAllMinor": is_minor,
                "isAllPins": all(part.is_pin or part.is_minor for part in parts),
                "holdsScrew": has_screw,
                "jointsOfBody": self.joints_of(body),
                "pairsOfBody": len(self.pairs_of(body)),
                "meshesOfBody": self.meshes(body),
                "axesOfBody": len(lines),
                "plainAxesOfBody": sum(not line.is_bearing for line in lines),
                "isOnOneAxis": is_on_one_axis,
                "isBelted": self.is_belted(body),
                "touchesCurve": any(each.of_form(TouchForm.CURVED) for each in meetings),
            }
            if is_on_one_axis and not (is_minor and has_screw):
                values |= self._along_axis(body)
            self._measured[body] = measured(SetKind.BODY, (), values, self.bodies.largest(body))
        return self._measured[body]

    def groups(self) -> Groups[int]:
        """The bodies that joints connect."""
        groups = Groups[int]()
        for meeting in self.meetings:
            if meeting.is_jointed:
                groups.join(meeting.bodies)
        for each in self.stated:
            groups.join(map(self.bodies.of, each.parts))
        return groups

    def _along_axis(self, body: int) -> dict[str, bool | int]:
        """How a body that has one axis meets its neighbours on it."""
        inside, abutting, ends_in_bore = list[bool](), 0, False
        for meeting in (each for each in self.around(body) if each.lines):
            contacts, side = meeting.lines[0].contacts, meeting.bodies.index(body)
            fits = [c for c in contacts if c.touch.form in (TouchForm.FIT, TouchForm.RACEWAYS)]
            inside += [fit.touch.inner == side for fit in fits]
            abutting += not fits
            ends_in_bore |= any(fit.is_at_end for fit in fits if fit.touch.form is TouchForm.FIT)
        return {
            "fitsAsShaft": sum(inside),
            "fitsAsHub": len(inside) - sum(inside),
            "endToEndJoints": abutting,
            "endsInBore": ends_in_bore,
            "isLargest": all(self.smaller(each) != body for each in self.around(body)),
            "isCradled": any(
                each.lines and each.lines[0].touch.profile is Section.CRADLE
                for each in self.around(body)
            ),
            "runsInGuide": any(each.guide for each in self.around(body) if not each.is_jointed),
        }

    def _is_borne(self, body: int, meeting: Meeting) -> bool:
        """Of two bodies with a pivot, the one that turns has no other axis, or is the smaller."""
        other = meeting.other(body)
        if self.only_line(body) and not self.only_line(other):
            return True
        return self.bodies.bulk(other) > self.bodies.bulk(body)

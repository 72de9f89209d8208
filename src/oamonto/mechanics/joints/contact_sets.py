"""All the contacts between two bodies, and what they alone allow. Lengths are in mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector, cross, unit
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.bodies import Contact, Role
from oamonto.mechanics.joints.fits import share_axis
from oamonto.mechanics.joints.touches import Section, Touch, TouchForm
from oamonto.mechanics.screw_theory import cross_rows, norm


@dataclass(frozen=True, eq=False)
class Line:
    """Contacts about one axis, the surest first."""

    contacts: list[Contact]

    @property
    def touch(self) -> Touch:
        return axial(self.contacts[0])

    @property
    def axis(self) -> Vector:
        return self.touch.direction

    @cached_property
    def fits(self) -> list[Contact]:
        """Those in which a shaft can run."""
        return [c for c in self.contacts if c.role in (Role.RUNS, Role.TURNS, Role.HOLDS)]

    @property
    def is_bearing(self) -> bool:
        return self.contacts[0].role is Role.TURNS

    @property
    def is_screwed(self) -> bool:
        return any(contact.is_screwed for contact in self.contacts)

    @property
    def is_tapped(self) -> bool:
        return any(contact.role is Role.TAPPED for contact in self.contacts)

    @property
    def diameter(self) -> float:
        """That of the thinnest fit."""
        return min(contact.touch.diameter for contact in self.fits)

    @property
    def clearance(self) -> float:
        """That of the tightest fit. A screw in its clearance hole counts as looser than any."""
        rooms = (max(contact.touch.clearance, 0.0) for contact in self.fits)
        return min(rooms, default=10 * limit.PLAY)

    @property
    def length(self) -> float:
        """From the start of the first fit to the end of the last."""
        heights = np.concatenate([contact.touch.points @ self.axis for contact in self.contacts])
        return float(np.ptp(heights))


@dataclass(frozen=True, eq=False)
class Guide:
    """Flats that enclose a slider, and leave it room to travel."""

    direction: Vector
    faces: list[Contact]
    travel: float
    breadth: float
    """Across the direction, from face to face."""

    @property
    def length(self) -> float:
        """Of the longest face that the two share."""
        return max(float(np.ptp(each.touch.points @ self.direction)) for each in self.faces)


@dataclass(frozen=True, eq=False)
class Meeting:
    """The contacts of two bodies, each with its first part in the first body."""

    bodies: tuple[int, int]
    contacts: list[Contact]

    def other(self, body: int) -> int:
        return sum(self.bodies) - body

    def of_form(self, form: TouchForm) -> list[Contact]:
        return [contact for contact in self.contacts if contact.touch.form is form]

    @cached_property
    def flats(self) -> list[Contact]:
        return self.of_form(TouchForm.FLATS)

    @cached_property
    def slots(self) -> list[Contact]:
        return self.of_form(TouchForm.SLOT)

    @cached_property
    def balls(self) -> list[Contact]:
        return self.of_form(TouchForm.BALL)

    @cached_property
    def lines(self) -> list[Line]:
        """The axes that they share. Half shells and distant holes count for want of better."""
        ranked = sorted(
            ((rank, c) for c in self.contacts if (rank := _rank(c)) is not None),
            key=lambda each: (each[0], round(abs(each[1].touch.clearance), 3), each[1].number),
        )
        best = ranked[0][0] if ranked else 0
        kept = [
            contact
            for rank, contact in ranked
            if rank < _DISTANT
            or (rank == _DISTANT and best > _RUNNING)
            or (rank == _HALF_SHELL and best == rank and not self.slots)
        ]
        return lines_of(kept)

    @property
    def on_axes(self) -> list[Contact]:
        """Those on the axes that they share."""
        return [contact for line in self.lines for contact in line.contacts]

    @property
    def is_jointed(self) -> bool:
        return bool(self.lines or self.slots or self.balls)

    @cached_property
    def keying(self) -> list[Contact]:
        """The flats that stop a turn about the first line."""
        return self.blocking_turn(self.lines[0].touch)

    def blocking_turn(self, touch: Touch) -> list[Contact]:
        """The flats that stop a turn about an axis, if between them they stop it both ways."""
        senses, found = set[bool](), []
        for contact in self.flats:
            flat = contact.touch
            levers = _levers(touch, flat)
            least = max(
                limit.LEAST_LEVER * flat.clearance,
                limit.LEVER_SHARE * touch.diameter,
                limit.OFF_AXIS,
            )
            is_across = abs(flat.direction @ touch.direction) < limit.ACROSS
            if is_across and np.abs(levers).max() > least:
                senses.update((levers[np.abs(levers) > least] > 0).tolist())
                found.append(contact)
        return found if len(senses) == 2 else []

    @cached_property
    def is_bottomed(self) -> bool:
        """Whether the end of the first line's shaft lies on the floor of its hole."""
        touch = self.lines[0].touch
        for flat in (contact.touch for contact in self.flats):
            offsets = flat.points - touch.points[0]
            offsets -= np.outer(offsets @ touch.direction, touch.direction)
            if np.linalg.norm(offsets, axis=1).max() < touch.diameter / 2 + limit.OFF_AXIS:
                return True
        return False

    def is_blocked(self, direction: Vector) -> bool:
        """Whether a face or a seat is in the way of the second body, as it slides this way."""
        is_seated = any(seat.touch.profile is None for seat in self.of_form(TouchForm.SEAT))
        return is_seated or any(c.touch.direction @ direction < -limit.SQUARE for c in self.flats)

    def travel(self, guides: Sequence[Contact], direction: Vector) -> float:
        """How far the second body can slide along a direction, both ways, and keep its guides."""
        ways = (way for way in (direction, -direction) if not self.is_blocked(way))
        return sum(min(_room([contact], way) for contact in guides) for way in ways)

    @cached_property
    def guide(self) -> Guide | None:
        """Of the guides that the flats make, the one with the most travel."""
        if not self.is_enclosed:
            return None
        normals = _distinct([contact.touch.direction for contact in self.flats])
        ways = _ways(normals)
        if not ways and len(normals) == 2:
            longest = max((_chord(contact) for contact in self.flats), key=norm)
            ways = [unit(longest), cross(unit(longest), normals[0])]
        guides = filter(None, map(self._guide_along, ways))
        return max(guides, key=lambda guide: guide.travel, default=None)

    def _guide_along(self, way: Vector) -> Guide | None:
        faces = [c for c in self.flats if abs(c.touch.direction @ way) < limit.SQUARE]
        if not _encloses(faces):
            return None
        normals = _distinct([contact.touch.direction for contact in faces])
        sides = [
            [c for c in faces if c.touch.direction @ normal > limit.ALIKE] for normal in normals
        ]
        senses = (sense for sense in (way, -way) if not self.is_blocked(sense))
        travel = sum(min(_room(side, sense) for side in sides) for sense in senses)
        width = min(float(np.ptp(c.touch.points @ cross(way, c.touch.direction))) for c in faces)
        if travel <= max(limit.LEAST_TRAVEL * width, 2 * limit.PLAY):
            return None
        centres = np.array([contact.touch.centre for contact in faces])
        return Guide(way, faces, travel, max(float(np.ptp(centres @ each)) for each in normals))

    @cached_property
    def channel(self) -> Vector | None:
        """The direction of a tongue in a groove that is open at both ends."""
        normals = _distinct([contact.touch.direction for contact in self.flats])
        ways = _ways(normals)
        return ways[0] if len(ways) == 1 and self.is_enclosed and not self.is_jointed else None

    @cached_property
    def is_enclosed(self) -> bool:
        """Whether one body lies between faces of the other."""
        return _encloses(self.flats)

    @cached_property
    def directions(self) -> int:
        """In how many directions the flats locate one body on the other."""
        normals = np.reshape([contact.touch.direction for contact in self.flats], (-1, 3))
        return int(np.linalg.matrix_rank(normals, limit.APART)) if len(normals) else 0

    @cached_property
    def area(self) -> float:
        """A rough measure of how much of the two lies together, in mm²."""
        spreads = (
            np.linalg.svd(c.touch.points - c.touch.centre, compute_uv=False)
            for c in self.flats
            if c.touch.clearance < limit.OFF_AXIS and len(c.touch.points) > 2
        )
        return float(sum(spread[0] * spread[1] for spread in spreads))


_BEARING, _RUNNING, _BOLTED, _ALIGNED, _DISTANT, _HALF_SHELL = range(6)


def _rank(contact: Contact) -> int | None:
    """How surely a contact marks a common axis, if it does."""
    touch, role = contact.touch, contact.role
    if touch.form in (
        TouchForm.FLATS,
        TouchForm.CURVED,
        TouchForm.BALL,
        TouchForm.ROLLING,
        TouchForm.TIP,
        TouchForm.BELT,
    ):
        return None
    if role is Role.TURNS:
        return _BEARING
    if contact.is_screwed:
        return _BOLTED
    if touch.form is TouchForm.HOLES:
        return _ALIGNED if touch.clearance < limit.OFF_AXIS else _DISTANT
    if touch.profile is Section.HALF or touch.form in (TouchForm.SLOT, TouchForm.SUNK):
        return None
    if touch.form is TouchForm.SEAT:
        return _ALIGNED
    if role is Role.NONE:
        return None
    return _HALF_SHELL if touch.profile is Section.CRADLE else _RUNNING


def axial(contact: Contact) -> Touch:
    """A contact's touch, with the axis of its shaft as its direction."""
    touch = contact.touch
    if touch.form is not TouchForm.SLOT:
        return touch
    return Touch(
        TouchForm.FIT, touch.points, unit(touch.points[1] - touch.points[0]), 0, touch.diameter
    )


def lines_of(contacts: Sequence[Contact]) -> list[Line]:
    lines: list[Line] = []
    for contact in contacts:
        touch = axial(contact)
        # Past a few axes the bodies are locked, whatever the other contacts share.
        line = next(
            (each for each in lines[-limit.MOST_DIRECTIONS :] if share_axis(each.touch, touch)),
            None,
        )
        if line:
            line.contacts.append(contact)
        else:
            lines.append(Line([contact]))
    return lines


def balance(axis: Touch, flats: Sequence[Contact]) -> float:
    """The longest lever arm of some flats one way, as a share of the longest the other way."""
    levers = np.concatenate([_levers(axis, each.touch) for each in flats])
    return float(min(levers.max(), -levers.min()) / np.abs(levers).max())


def _levers(axis: Touch, flat: Touch) -> Vector:
    """The lever arms about an axis of a push at each corner of a flat."""
    arms = cross_rows(axis.direction[None], flat.points - axis.points[0])
    return np.asarray(arms @ flat.direction)


def _room(contacts: Sequence[Contact], way: Vector) -> float:
    """How far the second body can go before the shorter side of some contacts leaves the longer."""
    first, second = map(np.concatenate, zip(*(each.reach(way) for each in contacts), strict=True))
    return max(float(first.max() - second.max()), float(first.min() - second.min()), 0.0)


def _chord(contact: Contact) -> Vector:
    """The longest side of the larger of two flats."""
    corners = (
        max(contact.outlines(), key=lambda each: float(np.ptp(each, axis=0).sum()))
        if contact.outlines
        else contact.touch.points
    )
    sides = corners - np.roll(corners, 1, axis=0)
    return np.asarray(sides[np.linalg.norm(sides, axis=1).argmax()])


def _distinct(vectors: Sequence[Vector], *, signed: bool = True) -> list[Vector]:
    kept: list[Vector] = []
    for vector in (unit(each) for each in vectors if norm(each) > limit.APART):
        if all((vector @ each if signed else abs(vector @ each)) < limit.ALIKE for each in kept):
            kept.append(vector)
    return kept


def _ways(normals: Sequence[Vector]) -> list[Vector]:
    """The directions that run along two of some flats."""
    both = combinations(normals[: limit.MOST_DIRECTIONS], 2)
    return _distinct([cross(a, b) for a, b in both], signed=False)


def _encloses(flats: Sequence[Contact]) -> bool:
    """Whether faces push against each other: two that are opposed, or three as in a dovetail."""
    normals = _distinct([contact.touch.direction for contact in flats])[: limit.MOST_DIRECTIONS]
    if any(a @ b < -limit.ALIKE for a, b in combinations(normals, 2)):
        return True
    for three in combinations(normals, 3):
        rows: Matrix = np.array(three)
        mix, values, _ = np.linalg.svd(rows)
        if values[2] < limit.SQUARE and abs(np.sign(mix[:, 2]).sum()) == 3:
            return True
    return False

"""Parts, their contacts, and the rigid bodies that they are gathered into."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.joints.thresholds import AT_END
from oamonto.mechanics.joints.touches import Touch, TouchForm
from oamonto.mechanics.joints.verdicts import ContactVerdict
from oamonto.mechanics.topology import Edge, Groups

_BULK_OF_GROUND = 1e12


class Role(Enum):
    """What the rules say of one contact, before the others are weighed."""

    HOLDS = auto()
    TURNS = auto()
    """A bearing's bore or raceways: its two parts are never one body."""
    TAPPED = auto()
    BOLT = auto()
    RUNS = auto()
    NONE = auto()


@dataclass(frozen=True)
class Part:
    size: tuple[float, float, float] = (0.0, 0.0, 0.0)
    """Its thickness, width and length, in mm."""
    is_minor: bool = False
    """It only serves a joint, as a washer, a key or a ball does."""
    is_screw: bool = False
    is_pin: bool = False
    is_motor: bool = False
    is_yielding: bool = False
    is_grounded: bool = False
    axis: Frame | None = None
    """A motor's output, if known."""
    is_lead_screw: bool = False
    round_share: float = 0.0
    """How much of its skin is round about one axis."""

    @property
    def bulk(self) -> float:
        """A measure of size by which parts and bodies compare. The ground is the largest."""
        return _BULK_OF_GROUND * self.is_grounded + self.size[1] * self.size[2]


@dataclass(frozen=True, eq=False)
class Contact:
    """A touch between two parts, in the product's frame."""

    number: int
    connection: int
    parts: tuple[int, int]
    touch: Touch
    role: Role = Role.NONE
    outlines: Callable[[], tuple[Matrix, Matrix]] | None = None
    """Gives points round the whole of each of its two features."""
    is_swapped: bool = False
    verdict: ContactVerdict | None = None
    """That which makes it a motor's output, if any."""
    eye: Callable[[], float] | None = None
    """Gives how far round the hole its part's outline is an arc about it, in rad."""

    def swapped(self) -> "Contact":
        parts, touch = self.parts[::-1], self.touch.swapped()
        return replace(self, parts=parts, touch=touch, is_swapped=not self.is_swapped)

    def reach(self, direction: Vector) -> tuple[Vector, Vector]:
        """The heights along a direction of the first feature's points, and of the second's."""
        both = self.outlines() if self.outlines else (self.touch.points, self.touch.points)
        first, second = both[::-1] if self.is_swapped else both
        return first @ direction, second @ direction

    @property
    def shaft_and_hole(self) -> tuple[Vector, Vector]:
        """The heights of the ends of a fit's shaft, and of its hole, along the axis."""
        first, second = self.reach(self.touch.direction)
        return (second, first) if self.touch.inner else (first, second)

    @property
    def is_at_end(self) -> bool:
        """Whether a fit's shaft ends in its hole, or at its mouth."""
        (shaft, hole), slack = self.shaft_and_hole, AT_END * self.touch.diameter
        return bool(shaft.max() < hole.max() + slack or shaft.min() > hole.min() - slack)

    @property
    def is_screwed(self) -> bool:
        return self.role in (Role.BOLT, Role.TAPPED)

    @property
    def is_belt(self) -> bool:
        return self.touch.form is TouchForm.BELT

    @property
    def shaft(self) -> int:
        """The part that lies in the other."""
        return self.parts[self.touch.inner or 0]

    @property
    def hub(self) -> int:
        return self.parts[1 - (self.touch.inner or 0)]


@dataclass(frozen=True, eq=False)
class StatedPair:
    """A moving pair that a file states or a gear mesh makes, with its wrenches at the origin."""

    parts: tuple[int, int]
    wrenches: Matrix | None
    is_mesh: bool = False
    slider: int | None = None
    """The part that it drives along a line: a rack."""
    is_screw: bool = False
    pin: int | None = None
    """The round part that it pushes sideways, to whose own spin it is indifferent."""

    @property
    def is_whole_joint(self) -> bool:
        """Whether it leaves one motion at most, so that contacts of its bodies add nothing."""
        return not self.is_mesh and (self.wrenches is None or len(self.wrenches) > 4)


@dataclass(frozen=True)
class Given:
    """What the files state, by the numbers of parts and connections. It outranks the contacts."""

    fixed: Sequence[Sequence[int]] = ()
    pairs: Sequence[StatedPair] = ()
    in_use: Collection[int] = ()
    """The connections that have a drive, a load or the like, and so are meant to move."""
    sides: Sequence[tuple[Collection[int], Collection[int]]] = ()
    """The parts on the two sides of each pair that is stated of whole assemblies."""
    held: Mapping[int, Edge] = field(default_factory=dict)
    """The parts of each connection that is stated as fixed, and that has contacts."""

    def has_pair_across(self, contact: Contact) -> bool:
        ends = contact.parts, contact.parts[::-1]
        return any(a in first and b in second for first, second in self.sides for a, b in ends)


@dataclass
class Bodies:
    """The parts that move as one. A body goes by the number of one of its parts."""

    parts: Sequence[Part]
    belts: Collection[int] = ()
    sprung: Collection[int] = ()
    """The springs that act between two parts, and the parts that they press on or pass."""
    reasons: dict[int, ContactVerdict] = field(default_factory=dict)
    """For each contact that made two bodies one, how."""
    merges: int = 0

    def __post_init__(self) -> None:
        self._groups = Groups[int]()
        self.members = {part: [part] for part in range(len(self.parts))}
        self._bulks = [part.bulk for part in self.parts]
        self._apart: dict[int, set[int]] = defaultdict(set)
        self._in_use: dict[int, set[int]] = defaultdict(set)
        self._absorbed: dict[int, tuple[int, int, ContactVerdict | None]] = {}
        """For each body that went into another: when, into which, and why."""

    def of(self, part: int) -> int:
        return self._groups.find(part)

    def keep_apart(self, one: int, other: int, *, firmly: bool = True) -> None:
        """Never merge two parts or, if not `firmly`, never on a mere assumption."""
        table, a, b = self._apart if firmly else self._in_use, self.of(one), self.of(other)
        table[a].add(other)
        table[b].add(one)

    def are_apart(self, one: int, other: int, *, assuming: bool = True) -> bool:
        a, b = self.of(one), self.of(other)
        for table in (self._apart, self._in_use)[: 1 + assuming]:
            few, wanted = (table[a], b) if len(table[a]) < len(table[b]) else (table[b], a)
            if any(self.of(part) == wanted for part in few):
                return True
        return False

    def join(self, one: int, other: int, verdict: ContactVerdict | None = None) -> None:
        a, b = sorted((self.of(one), self.of(other)), key=lambda body: -len(self.members[body]))
        if a != b:
            self._groups.join([a, b])
            self.members[a] += self.members.pop(b)
            for table in (self._apart, self._in_use):
                table[a] |= table.pop(b, set())
            self._bulks[a] += self._bulks[b]
            self._absorbed[b] = self.merges, a, verdict
            self.merges += 1

    def merge(
        self,
        one: int,
        other: int,
        verdict: ContactVerdict,
        by: Iterable[Contact],
        *,
        assuming: bool = True,
    ) -> bool:
        """Make two bodies one, unless they are to stay apart."""
        if self.of(one) == self.of(other) or self.are_apart(one, other, assuming=assuming):
            return False
        self.join(one, other, verdict)
        self.reasons |= {contact.number: verdict for contact in by}
        return True

    def why_one(self, one: int, other: int) -> ContactVerdict | None:
        """The verdict by which two parts of one body first came together."""
        verdict, ends = None, {one, other}
        while len(ends) > 1:
            earlier = min(
                filter(self._absorbed.__contains__, ends), key=lambda end: self._absorbed[end][0]
            )
            _, into, verdict = self._absorbed[earlier]
            ends = ends - {earlier} | {into}
        return verdict

    def parts_of(self, body: int) -> list[Part]:
        return [self.parts[part] for part in self.members[self.of(body)]]

    def is_minor(self, body: int) -> bool:
        return all(self.parts[part].is_minor for part in self.members[self.of(body)])

    def largest(self, body: int) -> int:
        return max(self.members[self.of(body)], key=lambda part: self.parts[part].bulk)

    def is_sprung(self, body: int) -> bool:
        return any(part in self.sprung for part in self.members[self.of(body)])

    def is_belt(self, body: int) -> bool:
        return body in self.belts and len(self.members[self.of(body)]) == 1

    def bulk(self, body: int) -> float:
        return self._bulks[self.of(body)]

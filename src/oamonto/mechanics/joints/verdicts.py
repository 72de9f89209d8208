"""What is measured for the rules in `rules/contacts-*.swrl`, and what they answer.

The reader stops wherever an engineer would have to judge. It measures the contacts in question,
asks the rules, and acts on their verdict. The names of measurements are those of their properties
in `ontology/contact-sets.ttl`, which defines them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Protocol, TypeAlias


class Effect(StrEnum):
    """What contacts do, as rules spell it."""

    FIXED = "fixed"
    NESTED = "nested"
    SWIVELS = "swivels"
    SLIDES = "slides"
    RAM = "ram"
    BARE_SHAFT = "bare shaft"
    MAY_SLIDE = "may slide"
    CLAMPED = "clamped"
    HOLES = "holes"
    TWO_AXES = "two axes"
    KEYED = "keyed"
    PRESSED = "pressed"
    CARRIED = "carried"
    LIES = "lies"
    RESTING = "resting"
    ON_SCREW = "turns on screw"
    ONE_SCREW = "one screw"
    SLOT = "slot"
    ROLLS = "rolls"
    BELT = "belt"
    STOPS = "stops"
    UNEXPLAINED = "unexplained"
    FOLLOWS = "follows"
    NOTHING = "nothing"
    TURNS = "turns"
    SCREWED = "screwed"
    # These follow from what is known of single mates, or from other joints.
    HELD = "held"
    INDIRECT = "indirect"
    SHARED = "shared"
    YIELDS = "yields"
    UNDECIDED = "undecided"


FIXING = {
    *(Effect.FIXED, Effect.NESTED, Effect.CLAMPED, Effect.HOLES, Effect.TWO_AXES, Effect.KEYED),
    *(Effect.PRESSED, Effect.CARRIED, Effect.LIES, Effect.RESTING, Effect.ONE_SCREW),
    Effect.SCREWED,
}
SLIDING = {Effect.SLIDES, Effect.RAM, Effect.BARE_SHAFT, Effect.MAY_SLIDE}
PASSIVE = {Effect.STOPS, Effect.UNEXPLAINED, Effect.NOTHING}


class SetKind(StrEnum):
    """What was measured, in the order of reading. The value is its class in the ontology."""

    BODY = "GatheredBody"
    SHAFT_END = "ShaftEnd"
    THREAD = "TappedSeat"
    SCREWS = "SharedScrews"
    PIN = "SharedPin"
    JOINT = "RoundContacts"
    TWINS = "TwinBearings"
    RIDER = "RiderSeat"
    LOOSE = "LoneFaces"
    HUB = "HubSeat"
    SHAFT = "PlainShaft"
    FLATS = "FacesInMotion"
    CURVES = "CurvesInMotion"
    END_PLAY = "HeldShaft"
    ONE_SCREW = "SingleScrew"
    FURTHER = "FurtherContacts"
    BELT = "BeltLoop"


MeasuredValue: TypeAlias = "bool | int | float | str | Measured"


class _Numbered(Protocol):
    @property
    def number(self) -> int: ...


@dataclass(frozen=True)
class Measured:
    """The measurements of some contacts, or of a body. Two with the same values are equal."""

    kind: SetKind
    values: tuple[tuple[str, MeasuredValue], ...]
    contacts: tuple[int, ...] = field(default=(), compare=False)
    part: int | None = field(default=None, compare=False)
    """The part after which a body is named."""


def measured(
    kind: SetKind,
    contacts: Iterable[_Numbered],
    values: Mapping[str, "MeasuredValue | None"],
    part: int | None = None,
) -> Measured:
    """Numbers are rounded, so that like joints measure alike. None is what does not apply."""
    kept = (
        (name, round(float(value), 4) + 0.0 if isinstance(value, float) else value)
        for name, value in values.items()
        if value is not None
    )
    return Measured(kind, tuple(kept), tuple(each.number for each in contacts), part)


@dataclass(frozen=True, eq=False)
class ContactVerdict:
    effect: Effect
    grounds: Measured | None = None
    is_ruled: bool = False
    """Whether a rule has ruled it, and so settled it, where others only suggest."""
    rank: int = 0
    """Its place in the precedence that rules give its set."""


@dataclass(frozen=True)
class SeatRating:
    """How well a neighbour holds a rider: by the least grade, and then by the most merit."""

    grade: float
    merit: float
    prefers_smaller: bool


class Rules(Protocol):
    def verdicts(self, sets: Sequence[Measured]) -> list[list[ContactVerdict]]:
        """For each set of contacts the effects that rules conclude, by their precedence."""

    def roles(self, bodies: Sequence[Measured]) -> list[frozenset[str]]:
        """For each body, what rules say that it serves as."""

    def ratings(self, seats: Sequence[Measured]) -> list[SeatRating]:
        """For each seat of a rider, how well rules say that it holds."""


def first(verdicts: Iterable[ContactVerdict]) -> ContactVerdict:
    return next(iter(verdicts), ContactVerdict(Effect.UNDECIDED))

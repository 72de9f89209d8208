"""The package's `dataclass` behaves as the standard one, which gives the expected values."""

import copy
import dataclasses
import inspect
from dataclasses import asdict, field, replace

import pytest

from oamonto import quick_dataclass


def outcome(action):
    try:
        return action()
    except (TypeError, AttributeError) as error:
        return type(error), str(error)


def behaviour(dataclass, options):
    @dataclass(**options)
    class Pin:
        name: str
        size: float = 4.0
        notes: tuple = field(default_factory=tuple, repr=False)
        line: int = field(default=0, compare=False)

        def __post_init__(self):
            made.append(self.name)

    @dataclass(**options)
    class Length:
        value: float

    class Plain(Pin):
        pass

    @dataclasses.dataclass(frozen=options["frozen"])
    class Taper(Pin):
        slope: float = 0.02

    made = []
    plain, pin, long = Plain("first of all"), Pin("dowel", line=3), Length(float("nan"))
    actions = [
        lambda: (repr(pin), repr(plain), repr(Taper("taper")), asdict(replace(pin, size=5.0))),
        lambda: [pin == other for other in (pin, Pin("dowel"), Pin("dowel", 5), Plain("dowel"), 1)],
        lambda: (long == Length(long.value), long == Length(float("nan"))),
        lambda: (hash(pin) == hash(("dowel", 4.0, ())), hash(Length(2.0)) == hash((2.0,))),
        lambda: [(p.name, p.annotation) for p in inspect.signature(Pin).parameters.values()],
        lambda: (Pin.__match_args__, repr(Pin.__dataclass_params__), repr(copy.deepcopy(pin))),
        lambda: Pin(),
        lambda: Pin("dowel", colour="red"),
        lambda: setattr(pin, "size", 6.0),
        lambda: setattr(pin, "colour", "red"),
        lambda: setattr(plain, "size", 6.0),
        lambda: setattr(plain, "colour", "red"),
        lambda: delattr(pin, "name"),
    ]
    return [*map(outcome, actions), made]


@pytest.mark.parametrize("frozen", [False, True])
@pytest.mark.parametrize("eq", [False, True])
def test_a_class_behaves_as_with_the_standard_decorator(frozen, eq):
    options = {"frozen": frozen, "eq": eq}
    expected = behaviour(dataclasses.dataclass, options)
    assert behaviour(quick_dataclass.dataclass, options) == expected


def test_methods_that_a_class_has_itself_stay():
    @quick_dataclass.dataclass(frozen=True)
    class Angle:
        degrees: int

        def __repr__(self):
            return f"{self.degrees}°"

        def __eq__(self, other):
            return (self.degrees - other.degrees) % 360 == 0

        def __hash__(self):
            return self.degrees % 360

    assert repr({Angle(10), Angle(370)}) == "{10°}"

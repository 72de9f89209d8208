"""What a built-in is: a relation among values that can be tested, and sometimes solved."""

import inspect
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar, cast

from pyoxigraph import Literal

from oamonto.reasoning.values import (
    Datum,
    LongDecimal,
    Numeric,
    RuleValue,
    Uri,
    cell_of,
    is_long,
    is_number,
    same_cell,
    same_value,
    term_of,
    value_of,
)
from oamonto.reasoning.wording import term_text

T = TypeVar("T")


@dataclass(frozen=True)
class Builtin:
    """A test of all its arguments, or a function whose result is its first argument.

    A function with several results returns an iterator, and one with none returns None.
    TypeError, ValueError and ArithmeticError say that it is not defined for its arguments.
    """

    function: Callable[..., Any]
    is_test: bool = False
    split: Callable[[Any], Sequence[object]] | None = None
    """The other arguments from the first, such as the fields of a date."""

    @property
    def arity(self) -> tuple[int, float]:
        """The least and the most arguments that a rule may give."""
        parameters = inspect.signature(self.function).parameters.values()
        plain = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
        most = math.inf if any(p.kind == p.VAR_POSITIONAL for p in parameters) else len(plain)
        result = not self.is_test
        return sum(p.default is p.empty for p in plain) + result, most + result

    def can_run(self, known: Sequence[bool]) -> bool:
        """Whether the arguments that are known decide the others."""
        if self.is_test:
            return all(known)
        return all(known[1:]) or (known[0] and self.split is not None)

    def solve(self, cells: Sequence[RuleValue | None]) -> Iterator[Sequence[RuleValue]]:
        """Each way to fill in the unknown arguments so that the built-in holds."""
        values = [None if cell is None else value_of(cell) for cell in cells]
        given = cast(Sequence[RuleValue], cells)
        if self.is_test:
            if self.function(*values):
                yield given
        elif any(value is None for value in values[1:]) and self.split:
            fields = [cells[0], *map(cell_of, self.split(values[0]))][: len(cells)]
            if all(map(_agrees, cells, fields)):
                yield cast(Sequence[RuleValue], fields)
        else:
            found = self.function(*values[1:])
            for result in found if isinstance(found, Iterator) else (found,):
                if isinstance(result, Fraction) and any(map(is_long, cells[1:])):
                    result = LongDecimal(result)
                if result is not None and _agrees(cells[0], cell := cell_of(result)):
                    yield (cell, *given[1:])


def _agrees(known: RuleValue | None, found: RuleValue | None) -> bool:
    if known is None or found is None:
        return True
    if isinstance(known, Fraction) != isinstance(found, Fraction) and same_cell(known, found):
        return True
    return is_equal(value_of(known), value_of(found))


def is_equal(one: Datum, other: Datum) -> bool:
    """XPath's `eq`, which takes a URI for its text."""
    return same_value(*(each.text if isinstance(each, Uri) else each for each in (one, other)))


def refusal(value: Datum, wanted: str) -> TypeError:
    return TypeError(f"{term_text(term_of(cell_of(value)))} is not {wanted}")


def number(value: Datum) -> Numeric:
    if not is_number(value):
        raise refusal(value, "a number")
    return cast(Numeric, value)


def whole(value: Datum) -> int:
    if number(value) % 1:
        raise refusal(value, "a whole number")
    return int(number(value))


def text(value: Datum) -> str:
    if isinstance(value, Uri):
        return value.text
    if isinstance(value, Literal) and value.language:
        return value.value
    return of_type(value, str, "text")


def of_type(value: Datum, cls: type[T], wanted: str) -> T:
    if not isinstance(value, cls):
        raise refusal(value, wanted)
    return value

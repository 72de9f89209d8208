"""Literals as exact values, and back.

An integer is an `int`, a decimal a `Fraction`, and a float or double a `float`. Arithmetic on
these never drops digits, as the store's own fixed-point decimals would.
"""

import math
import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from pyoxigraph import BlankNode, Literal, NamedNode

from oamonto.graph.terms import Term, to_term
from oamonto.graph.vocabulary import OWL, RDF, XSD
from oamonto.reasoning.times import MOMENT_KINDS, STORE_PLACES, Duration, Moment, decimal_text

MAX_DIGITS = 1_000
MAX_TEXT = 1_000_000

_TOO_LARGE = 10**MAX_DIGITS


@dataclass(frozen=True, slots=True)
class Uri:
    """An `xsd:anyURI`."""

    text: str


Numeric: TypeAlias = int | Fraction | float
Datum: TypeAlias = Numeric | bool | str | Uri | Moment | Duration | Term
RuleValue: TypeAlias = Term | Fraction
"""What a variable stands for. A quotient such as 1/3 stays exact until it is written."""

INTEGER_RANGES: dict[str, tuple[float, float]] = {
    "integer": (-math.inf, math.inf),
    "nonNegativeInteger": (0, math.inf),
    "positiveInteger": (1, math.inf),
    "nonPositiveInteger": (-math.inf, 0),
    "negativeInteger": (-math.inf, -1),
    **{
        name: bounds
        for word, bits in (("long", 64), ("int", 32), ("short", 16), ("byte", 8))
        for name, bounds in (
            (word, (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)),
            (f"unsigned{word.title()}", (0, 2**bits - 1)),
        )
    },
}
STRING_PATTERNS = {
    "string": r"(?s).*",
    "normalizedString": r"[^\t\n\r]*",
    "token": r"([^\t\n\r ]+( [^\t\n\r ]+)*)?",
    "language": r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
    "NMTOKEN": r"[\w.:-]+",
    "Name": r"(?![\d.-])[\w.:-]+",
    "NCName": r"(?![\d.-])[\w.-]+",
}
_DECIMAL = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)"


class LongDecimal(Fraction):
    """A result that is written in full, since it comes from a decimal of over 18 places."""


class TooLargeError(Exception):
    """A computed value is beyond all real use, as when a rule feeds on its own results."""


def _reader(pattern: str, convert: Callable[[str], Datum]) -> Callable[[str], Datum]:
    def read(text: str) -> Datum:
        if not re.fullmatch(pattern, text.strip()):
            raise ValueError(text)
        return convert(text.strip())

    return read


_double = _reader(rf"{_DECIMAL}([eE][+-]?[0-9]+)?|[+-]?INF|NaN", float)
_READERS: dict[NamedNode, Callable[[str], Datum]] = {
    **{XSD[name]: _reader(r"[+-]?[0-9]+", int) for name in INTEGER_RANGES},
    **{XSD[name]: str for name in STRING_PATTERNS},
    **{XSD[kind]: Moment.reader(kind) for kind in MOMENT_KINDS},
    **{XSD[k]: Duration.reader(k) for k in ("duration", "yearMonthDuration", "dayTimeDuration")},
    XSD.dateTimeStamp: Moment.reader("dateTime"),
    XSD.decimal: _reader(_DECIMAL, Fraction),
    OWL.rational: _reader(r"[+-]?[0-9]+/0*[1-9][0-9]*", Fraction),
    XSD.double: _double,
    XSD.float: _double,
    XSD.boolean: _reader("true|false|1|0", lambda text: text in ("true", "1")),
    XSD.anyURI: Uri,
    XSD.hexBinary: _reader(
        "([0-9a-fA-F]{2})*", lambda t: Literal(t.upper(), datatype=XSD.hexBinary)
    ),
    RDF.PlainLiteral: lambda text: text[:-1] if text.endswith("@") else _tagged(text),
}


def _tagged(text: str) -> Datum:
    words, at, language = text.rpartition("@")
    return Literal(words, language=language) if at else text


def value_of(cell: RuleValue) -> Datum:
    """The value of a literal. A node, tagged text or unknown or ill-formed literal stays a term."""
    return _value_of_literal(cell) if isinstance(cell, Literal) else cell


@lru_cache(maxsize=1 << 14)
def _value_of_literal(literal: Literal) -> Datum:
    try:
        return _READERS[literal.datatype](literal.value)
    except (KeyError, ValueError):
        return literal


def is_ill_formed(literal: Literal) -> bool:
    """Whether a literal's text spells no value of its datatype."""
    try:
        value = _READERS.get(literal.datatype, str)(literal.value)
    except ValueError:
        return True
    name = literal.datatype.value.removeprefix(str(XSD))
    if isinstance(value, int) and name in INTEGER_RANGES:
        return not INTEGER_RANGES[name][0] <= value <= INTEGER_RANGES[name][1]
    return name in STRING_PATTERNS and not re.fullmatch(STRING_PATTERNS[name], literal.value)


def cell_of(value: object) -> RuleValue:
    """What a variable stands for once a built-in has given it a value."""
    if isinstance(value, Decimal):
        value = Fraction(value)
    if (
        isinstance(value, int | Fraction)
        and max(abs(value.numerator), value.denominator) >= _TOO_LARGE
    ):
        raise TooLargeError(f"a number of over {MAX_DIGITS:,} digits")
    if isinstance(value, str) and len(value) > MAX_TEXT:
        raise TooLargeError(f"a text of over {MAX_TEXT:,} characters")
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Uri):
        return Literal(value.text, datatype=XSD.anyURI)
    if isinstance(value, Moment | Duration):
        return Literal(str(value), datatype=XSD[value.kind])
    return to_term(value)


def term_of(cell: RuleValue) -> Term:
    """The term that is written to the graph for a cell."""
    if isinstance(cell, NamedNode | BlankNode | Literal):
        return cell
    return Literal(decimal_text(cell, in_full=is_long(cell)), datatype=XSD.decimal)


def is_long(cell: RuleValue | None) -> bool:
    """Whether a decimal has more places than the store can compute with, or comes from one."""
    if isinstance(cell, Literal) and len(cell.value) > STORE_PLACES:
        decimals = cell.value.partition(".")[2].rstrip("0")
        return len(decimals) > STORE_PLACES and cell.datatype == XSD.decimal
    return isinstance(cell, LongDecimal)


def is_number(value: object) -> bool:
    return isinstance(value, int | Fraction | float) and not isinstance(value, bool)


def as_double(number: Numeric) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def same_value(one: Datum, other: Datum) -> bool:
    """Whether two values are equal. A decimal beside a double counts as the nearest double."""
    if isinstance(one, bool) != isinstance(other, bool):
        return False
    if isinstance(one, float) and isinstance(other, int | Fraction):
        return one == as_double(other)
    if isinstance(other, float) and isinstance(one, int | Fraction):
        return other == as_double(one)
    return one == other


def same_cell(one: RuleValue, other: RuleValue) -> bool:
    """Whether two cells are one individual, or equal values as they are or once written."""
    if one == other or same_value(value_of(one), value_of(other)):
        return True
    is_unwritten = isinstance(one, Fraction) or isinstance(other, Fraction)
    return is_unwritten and same_value(value_of(term_of(one)), value_of(term_of(other)))


def are_two_values(one: Literal, other: Literal) -> bool:
    """Whether OWL counts two values. It tells 0 from -0, and one instant in two time zones."""
    a, b = value_of(one), value_of(other)
    if isinstance(a, Moment) and isinstance(b, Moment) and a.zone != b.zone:
        return True
    if isinstance(a, float) and isinstance(b, float) and one.datatype == other.datatype:
        return repr(a) != repr(b)
    return not same_value(a, b)


def value_key(cell: RuleValue) -> Hashable:
    """A key that equal values share. Numbers that differ past the 16th digit share it too."""
    value = value_of(cell)
    return as_double(value) if isinstance(value, int | Fraction) else value

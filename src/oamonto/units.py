"""Numbers and quantities as people type them, converted to the graph's units."""

import math
import re
import unicodedata
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from oamonto.errors import InputError, did_you_mean

MM_PER_M = 1000.0
_TURN = 2 * math.pi
_POUND_FORCE = 4.4482216152605


@dataclass(frozen=True, eq=False)
class Kind:
    """A kind of quantity: its unit in the graph, the unit of a bare number, and its spellings."""

    name: str
    unit: str
    bare: str | None
    factors: dict[str, float] = field(repr=False)
    angular: bool = False


def _factors(*groups: tuple[str, float]) -> dict[str, float]:
    return {word: factor for words, factor in groups for word in words.split()}


LENGTH = Kind(
    "length",
    "mm",
    "mm",
    _factors(
        ("mm millimetre millimeter millimetres millimeters", 1),
        ("cm", 10),
        ("m", 1000),
        ("um μm micron microns", 1e-3),
        ('in inch inches "', 25.4),
        ("ft foot feet", 304.8),
        ("thou mil mils", 0.0254),
    ),
)
ANGLE = Kind(
    "angle",
    "rad",
    "deg",
    _factors(
        ("deg degree degrees °", _TURN / 360),
        ("rad radian radians", 1),
        ("mrad", 1e-3),
        ("arcmin", _TURN / 21600),
        ("rev turn turns", _TURN),
    ),
    angular=True,
)
ANGULAR_SPEED = Kind(
    "angular speed",
    "rad/s",
    "deg/s",
    _factors(
        ("rpm r/min rev/min 1/min /min min-1 min^-1", _TURN / 60),
        ("rps rev/s", _TURN),
        ("rad/s", 1),
        ("deg/s °/s", _TURN / 360),
    ),
    angular=True,
)
SPEED = Kind(
    "speed", "mm/s", "mm/s", _factors(("mm/s", 1), ("m/s", 1e3), ("mm/min", 1 / 60), ("in/s", 25.4))
)
FORCE = Kind(
    "force",
    "N",
    "N",
    _factors(("N", 1), ("kN", 1e3), ("lbf lb lbs", _POUND_FORCE), ("kgf", 9.80665)),
)
TORQUE = Kind(
    "torque",
    "N·m",
    "N·m",
    _factors(
        ("N·m Nm", 1),
        ("N·mm Nmm mN·m mNm", 1e-3),
        ("N·cm Ncm", 1e-2),
        ("kN·m kNm", 1e3),
        ("lbf·in in·lbf lb·in in·lb", _POUND_FORCE * 0.0254),
        ("lbf·ft ft·lbf lb·ft ft·lb", _POUND_FORCE * 0.3048),
    ),
)
POWER = Kind("power", "W", "W", _factors(("W", 1), ("kW", 1e3), ("hp", 745.69987158227)))
TIME = Kind("time", "s", "s", _factors(("s", 1), ("ms", 1e-3), ("min", 60), ("h", 3600)))
MASS = Kind("mass", "kg", "kg", _factors(("kg", 1), ("g", 1e-3), ("lb lbs lbm lbmass", 0.45359237)))

_QUANTITY = re.compile(r"([-+]?\s*(?:\d[\d.,' ]*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_FRACTION = re.compile(r"([-+]?)(?:(\d{1,6})[ -])?(\d{1,4})/([1-9]\d{0,3})(?!\d)\s*(.*)")
_UNIT_NAME = re.compile(r"[^\W\d]{1,24}(\^?-?[1-4])?([·/][^\W\d]{1,24}(\^?-?[1-4])?){0,3}")


def tidy_text(text: str) -> str:
    """Text with the signs and spaces of word processors made plain."""
    if text.isascii():
        return text.strip()
    text = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text.replace("″", '"').replace("º", "°"))
    text = re.sub("(?<=[0-9])(?=[⁰¹²³⁴-⁹⁻])", "^", text)  # 10³ must not become 103
    text = unicodedata.normalize("NFKC", text)
    return text.translate(str.maketrans("−–‐⁄⋅”", '---/·"')).strip()


def parse_number(text: str) -> float:
    """A finite number with a decimal point or comma. `1,234` is refused: it reads two ways."""
    plain = tidy_text(text)
    if _MAYBE_THOUSANDS.fullmatch(plain):
        whole, decimal = plain.replace(",", ""), plain.replace(",", ".")
        raise InputError(f"'{plain}' may mean {decimal} or {whole}; write one of those")
    if not (_PLAIN.fullmatch(plain) or _DECIMAL_COMMA.fullmatch(plain)):
        raise InputError(f"'{text.strip()[:60]}' is not a number")
    number = float(plain.replace(",", "."))
    if abs(number) > 1e15:
        raise InputError(f"'{plain[:60]}' is beyond the limit of 1e15")
    return number


@lru_cache(maxsize=4096)
def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit, empty if there is none, of `0.5 in` or `1 1/2"`."""
    plain = tidy_text(text)
    if fraction := _FRACTION.fullmatch(plain):
        sign, whole, above, below, unit = fraction.groups()
        number = int(whole or 0) + int(above) / int(below)
        return (-number if sign == "-" else number), unit
    plain = re.sub(r"\s+1/min$", " rpm", plain)
    if not (match := _QUANTITY.fullmatch(plain)):
        raise InputError(f"'{plain[:60]}' is not a number")
    return parse_number(re.sub(r"^([-+])\s+", r"\1", match[1])), match[2]


def parse_quantity(text: str, kind: Kind, bare: str | None = None) -> float:
    """A quantity in the graph's unit. A bare number is in `bare`, or else the kind's own."""
    number, unit = split_quantity(text)
    unit = unit or bare or kind.bare or ""
    if not unit:
        raise InputError(f"'{text}' needs a unit, such as {kind.unit}")
    return tidy(number * factor(unit, kind))


def factor(unit: str, kind: Kind) -> float:
    """How many of the graph's units one `unit` is."""
    if unit in kind.factors:
        return kind.factors[unit]
    spelling = re.sub(r"(?<=[^\W\d])\s*[-*. ·]\s*(?=[^\W\d])", "·", tidy_text(unit).rstrip("."))
    if spelling in kind.factors:
        return kind.factors[spelling]
    # `MM` and `RPM` are shouted spellings, but the prefix of `MNm` is not that of `mNm`.
    for known, size in kind.factors.items():
        prefixed = kind is TORQUE and known.startswith("m")
        if known.casefold() == spelling.casefold() and not prefixed:
            return size
    if (size_by_pint := _ask_pint(spelling, kind)) is not None:
        return size_by_pint
    usual = ", ".join({size: word for word, size in reversed(kind.factors.items())}.values())
    hint = did_you_mean(spelling, kind.factors) or f" ({usual})"
    raise InputError(f"'{unit[:40]}' is not a unit of {kind.name}{hint}")


def _ask_pint(spelling: str, kind: Kind) -> float | None:
    # Pint holds angles dimensionless, so it would read 1 Hz as 1 rad/s.
    if kind.angular or not _UNIT_NAME.fullmatch(spelling):
        return None
    import pint

    try:
        quantity = _registry().Quantity(1.0, spelling.replace("·", "*"))
        return float(quantity.to(kind.unit.replace("·", "*")).magnitude)
    except (pint.PintError, ValueError, TypeError, AssertionError):
        return None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def significant(number: float, digits: int = 11) -> float:
    """Rounded to significant figures, and never -0. Eleven leave out the noise of a solver."""
    return float(f"{number:.{digits}g}") + 0.0


def tidy(number: float) -> float:
    """A number without the noise that arithmetic leaves in its last bits, and never -0."""
    return significant(number, 15)


def show(number: float, digits: int = 6) -> str:
    """A number for people: `digits` significant figures, and no exponent in the usual range."""
    rounded = significant(number, digits)
    if 1e-7 <= abs(rounded) < 1e15:
        places = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
        text = f"{number:.{places}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text
    return f"{rounded:g}"


def workshop_unit(*, angular: bool, rate: bool = False) -> tuple[float, str]:
    """How people read a position or a speed: the factor from the graph's unit, and the unit."""
    if not angular:
        return 1.0, "mm/s" if rate else "mm"
    return (60 / _TURN, "rpm") if rate else (360 / _TURN, "deg")


def in_rpm(rate: float) -> float:
    """A speed in rad/s as revolutions a minute."""
    return rate * workshop_unit(angular=True, rate=True)[0]


def show_speed(rate: float, *, angular: bool) -> str:
    """A speed in rad/s or mm/s for people, such as `60 rpm`."""
    scale, unit = workshop_unit(angular=angular, rate=True)
    return f"{show(rate * scale)} {unit}"


def show_angle(angle: float) -> str:
    """An angle in rad for people, to six figures, such as `14.5°`."""
    return f"{show(angle * workshop_unit(angular=True)[0])}°"


def show_position(value: float, *, angular: bool) -> str:
    """An angle in rad or a length in mm for people, such as `16.26°` or `12.5 mm`."""
    scaled = value * workshop_unit(angular=angular)[0]
    return f"{show(round(scaled, 2))}°" if angular else f"{show(round(scaled, 3))} mm"

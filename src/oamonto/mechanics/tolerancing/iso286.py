"""Limits and fits by ISO 286. Sizes are in mm and deviations in µm.

`tables/iso286-grades.csv` has the width of each IT grade. `tables/iso286-deviations.csv` has the
fundamental deviation of each shaft letter: the upper one from a to h, the lower one from j on.
Holes follow from shafts by the standard's rules, except for J, whose upper deviation is listed.
A row holds for sizes over the row above, up to and including its own.
"""

import csv
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from oamonto.mechanics.tolerancing.limits import Limits, exact

LARGEST = 3150
_LOOSE = ("a", "b", "c", "cd", "d", "e", "ef", "f", "fg", "g", "h")
_TIGHT = ("p", "r", "s", "t", "u", "v", "x", "y", "z", "za", "zb", "zc")
LETTERS = (*_LOOSE, "js", "j", "k", "m", "n", *_TIGHT)
GRADES = ("01", *map(str, range(19)))


@dataclass(frozen=True, slots=True)
class Deviations:
    """How far above the nominal size the two limits lie, in µm."""

    upper: float
    lower: float


def is_hole(tolerance_class: str) -> bool:
    return tolerance_class[0].isupper()


def limits(nominal: float, tolerance_class: str) -> Limits:
    """The limits of a size such as 25 H7. Raises ValueError where the standard has none."""
    found = deviations(nominal, tolerance_class)
    low, high = exact(nominal + found.lower / 1000), exact(nominal + found.upper / 1000)
    return Limits(nominal, low, high, tolerance_class)


def deviations(nominal: float, tolerance_class: str) -> Deviations:
    """The deviations of a class such as H7 or g6. Raises ValueError where there are none."""
    letter, grade = _split(tolerance_class)
    if not 0 < nominal <= LARGEST:
        raise ValueError(f"ISO 286 covers sizes over 0 and up to {LARGEST} mm, not {nominal:g}")
    width, hole = _cell("grades", grade, nominal), is_hole(tolerance_class)
    coarse = _rank(grade) >= 14 or (hole and letter == "n" and _rank(grade) > 8)
    if nominal <= 1 and (coarse or letter in ("a", "b")):
        raise ValueError(f"ISO 286 does not use {tolerance_class} for sizes up to 1 mm")
    if width is not None and letter == "js":
        return Deviations(width / 2, -width / 2)
    fundamental = (_hole if hole else _shaft)(letter, grade, nominal) if width else None
    if width is None or fundamental is None:
        raise ValueError(f"ISO 286 has no {tolerance_class} at {nominal:g} mm")
    if (letter in _LOOSE) == hole:
        return Deviations(exact(fundamental + width), exact(fundamental))
    return Deviations(exact(fundamental), exact(fundamental - width))


def _split(tolerance_class: str) -> tuple[str, str]:
    match = re.fullmatch(r"([A-Za-z]{1,2})([0-9]{1,2})", tolerance_class)
    # Older drawings write the hole JS as Js.
    if not match or match[1].lower() not in LETTERS or re.match("[a-z][A-Z]", match[1]):
        cause = "a hole's letter is one of A to ZC, a shaft's one of a to zc, then a grade"
        raise ValueError(f"'{tolerance_class}' is not a class of ISO 286: {cause}")
    if match[2] not in GRADES:
        raise ValueError(f"'{tolerance_class}' has no grade of ISO 286: 01, 0, or 1 to 18")
    return match[1].lower(), match[2]


def _rank(grade: str) -> int:
    return GRADES.index(grade) - 1


def _shaft(letter: str, grade: str, nominal: float) -> float | None:
    if letter == "k" and not 4 <= _rank(grade) <= 7:
        return 0
    return _cell("deviations", letter + grade if letter == "j" else letter, nominal)


def _hole(letter: str, grade: str, nominal: float) -> float | None:
    if letter == "j":
        return _cell("deviations", "J" + grade, nominal)
    shaft, rank = _cell("deviations", letter, nominal), _rank(grade)
    if shaft is None or (letter == "k" and rank > 8 and nominal > 3):
        return None
    if letter in _LOOSE or not 3 < nominal <= 500:
        return -shaft
    if rank > (7 if letter in _TIGHT else 8):
        return 0 if letter == "n" else -shaft
    if (letter, grade) == ("m", "6") and 250 < nominal <= 315:
        return -9  # The standard's one stated exception to the rule below.
    # Delta makes a hole with a shaft one grade finer, P7/h6, fit as H7/p6 does.
    own, finer = (_cell("grades", str(each), nominal) for each in (rank, rank - 1))
    return -shaft + own - finer if rank >= 3 and own and finer else None


def _cell(table: str, column: str, nominal: float) -> float | None:
    row = next(row for row in _table(table) if nominal <= float(row["up_to"]))
    return float(row[column]) if row.get(column) else None


@cache
def _table(name: str) -> list[dict[str, str]]:
    path = Path(__file__).parent / "tables" / f"iso286-{name}.csv"
    return list(csv.DictReader(path.read_text(encoding="ascii").splitlines()))

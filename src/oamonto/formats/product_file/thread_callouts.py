"""A thread as a drawing calls it out: `M8`, `M8x1-6H LH`, `1/4-20 UNC-2B`, `Tr20x4`."""

import re
from dataclasses import dataclass

from oamonto.errors import InputError
from oamonto.standards import data
from oamonto.standards.thresholds import SAME_INCH_SIZE
from oamonto.standards.words import INCHES, NUMBER, inches
from oamonto.units import tidy_text

# Compiled on first use, since most files call out no thread.
_METRIC = rf"(M|TR) ?({NUMBER})(?: ?X ?({NUMBER}))?(?: ?X ?({NUMBER}))?"
_UNIFIED = rf'(#|NO\.? ?)?({INCHES})"?(?: ?- ?(\d{{1,2}})(?![\d/.]))?[ -]*(UN[CFS]?|UNEF)?(?![A-Z])'
_MARKS = (
    r"[ ,-]*(?:(?P<inner>(?:[3-9][GH]){1,2}|[123]B)|(?P<outer>(?:[3-9][cefgh]){1,2}|[123]A)"
    r"|(?i:(?P<left>LH)|RH|(?P<through>THRU(?: ALL)?|THROUGH)"
    rf"|(?:↧|DEPTH|X) ?(?P<depth>{NUMBER})|(?P<deep>{NUMBER}) ?(?:DEEP|DP)))"
)
_SPELLINGS = "M8, M8x1, M8-6H, 1/4-20 UNC or Tr20x4"


@dataclass(frozen=True)
class Callout:
    """Sizes are in mm. None is what it does not say."""

    diameter: float
    pitch: float | None
    length: float | None = None
    internal: bool | None = None
    through: bool | None = None
    left_handed: bool = False
    tolerance_class: str | None = None
    is_trapezoidal: bool = False


def is_callout(text: str) -> bool:
    """Whether a diameter is given as a thread, and not as a size."""
    starts = r"(?:\d+ ?X +)?(?:M|TR) ?\d|#|NO\.? ?\d|.*(?<![A-Z])UN(?:[CFS]|EF)?\b"
    bare = r'(?:(?:\d[ -])?\d+/\d+"?|[1-9]\d?)-[1-9]\d(?:-[123][AB])?$'
    return bool(re.match(f"{starts}|{bare}", text.strip(), re.IGNORECASE))


def read_callout(text: str) -> Callout:
    plain = " ".join(tidy_text(text[:200]).replace("×", "x").replace("*", "x").split())
    plain = re.sub(r"(?<=\d),(?=\d)", ".", plain)
    if re.match(r"\d+ ?[xX] ", plain):
        raise InputError(f"leave the count out of '{text}', and give the feature a 'pattern'")
    metric, unified = (re.match(each, plain, re.IGNORECASE) for each in (_METRIC, _UNIFIED))
    sizes = _metric(metric) if metric else _unified(unified) if unified else None
    if not sizes or not (head := metric or unified):
        raise InputError(f"'{text}' is not a known thread; write it as {_SPELLINGS}")
    said, end = dict[str, str](), head.end()
    while end < len(plain):
        if not (mark := re.compile(_MARKS).match(plain, end)):
            raise InputError(f"'{plain[end:].strip()}' in the thread '{text}' is not understood")
        said |= {name: word for name, word in mark.groupdict().items() if word}
        end = mark.end()
    if "inner" in said and "outer" in said:
        raise InputError(f"'{text}' has the classes of both a hole and a screw")
    depth = said.get("depth") or said.get("deep")
    return Callout(
        sizes[0],
        sizes[1],
        (float(depth) if metric else inches(depth)) if depth else sizes[2],
        True if "inner" in said else False if "outer" in said else None,
        True if "through" in said else None,
        "left" in said,
        said.get("inner") or said.get("outer"),
        bool(metric and metric[1].upper() == "TR"),
    )


def _metric(match: re.Match[str]) -> tuple[float, float | None, float | None] | None:
    """A number after the diameter is the pitch if it can be one, and else the length."""
    diameter, numbers = float(match[2]), [float(each) for each in match.groups()[2:] if each]
    is_metric = match[1].upper() == "M"
    row = data.row("threads", size=f"M{diameter:g}") if is_metric else None
    coarse = float(row["coarse"]) if row else None
    is_pitched = bool(numbers) and numbers[0] <= (coarse or diameter / 4)
    pitch = numbers.pop(0) if is_pitched else coarse
    if not diameter or not pitch or len(numbers) > 1:
        return None
    return diameter, pitch, numbers[0] if numbers else None


def _unified(match: re.Match[str]) -> tuple[float, float | None, float | None] | None:
    """`10-32` is a number size, and `1-8` an inch: the threads per inch tell them apart."""
    mark, size, count, series = match.groups()
    row = data.row("threads", size=f"#{size}")
    if not (row and (mark or (count and int(count) >= 24) or (not count and int(size) > 1))):
        near = (r for r in data.rows("threads") if r["size"][0] not in "M#")
        row = next(
            (r for r in near if abs(float(r["diameter"]) - inches(size)) < SAME_INCH_SIZE), None
        )
    column = {"UNC": "coarse", "UNF": "fine"}.get((series or "").upper())
    listed = row[column] if row and column else None
    if count and listed and float(count) != float(listed):
        raise InputError(f"{size} {series} has {listed} threads per inch, not {count}")
    per_inch = float(count or listed or 0)
    if not per_inch or not (row or (series and not mark and inches(size))):
        return None
    return float(row["diameter"]) if row else inches(size), round(25.4 / per_inch, 6), None

"""Metric and unified threads, as designations spell them."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from oamonto.model.features import Shape
from oamonto.standards import data
from oamonto.standards.part import Coordinates, StandardFeature, surface
from oamonto.standards.thresholds import SAME_INCH_SIZE
from oamonto.standards.words import INCHES, NUMBER, START, Words, inches

_MM = r"(?: ?MM)?"
_LONG = r"(?:L| LONG| LG)?"  # after the thread of a nut, an L may mean a left hand
_METRIC = (
    rf"M[ -]?(\d{{1,2}}(?:\.\d)?)(?:(?: ?X ?P?| ?-P?| P)({NUMBER}){_MM})?(?:[ -]?(LH))?"
    rf"(?: ?X ?({NUMBER})(?![ -]*[NCS]\b){_MM})?"
)
_INCH = r'(?:"|\'\'| ?IN(?:CH)?\b\.?)?'
_INCHES_LONG = rf'({INCHES})(?:"| IN\.?)(?: LONG| LG|(?=,))'
_UNIFIED = (
    rf"(?:#|NO\.? ?|NUMBER )?({INCHES}){_INCH}(?: ?- ?(\d{{1,2}})(?![\d/.]))?(?:[ -]?(UN[CF]))?"
    rf"(?:-2[AB])?(?: ?X ?({INCHES}){_INCH}(?: L\b| LONG| LG)?)?"
)


@dataclass(frozen=True)
class Thread:
    """`size` is the thread without its pitch, as the tables list it: `M8`, `#10` or `1/4`."""

    size: str
    diameter: float
    pitch: float | None
    name: str
    left_handed: bool = False

    @property
    def is_metric(self) -> bool:
        return self.size.startswith("M")

    def feature(
        self, length: float | None, at: float | Coordinates, *, internal: bool
    ) -> StandardFeature:
        sizes = {"diameter": self.diameter, "threadPitch": self.pitch, "length": length}
        made = surface(Shape.THREAD, at, internal=internal, through=None, down=False, **sizes)
        return replace(made, left_handed=self.left_handed)


def take_thread(
    words: Words, *, has_length: bool, has_pitch: bool = True
) -> tuple[Thread, float | None] | None:
    """Take a thread out of a name, with the length of a screw. A washer's has no pitch."""
    found = _metric(words, has_length=has_length, has_pitch=has_pitch)
    found = found or _unified(words, has_length=has_length)
    if found and (words.take(r"LH|LEFT(?:[ -]HAND(?:ED)?)?") or found[0].left_handed):
        return replace(found[0], left_handed=True, name=f"{found[0].name} LH"), found[1]
    words.take(r"RH|RIGHT[ -]HAND(?:ED)?")
    return found


def _metric(
    words: Words, *, has_length: bool, has_pitch: bool
) -> tuple[Thread, float | None] | None:
    match = words.take(_METRIC + _LONG * has_length, end=r"(?![\d]|\.\d|[A-WYZ]{3})")
    row = data.row("threads", size=f"M{match[1]}") if match else None
    if not match or not row:
        return None
    coarse, numbers = float(row["coarse"]), [float(n) for n in (match[2], match[4]) if n]
    pitch = next((n for n in numbers if 0 < n <= coarse), None) if has_pitch else None
    if pitch:
        numbers.remove(pitch)
    length = numbers.pop(0) if has_length and numbers else None
    # The 8 of a nut's M8-8 is its class, and that of M8x8 is not.
    sign = "X" if "X" in match[0] and not re.search(r"-[\d.]+$", match[0]) else "-"
    words.rest += "".join(f" {sign}{number:g}" for number in numbers)
    if has_length and not length:
        apart = words.take(rf"(?:L ?=? ?|LENGTH:? )({NUMBER}){_MM}|({NUMBER}) ?MM(?: LONG| LG)?")
        length = float(apart[1] or apart[2]) if apart else None
    if pitch != coarse and words.has("FINE"):
        if not pitch:
            return Thread(row["size"], float(row["diameter"]), None, f"{row['size']} fine"), length
        words.take("FINE(?: THREAD| PITCH)?")
    elif pitch in (None, coarse):
        words.take("COARSE(?: THREAD| PITCH)?")
    name = row["size"] if pitch in (None, coarse) else f"{row['size']}x{pitch:g}"
    return Thread(
        row["size"], float(row["diameter"]), pitch or coarse, name, bool(match[3])
    ), length


def _unified(words: Words, *, has_length: bool) -> tuple[Thread, float | None] | None:
    for match in re.finditer(rf"{START}(?<![/#]){_UNIFIED}(?![A-Z\d])", words.rest):
        said, count, series = match[1].replace("-", " "), match[2], match[3]
        is_numbered = match[0][0] in "#N"
        for row in _sizes_spelt(said, is_numbered=is_numbered):
            listed = {"UNC": row["coarse"], "UNF": row["fine"]}
            fits = count in listed.values() or (count and ("/" in said or is_numbered))
            is_washer = not has_length and not count and ("/" in said or is_numbered)
            if not (fits or (series and not count) or is_washer):
                continue
            words.cut(match)
            if count and series and listed[series] != count:
                words.rest += f" {series}"
            count = count or listed.get(series or "")
            pitch = 25.4 / float(count) if count and float(count) else None
            name = f"{row['size']}-{count}" if count else row["size"]
            if match[4] and not has_length:
                words.rest += f" X{match[4]}"
            length = inches(match[4]) if match[4] and has_length else None
            if has_length and not length and (apart := words.take(_INCHES_LONG)):
                length = inches(apart[1])
            return Thread(row["size"], float(row["diameter"]), pitch, name), length
    return None


@lru_cache(maxsize=4096)
def _sizes_spelt(said: str, *, is_numbered: bool) -> list[dict[str, str]]:
    """`1` may be a number size or an inch, and `.250` is `1/4`."""
    unified = [row for row in data.rows("threads") if not row["size"].startswith("M")]
    numbered = [row for row in unified if row["size"] == f"#{said}"]
    if is_numbered:
        return numbered
    diameter = inches(said)
    near = [row for row in unified if abs(float(row["diameter"]) - diameter) < SAME_INCH_SIZE]
    return near + numbered

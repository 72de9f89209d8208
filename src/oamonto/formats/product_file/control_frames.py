"""A feature control frame as text: `ø0.25 (M) ST | A | B (M) | C`, or `Ø0.5 MMC A B`."""

import re
from dataclasses import dataclass

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.product_file.fields import Text
from oamonto.model.tolerances import MaterialCondition

_CIRCLED = str.maketrans(
    {"Ⓜ": "(M)", "Ⓛ": "(L)", "Ⓢ": "(S)", "Ⓕ": "(F)", "Ⓣ": "(T)"} | {"Ⓟ": "(P)", "│": "|"}
)
_DIAMETRAL = re.compile(r"(?:S?[øØ⌀∅φΦϕ]|dia\b\.?)\s*", re.IGNORECASE)
_MARK = re.compile(
    r"\s*(?:[(<]\s*([A-Za-z]+)\s*[)>]|(?<![^\s)\d])((?i:[ML]MC|[MLR]MB|RFS)|ST|M|L))$"
)
_CONDITIONS = {word: each for each in MaterialCondition for word in (each.value, each.value[0])}
_CONDITIONS |= {
    "S": _CONDITIONS.pop("R"),
    "MMB": MaterialCondition.MMC,
    "LMB": MaterialCondition.LMC,
}
_CONDITIONS["RMB"] = MaterialCondition.RFS
_SYMBOL = re.compile(r"^[⌖⊕⏤⏥○⌭⌒⌓∠∥⫽⟂⊥◎⌯↗⌰]\s*\|?")
_PROJECTED = re.compile(r"\s*\(P\)\s*(\d*[.,]?\d+(?:\s*(?:mm|in)\b)?)?", re.IGNORECASE)
_LETTERS = r"(?:[\w-]+\.[A-Z]\w*|[A-Z]{1,2}\d?(?:-[A-Z]{1,2}\d?)*)"
_AT = r"(?:\s*\([MLS]\)|\s+(?:[MLR]MB|[ML]MC|RFS|M|L)\b)?"
_NO_DATUM = r"(?!(?:M|L|ST|MM|IN|UM)(?![\w.-]))"
_DATUM = re.compile(rf"(?:[\s,]+(?:(?i:to|wrt)\s+)?|(?<=\))){_NO_DATUM}({_LETTERS}{_AT})(?![\w.])")
_KEPT = {"F": "free state", "T": "tangent plane"}


@dataclass(frozen=True)
class ControlFrame:
    """A zone in mm with its marks, and each compartment's datum letters with their condition."""

    magnitude: float
    diametral: bool
    condition: MaterialCondition
    statistical: bool
    modifiers: tuple[str, ...]
    datums: tuple[tuple[tuple[str, ...], MaterialCondition], ...]


class FrameText(Text):
    def parse(self, text: str) -> ControlFrame:
        if len(text) > 200:
            raise InputError("a feature control frame has at most 200 characters")
        plain = _SYMBOL.sub("", units.tidy_text(text.translate(_CIRCLED))).strip("| ")
        projected = _PROJECTED.search(plain)
        zone, *compartments = _compartments(_PROJECTED.sub(" ", plain, count=1))
        if len(compartments) > 3:
            raise InputError("a feature control frame has at most three datums")
        zone, marks = _marks(zone, (*_CONDITIONS, *_KEPT, "ST"))
        number, diametral = _DIAMETRAL.subn("", zone, count=1)
        if re.search(r"[±+]|\d\s+[A-Z]\d?(\s|$)", number):
            raise InputError("write the whole width, then the datums: 0.1 A B, or 0.1 | A | B")
        magnitude, condition = units.parse_quantity(number, units.LENGTH), _condition(marks)
        if magnitude < 0 or (magnitude == 0 and condition is MaterialCondition.RFS):
            raise InputError("a zone must be wider than zero, unless it is at (M) or (L)")
        kept = tuple(_KEPT[mark] for mark in marks if mark in _KEPT)
        if projected:
            height = projected[1] and units.parse_quantity(projected[1], units.LENGTH)
            kept += (f"projected {height:g} mm" if height else "projected",)
        datums = tuple(map(_compartment, compartments))
        return ControlFrame(magnitude, bool(diametral), condition, "ST" in marks, kept, datums)


def _compartments(text: str) -> list[str]:
    """The zone and each datum, which bars part or else spaces do: `0.5 MMC A B(M)`."""
    if "|" in text or not (first := _DATUM.search(text)):
        return text.split("|")
    datums, end = [], first.start()
    while match := _DATUM.match(text, end):
        datums.append(match[1])
        end = match.end()
    return [text] if text[end:].strip() else [text[: first.start()], *datums]


def _marks(text: str, allowed: tuple[str, ...]) -> tuple[str, list[str]]:
    """What is left without the marks at its end, and those marks."""
    text, marks = text.strip(), []
    while (match := _MARK.search(text)) and match.start():
        text, mark = text[: match.start()], (match[1] or match[2]).upper()
        if mark not in allowed:
            raise InputError(f"({mark}) is not a modifier that is known here")
        marks.append(mark)
    return text, marks


def _condition(marks: list[str]) -> MaterialCondition:
    stated = {_CONDITIONS[mark] for mark in marks if mark in _CONDITIONS}
    if len(stated) > 1:
        raise InputError("there is more than one material condition")
    return stated.pop() if stated else MaterialCondition.RFS


def _compartment(text: str) -> tuple[tuple[str, ...], MaterialCondition]:
    text, marks = _marks(text, tuple(_CONDITIONS))
    letters = [text] if "." in text else [letter.strip() for letter in text.split("-")]
    if not all(letters) or ("." not in text and any(re.search(r"\W", x) for x in letters)):
        raise InputError(f"'{text}' is not a datum, such as A, A-B or pin.A")
    return tuple(letters), _condition(marks)

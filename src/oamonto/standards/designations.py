"""Telling which standard part a designation, or the names of an item in a list, mean."""

import re
from copy import copy
from functools import lru_cache

from oamonto.errors import InputError
from oamonto.standards.bearings import MAKERS, read_bearing
from oamonto.standards.fasteners import read_fastener
from oamonto.standards.motors import read_motor
from oamonto.standards.o_rings import read_o_ring
from oamonto.standards.part import StandardPart
from oamonto.standards.shaft_parts import read_key, read_pin, read_retaining_ring
from oamonto.standards.words import Words, in_english

MAX_LENGTH = 300

_INCH_THREAD = r"((?<!\d)\d{1,4}|[\"'N])[ .]*[-/] ?\d"
# Each reader, with something that all its names have: most names in a list are none of these.
_READERS = [
    (read_o_ring, re.compile("RING|OR ?\\d|3601|3771|568")),
    (read_retaining_ring, re.compile("CLIP|RETAINING|SNAP|DIN")),
    (read_key, re.compile("KEY|DIN|ISO")),
    (read_pin, re.compile("PIN|DOWEL|DIN|ISO")),
    (
        read_fastener,
        re.compile(rf"M[ -]?\d|DIN|ISO|B18|UN[CF]|#|NO\.? ?\d|NUMBER \d|{_INCH_THREAD}"),
    ),
    (read_motor, re.compile(r"B[135]|NEMA|\d(TS?)?C")),
    (
        read_bearing,
        re.compile(r"(?<!\d)\d{3,6}(?!\d)|6[023]/|(R|F|M|E|K|A|B|I|S) ?-?\d|BEARING|BRG"),
    ),
]
# Something that every name has which is not a bare number. It spares reading most lines of a BOM.
_TELLING = re.compile(
    r"RING|BRG|CLIP|RETAINING|SNAP|KEY|PIN|DOWEL|SCR|BOLT|NUT|NYLOC|WASHER|[HS]CS|SOCKET|HEAD|BALL|"
    rf"ROLLER|MOTOR|STEPPER|NEMA|IEC|DIN|ISO|B18|GB|568|UN[CF]|{MAKERS}|"
    r"(?<![A-Z])(M|OR|N[UJF]?P?)[ -]?\d|"
    r"\d ?X|\d[ ./-]*([A-Z]{1,3}\d?[ ./-]*)?(2?[BRZ]|[DEV]{2}|[CDLNU])"
)
# What a firm's number says of a fastener, beside the size that its name repeats.
_MARKS = re.compile(
    r"(?<![A-Z\d.])(LH|A[24](?:-[578]0)?|SS|NYL[A-Z]*|ZN|ZP|[48]\.[68]|1[02]\.9)(?![A-Z\d])"
)
# What is named after the standard part that it holds or fits.
_OTHER_THINGS = re.compile(
    r"(?<!\S)(FOR|WITHOUT|HOUSING|BRACKET|HOLDER|MOUNT|PLATE|SPACER|COVER|BLOCK|ADAPT[EO]R|"
    r"PULLEY|IDLER|WHEEL|ASSEMBLY|ASSY|KIT|SHIM|SLEEVE|RETAINER|SUPPORT|SEAT|CLAMP|TRAP|KNOB|TOOL|"
    r"PULLER|WRENCH|SPANNER|DRIVER|STANDOFF|GEARBOX|COUPLING|COUPLER|DAMPER|CABLE|GASKET|GROOVE|"
    r"LEVER|ARM|HUB)S?(?!\S)"
)
_CODES = re.compile(r"(?!.*[A-Z]{5})\d?[A-Z][A-Z\d]{0,7}( [A-Z\d]{1,8}){0,2}")
_FASTENERS = re.compile(r"\b(SCREW|BOLT|NUT|WASHER)S?\b")


def read_designation(text: str) -> StandardPart:
    """The part that a text is said to designate. Raises InputError if it has no known sizes."""
    part = _read(text)
    if part is None:
        raise InputError(
            f"'{text[:60]}' is not a known designation; write it like "
            "'ISO 4762 M8x30-8.8', 'DIN 934 M8', '6204-2RS' or 'DIN 471 20', or state the features"
        )
    if not part.features:
        raise InputError(
            f"'{text[:60]}' is a {part.type}, but its sizes are not in the tables; "
            "state its features instead"
        )
    return part


def recognise(number: str, *names: str, on_offer: bool = False) -> StandardPart | None:
    """The standard part that an item's part number and its names mean, if any.

    A bare number such as 6204 is a bearing only where the names say so or, with `on_offer`, where
    it is listed as a candidate and nothing says what else it is.
    """
    said = " ; ".join(dict.fromkeys(name for name in names if name and name != number))
    if not on_offer and not _TELLING.search(in_english(f"{number} ; {said}"[: 2 * MAX_LENGTH])):
        return None
    by_name = _read(said)
    if by_name and by_name.is_evident:
        by_number = _read(number)
        # A firm's own number beside a full name says nothing about the part.
        adds = bool(by_number and (by_number.is_evident or by_number.size == by_name.size))
        adds = adds or bool(re.search(rf"(?<!\d){re.escape(by_name.size)}X", number.upper()))
        # A flange does not make a motor, so its maker's number stays with it.
        adds = adds or bool(number and by_name.element == "Motor")
        has_size = re.search(rf"(?<![A-Z\d]){re.escape(by_name.size)}(?!\d)", number.upper())
        more = number if adds else " ".join(_MARKS.findall(number.upper())) if has_size else ""
        part = _read(f"{said} ; {more}") if more else by_name
    else:
        part = _read(f"{number} ; {said}") if number and said else _read(number) or by_name
    if part is None or _OTHER_THINGS.search(rest := str(part.properties.get("otherMarking") or "")):
        return None
    if part.is_bearing and _FASTENERS.search(rest):
        return None
    if part.is_evident:
        return part
    # An unknown code may follow a bare number, but words or more numbers say what else it is.
    is_alone = not rest or (not (number and said) and _CODES.fullmatch(rest))
    return part if on_offer and is_alone and part.features else None


@lru_cache(maxsize=4096)
def _read(text: str) -> StandardPart | None:
    if len(text) > MAX_LENGTH or not re.search(r"\d", text):
        return None
    words = Words(text)
    parts = (read(copy(words)) for read, sign in _READERS if sign.search(words.rest))
    return next(filter(None, parts), None)

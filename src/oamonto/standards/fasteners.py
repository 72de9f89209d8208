"""Screws, nuts and washers, by their standard or in words."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeAlias

from oamonto.model.features import Shape
from oamonto.standards import data
from oamonto.standards.markings import take_markings
from oamonto.standards.part import (
    Coordinates,
    StandardFeature,
    StandardPart,
    hole,
    round_box,
    shaft,
    sides,
    surface,
)
from oamonto.standards.threads import Thread, take_thread
from oamonto.standards.words import NUMBER, START, Words

_NOUNS = {
    "washers": "WASHER",
    "nuts": "NUT LOCKNUT NYLOC NYLOCK",
    "screws": "SCREW BOLT SCR SHCS BHCS BHSCS FHCS FHSCS HHCS SETSCREW "
    "ZYLINDERSCHRAUBE LINSENSCHRAUBE",
}
_FAMILY_OF = {noun.removesuffix("S"): f for f, nouns in _NOUNS.items() for noun in nouns.split()}
_RUN_OUT = 8
"""A socket screw is threaded to its head unless that leaves a shank of more pitches than this."""
_THREAD_OPEN = "its name leaves open whether the thread runs to the head"
_FOR_SCREW = r"\bFOR (\S+) SCREW(?: SIZE)?|(\S+) SCREW SIZE"
_AS_LIBRARIES_SPELL = [
    # SolidWorks Toolbox: `HX-SHCS 0.25-20x1x1-N` and `B18.3.1M - 6 x 1.0 x 20 Hex SHCS`
    (re.compile(r"(X[\d.]+)X([\d.]+)-([NCS])$"), r"\1 -\2\3"),
    (re.compile(r"(B18\.3\.\dM) - (?=\d)"), r"\1 M"),
    (re.compile(r"(?:(?:ASME|ANSI|AM) )?(B18(?:\.\d+)+M)\b"), r"ASME \1"),
    (re.compile(r"\bSBHC(?:S|SCREW)\b|\bSCBH\b"), "BHCS"),
    (re.compile(r"\bFCHS\b"), "FHCS"),
    (re.compile(r"\bCUP PT\.? SS\b"), "CUP SET SCREW"),
    (re.compile(r"\bTYPE I (CROSS RECESSED) PHMS\b"), r"\1 PAN SCREW"),
    (re.compile(r"\bH(BOLT|NUT) (?=\d\.\d{4}-)"), r"HEX \1 "),
    (re.compile(r"(?<=\d)-HX(?=-[NCS]$)"), ""),
    (re.compile(r"\bHX\b"), "HEX"),
    # It ends a name in letters for how the part is drawn: `ISO - 4032 - M8 - W - N`.
    (re.compile(r"(?: ?-+ ?[WD])? ?-+ ?[NCS]$"), ""),
    # FreeCAD numbers the copies: `M8-Nut001`.
    (re.compile(r"(SCREW|NUT|WASHER)0\d\d$"), r"\1"),
]
_ACROSS_CORNERS = 2 / math.sqrt(3)
_Made: TypeAlias = tuple[
    Mapping[str, str | float | None],
    dict[str, StandardFeature],
    tuple[Coordinates, Coordinates] | None,
]
"""A part's sizes by the names of their terms, its features and its box."""


@dataclass(frozen=True)
class _Named:
    """What a name has been found to say. `standards` are those that it names, or else may mean."""

    words: Words
    kind: Mapping[str, Any]
    family: str
    thread: Thread
    length: float | None
    standards: Sequence[str]

    def figure(self, column: str) -> float | None:
        """A size from the tables, if all the standards that may be meant agree on it."""
        listed = _rows_of(self.kind)
        rows = (
            data.row(self.family, standard=listed[name] or "", size=self.thread.size)
            for name in self.standards
        )
        figures = {row and row[column] for row in rows}
        return float(figure) if len(figures) == 1 and (figure := figures.pop()) else None


def read_fastener(words: Words) -> StandardPart | None:
    for pattern, plain in _AS_LIBRARIES_SPELL:
        words.rest = pattern.sub(plain, words.rest)
    named = words.take_standards(_standards())
    nouns = (token.removesuffix("S") for token in words.tokens)
    said = [_FAMILY_OF[noun] for noun in nouns if noun in _FAMILY_OF]
    family = _standards()[named[0]] if named else said[0] if said else "screws"
    if family == "washers":
        words.rest = re.sub(_FOR_SCREW, r"\1\2", words.rest)
        _washer_by_bore(words, named)
    kinds = data.listing("fasteners")[family]
    kinds = [each for each in kinds if named[0] in _rows_of(each)] if named else kinds
    if named and named[0] in kinds[0].get("fine", ()):
        words.rest += " FINE"
    is_screw = family == "screws"
    if not (found := take_thread(words, has_length=is_screw, has_pitch=family != "washers")):
        return None
    thread, length = found
    suited = (each for each in kinds if all(map(words.has, each.get("needs", ()))))
    kind = next(suited, kinds[-1])
    if (is_screw and not length) or not (named or said or _is_bare_screw(words, kind)):
        return None
    words.rest += "".join(f" {name}" for name in named if name not in _rows_of(kind))
    named = [name for name in named if name in _rows_of(kind)]
    steel = family if thread.is_metric or family == "washers" else "inch"
    marks, material = take_markings(words, steel)
    understood = [_NOUNS[family], kind.get("also", ""), *kind.get("needs", ()), "HEAD HD"]
    if named:  # the standard's own title
        words.take(r"STYLE 1|(?:PRODUCT )?GRADES? ?A(?: AND B|B)?")
        understood.append("ISO DIN")
    if {"DIN 125", "DIN 9021"} & set(named):
        understood.append("A")
    is_other = not named and words.names_a_standard
    meant = named or [
        name
        for name in (() if is_other else kind.get("standards", ()))
        if name.startswith("ASME") != thread.is_metric and not name.endswith("M")
    ]
    # A wing nut or a cup washer has not the sizes of the plain one.
    if not is_screw and not named and words.remainder(understood):
        meant = []
        if "needs" not in kind and not words.has("HEX HEXAGON FLAT PLAIN"):
            kind = {"type": family[:-1]}
    make = {"screws": _screw, "nuts": _nut, "washers": _washer}[family]
    sizes, features, box = make(_Named(words, kind, family, thread, length, meant))
    rest = words.remainder(understood)
    shown = f"{length:g}" if length and thread.is_metric else f"{(length or 0) / 25.4:g} in"
    size = (
        re.sub("( LH| fine)*$", rf"x{shown}\g<0>", thread.name, count=1) if length else thread.name
    )
    grade = marks["propertyClass"]
    spelt = [named[0] if named else kind["type"], size, grade]
    return StandardPart(
        " ".join(str(word) for word in (*spelt, marks["finish"], rest) if word),
        kind["type"],
        kind.get("element", family[:-1].title()),
        thread.size,
        {**marks, **sizes, "productStandard": named[0] if named else None, "otherMarking": rest},
        features,
        box,
        material,
    )


@cache
def _standards() -> dict[str, str]:
    families = data.listing("fasteners").items()
    return {name: family for family, kinds in families for k in kinds for name in _rows_of(k)}


def _rows_of(kind: Mapping[str, Any]) -> dict[str, str | None]:
    return {**kind.get("standards", {}), **kind.get("fine", {})}


def _is_bare_screw(words: Words, kind: Mapping[str, Any]) -> bool:
    """`M8x30 8.8` and `M8x30 socket head` are screws, and `stud M8x30` or `10-32x1 tap` is not."""
    copy = Words(words.rest)
    take_markings(copy, "screws")
    return not copy.remainder([kind.get("also", ""), *kind.get("needs", ()), "HEAD HD"])


def _washer_by_bore(words: Words, named: Sequence[str]) -> None:
    """ISO names a washer by its screw without the M, and DIN by its bore: 8 and 8.4 are M8."""
    if not named or named[0].startswith("ASME"):
        return
    kind = next(k for k in data.listing("fasteners")["washers"] if named[0] in _rows_of(k))
    listed = _rows_of(kind)[named[0]] or "ISO 7089"
    match = re.search(rf"{START}(M ?|[AB] ?)?({NUMBER})(?![\d.]| ?HV)", words.rest)
    if not match or (match[1] or "").startswith("M"):
        return
    for row in data.rows("washers"):
        if row["standard"] == listed and match[2] in (row["size"][1:], row["bore"]):
            words.cut(match)
            words.rest += f" {row['size']} | {match[1] or ''}"
            return


def _screw(named: _Named) -> _Made:
    thread, length, style = named.thread, named.length or 0.0, named.kind.get("head")
    head, height = named.figure("head"), named.figure("height")
    threaded = _thread_length(named)
    sizes: dict[str, str | float | None] = {
        "threadSize": thread.name,
        "nominalLength": length,
        "threadLength": threaded,
        "caution": None if threaded else _THREAD_OPEN,
        "headStyle": style,
        "acrossFlats" if style == "hexagon" else "headDiameter": head,
        "headHeight": height,
    }
    # The length of a countersunk screw includes its head.
    sunk = (height or 0.0) if style == "countersunk" else 0.0
    start = max(length - (threaded or length), min(sunk, length / 2))
    features = {"thread": thread.feature(length - start, start, internal=False)}
    if start > sunk:
        features["shank"] = shaft(thread.diameter, start - sunk, sunk)
    if style == "countersunk":
        if head and height:
            angle = math.radians(45 if thread.is_metric else 41)
            cone = {"diameter": thread.diameter, "length": height, "coneAngle": angle}
            features["head"] = surface(
                Shape.CONE, height, internal=False, through=None, down=True, **cone
            )
        return sizes, features, round_box(head, length) if head else None
    if named.kind.get("element") == "SetScrew":
        return sizes, features, round_box(thread.diameter, length)
    features["head"] = surface(Shape.PLANE, diameter=head, innerDiameter=head and thread.diameter)
    across = (head or 0.0) * (_ACROSS_CORNERS if style == "hexagon" else 1)
    return sizes, features, round_box(across, length + height, -height) if head and height else None


def _thread_length(named: _Named) -> float | None:
    """None where the name leaves open whether the thread runs to the head."""
    thread, length, words = named.thread, named.length or 0.0, named.words
    # CAD libraries append the length of the thread, and a letter for how they draw it.
    if stated := words.take(rf"(?:X|-+) ?({NUMBER})(?: ?- ?)?W?[NCS](?:HX)?", start=r"(?<![A-Z])"):
        return min(float(stated[1]) * (1 if thread.is_metric else 25.4), length) or None
    if words.take(r"FULL(?:Y)?[ -]THREAD(?:ED)?") or "SetScrew" in named.kind.values():
        return length
    partly = named.kind.get("partly threaded", ())
    said_so = bool(partly and words.take(r"PART(?:IAL|IALLY|LY)?[ -]THREAD(?:ED)?"))
    metric = 6 if length <= 125 else 12 if length <= 200 else 25
    more = metric if thread.is_metric else 6.35 if length <= 152.4 else 12.7
    of_bolt = round(2 * thread.diameter + more, 4)  # no standard here has a shorter thread
    lengths: set[float | None] = set() if named.standards or length > of_bolt else {length}
    for name in named.standards:
        if name in partly:
            lengths.add(min(length, of_bolt))
        elif partly and not said_so:
            lengths.add(length)
        elif not said_so:
            least = replace(named, standards=[name]).figure("threaded")
            is_short = length <= (least or of_bolt) + _RUN_OUT * (thread.pitch or 0)
            lengths.add(length if is_short else least)
    return lengths.pop() if len(lengths) == 1 else None


def _nut(named: _Named) -> _Made:
    thread, flats, height = named.thread, named.figure("flats"), named.figure("height")
    features = {"thread": thread.feature(height, 0.0, internal=True)}
    features |= sides(flats, thread.diameter, height) if flats else {}
    box = round_box(flats * _ACROSS_CORNERS, height) if flats and height else None
    return {"threadSize": thread.name, "acrossFlats": flats, "overallWidth": height}, features, box


def _washer(named: _Named) -> _Made:
    bore, outside, thick = map(named.figure, ("bore", "outside", "thickness"))
    sizes = {"nominalDiameter": named.thread.diameter}
    if not (bore and outside and thick):
        return sizes, {}, None
    features = {"bore": hole(bore, thick), "outside": shaft(outside, thick)}
    return sizes, features | sides(outside, bore, thick), round_box(outside, thick)

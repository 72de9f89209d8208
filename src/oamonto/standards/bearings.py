"""Rolling bearings: a basic number of ISO 15, 104 or 355, and the makers' suffixes."""

import re
from collections.abc import Mapping
from functools import cache

from oamonto.mechanics.tolerancing.limits import Limits
from oamonto.standards import data
from oamonto.standards.part import (
    StandardFeature,
    StandardPart,
    hole,
    round_box,
    shaft,
    sides,
    within,
)
from oamonto.standards.words import BY, NUMBER, START, Words

NOUNS = "BEARING BRG"
MAKERS = "SKF|FAG|INA|NSK|NTN|KOYO|JTEKT|NACHI|TIMKEN|SNR|NKE|ZKL|FBJ|IKO|NMB|EZO|ZEN|KINEX"
_PREFIXES = "NUP|NU|NJ|NF|N|QJ|HK|BK|R?NA|NKI?|AXK|UC|UK|YAR|YET|YAT|GE|MR|CSK"
_DEFAULTS = {
    "sealing": "open",
    "internalClearance": "normal",
    "snapRing": "none",
    "boreForm": "cylindrical",
    "precisionClass": "normal",
}
_SAID_IN_WORDS = {
    r"(?:DOUBLE[ -])?(?:METAL[ -])?SHIELDED|(?:TWO|2) (?:METAL )?SHIELDS": (
        "shield",
        "two shields",
    ),
    r"(?:DOUBLE[ -])?(?:RUBBER[ -])?SEALED|(?:TWO|2) (?:RUBBER )?SEALS": ("seal", "sealed"),
    r"OPEN": ("open", "open"),
}
# SolidWorks Toolbox ends a name in the balls, the detail and the cage that it draws.
_AS_DRAWN = r" - (?:\d+|FULL),(?:SI|DE),[AN]C,(?:\d+|FULL)(?: 68)?$"
_SIZE = rf"({NUMBER})(?: ?MM)?"
_LONGEST_CODE = 8
"""More letters than this beside `620-C4` are words, which say that it is something else."""
# Shields and seals make these wider than the open bearing of the same number.
_WIDER_IF_CLOSED = re.compile(r"6[78]\d|69[0-3]|6700|M?R\d+")


def read_bearing(words: Words) -> StandardPart | None:
    words.take(_AS_DRAWN, start="", end="")
    maker = words.take(f"({MAKERS})", end="(?![A-Z])")
    standard = words.take_standards(("DIN 625", "ISO 15")) or words.take(r"GB[/ ]?T ?276(?:-\d+)?")
    words.rest = re.sub(r"(?<![A-Z])ABEC[ -](?=\d)", "ABEC", words.rest)
    words.rest = re.sub(rf"{START}({_PREFIXES})[ -](?=\d)", r"\1", words.rest)
    # A file's name cannot hold the slash of 628/8.
    words.rest = re.sub(rf"{START}(61[89]|6[23]8) (\d)(?=[ -]*(2?Z|2RS))", r"\1/\2", words.rest)
    stated = words.take(rf"(?:BORE:? ?)?{_SIZE}{BY}{_SIZE}{BY}{_SIZE}")
    is_named = words.has(NOUNS)
    if not (found := _basic_number(words)):
        return _by_sizes(words, stated, maker and maker[1]) if stated and is_named else None
    number, series, listed = found
    stainless = words.take(rf"(?:SS?|W ?)(?={re.escape(number)})", end="")
    words.rest = words.rest.replace("TWO Z SHIELDS", "TWO SHIELDS")
    said, codes = _suffixes(words, number)
    is_evident = bool(is_named or maker or standard or said.get("sealing") or "ribs" in series)
    is_evident = is_evident or sum(map(words.has, series["type"].upper().split())) > 1
    _closure_in_words(words, said)
    stainless = words.take(r"STAINLESS(?: STEEL)?") or stainless
    sizes = _sizes(listed, is_closed=said.get("sealing", "open") != "open")
    if stated and sizes != tuple(map(float, stated.groups())):
        words.rest += f" {stated[0]}"
    about = series["type"].upper().replace("-", " ")
    about += " ROW" if "DOUBLE" in about else " SINGLE ROW"
    words.rest = re.sub(rf"{START}S(?:GL)?[ .-]+ROW", "SINGLE ROW", words.rest)
    about += " TAPER" if "TAPERED" in about else "" if "THRUST" in about else " RADIAL"
    rest = words.remainder([NOUNS, about, "ROLLING MINIATURE BOUNDARY DIMENSIONS"])
    # The 12 of 6203-12 is an inch bore, and R4A is larger than R4.
    if re.match(r"\d\d?( |$)", rest or "") or (len(listed) < 4 and "internalDesign" in said):
        sizes = None
    # What is not understood may be a seal or a clearance, so that none can be assumed beside it.
    properties = {} if rest else dict(_DEFAULTS)
    properties |= said
    if ribs := series.get("ribs"):
        properties["ribDesign"] = ribs
    if "flanged" in series["type"] and not rest and "internalDesign" not in said:
        plain = number.replace("MF", "MR").removeprefix("F")
        if rings := _sizes(plain, is_closed=True) or _sizes(plain, is_closed=False):
            properties["ringSizes"] = f"{rings[0]:g} × {rings[1]:g} mm"
    return StandardPart(
        " ".join(filter(None, ["-".join([number, *codes]), rest])),
        series["type"],
        series["element"],
        listed,
        {**properties, "axialLocation": series.get("locates"), "otherMarking": rest},
        _features(sizes, series["element"], said.get("boreForm")) if sizes else {},
        round_box(*sizes[1:]) if sizes else None,
        "stainless steel" if stainless else None,
        maker[1] if maker else None,
        is_evident or ("internalClearance" in said and len(rest or "") < _LONGEST_CODE),
    )


def _by_sizes(words: Words, stated: re.Match[str], maker: str | None) -> StandardPart | None:
    """`Bearing 20x47x14`: bore, outside and width. Its type is only what the name says."""
    bore, outside, width = map(float, stated.groups())
    if data.row("bearings", bore=stated[2], outside=stated[1], width=stated[3]):
        bore, outside = outside, bore
    if not (0 < bore < outside and width):
        return None
    types = (each for each in data.listing("bearing-series") if "ribs" not in each)
    said_in_full = [each for each in types if all(map(words.has, _words_of(each["type"])))]
    series = max(said_in_full, key=lambda each: len(each["type"]), default=None)
    kind = series["type"] if series else "ball bearing" if words.has("BALL") else "bearing"
    element = series["element"] if series else kind.title().replace(" ", "")
    words.rest = f"@ {words.rest}"
    said, codes = _suffixes(words, "@")
    _closure_in_words(words, said)
    stainless = words.take(r"STAINLESS(?: STEEL)?")
    rest = words.remainder([NOUNS, *_words_of(kind)])
    locates = series.get("locates") if series else "unknown"
    size = f"{bore:g}x{outside:g}x{width:g}"
    rings = {"bore": hole(bore, width), "outside": shaft(outside, width)}
    return StandardPart(
        " ".join(filter(None, [kind, size, *codes, rest])),
        kind,
        element,
        size,
        {**said, "axialLocation": locates, "otherMarking": rest},
        _features((bore, outside, width), element, said.get("boreForm"))
        if element.endswith("BallBearing")
        else rings | sides(outside, bore, width),
        round_box(outside, width),
        "stainless steel" if stainless else None,
        maker,
        doubt=None if series else "its type, or its number such as 6204",
    )


def _words_of(kind: str) -> list[str]:
    return re.split("[ -]", kind.upper())


def codes_in_name(name: str) -> str | None:
    """The suffixes for seals and clearance in a name whose basic number is not known."""
    chunks = re.findall(r"(?<=[\d\s/.-])(?:2[RZ]|[A-Z])[A-Z\d]{1,12}", name.upper())
    codes = (code for chunk in chunks for code in _codes_in(chunk) or ())
    telling = ("sealing", "internalClearance")
    return " ".join(code for code in codes if _codes()[code][0] in telling) or None


def unknown_number(name: str, bore: float) -> str | None:
    """A name such as BL204, whose last digits code the bore as a basic number's do.

    What stands before them is a series, and one that is not known may be of any type.
    """
    numbers = re.finditer(r"(?<![A-Z\d.])[A-Z\d.]*?(?<!\d)[1-9]\d{0,2}(\d\d)(?!\d)", name.upper())
    return next((each[0] for each in numbers if _coded_bore(each[1]) == bore), None)


def bore_of(part: StandardPart) -> float | None:
    """The bore that a basic number's last two digits give, whether or not its size is listed."""
    is_coded = re.fullmatch(r"\d{4,5}|(N|QJ)\d{3,4}", part.size)
    return _coded_bore(part.size[-2:]) if is_coded else None


def _coded_bore(digits: str) -> float:
    code = int(digits)
    return (10, 12, 15, 17)[code] if code < 4 else 5 * code


def _basic_number(words: Words) -> tuple[str, Mapping[str, str], str] | None:
    """The first basic number, its series, and the number under which its sizes are listed."""
    found = []
    pattern = rf"{START}(?:SS?|W)?([A-Z]{{0,4}}\d+)(/\d\d?(?![\dA-Z]))?"
    for match in re.finditer(pattern, words.rest):
        glued = words.rest[match.end() : match.end() + 1] in ("R", "Z") and match[1].endswith("2")
        # In 62052RS the last 2 belongs to the seals.
        for number in (match[0], match[1] + (match[2] or ""), match[1], match[1][:-1] * glued):
            if series := _series(number):
                found.append((number, *series))
                break
    listed = (each for each in found if data.row("bearings", number=each[2]))
    return next(listed, found[0] if found else None)


@cache
def _any_series() -> re.Pattern[str]:
    return re.compile("|".join(series["number"] for series in data.listing("bearing-series")))


def _series(number: str) -> tuple[Mapping[str, str], str] | None:
    for series in data.listing("bearing-series") if _any_series().fullmatch(number) else ():
        if match := re.fullmatch(series["number"], number):
            return series, match.expand(series["sizes"]) if "sizes" in series else number
    return None


def _suffixes(words: Words, number: str) -> tuple[dict[str, str], list[str]]:
    """Take out the number and the codes after it, and return what they mean."""
    words.rest = re.sub(rf"{START}{re.escape(number)}(?=2[RZ]|\D|$)", " @ ", words.rest)
    words.rest = re.sub(r"(?<=[A-Z\d ])\.(?=2[RZ]|[A-Z])", " ", words.rest)
    before, _, after = words.rest.partition("@")
    said, taken = dict[str, str](), list[str]()

    def take(match: re.Match[str]) -> str:
        codes, left = _codes_in(match[0]), []
        for code in codes or ():
            prop, value = _codes()[code]
            if said.setdefault(prop, value) != value:
                left.append(code)
            elif code not in taken:
                taken.append(code)
                if prop == "sealing":
                    said.setdefault("sealCode", code)
        return " ".join(left) if codes else match[0]

    words.rest = before + re.sub(r"(?<![^\W_])[A-Z\d]{1,14}(?![^\W_])", take, after)
    return said, taken


@cache
def _codes() -> dict[str, tuple[str, str]]:
    rows = data.rows("bearing-suffixes")
    return {code: (row["property"], row["value"]) for row in rows for code in row["codes"].split()}


def _codes_in(chunk: str, used: frozenset[str] = frozenset()) -> list[str] | None:
    """The codes of which a chunk such as `ZZC3` wholly consists, no two for one property."""
    for length in range(len(chunk), 0, -1):
        meaning = _codes().get(chunk[:length])
        if meaning and meaning[0] not in used:
            others = _codes_in(chunk[length:], used | {meaning[0]}) if chunk[length:] else []
            if others is not None:
                return [chunk[:length], *others]
    return None


def _closure_in_words(words: Words, said: dict[str, str]) -> None:
    for pattern, (word, value) in _SAID_IN_WORDS.items():
        if word in said.get("sealing", word) and words.take(pattern):
            said.setdefault("sealing", value)


def _sizes(number: str, *, is_closed: bool) -> tuple[float, float, float] | None:
    row = data.row("bearings", number=number)
    closed = data.row("bearings", number=f"{number}ZZ")
    if _WIDER_IF_CLOSED.fullmatch(number):
        row = closed if is_closed else row
    elif not row:
        row = closed
    return (float(row["bore"]), float(row["outside"]), float(row["width"])) if row else None


def _features(
    sizes: tuple[float, ...], element: str, taper: str | None
) -> dict[str, StandardFeature]:
    bore, outside, width = sizes
    # ISO 492 gives tapered roller bearings other limits, and a drawn cup takes those of its seat.
    is_radial = element not in ("TaperedRollerBearing", "ThrustBearing", "NeedleBearing")
    inner = _normal("bore", bore, bore) if is_radial and not taper else bore
    outer = _normal("outside", outside, outside) if is_radial else outside
    wide = _normal("width", bore, width) if is_radial else width
    features = {"bore": hole(inner, wide), "outside": shaft(outer, wide)}
    return features | sides(outside, bore, width)


def _normal(column: str, by: float, nominal: float) -> Limits | float:
    """The limits of ISO 492's normal class."""
    rows = (row for row in data.rows("bearing-limits") if by <= float(row["up_to"]))
    below = next(rows, {}).get(column)
    return within(nominal, 0.0, float(below)) if below else nominal

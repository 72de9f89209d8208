"""O-rings: by inside diameter and section, or by the dash number of AS568 and ISO 3601-1."""

from oamonto.model.features import Shape
from oamonto.standards import data
from oamonto.standards.part import StandardPart, round_box, surface
from oamonto.standards.thresholds import SAME_O_RING
from oamonto.standards.words import BY, NUMBER, Words

_ELASTOMERS = {
    "HNBR": "HNBR",
    "NBR": "NBR|NITRILE|BUNA(?:[ -]?N)?",
    "FFKM": "FFKM",
    "FKM": "FKM|FPM|VITON",
    "EPDM": "EPDM",
    "VMQ": "VMQ|MVQ|SILICONE?",
    "CR": "CR|NEOPRENE",
}
_SIZE = rf'(?:ID ?)?({NUMBER})( ?MM|"| IN)?(?: ID)?{BY}({NUMBER})( ?MM|"| IN)?(?: CS)?'


def read_o_ring(words: Words) -> StandardPart | None:
    noun = words.take(r"O[ -]?RINGS?|OR(?= ?\d)", end="(?![A-Z])")
    named = words.take_standards(("ISO 3601", "DIN 3771"))
    dash = words.take(r"(?:AS ?-?568[A-D]?|BS(?: ?1806)?)[ -]*(\d{3})") if not named else None
    if not (noun or named or (dash and dash[0].startswith("AS"))):
        return None
    size = words.take(_SIZE)
    dash = dash or words.take(r"(?:(?:DASH |2-|-)|(?<=\| )|^)([0-4]\d\d)", start=r"(?<![\d.])")
    row = data.row("o-rings", dash=dash[1]) if dash else None
    inside = section = 0.0
    if size:
        scale = 25.4 if (size[2] or size[4] or "").strip() in ('"', "IN") else 1.0
        inside, section = (round(scale * float(size[n]), 2) for n in (1, 3))
    if row and (not size or abs(inside - float(row["inside"])) < SAME_O_RING):
        inside, section = float(row["inside"]), section or float(row["section"])
    elif dash:
        words.rest += f" {dash[1]}"
    if not (inside and section):
        return None
    rubbers = (
        n for n, spelt in _ELASTOMERS.items() if words.take(spelt, r"(?<![A-Z])", "(?![A-Z])")
    )
    rubber = next(rubbers, None)
    shore = words.take(
        r"(?:SHORE ?A? ?)?([4-9][05])(?: ?(?:SHORE(?: ?A)?|SH ?A?|DURO(?:METER)?|A))?"
    )
    rest = words.remainder(["SEAL RUBBER" if rubber else "SEAL"])
    spelt = f"{inside:g}x{section:g}"
    ring = surface(Shape.TORUS, internal=False, diameter=inside + section, tubeDiameter=section)
    return StandardPart(
        " ".join(filter(None, ["O-ring", spelt, rubber, shore and shore[1], rest])),
        "O-ring",
        "ORing",
        spelt,
        {
            "boreDiameter": inside,
            "overallWidth": section,
            "elastomer": rubber,
            "shoreHardness": float(shore[1]) if shore else None,
            "otherMarking": rest,
        },
        {"ring": ring},
        round_box(inside + 2 * section, section, -section / 2),
    )

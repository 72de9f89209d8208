"""The limits of a hole and a shaft by ISO 286, with no product and no graph."""

import re
from dataclasses import dataclass
from typing import Any

from oamonto import units
from oamonto.errors import InputError
from oamonto.mechanics.tolerancing import iso286
from oamonto.mechanics.tolerancing.limits import exact
from oamonto.tabular import html_table

_CLASS = r"[A-Za-z]{1,2}\d{1,2}"
_FIT = re.compile(rf"[øØ⌀∅]?\s*([\d.,]+\s*(?:mm|in|\")?)\s*({_CLASS})(?:\s*[/-]?\s*({_CLASS}))?")


@dataclass(frozen=True)
class ClassLimits:
    """A hole or a shaft: its deviations in µm, and its limits in mm."""

    tolerance_class: str
    upper_um: float
    lower_um: float
    min: float
    max: float

    def to_json(self) -> dict[str, Any]:
        deviations = {"upper_um": self.upper_um, "lower_um": self.lower_um}
        return {"class": self.tolerance_class, **deviations, "min": self.min, "max": self.max}


@dataclass(frozen=True)
class IsoFit:
    """A hole, a shaft or both, of one nominal size in mm."""

    size: float
    hole: ClassLimits | None
    shaft: ClassLimits | None

    HEADERS = ("", "class", "upper µm", "lower µm", "min mm", "max mm")

    @property
    def clearance_um(self) -> tuple[float, float] | None:
        """The least and the greatest clearance. Interference is negative."""
        hole, shaft = self.hole, self.shaft
        if not (hole and shaft):
            return None
        return exact(hole.lower_um - shaft.upper_um), exact(hole.upper_um - shaft.lower_um)

    @property
    def kind(self) -> str | None:
        """`clearance`, `transition` or `interference`."""
        if self.clearance_um is None:
            return None
        least, most = self.clearance_um
        return "clearance" if least >= 0 else "interference" if most <= 0 else "transition"

    @property
    def verdict(self) -> str | None:
        if self.clearance_um is None:
            return None
        least, most = (units.show(abs(each)) for each in self.clearance_um)
        return {
            "clearance": f"clearance fit: {least} to {most} µm of clearance",
            "transition": f"transition fit: {least} µm of interference to {most} µm of clearance",
            "interference": f"interference fit: {most} to {least} µm of interference",
        }[self.kind or ""]

    def rows(self) -> list[tuple[str, ...]]:
        sides = [
            (word, side) for word, side in (("hole", self.hole), ("shaft", self.shaft)) if side
        ]
        sizes = [size for _, side in sides for size in (side.min, side.max)]
        places = max(3, *(len(f"{size:.6f}".rstrip("0").partition(".")[2]) for size in sizes))
        return [
            (
                word,
                side.tolerance_class,
                *(f"{each:+g}" if each else "0" for each in (side.upper_um, side.lower_um)),
                *(f"{each:.{places}f}" for each in (side.min, side.max)),
            )
            for word, side in sides
        ]

    def to_json(self) -> dict[str, Any]:
        return {
            "size": self.size,
            "hole": self.hole and self.hole.to_json(),
            "shaft": self.shaft and self.shaft.to_json(),
            "kind": self.kind,
            "clearance_um": self.clearance_um and list(self.clearance_um),
        }

    def _repr_html_(self) -> str:
        return html_table(self.HEADERS, self.rows(), self.verdict)


def fit(designation: str) -> IsoFit:
    """The limits of `25 H7/g6`, `25 H7` or `25 g6`. Raises InputError where there are none."""
    match = _FIT.fullmatch(units.tidy_text(designation)) if len(designation) < 100 else None
    if match is None:
        raise InputError(f"'{designation[:60]}' is not a fit, such as 25 H7/g6, 25 H7 or 25 g6")
    size, sides = units.parse_quantity(match[1], units.LENGTH), {}
    for tolerance_class in filter(None, match.groups()[1:]):
        try:
            found, limits = (
                iso286.deviations(size, tolerance_class),
                iso286.limits(size, tolerance_class),
            )
        except ValueError as error:
            raise InputError(str(error)) from None
        if (is_hole := iso286.is_hole(tolerance_class)) in sides:
            raise InputError("a fit has a hole in capitals and a shaft in small letters: H7/g6")
        sides[is_hole] = ClassLimits(
            tolerance_class, found.upper, found.lower, limits.low, limits.high
        )
    return IsoFit(size, sides.get(True), sides.get(False))

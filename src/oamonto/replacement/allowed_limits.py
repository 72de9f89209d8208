"""The sizes that a mate allows a candidate's feature, worked out from the neighbour's."""

import math
from dataclasses import dataclass, replace

from oamonto.mechanics.clearance_holes import WIDEST_CLEARANCE_HOLE
from oamonto.mechanics.geometry.alignment import PARALLEL
from oamonto.model.features import Shape
from oamonto.model.tolerances import ANGULAR_SIZES
from oamonto.replacement.checks import figure
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.thresholds import (
    CLEARANCE_HOLE,
    DRAWN_TO_SCREW,
    MOST_INTERFERENCE,
    ROUNDING,
    clear_looseness,
    usual_tolerance,
)

_FIT_SIZE = {Shape.CYLINDER: "diameter", Shape.SPHERE: "diameter", Shape.SLOT: "width"}
_NEEDED = {
    Shape.CYLINDER: ("diameter",),
    Shape.SPHERE: ("diameter",),
    Shape.CIRCLE: ("diameter",),
    Shape.SLOT: ("width",),
    Shape.CONE: ("diameter", "coneAngle"),
    Shape.TORUS: ("diameter", "tubeDiameter"),
    Shape.THREAD: ("diameter", "threadPitch"),
    Shape.GEAR_TEETH: (
        *("module", "pitchDiameter", "toothCount", "pressureAngle", "helixAngle", "bevelAngle"),
    ),
}
_SAME_AS_NEIGHBOUR = {
    Shape.THREAD: ("diameter", "threadPitch"),
    Shape.GEAR_TEETH: ("module", "pressureAngle"),
    Shape.CONE: ("coneAngle",),
}
OPTIONAL = ("toothCount", "helixAngle", "bevelAngle")
"""The sizes that a gear need not state unless the other one does."""


@dataclass(frozen=True)
class AllowedRange:
    """The values that a size may have.

    With `toleranced`, every part that is made must lie within it. Without, the product gives no
    limits for the size, and the range is for the nominal value.
    """

    size: str
    low: float
    high: float
    toleranced: bool = False
    misfit: tuple[float, float] | None = None
    """Where the range is only the old part's: the wider one, outside which a size cannot work."""

    @property
    def slack(self) -> float:
        """The error of rounding, within which two values are the same."""
        if self.size in ANGULAR_SIZES:
            return PARALLEL / 2
        return ROUNDING if self.toleranced or self.size == "module" else 4 * ROUNDING

    @property
    def reach(self) -> float:
        """How far outside the range a nominal value may lie while its limits could lie within."""
        if self.size in ("diameter", "width", "pitchDiameter"):
            return usual_tolerance(self.high)
        return self.slack

    def __str__(self) -> str:
        return show_range(self.size, self.low, self.high)


@dataclass(frozen=True)
class Fit:
    """What a mate says of its own fit."""

    allowed: tuple[float, float] | None = None
    loose: bool = False
    tight: bool = False
    detected: bool = False
    """Whether it was found in a CAD model, where a screw is often drawn larger than its hole."""
    screw: float | None = None
    """The diameter of the screw that the hole clears."""


def show_range(size: str, low: float, high: float) -> str:
    angular = size in ANGULAR_SIZES
    ends = dict.fromkeys(figure(math.degrees(end) if angular else end) for end in (low, high))
    return "..".join(ends) + ("°" if angular else "" if size == "toothCount" else " mm")


def allowed_ranges(
    old: PlacedFeature, neighbour: PlacedFeature | None, fit: Fit
) -> dict[str, AllowedRange | None]:
    """Each size that matters, with its range, or None if the product does not state it."""
    ranges = {size: _as_designed(old, size) for size in _NEEDED.get(old.shape or Shape.POINT, ())}
    if neighbour is None or old.shape is None:
        return ranges
    opposed = old.internal is not None and neighbour.internal == (not old.internal)
    if neighbour.shape is old.shape and (opposed or old.shape is Shape.GEAR_TEETH):
        for size in _SAME_AS_NEIGHBOUR.get(old.shape, ()):
            ranges[size] = _equal(size, neighbour.sizes.get(size), ranges[size])
    if neighbour.shape is old.shape is Shape.GEAR_TEETH:
        ranges["helixAngle"] = _equal("helixAngle", _helix(old, neighbour), ranges["helixAngle"])
    round_a_screw = old.internal and neighbour.shape is Shape.THREAD
    across, designed = _FIT_SIZE.get(old.shape), ranges.get("diameter")
    if fit.screw and designed and not fit.allowed and designed.low > DRAWN_TO_SCREW * fit.screw:
        ranges["diameter"] = _clearance_hole(designed, fit.screw)
    elif across and opposed and (neighbour.shape is old.shape or round_a_screw):
        ranges[across] = _fitting(old, neighbour, across, fit, ranges[across])
    return ranges


def _as_designed(feature: PlacedFeature, size: str) -> AllowedRange | None:
    if limits := feature.limits.get(size):
        return AllowedRange(size, limits.low, limits.high, toleranced=True)
    nominal = feature.sizes.get(size)
    return None if nominal is None else AllowedRange(size, nominal, nominal)


def _equal(size: str, value: float | None, designed: AllowedRange | None) -> AllowedRange | None:
    if value is None or (
        designed and designed.toleranced and designed.low <= value <= designed.high
    ):
        return designed
    return AllowedRange(size, value, value)


def _helix(old: PlacedFeature, neighbour: PlacedFeature) -> float | None:
    """On parallel axes, external gears have opposite hands, and a gear has that of its ring."""
    angle = neighbour.sizes.get("helixAngle")
    if angle is None or not (old.frame and neighbour.frame):
        return None
    if abs(old.frame.z @ neighbour.frame.z) < math.cos(10 * PARALLEL):
        return None
    return angle if old.internal or neighbour.internal else -angle


def _fitting(
    old: PlacedFeature, neighbour: PlacedFeature, size: str, fit: Fit, designed: AllowedRange | None
) -> AllowedRange | None:
    """The range of a hole round its neighbour, or of a shaft within it."""
    other = _as_designed(neighbour, size)
    if other is None:
        return designed
    if fit.allowed:
        least, most = fit.allowed
        if old.internal:
            return AllowedRange(size, other.high + least, other.low + most, toleranced=True)
        return AllowedRange(size, other.high - most, other.low - least, toleranced=True)
    if designed is None or not (
        fit.detected or _suits(designed, other, fit, internal=bool(old.internal))
    ):
        return AllowedRange(size, other.low, other.high)
    if fit.loose and old.internal:
        designed = replace(designed, low=min(designed.low, other.high))
    elif fit.loose:
        designed = replace(designed, high=max(designed.high, other.low))
    elif not designed.toleranced and other.low <= designed.low <= other.high:
        designed = AllowedRange(size, other.low, other.high)
    return replace(designed, misfit=_misfit(designed, other, internal=bool(old.internal)))


def _clearance_hole(designed: AllowedRange, screw: float) -> AllowedRange:
    low, high = (screw * factor for factor in CLEARANCE_HOLE)
    low, high = min(low, designed.low), max(high, designed.high)
    return AllowedRange(
        designed.size, low, high, misfit=(screw, max(high, screw * WIDEST_CLEARANCE_HOLE))
    )


def _misfit(designed: AllowedRange, other: AllowedRange, *, internal: bool) -> tuple[float, float]:
    """The sizes past which a running fit jams, a press fit is lost, or either is plainly loose."""
    hole, shaft = (designed, other) if internal else (other, designed)
    least, most = hole.low - shaft.high, hole.high - shaft.low
    looser = clear_looseness(other.high, most)
    if most < 0:
        looser = min(looser, -least)
    tighter = least if least >= 0 else usual_tolerance(other.high) / 4
    below, above = (tighter, looser) if internal else (looser, tighter)
    return designed.low - below, designed.high + above


def _suits(designed: AllowedRange, other: AllowedRange, fit: Fit, *, internal: bool) -> bool:
    """Whether the old part's size is evidence of what works: it neither jams nor falls out."""
    hole, shaft = (designed, other) if internal else (other, designed)
    beyond = max(MOST_INTERFERENCE * other.high, 2 * usual_tolerance(other.high))
    jams = shaft.low - hole.high > (0 if fit.loose else beyond)
    return not jams and not (fit.tight and hole.low - shaft.high > beyond)

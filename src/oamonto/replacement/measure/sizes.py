"""Checking a feature's sizes and tolerances against those that a mate allows."""

import math
from collections.abc import Iterator
from dataclasses import replace

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Locus, Sites
from oamonto.mechanics.tolerancing.limits import Limits
from oamonto.model.features import Shape
from oamonto.model.tolerances import ANGULAR_SIZES, MaterialCondition
from oamonto.replacement.allowed_limits import OPTIONAL, AllowedRange, show_range
from oamonto.replacement.checks import (
    Figures,
    Machining,
    Measurement,
    Step,
    at_most,
    between,
    mm,
    unknown,
)
from oamonto.replacement.interface import MateRequirement
from oamonto.replacement.placed_features import FeatureControlFrame, PlacedFeature
from oamonto.replacement.thresholds import CLEAR_BEVEL, ROUNDING
from oamonto.tabular import spelt_apart

SIZE_WORDS = {
    "innerDiameter": "inner diameter",
    "tubeDiameter": "tube diameter",
    "coneAngle": "cone angle",
    "threadPitch": "pitch",
    "pitchDiameter": "pitch diameter",
    "toothCount": "number of teeth",
    "pressureAngle": "pressure angle",
    "helixAngle": "helix angle",
    "bevelAngle": "bevel angle",
}
_OPERATIONS = {
    (Shape.CYLINDER, False): "turn down",
    (Shape.CYLINDER, True): "bore out",
    (Shape.SLOT, False): "mill down",
    (Shape.SLOT, True): "widen",
}


def measure_sizes(requirement: MateRequirement, feature: PlacedFeature) -> Iterator[Measurement]:
    # A gear's own data come before the fit, which the thesis leaves to the last step.
    step = Step.FEATURE if feature.shape is Shape.GEAR_TEETH else Step.SIZE
    for size, stated in requirement.ranges.items():
        words, value = SIZE_WORDS.get(size, size), feature.sizes.get(size)
        allowed = stated or (_implied(requirement, size) if value is not None else None)
        if size == "bevelAngle" and abs(value or 0.0) > CLEAR_BEVEL and _is_parallel(requirement):
            allowed = allowed or AllowedRange(size, 0.0, 0.0)
        if size == "toothCount" and value is None:
            continue
        if size == "pitchDiameter" and _lacks_helix(requirement, feature):
            continue  # it follows from the helix angle, which is asked for
        if allowed:
            yield replace(_within(allowed, feature, words), step=step)
        elif size not in OPTIONAL or value:
            offered = "not stated" if value is None else show_range(size, value, value)
            lacks = f"the {words} of {requirement.old.name} or of what it mates with"
            yield unknown(step, words, "not stated", lacks, offered)
    if requirement.touches and feature.shape is Shape.THREAD:
        hands = ("right-handed", "left-handed")
        required, offered = hands[requirement.left_handed], hands[feature.left_handed]
        hand, own = (-1 if each.left_handed else 1 for each in (requirement, feature))
        yield Measurement(step, "hand", required, offered, between(own, hand, hand))


def _is_parallel(requirement: MateRequirement) -> bool:
    """Whether the mesh is with a cylindrical gear on a parallel axis, which no bevel gear suits."""
    own, other = requirement.old.frame, requirement.neighbour
    if not (own and other and other.frame and other.shape is Shape.GEAR_TEETH):
        return False
    is_parallel = abs(own.z @ other.frame.z) >= math.cos(10 * PARALLEL)
    return bool(is_parallel and not other.sizes.get("bevelAngle"))


def _lacks_helix(requirement: MateRequirement, feature: PlacedFeature) -> bool:
    helix = requirement.ranges.get("helixAngle")
    return bool(helix and helix.low and "helixAngle" not in feature.sizes)


def _implied(requirement: MateRequirement, size: str) -> AllowedRange | None:
    """The number of teeth that a gear's pitch diameter and module leave."""
    pitch, module = requirement.ranges.get("pitchDiameter"), requirement.ranges.get("module")
    if size != "toothCount" or not (pitch and module and module.low > 0):
        return None
    helix = requirement.ranges.get("helixAngle")
    teeth = round((pitch.low + pitch.high) / 2 * math.cos(helix.low if helix else 0) / module.low)
    return AllowedRange(size, teeth, teeth)


def _within(allowed: AllowedRange, feature: PlacedFeature, words: str) -> Measurement:
    nominal, limits = feature.sizes.get(allowed.size), feature.limits.get(allowed.size)
    if nominal is None:
        return unknown(Step.SIZE, words, str(allowed), f"the {words} of {feature.name}")
    low, high = (limits.low, limits.high) if limits else (nominal, nominal)
    offered = show_range(allowed.size, low, high)
    spare = min(low - allowed.low, allowed.high - high)
    overlaps = low <= allowed.high + allowed.slack and high >= allowed.low - allowed.slack
    if allowed.toleranced:
        met, near = bool(limits) and spare >= -allowed.slack, not limits and spare >= -allowed.reach
        lacks = f"the limits of the {words} of {feature.name}"
    else:
        met, near = overlaps and spare >= -allowed.reach, bool(limits) and spare >= -allowed.reach
        near = near or (overlaps and allowed.low <= nominal <= allowed.high)
        lacks = f"the limits that the product allows for the {words} of {feature.name}"
    if near and not met:
        return unknown(Step.SIZE, words, str(allowed), lacks, offered)
    # A size that is only nominal stands for any limits about it of a usual tolerance.
    allowance = allowed.reach if limits and overlaps and not allowed.toleranced else allowed.slack
    is_upper = allowed.high - high < low - allowed.low
    value, own = (high, allowed.high) if is_upper else (low, allowed.low)
    limit, old = (allowed.misfit[is_upper], own) if allowed.misfit else (own, None)
    unit = "rad" if allowed.size in ANGULAR_SIZES else "" if allowed.size == "toothCount" else "mm"
    figures = Figures(value, limit, old, is_upper, allowance, unit)
    edit = None if met else _machined(allowed, feature, low, high)
    lacks = "the clearance that the mate may have, as its 'allowedClearance'"
    return Measurement(Step.SIZE, words, str(allowed), offered, figures, lacks, edit)


def _machined(
    allowed: AllowedRange, feature: PlacedFeature, low: float, high: float
) -> Machining | None:
    """The operation that brings every piece into the range, if none has too little material."""
    if feature.shape is None or feature.internal is None:
        return None
    operation = _OPERATIONS.get((feature.shape, feature.internal))
    short = (
        high > allowed.high + allowed.slack
        if feature.internal
        else low < allowed.low - allowed.slack
    )
    if short or not operation:
        return None
    amount = allowed.low - low if feature.internal else high - allowed.high
    detail = f"from {show_range(allowed.size, low, high)} to {allowed}"
    return Machining(operation, feature.name, amount, detail, feature, resized(feature, allowed))


def resized(feature: PlacedFeature, allowed: AllowedRange) -> PlacedFeature:
    """A feature made anew to a range."""
    middle = (allowed.low + allowed.high) / 2
    limits = {size: known for size, known in feature.limits.items() if size != allowed.size}
    if allowed.toleranced:
        limits[allowed.size] = Limits(middle, allowed.low, allowed.high)
    sizes = {**feature.sizes, allowed.size: middle}
    return feature.resized(sizes, limits=limits, reworked=True, recut=True)


def measure_controls(
    requirement: MateRequirement, feature: PlacedFeature, placement: Frame | None
) -> list[Measurement]:
    """The geometric tolerances of the mating feature, each as tight and from the same datums."""
    found = []
    for control in requirement.old.controls:
        wanted = control.tolerance
        if wanted.magnitude is None:
            continue
        words, required = (
            f"{characteristic_name(control)} tolerance",
            f"at most {zone_text(control)}",
        )
        alike = [c for c in feature.controls if c.tolerance.characteristic is wanted.characteristic]
        zones = offered_zones(control, feature, placement)
        if feature.recut:
            figures = at_most(wanted.magnitude, old=wanted.magnitude)
            found.append(Measurement(Step.SIZE, words, required, "to be held in rework", figures))
        elif zones:
            figures = at_most(min(zones), old=wanted.magnitude, allowance=ROUNDING / 10)
            offered, lacks = (
                zone_text(zones[min(zones)]),
                f"the {words} that {requirement.old.name} needs",
            )
            found.append(Measurement(Step.SIZE, words, required, offered, figures, lacks))
        else:
            lacks = f"a {words} on {feature.name}"
            lacks += ", from the same datum features" if control.datums else ""
            offered = zone_text(alike[0]) if alike else "not stated"
            found.append(unknown(Step.SIZE, words, required, lacks, offered))
    return found


def offered_zones(
    wanted: FeatureControlFrame, feature: PlacedFeature, placement: Frame | None
) -> dict[float, FeatureControlFrame]:
    """A feature's tolerances of the wanted kind and from the same datums, by their widest zone."""
    return {
        zone: each
        for each in feature.controls
        if each.tolerance.characteristic is wanted.tolerance.characteristic
        and (zone := _widest(each, wanted, feature)) is not None
        and _same_datums(wanted, each, placement)
    }


def characteristic_name(control: FeatureControlFrame) -> str:
    return spelt_apart(control.tolerance.characteristic.value)


def zone_text(control: FeatureControlFrame) -> str:
    tolerance = control.tolerance
    text = ("ø" if tolerance.diametral else "") + mm(tolerance.magnitude or 0.0)
    text += "" if tolerance.condition is MaterialCondition.RFS else f" at {tolerance.condition}"
    datums = ["-".join(feature.name for feature in datum) for datum in control.datums]
    return f"{text} from {', '.join(datums)}" if datums else text


def _widest(
    offered: FeatureControlFrame, wanted: FeatureControlFrame, feature: PlacedFeature
) -> float | None:
    """The offered zone at its widest, in the terms of the wanted one."""
    own, other = offered.tolerance, wanted.tolerance
    if own.magnitude is None:
        return None
    zone = own.magnitude * (math.sqrt(2) if other.diametral and not own.diametral else 1)
    if own.condition in (MaterialCondition.RFS, other.condition):
        return zone
    limits = feature.limits.get("diameter") or feature.limits.get("width")
    return zone + limits.high - limits.low if limits else None


def _same_datums(
    wanted: FeatureControlFrame, offered: FeatureControlFrame, placement: Frame | None
) -> bool:
    # More datums hold a zone more closely, so the offer may have more.
    if len(offered.datums) < len(wanted.datums):
        return False
    conditions = zip(wanted.tolerance.datums, offered.tolerance.datums, strict=False)
    return all(
        own.condition in (MaterialCondition.RFS, other.condition) for other, own in conditions
    ) and all(
        any(_coincide(feature, own, placement) for own in theirs)
        for features, theirs in zip(wanted.datums, offered.datums, strict=False)
        for feature in features
    )


def _coincide(wanted: PlacedFeature, offered: PlacedFeature, placement: Frame | None) -> bool:
    if not (wanted.site and offered.site and placement):
        return wanted.site is None and wanted.shape is offered.shape
    if (wanted.site.locus is Locus.PLANE) != (offered.site.locus is Locus.PLANE):
        return False
    placed = Sites.of([offered.site]).moved(placement)
    return bool(placed.offsets(wanted.site)[0] <= NEAR and placed.tilts(wanted.site)[0] <= PARALLEL)

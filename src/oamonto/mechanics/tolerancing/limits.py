"""Toleranced sizes and the processes that make them. Lengths are in mm, angles in rad."""

import math
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from oamonto.mechanics.precision import NOISE
from oamonto.units import significant


def exact(number: float) -> float:
    """A sum of sizes without its rounding noise, so that a limit that is just met is met."""
    return significant(round(number, 11), 13)


class Distribution(StrEnum):
    NORMAL = "normal"
    UNIFORM = "uniform"
    TRIANGULAR = "triangular"


@dataclass(frozen=True, slots=True)
class ProcessRange:
    """At least `fraction` of all parts lie from `low` to `high`."""

    low: float
    high: float
    fraction: float


@dataclass(frozen=True, slots=True)
class Process:
    """What is known of how made sizes scatter. With nothing said, it is a drawing's bare ST."""

    distribution: Distribution | None = None
    mean: float | None = None
    sigma: float | None = None
    cp: float | None = None
    cpk: float | None = None
    ranges: tuple[ProcessRange, ...] = ()


@dataclass(frozen=True, slots=True)
class Limits:
    """A size with the least and the greatest value that it may have."""

    nominal: float
    low: float
    high: float
    iso_class: str | None = None
    process: Process | None = None
    angular: bool = False

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def half_width(self) -> float:
        """The tolerance either way from the middle."""
        return (self.high - self.low) / 2


def clearances(hole: Limits, shaft: Limits) -> tuple[float, float]:
    """The least and the greatest clearance on the diameter. Interference is negative."""
    return exact(hole.low - shaft.high), exact(hole.high - shaft.low)


def virtual_condition(size: Limits, zone: float, *, internal: bool, maximum: bool) -> float:
    """The boundary that a feature toleranced at MMC or LMC never crosses."""
    return exact(size.low - zone if internal == maximum else size.high + zone)


def process_fault(size: Limits) -> str | None:
    """Why what is said of a size's process cannot all be true, if it cannot."""
    process = size.process or Process()
    spreads = [number for number in (process.sigma, process.cp, process.cpk) if number is not None]
    is_normal = process.distribution in (None, Distribution.NORMAL)
    has_mean, has_cpk = process.mean is not None, process.cpk is not None
    faults = {
        "sigma, cp and cpk must be greater than zero": any(number <= 0 for number in spreads),
        "sigma, cp, cpk and mean are for a normal distribution": (
            not is_normal and (spreads or has_mean)
        ),
        "'within' gives the whole distribution, so leave out its other keys": (
            process.ranges and (spreads or has_mean or process.distribution)
        ),
        "sigma and cp both give the spread; keep one": process.sigma and process.cp,
        "cpk follows from the mean and the spread; leave out one of the three": (
            has_mean and has_cpk and len(spreads) > 1
        ),
        "cpk cannot be greater than cp": (
            (process.cpk or 0) > (process.cp or math.inf)
            or 3 * (process.cpk or 0) * (process.sigma or 0) > size.half_width * (1 + NOISE)
        ),
        "the mean lies outside the limits": (
            process.mean is not None and not size.low <= process.mean <= size.high
        ),
    }
    return next((cause for cause, found in faults.items() if found), None) or _ranges_fault(size)


def _ranges_fault(size: Limits) -> str | None:
    ranges = sorted(size.process.ranges if size.process else (), key=lambda each: each.fraction)
    for inner, outer in pairwise([*ranges, ProcessRange(size.low, size.high, 1)]):
        if not 0 < inner.fraction <= 1:
            return "a range holds from 0 to 100% of the parts"
        if not outer.low <= inner.low <= inner.high <= outer.high:
            return "each range must lie within those that hold more parts, and within the limits"
    return None

"""Normal, uniform and triangular distributions of a size as made. In mm and rad."""

import math
from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.frames import Vector
from oamonto.mechanics.tolerancing.limits import Distribution, Limits, Process, ProcessRange


@dataclass(frozen=True, slots=True)
class SizeDistribution:
    """A distribution of sizes. `drift` is a shift of the mean whose direction is unknown."""

    distribution: Distribution
    mean: float
    sigma: float
    drift: float = 0.0
    steps: tuple[ProcessRange, ...] = ()
    """Where there are any, sizes are uniform within each, and `fraction` is its own share."""

    @property
    def is_normal(self) -> bool:
        return self.distribution is Distribution.NORMAL or self.sigma == 0

    def draw(self, rng: "np.random.Generator", count: int) -> Vector:
        """Random departures from the mean."""
        if self.steps:
            ends = np.cumsum([step.fraction for step in self.steps])
            chosen = np.searchsorted(ends[:-1], rng.random(count))
            low, high = np.array([(step.low, step.high) for step in self.steps]).T
            return np.asarray(rng.uniform(low[chosen], high[chosen]) - self.mean)
        if self.distribution is Distribution.UNIFORM:
            return (rng.random(count) - 0.5) * (self.sigma * math.sqrt(12))
        if self.distribution is Distribution.TRIANGULAR:
            return (rng.random(count) - rng.random(count)) * (self.sigma * math.sqrt(6))
        return rng.standard_normal(count) * self.sigma


def scatter(size: Limits) -> SizeDistribution:
    """The scatter that a size's process gives. With none, it is normal with limits at ±3 sigma."""
    process, half = size.process or Process(), size.half_width
    if process.ranges:
        return _stepped(size, process.ranges)
    if process.distribution is Distribution.UNIFORM:
        return SizeDistribution(Distribution.UNIFORM, size.middle, half / math.sqrt(3))
    if process.distribution is Distribution.TRIANGULAR:
        return SizeDistribution(Distribution.TRIANGULAR, size.middle, half / math.sqrt(6))
    mean = size.middle if process.mean is None else process.mean
    if process.sigma or process.cp:
        sigma = process.sigma or half / (3 * (process.cp or 1))
        drift = max(half - 3 * sigma * process.cpk, 0.0) if process.cpk else 0.0
        return SizeDistribution(Distribution.NORMAL, mean, sigma, drift)
    room = half - abs(mean - size.middle) if process.cpk else half
    return SizeDistribution(Distribution.NORMAL, mean, room / (3 * (process.cpk or 1)))


def _stepped(size: Limits, ranges: tuple[ProcessRange, ...]) -> SizeDistribution:
    """Each range holds just its fraction, spread evenly over what the narrower ones leave."""
    steps: list[ProcessRange] = []
    inner: ProcessRange | None = None
    for outer in (
        *sorted(ranges, key=lambda each: each.fraction),
        ProcessRange(size.low, size.high, 1),
    ):
        share = outer.fraction - (inner.fraction if inner else 0)
        sides = [(outer.low, inner.low), (inner.high, outer.high)] if inner else []
        width = sum(high - low for low, high in sides)
        if width > 0:
            steps += [ProcessRange(low, high, share * (high - low) / width) for low, high in sides]
        else:
            steps.append(ProcessRange(outer.low, outer.high, share))
        inner = outer
    mean = math.fsum(step.fraction * (step.low + step.high) / 2 for step in steps)
    variance = math.fsum(
        step.fraction
        * (((step.low + step.high) / 2 - mean) ** 2 + (step.high - step.low) ** 2 / 12)
        for step in steps
    )
    return SizeDistribution(Distribution.UNIFORM, mean, math.sqrt(variance), steps=tuple(steps))

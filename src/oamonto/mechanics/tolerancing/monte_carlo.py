"""Monte Carlo simulation of tolerance stack-ups. The same seed gives the same result."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.frames import Vector
from oamonto.mechanics.precision import NOISE, SUM_NOISE
from oamonto.mechanics.tolerancing.distributions import scatter
from oamonto.mechanics.tolerancing.stacks import UNLIMITED, Interval, Stack, statistics

# Small enough for the processor's cache, and so memory does not grow with members times samples.
_BATCH = 1 << 15
_THREE_SIGMA = 0.0013498980316301
_Z95 = 1.959963984540054
_BINS = 80


@dataclass(frozen=True)
class Simulation:
    """What the sampled assemblies came to."""

    count: int
    mean: float
    sigma: float
    spread: Interval
    """Holds 99.73% of the results, as three sigma either way does of a normal distribution."""
    rejected: int
    """How many lie beyond the limits or have no result at all."""
    edges: tuple[float, ...]
    counts: tuple[int, ...]
    """A histogram: how many results lie between each two `edges`."""

    @property
    def rejects(self) -> float:
        """Rejects per million."""
        return 1e6 * self.rejected / self.count

    @property
    def rejects_interval(self) -> Interval:
        """Wilson's 95% interval for `rejects`, which stays honest when none was seen."""
        centre = self.rejected + _Z95**2 / 2
        reach = _Z95 * math.sqrt(self.rejected * (1 - self.rejected / self.count) + _Z95**2 / 4)
        scale = 1e6 / (self.count + _Z95**2)
        low = (centre - reach) * scale if self.rejected else 0.0
        return low, min((centre + reach) * scale, 1e6)


def simulate(
    stack: Stack, count: int, seed: int = 0, limits: Interval = UNLIMITED
) -> Simulation | None:
    """Assemble `count` random sets of parts. None if none of them has a result."""
    results = np.concatenate(list(_batches(stack, count, seed, limits)))
    results = results[np.isfinite(results)]
    if not len(results):
        return None
    good = np.count_nonzero((results >= limits[0] - SUM_NOISE) & (results <= limits[1] + SUM_NOISE))
    low, high = np.quantile(results, [_THREE_SIGMA, 1 - _THREE_SIGMA]).tolist()
    least, most = float(results.min()), float(results.max())
    margin = NOISE * max(abs(least), abs(most), 1)
    counts, edges = np.histogram(results, _BINS, (least - margin, most + margin))
    return Simulation(
        count,
        float(results.mean()),
        float(results.std()),
        (low, high),
        count - int(good),
        tuple(edges.tolist()),
        tuple(counts.tolist()),
    )


def _batches(stack: Stack, count: int, seed: int, limits: Interval) -> Iterator[Vector]:
    rng = np.random.default_rng(seed)
    made, expected = [scatter(size) for size in stack.sizes], statistics(stack, limits)
    for start in range(0, count, _BATCH):
        size = min(_BATCH, count - start)
        if stack.response:
            departures = np.array([each.draw(rng, size) for each in made])
            yield stack.response(np.array(expected.means)[:, None] + departures)
            continue
        results = np.full(size, expected.mean)
        for sensitivity, each in zip(stack.sensitivities, made, strict=True):
            results += sensitivity * each.draw(rng, size)
        yield results

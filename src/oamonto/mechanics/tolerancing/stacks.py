"""Tolerance stack-ups: worst case, root sum of squares (RSS) and process statistics.

Sizes are in mm or rad, and a result is in whichever its stack measures.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.precision import NOISE, SUM_NOISE, ZERO
from oamonto.mechanics.tolerancing.distributions import scatter
from oamonto.mechanics.tolerancing.limits import Limits
from oamonto.units import significant

Interval: TypeAlias = tuple[float, float]
ResponseFunction: TypeAlias = Callable[[Matrix], Vector]
"""Results from sizes, which have a row a member and a column a case. NaN where there is none."""

UNLIMITED: Interval = (-math.inf, math.inf)
_ALL_CORNERS_UP_TO = 10
_SLOPE_STEP, _LEAST_STEP = 1e-3, 1e-8
"""A slope is taken over this share of a tolerance, and at least that share of its size."""


@dataclass(frozen=True)
class Stack:
    """Independent sizes, and how a result depends on them.

    `middle` is the result, and `sensitivities` its slopes, with each size midway between its
    limits. A linear stack has no `response`.
    """

    sizes: tuple[Limits, ...]
    sensitivities: tuple[float, ...]
    nominal: float
    middle: float
    response: ResponseFunction | None = None

    @classmethod
    def linear(cls, sizes: Sequence[Limits], factors: Sequence[float], offset: float = 0) -> Self:
        terms = list(zip(sizes, factors, strict=True))
        nominal = offset + math.fsum(size.nominal * factor for size, factor in terms)
        middle = offset + math.fsum(size.middle * factor for size, factor in terms)
        return cls(tuple(sizes), tuple(factors), nominal, middle)

    @classmethod
    def linearised(cls, sizes: Sequence[Limits], response: ResponseFunction) -> Self:
        """Raises ValueError if there is no result at and about the middle sizes."""
        middle = np.array([[size.middle] for size in sizes])
        steps = np.array(
            [max(s.half_width * _SLOPE_STEP, abs(s.middle) * _LEAST_STEP, NOISE) for s in sizes]
        )
        nominal = [[size.nominal] for size in sizes]
        results = response(
            np.hstack([nominal, middle, middle + np.diag(steps), middle - np.diag(steps)])
        )
        if not np.isfinite(results[1:]).all():
            raise ValueError("it has no result with each size in the middle of its limits")
        above, below = np.split(results[2:], 2)
        slopes = [significant(slope, 9) for slope in (above - below) / (2 * steps)]
        at_nominal = results[0] if np.isfinite(results[0]) else results[1]
        return cls(tuple(sizes), tuple(slopes), float(at_nominal), float(results[1]), response)

    @property
    def effects(self) -> list[float]:
        """How far each member's tolerance moves the result, either way."""
        return [abs(a) * s.half_width for a, s in zip(self.sensitivities, self.sizes, strict=True)]


@dataclass(frozen=True)
class Statistics:
    """The result of a stack as a normal distribution."""

    mean: float
    sigma: float
    means: tuple[float, ...]
    """Those of the members, with each drift in the direction that harms the result."""
    variances: tuple[float, ...]
    """What each member adds to the square of `sigma`."""
    is_exact: bool
    """Whether the result truly is normal: the stack is linear, and every member is normal."""


def worst_case(stack: Stack) -> Interval:
    """The result with all members at their worst limits at once, by the sensitivities."""
    reach = math.fsum(stack.effects)
    return stack.middle - reach, stack.middle + reach


def rss(stack: Stack) -> Interval:
    """The root of the sum of the squared tolerances, either way from the middle."""
    reach = math.hypot(*stack.effects)
    return stack.middle - reach, stack.middle + reach


def extremes(stack: Stack) -> Interval | None:
    """The least and the greatest result that a search within the limits finds.

    None if it meets sizes for which there is no result. The search starts from the corners, which
    hold the extremes if the response is monotonic, and then moves one size at a time.
    """
    if stack.response is None:
        return worst_case(stack)
    count = len(stack.sizes)
    middle, half = np.array([(size.middle, size.half_width) for size in stack.sizes]).T[:, :, None]
    if count <= _ALL_CORNERS_UP_TO:
        corners = 2.0 * (np.arange(2**count) >> np.arange(count)[:, None] & 1) - 1
    else:
        corners = np.outer(np.sign(stack.sensitivities), [1, -1])
    lines = np.kron(np.eye(count), np.ones(21))
    along = lines * np.tile(np.linspace(-1, 1, 21), count)
    found = []
    for sign in (-1, 1):
        cases, best = np.hstack([corners, np.zeros((count, 1))]), -math.inf
        for _ in range(4 * count + 1):
            results = sign * stack.response(middle + half * cases)
            if not np.isfinite(results).all():
                return None
            if results.max() <= best + ZERO:
                break
            best, case = float(results.max()), cases[:, [results.argmax()]]
            cases = case * (1 - lines) + along
        found.append(sign * best)
    return found[0], found[1]


def statistics(stack: Stack, limits: Interval = UNLIMITED) -> Statistics:
    """Mean and sigma by the sensitivities. Means drift towards the nearer limit, or else up."""
    terms = list(zip(stack.sensitivities, stack.sizes, map(scatter, stack.sizes), strict=True))
    mean = stack.middle + math.fsum(a * (made.mean - size.middle) for a, size, made in terms)
    side = -1 if mean - limits[0] < limits[1] - mean else 1
    variances = tuple((a * made.sigma) ** 2 for a, _, made in terms)
    return Statistics(
        mean + side * math.fsum(abs(a) * made.drift for a, _, made in terms),
        math.sqrt(math.fsum(variances)),
        tuple(made.mean + math.copysign(made.drift, side * a) for a, _, made in terms),
        variances,
        stack.response is None and all(made.is_normal for _, _, made in terms),
    )


def cpk(mean: float, sigma: float, limits: Interval) -> float | None:
    """From the mean to the nearer limit, over three sigma. None with no limit or no scatter."""
    room = min(mean - limits[0], limits[1] - mean)
    return room / (3 * sigma) if sigma > 0 and math.isfinite(room) else None


def rejects(mean: float, sigma: float, limits: Interval) -> float:
    """How many in a million of a normal distribution lie beyond the limits."""
    rooms = (mean - limits[0], limits[1] - mean)
    if sigma == 0:
        return 1e6 if min(rooms) < -SUM_NOISE else 0.0
    return 1e6 * sum(math.erfc(room / (sigma * math.sqrt(2))) / 2 for room in rooms)


def shares(parts: Sequence[float]) -> list[float]:
    """Each part over their sum, or zeros if that is zero."""
    total = math.fsum(parts)
    return [part / total if total else 0.0 for part in parts]

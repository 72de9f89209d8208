"""Tolerance allocation: sharing out a result's tolerance among the members of a stack-up.

A tolerance here is half a width, either way from the middle of the limits, in mm or rad. The
middles stay where they are.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from oamonto.mechanics.frames import Vector
from oamonto.mechanics.precision import NOISE, SUM_NOISE
from oamonto.mechanics.tolerancing.distributions import scatter
from oamonto.mechanics.tolerancing.limits import Limits, Process
from oamonto.mechanics.tolerancing.stacks import Interval, Stack, extremes, statistics

_ONE_PPM = 1e-6
_LEAST_TAIL, _MOST_TAIL = 1e-18, 0.49
"""The shares of rejects beyond a limit between which its distance is finite and positive."""
_OVERSHOOT = 1.001
"""A little more than the excess is taken off, so that the rounds end."""
_LOG_RANGE = 120.0
"""A factor on the tolerances is sought between e to the minus and plus of this."""


@dataclass(frozen=True, slots=True)
class Adjustable:
    """What may be done to a member: a tolerance t within bounds, which costs `cost / t**power`."""

    fixed: bool = False
    least: float = 0.0
    most: float = math.inf
    cost: float = 1.0
    power: float = 1.0


@dataclass(frozen=True)
class Budget:
    """Tolerances t use `linear·t + |squared*t|` of the `room` between the result and its limit."""

    room: float
    linear: Vector
    squared: Vector

    def used(self, tolerances: Vector) -> float:
        return float(self.linear @ tolerances + np.linalg.norm(self.squared * tolerances))


@dataclass(frozen=True)
class Allocation:
    """New tolerances, or None if even the tightest allowed ones use more than the room."""

    tolerances: tuple[float, ...] | None
    room: float
    least_used: float
    cost: float | None = None
    """Of the members that were free to change."""


def worst_case_budget(stack: Stack, limits: Interval) -> Budget:
    slopes = np.abs(stack.sensitivities)
    return Budget(_room(stack.middle, limits), slopes, 0 * slopes)


def rss_budget(stack: Stack, limits: Interval) -> Budget:
    slopes = np.abs(stack.sensitivities)
    return Budget(_room(stack.middle, limits), 0 * slopes, slopes)


def statistical_budget(
    stack: Stack, limits: Interval, cpk: float | None, rejects: float | None
) -> Budget:
    """For a least Cpk and a most of rejects per million. Each member keeps its Cp and Cpk."""
    sigmas = 3 * (cpk or 0)
    if rejects is not None:
        tail = rejects * _ONE_PPM / sum(map(math.isfinite, limits))
        sigmas = max(sigmas, -NormalDist().inv_cdf(min(max(tail, _LEAST_TAIL), _MOST_TAIL)))
    made = [scatter(size) for size in stack.sizes]
    slopes = np.abs(stack.sensitivities) / [size.half_width or 1 for size in stack.sizes]
    drifts = np.array([each.drift for each in made])
    mean = statistics(stack).mean - float(np.abs(stack.sensitivities) @ drifts)
    return Budget(_room(mean, limits), slopes * drifts, slopes * [sigmas * m.sigma for m in made])


def allocate(
    stack: Stack, budget: Budget, freedoms: Sequence[Adjustable], *, by_cost: bool
) -> Allocation:
    """Tolerances that just use the budget: all scaled by one factor, or at the least cost."""
    present = np.array([size.half_width for size in stack.sizes])
    free = np.array(
        [not (f.fixed or _is_given(s)) for f, s in zip(freedoms, stack.sizes, strict=True)]
    )
    free &= budget.linear + budget.squared > 0
    least = np.where(free, [each.least for each in freedoms], present)
    most = np.where(free, [each.most for each in freedoms], present)
    floor = budget.used(least)
    # A tolerance of zero cannot be made, so free members need some room beyond the floor.
    if floor > budget.room + (-SUM_NOISE if (free & (least == 0)).any() else SUM_NOISE):
        return Allocation(None, budget.room, floor)
    cost, power = np.array([(each.cost, each.power) for each in freedoms]).T
    if by_cost:
        found = _cheapest(budget, least, most, cost, power, present)
    else:
        found = _loosest(budget, lambda factor: np.clip(present * factor, least, most))
    total = float(np.sum(cost[free] / found[free] ** power[free]))
    return Allocation(tuple(found.tolist()), budget.room, floor, total)


def allocate_worst_case(
    stack: Stack, limits: Interval, freedoms: Sequence[Adjustable], *, by_cost: bool
) -> Allocation:
    """As `allocate`, with the room cut until the true extremes of a curved response fit too."""
    budget = worst_case_budget(stack, limits)
    for _ in range(40):
        found = allocate(stack, budget, freedoms, by_cost=by_cost)
        if found.tolerances is None or stack.response is None:
            return found
        sizes = zip(stack.sizes, found.tolerances, strict=True)
        reached = extremes(replace(stack, sizes=tuple(about_middle(s, t) for s, t in sizes)))
        over = max(limits[0] - reached[0], reached[1] - limits[1]) if reached else math.inf
        if over <= SUM_NOISE:
            return found
        budget = replace(budget, room=budget.room - min(_OVERSHOOT * over, budget.room / 4))
    return Allocation(None, budget.room, budget.used(np.array(found.tolerances)))


def with_chords(stack: Stack) -> Stack:
    """The stack with a chord for each slope that is far flatter, as that of cos is at zero."""
    if stack.response is None:
        return stack
    middle, half = np.array([(size.middle, size.half_width) for size in stack.sizes]).T
    cases = middle[:, None] + np.hstack([np.diag(half), -np.diag(half)])
    rises = np.nan_to_num(np.abs(stack.response(cases) - stack.middle), posinf=0)
    chords = rises.reshape(2, -1).max(axis=0) / np.where(half > 0, half, 1)
    slopes = np.where(chords > 2 * np.abs(stack.sensitivities), chords, stack.sensitivities)
    return replace(stack, sensitivities=tuple(slopes.tolist()))


def about_middle(size: Limits, tolerance: float) -> Limits:
    return Limits(size.nominal, size.middle - tolerance, size.middle + tolerance)


def _room(centre: float, limits: Interval) -> float:
    return min(centre - limits[0], limits[1] - centre)


def _is_given(size: Limits) -> bool:
    """An exact size, or one whose scatter is stated in mm and would not follow its tolerance."""
    process = size.process or Process()
    stated = process.sigma is not None or process.mean is not None or bool(process.ranges)
    return stated or size.half_width == 0


def _loosest(budget: Budget, tolerances: Callable[[float], Vector]) -> Vector:
    """Bisect for the greatest factor whose tolerances, which grow with it, are in the budget."""
    low, high = -_LOG_RANGE, _LOG_RANGE
    for _ in range(60):
        middle = (low + high) / 2
        fits = budget.used(tolerances(math.exp(middle))) <= budget.room
        low, high = (middle, high) if fits else (low, middle)
    return tolerances(math.exp(low))


def _cheapest(
    budget: Budget, least: Vector, most: Vector, cost: Vector, power: Vector, start: Vector
) -> Vector:
    """Lagrange's condition: each member within its bounds saves the same per unit of budget.

    That use depends on the root of the sum of squares, so the root is found by iteration.
    """
    linear = np.where(least == most, 1.0, budget.linear)

    def at_price(factor: float) -> Vector:
        worth = np.log(cost * power * factor)
        log = worth / (power + 1)
        for _ in range(8):  # Newton's method, on a function that is nearly straight
            curved = budget.squared**2 * np.exp(log) / root
            use = linear + curved
            log -= (np.log(use) + (power + 1) * log - worth) / (power + 1 + curved / use)
        return np.clip(np.exp(log), least, most)

    found = start
    for _ in range(50):
        root = float(np.linalg.norm(budget.squared * found)) or 1.0
        before, found = found, _loosest(budget, at_price)
        if np.allclose(found, before, rtol=NOISE, atol=0):
            break
    return found

"""Following a mechanism through a finite motion. Lengths are in mm, angles in rad, times in s."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.kinematics.equations import Equations, Pose, State
from oamonto.mechanics.kinematics.linkage import Block, Coordinate
from oamonto.mechanics.kinematics.pairs import Variable
from oamonto.mechanics.kinematics.sparse import balance
from oamonto.mechanics.precision import CONVERGED, NOISE, SOLVER_NOISE, TINY
from oamonto.mechanics.screw_theory import TOLERANCE

MAX_STEPS = 50_000
_LONGEST_TURN = 0.2
"""In one step no link turns further than this, in rad, so none can reach another branch."""
_MAX_REFUSALS = 150
"""Steps in a row that may be halved while they stay short. Loops that bind would creep on."""
_MOST_STRAY, _LEAST_COSINE = 0.25, 0.9
"""A step is halved if closing the loops moves it by this share, or turns its way by more."""
_SINGULAR = 1e-3
"""A step that leaves this share of a direction of the Jacobian has met a singular position."""
_AT_LIMIT = 1e-3
"""A singular position within this share of a limit position is that one."""
_FINEST = 1e-9
"""The share of the whole sweep below which a step is not halved again."""
_GROWTH = 1.5
"""After a step that was taken, the next may be this many times as long."""
_BESIDE_CROSSING = 2e-3
"""In rad. Nearer than this to where two branches cross, the rates mix those of both."""
_LEAST_DAMPING = 1e-5
"""Enough to keep the tangent on its branch where the Jacobian loses a direction."""


@dataclass(frozen=True, eq=False)
class SampledMotion:
    """Samples of a motion. Each is at a time: the drives run steadily, forwards or backwards."""

    block: Block
    times: Vector
    poses: list[Pose]
    variables: list[tuple[int, Variable]]
    values: Matrix
    """How far each joint's variable has come since it was assembled, as [sample, variable]."""
    rates: Matrix
    """At a limit position they have no bound, and are NaN."""
    turning_points: list[tuple[int, float, float]]
    """A dead centre, where a variable reverses: its column, the time and its value."""
    change_points: list[float]
    """The times at which branches cross. The sweep keeps to the one that goes straight on."""
    limits: list[float]
    """The times beyond which the loops do not close. Each is a sample too."""

    def displacements(self, sample: int) -> dict[int, Frame]:
        """How each link has moved against its reference link. One that is left out has not."""
        block, tree = self.block, self.block.linkage.tree
        places = {link: index for index, link in enumerate(block.links)}
        moved: dict[int, Frame] = {}
        for link, joint in tree.parent_joint.items():
            if link in places:
                own = self.poses[sample].displacement(block, places[link])
                moved[link] = moved[block.base[link]] @ own if block.base[link] in moved else own
            elif (parent := sum(block.linkage.ends[joint]) - link) in moved:
                moved[link] = moved[parent]
        return moved


@dataclass(frozen=True, eq=False)
class _Point:
    """A position on the way, with the links' twists there for a second of time."""

    time: float
    state: State
    tangent: Vector
    miss: float
    gauges: State
    rates: Vector


def sweep(block: Block, rates: Mapping[Coordinate, float], times: Sequence[float]) -> SampledMotion:
    """Drive coordinates steadily, and sample at some times. The links are as assembled at zero.

    The block must have a closure. A motion that no rate sets is given the least movement. Raises
    OverflowError if the fastest link would have to be followed for too many steps.
    """
    tracker = _Tracker(block, rates, max(abs(time) for time in times))
    reached: dict[float, _Point] = {}
    limits = []
    for leg in ([t for t in times if t >= 0], [t for t in times if t < 0]):
        point = tracker.start()
        for time in sorted(leg, key=abs):
            point = tracker.follow(point, time)
            reached[point.time] = point
            if point.time != time:
                limits.append(point.time)
                break
    samples = [reached[time] for time in sorted(reached, reverse=times[0] > times[-1])]
    scales, low, high = tracker.gauges.scales, min(times), max(times)
    # A limit position is singular too, but no branch goes on from it.
    crossings = [
        t
        for t in tracker.change_points
        if all(abs(t / end - 1) > _AT_LIMIT for end in limits if end)
    ]
    return SampledMotion(
        block,
        np.array([sample.time for sample in samples]),
        [sample.state.pose for sample in samples],
        tracker.variables,
        np.array([sample.gauges.values for sample in samples]) * scales,
        np.array([s.rates * (math.nan if s.time in limits else 1.0) for s in samples]) * scales,
        [(n, t, value * scales[n]) for n, t, value in tracker.turning_points if low <= t <= high],
        [time for time in crossings if low <= time <= high],
        limits,
    )


class _Tracker:
    """Continuation: predict along the tangent, close the loops, and halve a step that strays."""

    def __init__(self, block: Block, rates: Mapping[Coordinate, float], duration: float) -> None:
        linkage, closure = block.linkage, block.closure or []
        self._size, self._finest = block.size, duration * _FINEST
        self._equations = Equations(block, [*closure, *map(linkage.row, rates)])
        self._speeds = np.append(np.zeros(len(closure)), list(rates.values()))
        self._speeds /= self._equations.scales
        conditions = {
            (joint, variable): condition
            for joint in block.joints
            for variable, condition in linkage.joints[joint].variables.items()
        }
        self.variables = list(conditions)
        self.gauges = Equations(block, [[(key[0], each)] for key, each in conditions.items()])
        self.turning_points: list[tuple[int, float, float]] = []
        self.change_points: list[float] = []
        self._senses = np.zeros(len(conditions))
        self._steps = 0

    def start(self) -> _Point:
        self._senses[:] = 0
        still = np.zeros(6 * len(self._equations.block.links))
        return self._point(0.0, self._equations.at(), 0.0, still, None)

    def follow(self, point: _Point, goal: float) -> _Point:
        """The point at a time or, if that cannot be reached, the last one before it."""
        longest, refusals = math.inf, 0
        if abs(goal - point.time) * self._pace(point.tangent) > MAX_STEPS * _LONGEST_TURN:
            self._steps = MAX_STEPS
        while point.time != goal and longest > self._finest and refusals < _MAX_REFUSALS:
            self._steps += 1
            if self._steps > MAX_STEPS:
                raise OverflowError(f"it takes more than the limit of {MAX_STEPS:,} steps")
            left = goal - point.time
            step = min(longest, _LONGEST_TURN / max(self._pace(point.tangent), TINY))
            pieces = math.ceil(abs(left) / step)
            reached = self._step(point, goal if pieces <= 1 else point.time + left / pieces)
            if reached is None:
                longest, refusals = abs(left) / max(pieces, 1) / 2, refusals + 1
                continue
            if abs(reached.time - point.time) * self._pace(point.tangent) > _LONGEST_TURN / 100:
                refusals = 0
            self._note_events(point, reached)
            point, longest = reached, _GROWTH * longest if step > self._finest else 0.0
        return self._through_change_point(point)

    def _through_change_point(self, point: _Point) -> _Point:
        """Where branches cross, the rates are the mean of those just before and just after."""
        reach = _BESIDE_CROSSING / max(self._pace(point.tangent), TINY)
        if not self.change_points or abs(point.time - self.change_points[-1]) > reach:
            return point
        before, after = (self._step(point, point.time + side * 2 * reach) for side in (-1, 1))
        if before is None or after is None:
            return point
        tangent, rates = (before.tangent + after.tangent) / 2, (before.rates + after.rates) / 2
        return replace(point, tangent=tangent, rates=rates)

    def _step(self, point: _Point, time: float) -> _Point | None:
        guess = point.tangent * (time - point.time)
        predicted = self._equations.at(point.state.pose.moved(guess, self._size), point.state)
        state, miss = self._equations.close(predicted, self._speeds * time)
        length = float(np.abs(guess).max())
        strayed = max(
            np.abs(state.pose.rotations - predicted.pose.rotations).max(),
            np.abs(state.pose.centres - predicted.pose.centres).max() / self._size,
        )
        # Rounded coordinates keep redundant loops from closing exactly, by a share of the way gone.
        is_closed = miss <= point.miss + 2 * TOLERANCE * length + CONVERGED
        if not is_closed or strayed > _MOST_STRAY * length + NOISE:
            return None
        reached = self._point(time, state, miss, point.tangent, point.gauges)
        is_smooth = reached.tangent @ point.tangent >= _LEAST_COSINE * math.sqrt(
            (reached.tangent @ reached.tangent) * (point.tangent @ point.tangent)
        )
        return reached if is_smooth else None

    def _point(
        self, time: float, state: State, miss: float, tangent: Vector, near: State | None
    ) -> _Point:
        # Correcting the last tangent, with damping, keeps it where branches cross.
        damping = SOLVER_NOISE if near is None else max(_LEAST_DAMPING, math.sqrt(miss) / 30)
        for _ in range(2):
            gaps = self._speeds[:, None] - state.jacobian @ tangent[:, None]
            no_loads = np.zeros((len(tangent), 1))
            tangent = tangent + balance(state.jacobian, gaps, no_loads, damping)[1][:, 0]
        gauges = self.gauges.at(state.pose, near)
        rates = (gauges.jacobian @ tangent[:, None])[:, 0]
        return _Point(time, state, tangent, miss, gauges, rates)

    def _pace(self, tangent: Vector) -> float:
        """The fastest turn of a link, in rad/s. A slide by five times the size counts as a rad."""
        return float(np.abs(tangent.reshape(-1, 6) / [1, 1, 1, 5, 5, 5]).max())

    def _note_events(self, before: _Point, after: _Point) -> None:
        for point in (before, after):
            moving = np.abs(point.rates) > TOLERANCE * self._pace(point.tangent)
            senses = np.sign(point.rates) * moving
            for column in np.flatnonzero(senses * self._senses < 0).tolist():
                self.turning_points.append((column, *_turning_point(before, after, column)))
            self._senses = np.where(moving, senses, self._senses)
        if before.state.jacobian.is_small:
            self._note_change_point(before, after)

    def _note_change_point(self, before: _Point, after: _Point) -> None:
        """Across a singular position, one direction of the Jacobian turns over."""
        one, other = (point.state.jacobian.dense() for point in (before, after))
        left, values, right = np.linalg.svd(one, full_matrices=False)
        kept = values > SOLVER_NOISE
        growth = np.linalg.eigvals((left.T[kept] @ other @ right[kept].T) / values[kept, None])
        least = float(growth.real.min(initial=1.0))
        if least < _SINGULAR:
            time = before.time + (after.time - before.time) / (1 - min(least, 0.0))
            recent = self.change_points[-1:]
            if not recent or abs(time - recent[0]) > 2 * abs(after.time - before.time):
                self.change_points.append(time)


def _turning_point(before: _Point, after: _Point, column: int) -> tuple[float, float]:
    """The time and the value at which the cubic through two points and their rates is flat."""
    step = after.time - before.time
    start, end = (float(point.gauges.values[column]) for point in (before, after))
    first, last = (float(point.rates[column]) * step for point in (before, after))
    rise = end - start
    cubic = np.polynomial.Polynomial(
        [start, first, 3 * rise - 2 * first - last, first + last - 2 * rise]
    )
    slope, (low, high) = cubic.deriv(), (0.0, 1.0)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (low, middle) if slope(middle) * last > 0 else (middle, high)
    return before.time + low * step, float(cubic(low))


def crossing(times: Vector, values: Vector, bound: float) -> float:
    """The time at which values first pass a bound, or else the first time."""
    for (start, one), (end, other) in pairwise(zip(times.tolist(), values.tolist(), strict=True)):
        if one != other and (one - bound) * (other - bound) <= 0:
            return float(start + (end - start) * (bound - one) / (other - one))
    return float(times[0])

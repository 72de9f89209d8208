"""How every link moves on the way from the drawn position to one end of a sweep."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry.travel import Travel
from oamonto.mechanics.kinematics.linkage import Coordinate
from oamonto.mechanics.precision import NOISE, SOLVER_NOISE, ZERO
from oamonto.solvers.geometry.placed_solids import PlacedSolid, placed_solids
from oamonto.solvers.kinematics.mechanism import SWEEP, Mechanism, Solution, solution
from oamonto.solvers.kinematics.sweeps import (
    DEFAULT_STEPS,
    MechanismSweep,
    assembled_value,
    run_sweep,
    variable_of,
)

_LONGEST_TURN = 0.2
"""Of any joint from one station to the next, in rad."""
_LONG = 100.0
"""A slide of this many mm counts as a turn of a radian, in measuring the way gone."""


@dataclass(frozen=True, eq=False)
class LinkCourse:
    """A sweep that starts where the mechanism is drawn, at stations that lie close together."""

    swept: MechanismSweep

    @classmethod
    def to(cls, facts: Facts, solved: Solution, lead: Coordinate, travel: float) -> "LinkCourse":
        """As far as the mechanism goes towards a travel. Raises Undetermined, with the reason."""
        start, steps = assembled_value(solved.mechanism, lead), DEFAULT_STEPS
        course = cls(run_sweep(facts, solved, lead, start + np.linspace(0, travel, steps + 1)))
        turns = course._changes[:, course._is_angle].max(axis=1, initial=0)
        if (counts := np.ceil(turns / _LONGEST_TURN).clip(1)).max(initial=1) > 1:
            ends = course.travels
            stretches = zip(ends, ends[1:], counts.astype(int), strict=False)
            stations = np.concatenate(
                [[0], *(np.linspace(a, b, n + 1)[1:] for a, b, n in stretches)]
            )
            course = cls(run_sweep(facts, solved, lead, start + stations))
        return course

    @property
    def drive(self) -> Node:
        return self.swept.mechanism.connections[self.swept.lead.joint]

    @cached_property
    def travels(self) -> Vector:
        """The drive's, from the drawn position, at each station."""
        return np.asarray(self.swept.sweep.times * self.swept.rate)

    def link(self, part: Node) -> int | None:
        """The link that a part moves with. None if it stands still."""
        link = self.swept.mechanism.links.of_artifact.get(part)
        return link if link in self._moving else None

    def displacements(self, part: Node) -> list[Frame]:
        return self._displacements(self.link(part))

    def axles(self, first: PlacedSolid, second: PlacedSolid) -> tuple[Frame, Frame] | None:
        """Parallel axes about which two parts turn in some third link, each in its part's frame."""
        for third in (None, *self._moving):
            ours = self._axle(self.link(first.part), third)
            theirs = ours and self._axle(self.link(second.part), third)
            if ours and theirs and abs(ours.z @ theirs.z) > 1 - NOISE / 10:
                return first.frame.inverse() @ ours, second.frame.inverse() @ theirs
        return None

    def between(self, still: PlacedSolid, moving: PlacedSolid) -> Travel:
        """The way that one part goes, as seen from another."""
        way = self._against(self.link(still.part), self.link(moving.part))
        return way.between(still.frame.inverse(), moving.frame)

    def travel_at(self, place: float) -> float:
        """The drive's travel at a place on the way."""
        near, weights = Travel([_STILL] * len(self.travels), self._progress).weights(place)
        return float(weights @ self.travels[near])

    def of(self, placed: PlacedSolid) -> Travel:
        """The way that a part goes in the product's frame."""
        return self._against(None, self.link(placed.part)).between(_STILL, placed.frame)

    def _axle(self, link: int | None, third: int | None) -> Frame | None:
        """Where it lies in the product as drawn."""
        if (link, third) not in self._axles:
            way = self._against(third, link)
            fixed = way.axis(_LONG * np.vstack([np.eye(3), -np.eye(3)]))
            self._axles[link, third] = fixed[0] if fixed and fixed[1] else None
        return self._axles[link, third]

    def _against(self, still: int | None, moving: int | None) -> Travel:
        if (still, moving) not in self._relative:
            both = zip(self._displacements(still), self._displacements(moving), strict=True)
            frames = [ours.inverse() @ theirs for ours, theirs in both]
            self._relative[still, moving] = Travel(frames, self._progress)
        return self._relative[still, moving]

    @cached_property
    def _axles(self) -> dict[tuple[int | None, int | None], Frame | None]:
        return {}

    def _displacements(self, link: int | None) -> list[Frame]:
        return [_STILL if link is None else moved[link] for moved in self.swept.displacements]

    @cached_property
    def _moving(self) -> set[int]:
        return {
            link
            for moved in self.swept.displacements
            for link, frame in moved.items()
            if np.abs(frame.origin).max() + np.abs(frame.rotation - _STILL.rotation).max()
            > SOLVER_NOISE
        }

    @cached_property
    def _is_angle(self) -> np.ndarray:
        return np.array([variable.is_angle for _, variable in self.swept.sweep.variables], bool)

    @cached_property
    def _changes(self) -> Vector:
        return np.abs(np.diff(self.swept.sweep.values, axis=0))

    @cached_property
    def _progress(self) -> Vector:
        steps = np.linalg.norm(self._changes / np.where(self._is_angle, 1, _LONG), axis=1)
        return np.append(0.0, np.cumsum(np.maximum(steps, ZERO)))

    @cached_property
    def _relative(self) -> dict[tuple[int | None, int | None], Travel]:
        return {}


def courses(facts: Facts, lead: Coordinate, travels: Sequence[float]) -> list[LinkCourse]:
    """The ways out from the drawn position that cover some travels: one, or one to each side."""
    solved, (low, high) = solution(facts), (f([0.0, *travels]) for f in (min, max))
    found = [LinkCourse.to(facts, solved, lead, end) for end in (high, low) if solved and end]
    return [course for course in found if len(course.travels) > 1]


@reading
def stated_courses(facts: Facts) -> list[LinkCourse]:
    """Those of the product's own `sweep` keys. The hook of sweeps says why any cannot be run."""
    found: list[LinkCourse] = []
    if any(map(facts.index, SWEEP)) and (solved := solution(facts)):
        for lead, amount in solved.mechanism.applied(facts, SWEEP)[0].items():
            with suppress(Undetermined):
                found += courses(facts, lead, [amount])
    return found


def free_courses(facts: Facts, lead: Coordinate) -> list[LinkCourse]:
    """Both ways as far as a joint may go: its range, or else a turn or the product's length."""
    if not (solved := solution(facts)) or not (placed := placed_solids(facts)):
        return []
    length = np.linalg.norm(np.ptp(np.concatenate([each.box for each in placed]), axis=0))
    with suppress(Undetermined):
        return courses(facts, lead, free_ends(solved.mechanism, lead, float(length)))
    return []


def free_ends(found: Mechanism, lead: Coordinate, length: float) -> tuple[float, float]:
    """The travels to the ends of a joint's range. An open end is a turn, or a length, away."""
    start, far = assembled_value(found, lead), math.tau if lead.angular else length
    low, high = found.pairs[lead.joint].ranges.get(variable_of(found, lead), (None, None))
    return -far if low is None else low - start, far if high is None else high - start


_STILL = Frame.identity()

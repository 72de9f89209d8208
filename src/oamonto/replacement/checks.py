"""One requirement held against a candidate: the numbers, from which the rules decide."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from oamonto.mechanics.frames import Frame
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.units import show

NO_FINDING = "no such finding"


class Step(StrEnum):
    """The kinds of check, in the order in which they are made."""

    FUNCTION = "function"
    FLOW = "flow"
    SPACE = "space"
    FEATURE = "feature"
    SIZE = "size"
    RATING = "rating"
    TRIAL = "trial"
    DIFFERENCE = "difference"


@dataclass(frozen=True)
class Machining:
    """An operation that takes material off a candidate, and what it does, in the candidate's frame.

    It makes `result` in place of `before`, or it cuts off `amount` behind `cut`, whose z points
    out of the material.
    """

    operation: str
    feature: str
    amount: float
    detail: str
    before: PlacedFeature | None = None
    result: PlacedFeature | None = None
    cut: Frame | None = None


@dataclass(frozen=True)
class Figures:
    """An offered value beside the limit that the place sets and the value that the old part has.

    To fall short of the limit is a fault. To fall short of the old part is undetermined.
    """

    offered: float
    required: float | None = None
    old: float | None = None
    is_upper: bool = False
    """Whether less is better."""
    allowance: float = 0.0
    unit: str = "mm"

    def spare(self, limit: float | None) -> float:
        if limit is None:
            return math.inf
        if self.is_upper:
            return limit + self.allowance - self.offered
        return self.offered + self.allowance - limit


@dataclass(frozen=True)
class Measurement:
    """One check, in words and in figures.

    The rules give its outcome. The properties here foresee it, to guide the search for a placement.
    """

    step: Step
    aspect: str
    required: str
    offered: str
    figures: Figures | None
    lacks: str | None = None
    """The data without which there are no figures, or that would show whether less than the old
    part has is enough."""
    edit: Machining | None = None
    feature: str | None = None
    required_by: tuple[str, ...] = ()

    @property
    def margin(self) -> float:
        """What is to spare of the stricter of the limit and the old value, as a share of it."""
        figures = self.figures
        limits = [n for n in (figures.required, figures.old) if n is not None] if figures else []
        return min((figures.spare(n) / (abs(n) or 1.0) for n in limits if figures), default=0.0)

    @property
    def is_met(self) -> bool:
        return self.figures is not None and self.margin >= 0

    @property
    def breaks_limit(self) -> bool:
        return self.figures is not None and self.figures.spare(self.figures.required) < 0

    @property
    def is_beyond_rework(self) -> bool:
        return self.breaks_limit and self.edit is None


def at_least(
    offered: float,
    required: float | None = None,
    *,
    old: float | None = None,
    allowance: float = 0.0,
    unit: str = "mm",
) -> Figures:
    return Figures(offered, required, old, False, allowance, unit)


def at_most(
    offered: float,
    required: float | None = None,
    *,
    old: float | None = None,
    allowance: float = 0.0,
    unit: str = "mm",
) -> Figures:
    return Figures(offered, required, old, True, allowance, unit)


def between(offered: float, least: float, most: float, allowance: float = 0.0) -> Figures:
    """Against the nearer of two limits."""
    is_upper = most - offered < offered - least
    return Figures(offered, most if is_upper else least, None, is_upper, allowance, "")


def wanted(step: Step, aspect: str, required: str, offered: str, count: int) -> Measurement:
    """A count of things of which there must be one, such as features that suit a mate."""
    return Measurement(step, aspect, required, offered, at_least(count, 1, unit=""))


def unwanted(step: Step, aspect: str, required: str, offered: str, count: int) -> Measurement:
    """A count of things of which there may be none, such as new errors."""
    return Measurement(step, aspect, required, offered, at_most(count, 0, unit=""))


def unknown(
    step: Step, aspect: str, required: str, lacks: str, offered: str = "not stated"
) -> Measurement:
    return Measurement(step, aspect, required, offered, None, lacks)


def rank_key(found: Sequence[Measurement]) -> tuple[int, int, float]:
    """To choose between ways of meeting a requirement: faults, all that is unmet, then margins."""
    faults, unmet = sum(m.is_beyond_rework for m in found), sum(not m.is_met for m in found)
    return faults, unmet, -sum(each.margin for each in found)


def mm(length: float) -> str:
    return f"{figure(length)} mm"


def figure(number: float) -> str:
    return show(round(number, 4), 8)

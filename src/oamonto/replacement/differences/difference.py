"""One thing in which a candidate differs from the old part."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from pyoxigraph import NamedNode

from oamonto.graph.terms import Value
from oamonto.replacement.checks import Measurement


class Change(StrEnum):
    PROPERTY = "property"
    FEATURE_LOST = "feature lost"
    FEATURE_GAINED = "feature gained"
    FEATURE_CHANGED = "feature changed"
    MATERIAL_ADDED = "material added"
    MATERIAL_REMOVED = "material removed"


@dataclass(frozen=True)
class StatedValue:
    """A value in words, which are empty where a part is silent, and as a number if it is one."""

    text: str = ""
    number: float | None = None
    unit: str = ""


@dataclass(frozen=True, eq=False)
class MeasuredDifference:
    change: Change
    key: str
    """What differs, such as `material` or `diameter`, in lower case."""
    subject: str
    """The same with the feature that has it. The user accepts a difference by this name."""
    old: StatedValue
    offered: StatedValue
    covered_by: Measurement | None = None
    """The check that holds the offered value against the place."""
    context: Mapping[NamedNode, Value] = field(default_factory=dict)
    """What else the rules need to know of it."""


def covering(
    checks: Iterable[Measurement], aspect: str, feature: str | None = None
) -> Measurement | None:
    """The check of an aspect that has least to spare."""
    found = (each for each in checks if each.aspect == aspect and feature in (None, each.feature))
    return min(found, key=lambda each: (each.is_met, each.margin), default=None)

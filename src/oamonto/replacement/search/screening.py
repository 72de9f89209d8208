"""A cheap look at many candidates at once, by their sizes and ratings alone.

The screen only chooses the order in which candidates are judged. It gives no verdict.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM, RDFS
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry.alignment import NEAR
from oamonto.mechanics.precision import SAME_FIGURE
from oamonto.mechanics.topology import reachable
from oamonto.model.features import Shape
from oamonto.model.ratings import read_loading
from oamonto.replacement.allowed_limits import AllowedRange
from oamonto.replacement.interface import MateRequirement
from oamonto.replacement.items import Item
from oamonto.replacement.measure.functions_and_ratings import place_loads
from oamonto.replacement.measure.matching import can_serve
from oamonto.replacement.measure.placement import PlacementSearch

CUT, UNKNOWN, MISS = 1.0, 1e2, 1e4
"""What a mate adds to a score if it needs rework, lacks data or is missed, with how far off."""

_BROAD = {OAM.MachineElement, OAM.Fastener, OAM.ThreadedFastener}
_CUTTABLE = (Shape.CYLINDER, Shape.SLOT)


@dataclass(frozen=True)
class Outlines:
    """Many candidates of one kind, as arrays with a row for each. NaN is unknown."""

    count: int
    features: Sequence[tuple[Shape | None, bool | None, Mapping[str, Vector]]]
    """The shape of each, whether it is internal, and its sizes."""
    box: Matrix | None = None
    ratings: Mapping[str, Vector] = field(default_factory=dict)
    hardened: bool = False


class Screen:
    """Scores candidates for places. The less the better, and 0 where nothing is against one."""

    def __init__(self, fitters: Sequence[PlacementSearch]) -> None:
        every = (
            d for fitter in fitters for d in fitter.interface.requirements if d.touches and d.ranges
        )
        alike = {(d.old.shape, d.old.internal, _engaged(d), *d.ranges.values()): d for d in every}
        self.requirements, self.old = list(alike.values()), fitters[0].interface.old
        self._rooms = [f.room.size for f in fitters if f.room and not f.room.from_features]
        self._loads: list[tuple[str, float, float]] = []
        for interface in (fitter.interface for fitter in fitters):
            rated = read_loading(interface.facts, interface.old.node, OAM.hasRatings)
            duty = read_loading(interface.facts, interface.old.node, OAM.hasDuty)
            self._loads += [
                (name, load.value, load.value if load.complete else rated.get(name, 0.0))
                for name, load in place_loads(interface).items()
                if name in rated or name in duty
            ]

    def scores(self, outlines: Outlines) -> Vector:
        total = np.zeros(outlines.count)
        for requirement in self.requirements:
            total += _nearest(requirement, outlines)
        for room in self._rooms if outlines.box is not None else ():
            box = np.sort(np.asarray(outlines.box), axis=1)
            excess = np.nan_to_num((box - np.sort(room)).max(axis=1) - NEAR) / (room.max() or 1.0)
            total += np.where(
                excess > 0, (UNKNOWN if outlines.hardened else CUT) + _small(excess), 0
            )
        for name, least, enough in self._loads:
            rated = outlines.ratings.get(name, np.full(outlines.count, np.nan)) * (1 + SAME_FIGURE)
            total += np.where(rated < least, MISS, np.where(rated >= enough, 0, UNKNOWN))
        return total


def is_other_kind(old: Item, element: str) -> bool:
    """Whether a class of machine element cannot do an old part's work, as a screw a bearing's."""
    if not (element and old.elements):
        return False
    own: Node = OAM[element]
    above = reachable([own], lambda cls: old.facts.nodes(cls, RDFS.subClassOf))
    return bool(old.elements - _BROAD) and (old.elements - _BROAD).isdisjoint(above)


def _nearest(requirement: MateRequirement, outlines: Outlines) -> Vector:
    cuttable = requirement.old.shape in _CUTTABLE and not outlines.hardened
    absent = CUT + 1 if cuttable and requirement.old.internal else MISS + 1
    best = np.full(outlines.count, absent if outlines.features else UNKNOWN)
    for shape, internal, sizes in outlines.features:
        if can_serve(requirement, shape, internal):
            score = np.zeros(outlines.count)
            for size, allowed in requirement.ranges.items():
                if allowed and size != "toothCount":
                    score += _off(allowed, sizes.get(size), bool(internal), cuttable=cuttable)
            if (engaged := _engaged(requirement)) and "length" in sizes:
                short = (engaged - NEAR - sizes["length"]) / engaged
                score += np.where(
                    short > 0, (CUT if cuttable and internal else MISS) + _small(short), 0
                )
            best = np.minimum(best, score)
    return best


def _off(
    allowed: AllowedRange, values: Vector | None, internal: bool, *, cuttable: bool
) -> Vector | float:
    if values is None:
        return UNKNOWN
    under, over = allowed.low - allowed.reach - values, values - allowed.high - allowed.reach
    spare, lacking = (under, over) if internal else (over, under)
    scale = abs(allowed.high) or 1.0
    # A nominal size outside the range may yet have limits within it, but is the less likely to.
    beside = np.maximum(
        allowed.low - allowed.slack - values, values - allowed.high - allowed.slack
    ).clip(0)
    score = np.where(
        spare > 0, (CUT if cuttable else MISS) + _small(spare / scale), _small(beside) / 2
    )
    score = np.where(lacking > 0, MISS + _small(lacking / scale), score)
    return np.where(np.isnan(values), UNKNOWN, score)


def _engaged(requirement: MateRequirement) -> float | None:
    is_needed = requirement.old.length and not (
        requirement.is_loose_screw or requirement.is_undrawn_thread
    )
    return requirement.site.length if requirement.site and is_needed else None


def _small(error: Vector) -> Vector:
    return np.asarray(np.abs(error) / (1 + np.abs(error)))

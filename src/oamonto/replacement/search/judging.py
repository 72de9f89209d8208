"""Measuring one candidate against a place, and listing how it differs from the old part."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from oamonto.graph.vocabulary import CPM, OAM
from oamonto.model.features import Shape
from oamonto.model.ratings import read_loading
from oamonto.model.structure import shared_values
from oamonto.replacement.checks import Measurement, Step, at_most, rank_key, unknown, unwanted
from oamonto.replacement.differences.behaviors import behavior_differences
from oamonto.replacement.differences.difference import Change, MeasuredDifference
from oamonto.replacement.differences.features import feature_differences
from oamonto.replacement.differences.inner_parts import inner_differences
from oamonto.replacement.differences.material import material_differences
from oamonto.replacement.differences.properties import NAMING, property_differences
from oamonto.replacement.differences.tolerances import dimension_differences
from oamonto.replacement.interface import Interface
from oamonto.replacement.items import Item
from oamonto.replacement.measure.functions_and_ratings import (
    measure_functions,
    measure_inner_ratings,
    measure_ratings,
    place_loads,
)
from oamonto.replacement.measure.installation import Installation
from oamonto.replacement.measure.placement import PlacementSearch
from oamonto.replacement.search.trial import Trials
from oamonto.tabular import counted, listing

_OTHER_WAYS = 3


@dataclass(frozen=True, eq=False)
class Judgement:
    """All that was measured of a candidate. The rules make a verdict of it."""

    item: Item
    installations: Sequence[Installation]
    measurements: Sequence[Measurement]
    differences: Sequence[MeasuredDifference]
    is_same_part: bool
    not_judged: Sequence[str]

    @property
    def is_same_article(self) -> bool:
        """Whether it has the old part's very solid or, without a CAD model, its part number."""
        old = self.installations[0].placed.interface.old
        if old.digests or self.item.digests:
            return self.installations[0].is_same_shape
        numbers = [shared_values(e.facts, e.node, OAM.partNumber) for e in (old, self.item)]
        return bool(numbers[0]) and numbers[0] == numbers[1]


def judge(trials: Trials, fitters: Sequence[PlacementSearch], item: Item) -> Judgement:
    installations = [fitters[0].fit(item)]
    installations += [fitter.fit_as(item, installations[0]) for fitter in fitters[1:]]
    stated = [
        each
        for fitter in fitters
        for measure in (measure_functions, measure_ratings)
        for each in measure(fitter.interface, item)
    ]
    if item.doubt:
        stated.append(unknown(Step.FEATURE, "kind", "one that is known", item.doubt, "not known"))
    found = _with_installations(stated, installations)
    differences = _differences(installations, found)
    is_same = _is_same_part(installations[0], differences, stated)
    if is_same:
        found = [each for each in found if not _is_old_parts_too(each, item)]
        found.append(unwanted(Step.TRIAL, "same part", "no difference", "none", 0))
    if _can_be_tried(installations, found) and (trials.is_extended or not is_same):
        installations, tried = _best_trial(trials, fitters, installations)
        found = (
            [*found, *tried] if is_same else _with_installations([*stated, *tried], installations)
        )
        differences = _differences(installations, found)
    found += (each for fitter in fitters for each in _unmated(fitter.interface, differences))
    skipped = (text for fitter in fitters for text in _not_judged(fitter, item, found))
    return Judgement(item, installations, found, differences, is_same, list(dict.fromkeys(skipped)))


def _with_installations(
    stated: Sequence[Measurement], installations: Sequence[Installation]
) -> list[Measurement]:
    placed = (
        m for each in installations for m in (*each.measurements, *measure_inner_ratings(each))
    )
    return [*stated, *placed]


def _differences(
    installations: Sequence[Installation], checks: Sequence[Measurement]
) -> list[MeasuredDifference]:
    placed = installations[0].placed
    found = [
        each
        for compare in (property_differences, dimension_differences, behavior_differences)
        for each in compare(placed.interface.old, placed.item, checks)
    ]
    found += inner_differences(installations[0], checks)
    for installed in {id(each.measurements): each for each in reversed(installations)}.values():
        found += [*feature_differences(installed, checks), *material_differences(installed, checks)]
    # In several places, a difference counts once for each way in which it may matter.
    distinct = {
        (each.subject, each.old, each.offered, bool(each.covered_by), *each.context.items()): each
        for each in found
    }
    return list(distinct.values())


def _is_same_part(
    installed: Installation,
    differences: Sequence[MeasuredDifference],
    stated: Sequence[Measurement],
) -> bool:
    """Whether it differs in name at most, and enough is known of both for that to mean much."""
    old, new = installed.placed.interface.old, installed.placed.item
    is_reworked = any(each.edit for each in installed.measurements) and not installed.is_same_shape
    if new.doubt or is_reworked or any(each.key not in NAMING for each in differences):
        return False
    if installed.is_same_shape:
        return True
    numbers = [shared_values(each.facts, each.node, OAM.partNumber) for each in (old, new)]
    if old.is_assembly or new.is_assembly or old.digests or new.digests:
        return False
    if all(numbers) or not (old.features and new.features):
        label = old.facts.label(old.facts.node(old.node, OAM.hasDesign) or old.node)
        names = [
            number or [each.facts.label(each.node)]
            for number, each in zip(numbers, (old, new), strict=True)
        ]
        # A stock list may have as its number what a bill of materials has as the name.
        is_listed = numbers[1] == [label] and any(map(str.isdigit, label))
        return (names[0] == names[1] or is_listed) and bool(old.features) == bool(new.features)
    return all(each.is_met for each in stated if each.step is not Step.RATING)


def _is_old_parts_too(check: Measurement, item: Item) -> bool:
    """Whether a fault of the very same part lies in how it is drawn, and not in a stated limit."""
    if check.is_met or not check.figures:
        return False
    is_read_from_faces = bool(item.digests) and check.step is Step.FEATURE
    return is_read_from_faces or check.aspect in ("contact", "clearance") or not check.breaks_limit


def _can_be_tried(installations: Sequence[Installation], found: Sequence[Measurement]) -> bool:
    is_never_cut = installations[0].placed.item.is_never_cut
    if any(each.is_beyond_rework or (is_never_cut and each.breaks_limit) for each in found):
        return False
    return all(
        f.placed.interface.is_like_for_like
        or len(f.matches) == len(f.placed.interface.requirements)
        for f in installations
    )


def _best_trial(
    trials: Trials, fitters: Sequence[PlacementSearch], first: list[Installation]
) -> tuple[list[Installation], list[Measurement]]:
    """An item that mates in several ways may work in one only, as a reducer does."""
    best, checks = first, trials.run(first)
    others = zip(
        *(f.alternatives(each) for f, each in zip(fitters, first, strict=True)), strict=False
    )
    for installations in islice(others, _OTHER_WAYS) if rank_key(checks)[1] else ():
        if rank_key(again := trials.run(installations)) < rank_key(checks):
            best, checks = list(installations), again
        if not rank_key(checks)[1]:
            break
    return best, checks


def _unmated(
    interface: Interface, differences: Sequence[MeasuredDifference]
) -> Iterator[Measurement]:
    """Where a connection has no mates, any of the old part's features may be what makes it."""
    name = interface.old.name
    changes = sum(
        each.change is not Change.PROPERTY and not each.covered_by for each in differences
    )
    for association in interface.unmated:
        connection = interface.facts.name(association.node)
        yield Measurement(
            Step.FEATURE,
            "mates",
            "the old part's other features",
            counted(changes, "difference"),
            at_most(changes, old=0, unit=""),
            f"the features by which {name} makes {connection}, as its mates",
            required_by=(connection,),
        )
    if not interface.requirements:
        lacks = "the old part's sizes, which are not known; state them as its 'features'"
        yield unknown(Step.FEATURE, "features", "those of the old part", lacks, "none to compare")


def _not_judged(fitter: PlacementSearch, item: Item, found: Sequence[Measurement]) -> Iterator[str]:
    interface, old, steps = fitter.interface, fitter.interface.old, {each.step for each in found}
    if interface.is_like_for_like:
        yield "compared like for like: the old part has no mates, so it is itself the specification"
    if Step.FUNCTION not in steps:
        yield "function was not judged, nor were flows: the product states none for this place"
    elif Step.FLOW not in steps:
        yield "flows of energy, material or signals were not judged: the old part states none"
    if fitter.room is None or fitter.room.from_features:
        yield "overall size was judged by features alone: the place has no 'size' or 'envelope'"
    if not (old.digests or interface.is_like_for_like):
        yield "collisions were judged by boxes and features alone, not by whole shapes"
    if not any(map(_shows_material, (old, item))):
        yield "material was not judged: neither part names one"
    yield from _loose_ends(interface)
    yield from _unrated(interface, item, steps)
    if Step.TRIAL not in steps:
        yield "stack-ups, motion and design checks were not run: the candidate does not fit"


def _shows_material(item: Item) -> bool:
    props = (CPM.hasMaterial, OAM.designation)
    said = (shared_values(item.facts, part, prop) for part in item.frames for prop in props)
    return item.is_rolling_bearing or any(said)


def _loose_ends(interface: Interface) -> Iterator[str]:
    def names(requirements: Iterator[str]) -> str:
        return listing(list(dict.fromkeys(requirements)), 5)

    fits = [
        d
        for d in interface.requirements
        if d.touches and d.old.shape in (Shape.CYLINDER, Shape.SLOT)
    ]
    if plain := names(d.old.name for d in fits if not (d.old.limits or d.screw)):
        yield f"tolerances were not judged where the product gives no limits: {plain}"
    if endless := names(d.old.name for d in fits if d.site and not d.site.length):
        yield f"the engaged length was not judged where the product gives none: {endless}"


def _unrated(interface: Interface, item: Item, steps: set[Step]) -> Iterator[str]:
    rated = read_loading(item.facts, item.node, OAM.hasRatings)
    if Step.RATING not in steps:
        loaded = any(load.value for load in place_loads(interface).values())
        cause = "neither part states a rating" if loaded and not rated else "no load is known"
        yield f"ratings were not judged: {cause}"
    elif (
        "dynamicLoad" in rated
        and not place_loads(interface, (item.facts, item.node))["dynamicLoad"].ample
        and "life" not in read_loading(interface.facts, interface.old.node, OAM.hasDuty)
    ):
        yield "bearing life was not judged: the place's 'duty' states no 'life'"

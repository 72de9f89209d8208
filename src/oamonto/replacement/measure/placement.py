"""Fitting a candidate into a place: the rigid placement and the matching that serve it best."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Sites, placements
from oamonto.mechanics.geometry.superposition import overlays
from oamonto.model.ratings import read_envelope
from oamonto.replacement.checks import Machining, Measurement, Step
from oamonto.replacement.interface import Interface, MateRequirement
from oamonto.replacement.interface_reader import as_specification
from oamonto.replacement.items import Item
from oamonto.replacement.measure import rework
from oamonto.replacement.measure.installation import Installation
from oamonto.replacement.measure.interference import (
    measure_collisions,
    measure_solids,
    stays_within_product,
)
from oamonto.replacement.measure.matching import attributed, can_serve, penalties_of, serve
from oamonto.replacement.measure.pairing import unshared_features
from oamonto.replacement.measure.placed import PlacedCandidate
from oamonto.replacement.measure.positions import misplacement
from oamonto.replacement.measure.screws import blind_screws, measure_screws
from oamonto.replacement.measure.space import (
    measure_space,
    read_room,
)

MAX_PLACEMENTS = 48
"""How many of the most promising placements are measured in full."""

_PATIENCE = 24
"""The search ends after so many placements in a row that are no better."""
_OVERLAYS = 6
"""How many ways of laying a candidate over the old part are tried."""
_MISSES = ("position", "direction", "mating feature")
_ROUNDS_OF_REWORK = 4
_UNKNOWN_PLACE = 0.4
"""The miss by which a feature without a place is ranked among those that have one."""
_TIE_BREAK = 1e-3


class PlacementSearch:
    """Fits candidates into one place."""

    def __init__(self, interface: Interface) -> None:
        self.interface, self.room = interface, read_room(interface)
        self.screws = list(blind_screws(interface))

    def fit(self, item: Item, first: Frame | None = None) -> Installation:
        """`first` is a placement to try before any is searched for."""
        tried = []
        for placement in islice(self._laid_over(item, first), _OVERLAYS):
            tried.append(self._with_solids(self._at(item, placement)))
            if tried[-1].is_same_shape or not any(tried[-1].shortfall):
                return tried[-1]
        fewest = min((each.unlikeness for each in tried), default=0)
        tied = (each for each in tried if each.unlikeness == fewest)
        likest = max(
            tied, key=lambda each: (each.placed.shared_volume, -each.shortfall[0]), default=None
        )
        best = self._with_solids(self._search(item))
        if likest and likest.is_variant and any(best.shortfall):
            # A variant of the old part is meant to lie as that does, which says best what is wrong.
            return likest
        best = min([*tried, best], key=lambda each: each.rank)
        # Nothing but its collisions shows which way round a part of another shape is to lie.
        others = islice(self.alternatives(best), _OVERLAYS) if _only_collides(best) else ()
        return next((each for each in others if not each.shortfall[0]), best)

    def fit_as(self, item: Item, other: Installation) -> Installation:
        """Fit an item that has been fitted into another place of the same design."""
        ours, theirs = self.interface, other.placed.interface
        rooms = (read_envelope(each.facts, each.old.node) for each in (ours, theirs))
        is_alike = len(ours.requirements) == len(theirs.requirements) and not ours.old.digests
        if is_alike and ours.is_like_for_like and theirs.is_like_for_like and not any(rooms):
            twins = dict(zip(theirs.requirements, ours.requirements, strict=True))
            matches = {twins[asked]: feature for asked, feature in other.matches.items()}
            return Installation(replace(other.placed, interface=ours), matches, other.measurements)
        return self.fit(item, other.placed.placement)

    def _search(self, item: Item) -> Installation:
        best, in_vain = None, 0
        for placement in islice(
            self._placements(item, self.interface.requirements), MAX_PLACEMENTS
        ):
            installed = self._at(item, placement)
            if best is None or installed.shortfall < best.shortfall:
                in_vain = 0
            if best is None or installed.shortfall[0] <= best.shortfall[0]:
                best = min(best or installed, installed, key=lambda each: each.rank)
            # The placements come best first, so one that misses a mate bodes ill for the rest.
            faults = [m for m in installed.measurements if m.is_beyond_rework or m.edit]
            misses = any(m.aspect in _MISSES for m in faults)
            in_vain += 6 if misses else 3 if any(m.step is Step.SIZE for m in faults) else 1
            if not any(best.shortfall) or in_vain >= _PATIENCE:
                break
        return self._likest(self._centred(best)) if best else self._at(item, None)

    def _centred(self, best: Installation) -> Installation:
        """The search lays one hole on its screw, but all holes of a pattern may share the error."""
        placed, errors = best.placed, []
        for asked in self.interface.requirements if any(best.shortfall) else ():
            if not (asked.site and (asked.screw or asked.play)):
                continue
            holes = (each for each in placed.before if can_serve(asked, each.shape, each.internal))
            offsets = {each: misplacement(asked.site, each) for each in holes}
            in_line = (each for each, (_, tilt) in offsets.items() if tilt <= PARALLEL)
            hole = min(in_line, key=offsets.__getitem__, default=None)
            if hole and hole.frame and offsets[hole][0] <= asked.old.root_diameter:
                error, z = asked.site.frame.origin - hole.frame.origin, asked.site.frame.z
                errors.append(error - (error @ z) * z)
        if not (errors and placed.placement) or np.linalg.norm(np.mean(errors, axis=0)) <= NEAR:
            return best
        moved = Frame(placed.placement.rotation, placed.placement.origin + np.mean(errors, axis=0))
        return min(self._at(placed.item, moved), best, key=lambda each: each.rank)

    def _laid_over(self, item: Item, first: Frame | None) -> Iterator[Frame]:
        """Placements in which a CAD model has faces in common with the old one."""
        old = self.interface.old
        if first:
            yield first
        if old.solid and item.solid:
            yield from overlays(old.solid, item.solid)
        elif old.digests and item.digests:
            yield Frame.identity()  # a new export of the same model keeps its frame

    def _likest(self, best: Installation) -> Installation:
        """Of the placements that serve the mates as well, that which is likest to the old part."""
        item, old = best.placed.item, self.interface.old
        if (
            best.shortfall[0]
            or not best.unlikeness
            or self.interface.is_like_for_like
            or item.solid
        ):
            return best
        for placement in islice(self._placements(item, list(as_specification(old))), _PATIENCE):
            moved = [feature.moved(placement) for feature in item.features]
            if unshared_features(old.named_features, moved) < best.unlikeness:
                best = min(best, self._at(item, placement), key=lambda each: each.rank)
            if not best.unlikeness:
                break
        return best

    def _with_solids(self, installed: Installation) -> Installation:
        if not self.interface.old.digests or (
            installed.shortfall[0] and not installed.is_same_shape
        ):
            return installed
        found = list(measure_solids(installed.placed, installed.collisions))
        is_clear = (
            bool(found)
            and all(each.is_met for each in found)
            and stays_within_product(installed.placed)
        )
        # Within the product, the collisions settle what the old part's box leaves open.
        kept = [
            each
            for each in installed.measurements
            if each.is_met
            or each.breaks_limit
            or each.edit
            or not is_clear
            or each.aspect != "overall size"
        ]
        whole = replace(installed, measurements=[*kept, *found])
        whole.__dict__["collisions"] = installed.collisions
        return whole

    def alternatives(self, best: Installation) -> Iterator[Installation]:
        """Installations as good with other features in the mates, as of a part turned round."""
        item = best.placed.item
        seen = {tuple(feature.name for feature in best.matches.values())}
        for placement in islice(self._placements(item, self.interface.requirements), _PATIENCE):
            installed = self._at(item, placement)
            names = tuple(feature.name for feature in installed.matches.values())
            if installed.shortfall[:3] <= best.shortfall[:3] and names not in seen:
                seen.add(names)
                yield self._with_solids(installed)

    def _placements(self, item: Item, asked: Sequence[MateRequirement]) -> Iterator[Frame]:
        requirements = [requirement for requirement in asked if requirement.site]
        features = [feature for feature in item.features if feature.site]
        sites = [requirement.site for requirement in requirements if requirement.site]
        rows = list(range(len(requirements)))
        # The old features' own ends show where a candidate may sit that is free to slide.
        for row, requirement in enumerate(requirements):
            if (
                requirement.old.site
                and requirement.site
                and requirement.site.length not in (None, requirement.old.length)
            ):
                sites.append(requirement.old.site)
                rows.append(row)
        penalties = penalties_of(requirements, features)[rows]
        guides = [self.room.frame if self.room else Frame.identity()]
        offered = [feature.site for feature in features if feature.site]
        yield from placements(sites, offered, penalties, guides)

    def _at(self, item: Item, placement: Frame | None) -> Installation:
        before = [
            feature.moved(placement) if placement else replace(feature, frame=None)
            for feature in item.features
        ]
        placed = PlacedCandidate(self.interface, item, placement, before, before)
        first = self._reworked(placed) if not item.is_assembly else self._measured(placed)
        if item.is_assembly:
            first = replace(first, measurements=[replace(m, edit=None) for m in first.measurements])
        # A part that cannot be cut is still too large here, and has been told so.
        is_told = item.is_never_cut and any(each.edit for each in first.measurements)
        is_out = is_told or any(each.is_beyond_rework for each in first.measurements)
        if not (is_out or self.interface.old.digests):
            first.measurements.extend(measure_collisions(first.placed, first.collisions))
        return first

    def _reworked(self, placed: PlacedCandidate) -> Installation:
        """Make the edits that the measurements ask for and measure again, until none is asked."""
        installed, done = self._measured(placed), list[Measurement]()
        for _ in range(_ROUNDS_OF_REWORK):
            asking = _first_of_each([each for each in installed.measurements if each.edit])
            # A shoulder grows when the shaft beside it is turned down.
            stuck = any(
                m.is_beyond_rework and m.aspect != "contact" for m in installed.measurements
            )
            if not asking or stuck or placed.item.is_never_cut:
                break
            done += asking
            edits = [each.edit for each in asking if each.edit]
            features = rework.apply(edits, installed.placed.features)
            installed = self._measured(replace(placed, features=features))
        else:
            installed = replace(
                installed, measurements=[replace(m, edit=None) for m in installed.measurements]
            )
        mended = {(m.aspect, m.feature, m.required_by) for m in done}
        rest = [
            m
            for m in installed.measurements
            if not (m.is_met and (m.aspect, m.feature, m.required_by) in mended)
        ]
        return replace(installed, measurements=done + rest)

    def _measured(self, placed: PlacedCandidate) -> Installation:
        features, matches, measurements = placed.features, {}, []
        located = [index for index, feature in enumerate(features) if feature.site]
        sites = Sites.of([feature.site for feature in features if feature.site])
        for requirement, costs in zip(
            self.interface.requirements,
            penalties_of(self.interface.requirements, features),
            strict=True,
        ):
            misses = np.full(len(features), _UNKNOWN_PLACE)
            if requirement.site:
                # Of features that are equally in place, such as faces in one plane, the nearest.
                apart = np.linalg.norm(sites.origins - requirement.site.frame.origin, axis=1)
                misses[located] = sites.misses(requirement.site) + _TIE_BREAK * apart / (
                    apart + 100
                )
            feature, found = serve(placed, requirement, misses + costs / 4)
            if feature:
                matches[requirement] = feature
            measurements += [attributed(requirement, feature, each, features) for each in found]
        measurements += measure_screws(self.screws, features)
        if self.room:
            measurements += measure_space(self.room, placed, matches)
        return Installation(placed, matches, measurements)


def _only_collides(installed: Installation) -> bool:
    """Whether it is as assembled, and nowhere else, that a placement fails."""
    faults = (each for each in installed.measurements if each.is_beyond_rework)
    is_clearance = all(each.aspect == "clearance" for each in faults)
    is_drawn = bool(installed.placed.interface.old.digests)
    return is_drawn and is_clearance and any(each.piece for each in installed.collisions)


def _first_of_each(asking: Iterable[Measurement]) -> list[Measurement]:
    """The edits to make in one round: those of features, and only when none is left, one cut."""
    every = list(asking)
    remaking = [each for each in every if each.edit and not each.edit.cut]
    first: dict[str, Machining] = {}
    for each in remaking:
        if each.edit:
            first.setdefault(each.edit.feature, each.edit)
    same = [m for m in remaking if m.edit and m.edit.detail == first[m.edit.feature].detail]
    return same or every[:1]

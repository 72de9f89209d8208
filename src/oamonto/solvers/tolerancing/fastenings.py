"""Which holes each fastener passes through, and which part of it lies in each.

Mates say so first, then the places of the parts, and last the names under `heldBy`.
"""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

import numpy as np

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.model.associations import Association
from oamonto.model.structure import shared_values, tree
from oamonto.solvers.tolerancing.round_features import RoundFeature, RoundFeatures
from oamonto.solvers.tolerancing.thresholds import LEAST_BORE, NARROWEST_HOLE, WIDEST_HOLE

_HEAD = re.compile("head|flange|collar", re.IGNORECASE)
FASTENING = (OAM.Screwing, OAM.Riveting, OAM.Pinning)


@dataclass(frozen=True)
class FilledHole:
    """A hole, with what lies in it."""

    association: Node
    hole: RoundFeature
    sections: tuple[RoundFeature, ...]
    """Shanks, shoulders and threads, the thinnest first."""
    is_sure: bool
    """Whether all of them lie in it. If not, some one of them does."""
    mate: Node | None
    """That of the hole with its fastener."""
    is_reached: bool = True


@dataclass(frozen=True)
class Fastening:
    """The holes on the axis of one fastener. With no `parts`, that is not modelled."""

    seats: tuple[FilledHole, ...]
    parts: tuple[Node, ...]
    stud: RoundFeature | None
    """The fastener, if it is a feature of a part that it fastens."""


@dataclass
class _Axis:
    holes: dict[RoundFeature, Node] = field(default_factory=dict)
    """Each with its association."""
    mated: dict[RoundFeature, tuple[Node, RoundFeature]] = field(default_factory=dict)
    parts: dict[Node, None] = field(default_factory=dict)
    stud: RoundFeature | None = None
    is_guessed: bool = False


def fastenings(facts: Facts, rounds: RoundFeatures, among: list[Association]) -> list[Fastening]:
    search = _FasteningSearch(facts, rounds)
    search.follow_mates(among)
    held = [each for each in among if fasteners_of(facts, each.node)]
    unplaced = {each.node: search.follow_places(each) for each in held}
    search.follow_names(unplaced)
    return [search.fastening(axis) for axis in search.axes() if _is_fastened(facts, axis)]


def unseated(
    facts: Facts, rounds: RoundFeatures, among: list[Association], found: list[Fastening]
) -> Iterator[tuple[Node, RoundFeature]]:
    """Each association whose fasteners are in no hole, with a positioned pattern that is empty."""
    seats = [seat for each in found for seat in each.seats if seat.sections]
    filled = {(seat.hole.part, seat.hole.drawing.group) for seat in seats}
    seated = {seat.association for seat in seats if not _is_fastener(facts, seat.hole.part)}
    for association in among:
        node = association.node
        if node not in seated and fasteners_of(facts, node):
            holes = (e for side in association.first + association.second for e in rounds.on(side))
            for hole in (each for each in holes if (each.part, each.drawing.group) not in filled):
                if hole.drawing.internal and hole.drawing.in_pattern and hole.drawing.positions:
                    yield node, hole
                    break


def fasteners_of(facts: Facts, association: Node) -> list[Node]:
    """The screws, nuts, rivets and pins that are named as holding an association."""
    return [
        part
        for realizer in facts.nodes(association, OAM.hasRealizer)
        if any(facts.is_a(realizer, kind) for kind in FASTENING)
        for part in facts.nodes(realizer, OAM.usesConnector)
    ]


def coaxial_mates(
    facts: Facts, among: list[Association]
) -> Iterator[tuple[Node, Node, list[Node]]]:
    """Each with its association and its two features.

    Those of a CAD model are left to the test for overlaps, unless it has position tolerances.
    """
    is_toleranced = bool(facts.instances(OAM.PositionTolerance))
    for mate in sorted({mate.node for each in among for mate in each.mates}, key=str):
        if facts.is_a(mate, OAM.CoaxialMate) and (
            is_toleranced or not facts.flag(mate, OAM.isDetected)
        ):
            features = facts.nodes(mate, OAM.associatesFeature)
            if len(features) == 2 and (association := facts.node(mate, OAM.featureAssociationOf)):
                yield association, mate, features


def _is_fastener(facts: Facts, part: Node | None) -> bool:
    kinds = (OAM.Connector, OAM.ThreadedFastener, OAM.Pin)
    return part is not None and any(facts.is_a(part, kind) for kind in kinds)


def _is_fastened(facts: Facts, axis: _Axis) -> bool:
    """Any other shaft is a fastener only where it joins the hole patterns of two parts."""
    return (
        not axis.parts
        or any(_is_fastener(facts, part) for part in axis.parts)
        or any(section.drawing.is_thread for _, section in axis.mated.values())
        or len({hole.part for hole in axis.holes if hole.drawing.in_pattern}) > 1
    )


class _FasteningSearch:
    def __init__(self, facts: Facts, rounds: RoundFeatures) -> None:
        self._facts, self._rounds = facts, rounds
        self._axes: dict[Hashable, _Axis] = {}
        """By each hole and each fastener on them."""

    def axes(self) -> list[_Axis]:
        return list({id(axis): axis for axis in self._axes.values()}.values())

    def follow_mates(self, among: list[Association]) -> None:
        for association, mate, features in coaxial_mates(self._facts, among):
            both = [self._rounds.of(feature) for feature in features]
            hole, other = sorted(both, key=lambda each: not each.drawing.internal)
            if not (hole.drawing.internal and hole.drawing.is_round and other.drawing.is_round):
                continue
            if other.drawing.internal:
                axis = self._joined(association, hole, other)
                axis.holes.setdefault(other, association)
            else:
                self._follow_mate(association, mate, hole, other)

    def _follow_mate(
        self, association: Node, mate: Node, hole: RoundFeature, shaft: RoundFeature
    ) -> None:
        drawing, is_fastener = shaft.drawing, _is_fastener(self._facts, shaft.part)
        if drawing.internal is None and not is_fastener:
            return
        is_peg = drawing.positions and hole.drawing.in_pattern and not is_fastener
        if drawing.in_pattern or is_peg:
            axis = self._joined(association, hole, shaft)
            axis.stud = shaft
        elif is_fastener or drawing.is_thread or hole.drawing.in_pattern:
            axis = self._joined(association, hole, shaft.part or shaft)
            axis.parts.update(dict.fromkeys(filter(None, [shaft.part])))
        else:
            return
        axis.holes[hole] = association
        earlier = axis.mated.get(hole)
        if not earlier or _size(earlier[1]) < _size(shaft):
            axis.mated[hole] = mate, shaft

    def follow_places(self, association: Association) -> list[Node]:
        """Put each placed fastener in the holes round it. Returns those that are in none."""
        facts = self._facts
        parts = [each for each in fasteners_of(facts, association.node) if not self._is_cad(each)]
        if not parts:
            return []
        sides = [p for side in association.first + association.second for p in self._below(side)]
        holes = [
            each
            for part in dict.fromkeys(sides + parts)
            for each in self._rounds.on(part)
            if each.drawing.internal and each.frame
        ]
        origins = np.array([each.frame.origin for each in holes if each.frame]).reshape(-1, 3)
        for part in parts:
            for section in self._sections(part):
                if frame := section.frame:
                    reach = origins - frame.origin
                    squares = (reach * reach).sum(axis=1) - (reach @ frame.z) ** 2
                    for hole in (
                        holes[n] for n in np.flatnonzero(4 * squares < _size(section) ** 2)
                    ):
                        if hole.part != part and self._lies_in(section, hole):
                            self._joined(association.node, hole, part).parts[part] = None
        return [part for part in parts if part not in self._axes]

    def _lies_in(self, section: RoundFeature, hole: RoundFeature) -> bool:
        """Where a length is not given, only a hole that is mated is taken to hold it."""
        engages = hole.engages(section)
        is_mated = hole in self._axes and hole.offset(section) is not None
        return is_mated if engages is None else engages

    def follow_names(self, unplaced: dict[Node, list[Node]]) -> None:
        """Give the fasteners that are in no hole to the mated holes that have none."""
        empty: dict[Node, list[_Axis]] = {}
        for axis in self.axes():
            for association in () if axis.parts or axis.stud else set(axis.holes.values()):
                empty.setdefault(association, []).append(axis)
        for association, parts in unplaced.items():
            shanks = [part for part in parts if self._shanks(part)]
            sizes = [_size(each) for part in shanks for each in self._shanks(part)]
            axes = [a for a in empty.get(association, []) if shanks and not _is_bore(a, max(sizes))]
            suited = [axis for axis in axes if _suits(axis, min(sizes), max(sizes))]
            located = [a for a in axes if any(hole.drawing.is_located for hole in a.holes)]
            for axis in suited if len(suited) >= len(shanks) else located or axes:
                axis.parts, axis.is_guessed = dict.fromkeys(shanks), True
            screws = [p for p in fasteners_of(self._facts, association) if self._shanks(p)]
            for nut in (part for part in parts if screws and part not in shanks):
                for hole in self._rounds.on(nut):
                    if hole.drawing.is_thread and hole not in self._axes:
                        self._axes[hole] = _Axis(
                            {hole: association}, parts=dict.fromkeys(screws), is_guessed=True
                        )

    def fastening(self, axis: _Axis) -> Fastening:
        # Occurrences of one design have the same sections, so one of them stands for all.
        parts = list(axis.parts)
        if axis.is_guessed:
            parts = list({self._facts.node(p, OAM.hasDesign) or p: p for p in parts[::-1]}.values())
        seats = (self._seat(axis, hole, parts) for hole in axis.holes)
        return Fastening(tuple(seats), tuple(parts), axis.stud)

    def _seat(self, axis: _Axis, hole: RoundFeature, parts: list[Node]) -> FilledHole:
        mate, mated = axis.mated.get(hole, (None, axis.stud))
        measured = [] if axis.is_guessed else [p for p in parts if not self._is_cad(p)]
        engaged = {each: hole.engages(each) for part in measured for each in self._sections(part)}
        sections = [each for each, engages in engaged.items() if engages]
        if mated and engaged.get(mated) is None:
            sections.append(mated)
        is_reached = bool(sections) or set(engaged.values()) != {False}
        sections = sections or ([mated] if mated else [])
        is_sure = bool(sections)
        sections = sections or [each for part in parts for each in self._shanks(part)]
        ordered = tuple(sorted(sections, key=_size))
        return FilledHole(axis.holes[hole], hole, ordered, is_sure, mate, is_reached)

    def _joined(self, association: Node, hole: RoundFeature, other: Hashable) -> _Axis:
        axis = self._axes.setdefault(hole, self._axes.get(other) or _Axis())
        if (merged := self._axes.setdefault(other, axis)) is not axis:
            axis.holes |= merged.holes
            axis.mated |= merged.mated
            axis.parts |= merged.parts
            axis.stud = axis.stud or merged.stud
            keys = [other, merged.stud, *merged.holes, *merged.parts]
            self._axes |= dict.fromkeys(filter(None, keys), axis)
        axis.holes.setdefault(hole, association)
        return axis

    def _sections(self, part: Node) -> list[RoundFeature]:
        return [each for each in self._rounds.on(part) if not each.drawing.internal]

    def _shanks(self, part: Node) -> list[RoundFeature]:
        """The sections that may go through a hole, where no place says which does."""
        facts = self._facts
        if facts.is_a(part, OAM.Washer) or facts.is_a(part, OAM.Nut) or self._is_cad(part):
            return []
        sized = (each for each in self._sections(part) if each.drawing.sizes)
        return [each for each in sized if not _HEAD.search(facts.label(each.drawn))]

    def _is_cad(self, part: Node) -> bool:
        """Whether its contacts were measured, which has found each hole that it is in."""
        digests = self._facts.index(OAM.shapeDigest)
        return any(
            shape in digests
            for shape in (shared_values(self._facts, part, CPM.hasGeometry) if digests else ())
        )

    def _below(self, side: Node) -> list[Node]:
        return tree(self._facts).below(side)


def _size(feature: RoundFeature) -> float:
    sizes = feature.drawing.sizes
    return sizes[1] if sizes else 0.0


def _is_bore(axis: _Axis, thickest: float) -> bool:
    """Whether holes are for something else to pass through, as those of two pipes are."""
    return all(_size(e) > LEAST_BORE * thickest and not e.drawing.in_pattern for e in axis.holes)


def _suits(axis: _Axis, thinnest: float, thickest: float) -> bool:
    return all(
        NARROWEST_HOLE * thinnest <= _size(hole) <= WIDEST_HOLE * thickest for hole in axis.holes
    )

"""Whether each fastener goes into its holes, by size and by position. Sizes are in mm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.kinematics.thresholds import NEAR
from oamonto.model.associations import Association
from oamonto.model.frames import read_frame
from oamonto.model.structure import shared_values
from oamonto.solvers.tolerancing.fastenings import FASTENING, Fastening, FilledHole, coaxial_mates
from oamonto.solvers.tolerancing.insertions import HoleRole, Insertion
from oamonto.solvers.tolerancing.pattern_shift import Locator, PatternShift, pattern_shift
from oamonto.solvers.tolerancing.round_features import RoundFeature, RoundFeatures


@dataclass(frozen=True)
class Passage:
    """A fastener through a positioned hole. It passes if `clearance` is at least `demand`."""

    association: Node
    hole: RoundFeature
    fixed: bool
    clearance: float | None
    demand: float
    """Of the tolerances that are known."""
    lacks: tuple[str, ...]
    """The tolerances that a drawing must still give."""
    shift: float = 0.0
    """The part of the demand that is the shift of the patterns as wholes."""


@dataclass
class FastenerResult:
    """What is found of one fastener. Each remark is an association and what its check needs."""

    passages: list[Passage] = field(default_factory=list)
    insertions: list[Insertion] = field(default_factory=list)
    doubts: list[tuple[Node, str]] = field(default_factory=list)
    """Where position tolerances ask for the check."""
    gaps: list[tuple[Node, str]] = field(default_factory=list)
    """Where nothing does."""


class Fasteners:
    """Judges the fastenings that were found among some associations."""

    def __init__(
        self,
        facts: Facts,
        rounds: RoundFeatures,
        among: list[Association],
        fastenings: list[Fastening],
    ) -> None:
        self._facts = facts
        self._bolts = {
            part
            for kind in (OAM.Screwing, OAM.Riveting)
            for realizer in facts.instances(kind)
            for part in facts.nodes(realizer, OAM.usesConnector)
        }
        self._rivets = {
            part
            for realizer in facts.instances(OAM.Riveting)
            for part in facts.nodes(realizer, OAM.usesConnector)
        }
        self._locators: dict[frozenset[Node | None], list[Locator]] = {}
        if facts.instances(OAM.PositionTolerance):
            for locator in (*_pilots(facts, rounds, among, fastenings), *self._dowels(fastenings)):
                parts = frozenset(end.part for end in locator.ends)
                self._locators.setdefault(parts, []).append(locator)

    def judge(self, fastening: Fastening) -> FastenerResult:
        found, seats = FastenerResult(), fastening.seats
        holding = [seat for seat in seats if self._holds(seat, fastening)]
        loose = [seat for seat in seats if seat not in holding]
        held_by = [seat.hole for seat in holding if seat.hole.drawing.is_located]
        holder = fastening.stud or next(iter(held_by), None)
        tapped = next((seat.hole for seat in holding if seat.hole.drawing.is_thread), None)
        for seat in seats:
            # A tapped port that is aligned with a smaller passage takes no screw through both.
            is_screwed = seat.hole.drawing.in_pattern or self._is_named(seat)
            screw = tapped if is_screwed else None
            found.insertions += self._insertions(seat, fastening, holding, screw)
        for seat in loose:
            if self._is_asked(seat, fastening, tapped):
                self._judge_hole(found, seat, fastening, holder, tapped)
        found.passages = [self._shifted(each, found.passages, holder) for each in found.passages]
        self._remark_on_holds(found, fastening, holding)
        return found

    def _is_asked(
        self, seat: FilledHole, fastening: Fastening, tapped: RoundFeature | None
    ) -> bool:
        """Two bores that are merely aligned have no fastener, and a washer goes where it must."""
        if seat.hole.part and self._facts.is_a(seat.hole.part, OAM.Washer):
            return False
        return bool(seat.sections or tapped or fastening.parts) or (
            seat.hole.drawing.in_pattern and self._is_named(seat)
        )

    def _is_named(self, seat: FilledHole) -> bool:
        """Whether a hole's connection is said to be held by fasteners."""
        realizers = self._facts.nodes(seat.association, OAM.hasRealizer)
        return any(self._facts.is_a(each, kind) for each in realizers for kind in FASTENING)

    def _judge_hole(
        self,
        found: FastenerResult,
        seat: FilledHole,
        fastening: Fastening,
        holder: RoundFeature | None,
        tapped: RoundFeature | None,
    ) -> None:
        hole, association = seat.hole.drawing, seat.association
        is_positioned = any(each.hole.drawing.positions for each in fastening.seats)
        remarks = found.doubts if is_positioned else found.gaps
        sections = seat.sections or ((tapped,) if tapped else ())
        if not sections:
            need = f"the diameter of the fastener in {hole.name}"
            remarks.append((association, need))
        elif not hole.positions:
            is_paired = hole.in_pattern and is_positioned
            (found.doubts if is_paired else found.gaps).append(
                (association, f"a position for {hole.name}")
            )
        else:
            worst = self._passage(seat, sections[-1], holder)
            if not seat.is_sure and _fails(worst):
                worst = self._passage(seat, sections[0], holder)
            found.passages.append(worst)
        if sections and not seat.is_sure and self._is_open(seat, sections, holder):
            names = " or ".join(dict.fromkeys(each.drawing.name for each in sections))
            need = f"a mate or a place that says whether {names} lies in {hole.name}"
            found.doubts.append((association, need))
        if seat.is_sure and not seat.mate and not fastening.stud:
            offset = seat.hole.offset(sections[-1]) or 0.0
            if offset > NEAR:
                need = f"{sections[-1].drawing.name} on the axis of {hole.name}"
                found.doubts.append((association, f"{need}, from which it is {offset:.2g} mm off"))

    def _is_open(
        self, seat: FilledHole, sections: tuple[RoundFeature, ...], holder: RoundFeature | None
    ) -> bool:
        """Whether the verdict depends on which section lies in the hole."""
        sizes = seat.hole.drawing.sizes
        ends = (sections[0], sections[-1])
        if seat.hole.drawing.positions:
            return len({_fails(self._passage(seat, each, holder)) for each in ends}) > 1
        return sizes is not None and len({_least(each) > sizes[1] for each in ends}) > 1

    def _remark_on_holds(
        self, found: FastenerResult, fastening: Fastening, holding: list[FilledHole]
    ) -> None:
        for seat in fastening.seats:
            if not seat.is_reached and seat.sections:
                need = f"a length of {seat.sections[0].drawing.name} that reaches"
                found.doubts.append((seat.association, f"{need} {seat.hole.drawing.name}"))
        for seat in holding:
            hole, part = seat.hole.drawing, seat.hole.part
            if part and self._facts.is_a(part, OAM.Nut):
                continue
            is_projected = any(
                m.startswith("projected") for p in hole.positions for m in p.modifiers
            )
            if found.passages and hole.positions and not is_projected:
                need = f"a projected zone (P) for {hole.name}, or else the fastener's tilt"
                found.gaps.append((seat.association, need))
            elif len(holding) == len(fastening.seats) > 1:
                need = "a clearance hole; holes that all hold their fastener must be made together"
                found.gaps.append((seat.association, need))

    def _holds(self, seat: FilledHole, fastening: Fastening) -> bool:
        """A thread holds its screw, and a hole that may be tight holds its dowel."""
        facts, hole, mate = self._facts, seat.hole.drawing, seat.mate
        if hole.is_thread:
            return True
        if mate and facts.flag(mate, OAM.isDetected):
            return self._holds_as_drawn(seat, fastening)
        if fastening.stud and hole.positions:
            return False
        if mate and self._is_tight(seat):
            # A bolt may be pressed into one part, as a wheel bolt is, but not into all.
            is_meant = bool(facts.values(mate, OAM.intendedFit)) or not self._must_pass(seat)
            return (
                is_meant
                or len(fastening.seats) == 1
                or not all(map(self._is_tight, fastening.seats))
            )
        if not (seat.sections and hole.sizes) or self._must_pass(seat):
            return False
        inner = seat.sections[0].drawing
        room = hole.sizes[0] - (inner.sizes[1] if inner.sizes else 0.0)
        return room < 0 or (room == 0 and not (hole.limits and inner.limits))

    def _is_tight(self, seat: FilledHole) -> bool:
        fits = (OAM.InterferenceFit, OAM.TransitionFit)
        return any(self._facts.is_a(seat.mate, fit) for fit in fits) if seat.mate else False

    def _holds_as_drawn(self, seat: FilledHole, fastening: Fastening) -> bool:
        """A CAD model draws a tapped hole no larger than its screw. Only the last can be one."""

        def is_tight(each: FilledHole) -> bool:
            hole, inner = each.hole.drawing.nominal, each.sections[-1] if each.sections else None
            return bool(hole and inner and hole - (self._greatest(inner) or 0.0) <= NEAR)

        screw = seat.sections[-1]
        if not is_tight(seat) or not seat.hole.drawing.positions or not self._is_screw(screw.part):
            return is_tight(seat)
        depths = [self._depth(each) for each in fastening.seats if is_tight(each)]
        is_undersize = (seat.hole.drawing.nominal or 0.0) < (self._greatest(screw) or 0) - NEAR
        return not is_undersize or self._depth(seat) >= max(depths) - NEAR

    def _depth(self, seat: FilledHole) -> float:
        """How far along its screw, from head to tip, the middle of a hole lies."""
        screw, hole = seat.sections[-1], seat.hole
        axes = shared_values(self._facts, screw.part, OAM.hasElementAxis) if screw.part else []
        axis = read_frame(self._facts, axes[0]) if axes and isinstance(axes[0], Node) else None
        if not (axis and screw.placement and hole.frame):
            return 0.0
        middle = hole.frame.point((0, 0, (hole.drawing.length or 0.0) / 2))
        return float(middle @ (screw.placement @ axis).z)

    def _is_screw(self, part: Node | None) -> bool:
        is_named = part in self._bolts and part not in self._rivets
        return is_named or bool(part and self._facts.is_a(part, OAM.ThreadedFastener))

    def _must_pass(self, seat: FilledHole) -> bool:
        """Whether what lies in a hole is pushed through by hand, as a dowel is not."""
        inner = seat.sections[0]
        return inner.drawing.is_thread or inner.part in self._rivets or self._is_screw(inner.part)

    def _greatest(self, section: RoundFeature) -> float | None:
        """No screw is made over its nominal size, though a CAD model may draw it under."""
        drawing, part = section.drawing, section.part
        if drawing.limits or not (part and drawing.nominal and self._is_screw(part)):
            return drawing.limits[1] if drawing.limits else None
        stated = shared_values(self._facts, part, OAM.nominalDiameter)
        return max([drawing.nominal, *(each for each in stated if isinstance(each, float))])

    def _insertions(
        self,
        seat: FilledHole,
        fastening: Fastening,
        holding: list[FilledHole],
        tapped: RoundFeature | None,
    ) -> Iterator[Insertion]:
        hole, sections = seat.hole, seat.sections
        if seat.mate and self._facts.flag(seat.mate, OAM.isDetected):
            return
        if hole.drawing.is_thread:
            threads = [each for each in sections if each.drawing.is_thread]
            if not seat.is_sure:
                threads = sorted(threads, key=lambda each: _mismatch(hole, each))[:1]
            elif threads:
                threads += [each for each in sections if _jams(hole, each, threads)]
            for inner in threads or sections[:1] or ([tapped] if tapped != hole and tapped else []):
                role: HoleRole = "thread" if inner.drawing.is_thread else "fit"
                role = "jam" if threads and role == "fit" else role
                yield Insertion(seat.association, hole, inner, role)
        elif sections:
            inner = sections[-1 if seat.is_sure else 0]
            role = "clearance" if seat not in holding and self._must_pass(seat) else "fit"
            if inner.drawing.is_thread and not (holding or hole.drawing.positions):
                tight = [s for s in fastening.seats if _most(s.hole) < _least(inner)]
                role = "tap" if tight == [seat] else role
            yield Insertion(seat.association, hole, inner, role)
        elif tapped and not fastening.parts:
            yield Insertion(seat.association, hole, tapped, "clearance")

    def _passage(
        self, seat: FilledHole, section: RoundFeature, holder: RoundFeature | None
    ) -> Passage:
        hole, greatest = seat.hole.drawing, self._greatest(section)
        lacks = [f"the limits of {hole.name}"] * (hole.limits is None)
        lacks += [f"the limits of {section.drawing.name}"] * (greatest is None)
        zones = [(hole, hole.zone(hole.positions[0]))]
        if holder and (held := holder.drawing).positions:
            zones.append((held, held.zone(held.positions[0], centred=bool(held.internal))))
        elif holder:
            lacks.append(f"a position for {holder.drawing.name}")
        lacks += [f"the limits of {each.name}" for each, zone in zones if zone is None]
        return Passage(
            seat.association,
            seat.hole,
            holder is not None,
            hole.limits[0] - greatest if hole.limits and greatest else None,
            sum(zone or 0.0 for _, zone in zones),
            tuple(dict.fromkeys(lacks)),
        )

    def _shifted(
        self, own: Passage, passages: list[Passage], holder: RoundFeature | None
    ) -> Passage:
        """A floating fastener shares the shift out: each hole takes what the other cannot."""
        others = [(holder, 0.0)] if holder else [(each.hole, _spare(each)) for each in passages]
        worst = PatternShift()
        for other, spare in others:
            locators = self._locators.get(frozenset((own.hole.part, other.part)), [])
            groups = (own.hole.drawing.group, other.drawing.group)
            locators = [
                e for e in locators if all(end.drawing.group not in groups for end in e.ends)
            ]
            if locators and other.part != own.hole.part:
                shift = pattern_shift(self._facts, (own.hole, other), locators)
                worst = PatternShift(
                    max(worst.amount, shift.amount - spare), worst.lacks + shift.lacks
                )
        lacks = tuple(dict.fromkeys(own.lacks + worst.lacks))
        return replace(own, demand=own.demand + worst.amount, shift=worst.amount, lacks=lacks)

    def _dowels(self, fastenings: list[Fastening]) -> Iterator[Locator]:
        for each in fastenings:
            if len(each.seats) == 2 and all(
                s.sections and not self._must_pass(s) for s in each.seats
            ):
                plays = [_play(seat.hole, seat.sections[-1]) for seat in each.seats]
                play = None if None in plays else sum(filter(None, plays))
                yield Locator((each.seats[0].hole, each.seats[1].hole), play)


def _pilots(
    facts: Facts, rounds: RoundFeatures, among: list[Association], fastenings: list[Fastening]
) -> Iterator[Locator]:
    """Each shaft that is mated in a bore, and is no fastener."""
    fastened = {seat.mate for each in fastenings for seat in each.seats}
    for _, mate, features in coaxial_mates(facts, among):
        shaft, bore = sorted(map(rounds.of, features), key=lambda each: bool(each.drawing.internal))
        if mate not in fastened and bore.drawing.internal and shaft.drawing.internal is False:
            yield Locator((bore, shaft), _play(bore, shaft))


def _play(hole: RoundFeature, shaft: RoundFeature) -> float | None:
    outer, inner = hole.drawing.limits, shaft.drawing.limits
    return outer[0] - inner[1] if outer and inner else None


def _spare(passage: Passage) -> float:
    return 0.0 if passage.clearance is None else max(0.0, passage.clearance - passage.demand)


def _fails(passage: Passage) -> bool:
    return passage.clearance is not None and round(passage.clearance - passage.demand, 9) < 0


def _least(feature: RoundFeature) -> float:
    return feature.drawing.sizes[0] if feature.drawing.sizes else 0.0


def _most(feature: RoundFeature) -> float:
    return feature.drawing.sizes[1] if feature.drawing.sizes else math.inf


def _mismatch(hole: RoundFeature, thread: RoundFeature) -> tuple[float, float]:
    pitches = hole.drawing.pitch, thread.drawing.pitch
    apart = abs(pitches[0] - pitches[1]) if pitches[0] and pitches[1] else 0.0
    return abs(_least(hole) - _least(thread)), apart


def _jams(hole: RoundFeature, section: RoundFeature, threads: list[RoundFeature]) -> bool:
    """Whether a plain section lies in a tapped hole, and is not just the core of a thread."""
    is_plain = not section.drawing.is_thread and hole.engages(section) is True
    return is_plain and not any(section.engages(each) for each in threads)

"""Whether the screws that hold a typed part still end within their blind holes.

They need no mates for that: it is enough that they are placed, and named under `heldBy`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from oamonto.mechanics.clearance_holes import WIDEST_CLEARANCE_HOLE
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Locus, Site
from oamonto.model.features import Shape
from oamonto.replacement.checks import Measurement, Step, at_most, mm
from oamonto.replacement.interface import Interface
from oamonto.replacement.measure.positions import misplacement
from oamonto.replacement.measure.rework import deepened
from oamonto.replacement.placed_features import PlacedFeature

SCREW_REACH = "reach of "

_Spans = dict[PlacedFeature, tuple[float, float]]


@dataclass(frozen=True)
class BlindScrew:
    """A screw in a blind hole. Its frame lies at the hole's mouth, with z towards the floor."""

    name: str
    diameter: float
    frame: Frame
    reach: float
    hole: PlacedFeature
    seat: float | None
    """Where the old part carries its head. None if the blind hole is the old part's own."""


def blind_screws(interface: Interface) -> Iterator[BlindScrew]:
    connectors = {part for each in interface.crossing for part in each.connectors}
    parts = {part for each in interface.crossing for part in (*each.first, *each.second)}
    neighbours = interface.typed_neighbours if connectors else []
    others = [f for each in neighbours if each.node in parts for f in each.solid.features]
    for screw in (each for each in neighbours if each.node in connectors):
        own = screw.solid.features
        has_head = any(each.shape in (Shape.PLANE, Shape.CONE) for each in own)
        for thread in (each for each in own if each.shape is Shape.THREAD and not each.internal):
            name = interface.facts.name(screw.node)
            found = _in_blind_hole(name, thread, interface.old.features, others)
            if found and (
                found.hole not in interface.requirements_on if found.seat is None else has_head
            ):
                yield found


def measure_screws(
    screws: Iterable[BlindScrew], features: Sequence[PlacedFeature]
) -> Iterator[Measurement]:
    for screw in screws:
        holes, hole, edit = _holes(features, screw.frame, screw.diameter), screw.hole, None
        if screw.seat is None:
            blind = [each for each, (_, end) in holes.items() if each.through is False and end > 0]
            if not blind:
                continue
            hole = max(blind, key=lambda each: holes[each][1])
            reach, depth = screw.reach, holes[hole][1]
            if reach > depth + NEAR:
                edit = deepened(hole, Site(Locus.AXIS, screw.frame, reach), features)
        elif holes:
            reach = screw.reach + min(start for start, _ in holes.values()) - screw.seat
            depth = hole.length or 0.0
        else:
            continue
        if reach > depth + NEAR:
            required = f"ending within {hole.name}, {mm(depth)} deep"
            offered, figures = f"{mm(reach)}, so that it bottoms", at_most(reach, depth)
            yield Measurement(
                Step.SPACE, SCREW_REACH + screw.name, required, offered, figures, edit=edit
            )


def _in_blind_hole(
    name: str, thread: PlacedFeature, olds: Sequence[PlacedFeature], others: Sequence[PlacedFeature]
) -> BlindScrew | None:
    if not (thread.frame and thread.length):
        return None
    axis, length, diameter = thread.frame, thread.length, thread.root_diameter
    for hole, (start, end) in _holes([*olds, *others], axis, diameter).items():
        if hole.through is not False:
            continue
        if NEAR < start < length <= end + NEAR:
            mouth, reach = Frame.from_axes(axis.point([0, 0, start]), axis.z), length - start
        elif start - NEAR <= 0 < end < length - NEAR:
            mouth, reach = Frame.from_axes(axis.point([0, 0, end]), -axis.z), end
        else:
            continue
        if hole in olds:
            return BlindScrew(name, diameter, mouth, reach, hole, None)
        ours, theirs = (
            min((start for start, _ in _holes(each, mouth, diameter).values()), default=0.0)
            for each in (olds, others)
        )
        # Where another part lies under the head, it is not known to sink with this one.
        if ours < theirs - NEAR:
            return BlindScrew(name, diameter, mouth, reach, hole, ours)
    return None


def _holes(features: Iterable[PlacedFeature], axis: Frame, diameter: float) -> _Spans:
    """Those on a screw's axis that its head cannot enter, with where they begin and end."""
    found: _Spans = {}
    for each in features:
        is_narrow = 0 < each.root_diameter <= WIDEST_CLEARANCE_HOLE * diameter
        if each.internal and is_narrow and (span := each.span_along(axis)):
            offset, tilt = misplacement(Site(Locus.AXIS, axis), each)
            if offset < diameter / 2 and tilt <= PARALLEL:
                found[each] = span
    return found

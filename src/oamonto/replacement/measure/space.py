"""Whether a placed candidate keeps within the room that its place gives.

The room is the place's envelope or, where none is stated, what the old part is known to take up.
To reach out of an envelope is a fault. To reach beyond the old part is only not known to be safe.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from oamonto.mechanics.feature_shapes import ROUND
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Locus, Sites
from oamonto.mechanics.geometry.boxes import Box, box_of, hull, moved, overhang, size_of, spare
from oamonto.mechanics.geometry.extents import is_square_on
from oamonto.model.features import Shape
from oamonto.model.ratings import read_envelope
from oamonto.model.structure import placement as placement_of
from oamonto.replacement.checks import Machining, Measurement, Step, at_most, figure, mm, unknown
from oamonto.replacement.interface import Interface, MateRequirement
from oamonto.replacement.items import Body, Item
from oamonto.replacement.measure.placed import PlacedCandidate
from oamonto.replacement.measure.rework import shortened, shrunk
from oamonto.replacement.placed_features import PlacedFeature

_ASPECT = "overall size"
_LACKS = "the room at this place, as its 'envelope'"
_IDENTITY = Frame.identity()


@dataclass(frozen=True)
class AllowedSpace:
    """A box in a frame of its own, which is given in the place's. Without bounds, only its size."""

    frame: Frame
    size: Vector
    bounds: Box | None
    stated: bool = False
    from_features: bool = False


def read_room(interface: Interface) -> AllowedSpace | None:
    old = interface.old
    if envelope := read_envelope(interface.facts, old.node):
        (box, frame), own = envelope, placement_of(interface.facts, old.node)
        if own is None or box.corner is None:
            return AllowedSpace(_IDENTITY, box.size, None, stated=True)
        return AllowedSpace(own.inverse() @ frame, box.size, box.bounds, stated=True)
    boxes = _boxes_of(old)
    if boxes is None and len(old.bodies) == 1 and old.bodies[0].box:
        return AllowedSpace(_IDENTITY, old.bodies[0].box.size, None)
    taken = hull([boxes, None if old.digests else reach_of(old.features, _IDENTITY)])
    if taken is None:
        return None
    return AllowedSpace(_IDENTITY, size_of(taken), taken, from_features=boxes is None)


def reach_of(features: Iterable[PlacedFeature], by: Frame) -> Box | None:
    return hull(feature.bounds(by) for feature in features)


@dataclass
class _Taken:
    """What a candidate takes up along the room's axes, and what is not known of that."""

    bounds: Box | None
    unlocated: list[Body] = field(default_factory=list)
    oblique: bool = False


def measure_space(
    room: AllowedSpace, placed: PlacedCandidate, matches: Mapping[MateRequirement, PlacedFeature]
) -> Iterator[Measurement]:
    item, required = placed.item, f"within {_size_text(room.size)}"
    if not room.from_features and not all(body.box for body in item.bodies):
        yield unknown(Step.SPACE, _ASPECT, required, f"the overall size of {item.name}")
        return
    into = room.frame.inverse()
    if placed.placement is None or room.bounds is None:
        yield from _sizes_alone(room, placed, item.bodies)
        return
    bounds = box_of(np.concatenate([room.bounds, *_lent(placed.interface, matches, into)]))
    found = _taken(placed, into @ placed.placement, into, bounds)
    taken, loose = found.bounds, found.unlocated
    if loose and (checks := [m for m in _sizes_alone(room, placed, loose) if not m.is_met]):
        yield from checks
    elif found.oblique and (taken is None or overhang(taken, bounds) <= NEAR):
        lacks = f"the overall size of {item.name} along the axes of its mating features"
        yield unknown(Step.SPACE, _ASPECT, required, lacks, "a box that lies askew")
    elif taken is None:
        yield unknown(Step.SPACE, _ASPECT, required, f"the overall size of {item.name}")
    elif overhang(taken, bounds) <= NEAR:
        left = spare(taken, bounds).min(axis=0)
        limit = float(size_of(bounds)[left.argmin()])
        offered = _size_text(size_of(taken))
        offered += "" if placed.before is placed.features else ", after the rework"
        yield _against(room, offered, limit - float(left.min()), limit)
    else:
        beyond = -spare(taken, bounds)
        sides = np.argwhere(beyond > NEAR)
        lengthwise = len({axis for _, axis in sides}) == 1
        for side, axis in sides if lengthwise else [np.argwhere(beyond == beyond.max())[0]]:
            amount = float(beyond[side, axis])
            edit = _end_cut(room, taken, side, axis, amount, placed) if lengthwise else None
            offered = f"{_size_text(size_of(taken))}, which stands out by {mm(amount)}"
            limit = float(size_of(bounds)[axis])
            yield replace(_against(room, offered, limit + amount, limit), edit=edit)


def measure_reach(
    placed: PlacedCandidate, requirement: MateRequirement, feature: PlacedFeature
) -> Iterator[Measurement]:
    """Whether a shaft, a screw or a key runs on beyond where there is known to be room for it."""
    site, free = requirement.site, _free_span(placed.interface, requirement)
    span = feature.span_along(site.frame) if site else None
    if not (site and free and span):
        return
    hole = requirement.neighbour
    depth = hole.span_along(site.frame) if hole and hole.internal else None
    ends = ((-1.0, span[0], free[0]), (1.0, span[1], free[1]))
    for index, (sign, end, limit) in enumerate(ends):
        if (excess := sign * (end - limit)) <= NEAR:
            continue
        cut = Frame.from_axes(site.frame.point([0, 0, end]), sign * site.frame.z)
        edit, offered = shortened(feature, cut, excess), f"{mm(excess)} too long"
        length = free[1] - free[0]
        if hole and hole.through is False and depth and abs(depth[index] - limit) <= NEAR:
            required, figures = f"ending within {hole.name}", at_most(length + excess, length)
            yield Measurement(Step.SPACE, "reach", required, offered, figures, edit=edit)
        elif not read_envelope(placed.interface.facts, placed.interface.old.node):
            required, figures = "where there is room", at_most(length + excess, old=length)
            yield Measurement(Step.SPACE, "reach", required, offered, figures, _LACKS, edit)


def breaks_out(placed: PlacedCandidate, feature: PlacedFeature) -> bool:
    """Whether a hole that is cut leaves the candidate's own box by its side."""
    body = placed.item.bodies[0]
    if (
        not (feature.internal and feature.shape in ROUND and body.box and placed.placement)
        or placed.item.digests
    ):
        return False
    if body.bounds is None:
        return bool((feature.outer_diameter or 0.0) >= np.sort(body.box.size)[1])
    own = feature.moved(placed.placement.inverse())
    if own.frame is None or (taken := own.bounds(_IDENTITY)) is None:
        return False
    left = spare(taken, body.bounds).min(axis=0)
    return bool((left[np.abs(own.frame.z) < PARALLEL] <= NEAR).any())


def _against(room: AllowedSpace, offered: str, size: float, limit: float) -> Measurement:
    """The size on the side that has the least room."""
    stated, old = (limit, None) if room.stated else (None, limit)
    figures, required = (
        at_most(size, stated, old=old, allowance=NEAR),
        f"within {_size_text(room.size)}",
    )
    return Measurement(Step.SPACE, _ASPECT, required, offered, figures, _LACKS)


def _sizes_alone(
    room: AllowedSpace, placed: PlacedCandidate, bodies: Sequence[Body]
) -> Iterator[Measurement]:
    """Where it is unknown where a box lies, its sizes are held against the room's."""
    turned = placed.placement and room.frame.inverse() @ placed.placement
    sizes = []
    for body in bodies:
        frame = turned and body.frame and turned @ body.frame
        if body.box and frame and is_square_on(frame):
            sizes.append((np.abs(frame.rotation) @ body.box.size, room.size))
        elif body.box:
            sizes.append((np.sort(body.box.size), np.sort(room.size)))
    if turned and (features := reach_of(placed.features, room.frame.inverse())) is not None:
        sizes.append((size_of(features), room.size))
    if len(bodies) > 1:
        lacks = f"where the parts of {placed.item.name} lie, with the 'corner' of each"
        yield unknown(Step.SPACE, _ASPECT, f"within {_size_text(room.size)}", lacks)
    elif sizes:
        size, limit = max(sizes, key=lambda pair: float((pair[0] - pair[1]).max()))
        axis = int((size - limit).argmax())
        yield _against(room, _size_text(size), float(size[axis]), float(limit[axis]))


def _taken(placed: PlacedCandidate, turned: Frame, into: Frame, room: Box) -> _Taken:
    item, reworked = placed.item, placed.before is not placed.features
    if (solid := item.solid_bounds(turned)) is not None:
        if not reworked:
            return _Taken(solid)
        # A fillet is a feature too, and its whole cylinder is not on the part.
        reaches = ([s.bounds(into) for s in each] for each in (placed.before, placed.features))
        within = ([b for b in each if _is_within(b, solid)] for each in reaches)
        return _Taken(shrunk(solid, *map(hull, within)))
    if item.digests and not reworked:
        placed = replace(placed, features=())
    after = reach_of(placed.features, into)
    before = reach_of(placed.before, into) if reworked else after
    taken, old = _Taken(after), _boxes_of(placed.interface.old)
    for body in (body for body in item.bodies if body.box):
        own = [feature for feature in item.features if feature.artifact == body.artifact]
        features = reach_of(own, body.frame.inverse()) if body.frame and not item.digests else None
        box = body.bounds
        if box is None or body.frame is None or not (features is None or _is_within(features, box)):
            taken.unlocated.append(body)
            continue
        frame = turned @ body.frame
        if is_square_on(frame) or overhang(box, moved(room, frame.inverse())) > NEAR:
            taken.bounds = hull([taken.bounds, shrunk(moved(box, frame), before, after)])
        elif overhang(moved(box, frame), room) > NEAR:
            # An oblique box has empty corners. They are known to be where it is just the box
            # round the part's features, or just that round the old part.
            theirs = None if old is None else moved(old, frame.inverse() @ into)
            is_old = _is_within(box, theirs) and _is_within(theirs, box)
            taken.oblique |= features is None or not (is_old or _is_within(box, features))
    return taken


def _is_within(box: Box | None, room: Box | None) -> bool:
    return box is not None and room is not None and overhang(box, room) <= NEAR


def _boxes_of(item: Item) -> Box | None:
    return hull(
        moved(body.bounds, body.frame)
        for body in item.bodies
        if body.bounds is not None and body.frame
    )


def _lent(
    interface: Interface, matches: Mapping[MateRequirement, PlacedFeature], into: Frame
) -> Iterator[Box]:
    """The room that the neighbours' holes lend to the features that run in them."""
    for requirement, feature in matches.items():
        free = _free_span(interface, requirement)
        span = feature.span_along(requirement.site.frame) if requirement.site else None
        if free and span and requirement.site:
            ends = [[0, 0, max(span[0], free[0])], [0, 0, min(span[1], free[1])]]
            yield box_of((into @ requirement.site.frame).point(ends))


def _free_span(interface: Interface, requirement: MateRequirement) -> tuple[float, float] | None:
    """Along an external feature: where the old part was, and where the holes round it go on."""
    site, old = requirement.site, requirement.old
    if not (site and requirement.touches and old.internal is False and site.locus is Locus.AXIS):
        return None
    if not (span := old.span_along(site.frame)):
        return None
    holes = [each.neighbour for each in interface.requirements_on[old] if each.neighbour]
    around = [hole for hole in holes if hole.internal and hole.shape is not Shape.GEAR_TEETH]
    if across := old.outer_diameter:
        around += [
            other
            for other in interface.shafts
            if (other.outer_diameter or 0.0) >= across
            and other.site
            and Sites.of([other.site]).offsets(site)[0] <= NEAR
        ]
    spans = sorted(filter(None, (other.span_along(site.frame) for other in around)))
    low, high = span
    for start, end in [*spans, *reversed(spans)]:
        if start <= high + NEAR and end >= low - NEAR:
            low, high = min(low, start), max(high, end)
    # A key lies in two slots at once, and the shorter of them stops it.
    for slot in (each for each in holes if each.shape is Shape.SLOT and not each.through):
        if ends := slot.span_along(site.frame):
            low, high = max(low, min(ends[0], span[0])), min(high, max(ends[1], span[1]))
    return low, high


def _end_cut(
    room: AllowedSpace, taken: Box, side: int, axis: int, amount: float, placed: PlacedCandidate
) -> Machining | None:
    """Cutting off an end that stands out, where that is the end of a round feature."""
    outward = room.frame.rotation[:, axis] * (1 if side else -1)
    level = Frame.from_axes(room.frame.point(taken[side]), outward)
    for feature in placed.features:
        span = feature.span_along(level) if feature.shape in ROUND else None
        along = feature.frame and abs(feature.frame.z @ outward) > np.cos(PARALLEL)
        if span and along and abs(span[1]) <= NEAR and span[0] < -amount:
            return shortened(feature, level, amount)
    return None


def _size_text(size: Vector) -> str:
    """Features that state no length reach nowhere along their axis, so that size is unknown."""
    return " × ".join(figure(round(float(length), 3)) if length else "?" for length in size) + " mm"

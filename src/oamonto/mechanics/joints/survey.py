"""Every touch among the placed parts of an assembly. Like pairs are measured once."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from oamonto.cache import digest
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.bodies import frame_key
from oamonto.mechanics.geometry.boxes import BoxIndex
from oamonto.mechanics.geometry.features import Patch
from oamonto.mechanics.joints import fits, flanks, raceways, rails, wide_bores, wraps
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.raceways import Pairs
from oamonto.mechanics.joints.shapes import DesignShape
from oamonto.mechanics.joints.touches import Found, Section, Touch, TouchForm
from oamonto.mechanics.kernel.cases import Case, results
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import norm, rejection

_SPARE = 0.01
"""In mm. A part at the very limit of a touch is still looked at."""
_OPEN = (Section.HALF, Section.CRADLE)
_PAIR_SECONDS = 0.002


def survey(placed: Sequence[tuple[DesignShape, Frame]], gap: float) -> Pairs:
    """The touches of each two parts, by their indexes, in the frame of the first."""
    around = np.reshape([boxes.moved(shape.box, frame) for shape, frame in placed], (-1, 2, 3))
    index = BoxIndex.of(around)
    cases: dict[str, Case] = {}
    near: dict[tuple[int, int], str] = {}
    reaches = {shape: max(gap, _reach(shape)) for shape in dict(placed)}
    for one, (shape, frame) in enumerate(placed):
        back = frame.inverse()
        for other in index.meeting(boxes.grown(around[one], reaches[shape])):
            if other > one:
                neighbour, relative = placed[other][0], back @ placed[other][1]
                key = digest([shape.key, neighbour.key, frame_key(relative), repr(gap)])
                near[one, other] = key
                cases.setdefault(key, Case((shape, neighbour, relative, gap), _PAIR_SECONDS))
    known = dict(results(_numbered_touches, cases, "finding which pairs of parts touch"))
    pairs: Pairs = {}
    for (one, other), key in near.items():
        ours, theirs = placed[one][0].patches, placed[other][0].patches
        if known[key]:
            pairs[one, other] = [Found(ours[a], theirs[b], touch) for a, b, touch in known[key]]
    rows = raceways.bearings(placed, pairs)
    for pair, found in rows.items():
        pairs[pair] = [*pairs.get(pair, []), *found]
    pairs = _without_idle_touches(pairs, placed, {part for pair in rows for part in pair})
    for pair, found in wide_bores.wide_fits(placed, index, pairs).items():
        pairs[pair] = [*pairs.get(pair, []), *found]
    return dict(sorted(pairs.items()))


def _numbered_touches(
    first: DesignShape, second: DesignShape, relative: Frame, gap: float
) -> list[tuple[int, int, Touch]]:
    found = touches_between(first, second, relative, gap)
    return [(first.numbers[each.first], second.numbers[each.second], each.touch) for each in found]


def touches_between(
    first: DesignShape, second: DesignShape, relative: Frame, gap: float
) -> list[Found]:
    """The touches of two shapes, where `relative` places the second in the first's frame.

    Like surfaces that meet within the gap come first, in the order of their features.
    """
    back = relative.inverse()
    belts = [each.swapped(relative) for each in wraps.wraps(second, first, back)]
    if belts := [*wraps.wraps(first, second, relative), *belts]:
        return belts
    found = fits.about_one_axis(first, second, relative, gap)
    if (
        boxes.common(boxes.grown(first.box, gap + limit.PLAY), boxes.moved(second.box, relative))
        is None
    ):
        return found
    found += [
        *fits.seats(first, second, relative, gap),
        *flanks.flats(first, second, relative, gap),
    ]
    is_fitted = any(e.touch.form is TouchForm.FIT and e.touch.profile not in _OPEN for e in found)
    ours = _one_way(first, second, relative, gap, is_fitted)
    theirs = [each.swapped(relative) for each in _one_way(second, first, back, gap, is_fitted)]
    met = {(each.first, each.second) for each in found}
    for each in (*ours, *theirs):
        if (each.first, each.second) not in met or each.touch.form is TouchForm.ROLLING:
            met.add((each.first, each.second))
            found.append(each)
    return sorted(
        found,
        key=lambda each: (
            not _is_within(each, gap),
            first.numbers.get(each.first, 0),
            second.numbers.get(each.second, 0),
        ),
    )


def _one_way(
    first: DesignShape, second: DesignShape, relative: Frame, gap: float, is_fitted: bool
) -> list[Found]:
    """The touches that a shaft, a screw or a ball of the first shape makes."""
    if is_fitted and first.stick:
        return []
    found = [*raceways.on_raceway(first, second, relative), *rails.on_rail(first, second, relative)]
    found += [] if found else flanks.flanks(first, second, relative, gap)
    if not is_fitted:
        found += flanks.tips(first, second, relative)
        found += [] if found else flanks.sunk(first, second, relative)
    return found


def _is_within(found: Found, gap: float) -> bool:
    touch = found.touch
    if touch.form is TouchForm.FIT:
        return touch.clearance <= 2 * gap + NOISE and touch.profile is not Section.HEXAGON
    return (
        touch.form in (TouchForm.FLATS, TouchForm.SEAT, TouchForm.BALL)
        and touch.clearance <= gap + NOISE
    )


def _reach(shape: DesignShape) -> float:
    """How far from a part another may lie and still have a touch with it."""
    widest = max((each.diameter for each in shape.rounds if each.internal), default=0.0)
    return max(limit.PLAY, min(limit.HOLES_APART * widest, limit.FURTHEST_HOLES)) + _SPARE


def _without_idle_touches(
    pairs: Pairs, placed: Sequence[tuple[DesignShape, Frame]], rings: set[int]
) -> Pairs:
    """Drop aligned holes with a shaft in them or a part between, and pins that are no rollers."""
    fillers: dict[tuple[int, Patch], set[int]] = defaultdict(set)
    nearest: dict[tuple[int, Patch, bool], float] = {}
    for pair, found in pairs.items():
        for each in found:
            inner = each.touch.inner
            if each.touch.form is TouchForm.FIT and inner is not None:
                fillers[pair[1 - inner], (each.second, each.first)[inner]].add(pair[inner])
            elif each.touch.form is TouchForm.HOLES and inner is None:
                for mouth in _mouths(pair, each, placed):
                    nearest[mouth] = min(nearest.get(mouth, np.inf), each.touch.clearance)

    def is_kept(pair: tuple[int, int], found: Found) -> bool:
        touch = found.touch
        if touch.form is TouchForm.HOLES and touch.inner is not None:
            return not fillers[pair[1 - touch.inner], (found.second, found.first)[touch.inner]]
        if touch.form is TouchForm.HOLES:
            shafts = fillers[pair[0], found.first], fillers[pair[1], found.second]
            least = min(nearest[mouth] for mouth in _mouths(pair, found, placed))
            is_filled = all(shafts) or any(
                not placed[shaft][0].stick or _passes(placed[shaft], placed[pair[0]][1], found)
                for shaft in shafts[0] | shafts[1]
            )
            return not is_filled and touch.clearance <= least + limit.OFF_AXIS
        if touch.form is TouchForm.ROLLING and touch.inner is not None:
            is_ball = (found.first, found.second)[touch.inner].sizes.keys() == {"diameter"}
            return is_ball or pair[1 - touch.inner] in rings
        return True

    kept = {pair: [each for each in pairs[pair] if is_kept(pair, each)] for pair in sorted(pairs)}
    return {pair: found for pair, found in kept.items() if found}


def _mouths(
    pair: tuple[int, int], found: Found, placed: Sequence[tuple[DesignShape, Frame]]
) -> list[tuple[int, Patch, bool]]:
    """The two ends at which aligned holes face each other."""
    centre = placed[pair[0]][1].point(found.touch.centre)
    mouths = []
    for part, hole in zip(pair, (found.first, found.second), strict=True):
        height = (placed[part][1] @ hole.frame).inverse().point(centre)[2]
        mouths.append((part, hole, bool(height > hole.sizes["length"] / 2)))
    return mouths


def _passes(shaft: tuple[DesignShape, Frame], frame: Frame, holes: Found) -> bool:
    """Whether a part that lies in one of two aligned holes reaches into the other."""
    touch = holes.touch.moved(shaft[1].inverse() @ frame)
    offsets = shaft[0].points - touch.centre
    heights = offsets @ touch.direction
    is_on_axis = any(
        norm(rejection(each.start - touch.centre, touch.direction)) < touch.diameter / 2
        for each in shaft[0].rounds
        if not each.internal
    )
    beyond = touch.clearance / 2 + limit.OFF_AXIS
    return is_on_axis and heights.min() < -beyond and heights.max() > beyond

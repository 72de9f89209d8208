"""The head, the shank and the drive of a solid with no hole right through. Lengths are in mm."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.outline import Land, Outline, is_polygon, side_count
from oamonto.mechanics.elements.sides import FaceRole
from oamonto.mechanics.elements.thread_sizes import ThreadSize, thread_size
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Vector


def has_head_last(outline: Outline) -> bool:
    """Whether the thick end, or of a plain rod the end with a socket, is that which z points to."""
    widest = _widest(outline)
    before, after = float(widest.min()), outline.length - float(widest.max())
    is_headed = max(before, after) > outline.radius / 2
    if is_headed and outline.length - max(before, after) < limit.HIGHEST_HEAD * outline.radius:
        return before > after
    first, last = outline.core or (0.0, outline.length)
    return outline.length - last > first + limit.SAME_SIZE


def shank_sizes(
    outline: Outline, threads: Sequence[ThreadSize]
) -> dict[str, float | int | bool | str]:
    """The sizes of a solid whose head, if it has one, is at the start of its axis."""
    shank = _shank(outline)
    under = _underside(outline, shank) if shank else 0.0
    below = [land for land in outline.lands(outline.outer) if land.low >= under - limit.SAME_SIZE]
    long = [land for land in below if land.length > limit.SHORTEST_STEP * land.radius]
    main = shank or max(below, key=lambda land: land.length)
    tip = next((land for land in reversed(long) if land.length > land.radius), main)
    grooves = _grooves(below)
    sizes: dict[str, float | int | bool | str] = {
        "hasHead": bool(shank),
        "grooveCount": _groove_count(grooves, below),
        "driveFaceCount": _drive_faces(outline),
        "shankRatio": (outline.length - under) / (2 * main.radius),
        "measuredShank": 2 * main.radius,
        "measuredMajor": 2 * max(below, key=lambda land: land.length).radius,
        "measuredLength": outline.length - under,
    }
    drawn = outline.thread(is_internal=False)
    has_drive = bool(shank and sizes["driveFaceCount"])
    size = thread_size(threads, 2 * main.radius, spanner=_gauge(outline, main, has_drive))
    # A step down to the minor diameter stands for the thread, unless a neck sets it off.
    is_core = (
        size and min(abs(2 * tip.radius - core) for core in size.cores) < limit.SAME_TO_A_TENTH
    )
    is_necked = any(main.high - limit.SAME_SIZE <= each.low < tip.low for each in grooves)
    is_stepped = bool(shank) and tip.radius < limit.THINNER_END * main.radius
    threaded = main.radius
    if drawn or (is_stepped and (is_necked or not is_core)):
        size = thread_size(
            threads, drawn.major if drawn else 2 * tip.radius, pitch=drawn.pitch if drawn else None
        )
        threaded = size.diameter / 2 if size else tip.radius
    diameter = size.diameter if size else drawn.major if drawn else 2 * main.radius
    radii = {round(land.radius / main.radius, 1) for land in long if land not in grooves}
    sizes |= {
        "hasDrawnThread": bool(drawn),
        "threadRatio": threaded / main.radius,
        "measuredDiameter": diameter,
        "stepCount": max(0, len(radii) - 1),
    }
    first = next((land for land in long if land.length > land.radius), main)
    if not shank and (stud := thread_size(threads, 2 * outline.radius)):
        ends = (min(abs(2 * end.radius - core) for core in stud.cores) for end in (first, tip))
        if max(ends) < limit.SAME_TO_A_TENTH and first is not tip:
            sizes |= {"hasThreadedEnds": True, "measuredDiameter": stud.diameter}
            size = stud
    if size:
        sizes["nearestThread"] = size.named(drawn.pitch if drawn else None)
    if pitch := drawn.pitch if drawn else size and size.pitch:
        sizes["measuredPitch"] = pitch
    if drawn:
        sizes |= {
            "threadFlankAngle": math.degrees(drawn.flank_angle),
            "threadLengthRatio": drawn.length / drawn.major,
            "measuredMajor": drawn.major,
            "measuredLead": drawn.lead or drawn.pitch,
        }
    if shank:
        body = max(diameter, 2 * main.radius)
        sizes |= _head_sizes(outline, under, main) | {
            "measuredHeadHeight": under,
            "headRatio": 2 * outline.radius / body,
            "headHeightRatio": under / body,
        }
    return sizes


def _widest(outline: Outline) -> Vector:
    """The levels at which a solid has its full radius."""
    return np.asarray(outline.levels[outline.outer > (1 - limit.LEAST_STEP) * outline.outer.max()])


def _shank(outline: Outline) -> Land | None:
    """The widest length behind a head. A short one, as a washer face or a motor's boss, is none."""
    last = float(_widest(outline).max())
    lands = [
        land
        for land in outline.lands(outline.outer)
        if land.low >= last
        and last < limit.HIGHEST_HEAD * outline.radius
        and land.radius * limit.LEAST_HEAD < outline.radius
        and land.length > limit.SHORTEST_SHANK * land.radius
        and land.length > limit.MAIN_LAND * (outline.length - last)
    ]
    if side_count(outline.flats) == 4:  # The square neck of a carriage bolt.
        neck = max(side.high for side in outline.flats) + limit.SAME_SIZE
        lands = [land for land in lands if land.high > neck] or lands
    if any(side.low < last for side in outline.with_role(FaceRole.TOOTH)):
        lands = [land for land in lands if land.radius < limit.COLLAR * lands[-1].radius]
    return max(lands, key=lambda land: round(land.radius, 2), default=None)


def _underside(outline: Outline, shank: Land) -> float:
    """The level at which the head ends: its flat underside, or the end of a countersink."""
    is_head = (outline.levels < shank.low) & (shank.radius < (1 - limit.LEAST_STEP) * outline.outer)
    for neck in (side for side in outline.flats if side.offset < limit.LEAST_HEAD * shank.radius):
        is_head &= outline.levels < neck.low
    end = float(outline.steps[1:][is_head].max(initial=0))
    flats = [
        side.low
        for side in outline.with_role(FaceRole.END)
        if side.normal[2] > 0
        and side.low <= end + limit.SAME_SIZE
        and side.radii.max() > limit.LEAST_HEAD * shank.radius
    ]
    return max(flats) if flats and end - max(flats) < shank.radius / 2 else end


def _grooves(lands: list[Land]) -> list[Land]:
    """The short lengths that are narrower than those on both sides, as for a retaining ring."""
    radii = np.array([land.radius for land in lands])
    return [
        land
        for at, land in enumerate(lands)
        if limit.SHORTEST_LAND < land.length < 2 * land.radius
        and land.radius / (1 - limit.LEAST_STEP)
        < min(radii[:at].max(initial=0), radii[at + 1 :].max(initial=0))
    ]


def _groove_count(grooves: list[Land], lands: list[Land]) -> int:
    """A rounded groove is several lands, with none between them that is wider than they are."""
    return len(grooves[:1]) + sum(
        any(
            one.low < land.low < other.low
            and (1 - limit.LEAST_STEP) * land.radius > max(one.radius, other.radius)
            for land in lands
        )
        for one, other in pairwise(grooves)
    )


def _drive_faces(outline: Outline) -> int:
    """The faces of a socket, a slot or a cross in the first end, which a tool would push on."""
    depth = outline.core[0] if outline.core else 0.0
    if depth < limit.SHALLOWEST_DRIVE * outline.radius:
        return 0
    sides = outline.with_role(FaceRole.FLAT, FaceRole.OTHER, FaceRole.TOOTH)
    # The walls of a cross in a dome are the outline of its top, but they reach in to the axis.
    return sum(
        not outline.is_outside(side) or float(side.radii.min()) < limit.RECESS * outline.radius
        for side in sides
        if side.low < depth - limit.SAME_SIZE
    )


def _gauge(outline: Outline, shank: Land, has_drive: bool) -> float | None:
    """The size across the flats, or of a high round head, which tells a core from a major."""
    if outline.flats:
        return 2 * outline.flats[0].offset
    is_wide = outline.outer > (1 - limit.LEAST_STEP) * outline.radius
    is_high = np.diff(outline.steps)[is_wide].sum() > limit.GAUGED_HEAD * shank.radius
    return 2 * outline.radius if has_drive and is_high else None


def _head_sizes(outline: Outline, under: float, shank: Land) -> dict[str, float | int]:
    flats = [side for side in outline.flats if side.low < under]
    has_flats = is_polygon(flats) and flats[0].offset > limit.LEAST_HEAD * shank.radius
    tapers = [
        float(np.ptp(s.radii))
        for s in outline.with_role(FaceRole.ROUND)
        if s.kind is Shape.CONE and s.face.sign > 0 and abs(s.high - under) < under / 2
        if s.radii[s.levels.argmin()] > s.radii[s.levels.argmax()]
    ]
    inward = [
        s for s in outline.with_role(FaceRole.FLAT) if s.offset < -limit.SAME_SIZE and s.low < under
    ]
    crown = float(np.interp(under / 4, outline.levels, outline.outer))
    return {
        "headFlatCount": side_count(flats) if has_flats else 0,
        "headTaper": max(tapers, default=0.0) / (outline.radius - shank.radius),
        "crownRatio": crown / outline.radius,
        "socketSideCount": side_count(inward),
    }

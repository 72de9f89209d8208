"""How rows of teeth lie against each other. Lengths are in mm, angles in rad.

Rules tell from these measurements whether they mesh. Only the rows' tips, roots and pitches are
compared, so the teeth need not be phased.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.blanks import pitch_cylinders
from oamonto.mechanics.elements.tooth_rows import ToothRow
from oamonto.mechanics.elements.tooth_sizes import DEPTH, GEAR_DEPTH
from oamonto.mechanics.frames import Matrix, Vector, cross, unit
from oamonto.mechanics.geometry.boxes import BoxIndex, box_of, grown
from oamonto.mechanics.screw_theory import norm, rejection, tilt


@dataclass(frozen=True)
class Engagement:
    """What is measured between two rows, as `ontology/engagements.ttl` defines it."""

    layout: str
    distance: float
    """Between the axes, or from a pinion's to a rack's pitch line. Zero for bevel gears."""
    overlap: float
    """How far the tips pass each other. Of two rims, how far their pitch cylinders do."""
    face_share: float
    misalignment: float
    offset: float = 0.0
    """How far the axes of bevel gears miss each other."""
    pitch_mismatch: float = 0.0


def find_engagements(
    rows: Sequence[ToothRow], owners: Sequence[int]
) -> Iterator[tuple[int, int, Engagement]]:
    """The rows of different owners that may be in mesh, by their places in a list.

    A pinion comes before its rack, and a worm before its wheel.
    """
    boxes = [_box(row) for row in rows]
    index = BoxIndex.of(np.reshape(boxes, (-1, 2, 3)))
    for one, box in enumerate(boxes):
        for other in (n for n in index.meeting(box) if n > one and owners[n] != owners[one]):
            a, b = rows[one], rows[other]
            first, second = (other, one) if a.is_straight or b.is_worm else (one, other)
            measure = _rims if a.is_blank or b.is_blank else _teeth
            if (found := measure(rows[first], rows[second])) and found.face_share > 0:
                yield first, second, found


def _box(row: ToothRow) -> Matrix:
    radius = max(abs(row.tip), abs(row.root))
    along = row.span if row.is_straight else (-radius, radius)
    corners = [(x, y, z) for x in along for y in (-radius, radius) for z in (0, row.width)]
    return grown(box_of(row.frame.point(corners)), row.depth + limit.RIMS_NEAR * radius)


def _rims(one: ToothRow, other: ToothRow) -> Engagement | None:
    if not (one.is_blank and other.is_blank):
        return None
    distance = norm(rejection(other.frame.origin - one.frame.origin, one.frame.z))
    if distance < max(one.tip, other.tip) or not (radii := pitch_cylinders(one, other, distance)):
        return None
    overlap, askew = sum(radii) - distance, tilt(one.frame.z, other.frame.z)
    is_near = abs(overlap) < limit.RIMS_NEAR * distance and askew < limit.ASKEW
    return Engagement("rims", distance, overlap, _shared(one, other), askew) if is_near else None


def _teeth(one: ToothRow, other: ToothRow) -> Engagement | None:
    if one.is_straight or other.is_worm:
        return None
    mismatch = _pitch_mismatch(one, other)
    if mismatch > limit.OTHER_PITCH and min(one.depth_ratio, other.depth_ratio) <= GEAR_DEPTH:
        return None
    is_bevel = one.cone or other.cone
    if other.is_straight:
        found = _on_rack(one, other)
    elif tilt(one.frame.z, other.frame.z) < limit.ASKEW:
        found = None if one.is_worm or is_bevel else _side_by_side(one, other)
    else:
        found = _on_cones(one, other) if is_bevel else _across(one, other)
    depth = min(one.depth, other.depth)
    if found and -limit.TIPS_APART * depth < found.overlap < limit.DRAWN_THROUGH * depth:
        return replace(found, pitch_mismatch=mismatch)
    return None


def _pitch_mismatch(one: ToothRow, other: ToothRow) -> float:
    """By their modules or, for teeth of no standard form, by their pitches at half their height."""
    pitches = [row.pitch * (1 if row.is_worm else math.cos(row.helix)) for row in (one, other)]
    return min(abs(a - b) / max(a, b) for a, b in ((one.module, other.module), pitches))


def _side_by_side(one: ToothRow, other: ToothRow) -> Engagement | None:
    across = rejection(other.frame.origin - one.frame.origin, one.frame.z)
    distance, layout = norm(across), "parallel"
    if one.is_internal == other.is_internal:
        is_facing = _has_teeth_towards(one, across) and _has_teeth_towards(other, -across)
        is_facing, overlap = is_facing and not one.is_internal, one.tip + other.tip - distance
    else:
        ring, pinion, outward = (one, other, across) if one.is_internal else (other, one, -across)
        overlap = distance + pinion.tip - ring.tip
        is_facing = _has_teeth_towards(ring, outward) and _has_teeth_towards(pinion, outward)
        if round(ring.count) == round(pinion.count):
            layout, is_facing = "coaxial", True
        is_facing = is_facing and round(pinion.count) <= round(ring.count)
    askew = tilt(one.frame.z, other.frame.z)
    return Engagement(layout, distance, overlap, _shared(one, other), askew) if is_facing else None


def _on_rack(pinion: ToothRow, rack: ToothRow) -> Engagement | None:
    askew = tilt(pinion.frame.z, rack.frame.z)
    if pinion.is_internal or pinion.cone or pinion.is_worm or askew > limit.ASKEW:
        return None
    along, height, _ = rack.frame.inverse().point(pinion.frame.origin).tolist()
    is_over = rack.span[0] - rack.pitch / 2 < along < rack.span[1] + rack.pitch / 2
    if not is_over or not _has_teeth_towards(pinion, -rack.frame.y):
        return None
    return Engagement("rack", height, pinion.tip + rack.tip - height, _shared(pinion, rack), askew)


def _across(one: ToothRow, other: ToothRow) -> Engagement | None:
    """A worm on its wheel, or crossed helical gears, which meet where their axes come nearest."""
    if one.is_internal or other.is_internal or not (one.helix or other.helix):
        return None
    normal, between = cross(one.frame.z, other.frame.z), other.frame.origin - one.frame.origin
    across, share = (between @ unit(normal)) * unit(normal), 1.0
    for row, axis, towards in ((one, other.frame.z, across), (other, one.frame.z, -across)):
        if not _has_teeth_towards(row, towards):
            return None
        level = float(cross(between, axis) @ normal / (normal @ normal))
        share = min(share, 0.5 + min(level, row.width - level) / min(one.width, other.width))
    distance, askew = norm(across), math.pi / 2 - tilt(one.frame.z, other.frame.z)
    return Engagement("crossed", distance, one.tip + other.tip - distance, share, askew)


def _on_cones(one: ToothRow, other: ToothRow) -> Engagement | None:
    """Bevel gears, or a pinion on a crown gear, compared in the plane of their axes."""
    normal = unit(cross(one.frame.z, other.frame.z))
    offset = abs(float((other.frame.origin - one.frame.origin) @ normal))
    if offset > min(one.pitch_radius, other.pitch_radius):
        return None
    lines = [_tip_line(a, b, normal) for a, b in ((one, other), (other, one))]
    (start, along, up), (other_start, other_along, other_up) = lines
    if up @ other_up > 0 or not _has_teeth_towards(one, start - one.frame.origin):
        return None
    ends = sorted(
        float((other_start - start + step * other_along) @ along) for step in (0, other.width)
    )
    low, high = max(ends[0], 0), min(ends[1], one.width)
    middle = start + along * (low + high) / 2
    if not _has_teeth_towards(other, middle - other.frame.origin):
        return None
    overlap = float((other_start - middle) @ other_up)
    share = (high - low) / min(one.width, other.width)
    return Engagement("bevel", 0.0, overlap, share, tilt(up, other_up), offset)


def _tip_line(row: ToothRow, other: ToothRow, normal: Vector) -> tuple[Vector, Vector, Vector]:
    """The tip of the tooth nearest another gear: its start, its direction and its way up."""
    frame, out = row.frame, unit(cross(normal, row.frame.z))
    radius = row.pitch_radius

    def miss(side: int) -> float:
        x, y, z = other.frame.inverse().point(frame.origin + side * radius * out)
        return math.hypot(math.hypot(x, y) - other.pitch_radius, z)

    out = out * min((1, -1), key=miss)
    along = math.cos(row.cone) * frame.z - math.sin(row.cone) * out
    up = math.sin(row.cone) * frame.z + math.cos(row.cone) * out
    if not row.cone:
        return frame.origin + row.tip * out, along, up
    addendum = row.depth / DEPTH
    along = unit(along - up * addendum * math.sin(row.cone) / radius)
    return frame.origin + radius * out + addendum * up, along, unit(rejection(up, along))


def _shared(one: ToothRow, other: ToothRow) -> float:
    """The share of the narrower face that lies beside the other."""
    start = float((other.frame.origin - one.frame.origin) @ one.frame.z)
    low, high = sorted((start, start + other.width * float(other.frame.z @ one.frame.z)))
    return (min(high, one.width) - max(low, 0)) / min(one.width, other.width)


def _has_teeth_towards(row: ToothRow, direction: Vector) -> bool:
    angle = math.atan2(direction @ row.frame.y, direction @ row.frame.x)
    return row.is_whole or abs(angle) <= row.span[1] + math.pi / row.count

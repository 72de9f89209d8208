"""Touches about a common axis: shafts in holes, seats and aligned holes. Lengths are in mm."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry import boxes, contacts
from oamonto.mechanics.geometry.curves import DEFLECTION
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.shapes import DesignShape, ShaftOrBore
from oamonto.mechanics.joints.touches import Found, Section, Touch, TouchForm
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import norm, rejection

_DRIFT = 0.02
"""A little more than axes that count as parallel drift apart, for each mm along them."""


def about_one_axis(
    first: DesignShape, second: DesignShape, relative: Frame, gap: float
) -> list[Found]:
    """The fits and aligned holes of two shapes, where `relative` places the second in the first."""
    fits, holes = list[Found](), list[Found]()
    for ours, theirs in _coaxial(first, second, relative):
        ends = relative.point(theirs.ends)
        if ours.internal and theirs.internal:
            holes += _aligned(ours, theirs, ends)
        elif ours.internal != theirs.internal:
            stick = (second if ours.internal else first).stick
            fits += _fit(ours, theirs, ends, relative, gap, bool(stick and stick.has_head))
            holes += _abutting(ours, theirs, ends)
    fits = [each for each in fits if not _is_outdone(each, fits, gap)]
    kept: list[Found] = []
    for each in sorted(holes, key=lambda hole: hole.touch.clearance):
        if not any(share_axis(each.touch, other.touch) for other in (*fits, *kept)):
            kept.append(each)
    return fits + kept


def seats(first: DesignShape, second: DesignShape, relative: Frame, gap: float) -> Iterator[Found]:
    """Cones, balls and rings in seats of their own shape."""
    for theirs in second.seats if first.seats else []:
        kind = theirs.surface.kind
        reach = max(gap, min(limit.PLAY / 2, limit.BALL_PLAY * theirs.surface.radius))
        reach = reach if kind is Shape.SPHERE else gap
        around = boxes.grown(boxes.moved(theirs.box, relative), reach + DEFLECTION)
        for ours in (first.patches[each] for each in first.index.meeting(around)):
            if (room := contacts.clearance(ours, theirs, relative, reach)) is None:
                continue
            length, diameter = ours.sizes.get("length", 0.0), ours.sizes["diameter"]
            points = ours.frame.point([(0, 0, 0.0), (0, 0, length)])
            form = TouchForm.BALL if kind is Shape.SPHERE else TouchForm.SEAT
            profile = Section.HALF if min(ours.wrap, theirs.wrap) < limit.HALF_TURN else None
            if kind is Shape.CONE:
                diameter += length * np.tan(ours.surface.angle)
            inner = int(bool(ours.internal))
            yield Found(
                ours, theirs, Touch(form, points, ours.frame.z, room, diameter, inner, profile)
            )


def share_axis(one: Touch, other: Touch) -> bool:
    """Whether two touches with an axis lie on one line, for all that their clearances tell."""
    if abs(one.direction @ other.direction) < limit.PARALLEL:
        return False
    allowed = _allowed_offset(min(one.diameter, other.diameter))
    allowed += sum(max(t.clearance, 0) / 2 for t in (one, other) if t.form is TouchForm.FIT)
    return norm(rejection(other.points[0] - one.points[0], one.direction)) <= allowed


def _allowed_offset(diameter: float) -> float:
    return min(max(limit.OFF_AXIS, limit.OFF_AXIS_SHARE * diameter), limit.PLAY)


def _coaxial(
    first: DesignShape, second: DesignShape, relative: Frame
) -> Iterator[tuple[ShaftOrBore, ShaftOrBore]]:
    """Pairs of rounds that are roughly of one size, on one axis and near each other along it.

    This only narrows the search: its margins are wider than any threshold that then decides.
    """
    if not first.rounds or not second.rounds:
        return
    middles, axes, halves, radii = first.round_arrays
    others, their_axes, their_halves, their_radii = second.round_arrays
    others, their_axes = relative.point(others), relative.direction(their_axes)
    # Of a plate with many holes, only those near the other part are looked at.
    near = _near(middles, halves + 3 * radii, boxes.moved(second.box, relative))
    close = _near(others, their_halves + 3 * their_radii, first.box)
    if not len(near) or not len(close):
        return
    offsets = others[close][None] - middles[near][:, None]
    along = np.einsum("ijk,ik->ij", offsets, axes[near])
    aside = np.sqrt(np.maximum((offsets**2).sum(axis=2) - along**2, 0))
    small = np.minimum.outer(radii[near], their_radii[close])
    large = np.maximum.outer(radii[near], their_radii[close])
    reach = np.add.outer(halves[near], their_halves[close])
    is_likely = (
        (np.abs(axes[near] @ their_axes[close].T) > limit.PARALLEL)
        & (large < 2 * small + limit.PLAY)
        & (aside < large - small + limit.PLAY + _DRIFT * np.abs(along))
        & (np.abs(along) < reach + 2 * limit.HOLES_APART * large)
    )
    for ours, theirs in zip(*np.nonzero(is_likely), strict=True):
        yield first.rounds[near[ours]], second.rounds[close[theirs]]


def _near(centres: Matrix, reach: np.ndarray, box: Matrix) -> np.ndarray:
    beyond = np.maximum(box[0] - centres, centres - box[1]).max(axis=1)
    return np.flatnonzero(beyond < reach + limit.PLAY)


def _along(ours: ShaftOrBore, ends: Matrix) -> tuple[float, float, Matrix]:
    """Where another round's length overlaps this one's, and its own axis at those two heights."""
    first, last = (ends - ours.start).dot(ours.axis).tolist()
    low, high = max(0.0, min(first, last)), min(ours.length, max(first, last))
    shares = np.array([[(each - first) / (last - first or 1.0)] for each in (low, high)])
    return low, high, ends[0] + shares * (ends[1] - ends[0])


def _fit(
    ours: ShaftOrBore,
    theirs: ShaftOrBore,
    ends: Matrix,
    relative: Frame,
    gap: float,
    has_head: bool,
) -> Iterator[Found]:
    hole, shaft = (ours, theirs) if ours.internal else (theirs, ours)
    diameter, bore = shaft.diameter_in(hole), hole.diameter
    low, high, on_theirs = _along(ours, ends)
    if high - low <= DEFLECTION:
        return
    on_ours = ours.start + np.outer([low, high], ours.axis)
    room, profile = bore - diameter, _profile(shaft, hole)
    if Section.HALF in (shaft.profile, hole.profile):
        is_cradle = (
            min(shaft.patch.wrap, hole.patch.wrap) > limit.LEAST_CRADLE
            and shaft.profile is not Section.HALF
        )
        reach = max(gap, min(limit.PLAY / 2, limit.CRADLE_PLAY * diameter)) if is_cradle else gap
        if contacts.clearance(ours.patch, theirs.patch, relative, reach) is None:
            return
    else:
        widest = limit.WIDEST_HOLE * diameter + 2 * limit.OFF_AXIS
        if shaft.length < limit.SHORT_SHAFT * diameter:
            widest = min(widest, diameter + 2 * limit.PLAY)
        elif has_head:
            widest = limit.WIDEST_FOR_SCREW * diameter
        if shaft.profile is Section.SPLINE or hole.profile is Section.SPLINE:
            widest = diameter + 2 * limit.PLAY
        least = diameter - 2 * max(gap, contacts.thread_depth(bore / 2))
        aside = float(np.linalg.norm(on_theirs - on_ours, axis=1).max())
        allowed = max(gap, max(room, 0) / 2 + _allowed_offset(diameter))
        if not least - NOISE <= bore <= max(widest, diameter + 2 * gap + NOISE) or aside > allowed:
            return
    # All fits of one shaft lie on its axis, however their holes stray.
    points = on_theirs if ours.internal else on_ours
    axis = relative.direction(theirs.axis) if ours.internal else ours.axis
    touch = Touch(TouchForm.FIT, points, axis, room, diameter, int(ours.internal), profile)
    yield Found(ours.patch, theirs.patch, touch)


def _profile(shaft: ShaftOrBore, hole: ShaftOrBore) -> Section:
    """A bore sets the profile, but a spline or a hexagon holds only a shaft of its own kind."""
    if Section.HALF in (shaft.profile, hole.profile):
        return Section.HALF if shaft.profile is hole.profile else Section.CRADLE
    if hole.profile in (Section.SPLINE, Section.HEXAGON) and shaft.profile is not hole.profile:
        return Section.NOTCHED if hole.profile is Section.SPLINE else Section.ROUND
    return hole.profile


def _is_outdone(found: Found, fits: list[Found], gap: float) -> bool:
    """Whether a loose fit lies beside a closer one, as a screw's head does in its counterbore."""
    touch = found.touch
    return touch.clearance > 2 * gap + NOISE and any(
        max(other.touch.clearance, 0) < touch.clearance - limit.LOOSER
        and other.touch.profile not in (Section.HALF, Section.CRADLE)
        and share_axis(touch, other.touch)
        for other in fits
    )


def _abutting(ours: ShaftOrBore, theirs: ShaftOrBore, ends: Matrix) -> Iterator[Found]:
    """A stub that ends at the mouth of a hole of its own size, as two edges are mated in CAD."""
    if abs(ours.diameter - theirs.diameter) >= limit.OFF_AXIS:
        return
    low, high, _ = _along(ours, ends)
    if -DEFLECTION <= low - high < 2 * DEFLECTION:
        for each in _aligned(ours, theirs, ends):
            yield replace(each, touch=replace(each.touch, inner=int(ours.internal)))


def _aligned(ours: ShaftOrBore, theirs: ShaftOrBore, ends: Matrix) -> Iterator[Found]:
    small, large = sorted((ours.diameter, theirs.diameter))
    is_open = {ours.profile, theirs.profile} <= {Section.ROUND, Section.NOTCHED}
    low, high, on_theirs = _along(ours, ends)
    apart = low - high
    if not is_open or small < limit.LIKE_HOLES * large or not apart > -limit.PLAY:
        return
    on_ours = ours.start + np.outer([low, high], ours.axis)
    aside = float(np.linalg.norm(on_theirs - on_ours, axis=1).max())
    is_near = apart <= min(limit.HOLES_APART * large, limit.FURTHEST_HOLES)
    if is_near and aside <= min((large - small) / 2, limit.PLAY) + _allowed_offset(small):
        touch = Touch(TouchForm.HOLES, on_ours, ours.axis, max(apart, 0.0), small)
        yield Found(ours.patch, theirs.patch, touch)

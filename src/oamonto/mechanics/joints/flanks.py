"""Touches on a flat or a flank: faces on faces, pins in slots, cams, and screws in solid parts."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector, cross, unit
from oamonto.mechanics.geometry import boxes, contacts
from oamonto.mechanics.geometry.boxes import box_of
from oamonto.mechanics.geometry.curves import DEFLECTION
from oamonto.mechanics.geometry.features import Patch
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.shapes import DesignShape, ShaftOrBore
from oamonto.mechanics.joints.touches import Found, Section, Touch, TouchForm
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import cross_rows, norm, rejection


def flats(first: DesignShape, second: DesignShape, relative: Frame, gap: float) -> list[Found]:
    """Opposed flats that touch, and those with play between them."""
    if not first.flats or not second.flats:
        return []
    reach = max(gap, limit.PLAY)
    centres, normals, around = first.flat_arrays
    others, their_normals, their_boxes = second.flat_arrays
    their_boxes = boxes.moved(their_boxes, relative)
    near = _meeting(around, boxes.grown(boxes.moved(second.box, relative), reach))
    close = _meeting(their_boxes, boxes.grown(first.box, reach))
    if not len(near) or not len(close):
        return []
    facing = normals[near] @ relative.direction(their_normals[close]).T < -math.cos(limit.OPPOSED)
    ours, theirs = (each[rows] for each, rows in zip((near, close), facing.nonzero(), strict=True))
    offsets = relative.point(others[theirs]) - centres[ours]
    heights = (offsets * normals[ours]).sum(axis=1)
    slack = limit.OPPOSED * np.sqrt((offsets * offsets).sum(axis=1)) + 1e-9
    is_likely = (-gap - slack <= heights) & (heights <= reach + slack)
    is_likely &= boxes.meet(their_boxes[theirs], boxes.grown(around[ours], reach))
    found = []
    for one, other in zip(ours[is_likely].tolist(), theirs[is_likely].tolist(), strict=True):
        a, b = first.flats[one], second.flats[other]
        if not (shared := contacts.shared_area(a, b, relative, reach)) or shared[0] < -gap - NOISE:
            continue
        room, corners = shared
        if room <= gap + NOISE or room <= limit.PLAY_SHARE * _width(corners, normals[one]):
            found.append(Found(a, b, Touch(TouchForm.FLATS, corners, normals[one], room)))
    apart = [each for each in found if each.touch.clearance > gap + NOISE]
    spare = sorted(apart, key=lambda each: round(each.touch.clearance, 3))[limit.MOST_NEAR_FLATS :]
    return [each for each in found if each not in spare]


def flanks(first: DesignShape, second: DesignShape, relative: Frame, gap: float) -> Iterator[Found]:
    """Where shafts of the first shape lie against flats or cylinders of the second."""
    back = relative.inverse()
    window = boxes.grown(boxes.moved(second.box, relative), limit.PLAY)
    for shaft in first.rounds:
        is_rim = shaft.profile is Section.HALF and shaft.patch.wrap > limit.LEAST_CRADLE
        if shaft.internal or not (is_rim or shaft.profile in (Section.ROUND, Section.NOTCHED)):
            continue
        if boxes.common(shaft.patch.box, window) is None:
            continue
        sides = list(_sides(shaft, second, back, gap))
        if not is_rim and (slot := _slot(shaft, sides, relative, gap)):
            yield slot
            continue
        for patch, touch in sides:
            is_opposed = not is_rim and any(_face(touch, other) for _, other in sides)
            if shaft.patch.is_whole and patch.internal is False and patch.is_whole:
                touch = replace(touch, profile=Section.ROUND)
            reach = limit.RIMS_APART * shaft.diameter if touch.profile else DEFLECTION
            if touch.clearance <= max(gap, reach) + NOISE or is_opposed:
                yield Found(shaft.patch, patch, touch.moved(relative))


def tips(first: DesignShape, second: DesignShape, relative: Frame) -> Iterator[Found]:
    """Where the first shape is a screw or a pin whose end bears on a shaft, square to its axis."""
    if not (stick := first.stick):
        return
    for shaft in second.shafts:
        start, axis = relative.point(shaft.start), relative.direction(shaft.axis)
        radius, own = shaft.diameter / 2, stick.shank
        if abs(axis @ own.axis) > limit.ALONG or own.diameter > limit.TIP_WIDTH * shaft.diameter:
            continue
        height = float((own.start - start) @ axis)
        foot = start + height * axis
        reach = (stick.ends - foot) @ own.axis
        is_aimed = norm(rejection(foot - own.start, own.axis)) < limit.TIP_AIM * radius
        room = float(np.abs(reach).min()) - radius
        is_there = (
            -min(limit.TIP_DEPTH * radius, own.diameter) < room < limit.PLAY
            and reach[0] * reach[1] > 0
        )
        if is_aimed and is_there and 0 < height < shaft.length:
            tip = stick.ends[[np.abs(reach).argmin()]]
            touch = Touch(TouchForm.TIP, tip, -np.sign(reach[0]) * own.axis, room, own.diameter, 0)
            yield Found(own.patch, shaft.patch, touch)
            return


def sunk(first: DesignShape, second: DesignShape, relative: Frame) -> Iterator[Found]:
    """Where the first shape is a rod with a head that is drawn into the second, with no hole."""
    if not (stick := first.stick) or not stick.has_head or not second.flats:
        return
    ends, shank = relative.inverse().point(stick.ends), stick.shank
    centres, normals, around = second.flat_arrays
    near = _meeting(around, boxes.grown(box_of(ends), DEFLECTION))
    heights = np.einsum("ijk,jk->ij", ends[:, None] - centres[near], normals[near])
    is_crossed = (heights.min(axis=0) < -limit.SUNK_DEPTH * shank.diameter) & (
        heights.max(axis=0) > DEFLECTION
    )
    for index in np.flatnonzero(is_crossed):
        flat, (low, high) = second.flats[near[index]], heights[:, index]
        point = (ends[0] + low / (low - high) * (ends[1] - ends[0]))[None]
        if any(face.covers(point)[0] for face in flat.faces):
            points = np.array([relative.point(point[0]), stick.ends[int(high < low)]])
            is_square = abs(high - low) > limit.PARALLEL * norm(ends[1] - ends[0])
            profile = Section.ROUND if is_square else Section.OBLIQUE
            touch = Touch(TouchForm.SUNK, points, shank.axis, 0, shank.diameter, 0, profile)
            yield Found(shank.patch, flat, touch)
            return


def _meeting(around: Matrix, box: Matrix) -> np.ndarray:
    return boxes.meet(around, box).nonzero()[0]


def _width(corners: Matrix, normal: Vector) -> float:
    """The least width of a plane area, across the line between any two of its corners."""
    across = cross_rows((corners[:, None] - corners).reshape(-1, 3), normal)
    lengths = np.linalg.norm(across, axis=1)
    widths = np.ptp(corners @ across[lengths > 1e-9].T, axis=0) / lengths[lengths > 1e-9]
    return float(widths.min()) if len(widths) else 0.0


def _sides(
    shaft: ShaftOrBore, other: DesignShape, back: Frame, gap: float
) -> Iterator[tuple[Patch, Touch]]:
    """The flats and cylinders that run along a shaft's side, with touches in the other's frame."""
    ends, axis, radius = back.point(shaft.ends), back.direction(shaft.axis), shaft.diameter / 2
    most = max(gap, min(limit.PLAY, limit.SIDE_PLAY * radius + limit.OFF_AXIS / 2))
    least = -max(gap, min(limit.OFF_AXIS, limit.SIDE_OVERLAP * radius))
    beside: list[tuple[Patch, Vector, float]] = []
    if other.flats:
        centres, normals, _ = other.flat_arrays
        rooms = (((ends[0] + ends[1]) / 2 - centres) * normals).sum(axis=1) - radius
        is_near = (np.abs(normals @ axis) < limit.ALONG) & (rooms > least) & (rooms < most)
        beside += [(other.flats[n], -normals[n], float(rooms[n])) for n in np.flatnonzero(is_near)]
    if other.rounds:
        middles, axes, _, radii = other.round_arrays
        offsets = middles - ends[0]
        offsets -= np.outer(offsets @ axis, axis)
        apart = np.linalg.norm(offsets, axis=1)
        is_near = (np.abs(np.abs(apart - radii) - radius) < most) & (apart > most + limit.OFF_AXIS)
        for number in np.flatnonzero(is_near & (np.abs(axes @ axis) > limit.PARALLEL)):
            wall = other.rounds[number]
            sign = -1 if wall.internal else 1
            room = float(sign * (apart[number] - radii[number]) - radius)
            if least < room < most and wall.profile is not Section.HEXAGON:
                beside.append((wall.patch, sign * offsets[number] / apart[number], room))
    for patch, toward, room in beside:
        if len(line := _line_on(patch, ends + (radius + room) * toward, cross(axis, toward))):
            own = back.inverse().point(line.mean(axis=0)[None] - room * toward)
            if shaft.patch.is_whole or any(face.covers(own)[0] for face in shaft.patch.faces):
                yield patch, Touch(TouchForm.CURVED, line, toward, room, shaft.diameter, 0)


def _line_on(patch: Patch, ends: Matrix, sideways: Vector) -> Matrix:
    """The ends of as much of a line as lies on a feature, or at its very edge."""
    axis = unit(ends[1] - ends[0])
    heights = (np.concatenate([face.rim for face in patch.faces]) - ends[0]) @ axis
    low, high = max(0.0, heights.min()), min(norm(ends[1] - ends[0]), heights.max())
    if high - low < 5 * DEFLECTION:
        return np.empty((0, 3))
    points = ends[0] + np.outer(np.linspace(low, high, 18)[1:-1], axis)
    nudged = np.concatenate([points + 2 * DEFLECTION * sign * sideways for sign in (1, -1)])
    is_on = np.any([face.covers(nudged) for face in patch.faces], axis=0).reshape(2, -1).any(axis=0)
    return np.asarray(points[is_on][[0, -1]]) if is_on.any() else np.empty((0, 3))


def _face(one: Touch, other: Touch) -> bool:
    return bool(one.direction @ other.direction < -limit.PARALLEL)


def _slot(
    shaft: ShaftOrBore, sides: list[tuple[Patch, Touch]], relative: Frame, gap: float
) -> Found | None:
    """A shaft between two parallel flats, or in a square hole, which centres it as a bore does."""
    straight = [(patch, touch) for patch, touch in sides if patch.internal is None]
    walls = [(a, b) for a, b in combinations(straight, 2) if _face(a[1], b[1])]
    if not walls:
        return None
    (patch, one), (_, other) = min(walls, key=lambda both: sum(t.clearance for _, t in both))
    one = one.moved(relative)
    points = shaft.start + np.outer((one.points - shaft.start) @ shaft.axis, shaft.axis)
    room, along = one.clearance + other.clearance, cross(shaft.axis, one.direction)
    if any(abs(a[1].direction @ other.direction) < limit.PARALLEL for a, _ in walls):
        touch = Touch(TouchForm.FIT, points, shaft.axis, room, shaft.diameter, 0, Section.ROUND)
    else:
        touch = Touch(TouchForm.SLOT, points, unit(along), room, shaft.diameter, 0)
    return Found(shaft.patch, patch, touch) if room > -2 * max(gap, limit.OFF_AXIS) else None

"""V-wheels in the grooves of rails. Lengths are in mm."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Vector, cross
from oamonto.mechanics.geometry.features import Patch
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.shapes import DesignShape
from oamonto.mechanics.joints.touches import Found, Touch, TouchForm


def on_rail(first: DesignShape, second: DesignShape, relative: Frame) -> Iterator[Found]:
    """Where the first shape is a wheel whose two flanks lie along flats of the second.

    The groove guides the wheel as a slot does a pin, and so the touch has that form.
    """
    cones = _flanks(first)
    sides = [(cone, *side) for cone in cones for side in _along(cone, second, relative.inverse())]
    for (cone, flat, outward, room), (other, _, also, more) in combinations(sides, 2):
        if cone.frame.z @ other.frame.z < -limit.PARALLEL and outward @ also > limit.PARALLEL:
            ends = np.array([c.frame.point([0, 0, c.sizes["length"] / 2]) for c in (cone, other)])
            way = cross(cone.frame.z, relative.direction(outward))
            yield Found(cone, flat, Touch(TouchForm.SLOT, ends, way, room + more, _rim(cone), 0))
            return


def _rim(cone: Patch) -> float:
    return cone.sizes["diameter"] + 2 * cone.sizes["length"] * math.tan(cone.surface.angle)


@lru_cache(maxsize=64)
def _flanks(shape: DesignShape) -> list[Patch]:
    """The outer cones that reach a wheel's rim, and are more than chamfers."""
    cones = [
        each
        for each in shape.seats
        if each.surface.kind is Shape.CONE and each.is_whole and not each.internal
        if each.sizes["length"] > limit.LEAST_FLANK * _rim(each)
        if _rim(each) * limit.WIDER > shape.size[2]
    ]
    return cones if len(cones) > 1 else []


def _along(cone: Patch, rail: DesignShape, back: Frame) -> Iterator[tuple[Patch, Vector, float]]:
    """The long flats that a cone lies on, each with the way to it from the axis, and its gap."""
    centres, normals, _ = rail.flat_arrays
    frame, angle, length = back @ cone.frame, cone.surface.angle, cone.sizes["length"]
    radius = (cone.sizes["diameter"] + _rim(cone)) / 4
    for number in np.flatnonzero(np.abs(normals @ frame.z - math.sin(angle)) < limit.SQUARE):
        flat, normal = rail.flats[number], normals[number]
        outward = (normal @ frame.z) * frame.z - normal
        outward /= max(float(np.linalg.norm(outward)), limit.SQUARE)
        point = frame.origin + length / 2 * frame.z + radius * outward
        if abs(room := float((point - centres[number]) @ normal)) > limit.PLAY:
            continue
        way, corners = cross(frame.z, outward), np.concatenate([f.rim for f in flat.faces]) - point
        along, across = corners @ way, corners @ cross(way, normal)
        is_abreast = across.min() < length and across.max() > -length
        if is_abreast and along.min() < 0 < along.max() and np.ptp(along) > 2 * _rim(cone):
            yield flat, outward, room

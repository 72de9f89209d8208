"""Where a belt wraps a pulley. Lengths are in mm."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.shapes import DesignShape, ShaftOrBore
from oamonto.mechanics.joints.touches import Found, Section, Touch, TouchForm
from oamonto.mechanics.screw_theory import norm, rejection


def wraps(first: DesignShape, second: DesignShape, relative: Frame) -> Iterator[Found]:
    """Where the first shape, as a belt, bends round the second."""
    for bend, inside, turning in _bends(first):
        axis = bend.axis
        for wheel in second.rounds:
            ends = relative.point(wheel.ends)
            is_parallel = abs(relative.direction(wheel.axis) @ axis) > limit.PARALLEL
            if not is_parallel or norm(rejection(ends[0] - bend.start, axis)) > 2 * limit.PLAY:
                continue
            heights, radii = _cylindrical(relative.point(second.points), bend)
            is_abreast = heights.min() < bend.length / 2 < heights.max()
            is_wheel = is_abreast and radii.max() < limit.WIDEST_FLANGE * inside
            if is_wheel and _reach_under(bend, second, relative) > limit.THIN_BELT * inside:
                diameter = inside + bend.diameter / 2
                touch = Touch(TouchForm.BELT, bend.ends, turning, 0.0, diameter, 1)
                yield Found(bend.patch, wheel.patch, touch)
            break


def _reach_under(bend: ShaftOrBore, shape: DesignShape, relative: Frame) -> float:
    """How far from a bend's axis the faces reach that lie beside the belt: not an axle's head."""
    faces = (face for patch in shape.patches for face in patch.faces)
    spans = (_cylindrical(relative.point(face.extremes), bend) for face in faces)
    under = (r.max() for heights, r in spans if heights.max() > 0 and heights.min() < bend.length)
    return float(max(under, default=0.0))


@lru_cache(maxsize=64)
def _bends(shape: DesignShape) -> list[tuple[ShaftOrBore, float, Vector]]:
    """The outsides of a thin endless band's bends, each with its inner radius and its way round.

    The band has no holes, lies in one plane, and is as thin in each bend as on its straight runs.
    """
    if any(each.profile is Section.ROUND for each in shape.rounds) or len(shape.rounds) < 4:
        return []
    largest = max(shape.rounds, key=lambda each: each.diameter)
    if any(abs(each.axis @ largest.axis) < limit.PARALLEL for each in shape.rounds):
        return []
    found, middle = [], shape.points.mean(axis=0)
    for bend in shape.rounds:
        if bend.internal or bend.patch.wrap < limit.LEAST_WRAP:
            continue
        outside, inside = bend.diameter / 2, float(_cylindrical(shape.points, bend)[1].min())
        if limit.THIN_BELT * outside < inside < outside - limit.TIGHT:
            # A pulley on the belt's back lies outside the loop, and turns the other way.
            is_within = (bend.patch.faces[0].rim.mean(axis=0) - bend.start) @ (bend.start - middle)
            found.append((bend, inside, largest.axis * (1 if is_within > 0 else -1)))
    turned = sum(bend.patch.wrap * np.sign(way @ largest.axis) for bend, _, way in found)
    is_endless = turned > math.tau - limit.LEAST_WRAP / 2
    return found if is_endless and len(found) > 1 else []


def _cylindrical(points: Matrix, about: ShaftOrBore) -> tuple[Vector, Vector]:
    offsets = points - about.start
    heights = offsets @ about.axis
    return heights, np.linalg.norm(offsets - np.outer(heights, about.axis), axis=1)

"""Tolerance zones in space, by small displacements. Lengths are in mm and angles in rad.

A unit force at a point does work equal to that point's displacement, and a unit moment equal to
the tilt. So a measurement is a load: force, then moment about the origin, with a column for each
case. The most that a zone can add to it is the most work that the load can do within the zone.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector, cross
from oamonto.mechanics.precision import NO_LENGTH, SOLVER_NOISE, TINY

_LEAST_STRENGTH = 1e-4
"""A feature holds a direction that it adds by more than this. Less is the rounding of its axis."""
_LEAST_EXTENT = 1e-3
"""In mm. Two features of no stated extent are at one place within this."""


@dataclass(frozen=True)
class ZoneFeature:
    """A face, an axis or a point. The frame is at its centre, with z as its normal or its axis.

    `extent` is half a face's width and length, a round face's radius, or half an axis's length.
    """

    shape: Shape
    frame: Frame
    extent: tuple[float, ...] = ()


# The directions, in its own frame, of the forces and of the moments that each shape can carry.
# Where two unlike shapes are mated, the later one here is what holds.
_CARRIES = {
    Shape.PLANE: ([2], [0, 1]),
    Shape.LINE: ([0, 1], [0, 1]),
    Shape.POINT: ([0, 1, 2], []),
}


def force_at(point: Vector, directions: Matrix) -> Matrix:
    """The loads that measure a point's displacement along each column of `directions`."""
    return np.vstack([directions, np.cross(point, directions.T).T])


def moment_about(directions: Matrix) -> Matrix:
    """The loads that measure the tilt about each column of `directions`."""
    return np.vstack([np.zeros_like(directions), directions])


def across(frame: Frame) -> Matrix:
    """Directions square to a frame's z axis, a quarter of a degree apart over half a turn."""
    angles = np.linspace(0, np.pi, 720, endpoint=False)
    return frame.rotation[:, :2] @ np.array([np.cos(angles), np.sin(angles)], dtype=np.float64)


def is_loaded(load: Matrix) -> bool:
    return bool(np.abs(load).max(initial=0) > SOLVER_NOISE)


def overlap(one: ZoneFeature, other: ZoneFeature) -> ZoneFeature:
    """Where two mated surfaces hold each other: the common length of two axes, or the lesser."""
    if Shape.POINT in (one.shape, other.shape) or one.shape is not other.shape:
        return max(one, other, key=lambda surface: list(_CARRIES).index(surface.shape))
    if one.shape is Shape.PLANE or not (one.extent and other.extent):
        return min(one, other, key=lambda surface: min(surface.extent, default=0))
    apart = float((other.frame.origin - one.frame.origin) @ one.frame.z)
    low = max(-one.extent[0], apart - other.extent[0])
    high = min(one.extent[0], apart + other.extent[0])
    centre = Frame(one.frame.rotation, one.frame.point((0, 0, (low + high) / 2)))
    return ZoneFeature(Shape.LINE, centre, ((high - low) / 2,) if high > low else ())


def share(load: Matrix, surfaces: Sequence[ZoneFeature]) -> tuple[list[Matrix], Matrix]:
    """Split a load as datums do: each surface takes only what those before it leave free.

    Axes that lie in one line share it as two bearings do, by forces alone. Returns the share of
    each surface, and what none of them carries.
    """
    # About the first surface, and not the origin, so that the split is the same anywhere.
    centre = surfaces[0].frame.origin if surfaces else np.zeros(3)
    basis, owners = np.zeros((6, 0)), list[int]()
    for index, surface in enumerate(surfaces):
        if len(owners) == 6:
            break
        forces, moments = (surface.frame.rotation[:, axes] for axes in _CARRIES[surface.shape])
        if any(_in_line(surface, other) for other in surfaces):
            moments = moments[:, :0]
        for carried in (force_at(surface.frame.origin - centre, forces), moment_about(moments)):
            if carried.size:
                new = carried - basis @ np.linalg.lstsq(basis, carried)[0]
                _, strengths, mixes = np.linalg.svd(new, full_matrices=False)
                basis = np.hstack([basis, carried @ mixes[strengths > _LEAST_STRENGTH].T])
                owners += [index] * (basis.shape[1] - len(owners))
    amounts = np.linalg.lstsq(basis, _about(centre, load))[0]
    shares = [
        _about(-centre, basis @ (amounts * (np.array(owners) == index)[:, None]))
        for index in range(len(surfaces))
    ]
    return shares, load - sum(shares)


def _in_line(one: ZoneFeature, other: ZoneFeature) -> bool:
    """Whether two axes are different stretches of one line."""
    if one.shape is not Shape.LINE or other.shape is not Shape.LINE:
        return False
    apart, axis = other.frame.origin - one.frame.origin, one.frame.z
    aside = np.linalg.norm([cross(apart, axis), cross(other.frame.z, axis)])
    return bool(
        aside < NO_LENGTH and abs(apart @ axis) > max((*one.extent, *other.extent, _LEAST_EXTENT))
    )


def own_moment(surface: ZoneFeature, load: Matrix) -> Matrix:
    """The part of a load that tilts a surface about its centre."""
    return moment_about(_about(surface.frame.origin, load)[3:])


def reach(surface: ZoneFeature, load: Matrix, location: float, tilt: float | None = None) -> Vector:
    """The most that a surface adds to a measurement, either way.

    It lies in a zone of width or diameter `location`, and in one of `tilt` that is free to slide.
    Raises ValueError if the load tilts a surface whose extent is unknown.
    """
    about_centre = _about(surface.frame.origin, load)
    force, moment = (surface.frame.rotation.T @ part for part in np.split(about_centre, 2))
    if surface.shape is Shape.POINT:
        return _length(force) * location / 2
    if is_loaded(moment[:2]) and not surface.extent:
        raise ValueError("the surface's extent is unknown")
    extent = surface.extent or (1.0,)
    tilt = location if tilt is None else min(tilt, location)
    if surface.shape is Shape.PLANE:
        # No corner may leave the zone, so the face cannot shift and tilt fully at once.
        round_face = len(extent) == 1
        edge = _length(moment[:2]) / extent[0] if round_face else _at_edges(moment, extent)
        shift = np.abs(force[2])
        return np.asarray(shift * location / 2 + np.maximum(edge - shift, 0) * tilt / 2)
    # Each end of an axis stays in a circle. The tilt zone takes some fraction of the couple; any
    # fraction gives an upper bound, and the best is exact where force and couple share a plane.
    push, couple = force[:2], np.array([moment[1], -moment[0]]) / extent[0]
    balanced = np.clip(1 - _length(push) / np.maximum(_length(couple), TINY), 0, 1)
    bounds = [
        (_length(push + (1 - part) * couple) + _length(push - (1 - part) * couple)) * location / 4
        + part * _length(couple) * tilt / 2
        for part in (balanced, *np.linspace(0, 1, 21))
    ]
    return np.asarray(np.min(bounds, axis=0))


def _at_edges(moment: Matrix, extent: tuple[float, ...]) -> Vector:
    return np.asarray(np.maximum(np.abs(moment[0]) / extent[1], np.abs(moment[1]) / extent[0]))


def _about(point: Vector, load: Matrix) -> Matrix:
    return np.vstack([load[:3], load[3:] - np.cross(point, load[:3].T).T])


def _length(columns: Matrix) -> Vector:
    return np.asarray(np.linalg.norm(columns, axis=0))

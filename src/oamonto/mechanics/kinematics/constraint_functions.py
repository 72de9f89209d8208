"""What a joint holds constant between its two links. Lengths are in mm, angles in rad.

Every pair, mate, coupling and drive is a weighted sum of three kinds of measure. A measure's value
closes loops in a sweep, and its gradient is the wrench that the joint can carry.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from oamonto.mechanics.frames import Matrix, Vector, cross, perpendicular
from oamonto.mechanics.kinematics.pairs import Variable
from oamonto.mechanics.precision import NOISE, TINY
from oamonto.mechanics.screw_theory import cross_rows

_FORCES_FIRST = np.array([1e-6, 1e-6, 1e-6, 1, 1, 1])
"""Weights by which a moment is a pivot only where a row has no force."""
_NOWHERE = np.zeros(3)


class Gauge(IntEnum):
    OFFSET = 0
    """The target's height over the plane through the origin, square to the axis."""
    ANGLE = 1
    """The target's right-handed angle about the axis."""
    DISTANCE = 2
    """The target's distance from the axis, or from the origin if the axis is zero."""


class ConstraintTerm(NamedTuple):
    """A target fixed to one link, gauged from an origin and an axis fixed to the other."""

    gauge: Gauge
    origin: Vector
    axis: Vector
    target: Vector
    is_point: bool = True
    """Whether the target is a point. Otherwise it is a direction."""
    weight: float = 1.0
    from_second: bool = False
    """Whether the origin and the axis are on the second link, and the target on the first."""


ConstraintEquation: TypeAlias = tuple[ConstraintTerm, ...]
"""A sum of measures that keeps its assembled value."""


@dataclass(frozen=True, eq=False)
class Joint:
    """The constraints between two links, in the product's frame as assembled."""

    point: Vector
    conditions: Sequence[ConstraintEquation]
    """One for each freedom taken away. Their gradients are the joint's wrenches."""
    closure: Sequence[ConstraintEquation] | None
    """Conditions that hold through a finite motion, or None where they are unknown."""
    variables: Mapping[Variable, ConstraintEquation] = field(default_factory=dict)
    turn_axis: Vector | None = None
    slide_axis: Vector | None = None
    is_anchored: bool = True
    """False where the conditions mean the same at any point, as for a slide."""
    delivery: ConstraintEquation = ()
    """The part of the last condition through which the second link receives power."""
    teeth: "ToothContact | None" = None


@dataclass(frozen=True, eq=False)
class ToothContact:
    """What a mesh adds to a joint, whose point is then the pitch point."""

    apart: Vector
    """The direction in which the teeth push the second gear away."""
    pressure_angle: float | None
    reduction: float
    """The speed ratio or its inverse, whichever is not below one."""
    hub: Vector
    hub_axis: Vector | None
    """The second gear's centre and axis. A rack has no axis."""


def offset(origin: Vector, axis: Vector, target: Vector | None = None) -> ConstraintEquation:
    """How far a point of the second link, by default at `origin`, has gone along an axis."""
    return (ConstraintTerm(Gauge.OFFSET, origin, axis, origin if target is None else target),)


def cosine(first: Vector, second: Vector) -> ConstraintEquation:
    """The dot product of a direction on each link."""
    return (ConstraintTerm(Gauge.OFFSET, _NOWHERE, first, second, is_point=False),)


def turn(axis: Vector, pointer: Vector | None = None) -> ConstraintEquation:
    """How far a direction of the second link has turned about an axis of the first."""
    pointer = perpendicular(axis) if pointer is None else pointer
    return (ConstraintTerm(Gauge.ANGLE, _NOWHERE, axis, pointer, is_point=False),)


def azimuth(origin: Vector, axis: Vector, target: Vector) -> ConstraintEquation:
    """How far a point of the second link has gone round an axis of the first."""
    return (ConstraintTerm(Gauge.ANGLE, origin, axis, target),)


def distance(origin: Vector, target: Vector, axis: Vector = _NOWHERE) -> ConstraintEquation:
    """The distance of a point of the second link from a point, or a line, of the first."""
    return (ConstraintTerm(Gauge.DISTANCE, origin, axis, target),)


def scaled(weight: float, condition: ConstraintEquation) -> ConstraintEquation:
    return tuple(measure._replace(weight=weight * measure.weight) for measure in condition)


def swapped(condition: ConstraintEquation) -> ConstraintEquation:
    """The condition with the two links in each other's place."""
    return tuple(measure._replace(from_second=not measure.from_second) for measure in condition)


def shifted(condition: ConstraintEquation, shift: Vector) -> ConstraintEquation:
    return tuple(
        m._replace(origin=m.origin + shift, target=m.target + shift) if m.is_point else m
        for m in condition
    )


def together(point: Vector) -> list[ConstraintEquation]:
    """A point that both links keep in common."""
    return [offset(point, axis) for axis in np.eye(3)]


def aligned(axis: Vector) -> list[ConstraintEquation]:
    """A direction that both links keep in common."""
    across = perpendicular(axis)
    return [cosine(across, axis), cosine(cross(axis, across), axis)]


def locked(point: Vector) -> list[ConstraintEquation]:
    """No motion at all."""
    x, y, z = np.eye(3)
    return [*together(point), *aligned(z), cosine(x, y)]


def on_line(point: Vector, axis: Vector) -> list[ConstraintEquation]:
    """A point of the second link that stays on a line of the first."""
    across = perpendicular(axis)
    return [offset(point, across), offset(point, cross(axis, across))]


def gauge(
    kinds: NDArray[np.intp], axes: Matrix, reaches: Matrix, zeros: Matrix
) -> tuple[Vector, Matrix]:
    """The values of many measures, and their gradients by the target.

    `reaches` run from origin to target, and `zeros` are the directions at which angles are zero.
    Each may have a leading axis of cases.
    """
    values = np.einsum("...i,...i->...", axes, reaches)
    if not kinds.any():
        return values, axes
    curved, gradients = np.flatnonzero(kinds), axes.astype(float)
    axes, zeros, is_angle = (
        axes[..., curved, :],
        zeros[..., curved, :],
        kinds[curved] == Gauge.ANGLE,
    )
    radial = reaches[..., curved, :] - values[..., curved, None] * axes
    radii = np.maximum(np.sqrt((radial * radial).sum(axis=-1)), TINY)[..., None]
    around = cross_rows(axes, radial)
    angles = np.arctan2(-(around * zeros).sum(axis=-1), (radial * zeros).sum(axis=-1))
    values[..., curved] = np.where(is_angle, angles, radii[..., 0])
    gradients[..., curved, :] = np.where(is_angle[:, None], around / radii**2, radial / radii)
    return values, gradients


def wrenches(conditions: Sequence[ConstraintEquation], point: Vector) -> Matrix:
    """For each condition, the wrench (moment about `point`, force) on the second link.

    There may be a point for each condition.
    """
    rows = np.zeros((len(conditions), 6))
    measures = [measure for condition in conditions for measure in condition]
    if measures:
        kinds, origins, axes, targets, is_point, weights, back = map(
            np.array, zip(*measures, strict=True)
        )
        is_point = is_point[:, None]
        _, gradients = gauge(kinds, axes, targets - origins * is_point, axes)
        gradients = gradients * np.where(back, -weights, weights)[:, None]
        places = [n for n, condition in enumerate(conditions) for _ in condition]
        arms = targets - (point if point.ndim == 1 else point[places]) * is_point
        np.add.at(rows, places, np.hstack([cross_rows(arms, gradients), gradients * is_point]))
    return rows


def screw_matrices(joints: Sequence[Joint]) -> tuple[Matrix, Matrix]:
    """The twists (ω, v) and wrenches (force, moment) at the origin, as textbooks list them.

    The joints must have equally many conditions, and each result is [joint, row, 6]. A row is a
    unit screw, and each twist has one component at its joint that no other has.
    """
    count, each = len(joints[0].conditions), np.arange(len(joints))
    points = np.array([joint.point for joint in joints])
    conditions = [condition for joint in joints for condition in joint.conditions]
    held = wrenches(conditions, points.repeat(count, axis=0)).reshape(len(joints), count, 6)
    rows, pivots = held.copy(), np.zeros((len(joints), count, 6))
    for index in range(count):
        # Forces are solved for first, which leaves turns about the joint's own point.
        pivot = np.abs(rows[:, index] * _FORCES_FIRST).argmax(axis=1)
        solved = rows[:, index] / rows[each, index, pivot][:, None]
        rows -= rows[each, :, pivot][:, :, None] * solved[:, None]
        rows[:, index], pivots[each, index, pivot] = solved, 1.0
    twists = (np.eye(6) - rows.transpose(0, 2, 1) @ pivots)[pivots.sum(axis=1) == 0]
    screws = np.concatenate([twists.reshape(len(joints), 6 - count, 6), np.roll(held, 3, 2)], 1)
    screws[..., 3:] += cross_rows(points[:, None], screws[..., :3])
    turning, sliding = (np.linalg.norm(half, axis=2) for half in np.split(screws, 2, axis=2))
    screws /= np.where(turning > NOISE, turning, sliding)[..., None]
    return screws[:, : 6 - count], screws[:, 6 - count :]

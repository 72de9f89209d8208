"""The degrees of freedom that the nine parametric constraints of mates remove. In mm and rad."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum

from oamonto.errors import Undetermined
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Vector, cross, perpendicular, unit
from oamonto.mechanics.kinematics.constraint_functions import (
    ConstraintEquation,
    aligned,
    cosine,
    distance,
    offset,
    on_line,
    scaled,
    swapped,
    together,
    turn,
)
from oamonto.mechanics.kinematics.thresholds import MEANT_PARALLEL, NEAR, NEARLY_PARALLEL
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import norm, rejection, tilt


class ConstraintKind(StrEnum):
    """A parametric assembly constraint. The value is its class in the ontology."""

    PARALLEL_WITH_DIMENSION = "ParallelWithDimension"
    PARALLEL = "Parallel"
    SURFACE_DISTANCE = "SurfaceDistanceWithDimension"
    ANGLE = "AngleWithDimension"
    PERPENDICULAR = "Perpendicular"
    INCIDENCE = "Incidence"
    COAXIAL = "Coaxial"
    TANGENT = "Tangent"
    FIXED = "FixedComponent"


MATED_SHAPES = (
    *(Shape.PLANE, Shape.CONE, Shape.CYLINDER, Shape.LINE),
    *(Shape.CIRCLE, Shape.SPHERE, Shape.POINT),
)
"""What a constraint may act on. Of two elements, the earlier is taken as the reference."""
_CENTRED = {Shape.SPHERE, Shape.POINT}
_THIN = {Shape.LINE, Shape.CIRCLE, Shape.POINT}


@dataclass(frozen=True, eq=False)
class MatedElement:
    """A placed geometric element. A plane's axis is its normal, and a cone widens along its own."""

    form: Shape
    origin: Vector
    axis: Vector
    radius: float | None = None
    """At the origin. A plane with a radius is the middle of a slot of twice that width."""
    half_angle: float | None = None
    lead: float | None = None
    """Of a thread. It is NaN where the thread's pitch is unknown."""


@dataclass(frozen=True, eq=False)
class Mating:
    """What a constraint holds, and how far the placed elements are from meeting it."""

    conditions: list[ConstraintEquation] = field(default_factory=list)
    distance_error: float = 0.0
    angle_error: float = 0.0
    is_exact: bool = True
    """Whether the conditions hold through a finite motion too."""

    def __add__(self, other: "Mating") -> "Mating":
        return Mating(
            self.conditions + other.conditions,
            max(self.distance_error, other.distance_error),
            max(self.angle_error, other.angle_error),
            self.is_exact and other.is_exact,
        )


def suits(relation: ConstraintKind, one: Shape, other: Shape) -> bool:
    """Whether a constraint other than `FIXED` has a meaning for two shapes."""
    forms = {one, other}
    if relation is ConstraintKind.COAXIAL:
        return Shape.PLANE not in forms and forms != {Shape.POINT}
    if relation is ConstraintKind.INCIDENCE:
        return (len(forms) == 1 or bool(forms & _THIN)) and forms not in (
            {Shape.LINE, Shape.CIRCLE},
            {Shape.LINE, Shape.SPHERE},
        )
    if relation is ConstraintKind.TANGENT:
        return not forms & {Shape.POINT, Shape.CIRCLE} and forms != {Shape.LINE}
    if relation is ConstraintKind.SURFACE_DISTANCE:
        return Shape.CIRCLE not in forms
    return not forms & _CENTRED


def mating(
    relation: ConstraintKind, value: float | None, first: MatedElement, second: MatedElement
) -> Mating:
    """What a constraint that `suits` its elements holds. Raises Undetermined for a missing size."""
    if MATED_SHAPES.index(second.form) < MATED_SHAPES.index(first.form):
        found = mating(relation, value, second, first)
        return replace(found, conditions=[swapped(each) for each in found.conditions])
    if value is None and "Dimension" in relation:
        raise Undetermined("the distance or the angle of a constraint")
    return _RELATIONS[relation](first, second, abs(value or 0.0))


def _at_angle(first: MatedElement, second: MatedElement, angle: float) -> Mating:
    """The angle is between lines and planes as such, so neither sense of a normal counts."""
    angle = math.acos(abs(math.cos(angle)))
    if (first.form is Shape.PLANE) != (second.form is Shape.PLANE):
        angle = math.pi / 2 - angle
    error = abs(tilt(first.axis, second.axis) - angle)
    if angle < NEARLY_PARALLEL:
        return Mating(aligned(first.axis), angle_error=error)
    pointer = second.axis if error < angle / 2 else perpendicular(first.axis)
    return Mating([cosine(first.axis, pointer)], angle_error=error)


def _parallel_at(first: MatedElement, second: MatedElement, gap: float) -> Mating:
    return _at_angle(first, second, 0.0) + _apart(first, second.origin, [gap])


def _apart(first: MatedElement, point: Vector, gaps: list[float]) -> Mating:
    """A point keeps one of some distances from a plane, from an axis or from a centre."""
    reach = point - first.origin
    if first.form is Shape.PLANE:
        found = abs(float(reach @ first.axis))
    else:
        found = norm(reach if first.form in _CENTRED else rejection(reach, first.axis))
    gap = min((abs(gap) for gap in gaps), key=lambda gap: abs(gap - found))
    if first.form is Shape.PLANE:
        conditions = [offset(point, first.axis)]
    elif min(gap, found) < NEAR:
        conditions = together(point) if first.form in _CENTRED else on_line(point, first.axis)
    else:
        conditions = [distance(first.origin, point, first.axis * (first.form not in _CENTRED))]
    return Mating(conditions, abs(gap - found))


def _coaxial(first: MatedElement, second: MatedElement, _: float = 0.0) -> Mating:
    if second.form in _CENTRED:
        return _apart(first, second.origin, [0.0])
    found = _parallel_at(first, second, 0.0)
    if first.lead is None or second.lead is None:
        return found
    lead = second.lead if math.isnan(first.lead) else first.lead
    if math.isnan(lead):
        raise Undetermined("the pitch of its thread")
    return found + Mating(
        [offset(second.origin, first.axis) + scaled(-lead / math.tau, turn(first.axis))]
    )


def _surface_distance(first: MatedElement, second: MatedElement, gap: float) -> Mating:
    if first.form is Shape.CONE:
        return _on_cone(first, second, gap)
    if second.form is Shape.CONE:
        return _cone_on_plane(first, second, gap)
    one, other = _radius(first), _radius(second)
    gaps = [one + other + gap, max(abs(one - other) - gap, 0.0)]
    gaps = gaps if abs(one - other) + NEAR >= gap else gaps[:1]
    if second.form in _CENTRED:
        return _apart(first, second.origin, gaps)
    if first.form is Shape.PLANE or tilt(first.axis, second.axis) < MEANT_PARALLEL:
        return _at_angle(first, second, 0.0) + _apart(first, second.origin, gaps)
    normal, between = unit(cross(first.axis, second.axis)), second.origin - first.origin
    sideways = cross(normal, second.axis)
    contact = first.origin + first.axis * (between @ sideways) / (first.axis @ sideways)
    error = abs(abs(float(between @ normal)) - gaps[0])
    return Mating([offset(contact, normal)], error, is_exact=False)


def _cone_on_plane(plane: MatedElement, cone: MatedElement, gap: float) -> Mating:
    apex, half_angle = _apex(cone)
    return _at_angle(plane, cone, half_angle) + _apart(plane, apex, [gap])


def _on_cone(
    cone: MatedElement, other: MatedElement, gap: float, is_seated: bool = False
) -> Mating:
    """Seated on the cone's axis, or else lying on the plane that touches the cone there."""
    apex, half_angle = _apex(cone)
    outward = rejection(other.origin - apex, cone.axis)
    if other.form is Shape.CONE and tilt(cone.axis, other.axis) > MEANT_PARALLEL:
        outward += rejection(other.axis, cone.axis) * (1 + norm(other.origin - apex))
    if is_seated or (norm(outward) < NEAR and (other.form in _CENTRED or other.form is Shape.CONE)):
        seat, radius, error = other.origin, gap, 0.0
        if other.form is Shape.CONE:
            seat, other_angle = _apex(other)
            error = abs(other_angle - half_angle)
        else:
            radius += _radius(other)
        depth = abs(float((seat - apex) @ cone.axis)) * math.sin(half_angle)
        along = Mating([offset(seat, cone.axis)], abs(depth - radius), error)
        return _coaxial(cone, other) + along
    outward = unit(outward) if norm(outward) > NOISE else perpendicular(cone.axis)
    normal = outward * math.cos(half_angle) - cone.axis * math.sin(half_angle)
    found = _surface_distance(MatedElement(Shape.PLANE, apex, normal), other, gap)
    return replace(found, is_exact=False)


def _incident(first: MatedElement, second: MatedElement, _: float) -> Mating:
    if first.form is Shape.CIRCLE and second.form is Shape.POINT:
        flat = _apart(replace(first, form=Shape.PLANE), second.origin, [0.0])
        return flat + _apart(first, second.origin, [_radius(first)])
    if first.form is Shape.CIRCLE and second.form is Shape.SPHERE:
        height = math.sqrt(max(_radius(second) ** 2 - _radius(first) ** 2, 0.0))
        flat = _apart(replace(first, form=Shape.PLANE), second.origin, [height])
        return flat + _coaxial(first, second)
    if second.form is Shape.CIRCLE:
        return _circle_on(first, second)
    if second.form is Shape.CONE:
        return _on_cone(first, second, 0.0, is_seated=True)
    if first.form is second.form:
        return _coaxial(first, second)
    return _surface_distance(first, second, 0.0)


def _circle_on(first: MatedElement, circle: MatedElement) -> Mating:
    flat = replace(circle, form=Shape.PLANE)
    if first.form is Shape.PLANE:
        return _parallel_at(first, flat, 0.0)
    found = _coaxial(first, circle)
    if first.form is Shape.CONE:
        apex, half_angle = _apex(first)
        return found + _apart(flat, apex, [_radius(circle) / math.tan(half_angle)])
    found += Mating(distance_error=_radius_gap(first, circle))
    return found + _apart(flat, first.origin, [0.0]) if first.form is Shape.CIRCLE else found


def _radius(element: MatedElement) -> float:
    if element.form in (Shape.PLANE, Shape.LINE, Shape.POINT):
        return element.radius or 0.0
    if element.radius is None:
        raise Undetermined("the diameter of each mated feature")
    return element.radius


def _radius_gap(first: MatedElement, second: MatedElement) -> float:
    return abs(first.radius - second.radius) if first.radius and second.radius else 0.0


def _apex(cone: MatedElement) -> tuple[Vector, float]:
    if not cone.half_angle or not 0 < cone.half_angle < math.pi / 2:
        raise Undetermined("the angle of its cone")
    return cone.origin - cone.axis * _radius(cone) / math.tan(cone.half_angle), cone.half_angle


_RELATIONS: dict[ConstraintKind, Callable[[MatedElement, MatedElement, float], Mating]] = {
    ConstraintKind.PARALLEL: lambda first, second, _: _at_angle(first, second, 0.0),
    ConstraintKind.PARALLEL_WITH_DIMENSION: _parallel_at,
    ConstraintKind.SURFACE_DISTANCE: _surface_distance,
    ConstraintKind.ANGLE: _at_angle,
    ConstraintKind.PERPENDICULAR: lambda first, second, _: _at_angle(first, second, math.pi / 2),
    ConstraintKind.INCIDENCE: _incident,
    ConstraintKind.COAXIAL: _coaxial,
    ConstraintKind.TANGENT: lambda first, second, _: _surface_distance(first, second, 0.0),
}

"""The constraints of each pair in the table. Lengths are in mm, angles in rad."""

import math
from dataclasses import replace

from oamonto.errors import Undetermined
from oamonto.mechanics.frames import Frame, Vector, cross
from oamonto.mechanics.kinematics.constraint_functions import (
    ConstraintEquation,
    Joint,
    ToothContact,
    azimuth,
    cosine,
    distance,
    offset,
    scaled,
    swapped,
    turn,
)
from oamonto.mechanics.kinematics.gear_meshes import mesh
from oamonto.mechanics.kinematics.pairs import Family, Pair, PairKind, Variable
from oamonto.mechanics.kinematics.thresholds import MEANT_PARALLEL
from oamonto.mechanics.precision import ZERO
from oamonto.mechanics.screw_theory import TOLERANCE, norm, tilt


def joint(pair: Pair) -> Joint:
    """The constraints of a pair. Raises Undetermined if data are missing."""
    if pair.kind is None:
        raise Undetermined("the kind of its pair")
    if pair.kind.family is Family.MESH:
        return _meshing(pair)
    if pair.first is None or pair.second is None:
        raise Undetermined("the place and the axis of its pair")
    if pair.kind.is_contact:
        return _touching(pair, pair.kind, pair.first)
    if pair.kind.family is Family.UNIVERSAL:
        return _universal(pair.first, pair.second.z)
    lower = _lower(pair.kind, pair.first)
    if pair.kind is PairKind.PIN_IN_SLOT and pair.is_pin_on_first:
        return _slot_on_second(lower, pair.first)
    if pair.kind.family is not Family.SCREW:
        return lower
    if not pair.lead:
        raise Undetermined("its lead")
    slide, spin = lower.variables[Variable.TRANSLATION_Z], lower.variables[Variable.ROTATION_Z]
    conditions = [*lower.conditions, slide + scaled(-pair.lead / math.tau, spin)]
    return replace(lower, conditions=conditions, closure=conditions, delivery=slide)


def about_its_axis(pair: Pair, made: Joint) -> Joint:
    """A pair that turns every way, with its z axis as the one to drive or load it about."""
    kind, frame = pair.kind, pair.first
    if not (kind and frame) or kind.family is not Family.LOWER or "X" not in kind.freedoms:
        return made
    variables = {Variable.ROTATION_Z: turn(frame.z, frame.x)}
    if slides := "z" in kind.freedoms:
        variables[Variable.TRANSLATION_Z] = offset(frame.origin, frame.z)
    return replace(
        made, variables=variables, turn_axis=frame.z, slide_axis=frame.z if slides else None
    )


def misfit(pair: Pair) -> tuple[float, float]:
    """The distance and the angle by which a pair's second frame lies where the pair forbids."""
    if not (pair.first and pair.second and pair.kind) or pair.kind.family is Family.MESH:
        return 0.0, 0.0
    taken, second = pair.kind.blocked, pair.first.inverse() @ pair.second
    apart = norm(second.origin * [letter in taken for letter in "xyz"])
    return apart, tilt(pair.first.z, pair.second.z) if "XY" in taken else 0.0


def _conditions(taken: str, frame: Frame, kept: str) -> list[ConstraintEquation]:
    """`kept` is the second link's axis that the pair turns about: it never leaves its line."""
    axes = dict(zip("xyz", frame.rotation.T, strict=True))

    def condition(letter: str) -> ConstraintEquation:
        if letter.islower():
            return offset(frame.origin, axes[letter])
        one, other = (axis for axis in "xyz" if axis != letter.lower())
        one, other = (other, one) if one == kept else (one, other)
        return cosine(axes[one], axes[other])

    return [condition(letter) for letter in taken]


def _lower(kind: PairKind, frame: Frame) -> Joint:
    conditions = _conditions(kind.blocked, frame, "z")
    keeps_axis = "XY" in kind.blocked
    turns = keeps_axis and "Z" in kind.freedoms
    axes = dict(zip("xyz", frame.rotation.T, strict=True))
    slides = {
        variable: axes[letter]
        for letter, variable in zip(kind.freedoms, kind.variables, strict=True)
        if not variable.is_angle
    }
    variables = {Variable.ROTATION_Z: turn(frame.z, frame.x)} if turns else {}
    variables |= {variable: offset(frame.origin, axis) for variable, axis in slides.items()}
    return Joint(
        frame.origin,
        conditions,
        conditions,
        variables,
        frame.z if turns else None,
        next(iter(slides.values())) if keeps_axis and len(slides) == 1 else None,
        is_anchored=kind.needs_place or not kind.freedoms,
    )


def _slot_on_second(lower: Joint, frame: Frame) -> Joint:
    """A pin in a slot with the same velocities, whose slot turns with the second link."""
    along, across = (scaled(-1, swapped(offset(frame.origin, way))) for way in (frame.x, frame.y))
    conditions = [
        across if c == "y" else each
        for c, each in zip(PairKind.PIN_IN_SLOT.blocked, lower.conditions, strict=True)
    ]
    variables = {**lower.variables, Variable.TRANSLATION_X: along}
    return replace(lower, conditions=conditions, closure=conditions, variables=variables)


def _universal(frame: Frame, second_axis: Vector) -> Joint:
    if norm(cross(frame.z, second_axis)) < MEANT_PARALLEL:
        raise Undetermined("two axes that cross")
    conditions = [*_conditions("xyz", frame, "z"), cosine(frame.z, second_axis)]
    variables = {
        Variable.ROTATION_Z: turn(frame.z, second_axis),
        Variable.ROTATION_X: scaled(-1, swapped(turn(second_axis, frame.z))),
    }
    return Joint(frame.origin, conditions, conditions, variables, frame.z)


def _touching(pair: Pair, kind: PairKind, frame: Frame) -> Joint:
    taken = kind.blocked
    conditions = _conditions(taken, frame, "y")
    radii = pair.profiles[0].radius, 0.0 if kind.has_point else pair.profiles[1].radius
    closure = None
    # A ball's rolling depends on the way it has come, so no condition on positions holds it.
    rolls_in_space = kind.family is Family.SURFACES and "x" in taken
    if radii[0] is not None and radii[1] is not None and not rolls_in_space:
        closure = _curved(frame, (radii[0], radii[1]), conditions, rolls="x" in taken)
    is_planar = "X" in taken
    return Joint(
        frame.origin,
        conditions,
        closure,
        {Variable.ROTATION_Y: turn(frame.y, frame.x)} if is_planar else {},
        frame.y if is_planar else None,
        frame.x if kind.family is Family.CURVES and "x" in kind.freedoms else None,
    )


def _curved(
    frame: Frame, radii: tuple[float, float], conditions: list[ConstraintEquation], *, rolls: bool
) -> list[ConstraintEquation] | None:
    """The closure of a contact between circles, spheres or flats."""
    if min(radii) == math.inf or abs(sum(radii)) < TOLERANCE:
        return None
    point, normal = frame.origin, frame.z
    centres = [
        None if radius == math.inf else point + sense * radius * normal
        for radius, sense in zip(radii, (-1, 1), strict=True)
    ]
    if centres[0] is not None and centres[1] is not None:
        gap = distance(centres[0], centres[1])
    elif centres[1] is not None:
        gap = offset(point, normal, centres[1])
    else:
        gap = swapped(offset(point, normal, centres[0]))
    if not rolls:
        return [gap, *conditions[1:]]
    one, other = _rolling(point, frame.x, centres, (frame.y, frame.y), frame.x)
    return [gap, *conditions[1:-1], one + other]


def _rolling(
    point: Vector,
    normal: Vector,
    centres: list[Vector | None],
    axes: tuple[Vector, Vector],
    flat: Vector,
) -> tuple[ConstraintEquation, ConstraintEquation]:
    """Each side's share in the slip along `normal`, which is zero where they roll.

    A side without a centre is straight, and runs along `flat`.
    """
    shares = []
    for own, other, axis in zip(centres, centres[::-1], axes, strict=True):
        if own is None:
            shares.append(scaled(float(normal @ flat), offset(point, flat, other)))
        else:
            sighted = turn(axis, flat) if other is None else azimuth(own, axis, other)
            shares.append(scaled(float(normal @ cross(axis, point - own)), sighted))
    return shares[0], scaled(-1, swapped(shares[1]))


def _meshing(pair: Pair) -> Joint:
    found = mesh(pair)
    assert pair.first and pair.second
    is_rack = pair.kind is PairKind.RACK_AND_PINION
    axis, other_axis = pair.first.z, pair.second.z
    centres: list[Vector | None] = [found.centres[0], None if is_rack else found.centres[1]]
    one, other = _rolling(found.point, found.normal, centres, (axis, other_axis), other_axis)
    is_parallel = is_rack or norm(cross(axis, other_axis)) < MEANT_PARALLEL
    closure = one + other
    if is_parallel and abs(thrust := float(found.normal @ axis)) > ZERO:
        closure += scaled(thrust, offset(found.centres[0], axis, found.centres[1]))
    variables = {Variable.ROTATION_Z: scaled(-1 / one[0].weight, one)}
    if is_rack:
        variables[Variable.TRANSLATION_Z] = scaled(-1 / other[0].weight, other)
    ratio = 1.0 if is_rack else abs(one[0].weight / other[0].weight)
    pressure = next((gear.pressure_angle for gear in pair.profiles if gear.pressure_angle), None)
    hub_axis = None if is_rack else other_axis
    return Joint(
        found.point,
        [offset(found.point, found.normal)],
        [closure],
        variables,
        axis if is_parallel else None,
        None,
        delivery=other,
        teeth=ToothContact(
            found.apart, pressure, max(ratio, 1 / ratio), found.centres[1], hub_axis
        ),
    )

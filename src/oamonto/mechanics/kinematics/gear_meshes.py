"""Where gear teeth meet, and along which line they push. Lengths are in mm, angles in rad.

The pitch point is put where the tooth counts, or else the radii, give their exact ratio. A centre
distance that is slightly off then changes no speed; it is measured, and judged elsewhere.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from oamonto.errors import Undetermined
from oamonto.mechanics.frames import Frame, Vector, cross, unit
from oamonto.mechanics.kinematics.pairs import Pair, PairKind, Profile
from oamonto.mechanics.kinematics.thresholds import GEAR_AXES_MEET, GEAR_ON_AXIS, GEARS_PARALLEL
from oamonto.mechanics.screw_theory import TOLERANCE, norm, rejection, tilt

_CROWN = 0.1
"""Below this cosine of its pitch cone a gear is nearly flat, and its centre places no teeth."""


@dataclass(frozen=True, eq=False)
class GearMesh:
    """Two gears, or a pinion and its rack, at their pitch point."""

    point: Vector
    normal: Vector
    """Square to the teeth, in the plane that touches both pitch surfaces."""
    apart: Vector
    """Square to that plane, towards the second gear's body."""
    centres: tuple[Vector, Vector]
    centre_distance: float
    """As placed. For bevel gears it is the cone distance."""
    pitch_distance: float | None
    """What the pitch radii make it."""
    helix_error: float | None
    helix_cosines: tuple[float, float]
    is_bevel: bool = False


def mesh(pair: Pair) -> GearMesh:
    """The mesh of a gear or a rack-and-pinion pair. Raises Undetermined if data are missing."""
    if pair.first is None or pair.second is None:
        raise Undetermined("the centre and the axis of each side")
    if any(size is not None and not 0 < size < math.inf for size in _sizes(pair)):
        raise Undetermined("radii, modules and tooth counts above zero")
    if pair.kind is PairKind.RACK_AND_PINION:
        return _rack(pair, pair.first, pair.second)
    first, second = pair.first, pair.second
    across, between = cross(first.z, second.z), second.origin - first.origin
    if norm(across) < GEARS_PARALLEL:
        return _parallel(pair, first, second)
    if abs(between @ unit(across)) < GEAR_AXES_MEET * norm(between) + TOLERANCE:
        return _bevel(pair, first, second)
    return _crossed(pair, first, second)


def pitch_radius(gear: Profile, helix_cosine: float = 1.0) -> float | None:
    """The radius as given, or from the module and the teeth."""
    if gear.radius is None and gear.module and gear.teeth:
        return gear.module * gear.teeth / (2 * helix_cosine)
    return gear.radius


def spacing_error(sun: float, ring: float, angle: float) -> float:
    """The share of a tooth by which a planet misses, at this angle from one that is in mesh."""
    teeth = (sun + ring) * angle / math.tau
    return abs(teeth - round(teeth))


def off_axis(gear: Frame, bearings: Iterable[Frame]) -> float:
    """A gear's distance from the nearest of those axes that are parallel to its own, or zero."""
    least = math.inf
    for bearing in bearings:
        if tilt(gear.z, bearing.z) < GEARS_PARALLEL:
            reach = gear.origin - bearing.origin
            least = min(least, norm(rejection(reach, gear.z)))
            if least < GEAR_ON_AXIS + TOLERANCE * norm(reach):
                return 0.0
    return least if least < math.inf else 0.0


def askew(gear: Frame, bearings: Iterable[Frame]) -> float:
    """The least angle of a gear's axis to those axes, or zero if it is parallel to one."""
    least = min((norm(cross(gear.z, bearing.z)) for bearing in bearings), default=0.0)
    return 0.0 if least < GEARS_PARALLEL else math.asin(min(least, 1.0))


def _sizes(pair: Pair) -> list[float | None]:
    return [size for gear in pair.profiles for size in (gear.radius, gear.module, gear.teeth)]


def _proportion(pair: Pair, cosines: tuple[float, float] = (1.0, 1.0)) -> tuple[float, float]:
    """Two numbers in the ratio of the pitch radii."""
    one, other = pair.profiles
    if one.teeth and other.teeth:
        return one.teeth / cosines[0], other.teeth / cosines[1]
    radii = pitch_radius(one, cosines[0]), pitch_radius(other, cosines[1])
    if radii[0] and radii[1]:
        return radii[0], radii[1]
    raise Undetermined("the teeth or the pitch radii of both gears")


def _teeth_line(
    pair: Pair, along: tuple[Vector, Vector], outward: tuple[Vector, Vector]
) -> tuple[Vector, float | None]:
    """The normal of the teeth, and the angle at which the two gears' teeth cross."""
    lines = [
        axis * math.cos(gear.helix_angle) + cross(axis, out) * math.sin(gear.helix_angle)
        for gear, axis, out in zip(pair.profiles, along, outward, strict=True)
        if gear.helix_angle is not None
    ]
    normal = unit(cross(lines[0] if lines else along[0], outward[0]))
    return normal, tilt(*lines) if len(lines) == 2 else None


def _parallel(pair: Pair, first: Frame, second: Frame) -> GearMesh:
    axis, between = first.z, second.origin - first.origin
    across = rejection(between, axis)
    if (distance := norm(across)) < TOLERANCE * (1 + norm(between)):
        raise Undetermined("two axes that are apart: its gears are on one axis")
    helix = next((g.helix_angle for g in pair.profiles if g.helix_angle is not None), 0.0)
    cosine = math.cos(helix)
    one, other = _proportion(pair, (cosine, cosine))
    if pair.internal and math.isclose(one, other):
        raise Undetermined("a ring that is larger than the gear within it")
    radial = across * one / (one - other if pair.internal else one + other)
    point = first.origin + radial + (between - across if other < one else 0.0)
    outward = unit(radial), unit(radial - across)
    normal, helix_error = _teeth_line(pair, (axis, axis), outward)
    radii = [pitch_radius(gear, cosine) for gear in pair.profiles]
    wanted = None
    if radii[0] and radii[1]:
        wanted = abs(radii[0] - radii[1]) if pair.internal else radii[0] + radii[1]
    apart = -outward[0] if pair.internal and one > other else outward[0]
    centres = first.origin, second.origin
    return GearMesh(point, normal, apart, centres, distance, wanted, helix_error, (cosine, cosine))


def _bevel(pair: Pair, first: Frame, second: Frame) -> GearMesh:
    apex = sum(_feet(first, second)) / 2
    arms = [((frame.origin - apex) @ frame.z) * frame.z for frame in (first, second)]
    if min(map(norm, arms)) < GEAR_AXES_MEET * max(map(norm, arms)) + TOLERANCE:
        raise Undetermined("centres away from the point where the axes meet, each on its own side")
    axes = unit(arms[0]), unit(arms[1])
    one, other = _proportion(pair)
    small = 0 if one <= other else 1
    generator = unit(other * axes[0] + (-one if pair.internal else one) * axes[1])
    generator = generator if generator @ axes[small] > 0 else -generator
    outward = -unit(rejection(axes[0], generator)), -unit(rejection(axes[1], generator))
    normal, helix_error = _teeth_line(pair, (generator, generator), outward)
    spiral = abs(float(normal @ unit(cross(*axes))))
    radius = pitch_radius(pair.profiles[small], spiral)
    wanted = radius / norm(cross(generator, axes[small])) if radius else None
    cosines = [float(generator @ axis) for axis in axes]
    placed = [norm(arm) / c for arm, c in zip(arms, cosines, strict=True) if c > _CROWN]
    placed = placed or [wanted or norm(arms[small])]
    reach = wanted or placed[min(small, len(placed) - 1)]
    worst = max(placed, key=lambda length: abs(length - reach))
    apart = -outward[0] if pair.internal and small == 1 else outward[0]
    centres = first.origin, second.origin
    point = apex + reach * generator
    return GearMesh(
        point, normal, apart, centres, worst, wanted, helix_error, (spiral, spiral), True
    )


def _crossed(pair: Pair, first: Frame, second: Frame) -> GearMesh:
    if all(gear.helix_angle is None for gear in pair.profiles):
        raise Undetermined("a helix angle, as its axes are neither parallel nor meet")
    near, far = _feet(first, second)
    apart = unit(far - near)
    normal, helix_error = _teeth_line(pair, (first.z, second.z), (apart, -apart))
    cosines = (
        abs(float(normal @ cross(first.z, apart))),
        abs(float(normal @ cross(second.z, apart))),
    )
    if min(cosines) < GEARS_PARALLEL:
        raise Undetermined("helix angles that suit the angle between its axes")
    one, other = _proportion(pair, cosines)
    radii = [pitch_radius(*each) for each in zip(pair.profiles, cosines, strict=True)]
    wanted = radii[0] + radii[1] if radii[0] and radii[1] else None
    point = near + (far - near) * one / (one + other)
    return GearMesh(
        point, normal, apart, (near, far), norm(far - near), wanted, helix_error, cosines
    )


def _rack(pair: Pair, pinion: Frame, rack: Frame) -> GearMesh:
    if abs(pinion.z @ rack.z) > GEARS_PARALLEL:
        raise Undetermined("a rack that runs square to the pinion's axis")
    apart = unit(cross(pinion.z, rack.z))
    distance = float((rack.origin - pinion.origin) @ apart)
    if abs(distance) < TOLERANCE:
        raise Undetermined("a pitch line that is away from the pinion's axis")
    apart *= math.copysign(1, distance)
    normal, helix_error = _teeth_line(pair, (pinion.z, pinion.z), (apart, -apart))
    cosine = abs(float(normal @ rack.z))
    radius = pitch_radius(pair.profiles[0], cosine)
    point = pinion.origin + apart * (radius or abs(distance))
    centres = pinion.origin, point
    return GearMesh(
        point, normal, apart, centres, abs(distance), radius, helix_error, (cosine, cosine)
    )


def _feet(first: Frame, second: Frame) -> tuple[Vector, Vector]:
    """The points at which two z axes that are not parallel come nearest."""
    across, between = cross(first.z, second.z), second.origin - first.origin
    steps = [cross(between, frame.z) @ across / (across @ across) for frame in (second, first)]
    return first.origin + steps[0] * first.z, second.origin + steps[1] * second.z

"""The pair that two rows of teeth in mesh make. Lengths are in mm, angles in rad.

A pair takes its sizes from its gears' features. Given here is only what must differ from those.
Rules say which sizes nearly agree, and those are made to.
"""

import math
from dataclasses import dataclass, replace

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.tooth_rows import ToothRow
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.kinematics.pairs import Profile


@dataclass(frozen=True)
class Agreed:
    """Which of a mesh's sizes are taken to agree."""

    modules: bool
    helices: bool
    centres: bool
    """Whether the distance as drawn is the working one."""


def gear_profiles(
    one: ToothRow, other: ToothRow, distance: float, agreed: Agreed
) -> tuple[Profile, Profile]:
    """Of two wheels, or of a worm and then its wheel."""
    if one.is_blank:
        from oamonto.mechanics.elements.blanks import pitch_cylinders

        radii = pitch_cylinders(one, other, distance) or (one.tip, other.tip)
        return Profile(distance * radii[0] / sum(radii)), Profile(distance * radii[1] / sum(radii))
    helix = suited_helix(one, other) if agreed.helices else other.helix
    first, second = Profile(), Profile(helix_angle=helix)
    if not agreed.modules:
        return first, second
    shares, module = _radii_in_modules(one, other, helix), one.module
    if distance and agreed.centres:
        module = distance / abs(sum(shares))
    radii = module * shares[0], module * abs(shares[1])
    changes = (abs(r / row.pitch_radius - 1) for r, row in zip(radii, (one, other), strict=True))
    if max(changes) > limit.EXACT_SHARE:
        first, second = replace(first, radius=radii[0]), replace(second, radius=radii[1])
    if abs(module / one.module - 1) > limit.OTHER_MODULE:
        first = replace(first, module=round(module, 4))
    return first, replace(second, module=first.module or round(one.module, 4))


def rack_sides(
    pinion: ToothRow, rack: ToothRow, distance: float, agreed: Agreed
) -> tuple[tuple[Profile, Profile], tuple[Frame, Frame]]:
    """The rack's pitch sets the travel in a turn, whatever the pinion's distance from it."""
    radius = _radius_on(pinion, rack) if agreed.modules else pinion.pitch_radius
    middle = pinion.frame.point([0, 0, pinion.width / 2])
    line = middle - rack.frame.y * (radius if agreed.centres else distance)
    module = (rack if agreed.modules else pinion).module
    first = Profile(radius, pinion.count if pinion.is_whole else None, module, pinion.helix)
    frames = Frame.from_axes(middle, pinion.frame.z), Frame.from_axes(line, rack.frame.x)
    return (first, Profile(module=rack.module)), frames


def centre_shift(one: ToothRow, other: ToothRow, distance: float) -> float:
    """In modules, how far a centre distance is off that of unshifted gears of one module."""
    if other.is_straight:
        return abs(distance - _radius_on(one, other)) / one.module
    helices = (other.helix, suited_helix(one, other))
    standard = (abs(sum(_radii_in_modules(one, other, helix))) for helix in helices)
    return min(abs(distance / one.module - each) for each in standard)


def suited_helix(one: ToothRow, other: ToothRow) -> float:
    """The helix angle that the second gear needs to suit the first, in the hand that it has."""
    is_skew = _is_square(one, other) and not (one.cone or other.cone)
    size = math.pi / 2 - abs(one.helix) if is_skew else abs(one.helix)
    # Which hand a herringbone has depends on the side that it is seen from.
    is_inner = one.is_internal or other.is_internal
    hand = one.helix * (1 if is_inner else -1) if one.is_herringbone else other.helix or one.helix
    return math.copysign(size, hand) + 0.0


def _radius_on(pinion: ToothRow, rack: ToothRow) -> float:
    return pinion.count * rack.module / math.cos(rack.helix) / 2


def _radii_in_modules(one: ToothRow, other: ToothRow, helix: float) -> tuple[float, float]:
    """The second is negative where one gear is within the other."""
    # A spur wheel on a worm stands across its teeth, and the worm's lead sets the ratio.
    across = math.sin(abs(one.helix)) if one.is_worm and _is_square(one, other) else math.cos(helix)
    sense = -1 if one.is_internal or other.is_internal else 1
    return one.count / math.cos(one.helix) / 2, sense * other.count / across / 2


def _is_square(one: ToothRow, other: ToothRow) -> bool:
    return abs(float(one.frame.z @ other.frame.z)) < limit.PARALLEL

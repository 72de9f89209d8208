"""The loads on a shaft's bearings, the pull of belts, and the life of rolling bearings.

Forces are in N, lengths in mm, speeds in rad/s and lives in s.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from oamonto.mechanics.frames import Vector, cross, unit
from oamonto.mechanics.kinematics.statics import Wrench
from oamonto.mechanics.screw_theory import cross_rows, norm, rejection

BALL, ROLLER = 3.0, 10 / 3
"""The exponents of ISO 281's life equation."""

# ISO 281 for single-row deep groove ball bearings of normal clearance, as Koyo lists it by
# the thrust over the static rating: the ratio e above which thrust counts, and its factor Y.
_THRUST_SHARES = (0.014, 0.028, 0.056, 0.084, 0.11, 0.17, 0.28, 0.42, 0.56)
_E = (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44)
_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)
_X = 0.56


def lever_rule(total: Wrench, axis: Vector, points: Sequence[Vector]) -> list[Wrench]:
    """The radial forces at two points of an axis that together make a wrench's radial part."""
    found = []
    for own, other in (points, points[::-1]):
        about, span = total.at(other), float((own - other) @ axis)
        known, loose = np.zeros(6), np.zeros_like(about.loose)
        known[3:] = cross(about.known[:3], axis) / span
        loose[:, 3:] = cross_rows(about.loose[:, :3], axis) * about.size / span
        found.append(replace(about, point=own, known=known, loose=loose))
    return found


@dataclass(frozen=True, eq=False)
class Pulley:
    """A pulley's or a sprocket's centre, and its pitch radius: negative if its belt is crossed."""

    centre: Vector
    radius: float


def belt_pull(own: Pulley, other: Pulley, axis: Vector, torque: float, slack: float) -> Vector:
    """The force of both strands on a pulley that they give a torque about an axis, in N·mm.

    `slack` is the tension of the slack strand over that of the tight one. Raises ValueError if
    the pulleys are too near for such a belt.
    """
    between = rejection(other.centre - own.centre, axis)
    if norm(between) <= abs(own.radius - other.radius):
        raise ValueError("one pulley lies within the other")
    along, sine = unit(between), (own.radius - other.radius) / norm(between)
    effective = torque / own.radius
    both = abs(effective) * (1 + slack) / (1 - slack)
    return both * math.sqrt(1 - sine**2) * along + effective * sine * cross(axis, along)


def deep_groove_load(radial: float, axial: float, static_rating: float | None) -> float:
    """ISO 281's equivalent dynamic load P. Without a static rating, the worst factors count."""
    share = axial / static_rating if static_rating else 0.0
    limit, factor = (float(np.interp(share, _THRUST_SHARES, row)) for row in (_E, _Y))
    return radial if axial <= limit * radial else max(radial, _X * radial + factor * axial)


def deep_groove_static_load(radial: float, axial: float) -> float:
    """ISO 76's equivalent static load."""
    return max(radial, 0.6 * radial + 0.5 * axial)


def rating_life(rating: float, load: float, speed: float, exponent: float) -> float:
    """The time that nine in ten bearings last: ISO 281's L10."""
    return float((rating / load) ** exponent * 1e6 * math.tau / speed)


def rating_for_life(load: float, speed: float, life: float, exponent: float) -> float:
    """The dynamic rating that gives this life, and never less than the load."""
    return float(load * max(speed * life / math.tau / 1e6, 1.0) ** (1 / exponent))

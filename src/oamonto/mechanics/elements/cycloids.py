"""The pins round and through a cycloidal disc. Lengths are in mm, angles in rad."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.tooth_rows import ToothRow
from oamonto.mechanics.elements.tooth_sizes import GEAR_DEPTH
from oamonto.mechanics.frames import Frame, Vector, cross, unit
from oamonto.mechanics.geometry.surfaces import fit_round
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import norm, rejection


@dataclass(frozen=True, eq=False)
class Cylinder:
    """A cylinder that runs from its frame's origin along z."""

    frame: Frame
    radius: float
    length: float


@dataclass(frozen=True, eq=False)
class PinRing:
    """Pins round a disc, which are the teeth of a ring gear. `pin` is one of them, by its index."""

    pin: int
    count: int
    centre: Vector


@dataclass(frozen=True, eq=False)
class Crank:
    """A pin that runs round the wall of a wider hole, each by its index."""

    hole: int
    pin: int
    contact: Frame
    """With z out of the wall, and x along it."""
    play: float
    """How far the pin is from the wall, or from its place in the hole."""


def may_be_disc(row: ToothRow) -> bool:
    """Whether teeth are shallow and large enough for pins to be sought round them."""
    return row.depth_ratio < GEAR_DEPTH and row.tip > limit.SMALLEST_DISC


def find_pin_ring(disc: ToothRow, pins: Sequence[Cylinder]) -> PinRing | None:
    """Like pins on a circle that is off the disc's centre, one or two more than its lobes."""
    alike = defaultdict(list)
    for number, centre in _across(disc, pins):
        gap = norm(centre - disc.frame.origin) - pins[number].radius
        if disc.root - limit.PIN_NEAR < gap < disc.tip + disc.depth + limit.PIN_NEAR:
            alike[round(pins[number].radius, 2)].append((number, centre))
    # Of a pin and the roller on it, the wider works on the lobes.
    for _, ring in sorted(alike.items(), reverse=True):
        points = disc.frame.inverse().point([centre for _, centre in ring])[:, :2]
        if len(points := np.unique(points.round(2), axis=0)) < limit.FEWEST_ROLLERS:
            continue
        middle, radius = fit_round(points)
        x, y = (points - middle).T
        steps = np.diff(np.sort(np.arctan2(y, x)))
        count = math.tau / max(float(steps.min()), NOISE)
        is_circle = np.abs(np.hypot(x, y) - radius).max() < limit.SAME_TO_A_TENTH
        is_whole = abs(count - round(count)) < 2 * limit.WHOLE_COUNT
        throw = math.hypot(*middle)
        if (
            is_circle
            and is_whole
            and round(count - disc.count) in (1, 2)
            and throw > limit.SAME_SIZE
        ):
            return PinRing(ring[0][0], round(count), disc.frame.point([*middle, 0]))
    return None


def find_cranks(
    disc: ToothRow, centre: Vector, holes: Sequence[Cylinder], pins: Sequence[Cylinder]
) -> list[Crank]:
    """The pins that stand in a disc's holes as far off centre as the disc does in its ring.

    They pass the disc's turn on to a shaft on the ring's axis. Those of most leverage come first.
    """
    throw = rejection(centre - disc.frame.origin, disc.frame.z)
    cranks, placed = [], list(_across(disc, pins))
    for hole, middle in _across(disc, holes):
        arm = middle - disc.frame.origin
        for pin, place in placed:
            slack = holes[hole].radius - pins[pin].radius - norm(throw)
            play = max(slack, 2 * norm(place - middle - throw))
            is_apart = norm(arm) > holes[hole].radius
            if is_apart and slack > -limit.SAME_TO_A_TENTH and play < limit.PIN_NEAR:
                point = middle + unit(throw) * holes[hole].radius + disc.frame.z * disc.width / 2
                contact = Frame.from_axes(point, -unit(throw), cross(disc.frame.z, throw))
                cranks.append((norm(cross(arm, throw)), Crank(hole, pin, contact, play)))
    cranks.sort(key=lambda each: -round(each[0], 3))
    return [crank for _, crank in cranks] if len(cranks) >= limit.FEWEST_CRANKS else []


def _across(disc: ToothRow, rounds: Sequence[Cylinder]) -> Iterator[tuple[int, Vector]]:
    """The cylinders that pass a disc's face, each with its centre in the plane of its frame."""
    for number, each in enumerate(rounds):
        along = float(each.frame.z @ disc.frame.z)
        start = float((each.frame.origin - disc.frame.origin) @ disc.frame.z)
        low, high = sorted((start, start + along * each.length))
        is_beside = min(high, disc.width) - max(low, 0) > limit.PIN_BESIDE * disc.width
        if is_beside and abs(along) > math.cos(limit.NEARLY_PARALLEL):
            yield number, each.frame.origin - start * disc.frame.z

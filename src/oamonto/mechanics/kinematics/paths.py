"""The four kinds of path element, evaluated along their length. Lengths are in mm."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from oamonto.errors import Undetermined
from oamonto.mechanics.frames import Frame, Matrix, Vector, cross, rotation_about, unit
from oamonto.mechanics.precision import NOISE, SOLVER_NOISE, SUM_NOISE
from oamonto.mechanics.screw_theory import norm

_SAMPLES_A_SPAN = 256


class ElementKind(StrEnum):
    """The value is the class in the ontology."""

    POINT_TO_POINT = "PointToPointPath"
    LINEAR = "LinearPath"
    CIRCULAR = "CircularPath"
    CURVE = "CurveBasedPath"


@dataclass(frozen=True, eq=False)
class PathElement:
    """A stretch from one frame to another, along which the frame turns evenly."""

    kind: ElementKind
    start: Frame
    end: Frame
    length: float
    """A point-to-point element prescribes no course, and is taken as its chord."""
    point: Callable[[float], Vector]
    """The point at a share, from 0 to 1, of the length."""
    headings: tuple[Vector, Vector] | None
    """The directions of travel at the start and at the end, where they are prescribed."""

    def frame(self, share: float) -> Frame:
        axis, angle = turn_between(self.start, self.end)
        return Frame(rotation_about(axis, angle * share) @ self.start.rotation, self.point(share))


def path_element(
    kind: ElementKind, start: Frame, end: Frame, vias: Sequence[Vector] = ()
) -> PathElement:
    """Raises Undetermined if the points make no such element."""
    if kind is ElementKind.CIRCULAR:
        if len(vias) != 1:
            raise Undetermined("one point for the arc to pass")
        return _arc(start, end, vias[0])
    if kind is ElementKind.CURVE:
        if not vias:
            raise Undetermined("points for the curve to pass")
        return _spline(start, end, vias)
    chord = end.origin - start.origin
    is_straight = kind is ElementKind.LINEAR and norm(chord) > NOISE
    headings = (unit(chord), unit(chord)) if is_straight else None
    return PathElement(kind, start, end, norm(chord), lambda s: start.origin + s * chord, headings)


def frame_along(elements: Sequence[PathElement], distance: float) -> Frame:
    """The frame at a distance from the start of a path."""
    for element in elements[:-1]:
        if distance <= element.length:
            return element.frame(distance / element.length if element.length else 0.0)
        distance -= element.length
    last = elements[-1]
    return last.frame(min(distance / last.length, 1.0) if last.length else 1.0)


def breaks(before: PathElement, after: PathElement) -> tuple[float, float, float | None]:
    """Where two elements meet: the gap, the turn of the frame, and the change of heading."""
    kink = None
    if before.headings and after.headings:
        one, other = before.headings[1], after.headings[0]
        kink = math.atan2(norm(cross(one, other)), one @ other)
    gap = norm(after.start.origin - before.end.origin)
    return gap, turn_between(before.end, after.start)[1], kink


def turn_between(start: Frame, end: Frame) -> tuple[Vector, float]:
    """The axis and the angle, from 0 to π, of the turn from one frame to another."""
    turn = end.rotation @ start.rotation.T
    sines = np.array([turn[2, 1] - turn[1, 2], turn[0, 2] - turn[2, 0], turn[1, 0] - turn[0, 1]])
    angle = math.atan2(norm(sines), np.trace(turn) - 1)
    if norm(sines) > SOLVER_NOISE:
        return unit(sines), angle
    doubled = turn + np.eye(3)
    return unit(doubled[:, int(np.diag(doubled).argmax())]), angle


def _arc(start: Frame, end: Frame, via: Vector) -> PathElement:
    to_via, chord = via - start.origin, end.origin - start.origin
    normal = cross(to_via, chord)
    if norm(normal) <= NOISE * norm(to_via) * norm(chord) + SUM_NOISE:
        raise Undetermined("three points that are apart and not in line")
    spoke = cross(normal, to_via * (chord @ chord) - chord * (to_via @ to_via))
    spoke /= -2 * (normal @ normal)
    centre, axis = start.origin - spoke, unit(normal)
    ahead, last = cross(axis, spoke), end.origin - centre
    angle = math.atan2(last @ ahead, last @ spoke) % math.tau

    def point(share: float) -> Vector:
        return centre + spoke * math.cos(angle * share) + ahead * math.sin(angle * share)

    headings = unit(ahead), unit(cross(axis, last))
    return PathElement(ElementKind.CIRCULAR, start, end, angle * norm(spoke), point, headings)


def _spline(start: Frame, end: Frame, vias: Sequence[Vector]) -> PathElement:
    from scipy.interpolate import CubicSpline

    points: Matrix = np.array([start.origin, *vias, end.origin])
    chords = np.linalg.norm(np.diff(points, axis=0), axis=1)
    knots = np.append(0.0, chords.cumsum())
    if chords.min() < NOISE * (1 + knots[-1]):
        raise Undetermined("points that are apart from each other")
    curve = CubicSpline(knots, points, bc_type="natural")
    steps = np.linspace(0, len(chords), _SAMPLES_A_SPAN * len(chords) + 1)
    places = np.interp(steps, np.arange(len(knots)), knots)
    speeds = np.linalg.norm(curve((places[1:] + places[:-1]) / 2, 1), axis=1)
    lengths = np.append(0.0, (speeds * np.diff(places)).cumsum())

    def point(share: float) -> Vector:
        return np.asarray(curve(np.interp(share * lengths[-1], lengths, places)))

    headings = unit(curve(0.0, 1)), unit(curve(knots[-1], 1))
    return PathElement(ElementKind.CURVE, start, end, float(lengths[-1]), point, headings)

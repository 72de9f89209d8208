"""The way that one body goes against another, also between the positions that were solved."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector, cross
from oamonto.mechanics.precision import SOLVER_NOISE

_SMALL_ANGLE = 1e-4
"""In rad. Below this, the first terms of the series lose less than the closed form."""
_FIXED = 1e-3
"""A body is taken to keep to an axis if it strays by less than this, in mm."""


@dataclass(frozen=True, eq=False)
class Travel:
    """A body's frame in another's, at stations so close that it turns under a radian between.

    A place on the way is a station's index, with a fraction for a place between two.
    """

    frames: list[Frame]
    progress: Vector
    """A measure of the way gone at each station, which rises, and on which the frames depend
    smoothly. The drive's own position does not serve where a linkage nears its limit."""

    @property
    def end(self) -> int:
        return len(self.frames) - 1

    def at(self, place: float) -> Frame:
        """The frame at a place: exact for a turn, a slide or a screw, and otherwise a cubic."""
        if place == (station := int(place)):
            return self.frames[station]
        near, weights = self.weights(place)
        if station not in self._twists:
            back = self.frames[station].inverse()
            self._twists[station] = np.array([_log(back @ self.frames[each]) for each in near])
        return self.frames[station] @ _exp(weights @ self._twists[station])

    def weights(self, place: float) -> tuple[list[int], Vector]:
        """The stations round a place, and their shares in a value there (Lagrange's)."""
        station = min(int(place), self.end - 1)
        near = list(range(max(0, station - 1), min(self.end, station + 2) + 1))
        knots = self.progress[near].tolist()
        here = float(np.interp(place - station, [0, 1], self.progress[station : station + 2]))
        shares = [math.prod((here - k) / (own - k) for k in knots if k != own) for own in knots]
        return near, np.array(shares)

    def inverse(self) -> "Travel":
        rotations, origins = self._stacked
        back = rotations.transpose(0, 2, 1)
        return self._through(back, -(back @ origins[..., None])[..., 0])

    def between(self, outer: Frame, inner: Frame) -> "Travel":
        """The way of `outer @ frame @ inner` for each of its frames."""
        rotations, origins = self._stacked
        turned = outer.rotation @ rotations @ inner.rotation
        return self._through(turned, outer.point(rotations @ inner.origin + origins))

    def until(self, station: int) -> "Travel":
        return Travel(self.frames[: station + 1], self.progress[: station + 1])

    @property
    def key(self) -> bytes:
        """The same for ways that differ only by the noise of arithmetic."""
        rounded = map(np.round, (*self._stacked, self.progress), (9, 6, 9))
        return b"".join((each + 0.0).tobytes() for each in rounded)

    def _through(self, rotations: Matrix, origins: Matrix) -> "Travel":
        travel = Travel(list(map(Frame, rotations, origins)), self.progress)
        travel.__dict__["_stacked"] = rotations, origins
        return travel

    def without_repeats(self, points: Matrix) -> "Travel":
        """Only as far as the first whole turn, where some points keep to a fixed axis."""
        if (fixed := self.axis(points)) and fixed[1]:
            turns = self.turns(fixed[0])
            passed = np.maximum.accumulate(turns) - np.minimum.accumulate(turns)
            return self.until(int(np.searchsorted(passed, math.tau)))
        return self

    def turns(self, axis: Frame) -> Vector:
        """How far the body has turned about a fixed z axis at each station."""
        across = self.frames[0].inverse().direction(axis.x)
        x, y, _ = (self._stacked[0] @ across @ axis.rotation).T
        return np.unwrap(np.arctan2(y, x))

    def positions(self, points: Matrix) -> Matrix:
        """Where some points of the body are, as [station, point, coordinate]."""
        rotations, origins = self._stacked
        return np.asarray(points @ rotations.transpose(0, 2, 1) + origins[:, None])

    def axis(self, points: Matrix) -> tuple[Frame, bool] | None:
        """The fixed z axis that some points only turn about (True) or only slide along, if any."""
        if not self.end:
            return None
        course, back = self.positions(points), self.frames[0].inverse()
        twist = max((_log(each @ back) for each in self.frames[1:5]), key=lambda t: t @ t)
        turn, slide = twist[:3], twist[3:]
        turns = bool(turn @ turn > SOLVER_NOISE**2)
        if not turns and slide @ slide < SOLVER_NOISE**2:
            return None
        origin = cross(turn, slide) / (turn @ turn) if turns else np.zeros(3)
        axis = Frame.from_axes(origin, turn if turns else slide)
        x, y, z = axis.inverse().point(course).transpose(2, 0, 1)
        kept = (np.hypot(x, y), z) if turns else (x, y)
        return (axis, turns) if np.ptp(kept, axis=1).max() < _FIXED else None

    @cached_property
    def _stacked(self) -> tuple[Matrix, Matrix]:
        rotations = np.array([frame.rotation for frame in self.frames])
        return rotations, np.array([frame.origin for frame in self.frames])

    @cached_property
    def _twists(self) -> dict[int, Matrix]:
        return {}


def _log(move: Frame) -> Vector:
    """The twist that makes a displacement of under half a turn: its rotation, then its slide."""
    r = move.rotation
    sine = np.array([r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1]]) / 2
    size = math.sqrt(sine @ sine)
    turn = sine * (math.atan2(size, (r.trace() - 1) / 2) / size if size else 1.0)
    return np.concatenate([turn, np.linalg.solve(_turning(turn)[1], move.origin)])


def _exp(twist: Vector) -> Frame:
    rotation, mean = _turning(twist[:3])
    return Frame(rotation, mean @ twist[3:])


def _turning(turn: Vector) -> tuple[Matrix, Matrix]:
    """The rotation of a rotation vector, and the mean of the rotations on the way to it."""
    (x, y, z), angle = turn.tolist(), math.sqrt(turn @ turn)
    skew = np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])
    a, b, c = 1.0, 1 / 2, 1 / 6
    if angle > _SMALL_ANGLE:
        a, b = math.sin(angle) / angle, (1 - math.cos(angle)) / angle**2
        c = (1 - a) / angle**2
    return np.eye(3) + a * skew + b * skew @ skew, np.eye(3) + b * skew + c * skew @ skew

"""Rigid frames: where a part, a feature or a joint is. Lengths are in mm, angles in rad."""

import math
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from oamonto.mechanics.precision import ZERO

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]


def unit(vector: ArrayLike) -> Vector:
    """The direction of a vector. Raises ValueError if it has no length."""
    array = np.asarray(vector, dtype=float)
    length = math.sqrt(array @ array)
    if not ZERO < length < np.inf:
        raise ValueError("a direction cannot have zero length")
    return array / length


def cross(a: Vector, b: Vector) -> Vector:
    """The cross product of two 3-vectors, ten times as fast as `np.cross`."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def on_grid(numbers: ArrayLike) -> bytes:
    """A key that is equal for numbers which differ only by the noise of placing them far out.

    The grid's lines lie 1e-8 apart, and off the round numbers that people type.
    """
    return np.floor(np.multiply(numbers, 1e8) + 0.381966).tobytes()


def perpendicular(direction: Vector) -> Vector:
    """A unit vector square to a unit direction: the nearest to x, or to y if x lies too near."""
    guide = np.array([1.0, 0.0, 0.0] if abs(direction[0]) < 0.9 else [0.0, 1.0, 0.0])
    return unit(guide - (guide @ direction) * direction)


def rotation_about(axis: ArrayLike, angle: float) -> Matrix:
    """The matrix of a right-handed turn about a direction (Rodrigues' formula)."""
    x, y, z = unit(axis)
    skew = np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])
    return np.asarray(np.eye(3) + np.sin(angle) * skew + (1 - np.cos(angle)) * skew @ skew)


@dataclass(frozen=True, eq=False, slots=True)
class Frame:
    """A right-handed frame. The columns of `rotation` are its x, y and z axes."""

    rotation: Matrix
    origin: Vector

    @classmethod
    def identity(cls) -> Self:
        return cls(np.eye(3), np.zeros(3))

    @classmethod
    def from_axes(
        cls, origin: ArrayLike = (0, 0, 0), z: ArrayLike = (0, 0, 1), x: ArrayLike | None = None
    ) -> Self:
        """The frame with this z axis whose x axis is nearest to `x`, as STEP places things.

        Raises ValueError if an axis has no length or the two are parallel.
        """
        return cls(_rotation(z, x), np.asarray(origin, dtype=float))

    @classmethod
    def turn(cls, through: ArrayLike, axis: ArrayLike, angle: float) -> Self:
        """The displacement that turns about the line through a point along an axis."""
        rotation, point = rotation_about(axis, angle), np.asarray(through, dtype=float)
        return cls(rotation, point - rotation @ point)

    @property
    def x(self) -> Vector:
        return self.rotation[:, 0]

    @property
    def y(self) -> Vector:
        return self.rotation[:, 1]

    @property
    def z(self) -> Vector:
        return self.rotation[:, 2]

    @property
    def matrix(self) -> Matrix:
        """The 4 x 4 homogeneous matrix."""
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = self.rotation, self.origin
        return matrix

    def __matmul__(self, inner: "Frame") -> "Frame":
        """`inner`, given in this frame, as seen from outside this frame."""
        return Frame(
            self.rotation.dot(inner.rotation), self.rotation.dot(inner.origin) + self.origin
        )

    def inverse(self) -> "Frame":
        return Frame(self.rotation.T, -(self.rotation.T @ self.origin))

    def point(self, local: ArrayLike) -> Vector:
        """A point of this frame, or rows of points, in outside coordinates."""
        return self.direction(local) + self.origin

    def direction(self, local: ArrayLike) -> Vector:
        """A direction of this frame, or rows of directions, in outside coordinates."""
        return np.asarray(local, dtype=float) @ self.rotation.T


def _rotation(z: ArrayLike, x: ArrayLike | None) -> Matrix:
    """In plain numbers, since numpy takes longer to start than this takes."""
    zx, zy, zz = _unit(*np.asarray(z, dtype=float).tolist())
    if x is None:
        gx, gy, gz = (1.0, 0.0, 0.0) if abs(zx) < 0.9 else (0.0, 1.0, 0.0)
    else:
        gx, gy, gz = _unit(*np.asarray(x, dtype=float).tolist())
    along = gx * zx + gy * zy + gz * zz
    xx, xy, xz = gx - along * zx, gy - along * zy, gz - along * zz
    if xx * xx + xy * xy + xz * xz < ZERO:
        raise ValueError("the x direction lies along the z direction")
    xx, xy, xz = _unit(xx, xy, xz)
    yx, yy, yz = zy * xz - zz * xy, zz * xx - zx * xz, zx * xy - zy * xx
    return np.array([xx, xy, xz, yx, yy, yz, zx, zy, zz]).reshape(3, 3).T


def _unit(x: float, y: float, z: float) -> tuple[float, float, float]:
    length = math.sqrt(x * x + y * y + z * z)
    if not ZERO < length < math.inf:
        raise ValueError("a direction cannot have zero length")
    return x / length, y / length, z / length

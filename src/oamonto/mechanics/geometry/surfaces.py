"""Planes, cylinders, cones, spheres and tori. In mm and rad."""

import math
from dataclasses import dataclass, replace

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.precision import LAST_DIGIT, TINY

ELEMENTARY = (Shape.PLANE, Shape.CYLINDER, Shape.CONE, Shape.SPHERE, Shape.TORUS)
"""The shapes that a surface can have."""


@dataclass(frozen=True, eq=False)
class Surface:
    """An unbounded surface about its frame's z axis. A cone widens along z from its apex.

    Its normal is z for a plane, and points away from the axis, centre or centre line otherwise.
    """

    kind: Shape
    frame: Frame
    radius: float = 0.0
    tube: float = 0.0
    """The radius of a torus's cross-section."""
    angle: float = 0.0
    """Half a cone's included angle."""

    def moved(self, by: Frame) -> "Surface":
        return replace(self, frame=by @ self.frame)

    def local(self, points: Matrix) -> Matrix:
        return (points - self.frame.origin) @ self.frame.rotation

    def distance(self, points: Matrix) -> Vector:
        """How far points lie off the surface, positive on the side of its normal."""
        x, y, z = (local := self.local(points))[..., 0], local[..., 1], local[..., 2]
        match self.kind:
            case Shape.PLANE:
                apart = z
            case Shape.CYLINDER:
                apart = np.hypot(x, y) - self.radius
            case Shape.CONE:
                apart = np.hypot(x, y) * math.cos(self.angle) - z * math.sin(self.angle)
            case Shape.SPHERE:
                apart = np.hypot(np.hypot(x, y), z) - self.radius
            case _:  # a torus
                apart = np.hypot(np.hypot(x, y) - self.radius, z) - self.tube
        return np.asarray(apart)

    def chart(self, points: Matrix) -> Matrix:
        """Rows (u, v): x and y on a plane; otherwise the angle about z, and height or latitude."""
        x, y, z = self.local(points).T
        if self.kind is Shape.PLANE:
            return np.column_stack([x, y])
        if self.kind in (Shape.SPHERE, Shape.TORUS):
            z = np.arctan2(z, np.hypot(x, y) - (self.radius if self.kind is Shape.TORUS else 0))
        return np.column_stack([np.arctan2(y, x), z])

    def at(self, u: Matrix, v: Matrix) -> Matrix:
        """The points that have these chart coordinates."""
        match self.kind:
            case Shape.PLANE:
                return self.frame.point(np.stack([u, v, np.zeros_like(u)], -1))
            case Shape.CYLINDER:
                out, up = np.full_like(v, self.radius), v
            case Shape.CONE:
                out, up = v * math.tan(self.angle), v
            case Shape.SPHERE:
                out, up = self.radius * np.cos(v), self.radius * np.sin(v)
            case _:  # a torus
                out, up = self.radius + self.tube * np.cos(v), self.tube * np.sin(v)
        return self.frame.point(np.stack([out * np.cos(u), out * np.sin(u), up], -1))

    def normals(self, points: Matrix) -> Matrix:
        """The unit normals at the nearest points of the surface."""
        u, v = self.chart(points).T
        rises = {Shape.PLANE: math.pi / 2, Shape.CYLINDER: 0.0, Shape.CONE: -self.angle}
        rise = np.full_like(u, rises[self.kind]) if self.kind in rises else v
        out = np.cos(rise)
        return self.frame.direction(
            np.column_stack([out * np.cos(u), out * np.sin(u), np.sin(rise)])
        )


def fit_round(points: Matrix) -> tuple[Vector, float]:
    """The centre and radius of the circle, or in space the sphere, nearest to some points."""
    centre, radius, _ = fit_rounds(np.ascontiguousarray(points.T))
    return centre, float(radius)


def fit_rounds(points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The same for many sets of points, each a row a coordinate, and how far off each point is."""
    means = points.sum(axis=-1, keepdims=True) / points.shape[-1]
    offsets = points - means
    centres = least_squares(offsets, (offsets * offsets).sum(axis=-2, keepdims=True)) / 2
    offsets -= centres
    radii = np.sqrt((offsets * offsets).sum(axis=-2))
    radius = radii.sum(axis=-1) / points.shape[-1]
    return (means + centres)[..., 0], radius, radii - radius[..., None]


def least_squares(terms: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """For each row of targets, a column of the factors that bring rows of terms nearest to it."""
    squares = terms @ terms.swapaxes(-1, -2)
    # A trace of damping gives some answer where the terms leave it open.
    damping = LAST_DIGIT * squares.trace(axis1=-2, axis2=-1)[..., None, None] + TINY
    damped = squares + damping * np.eye(terms.shape[-2])
    return np.linalg.solve(damped, terms @ targets.swapaxes(-1, -2))

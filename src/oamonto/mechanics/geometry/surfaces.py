"""Planes, cylinders, cones, spheres and tori, and fitting one to points. In mm and rad."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.thresholds import FIT_ANGLE, FIT_TOLERANCE
from oamonto.quick_dataclass import dataclass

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


def recognise(points: Matrix, normals: Matrix) -> Surface | None:
    """The simplest elementary surface through points with these unit normals, if there is one."""
    points = points - (centre := points.mean(axis=0))
    for guess in (_plane, _cylinder, _sphere, _cone, _torus):
        # A fit to the wrong kind of surface may be singular, which only means that it is not that.
        with suppress(ValueError, np.linalg.LinAlgError), np.errstate(all="ignore"):
            for surface in guess(points, normals):
                is_on = np.abs(surface.distance(points)).max() < FIT_TOLERANCE
                if is_on and _least_cosine(surface.normals(points), normals) > math.cos(FIT_ANGLE):
                    return surface.moved(Frame(np.eye(3), centre))
    return None


def _least_cosine(some: Matrix, others: Matrix) -> float:
    return float(np.abs((some * others).sum(axis=1)).min())


def _plane(points: Matrix, normals: Matrix) -> Iterator[Surface]:
    yield Surface(Shape.PLANE, Frame.from_axes(z=_least_direction(points)))


def _cylinder(points: Matrix, normals: Matrix) -> Iterator[Surface]:
    frame = Frame.from_axes(z=_least_direction(normals))
    centre, radius = fit_round((points @ frame.rotation)[:, :2])
    yield Surface(Shape.CYLINDER, Frame(frame.rotation, frame.point([*centre, 0])), radius)


def _sphere(points: Matrix, normals: Matrix) -> Iterator[Surface]:
    centre, radius = fit_round(points)
    yield Surface(Shape.SPHERE, Frame.from_axes(centre), radius)


def _cone(points: Matrix, normals: Matrix) -> Iterator[Surface]:
    """A cone's tangent planes meet in its apex, and its normals make one angle with its axis."""
    apex = np.linalg.lstsq(normals, (normals * points).sum(axis=1))[0]
    axis = _least_direction(normals - normals.mean(axis=0))
    axis = axis if axis @ apex < 0 else -axis
    heights = (points - apex) @ axis
    radii = np.linalg.norm(points - apex - np.outer(heights, axis), axis=1)
    yield Surface(
        Shape.CONE, Frame.from_axes(apex, axis), angle=math.atan2(radii.sum(), heights.sum())
    )


def _torus(points: Matrix, normals: Matrix) -> Iterator[Surface]:
    """All normal lines meet the axis: direction · (p × n) + moment · n = 0."""
    moments = np.cross(points, normals)
    solved = np.linalg.lstsq(normals, moments)[0]
    axis = _least_direction(moments - normals @ solved)
    frame = Frame.from_axes(np.cross(axis, -solved @ axis), axis)
    x, y, z = ((points - frame.origin) @ frame.rotation).T
    (radius, height), tube = fit_round(np.column_stack([np.hypot(x, y), z]))
    if radius > 0:
        yield Surface(Shape.TORUS, Frame(frame.rotation, frame.point([0, 0, height])), radius, tube)


def fit_round(points: Matrix) -> tuple[Vector, float]:
    """The centre and radius of the circle, or in space the sphere, nearest to some points."""
    mean = points.mean(axis=0)
    offsets = points - mean
    terms = np.column_stack([2 * offsets, np.ones(len(points))])
    centre = np.linalg.lstsq(terms, (offsets**2).sum(axis=1))[0][:-1]
    return mean + centre, float(np.linalg.norm(offsets - centre, axis=1).mean())


def _least_direction(rows: Matrix) -> Vector:
    """The unit vector most nearly square to all rows."""
    return np.asarray(np.linalg.svd(rows, full_matrices=False)[2][-1])

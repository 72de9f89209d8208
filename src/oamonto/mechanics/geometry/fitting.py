"""Fitting planes, cylinders, cones, spheres and tori to points. In mm and rad.

Many sets of points are fitted at once: an array has a set in each of its first places, and x, y
and z as that set's three rows.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from numpy import ndarray

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry.surfaces import Surface, fit_rounds, least_squares
from oamonto.mechanics.geometry.thresholds import FIT_ANGLE, FIT_TOLERANCE
from oamonto.mechanics.screw_theory import cross_rows

_BATCH = 64
"""So many sets at a time stay in the processor's cache."""

_Fits = Iterator[tuple[int, Surface]]
"""The sets whose points lie on a surface of some kind, by their places, each with that surface."""


def recognise(sets: Sequence[tuple[Matrix, Matrix]]) -> list[Surface | None]:
    """For each set of points with unit normals, the simplest elementary surface that has them."""
    found: list[Surface | None] = [None] * len(sets)
    alike = defaultdict(list)
    for number, (points, _) in enumerate(sets):
        alike[len(points)].append(number)
    for left in (n[at : at + _BATCH] for n in alike.values() for at in range(0, len(n), _BATCH)):
        points, normals = (np.array([sets[n][each].T for n in left]) for each in (0, 1))
        points -= (centres := points.mean(axis=2))[..., None]
        for fits in (_planes, _cylinders, _spheres, _cones, _tori):
            # A fit to the wrong kind of surface may be singular, which only means it is not that.
            with suppress(ValueError, np.linalg.LinAlgError), np.errstate(all="ignore"):
                for at, surface in fits(points, normals):
                    if not found[left[at]] and _has_normals(surface, points[at].T, normals[at].T):
                        found[left[at]] = surface.moved(Frame(np.eye(3), centres[at]))
            if all(found[number] for number in left):
                break
    return found


def _has_normals(surface: Surface, points: Matrix, normals: Matrix) -> bool:
    cosines = (surface.normals(points) * normals).sum(axis=1)
    return bool(np.abs(cosines).min() > math.cos(FIT_ANGLE))


def _planes(points: ndarray, normals: ndarray) -> _Fits:
    axes = _main_directions(points)[:, 0]
    for at in _close(_along(axes, points)):
        yield at, Surface(Shape.PLANE, Frame.from_axes(z=axes[at]))


def _cylinders(points: ndarray, normals: ndarray) -> _Fits:
    ways = _main_directions(normals)
    centres, radii, astray = fit_rounds(ways[:, 1:] @ points)
    for at in _close(astray):
        frame = Frame.from_axes(centres[at] @ ways[at, 1:], ways[at, 0])
        yield at, Surface(Shape.CYLINDER, frame, float(radii[at]))


def _spheres(points: ndarray, normals: ndarray) -> _Fits:
    centres, radii, astray = fit_rounds(points)
    for at in _close(astray):
        yield at, Surface(Shape.SPHERE, Frame.from_axes(centres[at]), float(radii[at]))


def _cones(points: ndarray, normals: ndarray) -> _Fits:
    """A cone's tangent planes meet in its apex, and its normals make one angle with its axis."""
    apexes = least_squares(normals, (normals * points).sum(axis=1, keepdims=True))
    ways = _main_directions(normals - normals.mean(axis=2, keepdims=True))
    ways *= np.where(ways[:, :1] @ apexes < 0, 1, -1)
    heights, radii = _about(ways, points - apexes)
    angles = np.arctan2(radii.sum(axis=1), heights.sum(axis=1))[:, None]
    for at in _close(radii * np.cos(angles) - heights * np.sin(angles)):
        frame = Frame.from_axes(apexes[at, :, 0], ways[at, 0])
        yield at, Surface(Shape.CONE, frame, angle=float(angles[at, 0]))


def _tori(points: ndarray, normals: ndarray) -> _Fits:
    """All normal lines meet the axis: direction · (p × n) + moment · n = 0."""
    moments = cross_rows(points.swapaxes(1, 2), normals.swapaxes(1, 2)).swapaxes(1, 2)
    solved = least_squares(normals, moments)
    ways = _main_directions(moments - solved.swapaxes(1, 2) @ normals)
    origins = cross_rows(ways[:, 0], -(solved @ ways[:, 0, :, None])[..., 0])
    centres, tubes, astray = fit_rounds(np.stack(_about(ways, points - origins[..., None]), axis=1))
    for at in _close(astray):
        height, radius = centres[at].tolist()
        if radius > 0:
            frame = Frame.from_axes(origins[at] + height * ways[at, 0], ways[at, 0])
            yield at, Surface(Shape.TORUS, frame, radius, float(tubes[at]))


def _close(astray: Matrix) -> list[int]:
    return list((np.abs(astray).max(axis=1) < FIT_TOLERANCE).nonzero()[0].tolist())


def _main_directions(vectors: ndarray) -> ndarray:
    """Three rows square to each other. The first is the most nearly square to all the vectors."""
    return np.linalg.eigh(vectors @ vectors.swapaxes(1, 2))[1].swapaxes(1, 2)


def _about(ways: ndarray, points: ndarray) -> tuple[Matrix, Matrix]:
    """The heights of points along the first of three directions, and their radii about it."""
    local = ways @ points
    return local[:, 0], np.sqrt(local[:, 1] ** 2 + local[:, 2] ** 2)


def _along(axes: Matrix, points: ndarray) -> Matrix:
    return np.asarray((axes[:, None] @ points)[:, 0])

"""The outlines of flat faces, and the contact patches that they share. Lengths are in mm."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.precision import SAME_DIRECTION

_STEPS = (np.arange(16) + 0.5) / 16


@dataclass(frozen=True)
class FlatOutline:
    """A flat face about its frame's origin: a rectangle or a disc, less a round opening."""

    frame: Frame
    width: float | None = None
    length: float | None = None
    diameter: float | None = None
    opening: float = 0.0

    def covers(self, points: Matrix) -> NDArray[np.bool_]:
        """Which points lie over the face, seen along its normal."""
        x, y, _ = np.abs(self.frame.inverse().point(points)).T
        twice = 2 * np.hypot(x, y)
        inside = (twice >= self.opening) & (twice <= (self.diameter or math.inf))
        return np.asarray(
            inside & (2 * x <= (self.width or math.inf)) & (2 * y <= (self.length or math.inf))
        )

    def samples(self) -> Matrix:
        """Points on the face, each standing for the same area."""
        u, v = (grid.ravel() for grid in np.meshgrid(_STEPS, _STEPS))
        if self.diameter:
            radii = np.sqrt(self.opening**2 + u * (self.diameter**2 - self.opening**2)) / 2
            angles = math.tau * (v + u / 16)
            x, y = radii * np.cos(angles), radii * np.sin(angles)
        else:
            x, y = (u - 0.5) * (self.width or 0), (v - 0.5) * (self.length or 0)
        points = self.frame.point(np.column_stack([x, y, np.zeros(len(x))]))
        return points[self.covers(points)]


def contact_patch(faces: Iterable[FlatOutline]) -> Matrix:
    """Points spread over the area that all the faces share."""
    outlines, best = list(faces), np.zeros((0, 3))
    for outline in outlines:
        points = outline.samples()
        for other in outlines:
            points = points[other.covers(points)]
        best = points if len(points) > len(best) else best
    return best


def is_square_on(frame: Frame) -> bool:
    """Whether each axis of a frame lies along one of the outer frame's."""
    return bool(np.abs(frame.rotation).max(axis=0).min() > SAME_DIRECTION)

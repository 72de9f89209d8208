"""The camera of the 3D view: from where a product is first seen, and its section axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector, perpendicular, unit
from oamonto.mechanics.kinematics.thresholds import NEARLY_PARALLEL
from oamonto.mechanics.precision import NOISE
from oamonto.report.view.raster import nearest_triangles
from oamonto.report.view.scene import Scene, SceneBody
from oamonto.report.view.shapes import normals_of

ViewAxes: TypeAlias = tuple[Vector, Vector]
"""Toward the eye, and up."""

_MARGIN, _MOST_TRIANGLES = 8, 40_000
# A file may have z or y up.
_CORNERS = (
    *(((x, y, 0.9), (0, 0, 1)) for x, y in ((1, -1.3), (-1.3, -1), (1.3, 1), (-1, 1.3))),
    *(((x, 0.9, z), (0, 1, 0)) for x, z in ((1, 1.6), (-1, -1.6))),
)


@dataclass(frozen=True, eq=False)
class Outlook:
    axes: Matrix
    """As columns: the product's own or, where it lies askew, those of its largest faces."""
    direction: ViewAxes
    """The corner from which the most of the most parts is seen."""

    @classmethod
    def of(cls, scene: Scene) -> "Outlook":
        corners, owner = triangles_of([body for body in scene.bodies if not body.is_on_request])
        areas = np.linalg.norm(np.cross(*np.diff(corners, axis=1).swapaxes(0, 1)), axis=1)
        kept = np.argsort(-areas)[:_MOST_TRIANGLES]
        corners, owner = corners[kept], owner[kept]
        axes = _main_axes(normals_of(corners), areas[kept])
        best, most = (axes[:, 2], axes[:, 1]), -1.0
        for toward, up in _CORNERS:
            direction = axes @ unit(toward), axes @ up
            screen = Viewport(direction, corners.reshape(-1, 3), 160, 120)
            seen, _ = nearest_triangles(screen.pixels(corners), screen.width, screen.height)
            # A later corner must be clearly better, so that like products are shown alike.
            if (score := np.sqrt(np.bincount(owner[seen[seen >= 0]])).sum()) > 1.15 * most:
                best, most = direction, score
        return cls(axes, best)

    @property
    def is_askew(self) -> bool:
        return not np.array_equal(self.axes, np.eye(3))


class Viewport:
    """The pixels in which some points are seen from a direction."""

    def __init__(self, direction: ViewAxes, points: Matrix, width: int, height: int) -> None:
        toward, up = direction
        self.axes = Frame.from_axes(z=toward, x=np.cross(up, toward)).rotation
        turned = points @ self.axes * (1, -1, 1)
        self._low, size = turned.min(axis=0), np.maximum(np.ptp(turned, axis=0), NOISE)
        self._scale = min((width - 2 * _MARGIN) / size[0], (height - 2 * _MARGIN) / size[1])
        self.width = width
        self.height = 2 * int(size[1] * self._scale / 2 + _MARGIN + 1)
        self._start = np.array([(width - size[0] * self._scale) / 2, _MARGIN, 0])

    def pixels(self, points: Matrix) -> Matrix:
        turned = points @ self.axes * (1, -1, 1)
        return np.asarray((turned - self._low) * self._scale + self._start)


def triangles_of(bodies: Sequence[SceneBody]) -> tuple[Matrix, Matrix]:
    """The corners of all triangles, and the number of the body of each."""
    corners = np.concatenate([body.points[body.shape.triangles] for body in bodies])
    counts = [len(body.shape.triangles) for body in bodies]
    return corners, np.repeat(np.arange(len(bodies)), counts)


def _main_axes(normals: Matrix, areas: Vector) -> Matrix:
    """A product lies askew if its flats face another way much more than along x, y and z."""

    def flattest(among: np.ndarray) -> tuple[Vector, float]:
        # A normal and its opposite have the same products of components.
        keys = normals[among][:, (0, 1, 2, 0, 1, 2)] * normals[among][:, (0, 1, 2, 1, 2, 0)]
        _, first, group = np.unique(keys.round(3) + 0.0, True, True, axis=0)
        totals = np.bincount(group.ravel(), areas[among])
        normal = normals[among][first[totals.argmax()]]
        return normal * np.sign(normal[np.abs(normal).argmax()]), float(totals.max())

    z, most = flattest(areas >= 0)
    along_axes = areas[np.abs(normals).max(axis=1) > 0.9999].sum()
    if most <= max(2 * along_axes, 0.05 * areas.sum()):
        return np.eye(3)
    square = (np.abs(normals @ z) < NEARLY_PARALLEL) & (areas > 0)
    return Frame.from_axes(
        z=z, x=flattest(square)[0] if square.any() else perpendicular(z)
    ).rotation

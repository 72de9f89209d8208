"""Triangle meshes for display, with each triangle on a named face. Lengths are in mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.geometry.boxes import box_of

Indexes: TypeAlias = NDArray[np.intp]

# A bend of more than this within one face is drawn as an edge, as on a faceted part.
_SHARP = np.cos(np.radians(50))


class FaceName(NamedTuple):
    feature: str
    """As a product file names it, such as `hole3`. Empty for a face that is no feature."""
    sizes: str = ""


@dataclass(frozen=True, eq=False)
class DisplayMesh:
    """A mesh whose faces share no vertices, so that each can be shaded and picked alone."""

    points: Matrix
    triangles: Indexes
    face_of_point: Indexes
    faces: Sequence[FaceName]
    is_closed: bool
    """Whether it bounds a solid, whose section can be filled in."""

    @classmethod
    def of(
        cls,
        points: Matrix,
        triangles: Indexes,
        face_of_triangle: Indexes | None = None,
        faces: Sequence[FaceName] = (FaceName(""),),
        *,
        is_closed: bool,
    ) -> "DisplayMesh":
        """Without faces of its own, a mesh is shaded flat."""
        numbers = (
            np.zeros(len(triangles), np.intp) if face_of_triangle is None else face_of_triangle
        )
        groups = _by_direction(points, triangles) if face_of_triangle is None else numbers
        keys = groups.astype(np.int64)[:, None] * len(points) + triangles
        _, first, corners = np.unique(keys, return_index=True, return_inverse=True)
        own = np.asarray(points, dtype=float)[triangles.ravel()[first]]
        return cls(own, corners.reshape(-1, 3), numbers[first // 3], faces, is_closed)

    @cached_property
    def box(self) -> Matrix:
        return box_of(self.points)

    @cached_property
    def edges(self) -> Indexes:
        """The outlines of the faces, as pairs of points."""
        sides = np.sort(self.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
        keys = sides[:, 0].astype(np.int64) * len(self.points) + sides[:, 1]
        order = np.argsort(keys, kind="stable")
        _, first, uses = np.unique(keys[order], return_index=True, return_counts=True)
        normals = normals_of(self.points[self.triangles])
        one, other = order[first] // 3, order[first + uses - 1] // 3
        bend = np.einsum("ij,ij->i", normals[one], normals[other])
        is_edge = (uses == 1) | ((bend < _SHARP) & (bend != 0))
        return np.asarray(sides[order[first[is_edge]]])

    def coarser(self, cell: float) -> "DisplayMesh":
        """With all points that lie in one cube of this size moved together.

        The cubes are the same for all faces, so neighbouring faces still meet.
        """
        cubes = np.floor((self.points - self.box[0]) / cell).astype(np.int64)
        keys = np.ravel_multi_index(tuple(cubes.T), tuple(cubes.max(axis=0) + 1))
        _, cube, counts = np.unique(keys, return_inverse=True, return_counts=True)
        points = np.column_stack([np.bincount(cube, axis) / counts for axis in self.points.T])
        triangles = cube[self.triangles]
        kept = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
        if not kept.any():
            return self
        faces = self.face_of_point[self.triangles[kept, 0]]
        return DisplayMesh.of(points, triangles[kept], faces, self.faces, is_closed=self.is_closed)


def normals_of(corners: Matrix) -> Matrix:
    """The unit normal of each triangle, given its three points. Zero if it has no area."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return np.asarray(normals / np.where(lengths > 0, lengths, 1))


def _by_direction(points: Matrix, triangles: Indexes) -> Indexes:
    directions = normals_of(points[triangles]).round(2) + 0.0
    return np.unique(directions, axis=0, return_inverse=True)[1].ravel()

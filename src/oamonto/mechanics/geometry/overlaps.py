"""Boolean intersection and difference: what two solids share, or only one has. Lengths are in mm.

Where curved faces fit exactly, their facets cross. So the meshes are first shrunk until they lie
within the exact solids, and what is measured is then corrected for that margin.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.mesh import Manifold, Mesh
from oamonto.mechanics.geometry.overlap_thresholds import LEAST_OVERLAP_DEPTH
from oamonto.mechanics.precision import SAME_POINT, TINY, ZERO

MARGIN = LEAST_OVERLAP_DEPTH / 2
_PROBES = 12
_LEAST_VOLUME = 1e-6
"""Less than this, in mm³, is left where shrinking has folded a tiny facet over."""
_THICKEST_SLIVER = 0.1
"""The mean thickness, in mm, past which a piece is more than a fold of the margins can make."""


@dataclass(frozen=True, eq=False)
class Piece:
    """One connected lump of material."""

    mesh: Mesh
    """It stops short of the lump's surface by the margin, 0.01 mm."""

    @cached_property
    def volume(self) -> float:
        return self.mesh.volume + self.mesh.area * MARGIN

    @property
    def box(self) -> Matrix:
        return boxes.grown(self.mesh.box, MARGIN)

    @property
    def thickness(self) -> float:
        """About the diameter of the largest ball in it: how deep one solid is in the other."""
        return self._thickest[0] + 2 * MARGIN

    @property
    def centre(self) -> Vector:
        """A point within it, where it is thickest."""
        return self._thickest[1]

    @cached_property
    def _thickest(self) -> tuple[float, Vector]:
        """The best of its centroid and the middles of chords square to its surface."""
        corners = self.mesh.vertices[self.mesh.triangles]
        a, b, c = (corners - corners[0, 0]).transpose(1, 0, 2)
        normals, cones = np.cross(b - a, c - a), np.einsum("ij,ij->i", a, np.cross(b, c))
        areas, reach = np.linalg.norm(normals, axis=1), np.linalg.norm(np.ptp(self.box, axis=0))
        middles = [corners[0, 0] + cones @ (a + b + c) / (4 * cones.sum())]
        shares = (np.arange(_PROBES) + 0.5) / _PROBES * areas.sum()
        for each in np.unique(np.searchsorted(areas.cumsum(), shares)):
            inward = -normals[each] / areas[each]
            start = corners[each].mean(axis=0) + SAME_POINT * inward
            if hits := self.mesh.manifold.ray_cast(start, start + reach * inward):
                middles.append((start + hits[0].position) / 2)
        inside = np.array(middles)[self.mesh.contains(middles)]
        if not len(inside):
            return 0.0, corners[areas.argmax()].mean(axis=0)
        radii = _distances(inside, corners)
        best = np.argmax(radii > 0.98 * radii.max())
        return 2 * float(radii.max()), inside[best]


def shared(first: Mesh, second: Mesh, at: Frame | None = None) -> list[Piece]:
    """Where two solids overlap, the largest first. The second lies `at` a frame in the first's."""
    theirs = boxes.moved(second.box, at) if at else second.box
    if boxes.common(boxes.grown(first.box, -MARGIN / 10), theirs) is None:
        return []
    return pieces_of(first.shrunk(MARGIN).manifold ^ second.shrunk(MARGIN).placed(at))


def lacking(first: Mesh, second: Mesh, at: Frame | None = None) -> list[Piece]:
    """The material of the first solid that the second lacks, in the first's frame."""
    pieces = pieces_of(first.shrunk(MARGIN).manifold - second.grown(MARGIN).placed(at))

    def is_real(piece: Piece) -> bool:
        """At a knife edge, shrinking and growing fold a mesh through itself and leave slivers."""
        if piece.mesh.volume > _THICKEST_SLIVER * piece.mesh.area / 2:
            return True
        points = piece.mesh.vertices[piece.mesh.triangles].mean(axis=1)
        points = points[first.contains(points)]
        return not second.contains(at.inverse().point(points) if at else points).all()

    return list(filter(is_real, pieces))


def pieces_of(manifold: Manifold) -> list[Piece]:
    lumps = [] if manifold.is_empty() else manifold.decompose()
    pieces = [Piece(Mesh.of(lump)) for lump in lumps if lump.volume() > _LEAST_VOLUME]
    return sorted(pieces, key=lambda piece: (-round(piece.volume, 6), *piece.box[0].round(3)))


def _distances(points: Matrix, corners: Matrix) -> Vector:
    """From each of a few points to the nearest of some triangles."""
    # Only a triangle whose box is as near as the nearest corner can be the nearest.
    gaps, to_corners = np.zeros((2, len(points), len(corners)))
    for here, (a, b, c) in zip(points.T[..., None], np.ascontiguousarray(corners.T), strict=True):
        low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
        gaps += (here - np.minimum(np.maximum(here, low), high)) ** 2
        to_corners += (here - a) ** 2
    rows, near = np.nonzero(gaps <= to_corners.min(axis=1, keepdims=True) + ZERO)
    starts = corners[near] - points[rows, None]
    sides = starts[:, (1, 2, 0)] - starts
    squares = np.maximum(np.einsum("ijk,ijk->ij", sides, sides), TINY)
    along = np.clip(-np.einsum("ijk,ijk->ij", starts, sides) / squares, 0, 1)
    apart = np.linalg.norm(starts + along[..., None] * sides, axis=2).min(axis=1)
    normals = np.cross(sides[:, 0], sides[:, 1])
    is_over = (np.einsum("ijk,ik->ij", np.cross(starts, sides), normals) > 0).all(axis=1)
    heights = np.einsum("ij,ij->i", starts[is_over, 0], normals[is_over])
    to_planes = np.abs(heights) / np.linalg.norm(normals[is_over], axis=1)
    apart[is_over] = np.minimum(apart[is_over], to_planes)
    return np.asarray(np.minimum.reduceat(apart, rows.searchsorted(np.arange(len(points)))))

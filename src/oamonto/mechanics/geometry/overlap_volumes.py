"""The volume that two exact solids share, from the pieces that their shrunk meshes share. In mm.

A piece stops short of the solids' faces, by the margin and by the error of the facets. Each of its
triangles knows its face, so that gap is measured and added, and so is the wedge along each edge.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.geometry.overlaps import MARGIN, Piece
from oamonto.mechanics.geometry.solids import Solid
from oamonto.mechanics.precision import NOISE, TINY

_FACING = 0.8
"""The least cosine between a triangle's normal and its face's."""
_OPPOSED = -1 + 1e-6
"""The cosine below which two faces are parallel, and so cannot meet at an edge."""
_WEDGE_DOUBT = 1 / 4
"""The share of the wedges by which a volume may be off, since their sides are not flat."""


def shared_volume(
    pieces: Sequence[Piece], first: Solid, second: Solid, at: Frame
) -> tuple[float, float]:
    """The volume, and how much it may be off. The second solid lies `at` a frame in the first's."""
    mesh = Mesh.joined([piece.mesh for piece in pieces], [0] * len(pieces))
    numbers = np.concatenate([piece.mesh.origins for piece in pieces])
    corners = mesh.vertices[mesh.triangles]
    sides = corners[:, [1, 2, 0]] - corners
    facing = np.cross(sides[:, 0], sides[:, 1])
    areas = np.linalg.norm(facing, axis=1) / 2
    facing /= 2 * areas.clip(TINY)[:, None]
    # At the middle of each side. Those three give the mean over a triangle, on a curved face too.
    middles, gaps = corners + sides / 2, np.full(sides.shape[:2], np.inf)
    normals = facing[:, None].repeat(3, axis=1)
    for solid, frame in ((first, Frame.identity()), (second, at)):  # a number may be of either
        for own, depths, out in _below_faces(solid, frame, numbers, middles, facing):
            is_nearer = depths.sum(axis=1) < gaps[own].sum(axis=1)
            gaps[own[is_nearer]], normals[own[is_nearer]] = depths[is_nearer], out[is_nearer]
    doubt = 0.0
    if (is_unknown := np.isinf(gaps[:, 0])).any():
        errors = np.maximum(*(_free_form_errors(s, numbers[is_unknown]) for s in (first, second)))
        gaps[is_unknown] = MARGIN + errors[:, None]
        doubt = areas[is_unknown] @ (MARGIN / 2 + errors)
    one, other = _neighbours(mesh.triangles)
    a, b = normals.reshape(-1, 3)[[one, other]]
    wedges = _wedges(sides.reshape(-1, 3)[one], a, b, (gaps.ravel()[one] + gaps.ravel()[other]) / 2)
    layer = areas @ gaps.mean(axis=1)
    # A wedge between faces that are all but parallel would have no end.
    added = layer + np.clip(wedges.sum(), -layer / 2, layer)
    volume = sum(piece.mesh.volume for piece in pieces) + added
    doubt = min(doubt + _WEDGE_DOUBT * abs(wedges).sum(), volume)
    # A film as thin as the facets' error shows only in patches. It may cover a side of a solid.
    is_opposed = (a * b).sum(axis=1) < _OPPOSED
    if (is_opposed & ~is_unknown[one // 3] & ~is_unknown[other // 3]).any():
        doubt = max(doubt, gaps.max() * min(first.mesh.area, second.mesh.area))
    return float(volume), float(doubt)


def _below_faces(
    solid: Solid, frame: Frame, numbers: np.ndarray, middles: Matrix, facing: Matrix
) -> Iterator[tuple[np.ndarray, Matrix, Matrix]]:
    """For each elementary face: its triangles, how far below it they lie, and its normals there."""
    widest = 4 * (MARGIN + solid.mesh.deflection)
    for number in np.unique(numbers).tolist():
        if 0 <= number < len(solid.faces) and (own := (face := solid.faces[number]).surface):
            rows, surface = np.flatnonzero(numbers == number), own.moved(frame)
            depths = -face.sign * surface.distance(points := middles[rows])
            is_on = ((depths > -MARGIN) & (depths < widest)).all(axis=1)
            if is_on.any():
                out = face.sign * surface.normals(points.reshape(-1, 3)).reshape(-1, 3, 3)
                is_on &= (out[:, 0] * facing[rows]).sum(axis=1) > _FACING
                yield rows[is_on], depths[is_on], out[is_on]


def _free_form_errors(solid: Solid, numbers: np.ndarray) -> Vector:
    """By about how much more than the margin some faces were shrunk, if they are free-form."""
    errors = np.zeros(len(solid.faces) + 1)
    errors[solid.mesh.faces] = solid.mesh.errors.mean(axis=1)
    errors *= [*(not face.surface for face in solid.faces), False]
    return np.asarray(errors[numbers.clip(-1, len(solid.faces))])


def _neighbours(triangles: np.ndarray) -> np.ndarray:
    """The two sides of each edge, as two rows. Side k is of triangle k // 3."""
    starts, ends = triangles.ravel().astype(np.int64), triangles[:, [1, 2, 0]].ravel()
    keys = np.minimum(starts, ends) * (starts.max() + 1) + np.maximum(starts, ends)
    return np.asarray(keys.argsort().reshape(-1, 2).T)


def _wedges(edges: Matrix, a: Matrix, b: Matrix, gaps: Vector) -> Vector:
    """What each edge adds between the layers with normals a and b. A hollow edge takes away."""
    # The edge's length, times the tangent of half the turn between the normals.
    turns = (np.cross(a, b) * edges).sum(axis=1)
    turns /= (1 + (a * b).sum(axis=1)).clip(NOISE)
    return np.asarray(turns * gaps**2)

"""Making the separate facets of a body's faces into one closed mesh."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import manifold3d
import numpy as np

from oamonto.mechanics.kernel.archive import Arrays

FACET_ANGLE = 0.5
"""In rad: the most that a facet of a round face spans."""
_RELATIVE_DEFLECTION = 2e-4
_DEFLECTIONS = 0.01, 0.05
"""How far a facet may lie from its face: a share of the body's diagonal, within these mm."""
_MAX_SCRAP = 0.08
"""As a share of the whole surface."""
_NO_VOLUME = 1e-9
"""In mm³: what rounding leaves between the two sides of a sheet."""
_MAX_WARP = 1.0
"""A hole that is both wider and further from flat than this, in mm, stays open."""


class Triangles(NamedTuple):
    vertices: np.ndarray
    corners: np.ndarray
    faces: np.ndarray
    errors: np.ndarray


def deflection_for(diagonal: float) -> float:
    return float(np.clip(diagonal * _RELATIVE_DEFLECTION, *_DEFLECTIONS))


def as_answer(mesh: Triangles, *, is_closed: bool) -> Arrays:
    return {
        "vertices": mesh.vertices,
        "triangles": mesh.corners.astype(np.int32),
        "faces": mesh.faces.astype(np.int32),
        "errors": mesh.errors.astype(np.float32),
        "closed": np.array(is_closed),
    }


def welded(mesh: Triangles) -> Triangles:
    """With one vertex at each point. Neighbouring faces share the points of their edge exactly."""
    order = np.lexsort(mesh.vertices.T)
    points = mesh.vertices[order]
    is_new = np.append(True, (points[1:] != points[:-1]).any(axis=1))[: len(points)]
    number = np.empty(len(order), int)
    number[order] = np.cumsum(is_new) - 1
    return _renumbered(mesh._replace(vertices=points[is_new]), number)


def is_closed(mesh: Triangles) -> bool:
    """Whether each edge is run along as often one way as the other."""
    starts, ends = mesh.corners.ravel(), np.roll(mesh.corners, -1, axis=1).ravel()
    count = np.int64(len(mesh.vertices))
    there, back = np.sort(starts * count + ends), np.sort(ends * count + starts)
    return bool(len(starts)) and np.array_equal(there, back)


def is_solid(mesh: Triangles) -> bool:
    """Whether manifold3d takes a closed mesh, and finds material within."""
    sides = np.sort((mesh.corners * len(mesh.vertices) + np.roll(mesh.corners, -1, axis=1)).ravel())
    if np.diff(sides).all():  # it takes any in which each edge has just two triangles
        return _volume(mesh) > _NO_VOLUME
    raw = manifold3d.Mesh64(
        np.ascontiguousarray(mesh.vertices), np.ascontiguousarray(mesh.corners, np.uint64)
    )
    try:
        return bool(manifold3d.Manifold(raw).volume() > 0)
    except manifold3d.ManifoldError:
        return False


def closed(mesh: Triangles, tolerance: float) -> Triangles | None:
    """With its cracks closed, and facing outwards. None if they are wider than a tolerance."""
    if not is_closed(mesh) and not is_closed(mesh := patched(mesh, tolerance)):
        return None
    if _volume(mesh) < 0:
        return mesh._replace(corners=mesh.corners[:, ::-1], errors=mesh.errors[:, ::-1])
    return mesh


def patched(mesh: Triangles, tolerance: float, missing: Sequence[float] | None = None) -> Triangles:
    """With its cracks filled, and the holes that faces of some `missing` areas left in a solid.

    Where none is missing, a hole is a scrap of a face that was meshed in part. Two holes for one
    face would be the ends of a bore, and a large filling would cut a corner.
    """
    corners, errors = [mesh.corners], [mesh.errors]
    holes_left, largest = len(missing or ()), 1.5 * sum(missing or ())
    if missing is not None and not missing:
        holes_left, largest = len(mesh.corners), _MAX_SCRAP * _area(mesh.vertices[mesh.corners])
    for loop in _loops(_open_edges(mesh)):
        points = mesh.vertices[loop]
        patch, warp = _filling(points, tolerance)
        area = _area(points[patch])
        width = 2 * area / np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).sum()
        if width >= tolerance:
            if not holes_left or area > largest or min(warp, width) > _MAX_WARP:
                continue
            holes_left -= 1
        corners.append(np.array(loop)[patch])
        errors.append(np.full((len(patch), 2), min(warp, width / 2)))
    faces = np.append(mesh.faces, np.full(sum(map(len, corners[1:])), -1))
    return Triangles(mesh.vertices, np.concatenate(corners), faces, np.concatenate(errors))


def patched_share(mesh: Triangles) -> float:
    """How much of the surface belongs to no face."""
    triangles = mesh.vertices[mesh.corners]
    return _area(triangles[mesh.faces < 0]) / (_area(triangles) or 1)


def _volume(mesh: Triangles) -> float:
    (ax, bx, cx), (ay, by, cy), (az, bz, cz) = (
        each[mesh.corners.T] for each in (mesh.vertices - mesh.vertices[0]).T
    )
    return float(ax @ (by * cz - bz * cy) + ay @ (bz * cx - bx * cz) + az @ (bx * cy - by * cx)) / 6


def _area(triangles: np.ndarray) -> float:
    a, b, c = triangles.transpose(1, 0, 2)
    return float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2)


def _filling(points: np.ndarray, tolerance: float) -> tuple[np.ndarray, float]:
    """Triangles across a ring of points, and how far the ring is from flat."""
    centred = points - points.mean(axis=0)
    x, y, z = (centred @ np.linalg.svd(centred, full_matrices=False)[2].T).T
    if np.ptp(z) < tolerance:
        mirror = 1 if x @ np.roll(y, -1) > y @ np.roll(x, -1) else -1
        flat = manifold3d.triangulate([np.column_stack([x, mirror * y])])
        return np.array(flat, int), float(np.ptp(z))
    # Cutting off the shortest ear each time follows a narrow strip, such as a thread's crest.
    ring, patch = np.arange(len(points)), []
    while len(ring) > 2:
        before, after = np.roll(ring, 1), np.roll(ring, -1)
        ear = np.linalg.norm(points[before] - points[after], axis=1).argmin()
        patch.append((before[ear], ring[ear], after[ear]))
        ring = np.delete(ring, ear)
    return np.array(patch), float(np.ptp(z))


def _renumbered(mesh: Triangles, number: np.ndarray) -> Triangles:
    corners = number[mesh.corners]
    kept = (corners != np.roll(corners, 1, axis=1)).all(axis=1)
    return Triangles(mesh.vertices, corners[kept], mesh.faces[kept], mesh.errors[kept])


def _open_edges(mesh: Triangles) -> np.ndarray:
    """The sides that triangles would need to have, to close the mesh: rows of start and end."""
    starts, ends = mesh.corners.ravel(), np.roll(mesh.corners, -1, axis=1).ravel()
    count = max(1, len(mesh.vertices))
    keys = np.minimum(starts, ends) * count + np.maximum(starts, ends)
    keys, number = np.unique(keys, return_inverse=True)
    surplus = np.bincount(number, np.sign(ends - starts)).astype(int)
    edges = np.column_stack(np.divmod(keys, count))
    edges = np.where(surplus[:, None] > 0, edges[:, ::-1], edges)
    return np.repeat(edges, np.abs(surplus).astype(int), axis=0)


def _loops(edges: np.ndarray) -> Iterator[list[int]]:
    """Rings of edges that pass no vertex twice. As many edges leave each vertex as reach it."""
    following = defaultdict(list)
    for start, end in edges.tolist():
        following[start].append(end)
    for start in list(following):
        path, places = [start], {start: 0}
        while following[path[-1]]:
            end = following[path[-1]].pop()
            if end in places:
                yield path[places[end] :]
                while path[-1] != end:
                    del places[path.pop()]
            else:
                places[end] = len(path)
                path.append(end)

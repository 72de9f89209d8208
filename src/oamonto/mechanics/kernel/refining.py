"""Bringing the facets of a free-form face within a deflection. Lengths are in mm.

OpenCASCADE's own control compares a facet with the point of the surface that has the same
parameters. On a thread's or a tooth's flank that point lies mostly beside the facet's, not above
it, so it makes ten times the facets that are needed. Here only the distance counts.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from oamonto.mechanics.screw_theory import dot_rows

SurfaceFunction: TypeAlias = Callable[[np.ndarray], np.ndarray]
"""For rows of u and v: each one's point, and the derivatives by u and by v."""

_ROUNDS = 8
"""Each quarters the error of an edge."""
_STEPS = 4
"""Of Newton's method, towards the nearest point of the surface."""
_MOST_BEND = 0.2
"""An edge that is further from the surface, by its length, spans over a quarter of a turn."""
_MOST_FACETS = 200_000
_NO_NORMAL = 1e-60
_TWIST = 0.2
"""A cubic that crosses its chord in the middle strays by this share of its rise along it."""


class Facets(NamedTuple):
    nodes: np.ndarray
    uv: np.ndarray
    corners: np.ndarray
    error: float
    """How far they may lie from the face."""


class TooCoarse(Exception):
    """The facets say too little of the face to be refined."""


def refined(
    nodes: np.ndarray,
    uv: np.ndarray,
    corners: np.ndarray,
    surface: SurfaceFunction,
    deflection: float,
) -> Facets:
    """With the inner edges halved until they lie on the surface. The rim stays as it is."""
    corners, errors = corners.astype(np.int64), np.full(corners.shape, np.nan)
    allowed = None
    for _ in range(_ROUNDS):
        # Side k of a triangle runs from its corner k to the next. New sides are yet to be measured.
        is_new = np.isnan(errors)
        sides = np.sort([corners[is_new], corners[:, [1, 2, 0]][is_new]], axis=0)
        keys, edge_of, uses = np.unique(
            sides[0] * len(nodes) + sides[1], return_inverse=True, return_counts=True
        )
        ends = np.array(np.divmod(keys, len(nodes)))
        feet, feet_uv, astray = _middles(nodes[ends], uv[ends], surface, deflection)
        errors[is_new] = astray[edge_of]
        # The rim may lie off the surface by its own tolerance, and takes its neighbours along.
        allowed = allowed or max(deflection, 1.5 * astray[uses == 1].max(initial=0.0))
        is_halved = (astray > allowed) & (uses == 2)
        if not is_halved.any():
            return Facets(nodes, uv, corners, _worst(errors))
        lengths = np.linalg.norm(np.subtract(*nodes[ends[:, is_halved]]), axis=1)
        if (astray[is_halved] > _MOST_BEND * lengths).any() or len(corners) > _MOST_FACETS:
            break
        middles = np.full(corners.shape, -1)
        middles[is_new] = np.where(is_halved, len(nodes) + is_halved.cumsum() - 1, -1)[edge_of]
        nodes, uv = np.vstack([nodes, feet[is_halved]]), np.vstack([uv, feet_uv[is_halved]])
        corners, errors = _divided(nodes, corners, errors, middles)
    raise TooCoarse


def measured(facets: Facets, surface: SurfaceFunction, deflection: float) -> Facets:
    """The same, with their distance from the surface for their error where that is less."""
    sides = np.sort([facets.corners.ravel(), facets.corners[:, [1, 2, 0]].ravel()], axis=0)
    ends, edge_of = np.unique(sides, return_inverse=True, axis=1)
    _, _, astray = _middles(facets.nodes[ends], facets.uv[ends], surface, deflection)
    return facets._replace(error=min(facets.error, _worst(astray[edge_of].reshape(-1, 3))))


def _worst(errors: np.ndarray) -> float:
    """On a dome, the middle of a triangle is further off than the middles of its sides."""
    return float(max(errors.max(), 4 / 9 * errors.sum(axis=1).max()))


def _middles(
    ends: np.ndarray, uv: np.ndarray, surface: SurfaceFunction, deflection: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For some edges: the surface's point at each middle, its u and v, and how far each strays."""
    bounds = uv.min(axis=(0, 1)), uv.max(axis=(0, 1))
    middles, chords, uv = ends.mean(axis=0), ends[1] - ends[0], uv.mean(axis=0)
    feet, feet_uv, rows = middles.copy(), uv.copy(), np.arange(len(uv))
    nearest, astray = np.full((2, len(uv)), np.inf)
    for _ in range(_STEPS):
        points, along_u, along_v = surface(uv).swapaxes(0, 1)
        offsets, normals = middles[rows] - points, np.cross(along_u, along_v)
        squares = np.maximum(dot_rows(normals, normals), _NO_NORMAL)
        heights, rises = (abs(dot_rows(v, normals)) / squares**0.5 for v in (offsets, chords[rows]))
        apart = dot_rows(offsets, offsets) ** 0.5
        is_above = (apart**2 < 1.02 * heights**2 + deflection**2) & (squares > _NO_NORMAL)
        is_nearer = apart < nearest[rows]
        kept = rows[is_nearer]
        feet[kept], feet_uv[kept], nearest[kept] = (v[is_nearer] for v in (points, uv, apart))
        astray[kept] = (np.where(is_above, heights, apart) + _TWIST * rises)[is_nearer]
        if not (goes_on := ~(is_nearer & is_above)).any():
            break
        across = np.cross(offsets, normals) / squares[:, None]
        steps = np.column_stack([-dot_rows(across, along_v), dot_rows(across, along_u)])
        rows, uv = rows[goes_on], (uv + steps)[goes_on].clip(*bounds)
    if np.isinf(astray).any():
        raise TooCoarse
    return feet, feet_uv, astray


def _divided(
    nodes: np.ndarray, corners: np.ndarray, errors: np.ndarray, middles: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The triangles cut at the middles that their sides have, the longest first, and the errors."""
    done = []
    while (is_cut := (middles >= 0).any(axis=1)).any():
        done.append((corners[~is_cut], errors[~is_cut]))
        corners, errors, middles = corners[is_cut], errors[is_cut], middles[is_cut]
        sides = nodes[corners] - nodes[corners[:, [1, 2, 0]]]
        first = np.where(middles >= 0, dot_rows(sides, sides), -1).argmax(axis=1)
        turned = np.arange(len(first))[:, None], (first[:, None] + np.arange(3)) % 3
        (a, b, c), (_, bc, ca), (m, on_bc, on_ca) = (
            each[turned].T for each in (corners, errors, middles)
        )
        new, none = np.full(len(a), np.nan), np.full(len(a), -1)
        corners = np.hstack([[a, m, c], [m, b, c]]).T
        errors = np.hstack([[new, new, ca], [new, bc, new]]).T
        middles = np.hstack([[none, none, on_ca], [none, on_bc, none]]).T
    kept_corners, kept_errors = zip(*done, (corners, errors), strict=True)
    return np.vstack(kept_corners), np.vstack(kept_errors)

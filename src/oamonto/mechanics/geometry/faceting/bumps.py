"""Finding the bumps and dents of a free-form face that lie between its facets' corners. In mm.

Refining looks only at the middles of the facets' sides. That bounds the error where a surface bends
one way. Where it bends to and fro, the facets are also held against a grid that follows its knots.
"""

from typing import NamedTuple

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry.faceting.rings import Unsuited, flipped
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.kernel.refining import Facets
from oamonto.mechanics.precision import NOISE, TINY

_ROUNDS = 40
"""Each adds a point to every facet that is too far off."""


class Samples(NamedTuple):
    """Points of a surface and its unit normals there, by u and then v."""

    u: Vector
    v: Vector
    points: np.ndarray
    normals: np.ndarray


def with_bumps(facets: Facets, samples: Samples, steps: Vector, allowed: float) -> Facets:
    """With samples made corners until none is further off than allowed. The same, if none is."""
    for _ in range(_ROUNDS):
        owners, rows, columns = _located(facets, samples)
        heights = _heights(facets, owners, samples, rows, columns)
        if not len(missed := np.flatnonzero(heights > allowed)):
            return facets
        missed = missed[np.argsort(-heights[missed], kind="stable")]
        for key in (rows * len(samples.v) + columns, owners):  # one on a side lies in two facets
            missed = missed[np.sort(np.unique(key[missed], return_index=True)[1])]
        rows, columns, cut = rows[missed], columns[missed], owners[missed]
        new, (a, b, c) = len(facets.nodes) + np.arange(len(cut)), facets.corners[cut].T
        thirds = np.hstack([[a, b, new], [b, c, new], [c, a, new]]).T
        uv = np.vstack([facets.uv, np.column_stack([samples.u[rows], samples.v[columns]])])
        corners = flipped(uv / steps, np.vstack([np.delete(facets.corners, cut, 0), thirds]))
        nodes = np.vstack([facets.nodes, samples.points[rows, columns]])
        facets = Facets(nodes, uv, corners, facets.error)
    raise Unsuited("a free-form face has too many bumps")


def _located(facets: Facets, samples: Samples) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each sample within a facet on the chart: that facet, and the sample's row and column."""
    uv = facets.uv[facets.corners]
    low, high = uv.min(axis=1), uv.max(axis=1)
    (row, column), (row_end, column_end) = (
        (samples.u.searchsorted(each[:, 0]), samples.v.searchsorted(each[:, 1]))
        for each in (low, high)
    )
    in_box = Runs((row_end - row) * (column_end - column))
    down, across = np.divmod(in_box.places, in_box.spread(column_end - column))
    rows, columns = in_box.spread(row) + down, in_box.spread(column) + across
    shares = _shares(uv[in_box.owners], samples.u[rows], samples.v[columns])
    is_within = (shares > -NOISE).all(axis=1)
    return in_box.owners[is_within], rows[is_within], columns[is_within]


def _shares(corners: np.ndarray, u: Vector, v: Vector) -> Matrix:
    """The barycentric coordinates of points in triangles; negative in one that has no area."""
    x, y = corners[..., 0] - u[:, None], corners[..., 1] - v[:, None]
    areas = x[:, [1, 2, 0]] * y[:, [2, 0, 1]] - y[:, [1, 2, 0]] * x[:, [2, 0, 1]]
    whole = areas.sum(axis=1, keepdims=True)
    return np.where(whole > TINY, areas / whole.clip(TINY), -1.0)


def _heights(
    facets: Facets, owners: np.ndarray, samples: Samples, rows: np.ndarray, columns: np.ndarray
) -> Vector:
    """How far samples lie off their facets. A shift along the surface does not count."""
    corners = facets.corners[owners]
    shares = _shares(facets.uv[corners], samples.u[rows], samples.v[columns])
    spokes = facets.nodes[corners] - samples.points[rows, columns][:, None]
    offsets = np.einsum("ij,ijk->ik", shares, spokes)
    facing = np.cross(spokes[:, 1] - spokes[:, 0], spokes[:, 2] - spokes[:, 0])
    facing /= np.linalg.norm(facing, axis=1, keepdims=True).clip(TINY)
    both = np.array([facing, samples.normals[rows, columns]])
    return np.asarray(abs((both * offsets).sum(axis=2)).min(axis=0))

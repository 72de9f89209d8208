"""Filling a face's outline with triangles, on the chart of its surface.

A ring has rows of u and v on the chart, and then x, y and z in space. The face lies on its left.
"""

import math
from collections.abc import Callable

import manifold3d
import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry.solids import crossings
from oamonto.mechanics.precision import SAME_POINT

STRAIGHT_CELLS = 0.25
"""A way in which a face is straight is drawn this short on the chart, so facets run along it."""

_SLIT_WIDTH = 1e-3
_CLEAR_OF_EDGES = 0.3
"""Both as shares of a cell of the grid. A point nearer to an edge would make slivers."""
_SHORTEST_ROW = 3
_MOST_GRID_POINTS = 50_000
_MOST_FLIPS = 200
"""In rounds. A fan of triangles takes one for each."""


class Unsuited(Exception):
    """A body is left to OpenCASCADE, for the reason given."""


def filled(outlines: list[Matrix]) -> np.ndarray:
    """Triangles within outlines in a plane, whose points are numbered on from each to the next."""
    return np.asarray(manifold3d.triangulate(outlines, allow_convex=False), np.int64)


def flipped(points: Matrix, corners: np.ndarray) -> np.ndarray:
    """Triangles in a plane, with diagonals swapped until they are Delaunay's (Lawson's method)."""
    spots, corners = points[:, 0] + 1j * points[:, 1], corners.copy()
    for _ in range(_MOST_FLIPS):
        # Side k runs from a[k] to b[k], faces c[k], and is of triangle k // 3.
        a, b, c = corners.ravel(), corners[:, [1, 2, 0]].ravel(), corners[:, [2, 0, 1]].ravel()
        keys = np.minimum(a, b) * len(spots) + np.maximum(a, b)
        order = keys.argsort()
        paired = np.flatnonzero(keys[order[1:]] == keys[order[:-1]])
        one, other = order[paired], order[paired + 1]
        facing = abs(np.angle((spots[b] - spots[c]) * (spots[a] - spots[c]).conj()))
        excess = facing[one] + facing[other] - math.pi
        if not len(wrong := np.flatnonzero(excess > SAME_POINT)):
            break
        # A triangle takes part in one swap at a time: that of its worst side.
        rank, worst = excess[wrong].argsort().argsort(), np.full(len(corners), -1)
        one, other = one[wrong], other[wrong]
        np.maximum.at(worst, np.append(one, other) // 3, np.append(rank, rank))
        is_free = (worst[one // 3] == rank) & (worst[other // 3] == rank)
        one, other = one[is_free], other[is_free]
        corners[one // 3], corners[other // 3] = (
            np.column_stack([c[one], a[one], c[other]]),
            np.column_stack([c[other], b[one], c[one]]),
        )
    return corners


def slits(rings: list[Matrix], steps: Vector, at: Callable[[Matrix], Matrix]) -> list[Matrix]:
    """The points of a grid within some rings, for a face that is curved both ways.

    Each row is a hole that has a width on the chart, so that it is kept, and none in space.
    """
    outlines = [ring[:, :2] for ring in rings]
    low, high = (every := np.concatenate(outlines)).min(axis=0), every.max(axis=0)
    counts = np.ceil((high - low) / steps)
    if not counts.min() > 1:
        return []
    if counts.prod() > _MOST_GRID_POINTS:
        raise Unsuited("a face is too large")
    way = -1 if counts[1] > counts[0] else 1  # few long rows are the quickest to fill round
    counts = np.maximum(counts[::way], [_SHORTEST_ROW, 0])
    low, cell = low[::way], (high - low)[::way] / counts
    u = low[0] + cell[0] * np.arange(0.5, counts[0])
    v = low[1] + cell[1] * np.arange(1, counts[1])
    near_u, near_v = np.outer(cell, [-_CLEAR_OF_EDGES, _CLEAR_OF_EDGES])[..., None]
    is_inside = is_within([each[:, ::way] for each in outlines], u + near_u, v + near_v)
    is_clear = is_inside.reshape(2, len(u), 2, len(v)).all(axis=(0, 2)).T
    uv = np.column_stack([np.tile(u, len(v)), v.repeat(len(u))])[:, ::way]
    grid, found = np.concatenate([uv, at(uv)], axis=1), []
    rows, ends = np.nonzero(np.diff(is_clear, axis=1, prepend=False, append=False))
    for first, last in (rows * len(u) + ends).reshape(-1, 2).tolist():
        if len(row := grid[first:last]) >= _SHORTEST_ROW:
            slit = np.concatenate([row, row[-2:0:-1]])
            slit[len(row) :, int(way > 0)] -= _SLIT_WIDTH * cell[1]
            found.append(slit[::way])
    return found


def is_within(outlines: list[Matrix], u: Matrix, v: Matrix) -> np.ndarray:
    """Which points of a grid, by u and then v, have an odd number of edges above them."""
    starts = np.concatenate(outlines)
    ends = np.concatenate([part for each in outlines for part in (each[1:], each[:1])])
    columns, _, heights = crossings(u.ravel(), starts, ends)
    heights, columns = heights[columns.argsort()], np.sort(columns)
    is_odd = np.zeros((len(columns) + 1, v.size), bool)
    np.logical_xor.accumulate(heights[:, None] > v.ravel(), out=is_odd[1:])
    at_ends = is_odd[columns.searchsorted(np.arange(u.size + 1))]
    return np.asarray(at_ends[1:] ^ at_ends[:-1])


def area(ring: Matrix) -> float:
    """On the chart. That of a hole is negative."""
    u, v = ring[:, 0], ring[:, 1]
    return float(u[:-1] @ v[1:] - u[1:] @ v[:-1] + u[-1] * v[0] - u[0] * v[-1]) / 2

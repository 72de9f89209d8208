"""The loops of a free-form face as rings on its spline's chart. Lengths are in mm."""

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry.faceting.bumps import Samples
from oamonto.mechanics.geometry.faceting.rings import STRAIGHT_CELLS, Unsuited
from oamonto.mechanics.geometry.splines import Spline
from oamonto.mechanics.precision import NOISE, TINY
from oamonto.mechanics.screw_theory import dot_rows

_PER_SPAN = 4
_MOST_GRID_POINTS = 6_000
"""Of the grid from which the search for an edge's points starts."""
_NEWTON_STEPS = 12
_SETTLED = 1e-3
_UNSEEN_CELLS = 0.3
"""A bend that takes fewer chords than this sags by under a tenth of the deflection."""


def laid_out(
    spline: Spline, loops: list[Matrix], deflection: float
) -> tuple[list[Matrix], Vector, Samples | None]:
    """A face's rings, about how much of u and of v a facet may span, and samples if it is wavy."""
    u, v = (basis.parameters(_PER_SPAN, _MOST_GRID_POINTS) for basis in spline.bases)
    if (excess := len(u) * len(v) / _MOST_GRID_POINTS) > 1:
        most = (max(_PER_SPAN + 1, int(len(each) / excess**0.5)) for each in (u, v))
        u, v = (b.parameters(_PER_SPAN, n) for b, n in zip(spline.bases, most, strict=True))
    starts = np.column_stack([u.repeat(len(v)), np.tile(v, len(u))])
    grid, points = spline.tangents(starts), np.concatenate(loops)
    nearest = _nearest(points, grid[:, 0])
    uv, astray = _feet(spline, points, starts[nearest], grid[nearest], starts[[0, -1]])
    if not astray <= deflection:
        raise Unsuited("an edge lies off its face")
    ends = np.cumsum([len(loop) for loop in loops[:-1]], dtype=int)
    rings = np.split(np.concatenate([uv, points], axis=1), ends)
    grid, spans = grid.reshape(len(u), len(v), 3, 3), starts[-1] - starts[0]
    for way, (first, last) in enumerate([(grid[0], grid[-1]), (grid[:, 0], grid[:, -1])]):
        is_closed = abs(first[:, 0] - last[:, 0]).max() < 2 * deflection
        if is_closed and np.ptp(uv[:, way]) > 0.9 * spans[way]:
            raise Unsuited("a free-form face reaches its seam")
    normals = np.cross(grid[:, :, 1], grid[:, :, 2])
    normals /= np.maximum(dot_rows(normals, normals) ** 0.5, TINY)[..., None]
    cells, is_wavy = _cells(grid, normals, u, v, deflection)
    samples = Samples(u[1:-1], v[1:-1], grid[1:-1, 1:-1, 0], normals[1:-1, 1:-1])
    return rings, spans / cells, samples if is_wavy else None


def _nearest(points: Matrix, others: Matrix) -> np.ndarray:
    points, others = points - others[0], others - others[0]
    halves, count = dot_rows(others, others) / 2, 1 + 100_000 // len(others)
    batches = (points[at : at + count] for at in range(0, len(points), count))
    return np.concatenate([(halves - each @ others.T).argmin(axis=1) for each in batches])


def _feet(
    spline: Spline, points: Matrix, uv: Matrix, tangents: np.ndarray, bounds: Matrix
) -> tuple[Matrix, float]:
    """Where on a surface some points lie, by Newton's method, and how far off the furthest is."""
    offsets, rows = points - tangents[:, 0], np.arange(len(points))
    for _ in range(_NEWTON_STEPS):
        slopes = tangents[:, 1:]
        (uu, both), (_, vv) = (slopes @ slopes.swapaxes(1, 2)).transpose(1, 2, 0)
        by_u, by_v = dot_rows(slopes, offsets[rows, None]).T
        damping = NOISE * (uu + vv) + TINY  # where a side of the surface has shrunk to a point
        uu, vv = uu + damping, vv + damping
        steps = np.array([by_u * vv - by_v * both, by_v * uu - by_u * both]) / (uu * vv - both**2)
        ahead = (uv[rows] + steps.T).clip(*bounds)
        moves = np.einsum("ij,ijk->ik", ahead - uv[rows], slopes)
        uv[rows] = ahead
        offsets[rows] -= moves
        if not len(rows := rows[dot_rows(moves, moves) > _SETTLED**2]):
            break
        tangents = spline.tangents(uv[rows])
        offsets[rows] = points[rows] - tangents[:, 0]
    return uv, float(dot_rows(offsets, offsets).max() ** 0.5)


def _cells(
    grid: np.ndarray, normals: np.ndarray, u: Vector, v: Vector, deflection: float
) -> tuple[Vector, bool]:
    """How many chords follow a surface along u and along v, and whether it bends to and fro."""
    cells, is_wavy = [], False
    for way, at in enumerate((u, v)):
        along, out = grid[:, :, 1 + way].swapaxes(0, way), normals.swapaxes(0, way)
        sags = dot_rows(along[1:] - along[:-1], out[1:] + out[:-1]).T * (at[1:] - at[:-1]) / 16
        chords = np.sqrt(abs(sags) / deflection)
        every, hollow = chords.sum(axis=1), (chords * (sags > 0)).sum(axis=1)
        cells.append(every.max())
        is_wavy |= bool(np.minimum(hollow, every - hollow).max() > _UNSEEN_CELLS)
    return np.maximum(cells, STRAIGHT_CELLS), is_wavy

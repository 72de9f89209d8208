"""The edges of faces as polylines whose corners lie on their curves. Lengths are in mm."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.precision import NOISE, SAME_POINT, TINY
from oamonto.mechanics.screw_theory import dot_rows

DEFLECTION = 0.01
"""How far a polyline may stray from its curve."""

_SAME_END = DEFLECTION / 10
_MOST_POINTS = 4096
_CACHED_PAIRS = 8000
"""So many distances at a time stay in the processor's cache."""
_FEW_PAIRS = 1000
"""So many distances are measured sooner than the nearest can be sought."""


def arcs(centres: Matrix, axes: np.ndarray, ends: np.ndarray) -> list[Matrix]:
    """Ellipses or circles, each with two half axes and two ends as rows.

    Each runs from its first half axis towards its second, and is whole if it ends where it starts.
    The points where it reaches furthest along x, y and z are among its corners.
    """
    squares = dot_rows(axes, axes)
    x, y = (axes @ (ends - centres[:, None]).swapaxes(1, 2) / squares[..., None]).swapaxes(0, 1)
    first, last = np.arctan2(y, x).T
    chords = ends[:, 1] - ends[:, 0]
    sweeps = np.where(dot_rows(chords, chords) > SAME_POINT**2, (last - first) % math.tau, math.tau)
    steps = np.minimum(np.sqrt(8 * DEFLECTION / np.sqrt(squares.max(axis=1))), math.tau / 32)
    counts = np.minimum(np.ceil(sweeps / steps - NOISE) + 2, _MOST_POINTS).astype(int)
    even = Runs(counts)
    furthest = (np.arctan2(axes[:, 1], axes[:, 0]) - first[:, None]) % math.pi
    furthest = np.concatenate([furthest, furthest + math.pi], axis=1)
    is_passed = furthest <= sweeps[:, None]
    turns = np.append(even.places * even.spread(sweeps / (counts - 1)), furthest[is_passed])
    owners = np.append(even.owners, is_passed.nonzero()[0])
    order = (owners + 1j * turns).argsort(kind="stable")
    owners, turns = owners[order], turns[order]
    is_apart = np.append(True, (turns[1:] - turns[:-1] > NOISE) | (owners[1:] > owners[:-1]))
    owners = owners[is_apart]
    angles = (first[owners] + turns[is_apart])[:, None]
    centres, major, minor = (each.take(owners, 0) for each in (centres, axes[:, 0], axes[:, 1]))
    points = centres + np.cos(angles) * major + np.sin(angles) * minor
    return Runs(np.bincount(owners)).split(points)


def flattened(
    curves: Callable[[np.ndarray, Vector], Matrix], parameters: Sequence[Vector]
) -> list[Matrix]:
    """Some curves, each at its parameters and at as many between as keep it within the deflection.

    `curves` gives the points for the numbers of curves and a parameter on each.
    """
    owners = Runs.of(parameters).owners
    points = curves(owners, at := np.concatenate(parameters))
    untried = (owners[1:] == owners[:-1]).nonzero()[0]
    while len(untried := untried[np.bincount(owners)[owners[untried]] < _MOST_POINTS]):
        between = (at[untried] + at[untried + 1]) / 2
        middles = curves(owners[untried], between)
        _, astray = _feet(middles, points.take(untried, 0), points.take(untried + 1, 0))
        if not (is_coarse := astray > DEFLECTION).any():
            break
        after = untried[is_coarse] + 1
        owners, at = (
            np.insert(owners, after, owners[after]),
            np.insert(at, after, between[is_coarse]),
        )
        points = np.insert(points, after, middles[is_coarse], axis=0)
        untried = ((after + np.arange(len(after)))[:, None] + [-1, 0]).ravel()
    return Runs(np.bincount(owners)).split(points)


def trimmed(points: Matrix, start: Vector, end: Vector) -> Matrix:
    """The stretch of a polyline from one point on it to another, past its end if it is closed."""
    if max(math.dist(points[0], start), math.dist(points[-1], end)) < _SAME_END:
        return points
    first, last = _position(points, start), _position(points, end)
    index = np.arange(len(points))
    if math.dist(points[0], points[-1]) < _SAME_END and last <= first:
        between = np.concatenate([points[index > first], points[index < last]])
    elif last < first:
        between = points[(index < first) & (index > last)][::-1]
    else:
        between = points[(index > first) & (index < last)]
    return np.vstack([start, between, end])


def nearest_segments(points: Matrix, starts: Matrix, ends: Matrix) -> np.ndarray:
    """For each point, in a plane or in space, the index of the nearest segment."""
    origin, along = starts[0], ends - starts
    first, lengths = starts - origin, np.sqrt(dot_rows(along, along))
    along /= np.maximum(lengths, TINY)[:, None]
    here = np.ones((len(points), len(origin) + 1))
    onto, to_starts = np.empty((2, len(origin) + 1, len(starts)))
    here[:, :-1], onto[:-1], to_starts[:-1] = points - origin, along.T, -2 * first.T
    onto[-1], to_starts[-1] = -dot_rows(first, along), dot_rows(first, first)
    step, found = max(1, _CACHED_PAIRS // len(starts)), np.empty(len(points), int)
    for at in range(0, len(points), step):
        # Products of matrices give the squares of the distances, less a constant for each point.
        reach, squares = here[at : at + step] @ onto, here[at : at + step] @ to_starts
        foot = np.minimum(np.maximum(reach, 0), lengths)
        reach *= 2
        reach -= foot
        reach *= foot
        squares -= reach
        found[at : at + step] = squares.argmin(axis=1)
    return found


def distances(points: Matrix, starts: Matrix, ends: Matrix) -> Vector:
    """How far each point lies from the nearest segment."""
    if len(points) * len(starts) < _FEW_PAIRS:
        return np.asarray(_feet(points[:, None], starts, ends)[1].min(axis=1))
    nearest = nearest_segments(points, starts, ends)
    return _feet(points, starts.take(nearest, 0), ends.take(nearest, 0))[1]


def _position(points: Matrix, point: Vector) -> float:
    """Where along a polyline a point lies, counted in corners."""
    share, apart = _feet(point, points[:-1], points[1:])
    nearest = int(apart.argmin())
    return nearest + float(share[nearest])


def _feet(points: Matrix, starts: Matrix, ends: Matrix) -> tuple[Matrix, Matrix]:
    """How far along each segment a point's foot lies, from 0 to 1, and how far off the point is."""
    along, offset = ends - starts, points - starts
    share = (dot_rows(offset, along) / np.maximum(dot_rows(along, along), TINY)).clip(0, 1)
    offset = offset - share[..., None] * along
    return share, np.sqrt(dot_rows(offset, offset))

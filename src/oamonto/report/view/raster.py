"""Drawing triangles and lines into pixels with a depth buffer, in numpy alone.

Points are (column, row, depth), and a greater depth is nearer to the eye.
"""

from collections.abc import Iterator

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.precision import NO_LENGTH, NOISE
from oamonto.report.view.shapes import Indexes

_MOST_PIXELS_AT_ONCE = 2_000_000


def nearest_triangles(corners: Matrix, width: int, height: int) -> tuple[Indexes, Vector]:
    """For each pixel, row by row, the nearest triangle or -1, and its depth."""
    seen, depths = np.full(width * height, -1), np.full(width * height, -np.inf)
    for triangles, pixels, depth in _covered(corners, width, height):
        np.maximum.at(depths, pixels, depth)
        in_front = depth >= depths[pixels]
        seen[pixels[in_front]] = triangles[in_front]
    return seen, depths


def line_pixels(ends: Matrix, width: int, height: int) -> tuple[Indexes, Vector]:
    """The pixels along some lines, and the depth at each."""
    steps = np.ceil(np.abs(ends[:, 1, :2] - ends[:, 0, :2]).max(axis=1)).astype(np.intp) + 1
    line, step = _counted(np.minimum(steps, 4 * (width + height)))
    share = (step / np.maximum(np.minimum(steps, 4 * (width + height)) - 1, 1)[line])[:, None]
    points = ends[line, 0] * (1 - share) + ends[line, 1] * share
    column, row = points[:, :2].round().astype(np.intp).T
    within = (column >= 0) & (column < width) & (row >= 0) & (row < height)
    return (row * width + column)[within], points[within, 2]


def _covered(corners: Matrix, width: int, height: int) -> Iterator[tuple[Indexes, Indexes, Vector]]:
    """Each pixel of each triangle, with its depth, a batch at a time."""
    normal = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    top = np.clip(np.ceil(corners[:, :, 1].min(axis=1)), 0, height).astype(np.intp)
    bottom = np.clip(np.floor(corners[:, :, 1].max(axis=1)) + 1, 0, height).astype(np.intp)
    rows = np.where(np.abs(normal[:, 2]) > NOISE, np.maximum(bottom - top, 0), 0)
    work = np.cumsum(rows + np.minimum(np.abs(normal[:, 2]) / 2, width * height))
    cuts = np.flatnonzero(np.diff(work // _MOST_PIXELS_AT_ONCE)) + 1
    for batch in np.split(np.arange(len(corners)), cuts):
        which, step = _counted(rows[batch])
        triangle = batch[which]
        row = top[triangle] + step
        left, right = _spans(corners[triangle], row, width)
        span, step = _counted(np.maximum(right - left, 0))
        slope = -normal[triangle, :2] / normal[triangle, 2:]
        x, y, z = corners[triangle, 0].T
        at_left = z + slope[:, 0] * (left - x) + slope[:, 1] * (row - y)
        pixels = (row * width + left)[span] + step
        yield triangle[span], pixels, at_left[span] + slope[span, 0] * step


def _spans(corners: Matrix, row: Indexes, width: int) -> tuple[Indexes, Indexes]:
    """The first column that each triangle covers in its row, and the one after the last."""
    x, y = corners[:, :, 0], corners[:, :, 1]
    run, rise = np.roll(x, -1, axis=1) - x, np.roll(y, -1, axis=1) - y
    share = (row[:, None] - y) / np.where(rise == 0, np.nan, rise)
    crosses, at = (share >= 0) & (share <= 1), x + share * run
    left = np.ceil(np.where(crosses, at, np.inf).min(axis=1) - NO_LENGTH)
    right = np.floor(np.where(crosses, at, -np.inf).max(axis=1) + NO_LENGTH) + 1
    return np.clip(left, 0, width).astype(np.intp), np.clip(right, 0, width).astype(np.intp)


def _counted(counts: Indexes) -> tuple[Indexes, Indexes]:
    """For counts 2, 0, 3 the owners 0, 0, 2, 2, 2 and the steps 0, 1, 0, 1, 2."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]

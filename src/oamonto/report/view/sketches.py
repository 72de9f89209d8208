"""Shapes for a part that has no solid, from its features and its box. Lengths are in mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.model import features
from oamonto.model.features import Feature, Geometry, OverallSize
from oamonto.report.view.shapes import DisplayMesh, FaceName, Indexes
from oamonto.tabular import spelt_apart
from oamonto.units import show

_Grid: TypeAlias = Matrix
"""A smooth surface as rows of points."""

_STEPS = 48
_MOST_TEETH = 400


def face_name(name: str, geometry: Geometry) -> FaceName:
    """A feature's name, with its shape and sizes in words."""
    words = [spelt_apart(str(geometry.shape))] if geometry.shape else []
    for size, value in geometry.sizes.items():
        if size.endswith("Angle"):
            words += (
                [f"{spelt_apart(size)} {show(round(math.degrees(value), 2))}°"] if value else []
            )
        else:
            unit = "" if size == "toothCount" else " mm"
            words.append(f"{spelt_apart(size)} {show(round(value, 3))}{unit}")
    return FaceName(name, ", ".join(words))


def features_shape(named: Sequence[tuple[str, Feature]]) -> DisplayMesh | None:
    """The surfaces of those features whose place and size are known."""
    faces, grids = list[FaceName](), list[tuple[int, _Grid]]()
    for name, feature in named:
        if feature.frame and (own := list(_surfaces(feature.geometry))):
            grids += [(len(faces), _moved(grid, feature.frame)) for grid in own]
            faces.append(face_name(name, feature.geometry))
    return _joined(grids, faces, is_closed=False) if grids else None


def box_shape(box: OverallSize) -> DisplayMesh | None:
    if box.bounds is None:
        return None
    grids = [(0, grid) for grid in _block(*box.bounds)]
    return _joined(grids, [FaceName("", "its overall size")], is_closed=True)


def bars_shape(points: Matrix, radius: float) -> DisplayMesh:
    """A link of which only the joints are known: a ball at each, and bars between them."""
    ball = _revolved(_arc(radius * 1.8, 0, math.pi)).round(9)
    grids = [(0, ball + point) for point in points]
    for start, end in zip(points, np.roll(points, -1, axis=0), strict=True):
        if (length := float(np.linalg.norm(end - start))) > radius:
            bar = _revolved([(radius, 0), (radius, length)])
            grids.append((0, _moved(bar, Frame.from_axes(start, end - start))))
    return _joined(grids, [FaceName("", "drawn from its joints")], is_closed=False)


def _surfaces(geometry: Geometry) -> Iterator[_Grid]:
    sizes, shape = geometry.sizes, features.Shape
    radius, length = sizes.get("diameter", 0) / 2, sizes.get("length", 0)
    match geometry.shape:
        case shape.PLANE if radius:
            yield _revolved([(sizes.get("innerDiameter", 0) / 2, 0), (radius, 0)])
        case shape.PLANE if length and "width" in sizes:
            half = np.array([sizes["width"], length, 0]) / 2
            yield _block(-half, half)[-1]
        case shape.CYLINDER | shape.THREAD | shape.CONE if radius and length:
            wider = length * math.tan(sizes.get("coneAngle", 0))
            yield _revolved([(radius, 0), (radius + wider, length)])
        case shape.SPHERE if radius:
            yield _revolved(_arc(radius, 0, math.pi))
        case shape.TORUS if radius and "tubeDiameter" in sizes:
            yield _revolved(_arc(sizes["tubeDiameter"] / 2, radius, math.tau))
        case shape.SLOT if length and "width" in sizes:
            half = np.array([sizes["width"], sizes.get("depth", sizes["width"]), 0]) / 2
            yield from _block(-half, half + np.array([0, 0, length]))[
                : 2 if geometry.internal else 6
            ]
        case shape.GEAR_TEETH if length:
            yield from _teeth(sizes, length, internal=bool(geometry.internal))


def _teeth(sizes: Mapping[str, float], width: float, *, internal: bool) -> Iterator[_Grid]:
    """Straight flanks on a rim, or the pitch cylinder where the teeth are not counted."""
    count = int(sizes.get("toothCount", 0))
    pitch = (sizes.get("pitchDiameter") or sizes.get("module", 0) * count) / 2
    if pitch and not 3 < count <= _MOST_TEETH:
        yield _revolved([(pitch, 0), (pitch, width)])
    elif pitch:
        module = 2 * pitch / count * (-1 if internal else 1)
        turn = np.append((np.arange(count)[:, None] + (0, 0.16, 0.42, 0.58)).ravel(), count)
        radii = pitch + module * np.resize((-1.25, 1, 1, -1.25), len(turn))
        around = np.column_stack([np.cos(turn * math.tau / count), np.sin(turn * math.tau / count)])
        tips, rim = around * radii[:, None], around * max(pitch - 2.5 * module, 0)
        rows = ((rim, 0.0), (tips, 0.0), (tips, width), (rim, width))
        grid = np.array([np.column_stack([row, np.full(len(row), z)]) for row, z in rows])
        yield from (grid[:2], grid[2:])
        yield from (grid[1:3, n : n + 2] for n in range(len(turn) - 1))


def _arc(radius: float, off_axis: float, angle: float) -> list[tuple[float, float]]:
    turns = np.linspace(0, angle, _STEPS // 3)
    return [(off_axis + radius * math.sin(turn), radius * math.cos(turn)) for turn in turns]


def _revolved(profile: Sequence[tuple[float, float]]) -> _Grid:
    """A profile of radii and heights, turned about z."""
    turns = np.arange(_STEPS + 1) % _STEPS * math.tau / _STEPS
    x, y = np.cos(turns), np.sin(turns)
    return np.array([np.column_stack([r * x, r * y, np.full(len(x), z)]) for r, z in profile])


def _block(low: Vector, high: Vector) -> list[_Grid]:
    """The six sides: those across x, then y, then z."""
    corners = np.stack(np.meshgrid(*zip(low, high, strict=True), indexing="ij"), axis=-1)
    return [np.take(corners, side, axis=axis) for axis in range(3) for side in (0, 1)]


def _moved(grid: _Grid, frame: Frame) -> _Grid:
    return frame.point(grid.reshape(-1, 3)).reshape(grid.shape)


def _joined(
    grids: list[tuple[int, _Grid]], faces: list[FaceName], *, is_closed: bool
) -> DisplayMesh:
    points, triangles, numbers, start = [], list[Indexes](), list[Indexes](), 0
    for face, grid in grids:
        own, at = np.unique(grid.reshape(-1, 3), axis=0, return_inverse=True)
        at = at.reshape(grid.shape[:2]) + start
        a, b, c, d = (each.ravel() for each in (at[:-1, :-1], at[:-1, 1:], at[1:, 1:], at[1:, :-1]))
        both = np.concatenate([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
        triangles.append(both[(both != np.roll(both, 1, axis=1)).all(axis=1)])
        numbers.append(np.full(len(own), face))
        points.append(own)
        start += len(own)
    joined = np.concatenate(points), np.concatenate(triangles), np.concatenate(numbers)
    return DisplayMesh(*joined, faces, is_closed)

"""Where placed solids touch: opposed flats, and shafts, cones and balls in their seats."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.boxes import BoxIndex, box_of, grown
from oamonto.mechanics.geometry.curves import DEFLECTION, distances
from oamonto.mechanics.geometry.features import Patch
from oamonto.mechanics.geometry.solids import Face, crossings, swept_arc
from oamonto.mechanics.geometry.thresholds import (
    CONTACT_ANGLE,
    MOST_THREAD_DEPTH,
    MOST_THREAD_SHARE,
)
from oamonto.mechanics.precision import NOISE, SAME_POINT

DEFAULT_GAP = 0.05
"""How far apart, in mm, two surfaces may lie and still touch."""

_EDGE_MARGIN = 1.5 * DEFLECTION
"""A point that is nearer than this to the polyline of an edge may lie on the edge itself."""
_SCAN_LINES = 96
_EVEN_LINES = np.linspace(0, 1, _SCAN_LINES // 2)[1:-1]
_COMPASS = np.array([f(0.3 + np.arange(8) * math.pi / 4) for f in (np.cos, np.sin)])


def thread_depth(radius: float) -> float:
    """The most by which a screw's radius may be drawn larger than this one of its hole."""
    return min(MOST_THREAD_SHARE * radius, MOST_THREAD_DEPTH)


@dataclass(frozen=True, eq=False)
class DesignFeatures:
    """The features of one design, which its occurrences share."""

    patches: Sequence[Patch]

    @cached_property
    def boxes(self) -> Matrix:
        return np.array([patch.box for patch in self.patches])

    @cached_property
    def box(self) -> Matrix:
        return box_of(self.boxes.reshape(-1, 3))

    @cached_property
    def index(self) -> BoxIndex:
        return BoxIndex.of(self.boxes)


def clearance(a: Patch, b: Patch, relative: Frame, gap: float) -> float | None:
    """The room between two features that touch, or None. `relative` places b in a's frame."""
    kind = a.surface.kind
    if kind is not b.surface.kind or (kind is not Shape.PLANE and a.internal == b.internal):
        return None
    cosine = float(a.surface.frame.z @ relative.direction(b.surface.frame.z))
    aligned = {Shape.PLANE: -cosine, Shape.CONE: cosine, Shape.SPHERE: 1.0}.get(kind, abs(cosine))
    if aligned < math.cos(CONTACT_ANGLE):
        return None
    if kind is Shape.PLANE:
        return _between_flats(a, b, relative, gap)
    if kind is Shape.CYLINDER:
        return _between_cylinders(a, b, relative, gap)
    return _between_curved(a, b, relative, gap)


def grid_on(face: Face, window: Matrix, count: int) -> Matrix | None:
    """A grid of points on a face's surface that spreads over the part of the face in a box."""
    surface = face.surface
    assert surface
    near, own = surface.local(boxes.corners(window)), surface.local(face.extremes)
    if surface.kind is Shape.PLANE:
        ranges = boxes.common(box_of(near[:, :2]), box_of(own[:, :2]))
    elif surface.kind is Shape.SPHERE:
        ranges = np.array([[0, -math.pi / 2], [math.tau, math.pi / 2]])
    else:
        start, span, _ = swept_arc(face.turns)
        (x, y, _), reach = near.mean(axis=0), math.dist(*window) / 2
        if math.hypot(x, y) > reach and (half := math.asin(reach / math.hypot(x, y))) < span / 2:
            start, span = math.atan2(y, x) - half, 2 * half
        heights: Matrix | None = np.array([[-math.pi], [math.pi]])
        if surface.kind is not Shape.TORUS:
            heights = boxes.common(box_of(near[:, 2:]), box_of(own[:, 2:]))
        ranges = None if heights is None else np.column_stack([[start, start + span], heights])
    if ranges is None:
        return None
    return surface.at(*np.meshgrid(*np.linspace(ranges[0], ranges[1], count).T))


def _between_cylinders(a: Patch, b: Patch, relative: Frame, gap: float) -> float | None:
    room = (a.surface.radius - b.surface.radius) * (1 if a.internal else -1)
    thread = thread_depth(min(a.surface.radius, b.surface.radius))
    if not -max(gap, thread if a.is_whole and b.is_whole else 0) - NOISE <= room <= gap + NOISE:
        return None
    ends = (a.frame.inverse() @ relative @ b.frame).point([(0, 0, 0.0), (0, 0, b.sizes["length"])])
    ends = ends[ends[:, 2].argsort()]
    low, high = max(0.0, ends[0, 2]), min(a.sizes["length"], ends[1, 2])
    off_axis = np.hypot(*(np.interp([low, high], ends[:, 2], ends[:, each]) for each in (0, 1)))
    if high - low <= DEFLECTION or off_axis.max() > gap + NOISE:
        return None
    is_sure = (
        a.is_whole and b.is_whole and high - low > min(a.sizes["length"], b.sizes["length"]) / 2
    )
    return room if is_sure or len(_shared_points(a, b, relative, gap)) else None


def _between_curved(a: Patch, b: Patch, relative: Frame, gap: float) -> float | None:
    ours, theirs = a.surface, b.surface.moved(relative)
    x, y, z = ours.local(theirs.frame.origin)
    apart = math.hypot(x, y, z * math.sin(ours.angle) if ours.kind is Shape.CONE else z)
    sizes = abs(ours.radius - theirs.radius), abs(ours.tube - theirs.tube)
    if max(apart, *sizes) > gap + NOISE or abs(ours.angle - theirs.angle) > CONTACT_ANGLE:
        return None
    points = _shared_points(a, b, relative, gap)
    return float(theirs.distance(points).mean()) * b.faces[0].sign if len(points) else None


def _shared_points(a: Patch, b: Patch, relative: Frame, gap: float) -> Matrix:
    """Some points of a curved feature that lie well within both its faces and the other's."""
    back = relative.inverse()
    for ours, theirs, window in _face_pairs(a, b, relative, gap):
        if (grid := grid_on(ours, window, 25)) is not None:
            points = grid.reshape(-1, 3)
            points = points[ours.covers(points)]
            points = points[theirs.covers(back.point(points))]
            points = points[is_clear_of_edges(ours, points, _EDGE_MARGIN)]
            points = points[is_clear_of_edges(theirs, back.point(points), _EDGE_MARGIN + gap)]
            if len(points):
                return np.asarray(points)
    return np.empty((0, 3))


def is_clear_of_edges(face: Face, points: Matrix, margin: float) -> np.ndarray:
    """Which points lie further than a margin from all edges of a face."""
    if len(points):
        starts, ends = face.segments_near(grown(box_of(points), margin))
        if len(starts):
            return distances(points, starts, ends) > margin
    return np.ones(len(points), bool)


def _between_flats(a: Patch, b: Patch, relative: Frame, gap: float) -> float | None:
    shared = shared_area(a, b, relative, gap)
    return shared[0] if shared else None


def shared_area(a: Patch, b: Patch, relative: Frame, gap: float) -> tuple[float, Matrix] | None:
    """The room between two opposed flats, and the corners of the area that they share, on a."""
    plane, back = a.surface, relative.inverse()
    found, seen = [np.empty((0, 2))], plane.frame.inverse() @ relative
    low, high = boxes.moved(b.box, seen)[:, 2].tolist()
    if low > gap + NOISE or high < -gap - NOISE:
        return None
    for ours, theirs, window in _face_pairs(a, b, relative, gap):
        near = theirs.segments_near(boxes.moved(window, back))
        outlines = (
            [plane.local(points)[:, :2] for points in ours.segments_near(window)],
            [seen.point(points)[:, :2] for points in near],
        )
        found.append(_points_in_both(*outlines))
    if not len(points := np.concatenate(found)):
        return None
    points = points[sorted(set((points @ _COMPASS).argmax(axis=0).tolist()))]
    corners = plane.frame.origin + points @ plane.frame.rotation[:, :2].T
    room = float(b.surface.distance(back.point(corners.sum(axis=0) / len(corners))))
    return (room, corners) if abs(room) <= gap + NOISE else None


def _face_pairs(
    a: Patch, b: Patch, relative: Frame, gap: float
) -> Iterator[tuple[Face, Face, Matrix]]:
    """Faces of two features that come near each other, with the box in which they do."""
    for theirs in b.faces:
        reach = grown(boxes.moved(theirs.box, relative), gap + DEFLECTION)
        for ours in a.solid.faces_near(reach) if len(a.faces) > 1 else a.faces:
            window = boxes.common(grown(ours.box, gap + DEFLECTION), reach)
            if window is not None and boxes.common(ours.box, reach) is not None:
                yield ours, theirs, window


def _points_in_both(one: list[Matrix], other: list[Matrix]) -> Matrix:
    """Points round the area that two plane regions share, each given by its segments' ends.

    Outlines that only meet, as a disc does the hole that it fills, leave slivers no wider than the
    deflection of their polylines, so some of the area must lie further than that from both.
    """
    nowhere = np.empty((0, 2))
    if not len(one[0]) or not len(other[0]):
        return nowhere
    window = boxes.common(box_of(np.concatenate(one)), box_of(np.concatenate(other)))
    if window is None:
        return nowhere
    (left, bottom), (right, top) = window.tolist()
    if top - bottom <= 3 * DEFLECTION:
        return nowhere
    first, last = np.concatenate([one[0], other[0]]), np.concatenate([one[1], other[1]])
    stops = np.unique(first[:, 0].clip(left, right))
    widest = (stops[:-1] - stops[1:]).argsort()[:_SCAN_LINES]
    even = left + _EVEN_LINES * (right - left) + SAME_POINT
    u = np.concatenate([(stops[widest] + stops[widest + 1]) / 2, even])
    lines, segments, heights = crossings(u, first, last)
    order = np.lexsort([heights, lines])
    lines, heights, is_first = lines[order], heights[order], segments[order] < len(one[0])
    # A line is within a region once it has crossed its outline an odd number of times.
    start = lines.searchsorted(lines)
    crossed = np.array([is_first, ~is_first]).cumsum(axis=1) - [is_first, ~is_first]
    within = ((crossed[:, 1:] - crossed[:, start[1:]]) % 2).all(axis=0)
    spans = heights[1:] - heights[:-1]
    rows = (within & (spans > 3 * DEFLECTION)).nonzero()[0]
    low, high = (np.array([u[lines[rows]], heights[rows + each]]).T for each in (0, 1))
    middles = (low + high) / 2
    samples = (middles[:4], middles[4:]) if len(middles) else ()
    if any((distances(each, first, last) > _EDGE_MARGIN).any() for each in samples):
        return np.concatenate([low, high])
    return nowhere

"""Collision detection: the first contact and the least clearance of a moving solid. In mm and rad.

Each step of the way is tested as the volume that the moving solid sweeps, so a thin obstacle
between two positions is not jumped over.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.mesh import Manifold, Mesh
from oamonto.mechanics.geometry.overlap_thresholds import (
    CLEARANCE_TOLERANCE,
    LEAST_COLLISION_DEPTH,
    SWEEP_TOLERANCE,
)
from oamonto.mechanics.geometry.overlap_zones import ToothBand
from oamonto.mechanics.geometry.tracks import meeting, passing, seen_from_aside, tracks_of, wrap_of
from oamonto.mechanics.geometry.travel import Travel
from oamonto.mechanics.precision import NO_LENGTH, NOISE, TINY, ZERO

_MARGIN = LEAST_COLLISION_DEPTH / 2
_PRECISION = 2e-3
"""A contact is narrowed down until no point moves further than this."""
_FIRST_STRETCH = 0.5
"""Over this much of the way, it shows whether an overlap that is drawn grows."""
# What the steps of a search cost, against one intersection of the two meshes and its overhead.
_SETTING_OUT, _SWEEPING, _LEAST_TRIANGLES = 4, 3, 500


@dataclass(frozen=True, eq=False)
class Hit:
    """Where on its way a solid first touches another that it would then enter."""

    place: float
    point: Vector
    """In the frame of the one that stands still."""


class OutOfEffort(Exception):
    """A search has done as much as it was allowed to."""


@dataclass
class Effort:
    """The work of a search, as the triangles that it has handled. Unlike a time, it repeats."""

    most: float = math.inf
    spent: float = 0.0

    def spend(self, triangles: float) -> None:
        self.spent += triangles
        if self.spent > self.most:
            raise OutOfEffort


def first_hit(
    still: Mesh,
    moving: Mesh,
    travel: Travel,
    axles: tuple[Frame, Frame] | None = None,
    effort: Effort | None = None,
) -> Hit | None:
    """Sliding along a face is no hit, nor is what the two solids already share at the start.

    `axles` are parallel z axes, one in each solid's frame, that keep their distance, as those of
    two shafts in one housing do. They settle most such pairs without following the way.
    """
    if not may_meet(still.box, moving.box, travel).any():
        return None
    effort = effort or Effort()
    effort.spend(_SETTING_OUT * _triangles(still, moving))
    if axles:
        ours, theirs = (
            tracks_of(mesh.shrunk(_MARGIN), axle.inverse(), turns=True)
            for mesh, axle in zip((still, moving), axles, strict=True)
        )
        other = axles[0].inverse() @ travel.frames[0] @ axles[1]
        if meeting(ours, seen_from_aside(theirs, other)) is None:
            return None
    pair = _Pair.of(still, moving, travel, _MARGIN, effort)
    if (met := pair.first_meeting()) is None:
        return None
    place, point = met.place, met.point
    # With twice the margin they meet as much later as, with none, they would meet earlier.
    later = _Pair.of(still, moving, travel, 2 * _MARGIN, effort).meeting_after(place)
    return Hit(max(0.0, 2 * place - later) if later else place, point)


def least_gap(still: Mesh, moving: Mesh, travel: Travel, within: float) -> tuple[float, float]:
    """The least distance between two meshes on the way, up to a limit, and the place of it."""
    corners = boxes.corners(moving.box)
    best, where = still.distance(moving, travel.frames[0], within=within), 0.0
    gaps = {0.0: best}

    def gap(place: float) -> float:
        nonlocal best, where
        if place not in gaps:
            gaps[place] = still.distance(moving, travel.at(place), within=1.5 * best + 1)
            if gaps[place] < best - NO_LENGTH:
                best, where = gaps[place], place
        return gaps[place]

    near = np.flatnonzero(may_meet(boxes.grown(still.box, best), moving.box, travel))
    waiting = [(-math.inf, float(station), station + 1.0) for station in near.tolist()]
    while waiting and best > 0 and waiting[0][0] < best - CLEARANCE_TOLERANCE:
        _, start, end = heapq.heappop(waiting)
        way = _way(corners, travel.at(start), travel.at(end))
        least = (gap(start) + gap(end) - way) / 2
        # Passing a corner in a straight line, the distance dips by no more than this.
        least = max(least, math.sqrt(max(0, min(gap(start), gap(end)) ** 2 - way**2 / 4)))
        if way > _PRECISION:
            heapq.heappush(waiting, (least, start, (start + end) / 2))
            heapq.heappush(waiting, (least, (start + end) / 2, end))
    return best, where


@dataclass(frozen=True, eq=False)
class _Pair:
    """Two solids that are shrunk by a margin, so that they meet only if the exact ones overlap."""

    still: Mesh
    moving: Mesh
    travel: Travel
    effort: Effort
    near: np.ndarray | bool = True
    """The steps on which they may meet."""

    @classmethod
    def of(
        cls, still: Mesh, moving: Mesh, travel: Travel, margin: float, effort: Effort
    ) -> "_Pair":
        pair = cls(still.shrunk(margin), moving.shrunk(margin), travel, effort)
        start = travel.frames[0]
        if not pair.meets(0):
            return pair
        common, fixed = Mesh.of(pair.common(0)), travel.axis(boxes.corners(moving.box))
        if fixed and fixed[1] and wrap_of(fixed[0].inverse().point(common.vertices)) > math.pi:
            # What goes round the pivot is no stop, even where it is not the same all the way.
            tracks = tracks_of(common, fixed[0].inverse(), turns=True).reshape(-1, 2)
            slack = 2 * margin + still.deflection + moving.deflection
            limits = np.column_stack([[0, 0], boxes.grown(boxes.box_of(tracks), slack)])
            rest = pair.still.manifold - ToothBand(fixed[0], limits, is_straight=False).manifold
            return replace(pair, still=Mesh.of(rest))

        def with_hole(*, in_still: bool) -> "_Pair":
            if in_still:
                return replace(pair, still=pair.still.difference(moving.grown(margin), start))
            rest = pair.moving.difference(still.grown(margin), start.inverse())
            return replace(pair, moving=rest)

        # One of them is taken to have a hole that the other is drawn too large for: the larger,
        # unless only a hole in the smaller lets them move, as in a bush that slides on its rod.
        soon = min(travel.end, _FIRST_STRETCH / max(pair._way(0, 1), NOISE))
        if not (larger := with_hole(in_still=still.volume >= moving.volume)).meets(soon):
            return larger
        smaller = with_hole(in_still=still.volume < moving.volume)
        return larger if smaller.meets(soon) else smaller

    def common(self, place: float) -> Manifold:
        self.effort.spend(_triangles(self.still, self.moving))
        return self.still.manifold ^ self.moving.placed(self.travel.at(place))

    def meets(self, place: float) -> bool:
        return bool(self.common(place).volume() > ZERO)

    def first_meeting(self) -> Hit | None:
        if (pair := self._cropped()) is None:
            return None
        if is_swapped := len(pair.moving.triangles) > len(pair.still.triangles):
            pair = _Pair(pair.moving, pair.still, pair.travel.inverse(), pair.effort, pair.near)
        for step in pair._steps():
            if (place := pair._first_within(*step)) is not None:
                corners = Mesh.of(pair.common(place)).vertices
                point = corners[np.linalg.norm(corners - corners.mean(axis=0), axis=1).argmin()]
                return Hit(place, self.travel.at(place).point(point) if is_swapped else point)
        return None

    def meeting_after(self, start: float) -> float | None:
        """Where they meet, if that is within a few margins' way from a place."""
        way = self._way(min(start, self.travel.end - 1), min(start + 1, self.travel.end))
        step, before = _MARGIN / max(way, _MARGIN), start
        for share in (2, 8, 32, 128):
            after = min(self.travel.end, start + share * step)
            if self.meets(after):
                return self._narrowed(before, after)
            before = after
        return None

    def _cropped(self) -> "_Pair | None":
        """Only those portions of both that come near the other. None if they cannot meet."""
        if not len(self.still.triangles) or not len(self.moving.triangles):
            return None
        still, moving, start = self.still.manifold, self.moving.manifold, self.travel.frames[0]
        near = np.ones(self.travel.end, bool)
        if fixed := self.travel.axis(boxes.corners(self.moving.box)):
            axis, turns = fixed
            both = (self.still, axis.inverse()), (self.moving, axis.inverse() @ start)
            tracks = [tracks_of(mesh, frame, turns=turns) for mesh, frame in both]
            if (met := meeting(*tracks)) is None:
                return None
            if turns:
                ours, theirs = (
                    f.point(m.vertices)[m.triangles[n]] for (m, f), n in zip(both, met, strict=True)
                )
                near = passing(ours, theirs, self.travel.turns(axis))
            rooms = [boxes.box_of(t[n].reshape(-1, 2)) for t, n in zip(tracks, met, strict=True)]
            (u, v), (far_u, far_v) = np.max(rooms, axis=0)[0] - 1, np.min(rooms, axis=0)[1] + 1
            reach = sum(np.abs(boxes.moved(mesh.box, frame)).max() for mesh, frame in both)
            box = [[-far_u, -far_u, v], [far_u, far_u, far_v]]
            box = box if turns else [[u, v, -2 * reach], [far_u, far_v, 2 * reach]]
            still ^= _block(np.array(box), axis)
            moving ^= _block(np.array(box), start.inverse() @ axis)
        for _ in range(2):
            if moving.is_empty() or still.is_empty():
                return None
            still ^= _block(_room(moving, self.travel), Frame.identity())
            if still.is_empty():
                return None
            moving ^= _block(_room(still, self.travel.inverse()), Frame.identity())
        if moving.is_empty():
            return None
        return replace(self, still=Mesh.of(still), moving=Mesh.of(moving), near=near)

    def _steps(self) -> Iterator[tuple[float, float]]:
        """Stretches of the way on which the boxes meet, each as long as is straight enough."""
        near = may_meet(self.still.box, self.moving.box, self.travel) & self.near
        course, start = self.travel.positions(self._corners), 0
        while start < self.travel.end:
            end = start + 1
            if near[start]:
                while end < self.travel.end and _bow(course[start : end + 2]) < SWEEP_TOLERANCE:
                    end += 1
                yield start, end
            start = end

    def _first_within(self, start: float, end: float) -> float | None:
        middle = (start + end) / 2
        frames = [self.travel.at(each) for each in (start, middle, end)]
        course = np.array([frame.point(self._corners) for frame in frames])
        if _way(self._corners, frames[0], frames[2]) < _MARGIN and _bow(course) < _MARGIN:
            return self._narrowed(start, end) if self.meets(end) else None
        is_straight = _bow(course) < SWEEP_TOLERANCE
        if is_straight and (self.still.manifold ^ self._swept(frames[0], frames[2])).is_empty():
            return None
        found = self._first_within(start, middle)
        return self._first_within(middle, end) if found is None else found

    def _narrowed(self, before: float, after: float) -> float:
        while self._way(before, after) > _PRECISION:
            middle = (before + after) / 2
            before, after = (before, middle) if self.meets(middle) else (middle, after)
        return after

    def _swept(self, start: Frame, end: Frame) -> Manifold:
        """The volume that the moving solid passes through, with each point on a straight line.

        Its leading triangles are where they end, its others where they start, and a wall joins
        the two along each edge between them.
        """
        import manifold3d

        self.effort.spend(_SWEEPING * _triangles(self.still, self.moving))
        triangles, count = self.moving.triangles, len(self.moving.vertices)
        first, last = start.point(self.moving.vertices), end.point(self.moving.vertices)
        normals = self._normals @ (start.rotation + end.rotation).T
        leads = np.einsum("ij,ij->i", normals, (last - first)[triangles].sum(axis=1)) > NOISE
        is_rim = np.repeat(leads, 3) & ~leads[self._neighbours]
        a, b = triangles.ravel()[is_rim], np.roll(triangles, -1, axis=1).ravel()[is_rim]
        walls = [np.column_stack([b + count, a + count, a]), np.column_stack([b + count, a, b])]
        faces = np.vstack([triangles + count * leads[:, None], *walls]).astype(np.uint64)
        return manifold3d.Manifold(manifold3d.Mesh64(np.vstack([first, last]), faces))

    def _way(self, start: float, end: float) -> float:
        return _way(self._corners, self.travel.at(start), self.travel.at(end))

    @cached_property
    def _corners(self) -> Matrix:
        return boxes.corners(self.moving.box)

    @cached_property
    def _normals(self) -> Matrix:
        a, b, c = self.moving.vertices[self.moving.triangles.T]
        return np.cross(b - a, c - a)

    @cached_property
    def _neighbours(self) -> np.ndarray:
        """For each side of each triangle, the triangle across it."""
        triangles, count = self.moving.triangles.astype(np.int64), len(self.moving.vertices)
        starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
        across = np.empty(len(starts), int)
        across[np.argsort(starts * count + ends)] = np.argsort(ends * count + starts) // 3
        return across


def _triangles(still: Mesh, moving: Mesh) -> int:
    return _LEAST_TRIANGLES + len(still.triangles) + len(moving.triangles)


def _way(points: Matrix, start: Frame, end: Frame) -> float:
    return float(np.linalg.norm(end.point(points) - start.point(points), axis=1).max())


def _bow(course: Matrix) -> float:
    """How far any point strays from the straight line between its first and its last position."""
    chords, ways = course[-1] - course[0], course - course[0]
    squares = np.maximum(np.einsum("jk,jk->j", chords, chords), TINY)
    along = np.clip(np.einsum("ijk,jk->ij", ways, chords) / squares, 0, 1)
    return float(np.linalg.norm(ways - along[..., None] * chords, axis=2).max())


def step_boxes(box: Matrix, travel: Travel) -> tuple[Matrix, Matrix]:
    """The least and the most corner of a box round all that a box passes on each step."""
    course = travel.positions(boxes.corners(box))
    before, after = course[:-1], course[1:]
    slack = 0.1 * np.linalg.norm(after - before, axis=2).max(axis=1, keepdims=True)
    low, high = np.minimum(before, after).min(axis=1), np.maximum(before, after).max(axis=1)
    return low - slack, high + slack


def may_meet(still: Matrix, moving: Matrix, travel: Travel) -> np.ndarray:
    """On which steps two boxes may meet, as seen from either."""
    near = np.ones(travel.end, bool)
    for one, other, way in ((still, moving, travel), (moving, still, travel.inverse())):
        low, high = step_boxes(other, way)
        near &= ((low <= one[1]) & (high >= one[0])).all(axis=1)
    return near


def _room(solid: Manifold, travel: Travel) -> Matrix:
    low, high = step_boxes(np.reshape(solid.bounding_box(), (2, 3)), travel)
    return boxes.grown(np.array([low.min(axis=0), high.max(axis=0)]), 1.0)


def _block(box: Matrix, frame: Frame) -> Manifold:
    import manifold3d

    return manifold3d.Manifold.cube(box[1] - box[0]).translate(box[0]).transform(frame.matrix[:3])

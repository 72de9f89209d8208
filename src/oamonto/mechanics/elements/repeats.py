"""Faces that repeat at even steps, round an axis or along a line. Lengths are in mm, angles in rad.

Like faces are found by the length of their edges, so the search needs no guess at an axis.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Vector, cross, unit
from oamonto.mechanics.geometry.rims import rims_of
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.precision import NO_LENGTH, NOISE
from oamonto.mechanics.screw_theory import tilt

_MOST_ALIKE = 2000
"""More like faces than this are a grille or the facets of a scan."""
_TRIES, _NEIGHBOURS, _GUESSES = 6, 48, 24
"""How hard a group is searched: from how many faces, among how many near each, and by how many
steps through those."""


@dataclass(frozen=True, eq=False)
class RepeatStep:
    """A turn about the frame's z axis, or a slide along its x axis."""

    frame: Frame
    size: float
    is_straight: bool

    @cached_property
    def motion(self) -> Frame:
        if self.is_straight:
            return Frame(np.eye(3), self.size * self.frame.x)
        return Frame.turn(self.frame.origin, self.frame.z, self.size)

    def is_like(self, other: "RepeatStep") -> bool:
        if (
            self.is_straight != other.is_straight
            or abs(self.size / other.size - 1) > limit.CLOSE_SHARE
        ):
            return False
        if self.is_straight:
            return tilt(self.frame.x, other.frame.x) < limit.PARALLEL
        return is_coaxial(self.frame, other.frame, limit.SAME_TO_A_TENTH)


@dataclass(frozen=True, eq=False)
class Repeat:
    """A step, and the faces that it carries onto others."""

    step: RepeatStep
    faces: tuple[Face, ...]


def is_coaxial(one: Frame, other: Frame, within: float) -> bool:
    if abs(one.z.dot(other.z)) < math.cos(limit.PARALLEL):
        return False
    return math.hypot(*cross(other.origin - one.origin, one.z).tolist()) < within


def axis_near(solid: Solid, frame: Frame, within: float) -> Frame:
    """The frame of a cylinder or a cone whose axis is nearly a frame's, or else that frame.

    A file gives such an axis exactly, where one that is fitted to edges carries their errors.
    """
    near = [
        (
            any(edge.span < limit.ROUNDING for edge in face.edges),
            surface.frame,
        )
        for face in solid.faces
        if (surface := face.surface)
        and surface.kind in (Shape.CYLINDER, Shape.CONE)
        and abs(surface.frame.z @ frame.z) > math.cos(limit.NEARLY_PARALLEL)
        and math.hypot(*surface.local(frame.origin)[:2]) < within
    ]
    # A whole one first, since a strip at a tooth's tip may itself be fitted to a free-form face.
    return max(near, key=lambda each: each[0], default=(False, frame))[1]


def find_repeats(solid: Solid) -> list[Repeat]:
    """The patterns among a solid's faces, those of the finest step first."""
    groups = [_Alike(solid, numbers) for numbers in _like_faces(solid)]
    steps: list[RepeatStep] = []
    members: dict[RepeatStep, list[Face]] = {}
    for group in groups:
        for found, indices in group.steps():
            step = next((known for known in steps if known.is_like(found)), None)
            if step is None:
                steps.append(step := found)
            members.setdefault(step, []).extend(group.faces[each] for each in indices)
    steps.sort(key=lambda step: (step.is_straight, step.size))
    return [Repeat(step, tuple(members[step])) for step in steps]


def _like_faces(solid: Solid) -> Iterator[np.ndarray]:
    """Groups of faces whose edges span the same length, by number. A whole hole spans none."""
    spans = rims_of(solid).spans
    order = spans.argsort(kind="stable")[np.count_nonzero(spans <= limit.SAME_SIZE) :]
    breaks = (np.flatnonzero(np.diff(spans[order]) > limit.ROUNDING) + 1).tolist()
    for start, end in pairwise([0, *breaks, len(order)]):
        if limit.FEWEST_REPEATS <= end - start <= _MOST_ALIKE:
            yield order[start:end]


class _Alike:
    """Like faces, each as its middle and its normal, which tells a flank from its mirror image."""

    def __init__(self, solid: Solid, numbers: np.ndarray) -> None:
        self.faces = [solid.faces[each] for each in numbers.tolist()]
        self.points, areas = rims_of(solid).middles[numbers], rims_of(solid).vector_areas[numbers]
        self.normals = areas / np.maximum(np.linalg.norm(areas, axis=1, keepdims=True), NOISE)

    def steps(self) -> Iterator[tuple[RepeatStep, list[int]]]:
        """Each step that carries some of the faces onto others, and those faces."""
        left = np.ones(len(self.faces), bool)
        misses = 0
        while left.sum() >= limit.FEWEST_REPEATS and misses < _TRIES:
            among = np.flatnonzero(left)
            # From the middle of the list, as the first of a row has a neighbour on one side only.
            start = int(among[(len(among) // 2 + misses) % len(among)])
            for step in self._guesses(start, among):
                if carried := self._carried(step, start, among):
                    step, carried = self._finest(step, start, among, carried)
                    left[carried] = False
                    yield self._refined(step, carried), carried
                    break
            else:
                misses += 1

    def _guesses(self, start: int, among: np.ndarray) -> Iterator[RepeatStep]:
        """The steps from one neighbour through a face to another as far off, the shortest first."""
        here, normal = self.points[start], self.normals[start]
        apart = np.linalg.norm(self.points[among] - here, axis=1)
        order = np.argsort(apart)[:_NEIGHBOURS]
        near, apart = among[order], apart[order]
        turned = self.normals[near] @ normal
        even = np.abs(apart[:, None] - apart) < limit.ROUNDING
        even &= np.abs(turned[:, None] - turned) < limit.SAME_FACING
        for one, other in np.argwhere(np.triu(even, 1) & (apart > limit.SAME_TO_A_TENTH))[
            :_GUESSES
        ]:
            before, after = near[one], near[other]
            step = _step_through(self.points[before], here, self.points[after])
            if step:
                moved = step.motion.direction([self.normals[before], normal])
                if np.abs(moved - [normal, self.normals[after]]).max() < limit.SAME_FACING:
                    yield step

    def _carried(self, step: RepeatStep, start: int, among: np.ndarray) -> list[int]:
        """The faces in runs of this step, if the run through the first is long enough."""
        points, normals = self.points[among], self.normals[among]
        moved = step.motion.point(points) - points[0]
        points = points - points[0]
        squares = (moved**2).sum(1)[:, None] + (points**2).sum(1) - 2 * moved @ points.T
        is_next = squares < limit.SAME_SIZE**2
        is_next &= step.motion.direction(normals) @ normals.T > math.cos(limit.SAME_FACING)
        np.fill_diagonal(is_next, False)
        links = is_next | is_next.T
        run = among == start
        for _ in range(limit.FEWEST_REPEATS - 1):
            run |= links[run].any(axis=0)
        return among[links.any(axis=0)].tolist() if run.sum() >= limit.FEWEST_REPEATS else []

    def _finest(
        self, step: RepeatStep, start: int, among: np.ndarray, carried: list[int]
    ) -> tuple[RepeatStep, list[int]]:
        """Beside missing teeth, the nearest two faces equally far off are several steps away."""
        x, y, _ = step.frame.inverse().point(self.points[[start, *carried]]).T
        along = x - x[0] if step.is_straight else np.angle((x + 1j * y) / (x[0] + 1j * y[0]))
        apart = np.abs(along)
        shares = apart[(apart > NO_LENGTH) & (apart < step.size)] / step.size
        is_whole = np.abs(1 / shares - np.round(1 / shares)) < limit.CLOSE_SHARE
        for parts in sorted({round(1 / share) for share in shares[is_whole]} - {1}, reverse=True):
            finer = RepeatStep(step.frame, step.size / parts, step.is_straight)
            if 2 * len(found := self._carried(finer, start, among)) > len(carried):
                return finer, found
        return step, carried

    def _refined(self, step: RepeatStep, carried: list[int]) -> RepeatStep:
        """The step as all its faces give it. Three neighbours place a large gear's axis poorly."""
        if step.is_straight:
            return step
        local = step.frame.inverse().point(self.points[carried])
        radii = np.hypot(local[:, 0], local[:, 1])
        astray = np.hypot(radii - radii[0], local[:, 2] - local[0, 2])
        ring = self.points[carried][astray < limit.SAME_TO_A_TENTH]
        if len(ring) < limit.FEWEST_REPEATS:
            return step
        plane = Frame.from_axes(ring.mean(axis=0), np.linalg.svd(ring - ring.mean(axis=0))[2][2])
        flat = plane.inverse().point(ring)[:, :2]
        terms = np.column_stack([2 * flat, np.ones(len(flat))])
        centre = np.linalg.lstsq(terms, (flat**2).sum(axis=1))[0][:2]
        spokes = (flat - centre) @ [1, 1j]
        # Each face to its own copy: its mirror image may stand nearly a step away as well.
        misses = np.linalg.norm(step.motion.point(ring)[:, None] - ring, axis=2)
        has_next = misses.min(axis=1) < limit.SAME_SIZE
        gaps = np.abs(np.angle(spokes[misses.argmin(axis=1)] / spokes))[has_next]
        frame = Frame.from_axes(plane.point([*centre, 0]), plane.z)
        return RepeatStep(frame, float(np.median(gaps)), False) if len(gaps) else step


def _step_through(before: Vector, here: Vector, after: Vector) -> RepeatStep | None:
    """The step along the circle or the line through three points that lie equally far apart."""
    first, second = here - before, after - here
    across, length = cross(first, second), math.hypot(*second)
    angle = math.atan2(math.hypot(*across), float(first @ second))
    if angle * length < limit.ROUNDING:
        along = Frame.from_axes(z=after - before)
        return RepeatStep(
            Frame.from_axes(here, along.x, along.z), math.dist(before, after) / 2, True
        )
    if angle > limit.WIDEST_STEP:
        return None
    centre = here + unit(second - first) * length / (2 * math.sin(angle / 2))
    return RepeatStep(Frame.from_axes(centre, across / math.hypot(*across)), angle, False)

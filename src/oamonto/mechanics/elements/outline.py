"""A solid as a lathe would see it, about its main axis. Lengths are in mm, angles in rad."""

import math
from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.repeats import is_coaxial, vector_area
from oamonto.mechanics.elements.threads import DrawnThread, find_threads, rows_beside_threads
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector, cross
from oamonto.mechanics.geometry.solids import Face, Solid, swept_arc
from oamonto.quick_dataclass import dataclass

_SLICES = 40
"""The radius is taken at so many even levels, and between the ends of all faces."""
_MOST_AXES = 80
"""Only so many of the largest round faces are asked for the main axis."""


class FaceRole(Enum):
    """What a face is to the axis."""

    END = auto()
    ROUND = auto()
    FLAT = auto()
    THREAD = auto()
    TOOTH = auto()
    OTHER = auto()


@dataclass(frozen=True, eq=False)
class Side:
    """A face, with the radius and the level of each of its points."""

    face: Face
    role: FaceRole
    radii: Vector
    levels: Vector
    area: float
    normal: Vector
    """Its mean, in the outline's frame."""
    offset: float
    """How far a flat lies from the axis: negative if it faces it."""

    @cached_property
    def low(self) -> float:
        return float(self.levels.min())

    @cached_property
    def high(self) -> float:
        return float(self.levels.max())

    @property
    def kind(self) -> Shape | None:
        return self.face.surface.kind if self.face.surface else None

    def reach(self, levels: Vector, sense: int) -> Vector:
        """Its greatest radius at each level, or for a sense of -1 its least; NaN beyond it."""
        corners = self._outer_corners if sense > 0 else self._inner_corners
        return np.asarray(np.interp(levels, *corners, left=np.nan, right=np.nan))

    @cached_property
    def _outer_corners(self) -> tuple[list[float], list[float]]:
        return self._corners(int(self.radii.argmax()), np.maximum)

    @cached_property
    def _inner_corners(self) -> tuple[list[float], list[float]]:
        return self._corners(int(self.radii.argmin()), np.minimum)

    def _corners(self, peak: int, furthest: np.ufunc) -> tuple[list[float], list[float]]:
        """The levels of its ends and of its peak, and the radius that it reaches at each."""
        first, last = (
            self.radii[peak]
            if self.role is FaceRole.THREAD
            else furthest.reduce(self.radii[np.abs(self.levels - end) < limit.ROUNDING])
            for end in (self.low, self.high)
        )
        return [self.low, self.levels[peak], self.high], [first, self.radii[peak], last]


@dataclass(frozen=True)
class Land:
    """A length over which a radius stays the same."""

    low: float
    high: float
    radius: float

    @property
    def length(self) -> float:
        return self.high - self.low


class Outline:
    """A solid about an axis, in a frame whose origin is on the end that the axis points from."""

    def __init__(self, solid: Solid, axis: Frame) -> None:
        heights = np.concatenate([(face.extremes - axis.origin) @ axis.z for face in solid.faces])
        self.solid = solid
        self.frame = Frame(axis.rotation, axis.point([0, 0, heights.min()]))
        self.threads = [each for each in find_threads(solid) if self._is_on_axis(each.frame)]
        roles = {face: FaceRole.THREAD for thread in self.threads for face in thread.faces}
        rows = (row for row in rows_beside_threads(solid) if not row.is_straight)
        roles |= {
            f: FaceRole.TOOTH for row in rows if self._is_on_axis(row.frame) for f in row.faces
        }
        self.sides = [self._side(face, roles.get(face)) for face in solid.faces]
        self.length = max(side.high for side in self.sides)
        self.radius = max(float(side.radii.max()) for side in self.sides)

    def reversed(self) -> "Outline":
        return Outline(self.solid, Frame.from_axes(self.frame.origin, -self.frame.z))

    def with_role(self, *roles: FaceRole) -> list[Side]:
        return [side for side in self.sides if side.role in roles]

    def thread(self, is_internal: bool) -> DrawnThread | None:
        own = (each for each in self.threads if each.is_internal == is_internal)
        return max(own, key=lambda each: each.length, default=None)

    @cached_property
    def steps(self) -> Vector:
        """The levels at which a face starts or ends, and some between. Radii are taken midway."""
        ends = np.unique(np.round([end for s in self.sides for end in (s.low, s.high)], 3))
        steps = np.union1d(ends, np.linspace(0, self.length, _SLICES + 1).round(3))
        least = min(limit.ROUNDING, self.length / _SLICES / 2)  # a shim is thinner than that
        return np.asarray(steps[np.diff(steps, prepend=-1) > least])

    @cached_property
    def levels(self) -> Vector:
        return (self.steps[:-1] + self.steps[1:]) / 2

    @cached_property
    def outer(self) -> Vector:
        """The greatest radius at each level."""
        reaches = [side.reach(self.levels, 1) for side in self.sides]
        return np.asarray(np.nan_to_num(np.fmax.reduce(reaches)))

    @cached_property
    def inner(self) -> Vector:
        """The least radius of any face at each level, which is a bore's if there is one."""
        reaches = [side.reach(self.levels, -1) for side in self.sides]
        return np.asarray(np.nan_to_num(np.fmin.reduce(reaches)))

    @cached_property
    def core(self) -> tuple[float, float] | None:
        """The first and the last level at which the axis passes through a face."""
        hits = [level for side in self.sides for level in self._hits(side)]
        return (min(hits), max(hits)) if hits else None

    @cached_property
    def bore(self) -> float:
        """The least diameter of the hole right through, or zero."""
        return 0.0 if self.core or not len(self.inner) else 2 * float(self.inner.min())

    def lands(self, radii: Vector) -> list[Land]:
        """The runs of levels at which some radii stay the same."""
        found, start = [], 0
        for end in range(1, len(radii) + 1):
            if (
                end == len(radii)
                or abs(radii[end] - radii[start]) > limit.CLOSE_SHARE * radii[start]
            ):
                radius = float(np.median(radii[start:end]))
                found.append(Land(float(self.steps[start]), float(self.steps[end]), radius))
                start = end
        return found

    def is_outside(self, side: Side) -> bool:
        """Whether a face is part of the skin, rather than of an end, a bore or a socket."""
        if side.role is FaceRole.END or (side.role is FaceRole.FLAT and side.offset < 0):
            return False
        within = (self.levels > side.low) & (self.levels < side.high)
        reach = side.reach(self.levels[within], 1)
        return bool((reach >= (1 - limit.LEAST_STEP) * self.outer[within]).any())

    @cached_property
    def flats(self) -> list[Side]:
        """The outer flats that make the largest regular polygon, as those of a hexagon do."""
        outward = [
            s
            for s in self.with_role(FaceRole.FLAT)
            if s.offset > limit.SAME_SIZE and self.is_outside(s)
        ]
        best: list[Side] = []
        for offset in {round(side.offset, 1) for side in outward}:
            alike = [side for side in outward if abs(side.offset - offset) < limit.SAME_TO_A_TENTH]
            if is_polygon(alike) and sum(s.area for s in alike) > sum(s.area for s in best):
                best = alike
        return best

    @cached_property
    def turned_share(self) -> float:
        """The share of the skin that is round about the axis, threaded or a regular polygon."""
        skin = [side for side in self.sides if self.is_outside(side)]
        odd = (s for s in skin if s.role in (FaceRole.FLAT, FaceRole.OTHER) and s not in self.flats)
        return 1 - sum(side.area for side in odd) / (sum(side.area for side in skin) or math.inf)

    @cached_property
    def gap(self) -> float:
        """The widest angle about the axis in which there is no material."""
        back = self.frame.inverse()
        pairs = [[back.point(ends)[:, :2] for ends in side.face.segments] for side in self.sides]
        first, last = (np.arctan2(*np.concatenate(ends).T) for ends in zip(*pairs, strict=True))
        last += math.tau * np.round((first - last) / math.tau)
        return math.tau - swept_arc(np.sort(np.column_stack([first, last]), axis=1))[1]

    def _is_on_axis(self, frame: Frame) -> bool:
        return is_coaxial(self.frame, frame, limit.SAME_SIZE)

    def _side(self, face: Face, role: FaceRole | None) -> Side:
        points = face.extremes
        surface = face.surface
        if surface and surface.kind is Shape.SPHERE:
            poles = surface.frame.origin + surface.radius * np.array([self.frame.z, -self.frame.z])
            points = np.concatenate([points, poles[face.covers(poles)]])
        local = (points - self.frame.origin) @ self.frame.rotation
        radii, levels = np.hypot(local[:, 0], local[:, 1]), local[:, 2]
        summed = vector_area(face) @ self.frame.rotation
        area = math.hypot(*summed)
        normal = summed / max(area, 1e-12)
        role = role or self._role(face)
        if role in (FaceRole.ROUND, FaceRole.THREAD):
            edges = float(np.linalg.norm(np.subtract(*face.segments), axis=1).sum())
            slant = math.hypot(np.ptp(radii), np.ptp(levels) if role is FaceRole.ROUND else 0)
            area = max(area, slant * max(edges / 2 - slant, math.pi * float(radii.mean())))
        elif surface and surface.kind is Shape.CYLINDER and face.edges:
            height = float(np.ptp(surface.local(face.rim)[:, 2]))
            area = surface.radius * height * swept_arc(face.turns)[2]
        if role is FaceRole.FLAT and face.edges:
            # A flat comes nearest to the axis between its corners, as that of a socket does.
            along = local[:, :2] @ [-normal[1], normal[0]]
            if along.min() < 0 < along.max():
                radii = np.append(radii, [abs(local[0] @ normal)] * 2)
                levels = np.append(levels, [levels.min(), levels.max()])
        return Side(face, role, radii, levels, area, normal, float(local[0] @ normal))

    def _role(self, face: Face) -> FaceRole:
        surface = face.surface
        if surface is None:
            back = self.frame.inverse()
            lines = [back.point(edge.points) for edge in face.edges]
            turned = list(map(_is_turned_edge, lines))
            is_round = any(turned) and (all(turned) or _is_revolved(back.point(face.extremes)))
            return FaceRole.ROUND if is_round else FaceRole.OTHER
        if surface.kind is Shape.PLANE:
            cosine = abs(float(surface.frame.z @ self.frame.z))
            if cosine > math.cos(limit.PARALLEL):
                return FaceRole.END
            return FaceRole.FLAT if cosine < limit.NEARLY_PARALLEL else FaceRole.OTHER
        if surface.kind is Shape.SPHERE:
            aside = math.hypot(*cross(surface.frame.origin - self.frame.origin, self.frame.z))
            return FaceRole.ROUND if aside < limit.SAME_SIZE else FaceRole.OTHER
        return FaceRole.ROUND if self._is_on_axis(surface.frame) else FaceRole.OTHER

    def _hits(self, side: Side) -> Iterator[float]:
        surface, on_axis = side.face.surface, self.frame.point([[1e-4, 3e-4, side.low]])
        if side.radii.min() < max(
            limit.SAME_SIZE, limit.LEAST_STEP * self.radius * (surface is None)
        ):
            yield float(side.levels[side.radii.argmin()])
        elif side.role is FaceRole.END and side.face.covers(on_axis)[0]:
            yield side.low


def is_polygon(flats: list[Side]) -> bool:
    """Whether flats face four, six, eight or twelve ways, evenly round."""
    return side_count(flats) in (4, 6, 8, 12)


def side_count(flats: list[Side]) -> int:
    """The number of ways in which flats face, if those are evenly spaced, or else zero."""
    angles = np.sort([math.atan2(side.normal[1], side.normal[0]) for side in flats])
    gaps = np.diff(angles, append=angles[:1] + math.tau)
    gaps = gaps[gaps > limit.NEARLY_PARALLEL]
    return len(gaps) if len(gaps) and np.ptp(gaps) < limit.NEARLY_PARALLEL else 0


def main_axes(solid: Solid) -> list[Frame]:
    """The lines about which a solid has round faces, that with the most area first."""
    areas: dict[Frame, float] = {}

    def add(frame: Frame, area: float) -> None:
        line = next((known for known in areas if is_coaxial(known, frame, limit.SAME_SIZE)), frame)
        areas[line] = areas.get(line, 0.0) + area

    for thread in find_threads(solid):
        add(thread.frame, math.pi * thread.major * thread.length)
    turned = [
        (_extent(face), face.surface.frame)
        for face in solid.faces
        if face.surface and face.surface.kind in (Shape.CYLINDER, Shape.CONE, Shape.TORUS)
    ]
    for area, frame in sorted(turned, key=lambda each: -each[0])[:_MOST_AXES]:
        add(frame, area)
    return sorted(areas, key=lambda line: -areas[line])


def _extent(face: Face) -> float:
    """Roughly the area of a round face."""
    assert face.surface
    x, y, z = face.surface.local(face.extremes).T
    radii = np.hypot(x, y)
    slant = math.hypot(np.ptp(radii), np.ptp(z))
    edges = float(np.linalg.norm(np.subtract(*face.segments), axis=1).sum())
    return slant * min(max(edges / 2 - slant, edges / 8), math.tau * float(radii.max()))


def _is_revolved(points: Matrix) -> bool:
    """Whether points go round z on one profile, as those of a dome with a cross cut in it do."""
    x, y, z = points.T
    radii = np.hypot(x, y)
    if math.hypot(x.mean(), y.mean()) > radii.mean() * math.cos(limit.MOSTLY_ALONG):
        return False
    # Taken in order along a profile, they stray from its chord once and come back.
    for along, across in ((radii + z, radii - z), (radii - z, radii + z)):
        if np.abs(np.diff(across[along.argsort()])).sum() < np.ptp(along):
            return True
    return False


def _is_turned_edge(line: Vector) -> bool:
    """Whether an edge is a circle about z, or lies in a plane through z."""
    radii = np.hypot(line[:, 0], line[:, 1])
    furthest = line[radii.argmax()]
    aside = np.abs(line[:, 0] * furthest[1] - line[:, 1] * furthest[0]) / max(radii.max(), 1e-9)
    return bool(
        max(np.ptp(radii), np.ptp(line[:, 2])) < limit.SAME_SIZE or aside.max() < limit.SAME_SIZE
    )

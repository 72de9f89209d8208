"""A solid as a lathe would see it, about its main axis. Lengths are in mm, angles in rad."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from statistics import median

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.repeats import is_coaxial
from oamonto.mechanics.elements.sides import FaceRole, Side, sides_about
from oamonto.mechanics.elements.threads import DrawnThread, find_threads, rows_beside_threads
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.rims import in_frame, in_frames, rims_of
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.geometry.solids import Solid, swept_arc
from oamonto.mechanics.screw_theory import cross_rows

_SLICES = 40
"""The radius is taken at so many even levels, and between the ends of all faces."""
_MOST_AXES = 80
"""Only so many of the largest round faces are asked for the main axis."""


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
        heights = (np.concatenate([face.extremes for face in solid.faces]) - axis.origin) @ axis.z
        self.solid = solid
        self.frame = Frame(axis.rotation, axis.point([0, 0, heights.min()]))
        self.threads = [each for each in find_threads(solid) if self._is_on_axis(each.frame)]

    @cached_property
    def sides(self) -> list[Side]:
        roles = {face: FaceRole.THREAD for thread in self.threads for face in thread.faces}
        rows = (row for row in rows_beside_threads(self.solid) if not row.is_straight)
        roles |= {
            f: FaceRole.TOOTH for row in rows if self._is_on_axis(row.frame) for f in row.faces
        }
        return sides_about(self.solid, self.frame, roles)

    @cached_property
    def length(self) -> float:
        return max(side.high for side in self.sides)

    @cached_property
    def radius(self) -> float:
        return float(max(side.outer[1, 1] for side in self.sides))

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
        return np.asarray(np.fmax.reduce(self._outer_reaches, initial=0))

    @cached_property
    def inner(self) -> Vector:
        """The least radius of any face at each level, which is a bore's if there is one."""
        least = np.fmin.reduce(self._reaches([side.inner for side in self.sides]))
        return np.where(np.isnan(least), 0, least)

    @cached_property
    def core(self) -> tuple[float, float] | None:
        """The first and the last level at which the axis passes through a face."""
        hits = [level for side in self.sides for level in self._hits(side)]
        return (min(hits), max(hits)) if hits else None

    @cached_property
    def bore(self) -> float:
        """The least diameter of the hole right through, or zero."""
        return 0.0 if self.core or not len(self.inner) else 2 * float(self.inner.min())

    def lands(self, at_levels: Vector) -> list[Land]:
        """The runs of levels at which some radii stay the same."""
        found, start, radii = [], 0, at_levels.tolist()
        for end in range(1, len(radii) + 1):
            if (
                end == len(radii)
                or abs(radii[end] - radii[start]) > limit.CLOSE_SHARE * radii[start]
            ):
                radius = median(radii[start:end])
                found.append(Land(float(self.steps[start]), float(self.steps[end]), radius))
                start = end
        return found

    def is_outside(self, side: Side) -> bool:
        """Whether a face is part of the skin, rather than of an end, a bore or a socket."""
        if side.role is FaceRole.END or (side.role is FaceRole.FLAT and side.offset < 0):
            return False
        return side in self._outermost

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
        rims = rims_of(self.solid)
        x, y, _ = in_frame(rims.points, self.frame)
        ends = np.array([first := np.arctan2(y, x), first + rims.turns(first)])
        return math.tau - swept_arc(np.column_stack([ends.min(axis=0), ends.max(axis=0)]))[1]

    @cached_property
    def _outer_reaches(self) -> Matrix:
        return self._reaches([side.outer for side in self.sides])

    @cached_property
    def _outermost(self) -> set[Side]:
        """The faces that at some level between their ends reach about as far out as any."""
        low, high = np.transpose([(side.low, side.high) for side in self.sides])[..., None]
        is_out = self._outer_reaches >= (1 - limit.LEAST_STEP) * self.outer
        is_out &= (self.levels > low) & (self.levels < high)
        return set(compress(self.sides, np.asarray(is_out.any(axis=1))))

    def _reaches(self, corners: list[Matrix]) -> Matrix:
        """For each face its radius at each level, or NaN beyond its ends."""
        return np.array([np.interp(self.levels, c[0], c[1], np.nan, np.nan) for c in corners])

    def _is_on_axis(self, frame: Frame) -> bool:
        return is_coaxial(self.frame, frame, limit.SAME_SIZE)

    def _hits(self, side: Side) -> Iterator[float]:
        level, least = side.inner[:, 1].tolist()
        if least < max(limit.SAME_SIZE, limit.LEAST_STEP * self.radius * (side.kind is None)):
            yield level
        elif side.role is FaceRole.END and side.is_round_axis:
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
    """The lines about which a solid has round faces, that with the most area first.

    Areas are rounded, so that of like holes the first in the file leads, and not the noise.
    """
    found = [(math.pi * each.major * each.length, each.frame) for each in find_threads(solid)]
    found += sorted(_round_faces(solid), key=lambda each: -round(each[0], 6))[:_MOST_AXES]
    origins = np.reshape([frame.origin for _, frame in found], (-1, 3))
    axes = np.reshape([frame.z for _, frame in found], (-1, 3))
    aside = np.linalg.norm(cross_rows(origins[:, None] - origins, axes), axis=2)
    is_on = (np.abs(axes @ axes.T) >= math.cos(limit.PARALLEL)) & (aside < limit.SAME_SIZE)
    areas: dict[int, float] = {}
    for at, own in enumerate(is_on.tolist()):
        line = next(filter(own.__getitem__, areas), at)
        areas[line] = areas.get(line, 0.0) + found[at][0]
    return [found[line][1] for line in sorted(areas, key=lambda line: -round(areas[line], 6))]


def _round_faces(solid: Solid) -> list[tuple[float, Frame]]:
    """Roughly the area of each cylinder, cone and torus, and its frame."""
    frames = {
        at: face.surface.frame
        for at, face in enumerate(solid.faces)
        if face.surface and face.surface.kind in (Shape.CYLINDER, Shape.CONE, Shape.TORUS)
    }
    if not frames:
        return []
    runs = Runs.of(points := [solid.faces[at].extremes for at in frames])
    x, y, z = in_frames(np.concatenate(points), runs, [*frames.values()])
    radii, edges = np.sqrt(x * x + y * y), rims_of(solid).lengths[list(frames)]
    slants = np.hypot(runs.max(radii) - runs.min(radii), runs.max(z) - runs.min(z))
    around = np.minimum(np.maximum(edges / 2 - slants, edges / 8), math.tau * runs.max(radii))
    return list(zip((slants * around).tolist(), frames.values(), strict=True))

"""A design's shafts, bores and flats as arrays, worked out once for all its occurrences."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry.boxes import box_of
from oamonto.mechanics.geometry.contacts import DesignFeatures
from oamonto.mechanics.geometry.features import Patch
from oamonto.mechanics.geometry.solids import swept_arc
from oamonto.mechanics.joints import thresholds as limit
from oamonto.mechanics.joints.touches import Section
from oamonto.mechanics.screw_theory import norm, rejection

_OFF_BORDER = 1.3e-3
"""Keeps round figures off the borders between classes, when rounding to two places."""
_ACROSS_CORNERS = 2 / math.sqrt(3)


@dataclass(frozen=True, eq=False)
class ShaftOrBore:
    """A cylinder or a hexagon, from `start` along `axis`. A hexagon's diameter is across flats."""

    patch: Patch
    start: Vector
    axis: Vector
    length: float
    diameter: float
    internal: bool
    profile: Section

    @cached_property
    def ends(self) -> Matrix:
        return np.array([self.start, self.start + self.length * self.axis])

    def diameter_in(self, other: "ShaftOrBore") -> float:
        """A hexagon bar lies in a round bore with its corners."""
        is_cornered = self.profile is Section.HEXAGON and other.profile is not Section.HEXAGON
        return self.diameter * (_ACROSS_CORNERS if is_cornered and not self.internal else 1)


@dataclass(frozen=True, eq=False)
class DesignShape(DesignFeatures):
    """The features of one design, sorted for the search."""

    key: str
    """The same only for shapes of the same features, since it is their name in the cache."""

    @cached_property
    def numbers(self) -> dict[Patch, int]:
        return {patch: number for number, patch in enumerate(self.patches)}

    @cached_property
    def flats(self) -> list[Patch]:
        return [patch for patch in self.patches if patch.surface.kind is Shape.PLANE]

    @cached_property
    def flat_arrays(self) -> tuple[Matrix, Matrix, Matrix]:
        """The flats' centres, outward normals and boxes."""
        return (
            np.reshape([flat.frame.origin for flat in self.flats], (-1, 3)),
            np.reshape([flat.frame.z for flat in self.flats], (-1, 3)),
            np.reshape([flat.box for flat in self.flats], (-1, 2, 3)),
        )

    @cached_property
    def seats(self) -> list[Patch]:
        """The cones, spheres and tori."""
        return [p for p in self.patches if p.surface.kind not in (Shape.PLANE, Shape.CYLINDER)]

    @cached_property
    def rounds(self) -> list[ShaftOrBore]:
        cylinders = (patch for patch in self.patches if patch.surface.kind is Shape.CYLINDER)
        return [*map(_round, cylinders), *_hexagons(self.flats)]

    @cached_property
    def round_arrays(self) -> tuple[Matrix, Matrix, Vector, Vector]:
        """The rounds' middles, axes, half lengths and radii."""
        return (
            np.reshape([each.start + each.length / 2 * each.axis for each in self.rounds], (-1, 3)),
            np.reshape([each.axis for each in self.rounds], (-1, 3)),
            np.array([each.length / 2 for each in self.rounds]),
            np.array([each.diameter / 2 for each in self.rounds]),
        )

    @cached_property
    def shafts(self) -> list[ShaftOrBore]:
        """The outer cylinders that go more than half way round."""
        kinds = (Section.ROUND, Section.NOTCHED)
        return [each for each in self.rounds if not each.internal and each.profile in kinds]

    @cached_property
    def points(self) -> Matrix:
        return np.concatenate([face.extremes for patch in self.patches for face in patch.faces])

    @cached_property
    def size(self) -> list[float]:
        """Its thickness, width and length, square to its largest feature however it was drawn."""
        largest = max(self.flats or self.patches, key=lambda each: max(each.sizes.values()))
        low, high = box_of(self.points @ largest.frame.rotation)
        return sorted((high - low).tolist())

    @cached_property
    def stick(self) -> "Stick | None":
        """The design as a screw, pin or roller: solid, and nowhere far from one shaft's axis."""
        if not self.shafts:
            return None
        longest = max(each.length for each in self.shafts)
        shanks = (each for each in self.shafts if each.length > longest / 2)
        shank = max(
            shanks, key=lambda each: (each.diameter * (each.length > each.diameter), each.length)
        )
        offsets = self.points - shank.start
        heights = offsets @ shank.axis
        radii = np.linalg.norm(offsets - np.outer(heights, shank.axis), axis=1)
        low, high = float(heights.min()), float(heights.max())
        bores = (e for e in self.rounds if e.internal and e.patch.through)
        is_tube = any(
            abs(each.axis @ shank.axis) > limit.PARALLEL
            and norm(rejection(each.start - shank.start, shank.axis)) < each.diameter / 2
            and each.length > limit.TUBE_BORE * (high - low)
            and each.profile is Section.ROUND
            and len(self.patches) < limit.TUBE_FACES
            for each in bores
        )
        if is_tube or radii.max() > limit.WIDEST_HEAD * shank.diameter / 2:
            return None
        wide = heights[radii > limit.WIDER * shank.diameter / 2]
        has_head = (
            len(wide) > 0
            and min(wide.max() - low, high - wide.min()) < limit.LONGEST_HEAD * shank.diameter
        )
        return Stick(shank, shank.start + np.outer([low, high], shank.axis), bool(has_head))


@dataclass(frozen=True, eq=False)
class Stick:
    shank: ShaftOrBore
    ends: Matrix
    """Of the whole part, on its axis."""
    has_head: bool
    """Whether it is a fifth wider than its shank at one end, and nowhere else."""


def _round(patch: Patch) -> ShaftOrBore:
    profile = Section.ROUND if patch.is_whole else Section.HALF
    if not patch.is_whole:
        pieces, span = 1, patch.wrap
        if len(patch.faces) > 1:
            arcs = np.array([_arc(patch, number) for number in range(len(patch.faces))])
            pieces, span = len(np.unique(arcs[:, 0].round(2))), swept_arc(arcs)[1]
        is_ribbed = span > limit.SPLINE_SPAN and patch.wrap < limit.SPLINE_LANDS
        if pieces >= limit.FEWEST_SPLINES and is_ribbed:
            profile = Section.SPLINE
        elif span > limit.HALF_TURN:
            profile = Section.NOTCHED
    sizes, frame = patch.sizes, patch.frame
    return ShaftOrBore(
        patch,
        frame.origin,
        frame.z,
        sizes["length"],
        sizes["diameter"],
        bool(patch.internal),
        profile,
    )


def _arc(patch: Patch, number: int) -> tuple[float, float]:
    """The angles between which one face of a cylinder lies."""
    starts, ends = (patch.surface.chart(each)[:, 0] for each in patch.faces[number].segments)
    ends = ends + math.tau * np.round((starts - ends) / math.tau)
    start, span, _ = swept_arc(np.sort(np.column_stack([starts, ends]), axis=1))
    return start % math.tau, start % math.tau + span


def _hexagons(flats: Sequence[Patch]) -> Iterator[ShaftOrBore]:
    """Six flats that face each other in pairs, at one distance from one axis."""
    if len(flats) < 6:
        return
    centres = np.array([flat.frame.origin for flat in flats])
    normals = np.array([flat.frame.z for flat in flats])
    facing = defaultdict(list)
    for number, normal in enumerate((normals.round(3) + 0.0).tolist()):
        facing[tuple(normal)].append(number)
    pairs = defaultdict(list)
    for normal, numbers in facing.items():
        opposite = tuple(0.0 - each for each in normal)
        others = facing.get(opposite, []) if opposite > normal else []
        if not others or not any(_is_sixty(normals @ normals[numbers[0]])):
            continue
        for one in numbers:
            offsets = centres[one] - centres[others]
            across = offsets @ normals[one]
            aside = np.linalg.norm(offsets - np.outer(across, normals[one]), axis=1)
            for index in np.flatnonzero(aside < limit.HEXAGON_ASKEW * np.abs(across)):
                middle = (centres[one] + centres[others[index]]) / 2
                pairs[round(float(across[index]) + _OFF_BORDER, 2)].append((one, middle))
    for across, alike in pairs.items():
        yield from _hexagons_across(across, alike, flats, normals)


def _hexagons_across(
    across: float, pairs: list[tuple[int, Vector]], flats: Sequence[Patch], normals: Matrix
) -> Iterator[ShaftOrBore]:
    middles, taken = np.array([middle for _, middle in pairs]), set[int]()
    for index, (one, middle) in enumerate(pairs if len(pairs) > 2 else []):
        near = np.flatnonzero(
            np.linalg.norm(middles - middle, axis=1) < limit.HEXAGON_ASKEW * abs(across)
        )
        others = [pairs[each][0] for each in near if each != index]
        if index in taken or len(others) != 2 or not all(_is_sixty(normals[others] @ normals[one])):
            continue
        taken.update(near.tolist())
        axis = np.cross(normals[one], normals[others[0]])
        axis /= norm(axis)
        centre = middles[near].mean(axis=0)
        heights = (np.concatenate([face.rim for face in flats[one].faces]) - centre) @ axis
        start, length = centre + heights.min() * axis, float(np.ptp(heights))
        size = 2 * abs(float((flats[one].frame.origin - middle) @ normals[one]))
        yield ShaftOrBore(flats[one], start, axis, length, size, across < 0, Section.HEXAGON)


def _is_sixty(cosines: Vector) -> list[bool]:
    return list((np.abs(np.abs(cosines) - 0.5) < limit.OPPOSED).tolist())

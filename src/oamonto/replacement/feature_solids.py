"""The material that typed features show, as solids for the test of overlaps that CAD models get.

A shaft or a key is solid. A face or a hole shows only a thin layer behind its surface.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from oamonto.mechanics.feature_shapes import ROUND
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.alignment import PARALLEL
from oamonto.mechanics.geometry.extents import FlatOutline
from oamonto.mechanics.geometry.mesh import Manifold, Mesh
from oamonto.model.features import Shape
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.thresholds import FACET_ERROR, KNOWN_LAYER, SKIN

_ENDLESS = 1e4
"""The length of a hole that states none, in mm."""
_FACETS = (16, 512)


@dataclass(frozen=True, eq=False)
class FeatureSolid:
    """One part, as far as its features describe it, in their frame."""

    features: Sequence[PlacedFeature]

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh.of(union(self._materials.values()), FACET_ERROR)

    def feature_at(self, point: Vector) -> PlacedFeature | None:
        """The feature that shows material at a point. Of several, a hole or a face comes first."""
        rows = np.ascontiguousarray(point[None], float)
        found = (each for each, solid in self._materials.items() if solid.winding_number(rows)[0])
        return min(found, key=lambda each: each.internal is False, default=None)

    @cached_property
    def _materials(self) -> dict[PlacedFeature, Manifold]:
        holes = {each: cut for each in self.features if each.internal and (cut := _hollow(each))}
        every, found = union(holes.values()), {}
        for feature in self.features:
            if feature.outline:
                found[feature] = _behind_face(feature.outline) - every
            elif feature in holes and feature.shape in ROUND and feature.frame and feature.length:
                # A counterbore takes the wall away. A longer hole is one that has a step in it.
                cuts = (cut for other, cut in holes.items() if not _has_step(other, feature))
                across = 2 * (_radius(feature) + FACET_ERROR + KNOWN_LAYER)
                wall = prism(feature.frame, across, (0, 0), feature.length) - union(cuts)
                found[feature] = self._within_shafts(wall, feature)
            elif feature.internal is False and (solid := body(_to_pitch_circle(feature))):
                found[feature] = solid - every - self._bore_by_faces
        return found

    def _within_shafts(self, wall: Manifold, hole: PlacedFeature) -> Manifold:
        """The wall of a hole across a shaft ends at that shaft's round surface."""
        shafts = [each for each in self.features if each.internal is False]
        if not any(is_across(hole, each) for each in shafts):
            return wall
        return wall ^ union(filter(None, map(body, shafts)))

    @cached_property
    def _bore_by_faces(self) -> Manifold:
        """A ring may show its bore only by its face. A shoulder's opening is filled by a shaft."""
        shafts = [_radius(s) for s in self.features if s.internal is False and s.shape in ROUND]
        faces = (each.outline for each in self.features if each.outline and each.outline.opening)
        rings = (f for f in faces if all(2 * each > f.opening + 2 * SKIN for each in shafts))
        return union(
            prism(_back(f.frame, _ENDLESS), f.opening, (0, 0), 2 * _ENDLESS) for f in rings
        )


def solids_of(features: Iterable[PlacedFeature]) -> list[FeatureSolid]:
    """One for each part that has some of the features."""
    parts: dict[object, list[PlacedFeature]] = {}
    for feature in features:
        parts.setdefault(feature.artifact, []).append(feature)
    return [FeatureSolid(each) for each in parts.values()]


def joined(solids: Sequence[FeatureSolid]) -> Mesh:
    if len(solids) == 1:
        return solids[0].mesh
    return Mesh.of(union(each.mesh.manifold for each in solids), FACET_ERROR)


def is_across(hole: PlacedFeature, shaft: PlacedFeature) -> bool:
    """Whether the middle of a hole lies in a round feature that runs another way."""
    if not (hole.frame and shaft.frame and shaft.length and shaft.shape in ROUND):
        return False
    x, y, z = shaft.frame.inverse().point(hole.frame.point([0, 0, (hole.length or 0.0) / 2]))
    is_within = math.hypot(x, y) < _radius(shaft) and 0 < z < shaft.length
    return bool(is_within and abs(hole.frame.z @ shaft.frame.z) < math.cos(10 * PARALLEL))


def body(feature: PlacedFeature, margin: float = 0.0) -> Manifold | None:
    """The room that a round feature, a key or a slot takes up, if its place and sizes are known."""
    section = feature.sizes.get("width", 0.0), feature.sizes.get("depth", 0.0)
    is_sized = feature.outer_diameter if feature.shape in ROUND else all(section)
    if not (
        feature.frame and feature.length and is_sized and feature.shape in (*ROUND, Shape.SLOT)
    ):
        return None
    return prism(feature.frame, feature.outer_diameter, section, feature.length, margin)


def prism(
    frame: Frame,
    diameter: float | None,
    section: tuple[float, float],
    length: float,
    margin: float = 0.0,
) -> Manifold:
    """Round or else square, from a frame's origin along its z, and grown by a margin."""
    import manifold3d

    height = length + 2 * margin
    if diameter:
        radius = diameter / 2 + margin
        facets = np.clip(math.pi * math.sqrt(max(radius, 0) / (2 * FACET_ERROR)), *_FACETS)
        solid = manifold3d.Manifold.cylinder(height, radius, -1.0, 4 * math.ceil(facets / 4))
    else:
        size = np.array(section) + 2 * margin
        solid = manifold3d.Manifold.cube([*size, height]).translate([*(-size / 2), 0])
    return solid.translate([0, 0, -margin]).transform(frame.matrix[:3])


def behind_openings(
    face: PlacedFeature, points: Matrix, features: Iterable[PlacedFeature]
) -> NDArray[np.bool_]:
    """Which points of a face lie over a hole or a slot of its own part."""
    found = np.zeros(len(points), dtype=bool)
    for hole in features if face.frame else ():
        if not (hole.internal and hole.frame and face.frame and hole.shape in (*ROUND, Shape.SLOT)):
            continue
        # The flat of a D-shaped bore lies within the circle of that bore.
        is_flat = hole.wrap <= math.tau - PARALLEL and abs(hole.frame.z @ face.frame.z) < PARALLEL
        if is_flat or hole.artifact not in (face.artifact, None):
            continue
        x, y, z = ((points - SKIN * face.frame.z - hole.frame.origin) @ hole.frame.rotation).T
        if hole.shape is Shape.SLOT:
            width, depth = (hole.sizes.get(size, 0.0) for size in ("width", "depth"))
            inside = (2 * np.abs(x) <= width) & (2 * np.abs(y) <= depth)
        else:
            inside = np.hypot(x, y) <= _radius(hole)
        found |= inside & (z >= 0) & (z <= hole.length) if hole.length else inside
    return found


def union(solids: Iterable[Manifold]) -> Manifold:
    import manifold3d

    return manifold3d.Manifold.batch_boolean(list(solids), manifold3d.OpType.Add)


def _radius(feature: PlacedFeature) -> float:
    """Teeth count up to their pitch circle, since those of two gears reach between each other."""
    size = "pitchDiameter" if feature.shape is Shape.GEAR_TEETH else "diameter"
    return feature.sizes.get(size, 0.0) / 2


def _to_pitch_circle(feature: PlacedFeature) -> PlacedFeature:
    return feature.resized({**feature.sizes, "module": 0.0})


def _hollow(hole: PlacedFeature) -> Manifold | None:
    if hole.frame and not hole.length:
        sizes = {**hole.sizes, "length": 2 * _ENDLESS}
        hole = hole.resized(sizes, frame=_back(hole.frame, _ENDLESS))
    return body(_to_pitch_circle(hole), FACET_ERROR)


def _behind_face(face: FlatOutline) -> Manifold:
    section = face.width or 0.0, face.length or 0.0
    layer = prism(_back(face.frame, KNOWN_LAYER), face.diameter, section, KNOWN_LAYER)
    return (
        layer - prism(_back(face.frame, 1.0), face.opening, section, 2) if face.opening else layer
    )


def _back(frame: Frame, by: float) -> Frame:
    return Frame(frame.rotation, frame.point([0, 0, -by]))


def _has_step(hole: PlacedFeature, narrower: PlacedFeature) -> bool:
    is_longer = (hole.length or 0.0) > (narrower.length or 0.0)
    return is_longer and hole.shape is Shape.CYLINDER and not narrower.through

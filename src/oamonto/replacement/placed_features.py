"""A feature's geometry placed in the frame of a place, with its limits and tolerances."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.feature_shapes import SIDED, shown_word
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.alignment import Locus, Site
from oamonto.mechanics.geometry.boxes import Box
from oamonto.mechanics.geometry.extents import FlatOutline
from oamonto.mechanics.tolerancing.limits import Limits
from oamonto.model.features import Feature, Geometry, Shape, read_feature
from oamonto.model.tolerances import (
    GeometricTolerance,
    datum_features,
    geometric_tolerances,
    read_size,
)
from oamonto.replacement.thresholds import ROUNDED_PITCH, ROUNDED_PITCH_SHARE, usual_tolerance

_DEDENDUM = 1.25
"""In modules, of the basic rack of ISO 53."""
_LOCI = {
    Shape.POINT: Locus.POINT,
    Shape.SPHERE: Locus.POINT,
    Shape.PLANE: Locus.PLANE,
    Shape.CIRCLE: Locus.STATION,
    Shape.TORUS: Locus.STATION,
    Shape.CONE: Locus.STATION,
}


@dataclass(frozen=True)
class FeatureControlFrame:
    """A geometric tolerance, with the features of each of its datums."""

    tolerance: GeometricTolerance
    datums: tuple[tuple["PlacedFeature", ...], ...]


@dataclass(frozen=True, eq=False)
class PlacedFeature:
    """The `Geometry` of a feature, at a frame. A feature that rework is to cut has no node."""

    name: str
    geometry: Geometry
    frame: Frame | None
    limits: Mapping[str, Limits] = field(default_factory=dict)
    left_handed: bool = False
    wrap: float = math.tau
    """How far it goes round its axis."""
    controls: tuple[FeatureControlFrame, ...] = ()
    node: Node | None = None
    artifact: Node | None = None
    reworked: bool = False
    recut: bool = False
    """Whether rework makes its whole surface anew, and so to any tolerance that is asked."""

    @property
    def shape(self) -> Shape | None:
        return self.geometry.shape

    @property
    def sizes(self) -> Mapping[str, float]:
        return self.geometry.sizes

    @property
    def internal(self) -> bool | None:
        return self.geometry.internal

    @property
    def through(self) -> bool | None:
        return self.geometry.through

    @property
    def kind(self) -> str:
        """Its shape in a drawing's words, such as `hole`."""
        return shown_word(self.shape, self.internal) if self.shape else "feature"

    @property
    def length(self) -> float | None:
        """How far it runs along its axis."""
        return None if self.shape in (Shape.PLANE, Shape.LINE) else self.sizes.get("length")

    @property
    def outer_diameter(self) -> float | None:
        """Across a round feature. Of teeth, across their tips: one module beyond the pitch."""
        if self.shape is not Shape.GEAR_TEETH:
            return self.sizes.get("diameter")
        pitch, tips = self.sizes.get("pitchDiameter"), 2 * self.sizes.get("module", 0.0)
        return pitch and (pitch - tips if self.internal else pitch + tips)

    @property
    def root_diameter(self) -> float:
        """Across the sound material of a round feature. Of teeth, across their roots."""
        if self.shape is not Shape.GEAR_TEETH:
            return self.sizes.get("diameter", 0.0)
        roots = 2 * _DEDENDUM * self.sizes.get("module", 0.0)
        return self.sizes.get("pitchDiameter", 0.0) + (roots if self.internal else -roots)

    @property
    def has_fit(self) -> bool:
        """Whether its diameter has the close limits of a seat."""
        limits = self.limits.get("diameter")
        return bool(limits and limits.high - limits.low < usual_tolerance(limits.high) / 2)

    @cached_property
    def site(self) -> Site | None:
        if self.frame is None or self.shape is None:
            return None
        tapers = self.shape is Shape.CONE or bool(self.sizes.get("bevelAngle"))
        locus = Locus.STATION if tapers else _LOCI.get(self.shape, Locus.AXIS)
        sensed = tapers or self.shape is Shape.PLANE
        return Site(locus, self.frame, self.length, sensed, self.shape is Shape.SLOT)

    @cached_property
    def outline(self) -> FlatOutline | None:
        """Of a face whose extent is known."""
        width, length, diameter = map(self.sizes.get, ("width", "length", "diameter"))
        if self.shape is not Shape.PLANE or not self.frame or not (diameter or (width and length)):
            return None
        return FlatOutline(
            self.frame, width, length, diameter, self.sizes.get("innerDiameter", 0.0)
        )

    def moved(self, by: Frame) -> "PlacedFeature":
        return replace(self, frame=self.frame and by @ self.frame)

    def resized(self, sizes: Mapping[str, float], **changes: Any) -> "PlacedFeature":
        """The same with other sizes, and with changes to its other fields."""
        return replace(self, geometry=replace(self.geometry, sizes=sizes), **changes)

    def span_along(self, frame: Frame) -> tuple[float, float] | None:
        """Where it begins and ends along a frame's z."""
        if self.frame is None or self.length is None:
            return None
        start = float((self.frame.origin - frame.origin) @ frame.z)
        end = start + self.length * float(self.frame.z @ frame.z)
        return min(start, end), max(start, end)

    def bounds(self, by: Frame) -> Box | None:
        """How far the material reaches that this feature proves, once it is moved."""
        if self.frame is None or self.shape in (None, Shape.POINT, Shape.LINE, Shape.CIRCLE):
            return None
        frame, sizes, length = by @ self.frame, self.sizes, self.length or 0.0
        across = self.outer_diameter or 0.0
        if self.shape is Shape.SLOT and self.internal:
            return None
        if self.shape is Shape.SPHERE:
            reach = 0.0 if self.internal else across / 2
            return np.array([frame.origin - reach, frame.origin + reach])
        if self.shape in (Shape.PLANE, Shape.SLOT) and not across:
            along = sizes.get("length" if self.shape is Shape.PLANE else "depth", 0.0)
            half = np.array([sizes.get("width", 0.0) / 2, along / 2, 0])
            return boxes.moved(np.array([-half, half + np.array([0, 0, length])]), frame)
        across += sizes.get("tubeDiameter", 0.0) + 2 * length * math.tan(sizes.get("coneAngle", 0))
        return boxes.around_cylinder(frame, across, length)


def read_placed_feature(
    facts: Facts, feature: Feature, artifact: Node | None, by: Frame | None, name: str
) -> PlacedFeature:
    """A feature of an artifact, whose frame is `by` in the frame that is wanted."""
    limits = {
        size: known
        for size in feature.geometry.sizes
        if (known := read_size(facts, feature.node, size, artifact).limits)
    }
    controls = tuple(
        FeatureControlFrame(
            tolerance,
            tuple(
                tuple(
                    _bare(facts, read_feature(facts, n), by) for n in datum_features(facts, datum)
                )
                for datum in tolerance.datums
            ),
        )
        for tolerance in geometric_tolerances(facts, feature.node)
    )
    bare = _bare(facts, feature, by)
    return replace(bare, name=name, limits=limits, controls=controls, artifact=artifact)


def _bare(facts: Facts, feature: Feature, by: Frame | None) -> PlacedFeature:
    geometry = feature.geometry
    carriers = (feature.node, feature.drawn, *facts.nodes(feature.drawn, CPM.subFeatureOf))
    shapes = facts.nodes(feature.node, CPM.hasGeometry)
    wraps = (facts.number(shape, OAM.wrapAngle) for shape in shapes)
    internal = geometry.internal if geometry.shape in SIDED else None
    return PlacedFeature(
        facts.label(feature.node),
        replace(geometry, sizes=_completed(geometry.sizes), internal=internal),
        by @ feature.frame if by and feature.frame else None,
        left_handed=any(facts.flag(node, OAM.isLeftHanded) for node in carriers),
        wrap=next(filter(None, wraps), math.tau),
        node=feature.node,
    )


def _completed(stated: Mapping[str, float]) -> dict[str, float]:
    """Sizes with a gear's pitch diameter or module worked out from its teeth."""
    sizes = dict(stated)
    if (teeth := sizes.get("toothCount", 0)) > 0:
        slant = math.cos(sizes.get("helixAngle", 0.0))
        if "module" in sizes:
            exact = sizes["module"] * teeth / slant
            rounding = min(ROUNDED_PITCH, ROUNDED_PITCH_SHARE * exact)
            if abs(sizes.get("pitchDiameter", exact) - exact) <= rounding:
                sizes["pitchDiameter"] = exact
        elif "pitchDiameter" in sizes:
            sizes["module"] = sizes["pitchDiameter"] * slant / teeth
    return sizes

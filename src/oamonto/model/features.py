"""Features and overall sizes as plain data, and reading them from the graph."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.feature_shapes import Shape as Shape
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry.boxes import Box
from oamonto.model.frames import read_frame, read_vector
from oamonto.model.structure import placements, product_frame, shared_values

SIZES = {
    name: OAM[name]
    for name in (
        *("diameter", "innerDiameter", "tubeDiameter", "length", "width", "depth"),
        *("coneAngle", "threadPitch", "pitchDiameter", "module", "toothCount"),
        *("pressureAngle", "helixAngle", "bevelAngle"),
    )
}
BOX_SIZE = (OAM.sizeX, OAM.sizeY, OAM.sizeZ)
BOX_CORNER = (OAM.minX, OAM.minY, OAM.minZ)
_SHAPE_CLASSES = {shape: OAM[shape] for shape in Shape}


@dataclass(frozen=True)
class Geometry:
    """A feature's shape and nominal sizes, by the names in `SIZES`. None is unknown."""

    shape: Shape | None = None
    sizes: Mapping[str, float] = field(default_factory=dict)
    internal: bool | None = None
    through: bool | None = None


@dataclass(frozen=True)
class OverallSize:
    """An artifact's overall size along its own axes, and its least corner if that is known."""

    size: Vector
    corner: Vector | None = None

    @property
    def bounds(self) -> Box | None:
        """The bounding box, if it is known where that lies."""
        return None if self.corner is None else np.array([self.corner, self.corner + self.size])


@dataclass(frozen=True)
class Feature:
    """A feature of an artifact or of a design."""

    node: Node
    owner: Node | None
    """Its artifact or design. An outside feature has none."""
    drawn: Node
    """The feature that carries its tolerances: that of the design, or else itself."""
    geometry: Geometry
    frame: Frame | None
    """In the owner's frame."""
    members: tuple[Node, ...]
    """Those of a composite, which has their geometry and no frame of its own."""


def read_feature(facts: Facts, node: Node) -> Feature:
    return Feature(
        node,
        facts.node(node, CPM.featureOf),
        facts.node(node, OAM.definedBy) or node,
        read_geometry(facts, node),
        read_frame(facts, facts.node(node, OAM.hasFeatureFrame)),
        tuple(facts.nodes(node, CPM.hasSubFeature)),
    )


def read_geometry(facts: Facts, feature: Node) -> Geometry:
    return geometry_among(facts, facts.nodes(feature, CPM.hasGeometry))


def geometry_among(facts: Facts, nodes: Iterable[Node]) -> Geometry:
    """The geometry of the first of some nodes that is a feature's."""
    for node in nodes:
        if facts.is_a(node, OAM.FeatureGeometry):
            return _geometry(facts, node)
    return Geometry()


@reading
def _geometry(facts: Facts, node: Node) -> Geometry:
    sizes = {name: facts.number(node, prop) for name, prop in SIZES.items()}
    return Geometry(
        next((shape for shape, cls in _SHAPE_CLASSES.items() if facts.is_a(node, cls)), None),
        {name: size for name, size in sizes.items() if size is not None},
        facts.flag(node, OAM.isInternal),
        facts.flag(node, OAM.isThrough),
    )


def features_of(facts: Facts, owner: Node) -> list[Feature]:
    """All features of an artifact or a design, each once.

    An occurrence has a node of its own only for those features that something refers to. The
    others are given by the design's node.
    """
    own = [read_feature(facts, node) for node in facts.nodes(owner, CPM.hasFeature)]
    design, repeated = facts.node(owner, OAM.hasDesign), {feature.drawn for feature in own}
    drawn = facts.nodes(design, CPM.hasFeature) if design else []
    return own + [read_feature(facts, node) for node in drawn if node not in repeated]


def feature_in_product(facts: Facts, feature: Feature) -> Frame | None:
    """The frame of an occurrence's feature, or of an outside one, in the product's frame."""
    if feature.owner is None:
        return product_frame(facts, facts.node(feature.node, OAM.hasFeatureFrame))
    outer = placements(facts).get(feature.owner)
    return outer @ feature.frame if outer and feature.frame else None


def read_box(facts: Facts, owner: Node) -> OverallSize | None:
    """The overall size of an artifact or a design."""
    for node in shared_values(facts, owner, CPM.hasGeometry):
        if isinstance(node, Node) and (size := read_vector(facts, node, BOX_SIZE)) is not None:
            return OverallSize(size, read_vector(facts, node, BOX_CORNER))
    return None

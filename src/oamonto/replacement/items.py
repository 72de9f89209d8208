"""A part or a subassembly as a whole, in its own frame: the old one, or a candidate."""

from dataclasses import dataclass
from functools import cached_property

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM, RDFS
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.boxes import Box
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.geometry.solids import Solid
from oamonto.mechanics.topology import reachable
from oamonto.model import solids
from oamonto.model.features import OverallSize, Shape, features_of, read_box
from oamonto.model.functions import Function, functions_of
from oamonto.model.ratings import shared_flag
from oamonto.model.structure import placement, shared_values, tree
from oamonto.replacement.feature_solids import FeatureSolid, joined, solids_of
from oamonto.replacement.placed_features import PlacedFeature, read_placed_feature
from oamonto.replacement.thresholds import LEAST_WRAP


@dataclass(frozen=True)
class Body:
    """One part of an item, with its overall size and its frame in the item's."""

    artifact: Node
    frame: Frame | None
    box: OverallSize | None

    @property
    def bounds(self) -> Box | None:
        """In its own frame."""
        return self.box.bounds if self.box else None


@dataclass(frozen=True, eq=False)
class Item:
    """An artifact, or a design that has no occurrence, with the graph that describes it."""

    facts: Facts
    node: Node
    name: str
    frames: dict[Node, Frame | None]
    """Of itself and of all within it."""
    features: tuple[PlacedFeature, ...]
    bodies: tuple[Body, ...]
    doubt: str | None = None
    """What would show that a catalogue's row is the kind of thing as which it was read."""
    has_material_column: bool = True
    """False for a row of a table that names no materials at all."""

    @property
    def holders(self) -> list[Node]:
        """Its design, if it has one, and itself."""
        return [*self.facts.nodes(self.node, OAM.hasDesign), self.node]

    @cached_property
    def elements(self) -> set[Node]:
        """The classes of machine element that it is in."""
        facts, root = self.facts, list[Node]([OAM.MachineElement])
        below = reachable(root, lambda cls: facts.subjects(RDFS.subClassOf, cls))
        named = (cls for cls in below if isinstance(cls, NamedNode))
        return {cls for cls in named if any(facts.is_a(each, cls) for each in self.holders)}

    @property
    def is_rolling_bearing(self) -> bool:
        return self.facts.is_a(self.node, OAM.RollingBearing)

    @cached_property
    def named_features(self) -> list[PlacedFeature]:
        """Those that a drawing would call out. Of a CAD model: holes, shafts, threads and teeth."""
        if not self.digests:
            return list(self.features)
        return [
            each
            for each in self.features
            if each.shape in (Shape.THREAD, Shape.GEAR_TEETH)
            or (each.shape is Shape.CYLINDER and each.wrap > LEAST_WRAP)
        ]

    @property
    def functions(self) -> list[Function]:
        """Its own, and those of all within it."""
        found = (each for part in self.frames for each in functions_of(self.facts, part))
        return list(dict.fromkeys(found))

    @property
    def is_assembly(self) -> bool:
        return len(self.frames) > 1

    @cached_property
    def solid(self) -> Solid | None:
        """Its true faces, if it comes from a CAD file."""
        return solids.read_solid(self.facts, self.node)

    @cached_property
    def feature_solids(self) -> list[FeatureSolid]:
        """The material that the features of each of its parts show."""
        return solids_of(self.features)

    @cached_property
    def feature_mesh(self) -> Mesh:
        return joined(self.feature_solids)

    @property
    def digests(self) -> list[str]:
        """Those of its parts' shapes, which stay when a CAD model is saved as RDF."""
        shapes = (
            g for part in self.frames for g in shared_values(self.facts, part, CPM.hasGeometry)
        )
        found = (self.facts.text(g, OAM.shapeDigest) for g in shapes if isinstance(g, Node))
        return [digest for digest in found if digest]

    def solid_bounds(self, by: Frame) -> Box | None:
        return self.solid.moved(by).box if self.solid else None

    @property
    def hardened(self) -> bool | None:
        """What it states, or what the rules of its own file conclude."""
        return shared_flag(self.facts, self.node, OAM.isHardened)

    @property
    def is_never_cut(self) -> bool:
        """Whether the rules will refuse all rework, so that none need be worked out."""
        return self.is_rolling_bearing if self.hardened is None else self.hardened


def read_item(facts: Facts, node: Node, name: str | None = None) -> Item:
    forest = tree(facts)
    frames: dict[Node, Frame | None] = {node: Frame.identity()}
    for inner in forest.below(node)[1:]:
        outer, own = frames[forest.parent[inner]], placement(facts, inner)
        frames[inner] = outer @ own if outer and own else None
    features = [
        read_placed_feature(facts, feature, artifact, frame, prefix + facts.label(feature.node))
        for artifact, frame in frames.items()
        for prefix in ["" if artifact == node else f"{facts.label(artifact)}."]
        for feature in features_of(facts, artifact)
        if not feature.members
    ]
    bodies = [Body(node, frames[node], read_box(facts, node))]
    if len(frames) > 1:
        leaves = (part for part in frames if not forest.children.get(part))
        within = [Body(part, frames[part], read_box(facts, part)) for part in leaves]
        if not bodies[0].box or all(body.frame and body.bounds is not None for body in within):
            bodies = within
    return Item(facts, node, name or facts.name(node), frames, tuple(features), tuple(bodies))

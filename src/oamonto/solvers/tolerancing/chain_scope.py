"""Nodes and edges for finding a tolerance chain: the parts' features, and the mates between."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Frame
from oamonto.model.associations import Mate, associations
from oamonto.model.features import Feature, Shape, read_feature
from oamonto.model.structure import product_frame, tree
from oamonto.model.tolerances import GeometricTolerance, bonus
from oamonto.solvers.tolerancing.variables import drawn, feature_name

FLAT = (Shape.PLANE, Shape.SLOT)


class FeatureOccurrence(NamedTuple):
    """A face that a chain passes: an occurrence, and one of its features as drawn."""

    artifact: Node
    feature: Node


@dataclass(frozen=True)
class MateSide:
    """A mate, seen from one of its two features."""

    mate: Mate
    own: FeatureOccurrence
    other: FeatureOccurrence


class ChainScope:
    """What a chain between two features may run through: the parts of its assembly."""

    def __init__(self, facts: Facts, chain: Node) -> None:
        self.facts, self.chain = facts, chain
        self.start, self.goal = (self._end(prop) for prop in ("fromFeature", "toFeature"))
        if self.start == self.goal:
            raise Undetermined("it starts and ends at the same feature")
        scope, forest = facts.node(chain, OAM.chainOf), tree(facts)
        self._within = set(forest.below(scope)) if scope in forest.parent and scope else None
        self._features: dict[Node, Feature] = {}
        self.ends_hold = False
        """Whether a mate between the two ends holds them, and is not itself what is measured."""

    def feature(self, face: FeatureOccurrence) -> Feature:
        if face.feature not in self._features:
            self._features[face.feature] = read_feature(self.facts, face.feature)
        return self._features[face.feature]

    def name(self, face: FeatureOccurrence) -> str:
        return feature_name(self.facts, *face)

    def names(self, faces: Sequence[FeatureOccurrence], word: str = "and") -> str:
        """The first few, for a message."""
        rest = f" {word} {len(faces) - 4} more" if len(faces) > 4 else ""
        return f" {word} ".join(map(self.name, faces[:4])) + rest

    def is_own(self, face: FeatureOccurrence) -> bool:
        """Whether the feature is one of this artifact, as a datum on another part is not."""
        owners = (face.artifact, self.facts.node(face.artifact, OAM.hasDesign))
        return self.feature(face).owner in owners

    def contacts(self, artifact: Node) -> list[MateSide]:
        """An artifact's mates. One between the chain's ends counts only if `ends_hold`."""
        return [
            contact
            for contact in _contacts(self.facts).get(artifact, ())
            if (self._within is None or contact.other.artifact in self._within)
            and (self.ends_hold or {contact.own, contact.other} != {self.start, self.goal})
        ]

    def stated_frame(self, prop: str) -> Frame | None:
        """The chain's point or direction, in the product's frame."""
        node = self.facts.node(self.chain, OAM[prop])
        frame = product_frame(self.facts, node)
        if node and frame is None:
            raise Undetermined("its point or direction has no place in the product")
        return frame

    def zone(self, face: FeatureOccurrence, tolerance: GeometricTolerance) -> float:
        """The widest that a feature's zone gets, with all its bonus."""
        name = f"the {tolerance.characteristic} tolerance of {self.name(face)}"
        extra = bonus(self.facts, face.feature, tolerance.condition, face.artifact)
        if tolerance.magnitude is None or tolerance.magnitude < 0:
            raise Undetermined(f"{name} has no magnitude")
        if extra is None:
            raise Undetermined(f"{name} is at {tolerance.condition}, but the size has no limits")
        return tolerance.magnitude + extra

    def _end(self, prop: str) -> FeatureOccurrence:
        feature = self.facts.node(self.chain, OAM[prop])
        if feature is None or (face := _feature_occurrence(self.facts, feature)) is None:
            raise Undetermined("it needs members, or a feature of a part at each end")
        return face


def _feature_occurrence(facts: Facts, feature: Node) -> FeatureOccurrence | None:
    artifact = facts.node(feature, CPM.featureOf)
    return FeatureOccurrence(artifact, drawn(facts, feature)) if artifact else None


@reading
def _contacts(facts: Facts) -> dict[Node, list[MateSide]]:
    """The mates of each artifact that always touch, in the order in which they were written."""
    found: dict[Node, list[MateSide]] = {}
    for node, association in associations(facts).items():
        if not facts.is_a(node, OAM.Connection) or facts.is_a(node, OAM.IntermittentConnection):
            continue
        for mate in sorted(association.mates, key=lambda mate: natural(mate.node.value)):
            faces = [
                face for feature in mate.features if (face := _feature_occurrence(facts, feature))
            ]
            if len(faces) == 2 and mate.constraints:
                for own, other in (faces, faces[::-1]):
                    found.setdefault(own.artifact, []).append(MateSide(mate, own, other))
    return found

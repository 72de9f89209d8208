"""Reading artifact associations and their mates."""

from dataclasses import dataclass

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.kinematics.mates import ConstraintKind as ConstraintKind
from oamonto.model.features import Shape, features_of

CONNECTION_KINDS = (OAM.FixedConnection, OAM.MovableConnection, OAM.IntermittentConnection)
_CONSTRAINT_CLASSES = {kind: OAM[kind] for kind in ConstraintKind}


@dataclass(frozen=True)
class Constraint:
    """A constraint with its distance in mm or its angle in rad. `node` is set when read."""

    kind: ConstraintKind
    value: float | None = None
    node: Node | None = None


@dataclass(frozen=True)
class Mate:
    """A feature association. The first feature comes first."""

    node: Node
    features: tuple[Node, ...]
    constraints: tuple[Constraint, ...]


@dataclass(frozen=True)
class Association:
    """An artifact association. With `to_ground`, the first side is the ground."""

    node: Node
    first: tuple[Node, ...]
    second: tuple[Node, ...]
    connectors: tuple[Node, ...]
    to_ground: bool
    mates: tuple[Mate, ...]


@reading
def associations(facts: Facts) -> dict[Node, Association]:
    """Every artifact association. Ask `facts.is_a` for its kind, which rules may yet decide."""
    return {
        node: Association(
            node,
            tuple(facts.nodes(node, OAM.firstArtifact)),
            tuple(facts.nodes(node, OAM.secondArtifact)),
            tuple(
                connector
                for realizer in facts.nodes(node, OAM.hasRealizer)
                for connector in facts.nodes(realizer, OAM.usesConnector)
            ),
            facts.flag(node, OAM.toGround) is True,
            tuple(read_mate(facts, mate) for mate in facts.nodes(node, OAM.hasFeatureAssociation)),
        )
        for node in facts.instances(OAM.ArtifactAssociation)
    }


def read_mate(facts: Facts, mate: Node) -> Mate:
    features = facts.nodes(mate, OAM.firstFeature) + facts.nodes(mate, OAM.associatesFeature)
    constraints = (
        _read_constraint(facts, node)
        for representation in facts.nodes(mate, OAM.hasRepresentation)
        for node in facts.nodes(representation, OAM.hasConstraint)
    )
    return Mate(mate, tuple(dict.fromkeys(features)), tuple(filter(None, constraints)))


def _read_constraint(facts: Facts, node: Node) -> Constraint | None:
    for kind, cls in _CONSTRAINT_CLASSES.items():
        if facts.is_a(node, cls):
            prop = OAM.angle if kind is ConstraintKind.ANGLE else OAM.distance
            return Constraint(kind, facts.number(node, prop), node)
    return None


def is_screwed(facts: Facts, mate: Node) -> bool:
    """Whether a mate's connection is held by screws or bolts."""
    joints = facts.nodes(mate, OAM.featureAssociationOf)
    held = (each for joint in joints for each in facts.nodes(joint, OAM.hasRealizer))
    return any(facts.is_a(each, OAM.Screwing) for each in held)


def is_screw(facts: Facts, part: Node) -> bool:
    """Whether a part is known as a screw, or has an outer thread and holds a screwed joint."""
    if facts.is_a(part, OAM.Screw):
        return True
    if not any(facts.is_a(each, OAM.Screwing) for each in facts.subjects(OAM.usesConnector, part)):
        return False
    shapes = (each.geometry for each in features_of(facts, part))
    return any(each.shape is Shape.THREAD and not each.internal for each in shapes)

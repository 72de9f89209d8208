"""A shaft in a hole, or a key in a slot, with the limits of both."""

from collections.abc import Sequence
from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.tolerancing.limits import Limits, clearances
from oamonto.model.associations import ConstraintKind, Mate
from oamonto.model.features import Shape, read_geometry
from oamonto.model.tolerances import mating_size, read_size, size_limits

FIT_KINDS = {
    "clearance": OAM.LooseFitKind,
    "transition": OAM.TransitionFitKind,
    "interference": OAM.TightFitKind,
}


@dataclass(frozen=True)
class MatedSizes:
    hole: Node
    shaft: Node
    hole_limits: Limits | None
    shaft_limits: Limits | None

    @property
    def clearances(self) -> tuple[float, float] | None:
        """The least and the greatest, in mm, if both have limits."""
        hole, shaft = self.hole_limits, self.shaft_limits
        return clearances(hole, shaft) if hole and shaft else None

    @property
    def without_limits(self) -> list[Node]:
        sides = ((self.hole, self.hole_limits), (self.shaft, self.shaft_limits))
        return [feature for feature, limits in sides if limits is None]


def is_nested(mate: Mate) -> bool:
    """Whether one feature may lie in the other. A roller in a ring only touches it."""
    kinds = {constraint.kind for constraint in mate.constraints}
    return not kinds or not kinds.isdisjoint((ConstraintKind.COAXIAL, ConstraintKind.INCIDENCE))


def is_internal(facts: Facts, feature: Node) -> bool | None:
    """Whether a feature is a hole, as it says or as its class does: H7 is a hole's, g6 is not."""
    geometry = read_geometry(facts, feature)
    if geometry.internal is not None or not (size := mating_size(geometry)):
        return geometry.internal
    node = read_size(facts, feature, size).node
    tolerance_class = facts.text(node, OAM.toleranceClass) if node else None
    return tolerance_class[0].isupper() if tolerance_class else None


def read_fit(facts: Facts, features: Sequence[Node]) -> MatedSizes | None:
    """The fit of two features, if one goes into the other. Threads and gears have none."""
    shapes = {feature: read_geometry(facts, feature) for feature in features}
    holes = [feature for feature in shapes if is_internal(facts, feature) is True]
    shafts = [feature for feature in shapes if is_internal(facts, feature) is False]
    if len(features) != 2 or not holes or not shafts:
        return None
    hole, shaft = shapes[holes[0]], shapes[shafts[0]]
    size = mating_size(hole)
    if not size or hole.shape != shaft.shape or hole.shape in (Shape.THREAD, Shape.GEAR_TEETH):
        return None
    limits = size_limits(facts, holes[0], size), size_limits(facts, shafts[0], size)
    return MatedSizes(holes[0], shafts[0], *limits)

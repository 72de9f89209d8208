"""Mated features as placed geometric elements, and what each constraint on them holds."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.kinematics.mates import MatedElement, Mating, mating, suits
from oamonto.mechanics.kinematics.pairs import Profile
from oamonto.mechanics.kinematics.thresholds import NEAR
from oamonto.mechanics.screw_theory import Freedom
from oamonto.model.associations import Constraint, ConstraintKind, Mate
from oamonto.model.features import Geometry, Shape, geometry_among
from oamonto.model.frames import read_frame
from oamonto.model.structure import placements, product_frame

# A constraint on one of these shapes acts on the simpler one.
_MATED_AS = {
    Shape.TORUS: Shape.CIRCLE,
    Shape.SLOT: Shape.PLANE,
    Shape.THREAD: Shape.CYLINDER,
    Shape.GEAR_TEETH: Shape.CYLINDER,
}


@dataclass(frozen=True, eq=False)
class DrawnFeature:
    """What all occurrences of a feature share."""

    geometry: Geometry
    frame: Frame | None

    @property
    def form(self) -> Shape | None:
        shape = self.geometry.shape
        return _MATED_AS.get(shape, shape) if shape else None

    @property
    def gear(self) -> Profile:
        sizes = self.geometry.sizes
        diameter = sizes.get("pitchDiameter")
        names = ("toothCount", "module", "helixAngle", "pressureAngle")
        return Profile(diameter and diameter / 2, *map(sizes.get, names))


class Elements:
    """The features of a product's mates, each read once."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self.freedoms: dict[Hashable, Freedom] = {}
        """For `mated_freedom`: what like connections leave, in the frame of their likeness."""
        gaps = [facts.number(root, OAM.contactGap) for root in facts.index(OAM.contactGap)]
        self._gap = max([NEAR, *filter(None, gaps)])

    def drawn(self, feature: Node) -> DrawnFeature:
        return _drawn(self._facts, feature)

    def element(self, feature: Node) -> MatedElement:
        """A feature in the product's frame, with its origin midway along its length.

        Raises Undetermined if its shape or its place is unknown.
        """
        return _placed(self._facts, feature)

    def likeness(self, features: Sequence[Node]) -> tuple[Hashable, Frame] | None:
        """A key that is equal for like features placed alike, and the frame of the first owner."""
        return _likeness(self._facts, tuple(features))

    def allowance(self, mate: Mate) -> float:
        """How far, in mm, a mate's features may lie from where its constraints put them."""
        return self._gap if self._facts.flag(mate.node, OAM.isDetected) else NEAR

    def is_outside(self, mate: Mate) -> bool:
        return any(self._facts.is_a(feature, OAM.OutsideFeature) for feature in mate.features)

    def is_mesh(self, mate: Mate) -> bool:
        """Whether two gears' teeth meet, and not as those of a spline do."""
        shapes = [self.drawn(feature).geometry.shape for feature in mate.features]
        kinds = {constraint.kind for constraint in mate.constraints}
        return shapes == [Shape.GEAR_TEETH] * 2 and kinds <= {ConstraintKind.TANGENT}

    def suits(self, mate: Mate, constraint: Constraint) -> bool | None:
        """Whether a constraint has a meaning for its mate's shapes, if those are known."""
        forms = [self.drawn(feature).form for feature in mate.features]
        if constraint.kind is ConstraintKind.FIXED or len(forms) != 2:
            return None
        one, other = forms
        return None if one is None or other is None else suits(constraint.kind, one, other)

    def mating(self, mate: Mate, constraint: Constraint) -> Mating:
        """What a constraint holds of the second feature against the first. Raises Undetermined."""
        if len(mate.features) != 2 or constraint.kind is ConstraintKind.FIXED:
            raise Undetermined("two features in each mate")
        if self.suits(mate, constraint) is False:
            raise Undetermined("constraints that suit their features' shapes")
        return mating(constraint.kind, constraint.value, *map(self.element, mate.features))


@reading
def _drawn(facts: Facts, feature: Node) -> DrawnFeature:
    shapes = tuple(facts.nodes(feature, CPM.hasGeometry))
    return _drawn_as(facts, shapes, facts.node(feature, OAM.hasFeatureFrame))


@reading
def _drawn_as(facts: Facts, shapes: tuple[Node, ...], frame: Node | None) -> DrawnFeature:
    """Occurrences have the geometry and the frame of their design's feature, so they get one."""
    return DrawnFeature(geometry_among(facts, shapes), read_frame(facts, frame))


@reading
def _likeness(facts: Facts, features: tuple[Node, ...]) -> tuple[Hashable, Frame] | None:
    places, owners = placements(facts), [facts.node(each, CPM.featureOf) for each in features]
    placed = [owner for owner in owners if owner and owner in places]
    if not placed or len(placed) < len(owners):
        return None
    key = tuple(
        (_drawn(facts, feature), owner == placed[0] or _arrangement(facts, placed[0], owner))
        for feature, owner in zip(features, placed, strict=True)
    )
    return key, places[placed[0]]


@reading
def _arrangement(facts: Facts, first: Node, other: Node) -> bytes:
    """Where one artifact lies in the frame of another, as a key."""
    one, two = map(placements(facts).__getitem__, (first, other))
    rows: Matrix = np.concatenate([two.rotation.T, [two.origin - one.origin]]).dot(one.rotation)
    return (rows.round(9) + 0.0).tobytes()


@reading
def _placed(facts: Facts, feature: Node) -> MatedElement:
    drawn = _drawn(facts, feature)
    if drawn.form is None:
        raise Undetermined(f"the shape of {facts.name(feature)}")
    if owner := facts.node(feature, CPM.featureOf):
        if (outer := placements(facts).get(owner)) is None:
            raise Undetermined(f"the place of {facts.name(owner)}")
        frame = drawn.frame and outer @ drawn.frame
    else:
        frame = product_frame(facts, facts.node(feature, OAM.hasFeatureFrame))
    if frame is None:
        raise Undetermined(f"the place of {facts.name(feature)}")
    return _element(drawn.geometry, drawn.form, frame)


def _element(geometry: Geometry, form: Shape, frame: Frame) -> MatedElement:
    sizes = geometry.sizes
    if geometry.shape is Shape.SLOT:
        return MatedElement(form, frame.origin, frame.x, sizes.get("width", 0.0) / 2)
    if form is Shape.PLANE:
        return MatedElement(form, frame.origin, frame.z)
    diameter = sizes.get("pitchDiameter") or sizes.get("diameter")
    origin = frame.origin
    if form in (Shape.CYLINDER, Shape.LINE):
        origin = origin + frame.z * sizes.get("length", 0.0) / 2
    lead = (sizes.get("threadPitch") or math.nan) if geometry.shape is Shape.THREAD else None
    return MatedElement(
        form, origin, frame.z, diameter and diameter / 2, sizes.get("coneAngle"), lead
    )

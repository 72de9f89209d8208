"""Finding a tolerance stack-up along one direction, through dimensions, locations and mates."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.feature_shapes import WITH_AXIS
from oamonto.mechanics.frames import Frame, Vector, cross, unit
from oamonto.mechanics.precision import NO_LENGTH, NOISE
from oamonto.model.associations import ConstraintKind
from oamonto.model.chains import Measure
from oamonto.model.features import Shape, features_of
from oamonto.model.fits import read_fit
from oamonto.model.structure import placements
from oamonto.model.tolerances import (
    DatumReference,
    GeometricTolerance,
    datum_features,
    dimensions_of,
    geometric_tolerances,
    read_dimension,
)
from oamonto.solvers.tolerancing.chain_scope import (
    FLAT,
    ChainScope,
    FeatureOccurrence,
    MateSide,
)
from oamonto.solvers.tolerancing.shortest_route import find_route
from oamonto.solvers.tolerancing.thresholds import SAME_DISTANCE, SQUARE, TOUCHING
from oamonto.solvers.tolerancing.variables import (
    ChainModel,
    ChainTerm,
    dimension_variable,
    drawn,
    size_variable,
    summed,
)
from oamonto.solvers.tolerancing.zone_variables import (
    datum_shift,
    locates,
    play_variable,
    zone_variable,
)

_AT_A_DISTANCE = (ConstraintKind.PARALLEL_WITH_DIMENSION, ConstraintKind.SURFACE_DISTANCE)


@dataclass(frozen=True)
class _Link:
    """A step along the chain. Links are equal if they are the same step, either way round."""

    key: tuple[object, ...]
    terms: Callable[[], list[ChainTerm]] = field(compare=False, default=list)
    """Asked only of links that are taken, so what others lack does not matter."""
    offset: float = field(compare=False, default=0.0)
    sign: float = field(compare=False, default=1.0)
    assumes: str | None = field(compare=False, default=None)


def found_model(scope: ChainScope, measure: Measure) -> ChainModel:
    """The chain from one feature to another. Raises Undetermined where a link is missing."""
    walk = _Walk(scope, measure)
    route = find_route(scope.start, scope.goal, walk.links)
    if not route.stops:
        raise Undetermined(*walk.missing(route.reached))
    terms, lacks = [], list[str]()
    for link in route.links:
        try:
            terms += [(variable, link.sign * factor) for variable, factor in link.terms()]
        except Undetermined as missing:
            lacks += missing.args
    if lacks:
        raise Undetermined(*lacks)
    assumes = [link.assumes for link in route.links if link.assumes]
    if any(variable.size.nominal == 0 for variable, _ in terms):
        assumes.append("nothing tilts within its zone or its play; 'measure: shift' counts that")
    if walk.by_order:
        assumes.append("each dimension runs in the chain's direction, as no frames say otherwise")
    return replace(
        summed(terms, sum(link.sign * link.offset for link in route.links)),
        assumes=tuple(assumes),
        second_paths=(" - ".join(map(scope.name, route.other)),) if route.other else (),
    )


class _Walk:
    """The links of each feature. Without frames, signs follow each dimension's from and to."""

    def __init__(self, scope: ChainScope, measure: Measure, *, by_order: bool = False) -> None:
        self._scope, self._facts = scope, scope.facts
        self._placed = placements(scope.facts)
        self._links: dict[Node, dict[FeatureOccurrence, list[tuple[_Link, FeatureOccurrence]]]] = {}
        self._contacts: dict[FeatureOccurrence, list[MateSide]] = {}
        self._frameless: dict[FeatureOccurrence, None] = {}
        self.by_order = by_order or scope.feature(scope.start).frame is None
        self._directions: dict[Node, Vector] = {}
        """The chain's direction in the frame of each artifact that has been reached."""
        if not self.by_order:
            self._directions[scope.start.artifact] = self._first_direction(measure)

    def links(self, face: FeatureOccurrence) -> Iterator[tuple[_Link, FeatureOccurrence]]:
        if face.artifact not in self._links:
            found = self._links[face.artifact] = {}
            for start, link, end in self._within(face.artifact):
                found.setdefault(start, []).append((link, end))
                found.setdefault(end, []).append((replace(link, sign=-link.sign), start))
            for contact in self._scope.contacts(face.artifact):
                self._contacts.setdefault(contact.own, []).append(contact)
        yield from self._links[face.artifact].get(face, ())
        for contact in self._contacts.get(face, ()):
            if step := self._across(contact):
                yield step, contact.other

    def missing(self, reached: list[FeatureOccurrence]) -> list[str]:
        """Where the way ends, in words."""
        scope = self._scope
        # The goal's side is walked without directions, which are known only from the start.
        other = _Walk(scope, Measure.GAP, by_order=True)
        beyond = find_route(scope.goal, scope.start, other.links).reached
        near, parts = set(reached), {face.artifact for face in reached}
        far = [face for face in beyond if face not in near and face.artifact in parts]
        if far:
            ends = [face for face in reached if face.artifact == far[0].artifact]
            gap = f"no dimension along it joins {scope.names(ends, 'or')} to {scope.name(far[0])}"
        else:
            names = scope.names(reached[::-1], "or")
            gap = f"no dimension or mate along it leads on from {names} to {scope.name(scope.goal)}"
        if self._frameless:
            return [gap, f"the shape or the place of {scope.names([*self._frameless])} is unknown"]
        return [gap]

    def _first_direction(self, measure: Measure) -> Vector:
        scope = self._scope
        start, goal = scope.start, scope.goal
        along, placed = scope.stated_frame("measuredAlong"), self._placed.get(start.artifact)
        own, sense = self._normal(start), -1 if measure is Measure.OVERALL else 1
        if along and placed:
            return np.asarray(placed.rotation.T @ along.z)
        if own is not None and not along:
            return sense * own
        first, last = scope.feature(start).frame, scope.feature(goal).frame
        other = self._placed.get(goal.artifact)
        if start.artifact == goal.artifact and not along:
            placed = other = Frame.identity()
        if not (placed and other and first and last):
            raise Undetermined("its direction needs the frames and the placements of both ends")
        into = placed.inverse() @ other
        if (facing := self._normal(goal)) is not None:
            return -sense * into.direction(facing)
        apart = into.point(last.origin) - first.origin
        if scope.feature(start).geometry.shape in WITH_AXIS:
            apart = apart - (apart @ first.z) * first.z
        return unit(apart) if np.linalg.norm(apart) > NO_LENGTH else first.x

    def _normal(self, face: FeatureOccurrence) -> Vector | None:
        feature = self._scope.feature(face)
        if feature.frame is None or feature.geometry.shape not in FLAT:
            return None
        return feature.frame.z if feature.geometry.shape is Shape.PLANE else feature.frame.x

    def _station(self, face: FeatureOccurrence) -> float | None:
        """How far along the chain a feature lies in its part. None if it has no one such place."""
        feature, direction = self._scope.feature(face), self._directions[face.artifact]
        if feature.frame is None or feature.geometry.shape is None:
            self._frameless[face] = None
            return None
        normal = self._normal(face)
        if normal is not None and np.linalg.norm(cross(normal, direction)) > SQUARE:
            return None
        if feature.geometry.shape in WITH_AXIS and abs(feature.frame.z @ direction) > SQUARE:
            return None
        return float(feature.frame.origin @ direction)

    def _apart(self, start: FeatureOccurrence, end: FeatureOccurrence) -> float | None:
        """From one feature to another along the chain, if both have a known place on it."""
        first, last = self._station(start), self._station(end)
        if first is None or last is None:
            return None
        if start.artifact == end.artifact:
            return last - first
        own, other = self._placed.get(start.artifact), self._placed.get(end.artifact)
        if not (own and other):
            return None
        direction = own.direction(self._directions[start.artifact])
        return last - first + float((other.origin - own.origin) @ direction)

    def _within(
        self, artifact: Node
    ) -> Iterator[tuple[FeatureOccurrence, _Link, FeatureOccurrence]]:
        facts = self._facts
        for node in dimensions_of(facts, artifact):
            ends = facts.node(node, OAM.fromFeature), facts.node(node, OAM.toFeature)
            if ends[0] and ends[1] and not facts.flag(node, OAM.isAngular):
                start, end = (
                    FeatureOccurrence(artifact, drawn(facts, each)) for each in (ends[0], ends[1])
                )
                if sign := self._dimension_sign(node, start, end):
                    terms = partial(self._dimension, artifact, node)
                    yield start, _Link((artifact, node), terms, sign=sign), end
        for feature in () if self.by_order else features_of(facts, artifact):
            face = FeatureOccurrence(artifact, feature.drawn)
            tolerances = geometric_tolerances(facts, feature.drawn) if feature.frame else []
            # Of several zones, the feature lies in the narrowest.
            for tolerance in sorted(tolerances, key=lambda each: each.magnitude or 0):
                if step := self._located(face, tolerance):
                    yield step
                    break

    def _dimension_sign(
        self, node: Node, start: FeatureOccurrence, end: FeatureOccurrence
    ) -> float | None:
        if self.by_order:
            return 1
        if (apart := self._apart(start, end)) is None:
            return None
        # Two axes have a place in every direction, so their dimension must match this one.
        if self._normal(start) is None and self._normal(end) is None:
            size = read_dimension(self._facts, node, start.artifact)
            slack = max(
                2 * size.limits.half_width if size.limits else 0, SAME_DISTANCE * abs(apart)
            )
            if abs(abs(apart) - abs(size.nominal or 0)) > slack:
                return None
        return -1 if apart < -NOISE else 1

    def _dimension(self, artifact: Node, node: Node) -> list[ChainTerm]:
        return [(dimension_variable(self._facts, artifact, node), 1)]

    def _located(
        self, face: FeatureOccurrence, by: GeometricTolerance
    ) -> tuple[FeatureOccurrence, _Link, FeatureOccurrence] | None:
        """The step to a feature from the first of its datums that has a place along the chain."""
        if not locates(by, self._scope.feature(face).geometry.shape):
            return None
        for reference in by.datums:
            for feature in datum_features(self._facts, reference):
                datum = FeatureOccurrence(face.artifact, feature)
                if not self._scope.is_own(datum) or datum == face:
                    continue
                if (apart := self._apart(datum, face)) is not None:
                    terms = partial(self._zone, face, by, datum, reference)
                    return datum, _Link((*face, by.node), terms, apart), face
        return None

    def _zone(
        self,
        face: FeatureOccurrence,
        by: GeometricTolerance,
        datum: FeatureOccurrence,
        reference: DatumReference,
    ) -> list[ChainTerm]:
        scope = self._scope
        terms: list[ChainTerm] = [(zone_variable(scope, face, by, scope.zone(face, by)), 1)]
        shift = datum_shift(scope, datum, reference.condition)
        return [*terms, (shift, 1)] if shift else terms

    def _across(self, contact: MateSide) -> _Link | None:
        """The step over a mate, if that holds its two features together along the chain."""
        kinds = {each.kind: each.value for each in contact.mate.constraints}
        own, other, key = contact.own, contact.other, (contact.mate.node,)
        distance = next((kinds[kind] for kind in _AT_A_DISTANCE if kind in kinds), None)
        exact = f"{self._scope.name(own)} and {self._scope.name(other)} mate exactly"
        if self.by_order:
            return _Link(key) if distance == 0 else None
        if not self._enter(contact, lies_against=distance == 0) or self._station(other) is None:
            return None
        if distance == 0:
            return _Link(key)
        if ConstraintKind.COAXIAL in kinds or ConstraintKind.INCIDENCE in kinds:
            is_fit = read_fit(self._facts, contact.mate.features) is not None
            return _Link(key, partial(self._play, contact), assumes=None if is_fit else exact)
        if (apart := self._apart(own, other)) is None:
            return None
        sign = -1 if apart < 0 else 1
        if distance is not None and abs(abs(apart) - distance) < SAME_DISTANCE * max(distance, 1):
            return _Link(key, offset=distance, sign=sign, assumes=exact)
        if ConstraintKind.TANGENT in kinds and (radii := self._radii(contact, abs(apart))):
            return _Link(key, partial(self._diameters, radii), sign=sign)
        return None

    def _enter(self, contact: MateSide, *, lies_against: bool) -> bool:
        """Carry the chain's direction into the other part: by placements, or face to face.

        Placements that leave two mated faces apart do not show how the parts are put together.
        """
        own, other = contact.own, contact.other
        if other.artifact in self._directions:
            return self._station(own) is not None
        direction = self._directions[own.artifact]
        here, there = self._placed.get(own.artifact), self._placed.get(other.artifact)
        normal, opposite = self._normal(own), self._normal(other)
        if self._station(own) is None:
            return False
        if here and there:
            self._directions[other.artifact] = there.rotation.T @ here.direction(direction)
            if not lies_against or abs(self._apart(own, other) or 0) < TOUCHING:
                return True
        if lies_against and normal is not None and opposite is not None:
            self._directions[other.artifact] = -(normal @ direction) * opposite
        elif other.artifact not in self._directions:
            self._frameless[other] = None
        return other.artifact in self._directions

    def _play(self, contact: MateSide) -> list[ChainTerm]:
        variable = play_variable(self._scope, contact)
        return [(variable, 1)] if variable else []

    def _radii(self, contact: MateSide, apart: float) -> list[tuple[FeatureOccurrence, float]]:
        """The diameters, with their factors, that make up the distance of two touching features."""
        shapes = {face: self._scope.feature(face).geometry for face in (contact.own, contact.other)}
        rounds = {face: shape for face, shape in shapes.items() if shape.shape not in FLAT}
        inside = any(shape.internal for shape in rounds.values())
        radii = [(s, -0.5 if inside and not shape.internal else 0.5) for s, shape in rounds.items()]
        total = sum(factor * rounds[face].sizes.get("diameter", math.nan) for face, factor in radii)
        return radii if abs(total - apart) < SAME_DISTANCE * max(apart, 1) else []

    def _diameters(self, radii: list[tuple[FeatureOccurrence, float]]) -> list[ChainTerm]:
        return [(size_variable(self._facts, *face, "diameter"), factor) for face, factor in radii]

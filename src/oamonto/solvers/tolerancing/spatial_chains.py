"""A 3D tolerance stack-up: what zones and clearances do to a point or an axis.

The measurement is a load on the last feature (see `mechanics.zones`). It passes from part to part
through the mates, and within a part from each feature to its datums, where opposite loads cancel.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.feature_shapes import WITH_AXIS
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.precision import ZERO
from oamonto.mechanics.tolerancing import zones
from oamonto.mechanics.tolerancing.zones import ZoneFeature, is_loaded, share
from oamonto.mechanics.topology import reachable
from oamonto.model.associations import ConstraintKind
from oamonto.model.chains import Measure
from oamonto.model.features import Shape, features_of
from oamonto.model.fits import read_fit
from oamonto.model.structure import placements
from oamonto.model.tolerances import (
    GeometricTolerance,
    MaterialCondition,
    datum_features,
    datums_of,
    dimensions_of,
    geometric_tolerances,
)
from oamonto.solvers.tolerancing.chain_scope import (
    FLAT,
    ChainScope,
    FeatureOccurrence,
    MateSide,
)
from oamonto.solvers.tolerancing.shortest_route import Route, find_route
from oamonto.solvers.tolerancing.variables import (
    ChainModel,
    ChainVariable,
    dimension_variable,
    drawn,
    summed,
)
from oamonto.solvers.tolerancing.zone_variables import (
    datum_shift,
    locates,
    orients,
    play_variable,
    zone_variable,
)

_HOLDING = {
    ConstraintKind.COAXIAL,
    ConstraintKind.INCIDENCE,
    ConstraintKind.PARALLEL_WITH_DIMENSION,
    ConstraintKind.SURFACE_DISTANCE,
}


@dataclass(frozen=True)
class _Effect:
    """How far one variable moves the result in each case: either way."""

    variable: ChainVariable
    reach: Vector
    push: Vector | None = None
    """For a dimension, how the result changes when its face moves without tilting."""


def spatial_model(scope: ChainScope, measure: Measure) -> ChainModel:
    """Raises Undetermined where nothing holds the point or the axis."""
    facts, start, goal = scope.facts, scope.start, scope.goal
    load, assumes = _measurement(scope, measure)
    assumes += _settle_mated_ends(scope)
    route = _route(scope)
    if not route.stops:
        raise Undetermined(f"no mates lead from {scope.name(start)} to {scope.name(goal)}")
    loads: dict[Node, dict[FeatureOccurrence, Matrix]] = {artifact: {} for artifact in route.stops}
    _apply(loads, goal, _carried(scope, goal, load))
    _apply(loads, start, -_carried(scope, start, load))
    effects: list[_Effect] = []
    for near, far in pairwise(route.stops):
        contacts = [c for c in _holding(scope, near) if c.other.artifact == far]
        effects += _cross(scope, contacts, load, loads, assumes)
    for artifact in route.stops:
        effects += _Part(scope, artifact).effects(loads[artifact])
    case = int(np.argmax(sum((e.reach for e in effects), np.zeros(load.shape[1]))))
    kept = [each for each in effects if each.reach[case] > ZERO]
    terms, offset = [], 0.0
    for each in kept:
        size, push = each.variable.size, 0 if each.push is None else float(each.push[case])
        factor = math.copysign(each.reach[case] / size.half_width, push)
        terms.append((each.variable, factor))
        # The lever magnifies a dimension's zone, but not how far its middle is from nominal.
        offset += push * (size.middle - size.nominal) - factor * size.middle
    model = summed(terms, offset, "rad" if measure is Measure.TILT else "mm")
    model = replace(model, stack=model.stack and replace(model.stack, nominal=0.0))
    other = (" - ".join(map(facts.name, route.other)),) if route.other else ()
    return replace(model, assumes=tuple(assumes), second_paths=other)


def _route(scope: ChainScope) -> Route[Node, frozenset[Node]]:
    start, goal = scope.start.artifact, scope.goal.artifact
    return find_route(start, goal, lambda part: _neighbours(scope, part))


def _settle_mated_ends(scope: ChainScope) -> list[str]:
    """Two mated ends hold each other, unless earlier mates or other parts place them already."""
    start, goal = scope.start, scope.goal
    is_through_others = len(_route(scope).stops) > 2
    scope.ends_hold = True
    direct = [c for c in _holding(scope, start.artifact) if c.other.artifact == goal.artifact]
    mated = [(contact.own, contact.other) == (start, goal) for contact in direct]
    scope.ends_hold = any(mated[:1]) and not is_through_others
    if scope.ends_hold or not any(mated):
        return []
    return [f"the mate of {scope.names([start, goal])} holds nothing, as its miss is measured"]


def _measurement(scope: ChainScope, measure: Measure) -> tuple[Matrix, list[str]]:
    surface = _surface(scope, scope.goal)
    along, at = scope.stated_frame("measuredAlong"), scope.stated_frame("measuredAt")
    assumes = []
    if along or (measure is Measure.SHIFT and surface.shape is Shape.PLANE):
        directions = (along or surface.frame).z[:, None]
    elif surface.shape is Shape.POINT:
        raise Undetermined(f"{scope.name(scope.goal)} has no axis, so it needs a direction")
    else:
        directions = zones.across(surface.frame)
        assumes.append("it is measured in the one direction in which the worst case is greatest")
    if measure is Measure.TILT:
        return zones.moment_about(directions), assumes
    return zones.force_at((at or surface.frame).origin, directions), assumes


def _surface(scope: ChainScope, face: FeatureOccurrence) -> ZoneFeature:
    """A feature as an element in the product's frame."""
    feature, placed = scope.feature(face), placements(scope.facts).get(face.artifact)
    shape, sizes = feature.geometry.shape, feature.geometry.sizes
    if placed is None:
        raise Undetermined(f"{scope.facts.name(face.artifact)} has no placement")
    if feature.frame is None or shape is None:
        raise Undetermined(f"{scope.name(face)} must have a shape and a frame")
    frame, length = placed @ feature.frame, sizes.get("length", 0)
    middle = frame.point((0, 0, length / 2))
    if shape in WITH_AXIS:
        return ZoneFeature(Shape.LINE, Frame(frame.rotation, middle), _halves(length))
    if shape not in FLAT:
        return ZoneFeature(Shape.POINT, frame)
    if shape is Shape.SLOT:
        walls = Frame.from_axes(middle, frame.x, frame.y)
        return ZoneFeature(Shape.PLANE, walls, _halves(sizes.get("depth", 0), length))
    extent = _halves(sizes.get("width", 0), length) or _halves(sizes.get("diameter", 0))
    return ZoneFeature(Shape.PLANE, frame, extent)


def _halves(*sizes: float) -> tuple[float, ...]:
    return tuple(size / 2 for size in sizes) if min(sizes) > 0 else ()


def _reach(
    name: str, surface: ZoneFeature, load: Matrix, width: float, tilt: float | None = None
) -> Vector:
    try:
        return zones.reach(surface, load, width, tilt)
    except ValueError:
        sizes = "length" if surface.shape is Shape.LINE else "width and length, or diameter"
        raise Undetermined(f"{name} can tilt, so it needs its {sizes}") from None


def _apply(
    loads: dict[Node, dict[FeatureOccurrence, Matrix]], face: FeatureOccurrence, load: Matrix
) -> None:
    loads[face.artifact][face] = loads[face.artifact].get(face, 0) + load


def _carried(scope: ChainScope, end: FeatureOccurrence, load: Matrix) -> Matrix:
    """What an end of the chain takes of the load. A datum feature leaves the rest to its frame."""
    (taken,), rest = share(load, [_surface(scope, end)])
    if is_loaded(rest) and not (end == scope.start and datums_of(scope.facts, end.feature)):
        raise Undetermined(f"{scope.name(end)} does not fix the point in that direction")
    return taken


def _holding(scope: ChainScope, artifact: Node) -> list[MateSide]:
    found = scope.contacts(artifact)
    return [c for c in found if any(each.kind in _HOLDING for each in c.mate.constraints)]


def _neighbours(scope: ChainScope, artifact: Node) -> list[tuple[frozenset[Node], Node]]:
    others = dict.fromkeys(contact.other.artifact for contact in _holding(scope, artifact))
    return [(frozenset((artifact, other)), other) for other in others if other != artifact]


def _cross(
    scope: ChainScope,
    contacts: list[MateSide],
    load: Matrix,
    loads: dict[Node, dict[FeatureOccurrence, Matrix]],
    assumes: list[str],
) -> Iterator[_Effect]:
    """Pass the load from one part to the next. The first mate takes all that it can."""
    surfaces = [zones.overlap(_surface(scope, c.own), _surface(scope, c.other)) for c in contacts]
    shares, rest = share(load, surfaces)
    if is_loaded(rest):
        parts = (scope.facts.name(face.artifact) for face in (contacts[0].own, contacts[0].other))
        raise Undetermined(f"the mates of {' and '.join(parts)} leave it free to move")
    for contact, surface, part in zip(contacts, surfaces, shares, strict=True):
        if not is_loaded(part):
            continue
        _apply(loads, contact.own, part)
        _apply(loads, contact.other, -part)
        if play := play_variable(scope, contact):
            yield _Effect(play, _reach(play.name, surface, part, 2 * play.size.half_width))
        elif surface.shape is Shape.LINE and not read_fit(scope.facts, contact.mate.features):
            assumes.append(
                f"{scope.name(contact.own)} and {scope.name(contact.other)} mate exactly"
            )


class _Part:
    """Passes the loads on one part's features down to its datums."""

    def __init__(self, scope: ChainScope, artifact: Node) -> None:
        self._scope, self._facts, self._artifact = scope, scope.facts, artifact
        self._located: dict[FeatureOccurrence, GeometricTolerance] = {}
        self._oriented: dict[FeatureOccurrence, GeometricTolerance] = {}
        self._frames: list[set[FeatureOccurrence]] = []
        for feature in features_of(scope.facts, artifact):
            face, shape = FeatureOccurrence(artifact, feature.drawn), feature.geometry.shape
            tolerances = geometric_tolerances(scope.facts, feature.drawn)
            for each in sorted(tolerances, key=lambda each: -(each.magnitude or 0)):
                datums = {datum for datum, _ in self._datums(each)}
                self._frames.append(datums)
                if datums and face not in datums and all(map(scope.is_own, datums)):
                    self._located |= {face: each} if locates(each, shape) else {}
                    self._oriented |= {face: each} if orients(each, shape) else {}
        self._dimensioned = self._dimension_tree()

    def effects(self, loads: dict[FeatureOccurrence, Matrix]) -> Iterator[_Effect]:
        sources = {face: [d for d, _ in self._datums(t)] for face, t in self._oriented.items()}
        sources |= {face: [base] for face, (_, base) in self._dimensioned.items()}
        sources |= {face: [d for d, _ in self._datums(t)] for face, t in self._located.items()}
        try:
            order = list(TopologicalSorter(sources).static_order())
        except CycleError as cycle:
            names = self._scope.names(cycle.args[1][1:])
            raise Undetermined(f"{names} are toleranced against each other") from None
        for face in reversed(order):
            if face in sources and face in loads and is_loaded(loads[face]):
                yield from self._pass_on(face, loads)
        left = {face for face, load in loads.items() if is_loaded(load)}
        lone_datum = len(left) == 1 and datums_of(self._facts, next(iter(left)).feature)
        if left and not lone_datum and not any(left <= frame for frame in self._frames):
            names = self._scope.names(sorted(left, key=self._scope.name))
            raise Undetermined(
                f"no dimension or location tolerance ties {names} to one datum frame"
            )

    def _pass_on(
        self, face: FeatureOccurrence, loads: dict[FeatureOccurrence, Matrix]
    ) -> Iterator[_Effect]:
        scope, load, name = self._scope, loads[face], self._scope.name(face)
        surface, oriented = _surface(scope, face), self._oriented.get(face)
        if located := self._located.get(face):
            datums, width = self._datums(located), scope.zone(face, located)
            variable, push = zone_variable(scope, face, located, width), None
        elif face in self._dimensioned:
            node, base = self._dimensioned[face]
            variable = dimension_variable(self._facts, self._artifact, node)
            size, datums = variable.size, [(base, MaterialCondition.RFS)]
            width = 2 * size.half_width
            away = (surface.frame.origin - _surface(scope, base).frame.origin) @ surface.frame.z
            push = np.sign(away) * (surface.frame.z @ load[:3])
        else:
            by = self._oriented[face]
            datums, width, load = (
                self._datums(by),
                scope.zone(face, by),
                zones.own_moment(surface, load),
            )
            variable, push = zone_variable(scope, face, by, width), None
        refines = oriented and self._datums(oriented)[0][0] == datums[0][0]
        tilt = scope.zone(face, oriented) if oriented and refines else None
        yield _Effect(variable, _reach(name, surface, load, width, tilt), push)
        loads[face] = loads[face] - load
        surfaces = [_surface(scope, datum) for datum, _ in datums]
        shares, rest = share(load, surfaces)
        if is_loaded(rest):
            raise Undetermined(f"the datums of {name} leave it free in that direction")
        for (datum, condition), held, part in zip(datums, surfaces, shares, strict=True):
            loads[datum] = loads.get(datum, 0) + part
            if is_loaded(part) and (shift := datum_shift(scope, datum, condition)):
                yield _Effect(shift, _reach(shift.name, held, part, 2 * shift.size.half_width))

    def _datums(
        self, tolerance: GeometricTolerance
    ) -> list[tuple[FeatureOccurrence, MaterialCondition]]:
        return [
            (FeatureOccurrence(self._artifact, feature), reference.condition)
            for reference in tolerance.datums
            for feature in datum_features(self._facts, reference)
        ]

    def _dimension_tree(self) -> dict[FeatureOccurrence, tuple[Node, FeatureOccurrence]]:
        """For each face that only a dimension locates: that, and the face that it is taken from."""
        facts, links = self._facts, dict[FeatureOccurrence, list[tuple[Node, FeatureOccurrence]]]()
        for node in dimensions_of(facts, self._artifact):
            ends = facts.nodes(node, OAM.fromFeature)[:1] + facts.nodes(node, OAM.toFeature)[:1]
            faces = [FeatureOccurrence(self._artifact, drawn(facts, end)) for end in ends]
            flat = [self._scope.feature(face).geometry.shape is Shape.PLANE for face in faces]
            if flat == [True, True] and not facts.flag(node, OAM.isAngular):
                links.setdefault(faces[0], []).append((node, faces[1]))
                links.setdefault(faces[1], []).append((node, faces[0]))
        found: dict[FeatureOccurrence, tuple[Node, FeatureOccurrence]] = {}
        seen = set(self._located)
        rank = {face: not (face in seen or datums_of(facts, face.feature)) for face in links}

        def located_from(base: FeatureOccurrence) -> Iterable[FeatureOccurrence]:
            fresh = {face: (node, base) for node, face in links[base] if face not in seen}
            found.update(fresh)
            seen.update(fresh)
            return fresh

        for root in sorted(links, key=rank.__getitem__):
            if root not in found:
                seen.add(root)
                reachable([root], located_from)
        return found

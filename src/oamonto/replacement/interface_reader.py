"""Reading what a place requires from the mates that its part has with the rest of the product.

The neighbour says what is required. The old part's feature fills in what the neighbour leaves
open, such as the clearance that is meant. All is in the old part's frame.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry.alignment import NEAR, Locus, Site, Sites
from oamonto.mechanics.geometry.extents import contact_patch
from oamonto.mechanics.kinematics.pairs import Pair, PairKind, Variable
from oamonto.mechanics.kinematics.thresholds import MEANT_PARALLEL
from oamonto.model.associations import Association, ConstraintKind, Mate, associations
from oamonto.model.features import Shape, feature_in_product, read_feature
from oamonto.model.pairs import declared_pair, pair_kind, pair_of, read_pair
from oamonto.model.structure import placements
from oamonto.replacement.allowed_limits import Fit, allowed_ranges
from oamonto.replacement.feature_solids import behind_openings
from oamonto.replacement.interface import GuideTravel, Interface, MateRequirement
from oamonto.replacement.items import Item, read_item
from oamonto.replacement.placed_features import PlacedFeature, read_placed_feature
from oamonto.replacement.screw_holes import ScrewHole, screw_hole
from oamonto.replacement.thresholds import MAX_MISALIGNMENT

_DIRECTION_ONLY = {ConstraintKind.PARALLEL, ConstraintKind.ANGLE, ConstraintKind.PERPENDICULAR}
_TURNED = (Shape.CYLINDER, Shape.THREAD, Shape.CONE, Shape.SPHERE, Shape.TORUS)
_MAKES_PAIR: dict[PairKind | None, tuple[Shape, ...]] = {
    PairKind.REVOLUTE: _TURNED,
    PairKind.CYLINDRICAL: _TURNED,
    PairKind.SPHERICAL: _TURNED,
    PairKind.SCREW: (Shape.THREAD,),
    PairKind.GEAR: (Shape.GEAR_TEETH,),
    PairKind.RACK_AND_PINION: (Shape.GEAR_TEETH,),
}


def read_interface(facts: Facts, artifact: Node) -> Interface:
    old, frame = read_item(facts, artifact), placements(facts).get(artifact)
    own = {feature.node: feature for feature in old.features if feature.node}
    nodes = {node for part in old.frames for node in facts.nodes(part, OAM.inAssociation)}
    for feature in own:
        for mate in facts.subjects(OAM.associatesFeature, feature):
            nodes.update(facts.nodes(mate, OAM.featureAssociationOf))
    requirements, crossing, unmated = list[MateRequirement](), [], []
    for node in sorted(nodes, key=lambda node: natural(facts.name(node))):
        association = associations(facts)[node]
        if facts.is_a(node, OAM.ChanceContact):
            continue
        asked = [
            requirement
            for mate in association.mates
            for requirement in _requirements(facts, association, mate, own, frame)
        ]
        parts = facts.nodes(node, OAM.associatesArtifact)
        outer = association.to_ground or any(part not in old.frames for part in parts)
        requirements += asked
        if asked or outer or len(parts) == 1:
            crossing.append(association)
            if facts.is_a(node, OAM.Connection) and not _is_described(facts, association, asked):
                unmated.append(association)
    requirements = [each for each in requirements if not _is_at_shield(each, old)]
    if not requirements:
        return Interface(old, frame, tuple(as_specification(old)), tuple(crossing), (), True)
    return Interface(
        old, frame, tuple(_without_holes(requirements, old)), tuple(crossing), tuple(unmated)
    )


def as_specification(old: Item) -> Iterator[MateRequirement]:
    """Each feature of an item as a requirement of its own sizes and place."""
    asked = [
        MateRequirement(
            None,
            "",
            each,
            None,
            each.shape not in (Shape.LINE, Shape.POINT),
            each.site,
            allowed_ranges(each, None, Fit()),
            _patch(each, None, each.site) if each.site else None,
            each.left_handed,
        )
        for each in old.named_features
    ]
    return _without_holes(asked, old)


def _is_described(facts: Facts, association: Association, asked: Sequence[MateRequirement]) -> bool:
    """Whether some mate touches and, where the item is a side of a pair, one makes that pair."""
    touching = [requirement.old for requirement in asked if requirement.touches]
    pair, sides = pair_of(facts, association.node), association.first + association.second
    needed = _MAKES_PAIR.get(pair_kind(facts, pair)) if pair else None
    if needed and any(old.artifact in sides for old in touching):
        return any(old.shape in needed for old in touching)
    return bool(touching)


def _read_neighbour(facts: Facts, node: Node, interface: Frame | None) -> PlacedFeature:
    """A feature of the rest of the product, in the frame of a place."""
    feature = read_feature(facts, node)
    placed = replace(feature, frame=feature_in_product(facts, feature))
    return read_placed_feature(
        facts, placed, feature.owner, interface and interface.inverse(), facts.name(node)
    )


def _requirements(
    facts: Facts,
    association: Association,
    mate: Mate,
    own: Mapping[Node, PlacedFeature],
    interface: Frame | None,
) -> Iterator[MateRequirement]:
    inner = [node for node in mate.features if node in own]
    others = [_read_neighbour(facts, node, interface) for node in mate.features if node not in own]
    if not inner or (len(inner) > 1 and not others):
        return
    kinds = {constraint.kind for constraint in mate.constraints}
    is_keyed = any(_is_key_in_slot(own[node], other) for node in inner for other in others)
    aimed = bool(kinds) and kinds <= _DIRECTION_ONLY and not is_keyed
    touches = facts.is_a(association.node, OAM.Connection) and not aimed
    for old in (own[node] for node in inner):
        for neighbour in list[PlacedFeature | None](others) or [None]:
            site = _site(facts, mate, old, neighbour)
            if site and aimed:
                site = replace(site, locus=Locus.DIRECTION, length=None)
            elif site and site.locus is Locus.AXIS:
                site = _engaged(site, neighbour) if touches else replace(site, length=None)
            threaded = neighbour if neighbour and neighbour.shape is Shape.THREAD else old
            # A hole in which a screw is the pivot is a running fit.
            is_pivot = facts.is_a(association.node, OAM.MovableConnection)
            hole = ScrewHole() if is_pivot else screw_hole(facts, mate.node, old, neighbour)
            fit = replace(_fit(facts, association, mate), screw=hole.cleared)
            yield MateRequirement(
                mate.node,
                facts.name(association.node),
                old,
                neighbour,
                touches,
                site,
                allowed_ranges(old, neighbour, fit) if touches else {},
                _patch(old, neighbour, site) if touches and site else None,
                (threaded if threaded.internal != old.internal else old).left_handed,
                _travel(facts, association, old, site, interface) if touches and site else None,
                hole.cleared,
                hole.play,
                fit.detected,
                fit.detected and not is_pivot and _is_screw_shank(facts, old),
            )


def _is_screw_shank(facts: Facts, old: PlacedFeature) -> bool:
    """A shoulder is meant to be plain."""
    if not (old.artifact and old.shape is Shape.CYLINDER and old.internal is False):
        return False
    return facts.is_a(old.artifact, OAM.Screw) and not facts.is_a(old.artifact, OAM.ShoulderScrew)


def _is_key_in_slot(one: PlacedFeature, other: PlacedFeature) -> bool:
    """Such a pair bears on its flanks, though its mate says only that they are parallel."""
    if not (one.shape is other.shape is Shape.SLOT and one.frame and other.frame):
        return False
    x, y, _ = np.abs(one.frame.inverse().point(other.frame.origin))
    reach = (one.sizes.get("depth", 0.0) + other.sizes.get("depth", 0.0)) / 2
    return {one.internal, other.internal} == {True, False} and bool(x <= NEAR and y < reach)


def _is_at_shield(requirement: MateRequirement, old: Item) -> bool:
    """A bearing's face bears nothing if it is set back from the rings and from its neighbour."""
    own, other = requirement.old.frame, requirement.neighbour and requirement.neighbour.frame
    if not (requirement.is_detected and requirement.old.shape is Shape.PLANE and own and other):
        return False
    faces = (each.frame for each in old.features if each.shape is Shape.PLANE and each.frame)
    recess = max(float((each.origin - own.origin) @ own.z) for each in faces)
    return old.is_rolling_bearing and min(recess, float((other.origin - own.origin) @ own.z)) > NEAR


def _without_holes(requirements: Sequence[MateRequirement], old: Item) -> Iterator[MateRequirement]:
    """No face need bear where the old part has a hole, or where the place asks for one."""
    holes = [each for each in old.features if each.internal]
    for requirement in requirements:
        allowed, own = requirement.ranges.get("diameter"), requirement.old.sizes
        if (
            requirement.old.internal
            and allowed
            and allowed.low > own.get("diameter", 0.0) + MAX_MISALIGNMENT
        ):
            holes.append(requirement.old.resized({**own, "diameter": allowed.high}))
    for requirement in requirements:
        patch = requirement.patch
        kept = None if patch is None else patch[~behind_openings(requirement.old, patch, holes)]
        yield requirement if kept is None or not len(kept) else replace(requirement, patch=kept)


def _travel(
    facts: Facts, association: Association, old: PlacedFeature, site: Site, interface: Frame | None
) -> GuideTravel | None:
    node, span = pair_of(facts, association.node), old.span_along(site.frame)
    if not (node and span and site.length) or span[1] - span[0] <= site.length + NEAR:
        return None
    pair = read_pair(facts, node)
    slide = _slide(pair)
    # Mates alone leave many a shaft free to slide that is never meant to.
    is_meant = pair.kind is PairKind.CYLINDRICAL and declared_pair(facts, association.node)
    if pair.kind not in (PairKind.PRISMATIC, PairKind.SCREW) and not is_meant:
        return None
    if not (slide and pair.first and interface):
        return GuideTravel(*span, stated=False)
    sense = float(pair.first.z @ (interface @ site.frame).z)
    sense *= -1 if old.artifact in association.second else 1
    low, high = sorted(sense * end for end in slide)
    return GuideTravel(
        max(span[0], min(low, 0)), min(span[1], site.length + max(high, 0)), stated=True
    )


def _slide(pair: Pair) -> tuple[float, float] | None:
    """How far a pair's second side may slide each way from where it stands."""
    per_turn = (pair.lead or 0.0) / math.tau if pair.kind is PairKind.SCREW else 0.0
    for variable, scale in ((Variable.TRANSLATION_Z, 1.0), (Variable.ROTATION_Z, per_turn)):
        low, high = pair.ranges.get(variable, (None, None))
        if scale and low is not None and high is not None:
            value = pair.values.get(variable, 0.0)
            return (low - value) * scale, (high - value) * scale
    return None


def _fit(facts: Facts, association: Association, mate: Mate) -> Fit:
    least = facts.number(mate.node, OAM.leastAllowedClearance)
    most = facts.number(mate.node, OAM.greatestAllowedClearance)
    intended = facts.nodes(mate.node, OAM.intendedFit)
    held = facts.nodes(association.node, OAM.hasRealizer)
    pressed = not intended and any(facts.is_a(each, OAM.PressFitting) for each in held)
    return Fit(
        None if least is None or most is None else (least, most),
        OAM.LooseFitKind in intended,
        pressed or OAM.TightFitKind in intended or OAM.TransitionFitKind in intended,
        facts.flag(mate.node, OAM.isDetected) is True,
    )


def _site(
    facts: Facts, mate: Mate, old: PlacedFeature, neighbour: PlacedFeature | None
) -> Site | None:
    """The old feature's site or, where that does not meet the neighbour, the nearest that does."""
    site, other = old.site, neighbour and neighbour.site
    if site is None or not other or facts.flag(mate.node, OAM.isDetected):
        return site
    origin, z = other.frame.origin, other.frame.z
    height = float((site.frame.origin - origin) @ z)
    for constraint in mate.constraints:
        if constraint.kind is ConstraintKind.COAXIAL and other.locus is Locus.AXIS:
            point = origin + height * z
        elif site.locus is other.locus is Locus.PLANE and _is_distance(constraint.kind):
            wanted = np.copysign(constraint.value or 0.0, height)
            point = site.frame.origin + (wanted - height) * z
        else:
            continue
        along = float(site.frame.z @ z)
        is_askew = abs(along) < np.cos(MEANT_PARALLEL)
        if is_askew or np.linalg.norm(point - site.frame.origin) > MAX_MISALIGNMENT:
            x = site.frame.x if abs(site.frame.x @ z) < 0.9 else None
            return replace(site, frame=Frame.from_axes(point, np.copysign(1, along) * z, x))
    return site


def _is_distance(kind: ConstraintKind) -> bool:
    return kind in (ConstraintKind.PARALLEL_WITH_DIMENSION, ConstraintKind.SURFACE_DISTANCE)


def _engaged(site: Site, neighbour: PlacedFeature | None) -> Site:
    """The stretch of an axial feature that its neighbour overlaps."""
    span = neighbour.span_along(site.frame) if neighbour else None
    if not (neighbour and neighbour.frame and span):
        return site
    if abs(neighbour.frame.z @ site.frame.z) < np.cos(MEANT_PARALLEL):
        return site
    start, end = (max(span[0], 0.0), min(span[1], site.length)) if site.length else span
    if end - start < NEAR:
        return site
    frame = Frame(site.frame.rotation, site.frame.point([0, 0, start]))
    return replace(site, frame=frame, length=end - start)


def _patch(old: PlacedFeature, neighbour: PlacedFeature | None, site: Site) -> Matrix | None:
    """Where two faces press on each other. It is empty if their extents are unknown."""
    if old.shape is not Shape.PLANE:
        return None
    faces = [old]
    if neighbour and neighbour.site and neighbour.shape is Shape.PLANE:
        gap = Sites.of([neighbour.site]).offsets(site)[0]
        if gap > MAX_MISALIGNMENT or neighbour.site.frame.z @ site.frame.z > 0:
            return None
        faces.append(neighbour)
    outlines = [face.outline for face in faces if face.outline]
    if not old.outline:
        return np.zeros((0, 3))
    patch = contact_patch(outlines)
    return patch if len(patch) else contact_patch(outlines[:1])

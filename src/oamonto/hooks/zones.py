"""Geometric tolerances (GD&T): what follows from a zone and the geometry of its feature."""

from collections.abc import Iterator

import numpy as np

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import hook
from oamonto.mechanics.feature_shapes import WITH_AXIS
from oamonto.mechanics.frames import cross
from oamonto.mechanics.tolerancing.limits import exact, virtual_condition
from oamonto.model.features import Feature, Shape, read_feature
from oamonto.model.tolerances import (
    MaterialCondition,
    bonus,
    datum_features,
    mating_size,
    read_geometric_tolerance,
    size_limits,
)


@hook(order=22)
def material_conditions(facts: Facts) -> Iterator[Fact]:
    for node in facts.index(OAM.hasMaterialCondition):
        tolerance, feature = read_geometric_tolerance(facts, node), _feature(facts, node)
        if not (tolerance and feature) or tolerance.condition is MaterialCondition.RFS:
            continue
        size, internal = mating_size(feature.geometry), feature.geometry.internal
        if size and (limits := size_limits(facts, feature.node, size)):
            yield node, OAM.maxBonus, bonus(facts, feature.node, tolerance.condition, None) or 0.0
            if internal is not None and (zone := tolerance.magnitude) is not None:
                maximum = tolerance.condition is MaterialCondition.MMC
                boundary = virtual_condition(limits, zone, internal=internal, maximum=maximum)
                yield node, OAM.virtualCondition, boundary


@hook(order=22)
def datum_axes(facts: Facts) -> Iterator[Fact]:
    for node in facts.instances(OAM.ConcentricityTolerance):
        tolerance, feature = read_geometric_tolerance(facts, node), _feature(facts, node)
        if not (tolerance and tolerance.datums and feature):
            continue
        datums = [read_feature(facts, each) for each in datum_features(facts, tolerance.datums[0])]
        members = [read_feature(facts, each) for each in feature.members] or [feature]
        offsets = [_offset(each, datum) for each in members for datum in datums]
        if known := [offset for offset in offsets if offset is not None]:
            yield node, OAM.datumAxisOffset, exact(max(known))


@hook(order=22)
def drawn_distances(facts: Facts) -> Iterator[Fact]:
    for node in facts.index(OAM.fromFeature):
        if not facts.is_a(node, OAM.DimensionalTolerance) or facts.flag(node, OAM.isAngular):
            continue
        ends = facts.nodes(node, OAM.fromFeature) + facts.nodes(node, OAM.toFeature)
        features = [read_feature(facts, end) for end in ends]
        frames = [feature.frame for feature in features if feature.frame]
        faces = [f.frame for f in features if f.frame and f.geometry.shape is Shape.PLANE]
        if len(frames) == 2 and faces and features[0].owner == features[1].owner:
            apart = (frames[1].origin - frames[0].origin) @ faces[0].z
            yield node, OAM.drawnDistance, exact(abs(float(apart)))


def _feature(facts: Facts, tolerance: Node) -> Feature | None:
    node = facts.node(tolerance, OAM.toleranceOf)
    return read_feature(facts, node) if node else None


def _offset(feature: Feature, datum: Feature) -> float | None:
    """How far the ends of a feature's axis lie from a datum's axis on the same part."""
    if not (feature.frame and datum.frame) or feature.owner != datum.owner:
        return None
    length = feature.geometry.sizes.get("length", 1) if feature.geometry.shape in WITH_AXIS else 0
    ends = feature.frame.point([(0, 0, 0), (0, 0, length)]) - datum.frame.origin
    if datum.geometry.shape not in WITH_AXIS:
        return float(np.linalg.norm(cross(ends[0], feature.frame.z)))
    return max(float(np.linalg.norm(cross(end, datum.frame.z))) for end in ends)

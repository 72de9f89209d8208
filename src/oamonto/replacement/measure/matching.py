"""Choosing the feature of a placed candidate that serves a mate, and measuring it there."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from oamonto.mechanics.feature_shapes import ROUND, SIDED
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry.alignment import ALIKE, Locus, Site
from oamonto.model.features import Shape
from oamonto.replacement.checks import Measurement, Step, unknown, unwanted, wanted
from oamonto.replacement.interface import MateRequirement
from oamonto.replacement.measure import rework
from oamonto.replacement.measure.placed import PlacedCandidate
from oamonto.replacement.measure.positions import eased, is_at, measure_position, misplacement
from oamonto.replacement.measure.sizes import measure_controls, measure_sizes
from oamonto.replacement.measure.space import (
    breaks_out,
    measure_reach,
)
from oamonto.replacement.placed_features import PlacedFeature

_TRIED = 4
"""So many features are measured for each requirement, the likeliest first."""
_NEAR_MISS = 2.0
"""In mm. A feature this near is reported as misplaced, rather than as missing."""
_LEAST_PENALTY = 0.05
"""Ranks a feature of a wrong size, however slightly, after those of the right size."""


def serve(
    placed: PlacedCandidate, requirement: MateRequirement, costs: Vector
) -> tuple[PlacedFeature | None, list[Measurement]]:
    """The feature that serves a requirement best, of the few that are nearest to doing so."""
    nearest = [placed.features[i] for i in np.argsort(costs)[:_TRIED] if math.isfinite(costs[i])]
    tried: list[tuple[PlacedFeature, list[Measurement]]] = []
    for feature in nearest:
        tried.append((feature, list(_checks(placed, requirement, feature))))
        if all(each.is_met for each in tried[-1][1]):
            return tried[-1]
    there = [pair for pair in tried if not _is_elsewhere(requirement, pair[0], pair[1])]
    if there:
        return min(there, key=lambda pair: _rank_key(pair[1]))
    lacking = _lacking(placed, requirement)
    near = (
        requirement.site and tried and misplacement(requirement.site, tried[0][0])[0] < _NEAR_MISS
    )
    if tried and (lacking.is_beyond_rework or (near and not requirement.touches)):
        return tried[0]
    return None, [lacking]


def _checks(
    placed: PlacedCandidate, requirement: MateRequirement, feature: PlacedFeature
) -> Iterator[Measurement]:
    yield from measure_position(
        requirement, feature, placed.features, alone=placed.interface.is_single
    )
    if (
        requirement.site
        and feature.site
        and not is_at(requirement.site, eased(requirement, feature))
    ):
        return
    if (
        requirement.touches
        and feature.shape in SIDED
        and None in (feature.internal, requirement.old.internal)
    ):
        which = feature.name if feature.internal is None else requirement.old.name
        yield unknown(Step.FEATURE, "side", requirement.old.kind, f"whether {which} is internal")
    yield from measure_sizes(requirement, feature)
    yield from measure_controls(requirement, feature, placed.placement)
    yield from measure_reach(placed, requirement, feature)
    if feature.reworked and (
        rework.breaks_through(feature, placed.features) or breaks_out(placed, feature)
    ):
        offered = "none, once it is cut"
        yield unwanted(Step.FEATURE, "wall", "material round it", offered, 1)


def can_serve(requirement: MateRequirement, shape: Shape | None, internal: bool | None) -> bool:
    """Whether a feature is the kind of thing that a requirement asks for."""
    old = requirement.old
    if old.shape is Shape.LINE or (not requirement.touches and old.shape in ROUND):
        return shape in (*ROUND, Shape.LINE)
    sides_agree = internal == old.internal or None in (internal, old.internal)
    is_thread = requirement.is_undrawn_thread and shape is Shape.THREAD
    return shape is not None and (shape is old.shape or is_thread) and sides_agree


def penalties_of(
    requirements: Sequence[MateRequirement], features: Sequence[PlacedFeature]
) -> Matrix:
    """As `alignment.placements` takes them: how far each feature is from the required sizes."""
    rows: dict[object, list[float]] = {}
    keys = [
        (
            *(d.old.shape, d.old.internal, d.touches, d.is_undrawn_thread),
            *d.ranges.values(),
            *d.old.sizes.values(),
        )
        for d in requirements
    ]
    for key, requirement in zip(keys, requirements, strict=True):
        if key not in rows:
            rows[key] = [_penalty(requirement, feature) for feature in features]
    return np.array([rows[key] for key in keys], dtype=float).reshape(
        len(requirements), len(features)
    )


def _penalty(requirement: MateRequirement, feature: PlacedFeature) -> float:
    if not can_serve(requirement, feature.shape, feature.internal):
        return math.inf
    if feature.shape is Shape.PLANE:
        # Any face may serve, but one of the old one's size is the likeliest to.
        sizes = [sum(each.sizes.values()) for each in (requirement.old, feature)]
        return ALIKE * abs(sizes[0] - sizes[1]) / (sum(sizes) or 1.0)
    error = sum(
        max(allowed.low - allowed.reach - value, value - allowed.high - allowed.reach, 0)
        / (abs(allowed.high) or 1)
        for size, allowed in requirement.ranges.items()
        if allowed and (value := feature.sizes.get(size)) is not None
    )
    return (error + _LEAST_PENALTY) / (error + 1) if error else 0.0


def _is_elsewhere(
    requirement: MateRequirement, feature: PlacedFeature, found: Sequence[Measurement]
) -> bool:
    """Whether a feature lies so far from a mate that it is another feature altogether."""
    site: Site | None = requirement.site
    if site is None or feature.site is None:
        return False
    if not is_at(site, eased(requirement, feature)):
        return not any(each.edit and each.edit.cut for each in found)
    span = feature.span_along(site.frame)
    return bool(
        site.locus is Locus.AXIS
        and site.length
        and span
        and (span[1] <= 0 or span[0] >= site.length)
    )


def _rank_key(found: Sequence[Measurement]) -> tuple[int, float, int]:
    cut = sum(each.edit.amount for each in found if each.edit and each.edit.cut)
    return sum(each.is_beyond_rework for each in found), cut, sum(not each.is_met for each in found)


def _lacking(placed: PlacedCandidate, requirement: MateRequirement) -> Measurement:
    """What it means that no feature serves a requirement."""
    old, name = requirement.old, placed.item.name
    sizes = " × ".join(str(allowed) for allowed in requirement.ranges.values() if allowed)
    required = f"a {old.kind}" + (
        f" of {sizes}" if sizes and old.shape is not Shape.GEAR_TEETH else ""
    )
    if old.shape is None:
        return unknown(Step.FEATURE, "mating feature", "not stated", f"the shape of {old.name}")
    if vague := [feature.name for feature in placed.features if feature.shape is None]:
        return unknown(
            Step.FEATURE, "mating feature", required, f"the shape of {', '.join(vague[:5])}"
        )
    if not placed.features:
        return unknown(Step.FEATURE, "mating feature", required, f"the features of {name}")
    if not requirement.touches or old.shape in (Shape.LINE, Shape.POINT, Shape.CIRCLE):
        lacks = f"the {old.kind} of {name} that stands for {old.name}"
        return unknown(Step.FEATURE, "mating feature", required, lacks)
    has_faces = placed.item.digests or any(each.shape is Shape.PLANE for each in placed.features)
    if old.shape is Shape.PLANE and not has_faces:
        return unknown(Step.FEATURE, "mating feature", required, f"the faces of {name}")
    check = wanted(Step.FEATURE, "mating feature", required, "none", 0)
    return replace(check, edit=rework.cut_anew(requirement, placed.features))


def attributed(
    requirement: MateRequirement,
    feature: PlacedFeature | None,
    found: Measurement,
    features: Sequence[PlacedFeature],
) -> Measurement:
    edit = found.edit if found.edit and rework.leaves_a_wall(found.edit, features) else None
    return replace(
        found,
        edit=edit,
        feature=feature.name if feature else None,
        required_by=(requirement.by,) if requirement.by else (),
    )

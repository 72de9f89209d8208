"""Checking the position and the orientation of a placed feature against what its mate needs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Locus, Site, Sites
from oamonto.mechanics.geometry.extents import contact_patch
from oamonto.model.features import Shape
from oamonto.replacement.checks import (
    Figures,
    Machining,
    Measurement,
    Step,
    at_least,
    at_most,
    figure,
    mm,
    unknown,
    wanted,
)
from oamonto.replacement.feature_solids import behind_openings
from oamonto.replacement.interface import MateRequirement
from oamonto.replacement.measure.rework import deepened, shortened, sunk
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.thresholds import (
    CLEAR_SHORTFALL,
    EDGE_BREAK,
    FACE_PLAY,
    FULL_THREAD,
    LEAST_CONTACT,
)

_ENOUGH = "your decision on whether the smaller amount is enough"
_WHERE = {
    Locus.POINT: "on its point",
    Locus.AXIS: "on its axis",
    Locus.STATION: "on its axis, at its place",
    Locus.PLANE: "in its plane",
    Locus.DIRECTION: "in its direction",
}


def misplacement(site: Site, feature: PlacedFeature) -> tuple[float, float]:
    """A placed feature's distance from a site, and its angle to it."""
    if feature.site is None:
        return math.inf, math.inf
    own = feature.site
    if site.keyed and "depth" in feature.sizes:
        # A deeper slot has its middle elsewhere, so its depth is measured by itself.
        rise = float((site.frame.origin - own.frame.origin) @ own.frame.y)
        own = replace(own, frame=Frame(own.frame.rotation, own.frame.point([0, rise, 0])))
    placed = Sites.of([own])
    return float(placed.offsets(site)[0]), float(placed.tilts(site)[0])


def is_at(site: Site, feature: PlacedFeature) -> bool:
    offset, tilt = misplacement(site, feature)
    return offset <= NEAR and tilt <= PARALLEL


def play_of(requirement: MateRequirement, feature: PlacedFeature) -> float:
    """How far a hole may lie off its screw's axis, and the screw still go in."""
    own = (feature.sizes.get("diameter", 0.0) - requirement.screw) / 2 if requirement.screw else 0.0
    return max(own, 0.0) + requirement.play


def eased(requirement: MateRequirement, feature: PlacedFeature) -> PlacedFeature:
    """A hole that is within its play of a screw, as if it lay on the screw's axis."""
    site, frame = requirement.site, feature.frame
    if not (site and frame and (requirement.screw or requirement.play)):
        return feature
    offset, tilt = misplacement(site, feature)
    if tilt > PARALLEL or not NEAR < offset <= play_of(requirement, feature):
        return feature
    height = float((frame.origin - site.frame.origin) @ site.frame.z)
    return replace(feature, frame=Frame(frame.rotation, site.frame.point([0, 0, height])))


def measure_position(
    requirement: MateRequirement,
    feature: PlacedFeature,
    features: Sequence[PlacedFeature],
    *,
    alone: bool,
) -> Iterator[Measurement]:
    """`features` are all of the candidate's. With `alone`, no other feature mates."""
    site = requirement.site
    if site is None or feature.frame is None:
        if not alone or requirement.old.shape is Shape.PLANE:
            owner = requirement.old.name if site is None else feature.name
            yield unknown(Step.FEATURE, "position", "in line with its mate", f"where {owner} lies")
        yield from _length_alone(requirement, feature)
        return
    offset, tilt = misplacement(site, feature)
    required = f"a {requirement.old.kind} {_WHERE[site.locus]}"
    if tilt > PARALLEL:
        offered = f"turned by {figure(round(math.degrees(tilt), 2))}°"
        yield Measurement(
            Step.FEATURE, "direction", required, offered, at_most(tilt, PARALLEL, unit="rad")
        )
    elif offset > (most := max(NEAR, play_of(requirement, feature))):
        edit = _faced_off(site, feature)
        offered = f"{mm(offset)} {'too far out' if edit else 'away'}"
        is_drawn = requirement.is_detected and site.locus is Locus.PLANE and not edit
        figures = at_most(offset, FACE_PLAY, old=most) if is_drawn else at_most(offset, most)
        lacks = "the end play that the joint may have"
        yield Measurement(Step.FEATURE, "position", required, offered, figures, lacks, edit)
    else:
        offered = "there" if offset <= NEAR else f"{mm(offset)} away, and its screw goes in"
        yield Measurement(Step.FEATURE, "position", required, offered, at_most(offset, most))
        if requirement.touches:
            yield from _engagement(requirement, site, feature, features)
            yield from _travel(requirement, site, feature)
            yield from _depth(requirement, site, feature)
            yield from _contact(requirement, site, feature, features)
    if requirement.touches and feature.wrap < requirement.old.wrap - PARALLEL:
        required, offered = (
            f"{math.degrees(s.wrap):.0f}° round" for s in (requirement.old, feature)
        )
        figures = at_least(feature.wrap, old=requirement.old.wrap, unit="rad")
        yield Measurement(Step.FEATURE, "wrap", required, offered, figures, _ENOUGH)
    if requirement.touches and requirement.old.through and feature.internal:
        yield _through(requirement, feature)


def _faced_off(site: Site, feature: PlacedFeature) -> Machining | None:
    if site.locus is not Locus.PLANE or feature.frame is None:
        return None
    excess = float((feature.frame.origin - site.frame.origin) @ feature.frame.z)
    return shortened(feature, feature.frame, excess) if excess > 0 else None


def _length_alone(requirement: MateRequirement, feature: PlacedFeature) -> Iterator[Measurement]:
    lengths = [
        each.length for each in (requirement.old, requirement.neighbour) if each and each.length
    ]
    if not lengths or not requirement.touches:
        return
    required, longest = f"{mm(min(lengths))} engaged", requirement.old.length or max(lengths)
    if feature.length is None:
        yield unknown(Step.FEATURE, "length", required, f"the length of {feature.name}")
    elif feature.length > longest + NEAR and not feature.internal:
        lacks = f"where {feature.name} and {requirement.old.name} lie"
        yield unknown(Step.FEATURE, "length", required, lacks, mm(feature.length))
    else:
        figures = _engaged_figures(requirement, feature, feature.length, min(lengths))
        yield Measurement(Step.FEATURE, "length", required, mm(feature.length), figures, _ENOUGH)


def _engaged_figures(
    requirement: MateRequirement, feature: PlacedFeature, engaged: float, old: float
) -> Figures:
    """A pin, a key or a screw would strike a closed end. An open one only bears over less."""
    is_closed = feature.through is False or (feature.shape is Shape.SLOT and not feature.through)
    if (feature.internal and is_closed) or requirement.is_loose_screw:
        return at_least(engaged, old, allowance=NEAR)
    if feature.shape is Shape.THREAD and requirement.mate and not requirement.travel:
        old = min(old, FULL_THREAD * (feature.outer_diameter or math.inf))
    return at_least(engaged, CLEAR_SHORTFALL * old, old=old, allowance=NEAR)


def _engagement(
    requirement: MateRequirement,
    site: Site,
    feature: PlacedFeature,
    features: Sequence[PlacedFeature],
) -> Iterator[Measurement]:
    if not site.length:
        return
    required, span = f"{mm(site.length)} engaged", feature.span_along(site.frame)
    if span is None:
        yield unknown(Step.FEATURE, "length", required, f"the length of {feature.name}")
        return
    span = with_chamfers(feature, site, span, features)
    is_for_plain_shank = requirement.is_undrawn_thread and feature.shape is Shape.THREAD
    if requirement.is_loose_screw or is_for_plain_shank:
        span = _with_shank(requirement, site, span, features)
    short = max(span[0], site.length - span[1], 0.0)
    engaged = max(min(span[1], site.length) - max(span[0], 0.0), 0.0)
    offered = mm(engaged)
    if short > NEAR and requirement.old.length is None:
        yield unknown(
            Step.FEATURE, "length", required, f"the length of {requirement.old.name}", offered
        )
    else:
        engaged = site.length if short <= NEAR else engaged
        figures = _engaged_figures(requirement, feature, engaged, site.length)
        check = Measurement(Step.FEATURE, "length", required, offered, figures, _ENOUGH)
        yield check if check.is_met else replace(check, edit=deepened(feature, site, features))
        yield from _shank_in_thread(requirement, site, feature, features)


def _shank_in_thread(
    requirement: MateRequirement,
    site: Site,
    feature: PlacedFeature,
    features: Sequence[PlacedFeature],
) -> Iterator[Measurement]:
    """A screw stops where its plain shank meets the tapped hole."""
    hole, pitch = requirement.neighbour, feature.sizes.get("threadPitch")
    if not (hole and hole.internal and pitch and hole.shape is feature.shape is Shape.THREAD):
        return
    for each in features:
        is_shank = each.shape is Shape.CYLINDER and each.internal is False and is_at(site, each)
        if is_shank and each.root_diameter > feature.root_diameter - pitch:
            start, end = each.span_along(site.frame) or (0.0, 0.0)
            if (depth := min(end, site.length or 0.0) - max(start, 0.0)) > NEAR:
                required, offered = f"no plain shank in {hole.name}", f"{mm(depth)} of {each.name}"
                yield Measurement(Step.FEATURE, "thread", required, offered, at_most(depth, 0.0))


def with_chamfers(
    feature: PlacedFeature, site: Site, span: tuple[float, float], features: Sequence[PlacedFeature]
) -> tuple[float, float]:
    """A chamfer or a fillet counts as part of the bore or the shaft that it ends."""
    start, end = span
    for each in features:
        if each.shape not in (Shape.CONE, Shape.TORUS) or not each.frame:
            continue
        x, y, z = site.frame.inverse().point(each.frame.origin)
        tube = each.sizes.get("tubeDiameter", 0.0) / 2
        low, high = each.span_along(site.frame) or (z - tube, z + tube)
        is_beside = abs(each.root_diameter - feature.root_diameter) <= 4 * EDGE_BREAK
        if is_beside and math.hypot(x, y) <= NEAR and high - low - tube <= EDGE_BREAK + NEAR:
            start = min(start, low) if abs(high - tube - span[0]) <= NEAR else start
            end = max(end, high) if abs(low + tube - span[1]) <= NEAR else end
    return start, end


def _with_shank(
    requirement: MateRequirement,
    site: Site,
    span: tuple[float, float],
    features: Sequence[PlacedFeature],
) -> tuple[float, float]:
    """In a clearance hole, a screw's plain shank does as well as its thread."""
    widest = (requirement.old.outer_diameter or 0.0) + NEAR
    for each in features:
        plain = each.shape is Shape.CYLINDER and each.internal is False
        if plain and (each.outer_diameter or math.inf) <= widest and is_at(site, each):
            start, end = each.span_along(site.frame) or span
            if start <= span[1] + NEAR and end >= span[0] - NEAR:
                span = min(start, span[0]), max(end, span[1])
    return span


def _travel(
    requirement: MateRequirement, site: Site, feature: PlacedFeature
) -> Iterator[Measurement]:
    if not (travel := requirement.travel) or not (span := feature.span_along(site.frame)):
        return
    whole, short = travel.end - travel.start, max(span[0] - travel.start, travel.end - span[1], 0.0)
    required = f"{mm(whole)} to run on" + ("" if travel.stated else ", as the old part has")
    offered = mm(max(min(span[1], travel.end) - max(span[0], travel.start), 0.0))
    limit, old = (whole, None) if travel.stated else (None, whole)
    figures = at_least(whole - short, limit, old=old, allowance=NEAR)
    lacks = f"the 'range' of {requirement.by}"
    yield Measurement(Step.FEATURE, "travel", required, offered, figures, lacks)


def _play_of_key(
    requirement: MateRequirement, site: Site, feature: PlacedFeature
) -> Iterator[Measurement]:
    """A key that stands out of a slot may sink into a deeper one, and so leave its other slot."""
    key, needed = requirement.neighbour, requirement.old.sizes["depth"]
    if not (key and key.frame and feature.frame and feature.internal and "depth" in key.sizes):
        return
    middle = float((key.frame.origin - site.frame.origin) @ site.frame.y)
    standing = abs(middle) + (key.sizes["depth"] - needed) / 2
    rise = float((feature.frame.origin - site.frame.origin) @ site.frame.y) * np.sign(middle)
    deeper = (feature.sizes["depth"] - needed) / 2 - rise
    if min(abs(middle), standing) > NEAR and deeper > standing / 4:
        lacks, offered = f"what keeps {key.name} from sinking", f"a floor {mm(deeper)} lower"
        yield unknown(Step.FEATURE, "floor", f"where it holds {key.name}", lacks, offered)


def _depth(
    requirement: MateRequirement, site: Site, feature: PlacedFeature
) -> Iterator[Measurement]:
    """A slot's walls reach at least as far as they are needed, and a key's just as far."""
    if not site.keyed or feature.frame is None:
        return
    needed, depth = requirement.old.sizes.get("depth"), feature.sizes.get("depth")
    rise = abs(float((feature.frame.origin - site.frame.origin) @ site.frame.y))
    if not needed:
        if rise > NEAR:
            lacks = f"the depth of {requirement.old.name}"
            yield unknown(Step.FEATURE, "depth", "not stated", lacks, mm(depth or 0.0))
    elif depth is None:
        yield unknown(Step.FEATURE, "depth", mm(needed), f"the depth of {feature.name}")
    else:
        spare = (depth - needed) / 2 if feature.internal else -abs(depth - needed) / 2
        offered = mm(depth) + (f", its middle {mm(rise)} away" if rise > NEAR else "")
        figures = at_least(needed + spare - rise, needed, allowance=NEAR)
        check = Measurement(Step.FEATURE, "depth", mm(needed), offered, figures)
        yield check if check.is_met else replace(check, edit=sunk(feature, site, needed))
        yield from _play_of_key(requirement, site, feature)


def _contact(
    requirement: MateRequirement,
    site: Site,
    feature: PlacedFeature,
    features: Sequence[PlacedFeature],
) -> Iterator[Measurement]:
    if requirement.patch is None or feature.frame is None:
        return
    if not len(requirement.patch):
        apart = float(np.linalg.norm(feature.frame.origin - site.frame.origin))
        if apart > NEAR:
            lacks, offered = f"the extent of {requirement.old.name}", f"its middle {mm(apart)} away"
            yield unknown(Step.FEATURE, "contact", "a face where it bears", lacks, offered)
        elif feature.outline and requirement.neighbour and requirement.neighbour.outline:
            met = len(contact_patch([feature.outline, requirement.neighbour.outline])) > 0
            offered = "there" if met else "none"
            yield wanted(Step.FEATURE, "contact", "a face where it bears", offered, met)
        return
    required = f"{LEAST_CONTACT:.0%} of the area that bears"
    if feature.outline is None:
        yield unknown(Step.FEATURE, "contact", required, f"the extent of {feature.name}")
        return
    covered = feature.outline.covers(requirement.patch)
    # A face may be split, as by a groove, and its pieces bear together.
    for other in features if 0 < covered.mean() < 1 else ():
        if other.artifact == feature.artifact and other.outline and is_at(site, other):
            covered = covered | other.outline.covers(requirement.patch)
    share = float((covered & ~behind_openings(feature, requirement.patch, features)).mean())
    figures = at_least(share, CLEAR_SHORTFALL, old=LEAST_CONTACT, unit="")
    yield Measurement(Step.FEATURE, "contact", required, f"{share:.0%}", figures, _ENOUGH)


def _through(requirement: MateRequirement, feature: PlacedFeature) -> Measurement:
    if feature.through is None:
        lacks = f"whether {feature.name} goes through"
        return unknown(Step.FEATURE, "ends", "open at both ends", lacks)
    offered = "open at both ends" if feature.through else "blind"
    figures = at_least(2 if feature.through else 1, 2, unit="")
    check = Measurement(Step.FEATURE, "ends", "open at both ends", offered, figures)
    if feature.through or feature.shape is not Shape.CYLINDER:
        return check
    result = replace(feature, geometry=replace(feature.geometry, through=True), reworked=True)
    depth = requirement.old.length or 0.0
    edit = Machining("bore through", feature.name, depth, "to open its blind end", feature, result)
    return replace(check, edit=edit)

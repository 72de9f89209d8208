"""Taking material off a candidate. All frames are in the old part's."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from oamonto.mechanics.feature_shapes import ROUND
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Site
from oamonto.mechanics.geometry.boxes import Box
from oamonto.model.features import Shape
from oamonto.replacement.checks import Machining, mm
from oamonto.replacement.interface import MateRequirement
from oamonto.replacement.measure.sizes import resized
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.thresholds import MAX_MISALIGNMENT, THINNEST_WALL

_CUTS = {Shape.SLOT: "cut a slot", Shape.CYLINDER: "drill", Shape.THREAD: "drill and tap"}


def shortened(feature: PlacedFeature, end: Frame, amount: float) -> Machining:
    """Cutting back an end, whose z points out of the material."""
    return Machining("shorten", feature.name, amount, f"by {mm(amount)}", feature, cut=end)


def deepened(
    feature: PlacedFeature, site: Site, features: Sequence[PlacedFeature]
) -> Machining | None:
    """Carrying a blind hole or a slot on into the material, until it spans a site."""
    span = feature.span_along(site.frame)
    blind = feature.through is False or (feature.shape is Shape.SLOT and not feature.through)
    if not (span and blind and feature.internal and feature.frame and feature.shape in _CUTS):
        return None
    wanted = min(span[0], 0.0), max(span[1], site.length or 0.0)
    grown = [end for end, to in zip(span, wanted, strict=True) if abs(end - to) > NEAR]
    is_mouth = (_face_at(site.frame.point([0, 0, end]), site.frame.z, features) for end in grown)
    if len(grown) != 1 or any(is_mouth):
        return None
    result = _respanned(feature, site.frame, *wanted)
    if not _has_stock(result, features):
        return None
    amount, detail = wanted[1] - wanted[0] - (span[1] - span[0]), mm(wanted[1] - wanted[0])
    operation = "lengthen" if feature.shape is Shape.SLOT else "deepen"
    return Machining(operation, feature.name, amount, f"to {detail}", feature, result)


def cut_anew(requirement: MateRequirement, features: Sequence[PlacedFeature]) -> Machining | None:
    """Cutting a hole or a slot that is missing, if the candidate shows sound material there."""
    old, site = requirement.old, requirement.site
    if not (old.internal and old.shape and old.shape in _CUTS and site and old.length):
        return None
    span = old.span_along(site.frame) or (0.0, old.length)
    frame = Frame(site.frame.rotation, site.frame.point([0, 0, span[0]]))
    made = replace(old, frame=frame, node=None, artifact=None, controls=(), reworked=True)
    for allowed in requirement.ranges.values():
        made = resized(made, allowed) if allowed else made
    if not _has_stock(made, features) or any(_runs_into(made, other) for other in features):
        return None
    names = {feature.name for feature in features}
    while made.name in names:
        made = replace(made, name=f"{made.name}'")
    ranges = " × ".join(str(allowed) for allowed in requirement.ranges.values() if allowed)
    if old.shape is Shape.SLOT:
        depth = old.sizes.get("depth")
        detail = f"{ranges} wide, {mm(old.length)} long" + (f", {mm(depth)} deep" if depth else "")
    else:
        depth, detail = (
            old.length,
            f"ø{ranges}, {'through' if old.through else mm(old.length) + ' deep'}",
        )
    return Machining(_CUTS[old.shape], made.name, depth or old.length, detail, None, made)


def leaves_a_wall(edit: Machining, features: Sequence[PlacedFeature]) -> bool:
    """Whether material stays between a feature that is cut and those round it or within it."""
    made = edit.result
    if made is None or made.frame is None or made.shape not in ROUND:
        return True
    radius = made.sizes.get("diameter", 0.0) / 2
    before = edit.before.sizes.get("diameter", 0.0) / 2 if edit.before else 0.0
    for other in features:
        if other is edit.before or other.shape not in ROUND or not _overlap(made, other):
            continue
        apart, wall = _apart(made, other), other.root_diameter / 2
        if made.internal and not other.internal and apart + before < wall <= apart + radius + NEAR:
            return False
        if other.internal and not made.internal and before > apart + wall >= radius - NEAR:
            return False
        if made.internal and other.internal and before + wall < apart <= radius + wall:
            return False
    return True


def breaks_through(slot: PlacedFeature, features: Sequence[PlacedFeature]) -> bool:
    """Whether a keyway reaches from a bore to the outside, and so parts the wall between them."""
    if slot.shape is not Shape.SLOT or not slot.internal:
        return False
    depth, width, sides = slot.sizes.get("depth", 0.0), slot.sizes.get("width", 0.0), set()
    for other in features:
        if other.shape in ROUND and _overlap(slot, other):
            apart = _apart(slot, other)
            nearest, farthest = apart - depth / 2, np.hypot(apart + depth / 2, width / 2)
            if nearest - THINNEST_WALL <= other.root_diameter / 2 <= farthest + THINNEST_WALL:
                sides.add(other.internal)
    return sides >= {True, False}


def sunk(slot: PlacedFeature, site: Site, depth: float) -> Machining | None:
    """Carrying a slot's floor down, until it holds a depth about a site."""
    if not (slot.internal and slot.frame and (own := slot.sizes.get("depth"))):
        return None
    middle = float((slot.frame.origin - site.frame.origin) @ site.frame.y)
    if abs(middle) >= (own + depth) / 2:
        return None
    low, high = min(middle - own / 2, -depth / 2), max(middle + own / 2, depth / 2)
    frame = Frame(
        slot.frame.rotation, slot.frame.origin + ((low + high) / 2 - middle) * site.frame.y
    )
    limits = {size: known for size, known in slot.limits.items() if size != "depth"}
    sizes, amount = {**slot.sizes, "depth": high - low}, high - low - own
    result = slot.resized(sizes, frame=frame, limits=limits, reworked=True)
    return Machining("deepen", slot.name, amount, f"by {mm(amount)}", slot, result)


def apply(edits: Sequence[Machining], features: Sequence[PlacedFeature]) -> list[PlacedFeature]:
    """The features after the edits. Of several that remake one feature, only the first is made."""
    results: dict[PlacedFeature, PlacedFeature] = {}
    added: dict[str, PlacedFeature] = {}
    for edit in edits:
        if edit.before and edit.result:
            results.setdefault(edit.before, edit.result)
        elif edit.result:
            added.setdefault(edit.result.name, edit.result)
    made = [results.get(feature, feature) for feature in features] + list(added.values())
    for before, after in results.items():
        made = [_following(feature, before, after) for feature in made]
    for edit in edits:
        if edit.cut:
            whole = is_end(edit.cut, made)
            cut = (_cut_back(feature, edit, edit.cut, whole=whole) for feature in made)
            made = [feature for feature in cut if feature]
    return made


def _following(face: PlacedFeature, before: PlacedFeature, after: PlacedFeature) -> PlacedFeature:
    """A shoulder or an end face, whose edge moves with the shaft that is turned down at it."""
    was, now = before.sizes.get("diameter"), after.sizes.get("diameter")
    if not (face.outline and before.frame and was and now) or before.internal:
        return face
    x, y, z = before.frame.inverse().point(face.outline.frame.origin)
    if np.hypot(x, y) > NEAR or min(abs(z), abs(z - (before.length or 0.0))) > NEAR:
        return face
    edges = [
        s
        for s in ("diameter", "innerDiameter")
        if abs(face.sizes.get(s, 0) - was) <= MAX_MISALIGNMENT
    ]
    if not edges or (now <= face.sizes.get("innerDiameter", 0.0) and "diameter" in edges):
        return face
    limits = {size: known for size, known in face.limits.items() if size not in edges}
    sizes = {**face.sizes, **dict.fromkeys(edges, now)}
    return face.resized(sizes, limits=limits, reworked=True)


def is_end(cut: Frame, features: Sequence[PlacedFeature]) -> bool:
    """Whether no feature lies beyond a cut, so that it is across the whole part."""
    reaches = (feature.bounds(cut.inverse()) for feature in features)
    return all(box[1, 2] <= NEAR for box in reaches if box is not None)


def shrunk(box: Box, before: Box | None, after: Box | None) -> Box:
    """A part's box after rework: a side that its features made has moved with them."""
    if before is None or after is None:
        return box
    return np.where(np.abs(box - before) <= NEAR, after, box)


def _cut_back(
    feature: PlacedFeature, edit: Machining, cut: Frame, *, whole: bool
) -> PlacedFeature | None:
    if feature.frame is None or abs(along := feature.frame.z @ cut.z) < np.cos(PARALLEL):
        return feature
    x, y, height = cut.inverse().point(feature.frame.origin)
    face = edit.before.outline if edit.before else None
    here = np.hypot(x, y) <= NEAR or bool(face and face.covers(feature.frame.origin[None])[0])
    if feature.shape is Shape.PLANE:
        if along < 0 or not (height > -edit.amount if whole else here and abs(height) <= NEAR):
            return feature
        origin = feature.frame.origin - (height + edit.amount) * cut.z
        return replace(feature, frame=Frame(feature.frame.rotation, origin), reworked=True)
    if not (span := feature.span_along(cut)):
        return feature
    start, end = span
    if whole or (here and abs(end) <= NEAR):
        end = min(end, -edit.amount)
    elif here and abs(start) <= NEAR and not feature.internal:
        start = -edit.amount
    if (start, end) == span:
        return feature
    return _respanned(feature, cut, start, end) if end - start > NEAR else None


def _respanned(feature: PlacedFeature, along: Frame, start: float, end: float) -> PlacedFeature:
    """An axial feature that runs between two heights of a parallel frame."""
    frame = feature.frame or along
    first = start if frame.z @ along.z > 0 else end
    origin = frame.origin + (first - (frame.origin - along.origin) @ along.z) * along.z
    limits, change = dict(feature.limits), end - start - (feature.length or 0.0)
    if known := limits.get("length"):
        low, high = known.low + change, known.high + change
        limits["length"] = replace(known, nominal=end - start, low=low, high=high, iso_class=None)
    sizes = {**feature.sizes, "length": end - start}
    moved = Frame(frame.rotation, origin)
    return feature.resized(sizes, frame=moved, limits=limits, reworked=True)


def _has_stock(made: PlacedFeature, features: Sequence[PlacedFeature]) -> bool:
    """Whether a new hole or slot lies within a round body, or enters by a face."""
    if made.frame is None or made.length is None:
        return False
    for other in features:
        span = other.span_along(made.frame) if other.shape in ROUND else None
        if span and _overlap(made, other) and span[0] <= NEAR and span[1] >= made.length - NEAR:
            beyond = _apart(made, other) - other.root_diameter / 2
            keyway = made.shape is Shape.SLOT and abs(beyond) <= made.sizes.get("depth", 0.0)
            if keyway or (beyond < 0 and not other.internal):
                return True
    ends = [made.frame.point([0, 0, end]) for end in (0.0, made.length)]
    mouths = [
        any(face.frame and face.frame.z @ outward > 0 for face in _face_at(end, outward, features))
        for end, outward in zip(ends, (-made.frame.z, made.frame.z), strict=True)
    ]
    return all(mouths) if made.through else any(mouths)


def _face_at(point: Vector, axis: Vector, features: Sequence[PlacedFeature]) -> list[PlacedFeature]:
    return [
        face
        for face in features
        if face.outline
        and abs(face.outline.frame.z @ axis) > np.cos(PARALLEL)
        and abs((point - face.outline.frame.origin) @ axis) <= NEAR
        and face.outline.covers(point[None])[0]
    ]


def _runs_into(made: PlacedFeature, other: PlacedFeature) -> bool:
    """Whether a hole or a slot that is there would spoil the wall of a new one."""
    if not (other.internal and other.frame and made.frame) or other.shape not in (
        *ROUND,
        Shape.SLOT,
    ):
        return False
    if abs(other.frame.z @ made.frame.z) < np.cos(PARALLEL):
        # A feature that is askew spoils it if the two come near at all.
        middles = [s.frame.point([0, 0, (s.length or 0) / 2]) for s in (made, other) if s.frame]
        return bool(np.linalg.norm(middles[0] - middles[1]) < _radius(made) + _radius(other))
    if not _overlap(made, other):
        return False
    apart = _apart(made, other)
    if made.shape is Shape.SLOT and other.shape is not Shape.SLOT:
        return apart + made.sizes.get("depth", 0.0) / 2 <= _radius(other)
    core = _radius(made) - made.sizes.get("threadPitch", 0.0) / 2
    return core + NEAR < apart + _radius(other) and apart < _radius(made) + _radius(other)


def _radius(feature: PlacedFeature) -> float:
    across = np.hypot(feature.sizes.get("width", 0.0), feature.sizes.get("depth", 0.0))
    return float(feature.outer_diameter or across) / 2


def _overlap(one: PlacedFeature, other: PlacedFeature) -> bool:
    """Whether two features are parallel and lie side by side."""
    if not (one.frame and other.frame) or abs(one.frame.z @ other.frame.z) < np.cos(PARALLEL):
        return False
    span = other.span_along(one.frame)
    return not (span and one.length) or min(span[1], one.length) - max(span[0], 0.0) > NEAR


def _apart(one: PlacedFeature, other: PlacedFeature) -> float:
    """The distance between two parallel axes."""
    if not (one.frame and other.frame):
        return np.inf
    return float(np.hypot(*one.frame.inverse().point(other.frame.origin)[:2]))

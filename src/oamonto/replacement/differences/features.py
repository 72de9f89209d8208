"""The features that a candidate has lost, gained or changed, and what each one is there for."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from pyoxigraph import NamedNode

from oamonto.graph.terms import Node, Value
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Locus
from oamonto.mechanics.geometry.boxes import hull, moved, size_of
from oamonto.mechanics.geometry.extents import is_square_on
from oamonto.model.features import Shape
from oamonto.model.tolerances import ANGULAR_SIZES
from oamonto.replacement.allowed_limits import show_range
from oamonto.replacement.checks import Measurement, figure, mm
from oamonto.replacement.differences.cuts import is_flat_on, of_new_feature, strength_left
from oamonto.replacement.differences.difference import (
    Change,
    MeasuredDifference,
    StatedValue,
    covering,
)
from oamonto.replacement.differences.statements import compared, stated_properties
from oamonto.replacement.differences.tolerances import (
    chain_through,
    control_differences,
    is_as_close,
    lies_within,
)
from oamonto.replacement.differences.wording import WordContext, with_words
from oamonto.replacement.interface import Interface
from oamonto.replacement.items import Item
from oamonto.replacement.measure.installation import Installation
from oamonto.replacement.measure.pairing import counterparts
from oamonto.replacement.measure.placed import PlacedCandidate
from oamonto.replacement.measure.positions import is_at, misplacement, with_chamfers
from oamonto.replacement.measure.sizes import SIZE_WORDS
from oamonto.replacement.measure.space import reach_of
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.thresholds import EDGE_BREAK, MAX_MISALIGNMENT, RECESS_WIDTH, ROUNDING

_HERE = Frame.identity()
_Context = dict[NamedNode, Value]


def feature_differences(
    installed: Installation, checks: Sequence[Measurement]
) -> Iterator[MeasuredDifference]:
    """Of two CAD models, the rest shows as material that is added or removed."""
    placed = installed.placed
    interface, item, features = placed.interface, placed.item, placed.features
    mating = {requirement.old: feature for requirement, feature in installed.matches.items()}
    as_offered = {each.node: each for each in installed.placed.before}
    pairs = counterparts(interface.old.named_features, features, mating)
    for old in interface.old.named_features:
        context = _context(interface, old)
        if (new := pairs.get(old)) and new.node:
            new = as_offered[new.node] if old in mating else new
            own = [each for each in checks if each.feature == new.name and old in mating]
            chain = chain_through(interface.facts, _holders(interface.old, old), checks)
            if context[OAM.featureKind] == "chamfer" != _kind(new, features):
                context[OAM.featureKind] = old.kind
            for each in (
                *_changes(old, new, own, chain),
                *control_differences(old, new, placed.placement, own),
            ):
                section = _section(interface, old, new, each)
                if each.key == "length" and _is_only_chamfered(old, new, placed):
                    section = {OAM.featureKind: "chamfer"}
                yield replace(each, context={**context, **section, **each.context})
            yield from _properties(interface.old, old, item, new)
        elif features:
            check = covering(checks, "mating feature") if old in interface.requirements_on else None
            values = _described(old), StatedValue("none")
            yield MeasuredDifference(
                Change.FEATURE_LOST, old.kind, old.name, *values, check, context
            )
            yield from _properties(interface.old, old, item, None)
    kept = set(pairs.values())
    is_told = not interface.old.features or (item.solid and interface.old.solid)
    gained = [
        new
        for new in (() if is_told else features)
        if new not in kept and (not item.digests or _is_named(item, new))
    ]
    yield from (_gained(installed, new, checks, gained) for new in gained)
    yield from (each for new in gained for each in _properties(interface.old, None, item, new))
    yield from _overall_size(interface.old, item, placed.placement, checks)
    yield from _reach(placed)


def _is_only_chamfered(old: PlacedFeature, new: PlacedFeature, placed: PlacedCandidate) -> bool:
    """Whether two features of CAD models are equally long once their chamfers are counted."""
    site = old.site
    if not (site and placed.material and old not in placed.interface.requirements_on):
        return False
    parts = ((old, placed.interface.old.features), (new, placed.features))
    spans = [
        with_chamfers(feature, site, span, beside)
        for feature, beside in parts
        if (span := feature.span_along(site.frame))
    ]
    return len(spans) == 2 and bool(np.allclose(spans[0], spans[1], atol=NEAR))


def _is_named(item: Item, feature: PlacedFeature) -> bool:
    return any(each.node == feature.node for each in item.named_features)


def _gained(
    installed: Installation,
    new: PlacedFeature,
    checks: Sequence[Measurement],
    gained: Sequence[PlacedFeature],
) -> MeasuredDifference:
    kind = _kind(new, installed.placed.features)
    context: _Context = {OAM.featureKind: kind, **of_new_feature(installed, new, gained)}
    is_boss = kind == "shaft" and not context[OAM.isCutIn]
    check = covering(checks, "overall size") if is_boss else None
    return MeasuredDifference(
        Change.FEATURE_GAINED,
        new.kind,
        new.name,
        StatedValue("none"),
        _described(new),
        check,
        context,
    )


def _kind(feature: PlacedFeature, beside: Sequence[PlacedFeature]) -> str:
    length = feature.length or 0.0
    if feature.shape is Shape.CONE:
        width = length * abs(math.tan(feature.sizes.get("coneAngle", 0.0)))
        return "chamfer" if length and max(length, width) <= EDGE_BREAK + ROUNDING else feature.kind
    if any(is_flat_on(feature, each) for each in beside if each.artifact == feature.artifact):
        return "flat"
    is_shallow = 0 < length <= EDGE_BREAK and feature.root_diameter > RECESS_WIDTH * length
    is_recess = is_shallow and feature.kind == "hole" and not feature.through
    return "recess" if is_recess else feature.kind


def _context(interface: Interface, old: PlacedFeature) -> _Context:
    return {
        OAM.featureKind: _kind(old, interface.old.features),
        OAM.featureRole: _role(interface, old),
        OAM.hasCloseLimits: old.has_fit,
        OAM.isWithinOldLimits: False,
    }


def _section(
    interface: Interface, old: PlacedFeature, new: PlacedFeature, change: MeasuredDifference
) -> _Context:
    """The share of its strength that a neck keeps, or of its cross-section that a wall does."""
    if change.key != "diameter" or not old.site or _role(interface, old) not in ("neck", "wall"):
        return {}
    within = (each for each in _beside(interface, old) if each.internal and is_at(old.site, each))
    bore = max((each.root_diameter for each in within), default=0.0)
    was, now = old.root_diameter, new.root_diameter
    if not (was > bore and now):
        return {}
    # A neck carries the torque. A wall is only pressed on.
    wall = round((now**2 - bore**2) / (was**2 - bore**2), 3)
    return {OAM.sectionLeft: wall if bore else strength_left(was, now)}


def _role(interface: Interface, old: PlacedFeature) -> str:
    """What a shaft that mates with nothing is there for, as far as its own part shows."""
    if old in interface.requirements_on:
        return "mating"
    if old.internal is not False or not (old.site and old.length and old.outer_diameter):
        return "free"
    if any(each.internal and is_at(old.site, each) for each in _beside(interface, old)):
        return "wall"
    mating = [span for each in interface.requirements_on if (span := _heights(each, old))]
    is_between = any(low < NEAR for low, _ in mating) and any(
        high > old.length - NEAR for _, high in mating
    )
    origins = [each.frame.origin for each in interface.requirements_on if each.frame]
    offsets = (np.hypot(*old.site.frame.inverse().point(each)[:2]) for each in origins)
    if is_between and min(offsets) <= MAX_MISALIGNMENT:
        return "neck"
    widest = max((each.outer_diameter or 0.0 for each in interface.shafts), default=0.0)
    is_collar = len(interface.shafts) > 1 and old.outer_diameter >= widest > old.length
    return "wall" if is_collar else "free"


def _beside(interface: Interface, shaft: PlacedFeature) -> Iterator[PlacedFeature]:
    for each in interface.old.features:
        span = None if each is shaft else _heights(each, shaft)
        if span and span[0] < (shaft.length or 0.0) - NEAR and span[1] > NEAR:
            yield each


def _heights(feature: PlacedFeature, shaft: PlacedFeature) -> tuple[float, float] | None:
    if not (shaft.frame and feature.frame) or feature.shape in (Shape.LINE, Shape.POINT):
        return None
    height = float((feature.frame.origin - shaft.frame.origin) @ shaft.frame.z)
    return feature.span_along(shaft.frame) or (height, height)


def _changes(
    old: PlacedFeature, new: PlacedFeature, checks: Sequence[Measurement], chain: Measurement | None
) -> Iterator[MeasuredDifference]:
    def change(key: str, was: StatedValue, now: StatedValue, *aspects: str) -> MeasuredDifference:
        check = next(filter(None, (covering(checks, each) for each in (key, *aspects))), None)
        return MeasuredDifference(
            Change.FEATURE_CHANGED, key, f"{key} of {old.name}", was, now, check
        )

    if old.shape is Shape.LINE:
        return
    if old.shape is Shape.PLANE:
        if _extent(old) != _extent(new):
            opens = "innerDiameter" in new.sizes and "innerDiameter" not in old.sizes
            found = change("extent", _described(old), _described(new), "contact")
            yield replace(found, context={OAM.mayGoThrough: opens})
    else:
        for size in dict.fromkeys([*old.sizes, *new.sizes]):
            was, now = _range(old, size), _range(new, size)
            if _differ(size, was, now):
                found = change(SIZE_WORDS.get(size, size), _size(old, size), _size(new, size))
                # The checks of a length and a depth read only the nominal value.
                if size in ("length", "depth") and was and now and not is_as_close(was, now):
                    found = replace(found, covered_by=chain)
                yield replace(found, context={OAM.isWithinOldLimits: lies_within(was, now)})
    if old.site and (shift := _shift(old, new)) > NEAR:
        now_at = StatedValue(f"{mm(shift)} away", shift, "mm") if new.site else StatedValue()
        yield change("position", StatedValue("in its place", 0.0, "mm"), now_at)
    if old.through != new.through:
        ends = {True: StatedValue("through"), False: StatedValue("blind"), None: StatedValue()}
        yield change("ends", ends[old.through], ends[new.through])
    if old.left_handed != new.left_handed:
        hands = StatedValue("right-handed"), StatedValue("left-handed")
        yield change("hand", hands[old.left_handed], hands[new.left_handed])


def _shift(old: PlacedFeature, new: PlacedFeature) -> float:
    """Off its axis or plane or, if it has kept its length, along its axis."""
    if not (old.site and new.site):
        return math.inf
    offset, tilt = misplacement(old.site, new)
    span = new.span_along(old.site.frame) if old.site.locus is Locus.AXIS else None
    slid = abs(span[0]) if span and abs(span[1] - span[0] - (old.length or 0.0)) <= NEAR else 0.0
    return max(math.hypot(offset, slid), tilt * NEAR / PARALLEL)


def _extent(face: PlacedFeature) -> tuple[bool, list[float]]:
    return "diameter" in face.sizes, sorted(round(size, 3) for size in face.sizes.values())


def _range(feature: PlacedFeature, size: str) -> tuple[float, float] | None:
    if limits := feature.limits.get(size):
        return limits.low, limits.high
    return (feature.sizes[size],) * 2 if size in feature.sizes else None


def _differ(size: str, was: tuple[float, float] | None, now: tuple[float, float] | None) -> bool:
    if was is None or now is None:
        return any(was or now or ())
    slack = PARALLEL / 2 if size in ANGULAR_SIZES else ROUNDING
    return max(abs(was[0] - now[0]), abs(was[1] - now[1])) > slack


def _size(feature: PlacedFeature, size: str) -> StatedValue:
    if not (ends := _range(feature, size)):
        return StatedValue()
    unit = "rad" if size in ANGULAR_SIZES else "" if size == "toothCount" else "mm"
    return StatedValue(show_range(size, *ends), sum(ends) / 2, unit)


def _described(feature: PlacedFeature) -> StatedValue:
    """Such as `a hole of ø6 × 10 mm`."""
    marks = {"diameter": "ø", "pitchDiameter": "ø", "innerDiameter": "ø"}
    shown = [n for n in (*marks, "width", "depth", "length") if n in feature.sizes]
    sizes = " × ".join(marks.get(name, "") + figure(feature.sizes[name]) for name in shown)
    article = "an" if feature.kind[0] in "aeiou" else "a"
    text = f"{article} {feature.kind}" + (f" of {sizes} mm" if sizes else "")
    return StatedValue(text, feature.sizes[shown[0]], "mm") if shown else StatedValue(text)


def _holders(item: Item, feature: PlacedFeature | None) -> list[Node]:
    """The nodes that speak of a feature: its pattern, the design's feature, and its own."""
    if not (feature and feature.node):
        return []
    own = [*item.facts.nodes(feature.node, OAM.definedBy), feature.node]
    return [*(whole for node in own for whole in item.facts.nodes(node, CPM.subFeatureOf)), *own]


def _properties(
    old: Item, was: PlacedFeature | None, new: Item, now: PlacedFeature | None
) -> Iterator[MeasuredDifference]:
    """What two features state beside their sizes, such as a roughness. One may be missing."""
    ours, theirs = (
        WordContext(
            stated_properties(item.facts, _holders(item, each)),
            each.name if each else "",
            list(each.sizes.values()) if each else (),
            [each.kind] if each else (),
        )
        for item, each in ((old, was), (new, now))
    )
    for each in compared(ours.stated, theirs.stated, ours.name or theirs.name):
        yield with_words(each, ours, theirs)


def _reach(placed: PlacedCandidate) -> Iterator[MeasuredDifference]:
    """An old part that states no overall size is as large as its features show."""
    old, new = placed.interface.old, placed.item
    if old.digests or any(each.box for each in old.bodies) or not placed.placement:
        return
    own = [(each.frame, each.bounds) for each in new.bodies]
    stated = (moved(box, placed.placement @ at) for at, box in own if at and box is not None)
    was, now = reach_of(old.features, _HERE), hull([reach_of(placed.features, _HERE), *stated])
    if was is not None and now is not None and (size_of(was) - size_of(now)).max() > NEAR:
        yield _resized(size_of(was), size_of(now), int((size_of(was) - size_of(now)).argmax()))


def _resized(was: Vector, now: Vector, axis: int) -> MeasuredDifference:
    old, new = (
        StatedValue(" × ".join(map(figure, size.tolist())) + " mm", float(size[axis]), "mm")
        for size in (was, now)
    )
    return MeasuredDifference(Change.PROPERTY, "overall size", "overall size", old, new)


def _overall_size(
    old: Item, new: Item, placement: Frame | None, checks: Sequence[Measurement]
) -> Iterator[MeasuredDifference]:
    """A box that is smaller or missing. One that is larger is a matter of room."""
    was, now = (each.bodies[0].box if len(each.bodies) == 1 else None for each in (old, new))
    if not was or (old.solid and new.solid) or new.is_assembly:
        return
    ours, check = np.sort(was.size), covering(checks, "overall size")
    theirs = np.sort(now.size) if now else ours
    if now and placement and not is_square_on(placement):
        # Either box may be the one that lies askew round the part, and so is too large.
        turned = np.abs(placement.rotation)
        ours, theirs = was.size, turned @ now.size
        theirs = ours if np.allclose(turned.T @ ours, now.size, atol=NEAR) else theirs
    axis = int((ours - theirs).argmax())
    is_smaller = ours[axis] - theirs[axis] > NEAR
    if is_smaller or not now or (check and check.figures and not check.is_met):
        axis = axis if is_smaller else int((theirs - ours).argmax())
        found = replace(_resized(ours, theirs, axis), covered_by=None if is_smaller else check)
        yield found if now else replace(found, offered=StatedValue())

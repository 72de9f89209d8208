"""What a new hole, slot or pocket leaves of a part: its walls, its volume and its sections."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from pyoxigraph import NamedNode

from oamonto.graph.terms import Value
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.feature_shapes import ROUND
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Site
from oamonto.mechanics.geometry.boxes import hull, moved, size_of
from oamonto.mechanics.geometry.mesh import Manifold, Mesh
from oamonto.model.features import Shape
from oamonto.replacement.differences.circumstances import may_run_on_rim
from oamonto.replacement.feature_solids import body, is_across, prism, union
from oamonto.replacement.items import Item
from oamonto.replacement.measure.installation import Installation
from oamonto.replacement.measure.positions import is_at
from oamonto.replacement.measure.space import reach_of
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.thresholds import EDGE_BREAK, THINNEST_RIM

FAR = 1000.0
"""The wall that is left, in mm, where no mating feature lies beside a cut."""

_POINT_SPACING, _MOST_POINTS = 0.25, 200_000


def of_new_feature(
    installed: Installation, new: PlacedFeature, gained: Sequence[PlacedFeature]
) -> dict[NamedNode, Value]:
    """What the rules need to know of one of the features that a typed candidate has gained."""
    old = installed.placed.interface.old
    if _undercuts(installed, new) or _is_sunk(new, old.features):
        return {OAM.isCutIn: True, OAM.wallLeft: 0.0}
    if (waist := _waist(new, old.features)) is not None:
        return {OAM.isCutIn: True, OAM.wallLeft: FAR, OAM.sectionLeft: waist}
    if not (new.internal and (cut := body(new))):
        return {OAM.isCutIn: bool(new.internal)}
    every = union(filter(None, (body(each) for each in gained if each.internal)))
    mesh, whole = Mesh.of(cut), _outline(old)
    found: dict[NamedNode, Value] = {
        OAM.isCutIn: True,
        OAM.wallLeft: min(wall_left(installed, mesh), _floor_left(mesh, old.features)),
        OAM.mayGoThrough: new.through is not False,
        OAM.opensJoint: opens_joint(installed, mesh, is_through=new.through is not False),
    }
    if (volume := whole.volume()) > 0:
        found[OAM.shareOfVolume] = round((whole ^ every).volume() / volume, 6)
        planes = [Frame.from_axes(mesh.box.mean(axis=0), axis) for axis in np.eye(3)]
        left = section_left(whole, whole - every, planes)
        # A hole across a shaft takes its outer fibres, so the strength falls faster than the area.
        shafts = (each for each in old.features if each.internal is False)
        found[OAM.sectionLeft] = left**2 if any(is_across(new, e) for e in shafts) else left
    return found


def section_left(old: Manifold, new: Manifold, planes: Iterable[Frame]) -> float:
    """The least share of the old cross-section that stays in any of some planes."""
    shares = [1.0]
    for plane in planes:
        was, now = (e.transform(plane.inverse().matrix[:3]).slice(0).area() for e in (old, new))
        shares += [now / was] if was else []
    return round(float(min(shares)), 3)


def is_flat_on(face: PlacedFeature, round_: PlacedFeature) -> bool:
    """Whether a face lies along a shaft or a bore, within its diameter."""
    if not (face.frame and face.shape is Shape.PLANE and round_.frame and round_.length):
        return False
    if round_.shape not in ROUND or abs(face.frame.z @ round_.frame.z) > PARALLEL:
        return False
    points = face.outline.samples() if face.outline else face.frame.origin[None]
    x, y, z = round_.frame.inverse().point(points).T
    is_within = (2 * np.hypot(x, y) < round_.root_diameter - NEAR) & (z > 0) & (z < round_.length)
    # The end of a cross pin lies within a shaft too, and the side of a plate within a hole.
    return bool(is_within.mean() > 0.5 if round_.internal else is_within.any())


def _is_sunk(face: PlacedFeature, olds: Sequence[PlacedFeature]) -> bool:
    """Whether a face lies beneath one of the old part's, as the floor of a step or a pocket."""
    if not face.outline or not len(points := face.outline.samples()):
        return False
    own = face.outline.frame
    return any(
        each.frame.z @ own.z > math.cos(PARALLEL)
        and (each.frame.origin - own.origin) @ own.z > NEAR
        and each.covers(points).mean() > 0.5
        for each in filter(None, (old.outline for old in olds))
    )


def _outline(old: Item) -> Manifold:
    """A solid that holds a typed part: its box or, without one, its shafts or its features' box."""
    boxes = [(each.frame, each.bounds) for each in old.bodies]
    box = hull(moved(box, frame) for frame, box in boxes if frame and box is not None)
    shafts = union(filter(None, (body(each) for each in old.features if each.internal is False)))
    if box is None and not any(each.outline for each in old.features):
        return shafts
    if box is None and (box := reach_of(old.features, Frame.identity())) is None:
        return shafts
    (width, depth, height), (x, y, _) = size_of(box), box.mean(axis=0)
    return prism(Frame.from_axes([x, y, box[0, 2]]), None, (width, depth), height)


def strength_left(old: float, new: float) -> float:
    """The share of its strength in torsion and bending that a shaft keeps at another diameter."""
    return round((new / old) ** 3, 3) if old > 0 else 1.0


def opens_joint(installed: Installation, cut: Mesh, *, is_through: bool) -> bool:
    """Whether a cut makes a way into what the old part encloses together with a neighbour."""
    return any(
        each.is_crossed_by(cut) or (is_through and each.is_pierced_by(cut))
        for each in installed.closed_openings
    )


def _floor_left(cut: Mesh, olds: Sequence[PlacedFeature]) -> float:
    """How near a cut comes to a typed face that it does not break through."""
    least = FAR
    for face in filter(None, (each.outline for each in olds)):
        depths = (face.frame.origin - cut.vertices) @ face.frame.z
        if depths.min() > NEAR and face.covers(cut.vertices + np.outer(depths, face.frame.z)).any():
            least = min(least, float(depths.min()))
    return round(least, 3)


def _waist(new: PlacedFeature, olds: Sequence[PlacedFeature]) -> float | None:
    """The share of its strength that an old shaft keeps, if a narrower one lies within it."""
    shares = []
    for old in olds if new.kind == "shaft" else ():
        if not (old.internal is False and old.site and old.length and is_at(old.site, new)):
            continue
        start, end = new.span_along(old.site.frame) or (0.0, 0.0)
        is_within = start > -NEAR and NEAR < end < old.length + NEAR
        if is_within and 0 < new.root_diameter < old.root_diameter - NEAR:
            shares.append(strength_left(old.root_diameter, new.root_diameter))
    return min(shares, default=None)


def wall_left(installed: Installation, cut: Mesh) -> float:
    """How near a cut comes to a bore, a journal, a key or teeth, where they mate or may work."""
    least, points = FAR, _on_edges(cut)
    for feature, site in _working_surfaces(installed):
        if not feature.frame:
            continue
        if feature.shape is Shape.SLOT:
            own = np.abs(feature.frame.inverse().point(points)[:, :2])
            halves = [feature.sizes.get(size, 0.0) / 2 for size in ("width", "depth")]
            gaps = np.linalg.norm(np.maximum(own - halves, 0), axis=1)
        else:
            radii = np.hypot(*feature.frame.inverse().point(points)[:, :2].T)
            low, high = sorted((feature.root_diameter / 2, (feature.outer_diameter or 0.0) / 2))
            rim = THINNEST_RIM * feature.sizes.get("module", 0.0)
            low, high = (low, high + rim) if feature.internal else (low - rim, high)
            gaps = np.maximum(low - radii, radii - high).clip(0)
        if length := site.length:
            inset = min(EDGE_BREAK, length / 4) + NEAR
            heights = site.frame.inverse().point(points)[:, 2]
            gaps = gaps[(heights > inset) & (heights < length - inset)]
        least = min(least, float(gaps.min(initial=FAR)))
    return round(least, 3)


def _working_surfaces(installed: Installation) -> Iterator[tuple[PlacedFeature, Site]]:
    """What mates and, of a typed part, its other holes, threads, teeth, fits and running rim."""
    interface = installed.placed.interface
    for requirement, feature in installed.matches.items():
        if requirement.touches and requirement.site and feature.shape in (*ROUND, Shape.SLOT):
            # A running surface counts whole, since the part may be fitted the other way round.
            mate, facts = requirement.mate, interface.facts
            joints = facts.nodes(mate, OAM.featureAssociationOf) if mate else ()
            runs = any(facts.is_a(each, OAM.MovableConnection) for each in joints)
            is_whole = runs and not interface.old.digests
            yield feature, feature.site if is_whole and feature.site else requirement.site
    unmated = (each for each in interface.old.features if each not in interface.requirements_on)
    rounds = (each for each in interface.old.features if each.shape in (*ROUND, Shape.PLANE))
    rim = max(rounds, key=lambda each: each.outer_diameter or 0.0, default=None)
    for each in () if interface.old.digests else unmated:
        is_made_to_work = each.internal or each.shape is not Shape.CYLINDER or each.has_fit
        if each.site and each.shape in (*ROUND, Shape.SLOT) and is_made_to_work:
            yield each, each.site
    if rim and rim.site and rim.outer_diameter and not interface.old.digests:
        yield from [(rim, rim.site)] if may_run_on_rim(interface) else ()


def _on_edges(mesh: Mesh) -> Matrix:
    """Points along the edges of its triangles."""
    starts = mesh.vertices[mesh.triangles.ravel()]
    steps = mesh.vertices[np.roll(mesh.triangles, 1, axis=1).ravel()] - starts
    lengths = np.linalg.norm(steps, axis=1)
    counts = 2 + (lengths / max(_POINT_SPACING, float(lengths.sum()) / _MOST_POINTS)).astype(int)
    rows = np.repeat(np.arange(len(starts)), counts)
    shares = (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]) / (counts[rows] - 1)
    return np.asarray(starts[rows] + shares[:, None] * steps[rows])


def _undercuts(installed: Installation, new: PlacedFeature) -> bool:
    """Whether a narrower shaft or a thread lies within a journal where that mates."""
    for requirement, journal in installed.matches.items():
        site = requirement.site
        if not (requirement.touches and site and site.length and journal.internal is False):
            continue
        span = new.span_along(site.frame) if new.internal is False and is_at(site, new) else None
        reach = journal.root_diameter + (NEAR if new.shape is Shape.THREAD else -NEAR)
        if span and 0 < (new.outer_diameter or 0.0) < reach:
            is_beside = min(span[1], site.length) - max(span[0], 0.0) > NEAR
            if is_beside and journal.shape is Shape.CYLINDER:
                return True
    return False

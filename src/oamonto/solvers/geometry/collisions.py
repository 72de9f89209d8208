"""Which parts collide as a mechanism moves, and where its drive then stands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.collisions import Effort, Hit, may_meet, step_boxes
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.geometry.overlaps import shared
from oamonto.mechanics.geometry.solid_pairs import Axles, first_hits
from oamonto.mechanics.geometry.solids import mesh_all
from oamonto.mechanics.geometry.travel import Travel
from oamonto.model.structure import shared_values
from oamonto.solvers.geometry.link_travel import LinkCourse
from oamonto.solvers.geometry.placed_solids import PlacedSolid, placed_solids, tooth_bands

_Pair = tuple[PlacedSolid, PlacedSolid]
_STATIONS_PAST = 4
"""A place between two stations is found from the two on either side of it."""


@dataclass(frozen=True, eq=False)
class FirstContact:
    """Two parts that first touch, and would enter each other if the drive went on."""

    first: Node
    second: Node
    travel: float
    """Of the drive from the drawn position, in rad or mm."""
    point: Vector
    """In the product's frame, with the mechanism in that position."""


@dataclass(frozen=True)
class Contacts:
    found: list[FirstContact]
    """The first of each pair of parts, the earliest first."""
    untested: dict[Node, str]
    """The parts that may collide for all that is known, each with the reason."""


def contacts(facts: Facts, course: LinkCourse) -> Contacts:
    """The collisions on a course."""
    pairs = list(_candidates(facts, course))
    hits = first_hits(
        (_passing(facts, course, *pair, len(course.travels)) for pair in pairs), Effort()
    )
    near = dict.fromkeys(each for pair in pairs for each in pair)
    untested = {each.part: problem for each in near if (problem := each.solid.mesh.problem)}
    return Contacts(_in_order(course, dict(zip(pairs, hits, strict=True))), untested)


def first_contact(
    facts: Facts, course: LinkCourse, effort: Effort | None = None
) -> FirstContact | None:
    """The earliest of the `contacts`. No pair is followed far past the earliest one so far.

    Raises OutOfEffort past the effort that is allowed.
    """
    effort = effort or Effort()
    starts = _candidates(facts, course)
    hits: dict[_Pair, Hit | None] = dict.fromkeys(starts)
    waiting, last, size = sorted(starts, key=starts.__getitem__), len(course.travels), 2
    while batch := [pair for pair in waiting[:size] if starts[pair] < last]:
        found = first_hits((_passing(facts, course, *pair, last) for pair in batch), effort)
        hits.update(zip(batch, found, strict=True))
        last = min([last, *(int(hit.place) + _STATIONS_PAST for hit in found if hit)])
        waiting, size = waiting[size:], 2 * size
    return next(iter(_in_order(course, hits)), None)


def _candidates(facts: Facts, course: LinkCourse) -> dict[_Pair, int]:
    """The pairs to follow, meshed, each with the first step on which their boxes meet."""
    near = _near_pairs(course, placed_solids(facts))
    starts = {pair: step for pair, step in near if not only_work_on_each_other(facts, *pair)}
    mesh_all(each.solid for pair in starts for each in pair)
    return starts


def _in_order(course: LinkCourse, hits: dict[_Pair, Hit | None]) -> list[FirstContact]:
    found = []
    for (still, moving), hit in hits.items():
        if hit:
            point = course.of(still).at(hit.place).point(hit.point)
            found.append(FirstContact(still.part, moving.part, course.travel_at(hit.place), point))
    return sorted(found, key=lambda each: round(abs(each.travel), 5))


def _passing(
    facts: Facts, course: LinkCourse, still: PlacedSolid, moving: PlacedSolid, last: int
) -> tuple[Mesh, Mesh, Travel, Axles]:
    meshes = [each.solid.mesh for each in (still, moving)]
    if frozenset((still.part, moving.part)) in _meshing(facts):
        meshes = [_without_teeth(facts, each) for each in (still, moving)]
    travel = course.between(still, moving).without_repeats(boxes.corners(moving.own_box))
    return meshes[0], meshes[1], travel.until(last), course.axles(still, moving)


def _near_pairs(course: LinkCourse, placed: Sequence[PlacedSolid]) -> Iterator[tuple[_Pair, int]]:
    """The parts of different links whose boxes meet on some step, and the first such step."""
    by_link: dict[int | None, list[PlacedSolid]] = {}
    for each in placed:
        by_link.setdefault(course.link(each.part), []).append(each)
    rooms = {each: _rooms(course, each) for each in placed}
    order = {each: number for number, each in enumerate(placed)}
    for ours, theirs in combinations(by_link.values(), 2):
        low, high = np.array([rooms[each] for each in theirs]).transpose(1, 0, 2, 3)
        for one in ours:
            near = ((low <= rooms[one][1]) & (high >= rooms[one][0])).all(axis=2).any(axis=1)
            for other in (theirs[number] for number in np.flatnonzero(near)):
                first, second = sorted((one, other), key=order.__getitem__)
                steps = may_meet(first.own_box, second.own_box, course.between(first, second))
                if steps.any():
                    yield (first, second), int(steps.argmax())


def _rooms(course: LinkCourse, placed: PlacedSolid) -> tuple[Matrix, Matrix]:
    if course.link(placed.part) is None:
        low, high = np.broadcast_to(placed.box[:, None], (2, len(course.travels) - 1, 3))
        return low, high
    return step_boxes(placed.own_box, course.of(placed))


def only_work_on_each_other(facts: Facts, first: PlacedSolid, second: PlacedSolid) -> bool:
    """Whether a pair can touch only as it is meant to, in a way that the sweep does not follow."""
    parts = first.part, second.part
    if any(facts.is_a(part, OAM.RollingElement) for part in parts):
        return True
    if parts[1] in facts.nodes(parts[0], OAM.mayOverlap):
        return True
    if frozenset(parts) in _turning_within(facts):
        return True
    if frozenset(parts) in _meshing(facts):
        has_ends = any(facts.is_a(p, cls) for p in parts for cls in (OAM.SectorGear, OAM.Rack))
        return not has_ends or not all(tooth_bands(facts, each) for each in (first, second))
    if frozenset(parts) in _joined_by(facts, OAM.ScrewPair):
        at = second.seen_from(first)
        is_modelled = any(True in shared_values(facts, p, OAM.isThreadModelled) for p in parts)
        return is_modelled or bool(shared(first.solid.mesh, second.solid.mesh, at))
    return False


def _without_teeth(facts: Facts, placed: PlacedSolid) -> Mesh:
    rest = placed.solid.mesh.manifold
    for band in tooth_bands(facts, placed):
        rest -= band.manifold
    return Mesh.of(rest, placed.solid.mesh.deflection)


@reading
def _turning_within(facts: Facts) -> set[frozenset[Node]]:
    """Each bearing or motor that is one solid, and what turns with its inner ring or shaft.

    A round fit on a motor is left out: it turns freely as drawn, and its part may meet the case.
    """
    found = set()
    for pivot in facts.instances(OAM.Pivot):
        parts = facts.nodes(pivot, OAM.associatesArtifact)
        profiles = {facts.text(m, OAM.fitProfile) for m in facts.nodes(pivot, OAM.actsThrough)}
        is_keyed = profiles & {"notched", "hexagon", "spline"}
        kinds = (OAM.RollingBearing, OAM.Motor) if is_keyed else (OAM.RollingBearing,)
        if any(facts.is_a(part, kind) for part in parts for kind in kinds):
            found.add(frozenset(parts))
    return found


@reading
def _meshing(facts: Facts) -> set[frozenset[Node]]:
    return _joined_by(facts, OAM.GearPair) | _joined_by(facts, OAM.RackAndPinionPair)


@reading
def _joined_by(facts: Facts, kind: NamedNode) -> set[frozenset[Node]]:
    connections = (c for pair in facts.instances(kind) for c in facts.nodes(pair, OAM.pairOf))
    return {
        frozenset((first, second))
        for each in connections
        for first in facts.nodes(each, OAM.firstArtifact)
        for second in facts.nodes(each, OAM.secondArtifact)
    }

"""The least clearance between two parts or assemblies, as drawn and through the stated sweeps."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.collisions import least_gap
from oamonto.mechanics.geometry.overlaps import shared
from oamonto.mechanics.geometry.solid_pairs import exact_distance
from oamonto.mechanics.geometry.solids import mesh_all
from oamonto.model.structure import tree
from oamonto.solvers.geometry.link_travel import LinkCourse, stated_courses
from oamonto.solvers.geometry.placed_solids import PlacedSolid, placed_solids


@dataclass(frozen=True, eq=False)
class Clearance:
    """Where two parts come nearest."""

    distance: float
    first: PlacedSolid
    second: PlacedSolid
    at: Frame
    """The second's frame in the first's, there."""
    course: LinkCourse | None = None
    travel: float = 0.0
    """Of the course's drive, from the drawn position."""


def least_clearance(facts: Facts, sides: list[Node], *, in_motion: bool) -> Clearance:
    """Raises Undetermined, with the reason, where a solid or a place is missing."""
    ours, theirs = (_solids(facts, side) for side in sides)
    pairs = sorted(((a, b) for a, b in product(ours, theirs) if a is not b), key=_apart)
    if not pairs:
        raise Undetermined("it needs two different parts")
    best = _at_rest(*pairs[0], _apart(pairs[0]) + sum(each.size for each in pairs[0]))
    for first, second in pairs[1:]:
        if _apart((first, second)) < best.distance:
            best = min(best, _at_rest(first, second, best.distance), key=_size)
    for course in stated_courses(facts) if in_motion else ():
        for first, second in pairs:
            if best.distance and course.link(first.part) != course.link(second.part):
                best = min(best, _on_course(course, first, second, best.distance), key=_size)
    return _exact(best)


def unswept(facts: Facts, sides: list[Node]) -> bool:
    """Whether some parts of the two sides can move against each other, and no sweep moves them."""
    ours, theirs = (
        {facts.node(e.part, OAM.inLink): e.part for e in _solids(facts, side)} for side in sides
    )
    return any(
        not any(course.link(a) != course.link(b) for course in stated_courses(facts))
        for (one, a), (other, b) in product(ours.items(), theirs.items())
        if one != other
    )


def _solids(facts: Facts, side: Node) -> list[PlacedSolid]:
    forest, placed = tree(facts), {each.part: each for each in placed_solids(facts)}
    parts = [part for part in forest.below(side) if not forest.children.get(part)]
    for part in parts:
        if part not in placed:
            raise Undetermined(f"{facts.name(part)} has no solid and place from a STEP file")
    mesh_all(placed[part].solid for part in parts)
    for part in parts:
        if problem := placed[part].solid.mesh.problem:
            raise Undetermined(f"{facts.name(part)} cannot be measured, since {problem}")
    return [placed[part] for part in parts]


def _apart(pair: tuple[PlacedSolid, PlacedSolid]) -> float:
    """The distance between their boxes."""
    a, b = (each.box for each in pair)
    return float(np.linalg.norm(np.maximum(np.maximum(a[0] - b[1], b[0] - a[1]), 0)))


def _size(clearance: Clearance) -> float:
    return round(clearance.distance, 6)


def _at_rest(first: PlacedSolid, second: PlacedSolid, within: float) -> Clearance:
    at = second.seen_from(first)
    return Clearance(
        first.solid.mesh.distance(second.solid.mesh, at, within=within), first, second, at
    )


def _on_course(
    course: LinkCourse, first: PlacedSolid, second: PlacedSolid, within: float
) -> Clearance:
    travel = course.between(first, second).without_repeats(boxes.corners(second.own_box))
    distance, place = least_gap(first.solid.mesh, second.solid.mesh, travel, within)
    return Clearance(distance, first, second, travel.at(place), course, course.travel_at(place))


def _exact(found: Clearance) -> Clearance:
    """Facets must not fail a clearance that is drawn to just meet its requirement."""
    first, second = found.first.solid, found.second.solid
    error = first.mesh.deflection + second.mesh.deflection
    if not error or (not found.distance and shared(first.mesh, second.mesh, found.at)):
        return found
    exact = exact_distance(first, second, found.at, found.distance + error)
    is_sound = exact is not None and abs(exact - found.distance) <= 2 * error
    return replace(found, distance=exact) if is_sound and exact is not None else found

"""The motion that a product has as it stands, and what more material on a part would hit in it."""

from dataclasses import dataclass

import numpy as np

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.mechanics.frames import Vector
from oamonto.mechanics.geometry.collisions import first_hit, may_meet
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.geometry.overlap_thresholds import LEAST_LOST_ANGLE, LEAST_LOST_TRAVEL
from oamonto.solvers.geometry.collisions import first_contact, only_work_on_each_other
from oamonto.solvers.geometry.link_travel import LinkCourse, free_courses, stated_courses
from oamonto.solvers.geometry.placed_solids import placed_solids
from oamonto.solvers.kinematics.mechanism import DRIVE, idle_freedoms, solution
from oamonto.units import show_position

_STILL = 1e-3
"""In mm or rad. A joint that moves less in a whole sweep has not been moved by it."""


@dataclass(frozen=True, eq=False)
class Obstruction:
    """A part that added material meets within the motion that the product has without it."""

    part: Node
    point: Vector
    """In the product's frame, with the mechanism in that position."""
    when: str
    """Such as `when arm+base has moved 40°`."""


def obstructions(facts: Facts, part: Node, added: Mesh) -> list[Obstruction]:
    """What material that is added to a part, given in the part's frame, hits in motion."""
    placed = placed_solids(facts)
    own = next((each for each in placed if each.part == part), None)
    found: dict[Node, tuple[float, Obstruction]] = {}
    for course in working_courses(facts) if own and len(added.triangles) else ():
        assert own
        angular = course.swept.lead.angular
        for other in (each for each in placed if course.link(each.part) != course.link(part)):
            travel = course.between(other, own)
            if not may_meet(other.own_box, added.box, travel).any():
                continue
            if only_work_on_each_other(facts, other, own):
                continue
            if not (hit := first_hit(other.solid.mesh, added, travel)):
                continue
            gone = course.travel_at(hit.place)
            lost = _reach(facts, course) - abs(gone)
            is_first = other.part not in found or abs(gone) < found[other.part][0]
            if is_first and lost > (LEAST_LOST_ANGLE if angular else LEAST_LOST_TRAVEL):
                position = show_position(gone, angular=angular)
                when = f"when {facts.name(course.drive)} has moved {position}"
                point = course.of(other).at(hit.place).point(hit.point)
                found[other.part] = abs(gone), Obstruction(other.part, point, when)
    return [obstruction for _, obstruction in sorted(found.values(), key=lambda each: each[0])]


@reading
def working_courses(facts: Facts) -> list[LinkCourse]:
    """The stated sweeps or else, both ways, each joint that those before it have not turned.

    Driven joints come first, then those nearest the frame.
    """
    if (stated := stated_courses(facts)) or not (solved := solution(facts)):
        return stated
    found, linkage = solved.mechanism, solved.mechanism.linkage
    idle = {each.link for each in idle_freedoms(facts)}
    joints = [joint for joint, ends in enumerate(linkage.ends) if idle.isdisjoint(ends)]
    joints.sort(key=lambda joint: min(linkage.tree.depth[link] for link in linkage.ends[joint]))
    leads = [each for each, rate in found.applied(facts, DRIVE)[0].items() if rate]
    for joint in joints:
        kinds = (found.coordinate(found.connections[joint], angular) for angular in (True, False))
        leads += filter(None, kinds)
    courses, covered = list[LinkCourse](), set[tuple[int, bool]]()
    for lead in leads:
        if (lead.joint, lead.angular) not in covered and not linkage.joints[lead.joint].teeth:
            courses += (own := free_courses(facts, lead))
            for sweep in (course.swept.sweep for course in own):
                moved = np.flatnonzero(np.ptp(sweep.values, axis=0) > _STILL).tolist()
                covered |= {(sweep.variables[n][0], sweep.variables[n][1].is_angle) for n in moved}
    return courses


@reading
def _reach(facts: Facts, course: LinkCourse) -> float:
    """How far the drive goes on a course, before any two of the product's own parts collide."""
    met = first_contact(facts, course)
    return abs(met.travel) if met else np.inf

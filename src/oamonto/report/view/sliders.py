"""The motions through which the view's slider takes a mechanism."""

import math
from dataclasses import dataclass

import numpy as np

from oamonto.analyses.motion_results import Motion
from oamonto.analyses.sweep import evident_lead
from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.collisions import Effort, OutOfEffort
from oamonto.mechanics.kinematics.linkage import Coordinate
from oamonto.report.view.scene import Scene, Slider
from oamonto.solvers.geometry.collisions import FirstContact, first_contact
from oamonto.solvers.geometry.link_travel import LinkCourse, free_ends
from oamonto.solvers.kinematics.mechanism import DRIVE, SWEEP, Solution, solution
from oamonto.units import show_position

MOST_SLIDERS, MOST_LINKS = 6, 200
MOST_EFFORT = 8_000_000
"""In triangles handled, for the collisions of all sliders: some five seconds."""

_MOST_STEPS_EACH_WAY = 240


@dataclass(frozen=True)
class _Way:
    """From the drawn position to one side, and what ends it there."""

    travels: list[float]
    moved: list[dict[int, Frame]]
    end: str = ""
    contact: FirstContact | None = None


def add_sliders(scene: Scene, facts: Facts, motion: Motion) -> None:
    """One for each stated sweep, or for the drive, or else for each degree of freedom."""
    if not motion.degrees_of_freedom or not scene.bodies or not (solved := solution(facts)):
        return
    if len(motion.links) > MOST_LINKS:
        scene.notes.append(f"A mechanism of more than {MOST_LINKS} rigid links is not moved.")
        return
    effort = Effort(MOST_EFFORT)
    for lead in _leads(facts, solved, motion)[:MOST_SLIDERS]:
        name = facts.name(solved.mechanism.connections[lead.joint])
        try:
            _add_slider(scene, facts, solved, lead, name, effort)
        except Undetermined as cause:
            scene.notes.append(f"There is no slider for {name}: {cause}.")
    scene.notes[:] = dict.fromkeys(scene.notes)  # a connection may have two sliders


def _leads(facts: Facts, solved: Solution, motion: Motion) -> list[Coordinate]:
    found = solved.mechanism
    if stated := list(found.applied(facts, SWEEP)[0]):
        return stated
    is_one = motion.degrees_of_freedom == 1 or any(found.applied(facts, DRIVE)[0].values())
    if is_one and (lead := evident_lead(facts, solved)):
        return [lead]
    names = [each.connection for each in motion.motions if not each.idle]
    leads: list[Coordinate] = []
    for name in dict.fromkeys(names):
        node = facts.find(name, OAM.ArtifactAssociation)
        own = filter(None, (found.coordinate(node, angular) for angular in (True, False)))
        leads += list(own)[: names.count(name)]
    return leads


def _add_slider(
    scene: Scene, facts: Facts, solved: Solution, lead: Coordinate, name: str, effort: Effort
) -> None:
    stated = solved.mechanism.applied(facts, SWEEP)[0].get(lead)
    low, high = (0.0, stated) if stated else free_ends(solved.mechanism, lead, _half_size(scene))

    def ways(effort: Effort | None) -> tuple[_Way, _Way]:
        forward = _way(facts, solved, lead, high, effort)
        goes_round = lead.angular and not forward.end and math.isclose(high, math.tau)
        return _way(facts, solved, lead, 0.0 if goes_round else low, effort), forward

    try:
        back, forward = ways(effort)
    except OutOfEffort:
        back, forward = ways(None)
        scene.notes.append(
            f"The slider for {name} does not stop at collisions, which take long to look for here. "
            f"To find them, run oamonto motion with --sweep '{name}=AMOUNT'."
        )
    if (forward.contact or back.contact) and len(back.travels) == len(forward.travels) == 1:
        at_once = forward.end if forward.contact else back.end
        back, forward = ways(None)
        scene.notes.append(
            f"As soon as {name} moves, {at_once}. Its slider does not stop at collisions."
        )
    travels, moved = back.travels[:0:-1] + forward.travels, back.moved[:0:-1] + forward.moved
    labels = [show_position(travel, angular=lead.angular) for travel in travels]
    ends = [(0, back), (len(labels) - 1, forward)]
    for sample, way in ends:
        labels[sample] += f": {way.end}" if way.end else ""
    if len(labels) == 1:
        raise Undetermined(forward.end or back.end or "it cannot move")
    if forward.end or back.end:
        scene.notes.append(f"{name} moves from {labels[0]}, to {labels[-1]}.")
    names = {n: link.name for n, link in enumerate(solved.mechanism.links.links)}
    shown = {body.link for body in scene.bodies}
    links = {
        names[link]: [each.get(link, Frame.identity()) for each in moved]
        for link in dict.fromkeys(link for each in moved for link in each)
        if names[link] in shown
    }
    meetings = {
        frozenset((way.contact.first, way.contact.second)): n for n, way in ends if way.contact
    }
    scene.sweeps.append(Slider(name, labels, len(back.travels) - 1, links, meetings))


def _way(
    facts: Facts, solved: Solution, lead: Coordinate, travel: float, effort: Effort | None
) -> _Way:
    """As far as a travel, a dead centre or, given an effort to find it, the first collision."""
    if not travel:
        return _Way([0.0], [{}])
    if effort:
        effort.spend(0)
    course = LinkCourse.to(facts, solved, lead, travel)
    end = "dead centre" if course.swept.sweep.limits else ""
    can_meet = facts.asserted.solids and len(course.travels) > 1
    contact = first_contact(facts, course, effort) if can_meet and effort else None
    if contact:
        end = f"{facts.name(contact.first)} meets {facts.name(contact.second)}"
        if abs(contact.travel) < 1e-3:
            return _Way([0.0], [{}], end, contact)
        course = LinkCourse.to(facts, solved, lead, contact.travel)
    last = len(course.travels) - 1
    kept = [*range(0, last, math.ceil(last / _MOST_STEPS_EACH_WAY) or 1), last]
    moved = [course.swept.displacements[n] for n in kept]
    return _Way(course.travels[kept].tolist(), moved, end, contact)


def _half_size(scene: Scene) -> float:
    corners = np.concatenate([body.frame.point(body.shape.box) for body in scene.bodies])
    return max(round(float(np.linalg.norm(np.ptp(corners, axis=0))) / 2), 1)

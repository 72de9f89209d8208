"""The sweep of `motion`: positions and speeds through a finite motion, as tables and JSON."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from oamonto import units
from oamonto.analyses.drives import Handle, handle, link_handle
from oamonto.analyses.interference import Collision, collision_lines, sweep_collisions
from oamonto.errors import InputError, Undetermined
from oamonto.formats.product_file.rates import Span, angular_or_linear, parse_span
from oamonto.graph.facts import Facts
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.kinematics.linkage import Coordinate
from oamonto.mechanics.kinematics.pairs import Variable
from oamonto.mechanics.precision import SOLVER_NOISE
from oamonto.pipeline import Reasoned, reason
from oamonto.solvers.kinematics.mechanism import DRIVE, SWEEP, Solution, idle_freedoms, solution
from oamonto.solvers.kinematics.sweeps import (
    DEFAULT_STEPS,
    MechanismSweep,
    assembled_value,
    run_sweep,
    variable_of,
)
from oamonto.solvers.kinematics.trains import moving_links, trains
from oamonto.tabular import html_table

MAX_SAMPLES = 10_000

SweepTable = tuple[list[str], list[list[str | float | None]]]
"""Headers and rows."""


@dataclass(frozen=True, eq=False)
class Course:
    """One pair variable through a sweep: in rad and rad/s if angular, else in mm and mm/s."""

    angular: bool
    positions: Vector
    rates: Vector
    """NaN at a limit position, where they have no bound."""
    low: float
    high: float
    """Its extremes, which may lie between samples."""


@dataclass(frozen=True, eq=False)
class Sweep:
    """A mechanism followed through the positions of one connection."""

    drive: str
    """The name of that connection's course."""
    rate: float
    """Its rate, to which all others belong: that of its drive, or else 1 rad/s or 1 mm/s."""
    times: Vector
    courses: dict[str, Course]
    """By connection. A pair's further variables are named as in `C.translationZ`."""
    traces: dict[str, Matrix]
    """The points of each traced path, by its association."""
    held: list[str]
    """The connections that no drive sets, and that were held still."""
    dead_points: list[tuple[str, str]]
    problems: list[tuple[str, str]]
    """Where it stops short or a pair leaves its range, each with the connection."""
    displacements: list[dict[str, Frame]] = field(repr=False)
    """At each sample, how each link that moves has moved."""
    collisions: list[Collision] = field(default_factory=list)
    """The first contact of each pair of parts on the way from the drawn position, in order."""
    untested: dict[str, str] | None = None
    """The parts that could not be tested for collisions, and why. None if none has a solid."""

    def table(self) -> SweepTable:
        """A row for each sample, in degrees, rpm and mm."""
        columns = {"time (s)": self.times}
        for name, course in self.courses.items():
            scale, unit = units.workshop_unit(angular=course.angular)
            columns[f"{name} ({unit})"] = course.positions * scale
        for name, course in self.courses.items():
            scale, unit = units.workshop_unit(angular=course.angular, rate=True)
            columns[f"{name} ({unit})"] = course.rates * scale
        for name, points in self.traces.items():
            columns |= {f"{name} {axis} (mm)": points[:, n] for n, axis in enumerate("xyz")}
        return list(columns), [[*_listed(row)] for row in np.array(list(columns.values())).T]

    def to_json(self) -> dict[str, Any]:
        return {
            "drive": self.drive,
            "rate": self.rate,
            "times": _listed(self.times),
            "positions": {name: _listed(each.positions) for name, each in self.courses.items()},
            "rates": {name: _listed(each.rates) for name, each in self.courses.items()},
            "ranges": {name: [each.low, each.high] for name, each in self.courses.items()},
            "traces": {name: [*map(_listed, points)] for name, points in self.traces.items()},
            "held": self.held,
            "dead_points": [{"connection": n, "message": text} for n, text in self.dead_points],
            "problems": [{"connection": n, "message": text} for n, text in self.problems],
            "collisions": [collision.to_json() for collision in self.collisions],
            "untested": self.untested,
        }

    def collision_lines(self) -> list[tuple[str, str]]:
        """The collisions in words, each with a label."""
        angular = self.courses[self.drive].angular
        return collision_lines(self.collisions, self.untested, angular=angular)

    def _repr_html_(self) -> str:
        lines = self.collision_lines()
        return (html_table(None, lines) if lines else "") + html_table(
            *self.table(), f"Sweep of {self.drive}"
        )


def courses_in_words(sweep: Sweep) -> dict[str, Course]:
    """The courses as people see them: of a pair with several variables, only those that change."""
    by_pair: dict[str, dict[str, Course]] = {}
    for name, course in sweep.courses.items():
        pair, _, variable = name.rpartition(".")
        if variable not in list(Variable):
            pair, variable = name, ""
        by_pair.setdefault(pair, {})[variable] = course
    shown = {}
    for pair, courses in by_pair.items():
        moving = {key: each for key, each in courses.items() if each.high - each.low > SOLVER_NOISE}
        moving = moving or dict([next(iter(courses.items()))])
        for variable, course in moving.items():
            words = "turn" if course.angular else "slide"
            if variable and sum(each.angular == course.angular for each in moving.values()) > 1:
                words += f" {'about' if course.angular else 'along'} its {variable[-1].lower()}"
            shown[f"{pair} ({words})" if len(moving) > 1 else pair] = course
    return shown


def sweep_of(
    reasoned: Reasoned, wanted: str | bool, steps: int | None, driven: str = ""
) -> Sweep | None:
    """The sweep that is asked for, in the words of `motion`. `driven` is the name to default to."""
    if wanted is False:
        if steps is not None:
            raise InputError("--steps needs a sweep; add --sweep")
        return None
    steps, facts = DEFAULT_STEPS if steps is None else steps, reasoned.facts
    if not 1 <= steps <= MAX_SAMPLES:
        raise InputError(f"a sweep has from 1 to {MAX_SAMPLES:,} steps, not {steps}")
    if not (solved := solution(facts)):
        raise InputError("there is nothing to sweep: the product has no connections")
    name, extent = _name_and_extent("" if wanted is True else wanted)
    held = _handle(facts, solved, name, _is_angular(extent), driven)
    if held.missing:
        held.add_to(statements := reasoned.asserted.copy())
        facts = reason(statements, reasoned.hooks).facts
        solved = solution(facts) or solved
    lead = _lead(facts, solved, held)
    try:
        positions = np.linspace(*_extent(facts, solved, lead, extent, held), steps + 1)
        result = _result(facts, run_sweep(facts, solved, lead, positions))
        travels = positions[[0, -1]] - assembled_value(solved.mechanism, lead)
        collisions, untested = sweep_collisions(facts, lead, travels.tolist(), held.sense)
        return replace(result, collisions=collisions, untested=untested)
    except (Undetermined, InputError) as cause:
        raise InputError(f"cannot sweep {name or facts.name(held.connection)}: {cause}") from None


def evident_lead(facts: Facts, solved: Solution) -> Coordinate | None:
    """What a sweep without a name moves, if that is a connection of the product itself."""
    with suppress(InputError):
        if not (held := _handle(facts, solved, "", None, "")).missing:
            return _lead(facts, solved, held)
    return None


def _name_and_extent(text: str) -> tuple[str, str]:
    name, _, extent = (piece.strip() for piece in text.rpartition("="))
    return (extent, "") if not name and extent[:1].isalpha() else (name, extent)


def _is_angular(extent: str) -> bool | None:
    """What the unit of an extent tells, if it has one."""
    with suppress(InputError):
        amount, angular = angular_or_linear(extent.split("..")[-1], units.ANGLE, units.LENGTH)
        return angular if amount else None
    return None


def _handle(facts: Facts, solved: Solution, name: str, angular: bool | None, driven: str) -> Handle:
    """What is named or else the first thing that is swept or driven, or the evident input."""
    found = solved.mechanism
    rates, swept = (found.applied(facts, props)[0] for props in (DRIVE, SWEEP))
    stated = [*swept, *(each for each, rate in rates.items() if rate)]
    if name:
        return handle(facts, name, angular)
    if driven and not swept and not facts.matching(driven, OAM.ArtifactAssociation):
        return handle(facts, driven, angular if angular is not None else _driven_kind(stated))
    if stated:
        return Handle(found.connections[stated[0].joint], stated[0].angular)
    idle = {each.link for each in idle_freedoms(facts)}
    moving = [link for link in moving_links(facts) if link not in idle]
    if not moving:
        raise InputError("there is nothing to sweep: nothing is known to move")
    if facts.number(found.links.mechanism, OAM.degreesOfFreedom) != 1:
        example = found.links.links[moving[0]].name
        raise InputError(f"nothing is driven; name the part to sweep, as in {example}=360deg")
    link = next((train.input for train in trains(facts)), None) or _crank(solved, moving)
    return link_handle(facts, solved, link, angular, found.links.links[link].name)


def _driven_kind(stated: list[Coordinate]) -> bool | None:
    kinds = {each.angular for each in stated}
    return kinds.pop() if len(kinds) == 1 else None


def _crank(solved: Solution, moving: list[int]) -> int:
    """Of the links that are pivoted on the frame, the shortest: it is the likeliest to go round."""
    linkage = solved.mechanism.linkage

    def length(link: int) -> float:
        pivot = linkage.joints[linkage.tree.parent_joint[link]]
        if pivot.turn_axis is None or len(pivot.conditions) < 5 or linkage.tree.depth[link] > 1:
            return math.inf
        points = [
            j.point for j, ends in zip(linkage.joints, linkage.ends, strict=True) if link in ends
        ]
        return float(np.linalg.norm(np.cross(points - pivot.point, pivot.turn_axis), axis=1).max())

    return min(moving, key=length)


def _lead(facts: Facts, solved: Solution, held: Handle) -> Coordinate:
    found, node = solved.mechanism, held.connection
    rates, swept = (found.applied(facts, props)[0] for props in (DRIVE, SWEEP))
    stated = [*swept, *(each for each, rate in rates.items() if rate)]
    own = next((each for each in stated if found.connections[each.joint] == node), None)
    by_unit = None if held.angular is None else found.coordinate(node, held.angular)
    if lead := by_unit or own or found.coordinate(node):
        return lead
    cause = f"it needs {found.lacks[node]}" if node in found.lacks else found.refusal(node, True)
    raise InputError(f"cannot sweep {facts.name(node)}: {cause}")


def _extent(
    facts: Facts, solved: Solution, lead: Coordinate, text: str, held: Handle
) -> tuple[float, float]:
    """The first and the last position. A part's are counted from where it is assembled."""
    found, kind = solved.mechanism, units.ANGLE if lead.angular else units.LENGTH
    start, low, high = assembled_value(found, lead), None, None
    if ".." in text:
        one, other = Span().parse(text)
        low, high = parse_span((one, other), kind)
        if held.is_part and low is not None and high is not None:
            low, high = start + held.sense * low, start + held.sense * high
    elif text:
        rate = found.applied(facts, DRIVE)[0].get(lead)
        follows_drive = rate and held.is_part and units.tidy_text(text)[0] not in "+-"
        sense = math.copysign(1, rate) if rate and follows_drive else held.sense
        low, high = start, start + sense * units.parse_quantity(text, kind)
    elif lead in (stated := found.applied(facts, SWEEP)[0]):
        low, high = start, start + stated[lead]
    else:
        low, high = found.pairs[lead.joint].ranges.get(variable_of(found, lead), (None, None))
        if lead.angular and None in (low, high):
            sense = found.applied(facts, DRIVE)[0].get(lead) or held.sense
            low, high = start, start + math.copysign(math.tau, sense)
    if low is None or high is None or low == high:
        raise InputError("say how far, as in --sweep 50mm, 90deg or -30..60, or give it a 'range'")
    return low, high


def _result(facts: Facts, swept: MechanismSweep) -> Sweep:
    found, courses, drive = swept.mechanism, {}, ""
    for column, (joint, variable) in enumerate(swept.sweep.variables):
        pair, name = found.pairs[joint], facts.name(found.connections[joint])
        if found.linkage.joints[joint].teeth and variable not in pair.ranges:
            continue
        is_gauge = facts.flag(found.connections[joint], OAM.isDriveGauge)
        is_lead = (joint, variable) == (swept.lead.joint, variable_of(found, swept.lead))
        if is_gauge and not is_lead:
            continue
        if not is_gauge and (not pair.kind or variable is not pair.kind.variables[0]):
            name = f"{name}.{variable}"
        rates = swept.sweep.rates[:, column]
        courses[name] = Course(
            variable.is_angle, swept.values(column), rates, *swept.extremes(column)
        )
        if is_lead:
            drive = name
    lead, links = facts.name(found.connections[swept.lead.joint]), found.links.links
    return Sweep(
        drive,
        swept.rate,
        swept.sweep.times,
        {drive: courses[drive]} | courses,
        {
            facts.name(node): np.array([frame.origin for frame in frames])
            for node, frames in swept.traces(facts).items()
        },
        [facts.name(node) for node in swept.held],
        [(facts.name(node), text) for node, text in swept.dead_points(facts)],
        [(lead, text) for text in swept.stops()]
        + [(facts.name(node), text) for node, text in swept.excesses(facts)],
        [{links[n].name: frame for n, frame in moved.items()} for moved in swept.displacements],
    )


def _listed(values: Vector) -> list[float | None]:
    return [None if math.isnan(value) else round(value, 9) + 0.0 for value in values.tolist()]

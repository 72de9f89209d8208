"""The result of `motion`: degrees of freedom, speeds and loads, as values, tables and JSON."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from oamonto.analyses.bearings import HOUR, Support
from oamonto.analyses.kinematic_diagram import Skeleton, skeleton
from oamonto.analyses.paths import Path
from oamonto.analyses.speeds import GearTrain, PartMotion
from oamonto.analyses.sweep import Sweep, SweepTable
from oamonto.graph.facts import Facts
from oamonto.mechanics.kinematics.pairs import MESHES
from oamonto.mechanics.kinematics.relaxing import relaxations
from oamonto.mechanics.screw_theory import direction_in_words
from oamonto.solvers.kinematics.loops import Loop, find_loops
from oamonto.solvers.kinematics.mechanism import (
    Mechanism,
    solution,
)
from oamonto.tabular import counted, html_table, listing
from oamonto.units import in_rpm, significant
from oamonto.validation.findings import Finding, Severity


@dataclass(frozen=True)
class ConnectionMotion:
    """A connection's second side against its first. None is undetermined, or does not apply."""

    name: str
    pair: str | None
    first: str
    second: str
    """The two rigid links."""
    axis: tuple[float, ...] | None
    angular_rate: float | None
    """In rad/s: about the axis or, without one, a magnitude."""
    linear_rate: float | None
    """In mm/s."""
    ratio: float | None
    torque: float | None
    """In N·m, on the second side about its axis."""
    force: float | None
    """In N, on the second side along its axis."""
    power: float | None
    """In W, received by the second side."""
    loss: float | None
    reaction_force: float | None
    reaction_moment: float | None
    indeterminate: bool
    """Whether statics leaves part of what it carries open."""
    shared_force: float | None
    shared_power: float | None
    """Estimates of an indeterminate force and power, with equal paths sharing equally."""
    redundant: bool
    twists: list[list[float]]
    """Rows (ω, v) that span its motions, with v in mm at the product's origin."""
    wrenches: list[list[float]]
    """Rows (force, moment about that origin in mm) that span what it can carry."""
    radial_force: float | None = None
    axial_force: float | None = None
    """In N, of a connection that bears a shaft in one place."""
    omits: str | None = None
    """A force that its reaction leaves out for want of data."""


@dataclass(frozen=True)
class FreeMotion:
    """One of a set of independent motions, in words."""

    connection: str
    description: str
    idle: bool


@dataclass(frozen=True)
class Relaxation:
    """A freedom that a connection could be given without adding a motion."""

    connection: str
    release: str
    constraints: int
    """How many redundant constraints it takes away."""


@dataclass(frozen=True)
class Motion:
    """The mechanism of a product. A count is None where a connection lacks data."""

    mobility: int | None = None
    redundant: int | None = None
    idle: int | None = None
    instant_mobility: int | None = None
    gruebler: int | None = None
    ratio: float | None = None
    links: dict[str, list[str]] = field(default_factory=dict)
    """The parts of each rigid link."""
    link_speeds: dict[str, float] = field(default_factory=dict)
    """How fast each link turns against the ground, in rad/s, where the drives settle it."""
    motions: list[FreeMotion] = field(default_factory=list)
    connections: dict[str, ConnectionMotion] = field(default_factory=dict)
    paths: dict[str, Path] = field(default_factory=dict)
    sweep: Sweep | None = None
    findings: list[Finding] = field(default_factory=list)
    summary: list[tuple[str, str]] = field(default_factory=list)
    _source: tuple[Facts, Mechanism] | None = field(default=None, repr=False, compare=False)
    degrees_of_freedom: int | None = None
    """The motions that matter: `mobility` less `idle`."""
    frame: str | None = None
    """The main part of the link that stands still."""
    incomplete: list[str] = field(default_factory=list)
    """Why the degrees of freedom may not be the product's, such as parts that nothing holds."""
    trains: list[GearTrain] = field(default_factory=list)
    parts: dict[str, PartMotion] = field(default_factory=dict)
    supports: list[Support] = field(default_factory=list)
    """The radial and the axial load at each bearing, where the product has loads."""

    @cached_property
    def relaxations(self) -> list[Relaxation]:
        """One set of freedoms that together would leave no constraint redundant."""
        if not (self._source and (solved := solution(self._source[0]))):
            return []
        name, nodes = self._source[0].name, solved.mechanism.connections
        found = (each for drives in solved.blocks for each in relaxations(drives.mobility))
        return [Relaxation(name(nodes[r.joint]), r.release.value, r.constraints) for r in found]

    @cached_property
    def loops(self) -> list[Loop]:
        """Independent loops, with the Sheth-Uicker parameters of their pairs and links."""
        return find_loops(*self._source) if self._source else []

    @cached_property
    def skeleton(self) -> Skeleton:
        return skeleton(*self._source) if self._source else Skeleton()

    @property
    def rates(self) -> dict[str, float]:
        """For each connection that is not a mesh, its rate about or along its axis.

        One that can do both gives its turn, in rad/s, unless it only slides, in mm/s.
        """
        meshes, rates = [kind.word for kind in MESHES], {}
        for name, each in self.connections.items():
            slides = each.linear_rate is not None and not each.angular_rate
            rate = each.linear_rate if slides else each.angular_rate
            if rate is not None and each.pair not in meshes and each.axis:
                rates[name] = rate
        return rates

    @property
    def conforms(self) -> bool:
        """Whether no finding is an error, and the sweep, if any, ran through within all ranges."""
        errors = any(finding.severity is Severity.ERROR for finding in self.findings)
        return not errors and not (self.sweep and self.sweep.problems)

    def table(self) -> SweepTable:
        """The connections in the units of a workshop. Columns that are empty are left out."""
        connections = self.connections.values()
        columns: dict[str, list[Any]] = {
            "connection": [each.name for each in connections],
            "pair": [each.pair for each in connections],
            "first": [each.first for each in connections],
            "second": [each.second for each in connections],
            "rpm": [_relative_rpm(each) for each in connections],
        }
        for header, name in _COLUMNS.items():
            columns[header] = [getattr(each, name) for each in connections]
        columns["indeterminate"] = [each.indeterminate or None for each in connections]
        kept = {h: c for h, c in columns.items() if h == "connection" or c.count(None) < len(c)}
        return list(kept), [list(row) for row in zip(*kept.values(), strict=True)]

    def speed_table(self) -> SweepTable:
        """The speed against the frame of each link that the drives move, in rpm and mm/s."""
        moving = {name: self.parts[own[0]] for name, own in self.links.items() if own}
        moving = {name: p for name, p in moving.items() if p.angular_speed or p.linear_speed}
        columns: dict[str, list[Any]] = {
            "link": list(moving),
            "rpm": [each.rpm or None for each in moving.values()],
            "mm/s": [each.linear_speed for each in moving.values()],
            "axis": [direction_in_words(np.array(each.axis)) for each in moving.values()],
            "with": [listing([p for p in self.links[n] if p != n], 5) or None for n in moving],
        }
        return _without_empty(columns)

    def support_table(self) -> SweepTable:
        """The loads on the bearings of shafts, in N, and their lives in hours."""
        between = Counter(frozenset((c.first, c.second)) for c in self.connections.values())
        places = Counter(each.connection for each in self.supports)
        shown = [
            each
            for each in self.supports
            if (own := self.connections[each.connection]) and each.radial is not None
            if each.bearing
            or places[own.name] > 1
            or between[frozenset((own.first, own.second))] > 1
        ]
        columns: dict[str, list[Any]] = {
            "support": [each.connection for each in shown],
            "bearing": [each.bearing for each in shown],
            "radial N": [each.radial for each in shown],
            "axial N": [each.axial for each in shown],
            "axial at most N": [e.greatest_axial if e.axial is None else None for e in shown],
            "life h": [each.life and significant(each.life / HOUR, 3) for each in shown],
        }
        return _without_empty(columns)

    def footnotes(self) -> list[str]:
        """What reactions leave out, the idle motions and the redundant constraints, in words."""
        omitted: dict[str, list[str]] = {}
        for name, connection in self.connections.items():
            if connection.omits:
                omitted.setdefault(connection.omits, []).append(name)
        notes = [f"Not in the reactions of {listing(at, 6)}: {why}." for why, at in omitted.items()]
        if idle := [each.description for each in self.motions if each.idle]:
            links = [n for n in self.links if any(text.startswith(n + " ") for text in idle)]
            which = "; ".join(idle) if len(idle) < 3 else f"spin or end play of {listing(links, 6)}"
            notes.append(f"Not counted: {counted(len(idle), 'idle motion')} ({which}).")
        if self.redundant:
            releases: dict[str, list[str]] = {}
            for each in self.relaxations:
                releases.setdefault(each.release, []).append(each.connection)
            cure = "; ".join(f"{listing(names, 6)} {how}" for how, names in releases.items())
            notes.append(
                f"{counted(self.redundant, 'redundant constraint')}, which Grübler's formula"
                f" ignores (it gives a mobility of {self.gruebler:,})."
                + (f" To remove the over-constraint, let {cure}." if cure else "")
            )
        return notes

    def to_json(self) -> dict[str, Any]:
        plain = ["degrees_of_freedom", "incomplete", "frame", "mobility", "redundant", "idle"]
        plain += ["instant_mobility", "gruebler", "ratio"]
        return {name: getattr(self, name) for name in plain} | {
            "trains": [asdict(each) for each in self.trains],
            "parts": {name: asdict(each) for name, each in self.parts.items()},
            "supports": [asdict(each) for each in self.supports],
            "relaxations": [asdict(each) for each in self.relaxations],
            "rates": self.rates,
            "links": self.links,
            "link_speeds": self.link_speeds,
            "motions": [asdict(each) for each in self.motions],
            "connections": {name: asdict(each) for name, each in self.connections.items()},
            "loops": [asdict(loop) for loop in self.loops],
            "paths": {name: path.to_json() for name, path in self.paths.items()},
            "sweep": self.sweep and self.sweep.to_json(),
            "findings": [finding.to_json() for finding in self.findings],
        }

    def _repr_html_(self) -> str:
        working = [each for each in self.motions if not each.idle]
        lines = [*self.summary, *(("motion", each.description) for each in working[:20])]
        lines += [("note", note) for note in self.footnotes()]
        lines += [(finding.severity.value, finding.message) for finding in self.findings]
        return html_table(None, lines) + (html_table(*self.table()) if self.connections else "")


def _without_empty(columns: dict[str, list[Any]]) -> SweepTable:
    kept = {header: cells for header, cells in columns.items() if cells.count(None) < len(cells)}
    return list(kept), [list(row) for row in zip(*kept.values(), strict=True)]


def _relative_rpm(connection: ConnectionMotion) -> float | None:
    """A mesh shows none: that of one gear against the other would be mistaken for a shaft's."""
    is_mesh = connection.pair in [kind.word for kind in MESHES]
    return None if is_mesh else connection.angular_rate and in_rpm(connection.angular_rate)


_COLUMNS = {
    "mm/s": "linear_rate",
    "torque N·m": "torque",
    "force N": "force",
    "power W": "power",
    "loss W": "loss",
    "reaction N": "reaction_force",
    "reaction N·m": "reaction_moment",
    "if shared N": "shared_force",
    "if shared W": "shared_power",
}

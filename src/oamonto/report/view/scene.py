"""All that the view shows, as plain data."""

from dataclasses import dataclass, field

import numpy as np

from oamonto.graph.terms import Node
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.report.view.shapes import DisplayMesh


@dataclass(frozen=True, eq=False)
class SceneBody:
    """A shape in its place: a part, a candidate, or a piece of material that is pointed out."""

    name: str
    shape: DisplayMesh
    frame: Frame
    colour: str
    link: str = ""
    """The rigid link with which it moves."""
    remark: str = ""
    opacity: float = 1.0
    shows_through: bool = False
    """Whether it is drawn over all else, as an overlap is."""
    is_on_request: bool = False
    """Whether it is shown only with a target that names it."""
    pivot: Vector | None = None
    """The point in its own frame by which an exploded view moves it; by default its middle."""

    @property
    def points(self) -> Matrix:
        return self.frame.point(self.shape.points)

    @property
    def middle(self) -> Vector:
        return np.asarray(self.shape.box.mean(axis=0)) if self.pivot is None else self.pivot


@dataclass
class Target:
    """What a click on a row of the page shows. Bodies are given by their numbers in the scene."""

    title: str
    bodies: list[int] = field(default_factory=list)
    faces: dict[int, list[int]] = field(default_factory=dict)
    """The faces to mark on each body."""
    remark: str = ""
    sees_inside: bool = False
    """Whether its parts are drawn transparent, since what matters lies between them."""
    replaces: list[int] = field(default_factory=list)
    """For a candidate, the bodies in whose place it stands."""
    sample: tuple[int, int] | None = None
    """The sweep and the position in it at which it is seen."""


@dataclass(frozen=True)
class Slider:
    """One motion of the mechanism, position by position."""

    title: str
    labels: list[str]
    start: int
    """The position as drawn, or the nearest to it."""
    links: dict[str, list[Frame]]
    """How each link that moves has moved, at each position."""
    meetings: dict[frozenset[Node], int]
    """The position at which two parts collide."""


@dataclass
class Scene:
    bodies: list[SceneBody] = field(default_factory=list)
    legend: list[tuple[str, str]] = field(default_factory=list)
    """Colours, each with what it stands for."""
    targets: dict[str, Target] = field(default_factory=dict)
    """By the id of the row in the page."""
    sweeps: list[Slider] = field(default_factory=list)
    candidates: list[str] = field(default_factory=list)
    """The keys of those targets that are candidates, the best first."""
    notes: list[str] = field(default_factory=list)

    def add(self, body: SceneBody) -> int:
        self.bodies.append(body)
        return len(self.bodies) - 1

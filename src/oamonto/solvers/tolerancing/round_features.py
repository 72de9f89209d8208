"""Holes, shanks and threads, each with its limits and its place in the product. Sizes are in mm."""

from dataclasses import dataclass, field
from functools import cached_property

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.screw_theory import norm, rejection, tilt
from oamonto.model.features import Shape, read_geometry
from oamonto.model.fits import is_internal
from oamonto.model.frames import read_frame
from oamonto.model.general_tolerances import general_tolerance
from oamonto.model.structure import placements
from oamonto.model.tolerances import (
    Characteristic,
    GeometricTolerance,
    MaterialCondition,
    geometric_tolerances,
    mating_size,
    read_size,
)
from oamonto.solvers.tolerancing.thresholds import ALONG, ENGAGED


@dataclass(frozen=True)
class DrawnSize:
    """What is drawn of a feature of size. All its occurrences share it."""

    name: str
    """That of its pattern, if it has one."""
    group: Node
    """Its pattern, or else itself."""
    shape: Shape | None
    internal: bool | None
    nominal: float | None
    limits: tuple[float, float] | None
    """The least and the greatest size. A thread has its major diameter for both."""
    length: float | None
    pitch: float | None
    frame: Frame | None
    positions: tuple[GeometricTolerance, ...]
    """The tightest comes first, and holds the members of a pattern to each other."""
    in_pattern: bool

    @property
    def is_thread(self) -> bool:
        return self.shape is Shape.THREAD

    @property
    def is_round(self) -> bool:
        return self.shape in (Shape.CYLINDER, Shape.THREAD)

    @property
    def is_located(self) -> bool:
        """Whether it has a place of its own on its part, as the thread of a nut has not."""
        return self.in_pattern or bool(self.positions)

    @property
    def sizes(self) -> tuple[float, float] | None:
        """Its limits, or else its nominal size twice."""
        return self.limits or (None if self.nominal is None else (self.nominal, self.nominal))

    @property
    def size_tolerance(self) -> float | None:
        return self.limits[1] - self.limits[0] if self.limits else None

    def zone(self, position: GeometricTolerance, *, centred: bool = False) -> float | None:
        """The zone at the size that is worst. One that centres its fastener gains no play."""
        grows = position.condition is MaterialCondition.LMC or (
            centred and position.condition is MaterialCondition.MMC
        )
        extra = self.size_tolerance if grows else 0.0
        return None if extra is None or position.magnitude is None else position.magnitude + extra


@dataclass(frozen=True)
class RoundFeature:
    """A feature on one part. Two are equal if they are the same feature of the same part."""

    part: Node | None
    drawn: Node
    node: Node = field(compare=False)
    """That of the occurrence, if it has one."""
    drawing: DrawnSize = field(compare=False)
    placement: Frame | None = field(compare=False)

    @cached_property
    def frame(self) -> Frame | None:
        """In the product's frame."""
        own = self.drawing.frame
        return self.placement @ own if self.placement and own else None

    def offset(self, other: "RoundFeature") -> float | None:
        """How far another's axis lies from its own, if both are placed and run the same way."""
        if not (self.frame and other.frame) or tilt(self.frame.z, other.frame.z) > ALONG:
            return None
        return norm(rejection(other.frame.origin - self.frame.origin, self.frame.z))

    def engages(self, other: "RoundFeature") -> bool | None:
        """Whether the two share some length of one axis. None if their places do not say."""
        own, its, offset = self.drawing.length, other.drawing.length, self.offset(other)
        if not (self.frame and other.frame and own and its) or offset is None:
            return None
        if 2 * offset > max(self.drawing.nominal or 0.0, other.drawing.nominal or 0.0):
            return None
        start = float((other.frame.origin - self.frame.origin) @ self.frame.z)
        end = start + its * float(other.frame.z @ self.frame.z)
        return min(own, max(start, end)) - max(0.0, min(start, end)) > ENGAGED


class RoundFeatures:
    """Reads each feature once."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._drawings: dict[tuple[object, ...], DrawnSize] = {}
        self._known: dict[tuple[Node, Node | None], RoundFeature] = {}
        self._rounds: dict[tuple[Node | None, Node], RoundFeature] = {}
        self._features: dict[Node, list[Node]] = {}
        self._of_part: dict[Node, list[RoundFeature]] = {}

    def of(self, feature: Node, part: Node | None = None) -> RoundFeature:
        """A feature of an occurrence, or that of a design on the occurrence `part`."""
        part = part or self._facts.node(feature, CPM.featureOf)
        if (feature, part) not in self._known:
            self._known[feature, part] = self._read(feature, part)
        return self._known[feature, part]

    def _read(self, feature: Node, part: Node | None) -> RoundFeature:
        facts = self._facts
        drawn = facts.node(feature, OAM.definedBy) or feature
        if (part, drawn) not in self._rounds:
            carrier = feature if facts.values(feature, OAM.hasTolerance) else drawn
            if (key := (carrier, general_tolerance(facts, part))) not in self._drawings:
                self._drawings[key] = _drawing(facts, carrier, drawn, part)
            placement = placements(facts).get(part) if part else None
            self._rounds[part, drawn] = RoundFeature(
                part, drawn, feature, self._drawings[key], placement
            )
        return self._rounds[part, drawn]

    def on(self, part: Node) -> list[RoundFeature]:
        """The cylinders and threads of a part."""
        if part not in self._of_part:
            design = self._facts.node(part, OAM.hasDesign)
            features = [*self._round(part), *(self._round(design) if design else ())]
            self._of_part[part] = list(dict.fromkeys(self.of(each, part) for each in features))
        return self._of_part[part]

    def _round(self, owner: Node) -> list[Node]:
        if owner not in self._features:
            self._features[owner] = [
                each
                for each in self._facts.nodes(owner, CPM.hasFeature)
                if read_geometry(self._facts, each).shape in (Shape.CYLINDER, Shape.THREAD)
                if not self._facts.values(each, CPM.hasSubFeature)
            ]
        return self._features[owner]


def _drawing(facts: Facts, feature: Node, drawn: Node, part: Node | None) -> DrawnSize:
    geometry, pattern = read_geometry(facts, feature), facts.node(drawn, CPM.subFeatureOf)
    size = mating_size(geometry)
    nominal = geometry.sizes.get(size or "")
    limits = read_size(facts, feature, size, part).limits if size else None
    ends = (limits.low, limits.high) if limits else None
    found = geometric_tolerances(facts, feature)
    positions = [each for each in found if each.characteristic is Characteristic.POSITION]
    return DrawnSize(
        name=facts.name(pattern or drawn),
        group=pattern or drawn,
        shape=geometry.shape,
        internal=is_internal(facts, feature),
        nominal=nominal,
        limits=(nominal, nominal) if geometry.shape is Shape.THREAD and nominal else ends,
        length=geometry.sizes.get("length"),
        pitch=geometry.sizes.get("threadPitch"),
        frame=read_frame(facts, facts.node(feature, OAM.hasFeatureFrame)),
        positions=tuple(sorted(positions, key=lambda each: each.magnitude or 0)),
        in_pattern=bool(pattern),
    )

"""A place in a product, and what its mates require of a part. All is in the old part's frame."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.mechanics.feature_shapes import ROUND
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry.alignment import Site
from oamonto.mechanics.geometry.boxes import Box, hull, moved
from oamonto.model.associations import Association
from oamonto.model.features import Shape, features_of, read_box
from oamonto.model.structure import placements
from oamonto.replacement.allowed_limits import AllowedRange
from oamonto.replacement.feature_solids import FeatureSolid
from oamonto.replacement.items import Item
from oamonto.replacement.placed_features import PlacedFeature, read_placed_feature


@dataclass(frozen=True)
class GuideTravel:
    """The stretch of a guide or a screw over which its neighbour runs, along the site's axis.

    Unless the pair's range is `stated`, it is all that the old part offers.
    """

    start: float
    end: float
    stated: bool


@dataclass(frozen=True, eq=False)
class MateRequirement:
    """What one mate asks of a feature."""

    mate: Node | None
    """None where the old part stands for the mates that its place lacks."""
    by: str
    """The name of its association."""
    old: PlacedFeature
    neighbour: PlacedFeature | None
    touches: bool
    site: Site | None
    """Where the feature must be. Its length is the stretch that must be engaged."""
    ranges: Mapping[str, AllowedRange | None]
    patch: Matrix | None = None
    """Points of the area on which a face bears."""
    left_handed: bool = False
    travel: GuideTravel | None = None
    screw: float | None = None
    """The diameter of the screw for which this is a clearance hole."""
    play: float = 0.0
    """How far the clearance holes of other parts let the screw in this hole move sideways."""
    is_detected: bool = False
    """Whether the mate was found in a CAD model, and nobody stated it."""
    is_undrawn_thread: bool = False
    """Whether the old feature is the shank of a screw that a CAD model draws without its thread."""

    @property
    def is_loose_screw(self) -> bool:
        """Whether a thread only passes through a plain hole here."""
        hole = self.neighbour.shape if self.neighbour else None
        return self.old.shape is Shape.THREAD and hole is Shape.CYLINDER


@dataclass(frozen=True, eq=False)
class TypedNeighbour:
    """A part that has no CAD model, or one feature `outside` the product, in a place's frame."""

    facts: Facts
    node: Node
    frame: Frame
    outside: PlacedFeature | None = None

    @cached_property
    def box(self) -> Box | None:
        """That of its features or, without reading those, its stated one."""
        stated = None if self.outside else read_box(self.facts, self.node)
        if stated and stated.bounds is not None:
            return moved(stated.bounds, self.frame)
        return hull(each.bounds(Frame.identity()) for each in self.solid.features)

    @cached_property
    def solid(self) -> FeatureSolid:
        if self.outside:
            return FeatureSolid([self.outside])
        facts, name = self.facts, self.facts.name(self.node)
        own = (each for each in features_of(facts, self.node) if each.frame and not each.members)
        return FeatureSolid(
            [
                read_placed_feature(
                    facts, f, self.node, self.frame, f"{name}.{facts.label(f.node)}"
                )
                for f in own
            ]
        )


@dataclass(frozen=True, eq=False)
class Interface:
    """A place in a product, and the item that stands in it."""

    old: Item
    frame: Frame | None
    """In the product's frame."""
    requirements: tuple[MateRequirement, ...]
    crossing: tuple[Association, ...]
    """The associations of the item with the rest of the product, or with the ground."""
    unmated: tuple[Association, ...]
    """Those of them that are connections, and whose mates do not say what the item needs."""
    is_like_for_like: bool = False
    """Whether the place has no mates, so that the old item is the specification."""

    @property
    def facts(self) -> Facts:
        return self.old.facts

    @cached_property
    def requirements_on(self) -> dict[PlacedFeature, list[MateRequirement]]:
        """The requirements by the old feature that met them."""
        found: dict[PlacedFeature, list[MateRequirement]] = {}
        for requirement in self.requirements:
            found.setdefault(requirement.old, []).append(requirement)
        return found

    @cached_property
    def shafts(self) -> list[PlacedFeature]:
        """The old item's round outer features."""
        return [
            each for each in self.old.features if each.shape in ROUND and each.internal is False
        ]

    @cached_property
    def typed_neighbours(self) -> list[TypedNeighbour]:
        """The other parts, and what lies outside the product, as their features show them."""
        if self.frame is None or self.old.digests or self.is_like_for_like:
            return []
        back, outside = self.frame.inverse(), (each.neighbour for each in self.requirements)
        parts = (each for each in placements(self.facts).items() if each[0] not in self.old.frames)
        beyond = {each.node: each for each in outside if each and not each.artifact}
        return [
            *(TypedNeighbour(self.facts, part, back @ frame) for part, frame in parts),
            *(
                TypedNeighbour(self.facts, node, back, each)
                for node, each in beyond.items()
                if node
            ),
        ]

    @property
    def is_single(self) -> bool:
        """Whether just one feature mates, so that where it lies on the part does not matter."""
        return len(self.requirements_on) == 1

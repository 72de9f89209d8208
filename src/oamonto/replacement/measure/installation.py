"""A placed candidate, with the feature that serves each mate and all that was measured."""

from dataclasses import dataclass
from functools import cached_property

from oamonto.mechanics.geometry.superposition import unshared_faces
from oamonto.replacement.checks import Measurement
from oamonto.replacement.interface import MateRequirement
from oamonto.replacement.measure.interference import (
    CandidateCollision,
    collisions,
)
from oamonto.replacement.measure.openings import ClosedOpening, closed_openings
from oamonto.replacement.measure.pairing import unshared_features
from oamonto.replacement.measure.placed import PlacedCandidate
from oamonto.replacement.measure.screws import SCREW_REACH
from oamonto.replacement.placed_features import PlacedFeature


@dataclass(frozen=True, eq=False)
class Installation:
    """A placed candidate, after any rework, with the feature that serves each requirement."""

    placed: PlacedCandidate
    matches: dict[MateRequirement, PlacedFeature]
    measurements: list[Measurement]

    @cached_property
    def shortfall(self) -> tuple[int, int, int, float]:
        """The less the better: faults, gaps in the data, features cut, and material taken."""
        unmet = [each for each in self.measurements if not each.is_met]
        edits = [each.edit for each in unmet if each.edit]
        # That a screw bottoms is no reason to lay a part where it misses that screw.
        faults = sum(m.is_beyond_rework and not m.aspect.startswith(SCREW_REACH) for m in unmet)
        # A new hole leaves an old one unused, so it counts twice.
        cuts = len({e.feature for e in edits}) + len({e.feature for e in edits if not e.before})
        return faults, len(unmet) - len(edits) - faults, cuts, sum(e.amount for e in edits)

    @cached_property
    def unlikeness(self) -> int:
        """How many faces or features are not as the old part has them."""
        placed = self.placed
        old, new = placed.interface.old, placed.item
        if old.solid and new.solid and placed.placement:
            return unshared_faces(old.solid, new.solid, placed.placement)
        return unshared_features(old.named_features, placed.before)

    @property
    def rank(self) -> tuple[float, ...]:
        faults, gaps, cuts, stock = self.shortfall
        # To face off a shoulder so that a short part reaches is no better than to fall short.
        faced = sum(
            bool(m.edit and m.edit.cut and m.aspect == "position") for m in self.measurements
        )
        return faults, gaps + faced, cuts, round(stock, 6), self.unlikeness

    @property
    def is_variant(self) -> bool:
        """Whether two CAD models share a third of their faces, which chance does not give."""
        old, new = self.placed.interface.old.solid, self.placed.item.solid
        return bool(old and new and 3 * self.unlikeness <= 2 * (len(old.faces) + len(new.faces)))

    @property
    def is_same_shape(self) -> bool:
        return self.placed.is_same_shape

    @cached_property
    def closed_openings(self) -> list[ClosedOpening]:
        return list(closed_openings(self.placed.interface))

    @cached_property
    def collisions(self) -> list[CandidateCollision]:
        """With the other parts as assembled and, of a CAD model, through the motion."""
        return collisions(self.placed, self.matches)

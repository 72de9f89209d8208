"""A candidate as it lies in the old part's place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.overlaps import Piece, lacking
from oamonto.mechanics.geometry.superposition import unshared_faces
from oamonto.replacement.feature_solids import FeatureSolid
from oamonto.replacement.interface import Interface
from oamonto.replacement.items import Item
from oamonto.replacement.measure.pairing import are_all_shared
from oamonto.replacement.measure.tooling import after_rework
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.units import significant

_UNMOVED = 1e-4
"""In mm or rad. A placement within this of the old part's is that one."""


@dataclass(frozen=True, eq=False)
class MaterialChange:
    """What a candidate has beyond the old part, and what it lacks, in the old part's frame."""

    added: list[Piece]
    removed: list[Piece]


@dataclass(frozen=True, eq=False)
class PlacedCandidate:
    """`features` are in the old part's frame, and `before` are the same without rework."""

    interface: Interface
    item: Item
    placement: Frame | None
    before: Sequence[PlacedFeature]
    features: Sequence[PlacedFeature]

    @cached_property
    def is_same_shape(self) -> bool:
        """Whether two CAD models have the very same faces, as the candidate lies."""
        old, new = self.interface.old, self.item
        if self.placement is None or not old.digests:
            return False
        if old.solid and new.solid:
            if unshared_faces(old.solid, new.solid, self.placement):
                return False
            # The edges of a free-form face do not show its bulge, nor the hand of a helix.
            is_plain = old.digests == new.digests or all(face.surface for face in old.solid.faces)
            return is_plain or not (
                self._as_offered and (self._as_offered.added or self._as_offered.removed)
            )
        unmoved = np.allclose(self.placement.matrix, np.eye(4), atol=_UNMOVED)
        return bool(unmoved and not old.is_assembly and new.digests == old.digests)

    @property
    def shared_volume(self) -> float:
        """The room that both CAD models take up, to three figures."""
        old, new = self.interface.old.solid, self.item.solid
        if not (old and new and self.placement):
            return 0.0
        return significant(old.mesh.intersection(new.mesh, self.placement).volume, 3)

    @cached_property
    def material(self) -> MaterialChange | None:
        """After any rework. None unless both parts are closed solids from CAD files."""
        if self.is_same_shape:
            return MaterialChange([], [])
        if not (change := self._as_offered):
            return None
        return replace(change, added=after_rework(change.added, self.before, self.features))

    @cached_property
    def added_by_features(self) -> list[Piece]:
        """The material that its features show, after any rework, and the old part's do not."""
        old = self.interface.old
        if not self.placement or are_all_shared(old.features, self.features):
            return []
        if self.features is not self.before:
            return lacking(FeatureSolid(self.features).mesh, old.feature_mesh)
        pieces = lacking(self.item.feature_mesh, old.feature_mesh, self.placement.inverse())
        return [Piece(each.mesh.moved(self.placement)) for each in pieces]

    @cached_property
    def _as_offered(self) -> MaterialChange | None:
        old, new = self.interface.old.solid, self.item.solid
        if not (old and new and self.placement and old.mesh.is_closed and new.mesh.is_closed):
            return None
        moved = new.mesh.moved(self.placement)
        return MaterialChange(lacking(moved, old.mesh), lacking(old.mesh, moved))

"""The parts that have a solid from a CAD file, each where it lies in the product."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.overlap_zones import ToothBand
from oamonto.mechanics.geometry.solid_pairs import least_gaps
from oamonto.mechanics.geometry.solids import Solid, mesh_all
from oamonto.model.frames import read_frame
from oamonto.model.solids import read_faces, read_solid
from oamonto.model.structure import placements, tree

_BULGE = 0.02
"""The share of a solid's size by which a free-form face may bulge beyond its samples."""
_PAIRS_AT_ONCE = 10_000
_TOUCHING = 1e-3
"""In mm. Boxes that share no more only touch, which is far below any overlap that is reported."""


@dataclass(frozen=True, eq=False)
class PlacedSolid:
    part: Node
    solid: Solid
    frame: Frame
    """In the product's frame."""

    @cached_property
    def box(self) -> Matrix:
        """Along the product's axes."""
        return boxes.moved(self.own_box, self.frame)

    @cached_property
    def own_box(self) -> Matrix:
        """In its own frame. A free-form face may bulge a little beyond its samples."""
        is_exact = all(face.surface for face in self.solid.faces)
        return self.solid.box if is_exact else boxes.grown(self.solid.box, _BULGE * self.size)

    @property
    def size(self) -> float:
        return float(np.linalg.norm(np.ptp(self.solid.box, axis=0)))

    def seen_from(self, other: "PlacedSolid") -> Frame:
        return other.frame.inverse() @ self.frame


@reading
def placed_solids(facts: Facts) -> list[PlacedSolid]:
    """In the order of the assembly tree."""
    if not facts.asserted.solids:
        return []
    forest, frames = tree(facts), placements(facts)
    parts = (part for part in frames if not forest.children[part])
    return [PlacedSolid(p, solid, frames[p]) for p in parts if (solid := read_solid(facts, p))]


def near_pairs(
    placed: Sequence[PlacedSolid], reach: float = 0.0
) -> Iterator[tuple[PlacedSolid, PlacedSolid]]:
    """The pairs whose boxes overlap, along the product's axes and along those of either.

    With `reach`, in mm, also those whose boxes come that near.
    """
    index = boxes.BoxIndex.of(np.reshape([each.box for each in placed], (-1, 2, 3)))
    own = np.reshape([each.own_box for each in placed], (-1, 2, 3))
    frames = np.reshape([each.frame.matrix for each in placed], (-1, 4, 4))
    meeting = (
        (number, other)
        for number, first in enumerate(placed)
        for other in index.meeting(boxes.grown(first.box, reach))
        if other > number
    )
    while pairs := list(islice(meeting, _PAIRS_AT_ONCE)):
        both = np.array(pairs)
        is_near = _enter(own[both], frames[both], reach)
        is_near &= _enter(own[both[:, ::-1]], frames[both[:, ::-1]], reach)
        yield from ((placed[a], placed[b]) for a, b in both[is_near].tolist())


def touching(
    pairs: Sequence[tuple[PlacedSolid, PlacedSolid]], gap: float
) -> list[tuple[PlacedSolid, PlacedSolid]]:
    """Those pairs whose meshes come within a gap, and the error of their facets."""
    mesh_all(dict.fromkeys(each.solid for pair in pairs for each in pair))
    reaches = [gap + a.solid.mesh.deflection + b.solid.mesh.deflection for a, b in pairs]
    gaps = least_gaps(
        [
            (a.solid.mesh, b.solid.mesh, b.seen_from(a), 2 * reach)
            for (a, b), reach in zip(pairs, reaches, strict=True)
        ]
    )
    return [pair for pair, apart, reach in zip(pairs, gaps, reaches, strict=True) if apart < reach]


def tooth_bands(facts: Facts, placed: PlacedSolid) -> list[ToothBand]:
    """The room of the teeth that were recognised on a part, in its own frame."""
    design = facts.node(placed.part, OAM.hasDesign)
    return _tooth_bands(facts, design, placed.solid) if design else []


@reading
def _tooth_bands(facts: Facts, design: Node, solid: Solid) -> list[ToothBand]:
    bands = []
    for feature in (
        facts.nodes(design, CPM.hasFeature) if facts.values(design, OAM.hasTeeth) else ()
    ):
        teeth = facts.node(feature, CPM.hasGeometry)
        if teeth and facts.is_a(teeth, OAM.GearTeeth):
            frame = read_frame(facts, facts.node(feature, OAM.hasFeatureFrame))
            faces = [solid.faces[n] for n in read_faces(facts, feature) if n < len(solid.faces)]
            if frame and faces:
                points = np.concatenate([face.extremes for face in faces])
                is_rack = facts.is_a(teeth, OAM.RackTeeth)
                bands.append(ToothBand.around(points, frame, is_straight=is_rack))
    return bands


def _enter(own: Matrix, frames: Matrix, reach: float) -> np.ndarray:
    """Of pairs of boxes in their frames: whether the second enters the first, along its axes."""
    back = frames[:, 0, :3, :3].swapaxes(1, 2)
    turns, shifts = back @ frames[:, 1, :3, :3], frames[:, 1, :3, 3:] - frames[:, 0, :3, 3:]
    low, high = own[:, 1, 0, :, None], own[:, 1, 1, :, None]
    centres, halves = turns @ (low + high) / 2 + back @ shifts, np.abs(turns) @ (high - low) / 2
    least = np.maximum(own[:, 0, 0] - reach, (centres - halves)[..., 0])
    most = np.minimum(own[:, 0, 1] + reach, (centres + halves)[..., 0])
    return np.asarray((most - least > _TOUCHING).all(axis=1))

"""The overlaps of a product's parts, as they are drawn."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node, child, local_name
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.overlap_thresholds import (
    LEAST_OVERLAP_DEPTH,
    MAX_EXACT_EDGE_POINTS,
    MAX_EXACT_FACES,
    MAX_EXACT_FACETS,
    MAX_MESH_VOLUME_ERROR,
)
from oamonto.mechanics.geometry.overlap_zones import Zone
from oamonto.mechanics.geometry.solid_pairs import exact_volumes, zones_between
from oamonto.mechanics.geometry.solids import mesh_all
from oamonto.solvers.geometry.placed_solids import (
    PlacedSolid,
    near_pairs,
    placed_solids,
    tooth_bands,
)


@dataclass(frozen=True, eq=False)
class Shared:
    """The material that two parts share."""

    first: PlacedSolid
    second: PlacedSolid
    zones: list[Zone]

    @property
    def node(self) -> Node:
        return child(self.first.part, "overlap", local_name(self.second.part))

    @property
    def zone_nodes(self) -> list[Node]:
        return [child(self.node, f"zone{number + 1}") for number in range(len(self.zones))]

    @property
    def doubt(self) -> float:
        """How much the volume of its zones may be off."""
        return sum(zone.doubt for zone in self.zones)


@reading
def candidates(facts: Facts) -> list[tuple[PlacedSolid, PlacedSolid]]:
    """The pairs of parts that are near enough to overlap."""
    return list(near_pairs(placed_solids(facts)))


def start_meshing(facts: Facts, *, wait: bool) -> None:
    mesh_all(dict.fromkeys(each.solid for pair in candidates(facts) for each in pair), wait=wait)


@reading
def shared_material(facts: Facts) -> list[Shared]:
    """Each pair of designs is measured once for each way that it lies."""
    start_meshing(facts, wait=True)
    pairs = candidates(facts)
    zones = zones_between(
        [
            (a.solid, b.solid, b.seen_from(a), [tooth_bands(facts, a), tooth_bands(facts, b)])
            for a, b in pairs
        ]
    )
    return [Shared(*pair, own) for pair, own in zip(pairs, zones, strict=True) if own]


def untested(facts: Facts) -> dict[Node, str]:
    """The parts that may overlap others for all that is known, each with the reason."""
    near = dict.fromkeys(each for pair in candidates(facts) for each in pair)
    return {each.part: problem for each in near if (problem := each.solid.mesh.problem)}


def volumes(overlaps: Sequence[Shared]) -> list[float]:
    """Their whole volumes, from the exact solids where they are in doubt and that is quick."""
    found = {each: sum(zone.volume for zone in each.zones) for each in overlaps}
    doubtful = [
        each
        for each, volume in found.items()
        if each.doubt > MAX_MESH_VOLUME_ERROR * volume and _is_plain(each)
    ]
    pairs = [(e.first.solid, e.second.solid, e.second.seen_from(e.first)) for e in doubtful]
    for each, exact in zip(doubtful, exact_volumes(pairs), strict=True):
        # The kernel can go wrong in silence where faces coincide, so the meshes have a veto.
        margin = LEAST_OVERLAP_DEPTH * sum(zone.area for zone in each.zones)
        least = found[each] - margin - each.doubt
        most = found[each] + min(margin + 2 * each.doubt, 2 * max(found[each], each.doubt))
        if exact and least < exact < most:
            found[each] = exact
    return list(found.values())


def _is_plain(overlap: Shared) -> bool:
    """Whether few faces are where the two parts meet, and not a thread's or a gear's many."""
    both = overlap.first, overlap.second
    faces = facets = points = 0
    for one, other in (both, both[::-1]):
        near = one.solid.index.meeting(boxes.moved(other.own_box, other.seen_from(one)))
        free_form = [number for number in near if not one.solid.faces[number].surface]
        faces += len(near) + 9 * len(free_form)
        facets += int(np.isin(one.solid.mesh.faces, free_form).sum()) if free_form else 0
        points += sum(len(one.solid.faces[number].rim) for number in free_form)
    return (
        faces <= MAX_EXACT_FACES and facets <= MAX_EXACT_FACETS and points <= MAX_EXACT_EDGE_POINTS
    )

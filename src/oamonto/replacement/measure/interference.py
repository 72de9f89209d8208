"""The material that a candidate adds, and what that runs into.

What the old part takes up is known to be free, so only added material can collide. The solids are
those of CAD models or, where the old part has none, those that typed features show.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.graph.terms import Node
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.alignment import NEAR
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.geometry.overlaps import Piece, shared
from oamonto.model import solids
from oamonto.model.features import Shape
from oamonto.model.structure import placements
from oamonto.replacement.checks import Measurement, Step, at_most, figure, unknown
from oamonto.replacement.feature_solids import FeatureSolid, prism, solids_of
from oamonto.replacement.interface import Interface, MateRequirement
from oamonto.replacement.measure.placed import PlacedCandidate
from oamonto.replacement.measure.positions import misplacement
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.thresholds import KNOWN_LAYER, SKIN
from oamonto.solvers.geometry.placed_solids import placed_solids
from oamonto.solvers.geometry.working_range import Obstruction, obstructions

Matches = Mapping[MateRequirement, PlacedFeature]

_ASPECT, _CLEAR = "clearance", "no collision"


@dataclass(frozen=True, eq=False)
class CandidateCollision:
    part: Node
    point: Vector
    """In the product's frame."""
    piece: Piece | None = None
    """What the two share as assembled, in the old part's frame."""
    when: str = ""
    """Where in the motion they meet, if they are clear as assembled."""
    features: tuple[PlacedFeature, PlacedFeature] | None = None
    """Of typed parts, the candidate's feature and the neighbour's."""


def measure_collisions(
    placed: PlacedCandidate, found: Sequence[CandidateCollision]
) -> Iterator[Measurement]:
    for each in found:
        point = ", ".join(map(figure, (each.point.round(1) + 0.0).tolist()))
        own, other = each.features or (None, None)
        name = other.name if other else placed.interface.facts.name(each.part)
        required, offered = f"no collision with {name}", f"a collision at ({point}) {each.when}"
        figures = at_most(each.piece.thickness, SKIN) if each.piece else at_most(1, 0, unit="")
        feature = own.name if own else None
        yield Measurement(Step.SPACE, _ASPECT, required, offered.rstrip(), figures, feature=feature)


def measure_solids(
    placed: PlacedCandidate, found: list[CandidateCollision]
) -> Iterator[Measurement]:
    interface, item, change = placed.interface, placed.item, placed.material
    if placed.is_same_shape:
        yield Measurement(Step.SPACE, _ASPECT, _CLEAR, "the very same shape", at_most(0.0, SKIN))
    elif placed.placement is None or interface.frame is None:
        yield unknown(Step.SPACE, _ASPECT, _CLEAR, f"where {item.name} would lie")
    elif change is None and _is_clear_as_ring(placed):
        yield Measurement(
            Step.SPACE, _ASPECT, _CLEAR, "none, even as a full ring", at_most(0.0, SKIN)
        )
    elif change is None:
        whose = (
            item.name
            if interface.old.solid and interface.old.solid.mesh.is_closed
            else interface.old.name
        )
        yield unknown(Step.SPACE, _ASPECT, _CLEAR, f"the shape of {whose}, as a closed STEP solid")
    else:
        yield from measure_collisions(placed, found)
        for part, mesh, _ in (n for piece in change.added for n in neighbours(interface, piece)):
            if mesh is None:
                name = interface.facts.name(part)
                lacks = f"the shape of {name}, as a closed STEP solid"
                yield unknown(
                    Step.SPACE, _ASPECT, _CLEAR, lacks, f"a possible collision with {name}"
                )
        if not found:
            yield Measurement(Step.SPACE, _ASPECT, _CLEAR, "none", at_most(0.0, SKIN))


def _is_clear_as_ring(placed: PlacedCandidate) -> bool:
    """A rolling bearing from a table lies within the ring of its bore, outside and width."""
    interface = placed.interface
    rings = {each.internal: each for each in placed.features if each.shape is Shape.CYLINDER}
    bore, outside = rings.get(True), rings.get(False)
    if not (placed.item.is_rolling_bearing and interface.old.is_rolling_bearing):
        return False
    if not (bore and outside and outside.frame and outside.length and len(placed.features) <= 4):
        return False
    if not (interface.old.solid and interface.old.solid.mesh.is_closed):
        return False
    # Its fits are judged by their sizes.
    outer, inner = (
        prism(outside.frame, diameter, (0, 0), outside.length)
        for diameter in (outside.root_diameter - 4 * SKIN, bore.root_diameter + 4 * SKIN)
    )
    ring = Mesh.of(outer - inner)
    return all(
        mesh and all(each.thickness <= SKIN for each in shared(ring, mesh, at))
        for _, mesh, at in neighbours(interface, ring)
    )


def collisions(placed: PlacedCandidate, matches: Matches) -> list[CandidateCollision]:
    """The largest with each other part."""
    interface, found = placed.interface, dict[Node, CandidateCollision]()
    is_typed = not interface.old.digests
    if not interface.frame or not (_is_sized(matches) if is_typed else placed.material):
        return []
    if is_typed:
        added = placed.added_by_features if interface.typed_neighbours else []
    else:
        added = placed.material.added if placed.material else []
    added = [each for each in added if resized_by(each, matches) is None]
    for piece in added:
        for part, mesh, at in neighbours(interface, piece):
            allowed = SKIN if is_typed else _allowed_depth(part, matches)
            for each in shared(piece.mesh, mesh, at) if mesh and allowed < np.inf else ():
                if each.thickness > allowed and part not in found:
                    features = _features_at(placed, part, each.centre) if is_typed else None
                    if not (features and _are_mated(*features, matches)):
                        point = interface.frame.point(each.centre)
                        found[part] = CandidateCollision(part, point, each, features=features)
    for hit in _in_motion(interface, added, interface.frame) if not (found or is_typed) else ():
        if hit.part not in interface.old.frames and _allowed_depth(hit.part, matches) < np.inf:
            found.setdefault(hit.part, CandidateCollision(hit.part, hit.point, when=hit.when))
    return list(found.values())


def _is_sized(matches: Matches) -> bool:
    """A mating feature that lacks a size would seem to be solid where it is not."""
    return all(
        size in own.sizes
        for requirement, own in matches.items()
        for size in ("diameter", "width")
        if requirement.ranges.get(size)
    )


def _features_at(
    placed: PlacedCandidate, part: Node, point: Vector
) -> tuple[PlacedFeature, PlacedFeature] | None:
    theirs = next(each for each in placed.interface.typed_neighbours if each.node == part)
    parts = (
        solids_of(placed.features) if placed.item.is_assembly else [FeatureSolid(placed.features)]
    )
    own = next(filter(None, (each.feature_at(point) for each in parts)), None)
    other = theirs.solid.feature_at(point)
    return (own, other) if own and other else None


def _are_mated(own: PlacedFeature, other: PlacedFeature, matches: Matches) -> bool:
    """Two features that mate are held against each other by their sizes."""
    mates = (each.neighbour for each, feature in matches.items() if feature is own)
    return any(each and each.node == other.node for each in mates)


def _in_motion(interface: Interface, added: Sequence[Piece], frame: Frame) -> Iterator[Obstruction]:
    """In a subassembly, each piece moves with the old part that it lies on."""
    facts, carried = interface.facts, dict[Node, list[Mesh]]()
    for piece in added:
        near = solids.parts_near(facts, boxes.moved(boxes.grown(piece.box, SKIN), frame))
        part = next((each for each in near if each in interface.old.frames), interface.old.node)
        if own := interface.old.frames[part]:
            carried.setdefault(part, []).append(piece.mesh.moved(own.inverse()))
    for part, meshes in carried.items():
        yield from obstructions(facts, part, Mesh.joined(meshes, [0] * len(meshes)))


def stays_within_product(placed: PlacedCandidate) -> bool:
    """Whether all added material lies in the product's own box, beyond which nothing is known."""
    frame, every = placed.interface.frame, placed_solids(placed.interface.facts)
    if not (frame and placed.material and every):
        return False
    back = frame.inverse()
    room = boxes.box_of(np.concatenate([boxes.moved(e.own_box, back @ e.frame) for e in every]))
    low, high = boxes.grown(room, SKIN)
    return all(((e.box >= low) & (e.box <= high)).all() for e in placed.material.added)


def neighbours(
    interface: Interface, piece: Piece | Mesh, within: float = 0.0
) -> Iterator[tuple[Node, Mesh | None, Frame | None]]:
    """The other parts near a piece, each with its mesh if it has a closed one, and its frame."""
    if interface.frame is None:
        return
    if not interface.old.digests:
        reach = boxes.grown(piece.box, within + KNOWN_LAYER)
        for each in interface.typed_neighbours:
            if each.box is not None and boxes.common(reach, each.box) is not None:
                yield each.node, each.solid.mesh, None
        return
    box, frames = (
        boxes.moved(boxes.grown(piece.box, within), interface.frame),
        placements(interface.facts),
    )
    for part in solids.parts_near(interface.facts, box):
        if part not in interface.old.frames:
            solid = solids.read_solid(interface.facts, part)
            if solid and part in frames and solid.mesh.is_closed:
                yield part, solid.mesh, interface.frame.inverse() @ frames[part]
            else:
                yield part, None, None


def resized_by(piece: Piece, matches: Matches) -> PlacedFeature | None:
    """The mating hole or shaft whose other size or place is all that a piece comes from."""
    for requirement, new in matches.items():
        old = requirement.old
        if not (old.site and old.frame and old.length and old.shape is new.shape is Shape.CYLINDER):
            continue
        shift, radii = (
            misplacement(old.site, new)[0],
            (old.root_diameter / 2, new.root_diameter / 2),
        )
        if shift + abs(radii[0] - radii[1]) > NEAR:
            x, y, z = old.frame.inverse().point(piece.mesh.vertices).T
            off = np.abs(np.hypot(x, y) - sum(radii) / 2).max() - abs(radii[0] - radii[1]) / 2
            if off <= shift + 2 * SKIN and z.min() > -SKIN and z.max() < old.length + SKIN:
                return new
    return None


def _allowed_depth(part: Node, matches: Matches) -> float:
    """How deep a neighbour is meant to be entered, as a screw is drawn into its tapped hole.

    Teeth and threads are held against each other by their sizes.
    """
    depth = SKIN
    for requirement, feature in matches.items():
        if (other := requirement.neighbour) and other.artifact == part:
            if feature.shape is other.shape in (Shape.GEAR_TEETH, Shape.THREAD):
                return np.inf
            if feature.internal is not None and other.internal == (not feature.internal):
                oversize = (requirement.old.root_diameter - other.root_diameter) / 2
                depth = max(depth, 2 * SKIN + (-oversize if feature.internal else oversize))
    return depth

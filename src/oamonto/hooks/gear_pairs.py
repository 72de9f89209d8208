"""The pair of each gear mesh that the rules have found in a CAD model."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from typing import TYPE_CHECKING

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node, child
from oamonto.graph.vocabulary import OAM, RDF
from oamonto.hooks.registry import hook
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.kinematics.pairs import Profile
from oamonto.mechanics.screw_theory import forward
from oamonto.model.associations import associations
from oamonto.model.contacts import is_overruled
from oamonto.model.features import feature_in_product, read_feature
from oamonto.model.frames import frame_facts, read_frame
from oamonto.model.pairs import FRAMES, profile_facts
from oamonto.solvers.kinematics.placed_elements import Elements

# The code that measures teeth is imported only for a product with meshes, to start faster.
if TYPE_CHECKING:
    from oamonto.mechanics.elements.tooth_rows import ToothRow

_ENGAGED = (OAM.GearMesh, OAM.ToothedCoupling)
Sides = tuple[tuple[Profile, Profile], tuple[Frame, Frame]]


@hook(order=6)
def measured_meshes(facts: Facts) -> Iterator[Fact]:
    """The sizes and frames of each mesh's pair. Teeth that no rule puts in mesh are no joint."""
    for node in facts.index(OAM.meshLayout):
        if is_overruled(facts, node):
            continue
        if facts.is_a(node, OAM.ToothedCoupling):
            yield node, OAM.hasRealizer, child(node, "realizer")
            yield child(node, "realizer"), RDF.type, OAM.Keying
        elif not facts.is_a(node, OAM.GearMesh):
            if OAM.MovableConnection not in facts.asserted.objects(node, RDF.type):
                yield node, OAM.isOutOfMesh, True
        elif not facts.is_a(node, OAM.IntermittentConnection):
            with suppress(Undetermined):
                yield from _pair(facts, node)
    if len(facts.instances(OAM.Part)) > 1:
        for row in facts.index(OAM.rowForm):
            meshes = facts.nodes(row, OAM.rowOf)
            if not any(facts.is_a(each, cls) for each in meshes for cls in _ENGAGED):
                yield row, OAM.runsInNothing, True


def _pair(facts: Facts, mesh: Node) -> Iterator[Fact]:
    pins = read_frame(facts, facts.node(mesh, OAM.pinFrame))
    profiles, frames = _on_pins(facts, mesh, pins) if pins else _on_teeth(facts, mesh)
    layout, rows = facts.text(mesh, OAM.meshLayout), facts.nodes(mesh, OAM.hasRow)
    yield mesh, OAM.hasPair, (pair := child(mesh, "pair"))
    yield pair, RDF.type, OAM.MeasuredGearPair
    yield from profile_facts(pair, profiles)
    if layout not in ("rack", "crank"):
        is_internal = bool(pins) or any(facts.flag(row, OAM.isInternal) for row in rows)
        yield pair, OAM.isInternalMesh, is_internal
    for prop, word, frame in zip(FRAMES, ("first", "second"), frames, strict=True):
        yield pair, prop, child(pair, word)
        yield from frame_facts(child(pair, word), frame, OAM.PairFrame)


def _on_pins(facts: Facts, mesh: Node, frame: Frame) -> Sides:
    throw = facts.number(mesh, OAM.meshDistance) or 0.0
    if wall := facts.number(mesh, OAM.crankHoleRadius):
        return (Profile(-wall), Profile(wall - throw)), (frame, frame)
    disc = facts.node(mesh, OAM.firstRow)
    lobes, pins = disc and facts.number(disc, OAM.rowCount), facts.number(mesh, OAM.pinCount)
    first, second = (Frame.from_axes(frame.point([x, 0, 0]), frame.z) for x in (throw, 0))
    return (Profile(teeth=lobes), Profile(teeth=pins)), (first, second)


def _on_teeth(facts: Facts, mesh: Node) -> Sides:
    from oamonto.mechanics.elements.mesh_pairs import Agreed, gear_profiles, rack_sides

    features = [feature for mate in associations(facts)[mesh].mates for feature in mate.features]
    if len(features) < 2:
        raise Undetermined("the teeth of a mesh")
    one, other = (
        _row(facts, facts.node(mesh, side), feature)
        for side, feature in zip((OAM.firstRow, OAM.secondRow), features, strict=False)
    )
    distance = facts.number(mesh, OAM.meshDistance) or 0.0
    classes = (OAM.OneModuleMesh, OAM.MatchedHelixMesh, OAM.WorkingCentreMesh)
    agreed = Agreed(*(facts.is_a(mesh, cls) for cls in classes))
    if other.is_straight:
        return rack_sides(one, other, distance, agreed)
    elements, profiles, frames = Elements(facts), [], []
    for feature, own in zip(features, gear_profiles(one, other, distance, agreed), strict=False):
        changed = {name: size for name, size in asdict(own).items() if size is not None}
        profiles.append(replace(elements.drawn(feature).gear, **changed))
        teeth = elements.element(feature)
        frames.append(Frame.from_axes(teeth.origin, forward(teeth.axis)))
    return (profiles[0], profiles[1]), (frames[0], frames[1])


def _row(facts: Facts, row: Node | None, feature: Node) -> "ToothRow":
    """A row where it stands in the product, with teeth of the standard depth."""
    from oamonto.mechanics.elements.tooth_rows import ToothRow

    if not row or not (frame := feature_in_product(facts, read_feature(facts, feature))):
        raise Undetermined("the place of a gear")
    names = ("rowCount", "drawnTeeth", "rowPitchDiameter", "length", "rowModule", "rowHelix")
    count, drawn, diameter, width, module, helix = (facts.number(row, OAM[n]) or 0.0 for n in names)
    up = -module if facts.flag(row, OAM.isInternal) else module
    return ToothRow(
        *((), frame, count, round(drawn), diameter / 2 + up, diameter / 2 - up),
        *(width, module, math.pi * module, helix),
        cone=facts.number(row, OAM.rowCone) or 0.0,
        is_herringbone=bool(facts.flag(row, OAM.isHerringbone)),
        is_worm=facts.text(row, OAM.rowForm) == "worm",
        is_blank=not drawn,
        span=(-math.pi, math.pi) if facts.flag(row, OAM.isWholeRow) else (0, 0),
    )

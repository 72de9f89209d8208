"""The parts of a product as the bodies of a scene."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from oamonto.analyses.kinematic_diagram import Skeleton
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry.solids import mesh_all
from oamonto.model import features
from oamonto.model.features import features_of, read_box, read_geometry
from oamonto.model.solids import read_faces, read_solid
from oamonto.model.structure import placements, tree
from oamonto.report.colours import REFERENCE, frame_colour, link_colours
from oamonto.report.view.packing import within_budget
from oamonto.report.view.scene import Scene, SceneBody
from oamonto.report.view.shapes import DisplayMesh, FaceName
from oamonto.report.view.sketches import bars_shape, box_shape, face_name, features_shape
from oamonto.solvers.kinematics.links import part_names
from oamonto.tabular import listing

MOST_PARTS = 20_000

_PLAIN, _FAINT = "#f4f1ea", 0.14
_LOOSE = "#5a5f68"
"""A part that is joined to nothing, where others are. It must not pass for the grey frame."""


@dataclass(frozen=True)
class Look:
    """A shape in its part's frame."""

    shape: DisplayMesh
    opacity: float = 1.0


class Looks:
    """What parts look like. Those of one design share their shapes."""

    def __init__(self, facts: Facts) -> None:
        self._facts, self._known = facts, dict[Node, list[Look]]()
        self.sketched = False
        """Whether any part has no solid, and is drawn from its features and its box."""

    def of(self, part: Node) -> list[Look]:
        facts = self._facts
        design = facts.node(part, OAM.hasDesign)
        is_plain = all(facts.node(f, OAM.definedBy) for f in facts.nodes(part, CPM.hasFeature))
        owner = design if design and (is_plain or read_solid(facts, design)) else part
        if owner not in self._known:
            self._known[owner] = self._solid(owner) or self._sketch(part)
        return self._known[owner]

    def _solid(self, owner: Node) -> list[Look]:
        facts = self._facts
        if not (solid := read_solid(facts, owner)) or not len(solid.mesh.triangles):
            return []
        mesh, count = solid.mesh, len(solid.faces)
        names = [FaceName("", "a face that is no feature")] * (count + 1)
        made_of = {each: read_faces(facts, each) for each in facts.nodes(owner, CPM.hasFeature)}
        # The teeth of a gear are one feature, though each flank may be one too.
        for feature in sorted(made_of, key=lambda each: len(made_of[each])):
            name = face_name(facts.label(feature), read_geometry(facts, feature))
            for number in (each for each in made_of[feature] if each < count):
                names[number] = name
        faces = np.where(mesh.faces < 0, count, mesh.faces)
        shape = DisplayMesh.of(
            mesh.vertices, mesh.triangles, faces, names, is_closed=mesh.is_closed
        )
        return [Look(shape)]

    def _sketch(self, part: Node) -> list[Look]:
        facts = self._facts
        named = [(facts.label(each.node), each) for each in features_of(facts, part)]
        flats = [each for each in named if each[1].geometry.shape is features.Shape.PLANE]
        others = [each for each in named if each[1].geometry.shape is not features.Shape.PLANE]
        box = (stated := read_box(facts, part)) and box_shape(stated)
        # A flat is stated without its holes, so it would hide all that lies behind them.
        shapes = (features_shape(others), 1.0), (features_shape(flats), _FAINT), (box, _FAINT)
        looks = [Look(shape, opacity) for shape, opacity in shapes if shape]
        looks = [Look(looks[0].shape)] if len(looks) == 1 else looks
        self.sketched |= bool(looks)
        return looks


def add_parts(scene: Scene, facts: Facts, skeleton: Skeleton) -> dict[Node, list[int]]:
    """Add every part that has a shape and a place. Returns the numbers of each one's bodies."""
    forest, frames, looks = tree(facts), placements(facts), Looks(facts)
    parts = [node for node in forest.depth if not forest.children[node]]
    if len(parts) > MOST_PARTS:
        scene.notes.append(f"There is no 3D view of more than {MOST_PARTS:,} parts.")
        return {}
    mesh_all(solid for part in parts if (solid := read_solid(facts, part)))
    drawn = {part: own for part in parts if part in frames and (own := looks.of(part))}
    shapes = within_budget(Counter(look.shape for own in drawn.values() for look in own))
    colours, numbers = _colours(scene, facts, parts), dict[Node, list[int]]()
    for part, own in drawn.items():
        middle: Vector = own[-1].shape.box.mean(axis=0)
        whole = _body(facts, part, own[0].shape, frames[part], colours)
        numbers[part] = [
            scene.add(replace(whole, shape=shapes[look.shape], opacity=look.opacity, pivot=middle))
            for look in own
        ]
    if not drawn:
        numbers = _add_bars(scene, facts, parts, skeleton, colours)
    if looks.sketched:
        scene.notes.append("A part without a solid is drawn from its features and its box.")
    if any(coarse is not shape for shape, coarse in shapes.items()):
        scene.notes.append("Small details are simplified, to keep the page light.")
    if numbers and (missing := [facts.name(part) for part in parts if part not in numbers]):
        scene.notes.append(f"Not drawn, since shape or place is unknown: {listing(missing)}.")
    used = {body.colour for body in scene.bodies}
    scene.legend = [key for key in scene.legend if key[0] in used]
    return numbers


def _body(
    facts: Facts, part: Node, shape: DisplayMesh, frame: Frame, colours: dict[Node, str]
) -> SceneBody:
    link, design = facts.node(part, OAM.inLink), facts.node(part, OAM.hasDesign)
    remarks = [f"design {facts.name(design)}"] if design else []
    remarks += [f"rigid link {facts.name(link)}"] if link else []
    unjoined = _LOOSE if colours else _PLAIN
    colour, link_name = (colours[link], facts.name(link)) if link else (unjoined, "")
    return SceneBody(facts.name(part), shape, frame, colour, link_name, "; ".join(remarks))


def _colours(scene: Scene, facts: Facts, parts: list[Node]) -> dict[Node, str]:
    """By link. The frame is grey, and the links with the most parts come first in the legend."""
    sizes = Counter(link for part in parts if (link := facts.node(part, OAM.inLink)))
    colours = frame_colour(facts, sizes)
    colours |= zip([link for link in sizes if link not in colours], link_colours(), strict=False)
    order = sorted(colours, key=lambda link: (colours[link] != REFERENCE, -sizes[link]))
    names = part_names(facts)
    scene.legend = [(colours[link], names.get(link) or facts.name(link)) for link in order]
    if sizes and sizes.total() < len(parts):
        scene.legend.insert(0, (_LOOSE, "joined to nothing"))
    return colours


def _add_bars(
    scene: Scene, facts: Facts, parts: list[Node], skeleton: Skeleton, colours: dict[Node, str]
) -> dict[Node, list[int]]:
    """A mechanism that states only its joints is drawn as bars between them."""
    everywhere = np.concatenate([np.empty((0, 3)), *skeleton.links.values()])
    if not len(everywhere) or not (size := float(np.ptp(everywhere, axis=0).max())):
        return {}
    fixed = [skeleton.joints[name] for name in sorted(skeleton.fixed)]
    of_link, numbers = dict[Node, list[int]](), dict[Node, list[int]]()
    for part in parts:
        if not (link := facts.node(part, OAM.inLink)):
            continue
        is_frame = facts.flag(link, OAM.isReferenceLink)
        points = np.array(fixed if is_frame else skeleton.links.get(facts.name(link), []))
        if link not in of_link and len(points):
            shape = bars_shape(points, size / (90 if is_frame else 60 - len(of_link) % 5))
            of_link[link] = [scene.add(_body(facts, part, shape, Frame.identity(), colours))]
        numbers |= {part: of_link[link]} if link in of_link else {}
    scene.notes.append("No part has a shape, so each link is drawn as bars between its joints.")
    return numbers

"""The shapes of designs from CAD files.

A design's faces are too many for triples. The graph has their digest, and the statements keep
the faces by it.
"""

from collections.abc import Iterable
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np

from oamonto.errors import Place
from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.boxes import BoxIndex
from oamonto.model.builder import Builder
from oamonto.model.features import read_box
from oamonto.model.structure import placements, shared_values, tree

if TYPE_CHECKING:
    from oamonto.mechanics.geometry.solids import Solid


def write_solid(builder: Builder, design: Node, solid: "Solid", place: Place) -> None:
    """Give a design its detailed geometry, which lies in the file of `place`."""
    builder.statements.solids[solid.digest] = solid
    node = builder.detail(builder.form(design), CPM.hasGeometry, OAM.DetailedGeometry, "cad", place)
    builder.add(node, OAM.geometryFile, PurePath(place.file).name)
    builder.add(node, OAM.shapeDigest, solid.digest)
    builder.add(node, OAM.faceCount, len(solid.faces))
    builder.add(node, OAM.unrecognisedFaceCount, sum(not face.surface for face in solid.faces))


def write_faces(builder: Builder, feature: Node, numbers: Iterable[int]) -> None:
    """Say which of `Solid.faces` a design's feature is made of, so that the view can name them."""
    builder.add(feature, OAM.faceNumbers, " ".join(map(str, sorted(numbers))))


def read_faces(facts: Facts, feature: Node) -> list[int]:
    words = (facts.text(feature, OAM.faceNumbers) or "").split()
    return [int(word) for word in words if word.isdecimal() and len(word) < 10]


def read_solid(facts: Facts, owner: Node) -> "Solid | None":
    """The shape of a design or an artifact in its own frame, if CAD files gave all of it."""
    forest = tree(facts)
    if not forest.children.get(owner):
        return _own_solid(facts, owner)
    frames = placements(facts)
    solids = []
    for part in (each for each in forest.below(owner) if not forest.children[each]):
        if part not in frames or owner not in frames or not (solid := _own_solid(facts, part)):
            return None
        solids.append(solid.moved(frames[owner].inverse() @ frames[part]))
    from oamonto.mechanics.geometry.solids import Solid

    return Solid.joined(solids)


def parts_near(facts: Facts, box: Matrix) -> list[Node]:
    """The parts whose boxes meet one in the product's frame, and those whose room is unknown."""
    parts, index, unknown = _placed_parts(facts)
    return [*(parts[each] for each in index.meeting(box)), *unknown]


def _own_solid(facts: Facts, owner: Node) -> "Solid | None":
    for node in shared_values(facts, owner, CPM.hasGeometry):
        if isinstance(node, Node) and (digest := facts.text(node, OAM.shapeDigest)):
            return facts.asserted.solids.get(digest)
    return None


@reading
def _placed_parts(facts: Facts) -> tuple[list[Node], BoxIndex, list[Node]]:
    """The parts whose room in the product is known, an index of their boxes, and the others."""
    frames, around, unknown = placements(facts), dict[Node, Matrix](), []
    for part in facts.instances(OAM.Part):
        stated = read_box(facts, part)
        if stated and (box := stated.bounds) is not None and part in frames:
            around[part] = boxes.moved(box, frames[part])
        else:
            unknown.append(part)
    return list(around), BoxIndex.of(np.reshape(list(around.values()), (-1, 2, 3))), unknown

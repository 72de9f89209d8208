"""Writing what the occurrences of one product share: its size, its features and its patterns."""

from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from oamonto.errors import Place
from oamonto.formats.step.brep import read_solid
from oamonto.formats.step.structure import Definition
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM, RDF
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry.features import Patch, find_patterns
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.model.builder import Builder
from oamonto.model.features import Geometry, OverallSize, Shape
from oamonto.model.solids import write_faces, write_solid

if TYPE_CHECKING:
    from oamonto.formats.step.studies import Study

PLACES = 6
"""Sizes are kept to a nanometre, which hides the noise of fitting and of unit conversion."""

_WORDS = {
    Shape.PLANE: "face",
    Shape.CYLINDER: "round",
    Shape.CONE: "cone",
    Shape.SPHERE: "sphere",
    Shape.TORUS: "torus",
}


@dataclass(eq=False)
class Design:
    """A design in the graph, with the shape that its features came from."""

    builder: Builder
    node: Node
    study: "Study | None" = None
    features: dict[Patch, Node] = field(default_factory=dict)
    tooth_faces: set[Face] = field(default_factory=set)
    """Those of gear teeth, which meet others in meshes and make no other joint."""
    _composites: dict[frozenset[Node], Node] = field(default_factory=dict)
    _counts: Counter[str] = field(default_factory=Counter)

    @property
    def solid(self) -> Solid | None:
        return self.study.solid if self.study else None

    def feature(
        self, word: str, geometry: Geometry | None, frame: Frame | None, place: Place
    ) -> Node:
        """A new feature, named by a word and the next number."""
        self._counts[word] += 1
        label = f"{word}{self._counts[word]}"
        return self.builder.feature(self.node, label, geometry, frame and tidied(frame), place)

    def composite(self, members: list[Node], place: Place, word: str = "group") -> Node:
        """The feature that these make together, made when first needed."""
        if len(key := frozenset(members)) == 1:
            return members[0]
        if key not in self._composites:
            node = self._composites[key] = self.feature(word, None, None, place)
            self.builder.add(node, RDF.type, OAM.CompositeFeature)
            self.builder.add_all((node, CPM.hasSubFeature, each) for each in dict.fromkeys(members))
        return self._composites[key]


def write_design(builder: Builder, definition: Definition, name: str) -> Design:
    place = definition.entity.place
    node = builder.named("design", OAM.Design, definition.name, place, name=name)
    builder.add(node, OAM.partNumber, definition.number or None)
    builder.add(node, CPM.information, definition.description or None)
    if definition.material:
        builder.material(node, definition.material, place)
    return Design(builder, node)


def put_off_shape(design: Design, definition: Definition) -> None:
    """Leave a design unmeasured, unless its name turns out to be that of a standard part."""

    def measure() -> None:
        if solid := read_solid(definition.bodies):
            _write_size(design, solid, definition.entity.place)

    design.builder.unmeasured[design.node] = measure


def _write_size(design: Design, solid: Solid, place: Place) -> None:
    low, high = solid.box.round(PLACES)
    design.builder.box(design.node, OverallSize((high - low).round(PLACES), low), place)
    write_solid(design.builder, design.node, solid, place)


def write_shape(design: Design, definition: Definition, study: "Study | None") -> None:
    builder, design.study = design.builder, study
    if study:
        solid, patches = study.solid, study.patches
        _write_size(design, solid, definition.entity.place)
        numbers = {id(face): number for number, face in enumerate(solid.faces)}
        for patch in patches:
            design.features[patch] = _write_patch(
                design, patch, _place_of(patch.faces[0], definition)
            )
            write_faces(builder, design.features[patch], (numbers[id(f)] for f in patch.faces))
        for holes in find_patterns(patches):
            members = [design.features[hole] for hole in holes]
            pattern = design.composite(members, _place_of(holes[0].faces[0], definition), "pattern")
            builder.add(pattern, CPM.hasGeometry, builder.stated(members[0], CPM.hasGeometry))


def tidied(frame: Frame) -> Frame:
    """A frame without the noise in its last places."""
    rotation = _tidy_rotation(frame.rotation.tobytes())
    return Frame(rotation.copy(order="K"), frame.origin.round(PLACES + 1))


@lru_cache(maxsize=4096)
def _tidy_rotation(numbers: bytes) -> Matrix:
    x, _, z = np.frombuffer(numbers).reshape(3, 3).round(11).T
    return Frame.from_axes(z=z, x=x).rotation


def _write_patch(design: Design, patch: Patch, place: Place) -> Node:
    word = _WORDS[patch.surface.kind]
    if patch.is_hole_or_shaft:
        word = "hole" if patch.internal else "shaft"
    sizes = {
        name: round(size, 10 if name == "coneAngle" else PLACES)
        for name, size in patch.sizes.items()
    }
    geometry = Geometry(patch.surface.kind, sizes, patch.internal, patch.through)
    node = design.feature(word, geometry, patch.frame, place)
    if not patch.is_whole and (stated := design.builder.stated(node, CPM.hasGeometry)):
        design.builder.add(stated, OAM.wrapAngle, round(patch.wrap, PLACES))
    return node


def _place_of(face: Face, definition: Definition) -> Place:
    return definition.entity.file.place_of(face.key)

"""Writing what is measured on a design's solid, from which rules conclude what element it is."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np

from oamonto.errors import Place
from oamonto.formats.step.designs import PLACES, Design, tidied
from oamonto.formats.step.structure import Definition
from oamonto.formats.step.studies import ElementMeasures
from oamonto.graph.terms import Node, Value
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.elements.blanks import find_blank, nearest_inward_flat
from oamonto.mechanics.elements.repeats import is_coaxial
from oamonto.mechanics.elements.thread_sizes import is_round_pitch
from oamonto.mechanics.elements.threads import DrawnThread
from oamonto.mechanics.elements.thresholds import SAME_SIZE
from oamonto.mechanics.elements.tooth_rows import ToothRow
from oamonto.mechanics.elements.tooth_sizes import MODULES
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.precision import SAME_FIGURE
from oamonto.model.builder import Builder
from oamonto.model.features import Geometry, Shape
from oamonto.model.solids import write_faces
from oamonto.standards import data


@dataclass(eq=False)
class WrittenTeeth:
    """A row of teeth on a design, which is written to the graph when first needed."""

    design: Design
    teeth: ToothRow
    place: Place
    name: str = ""
    """Of its design, in plain words."""
    is_thread: bool = False
    _nodes: tuple[Node, Node] | None = None

    def nodes(self) -> tuple[Node, Node]:
        """Its feature, and that feature's geometry."""
        if self._nodes is None:
            builder, row = self.design.builder, self.teeth
            feature = self.design.feature("toothRow", None, row.frame, self.place)
            geometry = builder.detail(feature, CPM.hasGeometry, OAM.ToothRow, "geometry")
            builder.add(self.design.node, OAM.hasToothRow, geometry, self.place)
            sizes = _row_sizes(row) | {"rowBore": self._bore(), "hasThreadPitch": self.is_thread}
            sizes |= {"wheelName": self.name or None, "threadedBoreRatio": self._threaded()}
            if row.is_blank:
                sizes["inwardFlatRatio"] = nearest_inward_flat(row, list(self.design.features))
            write_sizes(builder, geometry, sizes, self.place)
            _write_faces(self.design, feature, row.faces)
            self._nodes = feature, geometry
        return self._nodes

    def _threaded(self) -> float:
        """The diameter of a thread that is drawn within external teeth, over that of their tips."""
        row, study = self.teeth, self.design.study
        threads = study.elements.threads if study and study.elements else []
        within = (t for t in threads if t.is_internal and is_coaxial(row.frame, t.frame, SAME_SIZE))
        if row.is_straight or row.is_internal:
            return 0.0
        return max((each.major / 2 / row.tip for each in within), default=0.0)

    def _bore(self) -> float | None:
        """The diameter of the narrowest round hole on its axis."""
        row = self.teeth
        holes = (p for p in self.design.features if p.is_hole_or_shaft and p.internal)
        diameters = [
            hole.sizes["diameter"] for hole in holes if is_coaxial(row.frame, hole.frame, SAME_SIZE)
        ]
        within = (each for each in diameters if each < 2 * row.root - SAME_SIZE)
        return None if row.is_straight or row.is_internal else min(within, default=None)


def write_element(design: Design, definition: Definition) -> list[WrittenTeeth]:
    """Write a design's proportions, teeth and threads. Returns the rows that may be in mesh."""
    if not (study := design.study):
        return []
    with suppress(ValueError, ArithmeticError), np.errstate(all="ignore"):
        if study.elements:
            return _write(design, study.solid, study.elements, definition)
    design.builder.add(design.node, OAM.elementDoubt, "its faces could not be measured")
    return []


def _write(
    design: Design, solid: Solid, elements: ElementMeasures, definition: Definition
) -> list[WrittenTeeth]:
    builder, file = design.builder, definition.entity.file
    name = _plain(f"{definition.name} {definition.number} {definition.description}")
    if found := elements.proportions:
        place = file.place_of(solid.faces[0].key)
        node = builder.detail(design.node, OAM.hasProportions, OAM.Proportions, "shape", place)
        sizes = found.sizes | {"nameInFile": name, "bearingSize": _bearing_size(found.sizes)}
        write_sizes(builder, node, sizes, place)
        builder.frame(node, OAM.measuredAxis, OAM.Frame, tidied(found.axis), place, "axis")
    rows = [
        WrittenTeeth(design, row, file.place_of(row.faces[0].key), name) for row in elements.teeth
    ]
    for row in rows:
        row.nodes()
    if not rows and (blank := find_blank(list(design.features))):
        rows.append(WrittenTeeth(design, blank, file.place_of(blank.faces[0].key), name))
    for thread in elements.threads:
        place = file.place_of(thread.faces[0].key)
        # Any thread may drive a wheel, but only a pitch of π modules is meant to.
        may_drive, is_round = thread.lead and not thread.is_internal, is_round_pitch(thread.pitch)
        if may_drive:
            rows.append(WrittenTeeth(design, thread.as_worm(), place, is_thread=is_round))
        if may_drive and not is_round:
            rows[-1].nodes()
        else:
            _write_thread(design, thread, place)
    read = {face for row in rows for face in row.teeth.faces}
    read.update(face for thread in elements.threads for face in thread.faces)
    for cad in builder.statements.objects(builder.form(design.node), CPM.hasGeometry):
        if isinstance(cad, Node) and builder.statements.objects(cad, OAM.unrecognisedFaceCount):
            unread = sum(not face.surface and face not in read for face in solid.faces)
            builder.replace(cad, OAM.unrecognisedFaceCount, unread)
    return rows


def _bearing_size(sizes: Mapping[str, object]) -> float:
    """The outside diameter of the standard bearing that has these very sizes, or zero."""
    measured = [sizes.get(name) for name in ("measuredBore", "measuredSeat", "measuredWidth")]
    own = tuple(round(size, 2) if isinstance(size, float) else 0.0 for size in measured)
    return own[1] if own in _bearings() else 0.0


@cache
def _bearings() -> set[tuple[float, ...]]:
    columns = ("bore", "outside", "width")
    return {tuple(float(row[column]) for column in columns) for row in data.rows("bearings")}


def _plain(words: str) -> str:
    """Words in lower case, each once, with a space on both sides. `HexNut_M4` is `hex nut m4`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|\d)|[\W_]+", " ", words).lower()
    return f" {' '.join(dict.fromkeys(spaced.split()))} "


def _row_sizes(row: ToothRow) -> dict[str, Value | None]:
    form = "line" if row.is_straight else "cone" if row.cone else "cylinder"
    is_whole = abs(row.count - round(row.count)) < SAME_FIGURE
    count = round(row.count) if is_whole else round(row.count, 2)
    return {
        "rowForm": "worm" if row.is_worm else form,
        "rowCount": count or None,
        "drawnTeeth": row.drawn,
        "isLobed": row.is_lobed or None,
        "isHerringbone": row.is_herringbone or None,
        "hasStandardModule": row.is_straight or row.module in MODULES,
        "isWholeRow": None if row.is_straight else row.is_whole,
        "isInternal": row.is_internal,
        "length": round(row.width, 3),
        "rowModule": round(row.module, 4) or None,
        "rowPitchDiameter": round(2 * row.pitch_radius, 4) or None,
        "rowHelix": _in_steps(row.helix, 0.01),
        "rowCone": _in_steps(row.cone, 0.1) or None,
        "rowPressureAngle": row.pressure_angle,
        "depthRatio": round(row.depth_ratio, 2),
        "flankAngle": round(math.degrees(row.flank_angle), 1),
        "flankLean": round(math.degrees(row.lean), 1),
        "toothThickness": round(row.thickness, 2),
        "tipThickness": round(row.tip_thickness, 2),
    }


def _in_steps(angle: float, degrees: float) -> float:
    return math.radians(round(math.degrees(angle) / degrees) * degrees) + 0.0


def _write_thread(design: Design, thread: DrawnThread, place: Place) -> None:
    sizes = {"diameter": thread.major, "length": thread.length, "threadPitch": thread.pitch}
    rounded = {name: round(size, 3) for name, size in sizes.items()}
    geometry = Geometry(Shape.THREAD, rounded, thread.is_internal)
    _write_faces(design, design.feature("drawnThread", geometry, thread.frame, place), thread.faces)


def write_sizes(
    builder: Builder, node: Node, sizes: Mapping[str, Value | None], place: Place
) -> None:
    for name, size in sizes.items():
        is_angle = name.startswith("row") and name.endswith(("Helix", "Cone", "Angle"))
        digits = 2 * PLACES if is_angle else PLACES if name == "meshDistance" else 4
        builder.add(
            node, OAM[name], round(float(size), digits) if isinstance(size, float) else size, place
        )


def _write_faces(design: Design, feature: Node, faces: Iterable[Face]) -> None:
    assert design.solid
    own = set(faces)
    write_faces(design.builder, feature, (n for n, f in enumerate(design.solid.faces) if f in own))

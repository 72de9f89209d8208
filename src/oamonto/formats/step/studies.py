"""All that is worked out from the bodies of one design, kept by their text.

A study reads an excerpt that holds those bodies and nothing else, so its key covers all that it
can depend on, and an export with other instance numbers finds it again.
"""

from collections.abc import Collection, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from oamonto.cache import digest
from oamonto.errors import InputError
from oamonto.formats.step import brep
from oamonto.formats.step.excerpts import FIRST, Excerpt
from oamonto.formats.step.measures import Units
from oamonto.formats.step.part21 import StepFile
from oamonto.formats.step.records import Entity
from oamonto.formats.step.structure import Definition
from oamonto.mechanics.elements.proportions import Proportions, measure
from oamonto.mechanics.elements.thread_sizes import ThreadSize
from oamonto.mechanics.elements.threads import DrawnThread, find_threads, rows_beside_threads
from oamonto.mechanics.elements.tooth_rows import ToothRow
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.features import Patch, find_patches
from oamonto.mechanics.geometry.solids import Face, FaceEdge, Solid, mesh_all
from oamonto.mechanics.kernel.cases import Case, results
from oamonto.mechanics.kernel.packing import pack, unpack
from oamonto.standards import data

_BYTES_PER_SECOND = 2e6
_WORTH_MESHING_EARLY = 300_000
"""In bytes of STEP. Less is meshed before a worker has finished starting."""


@dataclass(frozen=True, eq=False)
class ElementMeasures:
    """What tells a screw, a bearing or a gear."""

    proportions: Proportions | None
    teeth: list[ToothRow]
    threads: list[DrawnThread]


@dataclass(frozen=True, eq=False)
class Study:
    solid: Solid
    body_faces: list[list[int]]
    """The keys of each body's faces."""
    patches: list[Patch]
    elements: ElementMeasures | None
    """None where the faces could not be measured."""
    key: str = ""
    """The same for studies of the same bodies."""


def study_all(definitions: Sequence[Definition], *, will_mesh: bool) -> dict[Definition, Study]:
    """The study of each design that has faces. With `will_mesh`, workers start on the meshes."""
    cases: dict[str, Case] = {}
    waiting: dict[str, dict[Definition, Excerpt]] = {}
    for definition in definitions:
        if bodies := brep.chosen(definition.bodies):
            part = Excerpt.cached([body.entity for body in bodies], bodies[0].units)
            numbers = part.numbers([body.entity.id for body in bodies])
            placed = [(n, b.units, b.frame) for n, b in zip(numbers, bodies, strict=True)]
            name = f"{definition.name} {definition.number}"
            said = [(n, units, frame and frame.matrix.tobytes()) for n, units, frame in placed]
            key = digest([part.text, repr(said), name, _threads_key()])
            arguments = part.text, placed, name, _threads()
            cases[key] = Case(arguments, len(part.text) / _BYTES_PER_SECOND, is_cheap_to_send=True)
            waiting.setdefault(key, {})[definition] = part
    size = sum(case.seconds for case in cases.values()) * _BYTES_PER_SECOND
    will_mesh = will_mesh and len(definitions) > 1 and size > _WORTH_MESHING_EARLY
    largest_first = dict(sorted(cases.items(), key=lambda each: -each[1].seconds))
    found: dict[Definition, Study] = {}
    try:
        with closing(results(_study, largest_first, "finding the features of designs")) as studies:
            for key, study in studies:
                for definition, own in _each_its_own(study, waiting[key]):
                    found[definition] = _in_file(own, key, definition, waiting[key][definition])
                    if will_mesh:
                        mesh_all([found[definition].solid], wait=False)
    except InputError:
        # The fault is found again in the file itself, so that the message names its line.
        for definition in (each for each in definitions if each not in found):
            brep.read_solid(definition.bodies)
        raise
    return found


def _study(
    text: bytes, placed: list[tuple[int, Units, Frame | None]], name: str, threads: list[ThreadSize]
) -> Study | None:
    file = StepFile(text, name)
    bodies = [brep.BodyItem(Entity(file, number), units, frame) for number, units, frame in placed]
    faces, keys = brep.read_faces(bodies)
    if not faces:
        return None
    solid = Solid(faces)
    patches = find_patches(solid)
    _ = solid.box, solid.digest  # these are kept with the faces, as the volume is
    try:
        with np.errstate(all="ignore"):
            _volume = solid.principal_volume
            found = ElementMeasures(
                measure(solid, threads, name), rows_beside_threads(solid), find_threads(solid)
            )
    except (ValueError, ArithmeticError):  # as from faces with no area, or edges with no length
        return Study(solid, keys, patches, None)
    return Study(solid, keys, patches, found)


def _each_its_own(
    study: Study | None, definitions: Collection[Definition]
) -> list[tuple[Definition, Study]]:
    """Like designs need faces of their own, since those are keyed by their instances."""
    if not study:
        return []
    packed = pack(study) if len(definitions) > 1 else None
    return [(each, unpack(packed) if packed else study) for each in definitions]


def _in_file(study: Study, key: str, definition: Definition, part: Excerpt) -> Study:
    """A study just unpacked, with its faces and edges numbered as the design's own file has it."""
    ids = dict(enumerate(part.ids, FIRST))
    faces = study.solid.faces
    keyed: set[Face | FaceEdge] = {*faces, *(edge for face in faces for edge in face.edges)}
    for each in keyed:
        object.__setattr__(each, "key", ids.get(each.key, each.key))
    keys = [[ids[number] for number in body] for body in study.body_faces]
    bodies = brep.exact_bodies(brep.chosen(definition.bodies), faces, keys, part)
    return replace(study, solid=study.solid.with_bodies(bodies), body_faces=keys, key=key)


@cache
def _threads_key() -> str:
    return digest([repr(_threads())])


@cache
def _threads() -> list[ThreadSize]:
    flats = {row["size"]: float(row["flats"]) for row in reversed(data.rows("nuts"))}
    return [
        ThreadSize(
            row["size"] if is_metric else f"{row['size']}-{row['coarse']}",
            diameter := float(row["diameter"]),
            float(row["coarse"]) if is_metric else 25.4 / float(row["coarse"]),
            flats.get(row["size"], 1.6 * diameter),
        )
        for row in data.rows("threads")
        if row["coarse"]
        for is_metric in [row["size"].startswith("M")]
    ]

"""Boundary representations: from the bodies of a shape to the faces of a solid."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np

from oamonto.formats.step.columns import Entities
from oamonto.formats.step.edges import Edge, read_edges
from oamonto.formats.step.excerpts import Excerpt
from oamonto.formats.step.geometry import Carrier, carriers
from oamonto.formats.step.measures import Units
from oamonto.formats.step.part21 import StepFile
from oamonto.formats.step.records import Entity
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, cross
from oamonto.mechanics.geometry.bodies import ExactBody, PlacedBody
from oamonto.mechanics.geometry.solids import Face, FaceEdge, Solid, is_to_the_left, segments_of
from oamonto.mechanics.geometry.surfaces import Surface

_NO_NORMAL = 1e-20
"""The square of a normal that is too short to have a direction."""
MAX_FACES = 1_000_000

SOLIDS = ("MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP")
SHEETS = ("SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL")
MESHES = (
    "TESSELLATED_SOLID",
    "TESSELLATED_SHELL",
    "TRIANGULATED_SURFACE_SET",
    "COMPLEX_TRIANGULATED_SURFACE_SET",
)
_ON_A_SURFACE = ("ADVANCED_FACE", "FACE_SURFACE")


@dataclass(frozen=True)
class BodyItem:
    """A solid, a sheet or a mesh, and where it lies in its design unless that is the origin."""

    entity: Entity
    units: Units
    frame: Frame | None = None


def read_solid(bodies: Sequence[BodyItem]) -> Solid | None:
    """The shape of a design. A face's key is the number of its instance, as is an edge's."""
    faces, keys = read_faces(bodies := chosen(bodies))
    return Solid(faces, exact_bodies(bodies, faces, keys)) if faces else None


def chosen(bodies: Sequence[BodyItem]) -> list[BodyItem]:
    """A design's solids or, where it has none, its sheets or else its meshes."""
    kinds = (
        [body for body in bodies if body.entity.is_a(*kind)] for kind in (SOLIDS, SHEETS, MESHES)
    )
    return next(filter(None, kinds), [])


def read_faces(bodies: Sequence[BodyItem]) -> tuple[tuple[Face, ...], list[list[int]]]:
    """The faces of some bodies in their design's frame, and the keys of those of each body."""
    faces: list[Face] = []
    known, met = _faces_by_body(bodies), set()
    keys = []
    for number, body in enumerate(bodies):
        is_repeat = (key := (body.entity, body.units)) in met
        met.add(key)
        keys.append([face.key for face in known[key]])
        own = [face.moved(body.frame) for face in known[key]] if body.frame else known[key]
        faces += [_apart(face, number) for face in own] if is_repeat else own
        if len(faces) > MAX_FACES:
            raise body.entity.fault(f"takes its part past the limit of {MAX_FACES:,} faces")
    return tuple(faces), keys


def exact_bodies(
    bodies: Sequence[BodyItem],
    faces: Sequence[Face],
    keys: Sequence[list[int]],
    whole: Excerpt | None = None,
) -> tuple[PlacedBody, ...]:
    """What the kernel meshes. `whole` is the excerpt of all the bodies, if it has been made."""
    exact: dict[tuple[Entity, Units], ExactBody] = {}
    whole = whole if len({(body.entity, body.units) for body in bodies}) == 1 else None
    placed, in_turn = [], iter(faces)
    for body, own in zip(bodies, keys, strict=True):
        read = list(islice(in_turn, len(own)))
        if (key := (body.entity, body.units)) not in exact:
            exact[key] = ExactBody(partial(_alone, body, own, whole), read, body.frame)
        if own:
            placed.append(PlacedBody(exact[key], body.frame))
    return tuple(placed)


def _alone(body: BodyItem, faces: list[int], known: Excerpt | None) -> tuple[bytes, list[int]]:
    part = known or Excerpt.cached([body.entity], body.units)
    return part.text, part.numbers(faces)


def _mended(faces: list[Face]) -> list[Face]:
    """The faces that have any extent, each with its edges running the right way.

    On a ball or a ring only that says which side of the edges is the face. OpenCASCADE writes
    some backwards, which shows in a seam outside the face, or in edges that all run as they do
    in the neighbouring faces.
    """
    keys = {edge.key for face in faces if _is_closed(face.surface) for edge in face.edges}
    runs = Counter(_way(edge) for face in faces for edge in face.edges if edge.key in keys)

    def is_backwards(face: Face) -> bool:
        is_bounded = _is_closed(face.surface) and bool(face.edges)
        return is_bounded and all(runs[_way(edge)] > 1 for edge in face.edges)

    mended = (_reversed(face) if is_backwards(face) else face for face in faces)
    return [face for face in mended if face.edges or len(face.extremes)]


def _is_closed(surface: Surface | None) -> bool:
    return surface is not None and surface.kind in (Shape.SPHERE, Shape.TORUS)


def _way(edge: FaceEdge) -> tuple[int, bytes, bytes]:
    return edge.key, edge.points[1].tobytes(), edge.points[-1].tobytes()


def _reversed(face: Face) -> Face:
    return replace(face, edges=tuple(replace(e, points=e.points[::-1]) for e in face.edges))


def _apart(face: Face, copy: int) -> Face:
    """A face of a repeated body, whose edges it must not seem to share with the other copies."""
    return replace(face, edges=tuple(replace(e, key=hash((e.key, copy))) for e in face.edges))


def _faces_by_body(bodies: Sequence[BodyItem]) -> dict[tuple[Entity, Units], list[Face]]:
    """The faces of all that are in the same file and units are read together."""
    found: dict[tuple[Entity, Units], list[Face]] = {}
    alike: dict[tuple[StepFile, Units], dict[Entity, list[tuple[int, bool]]]] = defaultdict(dict)
    for body, units in dict.fromkeys((each.entity, each.units) for each in bodies):
        if body.is_a(*MESHES):
            found[body, units] = _mended(list(_meshes(body, units)))
        else:
            alike[body.file, units][body] = list(_listed_faces(body))
    for (file, units), listed in alike.items():
        ids, outward = np.reshape([*chain(*listed.values())], (-1, 2)).T
        faces = _faces(Entities(file, ids), outward > 0, units)
        for body, own in listed.items():
            found[body, units] = _mended(list(islice(faces, len(own))))
    return found


def _listed_faces(body: Entity) -> Iterator[tuple[int, bool]]:
    """The number of each face, and whether it faces out of the material."""
    if body.is_a(*SHEETS):
        shells = body.record().refs(1)
    else:
        shells = body.record("MANIFOLD_SOLID_BREP", 1).refs(0)
        shells += body.record("BREP_WITH_VOIDS", 2).refs(0)
    for shell in shells:
        record, outward = shell.record(), True
        if shell.is_a("ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL"):
            record, outward = record.ref(2).record(), record.flag(3)
        for face in dict.fromkeys(record.refs(1)):
            if face.is_a("ORIENTED_FACE"):
                yield face.record().ref(2).id, outward == face.record().flag(3)
            else:
                yield face.id, outward


def _meshes(body: Entity, units: Units) -> Iterator[Face]:
    """Facets say nothing sure of the surfaces that they stand for; they give the size alone."""
    is_set = body.is_a("TESSELLATED_SOLID", "TESSELLATED_SHELL")
    coordinates: dict[Entity, Matrix] = {}
    for mesh in body.record().refs(1) if is_set else [body]:
        if "TRIANGULATED" in mesh.types[0] and (listed := mesh.record().optional_ref(1)):
            if listed not in coordinates:
                rows = [row.numbers() for row in listed.record().rows(2)]
                if any(len(row) != 3 for row in rows):
                    raise listed.fault("has a point that is not in space")
                coordinates[listed] = np.reshape(rows, (-1, 3)) * units.length
            yield Face(mesh.id, (), None, samples=coordinates[listed])


def _faces(faces: Entities, outward: np.ndarray, units: Units) -> Iterator[Face]:
    faces.require((*_ON_A_SURFACE, "FACE"), "stands where a face belongs")
    (bounds,) = faces.read("refs")
    loops, senses = bounds.values.read("ref flag")
    in_turn = _loops(loops, senses == outward.repeat(bounds.counts), units)
    rims = [_Rim.of(own) for own in bounds.split(in_turn)]
    rows = faces.where(*_ON_A_SURFACE).tolist()
    surfaces, agrees = faces[rows].read("- ref flag")
    on = carriers(surfaces, [rims[row].lines for row in rows], units)
    stated = dict(zip(rows, zip(on, agrees.tolist(), strict=True), strict=True))
    for row, (key, is_outward) in enumerate(zip(faces.ids.tolist(), outward.tolist(), strict=True)):
        own, is_agreed = stated.get(row) or (_polygon_plane(rims[row].lines, is_outward), True)
        yield _face(key, rims[row], own, own.sign if is_agreed == is_outward else -own.sign)


class _Rim(NamedTuple):
    """All the edges of a face."""

    lines: list[Matrix]
    bounds: tuple[FaceEdge, ...]
    """Those that are no seams, and have a length."""
    seams: list[Matrix]
    is_exact: bool

    @classmethod
    def of(cls, loops: list[list[tuple[Edge, Matrix]]]) -> "_Rim":
        sides = [(number, *side) for number, loop in enumerate(loops) for side in loop]
        keys = [edge.key for _, edge, _ in sides]
        twice = len(set(keys)) < len(keys) and {k for k, n in Counter(keys).items() if n > 1}
        bounds = [
            FaceEdge(edge.key, number, points)
            for number, edge, points in sides
            if edge.has_length and not (twice and edge.key in twice)
        ]
        seams = [points for _, edge, points in sides if edge.key in twice] if twice else []
        is_exact = all(edge.is_known for _, edge, _ in sides)
        return cls([points for _, _, points in sides], tuple(bounds), seams, is_exact)


def _face(key: int, rim: _Rim, on: Carrier, sign: int) -> Face:
    is_closed = _is_closed(on.surface)
    if on.surface and rim.is_exact and (rim.bounds or is_closed):
        face = Face(key, rim.bounds, on.surface, sign)
        seams = [line for line in rim.seams if len(line) > 2] if is_closed else []
        if seams and not face.covers(seams[0][[len(seams[0]) // 2]])[0]:
            return _reversed(face)
        return face
    spline = on.spline.facing(sign) if on.spline and rim.is_exact else None
    samples = np.concatenate([*rim.lines, _within(rim.bounds, on, sign)])
    return Face(key, rim.bounds, None, samples=samples, spline=spline)


def _loops(loops: Entities, forward: np.ndarray, units: Units) -> list[list[tuple[Edge, Matrix]]]:
    """The edges of each loop, each with its points as they run with the face on their left."""
    loops.require(("EDGE_LOOP", "POLY_LOOP", "VERTEX_LOOP"), "stands where a loop belongs")
    found: list[list[tuple[Edge, Matrix]]] = [[]] * len(loops)
    (oriented,) = loops[rows := loops.where("EDGE_LOOP")].read("refs")
    used, senses = oriented.values.read("- - ref flag")
    distinct, places = used.distinct()
    edges = map(read_edges(distinct, units).__getitem__, places.tolist())
    ways = (senses == forward[rows].repeat(oriented.counts)).tolist()
    sides = [(e, e.points if way else e.points[::-1]) for e, way in zip(edges, ways, strict=True)]
    for row, own in zip(rows.tolist(), oriented.split(sides), strict=True):
        found[row] = own
    if len(rows := loops.where("POLY_LOOP")):
        (corners,) = loops[rows].read("refs")
        ids, points = corners.values.ids.tolist(), units.points(corners.values).tolist()
        for row, own in zip(rows, corners.split([*zip(ids, points, strict=True)]), strict=True):
            straight = (
                Edge(hash(frozenset((one, other))), np.array([start, end]), True, start != end)
                for (one, start), (other, end) in pairwise(own + own[:1])
            )
            found[row] = [(e, e.points if forward[row] else e.points[::-1]) for e in straight]
    return found


def _polygon_plane(lines: list[Matrix], outward: bool) -> Carrier:
    """The plane of a facet that names none, by Newell's method."""
    normal = sum((cross(line[0], line[-1]) for line in lines), np.zeros(3))
    if normal @ normal < _NO_NORMAL:
        return Carrier()
    frame = Frame.from_axes(lines[0][0], normal / np.linalg.norm(normal))
    return Carrier(Surface(Shape.PLANE, frame), 1 if outward else -1)


def _within(edges: Sequence[FaceEdge], on: Carrier, sign: int) -> Matrix:
    """Those of a free-form surface's points that lie within a face's edges."""
    if on.points is None or on.normals is None:
        return np.empty((0, 3))
    if not edges:
        return on.points
    starts, ends = segments_of([edge.points for edge in edges])
    return on.points.compress(is_to_the_left(on.points, sign * on.normals, starts, ends), axis=0)

"""Boundary representations: from the bodies of a shape to the faces of a solid."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from oamonto.formats.step.excerpts import Excerpt
from oamonto.formats.step.geometry import Carrier, carrier, edge_points
from oamonto.formats.step.measures import Units
from oamonto.formats.step.records import Entity
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.bodies import ExactBody, PlacedBody
from oamonto.mechanics.geometry.curves import nearest_segments
from oamonto.mechanics.geometry.solids import Face, FaceEdge, Solid, is_to_the_left
from oamonto.mechanics.geometry.surfaces import Surface
from oamonto.quick_dataclass import dataclass

MAX_FACES = 1_000_000

SOLIDS = ("MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP")
SHEETS = ("SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL")
MESHES = (
    "TESSELLATED_SOLID",
    "TESSELLATED_SHELL",
    "TRIANGULATED_SURFACE_SET",
    "COMPLEX_TRIANGULATED_SURFACE_SET",
)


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
    known: dict[tuple[Entity, Units], list[Face]] = {}
    keys = []
    for number, body in enumerate(bodies):
        key = body.entity, body.units
        is_repeat = key in known
        if not is_repeat:
            known[key] = _mended(list(_Faces(body.units).of(body.entity)))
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
    runs = Counter(
        (e.key, e.points[1].tobytes(), e.points[-1].tobytes()) for f in faces for e in f.edges
    )

    def is_backwards(face: Face) -> bool:
        is_closed = face.surface and face.surface.kind in (Shape.SPHERE, Shape.TORUS) and face.edges
        ways = ((e.key, e.points[1].tobytes(), e.points[-1].tobytes()) for e in face.edges)
        return bool(is_closed) and all(runs[way] > 1 for way in ways)

    mended = (_reversed(face) if is_backwards(face) else face for face in faces)
    return [face for face in mended if len(face.extremes)]


def _reversed(face: Face) -> Face:
    return replace(face, edges=tuple(replace(e, points=e.points[::-1]) for e in face.edges))


def _apart(face: Face, copy: int) -> Face:
    """A face of a repeated body, whose edges it must not seem to share with the other copies."""
    return replace(face, edges=tuple(replace(e, key=hash((e.key, copy))) for e in face.edges))


class _Faces:
    def __init__(self, units: Units) -> None:
        self._units = units
        self._vertices: dict[Entity, Vector] = {}
        self._edges: dict[Entity, tuple[Matrix, bool]] = {}

    def of(self, body: Entity) -> Iterator[Face]:
        if body.is_a(*MESHES):
            yield from self._meshes(body)
            return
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
                    yield self._face(face.record().ref(2), outward == face.record().flag(3))
                else:
                    yield self._face(face, outward)

    def _meshes(self, body: Entity) -> Iterator[Face]:
        """Facets say nothing sure of the surfaces that they stand for; they give the size alone."""
        is_set = body.is_a("TESSELLATED_SOLID", "TESSELLATED_SHELL")
        coordinates: dict[Entity, Matrix] = {}
        for mesh in body.record().refs(1) if is_set else [body]:
            if "TRIANGULATED" in mesh.types[0] and (listed := mesh.record().optional_ref(1)):
                if listed not in coordinates:
                    rows = [row.numbers() for row in listed.record().rows(2)]
                    if any(len(row) != 3 for row in rows):
                        raise listed.fault("has a point that is not in space")
                    coordinates[listed] = np.reshape(rows, (-1, 3)) * self._units.length
                yield Face(mesh.id, (), None, samples=coordinates[listed])

    def _face(self, entity: Entity, outward: bool) -> Face:
        if not entity.is_a("ADVANCED_FACE", "FACE_SURFACE", "FACE"):
            raise entity.fault("stands where a face belongs")
        record = entity.record()
        edges, is_exact = [], True
        for number, bound in enumerate(record.refs(1)):
            said = bound.record()
            forward = said.flag(2) == outward
            for key, points, is_known in self._loop(said.ref(1)):
                edges.append(FaceEdge(key, number, points if forward else points[::-1]))
                is_exact &= is_known
        rim = np.concatenate([edge.points for edge in edges] or [np.empty((0, 3))])
        uses = Counter(edge.key for edge in edges)
        bounds = tuple(e for e in edges if uses[e.key] == 1 and _has_length(e.points))
        if entity.is_a("FACE"):
            on, agrees = _polygon_plane(edges, outward), True
        else:
            on, agrees = carrier(record.ref(2), rim, self._units), record.flag(3)
        sign = on.sign if agrees == outward else -on.sign
        is_closed = on.surface and on.surface.kind in (Shape.SPHERE, Shape.TORUS)
        if on.surface and is_exact and (bounds or is_closed):
            face = Face(entity.id, bounds, on.surface, sign)
            seams = [e.points for e in edges if uses[e.key] > 1 and len(e.points) > 2]
            if is_closed and seams and not face.covers(seams[0][[len(seams[0]) // 2]])[0]:
                return _reversed(face)
            return face
        spline = on.spline.facing(sign) if on.spline and is_exact else None
        face = Face(entity.id, bounds, None, samples=rim, spline=spline)
        return replace(face, samples=np.concatenate([rim, _within(face, on, sign)]))

    def _loop(self, loop: Entity) -> Iterator[tuple[int, Matrix, bool]]:
        """The key and the points of each edge, and whether its curve is of a kind that is read."""
        if loop.is_a("POLY_LOOP"):
            corners = loop.record().refs(1)
            for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
                key = hash(frozenset((start.id, end.id)))
                yield key, np.array([self._units.point(start), self._units.point(end)]), True
        elif loop.is_a("EDGE_LOOP"):
            for oriented in loop.record().refs(1):
                record = oriented.record()
                points, is_known = self._edge(edge := record.ref(3))
                yield edge.id, points if record.flag(4) else points[::-1], is_known
        elif not loop.is_a("VERTEX_LOOP"):
            raise loop.fault("stands where a loop belongs")

    def _edge(self, edge: Entity) -> tuple[Matrix, bool]:
        if edge not in self._edges:
            record = edge.record()
            start, end = self._vertex(record.ref(1)), self._vertex(record.ref(2))
            points = edge_points(record.ref(3), start, end, record.flag(4), self._units)
            if points is None or len(points) < 2:
                self._edges[edge] = np.array([start, end]), points is not None
            else:
                # Ends that agree to the last bit keep a loop closed for the even-odd rule.
                points = points.copy()
                points[0], points[-1] = start, end
                self._edges[edge] = points, True
        return self._edges[edge]

    def _vertex(self, vertex: Entity) -> Vector:
        if vertex not in self._vertices:
            self._vertices[vertex] = self._units.point(vertex.record().ref(1))
        return self._vertices[vertex]


def _has_length(line: Matrix) -> bool:
    return line[0].tolist() != line[1].tolist() or bool((line != line[0]).any())


def _polygon_plane(edges: list[FaceEdge], outward: bool) -> Carrier:
    """The plane of a facet that names none, by Newell's method."""
    normal = sum((np.cross(e.points[0], e.points[-1]) for e in edges), np.zeros(3))
    if normal @ normal < 1e-20:
        return Carrier()
    frame = Frame.from_axes(edges[0].points[0], normal / np.linalg.norm(normal))
    return Carrier(Surface(Shape.PLANE, frame), 1 if outward else -1)


def _within(face: Face, on: Carrier, sign: int) -> Matrix:
    """Those of a free-form surface's points that lie within the face's edges."""
    if on.points is None or on.normals is None:
        return np.empty((0, 3))
    if not face.edges:
        return on.points
    starts, ends = face.segments
    nearest, _ = nearest_segments((starts + ends) / 2, on.points, on.points)
    within = is_to_the_left(on.points, starts, ends, sign * on.normals[nearest])
    return np.asarray(on.points[within])

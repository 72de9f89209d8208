"""Triangle meshes of solids, and what manifold3d measures on them. Lengths are in mm."""

import atexit
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias
from weakref import WeakSet

import numpy as np
from numpy.typing import ArrayLike

from oamonto.cache import digest
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry.boxes import box_of
from oamonto.mechanics.geometry.offsets import offset
from oamonto.mechanics.precision import TINY

Manifold: TypeAlias = Any
"""A solid of manifold3d, which is imported only when one is needed."""

MAX_MARGIN = 0.05
"""The most that a mesh is shrunk by, in mm."""


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles that run anticlockwise, seen from outside the material.

    Only a closed mesh has an inside. To volumes, sections and distances, an open body is absent.
    """

    vertices: Matrix
    triangles: np.ndarray
    """Rows of three indexes into `vertices`."""
    faces: np.ndarray
    """For each triangle, the index of its face in `Solid.faces`, or -1 where it fills a crack."""
    errors: np.ndarray
    """For each triangle, how far it may stand out of the exact solid, and how far within it.
    The vertices lie on the exact faces."""
    problem: str | None = None
    """Why it is missing or is not closed, as a clause about the solid."""
    _bodies: tuple["Mesh", ...] = field(default=(), repr=False)

    @classmethod
    def missing(cls, problem: str | None) -> "Mesh":
        triangles, faces = np.empty((0, 3), np.int32), np.empty(0, np.int32)
        return cls(np.empty((0, 3)), triangles, faces, np.empty((0, 2)), problem)

    @classmethod
    def joined(cls, bodies: Sequence["Mesh"], face_counts: Sequence[int]) -> "Mesh":
        """Several bodies as one mesh, their faces numbered on from each to the next."""
        if len(bodies) == 1:
            return bodies[0]
        firsts = np.cumsum([0, *face_counts]).tolist()
        bodies = [
            replace(body, faces=np.where(body.faces < 0, -1, body.faces + first))
            for body, first in zip(bodies, firsts, strict=False)
        ]
        starts = np.cumsum([0, *(len(body.vertices) for body in bodies)]).tolist()
        return cls(
            np.concatenate([body.vertices for body in bodies]),
            np.concatenate([b.triangles + n for b, n in zip(bodies, starts, strict=False)]),
            np.concatenate([body.faces for body in bodies]),
            np.concatenate([body.errors for body in bodies]),
            next((body.problem for body in bodies if body.problem), None),
            tuple(bodies),
        )

    @classmethod
    def of(cls, manifold: Manifold, deflection: float = 0.0) -> "Mesh":
        """The mesh of a result of manifold3d, whose triangles belong to no face."""
        raw = manifold.to_mesh64()
        triangles = np.array(raw.tri_verts, np.int32).reshape(-1, 3)
        vertices = np.array(raw.vert_properties)[:, :3].reshape(-1, 3)
        errors = np.full((len(triangles), 2), deflection)
        mesh = cls(vertices, triangles, np.full(len(triangles), -1), errors)
        mesh._hold(manifold)
        return mesh

    @property
    def is_closed(self) -> bool:
        return self.problem is None

    @cached_property
    def deflection(self) -> float:
        """How far any triangle may lie from its face."""
        return float(self.errors.max(initial=0.0))

    @cached_property
    def key(self) -> str:
        """The same only for meshes that measure the same."""
        arrays = (each.tobytes() for each in (self.vertices, self.triangles, self.errors))
        return digest([*arrays, self.problem or "", *(body.key for body in self._bodies)])

    @property
    def bodies(self) -> tuple["Mesh", ...]:
        """Its bodies, as the file has them."""
        return self._bodies or (self,)

    @cached_property
    def manifold(self) -> Manifold:
        """The union of its closed bodies."""
        import manifold3d

        _holding.add(self)
        if self._bodies:
            each = [body.manifold for body in self._bodies]
            return manifold3d.Manifold.batch_boolean(each, manifold3d.OpType.Add)
        if not self.is_closed or not len(self.triangles):
            return manifold3d.Manifold()
        raw = manifold3d.Mesh64(
            np.ascontiguousarray(self.vertices),
            np.ascontiguousarray(self.triangles, np.uint64),
            face_id=(self.faces + 1).astype(np.uint64),
        )
        return manifold3d.Manifold(raw)

    @property
    def origins(self) -> np.ndarray:
        """For each triangle of a Boolean operation's result, its face in either operand."""
        return np.array(self.manifold.to_mesh64().face_id, np.int64) - 1

    @cached_property
    def box(self) -> Matrix:
        return box_of(self.vertices) if len(self.vertices) else np.zeros((2, 3))

    @property
    def volume(self) -> float:
        return float(self.manifold.volume())

    @property
    def area(self) -> float:
        return float(self.manifold.surface_area())

    @cached_property
    def edges(self) -> np.ndarray:
        """Rows of two indexes into `vertices`: the lines where one face ends."""
        starts, ends = self.triangles.ravel(), np.roll(self.triangles, -1, axis=1).ravel()
        count = np.int64(max(1, len(self.vertices)))
        keys = np.minimum(starts, ends) * count + np.maximum(starts, ends)
        faces = np.repeat(self.faces, 3)
        order = np.lexsort([faces, keys])
        keys, faces = keys[order], faces[order]
        is_paired = (keys[1:] == keys[:-1]) & (faces[1:] == faces[:-1])
        is_inner = np.append(is_paired, False) | np.append(False, is_paired)
        return np.column_stack(np.divmod(np.unique(keys[~is_inner[: len(keys)]]), count))

    def bare(self) -> "Mesh":
        """A copy without all that has been worked out for it."""
        return replace(self, _bodies=tuple(body.bare() for body in self._bodies))

    def moved(self, by: Frame) -> "Mesh":
        bodies = tuple(body.moved(by) for body in self._bodies)
        mesh = replace(self, vertices=by.point(self.vertices), _bodies=bodies)
        if "manifold" in self.__dict__:
            mesh._hold(self.placed(by))
        return mesh

    def shrunk(self, by: float) -> "Mesh":
        """A mesh that lies wholly within the exact solid, by a small margin.

        Two such meshes meet only if the exact solids overlap. A thin body gets a smaller margin.
        """
        return self._offset(-by)

    def grown(self, by: float) -> "Mesh":
        """A mesh that holds all of the exact solid, with a small margin."""
        return self._offset(by)

    def _hold(self, manifold: Manifold) -> None:
        self.__dict__["manifold"] = manifold
        _holding.add(self)

    def _offset(self, by: float) -> "Mesh":
        if by not in self._offsets:
            if self._bodies:
                bodies = [body._offset(by) for body in self._bodies]
                self._offsets[by] = Mesh.joined(bodies, [0] * len(bodies))
            elif self.is_closed and len(self.triangles):
                # In proportion, so that twice the margin that is asked for is twice what is given.
                thin = min(1.0, self._half_wall / (2 * MAX_MARGIN)) if by < 0 else 1.0
                depths = abs(by) * thin + self.errors[:, int(by > 0)]
                moved = offset(self.vertices, self.triangles, depths, outwards=by > 0)
                self._offsets[by] = replace(self, vertices=moved)
            else:
                return self
        return self._offsets[by]

    @cached_property
    def _half_wall(self) -> float:
        """Its volume over its area, without the cost of a manifold."""
        a, b, c = (self.vertices - self.vertices[0]).T.take(self.triangles.T, axis=1).swapaxes(0, 1)
        normals = np.cross(b - a, c - a, axis=0)
        areas = np.sqrt(np.einsum("ij,ij->j", normals, normals))
        return float(np.einsum("ij,ij", a, normals) / 3 / max(areas.sum(), TINY))

    @cached_property
    def _offsets(self) -> dict[float, "Mesh"]:
        return {}

    def placed(self, frame: Frame | None) -> Manifold:
        return self.manifold.transform(frame.matrix[:3]) if frame else self.manifold

    def contains(self, points: ArrayLike) -> np.ndarray:
        """Which rows of points lie in the material."""
        rows = np.ascontiguousarray(np.reshape(points, (-1, 3)), float)
        return np.array(self.manifold.winding_number(rows), int) > 0

    def section(self, plane: Frame) -> list[Matrix]:
        """Its outlines in a frame's x-y plane, as rows of x and y. Holes run clockwise."""
        return self.sections(plane, [0.0])[0]

    def sections(self, frame: Frame, heights: Sequence[float]) -> list[list[Matrix]]:
        """Its outlines at several heights along a frame's z axis."""
        local = self.placed(frame.inverse())
        return [[np.array(each) for each in local.slice(z).to_polygons()] for z in heights]

    def distance(self, other: "Mesh", at: Frame | None = None, *, within: float) -> float:
        """The least gap, up to a limit, to a mesh that lies `at` a frame in this one's."""
        return float(self.manifold.min_gap(other.placed(at), within))

    def intersection(self, other: "Mesh", at: Frame | None = None) -> "Mesh":
        """The material that both have. Curved faces that fit exactly leave slivers."""
        return Mesh.of(self.manifold ^ other.placed(at), self.deflection + other.deflection)

    def difference(self, other: "Mesh", at: Frame | None = None) -> "Mesh":
        """The material that the other lacks, with slivers as in an intersection."""
        return Mesh.of(self.manifold - other.placed(at), self.deflection + other.deflection)


_holding: WeakSet[Mesh] = WeakSet()


@atexit.register
def _let_go() -> None:
    """manifold3d prints a warning for each of its solids that outlives the interpreter."""
    for mesh in list(_holding):
        mesh.__dict__.pop("manifold", None)

"""Solids as the faces that bound them. Lengths are in mm, angles in rad."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.bodies import PlacedBody, mesh_of, mesh_together
from oamonto.mechanics.geometry.boxes import BoxIndex, box_of, boxes_of
from oamonto.mechanics.geometry.curves import nearest_segments
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.geometry.splines import Spline
from oamonto.mechanics.geometry.surfaces import Surface
from oamonto.mechanics.precision import SAME_POINT
from oamonto.mechanics.screw_theory import cross_rows

_NUDGE = 1e-4
"""In mm, by which each end of a segment is shortened."""
OFF_AXIS = 1e-5
"""A point that is nearer than this to an axis has no angle about it."""

_AXES = np.vstack([np.eye(3), -np.eye(3)])
_TURNS = np.array([[(-math.tau, 0)], [(0, 0)], [(math.tau, 0)]])
_NO_POINTS = np.empty((0, 3))


@dataclass(frozen=True, eq=False)
class FaceEdge:
    """A polyline that has its face on the left, seen from outside the material."""

    key: int
    """The same in both faces that the edge lies between."""
    loop: int
    points: Matrix

    @property
    def span(self) -> float:
        """From its start straight to its end."""
        return math.dist(self.points[0].tolist(), self.points[-1].tolist())


@dataclass(frozen=True, eq=False)
class Face:
    """A bounded piece of a surface. A seam, with the face on both sides, is not among its edges."""

    key: int
    edges: tuple[FaceEdge, ...]
    surface: Surface | None
    """None where the surface is not an elementary one."""
    sign: int = 1
    """1 where the surface's normal points out of the material, and -1 where it points in."""
    samples: Matrix | None = None
    """Points that stand in for a surface that is not elementary."""
    spline: Spline | None = None
    """Such a surface itself, facing out of the material, where it and its edges are known."""

    def moved(self, by: Frame) -> "Face":
        return replace(
            self,
            edges=tuple(replace(edge, points=by.point(edge.points)) for edge in self.edges),
            surface=self.surface.moved(by) if self.surface else None,
            samples=None if self.samples is None else by.point(self.samples),
            spline=self.spline and self.spline.moved(by),
        )

    @cached_property
    def rim(self) -> Matrix:
        """The corners of all its edges."""
        return np.concatenate([edge.points for edge in self.edges] or [_NO_POINTS])

    @cached_property
    def segments(self) -> tuple[Matrix, Matrix]:
        """Where the straight pieces of its edges start, and where they end."""
        return segments_of([edge.points for edge in self.edges])

    @cached_property
    def has_many_loops(self) -> bool:
        return len({edge.loop for edge in self.edges}) >= 8

    @cached_property
    def loops(self) -> tuple[list[list[Matrix]], BoxIndex]:
        """The polylines of each loop, and an index of the loops' boxes."""
        by_loop = defaultdict(list)
        for edge in self.edges:
            by_loop[edge.loop].append(edge.points)
        loops = list(by_loop.values())
        return loops, BoxIndex.of(boxes_of([np.concatenate(lines) for lines in loops]))

    @cached_property
    def extremes(self) -> Matrix:
        """Points of the face, among which are those furthest along each axis."""
        inner = self.bulges if self.samples is None else self.samples
        return np.concatenate([self.rim, inner]) if len(inner) else self.rim

    @cached_property
    def box(self) -> Matrix:
        return box_of(self.extremes)

    def segments_near(self, box: Matrix) -> tuple[Matrix, Matrix]:
        """The segments of those loops that may enclose or cross a box."""
        if not self.has_many_loops:
            return self.segments
        loops, index = self.loops
        return segments_of([line for each in index.meeting(box) for line in loops[each]])

    def normals(self, points: Matrix) -> Matrix:
        """The directions out of the material, on an elementary face."""
        assert self.surface
        return self.sign * self.surface.normals(points)

    def covers(self, points: Matrix) -> np.ndarray:
        """Which points of an elementary surface lie within the face's edges."""
        assert self.surface
        if not self.edges or not len(points):
            return np.ones(len(points), bool)
        if self.surface.kind is Shape.SPHERE:
            outwards = map(self.surface.normals, (points, *self.segments[:: self.sign]))
            return _is_within_on_sphere(*outwards)
        if self.surface.kind is Shape.TORUS:
            charted = map(self.surface.chart, (points, *self.segments[:: self.sign]))
            return _is_within_on_torus(*charted)
        if self.surface.kind is Shape.PLANE:
            starts, ends = self.segments_near(boxes.grown(box_of(points), 1.0))
            first, last = self.surface.chart(starts), self.surface.chart(ends)
            return _is_below_odd(self.surface.chart(points), first, last)
        first, last = self._unrolled
        turned = self.surface.chart(points) + _TURNS
        is_below = _is_below_odd(turned.reshape(-1, 2), first, last)
        return np.asarray(np.logical_xor.reduce(is_below.reshape(len(_TURNS), -1)))

    @property
    def turns(self) -> Matrix:
        """For each segment, the least and most angle about the axis that it passes."""
        first, last = self._unrolled
        return np.sort(np.column_stack([first[:, 0], last[:, 0]]), axis=1)

    @cached_property
    def _unrolled(self) -> tuple[Matrix, Matrix]:
        """The segments on the chart, each going the short way round, and none on the axis."""
        assert self.surface
        x, y, _ = self.surface.local(self.rim).T
        is_off = x * x + y * y > OFF_AXIS**2
        is_kept = is_off[:-1] & is_off[1:]
        is_kept[[end - 1 for end in accumulate(len(e.points) for e in self.edges[:-1])]] = False
        rows, charted = is_kept.nonzero()[0], self.surface.chart(self.rim)
        first, last = charted.take(rows, 0), charted.take(rows + 1, 0)
        last[:, 0] += math.tau * np.round((first[:, 0] - last[:, 0]) / math.tau)
        return first, last

    @cached_property
    def bulges(self) -> Matrix:
        """Where it reaches further along an axis than its edges do, as a dome or a point does."""
        surface = self.surface
        if surface is None or surface.kind in (Shape.PLANE, Shape.CYLINDER):
            return _NO_POINTS
        frame = surface.frame
        if surface.kind is Shape.CONE:
            first, last = self._unrolled
            is_pointed = round((last[:, 0] - first[:, 0]).sum() / math.tau) % 2
            return frame.origin[None] if is_pointed else _NO_POINTS
        if surface.kind is Shape.SPHERE:
            furthest = frame.origin + surface.radius * _AXES
        else:
            x, y, z = (_AXES @ frame.rotation).T
            furthest = surface.at(np.arctan2(y, x), np.arctan2(z, np.hypot(x, y)))
        return np.asarray(furthest[self.covers(furthest)])


@dataclass(frozen=True, eq=False)
class Solid:
    """The shape of one design: one body, or several."""

    faces: tuple[Face, ...]
    bodies: tuple[PlacedBody, ...] = ()
    """What the kernel makes its mesh from, in the order of their faces."""

    @classmethod
    def joined(cls, solids: Sequence["Solid"]) -> "Solid":
        faces = tuple(face for solid in solids for face in solid.faces)
        return cls(faces, tuple(body for solid in solids for body in solid.bodies))

    @cached_property
    def mesh(self) -> Mesh:
        """Made by the kernel when first asked for. For many solids, call `mesh_all` first."""
        return mesh_of(self.bodies)

    @cached_property
    def box(self) -> Matrix:
        """Its faces get their own boxes too, which is far quicker for all at once."""
        if unboxed := [face for face in self.faces if "box" not in vars(face)]:
            for face, box in zip(unboxed, boxes_of([f.extremes for f in unboxed]), strict=True):
                vars(face)["box"] = box
        return box_of(np.concatenate([face.box for face in self.faces]))

    @cached_property
    def digest(self) -> str:
        """The same for the same faces in the same places."""
        extremes = [face.extremes for face in self.faces]
        points, digest = np.concatenate(extremes).round(5) + 0.0, hashlib.sha256()
        bounds = pairwise(accumulate(map(len, extremes), initial=0))
        for face, (start, end) in zip(self.faces, bounds, strict=True):
            digest.update(f"{face.surface and face.surface.kind}{face.sign}".encode())
            digest.update(points[start:end].tobytes())
        return digest.hexdigest()[:32]

    @cached_property
    def principal_volume(self) -> float:
        """That of the box round it along its principal axes."""
        columns = np.concatenate([face.extremes for face in self.faces]).T.copy()
        offsets = columns - columns.mean(axis=1, keepdims=True)
        axes = np.linalg.eigh(offsets @ offsets.T)[1] if columns.shape[1] > 3 else np.eye(3)
        return float(np.ptp(axes.T @ offsets, axis=1).prod())

    def with_bodies(self, bodies: tuple[PlacedBody, ...]) -> "Solid":
        """The same faces, with all that has been worked out from them alone."""
        twin = Solid(self.faces, bodies)
        vars(twin).update((k, v) for k, v in vars(self).items() if k not in ("bodies", "mesh"))
        return twin

    @cached_property
    def index(self) -> BoxIndex:
        return BoxIndex.of(np.reshape([face.box for face in self.faces], (-1, 2, 3)))

    def faces_near(self, box: Matrix) -> list[Face]:
        return [self.faces[each] for each in self.index.meeting(box)]

    def moved(self, by: Frame) -> "Solid":
        bodies = tuple(body.moved(by) for body in self.bodies)
        return Solid(tuple(face.moved(by) for face in self.faces), bodies)


def mesh_all(solids: Iterable[Solid], *, wait: bool = True) -> None:
    """Mesh solids side by side on all cores: now, or while the caller does other work."""
    mesh_together((body for solid in solids for body in solid.bodies), wait=wait)


def segments_of(lines: list[Matrix]) -> tuple[Matrix, Matrix]:
    """Where the straight pieces of some polylines start, and where they end."""
    starts = np.concatenate([line[:-1] for line in lines] or [_NO_POINTS])
    return starts, np.concatenate([line[1:] for line in lines] or [_NO_POINTS])


def is_to_the_left(points: Matrix, normals: Matrix, starts: Matrix, ends: Matrix) -> np.ndarray:
    """Which points of a surface lie left of the nearest segment, seen against its normals."""
    along = ends - starts
    lengths = np.sqrt(np.einsum("ij,ij->i", along, along))[:, None]
    if not len(kept := (lengths[:, 0] > SAME_POINT).nonzero()[0]):
        return np.ones(len(points), bool)
    along, starts, lengths = (each.take(kept, 0) for each in (along, starts, lengths))
    # A segment has the normal of the point that is nearest to its middle.
    offsets = points - points[0]
    ahead = (starts + along / 2 - points[0]) @ offsets.T
    ahead -= np.einsum("ij,ij->i", offsets, offsets) / 2
    left = cross_rows(normals.take(ahead.argmax(axis=1), 0), along)
    # Shortened, two segments do not tie at their corner: the one that faces the point wins.
    nudge = _NUDGE * along / lengths
    nearest = nearest_segments(points, starts + nudge, starts + along - nudge)
    return np.asarray(
        np.einsum("ij,ij->i", points - starts.take(nearest, 0), left.take(nearest, 0)) > 0
    )


def swept_arc(turns: Matrix) -> tuple[float, float, float]:
    """The start and span of the least arc round some intervals of angle, and what they fill."""
    if not len(turns):
        return 0.0, math.tau, math.tau
    starts = turns[:, 0] % math.tau
    order = starts.argsort()
    starts, ends = starts[order], (starts + turns[:, 1] - turns[:, 0])[order]
    reach = np.maximum.accumulate(np.maximum(ends, ends.max() - math.tau))
    following = np.append(starts[1:], starts[0] + math.tau)
    gaps = np.maximum(following - reach, 0)
    widest = gaps.argmax()
    return float(following[widest]), math.tau - float(gaps[widest]), math.tau - float(gaps.sum())


def crossings(u: Vector, first: Matrix, last: Matrix) -> tuple[np.ndarray, np.ndarray, Vector]:
    """Where segments cross the lines at some u: which line, which segment, and at which v."""
    order = u.argsort()
    (u0, v0), (u1, v1), rising = first.T, last.T, u[order]
    ends = rising.searchsorted(u0), rising.searchsorted(u1)
    runs = Runs(np.abs(ends[1] - ends[0]))
    lines, at = order[runs.places + runs.spread(np.minimum(*ends))], runs.owners
    return lines, at, v0[at] + (u[lines] - u0[at]) / (u1 - u0)[at] * (v1 - v0)[at]


def _is_within_on_sphere(points: Matrix, starts: Matrix, ends: Matrix) -> np.ndarray:
    """Triangles from a point's antipode to the edges add up to the area, less 4π if within."""
    turned = -points @ cross_rows(starts, ends).T
    spread = 1 - points @ (starts + ends).T + (starts * ends).sum(axis=1)
    return np.asarray(np.arctan2(turned, spread).sum(axis=1) < 0)


def _is_within_on_torus(points: Matrix, starts: Matrix, ends: Matrix) -> np.ndarray:
    """A point is within if the first edge that it meets, going along v or else u, faces it."""
    steps = (ends - starts + math.pi) % math.tau - math.pi
    first = (starts - points[:, None] + math.pi) % math.tau - math.pi
    last = (ends - points[:, None] + math.pi) % math.tau - math.pi
    # Where it meets none, the loops are islands or holes, as their area's sign tells.
    within = ((first[..., 0] % math.tau + steps[:, 0] / 2) * steps[:, 1]).sum(axis=1) < 0
    for across, along, facing in ((1, 0, 1), (0, 1, -1)):
        a, b = first[..., across], last[..., across]
        crosses = ((a <= 0) != (b <= 0)) & (np.abs(a - b) < math.pi)
        share = a / np.where(crosses, a - b, 1)
        ahead = np.where(crosses, (first[..., along] + share * steps[:, along]) % math.tau, np.inf)
        faces_it = facing * steps[ahead.argmin(axis=1), across] > 0
        within = np.where(crosses.any(axis=1), faces_it, within)
    return np.asarray(within)


def _is_below_odd(points: Matrix, first: Matrix, last: Matrix) -> np.ndarray:
    """The even-odd rule: which points have an odd number of segments above them."""
    step, found = max(1, 500_000 // max(1, len(first))), []
    for u, v in (points[at : at + step].T for at in range(0, len(points), step)):
        lines, _, heights = crossings(u, first, last)
        found.append(np.bincount(lines[heights > v[lines]], minlength=len(u)) % 2 == 1)
    return np.concatenate(found)

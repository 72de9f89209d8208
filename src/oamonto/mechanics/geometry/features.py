"""Feature recognition: a solid's faces as flats, holes, shafts, cones, balls and hole patterns."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.boxes import BoxIndex, box_of, grown
from oamonto.mechanics.geometry.curves import DEFLECTION
from oamonto.mechanics.geometry.solids import Face, Solid, segments_of, swept_arc
from oamonto.mechanics.geometry.surfaces import Surface, fit_round
from oamonto.mechanics.geometry.thresholds import BEYOND_HALF, FIT_TOLERANCE, WHOLE_CIRCLE
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.topology import Groups
from oamonto.quick_dataclass import dataclass

_SAME = 2 * FIT_TOLERANCE
_ONE_AXIS = 1 - 1e-8
"""The cosine between the axes of two faces of one surface."""
_SEAM = 1e-4
"""In rad. The faces of a whole cylinder may miss a turn by so much at their seams."""


@dataclass(frozen=True, eq=False)
class Patch:
    """The faces of one surface that make one feature, with its frame and sizes in mm and rad.

    A flat is centred on its frame, with z out of the material. A cylinder or a cone runs from the
    frame's origin along z: a cone as it widens, a blind hole from its mouth.
    """

    faces: tuple[Face, ...]
    surface: Surface
    frame: Frame
    sizes: dict[str, float]
    internal: bool | None = None
    through: bool | None = None
    wrap: float = math.tau
    """How much of a turn a cylinder or a cone goes round."""

    @cached_property
    def solid(self) -> Solid:
        """Its faces, with their box and their index."""
        return Solid(self.faces)

    @property
    def box(self) -> Matrix:
        return self.faces[0].box if len(self.faces) == 1 else self.solid.box

    @property
    def is_whole(self) -> bool:
        return self.wrap > math.tau - _SEAM

    @property
    def is_hole_or_shaft(self) -> bool:
        """Whether it is a cylinder with opposed points, unlike a fillet or the end of a slot."""
        return self.surface.kind is Shape.CYLINDER and self.wrap > math.pi + BEYOND_HALF


@lru_cache(maxsize=16)
def find_patches(solid: Solid) -> list[Patch]:
    """The features of a solid's elementary faces, in the order of their first faces."""
    beside: dict[int, list[Face]] = defaultdict(list)
    for face in solid.faces:
        for edge in face.edges:
            beside[edge.key].append(face)
    patches = [_patch(faces) for faces in _joined(solid, beside)]
    return [
        _with_ends(patch, beside) if patch.is_hole_or_shaft and patch.internal else patch
        for patch in patches
    ]


def find_patterns(patches: Sequence[Patch]) -> list[list[Patch]]:
    """Groups of two or more like holes that run side by side between the same two levels."""
    alike = defaultdict(list)
    for hole in patches:
        if hole.is_hole_or_shaft and hole.internal:
            numbers = [*hole.sizes.values(), hole.frame.origin @ hole.frame.z, *hole.frame.z]
            # The offset keeps round figures such as 3.1875 off the borders between classes.
            alike[hole.through, *(round(each + 1.3e-4, 3) for each in numbers)].append(hole)
    return [holes for holes in alike.values() if len(holes) > 1]


def outline_of(points: Matrix) -> tuple[Frame, dict[str, float]] | None:
    """The frame and size of an edge that is straight or circular: its length, or its diameter."""
    middle = points.mean(axis=0)
    along, across, normal = np.linalg.svd(np.vstack([points - middle, np.zeros(3)]), False)[2]
    if np.abs((points - middle) @ across).max() < FIT_TOLERANCE:
        length = float(np.ptp(points @ along))
        start = points[(points @ along).argmin()]
        return (Frame.from_axes(start, along), {"length": length}) if length else None
    plane = Surface(Shape.PLANE, Frame.from_axes(middle, _upward(normal)))
    centre, radius = fit_round(plane.chart(points))
    frame = Frame(plane.frame.rotation, plane.frame.point([*centre, 0]))
    astray = np.hypot(
        plane.distance(points), np.linalg.norm(points - frame.origin, axis=1) - radius
    )
    return (frame, {"diameter": 2 * radius}) if astray.max() < FIT_TOLERANCE else None


def _joined(solid: Solid, beside: dict[int, list[Face]]) -> list[tuple[Face, ...]]:
    """Groups of faces that an exporter, a slit or a keyway has split one surface into."""
    joined = Groups[Face]()
    neighbours = (pair for faces in beside.values() for pair in pairwise(faces))
    for one, other in (*neighbours, *_facing_cylinders(solid)):
        is_open = one.surface and other.surface and joined.find(one) is not joined.find(other)
        if is_open and _is_one_surface(one, other):
            joined.join((one, other))
    groups = defaultdict(list)
    for face in solid.faces:
        if face.surface:
            groups[joined.find(face)].append(face)
    return [tuple(faces) for faces in groups.values()]


def _facing_cylinders(solid: Solid) -> Iterator[tuple[Face, Face]]:
    """Cylindrical faces of one size whose axes run together for some of their length."""
    faces, spans = [], []
    for face in solid.faces:
        if (surface := face.surface) and surface.kind is Shape.CYLINDER and face.edges:
            heights = surface.local(face.rim)[:, 2]
            ends = surface.frame.point([[0, 0, heights.min()], [0, 0, heights.max()]])
            faces.append(face)
            spans.append(box_of(np.column_stack([ends, [surface.radius] * 2])))
    index = BoxIndex.of(np.reshape(spans, (-1, 2, 4)))
    for number, span in enumerate(spans):
        later = (each for each in index.meeting(grown(span, _SAME)) if each > number)
        yield from ((faces[number], faces[each]) for each in later)


def _is_one_surface(one: Face, other: Face) -> bool:
    a, b = one.surface, other.surface
    if not a or not b or a.kind is not b.kind:
        return False
    cosine = float(a.frame.z @ b.frame.z)
    if a.kind is Shape.PLANE:
        is_alike = cosine * one.sign * other.sign > _ONE_AXIS
    else:
        sizes = (a.radius - b.radius, a.tube - b.tube, a.angle - b.angle)
        x, y, z = a.local(b.frame.origin)
        apart = math.hypot(x, y, 0 if a.kind is Shape.CYLINDER else z)
        is_alike = one.sign == other.sign and max(apart, *map(abs, sizes)) < _SAME
        is_alike = is_alike and (a.kind is Shape.SPHERE or abs(cosine) > _ONE_AXIS)
    return is_alike and bool(np.abs(a.distance(other.extremes)).max() < 2 * DEFLECTION)


def _patch(faces: tuple[Face, ...]) -> Patch:
    surface, internal = faces[0].surface, faces[0].sign < 0
    assert surface
    if surface.kind is Shape.PLANE:
        return _flat(faces, surface)
    if surface.kind in (Shape.SPHERE, Shape.TORUS):
        sizes = {"diameter": 2 * surface.radius}
        sizes |= {"tubeDiameter": 2 * surface.tube} if surface.tube else {}
        frame = Frame.from_axes(surface.frame.origin, _upward(surface.frame.z))
        return Patch(faces, surface, frame, sizes, internal)
    if surface.kind is Shape.CYLINDER:
        surface = replace(
            surface, frame=Frame.from_axes(surface.frame.origin, _upward(surface.frame.z))
        )
    heights = surface.local(np.concatenate([face.extremes for face in faces]))[:, 2]
    low, length = float(heights.min()), float(np.ptp(heights))
    sizes = {"diameter": 2 * surface.radius, "length": length}
    if surface.kind is Shape.CONE:
        sizes |= {
            "diameter": max(0.0, 2 * low * math.tan(surface.angle)),
            "coneAngle": surface.angle,
        }
    turns = np.concatenate([replace(face, surface=surface).turns for face in faces])
    frame = Frame.from_axes(surface.frame.point([0, 0, low]), surface.frame.z)
    return Patch(faces, surface, frame, sizes, internal, wrap=swept_arc(turns)[2])


def _flat(faces: tuple[Face, ...], surface: Surface) -> Patch:
    plane = Surface(
        Shape.PLANE, Frame.from_axes(surface.frame.origin, faces[0].sign * surface.frame.z)
    )
    sides = defaultdict(list)
    for face in faces:
        for edge in face.edges:
            sides[edge.key].append(edge)
    edges = [both[0] for both in sides.values() if len(both) == 1] or list(faces[0].edges)
    lines = [plane.local(edge.points) for edge in edges]
    points = np.concatenate(lines)[:, :2]
    if ring := _ring(lines, points):
        centre, sizes = ring
        return Patch(
            faces, plane, Frame(plane.frame.rotation, plane.frame.point([*centre, 0])), sizes
        )
    x, y = _squarest_direction(lines, points)
    low, high = box_of(points @ np.array([[x, -y], [y, x]]))
    rotation = plane.frame.rotation @ np.array([[x, -y, 0], [y, x, 0], [0, 0, 1]])
    frame = Frame(rotation, plane.frame.origin + rotation[:, :2] @ (low + high) / 2)
    width, length = (high - low).tolist()
    return Patch(faces, plane, frame, {"width": width, "length": length})


def _ring(lines: list[Matrix], points: Matrix) -> tuple[Vector, dict[str, float]] | None:
    """The centre and diameters of a flat whose outline is a circle."""
    if len(points) < 16:
        return None
    outermost = max(lines, key=lambda line: line[:, 0].max() + NOISE * len(line))
    if len(outermost) < 4:
        return None
    centre, radius = fit_round(outermost[:, :2])
    radii = [np.hypot(*(line[:, :2] - centre).T) for line in lines]

    def is_whole_circle(size: float) -> bool:
        on = (
            line
            for line, each in zip(lines, radii, strict=True)
            if np.abs(each - size).max() < _SAME
        )
        starts, ends = segments_of(list(on))
        chords = np.linalg.norm(ends - starts, axis=1)
        return bool(chords.sum() > WHOLE_CIRCLE * math.tau * size and chords.max() < size / 2)

    least, most = min(each.min() for each in radii), max(each.max() for each in radii)
    if most > radius + _SAME or not is_whole_circle(radius):
        return None
    is_open = _SAME < least < radius - _SAME and is_whole_circle(least)
    return centre, {"diameter": 2 * radius} | (
        {"innerDiameter": 2 * float(least)} if is_open else {}
    )


def _squarest_direction(lines: list[Matrix], points: Matrix) -> Vector:
    """The direction, of x and the longest straight edges, in which the least rectangle lies."""
    chords = np.array([line[-1, :2] - line[0, :2] for line in lines if len(line) == 2] + [[0, 0]])
    longest = chords[np.argsort(-np.hypot(*chords.T), kind="stable")[:12]]
    angles = (np.append(0, np.arctan2(longest[:, 1], longest[:, 0])) + math.pi / 4) % (math.pi / 2)
    x, y = np.cos(angles - math.pi / 4), np.sin(angles - math.pi / 4)
    areas = np.ptp(points @ np.array([x, y]), axis=0) * np.ptp(points @ np.array([-y, x]), axis=0)
    best = np.flatnonzero(areas <= areas.min() * (1 + 1e-7))[0]
    return np.array([x[best], y[best]])


def _with_ends(hole: Patch, beside: dict[int, list[Face]]) -> Patch:
    """A hole is blind where a face at its end lies wholly within it, as a floor or a step does."""
    length, closed = hole.sizes["length"], set()
    others = {other for face in hole.faces for edge in face.edges for other in beside[edge.key]}
    across = 2 * hole.surface.radius + length + _SAME
    for other in others.difference(hole.faces):
        if np.ptp(other.box, axis=0).max() > 2 * across:
            continue  # such as a plate's face, with the edges of all its other holes
        x, y, z = ((other.extremes - hole.frame.origin) @ hole.frame.rotation).T
        if np.hypot(x, y).max() < hole.surface.radius + _SAME:
            closed.add("end" if z.mean() > length / 2 else "start")
    if closed == {"start"}:
        hole = replace(hole, frame=Frame.from_axes(hole.frame.point([0, 0, length]), -hole.frame.z))
    return replace(hole, through=not closed)


def _upward(axis: Vector) -> Vector:
    """One of an axis's two directions, the same whichever the file gives."""
    return axis if axis @ np.array([0.31, 0.53, 0.79]) > 0 else -axis

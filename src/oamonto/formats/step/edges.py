"""STEP's edges as polylines, all those of one kind of curve at once."""

from typing import NamedTuple

import numpy as np

from oamonto.formats.step.b_splines import SPLINE_CURVES, spline_curves
from oamonto.formats.step.columns import Entities
from oamonto.formats.step.measures import Units
from oamonto.formats.step.records import Entity
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.geometry import curves
from oamonto.mechanics.geometry.splines import polylines
from oamonto.mechanics.precision import LARGEST_TYPED, ZERO

MAX_WRAPPERS = 16

_ON_SURFACES = ("SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE")


class Edge(NamedTuple):
    key: int
    points: Matrix
    """Its ends are its vertices to the last bit, which closes a loop for the even-odd rule."""
    is_known: bool
    """Whether its curve is of a kind that is read. If not, it is taken as straight."""
    has_length: bool


def read_edges(edges: Entities, units: Units) -> list[Edge]:
    first, last, wrapped, senses = edges.read("ref ref ref flag")
    vertices, places = Entities(edges.file, np.append(first.ids, last.ids)).distinct()
    ends = units.points(*vertices.read("ref"))[places.reshape(2, -1).T]
    on, agrees = basis_curves(wrapped)
    is_forward = senses == agrees
    lines, has_length = list(ends), (ends[:, 0] != ends[:, 1]).any(axis=1).tolist()
    is_known = edges.file.are(on.ids, ("LINE",)).tolist()
    ends = np.where(is_forward[:, None, None], ends, ends[:, ::-1])
    for kinds, read in (
        (("CIRCLE", "ELLIPSE"), _arcs),
        (("HYPERBOLA", "PARABOLA"), _open_conics),
        (("POLYLINE", *SPLINE_CURVES), _stretches),
    ):
        if not len(rows := on.where(*kinds)):
            continue
        for row, points in zip(rows.tolist(), read(on[rows], ends[rows], units), strict=True):
            is_known[row] = points is not None
            if points is not None and len(points) > 1:
                points[:: len(points) - 1] = ends[row]
                lines[row] = points if is_forward[row] else points[::-1]
                has_length[row] = has_length[row] or bool((points != points[0]).any())
    return list(map(Edge, edges.ids.tolist(), lines, is_known, has_length))


def basis_curves(wrapped: Entities) -> tuple[Entities, np.ndarray]:
    """The curves within any that only wrap or trim them, and whether each runs the same way."""
    within, agrees = Entities(wrapped.file, wrapped.ids.copy()), np.ones(len(wrapped), bool)
    for _ in range(MAX_WRAPPERS):
        if len(rows := within.where("TRIMMED_CURVE")):
            inner, senses = within[rows].read("ref - - flag", "TRIMMED_CURVE")
            agrees[rows] = agrees[rows] == senses
        elif len(rows := within.where(*_ON_SURFACES)):
            (inner,) = within[rows].read("ref", "SURFACE_CURVE")
        else:
            return within, agrees
        within.ids[rows] = inner.ids
    raise next(iter(within[rows])).fault("is defined by itself")


def conics(round_curves: Entities, units: Units) -> tuple[Matrix, np.ndarray]:
    """The centres of circles and ellipses, and the two half axes of each as rows."""
    placements, major = round_curves.read("ref number")
    sizes = np.column_stack([major, major])
    if len(ovals := round_curves.where("ELLIPSE")):
        (sizes[ovals, 1],) = round_curves[ovals].read("- - number")
    for row, column in np.argwhere(
        (sizes * units.length <= ZERO) | (sizes * units.length >= LARGEST_TYPED)
    ):
        radius(Entity(round_curves.file, int(round_curves.ids[row])), sizes[row, column], units)
    rotations, centres = units.frames(placements)
    return centres, rotations.swapaxes(1, 2)[:, :2] * (sizes * units.length)[..., None]


def radius(of: Entity, stated: float, units: Units) -> float:
    if not ZERO < (size := stated * units.length) < LARGEST_TYPED:
        raise of.fault(f"has a radius of {size:g} mm")
    return size


def _arcs(on: Entities, ends: np.ndarray, units: Units) -> list[Matrix | None]:
    return [*curves.arcs(*conics(on, units), ends)]


def _open_conics(on: Entities, ends: np.ndarray, units: Units) -> list[Matrix | None]:
    return [_open_conic(curve, own, units) for curve, own in zip(on, ends, strict=True)]


def _open_conic(curve: Entity, ends: Matrix, units: Units) -> Matrix:
    record = curve.record()
    frame, size = units.frame(record.ref(1)), radius(curve, record.number(2), units)
    minor = radius(curve, record.number(3), units) if curve.is_a("HYPERBOLA") else None

    def at(_: np.ndarray, y: Vector) -> Matrix:
        x = size * np.hypot(1, y / minor) if minor else y * y / (4 * size)
        return frame.point(np.column_stack([x, y, np.zeros_like(y)]))

    first, last = (ends - frame.origin) @ frame.y
    return curves.flattened(at, [np.linspace(first, last, 9)])[0]


def _stretches(on: Entities, ends: np.ndarray, units: Units) -> list[Matrix | None]:
    """Of splines and polylines, which several edges may share."""
    on, places = on.distinct()
    splines, cornered = on.where(*SPLINE_CURVES), on.where("POLYLINE")
    whole = dict(zip(splines.tolist(), polylines(spline_curves(on[splines], units)), strict=True))
    if len(cornered):
        (corners,) = on[cornered].read("refs")
        whole.update(
            zip(cornered.tolist(), corners.split(units.points(corners.values)), strict=True)
        )
    return [
        curves.trimmed(whole[place], *own).copy() if len(whole[place]) > 1 else None
        for place, own in zip(places.tolist(), ends.tolist(), strict=True)
    ]

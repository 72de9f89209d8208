"""STEP's surfaces, as elementary ones or as grids of points."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from oamonto.formats.step.b_splines import (
    SPLINE_CURVES,
    SPLINE_SURFACES,
    spline_curves,
    spline_surfaces,
)
from oamonto.formats.step.columns import Entities
from oamonto.formats.step.edges import MAX_WRAPPERS, basis_curves, conics, radius
from oamonto.formats.step.measures import Units, direction
from oamonto.formats.step.records import Entity
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry.fitting import recognise
from oamonto.mechanics.geometry.splines import Spline
from oamonto.mechanics.geometry.surfaces import Surface
from oamonto.mechanics.precision import NOISE, SAME_FIGURE
from oamonto.mechanics.screw_theory import cross_rows

_WRAPPERS = ("RECTANGULAR_TRIMMED_SURFACE", "OFFSET_SURFACE", "CURVE_BOUNDED_SURFACE")
_ELEMENTARY = {
    "PLANE": Shape.PLANE,
    "CYLINDRICAL_SURFACE": Shape.CYLINDER,
    "SPHERICAL_SURFACE": Shape.SPHERE,
    "CONICAL_SURFACE": Shape.CONE,
    "TOROIDAL_SURFACE": Shape.TORUS,
    "DEGENERATE_TOROIDAL_SURFACE": Shape.TORUS,
}
_SWEPT = ("SURFACE_OF_LINEAR_EXTRUSION", "SURFACE_OF_REVOLUTION")
_ROUND = np.exp(1j * np.arange(24) * math.tau / 24)
"""The cosines and sines at which a whole turn is sampled."""

_Grid = tuple[Matrix, Matrix, Matrix]
"""Points spread over a surface, and the two ways in which it runs at each."""


@dataclass(frozen=True, eq=False)
class Carrier:
    """What a face lies on: an elementary surface, points on some other one, or nothing known."""

    surface: Surface | None = None
    sign: int = 1
    """-1 where the file's normal points against that of `surface`."""
    points: Matrix | None = None
    normals: Matrix | None = None
    spline: Spline | None = None


def carriers(surfaces: Entities, edges: Sequence[list[Matrix]], units: Units) -> list[Carrier]:
    """The surfaces of some faces. Each face's `edges` bound its surface if that is swept."""
    surfaces, signs, offsets = _unwrapped(surfaces, units)
    found = [Carrier()] * len(surfaces)
    for row, elementary in _elementary(surfaces, units):
        found[row] = Carrier(_offset(elementary, offsets[row]), signs[row])
    rows = surfaces.where(*SPLINE_SURFACES).tolist()
    splines = dict(zip(rows, spline_surfaces(surfaces[rows], units), strict=True))
    grids = ((row, spline.sampled(25)) for row, spline in splines.items())
    sampled: dict[int, tuple[Matrix, Matrix]] = {}
    for row, (points, along_u, along_v) in chain(grids, _swept(surfaces, edges, units)):
        normals = cross_rows(along_u, along_v).reshape(-1, 3)
        sizes = np.sqrt(np.einsum("ij,ij->i", normals, normals))
        if len(regular := (sizes > SAME_FIGURE * sizes.max()).nonzero()[0]) >= 16:
            normals = normals.take(regular, 0) / sizes[regular, None]
            points = points.reshape(-1, 3).take(regular, 0) + offsets[row] * normals
            sampled[row] = points, signs[row] * normals
    for row, surface in zip(sampled, recognise([*sampled.values()]), strict=True):
        points, normals = sampled[row]
        if surface:
            found[row] = Carrier(
                surface, 1 if (surface.normals(points) * normals).sum() > 0 else -1
            )
        else:
            spline = None if offsets[row] else splines.get(row)
            found[row] = Carrier(None, 1, points, normals, spline and spline.facing(signs[row]))
    return found


def _unwrapped(surfaces: Entities, units: Units) -> tuple[Entities, list[int], list[float]]:
    """The surfaces within any that trim or offset them, with the signs and offsets of those."""
    ids, signs, offsets = surfaces.ids.copy(), [1] * len(surfaces), [0.0] * len(surfaces)
    rows = surfaces.where(*_WRAPPERS)
    for row, entity in zip(rows, surfaces[rows], strict=True):
        for _ in range(MAX_WRAPPERS):
            if entity.is_a("RECTANGULAR_TRIMMED_SURFACE"):
                record = entity.record()
                signs[row] *= 1 if record.flag(6) == record.flag(7) else -1
            elif entity.is_a("OFFSET_SURFACE"):
                offsets[row] += signs[row] * entity.record().number(2) * units.length
            elif not entity.is_a("CURVE_BOUNDED_SURFACE"):
                break
            entity = entity.record().ref(1)
        ids[row] = entity.id
    return Entities(surfaces.file, ids), signs, offsets


def _elementary(surfaces: Entities, units: Units) -> Iterator[tuple[int, Surface]]:
    rows = surfaces.where(*_ELEMENTARY)
    (placements,) = surfaces[rows].read("ref")
    frames = dict(zip(rows.tolist(), map(Frame, *units.frames(placements)), strict=True))
    for name, kind in _ELEMENTARY.items():
        if not (rows := surfaces.where(name).tolist()):
            continue
        if kind is Shape.PLANE:
            yield from ((row, Surface(kind, frames[row])) for row in rows)
            continue
        said = "- number number" if kind in (Shape.CONE, Shape.TORUS) else "- number"
        numbers = np.transpose(surfaces[rows].read(said)).tolist()
        for row, entity, own in zip(rows, surfaces[rows], numbers, strict=True):
            yield row, _round_surface(entity, kind, frames[row], own, units)


def _round_surface(
    entity: Entity, kind: Shape, frame: Frame, numbers: list[float], units: Units
) -> Surface:
    if kind in (Shape.CYLINDER, Shape.SPHERE):
        return Surface(kind, frame, radius(entity, numbers[0], units))
    size = numbers[0] * units.length
    if kind is Shape.CONE:
        angle = numbers[1] * units.angle
        if not NOISE < abs(angle) < math.pi / 2:
            raise entity.fault(
                f"has a half angle of {math.degrees(angle):g}°; check the angle unit"
            )
        apex = frame.point([0, 0, -size / math.tan(angle)])
        return Surface(kind, Frame.from_axes(apex, np.sign(angle) * frame.z), angle=abs(angle))
    # The inner, lemon-shaped sheet of a torus that crosses its axis has its centre line beyond it.
    is_lemon = entity.is_a("DEGENERATE_TOROIDAL_SURFACE") and entity.record().get(4) == "F"
    return Surface(kind, frame, -abs(size) if is_lemon else size, radius(entity, numbers[1], units))


def _offset(surface: Surface, by: float) -> Surface | None:
    if not by:
        return surface
    if surface.kind in (Shape.PLANE, Shape.CONE):
        shift = by if surface.kind is Shape.PLANE else -by / math.sin(surface.angle)
        return replace(surface, frame=surface.frame @ Frame.from_axes((0, 0, shift)))
    if surface.kind is Shape.TORUS:
        return replace(surface, tube=surface.tube + by) if surface.tube + by > 0 else None
    return replace(surface, radius=surface.radius + by) if surface.radius + by > 0 else None


def _swept(
    surfaces: Entities, edges: Sequence[list[Matrix]], units: Units
) -> Iterator[tuple[int, _Grid]]:
    if not (rows := [row for row in surfaces.where(*_SWEPT).tolist() if edges[row]]):
        return
    curves, agrees = basis_curves(*surfaces[rows].read("ref"))
    profiles = _profiles(curves, units)
    for at, (row, surface, curve) in enumerate(zip(rows, surfaces[rows], curves, strict=True)):
        rim, path = np.concatenate(edges[row]), surface.record().ref(2)
        axis = units.frame(path) if surface.is_a("SURFACE_OF_REVOLUTION") else None
        if not (
            found := _line(curve, rim, axis, units) if curve.is_a("LINE") else profiles.get(at)
        ):
            continue
        profile, tangents = found[0], found[1] * (1 if agrees[at] else -1)
        if axis:
            points = axis.origin + _turned(profile - axis.origin, axis)
            yield row, (points, cross_rows(axis.z, points - axis.origin), _turned(tangents, axis))
        else:
            along = direction(path.record().ref(1))
            heights = np.linspace((rim @ along).min(), (rim @ along).max(), 9)
            points = profile + (heights[:, None] - profile @ along)[..., None] * along
            yield row, (points, np.broadcast_to(tangents, points.shape), along)


def _profiles(curves: Entities, units: Units) -> dict[int, tuple[Matrix, Matrix]]:
    """Points of those curves that are splines or ellipses, and their tangents there."""
    rows = curves.where(*SPLINE_CURVES).tolist()
    splines = zip(rows, spline_curves(curves[rows], units), strict=True)
    found = {row: spline.sampled(49) for row, spline in splines}
    if rows := curves.where("CIRCLE", "ELLIPSE").tolist():
        around, ahead = (np.column_stack([z.real, z.imag]) for z in (_ROUND, 1j * _ROUND))
        for row, centre, axes in zip(rows, *conics(curves[rows], units), strict=True):
            found[row] = centre + around @ axes, ahead @ axes
    return found


def _line(line: Entity, rim: Matrix, axis: Frame | None, units: Units) -> tuple[Matrix, Matrix]:
    """The same of a line, as far as a rim reaches along it, or along the axis that it turns on."""
    record = line.record()
    start, along = units.point(record.ref(1)), direction(record.ref(2).record().ref(1))
    reach = (rim - start) @ along
    if axis and abs(rise := along @ axis.z) > SAME_FIGURE:
        reach = (rim - start) @ axis.z / rise
    points = start + np.outer(np.linspace(reach.min(), reach.max(), 9), along)
    return points, np.broadcast_to(along, points.shape)


def _turned(vectors: Matrix, axis: Frame) -> Matrix:
    """Some vectors at each step of a whole turn about a frame's z."""
    x, y, z = (vectors @ axis.rotation).T
    turned = np.outer(_ROUND, x + 1j * y)
    return axis.direction(np.stack(np.broadcast_arrays(turned.real, turned.imag, z), -1))

"""STEP's curves as polylines, and its surfaces as elementary ones or as grids of points."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from oamonto.formats.step.measures import Units, direction
from oamonto.formats.step.records import Entity, EntityRecord
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry import curves
from oamonto.mechanics.geometry.splines import Basis, Spline, curve_points, surface_points
from oamonto.mechanics.geometry.surfaces import Surface, recognise
from oamonto.quick_dataclass import dataclass

MAX_DEGREE = 32

_SPLINE_FORMS = ("B_SPLINE_{}_WITH_KNOTS", "QUASI_UNIFORM_{}", "UNIFORM_{}", "BEZIER_{}")
_SPLINE_CURVES = tuple(form.format("CURVE") for form in _SPLINE_FORMS)
_SPLINE_SURFACES = tuple(form.format("SURFACE") for form in _SPLINE_FORMS)
_ON_SURFACES = ("SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE")
_MAX_WRAPPERS = 16


@dataclass(frozen=True, eq=False)
class Carrier:
    """What a face lies on: an elementary surface, points on some other one, or nothing known."""

    surface: Surface | None = None
    sign: int = 1
    """-1 where the file's normal points against that of `surface`."""
    points: Matrix | None = None
    normals: Matrix | None = None
    spline: Spline | None = None


def edge_points(
    curve: Entity, start: Vector, end: Vector, forward: bool, units: Units
) -> Matrix | None:
    """A curve from one point to another, along it or against it. None if its kind is unknown."""
    curve, agrees = _basis_curve(curve)
    forward = forward == agrees
    first, last = (start, end) if forward else (end, start)
    if curve.is_a("LINE"):
        return np.array([start, end])
    if curve.is_a("CIRCLE", "ELLIPSE"):
        points = curves.arc(*_conic(curve, units), first, last)
    elif curve.is_a("HYPERBOLA", "PARABOLA"):
        points = _open_conic(curve, first, last, units)
    elif (whole := _whole_curve(curve, units)) is not None:
        points = curves.trimmed(whole, first, last)
    else:
        return None
    return points if forward else points[::-1]


def carrier(entity: Entity, rim: Matrix, units: Units) -> Carrier:
    """The surface of a face. `rim` has points of its edges, which bound a swept surface."""
    sign, offset = 1, 0.0
    for _ in range(_MAX_WRAPPERS):
        if entity.is_a("RECTANGULAR_TRIMMED_SURFACE"):
            record = entity.record()
            sign *= 1 if record.flag(6) == record.flag(7) else -1
        elif entity.is_a("OFFSET_SURFACE"):
            offset += sign * entity.record().number(2) * units.length
        elif not entity.is_a("CURVE_BOUNDED_SURFACE"):
            break
        entity = entity.record().ref(1)
    if surface := _elementary(entity, units):
        return Carrier(_offset(surface, offset), sign)
    spline = _spline(entity, units) if entity.is_a(*_SPLINE_SURFACES) else None
    if (sampled := _sampled(entity, spline, rim, units)) is None:
        return Carrier()
    points, normals = sampled[0] + offset * sampled[1], sign * sampled[1]
    if surface := recognise(points, normals):
        return Carrier(surface, 1 if (surface.normals(points) * normals).sum() > 0 else -1)
    return Carrier(None, 1, points, normals, spline.facing(sign) if spline and not offset else None)


def _elementary(entity: Entity, units: Units) -> Surface | None:
    kinds = ("PLANE", "CYLINDRICAL_SURFACE", "CONICAL_SURFACE", "SPHERICAL_SURFACE")
    if not entity.is_a(*kinds, "TOROIDAL_SURFACE", "DEGENERATE_TOROIDAL_SURFACE"):
        return None
    record = entity.record()
    frame = units.frame(record.ref(1))
    if entity.is_a("PLANE"):
        return Surface(Shape.PLANE, frame)
    if entity.is_a("CYLINDRICAL_SURFACE", "SPHERICAL_SURFACE"):
        kind = Shape.CYLINDER if entity.is_a("CYLINDRICAL_SURFACE") else Shape.SPHERE
        return Surface(kind, frame, _size(record, 2, units))
    radius = record.number(2) * units.length
    if entity.is_a("CONICAL_SURFACE"):
        angle = record.number(3) * units.angle
        if not 1e-9 < abs(angle) < math.pi / 2:
            raise entity.fault(
                f"has a half angle of {math.degrees(angle):g}°; check the angle unit"
            )
        apex = frame.point([0, 0, -radius / math.tan(angle)])
        return Surface(
            Shape.CONE, Frame.from_axes(apex, np.sign(angle) * frame.z), angle=abs(angle)
        )
    # The inner, lemon-shaped sheet of a torus that crosses its axis has its centre line beyond it.
    is_lemon = radius < 0 or record.get(4) == "F"
    return Surface(
        Shape.TORUS, frame, -abs(radius) if is_lemon else radius, _size(record, 3, units)
    )


def _offset(surface: Surface, by: float) -> Surface | None:
    if not by:
        return surface
    if surface.kind in (Shape.PLANE, Shape.CONE):
        shift = by if surface.kind is Shape.PLANE else -by / math.sin(surface.angle)
        return replace(surface, frame=surface.frame @ Frame.from_axes((0, 0, shift)))
    if surface.kind is Shape.TORUS:
        return replace(surface, tube=surface.tube + by) if surface.tube + by > 0 else None
    return replace(surface, radius=surface.radius + by) if surface.radius + by > 0 else None


def _sampled(
    entity: Entity, spline: Spline | None, rim: Matrix, units: Units
) -> tuple[Matrix, Matrix] | None:
    """Points spread over a spline or a swept surface, and its unit normals there."""
    if spline:
        points, along_u, along_v = _spline_grid(spline)
    elif entity.is_a("SURFACE_OF_LINEAR_EXTRUSION", "SURFACE_OF_REVOLUTION") and len(rim):
        if (swept := _swept_grid(entity, rim, units)) is None:
            return None
        points, along_u, along_v = swept
    else:
        return None
    normals = np.cross(along_u, along_v).reshape(-1, 3)
    sizes = np.linalg.norm(normals, axis=1)
    regular = sizes > 1e-6 * sizes.max()
    if regular.sum() < 16:
        return None
    return points.reshape(-1, 3)[regular], normals[regular] / sizes[regular, None]


def _spline(entity: Entity, units: Units) -> Spline:
    record = entity.record("B_SPLINE_SURFACE", 1)
    points = [[entity.file.triple(each) for each in row.refs()] for row in record.rows(2)]
    if not points or len({len(row) for row in points}) != 1:
        raise entity.fault("has rows of control points that differ in length")
    control = _weighted(entity, "SURFACE", np.array(points) * units.length)
    knots = entity.record("B_SPLINE_SURFACE_WITH_KNOTS", 8)
    along_u, along_v = (
        _basis(entity, record.number(each), control.shape[each], knots, (each, each + 2))
        for each in (0, 1)
    )
    return Spline((along_u, along_v), control)


def _spline_grid(spline: Spline) -> tuple[Matrix, Matrix, Matrix]:
    u, v = (basis.parameters(8, 25) for basis in spline.bases)
    du, dv = 1e-6 * (u[-1] - u[0]), 1e-6 * (v[-1] - v[0])
    around_u, around_v = np.concatenate([u, u + du, u - du]), np.concatenate([v, v + dv, v - dv])
    grid = surface_points(spline.bases, spline.control, around_u, around_v)
    at = grid.reshape(3, len(u), 3, len(v), 3).swapaxes(1, 2)
    return at[0, 0], at[1, 0] - at[2, 0], at[0, 1] - at[0, 2]


def _swept_grid(entity: Entity, rim: Matrix, units: Units) -> tuple[Matrix, Matrix, Matrix] | None:
    record = entity.record()
    curve, agrees = _basis_curve(record.ref(1))
    if (sampled := _profile(curve, rim, entity, units)) is None:
        return None
    profile, tangents = sampled[0], sampled[1] * (1 if agrees else -1)
    if entity.is_a("SURFACE_OF_LINEAR_EXTRUSION"):
        along = direction(record.ref(2).record().ref(1))
        heights = np.linspace((rim @ along).min(), (rim @ along).max(), 9)
        points = profile + (heights[:, None] - profile @ along)[..., None] * along
        return points, np.broadcast_to(tangents, points.shape), np.broadcast_to(along, points.shape)
    axis = units.frame(record.ref(2))
    turns = [Frame.turn(axis.origin, axis.z, each) for each in np.arange(24) * math.tau / 24]
    points = np.array([turn.point(profile) for turn in turns])
    turned = np.array([turn.direction(tangents) for turn in turns])
    return points, np.cross(axis.z, points - axis.origin), turned


def _profile(
    curve: Entity, rim: Matrix, swept: Entity, units: Units
) -> tuple[Matrix, Matrix] | None:
    """Points of the curve that a surface is swept from, and its tangents there."""
    if curve.is_a("LINE"):
        record = curve.record()
        start, along = units.point(record.ref(1)), direction(record.ref(2).record().ref(1))
        reach = (rim - start) @ along
        if swept.is_a("SURFACE_OF_REVOLUTION"):
            axis = units.frame(swept.record().ref(2))
            rise = along @ axis.z
            reach = (rim - start) @ axis.z / rise if abs(rise) > 1e-6 else reach
        points = start + np.outer(np.linspace(reach.min(), reach.max(), 9), along)
        return points, np.broadcast_to(along, points.shape)
    if curve.is_a("CIRCLE", "ELLIPSE"):
        frame, (a, b) = _conic(curve, units)
        angles = np.arange(24) * math.tau / 24
        x, y, z = np.cos(angles), np.sin(angles), np.zeros(24)
        return frame.point(np.c_[a * x, b * y, z]), frame.direction(np.c_[-a * y, b * x, z])
    if curve.is_a(*_SPLINE_CURVES):
        basis, control = _spline_curve(curve, units)
        at, u = partial(curve_points, basis, control), basis.parameters(8, 49)
        return at(u), at(u + 1e-6 * np.ptp(u)) - at(u - 1e-6 * np.ptp(u))
    return None


def _basis_curve(curve: Entity) -> tuple[Entity, bool]:
    """The curve within any that only wrap or trim it, and whether it runs the same way."""
    agrees = True
    for _ in range(_MAX_WRAPPERS):
        if curve.is_a("TRIMMED_CURVE"):
            record = curve.record("TRIMMED_CURVE", 1)
            curve, agrees = record.ref(0), agrees == record.flag(3)
        elif curve.is_a(*_ON_SURFACES):
            curve = curve.record("SURFACE_CURVE", 1).ref(0)
        else:
            return curve, agrees
    raise curve.fault("is defined by itself")


def _conic(curve: Entity, units: Units) -> tuple[Frame, tuple[float, float]]:
    record = curve.record()
    radii = _size(record, 2, units), _size(record, 3 if curve.is_a("ELLIPSE") else 2, units)
    return units.frame(record.ref(1)), radii


def _open_conic(curve: Entity, start: Vector, end: Vector, units: Units) -> Matrix:
    record = curve.record()
    frame, size = units.frame(record.ref(1)), _size(record, 2, units)
    minor = _size(record, 3, units) if curve.is_a("HYPERBOLA") else None

    def at(y: Vector) -> Matrix:
        x = size * np.hypot(1, y / minor) if minor else y * y / (4 * size)
        return frame.point(np.column_stack([x, y, np.zeros_like(y)]))

    first, last = (float((point - frame.origin) @ frame.y) for point in (start, end))
    return curves.flattened(at, np.linspace(first, last, 9))


def _whole_curve(curve: Entity, units: Units) -> Matrix | None:
    if curve.is_a("POLYLINE") and len(corners := curve.record().refs(1)) > 1:
        return np.array([units.point(each) for each in corners])
    if not curve.is_a(*_SPLINE_CURVES):
        return None
    basis, control = _spline_curve(curve, units)
    parameters = basis.parameters(1 if basis.degree == 1 else 4, 2048)
    return curves.flattened(partial(curve_points, basis, control), parameters)


def _spline_curve(curve: Entity, units: Units) -> tuple[Basis, Matrix]:
    record = curve.record("B_SPLINE_CURVE", 1)
    points = np.reshape([curve.file.triple(each) for each in record.refs(1)], (-1, 3))
    knots = curve.record("B_SPLINE_CURVE_WITH_KNOTS", 6)
    basis = _basis(curve, record.number(0), len(points), knots, (0, 1))
    return basis, _weighted(curve, "CURVE", points * units.length)


def _weighted(entity: Entity, kind: str, points: Matrix) -> Matrix:
    """Control points in homogeneous coordinates."""
    weights = np.ones(points.shape[:-1])
    if entity.is_a(rational := f"RATIONAL_B_SPLINE_{kind}"):
        record = entity.record(rational)
        rows = [record.numbers(0)] if kind == "CURVE" else [row.numbers() for row in record.rows(0)]
        stated = [weight for row in rows for weight in row]
        if len(stated) != weights.size or not all(1e-30 < weight < 1e30 for weight in stated):
            raise entity.fault("needs one positive weight for each control point")
        weights = np.reshape(stated, weights.shape)
    return np.concatenate([points * weights[..., None], weights[..., None]], axis=-1)


def _basis(
    entity: Entity, stated: float, count: int, knots: EntityRecord, at: tuple[int, int]
) -> Basis:
    """One direction of a spline. `at` says where in `knots` its multiplicities and values are."""
    degree = int(stated)
    if not 1 <= degree <= min(count - 1, MAX_DEGREE):
        raise entity.fault(f"has {count} control points and degree {stated:g} (limit {MAX_DEGREE})")
    if entity.is_a(_SPLINE_CURVES[0], _SPLINE_SURFACES[0]):
        repeats, values = knots.numbers(at[0]), knots.numbers(at[1])
        is_whole = all(each >= 1 and each.is_integer() for each in repeats)
        if not is_whole or len(repeats) != len(values) or sum(repeats) != count + degree + 1:
            raise entity.fault("has knots that do not suit its control points")
        vector = np.repeat(values, np.array(repeats, int))
    else:
        vector = np.arange(-degree, count + 1.0)
        if entity.is_a("BEZIER_CURVE", "BEZIER_SURFACE"):
            vector = np.ceil(vector / degree)
        if not entity.is_a("UNIFORM_CURVE", "UNIFORM_SURFACE"):
            vector = np.clip(vector, 0, vector[count])
    if (np.diff(vector) < 0).any() or vector[count] <= vector[degree]:
        raise entity.fault("has knots that do not rise")
    return Basis(degree, vector)


def _size(record: EntityRecord, index: int, units: Units) -> float:
    if not 1e-12 < (size := record.number(index) * units.length) < 1e15:
        raise record.entity.fault(f"has a radius of {size:g} mm")
    return size

"""STEP's units of length and angle, by context and measure, and the frames that they scale."""

import math
from dataclasses import dataclass

import numpy as np

from oamonto.formats.step.columns import Entities
from oamonto.formats.step.records import Entity
from oamonto.formats.step.thresholds import MISNAMED_UNIT, ROUNDED_DEGREE
from oamonto.mechanics.frames import Frame, Matrix, Vector, perpendicular
from oamonto.mechanics.precision import HUGE, NOISE, SAME_DIRECTION, SUM_NOISE, TINY, ZERO
from oamonto.mechanics.screw_theory import cross_rows
from oamonto.units import significant

_PREFIXES = {"NANO": -9, "MICRO": -6, "MILLI": -3, "CENTI": -2, "DECI": -1, "": 0, "KILO": 3}
_MAX_CONVERSIONS = 16
_NAMED_LENGTHS = {"INCH": 25.4, "FOOT": 304.8, "MILLIMETRE": 1, "CENTIMETRE": 10, "METRE": 1000}


@dataclass(frozen=True)
class LengthOrAngle:
    """A length in mm or an angle in rad."""

    value: float
    is_angle: bool


@dataclass(frozen=True)
class Units:
    """The units of a representation's bare numbers, in mm and rad."""

    length: float = 1.0
    angle: float = 1.0
    is_stated: bool = False

    def point(self, entity: Entity) -> Vector:
        return np.array(entity.file.triple(entity)) * self.length

    def points(self, entities: Entities) -> Matrix:
        return entities.triples() * self.length

    def frames(self, placements: Entities) -> tuple[np.ndarray, Matrix]:
        """The rotations and the origins that `frame` gives, for many at once."""
        rotations, origins = np.empty((len(placements), 3, 3)), np.empty((len(placements), 3))
        usual = placements.where("AXIS2_PLACEMENT_3D")
        points, axes, references = placements[usual].read("ref ref? ref?")
        z, x = _directions(axes, 2), _directions(references, 0)
        cosines = (x * z).sum(axis=1)
        x = _units(x - cosines[:, None] * z)
        rotations[usual], origins[usual] = (
            np.stack([x, cross_rows(z, x), z], 2),
            self.points(points),
        )
        is_odd = np.ones(len(placements), bool)
        is_odd[usual] = ~(np.abs(cosines) < SAME_DIRECTION)
        for row, placement in zip(is_odd.nonzero()[0], placements[is_odd], strict=True):
            frame = self.frame(placement)
            rotations[row], origins[row] = frame.rotation, frame.origin
        return rotations, origins

    def frame(self, placement: Entity) -> Frame:
        """The frame of an axis placement, or of an operator that only turns and shifts."""
        if placement.is_a("CARTESIAN_TRANSFORMATION_OPERATOR_3D"):
            return self._operator(placement)
        if not placement.is_a("AXIS2_PLACEMENT_3D", "AXIS1_PLACEMENT"):
            raise placement.fault("stands where an AXIS2_PLACEMENT_3D belongs")
        record = placement.record()
        axis, reference = record.optional_ref(2), record.optional_ref(3)
        z = direction(axis) if axis else np.array([0.0, 0.0, 1.0])
        return Frame.from_axes(self.point(record.ref(1)), z, _x_axis(z, reference))

    def _operator(self, operator: Entity) -> Frame:
        record = operator.record()
        x, y, z = (record.optional_ref(index) for index in (-5, -4, -1))
        up = direction(z) if z else np.array([0.0, 0.0, 1.0])
        try:
            frame = Frame.from_axes(
                self.point(record.ref(-3)), up, direction(x) if x else _x_axis(up, None)
            )
        except ValueError as error:
            raise operator.fault(f"makes no frame: {error}") from None
        if (y and direction(y) @ frame.y < 0) or abs((record.optional_number(-2) or 1) - 1) > NOISE:
            raise operator.fault("mirrors or scales a shape; export that as a part of its own")
        return frame


def _x_axis(z: Vector, reference: Entity | None) -> Vector:
    """STEP's default is the x axis, unless z lies along that."""
    x = direction(reference) if reference else np.array([1.0, 0.0, 0.0])
    return x if abs(x @ z) < 1 - SUM_NOISE else perpendicular(z)


def direction(entity: Entity) -> Vector:
    numbers = entity.file.triple(entity)
    if (length := math.hypot(*numbers)) < ZERO:
        raise entity.fault("has no length")
    return np.array(numbers) / length


def _directions(entities: Entities, axis: int) -> Matrix:
    """Unit vectors, along an axis where they are left out, and NaN where they have no length."""
    found, is_stated = np.zeros((len(entities), 3)), entities.ids >= 0
    found[:, axis] = 1
    found[is_stated] = entities[is_stated].triples()
    return _units(found)


def _units(rows: Matrix) -> Matrix:
    lengths = np.sqrt((rows * rows).sum(axis=1, keepdims=True))
    return np.asarray(rows / np.where(lengths < ZERO, np.nan, lengths))


def context_units(context: Entity | None) -> Units:
    """The units of a representation context: millimetres and radians where it states none."""
    if context is None or not context.is_a("GLOBAL_UNIT_ASSIGNED_CONTEXT"):
        return Units()
    sizes = (_size_of(each) for each in context.record("GLOBAL_UNIT_ASSIGNED_CONTEXT", 2).refs(0))
    found = {size.is_angle: size.value for size in sizes if size}
    return Units(found.get(False, 1.0), found.get(True, 1.0), False in found)


def measure(entity: Entity) -> LengthOrAngle | None:
    """A measure in the unit that it names itself, or None unless it is a length or an angle."""
    record = entity.record("MEASURE_WITH_UNIT", entity.types == ("MEASURE_REPRESENTATION_ITEM",))
    size = _size_of(record.ref(1))
    if size is None:
        return None
    value = record.number(0) * size.value
    # A drawing's 0.05 in may be written as 0.0500000000002.
    return LengthOrAngle(value if size.is_angle else significant(value, 10), size.is_angle)


def _size_of(named: Entity) -> LengthOrAngle | None:
    factor, current = 1.0, named
    for _ in range(_MAX_CONVERSIONS):
        if current.is_a("SI_UNIT"):
            record = current.record("SI_UNIT", 1)
            if record.text(1) not in ("METRE", "RADIAN"):
                return None
            if record.text(0) not in _PREFIXES or not TINY < factor < HUGE:
                raise named.fault("is no usable unit")
            is_angle = record.text(1) == "RADIAN"
            size = factor * 10.0 ** (_PREFIXES[record.text(0)] + (0 if is_angle else 3))
            _refuse_misnamed(named, size)
            # Some exporters give the degree to six places only, and the inch as 25.4000000001.
            is_degree = is_angle and math.isclose(size, math.radians(1), rel_tol=ROUNDED_DEGREE)
            return LengthOrAngle(math.radians(1) if is_degree else significant(size, 10), is_angle)
        if not current.is_a("CONVERSION_BASED_UNIT"):
            if current.is_a("LENGTH_UNIT", "PLANE_ANGLE_UNIT"):
                raise named.fault("does not say how large a unit it is")
            return None
        conversion = current.record("CONVERSION_BASED_UNIT", 1).ref(1).record("MEASURE_WITH_UNIT")
        factor, current = factor * conversion.number(0), conversion.ref(1)
    raise named.fault("is a unit that is defined by itself")


def _refuse_misnamed(unit: Entity, size: float) -> None:
    """Either the name or the factor is the exporter's slip, and every size hangs on which."""
    if unit.is_a("CONVERSION_BASED_UNIT"):
        name = unit.record("CONVERSION_BASED_UNIT", 1).text(0)
        usual = _NAMED_LENGTHS.get(name.upper().replace("METER", "METRE"))
        if usual and not math.isclose(size, usual, rel_tol=MISNAMED_UNIT):
            raise unit.fault(f"is named '{name}' but defined as {size:g} mm; export the file again")

"""What a designation says of a part. Lengths are in mm, and every part's axis is z."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from oamonto.mechanics.tolerancing.limits import Limits
from oamonto.model.features import Geometry, Shape

Coordinates: TypeAlias = tuple[float, float, float]
StandardSize: TypeAlias = float | Limits | None


@dataclass(frozen=True)
class StandardFeature:
    """A feature of a standard part."""

    geometry: Geometry
    limits: Mapping[str, Limits]
    at: Coordinates
    axis: Coordinates
    left_handed: bool = False


@dataclass(frozen=True)
class StandardPart:
    """`element` is a class of the ontology, and `properties` are by the names of its terms."""

    designation: str
    type: str
    element: str
    size: str
    """What two designations of one size have in common, such as `6204` or `M8`."""
    properties: Mapping[str, str | float | None] = field(default_factory=dict)
    features: Mapping[str, StandardFeature] = field(default_factory=dict)
    box: tuple[Coordinates, Coordinates] | None = None
    """Its overall size, and its least corner."""
    material: str | None = None
    maker: str | None = None
    is_evident: bool = True
    """False for a bare number, which is a designation only where nothing else is on offer."""
    doubt: str | None = None
    """What its name leaves open, without which it cannot be ordered."""

    @property
    def is_bearing(self) -> bool:
        """By its class's name, so that a list can be read without loading the ontology."""
        return self.element.endswith("Bearing")


def surface(
    shape: Shape,
    at: float | Coordinates = 0.0,
    *,
    internal: bool | None = None,
    through: bool | None = None,
    down: bool = False,
    **sizes: StandardSize,
) -> StandardFeature:
    """A feature at a height on the axis, or at a point. `down` turns it towards -z."""
    nominal = {
        name: round(size.nominal if isinstance(size, Limits) else size, 6)
        for name, size in sizes.items()
        if size
    }
    return StandardFeature(
        Geometry(shape, nominal, internal, through),
        {name: size for name, size in sizes.items() if isinstance(size, Limits)},
        at if isinstance(at, tuple) else (0.0, 0.0, at),
        (0.0, 0.0, -1.0 if down else 1.0),
    )


def hole(
    diameter: StandardSize, length: StandardSize, at: float | Coordinates = 0.0
) -> StandardFeature:
    return surface(
        Shape.CYLINDER, at, internal=True, through=True, diameter=diameter, length=length
    )


def shaft(diameter: StandardSize, length: StandardSize, at: float = 0.0) -> StandardFeature:
    return surface(Shape.CYLINDER, at, internal=False, diameter=diameter, length=length)


def sides(outside: float, inside: float | None, width: float | None) -> dict[str, StandardFeature]:
    """The two ends of a ring or a rod that starts at the origin."""
    ends = {"side1": surface(Shape.PLANE, down=True, diameter=outside, innerDiameter=inside)}
    if width:
        ends["side2"] = surface(Shape.PLANE, width, diameter=outside, innerDiameter=inside)
    return ends


def round_box(across: float, length: float, start: float = 0.0) -> tuple[Coordinates, Coordinates]:
    return (across, across, length), (-across / 2, -across / 2, start)


def within(nominal: float, above: float, below: float) -> Limits:
    return Limits(nominal, round(nominal + below, 6), round(nominal + above, 6))

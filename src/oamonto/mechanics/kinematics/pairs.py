"""The table of kinematic pairs, and a pair as plain data. Lengths are in mm, angles in rad."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from typing import Self

from oamonto.mechanics.frames import Frame

JointRange = tuple[float | None, float | None]


class Variable(StrEnum):
    """A pair variable, in the first frame's axes. The value is its property in the ontology."""

    ROTATION_X = "rotationX"
    ROTATION_Y = "rotationY"
    ROTATION_Z = "rotationZ"
    TRANSLATION_X = "translationX"
    TRANSLATION_Y = "translationY"
    TRANSLATION_Z = "translationZ"

    @property
    def is_angle(self) -> bool:
        return self.startswith("rotation")


_LETTERS = dict(zip("XYZxyz", Variable, strict=True))


class Family(Enum):
    """How a pair's freedoms become constraints, and which keys place it in a product file."""

    LOWER = auto()
    """Turns and slides on the axes of one frame. It turns not at all, about z, or every way."""
    SCREW = auto()
    """The same, with the slide tied to the turn by a lead."""
    UNIVERSAL = auto()
    """Turns about the z axis of each of its two frames."""
    MESH = auto()
    """Teeth that push along one line. Its freedoms are only the variables that it reports."""
    SURFACES = auto()
    """A contact in space, with z along its normal."""
    CURVES = auto()
    """A contact in a plane, with z along its normal and x along its tangent."""


class PairKind(StrEnum):
    """The table of pairs. A row gives the class in the ontology, the freedoms and the family.

    X, Y and Z are turns about the first frame's axes, and x, y and z slides along them. The first
    is the one that a plain `value` or `range` means. A drive, a load or a coupling acts on a pair's
    only turn or only slide. All else follows from the row: the constraints, the variables, and the
    keys that a product file needs.
    """

    freedoms: str
    family: Family

    def __new__(cls, term: str, freedoms: str = "", family: Family = Family.LOWER) -> Self:
        kind = str.__new__(cls, term)
        kind._value_, kind.freedoms, kind.family = term, freedoms, family
        return kind

    REVOLUTE = "RevolutePair", "Z"
    PRISMATIC = "PrismaticPair", "z"
    SCREW = "ScrewPair", "Zz", Family.SCREW
    CYLINDRICAL = "CylindricalPair", "Zz"
    SPHERICAL = "SphericalPair", "ZYX"
    UNIVERSAL = "UniversalPair", "ZX", Family.UNIVERSAL
    PLANAR = "PlanarPair", "Zxy"
    PIN_IN_SLOT = "PinInSlotPair", "Zx"
    GEAR = "GearPair", "Z", Family.MESH
    RACK_AND_PINION = "RackAndPinionPair", "Zz", Family.MESH
    UNCONSTRAINED = "UnconstrainedPair", "ZYXxyz"
    FULLY_CONSTRAINED = "FullyConstrainedPair", ""
    POINT_ON_SURFACE = "PointOnSurfacePair", "ZYXxy", Family.SURFACES
    SLIDING_SURFACE = "SlidingSurfacePair", "ZYXxy", Family.SURFACES
    ROLLING_SURFACE = "RollingSurfacePair", "ZYX", Family.SURFACES
    POINT_ON_PLANAR_CURVE = "PointOnPlanarCurvePair", "xZYX", Family.CURVES
    SLIDING_CURVE = "SlidingCurvePair", "Yx", Family.CURVES
    ROLLING_CURVE = "RollingCurvePair", "Y", Family.CURVES

    @property
    def word(self) -> str:
        """What people call it, such as `rack and pinion`."""
        return self.name.lower().replace("_", " ")

    @property
    def variables(self) -> tuple[Variable, ...]:
        return tuple(map(_LETTERS.__getitem__, self.freedoms))

    @property
    def blocked(self) -> str:
        """The freedoms that it takes away. At a contact, the normal comes first and slip last."""
        order = "zyXZx" if self.is_contact else "xyzXYZ"
        return "".join(letter for letter in order if letter not in self.freedoms)

    @property
    def only_slides(self) -> bool:
        return self.freedoms.islower()

    @property
    def is_contact(self) -> bool:
        return self.family in (Family.SURFACES, Family.CURVES)

    @property
    def has_point(self) -> bool:
        """Whether its second side is a point, which has no radius."""
        return self.name.startswith("POINT_ON")

    @property
    def needs_place(self) -> bool:
        """Whether it turns about a certain point or line, as a slide or a planar pair does not."""
        return any(
            turn in self.freedoms and not set("xyz") - {turn.lower()} <= set(self.freedoms)
            for turn in "XYZ"
        )

    @property
    def needs_axis(self) -> bool:
        """Whether one direction is special, as none is in a ball joint."""
        return any(0 < len(set(axes) & set(self.freedoms)) < 3 for axes in ("XYZ", "xyz"))

    @property
    def needs_x_axis(self) -> bool:
        """Whether a lower pair is not the same all round its axis."""
        return self.family is Family.LOWER and ("x" in self.freedoms) != ("y" in self.freedoms)

    @property
    def is_journal(self) -> bool:
        """Whether it keeps one axis in line and turns about it, as a shaft's bearing does."""
        return self.family is not Family.MESH and self.freedoms in ("Z", "Zz")


MESHES = tuple(kind for kind in PairKind if kind.family is Family.MESH)


@dataclass(frozen=True)
class Profile:
    """One side of a mesh or of a contact. None is unknown.

    `radius` is a gear's pitch radius, or that of a curve or surface at the contact: negative if
    hollow, zero for a point and infinite if flat.
    """

    radius: float | None = None
    teeth: float | None = None
    module: float | None = None
    helix_angle: float | None = None
    pressure_angle: float | None = None


@dataclass(frozen=True)
class Pair:
    """A pair as assembled, in mm and rad. What is None or left out is unknown."""

    kind: PairKind | None
    first: Frame | None = None
    second: Frame | None = None
    values: Mapping[Variable, float] = field(default_factory=dict)
    ranges: Mapping[Variable, JointRange] = field(default_factory=dict)
    lead: float | None = None
    profiles: tuple[Profile, Profile] = (Profile(), Profile())
    internal: bool | None = None
    is_pin_on_first: bool = False
    """Whether the slot of a pin in a slot is the second link's, and so turns with that."""

"""A touch: one place where two parts meet, as measured. Lengths are in mm."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.features import Patch


class TouchForm(StrEnum):
    """What meets what. The value is its class in the ontology."""

    FIT = "ShaftInHole"
    FLATS = "FaceOnFace"
    SEAT = "RoundSeat"
    BALL = "BallInSocket"
    HOLES = "AlignedHoles"
    SLOT = "ShaftInSlot"
    CURVED = "CurvedContact"
    TIP = "TipOnShaft"
    SUNK = "ShaftInSolid"
    ROLLING = "OnRaceway"
    RACEWAYS = "RacewayPair"
    BELT = "BeltOnPulley"


class Section(StrEnum):
    """The section of a shaft or a bore, or that of a fit between two."""

    ROUND = "round"
    NOTCHED = "notched"
    """Round but for a flat, a keyway or a slit."""
    SPLINE = "spline"
    HEXAGON = "hexagon"
    HALF = "half"
    """Half a turn or less, as a fillet. Of a fit, that holds of both sides."""
    CRADLE = "cradle"
    """Of a fit: one side goes round, and the other is a half shell or the end of a slot."""
    WIDE = "wide"
    """Of a fit: a wheel is centred on its axle, with room for a bush between them."""
    OBLIQUE = "oblique"
    """Of a rod in solid material: it enters at a slant."""


ON_AXIS = (TouchForm.FIT, TouchForm.SEAT, TouchForm.HOLES, TouchForm.SUNK, TouchForm.RACEWAYS)


@dataclass(frozen=True, eq=False)
class Touch:
    """Where and how two parts meet.

    For forms with an axis, `points` are the ends of the shared length and `direction` is the axis.
    A shaft in a slot has those points, and the slot's direction. For the others, `points` go round
    the contact, and `direction` is the normal out of the first part.
    """

    form: TouchForm
    points: Matrix
    direction: Vector
    clearance: float = 0.0
    """On the diameter, for a fit or a slot. It is negative where the parts overlap."""
    diameter: float = 0.0
    inner: int | None = None
    """Which of the two parts, 0 or 1, is the shaft, the ball or the screw."""
    profile: Section | None = None

    @property
    def centre(self) -> Vector:
        return np.asarray(self.points.sum(axis=0) / len(self.points))

    def moved(self, by: Frame) -> "Touch":
        return replace(self, points=by.point(self.points), direction=by.direction(self.direction))

    def swapped(self) -> "Touch":
        """The same touch, with the other part first."""
        inner = None if self.inner is None else 1 - self.inner
        return replace(self, direction=-self.direction, inner=inner)


@dataclass(frozen=True, eq=False)
class Found:
    """A touch with the two features that make it."""

    first: Patch
    second: Patch
    touch: Touch

    def swapped(self, by: Frame) -> "Found":
        """With the other part first, and in its frame, in which `by` places this one."""
        return Found(self.second, self.first, self.touch.swapped().moved(by))

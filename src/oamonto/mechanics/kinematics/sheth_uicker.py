"""The six Sheth-Uicker parameters of one frame in another (NISTIR 7057, appendix A)."""

import math
from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.frames import Frame, cross, rotation_about, unit
from oamonto.mechanics.precision import NOISE, ZERO
from oamonto.mechanics.screw_theory import norm

_X, _, _Z = np.eye(3)
_PARALLEL = 10 * NOISE
"""Axes within this angle have no one common normal."""


@dataclass(frozen=True)
class ShethUicker:
    """Lengths in mm and angles in rad, about and along the common perpendicular of two z axes.

    From the first frame: `c` along its z and `gamma` about it; `a` along the perpendicular and
    `alpha` about it; `b` along the second frame's z and `beta` about it.
    """

    a: float = 0.0
    alpha: float = 0.0
    b: float = 0.0
    beta: float = 0.0
    c: float = 0.0
    gamma: float = 0.0

    @classmethod
    def of(cls, frame: Frame) -> "ShethUicker":
        """The parameters of a frame, with `a` not below zero. For parallel axes, `b` is zero."""
        origin, z = frame.origin, frame.z
        across = cross(_Z, z)
        if norm(across) > _PARALLEL:
            b = float(cross(_Z, origin) @ across / (across @ across))
            line = unit(across) * (-1 if origin @ unit(across) < -ZERO else 1)
        else:
            b, radial = 0.0, origin * [1, 1, 0]
            line = unit(radial) if norm(radial) > NOISE else unit(frame.x * [1, 1, 0])
        return cls(
            a=float(origin @ line),
            alpha=math.atan2(across @ line + 0.0, z[2]),
            b=b,
            beta=math.atan2(cross(line, frame.x) @ z, line @ frame.x),
            c=float(origin[2] - b * z[2]),
            gamma=math.atan2(line[1], line[0]),
        )

    @property
    def frame(self) -> Frame:
        """The transformation that the parameters make."""
        first = Frame(rotation_about(_Z, self.gamma), self.c * _Z)
        across = Frame(rotation_about(_X, self.alpha), self.a * _X)
        return first @ across @ Frame(rotation_about(_Z, self.beta), self.b * _Z)

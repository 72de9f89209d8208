"""Telling a standard thread from the diameter at which it was drawn. Sizes are in mm."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.tooth_sizes import standard_module
from oamonto.mechanics.precision import NOISE


@dataclass(frozen=True)
class ThreadSize:
    name: str
    diameter: float
    pitch: float
    """The coarse one."""
    spanner: float
    """The usual size across the flats of its nut."""

    @property
    def cores(self) -> tuple[float, ...]:
        """The smaller diameters at which it is drawn: tap drill, nut's and screw's minor."""
        return tuple(self.diameter - share * self.pitch for share in (1, 1.0825, 1.2269))

    def named(self, pitch: float | None) -> str:
        """Its name, with a pitch that is not the coarse one."""
        if pitch is None or abs(pitch / self.pitch - 1) < limit.SPLINE_SHARE:
            return self.name
        if self.name.startswith("M"):
            return f"{self.name}x{round(pitch, 2):g}"
        return f"{self.name.rpartition('-')[0]}-{round(25.4 / pitch)}"


def thread_size(
    sizes: Sequence[ThreadSize],
    drawn: float,
    *,
    spanner: float | None = None,
    pitch: float | None = None,
) -> ThreadSize | None:
    """The thread whose major or minor diameter is nearest to one as drawn.

    A plain 5 mm is both M5 and the tap drill of M6. The size of its hexagon or its round head tells
    which; failing that it is the major. A drawn thread, which has a pitch, is given by its major.
    """

    def miss(size: ThreadSize) -> float:
        by_major = abs(drawn / size.diameter - 1)
        by_core = min(abs(drawn / core - 1) for core in size.cores)
        has_room = not spanner or spanner > limit.LEAST_SPANNER * size.diameter
        by_core += limit.CORE_HANDICAP
        may_be_core = has_room and not pitch and by_core < limit.CORE_STRAY
        off = min(by_major, by_core) if may_be_core else by_major
        if max(off, (pitch or 0) / size.pitch - 1) > limit.THREAD_STRAY:
            return math.inf
        if spanner:
            off += limit.SPANNER_WEIGHT * min(abs(spanner / size.spanner - 1), limit.ODD_SPANNER)
        is_metric = size.name.startswith("M")
        if pitch and abs(_round_pitches(pitch)[not is_metric] - pitch) > limit.ROUND_PITCH:
            off += limit.PITCH_HANDICAP
        if spanner and is_metric and _is_in_inches(spanner):
            off += limit.SPANNER_HANDICAP
        return off if is_metric else off + limit.INCH_HANDICAP

    nearest = min(sizes, key=miss)
    return nearest if miss(nearest) < math.inf else None


def trued_pitch(pitch: float) -> float:
    """The round pitch, or that of a worm, from which a drawn helix strays a little."""
    module = standard_module(pitch / math.pi, limit.CLOSE_SHARE) or 0.0
    likely = (*_round_pitches(pitch), math.pi * module)
    nearest = min(likely, key=lambda each: abs(each - pitch))
    return nearest if abs(nearest / pitch - 1) < limit.CLOSE_SHARE else pitch


def is_round_pitch(pitch: float) -> bool:
    """Whether a pitch is a round length or gives whole threads per inch, as a worm's does not."""
    return any(abs(each - pitch) < limit.ROUND_PITCH for each in _round_pitches(pitch))


def pitch_in(name: str, size: ThreadSize) -> float | None:
    """The pitch that a name such as M8x1x20 or 10-32 gives for a thread of this size."""
    if size.name.startswith("M"):
        found = re.search(rf"{re.escape(size.name)} ?[x×*-] ?(\d([.,]\d+)?)(?![\d.,])", name, re.I)
        pitch = float(found[1].replace(",", ".")) if found else None
    else:
        diameter = re.escape(size.name.rpartition("-")[0].lstrip("#"))
        found = re.search(rf"(?<![\d/.]){diameter}-([1-9]\d)(?!\d)", name)
        pitch = 25.4 / int(found[1]) if found else None
    return pitch if pitch and limit.FINEST_PITCH - NOISE < pitch / size.pitch < 1 + NOISE else None


def lead_in(name: str) -> float | None:
    """The lead that a name such as Tr8x2, T8x8(P2) or SFU1605 gives."""
    if found := re.search(r"(?<![a-z])tr? ?\d{1,2} ?[x×*] ?(\d{1,2}([.,]\d)?)(?!\d)", name, re.I):
        return float(found[1].replace(",", ".")) or None
    found = re.search(r"sf[a-z] ?\d\d(\d\d)(?!\d)", name, re.I)
    return (float(found[1]) or None) if found else None


def _is_in_inches(spanner: float) -> bool:
    """Whether a size is in whole sixteenths of an inch, rather than in half millimetres."""
    inch, metric = (abs(math.remainder(spanner, step)) for step in (25.4 / 16, 0.5))
    return inch < min(limit.SAME_SIZE, metric)


def _round_pitches(pitch: float) -> tuple[float, float]:
    """The nearest in twentieths of a millimetre, and in whole threads per inch."""
    return round(pitch * 20) / 20, 25.4 / max(1, round(25.4 / pitch))

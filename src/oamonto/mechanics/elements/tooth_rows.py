"""The sizes of a row of teeth on a wheel, a rack or a cone. Lengths are in mm, angles in rad."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.repeats import RepeatStep
from oamonto.mechanics.elements.tooth_form import ToothForm
from oamonto.mechanics.elements.tooth_sizes import (
    DEPTH,
    module_of,
    standard_module,
    standard_pressure_angle,
)
from oamonto.mechanics.frames import Frame, Matrix, Vector, cross
from oamonto.mechanics.geometry.rims import Rims, in_frame
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.geometry.solids import Face
from oamonto.mechanics.precision import NOISE, SAME_FIGURE

_SLIVER = 1e-3
"""Of a step, or in rad: what keeps a whole number of steps, or half a turn, from being a tie."""
_MOST_SINE = 0.99
"""Keeps the estimate of a helix angle short of a right angle."""


@dataclass(frozen=True, eq=False)
class ToothRow:
    """Like teeth at even steps. The frame lies as the ontology asks of `oam:GearTeeth`."""

    faces: tuple[Face, ...]
    frame: Frame
    count: float
    """The teeth that would go all round, or zero in a straight row."""
    drawn: int
    tip: float
    """The radius of the tips, at a cone's large end; on a rack, their height over the frame."""
    root: float
    width: float
    module: float
    pitch: float
    """From one tooth to the next along the row, at half their height."""
    helix: float = 0.0
    cone: float = 0.0
    """The angle of the pitch cone."""
    depth_ratio: float = 0.0
    """The teeth's depth over their pitch, square to them."""
    flank_angle: float = 0.0
    """How far the upper half of a flank leans from upright."""
    lean: float = 0.0
    """How much more one flank leans than the other."""
    thickness: float = 0.0
    """Of a tooth at half its height, as a share of the pitch."""
    tip_thickness: float = 0.0
    pressure_angle: float | None = None
    is_herringbone: bool = False
    is_worm: bool = False
    is_blank: bool = False
    """Whether no teeth are drawn, and the row is its pitch cylinder."""
    is_lobed: bool = False
    """Whether all its teeth are one free-form face."""
    span: tuple[float, float] = (-math.pi, math.pi)
    """Where the row starts and ends: angles from the frame's x axis, or lengths along it."""

    @property
    def is_straight(self) -> bool:
        return not self.count and not self.is_blank

    @property
    def is_internal(self) -> bool:
        return self.tip < self.root and not self.cone

    @property
    def depth(self) -> float:
        """Of the teeth, at the large end of a cone."""
        return self.depth_ratio * self.pitch if self.cone else abs(self.tip - self.root)

    @property
    def is_whole(self) -> bool:
        return not self.is_straight and self.span[1] - self.span[0] > math.tau - SAME_FIGURE

    @property
    def pitch_radius(self) -> float:
        if self.is_blank:
            return self.tip
        return self.module * self.count / (2 * math.cos(self.helix))

    def moved(self, by: Frame) -> "ToothRow":
        """The row in another frame. Its faces stay in the design's."""
        return replace(self, frame=by @ self.frame)


def _polar(frame: Frame, lines: Sequence[Matrix], sense: float = 1) -> list[Matrix]:
    """Polylines as rows of angle, radius times `sense`, and height."""
    x, y, z = in_frame(np.concatenate(lines), frame)
    angles = np.arctan2(y, x)
    angles[1:] -= math.tau * np.round(np.diff(angles) / math.tau).cumsum()
    return Runs.of(lines).split(np.column_stack([angles, sense * np.sqrt(x * x + y * y), z]))


def wheel_row(
    step: RepeatStep, faces: list[Face], lines: list[Matrix], sense: float
) -> ToothRow | None:
    edges = _polar(step.frame, lines, sense)
    heights = np.abs(np.concatenate(edges)[:, 1])
    form = ToothForm(edges, step.size, float(heights.min() + heights.max()) / 2)
    count, tip, root = math.tau / step.size, sense * form.tip, sense * form.root
    if form.depth < limit.SAME_SIZE:
        return None
    twist = form.twist if abs(form.twist) * form.scale > limit.LEAST_HELIX else 0.0
    helix = math.atan(twist * form.scale)
    for _ in range(3):  # The helix angle is that on the pitch circle, which depends on it.
        module = module_of(count, 2 * tip, 2 * root, helix)
        helix = math.asin(min(max(twist * module * count / 2, -_MOST_SINE), _MOST_SINE))
    middle, half, drawn = _extent(step, faces)
    spoke = step.frame.direction([math.cos(middle), math.sin(middle), 0])
    frame = Frame.from_axes(step.frame.point([0, 0, form.ends[0]]), step.frame.z, spoke)
    width, pitch = form.ends[1] - form.ends[0], step.size * form.scale
    row = ToothRow(
        tuple(faces),
        frame,
        count,
        drawn,
        tip,
        root,
        width,
        module,
        pitch,
        helix,
        span=(-half, half),
    )
    formed = _formed(row, form)
    return formed and replace(formed, pressure_angle=_involute_angle(row, form, sense))


def rack_row(
    step: RepeatStep, faces: list[Face], lines: list[Matrix], up: Vector
) -> ToothRow | None:
    frame = Frame.from_axes(step.frame.origin, cross(step.frame.x, up), step.frame.x)
    back = frame.inverse()
    form = ToothForm([back.point(line) for line in lines], step.size, 1.0)
    helix = math.atan(form.twist) if abs(form.twist) > limit.LEAST_HELIX else 0.0
    module = step.size * math.cos(helix) / math.pi
    module = standard_module(module, limit.CLOSE_SHARE) or module
    start, end = float(form.points[:, 0].min()), float(form.points[:, 0].max())
    addendum = min(module, form.depth / 2)
    origin = frame.point([(start + end) / 2, form.tip - addendum, form.ends[0]])
    half, width = (end - start) / 2, form.ends[1] - form.ends[0]
    drawn = _steps_covered(Rims.of(faces).middles, step)
    # A helix is right-handed if, seen on the tips, the teeth run up to the right.
    row = ToothRow(
        *(tuple(faces), Frame(frame.rotation, origin), 0, drawn),
        *(addendum, addendum - form.depth, width, module, step.size, -helix),
        span=(-half, half),
    )
    if formed := _formed(row, form):
        return replace(formed, pressure_angle=standard_pressure_angle(formed.flank_angle))
    return None


def bevel_row(
    step: RepeatStep, faces: list[Face], lines: list[Matrix], up: Vector
) -> ToothRow | None:
    """Teeth on a cone, whose apex is where the edges that run along them meet the axis."""
    edges = _polar(step.frame, lines)
    first, last = (np.array([edge[end, 1:] for edge in edges]) for end in (0, -1))
    chords = last - first
    uses = Counter(edge.key for face in faces for edge in face.edges)
    is_long = _runs_the_length(chords, np.array(list(uses.values())) > 1, up)
    if not is_long.any():
        return None
    first, last, chords = first[is_long], last[is_long], chords[is_long]
    apex = float(np.median(first[:, 1] - first[:, 0] * chords[:, 1] / chords[:, 0]))
    towards = math.copysign(1, up[1])

    def spherical(radii: Vector, heights: Vector) -> tuple[Vector, Vector]:
        """The angle from the axis, and the distance, as seen from the apex."""
        below = (apex - heights) * towards
        return np.arctan2(radii, below), np.hypot(radii, below)

    (near_angles, near), (far_angles, far) = (spherical(*each.T) for each in (first, last))
    angles = np.where(far > near, far_angles, near_angles)
    heel, toe = (_on_pitch_cone(angles, pick(near, far)) for pick in (np.maximum, np.minimum))
    seen = [spherical(edge[:, 1], edge[:, 2]) for edge in edges]
    unrolled = [
        np.column_stack([edge[:, 0], angle * heel, distance])
        for edge, (angle, distance) in zip(edges, seen, strict=True)
    ]
    lowest, highest = float(angles.min()), float(angles.max())
    if highest - lowest < np.ptp(np.concatenate(unrolled)[:, 1]) / heel / 2:
        lowest, highest = np.percentile(np.concatenate(unrolled)[:, 1], [0, 100]) / heel
    cone, count = highest - (highest - lowest) / DEPTH, math.tau / step.size
    form = ToothForm(unrolled, step.size, heel * math.sin((lowest + highest) / 2))
    module = 2 * heel * math.sin(cone) / count
    spiral = math.atan(-towards * form.twist * (heel + toe) / 2 * math.sin(cone))
    spiral = spiral if abs(spiral) > limit.LEAST_SPIRAL else 0.0
    module = (standard_module(module, limit.SPLINE_SHARE) or module) * math.cos(spiral)
    middle, half, drawn = _extent(step, faces)
    frame = Frame.from_axes(
        step.frame.point([0, 0, apex - towards * heel * math.cos(cone)]),
        towards * step.frame.z,
        step.frame.direction([math.cos(middle), math.sin(middle), 0]),
    )
    row = ToothRow(
        *(tuple(faces), frame, count, drawn, heel * math.sin(highest), heel * math.sin(lowest)),
        *(heel - toe, module, step.size * form.scale),
        *(spiral, cone),
        span=(-half, half),
    )
    return _formed(row, form)


def _runs_the_length(chords: Matrix, is_shared: np.ndarray, up: Vector) -> np.ndarray:
    """Which edges of bevel teeth, each as its run in radius and height, go from toe to heel."""
    lengthwise, lengths = np.abs(chords @ [-up[1], up[0]]), np.linalg.norm(chords, axis=1)
    is_long = lengthwise > math.cos(limit.MOSTLY_ALONG) * lengths
    is_long &= np.abs(chords[:, 0]) > limit.NEARLY_PARALLEL * lengths + NOISE
    # Flat ends of a wide cone run nearly along it too, but only one of the faces has their edges.
    is_long = is_long & is_shared if (is_long & is_shared).any() else is_long
    return np.asarray(is_long & (lengths > limit.LONG_EDGE * lengths[is_long].max(initial=0)))


def _on_pitch_cone(angles: Vector, distances: Vector) -> float:
    """How far the teeth end from the apex. Flat ends cut the tips and the roots elsewhere."""
    if np.ptp(distances) < limit.SLANTED_END * distances.max() or np.ptp(angles) < limit.PARALLEL:
        return float(np.median(distances))
    cone = angles.max() - np.ptp(angles) / DEPTH
    return float(1 / np.polyval(np.polyfit(angles, 1 / distances, 1), cone))


def _formed(row: ToothRow, form: ToothForm) -> ToothRow | None:
    """A row with the proportions of its teeth, if they are those of any teeth."""
    normal_pitch = row.pitch * math.cos(0 if row.cone else row.helix)
    is_free_form = not all(face.surface for face in row.faces)
    least = limit.SHALLOWEST_LOBE if is_free_form else limit.SHALLOWEST_TOOTH
    if not least <= form.depth / normal_pitch <= limit.DEEPEST_TOOTH or row.width < limit.ROUNDING:
        return None
    low, high = (form.flanks(form.root + share * form.depth) for share in (0.45, 0.85))
    if not low or not high:
        return None
    left, right = (
        math.atan((a - b) * normal_pitch / (0.4 * form.depth))
        for a, b in zip(low, high, strict=True)
    )
    return replace(
        row,
        depth_ratio=form.depth / normal_pitch,
        flank_angle=(left + right) / 2,
        lean=abs(left - right),
        thickness=form.thickness(0.5) or 0.0,
        tip_thickness=form.thickness(0.96) or 0.0,
        is_herringbone=form.is_herringbone,
    )


def _involute_angle(row: ToothRow, form: ToothForm, sense: float) -> float | None:
    """The standard pressure angle, if the flanks are involutes of one."""
    radii = sense * (form.root + np.array([0.5, 0.65, 0.8, 0.93]) * form.depth)
    halves = [form.flanks(sense * radius) for radius in radii]
    if not all(halves):
        return None
    angles = np.array([sum(each or ()) / 2 * form.step for each in halves])
    tried = np.radians(np.arange(10, 36, 0.25))
    bases = row.pitch_radius * np.cos(np.arctan(np.tan(tried) / math.cos(row.helix)))
    rolled = np.arccos(np.minimum(bases[:, None] / radii, 1))
    errors = np.ptp(angles + sense * (np.tan(rolled) - rolled), axis=1) * row.pitch_radius
    is_involute = errors.min() < limit.INVOLUTE_STRAY * row.module
    return standard_pressure_angle(float(tried[errors.argmin()])) if is_involute else None


def _extent(step: RepeatStep, faces: list[Face]) -> tuple[float, float, int]:
    """The angle of the middle of a row, half the angle that it spans, and its number of teeth."""
    x, y, _ = in_frame(middles := Rims.of(faces).middles, step.frame)
    angles = np.sort(np.arctan2(y, x))
    gaps = np.diff(angles, append=angles[0] + math.tau)
    count, drawn = math.tau / step.size, _steps_covered(middles, step)
    widest = min((limit.MISSING_TEETH + 1 + limit.WHOLE_COUNT) * step.size, limit.WIDEST_STEP)
    if gaps.max() < widest and abs(count - round(count)) < SAME_FIGURE:
        return 0.0, math.pi, round(count)
    half = (math.tau - float(gaps.max())) / 2
    return float(angles[gaps.argmax()]) - half, min(half + step.size / 2, math.pi - _SLIVER), drawn


def _steps_covered(middles: Matrix, step: RepeatStep) -> int:
    """How many steps the faces with these middles cover."""
    x, y, _ = in_frame(middles, step.frame)
    if step.is_straight:
        return math.ceil(float(np.ptp(x)) / step.size + _SLIVER)
    angles = np.sort(np.arctan2(y, x))
    widest = float(np.diff(angles, append=angles[0] + math.tau).max())
    return math.ceil((math.tau - widest) / step.size + _SLIVER)

"""Threads that are drawn, as helices, facets or rings. Lengths are in mm, angles in rad."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.coils import find_coil
from oamonto.mechanics.elements.facets import faceted_helices
from oamonto.mechanics.elements.repeats import axis_near
from oamonto.mechanics.elements.teeth import find_teeth
from oamonto.mechanics.elements.thread_sizes import trued_pitch
from oamonto.mechanics.elements.tooth_rows import ToothRow
from oamonto.mechanics.elements.tooth_sizes import standard_module
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.geometry.surfaces import Surface, fit_round
from oamonto.mechanics.precision import NO_LENGTH
from oamonto.mechanics.screw_theory import forward


@dataclass(frozen=True, eq=False)
class DrawnThread:
    """A thread that runs from its frame's origin along z."""

    faces: tuple[Face, ...]
    frame: Frame
    length: float
    major: float
    minor: float
    pitch: float
    lead: float
    """The advance in a turn: negative if left-handed, and zero for rings."""
    is_internal: bool
    flank_angle: float

    @property
    def starts(self) -> int:
        return max(1, round(abs(self.lead) / self.pitch))

    @property
    def depth_ratio(self) -> float:
        return (self.major - self.minor) / 2 / self.pitch

    def as_worm(self) -> ToothRow:
        """The same turns as the teeth of a gear."""
        axial = self.pitch / math.pi
        radius = self.major / 2 - min(axial, (self.major - self.minor) / 4)
        helix = math.copysign(math.atan2(math.tau * radius, abs(self.lead)), self.lead)
        module = axial * math.sin(abs(helix))
        return ToothRow(
            *(self.faces, self.frame, self.starts, self.starts, self.major / 2, self.minor / 2),
            *(self.length, standard_module(module, limit.EXACT_SHARE) or module, self.pitch, helix),
            depth_ratio=self.depth_ratio,
            flank_angle=self.flank_angle,
            thickness=0.5,
            tip_thickness=0.5 - self.depth_ratio * math.tan(self.flank_angle),
            is_worm=True,
        )


@dataclass(frozen=True, eq=False)
class _Turn:
    """An edge that is a piece of a helix, or a circle."""

    key: int
    frame: Frame
    points: Matrix
    radius: float
    lead: float


@lru_cache(maxsize=16)
def find_threads(solid: Solid) -> list[DrawnThread]:
    """The threads that are drawn on a solid."""
    if find_coil(solid):
        return []
    toothed = {face for row in find_teeth(solid) for face in row.faces}
    faces = [face for face in solid.faces if face not in toothed]
    for turns in (_helices(faces), _faceted(solid)):
        if found := list(filter(None, (_wound(solid, each) for each in _in_threads(list(turns))))):
            break
    return [*found, *_ringed(solid)]


def rows_beside_threads(solid: Solid) -> list[ToothRow]:
    """The rows of teeth on a solid, but for those that are only some facets of a thread."""
    threaded = {face for thread in find_threads(solid) for face in thread.faces}
    return [row for row in find_teeth(solid) if row.is_whole or not threaded.issuperset(row.faces)]


def _faceted(solid: Solid) -> Iterator[_Turn]:
    # A few facets in a row may pass for a piece of a bevel gear, but not for a whole wheel.
    toothed = {face for row in find_teeth(solid) if row.is_whole for face in row.faces}
    for frame, points, lead in faceted_helices([f for f in solid.faces if f not in toothed]):
        x, y, z = frame.inverse().point(points).T
        middle = Frame(frame.rotation, frame.point([0, 0, z.mean()]))
        yield _Turn(0, middle, points, float(np.hypot(x, y).mean()), lead)


def _helices(faces: list[Face]) -> Iterator[_Turn]:
    lines = {e.key: e.points for f in faces if not f.surface for e in f.edges if len(e.points) > 5}
    rounds = (
        f.surface for f in faces if f.surface and f.surface.kind in (Shape.CYLINDER, Shape.CONE)
    )
    axes = {tuple(each.frame.z.round(4)): each.frame.z for each in rounds}
    known = np.reshape(list(axes.values()), (-1, 3))
    for key, points in lines.items():
        steps = np.diff(points, axis=0)
        steps = steps[np.linalg.norm(steps, axis=1) > NO_LENGTH]
        tangents = steps / np.linalg.norm(steps, axis=1, keepdims=True)
        if len(steps) < 5 or (tangents @ tangents[0]).min() > math.cos(limit.LEAST_TURN):
            continue
        # The tangents of a helix all make one angle with its axis.
        axis = np.linalg.svd(tangents - tangents.mean(axis=0), full_matrices=False)[2][-1]
        # Half a turn gives it roughly, so a round face's axis near to it is tried first.
        nearest = known[np.argsort(-np.abs(known @ axis))[:2]]
        near = nearest[np.abs(nearest @ axis) > math.cos(limit.MOSTLY_ALONG)]
        fits = (_as_helix(key, points, forward(each)) for each in (*near, axis))
        if turn := next(filter(None, fits), None):
            yield turn


def _as_helix(key: int, points: Matrix, axis: Vector) -> _Turn | None:
    frame = Frame.from_axes(z=axis)
    local = points @ frame.rotation
    if np.ptp(local[:, 2]) < NO_LENGTH:  # as of any outline in a plane
        return None
    centre, radius = fit_round(local[:, :2])
    x, y = (local[:, :2] - centre).T
    if np.abs(np.hypot(x, y) - radius).max() > limit.SPLINE_SHARE * radius:
        return None
    angles = np.unwrap(np.arctan2(y, x))
    if np.ptp(angles) < limit.LEAST_TURN / 2:
        return None
    slope, start = np.polyfit(angles, local[:, 2], 1)
    lead = float(slope) * math.tau
    astray = np.hypot(np.hypot(x, y) - radius, local[:, 2] - start - slope * angles)
    is_wound = limit.SPLINE_SHARE * radius < abs(lead) < limit.STEEPEST_LEAD * radius
    if not is_wound or astray.max() > limit.SPLINE_SHARE * min(abs(lead), radius):
        return None
    middle = frame.point([*centre, local[:, 2].mean()])
    return _Turn(key, Frame(frame.rotation, middle), points, radius, lead)


def _in_threads(turns: list[_Turn]) -> Iterator[list[_Turn]]:
    """The pieces that share an axis and a lead and follow on from each other, longest first."""
    groups: list[list[_Turn]] = []
    for turn in sorted(turns, key=lambda each: -len(each.points)):
        for group in groups:
            first = group[0]
            x, y, _ = (turn.frame.origin - first.frame.origin) @ first.frame.rotation
            if (
                abs(turn.lead / first.lead - 1) < limit.SAME_HELIX
                and abs(turn.frame.z @ first.frame.z) > math.cos(limit.SAME_HELIX)
                and math.hypot(x, y) < limit.THREAD_OFF_AXIS * first.radius
                and abs(turn.radius - first.radius) < min(abs(first.lead), first.radius)
            ):
                group.append(turn)
                break
        else:
            groups.append([turn])
    for group in groups:
        axis, run, reach = group[0].frame.z, list[_Turn](), -math.inf
        for turn in sorted(group, key=lambda each: float((each.points @ axis).min())):
            if run and (turn.points @ axis).min() > reach + limit.THREAD_BREAK * abs(turn.lead):
                yield run
                run = []
            run.append(turn)
            reach = max(reach, float((turn.points @ axis).max()))
        yield run


def _wound(solid: Solid, turns: list[_Turn]) -> DrawnThread | None:
    longest = max(turns, key=lambda turn: len(turn.points))
    axis = axis_near(solid, longest.frame, limit.SPLINE_SHARE * longest.radius)
    frame = Frame.from_axes(axis.origin, forward(axis.z))
    lines = [frame.inverse().point(turn.points) for turn in turns]
    angles = [np.unwrap(np.arctan2(line[:, 1], line[:, 0])) for line in lines]
    swept = np.array([each[-1] - each[0] for each in angles])
    rises = np.array([line[-1, 2] - line[0, 2] for line in lines])
    lead = math.tau * float(rises @ swept / (swept @ swept))
    radii = np.array([np.hypot(line[:, 0], line[:, 1]).mean() for line in lines])
    heights = np.concatenate(lines)[:, 2]
    depth = float(np.ptp(radii))
    if np.abs(swept).sum() < limit.LEAST_WINDING or depth < limit.SPLINE_SHARE * abs(lead):
        return None
    # Each helix is one corner of the thread's section along the axis, which repeats every lead.
    corners = [
        (line[:, 2] - lead * a / math.tau).mean() for line, a in zip(lines, angles, strict=True)
    ]
    phases = np.array(corners) / abs(lead)
    crest, root = (
        phases[np.abs(radii - r) < limit.CREST_BAND * depth] for r in (radii.max(), radii.min())
    )
    starts = next(n for n in range(8, 0, -1) if _repeats(crest, n) and _repeats(root, n))
    lead = math.copysign(starts * trued_pitch(abs(lead) / starts), lead)
    flank = float(np.abs((crest[:, None] - root + 0.5) % 1 - 0.5).min()) * abs(lead)
    frame = Frame(frame.rotation, frame.point([0, 0, heights.min()]))
    sizes = (float(np.ptp(heights)), 2 * float(radii.max()), 2 * float(radii.min()))
    thread = DrawnThread(
        (), frame, *sizes, abs(lead) / starts, lead, False, math.atan2(flank, depth)
    )
    return _with_faces(thread, solid)


def _repeats(phases: Vector, times: int) -> bool:
    moved = phases[:, None] + 1 / times - phases
    misses = np.abs((moved + 0.5) % 1 - 0.5).min(axis=1)
    return bool((misses < limit.SPLINE_SHARE).mean() > limit.REGULAR_SHARE)


def _ringed(solid: Solid) -> Iterator[DrawnThread]:
    """Threads that are drawn as like grooves, turned at even steps."""
    alike: dict[tuple[float, ...], list[tuple[Surface, Matrix]]] = defaultdict(list)
    least = math.pi / 2 - limit.RING_FLANK
    for face in solid.faces:
        cone = face.surface
        if cone and cone.kind is Shape.CONE and face.edges and cone.angle > least:
            x, y, _ = cone.local(face.rim).T
            axis, radii = forward(cone.frame.z), np.hypot(x, y)
            foot = cone.frame.origin - (cone.frame.origin @ axis) * axis
            place = np.round([*axis, *foot, radii.min(), radii.max()], 2) + 0.0
            alike[tuple(place.tolist())].append((cone, face.rim @ axis))
    for key, flanks in alike.items():
        cone, axis = flanks[0][0], forward(flanks[0][0].frame.z)
        facing = [each.min() for own, each in flanks if own.frame.z @ cone.frame.z > 0]
        steps = np.diff(np.unique(np.round(facing, 3)))
        if len(steps) + 1 < limit.FEWEST_REPEATS or len(facing) == len(flanks):
            continue
        pitch, heights = float(np.median(steps)), np.concatenate([each for _, each in flanks])
        is_even = np.mean(np.abs(steps - pitch) < limit.SAME_SIZE) >= limit.REGULAR_SHARE
        if is_even and limit.SHALLOWEST_RING < (key[-1] - key[-2]) / pitch < limit.DEEPEST_RING:
            start = cone.frame.origin + (heights.min() - cone.frame.origin @ axis) * axis
            sizes = (float(np.ptp(heights)), 2 * key[-1], 2 * key[-2], pitch)
            thread = DrawnThread(
                (), Frame.from_axes(start, axis), *sizes, 0.0, False, math.pi / 2 - cone.angle
            )
            if made := _with_faces(thread, solid):
                yield made


def _with_faces(thread: DrawnThread, solid: Solid) -> DrawnThread | None:
    """A thread with the faces that lie between its two diameters, which say if it is internal."""
    back, slack = thread.frame.inverse(), limit.CREST_BAND * thread.pitch
    faces, outward = [], 0.0
    for face in (face for face in solid.faces if face.edges):
        x, y, z = back.point(face.rim).T
        radii = np.hypot(x, y)
        is_between = (
            thread.minor / 2 - slack < radii.min() and radii.max() < thread.major / 2 + slack
        )
        is_within = z.min() > -thread.pitch and z.max() < thread.length + thread.pitch
        if not is_between or np.ptp(z) < limit.ROUNDING:
            continue
        faces += [face] if is_within else []
        # An outward face's edges run anticlockwise on a chart of angle and height. A longer face
        # counts too: where the ridge is a body of its own, only the core tells.
        first, last = (back.point(ends) for ends in face.segments)
        turn = np.arctan2(last[:, 1], last[:, 0]) - np.arctan2(first[:, 1], first[:, 0])
        heights = ((first[:, 2] + last[:, 2]) / 2).clip(0, thread.length)
        outward -= float(((turn + math.pi) % math.tau - math.pi) @ heights)
    # The inside and the outside of wound wire cancel, where a bore's faces add up to a whole tube.
    is_internal = outward < -limit.BORE_SHARE * math.tau * thread.length
    return replace(thread, faces=tuple(faces), is_internal=is_internal) if faces else None

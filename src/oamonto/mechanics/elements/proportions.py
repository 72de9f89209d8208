"""The sizes and proportions of a solid from which rules tell a screw, a nut, a bearing or a key.

Each is given under the name of its property in `ontology/proportions.ttl`, and in its unit.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.coils import find_coil, is_wire
from oamonto.mechanics.elements.outline import Outline, main_axes, side_count
from oamonto.mechanics.elements.raceways import ring_sizes
from oamonto.mechanics.elements.shanks import has_head_last, shank_sizes
from oamonto.mechanics.elements.sides import FaceRole
from oamonto.mechanics.elements.teeth import find_teeth
from oamonto.mechanics.elements.thread_sizes import ThreadSize, lead_in, pitch_in, thread_size
from oamonto.mechanics.elements.tooth_sizes import GEAR_DEPTH
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, cross
from oamonto.mechanics.geometry.rims import in_frame
from oamonto.mechanics.geometry.solids import Solid
from oamonto.mechanics.screw_theory import tilt

NamedSize: TypeAlias = tuple[str, float | int | bool | str]

MAX_FACES = 3000
"""Well above those of a bearing with its balls and cage, or a long screw with its thread."""
_BLOCK_FACES, _KEY_FACES, _CLIP_FACES = 20, 30, 100
"""A solid with more faces is not tried as a bored block, a key or a retaining ring."""
_MOST_STUBS = 40
"""Only so many of the widest thin cylinders are tried as a stub of shaft."""


@dataclass(frozen=True)
class Proportions:
    axis: Frame
    """As the ontology asks of `oam:hasElementAxis`."""
    sizes: dict[str, float | int | bool | str]


def measure(solid: Solid, threads: Sequence[ThreadSize], name: str = "") -> Proportions | None:
    """The proportions of a solid. Its name may give the pitch or the lead that is not drawn."""
    if len(solid.faces) > MAX_FACES or not all(f.edges or f.surface for f in solid.faces):
        return None
    size = float(np.ptp(solid.box, axis=0).max())
    gears = (row for row in find_teeth(solid) if row.depth_ratio > GEAR_DEPTH)
    if any(2 * row.tip > limit.GEAR_WHEEL * size for row in gears):
        return None
    found = _ball(solid) or _torus(solid) or _coil(solid) or _bar(solid)
    found = found or _turned(solid, threads)
    if is_wire(solid):
        found = found or Proportions(Frame.identity(), {})
        found.sizes["isSwept"] = True
    if _has_stub(solid):
        found = found or Proportions(Frame.identity(), {})
        found.sizes["hasStub"] = True
    if not found or found.sizes.get("hasDrawnThread"):
        return found
    thread = next((each for each in threads if each.name == found.sizes.get("nearestThread")), None)
    if thread and (pitch := pitch_in(name, thread)):
        found.sizes.update(measuredPitch=pitch, nearestThread=thread.named(pitch))
    if lead := lead_in(name):
        found.sizes["measuredLead"] = lead
    return found


def _has_stub(solid: Solid) -> bool:
    """Whether a thin shaft or spline stands out of a stout body."""
    points = np.concatenate([face.extremes for face in solid.faces])
    thickest = np.ptp(solid.box, axis=0).max() / 2 / limit.STUB
    shafts = [
        (face.surface.frame, face.surface.radius)
        for face in solid.faces
        if face.surface and face.surface.kind is Shape.CYLINDER and face.sign > 0
    ]
    shafts += [(r.frame, r.tip) for r in find_teeth(solid) if r.is_whole and not r.is_internal]
    thin = sorted((each for each in shafts if each[1] < thickest), key=lambda each: -each[1])
    for frame, radius in thin[:_MOST_STUBS]:
        x, y, z = in_frame(points, frame)
        radii = np.sqrt(x * x + y * y)
        if limit.STUB * radius < radii.max() < np.ptp(z) / limit.STOUT:
            tips = (z > z.max() - radius / 2, z < z.min() + radius / 2)
            if any(radius / 2 < radii[tip].max() < radius + limit.SAME_SIZE for tip in tips):
                return True
    return False


def _turned(solid: Solid, threads: Sequence[ThreadSize]) -> Proportions | None:
    axes = main_axes(solid)
    if not axes:
        return None
    if found := _open_ring(solid, axes, threads):
        return found
    outline = Outline(solid, axes[0])
    if outline.length < limit.SAME_SIZE or outline.radius < limit.SAME_SIZE:
        return None
    if outline.core and has_head_last(outline):
        outline = outline.reversed()
    sizes = dict(_overall(outline))
    if outline.core and (spindle := _spindle(outline)):
        return Proportions(outline.frame, sizes | spindle)
    if outline.turned_share < limit.LEAST_TURNED:
        is_thin = outline.length < limit.OPEN_RING_THICKNESS * 2 * outline.radius
        if outline.core or len(solid.faces) > (_CLIP_FACES if is_thin else _BLOCK_FACES):
            return None
        # A block or a plate with a hole, which may yet be a nut or a toothed washer.
        return Proportions(outline.frame, sizes | dict(_bored(outline, threads)))
    if outline.core and outline.flats and _is_capped(outline):
        sizes |= dict(_bored(outline, threads))
    elif outline.core:
        sizes |= shank_sizes(outline, threads)
    else:
        sizes |= dict(_bored(outline, threads)) | ring_sizes(outline)
    start = outline.frame.point([0, 0, float(sizes.get("measuredHeadHeight", 0))])
    return Proportions(Frame.from_axes(start, outline.frame.z), sizes)


def _overall(outline: Outline) -> Iterator[NamedSize]:
    outside = 2 * outline.radius
    yield "measuredOutside", outside
    yield "measuredWidth", outline.length
    yield "slenderness", outline.length / outside
    yield "boreRatio", outline.bore / outside
    yield "turnedShare", outline.turned_share
    yield "flatCount", side_count(outline.flats)
    if outline.flats:
        yield "measuredFlats", 2 * outline.flats[0].offset
    odd = [
        s
        for s in outline.with_role(FaceRole.FLAT, FaceRole.OTHER, FaceRole.TOOTH)
        if s not in outline.flats
    ]
    yield "oddFaceCount", len(odd)


def _bored(outline: Outline, threads: Sequence[ThreadSize]) -> Iterator[NamedSize]:
    """Of a solid with a hole right through."""
    drawn = outline.thread(is_internal=True)
    yield "hasDrawnThread", bool(drawn)
    if drawn and drawn.lead:
        yield from (
            ("boreFlankAngle", math.degrees(drawn.flank_angle)),
            ("measuredLead", drawn.lead),
        )
    spanner = 2 * outline.flats[0].offset if outline.flats else None
    lands = outline.lands(outline.inner)
    # The insert of a lock nut is narrower than its thread, but shorter.
    bore = drawn.major if drawn else 2 * max(lands, key=lambda land: land.length).radius
    yield "measuredBore", outline.bore or bore
    size = thread_size(threads, bore, spanner=spanner, pitch=drawn.pitch if drawn else None)
    if drawn and not size and (by_core := thread_size(threads, drawn.minor, spanner=spanner)):
        size = by_core if drawn.pitch < (1 + limit.THREAD_STRAY) * by_core.pitch else None
    if size:
        yield "nearestThread", size.named(drawn.pitch if drawn else None)
    yield "measuredDiameter", (diameter := size.diameter if size else bore)
    if pitch := drawn.pitch if drawn else size and size.pitch:
        yield "measuredPitch", pitch
    if spanner and diameter:
        yield "spannerRatio", spanner / diameter
    least = limit.MAIN_LAND * outline.length
    long = [land for land in outline.lands(outline.outer) if land.length > least]
    radii = {round(land.radius, 1) for land in long}
    radii |= {-round(land.radius, 1) for land in lands if land.length > least}
    is_straight = sum(land.length for land in long) > outline.length / 2
    yield "stepCount", max(0, len(radii) - 2) if is_straight else len(radii) + 1
    yield "gapAngle", math.degrees(outline.gap)
    yield from (("measuredShank", 2 * outline.radius), ("measuredLength", outline.length))


def _is_capped(outline: Outline) -> bool:
    """Whether a round hole runs through the flats and ends behind them, as in a cap nut."""
    assert outline.core
    flat = outline.flats[0]
    is_round = not outline.with_role(FaceRole.OTHER) and all(
        s.offset > 0 for s in outline.with_role(FaceRole.FLAT)
    )
    return (
        is_round
        and (
            flat.high < outline.core[0] + limit.SAME_SIZE
            or flat.low > outline.core[1] - limit.SAME_SIZE
        )
        and np.ptp(outline.core) < outline.radius
    )


def _spindle(outline: Outline) -> dict[str, float | int | bool | str] | None:
    """Of a stout body with a thin shaft that stands out of one end, and holes beside that."""
    steps, is_thin = np.diff(outline.steps), outline.outer < limit.THIN_SHAFT * outline.radius
    body = float(steps[outline.outer > limit.BODY * outline.radius].sum())
    for run, radii, sense in ((steps, outline.outer, 1), (steps[::-1], outline.outer[::-1], -1)):
        count = int(is_thin[::sense].argmin())
        length, radius = float(run[:count].sum()), float(radii[:count].max(initial=0))
        if count and length > 2 * radius > limit.SAME_SIZE and body > limit.STOUT * outline.radius:
            holes = {
                tuple(outline.frame.inverse().point(hole.frame.origin)[:2].round(1) + 0.0)
                for side in outline.with_role(FaceRole.OTHER)
                if (hole := side.face.surface)
                and hole.kind is Shape.CYLINDER
                and side.face.sign < 0
                if abs(hole.frame.z @ outline.frame.z) > math.cos(limit.NEARLY_PARALLEL)
                and hole.radius < limit.THIN_SHAFT * outline.radius
            }
            is_low = (radii[count:] < limit.BODY * outline.radius).cumprod().astype(bool)
            boss = float(run[count:][is_low].sum())
            if boss > body:  # The point of a wood screw is no shaft.
                continue
            return {
                "bossRatio": boss / outline.radius if boss > limit.SHORTEST_LAND else 0.0,
                "measuredShank": 2 * radius,
                "bodyRatio": body / (2 * outline.radius),
                "mountingHoleCount": len(holes),
            }
    return None


def _ball(solid: Solid) -> Proportions | None:
    first = solid.faces[0].surface
    for face in solid.faces:
        surface = face.surface
        if not first or not surface or surface.kind is not Shape.SPHERE or face.sign < 0:
            return None
        if math.dist(surface.frame.origin, first.frame.origin) > limit.SAME_SIZE:
            return None
    assert first
    sizes = {"isSphere": True, "measuredDiameter": 2 * first.radius}
    return Proportions(Frame.from_axes(first.frame.origin), dict(sizes))


def _torus(solid: Solid) -> Proportions | None:
    ring = solid.faces[0].surface
    if not ring or not all(
        f.surface and f.surface.kind is Shape.TORUS and f.sign > 0 for f in solid.faces
    ):
        return None
    if len({round(face.surface.radius, 2) for face in solid.faces if face.surface}) > 1:
        return None
    sizes: dict[str, float | int | bool | str] = {
        "isTorus": True,
        "measuredBore": 2 * (ring.radius - ring.tube),
        "measuredOutside": 2 * (ring.radius + ring.tube),
        "measuredWidth": 2 * ring.tube,
    }
    return Proportions(Frame(ring.frame.rotation, ring.frame.point([0, 0, -ring.tube])), sizes)


def _coil(solid: Solid) -> Proportions | None:
    if not (coil := find_coil(solid)):
        return None
    sizes: dict[str, float | int | bool | str] = {
        "measuredBore": coil.bore,
        "measuredOutside": coil.outside,
        "measuredLength": coil.length,
        "coilLength": 2 * coil.length / max(coil.outside - coil.bore, limit.ROUNDING),
    }
    return Proportions(coil.frame, sizes)


def _open_ring(
    solid: Solid, axes: list[Frame], threads: Sequence[ThreadSize]
) -> Proportions | None:
    """A thin ring with a gap, about the axis of the groove that it would sit in."""
    size = np.ptp(solid.box, axis=0).max()
    heights = np.concatenate([face.extremes for face in solid.faces]) @ axes[0].z
    if np.ptp(heights) > limit.OPEN_RING_THICKNESS * size or len(solid.faces) > _CLIP_FACES:
        return None
    tried = (Outline(solid, axis) for axis in axes[:2] if tilt(axis.z, axes[0].z) < limit.PARALLEL)
    outlines = [
        each
        for each in tried
        if each.gap > limit.PARALLEL and each.bore > limit.OPEN_RING_BORE * 2 * each.radius
    ]
    if not outlines:
        return None

    def seat(outline: Outline) -> float:
        """The area of its innermost or outermost face. Its lugs stand out on the other side."""
        return sum(
            s.area
            for s in outline.with_role(FaceRole.ROUND)
            if min(s.radii.min() - outline.bore / 2, outline.radius - s.radii.max())
            < limit.SAME_SIZE
        )

    outline = max(outlines, key=seat)
    sizes = dict(_overall(outline)) | dict(_bored(outline, threads))
    # The outside of a circlip is round, but about another axis than its bore.
    skin = [side for side in outline.sides if outline.is_outside(side)]
    curved = sum(side.area for side in skin if side.kind is not Shape.PLANE)
    sizes["turnedShare"] = curved / (sum(side.area for side in skin) or math.inf)
    return Proportions(outline.frame, sizes)


def _bar(solid: Solid) -> Proportions | None:
    """A flat-sided bar along z, whose ends are square or round, or a half disc."""
    kinds = {face.surface and face.surface.kind for face in solid.faces}
    if len(solid.faces) > _KEY_FACES or not kinds <= {
        Shape.PLANE,
        Shape.CYLINDER,
        Shape.CONE,
        Shape.TORUS,
    }:
        return None
    surfaces = [(face, face.surface) for face in solid.faces if face.surface]
    planes = sorted(
        ((f, s) for f, s in surfaces if s.kind is Shape.PLANE), key=lambda each: -_span(each[0].rim)
    )
    rounds = [s for f, s in surfaces if s.kind is Shape.CYLINDER and f.sign > 0]
    if len(planes) < 3 or any(f.sign < 0 for f, s in surfaces if s.kind is Shape.CYLINDER):
        return None
    first = planes[0][1].frame.z
    second = next((s.frame.z for _, s in planes if abs(s.frame.z @ first) < limit.PARALLEL), None)
    if second is None:
        return None
    frame = Frame.from_axes(z=cross(first, second), x=first)
    points = np.concatenate([face.extremes for face in solid.faces])
    points = np.concatenate([points, *_furthest(solid, frame)]) @ frame.rotation
    low, high = points.min(axis=0), points.max(axis=0)
    size = high - low
    # Each large flat is a side of the box, so that the bar has no step and no slot.
    for face, plane in planes:
        local = face.rim @ frame.rotation
        is_side = any(
            np.abs(local - end).max(axis=0).min() < limit.SAME_SIZE for end in (low, high)
        )
        is_slanted = np.abs(plane.frame.z @ frame.rotation).max() < math.cos(limit.NEARLY_PARALLEL)
        is_chamfer = is_slanted and np.ptp(local, axis=0).min() < limit.EDGE_BREAK * size.min()
        if not is_side and not is_chamfer:
            return None
    ends = [each for each in rounds if each.radius > limit.EDGE_BREAK * size.min()]
    if any(abs(each.frame.z @ frame.z) > limit.PARALLEL for each in ends):
        return None
    height, width = sorted(size[:2])
    sizes = {
        "measuredWidth": width,
        "measuredHeight": height,
        "measuredLength": size[2],
        "slenderness": size[2] / width,
        "sectionRatio": height / width,
        "barSection": f"{round(width, 1):g}x{round(height, 1):g}",
        "endRadiusRatio": max((each.radius for each in ends), default=0.0) / size[2],
    }
    start = frame.point([*((low + high) / 2)[:2], low[2]])
    return Proportions(Frame(frame.rotation, start), dict(sizes))


def _furthest(solid: Solid, frame: Frame) -> Iterator[np.ndarray]:
    """Where its round faces reach furthest along the axes, which is between their edges' points."""
    for face in solid.faces:
        if (surface := face.surface) and surface.kind is Shape.CYLINDER:
            across = frame.rotation.T[np.abs(surface.frame.z @ frame.rotation) < limit.PARALLEL]
            middle = surface.frame.point([0, 0, surface.local(face.rim)[:, 2].mean()])
            points = middle + surface.radius * np.concatenate([across, -across])
            yield points[face.covers(points)]


def _span(points: np.ndarray) -> float:
    return float(np.linalg.norm(np.ptp(points, axis=0))) if len(points) else 0.0

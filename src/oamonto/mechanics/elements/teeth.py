"""Finding the rows of teeth on a solid: of gears and racks, and of knurls, splines and pulleys.

Rules tell which is which from their sizes. Lengths are in mm, angles in rad.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.lobes import find_lobes, is_one_surface
from oamonto.mechanics.elements.repeats import (
    Repeat,
    RepeatStep,
    axis_near,
    find_repeats,
)
from oamonto.mechanics.elements.tooth_rows import ToothRow, bevel_row, rack_row, wheel_row
from oamonto.mechanics.elements.tooth_sizes import GEAR_DEPTH
from oamonto.mechanics.frames import Frame, Matrix, Vector, unit
from oamonto.mechanics.geometry.rims import Rims, in_frame
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import forward
from oamonto.mechanics.topology import Groups


@lru_cache(maxsize=16)
def find_teeth(solid: Solid) -> list[ToothRow]:
    """The rows of teeth on a solid, in the order of their first faces."""
    rows: list[ToothRow] = []
    taken: set[Face] = set()
    for repeat in find_repeats(solid):
        step = _trued(repeat.step, solid)
        for faces in _bands(Repeat(step, tuple(f for f in repeat.faces if f not in taken))):
            if row := _row(step, faces):
                rows.append(row := replace(row, faces=_with_odd_ones(row, solid)))
                taken.update(row.faces)
    for wavy, sense in find_lobes(solid, taken):
        lines = [edge.points for face in wavy.faces for edge in face.edges]
        row = wheel_row(_trued(wavy.step, solid), list(wavy.faces), lines, sense)
        is_lobed = is_one_surface(wavy.faces)
        # Any outline has some wave in it, so faces that do not repeat must be as deep as a gear's.
        if row and (is_lobed or row.depth_ratio > GEAR_DEPTH):
            whole = (-math.pi, math.pi)
            rows.append(replace(row, drawn=round(row.count), span=whole, is_lobed=is_lobed))
            taken.update(row.faces)
    order = {face: number for number, face in enumerate(solid.faces)}
    return sorted(rows, key=lambda row: order[row.faces[0]])


def _trued(step: RepeatStep, solid: Solid) -> RepeatStep:
    """A turn that is a whole share of a circle, about a cylinder's axis, where it nearly is."""
    if step.is_straight:
        return step
    count = math.tau / step.size
    size = math.tau / round(count) if abs(count - round(count)) < limit.WHOLE_COUNT else step.size
    own = axis_near(solid, step.frame, limit.SAME_SIZE)
    origin, axis = own.point([0, 0, own.inverse().point(step.frame.origin)[2]]), own.z
    return RepeatStep(Frame.from_axes(origin, forward(axis)), size, False)


def _bands(repeat: Repeat) -> Iterator[list[Face]]:
    """The faces of a pattern that touch when seen along its step, as those of one gear do."""
    if len(faces := repeat.faces) < limit.FEWEST_REPEATS:
        return
    rims = Rims.of(faces)
    x, y, z = in_frame(rims.points, repeat.step.frame)
    seen = y if repeat.step.is_straight else np.sqrt(x * x + y * y)
    boxes = np.column_stack(
        [end(v) for end in (rims.by_rim.min, rims.by_rim.max) for v in (seen, z)]
    )
    kinds, kind_of = np.unique(np.round(boxes, 2), axis=0, return_inverse=True)
    meets = (kinds[:, None, :2] <= kinds[:, 2:] + limit.SAME_SIZE).all(axis=2)
    groups, bands = Groups[int](), defaultdict(list)
    for both in np.argwhere(np.triu(meets & meets.T, 1)).tolist():
        groups.join(both)
    for face, kind in zip(faces, kind_of.ravel().tolist(), strict=True):
        bands[groups.find(kind)].append(face)
    yield from (members for members in bands.values() if len(members) >= limit.FEWEST_REPEATS)


def _row(step: RepeatStep, faces: list[Face]) -> ToothRow | None:
    """The teeth that a band of faces makes, unless they make holes, facets or fins."""
    rims = Rims.of(faces)
    middles, areas = (
        step.frame.inverse().point(rims.middles),
        rims.vector_areas @ step.frame.rotation,
    )
    if not step.is_straight:
        x, y = (middles[:, :2] / np.maximum(np.hypot(*middles[:, :2].T), NOISE)[:, None]).T
        along, out = areas[:, 1] * x - areas[:, 0] * y, areas[:, 0] * x + areas[:, 1] * y
        areas = np.column_stack([along, out, areas[:, 2]])
    sizes = np.maximum(np.linalg.norm(areas, axis=1), NOISE)
    if (up := _way_up(areas, sizes)) is None:
        return None
    is_end = np.abs(areas[:, 1:] @ [-up[1], up[0]]) > math.cos(limit.MOSTLY_ALONG) * sizes
    working = [face for face, end in zip(faces, is_end, strict=True) if not end]
    lines = list({edge.key: edge.points for face in working for edge in face.edges}.values())
    if not lines:
        return None
    if step.is_straight:
        return rack_row(step, working, lines, step.frame.direction([0, *up]))
    if abs(up[1]) > math.sin(limit.LEAST_CONE) and (bevel := bevel_row(step, working, lines, up)):
        return bevel
    is_radial = abs(up[0]) > abs(up[1])
    return wheel_row(step, working, lines, math.copysign(1, up[0])) if is_radial else None


def _way_up(areas: Matrix, sizes: Vector) -> Vector | None:
    """From root to tip, by the faces' areas along the row, out of it and across it."""
    # The flanks of a tooth push against each other, but for what they both push up.
    flanks = np.abs(areas[:, 0]) > limit.STEEP_FLANK * sizes
    up = areas[flanks, 1:].sum(axis=0)
    if math.hypot(*up) < limit.LEAST_PUSH * sizes.sum():
        up = areas[:, 1:].sum(axis=0)
    if math.hypot(*up) < limit.LEAST_PUSH * sizes.sum():
        return None
    return unit(up)


def _with_odd_ones(row: ToothRow, solid: Solid) -> tuple[Face, ...]:
    """A row's faces, and those among them that a seam or the row's end has cut differently."""
    back, own = row.frame.inverse(), set(row.faces)

    def seen(points: Matrix) -> Matrix:
        x, y, z = back.point(points).T
        return np.column_stack([y if row.is_straight else np.hypot(x, y), z])

    room = seen(np.concatenate([face.rim for face in row.faces]))
    low, high = room.min(axis=0) - limit.SAME_SIZE, room.max(axis=0) + limit.SAME_SIZE
    beside = {edge.key for face in row.faces for edge in face.edges}
    others = (face for face in solid.faces if face.edges and face not in own)
    for face in [*(waiting := list(others)), *reversed(waiting)]:
        if face not in own and any(edge.key in beside for edge in face.edges):
            points = seen(face.rim)
            is_end = np.ptp(points[:, 1]) < limit.ROUNDING
            if not is_end and (points >= low).all() and (points <= high).all():
                own.add(face)
                beside.update(edge.key for edge in face.edges)
    return tuple(face for face in solid.faces if face in own)

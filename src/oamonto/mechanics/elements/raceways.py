"""The balls, rollers, raceways and shields of a ring-shaped solid. Lengths are in mm."""

import math

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.elements.outline import Outline
from oamonto.mechanics.elements.sides import FaceRole, Side
from oamonto.mechanics.feature_shapes import Shape

_OFF_HUNDREDTHS, _OFF_TENTHS = 1e-4, 1e-3
"""These keep round figures off the borders between classes."""


def ring_sizes(outline: Outline) -> dict[str, float | int | bool | str]:
    """What shows that a solid with a bore is a bearing, or a ring of one."""
    seats = [
        land for land in outline.lands(outline.outer) if land.radius > limit.SEAT * outline.radius
    ]
    shares: dict[float, float] = {}
    for land in seats:
        shares[round(land.radius, 3)] = shares.get(round(land.radius, 3), 0) + land.length
    seat = max(shares, key=lambda radius: shares[radius], default=outline.radius)
    section = seat - outline.bore / 2
    if section < limit.SAME_SIZE:
        return {}
    is_bore = outline.inner < outline.bore / 2 + limit.SAME_SIZE
    bore_share = float(np.diff(outline.steps)[is_bore].sum())
    return {
        "measuredSeat": 2 * seat,
        "seatShare": min(shares.get(seat, 0), bore_share) / outline.length,
        "sectionRatio": outline.length / section,
        "shieldCount": sum(_has_shield(outline, seat, end) for end in (0.0, outline.length)),
        "racewayCount": len({round(s.low + s.high, 1) for s in _raceways(outline, section)}),
    } | _rolling(outline)


def _has_shield(outline: Outline, seat: float, end: float) -> bool:
    """Whether an end shows an inner ring, an outer ring and something shallow between them."""
    bore = outline.bore / 2
    depth = limit.SHIELD_DEPTH * outline.length
    rings = [
        s
        for s in outline.with_role(FaceRole.END)
        if abs(s.low - end) < limit.RING_FACE * outline.length
    ]
    band = limit.RING_SHARE * (seat - bore)
    inner = [s.radii.max() for s in rings if s.radii.min() < bore + band]
    outer = [s.radii.min() for s in rings if s.radii.max() > seat - band]
    if not inner or not outer or max(outer) - min(inner) < band:
        return False
    middle = (min(inner) + max(outer)) / 2
    between = (
        s
        for s in outline.with_role(FaceRole.END, FaceRole.ROUND)
        if s.radii.min() < middle < s.radii.max()
    )
    return any(min(abs(s.low - end), abs(s.high - end)) < depth for s in between)


def _raceways(outline: Outline, section: float) -> list[Side]:
    """The hollow round grooves in the bore or the outside, shallower than a half circle."""
    return [
        side
        for side in outline.with_role(FaceRole.ROUND)
        if (torus := side.face.surface)
        and torus.kind is Shape.TORUS
        and side.face.sign < 0
        and torus.tube > limit.RACEWAY_RADIUS * section
        and torus.tube / 2 < side.high - side.low < 2 * torus.tube - limit.SAME_SIZE
        and side.low - limit.SAME_SIZE
        < (torus.frame.origin - outline.frame.origin) @ outline.frame.z
        < side.high + limit.SAME_SIZE
    ]


def _rolling(outline: Outline) -> dict[str, float | int | bool | str]:
    """The most numerous like balls or rollers that stand on a circle about the axis."""
    back = outline.frame.inverse()
    alike: dict[tuple[Shape, float, float], dict[tuple[float, ...], Side]] = {}
    for side in outline.with_role(FaceRole.OTHER, FaceRole.TOOTH):
        surface = side.face.surface
        if not surface or side.face.sign < 0 or surface.kind in (Shape.PLANE, Shape.TORUS):
            continue
        centre, radius = surface.frame.origin, surface.radius
        if surface.kind is not Shape.SPHERE:
            x, y, z = surface.local(side.face.rim).T
            radius = float(np.hypot(x, y).max())
            centre = surface.frame.point([0, 0, (z.min() + z.max()) / 2])
            is_whole = surface.kind is Shape.CONE or side.area > limit.ROLLER_ARC * radius * np.ptp(
                z
            )
            if np.ptp(z) < radius or not is_whole:
                continue
        x, y, z = back.point(centre)
        key = (
            surface.kind,
            round(radius + _OFF_HUNDREDTHS, 2),
            round(math.hypot(x, y) + _OFF_TENTHS, 1),
        )
        alike.setdefault(key, {})[tuple(np.round([x, y, z], 1) + 0.0)] = side
    fewest = {Shape.SPHERE: limit.FEWEST_BALLS}
    rows = {
        k: row for k, row in alike.items() if len(row) >= fewest.get(k[0], limit.FEWEST_ROLLERS)
    }
    if not rows:
        return {"measuredRolling": 0}
    # The rivets of a cage are smaller than the balls.
    (kind, radius, circle), row = max(rows.items(), key=lambda each: each[0][1])
    (*_, level), side = next(iter(row.items()))
    assert side.face.surface
    at = np.abs(outline.levels - level).argmin()
    is_radial = (
        outline.inner[at] < circle - radius - limit.SAME_SIZE
        and outline.outer[at] > circle + radius + limit.SAME_SIZE
    )
    is_between = min(level, outline.length - level) > radius + limit.SAME_SIZE
    is_across = abs(side.face.surface.frame.z @ outline.frame.z) < math.sin(limit.MOSTLY_ALONG)
    # No ring of a thrust bearing reaches across its balls.
    seat = (s for s in outline.with_role(FaceRole.ROUND) if s.radii.min() > circle + radius)
    is_open = not any(
        s.low - limit.SAME_SIZE <= level <= s.high + limit.SAME_SIZE and s.high - s.low > radius
        for s in seat
    )
    is_thrust = is_open if kind is Shape.SPHERE else is_across
    if not (is_between if is_thrust else is_radial):
        return {"measuredRolling": 0}
    sizes: dict[str, float | int | bool | str] = {
        "measuredRolling": len(row),
        "rollingForm": kind.name.lower(),
        "isAxialRow": bool(is_thrust),
    }
    if kind is not Shape.SPHERE:
        length = float(np.ptp(side.face.surface.local(side.face.rim)[:, 2]))
        sizes["rollerRatio"] = length / (2 * radius)
    return sizes

"""What kind of place an overlap is: a sleeve round a shaft, the teeth of two gears, or neither.

Rules tell from these measurements which overlaps are meant. Lengths are in mm, angles in rad.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.mesh import Manifold
from oamonto.mechanics.geometry.overlap_thresholds import (
    LEAST_OVERLAP_DEPTH,
    LEAST_SLEEVE_BORE,
    LEAST_SLEEVE_WRAP,
    LEAST_THREAD_ROOT,
    SAME_SLEEVE,
    TOOTH_BAND_MARGIN,
)
from oamonto.mechanics.geometry.overlap_volumes import shared_volume
from oamonto.mechanics.geometry.overlaps import Piece, pieces_of, shared
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.geometry.tracks import tracks_of, wrap_of

_CORE = 0.98
"""The share of a bore's radius that is clear of its facets."""
_WITHIN, _BEYOND, _CLEAR = 0.97, 1.03, 0.05
"""A sleeve is probed at these shares of its radii and so many mm further, clear of its facets."""
_ROUND = (Shape.CYLINDER, Shape.CONE)


@dataclass(frozen=True)
class Sleeve:
    """An overlap that goes round an axis: a shaft that is larger than its hole."""

    inner: float
    outer: float
    """Its diameters."""
    first_is_inside: bool


@dataclass(frozen=True, eq=False)
class Zone:
    """All of one kind that two solids share, in the frame of the first."""

    volume: float
    doubt: float
    """How much the volume may be off."""
    area: float
    depth: float
    centre: Vector
    sleeve: Sleeve | None = None
    is_in_teeth: bool = False


@dataclass(frozen=True, eq=False)
class ToothBand:
    """The ring that a gear's teeth fill as it turns about z, or a rack's bar along x."""

    frame: Frame
    limits: Matrix
    """The least and the most of: x on a rack, else zero; y on a rack, else the radius; and z."""
    is_straight: bool

    @classmethod
    def around(cls, points: Matrix, frame: Frame, *, is_straight: bool) -> "ToothBand":
        limits = boxes.box_of(cls(frame, points, is_straight)._coordinates(points))
        return cls(frame, boxes.grown(limits, TOOTH_BAND_MARGIN), is_straight)

    def holds(self, points: Matrix) -> bool:
        here = self._coordinates(points)
        return bool(((self.limits[0] <= here) & (here <= self.limits[1])).all())

    @property
    def manifold(self) -> Manifold:
        import manifold3d

        (x, y, z), (_, far_y, far_z) = self.limits
        if self.is_straight:
            band = manifold3d.Manifold.cube(np.ptp(self.limits, axis=0)).translate((x, y, z))
        else:
            y, far_y = max(y, 0.0), far_y / math.cos(math.pi / 64)
            outline = [(y, z), (far_y, z), (far_y, far_z), (y, far_z)]
            band = manifold3d.CrossSection([outline]).revolve(64)
        return band.transform(self.frame.matrix[:3])

    def _coordinates(self, points: Matrix) -> Matrix:
        x, y, z = self.frame.inverse().point(points).T
        return np.array([x, y, z] if self.is_straight else [0 * x, np.sqrt(x * x + y * y), z]).T


def find_zones(
    first: Solid, second: Solid, at: Frame, teeth: Sequence[Sequence[ToothBand]] = ((), ())
) -> list[Zone]:
    """The overlaps of two solids with these teeth, the second lying `at` a frame in the first's."""
    pieces, back, zones = shared(first.mesh, second.mesh, at), at.inverse(), []

    def zone(own: list[Piece], sleeve: Sleeve | None = None, *, is_in_teeth: bool = False) -> Zone:
        deepest = max(own[:4], key=lambda piece: round(piece.thickness, 3))
        sizes = *shared_volume(own, first, second, at), sum(each.mesh.area for each in own)
        return Zone(*sizes, deepest.thickness, deepest.centre, sleeve, is_in_teeth)

    in_teeth = [
        piece
        for piece in pieces
        if any(band.holds(piece.mesh.vertices) for band in teeth[0])
        and any(band.holds(back.point(piece.mesh.vertices)) for band in teeth[1])
    ]
    if in_teeth:
        zones.append(zone(in_teeth, is_in_teeth=True))
        pieces = [piece for piece in pieces if piece not in in_teeth]
    for axis, bores in _axes(first, second, at, pieces):
        parted = [_parted(piece, axis, bores) for piece in pieces]
        if found := _sleeve(first, axis, [each for around, _ in parted for each in around]):
            zones.append(zone(*found))
            pieces = [e for around, tips in parted for e in (*around, *tips) if e not in found[0]]
    return [*zones, zone(pieces)] if pieces else zones


def bare_faces(solid: Solid) -> tuple[Face, ...]:
    """All that `find_zones` reads of a solid's faces: their surfaces and boxes."""
    return tuple(Face(f.key, (), f.surface, f.sign, samples=f.box) for f in solid.faces)


def _axes(
    first: Solid, second: Solid, at: Frame, pieces: list[Piece]
) -> list[tuple[Frame, set[float]]]:
    """The axes of round faces that pass among some pieces, each with the radii of its holes."""
    if not pieces:
        return []
    room = boxes.box_of(np.concatenate([piece.box for piece in pieces]))
    middle, reach = room.mean(axis=0), float(np.linalg.norm(np.ptp(room, axis=0))) / 2
    axes: dict[bytes, tuple[Frame, set[float]]] = {}
    for solid, frame in ((first, Frame.identity()), (second, at)):
        for face in solid.faces_near(boxes.moved(boxes.grown(room, reach), frame.inverse())):
            if face.surface and face.surface.kind in _ROUND:
                own = frame @ face.surface.frame
                foot = own.origin + own.z * ((middle - own.origin) @ own.z)
                if math.dist(foot, middle) < reach:
                    line = np.append(foot.round(2), np.outer(own.z, own.z).round(3)) + 0.0
                    _, bores = axes.setdefault(line.tobytes(), (Frame(own.rotation, foot), set()))
                    if face.surface.kind is Shape.CYLINDER and face.sign < 0:
                        bores.add(face.surface.radius)
    return sorted(axes.values(), key=lambda each: round(math.dist(each[0].origin, middle), 2))


def _parted(piece: Piece, axis: Frame, bores: set[float]) -> tuple[list[Piece], list[Piece]]:
    """A screw's thread, and its tip where that has run into the bottom of its hole."""
    import manifold3d

    if not bores:
        return [piece], []
    (inner, low), (outer, high) = boxes.box_of(
        tracks_of(piece.mesh, axis.inverse(), turns=True).reshape(-1, 2)
    )
    bore = max((each for each in bores if LEAST_THREAD_ROOT < each / outer < 1), default=0)
    if not bore or inner > LEAST_THREAD_ROOT * outer:
        return [piece], []
    core = manifold3d.Manifold.cylinder(high - low + 2, _CORE * bore, _CORE * bore, 64)
    core = core.translate((0, 0, low - 1)).transform(axis.matrix[:3])
    within, around = map(pieces_of, piece.mesh.manifold.split(core))
    return around, within


def _sleeve(first: Solid, axis: Frame, pieces: list[Piece]) -> tuple[list[Piece], Sleeve] | None:
    """Those pieces that together make a sleeve round an axis, if any do."""
    back, found = axis.inverse(), list[tuple[Piece, float, float]]()
    for piece in pieces:
        radii = np.hypot(*back.point(piece.mesh.vertices)[:, :2].T)
        if radii.min() > LEAST_SLEEVE_BORE * radii.max():
            inner = float(tracks_of(piece.mesh, back, turns=True)[:, 0, 0].min())
            if inner > LEAST_SLEEVE_BORE * radii.max():
                found.append((piece, inner, float(radii.max())))
    # Pieces that lie further out than the largest one reaches are something else.
    found = [
        each for each in found if each[1] < found[0][2] and each[2] < SAME_SLEEVE * found[0][2]
    ]
    if not found:
        return None
    points = back.point(np.concatenate([piece.mesh.vertices for piece, *_ in found]))
    if wrap_of(points) < LEAST_SLEEVE_WRAP:
        return None
    inner, outer = min(each[1] for each in found), max(each[2] for each in found)
    turn = np.arange(8) * math.tau / 8
    ring = np.column_stack([np.cos(turn), np.sin(turn), 0 * turn])
    middle = [0, 0, boxes.box_of(points)[:, 2].mean()]
    within, beyond = (
        first.mesh.contains(axis.point(radius * ring + middle)).sum()
        for radius in (_WITHIN * inner - _CLEAR, _BEYOND * outer + _CLEAR)
    )
    sizes = 2 * inner - LEAST_OVERLAP_DEPTH, 2 * outer + LEAST_OVERLAP_DEPTH
    return [piece for piece, *_ in found], Sleeve(*sizes, bool(within > beyond))

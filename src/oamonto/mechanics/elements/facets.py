"""The helices of a thread or a worm that is drawn in short facets. Lengths are in mm.

No edge of such a thread is a helix, but the corners of its facets lie on them.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from oamonto.mechanics.elements import thresholds as limit
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame, Matrix, Vector
from oamonto.mechanics.geometry.solids import Face
from oamonto.mechanics.geometry.surfaces import fit_round
from oamonto.mechanics.screw_theory import forward

_FEWEST_FACETS = 24
"""A solid with fewer small faces is not searched. Two turns of a coarse V thread have more."""
_FACET_EDGES = 4


def faceted_helices(faces: Sequence[Face]) -> Iterator[tuple[Frame, Matrix, float]]:
    """Each run of corners on a helix: a frame on its axis, the corners in order, and its lead."""
    facets = [
        face
        for face in faces
        if 0 < len(face.edges) <= _FACET_EDGES
        and (not face.surface or face.surface.kind is Shape.PLANE)
    ]
    if len(facets) < _FEWEST_FACETS:
        return
    edges = {edge.key: edge.points for face in facets for edge in face.edges}.values()
    ends = np.array([[line[0] for line in edges], [line[-1] for line in edges]])
    for frame in _axes(faces):
        if lead := _lead(*(_polar(frame, each) for each in ends)):
            corners = np.unique(ends.reshape(-1, 3).round(4), axis=0)
            yield from ((frame, run, lead) for run in _runs(frame, corners, lead))
            return


def _axes(faces: Sequence[Face]) -> Iterator[Frame]:
    """Those of the cylinder and of the flat that have the most edges, as a core and an end do."""
    for kind in (Shape.CYLINDER, Shape.PLANE):
        own = (face for face in faces if face.surface and face.surface.kind is kind)
        face = max(own, key=lambda each: len(each.edges), default=None)
        if face and face.surface and face.edges:
            frame = face.surface.frame
            if kind is Shape.PLANE:
                points = face.surface.local(np.concatenate([f.rim for f in faces if f.edges]))
                frame = Frame(frame.rotation, frame.point([*_centre(points[:, :2]), 0]))
            yield Frame.from_axes(frame.origin, forward(frame.z))


def _centre(points: Matrix) -> Vector:
    """That of the circle through the outermost points."""
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    radii = np.linalg.norm(points - centre, axis=1)
    return fit_round(points[radii > (1 - limit.LEAST_STEP) * radii.max()])[0]


def _polar(frame: Frame, points: Matrix) -> Matrix:
    """Rows of radius, turns and height."""
    x, y, z = frame.inverse().point(points).T
    return np.array([np.hypot(x, y), np.arctan2(y, x) / math.tau, z])


def _lead(first: Matrix, last: Matrix) -> float | None:
    """The lead at which edges of one radius go furthest round. The diagonals go less far."""
    out, turns, rise = last - first
    turns = (turns + 0.5) % 1 - 0.5
    winds = (np.abs(out) < limit.SAME_SIZE) & (np.abs(rise) > limit.ROUNDING)
    winds &= (np.abs(turns) > limit.PARALLEL) & (np.abs(turns) < limit.WIDEST_STEP / math.tau)
    leads, turns = rise[winds] / turns[winds], np.abs(turns[winds])
    if len(leads) < _FEWEST_FACETS:
        return None
    order = np.argsort(leads)
    passed = np.concatenate([[0], turns[order].cumsum()])
    low, high = (
        passed[np.searchsorted(leads[order], leads + side * limit.SPLINE_SHARE * np.abs(leads))]
        for side in (-1, 1)
    )
    usual = leads[(high - low).argmax()]
    alike = np.abs(leads / usual - 1) < limit.SPLINE_SHARE
    is_wound = abs(usual) < limit.STEEPEST_LEAD * first[0, winds][alike].max()
    is_long = math.tau * turns[alike].sum() > limit.LEAST_WINDING
    return float(np.average(leads[alike], weights=turns[alike])) if is_wound and is_long else None


def _runs(frame: Frame, corners: Matrix, lead: float) -> Iterator[Matrix]:
    """The corners that have one radius and one place in the thread's section, along the axis."""
    radii, turns, heights = _polar(frame, corners)
    places = (heights / lead - turns) % 1
    for ring in _groups(radii, limit.SAME_SIZE):
        # The section is opened where it has no corner, since its places go round.
        own = np.sort(places[ring])
        start = own[(np.diff(own, append=own[0] + 1).argmax() + 1) % len(own)]
        for group in _groups((places[ring] - start) % 1, limit.SAME_SIZE / abs(lead)):
            helix = ring[group]
            for run in _groups(heights[helix], abs(lead) * limit.WIDEST_STEP / math.tau):
                if np.ptp(heights[helix[run]]) > abs(lead) / 2:
                    yield corners[helix[run]]


def _groups(values: Vector, gap: float) -> list[np.ndarray]:
    """The places of some values in rising order, parted where two lie over a gap apart."""
    order = np.argsort(values)
    groups = np.split(order, np.flatnonzero(np.diff(values[order]) > gap) + 1)
    return [each for each in groups if len(each) >= limit.FEWEST_REPEATS]

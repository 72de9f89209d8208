"""Worms that are drawn in flat facets, whose sizes are known by construction."""

import math
from itertools import pairwise

import pytest
from pytest import approx
from swept_solids import loft, place, polygon, shaft, wheel

from oamonto.mechanics.elements.threads import find_threads, rows_beside_threads
from oamonto.mechanics.geometry.solids import Solid

LEAN = math.tan(math.radians(20))


def faceted_worm(starts, hand, facets):
    """Two turns of module 1 on a pitch diameter of 12, in triangles."""
    root, tip = math.pi / 4 + 1.25 * LEAN, math.pi / 4 - LEAN
    section = [(4.75, -root), (7, -tip), (7, tip), (4.75, root)]
    faces = []
    for start in range(starts):
        steps = [(hand * math.tau * n / facets, starts * n / facets) for n in range(2 * facets + 1)]
        rings = [
            [(r * math.cos(a), r * math.sin(a), 2 + z + math.pi * (up + start)) for r, z in section]
            for a, up in steps
        ]
        for a, b in pairwise(rings[::hand]):
            for k in range(3):
                faces += [polygon([a[k], b[k], b[k + 1]]), polygon([a[k], b[k + 1], a[k + 1]])]
    core = shaft((4.75, 4 + 3 * starts * math.pi))
    return Solid.joined([core, Solid(tuple(faces))]).moved(place(3, 4, 5, tilt=0.7))


@pytest.mark.parametrize(("starts", "hand", "facets"), [(1, 1, 24), (2, -1, 12)])
def test_a_faceted_worm_has_its_lead_and_its_diameters(starts, hand, facets):
    solid = faceted_worm(starts, hand, facets)
    [thread] = find_threads(solid)
    assert (thread.starts, thread.is_internal) == (starts, False)
    sizes = (thread.lead, thread.major, thread.minor, math.degrees(thread.flank_angle))
    assert sizes == approx((hand * starts * math.pi, 14, 9.5, 20), rel=1e-3)
    assert rows_beside_threads(solid) == []


def test_the_facets_of_a_gear_are_no_thread():
    assert find_threads(loft(wheel(20, missing=8), 5)) == []

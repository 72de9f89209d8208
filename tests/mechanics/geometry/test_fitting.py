import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.fitting import recognise
from oamonto.mechanics.geometry.surfaces import ELEMENTARY, Surface

SIZES = {
    Shape.PLANE: {},
    Shape.CYLINDER: {"radius": 7},
    Shape.CONE: {"angle": 0.4},
    Shape.SPHERE: {"radius": 7},
    Shape.TORUS: {"radius": 20, "tube": 4},
}


@given(st.sampled_from(ELEMENTARY), st.integers(0, 10_000))
def test_any_piece_of_a_surface_in_any_place_gives_it_back(kind, seed):
    random = np.random.default_rng(seed)
    surface = Surface(
        kind, Frame.from_axes(random.normal(0, 500, 3), random.normal(size=3)), **SIZES[kind]
    )
    u = random.uniform(0, 6) + np.linspace(0, random.uniform(0.8, 6), 9)
    v = np.linspace(0.2, 1.4, 9) * (20 if kind is Shape.CONE else 1)
    points = surface.at(*np.meshgrid(u, v)).reshape(-1, 3)
    normals = surface.normals(points) * random.choice([-1, 1])
    rough, found = recognise(
        [(points + random.normal(0, 0.1, points.shape), normals), (points, normals)]
    )
    assert rough is None
    assert found.kind is kind
    assert {name: getattr(found, name) for name in SIZES[kind]} == pytest.approx(SIZES[kind])


def test_an_oval_a_fiftieth_out_of_round_is_no_cylinder():
    u, z = (each.ravel() for each in np.meshgrid(np.linspace(0, 6, 20), np.arange(5.0)))
    points = np.column_stack([10.01 * np.cos(u), 10 * np.sin(u), z])
    assert recognise([(points, np.column_stack([np.cos(u), np.sin(u), 0 * z]))]) == [None]

"""Meshes made from the faces, against closed forms and OpenCASCADE's exact volumes."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from step_models import Step, solid, solid_of

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.faceting.rings import Unsuited, flipped
from oamonto.mechanics.geometry.faceting.shells import faceted, mesh_answer
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.kernel.archive import as_array
from support import ROOT

DATA = ROOT / "tests" / "formats" / "step" / "data"
TUBE = solid(Step.tube, 20, 10, 5)


def assert_sound(shape, volume):
    """Its mesh has the volume, and points all over its facets lie within their stated errors."""
    mesh = Mesh(*faceted(shape.faces))
    assert mesh.deflection < 0.03
    assert mesh.volume == pytest.approx(volume, abs=mesh.area * mesh.deflection + 1e-6)
    shares = np.random.default_rng(0).dirichlet([1, 1, 1], 5)
    for number, face in enumerate(shape.faces):
        if face.surface:
            points = shares @ mesh.vertices[mesh.triangles[mesh.faces == number]]
            out = face.sign * face.surface.distance(points)
            proud, sunk = mesh.errors[mesh.faces == number][0]
            assert -1.05 * sunk - 1e-4 <= out.min() <= out.max() <= 1.05 * proud + 1e-4


@settings(max_examples=15)
@given(st.lists(st.integers(2, 40), min_size=1, max_size=4), st.booleans())
def test_a_turned_part_has_the_volume_of_its_frustums(radii, is_pointed):
    profile = [(radius, 3 * n) for n, radius in enumerate([*radii, 0 if is_pointed else 7])]
    volume = sum(math.pi * (a * a + a * b + b * b) for (a, _), (b, _) in pairwise(profile))
    top = [] if is_pointed else [(0, profile[-1][1])]
    assert_sound(solid(Step.turned, (0, 0), *profile, *top), volume)


@settings(max_examples=10)
@given(st.lists(st.floats(0.5, 9.9), max_size=6))
def test_a_plate_lacks_its_holes(diameters):
    holes = [(10 * n - 25, 0, diameter) for n, diameter in enumerate(diameters)]
    volume = 4 * (60 * 10 - sum(math.pi / 4 * each**2 for each in diameters))
    assert_sound(solid(Step.block, 60, 10, 4, holes), volume)


def modelled(name):
    from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut as Cut
    from OCP.BRepBuilderAPI import BRepBuilderAPI_NurbsConvert
    from OCP.BRepFilletAPI import BRepFilletAPI_MakeFillet
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox as Box
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeCone as Cone
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder as Rod
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeSphere as Ball
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeTorus as Ring
    from OCP.gp import gp_Ax2, gp_Dir, gp_GTrsf, gp_Mat, gp_Pnt, gp_XYZ
    from OCP.TopAbs import TopAbs_EDGE
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopoDS import TopoDS

    def drilled(shape, z):
        return Cut(shape.Shape(), Rod(gp_Ax2(gp_Pnt(-20, 0, z), gp_Dir(1, 0, 0)), 2, 40).Shape())

    def rounded():
        fillet = BRepFilletAPI_MakeFillet(box := Box(10, 12, 14).Shape())
        edges = TopExp_Explorer(box, TopAbs_EDGE)
        while edges.More():
            fillet.Add(3, TopoDS.Edge(edges.Current()))
            edges.Next()
        return fillet

    def stretched(shape):
        from OCP.BRepBuilderAPI import BRepBuilderAPI_GTransform

        stretch = gp_GTrsf(gp_Mat(1, 0, 0, 0, 2, 0, 0, 0, 1.5), gp_XYZ())
        return BRepBuilderAPI_GTransform(
            BRepBuilderAPI_NurbsConvert(shape.Shape()).Shape(), stretch
        )

    def pimpled(height):
        from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
        from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
        from OCP.collections import Array1_double, Array1_int, Array2_gp_Pnt
        from OCP.Geom import Geom_BSplineSurface
        from OCP.gp import gp_Vec

        poles = Array2_gp_Pnt(1, 30, 1, 30)
        knots, repeats = Array1_double(1, 28), Array1_int(1, 28)
        for i, j in np.ndindex(30, 30):
            poles.SetValue(i + 1, j + 1, gp_Pnt(3.4 * i, 3.4 * j, height * ((i, j) == (11, 8))))
        for i in range(1, 29):
            knots.SetValue(i, i)
            repeats.SetValue(i, 4 if i in (1, 28) else 1)
        sheet = Geom_BSplineSurface(poles, knots, knots, repeats, repeats, 3, 3)
        return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(sheet, 1e-7).Face(), gp_Vec(0, 0, -10))

    return {
        "pimpled plate": lambda: pimpled(0.3),
        "cross-drilled shaft": lambda: drilled(Rod(5, 30), 10),
        "ball": lambda: Ball(6),
        "slice of a ball": lambda: Ball(6, 2.0),
        "half a cone": lambda: Cone(5, 0, 4, math.pi),
        "pipe bend": lambda: Ring(10, 3, 4.0),
        "rounded block": rounded,
        "slice of an ellipsoid": lambda: stretched(Ball(5, -0.5, 1.0, 1.5)),
        "o-ring": lambda: Ring(10, 2),
    }[name]().Shape()


def exported(name, folder):
    """A shape as it is read from OpenCASCADE's STEP file, and its exact volume."""
    from OCP.BRepGProp import BRepGProp
    from OCP.GProp import GProp_GProps
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

    (writer := STEPControl_Writer()).Transfer(shape := modelled(name), STEPControl_AsIs)
    writer.Write(str(folder / "shape.step"))
    BRepGProp.VolumeProperties_s(shape, exact := GProp_GProps(), 1e-6)
    return solid_of(folder / "shape.step"), exact.Mass()


@pytest.mark.parametrize(
    "name",
    [
        *("cross-drilled shaft", "ball", "slice of a ball", "half a cone", "pipe bend"),
        *("rounded block", "slice of an ellipsoid"),
    ],
)
def test_faces_with_seams_poles_and_holes_close_round_the_exact_volume(name, tmp_path):
    assert_sound(*exported(name, tmp_path))


def test_both_meshers_show_a_small_bump_on_a_wide_face_and_state_a_small_error(tmp_path):
    from oamonto.mechanics.kernel import occt

    plate, _ = exported("pimpled plate", tmp_path)
    step, faces = plate.bodies[0].body.step
    theirs = occt.mesh({"step": as_array(step), "faces": np.array(faces)})
    assert theirs.pop("closed")
    for mesh in (Mesh(*faceted(plate.faces)), Mesh(**theirs)):
        # A uniform cubic reaches two thirds of the way to a lone control point, along u and v.
        assert mesh.box[1, 2] == pytest.approx(0.3 * 4 / 9, abs=0.03)
        assert mesh.deflection < 0.04


def test_what_is_not_laid_out_is_meshed_by_the_kernel(tmp_path):
    ring, volume = exported("o-ring", tmp_path)
    assert mesh_answer(ring.faces, None) == {}
    assert ring.mesh.volume == pytest.approx(volume, rel=0.02)


@pytest.mark.parametrize("name", ["knob", "knob-splines", "twisted"])
def test_both_meshers_agree(name):
    from oamonto.mechanics.kernel import occt

    shape = solid_of(DATA / f"{name}.step")
    step, faces = shape.bodies[0].body.step
    theirs = occt.mesh({"step": as_array(step), "faces": np.array(faces)})
    assert theirs.pop("closed")
    assert set(theirs["faces"]) == set(range(len(shape.faces)))
    assert_sound(shape, Mesh(**theirs).volume)


def test_a_body_that_was_moved_in_its_design_is_meshed_in_its_own_frame():
    frame = Frame.from_axes((5, 6, 7), z=(0.6, 0, 0.8))
    twisted = solid_of(DATA / "twisted.step")
    for shape in (TUBE, twisted):
        vertices = mesh_answer(shape.moved(frame).faces, frame)["vertices"]
        assert [vertices.min(axis=0), vertices.max(axis=0)] == pytest.approx(shape.box, abs=0.01)


def backwards(face):
    return replace(face, edges=tuple(replace(e, points=e.points[::-1]) for e in face.edges))


BOTTOM, OUTSIDE, TOP, BORE = TUBE.faces


@pytest.mark.parametrize(
    ("faces", "reason"),
    [
        ([BOTTOM, OUTSIDE, TOP], "do not close"),
        ([replace(backwards(face), sign=-face.sign) for face in TUBE.faces], "do not close"),
        ([backwards(face) for face in TUBE.faces], "the wrong way"),
        ([replace(OUTSIDE, surface=replace(OUTSIDE.surface, radius=10.1))], "off their face"),
        ([replace(OUTSIDE, edges=OUTSIDE.edges[:1])], "no end"),
        ([replace(OUTSIDE, surface=None)], "rare kind"),
    ],
)
def test_faces_that_are_open_inside_out_or_off_their_edges_are_refused(faces, reason):
    with pytest.raises(Unsuited, match=reason):
        faceted(faces)


def test_swapping_turns_a_fan_into_a_strip():
    points = np.array([*((x, 0) for x in range(9)), *((x, 1) for x in range(8, -1, -1))], float)
    fans = [*((17, x, x + 1) for x in range(8)), *((8, x, x + 1) for x in range(9, 17))]
    assert np.ptp(points[flipped(points, np.array(fans)), 0], axis=1).max() == 1

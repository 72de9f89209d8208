"""Overlaps as drawn, and the rules that explain those that are meant."""

import math
from dataclasses import replace

import numpy as np
import pytest
from step_models import Step, solid

from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.overlap_zones import Zone
from oamonto.mechanics.geometry.solids import Face, FaceEdge, Solid
from oamonto.solvers.geometry import overlaps
from oamonto.solvers.geometry.placed_solids import PlacedSolid

# Each is a rod in a plate's hole: their diameters, what the overlay says, and what explains it.
FITS = {
    "pressed": (10.2, 10, "heldBy: press", "PressFitZone"),
    "intended": (10.2, 10, "fit: interference", "PressFitZone"),
    "screwed": (10, 6.2, "heldBy: screw", "ThreadZone"),
    "tooDeep": (10, 5.8, "heldBy: screw", None),
    "unstated": (10.1, 10, "heldBy: glue", None),
    "slight": (10.05, 10, "heldBy: glue", None),
    "lead": (10, 9.5, "pair: screw, lead: 2, at: [0, 0, 0], axis: [0, 0, 1]", "ThreadZone"),
}


@pytest.fixture(scope="module")
def fits(make):
    step, connections = Step(), []
    whole = step.part("fits")
    for row, (name, (shaft, hole, said, _)) in enumerate(FITS.items()):
        step.put(whole, step.part(name, step.block(30, 30, 5, [(0, 0, hole)])), (0, 0, 50 * row))
        step.put(whole, step.part(f"{name}Rod", step.tube(shaft, 0, 9)), (0, 0, 50 * row - 2))
        connections.append(f"  {name}Joint: {{between: [{name}, {name}Rod], {said}}}")
    for x, (name, depth) in enumerate(
        {"tab": 0.25, "deepTab": 0.35, "seal": 2, "clash": 2}.items()
    ):
        step.put(whole, step.part(name, step.block(10, 10, 10)), (100 + 50 * x, 0, 0))
        lid = step.part(f"{name}Lid", step.block(4, 6, 10))
        step.put(whole, lid, (100 + 50 * x, 0, 10 - depth))
    connections += [
        f"  {n}Joint: {{between: [{n}, {n}Lid], heldBy: press}}" for n in ("tab", "deepTab")
    ]
    overlay = "\n".join(["designs: {sealLid: {mayOverlap: seal}}", "connections:", *connections])
    return make(None, {"fits.step": step.text(), "overlay.yaml": overlay})


def explanations(product, part):
    facts = product.reasoned.facts
    zones = facts.subjects(OAM.clashingPart, facts.find(part, OAM.Part))
    kinds = ("PressFitZone", "ThreadZone", "AllowedOverlapZone", "UnphasedTeethZone")
    assert zones
    return [kind for kind in kinds if any(facts.is_a(zone, OAM[kind]) for zone in zones)]


@pytest.mark.parametrize(
    ("part", "kind"),
    [
        *((name, case[-1]) for name, case in FITS.items()),
        *[("tab", "PressFitZone"), ("deepTab", None), ("seal", "AllowedOverlapZone")],
    ],
)
def test_rules_explain_the_overlaps_that_are_meant(fits, part, kind):
    assert explanations(fits, part) == ([kind] if kind else [])
    assert any(part in each.parts for each in fits.check().overlaps) == (kind is None)


def test_an_overlap_has_its_volume_depth_and_place_and_is_a_warning(fits):
    found = {each["parts"][0]: each for each in fits.check().to_json()["overlaps"]}
    assert found["clash"] == {
        "parts": ["clash", "clashLid"],
        "volume": pytest.approx(48, rel=1e-3),
        "depth": 2,
        "point": [250, 0, 9],
    }
    assert found["unstated"]["volume"] == pytest.approx(math.pi / 4 * 2.01 * 5, rel=1e-3)
    findings = [each for each in fits.check().findings if each.code == "parts-overlap"]
    assert {each.severity.value for each in findings} == {"warning"}
    assert "clash and clashLid overlap by 48 mm³, 2 mm deep, at (250, 0, 9)." in [
        each.message for each in findings
    ]


def test_an_overlap_as_thin_as_the_error_of_the_facets_has_its_whole_volume(fits):
    (found,) = (each for each in fits.check().overlaps if "slight" in each.parts)
    assert found.volume == pytest.approx(math.pi / 4 * (10.05**2 - 10**2) * 5, rel=1e-3)


CUBE = solid(Step.block, 10, 10, 10)


def volume(monkeypatch, shape=CUBE, *, doubt=1.0, exact=10.1):
    """Of a shape in itself, of which the meshes give 10 mm³ with 100 mm² and the kernel `exact`."""
    placed = PlacedSolid(OAM.Part, shape, Frame.identity())
    zone = Zone(10, doubt, 100, 0.2, placed.frame.origin)
    monkeypatch.setattr(overlaps, "exact_volumes", lambda pairs: [exact] * len(pairs))
    return overlaps.volumes([overlaps.Shared(placed, placed, [zone])])[0]


@pytest.mark.parametrize(
    ("exact", "found"), [(7.1, 7.1), (6.9, 10), (13.9, 13.9), (14.1, 10), (None, 10)]
)
def test_an_exact_volume_counts_only_where_the_meshes_allow_it(monkeypatch, exact, found):
    assert volume(monkeypatch, exact=exact) == found


@pytest.mark.parametrize(("doubt", "found"), [(0.09, 10), (0.11, 10.1)])
def test_the_kernel_measures_what_is_in_doubt_by_over_a_hundredth(monkeypatch, doubt, found):
    assert volume(monkeypatch, doubt=doubt) == found


@pytest.mark.parametrize(("faces", "found"), [(50, 10.1), (51, 10)])
def test_over_a_hundred_faces_are_left_to_the_meshes(monkeypatch, faces, found):
    assert volume(monkeypatch, Solid(CUBE.faces[:1] * faces)) == found


@pytest.mark.parametrize(
    ("facets", "points", "found"), [(20_000, 1_250, 10.1), (20_001, 9, 10), (9, 1_251, 10)]
)
def test_large_or_long_free_form_faces_are_left_to_the_meshes(monkeypatch, facets, points, found):
    rim = np.linspace((0, 0, 0), (9, 9, 9), points)
    shape = Solid((Face(1, (FaceEdge(1, 0, rim),), None, samples=rim),))
    shape.__dict__["mesh"] = replace(CUBE.mesh, faces=np.zeros(facets, int))
    assert volume(monkeypatch, shape) == found

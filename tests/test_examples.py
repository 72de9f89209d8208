"""Every example conforms, and the gearbox gives the answers worked out from NISTIR 7057."""

import math

import pytest

import oamonto
from support import EXAMPLES, GEARBOX, shared_product

RATIO = 1 + 42.62 / 22.23
AXIAL = (37.34, 0.14, math.hypot(0.01, 0.03, 0.1))
RADIAL = (0.035, 0.03, math.hypot(0.005, 0.015, 0.01))

# A product file beside a STEP file of the same name amends it.
PRODUCTS = [[*EXAMPLES.glob(f"{path.stem}.step"), path] for path in sorted(EXAMPLES.glob("*.yaml"))]


@pytest.mark.xdist_group("examples")
@pytest.mark.parametrize("files", PRODUCTS, ids=lambda files: files[-1].stem)
def test_each_example_conforms(files):
    report = shared_product(*files).check()
    assert [f.message for f in report.findings if f.severity == "error"] == []
    assert report.counts["parts"] > 1


def test_the_gearbox_shows_its_figures_on_one_screen(run):
    outcome = run("check", GEARBOX)
    assert outcome.status == 0
    assert len(outcome.out.splitlines()) <= 24
    for figure in ("24 parts", "1 degree of", "2.91723", "37.34", "±0.10488", "0.005 to 0.065"):
        assert figure in outcome.out


def test_the_gearbox_has_the_reports_counts_and_names(gearbox):
    counts = {"parts": 24, "designs": 11, "assemblies": 5, "associations": 25, "pairs": 11}
    assert gearbox.check().counts == counts
    kinds = {name: kind for name, kind, *_ in gearbox.query("associations").named()}
    assert kinds == {
        **{f"fc{n}": "oam:FixedConnection" for n in range(1, 14)},
        **{f"mc{n}": "oam:MovableConnection" for n in range(1, 12)},
        "po1": "oam:PositionOrientation",
    }


def test_the_gearbox_has_only_the_fault_of_its_source(gearbox):
    found = [(finding.code, finding.subject) for finding in gearbox.check().findings]
    assert found == [("form-too-loose", "sunGear.shank")]


@pytest.fixture(scope="module", params=["yaml", "ttl"])
def either(request, gearbox, tmp_path_factory):
    """The gearbox as written, and converted to Turtle."""
    if request.param == "yaml":
        return gearbox
    path = tmp_path_factory.mktemp("converted") / "gearbox.ttl"
    gearbox.save(path)
    return oamonto.load(path)


def test_sparql_gives_the_gearboxs_motion(either):
    [row] = either.query(
        """SELECT * { [] oam:mobility ?mobility ; oam:redundantConstraints ?redundant ;
                         oam:speedRatio ?ratio }"""
    )
    assert (row.mobility, row.redundant, row.ratio) == (1, 2, pytest.approx(RATIO))
    sizes = either.query("SELECT (COUNT(?p) AS ?n) { ?p a oam:Part ; oam:inLink ?l } GROUP BY ?l")
    assert sorted(row.n for row in sizes) == [1, 1, 1, 1, 4, 16]


@pytest.mark.parametrize(("name", "expected"), [("axial", AXIAL), ("radial", RADIAL)])
def test_sparql_gives_the_gearboxs_chains(either, name, expected):
    nominal, worst, rss = expected
    [row] = either.query(
        """SELECT ?chain ?a ?b ?c ?d { ?chain oam:worstCaseLow ?a ; oam:worstCaseHigh ?b ;
                                              oam:rssLow ?c ; oam:rssHigh ?d }""",
        chain=name,
    )
    limits = [nominal - worst, nominal + worst, nominal - rss, nominal + rss]
    assert list(row)[1:] == pytest.approx(limits)


def test_the_radii_as_printed_give_an_interference(make):
    """Section 4.5 takes radii of 21.31 ±0.01 and 11.125 ±0.015."""
    text = GEARBOX.read_text(encoding="utf-8")
    printed = make(text.replace("42.62 ±0.01", "42.62 ±0.02").replace("22.23 ±", "22.25 ±"))
    chain = printed.stacks().to_json()["chains"]["radial"]
    assert chain["worst_case"] == pytest.approx([-0.010, 0.060])
    assert not printed.check().conforms

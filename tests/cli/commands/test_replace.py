import re
from pathlib import Path

import pytest
from part_copies import AXLE, candidates_file, wheel

import oamonto
from support import holds


@pytest.fixture
def replace(run, tmp_path):
    def replace(parts, *flags, product=AXLE):
        (tmp_path / "axle.yaml").write_text(product, encoding="utf-8")
        (tmp_path / "wheels.yaml").write_text(candidates_file(parts), encoding="utf-8")
        return run(
            "replace",
            tmp_path / "axle.yaml",
            "--part",
            "wheel",
            "--with",
            tmp_path / "wheels.yaml",
            *flags,
        )

    return replace


def test_json_lists_the_candidates_best_first(replace):
    outcome = replace({"loose": wheel("11 H7"), "pilot": wheel("8 H7")}, "--format", "json")
    pilot, loose = outcome.json["candidates"]
    assert (outcome.status, pilot["verdict"], loose["verdict"]) == (0, "rework", "incompatible")
    assert [(o["operation"], o["feature"], o["amount"]) for o in pilot["rework"]] == [
        ("bore out", "hole", 2)
    ]
    cause, effect = loose["reasons"]
    assert cause == "diameter of hole for hub: required 10..10.015 mm, offered 11..11.018 mm"
    assert effect.startswith("contact of right")  # the clip bears from ø11 to ø14: 78%
    assert (pilot["matches"]["bore"], loose["rework"]) == ("hole", [])


def test_candidates_that_are_not_shown_are_counted(replace):
    loose = {f"loose{n}": wheel(f"{n} H7") for n in range(11, 16)}
    assert "2 not shown" in replace(loose).out


def test_a_word_of_a_name_is_answered_by_asking_for_the_whole_name(run, tmp_path):
    bom = tmp_path / "bom.csv"
    bom.write_text("Name,Qty\n608ZZ Bearing,2\nShaft,1\n")
    outcome = run("replace", bom, "--part", "608ZZ", "--with", bom)
    assert "give the whole name, such as '608ZZ Bearing'" in outcome.err


def test_each_candidate_shows_its_own_caveats(replace):
    out = replace({"same": wheel(), "metal": wheel(material="brass")}).out
    assert "any metal is taken to do" in " ".join(out.partition("metal: compatible")[2].split())


def approval(outcome):
    """The file that the output offers, with a reason filled in."""
    return re.search(r"(?ms)^(designs|parts):$.*?\n\n", outcome.out)[0].replace("# why", "so")


def test_the_file_that_is_offered_for_accepting_a_difference_works(replace, run, tmp_path):
    parts = {"new: 1": wheel(material="nylon")}
    shown = replace(parts, "--candidate", "new: 1")
    assert "nylon; open: it is for you to decide" in " ".join(shown.out.split())
    (tmp_path / "approved.yaml").write_text(approval(shown), encoding="utf-8")
    files = [tmp_path / "axle.yaml", tmp_path / "approved.yaml"]
    again = run("replace", *files, "--part", "wheel", "--with", tmp_path / "wheels.yaml")
    assert (shown.status, again.status) == (1, 0)


@pytest.fixture
def buy(run, tmp_path, monkeypatch):
    """`replace` on a BOM and a stock list, with an overlay if one is given."""
    monkeypatch.chdir(tmp_path)
    Path("bom.csv").write_text("Part name,Qty\n6205 bearings,2\nShaft,1\n", encoding="utf-8")

    def buy(*flags, overlay=None, maker="Make"):
        stock = f"Description,{maker}\nBall bearing 6205 C3,NSK\n"
        Path("stock.csv").write_text(stock, encoding="utf-8")
        Path("more.yaml").write_text(overlay or "format: 1", encoding="utf-8")
        return run("replace", "bom.csv", "more.yaml", "--with", "stock.csv", "--part", *flags)

    return buy


def test_an_approval_names_the_design_in_full(buy):
    shown = buy("6205", "--candidate", "Ball bearing 6205 C3")
    assert "manufacturer: was not stated, offered NSK" in shown.out
    assert approval(shown).startswith('designs:\n  "6205 bearings":')
    assert (shown.status, buy("6205", overlay=approval(shown)).status) == (1, 0)


@pytest.mark.parametrize(
    ("flags", "overlay", "message"),
    [
        (["6205"], "alternates: {a: {reason: so}}", "put it under 'designs'"),
        (["6205"], "designs: {B: {alternates: {a: {reason: so}}}}", "no design is named 'B'"),
        (["6205", "bearings"], None, "put the whole name in quotes"),
        (["6205", "--candidate", "C3"], None, "did you mean 'Ball bearing 6205 C3'"),
        (["6205", "--candidate", "B-17"], None, "such as 'Ball bearing 6205 C3'"),
    ],
)
def test_a_buyers_slip_says_what_to_type(buy, flags, overlay, message):
    outcome = buy(*flags, overlay=overlay)
    assert (outcome.status, message in " ".join(outcome.err.split())) == (2, True)


def test_the_manufacturer_column_may_be_the_stock_lists(buy):
    assert "Firm = maker" in buy("6205", "--column", "manufacturer=Firm", maker="Firm").out


def test_nothing_is_applied_where_no_candidate_is_usable(replace, tmp_path):
    outcome = replace({"vague": wheel("10")}, "--apply", "-o", tmp_path / "out.ttl")
    assert (outcome.status, (tmp_path / "out.ttl").exists()) == (1, False)
    assert "was not written" in outcome.out


@pytest.mark.parametrize("name", ["axle.yaml", "wheels.yaml"])
def test_an_input_is_never_written_to(replace, tmp_path, name):
    outcome = replace({"same": wheel()}, "--apply", "-o", tmp_path / name)
    assert (outcome.status, "an input file" in outcome.err) == (2, True)


def test_saved_verdicts_can_be_queried_and_explained(replace, run, tmp_path):
    saved = tmp_path / "verdicts.ttl"
    replace({"loose": wheel("11 H7")}, "-o", saved)
    assert "11..11.018 mm" in run("query", saved, "-q", "shortfalls").out
    proof = run("why", saved, "--fact", ":replace.wheel.loose oam:hasVerdict oam:Incompatible").out
    assert "check-fails" in proof


def test_a_product_file_keeps_its_text_but_for_the_part(replace, tmp_path):
    product = AXLE.replace("connections:", "# What joins them\nconnections:")
    parts = {"pilot": wheel("8 H7", partNumber="007")}
    assert replace(parts, "--apply", "-o", tmp_path / "out.yaml", product=product).status == 0
    text = (tmp_path / "out.yaml").read_text(encoding="utf-8")
    assert text.startswith(product.partition("  wheel:")[0])
    assert text.endswith(product[product.index("# What joins") :])
    swapped = oamonto.load(tmp_path / "out.yaml")
    assert swapped.check().conforms
    assert holds(swapped, ':wheel oam:partNumber "007" ; cpm:hasGeometry/oam:sizeX 40e0')
    assert holds(
        swapped, "?t oam:toleranceOf :wheel.bore ; oam:minSize 10e0 ; oam:maxSize 10.015e0"
    )


def test_what_a_product_file_would_lose_is_named_with_the_way_out(replace, tmp_path):
    capable = wheel()["features"]["hole"] | {"diameter": {"size": "10 H7", "cpk": 2}}
    outcome = replace(
        {"own": wheel(more={"hole": capable})}, "--apply", "-o", tmp_path / "out.yaml"
    )
    assert (outcome.status, (tmp_path / "out.yaml").exists()) == (2, False)
    assert "would lose the part's process Cpk; write out.ttl instead" in outcome.err


def test_one_use_of_a_design_gets_a_design_of_its_own(replace, tmp_path):
    before, _, rest = AXLE.partition("  wheel:\n")
    design, _, connections = rest.partition("connections:")
    product = f"""{before}  wheel: {{design: disc, at: [0, 0, 0], duty: &duty {{speed: 9}}}}
  spare: {{design: disc, at: [90, 0, 0], grounded: true, duty: *duty}}
designs:
  disc:
{design}failures:
  seizes: {{of: disc.bore}}
connections:{connections}"""
    parts = {"new": wheel(manufacturer="Other", ratings={"speed": 600})}
    assert replace(parts, "--apply", "-o", tmp_path / "out.yaml", product=product).status == 0
    assert "of: [disc.bore, new.bore]" in (tmp_path / "out.yaml").read_text(encoding="utf-8")
    swapped = oamonto.load(tmp_path / "out.yaml")
    assert holds(swapped, ':wheel oam:hasDesign/oam:manufacturer "Other" ; oam:hasDuty ?duty')
    assert holds(swapped, ":spare oam:hasDesign :design.disc")


def test_a_large_catalogue_is_screened_and_only_its_best_are_judged(run, tmp_path):
    axle = AXLE.replace("10 H7", "10 +0/-0.008").replace(
        "  wheel:\n", "  wheel:\n    type: bearing\n"
    )
    (tmp_path / "axle.yaml").write_text(axle, encoding="utf-8")
    rows = [f"B{n},{5 + n / 2},40,20" for n in range(300)] + [f"C{n},10,40,20" for n in range(12)]
    (tmp_path / "rows.csv").write_text("\n".join(["Part,d,D,B", *rows]), encoding="utf-8")
    words = "replace", tmp_path / "axle.yaml", "--part", "wheel", "--with", tmp_path / "rows.csv"
    found = run(*words, "--format", "json").json
    assert [c["verdict"] for c in found["candidates"]] == ["compatible"] * 10
    assert (found["considered"], found["candidates"][0]["name"], found["unjudged"]) == (
        312,
        "B10",
        3,
    )

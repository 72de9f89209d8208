"""Replacement from STEP geometry alone."""

from part_copies import unmet, verdicts

import oamonto
from support import EXAMPLES


def test_one_bracket_stands_in_the_others_place_and_the_nut_does_not(corpus):
    path = corpus / "cad" / "step" / "as1-oc-214.stp"
    found = oamonto.load(path).replace("l-bracket-2", path)
    others = dict.fromkeys(("nut", "bolt", "rod", "plate"), "incompatible")
    assert verdicts(found) == {"l-bracket": "compatible"} | others
    assert any("function was not judged" in reason for reason in found["l-bracket"].reasons)


def test_a_part_that_mates_but_runs_into_another_is_incompatible():
    product = oamonto.load(EXAMPLES / "idler.step")
    found = product.replace("pulley", EXAMPLES / "pulley-64.step", EXAMPLES / "idler.step")
    assert (found.best.name, found.best.verdict) == ("pulley", "compatible")
    assert found["pulley-64"].verdict == "incompatible"
    assert unmet(found["pulley-64"])["clearance"].required == "no collision with base"


def test_a_listed_screw_can_stand_for_one_that_is_drawn_without_its_thread(tmp_path):
    """The reducer's screws are M6 x 20, and a plain shank does not show its pitch."""
    stock = tmp_path / "stock.csv"
    stock.write_text("Part number\nDIN 912 M6x20\nDIN 912 M6x8\nDIN 912 M5x20\n")
    found = oamonto.load(EXAMPLES / "reducer.step").replace("screw-1", stock)
    wrong = dict.fromkeys(("DIN 912 M6x8", "DIN 912 M5x20"), "incompatible")
    assert verdicts(found) == {"DIN 912 M6x20": "undetermined"} | wrong
    assert any(subject.startswith("pitch") for subject in unmet(found["DIN 912 M6x20"]))

"""The STEP reducer has the ratio of the teeth that tools/reducer_model.py gave it."""

import pytest

from support import EXAMPLES, shared_product

pytestmark = pytest.mark.xdist_group("examples")


@pytest.fixture(scope="module")
def reducer():
    return shared_product(EXAMPLES / "reducer.step")


def test_it_gives_its_ratio_and_its_elements_with_no_overlay(reducer):
    check = reducer.check()
    summary = dict(check.summary)
    assert summary["ratio"].startswith(f"{35 / 14 * 28 / 14:g} : 1 from input")
    assert summary["elements"] == "6 screws, 2 pins, 2 keys, 6 bearings, 4 gears, 2 spacers"
    assert (check.findings, check.incomplete) == ([], [])


def test_why_a_part_is_a_key_ends_at_a_line_of_the_file(reducer):
    text = str(reducer.why("key-1 a Key"))
    assert "rule 'key'" in text
    assert "reducer.step:" in text


def test_queries_list_its_teeth_and_its_elements(reducer):
    teeth = {row[0]: row[2:4] for row in reducer.query("gears").named()}
    assert teeth == {
        "input": (14, 2),
        "wheel35": (35, 2),
        "layshaft": (14, 2.5),
        "wheel28": (28, 2.5),
    }
    sizes = {row[0]: row[1:5] for row in reducer.query("elements").named()}
    assert sizes["screw"] == ("oam:Screw", "M6", 6, 20)

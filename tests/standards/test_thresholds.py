"""Each figure of `standards/thresholds.py`, from either side."""

from contextlib import nullcontext

import pytest

from oamonto.errors import InputError
from oamonto.formats import standard_parts
from oamonto.standards.designations import read_designation
from oamonto.standards.threads import _sizes_spelt


@pytest.mark.parametrize(
    ("name", "within", "beyond"),
    [
        ("6204", [47, 47, 14.59], [47, 47, 14.61]),
        ("6204", [47.9, 47.9, 14], [48, 48, 14]),
        ("ISO 4762 M8x30", [14.9, 14.9, 38], [15, 15, 38]),  # its head is ø13 × 8
    ],
)
def test_a_model_has_the_size_of_its_name(monkeypatch, name, within, beyond):
    monkeypatch.setattr(standard_parts, "_number", lambda *_: None)
    monkeypatch.setattr(standard_parts, "_box_of", lambda _, size: size)
    found = [
        standard_parts._is_drawn_as(None, size, read_designation(name)) for size in (within, beyond)
    ]
    assert found == [True, False]


def test_a_decimal_of_an_inch_is_the_fraction_that_it_rounds():
    found = (_sizes_spelt(said, is_numbered=False) for said in (".3118", ".3116"))
    assert [[row["size"] for row in rows] for rows in found] == [["5/16"], []]


@pytest.mark.parametrize(("diameter", "agrees"), [(8.009, True), (8.011, False)])
def test_a_diameter_beside_a_thread_is_its_major_one(make, diameter, agrees):
    with nullcontext() if agrees else pytest.raises(InputError, match="contradicts"):
        make(f"parts: {{a: {{features: {{t: {{thread: M8, diameter: {diameter}}}}}}}}}")


def test_an_o_ring_keeps_its_dash_number_only_at_that_size():
    # Size 214 of AS568 is 24.99 mm inside.
    rings = (read_designation(f"O-ring AS568-214 {inside}x3.53") for inside in (25.01, 25.03))
    assert [ring.designation == read_designation("AS568-214").designation for ring in rings] == [
        True,
        False,
    ]

"""Each threshold of reading a catalogue, from either side."""

from contextlib import nullcontext

import pytest

from oamonto.errors import InputError
from oamonto.formats.catalogue.reader import read_catalogue
from oamonto.formats.catalogue.stock import is_prose
from oamonto.formats.options import ReadOptions
from oamonto.graph.vocabulary import OAM

HEADER = "Part number,Bore (mm),Outside diameter (mm),Width (mm),Cr\n"


def read(folder, rows):
    (folder / "bearings.csv").write_text(HEADER + rows, encoding="utf-8")
    return read_catalogue(folder / "bearings.csv", ReadOptions(), [])


@pytest.mark.parametrize(
    ("rating", "is_plausible"), [(2200, False), (2800, True), (150_000, True), (170_000, False)]
)
def test_a_rating_without_a_unit_must_suit_the_bearings_size(tmp_path, rating, is_plausible):
    # Some 20 N for each mm² of outside diameter by width are 10,000 N.
    catalogue = read(tmp_path, f"A,20,50,10,{rating}\n")
    assert any("not plausible" in each for each in catalogue.notes) is not is_plausible


def test_one_row_in_twenty_may_be_unreadable(tmp_path):
    def table(bad):
        return "".join(f"A{n},{'2x?' if n < bad else 20},50,10,9000\n" for n in range(40))

    assert len(read(tmp_path, table(2)).names) == 38
    with pytest.raises(InputError, match="is not a unit of length"):
        read(tmp_path, table(3))


@pytest.mark.parametrize(("bore", "is_standard"), [(20.018, True), (20.022, False)])
def test_a_number_is_a_designation_if_the_bore_is_the_coded_one(tmp_path, bore, is_standard):
    statements, _ = read(tmp_path, f"6204,{bore},47,14,12800\n").statements([0])
    assert any(said == OAM.designation for _, said, _ in statements) is is_standard


@pytest.mark.parametrize(("width", "is_in_inches"), [(0.99, True), (1.0, False)])
def test_bare_sizes_that_are_too_small_for_millimetres_are_refused(tmp_path, width, is_in_inches):
    (path := tmp_path / "bearings.csv").write_text(f"Part,d,D,B\nA,1.5,4,{width}\n", "utf-8")
    with pytest.raises(InputError, match="too small") if is_in_inches else nullcontext():
        read_catalogue(path, ReadOptions(), [])


@pytest.mark.parametrize(
    ("name", "rows", "named", "is_found"),
    [
        ("6204", 20, 5, True),
        ("6204", 20, 4, False),
        ("6204-2RS", 100, 3, True),
        ("6204-2RS", 100, 2, False),
    ],
)
def test_a_column_without_a_known_header_needs_enough_designations(
    tmp_path, name, rows, named, is_found
):
    cells = [name] * named + [f"special {letter}" for letter in "abcde" * 20][: rows - named]
    text = "\n".join(["Lieferbar,Regal", *(f"{cell},left" for cell in cells)])
    (path := tmp_path / "stock.csv").write_text(text, "utf-8")
    with nullcontext() if is_found else pytest.raises(InputError):
        assert read_catalogue(path, ReadOptions(), []).names


def test_a_long_description_is_prose():
    assert [is_prose("x" * length) for length in (150, 151)] == [False, True]

"""Tables as makers and stores publish them."""

import pytest

from oamonto import InputError
from oamonto.formats.catalogue.reader import read_catalogue
from oamonto.formats.options import ReadOptions
from oamonto.graph.terms import to_value
from oamonto.graph.vocabulary import CPM, OAM, RDFS


@pytest.fixture
def read(tmp_path):
    def read(*lines, mapping=""):
        (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
        (tmp_path / "kinds.yaml").write_text(mapping)
        return read_catalogue(tmp_path / "t.csv", ReadOptions(), [tmp_path / "kinds.yaml"])

    return read


def stated(catalogue, name):
    """A row's values, by the labels of the user's terms and the names of ours."""
    statements, [node] = catalogue.statements([catalogue.names.index(name)])
    found = {}
    for prop, term in statements.about(node):
        label = statements.objects(prop, RDFS.label)
        found[label[0].value if label else prop.value.rpartition("#")[2]] = to_value(term)
    return found | {"features": len(statements.objects(node, CPM.hasFeature))}


def boxes(catalogue):
    return catalogue.groups[0].template.box[:, 1:].tolist()


def loads(catalogue):
    return catalogue.groups[0].template.ratings["dynamicLoad"].tolist()


@pytest.mark.parametrize(
    "header",
    [
        "Part,Inner Diameter (ID),Outer Diameter (OD),Width",
        "Part,Bore d [mm],Outside diameter D [mm],Width (B) (mm)",
        "모델명(Model),내경(ID_mm),외경(OD_mm),두께(W_mm)",
        "SKF:Designation,SKF:d,SKF:D,SKF:B",
    ],
)
def test_a_header_may_have_two_names(read, header):
    catalogue = read(header, "X1,20,47,14")
    assert (catalogue.names, boxes(catalogue)) == (["X1"], [[47, 14]])


def test_a_header_with_two_names_keeps_its_unit(read):
    assert boxes(read("Part,Bore (d) [in],OD (D) [in],Width (B) [in]", "X,1,2,0.5")) == [
        [50.8, 12.7]
    ]
    with pytest.raises(InputError, match="'max' is not a unit"):
        boxes(read("Part,Bore,OD (max),Width", "X,1,3,1"))


@pytest.mark.parametrize(
    ("header", "cell", "newtons", "note"),
    [
        ("C", "13.5", 13500, "read in kN, since"),
        ("C", "13500", 13500, None),
        ("C", "3035", 3035, "not plausible for these sizes; put the unit"),
        ("C", "3400", 3400, None),
        ("C (N)", "13.5", 13.5, None),
        ("C", "13.5 N", 13.5, None),
    ],
)
def test_a_load_without_a_unit_is_settled_by_the_sizes(read, header, cell, newtons, note):
    catalogue = read(f"Part,d,D,B,{header}", f"6204,20,47,14,{cell}")
    assert loads(catalogue) == [newtons]
    assert [note in each for each in catalogue.notes if "no unit" in each] == [True] * bool(note)


def test_a_mapping_takes_any_unit(read):
    table = ("Part,d,D,B,C,Mass", "6204,20,47,14,13.5,110")
    assert loads(read(*table, mapping="bearing: {columns: {dynamicLoad: {unit: N}}}")) == [13.5]
    in_pounds = read(*table, mapping="bearing: {columns: {dynamicLoad: {unit: lbf}}}")
    assert loads(in_pounds) == pytest.approx([13.5 * 4.448222])
    assert stated(in_pounds, "6204")["mass"] == pytest.approx(0.11)
    with pytest.raises(InputError, match=r"kinds.yaml:1: 'knn' is not a unit"):
        read(*table, mapping="bearing: {columns: {dynamicLoad: {unit: knn}}}")


def test_a_bore_is_carried_down_only_where_none_is_repeated(read):
    def bores(*cells):
        rows = (f"X{n},{cell},47,14" for n, cell in enumerate(cells))
        features = read("Part,d,D,B", *rows).groups[0].template.features
        return [f"{bore:g}" for bore in features[0][2]["diameter"]]

    assert bores(20, "", 25, "") == ["20", "20", "25", "25"]
    assert bores(20, 20, "", 25) == ["20", "20", "nan", "25"]


def test_headings_and_totals_in_a_column_of_sizes_are_no_parts(read):
    assert read("d,D,B,Part", "Light series", "-,-,-,", "20,47,14,X", "Total,47,14,").names == ["X"]


def test_swapped_diameters_are_refused(read):
    with pytest.raises(InputError, match="head the bore d and the outside D"):
        read("Part,D,d,B", "6204,20,47,14")


def test_the_c_of_a_tapered_roller_table_is_no_load(read):
    catalogue = read("Part,d,D,T,B,C", "30204,20,47,15.25,14,12", "X,20,47,15.25,14,12")
    assert boxes(catalogue)[0] == [47, 15.25]
    assert stated(catalogue, "30204")["C"] == 12
    assert (catalogue.doubt(0), "'T'" in catalogue.doubt(1)) == (None, True)


def test_a_few_unreadable_rows_are_left_out_and_more_refuse_the_table(read):
    rows = [f"X{n},20,47,14" for n in range(38)]
    catalogue = read("Part,d,D,B", *rows, "A,20,4?,14", "B,20,47,wide")
    assert len(catalogue.names) == 38
    assert any("unreadable: 2 rows; row 40, column C" in note for note in catalogue.notes)
    with pytest.raises(InputError, match=r"t.csv:40"):
        read("Part,d,D,B", *rows, *["B,20,47,wide"] * 3)


def test_every_column_is_stated(read):
    catalogue = read(
        "Part number,Name,Type,d,D,B,Grease,Flange (mm),d1,D1,,Code no",
        "X,Idler,ZZ,20,47,14,LGMT 2,50,28.8,40.6,new,007",
    )
    assert (
        stated(catalogue, "X").items()
        >= {
            "name": "Idler",
            "variant": "ZZ",
            "Grease": "LGMT 2",
            "Flange": "50 mm",
            "d1 column I": 28.8,
            "D1 column J": 40.6,
            "column K": "new",
            "Code no": "007",
        }.items()
    )
    assert catalogue.account.columns["Grease"] == "a stated property"


def test_a_designation_adds_to_a_row_whose_sizes_prevail(read):
    catalogue = read(
        "Part,d,D,B,Seal,Clearance",
        *("NU 204,20,47,14,,C3", "6204,20,47,20,2RS,", "6205,30,47,14,,", "6004-2Z,20,42,12,open,"),
    )
    roller, wide, other, mixed = (stated(catalogue, name) for name in catalogue.names)
    assert (roller["ribDesign"], roller["internalClearance"]) == ("NU", "C3")
    assert (wide["sealing"], boxes(catalogue)[1]) == ("two contact seals", [47, 20])
    assert "designation" not in other
    assert (mixed["sealing"], mixed["Seal"]) == ("two shields", "open")


def test_a_number_of_an_unknown_series_is_a_marking_and_a_firms_number_is_none(read):
    names = {"20204": "20204", "BL204-2RS": "BL204 2RS", "4711": None, "100204": None, "X20": None}
    catalogue = read("Part,d,D,B", *(f"{name},20,47,14" for name in names))
    assert {name: stated(catalogue, name).get("otherMarking") for name in names} == names


@pytest.mark.parametrize("header", [["Part number"], []])
def test_a_stock_list_needs_only_part_numbers(read, header):
    catalogue = read(*header, "6205", "DIN 912 M8x30 10.9", "Loctite 243", "6204-ZZ")
    assert catalogue.names == ["6205", "6204-ZZ", "DIN 912 M8x30 10.9"]
    assert boxes(catalogue) == [[52, 15], [47, 14]]
    assert stated(catalogue, "6205")["features"] == 4
    assert "1 row, such as 'Loctite 243'" in catalogue.notes[0]
    statements, _ = catalogue.statements(range(3))
    assert not any(prop in (OAM.dynamicLoad, OAM.staticLoad) for _, prop, _ in statements)


def test_the_suffixes_of_an_unknown_bearing_number_are_kept(read):
    catalogue = read("Part,d,D,B", "B20-141ZZC3,20,47,14", "B20-141,20,47,14")
    marks = [stated(catalogue, name).get("otherMarking") for name in catalogue.names]
    assert marks == ["ZZ C3", None]


def test_rows_of_one_size_are_told_apart_by_their_designations(read):
    catalogue = read("Part number", "6205-2RS", "6205DDU", "6205", "6205ZZ C3")
    statements, [old] = catalogue.statements([0])

    def values(prop):
        return [to_value(term) for term in statements.objects(old, prop)]

    assert [catalogue.unlike(index, values) for index in range(4)] == [0, 0, 1, 2]


def test_a_stock_list_may_spread_a_designation_over_columns(read):
    catalogue = read(
        "Item,Description,Size,Class,Length,Qty",
        *("A1,Hex bolt,M8x30,10.9,30,5", "A2,Hex nut,M8,10,,9", "6204,Bracket,,,,1"),
    )
    bolt, nut = (stated(catalogue, name) for name in catalogue.names)
    assert (bolt["propertyClass"], nut["propertyClass"], nut["Qty"]) == ("10.9", "10", 9)
    assert not bolt.keys() & {"Size", "Class", "Length"}


def test_headers_may_be_joined_by_underscores(read):
    catalogue = read(
        "designation,bore_mm,outer_diameter_mm,width_mm,Dynamic_Load_C_kN,C0_N",
        "6204,20,47,14,13.5,6550",
    )
    assert (boxes(catalogue), loads(catalogue)) == ([[47, 14]], [13500])
    assert catalogue.groups[0].template.ratings["staticLoad"].tolist() == [6550]


def test_designations_are_found_under_any_header(read):
    catalogue = read(
        "n,d,D,B,With standard cage,FAG",
        "6300,20,47,14,NU 204,NU204",
        "6000,25,52,15,NU 205,NU205",
    )
    row = stated(catalogue, "NU 204")
    assert row["type"] == "cylindrical roller bearing"
    assert "FAG" not in row
    assert read("Store,Tipo", "A1,6204-2RS", "A2,belt").names == ["6204-2RS"]


def test_a_type_in_camel_case_or_another_language_is_not_taken_for_a_ball_bearing(read):
    rows = ("a,Kugellager,20,47,14", "b,taperRoller,20,47,14", "c,Nadellager,20,47,14")
    assert read("Part,Type,d,D,B", *rows).names == ["a"]


def test_another_type_whose_sizes_are_not_listed_is_left_out_of_a_table_of_sizes(read):
    rows = ("6204,ball,20,47,14", "NU 204,roller,20,47,14", "NU 2356,roller,280,580,175")
    catalogue = read("Part,Type,d,D,B", *rows)
    assert catalogue.names == ["6204", "NU 204"]
    assert any("1 row" in note for note in catalogue.notes)


def test_a_listed_bearing_of_sizes_alone_is_in_doubt(read):
    catalogue = read("Part,Description", "a,Bearing 20x47x14", "b,Bearing 6204")
    doubts = {name: catalogue.doubt(index) for index, name in enumerate(catalogue.names)}
    assert "its type" in doubts["a"]
    assert doubts["b"] is None

import pytest

import oamonto
from oamonto.errors import InputError
from oamonto.formats.loader import load_statements
from oamonto.formats.options import ReadOptions
from oamonto.graph.vocabulary import OAM


@pytest.fixture
def read(tmp_path):
    def read(text, **columns):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        statements = load_statements([tmp_path / "a.csv"], ReadOptions(columns=columns))
        kinds = (OAM.leftUnread, OAM.assumedOnImport)
        warnings = [term.value for _, said, term in statements if said in kinds]
        parts = sum(term == OAM.Part for *_, term in statements)
        return parts, statements.accounts[0], " ".join(warnings)

    return read


@pytest.mark.parametrize(
    "header",
    [
        "ITEM NO.;PART NUMBER;DESCRIPTION;QTY.",
        "POS-NR.;BENENNUNG;BESCHREIBUNG;Standard/MENGE",
        "No. ARTICLE;NUMERO DE PIECE;DESCRIPTION;QTE",
        "N.º DE ELEMENTO;N.º DE PIEZA;DESCRIPCIÓN;CANTIDAD",
        "项目号;零件号;说明;数量",
        "Objekt;Bauteilnummer;Beschreibung;ANZAHL",
        "Article;Numéro de pièce;Description;QTÉ",
        "Elemento;Nº de pieza;Descripción;CTDAD",
        "序号;零件代号;描述;数量",
        "Index;Name;Description;Quantity",
        "Index;Dateiname;Beschreibung;Menge",
        "Indice;Nom;Description;Quantité",
        "索引;名称;描述;数量",
    ],
)
def test_the_headers_of_cad_programs_need_no_guess(read, header):
    parts, account, warnings = read(f"{header}\n1;leg;;4\n1.1;screw;M4;4\n1.2;post;;1\n2;top;;1")
    assert (parts, warnings, account.unused) == (21, "", [])
    assert account.rows == {"header": [1], "assemblies": [2], "parts": [3, 4, 5]}
    assert account.notes == ["the lines are nested by item number"]


@pytest.mark.parametrize(
    "header",
    [
        "Reference;Qty;Value;Footprint;DNP",
        "Referenz;Menge;Wert;Footprint;DNP",
        "Référence;Qté;Valeur;Empreinte;DNP",
        "Referencia;Cdad;Valor;Huella;DNP",
        "位号;数量;值;封装;DNP",
        "Reference;;Value;Footprint;DNP",
    ],
)
def test_kicad_lists_values_by_footprint(read, header):
    rows = "C1,C4-C5;3;100n;0603;\nC2;1;100n;0805;\nR1;1;10k;0603;DNP"
    parts, account, warnings = read(f"{header}\n{rows}")
    assert parts == 4
    assert {"name", "variant", "quantity", "omit"} == set(account.columns.values())
    assert "'10k' is not to be fitted" in warnings


def table_under(header, cells):
    return header + ",Name,Qty\n{},leg,4\n{},screw,4\n{},post,1\n{},top,1".format(*cells)


def assert_read_as(outcome, parts, said):
    found, _, warnings = outcome
    assert found == parts
    assert said in warnings if said else not warnings


@pytest.mark.parametrize(
    ("cells", "parts", "said"),
    [
        (("1", "1.1", "1.2", "2"), 21, ""),
        ((".1", "..2", "..2", ".1"), 21, ""),
        (("1", "1-1", "1-2", "2"), 21, ""),
        (("1", "2", "2", "1"), 10, "--column level=A"),
        (("", "leg", "leg", ""), 10, "--column parent=A"),
        (("1", "1.1", "3.2", "2"), 10, "--column item=A"),
        (("1", "1.5", "2.5", "2"), 10, ""),
        (("A", "B", "A", "A"), 10, ""),
    ],
)
def test_an_unknown_column_that_may_nest_is_used_or_named(read, cells, parts, said):
    text = table_under("Xyz", cells)
    assert_read_as(read(text), parts, said)
    assert read(text, item="none", level="none", parent="none")[::2] == (10, "")


@pytest.mark.parametrize(
    ("cells", "parts", "said"),
    [
        (("1", "1-1", "1-2", "2"), 21, ""),
        (("1", "1a", "1b", "2"), 10, "rows 3-4 are lettered under an earlier item"),
        (("1-1", "1-2", "1-3", "2-1"), 10, ""),
        (("200", "200a", "200-1", "300"), 10, ""),
    ],
)
def test_items_that_continue_another_nest_or_are_named(read, cells, parts, said):
    assert_read_as(read(table_under("Item", cells)), parts, said)


def test_the_lines_of_a_printed_tree_nest_it(read):
    text = "Name,Qty\ntable,1\n├─ leg,4\n│  ├─ screw,4\n│  └─ post,1\n└─ top,1"
    assert read(text)[::2] == (21, "")


def test_a_parent_may_be_given_by_its_item_number(read):
    assert read("ID,Parent ID,Name,Qty\n1,,leg,4\n2,1,screw,4\n3,,top,1")[::2] == (17, "")


def test_a_list_that_looks_like_a_stack_can_be_said_to_be_none(read):
    assert read("Name,Size,Qty,Min,Max\nleg,4,4,1,9", min="none", max="none")[0] == 4


def test_unknown_headers_are_told_by_their_cells_with_a_warning(read):
    text = "Rivi,Osa,Kpl,Hinta\n1,lever,2,3.5\n2,pin,12,0.25"
    parts, account, warnings = read(text)
    assert (parts, account.columns) == (14, {"Osa": "name", "Kpl": "quantity"})
    assert "--column quantity=C" in warnings
    assert read(text, quantity="C", name="Osa")[::2] == (14, "")
    with pytest.raises(InputError, match="--column quantity=HEADER"):
        read("Name,Left,Right\nlever,2,3\npin,12,1")


@pytest.mark.parametrize("above", ["", "Levers\n", "Levers\nA,B\n"])
def test_columns_named_by_letter_lose_no_row(read, above):
    assert read(f"{above}lever,2\npin,12", name="A", quantity="B")[0] == 14


def test_each_row_is_accounted_for_and_only_a_heading_is_a_warning(read):
    text = "Frame\nItem,Qty,Name,Cost\n1,2,lever,4\n,Fasteners,,\n2,12,bolt,1\n3,,,0\n4,0,,\n,14,,5"
    parts, account, warnings = read(text)
    assert parts == 14
    assert dict(account.summary())["rows"] == (
        "1 title; 2 header; 3, 5 parts; 4 heading or remark; 6-7 empty; 8 sum"
    )
    assert account.unused == ["column Cost"]
    assert (
        warnings.partition("a.csv")[2] == ":4: 'Fasteners' is no line of the list, and is left out"
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('Name,Qty,Mass\nbase,1,"13,600 kg"', "'13,600' may mean 13.6 or 13600"),
        ("Name,Qty,Mass\nbase,1,13", "it has no unit"),
        ("Name,Qty,Mass\nbase,1,Varies", "row 2 is read without the mass"),
        ("Name,Qty,Optional\nbase,1,\nlid,1,x", "row 3 is marked 'Optional', but counted"),
        ("Name,Qty\nleg,4\n-- screw,4\n-- post,1", "rows 3-4 are set in"),
        ("Name,Qty,Total qty\nleg,4,4\nscrew,4,16", "row 3 is multiplied otherwise"),
        ("Parent,Name,Qty\ncart,set,2\nset,wheel,1\n,bolt,4", "row 4 is without a parent"),
        ("lid,3\nName,Qty\nbase,1", "row 1 is above the header"),
    ],
)
def test_what_is_unused_and_could_matter_is_a_warning(read, text, said):
    assert said in read(text)[2]


def test_quantities_that_multiply_are_totalled_without_making_each_piece(make):
    text = "Level,Part Number,Qty\n0,TOP,1\n1,RACK,20\n2,SHELF,12\n3,BOARD,16\n4,SCREW,100"
    product = make(files={"a.csv": text})
    assert [line.quantity for line in product.bom(rollup=True).lines] == [384_000]
    assert [line.quantity for line in product.bom().lines] == [1, 20, 12, 16, 100]
    assert len(product.statements) < 200


def test_the_account_is_printed_beside_each_form_of_the_list(run, tmp_path):
    (path := tmp_path / "a.csv").write_bytes("Benennung;Menge\nGehäuse;1\n".encode("cp1252"))
    assert "Menge = quantity" in run("bom", path).out
    as_csv = run("bom", path, "--rollup", "--format", "csv")
    assert as_csv.out.split() == ["Name,Quantity", "Gehäuse,1"]
    assert "code page cp1252" in as_csv.err
    assert run("bom", path, "--format", "json").json["inputs"][0]["rows"]["parts"] == [2]


@pytest.mark.parametrize("header", ["Order code", "Supplier Part #", "Bestell-Nr.", "LCSC"])
def test_lines_with_different_order_codes_are_different_parts(tmp_path, header):
    (tmp_path / "a.csv").write_text(f"P/N,Qty,{header}\nS,4,A-1\nS,6,A-2\nS,1,A-1", "utf-8")
    lines = oamonto.load(tmp_path / "a.csv").bom(rollup=True).lines
    assert {x.description: x.quantity for x in lines} == {f"{header} A-1": 5, f"{header} A-2": 6}


@pytest.mark.parametrize(
    ("text", "parts", "warning"),
    [
        ("Name,Qty,Hand\nArm,1,left\nArm,1,right", 2, "rows 2-3 are added up by name"),
        ("Name,Qty,Mass (kg)\nPlate,1,2\nPlate,1,5", 2, "rows 2-3 are added up by name"),
        ("Name,Qty,Hand,Price\nArm,1,left,2\nArm,2,,4", 3, ""),
        ("P/N,Qty,Shelf\nA1,1,top\nA1,1,low", 2, ""),
        ("Name,Qty,Path\nLeg,4,T/Leg\nPin,4,T/Leg/Pin\nTop,1,T/Top", 9, "row 3 is put under"),
        ("Item,Name,Qty\n1,Leg,4\n1/1,Pin,4\n2,Top,1", 9, "row 3 is put under"),
        ("Index,Name,Qty\n'1,Leg,4\n'1.1,Pin,4\n'2,Top,1", 9, "row 3 is put under"),
        ("Name,Qty,Price\nLeg,4,$1\nPin,4,$1.50\nTop,1,$2", 9, ""),
        ("Assembly,Assy Qty,Name,Qty\nLeg,4,Pin,4\nTop,1,Nut,2", 6, "'Assy Qty' is not used"),
        ("Name,Qty\nBolt,12\nTotal station,3", 12, "'Total station' is no line"),
        ("Name,Qty\nBolt,12\nNut,3\nTotal parts,15", 15, ""),
        ("Item,Name,Qty\n1,Bolt,x3\n,,2nd stage\n2,Pin,1", 4, "'2nd stage' is no line"),
        ("P/N,Qty\n2024-03-01,2\nA,1", 3, "row 2 is numbered by a date"),
    ],
)
def test_what_could_change_a_total_is_a_warning(read, text, parts, warning):
    found, _, warnings = read(text)
    assert (found, bool(warnings)) == (parts, bool(warning))
    assert warning in warnings


def test_a_part_number_that_a_workbook_has_rounded_is_refused(read):
    with pytest.raises(InputError, match="in place of the part's number"):
        read("P/N,Qty\n1.23456789012346e+18,2")

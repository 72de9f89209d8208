from collections import Counter

import openpyxl
import pytest

import oamonto
from oamonto.errors import InputError
from support import codes

# A cart: two wheel sets of one wheel and four bolts each, a frame of 2.17 ft of tube and a bolt.
TOTALS = {"W": (2, None), "B": (9, None), "T": (2.17, "ft")}
CARTS = {
    "ERP levels": """\
        Level,Item,Description,Qty Per,UM
        0,CART,Cart,1,EA
        1,SET,Wheel set,2,EA
        2,W,Wheel,1,EA
        2,B,Bolt,4,EA
        1,FR,Frame,1,EA
        2,T,Tube,2.17,ft
        2,B,Bolt,1,EA""",
    "SAP": """\
        Explosion level;Item Number;Component number;Description;Comp. Qty (CUn);Component unit
        .1;0010;SET;Wheel set;2;ST
        ..2;0010;W;Wheel;1;ST
        ..2;0020;B;Bolt;4;ST
        .1;0020;FR;Frame;1;ST
        ..2;0010;T;Tube;2,17;ft
        ..2;0020;B;Bolt;1;ST""",
    "SolidWorks, under a title": """\
        Cart rev. B,,,

        ITEM NO.,PART NUMBER,DESCRIPTION,QTY.
        1,SET,Wheel set,2
        1.1,  W,Wheel,1
        1.2,  B,Bolt,4
        2,FR,Frame,1
        2.1,  T,Tube,2.17 ft
        2.2,  B,Bolt,1""",
    "SolidWorks, indented only": """\
        ITEM NO.,PART NUMBER,QTY.
        1,SET,2
        ,  W,1
        ,  B,4
        2,FR,1
        ,  T,2.17 ft
        ,  B,1""",
    "Inventor, sorted": """\
        Item\tPart Number\tBOM Structure\tUnit QTY\tQTY\tDescription
        1.2\tB\tPurchased\tEach\t4\tBolt
        2.2\tB\tPurchased\tEach\t1\tBolt
        2\tFR\tNormal\tEach\t1\tFrame
        1\tSET\tNormal\tEach\t2\tWheel set
        2.1\tT\tNormal\t2.17 ft\t2.17 ft\tTube
        1.1\tW\tNormal\tEach\t1\tWheel""",
    "Inventor, with references and phantoms": """\
        Item,Part Number,BOM Structure,QTY
        1,SET,Phantom,2
        1.1,W,Normal,1
        1.2,B,Purchased,4
        1.3,SKELETON,Phantom,1
        2,JIG,Reference,1
        2.1,B,Purchased,6
        ,FLOOR,Reference,1
        3,T,Normal,2.17 ft
        4,B,Purchased,1
        5,B,Reference,3""",
    "Onshape": """\
        Item,Quantity,Part number,Name,Description
        1,2,SET,Wheel set,
        1.1,1,W,Wheel,
        1.2,4,B,Bolt,
        2,1,FR,Frame,
        2.1,2.17 ft,T,Tube,
        2.2,1,B,Bolt,""",
    "SolidWorks, by configuration": """\
        ITEM NO.,PART NUMBER,Default/QTY.
        1,W,2
        2,X,-
        3,B,9
        4,T,2.17 ft""",
    "parent and child": """\
        Parent,Part number,Qty
        SET,W,1
        SET,B,4
        CART,SET,2
        CART,FR,1
        FR,T,2.17 ft
        FR,B,1""",
    "totals only": """\
        Level,Part number,Total qty
        1,SET,2
        2,W,2
        2,B,8
        1,FR,1
        2,T,2.17 ft
        2,B,1""",
    "a subassembly listed once": """\
        Level,Part number,Qty
        1,SET,1
        2,W,1
        2,B,4
        1,FR,1
        2,SET,1
        2,T,2.17 ft
        2,B,1""",
    "a column for each level": """\
        Level 1,Level 2,Part number,Qty
        x,,SET,2
        ,x,W,1
        ,x,B,4
        x,,FR,1
        ,x,T,2.17 ft
        ,x,B,1""",
    "flat, with a sum": """\
        Pos.;Menge;Einheit;Teilenummer
        1;2;Stk;W
        2;9;Stk;B
        3;2,17;ft;T
        Summe;13,17;;""",
}


def totals(product):
    return {x.part_number: (x.quantity, x.unit) for x in product.bom(rollup=True).lines}


@pytest.mark.parametrize("style", CARTS)
def test_each_style_gives_the_same_totals(make, style):
    assert totals(make(files={"cart.csv": CARTS[style]})) == TOTALS


def test_pieces_become_occurrences_of_designs(make):
    check = make(files={"cart.csv": CARTS["ERP levels"]}).check()
    assert check.conforms
    assert [check.counts[key] for key in ("parts", "designs", "assemblies")] == [12, 3, 4]


def test_a_reference_is_named_as_left_out_and_leaves_no_design(make):
    text = "Part number,Make/Buy,BOM Structure,Qty\nplate,make,Normal,1\nfloor,make,Reference,1"
    check = make(files={"a.csv": text}).check()
    assert [check.counts[key] for key in ("parts", "designs")] == [1, 1]
    assert any("'floor' is marked Reference" in each.message for each in check.findings)
    with pytest.raises(InputError, match="every row is marked"):
        make(files={"b.csv": text.replace("Normal", "Phantom")})


def test_many_pieces_stay_one_part(make):
    product = make(files={"a.csv": "Part number,Qty\nrivet,250000\nplate,1"})
    assert totals(product)["rivet"] == (250000, None)
    assert product.check().counts["parts"] == 2


def test_an_unknown_quantity_is_not_taken_for_one(make):
    product = make(files={"a.csv": "Part number,Name,Qty\nG,grease,A/R\nP,plate,1\nFasteners,,"})
    assert totals(product) == {"G": (None, None), "P": (1, None)}
    assert [w.partition("a.csv:")[2] for w in product.bom().warnings] == [
        "2: no quantity is given",
        "4: 'Fasteners' is no line of the list, and is left out",
    ]
    assert "import-incomplete" in codes(product)


def test_one_number_on_different_things_is_not_added_up(make):
    text = "Part number,Description,Qty\nDefault,M4 screw,2\nDefault,M5 screw,3\nDefault,m4 screw,1"
    lines = make(files={"a.csv": text}).bom(rollup=True).lines
    assert {x.description: x.quantity for x in lines} == {"M4 screw": 3, "M5 screw": 3}


def test_an_assembly_may_be_named_after_its_part(make):
    text = "Item,Part number,Qty\n1,arm,2\n1.1,arm,1\n1.2,pin,3\n2,base,1"
    assert totals(make(files={"a.csv": text})) == {
        "arm": (2, None),
        "pin": (6, None),
        "base": (1, None),
    }


def test_a_mass_is_taken_only_with_its_unit(make):
    masses = [
        make(files={"a.csv": f"Name,Qty,{header}\na,1,250"}).bom().lines[1].mass
        for header in ("Mass (g)", "Weight")
    ]
    assert masses == [0.25, None]


def test_a_column_that_cannot_be_told_is_named_by_a_flag(run, tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("Part number,Description,Needed\nB,Bolt,4\n")
    refused = run("bom", path)
    assert refused.status == 2
    assert "--column quantity=HEADER" in refused.err
    named = run("bom", path, "--column", "quantity=Needed", "--rollup", "--format", "json")
    assert named.json["lines"][0]["quantity"] == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Level,Item,Qty\n0,A,1\n2,B,1", ":3: level 2 has no line of level 1"),
        ("Level,Item,Qty\n0,A,1\n1,B,1\n2,A,1", "contains itself"),
        ("Parent,Item,Qty\nA,B,1\nB,A,1", "contains itself"),
        ("Level,Item,Qty\n0,A,1\nlow,B,1", "'low' is not a level"),
        ("Item,Part number,Qty\n1,A,1\n2.1,B,1", "without item 2"),
        ("Item,Part number,Qty\n1,A,1\n01. Jan,B,1", "into the date"),
        ("Part number,Qty\nA,-1", "less than zero"),
        ("Name,Qty,Note\nA,1,\nName,Size,Qty\nB,M4,2", ":3: this row heads another table"),
        ("Part number,Qty\nA,2-3", "not one number"),
        ("Part number,Qty\nA,2 (3)", "not a quantity"),
        ("Part number,Qty\nA,some", "not a number"),
        ("Part number,Qty\n,3", "no part number or name"),
        ("Part number,Qty\n1.23457E+12,3", "in place of the part's number"),
        ("Part number,Qty,UM\nA,3 ft,m", "its unit is 'm'"),
        ("Part number,Qty", "no rows"),
        ("Level,Item,Qty\n" + "".join(f"{n},P{n},90\n" for n in range(9)), "limit of 1,000,000"),
        ("Level,Item,Qty\n" + "".join(f"{n},P{n},1\n" for n in range(150)), "limit of 100 levels"),
    ],
    ids=lambda value: value[:30],
)
def test_a_list_that_cannot_be_trusted_is_refused(make, text, message):
    with pytest.raises(InputError, match=message):
        make(files={"a.csv": text})


def test_a_product_file_adds_to_a_list_by_part_number(make):
    product = make(
        "functions: {roll: {type: rotate, by: W}, hold: {by: B}}",
        {"cart.csv": "Part number,Name,Qty\nW,Wheel,1\nB,Bolt,4"},
    )
    assert [step.name for step in product.trace("Wheel").rationale] == ["roll"]
    assert [step.name for step in product.trace("Bolt-4").rationale] == ["hold"]


@pytest.mark.parametrize(
    ("name", "skipped", "number", "quantity", "level"),
    [
        ("bom_planetary_gearbox.xlsx", 1, 0, 3, None),
        ("bom_solidworks_set/JZ099238_sw.xlsx", 2, 4, 1, None),
        ("bom_syteline_indented.xlsx", 1, 1, 3, 0),
    ],
)
def test_real_exports_add_up_as_their_cells_do(corpus, name, skipped, number, quantity, level):
    path = corpus / "cad" / "tables" / name
    rows = list(openpyxl.load_workbook(path).active.values)[skipped:]
    levels = [0 if level is None else row[level] for row in rows]
    expected, outer = Counter(), {-1: 1}
    for row, own, following in zip(rows, levels, [*levels[1:], 0], strict=True):
        outer[own] = outer[own - 1] * row[quantity]
        if following <= own:
            expected[row[number].strip()] += outer[own]
    product = oamonto.load(path)
    assert {n: q for n, (q, _) in totals(product).items()} == pytest.approx(expected)
    assert [line.part_number for line in product.bom().lines if line.part_number] == [
        row[number].strip() for row in rows
    ]
    assert product.check().conforms


def test_odoo_names_each_assembly_beside_its_first_line(make):
    sheet = """\
        Product,Quantity,BoM Lines/Component,BoM Lines/Quantity,BoM Lines/Product Unit of Measure
        Cart,1,Set,2,Units
        ,,Bolt,1,Units
        Set,1,Wheel,1,Units
        ,,Bolt,4,Units"""
    lines = make(files={"a.csv": sheet}).bom(rollup=True).lines
    assert {line.name: line.quantity for line in lines} == {"Bolt": 9, "Wheel": 2}
    with pytest.raises(InputError, match="for 10 of the product"):
        make(files={"a.csv": sheet.replace("Set,1,", "Set,10,")})


def test_quantities_that_look_multiplied_out_get_a_warning(make):
    sheet = {"a.csv": "Level,Part number,Qty\n1,SET,2\n2,W,2\n2,B,8\n1,FR,1"}
    assert "total=Qty" in make(files=sheet).bom(rollup=True).warnings[0]
    assert totals(make(files=sheet, columns={"total": "Qty"}))["B"] == (8, None)
    assert not make(files={"a.csv": sheet["a.csv"].replace("W,2", "W,1")}).bom().warnings

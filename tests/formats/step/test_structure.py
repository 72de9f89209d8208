import math
from itertools import pairwise

import numpy as np
import pytest
from step_models import Raw, Step, X, Y, made, pulley

import oamonto
from oamonto.errors import InputError
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.model.features import features_of, read_box
from oamonto.model.structure import placements
from support import codes


@pytest.fixture
def load(tmp_path):
    return lambda step: oamonto.load(step.save(tmp_path / "model.step"))


def names(facts, cls=OAM.Part):
    return sorted(map(facts.name, facts.instances(cls)))


def origin(facts, name):
    return placements(facts)[facts.find(name, CPM.Artifact)].origin.tolist()


def link(step, product, name):
    document = step.add(
        "DOCUMENT_FILE", name, "", "", step.add("DOCUMENT_TYPE", "geometry"), "", None
    )
    step.add("APPLIED_DOCUMENT_REFERENCE", document, "", [product.definition])


def linking(name, product="pulley"):
    step = Step()
    whole, stub = step.part("whole"), step.part(product)
    link(step, stub, name)
    step.put(whole, stub)
    step.put(whole, stub, (0, 0, 20))
    return step


def test_repeats_share_a_design_and_get_names_of_their_own(load):
    step = Step()
    whole, pair, pin = step.part("whole"), step.part("pair"), step.part("pin", step.tube(4, 0, 9))
    step.put(pair, pin, name="inner")
    step.put(pair, pin, (10, 0, 0), name="outer")
    step.put(whole, pair, name="front")
    step.put(whole, pair, (0, 50, 0), x=Y, name="back")
    facts = load(step).reasoned.facts
    assert names(facts) == ["pin-1", "pin-2", "pin-3", "pin-4"]
    assert names(facts, OAM.Assembly) == ["back", "front", "whole"]
    assert names(facts, OAM.Design) == ["pair", "pin", "whole"]
    assert len(facts.instances(OAM.Cylinder)) == 1
    assert origin(facts, "pin-4") == [0, 60, 0]
    with pytest.raises(InputError, match="'outer' may mean any of 2: pin-2, pin-4"):
        facts.find("outer")


def test_each_context_has_its_own_units(load):
    step = Step()
    inch = step.unit("INCH", 25.4, step.mm)
    degree = step.unit("DEGREE", 0.0174533, step.radian, "PLANE_ANGLE")
    metre = step.raw("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.))")
    tip = step.turned((0, 0), (1, 0), (0, 1), angle_unit=math.radians(1))
    whole = step.part("whole", context=step.context(metre))
    step.put(whole, step.part("tip", tip, context=step.context(inch, degree)), (0.25, 0, 0))
    product = load(step)
    facts = product.reasoned.facts
    assert origin(facts, "tip") == [250, 0, 0]
    assert read_box(facts, facts.find("tip", OAM.Part)).size.tolist() == [50.8, 50.8, 25.4]
    (cone,) = facts.instances(OAM.Cone)
    assert facts.number(cone, OAM.coneAngle) == pytest.approx(math.pi / 4)
    assert codes(product).isdisjoint({"import-assumed", "part-without-shape", "part-not-placed"})


def test_what_a_file_leaves_open_is_reported(tmp_path):
    step = Step()
    whole = step.part("whole", context=step.add("REPRESENTATION_CONTEXT", "", ""))
    step.put(whole, step.part("Gehäuse"))
    loose = step.part("loose", step.tube(4, 0, 9))
    step.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE", "", "", "", whole.definition, loose.definition, None)
    (tmp_path / "a.step").write_bytes(step.text().encode("cp1252"))
    findings = oamonto.load(tmp_path / "a.step").check().findings
    said = {finding.code: finding.message for finding in findings}
    assert "read as cp1252" in said["import-assumed"]
    assert "no unit of length" in said["import-assumed"]
    assert "Gehäuse" in said["part-without-shape"]
    assert "loose" in said["part-not-placed"]


def test_a_relationship_written_backwards_places_the_same(tmp_path):
    step = Step()
    whole, pin = step.part("whole"), step.part("pin", step.tube(4, 0, 9))
    step.put(whole, pin, (1, 2, 3), X, Y)
    text = step.text().replace(f"{pin.shape},{whole.shape}", f"{whole.shape},{pin.shape}")
    (tmp_path / "a.step").write_text(text)
    assert origin(oamonto.load(tmp_path / "a.step").reasoned.facts, "pin") == [1, 2, 3]


@pytest.mark.parametrize("swapped", ["", "shapes", "items", "shapes items"])
def test_an_origin_that_all_shapes_share_does_not_turn_a_placement_round(tmp_path, swapped):
    step = Step()
    whole, pin = step.part("whole"), step.part("pin", step.tube(4, 0, 9))
    whole.items.append(pin.origin)
    step.put(whole, pin, (1, 2, 3), X, Y)
    text = step.text()
    ends = {"shapes": (pin.shape, whole.shape), "items": (pin.origin, whole.items[-1])}
    for a, b in map(ends.get, swapped.split()):
        assert f"'',{a},{b})" in text
        text = text.replace(f"'',{a},{b})", f"'',{b},{a})")
    (tmp_path / "a.step").write_text(text)
    assert origin(oamonto.load(tmp_path / "a.step").reasoned.facts, "pin") == [1, 2, 3]


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("NEXT_ASSEMBLY_USAGE_OCCURRENCE", "ASSEMBLY_COMPONENT_USAGE"),
        ("NEXT_ASSEMBLY_USAGE_OCCURRENCE", "PROMISSORY_USAGE_OCCURRENCE"),
        ("_WITH_TRANSFORMATION(", "_WITH_TRANSFORMATION /* moved */ ("),
    ],
)
def test_other_ways_to_write_a_use_place_the_same(tmp_path, usual, other):
    step = Step()
    step.put(step.part("whole"), step.part("pin", step.tube(4, 0, 9)), (1, 2, 3))
    (tmp_path / "a.step").write_text(step.text().replace(usual, other))
    assert origin(oamonto.load(tmp_path / "a.step").reasoned.facts, "pin") == [1, 2, 3]


def test_a_length_of_stock_is_no_number_of_pieces(load):
    step = Step()
    whole, pieces = step.part("whole"), step.add("CONTEXT_DEPENDENT_UNIT", None, "parts")
    for name, kind, unit in (("pin", "COUNT", pieces), ("cord", "LENGTH", step.mm)):
        ends = whole.definition, step.part(name).definition
        amount = step.add("MEASURE_WITH_UNIT", Raw(f"{kind}_MEASURE(2.)"), unit)
        step.add("QUANTIFIED_ASSEMBLY_COMPONENT_USAGE", "", "", "", *ends, None, amount)
    product = load(step)
    assert names(product.reasoned.facts) == ["cord", "pin-1", "pin-2"]
    said = {finding.code: finding.message for finding in product.check().findings}
    assert "no number of pieces for cord" in said["import-assumed"]


def test_a_unit_whose_name_and_size_disagree_is_refused(load):
    step = Step()
    context = step.context(step.unit("INCH", 0.0254, step.mm))
    step.part("pin", step.tube(4, 0, 9), context=context)
    with pytest.raises(InputError, match=r"named 'INCH' but defined as 0.0254 mm"):
        load(step)


def test_bodies_that_no_part_gets_are_reported(load):
    step = Step()
    pin = step.part("pin", step.tube(4, 0, 9))
    source = step.add("REPRESENTATION_MAP", pin.origin, pin.shape)
    shown = step.add("MAPPED_ITEM", "", source, step.frame())
    ball = step.add("CSG_SOLID", "", step.add("SPHERE", "", 3, step.point((0, 0, 0))))
    step.part("plate", step.block(9, 9, 1), shown, ball)
    said = {finding.code: finding.message for finding in load(step).check().findings}
    assert f"the body {shown} " in said["import-incomplete"]
    assert f"the body {ball} " in said["import-incomplete"]


def test_mapped_items_place_components_and_bodies(load):
    step = Step()
    pin = step.part("pin", step.tube(4, 0, 9))
    source = step.add("REPRESENTATION_MAP", pin.origin, pin.shape)
    whole = step.part(
        "whole", *(step.add("MAPPED_ITEM", "", source, step.frame((x, 0, 0))) for x in (10, 20))
    )
    for _ in range(2):
        step.add(
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE", "", "", "", whole.definition, pin.definition, None
        )
    cube = step.add("SHAPE_REPRESENTATION", "", [step.block(2, 2, 2)], step.context())
    source = step.add("REPRESENTATION_MAP", step.frame(), cube)
    cubes = step.part(
        "cubes", *(step.add("MAPPED_ITEM", "", source, step.frame((0, y, 0))) for y in (0, 8))
    )
    step.put(whole, cubes)
    facts = load(step).reasoned.facts
    assert [origin(facts, name) for name in ("pin-1", "pin-2")] == [[10, 0, 0], [20, 0, 0]]
    assert read_box(facts, facts.find("cubes", OAM.Part)).size.tolist() == [2, 10, 2]
    assert len(features_of(facts, facts.find("cubes", OAM.Part))) == 12
    assert not facts.values(facts.find("whole", OAM.Assembly), OAM.leftUnread)


def test_an_assembly_s_own_body_is_a_part_that_can_touch(load):
    step = Step()
    whole = step.part("frame", step.block(20, 20, 5))
    step.put(whole, step.part("pin", step.tube(4, 0, 9)), (0, 0, 5))
    assert names(load(step).reasoned.facts, OAM.Connection) == ["pin+frame body"]


def test_a_component_s_body_that_its_assembly_lists_too_is_no_second_part(load):
    step = Step()
    body = step.tube(4, 0, 9)
    step.put(step.part("frame", body), step.part("pin", body))
    assert names(load(step).reasoned.facts) == ["pin"]


def test_several_top_products_are_held_by_one_assembly_and_raw_material_is_none(load):
    step = Step()
    pin, steel = step.part("pin", step.tube(4, 0, 9)), step.part("steel")
    step.part("ring", step.tube(8, 4, 3))
    step.add("MAKE_FROM_USAGE_OPTION", "", "", "", pin.definition, steel.definition, 1, "", None)
    facts = load(step).reasoned.facts
    assert names(facts, CPM.Artifact) == ["model", "pin", "ring"]
    assert names(facts, CPM.Material) == ["steel"]


def test_a_linked_file_is_read_once_from_beside_the_main_one(tmp_path, load):
    made(pulley).save(tmp_path / "pulley.stp")
    product = load(linking(r"C:\work\PULLEY.STP"))
    facts = product.reasoned.facts
    assert names(facts, OAM.Connection) == ["pulley-1+pulley-2"]
    assert len(facts.instances(OAM.Datum)) == 1
    assert [path.name for path in facts.asserted.files] == ["model.step", "pulley.stp"]


def test_a_linked_file_that_has_changed_is_read_afresh(tmp_path, monkeypatch):
    monkeypatch.setattr("oamonto.formats.step.read_cache.LEAST_BYTES", 0)
    path = linking("pulley.stp").save(tmp_path / "a.step")
    for length in (3, 7):
        step = Step()
        step.part("pulley", step.block(length, 4, 5))
        step.save(tmp_path / "pulley.stp")
        (solid,) = oamonto.load(path).statements.solids.values()
        assert solid.box[1, 0] - solid.box[0, 0] == length


def test_a_linked_file_in_another_folder_is_not_read(tmp_path):
    (tmp_path / "main").mkdir()
    made(pulley).save(tmp_path / "pulley.stp")
    path = linking("../pulley.stp").save(tmp_path / "main" / "a.step")
    with pytest.raises(InputError, match=r"'pulley.stp' is not in the folder of a.step"):
        oamonto.load(path)
    (tmp_path / "main" / "pulley.stp").symlink_to(tmp_path / "pulley.stp")
    with pytest.raises(InputError, match="is not in the folder"):
        oamonto.load(path)


def test_files_that_hold_each_other_are_refused(tmp_path, load):
    linking("model.step", "outer").save(tmp_path / "other.stp")
    with pytest.raises(InputError, match="contains itself"):
        load(linking("other.stp", "inner"))


def test_a_cycle_is_refused_even_where_no_top_product_reaches_it(load):
    step = made(pulley)
    a, b = step.part("a"), step.part("b")
    step.put(a, b)
    step.put(b, a)
    with pytest.raises(InputError, match=r"model.step:\d+ \(#\d+\): '.' contains itself"):
        load(step)


def test_nesting_that_expands_past_the_limit_is_refused_before_it_is_made(load):
    step = Step()
    for outer, inner in pairwise([step.part(f"level{n}") for n in range(40)]):
        step.put(outer, inner)
        step.put(outer, inner)
    with pytest.raises(InputError, match=r"parts of .* make more than the limit"):
        load(step)


def test_a_shape_that_maps_itself_is_refused(load, monkeypatch):
    monkeypatch.setattr("oamonto.formats.step.shapes.MAX_SHAPE_ITEMS", 100)
    step, items = Step(), []
    shape = step.add("SHAPE_REPRESENTATION", "", items, step.context())
    items.append(
        step.add(
            "MAPPED_ITEM", "", step.add("REPRESENTATION_MAP", step.frame(), shape), step.frame()
        )
    )
    step.part("mirror", *items)
    with pytest.raises(InputError, match="maps itself"):
        load(step)


def test_a_mirrored_body_is_refused_rather_than_misread(load):
    step = Step()
    shape = step.add("SHAPE_REPRESENTATION", "", [step.block(2, 2, 2)], step.context())
    x, y, z = (step.direction(each) for each in np.diag([1, -1, 1]).tolist())
    mirror = step.add(
        "CARTESIAN_TRANSFORMATION_OPERATOR_3D", "", "", "", x, y, step.point((0, 0, 0)), Raw("$"), z
    )
    step.part(
        "left",
        step.add("MAPPED_ITEM", "", step.add("REPRESENTATION_MAP", step.frame(), shape), mirror),
    )
    with pytest.raises(InputError, match="mirrors or scales"):
        load(step)

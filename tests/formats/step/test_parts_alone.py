"""A list of parts reads no faces, and is the list that the whole product gives."""

import shutil

import pytest
from step_models import Step

import oamonto
from oamonto.formats.options import ReadOptions
from oamonto.formats.step import brep
from oamonto.product import load_on_demand
from support import ROOT

IDLER = ROOT / "examples" / "idler.step"


@pytest.fixture
def bodies_read(monkeypatch):
    read, faces_of = [], brep._listed_faces
    monkeypatch.setattr(brep, "_listed_faces", lambda body: read.append(body) or faces_of(body))
    return read


def on_demand(*files):
    return load_on_demand(files, ReadOptions())


def whole_bom(*files):
    product = oamonto.load(*files)
    assert product.statements.solids
    return product.bom()


def test_no_face_is_read_for_a_list_of_parts(bodies_read, run, tmp_path):
    (overlay := tmp_path / "more.yaml").write_text("designs: {cheek: {material: brass}}")
    listed = on_demand(IDLER, overlay).bom()
    assert "brass" in run("bom", IDLER, overlay).out
    assert not bodies_read
    assert listed == whole_bom(IDLER, overlay)


def test_an_overlay_may_name_features_and_connections():
    listed = on_demand(IDLER, IDLER.with_suffix(".yaml")).bom()
    assert listed.lines == oamonto.load(IDLER).bom().lines


def test_a_fault_in_an_overlay_is_raised_on_loading(tmp_path):
    (overlay := tmp_path / "more.yaml").write_text("designs: {cheeks: {material: brass}}")
    with pytest.raises(oamonto.InputError, match="no design is named 'cheeks'"):
        oamonto.load(IDLER, overlay)


def test_only_a_part_that_is_named_as_a_standard_one_is_measured(bodies_read, tmp_path):
    step = Step()
    top = step.part("top")
    for number, name in enumerate(("6204-2RS", "6205-2RS", "spacer")):
        step.put(top, step.part(name, step.tube(47, 20, 14)), at=(100 * number, 0, 0))
    step.save(path := tmp_path / "rings.step")
    listed = on_demand(path).bom()
    assert len(bodies_read) == 2
    assert [line.name for line in listed.lines if line.bought] == ["6204-2RS"]
    assert listed == whole_bom(path)


def test_later_questions_are_about_the_files_as_they_were_loaded(tmp_path):
    model, overlay = shutil.copy(IDLER, tmp_path), tmp_path / "more.yaml"
    overlay.write_text("designs: {cheek: {material: brass}}")
    product = on_demand(model, overlay)
    shutil.rmtree(tmp_path)
    assert product.statements.solids
    assert "brass" in {line.material for line in product.bom().lines}


def test_a_hook_of_the_users_sees_the_whole_product():
    def weigh(facts):
        for design in facts.instances(oamonto.OAM.Design):
            if facts.values(design, oamonto.CPM.hasFeature):
                yield design, oamonto.OAM.mass, 2.0

    assert load_on_demand([IDLER], ReadOptions(), hooks=[weigh]).bom().lines[1].mass == 2


def test_a_faulty_face_is_raised_by_load_itself(tmp_path):
    text = IDLER.read_text().replace("ADVANCED_FACE('',(#68,#71,#74),#43,.T.)", "ADVANCED_FACE('')")
    (path := tmp_path / "faulty.step").write_text(text)
    with pytest.raises(oamonto.InputError, match=r"faulty\.step:\d+"):
        oamonto.load(path)

"""A file that was read before is recalled, and only if reading it again would give the same."""

import pytest
from step_models import Step

import oamonto
from oamonto.errors import InputError
from oamonto.formats.loader import Sources
from oamonto.formats.options import Depth, ReadOptions
from oamonto.formats.step import read_cache, reader
from oamonto.mechanics.kernel import archive
from support import ROOT

GATE = (ROOT / "examples" / "gate.step").read_text()


@pytest.fixture
def readings(tmp_path, monkeypatch):
    """The files whose faces were truly read."""

    def read(path, builder, options, parsed, truly=reader.read):
        paths.extend([path.name] * (options.depth is not Depth.STRUCTURE))
        truly(path, builder, options, parsed)

    paths = []
    monkeypatch.setattr(archive, "folder", lambda: tmp_path)
    monkeypatch.setattr(read_cache, "LEAST_BYTES", 0)
    monkeypatch.setattr(reader, "read", read)
    return paths


def block(path, length):
    step = Step()
    step.part("block", step.block(length, 4, 5))
    return step.save(path)


def said(*paths, **options):
    statements = oamonto.load(*paths, **options).statements
    facts = [(*fact, statements.place_of_fact(*fact)) for fact in statements]
    bodies = {
        name: (solid.box.tolist(), [(each.body.key, each.frame) for each in solid.bodies])
        for name, solid in statements.solids.items()
    }
    return facts, bodies, statements.files, statements.named_files, statements.accounts


def test_an_overlay_finds_the_same_product_as_in_the_file_itself(readings, tmp_path):
    (model := tmp_path / "gate.step").write_text(GATE)
    (overlay := tmp_path / "more.yaml").write_text("parts: {post: {grounded: true}}")
    fresh, plain = said(model, overlay), said(model)
    assert fresh == said(model, overlay) != plain
    assert readings == ["gate.step"]


def test_another_text_name_or_gap_is_read_afresh(readings, tmp_path):
    first = said(path := block(tmp_path / "a.step", 3))
    assert said(path, gap=0.2) != first
    assert said(block(tmp_path / "b.step", 3)) != first
    assert said(block(path, 7)) != first
    assert said(block(path, 3)) == first
    assert len(readings) == 4


def test_a_file_after_another_is_read_afresh(readings, tmp_path):
    one, other = block(tmp_path / "a.step", 3), block(tmp_path / "b.step", 7)
    said(other)
    assert said(one, other) == said(one, other)
    assert readings == ["b.step", "a.step", "b.step", "b.step"]


def test_a_file_that_changes_between_two_passes_is_kept_under_the_text_that_was_read(
    readings, tmp_path
):
    sources = Sources([path := block(tmp_path / "a.step", 3)], ReadOptions())
    sources.statements(Depth.STRUCTURE)
    block(path, 7)
    sources.statements(Depth.FACES)
    ((box, _),) = said(path)[1].values()
    assert box[1][0] - box[0][0] == 7


def test_a_lower_limit_of_growth_holds_for_a_file_that_was_read_before(
    readings, tmp_path, monkeypatch
):
    said(path := block(tmp_path / "a.step", 3))
    monkeypatch.setenv("OAMONTO_MAX_GROWTH", "1")
    monkeypatch.setattr("oamonto.model.growth.THINGS_PER_BYTE", 0)
    with pytest.raises(InputError, match="more than the limit"):
        said(path)


def test_a_damaged_entry_is_done_without(readings, tmp_path):
    first = said(path := block(tmp_path / "a.step", 3))
    for entry in (tmp_path / "geometry").iterdir():
        entry.write_bytes(entry.read_bytes().replace(b"block", b"brick"))
    assert said(path) == first
    assert len(readings) == 2

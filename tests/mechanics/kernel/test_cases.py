"""Many cases of one function: packed, shared with a real worker, and kept."""

import json
import logging
import os

import numpy as np
import pytest
from step_models import Step, solid
from worker_cases import after_the_worker

from oamonto.mechanics.geometry.features import find_patches
from oamonto.mechanics.geometry.solids import Solid
from oamonto.mechanics.kernel import archive, cases, workers
from oamonto.mechanics.kernel.cases import Case, results
from oamonto.mechanics.kernel.packing import pack, unpack
from oamonto.mechanics.kernel.processes import Processes


@pytest.fixture
def pool(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "folder", lambda: tmp_path)
    monkeypatch.setattr(workers, "cores", lambda: 2)
    monkeypatch.setattr(workers, "_pool", pool := workers._Pool(Processes()))
    yield pool
    pool.stop()


def shared(tmp_path, then):
    case = Case((str(tmp_path / "begun"), os.getpid(), then), seconds=1)
    return results(after_the_worker, {"a": case, "b": case}, "testing")


def test_values_come_back_with_their_types_and_their_sharing():
    tube = Solid(solid(Step.tube, 10, 4, 7).faces)
    plain = [None, True, 3, -0.0, float("inf"), "é", b"\0", (np.float64(2), np.True_), {1: []}]
    twin, patches, numbers, others = unpack(pack((tube, find_patches(tube), np.eye(2, 3), plain)))
    assert repr(others) == repr(plain)
    assert numbers.tolist() == [[1, 0, 0], [0, 1, 0]]
    assert repr(patches) == repr(find_patches(tube))
    assert {face for patch in patches for face in patch.faces} == set(twin.faces)


def test_a_value_that_is_both_beside_and_within_another_stays_one_value():
    inner, empty = [np.arange(3, dtype=np.int16), np.empty((0, 3))], np.empty((2, 0))
    value = [[[inner], {"a": inner, (1, 2): ()}], inner, np.eye(3).T[:2], empty, np.ones(1, bool)]
    twin = unpack(pack(value))
    assert repr(twin) == repr(value)
    assert twin[0][0][0] is twin[1] is twin[0][1]["a"]


@pytest.mark.parametrize("named", [["subprocess", "Popen"], ["oamonto.product", "load"]])
def test_nothing_but_the_packages_values_is_unpacked(named):
    with pytest.raises(ValueError, match="not one of the package's values"):
        table = json.dumps([[["dataclass", 1, *named, []]], [0, 0]])
        unpack({"table": archive.as_array(table), "pool": archive.as_array("")})


def test_a_result_is_kept_until_the_code_changes(pool, monkeypatch, caplog):
    def ask(argument):
        return dict(results(abs, {"key": Case((argument,), 0)}, "testing"))["key"]

    with caplog.at_level(logging.INFO):
        assert (ask(-1), ask(-2)) == (1, 1)
    assert "testing: 1 of 1" in caplog.messages
    monkeypatch.setattr(cases, "source_stamp", lambda: "another version")
    assert ask(-2) == 2
    assert not pool.workers


def test_a_worker_takes_a_share_and_what_it_crashes_on_is_done_here(pool, tmp_path):
    assert len(set(dict(shared(tmp_path, "answer")).values())) == 2
    for each in (tmp_path / "begun", *(tmp_path / "geometry").iterdir()):
        each.unlink()
    assert dict(shared(tmp_path, "crash")) == {"a": os.getpid(), "b": os.getpid()}


def test_an_interrupt_ends_a_busy_worker(pool, tmp_path):
    next(found := shared(tmp_path, "hang"))
    os.kill(worker := int((tmp_path / "begun").read_text()), 0)
    with pytest.raises(KeyboardInterrupt):
        found.throw(KeyboardInterrupt)
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)

"""A stand-in for OpenCASCADE crashes and hangs; the real one fills the cache."""

import os
import subprocess
import sys
import time

import numpy as np
import pytest
from step_models import Step, solid

import oamonto
from oamonto.formats.step import kernel_preload
from oamonto.mechanics.geometry import bodies
from oamonto.mechanics.geometry.faceting import shells
from oamonto.mechanics.kernel import archive, processes, workers
from oamonto.mechanics.kernel.archive import as_array, as_text
from support import EXAMPLES

STAND_IN = """
import os, sys, time, types
tasks = {"echo": dict, "crash": lambda _: os._exit(139), "hang": lambda _: time.sleep(60)}
tasks["mesh"] = tasks["crash"]
sys.modules["oamonto.mechanics.kernel.occt"] = types.SimpleNamespace(TASKS=tasks)
from oamonto.mechanics.kernel.serving import serve
serve()
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "folder", lambda: tmp_path)
    return tmp_path / "geometry"


@pytest.fixture
def pool(cache, monkeypatch, request):
    monkeypatch.setattr(processes, "_COMMAND", ("-c", STAND_IN))
    monkeypatch.setattr(processes, "FORKS", processes.FORKS and getattr(request, "param", True))
    monkeypatch.setattr(workers, "_pool", pool := workers._Pool(processes.Processes()))
    yield pool
    pool.stop()


def ask(task, seconds="30"):
    return workers.submit(task, {"task": as_array(task), "seconds": as_array(seconds)})


@pytest.mark.parametrize("pool", [True, False], ids=["forked", "spawned"], indirect=True)
def test_a_crash_and_a_hang_cost_one_answer_each_and_are_not_cached(pool, cache):
    crash, hang, echo = workers.wait([ask("crash"), ask("hang", "0.2"), ask("echo")], "testing")
    assert as_text(crash["problem"]) == "OpenCASCADE crashed on it"
    assert as_text(hang["problem"]) == "OpenCASCADE did not finish it in 0.2 s"
    assert as_text(echo["task"]) == "echo"
    assert len(list(cache.iterdir())) == 1


def test_an_interrupt_ends_the_workers_and_a_later_wait_starts_again(pool, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    jobs, running = [ask("hang"), ask("echo")], list(pool.processes.running)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(workers, "announce", interrupt)
        workers.wait(jobs, "testing")
    assert [each.poll() is not None for each in running] == [True]
    assert as_text(workers.wait(jobs[1:], "testing")[0]["task"]) == "echo"


def test_the_heaviest_job_is_begun_first(pool, cache, monkeypatch):
    asked = []
    monkeypatch.setattr(workers, "cores", lambda: 1)
    monkeypatch.setattr(workers, "_ask", lambda _, job: asked.append(job.key) or {"": 0})
    with pool.changed:
        jobs = [workers.submit(str(weight), {}, weight) for weight in (2, 9, 5)]
    workers.wait(jobs, "testing")
    assert asked == ["9", "5", "2"]


@pytest.mark.skipif(not processes.FORKS, reason="needs a nursery")
def test_only_a_file_that_was_not_met_before_starts_the_kernel_ahead(pool, tmp_path, monkeypatch):
    def starts():
        pool.stop()
        kernel_preload.expect_to_mesh([model])
        return bool(pool.processes.running)

    monkeypatch.setattr(kernel_preload, "folder", lambda: tmp_path)
    monkeypatch.setattr(processes, "OURS", pool.processes)
    (model := tmp_path / "a.step").write_text("first")
    assert [starts(), starts()] == [True, False]
    model.write_text("exported again")
    assert starts()


@pytest.mark.parametrize(("weight", "is_shared"), [(0, True), (1e6, False)])
def test_a_plain_body_needs_no_kernel_and_a_light_one_no_worker(
    pool, monkeypatch, weight, is_shared
):
    monkeypatch.setattr(bodies, "_WORTH_A_WORKER", weight)
    assert solid(Step.block, 3, 4, 5).mesh.volume == pytest.approx(60)
    assert bool(pool.processes.running) is is_shared


def test_a_solid_on_which_the_kernel_crashes_is_named(pool, tmp_path, monkeypatch):
    monkeypatch.setattr(shells, "mesh_answer", lambda *_: {})
    step = Step()
    whole, block = step.part("pair"), step.part("block", step.block(10, 10, 10))
    step.put(whole, block, name="left")
    step.put(whole, block, (5, 0, 0), name="right")
    check = oamonto.load(step.save(tmp_path / "pair.step")).check()
    (finding,) = (each for each in check.findings if each.code == "solid-untested")
    assert "left and right: OpenCASCADE crashed on it" in finding.message
    assert dict(check.summary)["overlaps"] == "none found; left and right could not be tested"


def test_a_bom_and_a_motion_mesh_nothing(pool):
    product = oamonto.load(EXAMPLES / "idler.step")
    assert product.bom().to_json()
    assert product.motion().links
    assert not pool.processes.running
    assert not pool.unfinished


def test_the_same_geometry_in_another_file_comes_from_the_cache(cache, monkeypatch):
    def after_other_things(step):
        step.tube(5, 1, 2)
        return step.block(3, 4, 5)

    assert solid(Step.block, 3, 4, 5).mesh.volume == pytest.approx(60)
    monkeypatch.setattr(workers, "_pool", None)
    monkeypatch.setattr(shells, "mesh_answer", None)
    assert solid(after_other_things).mesh.volume == pytest.approx(60)


def test_a_damaged_entry_is_never_believed(cache):
    archive.keep("key", {"numbers": np.arange(6.0).reshape(2, 3)})
    assert archive.recall("key")["numbers"].tolist() == [[0, 1, 2], [3, 4, 5]]
    (entry,) = cache.iterdir()
    whole = entry.read_bytes()
    for at in range(len(whole)):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]):
            entry.write_bytes(damaged)
            kept = archive.recall("key")
            assert kept is None or kept["numbers"].tolist() == [[0, 1, 2], [3, 4, 5]]


def test_the_cache_drops_what_was_used_longest_ago(cache, monkeypatch):
    for age, key in enumerate("abc"):
        archive.keep(key, {"zeros": np.zeros(1000)})
        os.utime(archive.entry_of(key), (0, time.time() - 100 + age))
    archive.recall("a")
    monkeypatch.setattr(archive, "MAX_CACHE_BYTES", 17_000)
    archive.trim()
    assert [key for key in "abc" if archive.recall(key)] == ["a", "c"]


def test_a_script_needs_no_main_guard_and_ends_quietly(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from step_models import Step, solid\nmesh = solid(Step.block, 3, 4, 5).mesh\n"
        "print(round(mesh.volume))"
    )
    given = {"OAMONTO_CACHE": str(tmp_path), "PYTHONPATH": os.pathsep.join(sys.path)}
    ran = subprocess.run([sys.executable, script], capture_output=True, env=os.environ | given)
    assert (ran.stdout.strip(), ran.stderr) == (b"60", b"")

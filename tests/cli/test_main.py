import io
import logging
import subprocess
import sys
import threading

import pytest

from oamonto.cli import output
from oamonto.cli.main import _COMMANDS
from oamonto.progress import LOG, announce
from support import GEARBOX


@pytest.mark.parametrize("command", _COMMANDS)
def test_each_command_has_help_with_an_example_and_prints_json(run, command):
    outcome = run(command, "--help")
    assert outcome.status == 0
    assert f"oamonto {command} " in outcome.out.partition("example")[2]
    assert "--format" in outcome.out


def test_help_imports_nothing_heavy():
    code = "import sys; from oamonto.cli.main import build_parser as b; b(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pyoxigraph", "rdflib", "yaml"} & set(loaded)


def test_checking_a_product_file_imports_nothing_that_only_other_products_need(run):
    run("check", GEARBOX)  # fills the cache
    code = "import sys; from oamonto.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", code, "check", GEARBOX], text=True)
    unneeded = (
        *("scipy", "rdflib", "pyshacl", "pint", "importlib.metadata"),
        *("oamonto.formats.step", "oamonto.mechanics.kernel", "oamonto.mechanics.joints"),
        *("oamonto.solvers.geometry", "oamonto.standards.designations", "oamonto.replacement"),
    )
    assert [name for name in output.split() if name.startswith(unneeded)] == []


def test_a_product_without_stack_ups_or_loads_imports_no_solver_of_them(tmp_path):
    (path := tmp_path / "p.yaml").write_text("product: p\nparts: [a, b]")
    code = "import sys; from oamonto.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, "check", path], text=True).split()
    assert "oamonto.hooks.loads" in loaded
    assert "oamonto.mechanics.tolerancing.stacks" not in loaded
    assert "oamonto.mechanics.kinematics.statics" not in loaded


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["chek"], "did you mean 'check'"),
        (["check"], "required: FILE"),
        (["check", "nowhere.yaml"], "nowhere.yaml: no such file"),
        (["check", GEARBOX, "--gap", "wide"], "--gap: 'wide' is not a number"),
        (["query", GEARBOX], "give a query with -q"),
        (["query", GEARBOX, "-q", "touching", "--bind", "x"], "NAME=VALUE"),
    ],
)
def test_an_unusable_call_exits_with_2_and_one_line(run, words, message):
    outcome = run(*words)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


def test_a_failing_product_exits_with_1_and_its_names_cannot_steer_the_terminal(run, tmp_path):
    (tmp_path / "p.yaml").write_text('product: p\nparts: {"a\\e[2J": {parts: [b]}, c: }')
    text, data = (run("check", tmp_path / "p.yaml", "--format", f) for f in ("text", "json"))
    assert text.status == data.status == 1
    assert "p.yaml:2" in text.out
    assert "\x1b" not in text.out + data.out
    assert data.json["conforms"] is False
    assert data.json["findings"][0]["subject"] == "a\x1b[2J"


def test_a_fault_of_our_own_and_an_interrupt_show_no_traceback(run, monkeypatch):
    monkeypatch.delenv("OAMONTO_DEBUG")
    for fault, status, word in ((KeyError, 2, "report"), (KeyboardInterrupt, 130, "interrupted")):

        def fail(args, fault=fault, **_):
            raise fault

        monkeypatch.setattr("oamonto.cli.common.load", fail)
        outcome = run("check", GEARBOX)
        assert outcome.status == status
        assert word in outcome.err


def test_init_gives_a_working_example_and_overwrites_no_edit(run, tmp_path):
    assert run("init", tmp_path / "demo").status == 0
    example = tmp_path / "demo" / GEARBOX.name
    assert run("check", example).status == 0
    example.write_text("mine")
    assert run("init", tmp_path / "demo").status == 2
    assert example.read_text() == "mine"


def test_long_work_shows_its_step_on_a_terminal(monkeypatch):
    painted = threading.Event()

    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            painted.set()

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(output, "_QUIET_SECONDS", 0)
    with output.showing_progress():
        announce("reading big.step")
        painted.wait(60)
    LOG.setLevel(logging.NOTSET)
    assert "reading big.step" in sys.stderr.getvalue()
    assert sys.stderr.getvalue().endswith("\r\x1b[K")


def test_the_usage_shows_what_a_command_needs(run):
    assert (
        "oamonto replace FILE... --part NAME --with FILE|URL [options]" in run("replace", "-h").out
    )
    assert "oamonto query [FILE...] [options]" in run("query", "-h").out


def test_a_value_may_start_with_a_minus_sign(run, tmp_path):
    file = tmp_path / "gap.yaml"
    file.write_text("chains: {gap: {members: [5 ±0.02, -5 ±0.03]}}", encoding="utf-8")
    outcome = run("stack", file, "--limits", "-0.1..0.1", "--samples", "0", "--format", "json")
    assert outcome.json["chains"]["gap"]["limits"] == [-0.1, 0.1]
    assert "whole number" in run("stack", file, "--samples", "0.5").err

import gc
import json
import os
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from textwrap import dedent

import pytest
from finding_codes import FindingCodes
from hypothesis import HealthCheck, settings

import oamonto
from support import GEARBOX, ROOT, TURTLE_PREFIXES, shared_product

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

os.environ["OAMONTO_DEBUG"] = "1"
os.environ.setdefault("OAMONTO_CACHE", str(ROOT / ".pytest_cache" / "oamonto"))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The shared products make a large heap, which the collector would otherwise scan again and again.
gc.set_threshold(50_000, 20, 100)


def pytest_configure(config):
    config.pluginmanager.register(FindingCodes())


@pytest.fixture(scope="session")
def corpus():
    """The folder of outside cases, which belong to others and are read in place."""
    folder = Path(os.environ.get("OAMONTO_CORPUS", ROOT.parent / "shared" / "cases"))
    if not folder.is_dir():
        pytest.skip(f"no outside cases in {folder}; set OAMONTO_CORPUS to their folder")
    return folder.resolve()


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys):
    """Runs the command in this process: `run("check", path, "--format", "json")`."""
    from oamonto.cli.main import main

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as exit:
            status = exit.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def make(tmp_path_factory):
    """Makes a product from the text of a product file, and of other files by name.

    Turtle that declares no prefix gets the usual ones, with `:` for https://example.org/test#.
    """
    numbers, base = count(), tmp_path_factory.mktemp("products")

    def make(yaml=None, files=None, **options):
        folder = base / str(next(numbers))
        folder.mkdir()
        texts = ({"product.yaml": yaml} if yaml else {}) | (files or {})
        for name, text in texts.items():
            bare = name.endswith(".ttl") and "@prefix" not in text
            prefixes = TURTLE_PREFIXES.replace("\n", " ") if bare else ""
            (folder / name).write_text(prefixes + dedent(text), encoding="utf-8")
        return oamonto.load(*(folder / name for name in texts), **options)

    return make


@pytest.fixture(scope="session")
def gearbox():
    """The example, shared between tests: do not change it."""
    return shared_product(GEARBOX)

"""Run the benchmarks, each case in a process of its own. For Linux and macOS.

python benchmarks/run.py --quick
python benchmarks/run.py --only start scaling   # every target of docs/performance.md
python benchmarks/run.py --only scaling --parts 1000 10000 100000

Each target is a ratio of two figures from the same run, and is printed with `met` or `MISSED`.
"""

import argparse
import compileall
import json
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from multiprocessing import get_context
from operator import attrgetter
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import products
from pyoxigraph import DefaultGraph

import oamonto
from oamonto.resources import EXAMPLES

GEARBOX = EXAMPLES / "planetary-gearbox.yaml"
RELEASE = "5048abc"
"""The commit of the last release."""
MOST_TIMES_THE_LOAD, FROM_PARTS = 2.5, 4_000
MOST_MEGABYTES, AT_PARTS = 1_200, 10_000
MOST_GROWTH = 12
"""In time and in memory, for ten times the parts."""

_ROOT = Path(__file__).parent.parent
_LOAD = "import os, sys, pyoxigraph; (s := pyoxigraph.Store()).load(path=sys.argv[1]); os._exit(0)"
_BYTES_OF_RSS = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Settings:
    folder: Path
    quick: bool
    limit: float
    parts: list[int]
    release: str

    def plant(self, parts: int) -> Path:
        return apart(_write, "plant", parts, self.folder)


@dataclass(frozen=True)
class Run:
    """One whole process."""

    seconds: float
    cpu: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.cpu:.2f} s of CPU), {self.megabytes:,.0f} MB"


def start(settings: Settings) -> Iterator[str]:
    """Medians with the cache filled, in turns with the release, which checks its own example."""
    old = _unpacked(settings.release, settings.folder / "release")
    theirs = {"PYTHONPATH": str(old / "src"), "OAMONTO_CACHE": str(old / "cache")}
    for words in (["--help"], ["fit", "25", "H7/g6"], ["check", str(GEARBOX)]):
        old_words = [word.replace(str(EXAMPLES), str(old / "examples")) for word in words]
        turns = [
            (command(*words), command(*old_words, **theirs))
            for _ in range(4 if settings.quick else 16)
        ]
        now, then = (_median(runs[1:]) for runs in zip(*turns, strict=True))
        typed = " ".join(words).replace(str(GEARBOX), GEARBOX.name)
        yield f"oamonto {typed}: {now}; the release {then}; {_against(now, then, 1)}"
    cold = command("check", str(GEARBOX), OAMONTO_CACHE=str(settings.folder / "cache"))
    yield f"oamonto check {GEARBOX.name}, with an empty cache: {cold}"


def scaling(settings: Settings) -> Iterator[str]:
    """Beside Oxigraph's load of the whole finished graph from N-Triples, which reasons nothing.

    Each runs twice, in turns, and its faster run counts: other work on a machine only adds time.
    """
    runs: dict[int, Run] = {}
    for parts in settings.parts:
        plant, finished = settings.plant(parts), settings.folder / "finished.nt"
        facts = apart(_dump, plant, finished)
        turns = [
            (python("-c", _LOAD, str(finished)), checked(plant, parts))
            for _ in range(1 if settings.quick else 2)
        ]
        load, run = (min(each, key=attrgetter("seconds")) for each in zip(*turns, strict=True))
        runs[parts] = run
        memory = _verdict(run.megabytes, MOST_MEGABYTES if parts == AT_PARTS else None)
        yield f"check {parts:,} parts: {run}{memory}"
        ratio = _against(run, load, MOST_TIMES_THE_LOAD if parts >= FROM_PARTS else None)
        yield f"  Oxigraph loads its {facts:,} facts: {load}; {ratio}"
        if tenth := runs.get(parts // 10):
            longer, more = _growth(settings, parts), run.megabytes / tenth.megabytes
            yield (
                f"  against a tenth of the parts: {longer:.1f} x the time"
                f"{_verdict(longer, MOST_GROWTH)}; {more:.1f} x the memory"
                f"{_verdict(more, MOST_GROWTH)}"
            )


def _growth(settings: Settings, parts: int) -> float:
    """The small plant is checked over and over beside the large one, since speed drifts."""
    large, small, seconds = settings.plant(parts), settings.plant(parts // 10), list[float]()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(checked, large, parts)
        while not seconds or not running.done():
            seconds.append(checked(small, parts // 10).seconds)
    return running.result().seconds * len(seconds) / sum(seconds)


def questions(settings: Settings) -> Iterator[str]:
    """What the commands that compute less take, beside `check`."""
    parts = 100 if settings.quick else 1_000
    whole = checked(plant := settings.plant(parts), parts)
    for name in ("bom", "motion", "stack"):
        run = command(name, str(plant), "--format", "json")
        yield f"{name} on {parts:,} parts: {run}; against check, {_against(run, whole)}"


def extremes(settings: Settings) -> Iterator[str]:
    for shape, size, more_parts, words in (
        ("deep", 1_000, 1, "a product {:,} levels deep"),
        ("rigid", 10_000, 0, "one rigid body of {:,} parts"),
        ("hub", 5_000, 1, "one part with {:,} mates"),
    ):
        for n in (size // 10,) if settings.quick else (size // 10, size):
            path = apart(_write, shape, n, settings.folder)
            yield f"check {words.format(n)}: {checked(path, n + more_parts)}"


def inference(settings: Settings) -> Iterator[str]:
    return _races("inference", "Pellet", settings)


def validation(settings: Settings) -> Iterator[str]:
    return _races("validation", "pySHACL", settings)


def peers(settings: Settings) -> Iterator[str]:
    yield from _races("inference", "reasonable", settings)
    yield from _races("validation", "pyshifty", settings)


def areas(settings: Settings) -> Iterator[str]:
    """The `measure()` of each other file here."""
    for path in [] if settings.quick else sorted(Path(__file__).parent.glob("*.py")):
        if "\ndef measure(" in path.read_text(encoding="utf-8"):
            for name, seconds in apart(_measure, path.stem).items():
                yield f"{name}: {seconds:.2f} s"


GROUPS = {
    each.__name__: each
    for each in (start, questions, inference, validation, peers, extremes, areas, scaling)
}


def command(*words: str, **environment: str) -> Run:
    return python("-m", "oamonto", *words, **environment)


def python(*words: str, **environment: str) -> Run:
    """Run a process, which must succeed."""
    begun = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *words], stdout=subprocess.PIPE, text=True, env=os.environ | environment
    ) as process:
        output = process.stdout.read()
        _, status, used = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - begun
    if status:
        sys.exit(f"python {' '.join(words)} failed with wait status {status}:\n{output[:2000]}")
    return Run(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss * _BYTES_OF_RSS / 1e6, output)


def checked(path: Path, parts: int) -> Run:
    run = command("check", str(path), "--format", "json")
    answer = json.loads(run.output)
    assert answer["conforms"] and answer["counts"]["parts"] == parts, answer["counts"]
    return run


def apart(function: Callable[..., Any], *args: object) -> Any:
    """Call a function in a new process. A child's peak memory starts at its parent's."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *args).result()


def _median(runs: Sequence[Run]) -> Run:
    figures = (
        median(getattr(run, name) for run in runs) for name in ("seconds", "cpu", "megabytes")
    )
    return Run(*figures, output="")


def _against(run: Run, other: Run, most: float | None = None) -> str:
    """The targets are for the time on the clock. On a busy machine, CPU time says more."""
    clock, cpu = run.seconds / other.seconds, run.cpu / other.cpu
    return f"{clock:.2f} x the time{_verdict(clock, most)}, {cpu:.2f} x the CPU time"


def _verdict(figure: float, most: float | None) -> str:
    return "" if most is None else f" (at most {most:,}: {'met' if figure <= most else 'MISSED'})"


def _unpacked(commit: str, folder: Path) -> Path:
    archive = subprocess.run(
        ["git", "archive", commit], cwd=_ROOT, stdout=subprocess.PIPE, check=True
    )
    folder.mkdir()
    subprocess.run(["tar", "x"], cwd=folder, input=archive.stdout, check=True)
    compileall.compile_dir(folder / "src", quiet=1)
    return folder


def _dump(product: Path, path: Path) -> int:
    store = oamonto.load(product).reasoned.facts.store
    store.dump(path, from_graph=DefaultGraph())
    return len(store)


def _write(shape: str, size: int, folder: Path) -> Path:
    return products.write(getattr(products, shape)(size), folder / f"{shape}{size}.yaml")


def _measure(module: str) -> dict[str, float]:
    return import_module(module).measure()


def _races(work: str, rival: str, settings: Settings) -> Iterator[str]:
    yield f"{work}, the gearbox: {apart(_race, work, rival, GEARBOX, settings.limit)}"
    if not settings.quick:
        plant = settings.plant(1000)
        yield f"{work}, 1,000 parts: {apart(_race, work, rival, plant, settings.limit)}"


def _race(work: str, rival: str, path: Path, limit: float) -> str:
    is_stock = rival in ("Pellet", "pySHACL")
    measure = getattr(import_module("stock" if is_stock else "peers"), work)
    product = oamonto.load(path)
    assert product.check().conforms
    given = product.reasoned if work == "inference" else product.reasoned.facts
    race = measure(given, limit) if is_stock else measure(given)
    over = "" if race.finished else "over "
    ratio = f"{over}{race.stock / race.ours:,.1f} x"
    return f"{race.ours:.3f} s; {rival} {over}{race.stock:.1f} s; {ratio}; {race.agreed}"


def main() -> None:
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=layout)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS))
    parser.add_argument("--quick", action="store_true", help="small sizes, and no areas")
    parser.add_argument("--parts", nargs="+", type=int, help="the sizes of the scaling group")
    parser.add_argument("--limit", type=float, help="seconds for each run of the stock stack")
    parser.add_argument("--release", default=RELEASE, help="the commit to compare start-up with")
    args = parser.parse_args()
    parts = args.parts or ([100, 1_000] if args.quick else [400, 1_000, 4_000, 10_000])
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB"
    print(f"{machine}, Python {platform.python_version()}", flush=True)
    compileall.compile_dir(Path(oamonto.__file__).parent, quiet=1)  # as installing does
    command("check", str(GEARBOX))  # fills the cache
    with TemporaryDirectory() as folder:
        limit = args.limit or (15 if args.quick else 120)
        settings = Settings(Path(folder), args.quick, limit, parts, args.release)
        for group in args.only:
            for line in GROUPS[group](settings):
                print(line, flush=True)


if __name__ == "__main__":
    main()

"""Time whole commands on STEP files against OpenCASCADE's reading and meshing of the same files.

    python benchmarks/step_targets.py                 # the corpus's assemblies of about 2 MB
    python benchmarks/step_targets.py a.step          # any files
    python benchmarks/step_targets.py --merged 3 30   # real assemblies merged to 3 and to 30 MB
    python benchmarks/step_targets.py --merged 30 300 --growth         # only each first check
    python benchmarks/step_targets.py --merged 30 --save large.step    # only write that file

The corpus is the folder that OAMONTO_CORPUS names. Each command is a process of its own, and CPU
time includes its workers. Memory is that of the largest process. The verdicts are by the clock,
so they hold only on two idle cores.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from statistics import median

from oamonto.formats.step.excerpts import Excerpt
from oamonto.formats.step.structure import Model

CORPUS = Path(os.environ.get("OAMONTO_CORPUS", Path(__file__).parents[2] / "shared" / "cases"))
REAL = CORPUS / "machines" / "real"
GEARBOX = Path(__file__).parent.parent / "examples" / "planetary-gearbox.yaml"
SMALL = ("spur-gearbox", "microscope", "pergola")
MERGED = ("spur-gearbox", "sector-gripper", "microscope", "scara", "lead-screw-stage", "iris")
APART = 20_000
"""How far apart the merged assemblies stand, in mm."""

OPENCASCADE = """
import os, sys, time
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.STEPControl import STEPControl_Reader
reader = STEPControl_Reader()
reader.ReadFile(sys.argv[1])
assert reader.TransferRoots()
wall, cpu = time.monotonic(), time.process_time()
BRepMesh_IncrementalMesh(reader.OneShape(), 0.1, False, 0.5, False)
print("\\n", time.monotonic() - wall, time.process_time() - cpu, flush=True)
os._exit(0)
"""

ROOT = b"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('');
#2=PRODUCT_CONTEXT('',#1,'mechanical');
#3=PRODUCT('works','works','',(#2));
#4=PRODUCT_DEFINITION_FORMATION('','',#3);
#5=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#6=PRODUCT_DEFINITION('design','',#4,#5);
#7=PRODUCT_DEFINITION_SHAPE('','',#6);
#8=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#9=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#8,#9))
REPRESENTATION_CONTEXT('',''));
#11=CARTESIAN_POINT('',(0.,0.,0.));
#12=AXIS2_PLACEMENT_3D('',#11,$,$);
#13=SHAPE_REPRESENTATION('',(#12),#10);
#14=SHAPE_DEFINITION_REPRESENTATION(#7,#13);
"""
USE = """#{0}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#6,#{definition},$);
#{1}=CARTESIAN_POINT('',({x}.,{y}.,0.));
#{2}=AXIS2_PLACEMENT_3D('',#{1},$,$);
#{3}=ITEM_DEFINED_TRANSFORMATION('','',#12,#{2});
#{4}=(REPRESENTATION_RELATIONSHIP('','',#{shape},#13)
REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{3})SHAPE_REPRESENTATION_RELATIONSHIP());
#{5}=PRODUCT_DEFINITION_SHAPE('','',#{0});
#{6}=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{4},#{5});
"""
SUGGESTED = re.compile(r"^( +)#([^#].*: \{.*)$", re.MULTILINE)
"""A line of an overlay that would read the model otherwise."""
NUMBER = re.compile(rb"('[^']*+')|#(\d++)")
DIRECTION = re.compile(rb"DIRECTION\s*+\(\s*+'[^']*+'\s*+,\s*+\(\s*+[-+]?\d++\.\d*+")
POINT_X = re.compile(rb"(CARTESIAN_POINT\s*+\(\s*+'[^']*+'\s*+,\s*+\(\s*+)([^,)]++)(?=,[^,)]++,)")


def shifted(text: bytes, by: int) -> bytes:
    return NUMBER.sub(lambda found: found[1] or b"#%d" % (int(found[2]) + by), text)


def respelt(text: bytes) -> bytes:
    """The same geometry in other words, which the cache takes for other bodies."""
    return DIRECTION.sub(lambda found: found[0] + b"0" * 40, text)


def moved(text: bytes, steps: int) -> bytes:
    """With every point a little further along x, so that no body has another copy's shape."""

    def further(found: re.Match[bytes]) -> bytes:
        x = f"{float(b''.join(found[2].split())) + steps / 100:.15G}"
        return found[1] + (x if "." in x else re.sub("E|$", r".\g<0>", x, count=1)).encode()

    return POINT_X.sub(further, text) if steps else text


def changed(path: Path) -> bytes:
    """Another export: all instances have other numbers, and one body has other text."""
    model = Model(path)
    bodies = [body for each in model.definitions.values() for body in each.bodies]
    own = Excerpt.of([(body := bodies[len(bodies) // 2]).entity], body.units).ids
    number = next(each for each in own if model.file.types_of(each) == ("DIRECTION",))
    instance = re.compile(rb"#%d\s*+=[^;]*+;" % number)
    return shifted(instance.sub(lambda found: respelt(found[0]), path.read_bytes()), 7)


def merged(sources: list[Path], size: float) -> bytes:
    """One assembly of at least `size` bytes, from copies that share no body's text or shape."""
    pieces, last, models = [ROOT], 100, {}
    for copy in count():
        if sum(map(len, pieces)) >= size:
            break
        turn, path = copy // len(sources), sources[copy % len(sources)]
        model = models[path] = models.get(path) or Model(path)
        data = path.read_bytes().partition(b"DATA;")[2].rpartition(b"ENDSEC;")[0]
        pieces.append(shifted(moved(data, turn), last))
        top, first = model.tops[0].entity, last + max(model.file._ids) + 1
        placed = {"definition": top.id + last, "shape": model.shapes._own[top][0].id + last}
        where = {"x": APART * (copy % 10), "y": APART * (copy // 10)}
        pieces.append(USE.format(*range(first, first + 7), **placed, **where).encode())
        last = first + 7
    return b"".join([*pieces, b"ENDSEC;\nEND-ISO-10303-21;\n"])


@dataclass
class Run:
    wall: float
    cpu: float
    megabytes: float
    printed: str


def run(*words: object, cache: Path | None = None) -> Run:
    environment = os.environ | ({"OAMONTO_CACHE": str(cache)} if cache else {})
    start, command = time.monotonic(), [sys.executable, *map(str, words)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        printed = process.stdout.read().decode(errors="replace")
        _, status, used = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) in (0, 1), command
    megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(time.monotonic() - start, used.ru_utime + used.ru_stime, megabytes, printed)


def findings(check: Run) -> list[tuple[str, str]]:
    return sorted((each["code"], each["message"]) for each in json.loads(check.printed)["findings"])


def fresh_check(path: Path, folder: Path) -> Run:
    shutil.rmtree(folder / "cache" / "geometry", ignore_errors=True)
    return run("-m", "oamonto", "check", path, "--format", "json", cache=folder / "cache")


def one_round(path: Path, folder: Path) -> dict[str, Run]:
    def oamonto(*words: object) -> Run:
        return run("-m", "oamonto", *words, "--format", "json", cache=folder / "cache")

    shutil.rmtree(folder / "cache" / "geometry", ignore_errors=True)
    meshed = run("-c", OPENCASCADE, path)
    wall, cpu = map(float, meshed.printed.split()[-2:])
    read = Run(meshed.wall - wall, meshed.cpu - cpu, meshed.megabytes, "")
    bom, first = oamonto("bom", path), fresh_check(path, folder)
    (overlay := folder / "overlay.yaml").write_text(json.dumps({"stage": "preliminary"}))
    second = oamonto("check", path, overlay)
    assert findings(second) == findings(first)
    readings = run("-m", "oamonto", "overlay", path, cache=folder / "cache").printed
    overlay.write_text(SUGGESTED.sub(r"\1\2", readings, count=1), encoding="utf-8")
    corrected = oamonto("check", path, overlay)
    (again := folder / "again.step").write_bytes(changed(path))
    third = oamonto("check", again)
    assert [code for code, _ in findings(third)] == [code for code, _ in findings(first)]
    later = {"second": second, "corrected": corrected, "third": third}
    return {"read": read, "meshed": meshed, "bom": bom, "first": first, **later}


def compare(path: Path, folder: Path, runs: int) -> Run:
    """Print each target's median ratio for one file, and return a first check."""
    rounds = [one_round(path, folder) for _ in range(runs)]

    def show(work: str, ours: str, against: str, target: float | None = None) -> None:
        ratios = [each[ours].wall / each[against].wall for each in rounds]
        wall, cpu, megabytes = (
            median(getattr(each[ours], what) for each in rounds)
            for what in ("wall", "cpu", "megabytes")
        )
        ratio = median(ratios)
        verdict = f"target {target}: {'met' if ratio <= target else 'MISSED'}" if target else ""
        times = f"{wall:7.2f} s {cpu:6.1f} s CPU {megabytes:5.0f} MB"
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        print(f"  {work:34}{times}  ratio {ratio:4.2f} ({spread})  {verdict}", flush=True)

    show("OpenCASCADE reads", "read", "read")
    show("OpenCASCADE reads and meshes", "meshed", "read")
    show("bom / reading", "bom", "read", 0.5)
    is_large = path.stat().st_size >= 30e6
    show("first check / reading and meshing", "first", "meshed", 1.5 if is_large else 2)
    show("second, with an overlay / first", "second", "first", 0.4)
    show("with a reading corrected / first", "corrected", "first", 0.4)
    show("one body changed / first", "third", "first")
    return rounds[0]["first"]


def first_check(path: Path, folder: Path) -> Run:
    first = fresh_check(path, folder)
    print(f"  first check {first.wall:7.1f} s {first.cpu:6.1f} s CPU {first.megabytes:5.0f} MB")
    return first


def show_growth(times: float, small: Run, large: Run) -> None:
    wall, memory = large.wall / small.wall, large.megabytes / small.megabytes
    verdict = "met" if max(wall, memory) <= 1.2 * times else "MISSED"
    print(
        f"  {times:.1f} times the size: {wall:.1f} times the time, {large.cpu / small.cpu:.1f} the "
        f"CPU time, {memory:.1f} the memory  target {1.2 * times:.1f}: {verdict}"
    )


def merged_files(sources: list[Path], sizes: list[float], folder: Path) -> Iterator[Path]:
    for megabytes in sizes:
        (path := folder / "merged.step").write_bytes(merged(sources, 1e6 * megabytes))
        yield path


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--merged", nargs="+", type=float, default=[], metavar="MB")
    parser.add_argument("--save", type=Path, help="write the first merged file, and time nothing")
    parser.add_argument("--growth", action="store_true", help="time only each first check")
    parser.add_argument("--runs", type=int, help="for the medians: 7, or 1 from 10 MB")
    options = parser.parse_args()
    sources = options.files or [
        REAL / f"{name}.step" for name in (MERGED if options.merged else SMALL)
    ]
    if options.save:
        options.save.write_bytes(merged(sources, 1e6 * options.merged[0]))
        return
    with tempfile.TemporaryDirectory() as name:
        folder, before = Path(name), None
        run("-m", "oamonto", "check", GEARBOX, cache=folder / "cache")  # compiles the ontology
        for path in merged_files(sources, options.merged, folder) if options.merged else sources:
            size = path.stat().st_size
            print(f"{path.name}, {size / 1e6:.1f} MB", flush=True)
            runs = options.runs or (7 if size < 10e6 else 1)
            first = first_check(path, folder) if options.growth else compare(path, folder, runs)
            if before and size > 2 * before[0]:
                show_growth(size / before[0], before[1], first)
            before = size, first


if __name__ == "__main__":
    main()

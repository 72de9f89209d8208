"""Each shipped shape stays quiet on a sound product that really has something for it to judge.

What a shape judges is the pattern that `subjects.yaml` gives it, or else its `check:appliesTo`.
A query that has neither must come within one filter of firing, and a constraint of SHACL Core must
have a node with a value. The sound products are the examples, and those in `sound/`.
"""

from pathlib import Path

import pytest
import yaml

from oamonto.graph.sparql import Bracket, brackets, text_of
from oamonto.graph.vocabulary import PREFIXES
from oamonto.validation.findings import Stage
from oamonto.validation.shapes_graph import CHECK, shipped_shapes
from oamonto.validation.validator import run_checks
from support import EXAMPLES, checks_by_name, shared_product

pytestmark = pytest.mark.xdist_group("examples")

HERE = Path(__file__).parent
SHAPES = checks_by_name()
SUBJECTS = yaml.safe_load((HERE / "subjects.yaml").read_text(encoding="utf-8"))
SOUND = [
    *([EXAMPLES / f"{name}.yaml"] for name in ("planetary-gearbox", "linear-actuator", "four-bar")),
    *([path] for path in sorted(HERE.glob("sound/*"))),
    [EXAMPLES / "idler.step", EXAMPLES / "idler.yaml"],
    [EXAMPLES / "idler.step", EXAMPLES / "idler.yaml", HERE / "turning-idler.yaml"],
    [EXAMPLES / "reducer.step"],
]
TARGETS = {"class": "?this a <{}>", "subjectsOf": "?this <{}> []", "objectsOf": "[] <{}> ?this"}


def with_one_filter_less(items):
    """Each form of a query that lacks one of its filters, those within another filter aside."""
    start = None
    for at, item in enumerate(items):
        start = at if item == "FILTER" else start
        if isinstance(item, Bracket) and start is not None:
            yield [*items[:start], "FILTER", Bracket("(", ["true"]), *items[at + 1 :]]
            start = None
        elif isinstance(item, Bracket) and item.opening == "{":
            for inner in with_one_filter_less(item.items):
                yield [*items[:at], Bracket("{", inner), *items[at + 1 :]]


def queries_for_subjects(name):
    check, stated = SHAPES[name], shipped_shapes().text(CHECK[name], CHECK.appliesTo)
    if pattern := SUBJECTS.get(name, stated):
        return [f"SELECT * {{ {pattern}\n}}"]
    if check["queries"]:
        [(query, _)] = check["queries"]
        return [text_of(each) for each in with_one_filter_less(brackets(query))]
    paths = [each["path"] for each in check["wordings"].values() if each["path"]]
    values = "".join(f" . ?this {path} []" for path in paths)
    return [f"SELECT * {{ {TARGETS[k].format(iri)}{values} }}" for k, iri in check["targets"]]


@pytest.mark.parametrize("files", SOUND, ids=lambda files: files[-1].stem)
def test_the_product_is_sound(files):
    assert [
        f.message for f in shared_product(*files).check().findings if f.severity == "error"
    ] == []


@pytest.mark.parametrize("name", SHAPES)
def test_the_shape_passes_something_in_a_sound_product(name):
    queries = queries_for_subjects(name)
    assert queries, "it has no filter, so say in subjects.yaml what it judges"

    def passes(files):
        facts = shared_product(*files).reasoned.facts
        found = (next(facts.store.query(each, prefixes=PREFIXES), None) for each in queries)
        is_judged = any(row is not None for row in found)
        return is_judged and not run_checks(facts, [SHAPES[name]], Stage.DETAILED)

    assert any(map(passes, SOUND)), "add what it judges, without the fault, to a file in sound/"


def test_the_table_names_only_shapes():
    assert SUBJECTS.keys() <= SHAPES.keys()

"""Each shape that compares numbers is quiet just within its limit, and fires just beyond it."""

import re
from pathlib import Path

import yaml
from fact_lines import BASE, inferred

from oamonto.graph.vocabulary import SH
from oamonto.validation.findings import Stage
from oamonto.validation.shapes_graph import CHECK, shipped_shapes
from support import checks_by_name

TABLE = yaml.safe_load(Path(__file__).with_name("limits.yaml").read_text(encoding="utf-8"))
CASES = {f"{shape}{n}": (shape, case) for shape in TABLE for n, case in enumerate(TABLE[shape])}
SIDES = {"within": r"\1", "beyond": r"\2"}
NUMBERS = re.compile(r"(-?[\d.]+)/(-?[\d.]+)")
COMPARISON = re.compile(r" [<>]=? (?!STR\()")


def compares_numbers(name):
    shapes = shipped_shapes()
    queries = (shapes.text(each, SH.select) for each in shapes.nodes(CHECK[name], SH.sparql))
    return any(map(COMPARISON.search, queries))


def test_every_shape_that_compares_numbers_has_a_case():
    assert set(filter(compares_numbers, checks_by_name())) == TABLE.keys()


def test_each_shape_fires_beyond_its_limit_alone():
    reasoned = inferred(
        (fact, f"{name}.{side}.")
        for name, (_, case) in CASES.items()
        for side, number in SIDES.items()
        for fact in NUMBERS.sub(number, case).split("; ")
    )
    fired = {name: set() for name in CASES}
    for finding in reasoned.findings(Stage.DETAILED):
        name, _, side = finding.node.value.removeprefix(BASE).partition(".")
        if name in CASES and finding.grounds and finding.grounds.shape == CASES[name][0]:
            fired[name].add(side.partition(".")[0])
    assert {name: sides for name, sides in fired.items() if sides != {"beyond"}} == {}

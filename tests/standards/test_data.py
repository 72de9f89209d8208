"""The tables against the laws of their standards, which a misprint would break."""

import csv
import re
from collections import defaultdict
from dataclasses import replace
from functools import partial

import pytest

from oamonto.graph.shipped import shipped_graph
from oamonto.graph.vocabulary import OAM, RDFS
from oamonto.mechanics.topology import reachable
from oamonto.model.element_names import ELEMENTS
from oamonto.standards import data
from oamonto.standards.bearings import bore_of
from oamonto.standards.designations import read_designation


def test_each_bearing_is_of_a_series_and_has_the_bore_of_its_code():
    for row in data.rows("bearings"):
        part = read_designation(row["number"])
        assert part.box[0][1:] == (float(row["outside"]), float(row["width"])), row
        assert bore_of(part) in (None, float(row["bore"])), row


def test_bearings_grow_with_their_bore():
    series = defaultdict(list)
    for row in data.rows("bearings"):
        if re.fullmatch(r"\d{4,5}|N\d+", row["number"]):
            series[row["number"][:-2]].append((float(row["bore"]), float(row["outside"])))
    for name, sizes in series.items():
        outsides = [outside for _, outside in sorted(sizes)]
        assert outsides == sorted(set(outsides)), name


def test_bearings_agree_with_the_makers_figures_in_the_example(request):
    with (request.config.rootpath / "examples" / "bearings.csv").open() as file:
        rows = [row for row in list(csv.reader(file))[1:] if row[0] != "R4A"]
    for number, _, _, _, outside, width, *_ in rows:
        expected = pytest.approx((float(outside), float(width)), abs=0.01)
        assert read_designation(number).box[0][1:] == expected


def test_heads_nuts_and_washers_fit_their_threads():
    diameters = {row["size"]: float(row["diameter"]) for row in data.rows("threads")}
    for table, column, least, most in (
        ("screws", "head", 1.4, 2.4),
        ("nuts", "flats", 1.4, 2.6),
        ("washers", "bore", 1.01, 1.3),
    ):
        for row in (row for row in data.rows(table) if row["size"] in diameters):
            assert least <= float(row[column]) / diameters[row["size"]] <= most, row


def test_o_rings_grow_with_their_dash_number_within_each_section():
    sections = defaultdict(list)
    for row in data.rows("o-rings"):
        sections[row["dash"][0]].append(float(row["inside"]))
    assert all(sizes == sorted(set(sizes)) for sizes in sections.values())


@pytest.mark.parametrize(
    "table", ["bearings", "motors", "nuts", "retaining-rings", "screws", "threads", "washers"]
)
def test_each_row_has_two_sources(table):
    assert all(len(set(row["sources"].split("; "))) > 1 for row in data.rows(table))


def test_a_standard_part_is_a_bearing_just_where_the_ontology_says_so():
    narrower = partial(shipped_graph().subjects, RDFS.subClassOf)
    bearings, any_part = reachable([OAM.Bearing], narrower), read_designation("6204")
    for name in ELEMENTS:
        assert replace(any_part, element=name).is_bearing == (OAM[name] in bearings), name

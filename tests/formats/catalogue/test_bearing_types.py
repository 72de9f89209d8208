"""The rules say what is a bearing, and a catalogue goes by them."""

import pytest

from oamonto.formats.catalogue.bearing_types import bearing_class
from oamonto.formats.catalogue.reader import read_catalogue
from oamonto.formats.options import ReadOptions
from oamonto.graph.vocabulary import OAM
from oamonto.pipeline import reason
from oamonto.standards import data

TYPES = {
    OAM.RollingBearing: "Rillenkugellager 6204; Wälzlager; Zylinderrollenlager NU204; 轴承6204; "
    "roulement à billes; rodamiento antifricción; cuscinetto a sfere; подшипник шариковый",
    OAM.PlainBearing: "Gleitlager; roulement lisse; cuscinetto a strisciamento; 滑动轴承",
    OAM.LinearBearing: "Linearkugellager; roulement linéaire; rodamiento lineal; 直线轴承",
    None: "Lager; Lagerbock; Lagerdeckel; Kugellagerdeckel-6204; Rolle mit Kugellager; "
    "support de roulement; корпус подшипника 6204; 轴承座UCP204; bearing cover",
}


@pytest.mark.parametrize("expected", TYPES, ids=str)
def test_a_type_names_a_bearing_in_several_languages(expected):
    assert [each for each in TYPES[expected].split("; ") if bearing_class(each) != expected] == []


def test_the_rules_know_each_bearing_that_a_list_may_be_translated_from():
    listed = data.listing("translations").items()
    pairs = [(word, english) for english, words in listed for word in words]
    differing = (word for word, english in pairs if bearing_class(word) != bearing_class(english))
    assert list(differing) == ["lager"]


def test_a_row_that_is_read_as_a_bearing_is_one_or_is_in_doubt(tmp_path):
    sure = ["", "Rillenkugellager einreihig", "Lager", "Bearing deep groove", "ball bearing ZZ"]
    doubted = ["bearing cover", "pulley with bearing"]
    rows = (f"X{n},{words},20,47,14" for n, words in enumerate(sure + doubted))
    (path := tmp_path / "rows.csv").write_text("\n".join(["Part,Type,d,D,B", *rows]), "utf-8")
    catalogue, numbers = read_catalogue(path, ReadOptions(), []), range(len(sure + doubted))
    statements, nodes = catalogue.statements(numbers)
    assert set(reason(statements, []).facts.instances(OAM.RollingBearing)) >= set(nodes)
    assert [bool(catalogue.doubt(n)) for n in numbers] == [False] * len(sure) + [True] * 2

import os
import subprocess
import sys
from itertools import chain

import pytest

from oamonto import CPM, OAM, RDF, InputError, Namespace
from oamonto.graph.shipped import shipped_graph
from oamonto.reasoning.engine import Reasoner
from support import codes, holds

P = Namespace("https://w3id.org/oamonto/product/p#")
PARTS = "product: p\nparts: {a: {mass: 2}, b: {mass: 30}}"
HOUSE = {
    "house.ttl": f"""
        @prefix : <{P}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix sh: <http://www.w3.org/ns/shacl#> .
        :Heavy a owl:Class . :weight a owl:DatatypeProperty . :crew a owl:DatatypeProperty .
        :NeedsCrew a sh:NodeShape ; sh:targetClass :Heavy ;
            sh:property [ sh:path :crew ; sh:minCount 1 ; sh:message "no crew" ] .""",
    "house.swrl": "heavy: weight(?p, ?w) ^ swrlb:greaterThan(?w, 100) -> Heavy(?p)",
}


def weigh(facts):
    for part in facts.instances(OAM.Part):
        yield part, P.weight, 10 * facts.number(part, OAM.mass)


def man(facts):
    for part in facts.instances(P.Heavy):
        yield part, P.crew, 2


def test_rules_and_shapes_see_what_a_hook_computes(make):
    findings = make(PARTS, HOUSE, hooks=[weigh]).check().findings
    assert [f.subject for f in findings if "no crew" in f.message] == ["b"]


@pytest.mark.parametrize("hooks", [[weigh, man], [man, weigh]])
def test_hooks_and_rules_reach_one_fixed_point_in_any_order(make, hooks):
    assert make(PARTS, HOUSE, hooks=hooks).query("SELECT ?p { ?p :crew 2 }").named() == [("b",)]


def test_what_followed_from_a_withdrawn_fact_goes_too(make):
    def guess(facts):
        yield P.a, P.weight, 500.0 if facts.value(P.a, P.measured) is None else 20.0

    def measure(facts):
        yield P.a, P.measured, True

    product = make(PARTS, HOUSE, hooks=[guess, man, measure])
    assert list(product.query("SELECT ?w { :a :weight ?w }")) == [(20,)]
    assert not holds(product, "{ :a a :Heavy } UNION { :a :crew ?crew }")


def test_a_hook_may_fill_in_what_is_missing(make):
    def default(facts):
        for row in facts.select("SELECT ?p { ?p a oam:Part FILTER NOT EXISTS { ?p :crew [] } }"):
            yield row.p, P.crew, 1

    assert len(make(PARTS, hooks=[default]).query("SELECT * { ?p :crew 1 }")) == 2


def test_a_hook_that_never_settles_is_named(make):
    def count_up(facts):
        yield from ((P.a, P.crew, n) for n in range(len(facts.values(P.a, P.crew)) + 1))

    with pytest.raises(InputError, match="'count-up' still changes"):
        make(PARTS, hooks=[count_up]).check()


def test_a_hook_that_fails_is_named(make):
    def careless(facts):
        yield P.a, RDF.type, [1]

    with pytest.raises(InputError, match="'careless' failed: TypeError"):
        make(PARTS, hooks=[careless]).check()


def test_an_installed_package_adds_its_hook_by_entry_point(tmp_path):
    (tmp_path / "shop-1.dist-info").mkdir()
    (tmp_path / "shop-1.dist-info/METADATA").write_text("Name: shop\nVersion: 1\n")
    (tmp_path / "shop-1.dist-info/entry_points.txt").write_text("[oamonto.hooks]\nx = shop:price\n")
    (tmp_path / "shop.py").write_text(
        "from oamonto import OAM\n"
        "def price(facts):\n"
        "    yield facts.find('a'), OAM.manufacturer, 'the shop'\n"
    )
    (tmp_path / "p.yaml").write_text(PARTS)
    query = "ASK { :a oam:manufacturer 'the shop' }"
    command = [sys.executable, "-m", "oamonto", "query", tmp_path / "p.yaml", "-q", query]
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert subprocess.check_output(command, env=environment, text=True) == "yes\n"


def test_an_inconsistency_is_a_finding_that_names_the_clashing_facts(make):
    report = make(None, {"p.ttl": ":gear a oam:Part, oam:Assembly ."}).check()
    [finding] = [f for f in report.findings if f.code == "inconsistent"]
    assert not report.consistent
    assert not report.conforms
    assert all(word in finding.message.lower() for word in ("gear", "part", "assembly"))
    assert make(PARTS).check().consistent


def test_an_axiom_that_cannot_be_used_is_a_finding(make):
    axiom = ":Spare a owl:Class ; rdfs:subClassOf [ owl:unionOf ( oam:Part oam:Assembly ) ] ."
    assert "unused-axiom" in codes(make(PARTS, {"house.ttl": axiom}))
    assert "unused-axiom" not in codes(make(PARTS, HOUSE))


def test_a_rule_whose_built_in_has_no_answer_is_a_finding(make):
    rule = "share: mass(?p, ?m) ^ swrlb:divide(?r, ?m, {}) -> :share(?p, ?r)"
    assert "rule-undefined" in codes(make(PARTS, {"house.swrl": rule.format(0)}))
    assert "rule-undefined" not in codes(make(PARTS, {"house.swrl": rule.format(4)}))


def test_the_stage_is_the_products_own_unless_another_is_asked_for(make):
    product = make("stage: concept\n" + PARTS)
    assert (product.check().stage, product.check("Detailed").stage) == ("concept", "detailed")
    with pytest.raises(InputError, match="did you mean 'detailed'"):
        product.check("detail")


WIDE = (CPM.CoreProductModel, CPM.CommonCoreObject)


def test_check_does_not_fill_wider_classes_and_the_graph_still_has_every_fact(make):
    product = make(PARTS)
    product.check()
    facts = product.reasoned.facts
    assert facts.graph.put_off.keys() >= set(WIDE)
    whole = shipped_graph().copy()
    whole.extend(chain(product.statements, *product.reasoned.yielded))
    Reasoner(product.reasoned.program, whole).infer()
    types = facts.graph.members_among({P.a}).items()
    assert {cls for cls, own in types if own} == set(whole.values(RDF.type)[P.a]) > set(WIDE)
    assert facts.graph.in_both(*WIDE) == whole.members(CPM.CommonCoreObject)
    assert set(facts.store) == set(whole.store())
    assert set(make(PARTS).reasoned.facts.values(P.a, RDF.type)) > set(WIDE)


def test_own_hooks_rules_and_shapes_see_a_wider_class_with_its_late_members(make):
    def count(facts):
        yield from ((node, P.counted, True) for node in facts.instances(CPM.CommonCoreObject))

    def add(facts):
        yield P.late, RDF.type, OAM.Part

    assert holds(make(PARTS, hooks=[count, add]), ":late :counted true")
    seen = HOUSE | {"house.swrl": "wide: CommonCoreObject(?x) -> Heavy(?x)"}
    assert holds(make(PARTS, seen, hooks=[add]), ":late a :Heavy")
    shape = HOUSE["house.ttl"].replace("Class :Heavy", f"Class {CPM.CommonCoreObject}")
    findings = make(PARTS, {"house.ttl": shape}, hooks=[add]).check().findings
    assert P.late in {each.node for each in findings if each.message == "no crew"}

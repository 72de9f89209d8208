"""Each rule that has a table in `cases/` fires on just the facts that it needs, and not on fewer.

A case reads `fact; fact => conclusion | old -> new`. A fact is `subject property value` or
`subject is Class`; an individual's name starts in lower case. The rule must stay quiet when any
one fact is left out, and after each near miss, which replaces some text of the facts. The proof
must name the rule, so that no other rule can stand in for it.
"""

import re
from pathlib import Path

import pytest
import yaml
from fact_lines import inferred, triple
from pyoxigraph import Literal

from oamonto.analyses.why import why
from oamonto.graph.terms import to_value
from oamonto.graph.vocabulary import RDF
from support import ROOT

TABLES = {
    path.stem: yaml.safe_load(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).with_name("cases").glob("*.yaml"))
}


def variants(case):
    """A case's conclusions, and the facts of each variant by its name. The first fires."""
    rule, *misses = case.split(" | ")
    given, concluded = rule.split(" => ")
    facts = given.split("; ")
    found = {"fires": facts}
    found |= {f"without {fact}": [f for f in facts if f != fact] for fact in facts}
    for miss in misses:
        old, new = miss.split(" -> ")
        assert old in given, miss
        found[miss] = given.replace(old, new).split("; ")
    return concluded.split("; "), found


CASES = {rule: variants(case) for table in TABLES.values() for rule, case in table.items()}


@pytest.fixture(scope="module")
def reasoned():
    return inferred(
        (fact, f"{rule}{number}")
        for rule, (_, found) in CASES.items()
        for number, facts in enumerate(found.values())
        for fact in facts
    )


def holds(reasoned, fact, scope):
    subject, prop, value = triple(fact, scope)
    if isinstance(value, Literal):
        value = to_value(value)
        wanted = value if isinstance(value, str) else pytest.approx(value, rel=1e-12)
        return wanted in reasoned.facts.values(subject, prop)
    facts = reasoned.facts
    return facts.is_a(subject, value) if prop == RDF.type else value in facts.values(subject, prop)


@pytest.mark.parametrize("name", TABLES)
def test_every_rule_of_the_file_has_a_case(name):
    text = (ROOT / "rules" / f"{name}.swrl").read_text(encoding="utf-8")
    assert set(re.findall(r"(?m)^([\w-]+):$", text)) == set(TABLES[name])


@pytest.mark.parametrize("rule", CASES)
def test_the_rule_fires_on_its_facts_and_is_quiet_on_others(reasoned, rule):
    conclusions, found = CASES[rule]
    for number, name in enumerate(found):
        concluded = [holds(reasoned, each, f"{rule}{number}") for each in conclusions]
        assert concluded == [name == "fires"] * len(conclusions), name
    subject, prop, value = triple(conclusions[0], f"{rule}0")
    claim = f"{subject} a {value}" if prop == RDF.type else f"{subject} {prop}"
    is_number = isinstance(value, Literal) and not isinstance(to_value(value), str)
    # A number is named only to tell it from others, since a computed one may differ by rounding.
    is_only_number = is_number and len(reasoned.facts.values(subject, prop)) == 1
    claim += f" {value}" * (prop != RDF.type and not is_only_number)
    assert [proof.by for proof in why(reasoned, claim).proofs] == [f"rule '{rule}'"]


def test_nothing_mates_with_or_is_connected_to_itself():
    facts = (
        "c is Connection; c hasFeatureAssociation m; m associatesFeature f; m associatesFeature g; "
        "c hasRealizer r; r usesConnector screw; c firstArtifact screw; c joinsComponent a; "
        "a is Part; f featureOf a; g featureOf a"
    )
    reasoned = inferred((fact, "one") for fact in facts.split("; "))
    assert holds(reasoned, "f matesWith g", "one")
    assert not reasoned.facts.select("SELECT * { ?x ?property ?x }")

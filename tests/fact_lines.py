"""Facts written as `subject property value` or `subject is Class`, for tables of cases."""

import re

import yaml
from pyoxigraph import Literal, NamedNode

from oamonto.graph.shipped import shipped_ontology
from oamonto.graph.statements import Statements
from oamonto.graph.terms import to_term
from oamonto.graph.vocabulary import CPM, FB, OAM, OWL, RDF, RDFS
from oamonto.pipeline import reason

BASE = "https://example.org/test#"


def term(word):
    if word == "label":
        return RDFS.label
    known = (names[word] for names in (CPM, OAM, FB))
    (found,) = [each for each in known if shipped_ontology().describes(each)]
    return found


def triple(fact, scope):
    subject, prop, value = fact.split(" ", 2)
    if value[0] == '"':
        value = Literal(value.strip('"'))
    elif re.fullmatch(r"true|false|-?[\d.]+", value):
        value = to_term(yaml.safe_load(value))
    else:
        value = term(value) if value[0].isupper() else NamedNode(f"{BASE}{scope}-{value}")
    return NamedNode(f"{BASE}{scope}-{subject}"), RDF.type if prop == "is" else term(prop), value


def inferred(scoped):
    """What the rules alone, without hooks, make of some facts, each in the scope of its names."""
    statements = Statements()
    statements.base = BASE
    for fact, scope in scoped:
        subject, prop, value = triple(fact, scope)
        statements.add(subject, prop, value)
        statements.add(subject, RDF.type, OWL.NamedIndividual)
    return reason(statements, [])

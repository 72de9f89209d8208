"""Helpers that tests import."""

from functools import cache
from pathlib import Path

import oamonto
from oamonto.validation.checks import shipped_checks

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
GEARBOX = EXAMPLES / "planetary-gearbox.yaml"

TURTLE_PREFIXES = """\
@prefix : <https://example.org/test#> .
@prefix cpm: <https://w3id.org/oamonto/cpm#> .
@prefix oam: <https://w3id.org/oamonto/oam#> .
@prefix fb: <https://w3id.org/oamonto/functional-basis#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""


@cache
def shared_product(*files):
    """A product that is loaded once for all tests: do not change it."""
    return oamonto.load(*files)


def checks_by_name():
    """Each shipped shape's check, by its name in `rules/shapes/`."""
    return {check["name"].strip("<>").partition("#")[2]: check for check in shipped_checks()}


def codes(product, stage=None):
    """The codes of a product's findings."""
    return {finding.code for finding in product.check(stage).findings}


def holds(product, pattern):
    """Whether a SPARQL pattern, such as `:a oam:contains :b`, matches."""
    return bool(product.query(f"ASK {{ {pattern} }}"))

"""Running Pellet or HermiT, through owlready2, on a complete set of statements."""

import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from typing import TypeAlias, cast

import owlready2
from pyoxigraph import BlankNode, Literal, NamedNode

from oamonto.errors import InputError
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Term, Triple
from oamonto.graph.vocabulary import HOME, OWL, RDF, RDFS, SH, SWRL
from oamonto.mechanics.topology import reachable
from oamonto.owl.java import find_java
from oamonto.owl.quadstore import Quadstore

TITLES = {"pellet": "Pellet", "hermit": "HermiT"}

_PLAIN_IRI = re.compile(r"[\w:/#.%+-]+", re.ASCII)
_INFERENCES = HOME + "inferences"
_INCLUSIONS = (RDFS.subClassOf, RDFS.subPropertyOf)
_EQUALITIES = (OWL.equivalentClass, OWL.equivalentProperty, OWL.inverseOf)

_Directed: TypeAlias = tuple[Term, bool]
"""A class or a property, and whether its inverse is meant."""


@dataclass(frozen=True)
class DlResult:
    """What a DL reasoner makes of some statements."""

    facts: set[Triple] = field(default_factory=set)
    """The classes and property values of individuals, stated ones too. HermiT gives no data."""
    unsatisfiable: set[Node] = field(default_factory=set)
    """The classes that can have no member."""
    inconsistency: str | None = None
    """If there is one, as much as the reasoner says of it."""


def solve(problem: Statements, reasoner: str) -> DlResult:
    """Run `pellet` or `hermit` on statements that hold every axiom and rule as triples."""
    title, store = TITLES[reasoner], Quadstore(exact=True)
    aliases = _aliases(problem)
    ontology, inferences = store.ontology(HOME + "problem"), store.ontology(_INFERENCES)
    headers = {s for s, p, o in problem if o == OWL.Ontology and p == RDF.type}
    triples = [_swapped(triple, aliases) for triple in problem if triple[0] not in headers]
    store.add(ontology, triples)
    try:
        with _configured(find_java(title)), inferences:
            if reasoner == "pellet":
                owlready2.sync_reasoner_pellet(store.world, True, True, debug=0)
            else:
                owlready2.sync_reasoner_hermit(
                    store.world, True, 0, ignore_unsupported_datatypes=True
                )
        found = [_with_plain_text(store.triple(row)) for row in store.rows(inferences)]
    except owlready2.OwlReadyInconsistentOntologyError as error:
        reason = re.search(r"Reason for inconsistency: (.*)", str(error))
        return DlResult(inconsistency=reason[1].strip() if reason else "")
    except (owlready2.OwlReadyJavaError, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{title} failed on this product: {_gist(str(error))}") from None
    finally:
        store.world.close()
    originals = {alias: node for node, alias in aliases.items()}
    return _completed([_swapped(triple, originals) for triple in (*triples, *found)])


@contextmanager
def _configured(java: str) -> Iterator[None]:
    """Point owlready2 at a Java, and at a folder for the file that it leaves behind on failure."""
    before = owlready2.JAVA_EXE, tempfile.tempdir
    with tempfile.TemporaryDirectory(prefix="oamonto-") as folder:
        owlready2.JAVA_EXE, tempfile.tempdir = java, folder
        try:
            yield
        finally:
            owlready2.JAVA_EXE, tempfile.tempdir = before


def _with_plain_text(triple: Triple) -> Triple:
    """Undo the escapes in Pellet's text, which owlready2 does only for `xsd:string`."""
    subject, prop, term = triple
    if isinstance(term, Literal) and (term.language or term.datatype == RDF.PlainLiteral):
        text = owlready2.reasoning._unescape_pellet_str(term.value)
        return subject, prop, Literal(text, language=term.language)
    return triple


def _gist(message: str) -> str:
    lines = [line.strip() for line in message.splitlines() if line.strip()]
    telling = (line for line in lines if re.search("ERROR|Exception|Error", line))
    return next(telling, lines[-1] if lines else "no reason is given")[:300]


def _is_domain_term(term: Term) -> bool:
    return isinstance(term, NamedNode) and not any(term in n for n in (OWL, RDF, RDFS, SWRL, SH))


def _aliases(problem: Statements) -> dict[Term, Term]:
    """Plain IRIs for what would not survive the reasoners' printed output: others, and blanks."""
    annotations = {s for s, _, o in problem if o == OWL.AnnotationProperty}
    facets = {s for s, p, _ in problem if p.value.startswith("http://www.w3.org/2001/XMLSchema#")}
    structure = {s for s, p, o in problem if p == RDF.type and o in OWL and o != OWL.Thing}
    aliases, numbers = dict[Term, Term](), count()
    for subject, prop, term in problem:
        is_fact = _is_domain_term(term if prop == RDF.type else prop) and prop not in annotations
        for node in (subject, prop, term):
            is_individual = is_fact and node not in facets and node not in structure
            is_odd = isinstance(node, NamedNode) and not _PLAIN_IRI.fullmatch(node.value)
            if node not in aliases and (is_odd or (isinstance(node, BlankNode) and is_individual)):
                aliases[node] = NamedNode(f"{HOME}alias#n{next(numbers)}")
    return aliases


def _swapped(triple: Triple, names: dict[Term, Term]) -> Triple:
    return tuple(names.get(term, term) for term in triple)  # type: ignore[return-value]


def _completed(triples: list[Triple]) -> DlResult:
    """All facts: owlready2 keeps the narrowest class or property, and one of two inverses."""
    above = _hierarchy(triples)
    kinds = (OWL.ObjectProperty, OWL.DatatypeProperty)
    properties = {subject for subject, _, term in triples if term in kinds}
    facts = set[Triple]()
    for subject, prop, term in triples:
        if prop == RDF.type:
            classes = (cls for cls, _ in above.get((term, False), [(term, False)]))
            facts.update((subject, prop, cls) for cls in classes if _is_domain_term(cls))
        elif prop in properties:
            for wider, is_inverse in above.get((prop, False), [(prop, False)]):
                if isinstance(wider, NamedNode) and wider in properties:
                    facts.add(
                        (cast(Node, term), wider, subject) if is_inverse else (subject, wider, term)
                    )
    empty = (cls for (cls, _), wider in above.items() if (OWL.Nothing, False) in wider)
    return DlResult(facts, {c for c in empty if isinstance(c, NamedNode) and c != OWL.Nothing})


def _hierarchy(triples: list[Triple]) -> dict[_Directed, set[_Directed]]:
    """For each class, property and inverse of a property, all that it is included in."""
    steps = defaultdict[_Directed, set[_Directed]](set)
    for subject, prop, term in triples:
        if prop == RDF.type and term == OWL.SymmetricProperty:
            prop, term = OWL.inverseOf, subject
        for turned in (False, True) if prop in (*_INCLUSIONS, *_EQUALITIES) else ():
            one, other = (subject, turned), (term, turned != (prop == OWL.inverseOf))
            steps[one].add(other)
            if prop in _EQUALITIES:
                steps[other].add(one)
    return {start: set(reachable([start], lambda each: steps.get(each, ()))) for start in steps}

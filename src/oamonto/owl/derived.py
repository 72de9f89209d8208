"""What reasoning adds to a product, in forms that other tools take."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, cast

from pyoxigraph import BlankNode, DefaultGraph, Literal, NamedNode, Store

from oamonto.graph.facts import Facts
from oamonto.graph.shipped import shipped_ontology
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Term, natural
from oamonto.graph.vocabulary import CPM, OWL, RDF

if TYPE_CHECKING:
    import rdflib


def all_facts(facts: Facts) -> Iterator[tuple[Node, NamedNode, Term]]:
    """Every triple of the graph: the ontology's, and those asserted, inferred and computed."""
    for quad in facts.store.quads_for_pattern(None, None, None, DefaultGraph()):
        yield cast(Node, quad.subject), quad.predicate, cast(Term, quad.object)


def derived_facts(facts: Facts) -> Statements:
    """What is inferred or computed about the product, in a stable order."""
    shipped, given = shipped_ontology(), Store()
    # A store respells literals, so only another store can tell which of its triples were given.
    given.bulk_extend(shipped.quads())
    given.bulk_extend(facts.asserted.quads())
    known = {(quad.subject, quad.predicate, quad.object) for quad in given}
    about: dict[Node, list[tuple[NamedNode, Term]]] = {}
    for subject, prop, term in all_facts(facts):
        is_general = shipped.describes(subject) and not facts.asserted.describes(subject)
        is_general &= isinstance(term, Literal) or shipped.describes(term)
        if not is_general and (subject, prop, term) not in known:
            about.setdefault(subject, []).append((prop, term))
    derived = Statements()
    derived.base, derived.prefixes = facts.asserted.base, dict(facts.asserted.prefixes)
    for subject in sorted(about, key=lambda node: (natural(node.value), node.value)):
        for prop, term in sorted(about[subject], key=lambda said: (said[0].value, str(said[1]))):
            derived.add(subject, prop, term)
    return derived


def distinct_groups(facts: Facts) -> Iterator[list[Node]]:
    """For each class with unique names, one name for each of its members."""
    for cls in facts.index(CPM.hasUniqueNames):
        if isinstance(cls, NamedNode) and facts.flag(cls, CPM.hasUniqueNames):
            members = facts.instances(cls)
            firsts = [m for m in members if m == min([m, *facts.nodes(m, OWL.sameAs)], key=str)]
            if len(firsts) > 1:
                yield firsts


def add_all_different(statements: Statements, members: list[Node]) -> None:
    """State that some individuals all differ, as a reasoner without unique names must be told."""
    axiom, cells = BlankNode(), [BlankNode() for _ in members]
    statements.add(axiom, RDF.type, OWL.AllDifferent)
    statements.add(axiom, OWL.distinctMembers, cells[0])
    rests: list[Node] = [*cells[1:], RDF.nil]
    for cell, member, rest in zip(cells, members, rests, strict=True):
        statements.add(cell, RDF.first, member)
        statements.add(cell, RDF.rest, rest)


def as_rdflib(facts: Facts) -> "rdflib.Graph":
    """A copy of the graph, with the product's prefixes."""
    import rdflib

    from oamonto.validation.rdflib_view import to_rdflib

    convert = cache(to_rdflib)
    graph = rdflib.Graph(bind_namespaces="core")
    for prefix, namespace in facts.prefixes.items():
        graph.bind(prefix, namespace, replace=True)
    graph.addN((convert(s), convert(p), convert(o), graph) for s, p, o in all_facts(facts))
    return graph

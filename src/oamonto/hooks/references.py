"""References to things that no file describes, and misspelt terms of the ontology."""

import re
from collections.abc import Iterator
from functools import cache

from pyoxigraph import Literal, NamedNode

from oamonto.errors import closest
from oamonto.graph.facts import Facts
from oamonto.graph.property_table import all_values
from oamonto.graph.shipped import shipped_graph, shipped_ontology
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Fact, Node, Term, local_name, short
from oamonto.graph.vocabulary import CPM, FB, OAM, OWL, PREFIXES, RDF, RDFS
from oamonto.hooks.registry import hook

_OURS = (str(CPM), str(OAM), str(FB))
_NEARLY_OURS = re.compile(r"(?i)https?://(www\.)?w3id\.org/oamonto(?!/product/)")


@hook(order=10)
def references(facts: Facts) -> Iterator[Fact]:
    """OWL takes any name to mean something, so only the files' own text shows a misspelling."""
    known, links, asserted = _shipped_terms(), _object_properties(), facts.asserted
    first_uses: dict[Term, Node] = {}
    is_type, (typed, is_doubtful) = RDF.type, _at_a_glance(asserted)
    for subject, prop, term in asserted if is_doubtful else ():
        if prop == is_type:
            first_uses.setdefault(term, subject)
        elif prop not in known:
            first_uses.setdefault(prop, subject)
            if prop.value.startswith(_OURS):
                yield subject, OAM.usesUnknownTerm, _with_suggestion(prop)
        if not isinstance(term, NamedNode) or term in known or asserted.describes(term):
            continue
        if term.value.startswith(_OURS):
            yield subject, OAM.usesUnknownTerm, _with_suggestion(term)
        elif prop in links:
            yield subject, OAM.mentionsUndefined, term
    slips = {_slip(used): node for used, node in first_uses.items() if used not in known}
    yield from ((node, OAM.usesUnknownTerm, slip) for slip, node in slips.items() if slip)
    yield from ((node, OAM.mentionsUndefined, node) for node in _strays(asserted, typed))


def _at_a_glance(asserted: Statements) -> tuple[set[Node], bool]:
    """The nodes that have a type, and whether any name may be misspelt or undefined."""
    relations, known = asserted.by_relation(), _shipped_terms()
    typed = set(relations.get((RDF.type, 2), ()))
    values = set[Term]()
    for (_, arity), batch in relations.items():
        if arity == 1:
            typed |= batch
        else:
            values.update(all_values(batch))
    named = [each for each in values.difference(typed) if isinstance(each, NamedNode)]
    foreign = {term for term, _ in relations if term not in known}
    is_misspelt = any(term.value.startswith(_OURS) or _slip(term) for term in foreign)
    return typed, is_misspelt or not all(
        each in known or asserted.describes(each) for each in named
    )


def _slip(term: Term) -> str | None:
    """What is wrong with a term that nearly lies in one of our namespaces, or nearly is OWL's."""
    if not isinstance(term, NamedNode) or term.value.startswith(_OURS):
        return None
    name = local_name(term)
    space = term.value.removesuffix(name)
    if _NEARLY_OURS.match(space) and name in _by_name():
        return f"the namespace <{space}> (did you mean <{_by_name()[name].value[: -len(name)]}>?)"
    if not any(term in each for each in (RDF, RDFS, OWL)) or term in _standard_terms_in_use():
        return None
    import rdflib

    terms = [NamedNode(t) for each in (rdflib.RDF, rdflib.RDFS, rdflib.OWL) for t in dir(each)]
    if term in terms:
        return None
    standard = {local_name(known): known for known in terms}
    near = name if name in standard else closest(name, standard, cutoff=0.85)
    if not near:
        return None
    return f"{short(term, PREFIXES)} (did you mean {short(standard[near], PREFIXES)}?)"


def _strays(asserted: Statements, typed: set[Node]) -> list[Node]:
    """Names that have values and nothing else: most likely slips for those of another file."""
    known = _shipped_terms()

    def has_only_values(node: Node) -> bool:
        return all(prop in known and isinstance(v, Literal) for prop, v in asserted.about(node))

    untyped = (node for node in asserted.subjects() if node not in typed)
    found = [node for node in untyped if node not in known and has_only_values(node)]
    mentioned = {term for _, _, term in asserted} if found else ()
    return [node for node in found if node not in mentioned]


@cache
def _standard_terms_in_use() -> frozenset[Term]:
    """Those that need no looking up, which would cost the import of rdflib."""
    graph = shipped_graph()
    tables = (pairs for pairs in graph.properties.values() if not pairs.has_literals)
    values = (value for pairs in tables for value in all_values(pairs.values))
    named = (value for value in values if isinstance(value, NamedNode))
    return frozenset([RDF.type, *graph.classes, *graph.properties, *named])


@cache
def _by_name() -> dict[str, Node]:
    return {local_name(t): t for t in _shipped_terms() if t.value.startswith(_OURS)}


@cache
def _shipped_terms() -> frozenset[Node]:
    return frozenset(shipped_ontology().subjects())


@cache
def _object_properties() -> frozenset[Node]:
    return frozenset(shipped_graph().members(OWL.ObjectProperty))


@cache
def _with_suggestion(term: NamedNode) -> str:
    names = _by_name()
    near = local_name(term) if local_name(term) in names else closest(local_name(term), names)
    hint = f" (did you mean {short(names[near], PREFIXES)}?)" if near else ""
    return short(term, PREFIXES) + hint

"""Finding the term that a name in a rule stands for."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias

from pyoxigraph import Literal, NamedNode

from oamonto.errors import InputError, did_you_mean
from oamonto.graph.shipped import is_recent
from oamonto.graph.terms import escape_name, local_name, short
from oamonto.graph.vocabulary import CPM, FB, OAM, OWL, PREFIXES, RDF, RDFS, SWRL, SWRLB, XSD
from oamonto.reasoning.builtins.registry import QUERY, SQWRL, STANDARD, SWRLM, python_builtins
from oamonto.reasoning.schema import Schema
from oamonto.reasoning.times import MOMENT_KINDS
from oamonto.reasoning.values import INTEGER_RANGES, STRING_PATTERNS

PROPERTY_TYPES = {
    OWL[f"{word}Property"]
    for word in (
        *("Object", "Datatype", "Annotation", "Functional", "InverseFunctional"),
        *("Symmetric", "Asymmetric", "Transitive", "Reflexive", "Irreflexive"),
    )
} | {RDF.Property}
CLASS_TYPES = {OWL.Class, RDFS.Class, RDFS.Datatype}

_DATATYPES = (
    *(*INTEGER_RANGES, *STRING_PATTERNS, *MOMENT_KINDS),
    *("decimal", "double", "float", "boolean", "anyURI", "hexBinary", "base64Binary"),
    *("dateTimeStamp", "duration", "yearMonthDuration", "dayTimeDuration"),
    *("gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay"),
)
_ALWAYS = {
    1: {OWL.Thing, OWL.Nothing, OWL.real, OWL.rational, RDFS.Literal, RDF.PlainLiteral}
    | {RDF.langString, RDF.XMLLiteral, *(XSD[name] for name in _DATATYPES)},
    2: {OWL.sameAs, OWL.differentFrom, OWL.topObjectProperty, RDFS.label, RDFS.comment},
}
# The axioms whose subjects and objects are classes (1) or properties (2), declared or not.
_ENDS = {
    RDFS.subClassOf: (1, 1),
    OWL.equivalentClass: (1, 1),
    OWL.disjointWith: (1, 1),
    RDFS.domain: (2, 1),
    RDFS.range: (2, 1),
    RDFS.subPropertyOf: (2, 2),
    OWL.equivalentProperty: (2, 2),
    OWL.inverseOf: (2, 2),
    OWL.propertyChainAxiom: (2, 2),
    OWL.onProperty: (2, 2),
    **dict.fromkeys((OWL.unionOf, OWL.intersectionOf, OWL.oneOf), (1, 1)),
}
_CLOSED = (CPM, OAM, FB, OWL, XSD, SWRLB)

_NameIndex: TypeAlias = dict[str, list[NamedNode]]


class Signature:
    """The classes, properties and individuals that the files declare or use."""

    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self.base = schema.layers[0].base
        self.prefixes = {"swrlm": str(SWRLM), "sqwrl": str(SQWRL), "query": str(QUERY)}
        for layer in reversed(schema.layers):
            self.prefixes |= layer.prefixes
        self.prefixes |= PREFIXES | {"": self.base}
        # Protégé prefixes an ontology's own names with the end of its IRI.
        self.prefixes.setdefault(local_name(NamedNode(self.base)), self.base)

    @cached_property
    def terms(self) -> dict[int, set[NamedNode]]:
        """The classes and datatypes under 1, and the properties under 2."""
        found: dict[int, set[object]] = {arity: set(terms) for arity, terms in _ALWAYS.items()}
        is_type = RDF.type
        for layer in self.schema.layers:
            # A misspelt term of ours does not become a term by being used.
            used: dict[int, set[object]] = {1: set(), 2: set()}
            for subject, predicate, value in layer:
                used[2].add(predicate)
                if predicate == is_type:
                    used[1].add(value)
                    if value in CLASS_TYPES or value in PROPERTY_TYPES:
                        found[1 if value in CLASS_TYPES else 2].add(subject)
                elif ends := _ENDS.get(predicate):
                    used[ends[0]].add(subject)
                    used[ends[1]].add(value)
            for arity, terms in used.items():
                found[arity] |= {term for term in terms if not is_closed(term)}
        return {n: {t for t in terms if isinstance(t, NamedNode)} for n, terms in found.items()}

    def predicates(
        self, name: str, arity: int | None = None, *, with_recent: bool = True
    ) -> list[NamedNode]:
        """The classes, properties and datatypes with a local name or, failing that, a label."""
        found = self._look_up(name, self._predicates, self._labelled_predicates, with_recent)
        return [term for term in found if arity is None or term in self.terms[arity]] or found

    def individuals(self, name: str) -> list[NamedNode]:
        """The individuals with a local name or, failing that, a name or label."""
        own = NamedNode(self.base + escape_name(name))
        if self.is_individual(own) and self.schema.layers[0].describes(own):
            return [own]
        return self._look_up(name, *self._individuals, with_recent=True)

    def _look_up(
        self, name: str, by_name: _NameIndex, by_label: _NameIndex, with_recent: bool
    ) -> list[NamedNode]:
        """A term that the ontology has gained comes last, so it changes no user's stored rule."""
        choices = [by_name.get(name, []), by_label.get(name, [])]
        if len(self.schema.layers) > 1:
            settled = [[term for term in terms if not is_recent(term)] for terms in choices]
            choices = settled + choices if with_recent else settled
        return next(filter(None, choices), [])

    def is_individual(self, node: NamedNode) -> bool:
        """Whether a node is described or mentioned."""
        described = any(layer.describes(node) for layer in self.schema.layers)
        return described or node in self._individuals[0].get(local_name(node), ())

    def builtins(self, name: str) -> list[str]:
        """The built-ins with a local name: users' own, or else the standard's."""
        own = [iri for iri in python_builtins() if local_name(NamedNode(iri)) == name]
        return own or [iri for iri in STANDARD if iri.endswith(f"#{name}")]

    def choose(self, name: str, found: list[NamedNode], base: str) -> NamedNode:
        """The one term that a bare name means. The default namespace comes first."""
        own = [term for term in found if term.value.startswith(base)]
        if len(own or found) > 1:
            options = " or ".join(sorted(short(term, self.prefixes) for term in found)[:6])
            raise InputError(f"'{name}' may mean {options}; write the one that is meant")
        return (own or found)[0]

    def suggest_predicate(self, name: str) -> str:
        return did_you_mean(name, sorted(self._predicates))

    def suggest_individual(self, name: str) -> str:
        near = (known for known in self._individuals[0] if abs(len(known) - len(name)) < 3)
        return did_you_mean(name, sorted(near))

    @cached_property
    def _predicates(self) -> dict[str, list[NamedNode]]:
        return _by_local_name(self.terms[1] | self.terms[2])

    @cached_property
    def _labelled_predicates(self) -> dict[str, list[NamedNode]]:
        return self._by_label(self.terms[1] | self.terms[2])

    @cached_property
    def _individuals(self) -> tuple[dict[str, list[NamedNode]], dict[str, list[NamedNode]]]:
        # What only a rule mentions is no individual yet: it may be a misspelling.
        arguments = (SWRL.argument1, SWRL.argument2)
        triples = (t for layer in self.schema.layers for t in layer if t[1] not in arguments)
        mentioned = {node for subject, _, value in triples for node in (subject, value)}
        nodes = {node for node in mentioned if isinstance(node, NamedNode)}
        nodes -= self.terms[1] | self.terms[2]
        return _by_local_name(nodes), self._by_label(nodes)

    def _by_label(self, nodes: Iterable[NamedNode]) -> dict[str, list[NamedNode]]:
        found = defaultdict(list)
        for node in nodes:
            labels = self.schema.objects(node, RDFS.label) + self.schema.objects(node, CPM.name)
            for label in {label.value for label in labels if isinstance(label, Literal)}:
                found[label].append(node)
        return found


def is_closed(term: object) -> bool:
    """Whether a term lies in a namespace to which users cannot add."""
    return any(term in namespace for namespace in _CLOSED)


def _by_local_name(nodes: Iterable[NamedNode]) -> dict[str, list[NamedNode]]:
    found = defaultdict(list)
    for node in nodes:
        found[local_name(node)].append(node)
    return found

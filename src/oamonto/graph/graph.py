"""All facts of a product, as a set for each class and a table for each property.

Rules, hooks and the shipped shapes work on these. An Oxigraph store takes several times as long
to fill and to read, so a class or property is copied into one only for other SPARQL.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import Any, TypeAlias, cast

from pyoxigraph import DefaultGraph, Literal, NamedNode, Quad, Store

from oamonto.graph.property_table import (
    PropertyTable,
    Values,
    all_values,
    by_subject,
    from_columns,
    pairs_of,
)
from oamonto.graph.terms import Node, Term, Triple
from oamonto.graph.vocabulary import RDF
from oamonto.mechanics.topology import reachable

Relation: TypeAlias = tuple[NamedNode, int]
"""A class with 1 or a property with 2, since OWL lets one IRI name both."""
Batch: TypeAlias = Any
"""Distinct facts of one relation: a set of nodes for a class, and `Values` for a property."""

_TYPE = RDF.type
_NO_PAIRS = PropertyTable()
_NO_MEMBERS: set[Node] = set()


class Graph:
    """Facts, which are only ever added. What its methods return is shared: do not change it."""

    def __init__(self, triples: Iterable[Triple] = (), new_store: Callable[[], Store] = Store):
        self._classes: dict[NamedNode, set[Node]] = {}
        self.put_off: dict[NamedNode, list[NamedNode]] = {}
        """Classes that get the members of these narrower ones only when they are first read.

        The narrower come first. A class that is wider than one of these is put off too.
        """
        self.properties: dict[NamedNode, PropertyTable] = {}
        """Of `rdf:type`, only the facts that name no class."""
        self._types: PropertyTable | None = None
        self._new_store = new_store
        self._store: Store | None = None
        self._stored: set[Relation] = set()
        self._unstored: list[tuple[Relation, Batch]] = []
        """What the relations in the store have gained since."""
        self._ready: set[NamedNode] = set()
        """The terms of which the store has every fact."""
        self._is_all_stored = False
        self.extend(triples)

    def copy(self, new_store: Callable[[], Store] = Store) -> "Graph":
        twin = Graph((), new_store)
        twin._classes = {cls: members.copy() for cls, members in self.classes.items()}
        twin.properties = {prop: pairs.copy() for prop, pairs in self.properties.items()}
        return twin

    @property
    def classes(self) -> Mapping[NamedNode, set[Node]]:
        for cls in list(self.put_off):
            self.members(cls)
        return self._classes

    def members(self, cls: NamedNode) -> set[Node]:
        if self.put_off and (narrower := self.put_off.pop(cls, None)):
            self.add((cls, 1), set().union(*map(self.members, narrower)))
        return self._classes.get(cls, _NO_MEMBERS)

    def in_both(self, one: NamedNode, other: NamedNode) -> set[Node]:
        """The common members of two classes. Neither is filled for this."""
        few, many = sorted(map(self._pieces, (one, other)), key=lambda sets: sum(map(len, sets)))
        small = few[0] if len(few) == 1 else set().union(*few)
        return set().union(*(small & each for each in many)) if small else set()

    def members_among(self, nodes: set[Node]) -> dict[NamedNode, set[Node]]:
        """For each class, those of some nodes that it has. None is filled for this."""
        found = defaultdict(set, {cls: own & nodes for cls, own in self._classes.items()})
        for cls, narrower in self.put_off.items():
            found[cls].update(*map(found.__getitem__, narrower))
        return found

    def _pieces(self, cls: NamedNode) -> list[set[Node]]:
        """Stored sets that together hold the members of a class."""
        within = reachable([cls], lambda each: self.put_off.get(each, ()))
        return list(filter(None, map(self._classes.get, within)))

    def pairs(self, prop: NamedNode) -> PropertyTable:
        if prop != _TYPE:
            return self.properties.get(prop, _NO_PAIRS)
        if self._types is None:
            named = [zip(members, repeat(cls)) for cls, members in self.classes.items()]
            self._types = self.properties.get(prop, _NO_PAIRS).copy()
            self._types.add(by_subject(list(chain.from_iterable(named))))
        return self._types

    def values(self, prop: NamedNode) -> Values:
        return self.pairs(prop).values

    def subjects(self, prop: NamedNode, value: Node) -> Sequence[Node]:
        return self.pairs(prop).subjects.get(value, ())

    def uses(self, term: NamedNode) -> bool:
        """Whether a class has a member, or a property a fact."""
        return bool(self.members(term) or self.properties.get(term)) or term == _TYPE

    def links_to(self, term: Term) -> Iterator[tuple[Node, NamedNode]]:
        """The subject and the property of each fact that has a term for its value."""
        yield from zip(self.members(cast(NamedNode, term)), repeat(_TYPE))
        for prop, pairs in self.properties.items():
            yield from zip(pairs.subjects.get(term, ()), repeat(prop))

    def extend(self, triples: Iterable[Triple]) -> None:
        self.update(by_relation(triples))

    def update(self, relations: Mapping[Relation, Batch]) -> None:
        for relation, batch in relations.items():
            self.add(relation, batch)

    def add(self, relation: Relation, batch: Batch) -> Batch:
        """Add facts, and return those that are new. A literal is never made a subject."""
        term, arity = relation
        new: Batch
        if arity == 1:
            known = self._classes.setdefault(term, set())
            new = batch - known
            if Literal in map(type, new):
                new = {node for node in new if type(node) is not Literal}
            known |= new
        else:
            if term == _TYPE and NamedNode in map(type, all_values(batch)):
                self.extend((node, term, cls) for node, cls in pairs_of(batch))
                return {}
            if term not in self.properties:
                self.properties[term] = PropertyTable()
            new = self.properties[term].add(batch)
        if new:
            self._is_all_stored = False
            self._ready.clear()
            if arity == 1 or term == _TYPE:
                self._types = None
            if relation in self._stored:
                self._unstored.append((relation, new))
        return new

    def store(self, terms: Collection[NamedNode] | None = None) -> Store:
        """A store with all facts or, if `terms` are given, at least theirs.

        Among the terms, `rdf:type` stands for every class.
        """
        if self._store is None:
            self._store = self._new_store()
        if not (self._is_all_stored or (terms is not None and self._ready.issuperset(terms))):
            has_all = terms is None or _TYPE in terms
            wanted: list[tuple[Relation, Batch]] = [
                ((cls, 1), members)
                for cls in (list(self.classes) if has_all else terms or ())
                if (members := self.members(cls))
            ]
            wanted += [
                ((prop, 2), pairs.values)
                for prop, pairs in self.properties.items()
                if terms is None or prop in terms
            ]
            due = [*self._unstored, *(each for each in wanted if each[0] not in self._stored)]
            self._store.bulk_extend(chain.from_iterable(_quads(*each) for each in due))
            self._stored.update(relation for relation, _ in due)
            self._unstored, self._is_all_stored = [], terms is None
            self._ready.update(terms or ())
        return self._store


class StoredGraph:
    """A store that someone else has filled, read as a `Graph` is."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def members(self, cls: NamedNode) -> set[Node]:
        return {quad.subject for quad in self._find(None, _TYPE, cls)}

    def values(self, prop: NamedNode) -> Values:
        found = defaultdict[Node, list[Term]](list)
        for quad in self._find(None, prop, None):
            found[quad.subject].append(quad.object)
        return dict(found)

    def subjects(self, prop: NamedNode, value: Node) -> Sequence[Node]:
        return [quad.subject for quad in self._find(None, prop, value)]

    def uses(self, term: NamedNode) -> bool:
        return any(next(self._find(None, *use), None) for use in ((term, None), (_TYPE, term)))

    def links_to(self, term: Term) -> Iterator[tuple[Node, NamedNode]]:
        return ((quad.subject, quad.predicate) for quad in self._find(None, None, term))

    def store(self, terms: Collection[NamedNode] | None = None) -> Store:
        return self._store

    def _find(self, subject: Node | None, prop: NamedNode | None, value: Term | None) -> Any:
        return self._store.quads_for_pattern(subject, prop, value, DefaultGraph())


def by_relation(triples: Iterable[Triple]) -> dict[Relation, Batch]:
    said = defaultdict[NamedNode, list[Any]](list)
    for subject, prop, value in triples:
        said[prop] += subject, value
    classes, types = defaultdict[NamedNode, set[Term]](set), said.pop(_TYPE, [])
    for subject, value in zip(types[::2], types[1::2], strict=True):
        if type(value) is NamedNode:
            classes[value].add(subject)
        else:
            said[_TYPE] += subject, value
    found: dict[Relation, Batch] = {(cls, 1): members for cls, members in classes.items()}
    return found | {(prop, 2): from_columns(ends[::2], ends[1::2]) for prop, ends in said.items()}


def _quads(relation: Relation, batch: Batch) -> Iterable[Quad]:
    term, arity = relation
    if arity == 1:
        return map(Quad, batch, repeat(_TYPE), repeat(term))
    return (Quad(subject, term, value) for subject, values in batch.items() for value in values)

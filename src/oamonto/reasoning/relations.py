"""The graph as rules see it: with `owl:Thing`, and with the sizes by which joins are planned."""

from typing import Any, TypeAlias, cast

from pyoxigraph import BlankNode, Literal, NamedNode, Store

from oamonto.graph.graph import Batch, Graph, Relation
from oamonto.graph.property_table import PropertyTable, all_values
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OWL, RDF, RDFS, SWRL

RelationRow: TypeAlias = tuple[Any, ...]

THING = (OWL.Thing, 1)

_SCHEMA = tuple(map(str, (RDF, RDFS, OWL, SWRL)))


class Relations:
    """Reads and adds facts. That something is an `owl:Thing` is known here, and is no fact."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._things: set[Node] | None = None
        self._fan_ins: dict[tuple[NamedNode, int], float] = {}

    @property
    def store(self) -> Store:
        return self.graph.store()

    def members(self, cls: NamedNode) -> set[Node]:
        """The members of a class. The set is shared."""
        if cls != OWL.Thing:
            return self.graph.members(cls)
        if self._things is None:
            self._things = self._individuals()
        return self._things

    def may_have_members(self, cls: NamedNode) -> bool:
        return cls in self.graph.put_off or bool(self.members(cls))

    def in_both(self, one: NamedNode, other: NamedNode) -> set[Node]:
        if OWL.Thing in (one, other):
            return self.members(one) & self.members(other)
        return self.graph.in_both(one, other)

    def pairs(self, prop: NamedNode) -> PropertyTable:
        return self.graph.pairs(prop)

    def size(self, relation: Relation) -> int:
        term, arity = relation
        return len(self.members(term) if arity == 1 else self.graph.pairs(term))

    def fan_out(self, prop: NamedNode, side: int) -> float:
        """About how many facts a property has for each subject (side 0) or each value (side 1)."""
        pairs = self.pairs(prop)
        if side == 0 or not pairs:
            return len(pairs) / max(len(pairs.values), 1)
        key = prop, len(pairs).bit_length()
        if key not in self._fan_ins:
            self._fan_ins[key] = len(pairs) / len(set(all_values(pairs.values)))
        return self._fan_ins[key]

    def add(self, relation: Relation, batch: Batch) -> Batch:
        """Add facts, and return those that are new."""
        if relation != THING:
            return self.graph.add(relation, batch)
        things = self.members(OWL.Thing)
        new = {node for node in batch - things if not isinstance(node, Literal)}
        things |= new
        return new

    def _individuals(self) -> set[Node]:
        """Whatever is in a class or has a property, other than those of OWL's own vocabulary."""
        graph, found = self.graph, set[Any]()
        for cls, members in graph.classes.items():
            if not cls.value.startswith(_SCHEMA) or cls in (OWL.Thing, OWL.NamedIndividual):
                found |= members
        for prop, pairs in graph.properties.items():
            is_note = prop.value.startswith(_SCHEMA) or prop in graph.members(
                OWL.AnnotationProperty
            )
            if not is_note or prop in (OWL.sameAs, OWL.differentFrom):
                found.update(pairs.values, all_values(pairs.values))
        unnamed = graph.properties.get(RDF.type, ())
        found.update(node for node, cls in unnamed if isinstance(cls, BlankNode))
        return cast(set[Node], {node for node in found if not isinstance(node, Literal)})

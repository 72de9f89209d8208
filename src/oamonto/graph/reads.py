"""Dependency tracking: what a hook has read of the graph, and whether that has changed since."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from pyoxigraph import NamedNode

from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import RDF
from oamonto.mechanics.topology import reachable

Gains: TypeAlias = Mapping[NamedNode, Set[Node]]
"""For each class its new members, and for each property the subjects of its new facts."""


@dataclass(eq=False)
class Reads:
    """The classes, properties and queries on which a result depends."""

    whole: set[NamedNode] = field(default_factory=set)
    """The classes and properties of which all facts were read."""
    asked: dict[NamedNode, list[Node]] = field(default_factory=lambda: defaultdict(list))
    """The nodes about which the others were asked. Lists, since most are never searched."""
    queries: dict[str, Counter[tuple[Any, ...]]] = field(default_factory=dict)
    """Each query with its answers."""
    conditions: list[Callable[[], bool]] = field(default_factory=list)
    """Whatever else must stay true. Like the queries, each is asked again after any change."""
    shared: set["Reads"] = field(default_factory=set)
    """What went into the shared results that were used."""
    is_touched: bool = False
    """Whether a class or a property has gained a fact that would have been read."""
    is_doubtful: bool = False
    """Whether the graph has changed since the queries were last asked."""

    @property
    def terms(self) -> set[NamedNode]:
        """All classes and properties that were looked at."""
        return {term for reads in self.with_shared() for term in (*reads.whole, *reads.asked)}

    def with_shared(self) -> set["Reads"]:
        """These reads, and all that they rest on."""
        return set(reachable([self], lambda reads: reads.shared))

    def notice(self, gains: Gains) -> None:
        """Take note of new facts."""
        self.is_doubtful = bool(self.queries or self.conditions)
        if self.is_touched or not (self.whole or self.asked):
            return
        if RDF.type in self.whole or RDF.type in self.asked:
            gains = {**gains, RDF.type: set().union(*gains.values())}
        self.is_touched = not self.whole.isdisjoint(gains) or any(
            not gains[term].isdisjoint(self.asked[term]) for term in self.asked.keys() & gains
        )

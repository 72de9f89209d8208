"""The occurrences of repeated subassemblies, and which node of one stands for which of another.

This only proposes pairs, by their IRIs. `contents.py` tells whether they are really alike.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame, on_grid
from oamonto.model.general_tolerances import general_tolerance
from oamonto.model.structure import Tree, placements, tree

_LEVER = 1e4
"""In mm. Two occurrences are turned the same way if points this far out agree."""


@dataclass(eq=False)
class RepeatedAssembly:
    """An assembly, with all whose IRI starts with its own: `:unit1.sun` has the path `.sun`."""

    number: int
    """Counted from 1."""
    top: NamedNode
    name: str
    label: str
    frame: Frame | None
    """In the product's frame."""
    setting: Hashable
    """Its kind, and what it takes from the assemblies above it: direction, general tolerance."""
    is_held_from_above: bool
    """Whether an assembly above it is grounded or connected as a whole."""
    nodes: dict[str, Node] = field(default_factory=dict)
    """By their paths, those that have been met."""

    def relative(self, name: str) -> tuple[str, bool]:
        """A name without this occurrence's at its start, and whether it had that."""
        rest = name.removeprefix(self.name + "/")
        return rest, len(rest) < len(name)

    def at(self, path: str) -> Node:
        return self.nodes.get(path) or self.nodes.setdefault(path, NamedNode(self.top.value + path))


class OccurrenceIndex(dict[Node, tuple[RepeatedAssembly | None, str]]):
    """For any node, the occurrence that it belongs to, if any, and its path there."""

    def __init__(self, occurrences: Iterable[RepeatedAssembly]) -> None:
        self._by_iri = {each.top.value: each for each in occurrences}
        self._lengths = sorted({len(iri) for iri in self._by_iri}, reverse=True)

    def __missing__(self, node: Node) -> tuple[RepeatedAssembly | None, str]:
        return self.setdefault(node, self.find(node))

    def find(self, node: Node) -> tuple[RepeatedAssembly | None, str]:
        """The same, without keeping it."""
        iri = node.value
        for end in self._lengths:
            if (iri.startswith(".", end) or len(iri) == end) and (
                at := self._by_iri.get(iri[:end])
            ):
                at.nodes[path := iri[end:]] = node
                return at, path
        return None, ""


def occurrences(facts: Facts) -> list[RepeatedAssembly]:
    """The repeated assemblies at the levels where sharing saves most. None holds another."""
    if len(facts.instances(OAM.Assembly)) < 3:
        return []
    forest = tree(facts)
    kinds = _kinds(facts, forest)
    counts, parts = Counter(kinds.values()), dict[Node, int]()
    saved: dict[Node, float] = {}
    """Of each artifact, how many parts' work can be saved in it."""
    worthwhile = set[Node]()
    for node in reversed(forest.depth):
        within = forest.children[node]
        parts[node] = sum(parts[each] for each in within) or 1
        saved[node] = sum(saved[each] for each in within)
        if within and 0 < (as_whole := parts[node] * (1 - 1 / counts[kinds[node]])) >= saved[node]:
            saved[node] = as_whole
            worthwhile.add(node)
    found, waiting = list[RepeatedAssembly](), [(root, False) for root in reversed(forest.roots)]
    while waiting:
        node, is_held = waiting.pop()
        if node in worthwhile and isinstance(node, NamedNode):
            found.append(_occurrence(facts, len(found) + 1, node, kinds[node], is_held))
        elif saved[node]:
            is_held |= any(facts.values(node, p) for p in (OAM.isGrounded, OAM.inAssociation))
            waiting += [(each, is_held) for each in reversed(forest.children[node])]
    return found


def _kinds(facts: Facts, forest: Tree) -> dict[Node, int]:
    """Equal for artifacts of one design whose components have the same labels and kinds."""
    kinds, numbers = dict[Node, int](), dict[Hashable, int]()
    for node in reversed(forest.depth):
        within = tuple((facts.label(each), kinds[each]) for each in forest.children[node])
        kinds[node] = numbers.setdefault((facts.node(node, OAM.hasDesign), within), len(numbers))
    return kinds


def _occurrence(
    facts: Facts, number: int, top: NamedNode, kind: int, is_held: bool
) -> RepeatedAssembly:
    frame = placements(facts).get(top)
    setting = kind, frame and on_grid(frame.rotation * _LEVER), general_tolerance(facts, top)
    return RepeatedAssembly(number, top, facts.name(top), facts.label(top), frame, setting, is_held)

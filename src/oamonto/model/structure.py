"""Reading the assembly tree: what holds what, and where each artifact lies."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain

from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node, Value, natural
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Frame
from oamonto.model.frames import read_frame


@dataclass(frozen=True)
class Tree:
    """The artifacts as a forest. A second parent and a loop are cut here; shapes report them."""

    roots: list[Node]
    parent: dict[Node, Node]
    children: dict[Node, list[Node]]
    depth: dict[Node, int]
    """Every artifact, each one before its components."""

    def below(self, top: Node) -> list[Node]:
        """An artifact and all within it, each one before its components."""
        found, waiting = [], [top]
        while waiting:
            found.append(waiting.pop())
            waiting += reversed(self.children.get(found[-1], ()))
        return found

    def common_ancestor(self, a: Node, b: Node) -> Node | None:
        """The smallest artifact that is or holds both."""
        while a != b:
            if self.depth[a] < self.depth[b]:
                a, b = b, a
            if a not in self.parent:
                return None
            a = self.parent[a]
        return a


def _as_stated(facts: Facts, forest: Tree, artifacts: Collection[Node]) -> Iterator[Node]:
    """Where assemblies contain each other, the one that the files state first is the top."""
    if len(forest.depth) < len(artifacts):
        stated = filter(artifacts.__contains__, facts.asserted.subjects())
        yield from (node for node in stated if facts.nodes(node, CPM.hasSubArtifact))


@reading
def tree(facts: Facts) -> Tree:
    """The assembly tree, with components in the natural order of their names."""
    artifacts = sorted(facts.instances(CPM.Artifact), key=lambda node: natural(facts.name(node)))
    rank = {node: index for index, node in enumerate(artifacts)}
    tops = [node for node in artifacts if not facts.nodes(node, CPM.subArtifactOf)]
    forest = Tree([], {}, {}, {})
    for root in chain(tops, _as_stated(facts, forest, rank), artifacts):
        if root in forest.depth:
            continue
        forest.roots.append(root)
        waiting = [(root, 0)]
        while waiting:
            node, forest.depth[node] = waiting.pop()
            within = facts.nodes(node, CPM.hasSubArtifact)
            fresh = [n for n in within if n not in forest.parent and n not in forest.depth]
            forest.children[node] = sorted(fresh, key=rank.__getitem__)
            forest.parent.update(dict.fromkeys(fresh, node))
            waiting += [(n, forest.depth[node] + 1) for n in reversed(forest.children[node])]
    return forest


def placement(facts: Facts, artifact: Node) -> Frame | None:
    """An artifact's frame in its assembly's frame, or None where that is unknown."""
    if node := facts.node(artifact, OAM.hasPlacement):
        return read_frame(facts, node)
    drawn_apart = facts.node(artifact, OAM.hasDesign) and not facts.is_a(artifact, OAM.Assembly)
    return None if drawn_apart else _IDENTITY


@reading
def placements(facts: Facts) -> dict[Node, Frame]:
    """The frame of each artifact in the product's frame. One whose place is unknown is left out."""
    forest, frames = tree(facts), dict[Node, Frame]()
    for artifact in forest.depth:
        own, parent = placement(facts, artifact), forest.parent.get(artifact)
        if parent is None:
            frames[artifact] = own or _IDENTITY
        elif own and parent in frames:
            frames[artifact] = frames[parent] if own is _IDENTITY else frames[parent] @ own
    return frames


def product_frame(facts: Facts, frame: Node | None) -> Frame | None:
    """A frame that is given in the product's frame, or `oam:relativeTo` an artifact."""
    own = read_frame(facts, frame)
    if frame is None or own is None or not (artifact := facts.node(frame, OAM.relativeTo)):
        return own
    outer = placements(facts).get(artifact)
    return outer @ own if outer else None


def shared_values(facts: Facts, artifact: Node, prop: NamedNode) -> list[Value]:
    """An artifact's own values for a property or, if it has none, those of its design."""
    design = facts.node(artifact, OAM.hasDesign)
    return facts.values(artifact, prop) or (facts.values(design, prop) if design else [])


_IDENTITY = Frame.identity()

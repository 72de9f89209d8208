"""The report's assembly tree, and its tables of designs and connections."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from pyoxigraph import NamedNode

from oamonto.analyses.bom import design_totals
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import CPM, OAM, RDFS
from oamonto.model.associations import Association, associations
from oamonto.model.pairs import pair_kind, pair_of
from oamonto.model.structure import shared_values, tree
from oamonto.report.anchors import Anchors

# Browsers flatten a page that is nested some hundreds deep.
_DEEPEST = 30
_MOST_UNFOLDED = 80
_KINDS = {
    OAM.FixedConnection: "fixed",
    OAM.IntermittentConnection: "intermittent",
    OAM.MovableConnection: "movable",
    OAM.PositionOrientation: "position",
    OAM.RelativeMotion: "relative motion",
}


@dataclass(frozen=True)
class Branch:
    """A line of the tree. `opens` starts a fold, and `closes` is how many end after it."""

    anchor: str | None
    label: str
    remark: str
    opens: bool
    unfolded: bool
    closes: int


@dataclass(frozen=True)
class DesignRow:
    anchor: str | None
    name: str
    quantity: str
    part_number: str | None
    material: str | None


@dataclass(frozen=True)
class ConnectionRow:
    anchor: str | None
    name: str
    kind: str
    first: list[str]
    second: list[str]
    held_by: list[str]
    mates: int


def branches(facts: Facts, anchors: Anchors) -> Iterator[Branch]:
    forest = tree(facts)
    order = [node for root in forest.roots for node in forest.below(root)]
    parts = Counter[Node]()
    for node in reversed(order):
        parts[node] += not forest.children[node]
        if node in forest.parent:
            parts[forest.parent[node]] += parts[node]
    levels = [min(forest.depth[node], _DEEPEST) for node in order]
    for node, level, after in zip(order, levels, [*levels[1:], 0], strict=False):
        design, material = facts.node(node, OAM.hasDesign), _material(facts, node)
        remarks = [
            f"{parts[node]:,} parts" if parts[node] > 1 else "",
            facts.name(design) if design and facts.name(design) != facts.label(node) else "",
            material if not design else "",
            "grounded" if facts.flag(node, OAM.isGrounded) else "",
            f"in {facts.name(forest.parent[node])}" if forest.depth[node] > _DEEPEST else "",
        ]
        is_short_top = level == 0 and len(forest.children[node]) <= _MOST_UNFOLDED
        unfolded = len(order) <= _MOST_UNFOLDED or is_short_top
        anchor, remark = anchors.add("part", facts.name(node)), ", ".join(filter(None, remarks))
        yield Branch(
            anchor,
            short_name(facts, node),
            remark,
            after > level,
            unfolded,
            max(level - after, 0),
        )


def short_name(facts: Facts, node: Node) -> str:
    """A part's name without that of its assembly, which a picture or a tree shows beside it."""
    name, parent = facts.name(node), tree(facts).parent.get(node)
    is_scoped = parent and not name.startswith(facts.label(node))
    return name.removeprefix(f"{facts.name(parent)}/") if parent and is_scoped else name


def design_rows(facts: Facts, anchors: Anchors) -> Iterator[DesignRow]:
    totals = design_totals(facts)
    for node in sorted(facts.instances(OAM.Design), key=lambda n: natural(facts.name(n))):
        amounts = (
            f"{'unknown' if total is None else total} {unit}".strip()
            for unit, total in totals.get(node, {"": 0}).items()
        )
        name, quantity = facts.name(node), " + ".join(amounts)
        number, material = facts.text(node, OAM.partNumber), _material(facts, node)
        yield DesignRow(anchors.add("design", name), name, quantity, number, material)


def connection_rows(facts: Facts, anchors: Anchors) -> Iterator[ConnectionRow]:
    for each in sorted(associations(facts).values(), key=lambda a: natural(facts.name(a.node))):
        means = (
            facts.label(cls)
            for realizer in facts.nodes(each.node, OAM.hasRealizer)
            for cls in facts.subjects(RDFS.subClassOf, OAM.Realizer)
            if isinstance(cls, NamedNode) and facts.is_a(realizer, cls)
        )
        yield ConnectionRow(
            anchors.add("connection", facts.name(each.node)),
            facts.name(each.node),
            kind_of(facts, each),
            ["the ground"] if each.to_ground else list(map(facts.name, each.first)),
            list(map(facts.name, each.second)),
            list(map(facts.name, each.connectors)) or list(means),
            len(each.mates),
        )


def kind_of(facts: Facts, association: Association) -> str:
    """Such as `fixed`, `position` or, for a movable connection, its pair: `revolute`."""
    kinds = (word for cls, word in _KINDS.items() if facts.is_a(association.node, cls))
    kind, pair = next(kinds, "undetermined"), pair_of(facts, association.node)
    of_pair = pair_kind(facts, pair) if pair and kind == "movable" else None
    return of_pair.word if of_pair else kind


def _material(facts: Facts, node: Node) -> str | None:
    found = shared_values(facts, node, CPM.hasMaterial)
    return facts.name(found[0]) if found and isinstance(found[0], Node) else None

"""The connection graph, coloured by rigid link. A large product gets one for each assembly."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.model.associations import Association, associations
from oamonto.model.structure import tree
from oamonto.report.anchors import Anchors
from oamonto.report.colours import PALETTE, REFERENCE, frame_colour, link_colours
from oamonto.report.diagram import Diagram, DiagramEdge, DiagramNode, network
from oamonto.report.layout import groups
from oamonto.report.structure import kind_of, short_name
from oamonto.solvers.kinematics.links import part_names
from oamonto.tabular import counted

MOST_BOXES, MOST_DIAGRAMS = 40, 12

_STYLES = {"fixed": "fixed", "position": "apart", "relative motion": "apart"}
_STYLES |= {"intermittent": "apart", "undetermined": "apart"}


@dataclass
class ConnectionGraph:
    diagrams: list[Diagram] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """The titles of those that are too many or too large to draw."""


@dataclass(frozen=True)
class _View:
    """Which box stands for each artifact, in a diagram of these associations."""

    title: str
    box_of: dict[Node, Node]
    joints: list[Association]


def connection_graph(facts: Facts, anchors: Anchors) -> ConnectionGraph:
    graph = ConnectionGraph()
    for whole in _views(facts):
        for view in _in_pieces(facts, whole):
            fits = len(set(view.box_of.values())) <= 3 * MOST_BOXES
            if fits and len(graph.diagrams) < MOST_DIAGRAMS:
                graph.diagrams.append(_diagram(facts, anchors, view))
            else:
                graph.left_out.append(view.title)
    return graph


def _views(facts: Facts) -> Iterator[_View]:
    """An assembly that is small enough is shown part by part, and any other by its components."""
    forest, within = tree(facts), dict[Node | None, list[Association]]()
    for each in associations(facts).values():
        within.setdefault(facts.node(each.node, OAM.withinAssembly), []).append(each)
    size = Counter[Node]()
    for node in reversed(forest.depth):
        size[node] = sum(size[child] for child in forest.children[node]) or 1
    if loose := within.get(None):
        members = [node for each in loose for node in (*each.first, *each.second)]
        yield _View("outside any assembly", {node: node for node in members}, loose)
    waiting, designs = list(forest.roots), set[Node]()
    for assembly in waiting:  # grows as large assemblies are opened
        design = facts.node(assembly, OAM.hasDesign)
        if design in designs:
            continue
        designs |= {design} if design else set()
        if size[assembly] <= MOST_BOXES and assembly in within:
            joints = [each for node in forest.below(assembly) for each in within.get(node, ())]
            members = [n for each in joints for n in (*each.first, *each.second, *each.connectors)]
            parts = [node for node in forest.below(assembly) if not forest.children[node]]
            box_of = {node: node for node in (*parts, *members)}
        else:
            waiting += [child for child in forest.children[assembly] if forest.children[child]]
            joints = within.get(assembly, [])
            box_of = _components(facts, assembly, joints)
        if joints:
            yield _View(facts.name(assembly), box_of, joints)


def _components(facts: Facts, assembly: Node, joints: list[Association]) -> dict[Node, Node]:
    parent, box_of = tree(facts).parent, dict[Node, Node]()
    for member in (n for each in joints for n in (*each.first, *each.second, *each.connectors)):
        holder = member
        while parent.get(holder, assembly) != assembly:
            holder = parent[holder]
        box_of[member] = holder
    return box_of


def _in_pieces(facts: Facts, view: _View) -> Iterator[_View]:
    """A view with too many boxes falls into its connected pieces, and those into rigid links."""
    boxes = {box: index for index, box in enumerate(dict.fromkeys(view.box_of.values()))}
    if len(boxes) <= MOST_BOXES:
        yield view
        return
    ends = [
        [boxes[view.box_of[n]] for n in (*each.first, *each.second, *each.connectors)]
        for each in view.joints
    ]
    pieces = groups(len(boxes), [(each[0], other) for each in ends for other in each[1:]])
    piece_of = {index: number for number, piece in enumerate(pieces) for index in piece}
    titles = [f"{view.title}, group {n + 1} of {len(pieces)}" for n in range(len(pieces))]
    views = [_View(title if len(pieces) > 1 else view.title, {}, []) for title in titles]
    for member, box in view.box_of.items():
        number = piece_of[boxes[box]]
        link = facts.node(member, OAM.inLink) if len(pieces[number]) > MOST_BOXES else None
        views[number].box_of[member] = link if link and box == member else box
    for each, indexes in zip(view.joints, ends, strict=True):
        if indexes:
            views[piece_of[indexes[0]]].joints.append(each)
    yield from views


def _diagram(facts: Facts, anchors: Anchors, view: _View) -> Diagram:
    nodes = list(dict.fromkeys(view.box_of.values()))
    index = {node: number for number, node in enumerate(nodes)}
    links = {node: _link(facts, node) for node in nodes}
    fills = _fills(facts, [link for link in links.values() if link])
    boxes = [_box(facts, anchors, node, links[node], fills) for node in nodes]
    if any(each.to_ground for each in view.joints):
        boxes.append(DiagramNode(("the ground",), REFERENCE))
    lines: dict[tuple[frozenset[int], str, str], DiagramEdge] = {}
    for each in view.joints:
        kind, name = kind_of(facts, each), facts.label(each.node)
        first, second, connectors = (
            [index[view.box_of[node]] for node in side]
            for side in (each.first, each.second, each.connectors)
        )
        first = [len(nodes)] if each.to_ground else first
        style = _STYLES.get(kind, "movable")
        for a, b in (*product(first, second), *product(connectors, first + second)):
            label = "" if kind == "fixed" else name if len(name) <= 12 and "+" not in name else kind
            line = DiagramEdge(a, b, style, label, f"{facts.name(each.node)}: {kind}")
            lines.setdefault((frozenset((a, b)), style, label), line)
    names = part_names(facts)
    legend = [(fill, names.get(link) or facts.name(link)) for link, fill in fills.items()]
    return network(view.title, boxes, list(lines.values()), legend)


def _fills(facts: Facts, links: list[Node]) -> dict[Node, str]:
    """No two links share a colour. Where they are many, those of one box stay white."""
    boxes = Counter(links)
    fills = frame_colour(facts, boxes)
    moving = [link for link in boxes if link not in fills]
    if len(moving) > len(PALETTE):
        moving = [link for link in moving if boxes[link] > 1]
    return fills | dict(zip(moving, link_colours(), strict=False))


def _link(facts: Facts, node: Node) -> Node | None:
    return node if facts.subjects(OAM.inLink, node) else facts.node(node, OAM.inLink)


def _box(
    facts: Facts,
    anchors: Anchors,
    node: Node,
    link: Node | None,
    fills: dict[Node, str],
) -> DiagramNode:
    name, fill = facts.name(node), fills.get(link or node, "#ffffff")
    if link == node:
        return DiagramNode(
            (name, counted(len(facts.subjects(OAM.inLink, node)), "part")), fill, tip=name
        )
    tip = f"{name}, in the rigid link {facts.name(link)}" if link else name
    return DiagramNode((short_name(facts, node),), fill, anchors.get("part", name), tip)

"""Rigid links: the artifacts that fixed connections, or the ground, make into one body."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node, child, natural
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.topology import Edge, Groups
from oamonto.model.associations import Association, associations
from oamonto.model.pairs import pair_kind
from oamonto.model.structure import tree
from oamonto.solvers.kinematics.ground_choice import bulk, claim_to_be_frame, is_named_frame
from oamonto.solvers.kinematics.mate_constraints import is_only_outside, seizure
from oamonto.solvers.kinematics.placed_elements import Elements

_GROUND = None


@dataclass(frozen=True)
class Link:
    node: Node
    name: str
    parts: list[Node]
    is_ground: bool


@dataclass(frozen=True)
class Links:
    """The rigid links of a product, the frame first and then the largest."""

    mechanism: Node
    root: Node
    links: list[Link]
    of_artifact: dict[Node, int]
    ends: dict[Node, Edge]
    """For each connection that is not fixed, in the order of their names, its two links."""
    unheld: list[Node]
    seized: dict[Node, str] = field(default_factory=dict)
    """Connections that are declared to move and are locked, each with the reason."""


@reading
def links(facts: Facts) -> Links | None:
    """None where a product has no connection. A part without any is in no link."""
    fixed, loose = _connections(facts)
    if not fixed and not loose:
        return None
    groups = Groups[Node | None]()
    grounded = [a for a in facts.index(OAM.isGrounded) if facts.flag(a, OAM.isGrounded)]
    groups.join([_GROUND, *grounded])
    sides = {c.node: _sides(facts, c) for c in (*fixed, *loose)}
    bodies = {node: [*first, *second] for node, (first, second) in sides.items()}
    for connection in loose:
        for side in sides[connection.node]:
            groups.join(side)
    elements = Elements(facts)
    seized = {c.node: why for c in loose if (why := seizure(facts, elements, c))}
    for node in seized:
        groups.join(bodies[node])
    doubtful = {c.node for c in fixed if not _is_held(facts, c.node)}
    for connection in fixed:
        if connection.node not in doubtful:
            groups.join(bodies[connection.node])
    unheld = [c.node for c in fixed if len(set(map(groups.find, bodies[c.node]))) > 1]
    for node in unheld:
        groups.join(bodies[node])
    members = dict.fromkeys([*grounded, *(body for each in bodies.values() for body in each)])
    _fill_assemblies(facts, groups, members, [sides[connection.node] for connection in loose])
    ends = {c.node: (sides[c.node][0][0], sides[c.node][1][0]) for c in loose}
    numbered = _numbered(facts, groups, [*([_GROUND] if grounded else []), *members], ends, unheld)
    return replace(numbered, seized=seized)


def part_name(facts: Facts, link: Link) -> str:
    """The name of a link's main part, which is also its own unless it is the ground."""
    return facts.name(_namesake(facts, link.parts)) if link.is_ground and link.parts else link.name


@reading
def part_names(facts: Facts) -> dict[Node, str]:
    """The same for each link, by its node."""
    bodies = links(facts)
    return {link.node: part_name(facts, link) for link in bodies.links} if bodies else {}


def _connections(facts: Facts) -> tuple[list[Association], list[Association]]:
    """The fixed connections, and the others that take freedom away."""
    elements, fixed, loose = Elements(facts), list[Association](), list[Association]()
    for node, connection in associations(facts).items():
        if not facts.is_a(node, OAM.Connection) or facts.is_a(node, OAM.IntermittentConnection):
            continue
        if not connection.second or not (connection.first or connection.to_ground):
            continue
        if facts.is_a(node, OAM.FixedConnection) and not facts.is_a(node, OAM.MovableConnection):
            fixed.append(connection)
        elif facts.values(node, OAM.hasPair) or not is_only_outside(elements, connection):
            loose.append(connection)
    return fixed, sorted(loose, key=lambda connection: natural(facts.name(connection.node)))


def _is_held(facts: Facts, node: Node) -> bool:
    """Whether what makes a fixed connection fixed is stated. Unplaced mates get the benefit."""
    if facts.values(node, OAM.freeMotion):
        return False
    return any(
        facts.values(node, p) for p in (OAM.hasRealizer, OAM.hasFeatureAssociation, OAM.toGround)
    )


def _sides(facts: Facts, connection: Association) -> tuple[list[Node | None], list[Node | None]]:
    """An assembly stands for those of its parts that are mated. Connectors go with side one."""

    def resolved(side: Iterable[Node]) -> list[Node | None]:
        found: list[Node | None] = []
        for artifact in side:
            within = []
            if facts.values(artifact, CPM.hasSubArtifact):
                features = (feature for mate in connection.mates for feature in mate.features)
                owners = (facts.node(feature, CPM.featureOf) for feature in features)
                forest = tree(facts)
                within = [
                    o for o in owners if o and forest.common_ancestor(o, artifact) == artifact
                ]
            found += within or [artifact]
        return found

    first = [_GROUND] if connection.to_ground else resolved(connection.first)
    second = resolved(connection.second)
    return first + [c for c in connection.connectors if c not in second], second


def _fill_assemblies(
    facts: Facts,
    groups: Groups[Node | None],
    members: dict[Node | None, None],
    loose: list[tuple[list[Node | None], list[Node | None]]],
) -> None:
    """An assembly that is grounded or connected as a whole is one body with its parts.

    If pairs move within it, that holds only for its unconnected parts and its largest link.
    """
    wholes = [m for m in members if m and facts.values(m, CPM.hasSubArtifact)]
    if not wholes:
        return
    forest = tree(facts)
    across: dict[Node | None, list[Node | None]] = {}
    for first, second in loose:
        across.setdefault(first[0], []).append(second[0])
    for whole in sorted(wholes, key=lambda node: -forest.depth[node]):
        within: list[Node | None] = [*forest.below(whole)[1:]]
        inside = set(within)
        if any(inside.intersection(across.get(part, ())) for part in within):
            bodies: dict[Node | None, list[Node | None]] = {}
            for part in filter(members.__contains__, within):
                bodies.setdefault(groups.find(part), []).append(part)
            largest = bodies.get(groups.find(whole)) or max(
                bodies.values(),
                key=lambda body: (len(body), sum(len(across.get(p, ())) for p in body)),
            )
            parts = [p for p in within if p and not forest.children[p] and p not in members]
            within = [*largest, *parts]
        groups.join([whole, *within])
        members.update(dict.fromkeys(within))


def _numbered(
    facts: Facts,
    groups: Groups[Node | None],
    members: list[Node | None],
    ends: dict[Node, tuple[Node | None, Node | None]],
    unheld: list[Node],
) -> Links:
    holding = [both for node, both in ends.items() if not facts.flag(node, OAM.isDriveGauge)]
    paired = [body for both in holding for body in both]
    degrees: dict[Node | None, int] = {}
    for body in paired:
        degrees[groups.find(body)] = degrees.get(groups.find(body), 0) + 1
    bodies: dict[Node | None, list[Node]] = {}
    for body in dict.fromkeys([*paired, *members]):
        bodies.setdefault(groups.find(body), []).extend([body] if body else [])
    ground = groups.find(_GROUND)
    order = sorted(bodies, key=lambda top: (top != ground, -len(bodies[top]), -degrees.get(top, 0)))
    if facts.index(OAM.contactGap):
        beside: dict[Node | None, set[Node | None]] = {top: set() for top in order}
        for one, other in (map(groups.find, both) for both in holding):
            beside[one].add(other)
            beside[other].add(one)
        claims = {t: claim_to_be_frame(facts, bodies[t], len(beside[t] - {t})) for t in order}
        order.sort(key=lambda top: (top != ground, -claims[top]))
    if moved := {groups.find(part) for part in facts.index(OAM.isNotFrame)} - {ground}:
        order.sort(key=moved.__contains__)
    root = tree(facts).roots[0]
    root = next((top for top in tree(facts).roots if tree(facts).children[top]), root)
    mechanism, made = child(root, "mechanism"), []
    for top in order:
        artifacts = bodies[top]
        parts = [a for a in artifacts if not facts.values(a, CPM.hasSubArtifact)]
        if top == ground:
            made.append(Link(child(mechanism, "ground"), "ground", parts, True))
        else:
            main = _namesake(facts, parts or artifacts)
            made.append(Link(child(main, "link"), facts.name(main), parts, False))
    number = {top: index for index, top in enumerate(order)}
    return Links(
        mechanism,
        root,
        made,
        {artifact: number[top] for top, artifacts in bodies.items() for artifact in artifacts},
        {node: (number[groups.find(a)], number[groups.find(b)]) for node, (a, b) in ends.items()},
        unheld,
    )


def _namesake(facts: Facts, parts: list[Node]) -> Node:
    """The part that a link is named after: the largest in a CAD model, else the most connected.

    A gear gives way to the shaft that it sits on.
    """
    is_cad = bool(facts.index(OAM.contactGap))
    main = max(
        parts,
        key=lambda part: (
            not facts.is_a(part, OAM.MinorPart),
            is_cad and is_named_frame(facts, part),
            is_cad and round(bulk(facts, [part]), 3),
            sum(not facts.flag(n, OAM.isDriveGauge) for n in facts.nodes(part, OAM.inAssociation)),
        ),
    )
    if not (is_cad and facts.is_a(main, OAM.Gear)):
        return main
    borne = [part for part in parts if _is_journal(facts, part)]
    return max(borne, key=lambda part: round(bulk(facts, [part]), 3), default=main)


def _is_journal(facts: Facts, part: Node) -> bool:
    """Whether a part, which is more than a ring or a screw, itself turns in a bearing."""
    connections = facts.nodes(part, OAM.inAssociation)
    kinds = [pair_kind(facts, pair) for c in connections for pair in facts.nodes(c, OAM.hasPair)]
    is_small = any(facts.is_a(part, cls) for cls in (OAM.MinorPart, OAM.BearingRing, OAM.Spacer))
    return not is_small and any(kind and kind.is_journal for kind in kinds)

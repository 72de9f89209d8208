"""Driving a connection, or a part against the frame, in place of the product's own drives."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from oamonto import units
from oamonto.errors import InputError, did_you_mean
from oamonto.formats.product_file.rates import angular_or_linear
from oamonto.graph.facts import Facts
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Fact, Node, child, natural
from oamonto.graph.vocabulary import CPM, OAM, RDF, RDFS
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.kinematics.linkage import Coordinate
from oamonto.mechanics.kinematics.velocities import Drives, link_motions
from oamonto.mechanics.precision import LARGEST_TYPED, NOISE
from oamonto.mechanics.screw_theory import TOLERANCE, forward, norm, span
from oamonto.model.frames import frame_facts
from oamonto.model.pairs import FRAMES
from oamonto.model.structure import tree
from oamonto.pipeline import Reasoned, reason
from oamonto.solvers.kinematics.mechanism import (
    DRIVE,
    EFFORT,
    Mechanism,
    Solution,
    mechanism,
    solution,
    within,
)
from oamonto.tabular import listing


@dataclass(frozen=True)
class Handle:
    """The connection through which a name is driven or swept."""

    connection: Node
    angular: bool | None = None
    sense: float = 1.0
    """-1 where the connection runs backwards when the part runs forwards."""
    is_part: bool = False
    missing: tuple[Fact, ...] = ()
    """What makes that connection, where a part has none with the frame that would do."""

    def add_to(self, statements: Statements) -> None:
        for fact in () if statements.describes(self.connection) else self.missing:
            statements.add(*fact)


def handle(facts: Facts, name: str, angular: bool | None) -> Handle:
    """A connection by its name or else, for a part's name, its turn or slide against the frame."""
    if facts.matching(name, OAM.ArtifactAssociation):
        return Handle(facts.find(name, OAM.ArtifactAssociation), angular)
    if not (solved := solution(facts)):
        raise InputError(f"'{name}' cannot be moved: the product has no connections")
    return link_handle(facts, solved, _link_named(facts, solved.mechanism, name), angular, name)


def link_handle(
    facts: Facts, solved: Solution, link: int, angular: bool | None, name: str
) -> Handle:
    """A link moves right-handed about, or along, an axis whose largest component is positive."""
    found, linkage = solved.mechanism, solved.mechanism.linkage
    if not linkage.tree.depth[link]:
        what = "the frame" if link == 0 else "a group that nothing joins to the frame"
        raise InputError(
            f"'{name}' cannot be moved: it is fixed in {what}. To hold another part still instead,"
            " give that one 'grounded: true'"
        )
    root = link
    while linkage.tree.depth[root]:
        root = sum(linkage.ends[linkage.tree.parent_joint[root]]) - root
    direct = [j for j, ends in enumerate(linkage.ends) if set(ends) == {link, root}]
    used = (*DRIVE, *EFFORT, OAM.isInput)
    direct.sort(
        key=lambda j: (
            not any(facts.values(found.connections[j], prop) for prop in used),
            -len(linkage.joints[j].conditions),
        )
    )
    kinds = (True, False) if angular is None else (angular,)
    for turns in kinds:
        if (frame := _own_axis(solved, link, angular=turns)) is None:
            continue
        for joint in direct:
            axis = linkage.joints[joint].turn_axis if turns else linkage.joints[joint].slide_axis
            if axis is not None and linkage.condition(Coordinate(joint, turns)):
                sense = np.sign(forward(axis) @ axis) * (
                    1 if linkage.ends[joint][1] == link else -1
                )
                return Handle(found.connections[joint], turns, float(sense), is_part=True)
        node = child(found.links.links[link].node, "turning" if turns else "sliding")
        return Handle(node, turns, 1.0, True, tuple(_gauge(found, node, (root, link), frame)))
    if found.lacks:
        lacking = listing(sorted(map(facts.name, found.lacks), key=natural), 3)
        raise InputError(f"'{name}' cannot be moved: the motion of {lacking} is undetermined")
    if angular is not None and _own_axis(solved, link, angular=not angular):
        does, unit = ("slides", "mm") if angular else ("turns", "deg")
        speed = units.workshop_unit(angular=not angular, rate=True)[1]
        raise InputError(f"'{name}' only {does}: give a speed in {speed}, or a sweep in {unit}")
    raise InputError(f"'{name}' cannot be moved: it has no one axis to turn about or slide along")


def running(drives: Mapping[str, str | float | None]) -> list[str]:
    """The names that are given a speed other than zero."""
    return [name for name, speed in drives.items() if _speed(name, speed)[0]]


def free_to_move(reasoned: Reasoned, names: Iterable[str]) -> Reasoned:
    """The same product, with another frame assumed if these names move the one that was."""
    facts, found = reasoned.facts, mechanism(reasoned.facts)
    if not found or found.links.links[0].is_ground or len(found.links.links) < 2:
        return reasoned
    parts = [name for name in names if not facts.matching(name, OAM.ArtifactAssociation)]
    moved = {_link_named(facts, found, name) for name in parts}
    if 0 not in moved:
        return reasoned
    statements = reasoned.asserted.copy()
    for link in moved:
        for part in found.links.links[link].parts[:1]:
            statements.add(part, OAM.isNotFrame, True)
    return reason(statements, reasoned.hooks)


def with_drives(reasoned: Reasoned, drives: Mapping[str, str | float | None]) -> Reasoned:
    """The same product with these drives set, or taken away.

    Each of its own drives stays, unless the new ones already set that motion.
    """
    facts, statements = reasoned.facts, reasoned.asserted.copy()
    wanted: dict[Node, tuple[float | None, bool | None]] = {}
    is_extended = False
    for name, speed in drives.items():
        rate, angular = _speed(name, speed)
        if not rate and _is_frame(facts, name):
            continue
        held = handle(facts, name, angular)
        if held.connection in wanted:
            raise InputError(f"'{name}' is driven twice: another name moves the same connection")
        wanted[held.connection] = rate and rate * held.sense, held.angular
        if rate is not None and held.missing:
            held.add_to(statements)
            is_extended = True
    if is_extended and any(map(facts.index, DRIVE)):
        facts = reason(statements.copy(), reasoned.hooks).facts
    found, given = mechanism(facts), dict[Coordinate, float]()
    for node, (rate, angular) in wanted.items():
        for prop in DRIVE:
            statements.remove(node, prop)
        if rate is not None:
            own = found.coordinate(node) if found else None
            angular = (own is None or own.angular) if angular is None else angular
            statements.add(node, DRIVE[not angular], rate)
            if coordinate := found and found.coordinate(node, angular):
                given[coordinate] = rate
    for node in _overruled(facts, given, set(wanted)):
        for prop in DRIVE:
            statements.remove(node, prop)
    return reason(statements, reasoned.hooks)


def _speed(name: str, speed: str | float | None) -> tuple[float | None, bool | None]:
    """A rate in rad/s or mm/s, and whether it is angular if its unit tells."""
    if speed is None:
        return None, None
    angular = None
    if isinstance(speed, str):
        try:
            speed, is_turn = angular_or_linear(speed, units.ANGULAR_SPEED, units.SPEED)
        except InputError as error:
            raise InputError(f"the drive of {name}: {error.cause}") from None
        angular = is_turn if speed else None
    if not abs(float(speed)) <= LARGEST_TYPED:
        raise InputError(f"the drive of {name}: {speed} is not a speed")
    return float(speed), angular


def _is_frame(facts: Facts, name: str) -> bool:
    found = mechanism(facts)
    if not found or facts.matching(name, OAM.ArtifactAssociation):
        return False
    return _link_named(facts, found, name) == 0


def _link_named(facts: Facts, found: Mechanism, name: str) -> int:
    """The link of a part, of a design's occurrences or of a subassembly, in any letter case."""
    links = found.links
    named = facts.matching(name, CPM.Artifact) or [
        part
        for design in facts.matching(name, OAM.Design)
        for part in facts.nodes(design, OAM.designOf)
    ]
    if not named:
        wanted = name.casefold().split()
        for artifact in facts.instances(CPM.Artifact):
            own = [artifact, *facts.nodes(artifact, OAM.hasDesign)]
            words = [facts.name(artifact), *map(facts.label, own)]
            words += [text for each in own if (text := facts.text(each, OAM.partNumber))]
            named += [artifact] if any(w.casefold().split() == wanted for w in words) else []
    if not named:
        if name == "ground" and links.links[0].is_ground:
            return 0
        known = map(facts.name, [*links.of_artifact, *found.connections])
        raise InputError(f"no part or connection is named '{name}'{did_you_mean(name, known)}")
    parts = [
        part
        for each in named
        for part in ([each] if each in links.of_artifact else tree(facts).below(each))
    ]
    numbers = {
        links.of_artifact[part]: part for part in reversed(parts) if part in links.of_artifact
    }
    if not numbers:
        raise InputError(f"'{name}' cannot be moved: no connection holds it")
    if len(numbers) > 1:
        choices = listing(sorted(map(facts.name, numbers.values()), key=natural))
        raise InputError(f"'{name}' may mean parts that move apart; name one of {choices}")
    return next(iter(numbers))


def _own_axis(solved: Solution, link: int, *, angular: bool) -> Frame | None:
    """The axis about or along which a link can move against the frame: its own joint's, if any."""
    linkage = solved.mechanism.linkage
    own = [j for j, ends in enumerate(linkage.ends) if link in ends and not linkage.joints[j].teeth]
    own.sort(key=lambda j: j != linkage.tree.parent_joint[link])
    point = linkage.joints[own[0] if own else linkage.tree.parent_joint[link]].point
    if (twists := link_motions(linkage, solved.blocks, [link], point)) is None:
        return None
    spins, speeds = twists[0, :3].T, twists[0, 3:].T
    for joint in (linkage.joints[j] for j in own):
        axis = joint.turn_axis if angular else joint.slide_axis
        # A slide at its dead centre stands still, which the drive's own finding will say.
        if axis is not None and (not angular or not spins.size or norm(spins @ axis) > NOISE):
            return Frame.from_axes(joint.point, forward(axis))
    turns = span(spins, NOISE) if spins.size else spins
    if angular or not speeds.size:
        rows = span(spins, TOLERANCE * np.abs(spins).max()) if len(turns) else turns
    else:
        rows = speeds[:0] if len(turns) else span(speeds, TOLERANCE * np.abs(speeds).max())
    return Frame.from_axes(point, forward(rows[0])) if len(rows) == 1 else None


def _gauge(found: Mechanism, node: Node, ends: tuple[int, int], frame: Frame) -> Iterator[Fact]:
    """A connection that holds nothing, and only measures one link against another."""
    links, pair = found.links, child(node, "pair")
    yield from ((node, RDF.type, OAM.MovableConnection), (node, OAM.isDriveGauge, True))
    yield node, RDFS.label, f"drive of {links.links[ends[1]].name}"
    for link, prop in zip(ends, (OAM.firstArtifact, OAM.secondArtifact), strict=True):
        members = links.links[link].parts or [a for a, n in links.of_artifact.items() if n == link]
        yield (node, prop, members[0]) if members else (node, OAM.toGround, True)
    yield from ((node, OAM.hasPair, pair), (pair, RDF.type, OAM.UnconstrainedPair))
    for prop, word in zip(FRAMES, ("first", "second"), strict=True):
        yield pair, prop, child(pair, word)
        yield from frame_facts(child(pair, word), frame, OAM.PairFrame)


def _overruled(facts: Facts, given: dict[Coordinate, float], named: set[Node]) -> Iterator[Node]:
    if not (solved := solution(facts)):
        return
    for drives in solved.blocks:
        connections, new = solved.mechanism.connections, within(drives.mobility.block, given)
        own = {c: rate for c, rate in drives.rates.items() if connections[c.joint] not in named}
        leading = Drives.of(drives.mobility, new | own).leading if new else own
        yield from (connections[each.joint] for each in own if each not in leading)

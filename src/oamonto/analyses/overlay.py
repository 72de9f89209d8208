"""An overlay to start from: how a CAD model was read, and lines that would read it otherwise."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import yaml

from oamonto.analyses.elements import described, kind_of
from oamonto.analyses.motion_summary import loose_parts
from oamonto.errors import InputError
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Vector
from oamonto.mechanics.joints.touches import ON_AXIS, Touch
from oamonto.mechanics.kinematics.pairs import PairKind
from oamonto.mechanics.screw_theory import forward
from oamonto.model.contacts import read_touch
from oamonto.model.features import read_box
from oamonto.model.pairs import pair_kind, pair_of
from oamonto.model.structure import placements
from oamonto.solvers.kinematics.ground_choice import bulk
from oamonto.solvers.kinematics.links import links
from oamonto.solvers.kinematics.mechanism import mechanism, solution
from oamonto.units import show

_HEAD = """\
# How {name} was read. As it stands, this file changes nothing.
# To change a reading, take the "#" from one line below it, or write a line of your own.
# Then give any command both files, the CAD file first: oamonto check MODEL.step readings.yaml
format: 1
"""
_FIXED = {
    OAM.BoltedJoint: "bolted",
    OAM.SeatedJoint: "fixed in its seat",
    OAM.HubJoint: "fixed, as it cannot turn",
    OAM.DowelledJoint: "fixed on two axes",
    OAM.HolePatternJoint: "fixed by aligned holes",
    OAM.NestedJoint: "fixed in a pocket",
    OAM.CarriedJoint: "fixed, since its own spin would move nothing",
    OAM.RestingJoint: "fixed",
}
_PASSIVE = {
    OAM.EndStop: "a stop",
    OAM.BeltContact: "a belt on its pulley",
    OAM.SpringContact: "a spring, which gives way",
    OAM.ChanceContact: "touching, with no effect on the motion",
    OAM.UnexplainedContact: "no joint",
}
_NO_JOINT = "{kind: intermittent}"
_NEGLIGIBLE = 1e-3
"""A share of a motion, or an angle in rad, that is put down to the rounding of a CAD file."""


@dataclass(frozen=True)
class Overlay:
    """The text of a product file, and how many of the readings in it are doubtful."""

    text: str
    readings: int
    doubtful: int


@dataclass(frozen=True)
class _OverlayEntry:
    name: str
    reading: str
    doubts: list[str]
    others: list[str]
    """What could be said of it instead, as YAML."""
    rank: int = 0

    @property
    def lines(self) -> Iterator[str]:
        key = yaml.safe_dump(self.name, allow_unicode=True, width=float("inf"), default_style='"')
        key = self.name if self.name.replace("+", "").replace("-", "").isalnum() else key.strip()
        yield ""
        yield "  ## " + _one_line(f"{self.name}: {self.reading}")
        yield from ("  ## Doubtful: " + _one_line(doubt) for doubt in self.doubts)
        yield from (f"  #{key}: {other}" for other in self.others)


def starting_overlay(facts: Facts) -> Overlay:
    """Raises InputError unless the product has shapes from a CAD file."""
    if not (roots := list(facts.index(OAM.contactGap))):
        raise InputError("an overlay is written for a STEP model, and none of these files is one")
    sections = {
        "connections": filter(
            None, (_connection(facts, c) for c in facts.instances(OAM.Connection))
        ),
        "designs": _designs(facts),
        "parts": [*_doubted_parts(facts), *_frame(facts)],
    }
    ordered = {
        key: sorted(found, key=lambda each: (not each.doubts, each.rank, natural(each.name)))
        for key, found in sections.items()
    }
    lines = [_HEAD.format(name=_one_line(facts.name(roots[0])))]
    # Of two sections with doubts the shorter comes first, so that both are near the top.
    for key in sorted(
        ordered, key=lambda k: (not any(e.doubts for e in ordered[k]), len(ordered[k]))
    ):
        if ordered[key]:
            lines += [f"{key}:", *(line for entry in ordered[key] for line in entry.lines), ""]
    entries = [entry for found in ordered.values() for entry in found]
    return Overlay("\n".join(lines), len(entries), sum(bool(each.doubts) for each in entries))


def _connection(facts: Facts, node: Node) -> _OverlayEntry | None:
    """None for what a file states, and for what only follows from other joints."""
    pair = pair_of(facts, node)
    kind = pair_kind(facts, pair) if pair else None
    doubts = [str(d) for p in (OAM.readingDoubt, OAM.jointDoubt) for d in facts.values(node, p)]
    name, touch = facts.name(node), _axis_of(facts, node)
    mates = facts.nodes(node, OAM.hasFeatureAssociation)
    if not facts.values(node, OAM.contactEffect):
        is_found = bool(kind and mates) and not any(read_touch(facts, mate) for mate in mates)
        is_found = is_found and all(facts.flag(mate, OAM.isDetected) for mate in mates)
        is_found |= kind is PairKind.SCREW and not facts.asserted.objects(node, OAM.hasPair)
        return (
            _OverlayEntry(name, f"a {kind.word} pair", doubts, [_NO_JOINT], 1)
            if kind and is_found
            else None
        )
    place = (
        f", at: {_listed(touch.centre)}, axis: {_listed(forward(touch.direction))}" if touch else ""
    )
    pivot = [f"{{pair: revolute{place}}}"] * bool(touch)
    if kind:
        held = "screw" if facts.text(node, OAM.contactEffect) == "turns on screw" else "press"
        others = [f"{{heldBy: {held if touch else 'weld'}}}"]
        others += [
            f"{{pair: {w}{place}}}" for w in ("revolute", "cylindrical") if touch and w != kind.word
        ]
        if kind is PairKind.PLANAR:
            others += [f"{{pair: prismatic, {each}}}" for each in _slides(facts, node)]
        ends = (facts.node(node, prop) for prop in (OAM.secondArtifact, OAM.firstArtifact))
        driven = " against ".join(facts.name(end) for end in ends if end)
        said = f"a {kind.word} pair; a 'drive' here moves {driven}"
        return _OverlayEntry(name, said, doubts, others if touch else [*others, _NO_JOINT])
    if words := next((w for cls, w in _PASSIVE.items() if facts.is_a(node, cls)), None):
        return _OverlayEntry(name, words, doubts, ["{heldBy: weld}", *pivot, _NO_JOINT], 3)
    words = next((w for cls, w in _FIXED.items() if facts.is_a(node, cls)), None)
    sides = [
        side for prop in (OAM.firstArtifact, OAM.secondArtifact) for side in facts.nodes(node, prop)
    ]
    is_hardware = any(
        facts.is_a(side, OAM.MinorPart) and not facts.is_a(side, OAM.Bearing) for side in sides
    )
    if not words or (is_hardware and not doubts):
        return None
    screws = sorted(map(facts.name, facts.nodes(node, OAM.clampedBy)), key=natural)
    words += f" by {', '.join(screws)}" if screws else ""
    others = ["{heldBy: weld}", _NO_JOINT] if facts.is_a(node, OAM.RestingJoint) else []
    return _OverlayEntry(name, words, doubts, [*pivot, *others] or [_NO_JOINT], 2)


def _slides(facts: Facts, connection: Node) -> list[str]:
    """Where a planar pair could be prismatic: along its only motion, or else along its own axes."""
    solved = solution(facts)
    if not solved or (joint := solved.mechanism.numbers.get(connection)) is None:
        return []
    frame = solved.mechanism.pairs[joint].first
    if frame is None:
        return []
    axes = list(frame.direction(np.eye(3)[:2]))
    for mobility in (drives.mobility for drives in solved.blocks):
        if joint in mobility.block.joints and mobility.instant:
            twists = mobility.block.relative(mobility.motions)[mobility.block.joints.index(joint)]
            _, sizes, motions = np.linalg.svd(twists)
            is_one = np.count_nonzero(sizes > _NEGLIGIBLE * max(sizes[0], _NEGLIGIBLE)) == 1
            if is_one and np.linalg.norm(motions[0, :3]) < _NEGLIGIBLE:
                axes = [motions[0, 3:]]
    return [f"at: {_listed(frame.origin)}, axis: {_listed(forward(axis))}" for axis in axes]


def _axis_of(facts: Facts, connection: Node) -> Touch | None:
    """A contact about which a connection could turn: its own, or that of a screw through it."""
    mates = facts.nodes(connection, OAM.actsThrough) + facts.nodes(
        connection, OAM.hasFeatureAssociation
    )
    for screw in facts.nodes(connection, OAM.clampedBy):
        shanks = facts.nodes(screw, CPM.hasFeature)
        mates += [mate for shank in shanks for mate in facts.subjects(OAM.innerFeature, shank)]
    touches = (read_touch(facts, mate) for mate in mates)
    return next((touch for touch in touches if touch and touch.form in ON_AXIS), None)


def _designs(facts: Facts) -> Iterator[_OverlayEntry]:
    for design in facts.instances(OAM.Design):
        doubts = [str(each) for each in facts.values(design, OAM.elementDoubt)]
        if doubts or kind_of(facts, design):
            words = described(facts, design) or "no machine element"
            yield _OverlayEntry(facts.name(design), words, doubts, ["{element: none}"])


def _doubted_parts(facts: Facts) -> Iterator[_OverlayEntry]:
    """Parts in doubt for a connection that was not found."""
    advice = (
        "ground it, or add its joint to 'connections', "
        "as in NAME: {between: [GUIDE, SLIDER], pair: prismatic, axis: x}"
    )
    doubts = defaultdict[Node, list[str]](list)
    for node, said in facts.index(OAM.readingDoubt).items():
        doubts[node] += sorted(map(str, said))
    for part in loose_parts(facts, links(facts), is_cad=True):
        doubts[part].append("nothing holds it")
    if found := mechanism(facts):
        frame, *others = (found.links.links[link] for link in found.linkage.tree.roots)
        for link in (each for each in others if each.parts):
            doubts[link.parts[0]].append(f"nothing joins its group of parts to {frame.name}")
    for node in (each for each in doubts if facts.is_a(each, OAM.Part)):
        yield _OverlayEntry(facts.name(node), advice, doubts[node], ["{grounded: true}"])


def _frame(facts: Facts) -> Iterator[_OverlayEntry]:
    bodies = links(facts)
    if bodies and len(bodies.links) > 1 and not facts.index(OAM.isGrounded):
        frame = bodies.links[0]
        main = next((part for part in frame.parts if facts.name(part) == frame.name), None)
        words = "taken as the frame" + (_if_askew(facts, main) if main else "")
        yield _OverlayEntry(frame.name, words, [], ["{grounded: true}"])


def _if_askew(facts: Facts, part: Node) -> str:
    """The axes of a part for which `axis: x`, `y` or `z` would be wrong, the longest side first."""
    box = read_box(facts, facts.node(part, OAM.hasDesign) or part)
    if not box or not (frame := placements(facts).get(part)):
        return ""
    if bulk(facts, [part]) < (1 - _NEGLIGIBLE) * box.size.prod():
        return ""  # a tighter box shows that its own axes do not follow its shape
    axes = frame.direction(np.eye(3)[np.argsort(-box.size)])
    if np.sort(np.abs(axes))[:, 1].max() < _NEGLIGIBLE:
        return ""
    first, second, third = (_listed(forward(axis)) for axis in axes)
    return f". It lies askew: an 'axis' along it is {first}, and across it {second} or {third}"


def _listed(vector: Vector) -> str:
    return f"[{', '.join(show(round(each, 7) + 0.0, 12) for each in vector.tolist())}]"


def _one_line(text: str) -> str:
    """Text for a comment, which a line break in a name must not end."""
    return "".join(each if each.isprintable() else " " for each in text)

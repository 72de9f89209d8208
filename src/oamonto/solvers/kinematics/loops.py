"""The loops of a mechanism, with their Sheth-Uicker parameters."""

from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.kinematics.sheth_uicker import ShethUicker
from oamonto.mechanics.topology import loops
from oamonto.solvers.kinematics.mechanism import Mechanism


@dataclass(frozen=True)
class LoopStep:
    """Across a connection's pair, and then along a link to the next pair's frame."""

    connection: str
    link: str
    pair: ShethUicker | None
    shape: ShethUicker | None
    """None where a frame is unknown."""


@dataclass(frozen=True)
class Loop:
    """A closed chain. The product of its steps' transformations is the identity."""

    steps: list[LoopStep]


def find_loops(facts: Facts, found: Mechanism) -> list[Loop]:
    linkage, made = found.linkage, []
    for joints in loops(linkage.ends, linkage.tree):
        if any(facts.flag(found.connections[joint], OAM.isDriveGauge) for joint in joints):
            continue
        link, crossings = linkage.ends[joints[-1]][0], []
        for joint in joints:
            (one, other), pair = linkage.ends[joint], found.pairs[joint]
            frames = (pair.first, pair.second) if link == one else (pair.second, pair.first)
            link = other if link == one else one
            crossings.append((joint, link, *frames))
        steps = [
            LoopStep(
                facts.name(found.connections[joint]),
                found.links.links[link].name,
                _between(entered, left),
                _between(left, following[2]),
            )
            for (joint, link, entered, left), following in zip(
                crossings, [*crossings[1:], crossings[0]], strict=True
            )
        ]
        made.append(Loop(steps))
    return made


def _between(start: Frame | None, end: Frame | None) -> ShethUicker | None:
    return ShethUicker.of(start.inverse() @ end) if start and end else None

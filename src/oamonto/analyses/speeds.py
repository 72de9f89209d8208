"""The speed of each part against the frame, and the ratios of the gear trains."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.kinematics.velocities import Drives, Twist
from oamonto.mechanics.screw_theory import forward
from oamonto.solvers.kinematics.mechanism import Mechanism, Solution
from oamonto.solvers.kinematics.trains import trains
from oamonto.units import in_rpm, significant


@dataclass(frozen=True)
class PartMotion:
    """How a part moves against the frame. None is undetermined, or does not apply."""

    link: str
    angular_speed: float | None = None
    """In rad/s, right-handed about the axis."""
    linear_speed: float | None = None
    """In mm/s along the axis, of a part that does not turn."""
    axis: tuple[float, ...] | None = None
    """Its largest component is positive."""

    @property
    def rpm(self) -> float | None:
        return self.angular_speed and in_rpm(self.angular_speed)


@dataclass(frozen=True)
class GearTrain:
    """Gears, screws or belts with one degree of freedom, between two rigid links."""

    input: str
    output: str
    ratio: float | None
    """The input's turns for one of the output, whichever way they turn."""
    travel: float | None
    """Or, of an output that slides, the mm for each turn of the input."""


def only_ratio(facts: Facts) -> float | None:
    """That of the one gear train of a product that names no output."""
    found = [] if facts.index(OAM.ratioInput) else trains(facts)
    if len(found) != 1:
        return None
    return significant(found[0].ratio if found[0].is_parallel else abs(found[0].ratio))


def gear_trains(facts: Facts, found: Mechanism) -> Iterator[GearTrain]:
    for train in trains(facts):
        names = [found.links.links[link].name for link in (train.input, train.output)]
        ratio, travel = (significant(abs(n)) for n in (train.ratio, math.tau / train.ratio))
        yield GearTrain(names[0], names[1], *((None, travel) if train.slides else (ratio, None)))


def part_motions(facts: Facts, solved: Solution) -> Iterator[tuple[str, PartMotion]]:
    homes = {link: drives for drives in solved.blocks for link in drives.mobility.block.links}
    is_driven = any(drives.rates for drives in solved.blocks)
    for number, link in enumerate(solved.mechanism.links.links):
        made, twist = PartMotion(link.name), solved.link_twists.get(number)
        if is_driven and twist and number not in homes:
            made = PartMotion(link.name, 0.0, 0.0)
        elif is_driven and twist:
            made = _part_motion(link.name, homes[number], twist)
        yield from ((facts.name(part), made) for part in link.parts)


def _part_motion(link: str, drives: Drives, twist: Twist) -> PartMotion:
    spin = drives.rate(twist, None, angular=True)
    speed = drives.rate(twist, None, angular=False)
    if spin is None:
        return PartMotion(link)
    # Rounded coordinates leave a part that only slides a trace of spin.
    turns = spin * drives.mobility.block.size > drives.mobility.quiet * (speed or 0.0)
    if not (turns or speed):
        return PartMotion(link, 0.0, speed)
    velocity = twist.known[:3] if turns else twist.known[3:]
    axis = forward(velocity)
    rate, listed = significant(float(velocity @ axis)), tuple((axis.round(12) + 0.0).tolist())
    return PartMotion(link, rate, None, listed) if turns else PartMotion(link, 0.0, rate, listed)

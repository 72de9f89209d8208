"""How the parts round a subassembly move with each other, whether or not anything drives them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.kinematics.velocities import link_motions
from oamonto.mechanics.precision import SOLVER_NOISE
from oamonto.mechanics.screw_theory import independent, norm
from oamonto.model.associations import associations
from oamonto.replacement.checks import Figures, Measurement, Step, at_least, at_most, unknown
from oamonto.replacement.interface import Interface
from oamonto.replacement.subgraph import inner_associations
from oamonto.replacement.thresholds import SAME_RATE
from oamonto.solvers.kinematics.mechanism import Solution, solution
from oamonto.units import show


def measure_gearing(interface: Interface, after: Facts, *, governed: bool) -> Iterator[Measurement]:
    """Each end's motion for a unit of the first that moves. With `governed`, only its sense."""
    before, solved = interface.facts, (solution(interface.facts), solution(after))
    if not (interface.old.is_assembly and solved[0] and solved[1]):
        return
    for node in inner_associations(interface.old):
        for lacks in before.values(node, OAM.motionLacks):
            yield unknown(Step.TRIAL, "ratio", "not known", f"for {before.name(node)}, {lacks}")
            return
    ends = _ends(interface, after, solved[0], solved[1])
    if len(ends) < 3 or all(
        before.number(_link(solved[0], link), OAM.linkAngularSpeed) is not None for link, _ in ends
    ):
        return  # the speeds themselves are compared
    names, point = list(ends.values()), interface.frame.origin if interface.frame else np.zeros(3)
    was = _relative(solved[0], [link for link, _ in ends], point)
    now = _relative(solved[1], [link for _, link in ends], point)
    if was is None or now is None or not was.size:
        return  # the check of the mobility says what is missing
    # Turns come before slides, so that a shaft's own turn is what the rest is measured by.
    order = sorted(range(len(was)), key=lambda row: row % 6 > 2)
    leading = [order[n] for n in independent(was[order], was.shape[1], SOLVER_NOISE)]
    was, now = (each @ np.linalg.pinv(each[leading]) for each in (was, now))
    for column, row in enumerate(leading):
        for end in (end for end in range(len(names) - 1) if end != row // 6):
            old, new = (
                _turn_or_slide(
                    each[6 * end : 6 * end + 6, column], was[6 * end : 6 * end + 3, column]
                )
                for each in (was, now)
            )
            if max(np.linalg.norm(old), np.linalg.norm(new)) > SOLVER_NOISE:
                check = _held(old, new, governed=governed)
                yield replace(
                    check, required_by=(f"{names[end + 1]} against {names[row // 6 + 1]}",)
                )


def _ends(
    interface: Interface, after: Facts, old: Solution, new: Solution
) -> dict[tuple[int, int], str]:
    """The links that the place's connections join, before and after. The stillest is first."""
    ends: dict[tuple[int, int], str] = {}
    for was in interface.crossing:
        now = associations(after).get(was.node)
        sides = ((was.first, now.first), (was.second, now.second)) if now else ()
        for one, other in ((one[0], other[0]) for one, other in sides if one and other):
            links = (
                old.mechanism.links.of_artifact.get(one),
                new.mechanism.links.of_artifact.get(other),
            )
            if links[0] is not None and links[1] is not None:
                ends.setdefault((links[0], links[1]), interface.facts.name(was.node))
        if was.to_ground:
            ends.setdefault((0, 0), "the ground")
    return dict(sorted(ends.items(), key=lambda end: old.mechanism.linkage.tree.depth[end[0][0]]))


def _link(solved: Solution, number: int) -> Node:
    return solved.mechanism.links.links[number].node


def _relative(solved: Solution, links: Sequence[int], point: Vector) -> Matrix | None:
    """Six rows for each link but the first: its twists against that one."""
    twists = link_motions(solved.mechanism.linkage, solved.blocks, links, point)
    return None if twists is None else np.vstack(list(twists[1:] - twists[0]))


def _turn_or_slide(twist: Vector, old_turn: Vector) -> Vector:
    turns = max(np.linalg.norm(old_turn), np.linalg.norm(twist[:3])) > SOLVER_NOISE
    return twist[:3] if turns else twist[3:]


def _held(old: Vector, new: Vector, *, governed: bool) -> Measurement:
    main = int(np.abs(old if np.linalg.norm(old) > SOLVER_NOISE else new).argmax())
    required, offered = (show(float(np.copysign(np.linalg.norm(v), v[main]))) for v in (old, new))
    figures = speed_figures(old, new, governed=governed)
    return Measurement(Step.TRIAL, "relative speed", required, offered, figures)


def speed_figures(old: Vector, new: Vector, *, governed: bool) -> Figures:
    """The change as a share of the old speed.

    Where a requirement governs the speed, it is the slower as a share of the faster, in one sense.
    """
    size = max(norm(old), SOLVER_NOISE)
    if governed and new @ old > 0:
        return at_least(min(norm(new), size) / max(norm(new), size), 0.0, unit="")
    return at_most(norm(new - old) / size, SAME_RATE, unit="")

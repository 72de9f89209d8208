"""What is meant to lie in what: shafts in bores, keys in slots and balls in sockets."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.model.associations import Association
from oamonto.model.features import Shape
from oamonto.model.fits import is_nested
from oamonto.solvers.tolerancing.round_features import RoundFeature, RoundFeatures

HoleRole = Literal["fit", "clearance", "thread", "jam", "tap", "unknown"]


@dataclass(frozen=True)
class Insertion:
    """A shaft or a section of a fastener in a hole. `oam:insertedAs` explains the roles."""

    association: Node
    hole: RoundFeature
    inner: RoundFeature
    role: HoleRole

    @property
    def sides(self) -> tuple[RoundFeature, RoundFeature]:
        return self.hole, self.inner


def mated_shafts(
    facts: Facts, rounds: RoundFeatures, among: list[Association], but: Collection[Node]
) -> Iterator[Insertion]:
    """One for each stated mate in which one feature lies, or may lie, in the other."""
    for association in among:
        node = association.node
        for mate in association.mates if facts.is_a(node, OAM.Connection) else ():
            is_stated = mate.node not in but and not facts.flag(mate.node, OAM.isDetected)
            if is_stated and len(mate.features) == 2 and is_nested(mate):
                yield from _insertion(node, *map(rounds.of, mate.features))


def _insertion(association: Node, one: RoundFeature, other: RoundFeature) -> Iterator[Insertion]:
    shapes, sides = zip(*((e.drawing.shape, e.drawing.internal) for e in (one, other)), strict=True)
    is_round = one.drawing.is_round and other.drawing.is_round
    if not (is_round or set(shapes) in ({Shape.SLOT}, {Shape.SPHERE})):
        return
    if (sides[0] is not None and sides[0] == sides[1]) or (
        is_round and one.engages(other) is False
    ):
        return
    # Where neither says which it is, the smaller is tried as the hole.
    hole, inner = sorted(
        (one, other),
        key=lambda e: ({True: 0, None: 1, False: 2}[e.drawing.internal], e.drawing.nominal or 0),
    )
    is_threaded = hole.drawing.is_thread and inner.drawing.is_thread
    role: HoleRole = "unknown" if None in sides else "thread" if is_threaded else "fit"
    yield Insertion(association, hole, inner, role)

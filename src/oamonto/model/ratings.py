"""Ratings, duties and envelopes: what a part can bear, and what its place asks and gives."""

from collections.abc import Mapping
from dataclasses import dataclass

from pyoxigraph import NamedNode

from oamonto import units
from oamonto.errors import Place
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame
from oamonto.model.builder import Builder
from oamonto.model.features import BOX_CORNER, BOX_SIZE, OverallSize
from oamonto.model.frames import read_frame, read_vector
from oamonto.model.structure import shared_values


@dataclass(frozen=True)
class Rating:
    """One figure of an `oam:Loading`. `unit` is that of a bare number, and the one shown."""

    prop: NamedNode
    words: str
    kind: units.Kind
    unit: str

    def show(self, value: float, digits: int = 6) -> str:
        return f"{units.show(value / units.factor(self.unit, self.kind), digits)} {self.unit}"


RATINGS = {
    "speed": Rating(OAM.topSpeed, "speed", units.ANGULAR_SPEED, "rpm"),
    "torque": Rating(OAM.topTorque, "torque", units.TORQUE, "N·m"),
    "power": Rating(OAM.topPower, "power", units.POWER, "W"),
    "dynamicLoad": Rating(OAM.dynamicLoad, "dynamic load", units.FORCE, "N"),
    "staticLoad": Rating(OAM.staticLoad, "static load", units.FORCE, "N"),
}
_FIGURES = {name: rating.prop for name, rating in RATINGS.items()} | {"life": OAM.serviceLife}


def write_loading(
    builder: Builder, owner: Node, prop: NamedNode, values: Mapping[str, float], place: Place | None
) -> None:
    """State or amend an owner's ratings or duty, by the names in `RATINGS` and `life`."""
    word = "duty" if prop == OAM.hasDuty else "ratings"
    node = builder.stated(owner, prop) or builder.detail(owner, prop, OAM.Loading, word, place)
    for name, value in values.items():
        builder.replace(node, _FIGURES[name], value, place)


def read_loading(facts: Facts, owner: Node, prop: NamedNode) -> dict[str, float]:
    """The figures that an artifact or its design states. Of two, the safer one counts."""
    safer = min if prop == OAM.hasRatings else max
    found: dict[str, float] = {}
    for holder in (*facts.nodes(owner, OAM.hasDesign), owner):
        for name, figure in _FIGURES.items():
            stated = [facts.number(node, figure) for node in facts.nodes(holder, prop)]
            if numbers := [abs(number) for number in stated if number is not None]:
                found[name] = safer(numbers)
    return found


def write_envelope(
    builder: Builder, artifact: Node, box: OverallSize, frame: Frame | None, place: Place | None
) -> None:
    if earlier := builder.stated(artifact, OAM.hasEnvelope):
        if its_frame := builder.stated(earlier, OAM.hasEnvelopeFrame):
            builder.statements.remove(its_frame)
        builder.statements.remove(earlier)
        builder.statements.remove(artifact, OAM.hasEnvelope)
    node = builder.detail(artifact, OAM.hasEnvelope, OAM.Envelope, "envelope", place)
    for props, vector in ((BOX_SIZE, box.size), (BOX_CORNER, box.corner)):
        if vector is not None:
            builder.add_all((node, p, units.tidy(v)) for p, v in zip(props, vector, strict=True))
    if frame:
        builder.frame(node, OAM.hasEnvelopeFrame, OAM.Frame, frame, place)


def read_envelope(facts: Facts, artifact: Node) -> tuple[OverallSize, Frame] | None:
    """The room at an artifact's place, and its frame in that of the artifact's assembly."""
    for node in facts.nodes(artifact, OAM.hasEnvelope):
        stated = facts.node(node, OAM.hasEnvelopeFrame)
        frame = read_frame(facts, stated) if stated else Frame.identity()
        if frame and (size := read_vector(facts, node, BOX_SIZE)) is not None:
            return OverallSize(size, read_vector(facts, node, BOX_CORNER)), frame
    return None


def shared_flag(facts: Facts, artifact: Node, prop: NamedNode) -> bool | None:
    """What an artifact or its design says. Where it says both, true."""
    flags = [value for value in shared_values(facts, artifact, prop) if isinstance(value, bool)]
    return any(flags) if flags else None

"""The mechanisms of an AP242 file: which parts make each link, and the pairs between links."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from oamonto.formats.step import pairs
from oamonto.formats.step.designs import tidied
from oamonto.formats.step.occurrences import Occurrence
from oamonto.formats.step.records import Entity
from oamonto.formats.step.structure import Model
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.kinematics.pairs import PairKind
from oamonto.model.builder import Builder
from oamonto.model.pairs import write_pair


@dataclass(eq=False)
class StepLink:
    """Components of one assembly that move as one, each with the link's representation on it."""

    entity: Entity
    members: list[tuple[Occurrence, Entity]] = field(default_factory=list)
    parts: list[Occurrence] = field(default_factory=list)

    def holder_of(self, placement: Entity) -> tuple[Occurrence, Entity]:
        """The member in whose frame a placement is given."""
        listing = (each for each in self.members if placement in each[1].record().refs(1))
        return next(listing, self.members[0])


@dataclass
class Mechanisms:
    """What the files say of motion, which outranks what contacts suggest."""

    links: dict[Occurrence, list[StepLink]] = field(default_factory=dict)
    """The links of each part: one for each assembly above it that is a mechanism."""
    joints: dict[tuple[StepLink, StepLink], Node] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)


def write_mechanisms(
    builder: Builder, models: Sequence[Model], occurrences: Sequence[Occurrence]
) -> Mechanisms:
    found = Mechanisms()
    writers = {model.file: _Writer(builder, model, found) for model in models}
    # Inner mechanisms come first: only their base links move with the link that holds them.
    for assembly in reversed(occurrences):
        if assembly.components:
            writers[assembly.usage.child.entity.file].write(assembly, assembly is occurrences[0])
    for writer in writers.values():
        found.unread += writer.unwritten()
    return found


class _Writer:
    def __init__(self, builder: Builder, model: Model, found: Mechanisms) -> None:
        self._builder, self._model, self._found = builder, model, found
        file = model.file
        self._pairs = file.all(*filter(pairs.is_pair, file.type_names()))
        self._written: set[Entity] = set()
        self._starting: dict[Entity, list[Entity]] = defaultdict(list)
        self._shown: dict[Entity, list[Entity]] = defaultdict(list)
        for pair in self._pairs if file.all("KINEMATIC_JOINT") else []:
            if len(pair.types) > 1 or len(pair.record().values) > 5:
                self._starting[pairs.ends_of(pair)[0][0]].append(pair)
        for link in file.all("CONTEXT_DEPENDENT_KINEMATIC_LINK_REPRESENTATION"):
            record = link.record()
            ends = (record.ref(0).record().ref(index) for index in (2, 3))
            shown = [each for each in ends if each.is_a("RIGID_LINK_REPRESENTATION")]
            self._shown[record.ref(1).record().ref(2)] += shown
        based = file.all("KINEMATIC_PROPERTY_MECHANISM_REPRESENTATION")
        self._bases = {each.record().ref(2).record().ref(3) for each in based}

    def write(self, assembly: Occurrence, is_top: bool) -> None:
        links: dict[Entity, StepLink] = {}
        for component in assembly.components:
            for shown in self._shown.get(component.usage.entity, []):
                entity = shown.record().ref(3)
                link = links.setdefault(entity, StepLink(entity))
                link.members.append((component, shown))
                link.parts += component.still_parts()
        links = {entity: link for entity, link in links.items() if link.parts}
        stated = [link for link in links.values() if link.entity in self._bases]
        for link in links.values():
            self._write_link(link, assembly)
            for pair in self._starting[link.entity]:
                if other := links.get(pairs.ends_of(pair)[1][0]):
                    self._write_pair(pair, link, other, assembly)
        for link in links.values():
            for member, _ in link.members:
                member.moves = link is not (stated or list(links.values()))[0]
        if is_top and stated:
            self._builder.add(stated[0].parts[0].node, OAM.isGrounded, True)

    def unwritten(self) -> Iterator[str]:
        for pair in self._pairs:
            if pair not in self._written:
                yield self._lost(pair, "its links are not tied to components of one assembly")

    def _write_link(self, link: StepLink, assembly: Occurrence) -> None:
        link.parts = list(dict.fromkeys(link.parts))
        for part in link.parts:
            self._found.links.setdefault(part, []).append(link)
        if len(link.parts) > 1:
            first, *rest = (part.node for part in link.parts)
            label = link.entity.record().text(0) or f"link{link.entity.id}"
            self._builder.association(
                OAM.FixedConnection, label, [first], rest, link.entity.place, scope=assembly.node
            )

    def _write_pair(
        self, entity: Entity, first: StepLink, second: StepLink, assembly: Occurrence
    ) -> None:
        frames, units = [], []
        for link, (_, placement) in zip((first, second), pairs.ends_of(entity), strict=True):
            holder, shown = link.holder_of(placement)
            units.append(self._model.shapes.units(shown))
            frames.append(holder.frame and tidied(holder.frame @ units[-1].frame(placement)))
        if first is second or frames[0] is None or frames[1] is None:
            return
        pair = pairs.read_pair(entity, frames[0], frames[1], units[0])
        if pair.first is None and entity not in self._written:
            what = "the frames of its kind are not read" if pair.kind else "its kind is not read"
            self._found.unread.append(self._lost(entity, what))
        self._written.add(entity)
        label = entity.record("REPRESENTATION_ITEM").text(0) or f"pair{entity.id}"
        cls = (
            OAM.FixedConnection
            if pair.kind is PairKind.FULLY_CONSTRAINED
            else OAM.MovableConnection
        )
        sides = [first.parts[0].node], [second.parts[0].node]
        if pair.kind is PairKind.RACK_AND_PINION:
            sides = sides[1], sides[0]  # STEP has the pinion second, and the ontology first.
        connection = self._builder.association(
            cls, label, *sides, entity.place, scope=assembly.node
        )
        write_pair(self._builder, connection, pair, entity.place)
        self._found.joints[first, second] = connection

    def _lost(self, pair: Entity, reason: str) -> str:
        return f"the pair #{pair.id} of {self._model.path.name} ({reason})"

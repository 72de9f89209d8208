"""Expanding the product structure into occurrences, each with a name that a user can type."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

from oamonto.formats.options import Depth
from oamonto.formats.step.designs import Design, put_off_shape, tidied, write_design, write_shape
from oamonto.formats.step.structure import Definition, Usage
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM, SKOS
from oamonto.mechanics.frames import Frame
from oamonto.model.builder import Builder
from oamonto.model.numbering import unique_names, with_whole_apart
from oamonto.progress import announce


@dataclass(eq=False)
class Occurrence:
    """A part or an assembly in the graph."""

    node: Node
    usage: Usage
    design: Design
    frame: Frame | None
    """In the product's frame."""
    components: list["Occurrence"] = field(default_factory=list)
    moves: bool = False
    """Whether its assembly is a mechanism in which it is no part of the base."""

    def still_parts(self) -> list["Occurrence"]:
        """The parts that it is or holds, at any depth, but for those that move within it."""
        found, waiting = [], [self]
        while waiting:
            found.append(waiting.pop())
            waiting += [each for each in reversed(found[-1].components) if not each.moves]
        return [each for each in found if not each.components]


def write_occurrences(builder: Builder, top: Definition, depth: Depth) -> list[Occurrence]:
    """Write a product and all within it. Each occurrence comes before its components."""
    usages = _expanded(top)
    definitions = list(dict.fromkeys(usage.child for usage, _ in usages))
    labels = with_whole_apart(definition.name for definition in definitions)
    design_names = unique_names(labels, lambda name: builder.names.is_taken("design", name))
    designs, studies = {}, {}
    if depth is not Depth.STRUCTURE:
        from oamonto.formats.step.studies import study_all

        studies = study_all(definitions, will_mesh=depth is Depth.MESHES)
    for number, (definition, name) in enumerate(zip(definitions, design_names, strict=True), 1):
        announce(f"listing designs: {number} of {len(definitions)}")
        design = designs[definition] = write_design(builder, definition, name)
        if depth is Depth.STRUCTURE:
            put_off_shape(design, definition)
        else:
            write_shape(design, definition, studies.get(definition))
    occurrences: list[Occurrence] = []
    for (usage, holder), name in zip(usages, _names([u for u, _ in usages], builder), strict=True):
        parent, design = None if holder is None else occurrences[holder], designs[usage.child]
        placement = usage.placement or (Frame.identity() if usage.child.usages else None)
        node = builder.artifact(
            OAM.Assembly if usage.child.usages else OAM.Part,
            usage.child.name,
            parent.node if parent else None,
            usage.entity.place,
            design=design.node,
            placement=usage.placement and tidied(usage.placement),
            name=name,
        )
        if parent and holder:  # the first is the product itself
            builder.add(node, OAM.listedInDesign, parent.design.node)
        for other in dict.fromkeys((usage.name, usage.designator)):
            if other not in ("", name, usage.child.name):
                builder.add(node, SKOS.altLabel, other)
                builder.names.alias("part", node, other)
        if usage.amount.pieces != usage.count:
            builder.add(node, OAM.listedQuantity, usage.amount.number)
            builder.add(node, OAM.listedUnit, usage.amount.unit)
        outer = parent.frame if parent else Frame.identity()
        occurrences.append(
            Occurrence(node, usage, design, outer and placement and outer @ placement)
        )
        if parent:
            parent.components.append(occurrences[-1])
    return occurrences


def _names(usages: list[Usage], builder: Builder) -> list[str]:
    """Repeated products go by the file's names for their uses, where those tell them all apart."""
    uses = Counter(usage.name for usage in usages)
    alike: dict[str, list[Usage]] = defaultdict(list)
    alike[usages[0].child.name] = []
    for usage in usages[1:]:
        alike[usage.child.name].append(usage)
    told_apart = {
        label
        for label, group in alike.items()
        if len(group) > 1
        and all(uses[u.name] == 1 and u.name not in alike and u.name[:1].isalnum() for u in group)
    }
    labels = with_whole_apart(
        u.name if u.child.name in told_apart else u.child.name for u in usages
    )
    # A made name must not be the file's name for other occurrences, or it would find those too.
    shared = {name for name, count in uses.items() if count > 1 and name not in alike}
    return unique_names(labels, lambda name: name in shared or builder.names.is_taken("part", name))


def _expanded(top: Definition) -> list[tuple[Usage, int | None]]:
    """Every occurrence in the order of the tree, with the index of the one that holds it."""
    found: list[tuple[Usage, int | None]] = []
    waiting: list[tuple[Usage, int | None]] = [(Usage(top.entity, "", top, Frame.identity()), None)]
    while waiting:
        found.append(waiting.pop())
        definition = found[-1][0].child
        if definition.bodies and definition.usages:
            # Only parts touch, so the bodies that an assembly has itself become a part of it.
            own = replace(definition, name=f"{definition.name} body", number="", usages=[])
            definition.usages.append(Usage(definition.entity, "", own, Frame.identity()))
            definition.bodies = []
        for usage in reversed(definition.usages):
            waiting += [(usage, len(found) - 1)] * usage.count
    return found

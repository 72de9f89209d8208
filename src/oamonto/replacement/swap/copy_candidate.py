"""Copying a candidate into a product under an artifact's name, with its rework done."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np
from pyoxigraph import BlankNode, NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, Term, local_name
from oamonto.graph.vocabulary import CPM, OAM, RDF, RDFS
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.boxes import size_of
from oamonto.model.builder import Builder
from oamonto.model.features import BOX_CORNER, BOX_SIZE, Shape
from oamonto.model.frames import AXIS, ORIGIN, REFERENCE, frame_facts
from oamonto.model.ratings import shared_flag
from oamonto.model.structure import placements, product_frame, shared_values, tree
from oamonto.model.tolerances import dimensions_of, remove_size_limits, write_size_limits
from oamonto.replacement.measure.placed import PlacedCandidate
from oamonto.replacement.measure.rework import shrunk
from oamonto.replacement.measure.space import reach_of
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.subgraph import (
    OF_THE_PLACE,
    designs_of,
    details,
    inner_associations,
    own_term,
)
from oamonto.units import tidy

_NOT_OF_THE_TOP = {
    *(RDFS.label, CPM.name, OAM.hasPlacement, OAM.componentOf, CPM.subArtifactOf),
    *(OAM.listedInDesign, OAM.importedFrom, OAM.contactGap, OAM.atStage),
}
GENERAL_TOLERANCES = (OAM.generalTolerance, OAM.generalToleranceClass)
_FRAME_NUMBERS = (*ORIGIN, *AXIS, *REFERENCE)


class CandidateCopy:
    """One candidate in one product. The designs that it brings are shared between its places."""

    def __init__(self, builder: Builder, placed: PlacedCandidate, shared: dict[Node, Node]) -> None:
        self._builder, self._placed = builder, placed
        self._item, self._top = placed.item, placed.interface.old.node
        self._own: dict[PlacedFeature, Node] = {}
        facts = self._item.facts
        self._is_design = facts.is_a(self._item.node, OAM.Design)
        designs = [self._item.node] if self._is_design else designs_of(self._item)
        # A part that is reworked for its place has a design of its own.
        self.nodes = {} if self._is_reworked else dict(shared)
        """Each node of the candidate's file, as it is in the product."""
        drawn = details(facts, designs)
        self._copy(drawn)
        if not self._is_reworked:
            shared.update({node: self.nodes[node] for node in drawn})
        if self._is_design:
            builder.add(self._top, RDF.type, OAM.Part)
            builder.add(self._top, OAM.hasDesign, self.nodes[self._item.node])
        else:
            self.nodes[self._item.node] = self._top
            self._copy(details(facts, [*self._item.frames, *inner_associations(self._item)], drawn))
        self._keep_general_tolerance()
        builder.statements.solids.update(facts.asserted.solids)
        if self._is_reworked:
            self._write_rework()

    @property
    def _is_reworked(self) -> bool:
        return self._placed.before is not self._placed.features

    def artifact(self, feature: PlacedFeature) -> Node:
        """The artifact that has a feature."""
        inner = feature.artifact and feature.artifact != self._item.node
        return self.nodes[feature.artifact] if inner and feature.artifact else self._top

    def feature(self, feature: PlacedFeature) -> Node:
        """An occurrence's own node for a feature, made when first needed."""
        if feature in self._own:
            return self._own[feature]
        if feature.node is None:
            raise ValueError("a feature that is cut anew is written with the rework")
        node, owner = self.nodes[feature.node], self.artifact(feature)
        holder = self._item.facts.node(feature.node, CPM.featureOf)
        if self._is_design or holder != feature.artifact:
            drawn, node = node, self._new_feature(owner, self._item.facts.label(feature.node))
            self._builder.add(node, OAM.definedBy, drawn)
        self._own[feature] = node
        return node

    def _copy(self, nodes: Iterable[Node]) -> None:
        source, builder = self._item.facts.asserted, self._builder
        fresh = [node for node in nodes if node not in self.nodes or self.nodes[node] == self._top]
        for node in fresh:
            self.nodes.setdefault(node, self._minted(node))
        for node in fresh:
            twin = self.nodes[node]
            for prop, term in source.about(node):
                left_out = prop in OF_THE_PLACE or (twin == self._top and prop in _NOT_OF_THE_TOP)
                if not left_out and prop != CPM.name and (value := self._term(term)) is not None:
                    place = source.place_of_fact(node, prop, term)
                    builder.add(twin, self._renamed(prop), value, place)
            self._settle(node, twin)

    def _keep_general_tolerance(self) -> None:
        """That of an assembly in the candidate's file comes along, since the assembly does not."""
        facts, node = self._item.facts, self._item.node
        while not any(shared_values(facts, node, prop) for prop in GENERAL_TOLERANCES):
            if shared_flag(facts, node, OAM.isBought) or node not in tree(facts).parent:
                return
            node = tree(facts).parent[node]
        for prop in GENERAL_TOLERANCES:
            self._builder.replace(
                self._top, prop, next(iter(shared_values(facts, node, prop)), None)
            )

    def _minted(self, node: Node) -> Node:
        if isinstance(node, BlankNode):
            return BlankNode()
        return self._builder.mint(*local_name(node).split("."), under=self._top)

    def _term(self, term: Term) -> Term | None:
        """A value as it is in the product, or None if it is something that is left behind."""
        if not isinstance(term, Node):
            return term
        if term in self.nodes:
            return self.nodes[term]
        facts = self._item.facts
        if facts.is_a(term, CPM.CoreProductModel) or facts.is_a(term, OAM.Frame):
            return None
        return self._renamed(term) if isinstance(term, NamedNode) else None

    def _renamed(self, term: NamedNode) -> NamedNode:
        return own_term(term, self._item.facts.asserted, self._builder.statements)

    def _settle(self, node: Node, twin: Node) -> None:
        """Give a copy the name and the frame that it needs in its new surroundings."""
        facts, builder = self._item.facts, self._builder
        name = self._placed.interface.old.name
        owner = facts.node(node, CPM.featureOf)
        if owner in self._item.frames and owner:
            inner = "" if owner == self._item.node else f"/{facts.label(owner)}"
            builder.add(twin, CPM.name, f"{name}{inner}.{facts.label(node)}")
        elif owner:
            builder.add(twin, CPM.name, facts.name(node))
        elif twin != self._top and (node in self._item.frames or facts.is_a(node, OAM.Connection)):
            builder.add(
                twin, CPM.name, f"{name}/{facts.name(node).removeprefix(f'{self._item.name}/')}"
            )
        local = facts.is_a(node, OAM.PartFrame) or facts.is_a(node, OAM.FeatureFrame)
        if (
            facts.is_a(node, OAM.Frame)
            and not local
            and facts.node(node, OAM.relativeTo) not in self._item.frames
        ):
            frame, whole = product_frame(facts, node), placements(facts).get(self._item.node)
            rewrite_frame(builder, twin, whole.inverse() @ frame if frame and whole else None)
            builder.replace(twin, OAM.relativeTo, self._top)

    def _new_feature(self, owner: Node, label: str) -> Node:
        builder, node = self._builder, self._builder.mint(label, under=owner)
        name = next(iter(builder.statements.objects(owner, CPM.name)), None)
        builder.add(node, RDF.type, OAM.OAMFeature, builder.statements.place_of(owner))
        builder.add(node, RDFS.label, label)
        builder.add(
            node, CPM.name, f"{name.value if name else self._placed.interface.old.name}.{label}"
        )
        builder.add(owner, CPM.hasFeature, node)
        return node

    def _write_rework(self) -> None:
        placed, builder, facts = self._placed, self._builder, self._item.facts
        back = (placed.placement or Frame.identity()).inverse()
        for feature in (each for each in placed.features if each.reworked):
            if feature.node is None:
                node = self._own[feature] = self._new_feature(self._top, feature.name)
            else:
                node = self.nodes[facts.node(feature.node, OAM.definedBy) or feature.node]
            self._reshape(node, feature.moved(back))
        kept = {feature.node for feature in placed.features}
        for gone in (each.node for each in placed.before if each.node and each.node not in kept):
            for node in {self.nodes[gone], self.nodes[facts.node(gone, OAM.definedBy) or gone]}:
                for holder in self.nodes.values():
                    builder.statements.remove(holder, None, node)
                builder.statements.remove(node)
        self._redimension()
        self._resize_box(back)

    def _reshape(self, node: Node, feature: PlacedFeature) -> None:
        builder, place = self._builder, self._builder.statements.place_of(node)
        # The members of a pattern share their geometry, so the feature gets one of its own.
        builder.statements.remove(node, CPM.hasGeometry)
        builder.statements.remove(node, OAM.hasFeatureFrame)
        builder.detail(node, CPM.hasGeometry, OAM[feature.shape or Shape.POINT], "reworked", place)
        builder.resize(node, replace(feature.geometry, shape=None), place)
        builder.replace(node, OAM.isLeftHanded, feature.left_handed or None)
        if feature.frame:
            builder.frame(node, OAM.hasFeatureFrame, OAM.FeatureFrame, feature.frame, place)
        for size in feature.sizes:
            remove_size_limits(builder, node, size)
            if limits := feature.limits.get(size):
                write_size_limits(builder, node, size, replace(limits, iso_class=None), place)

    def _redimension(self) -> None:
        """Shift the dimensions between faces by as much as was taken off them."""
        facts, placed = self._item.facts, self._placed
        for node in dimensions_of(facts, self._item.node):
            ends = {facts.node(node, OAM.fromFeature), facts.node(node, OAM.toFeature)}
            before, after = (
                _distance(facts, ends, each) for each in (placed.before, placed.features)
            )
            for prop in (OAM.nominalSize, OAM.minSize, OAM.maxSize) if before and after else ():
                size = facts.number(node, prop) if facts.asserted.objects(node, prop) else None
                if size is not None and before and after:
                    self._builder.replace(self.nodes[node], prop, tidy(size + after - before))

    def _resize_box(self, back: Frame) -> None:
        """Shrink the overall size, and disown the true faces, which are those before rework."""
        placed, facts, builder = self._placed, self._item.facts, self._builder
        box = self._item.bodies[0].bounds
        for node, twin in self.nodes.items():
            if digest := facts.text(node, OAM.shapeDigest):
                builder.replace(twin, OAM.shapeDigest, f"{digest}-reworked")
            if box is not None and facts.is_a(node, OAM.ArtifactGeometry):
                now = shrunk(box, reach_of(placed.before, back), reach_of(placed.features, back))
                for prop, value in zip(
                    (*BOX_SIZE, *BOX_CORNER), (*size_of(now), *now[0]), strict=True
                ):
                    builder.replace(twin, prop, tidy(round(float(value), 9)))


def _distance(
    facts: Facts, ends: Collection[Node | None], features: Iterable[PlacedFeature]
) -> float | None:
    frames = [
        each.frame
        for each in features
        if each.frame and each.node and each.shape is Shape.PLANE
        if each.node in ends or facts.node(each.node, OAM.definedBy) in ends
    ]
    if len(frames) != 2:
        return None
    return float(np.abs((frames[1].origin - frames[0].origin) @ frames[0].z))


def rewrite_frame(builder: Builder, node: Node, frame: Frame | None) -> None:
    for prop in (*_FRAME_NUMBERS, OAM.relativeTo):
        builder.statements.remove(node, prop)
    if frame:
        builder.add_all(frame_facts(node, frame)[1:])

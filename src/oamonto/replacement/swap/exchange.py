"""The product with a candidate in an artifact's place.

The artifact keeps its name, its associations, its functions and its requirements. What it is
goes, and all that referred to one of its features refers to the candidate's that matches.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM, RDF, RDFS
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry.alignment import NEAR, PARALLEL, Locus
from oamonto.mechanics.topology import reachable
from oamonto.model.builder import Builder
from oamonto.model.pairs import FRAMES
from oamonto.model.structure import placement, placements, product_frame
from oamonto.model.tolerances import dimensions_of
from oamonto.replacement.interface import Interface
from oamonto.replacement.measure.installation import Installation
from oamonto.replacement.measure.positions import eased, misplacement, play_of
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.replacement.records import without_records
from oamonto.replacement.subgraph import OF_THE_PLACE, designs_of, details, inner_associations
from oamonto.replacement.swap.copy_candidate import CandidateCopy, rewrite_frame

_KEPT = OF_THE_PLACE | {RDFS.label, CPM.name, OAM.componentOf, CPM.subArtifactOf, OAM.inAssociation}
_SIDES = (OAM.firstArtifact, OAM.secondArtifact, OAM.associatesArtifact)
_FLOWS = (CPM.hasInputFlow, CPM.hasOutputFlow)
# These say where something is, and the whole item will do where no detail of it corresponds.
_LOOSE = (OAM.flowAt, OAM.fromArtifact, OAM.toArtifact, CPM.functionOf, CPM.behaviorOf)


@dataclass
class Swap:
    statements: Statements
    lost: dict[str, str] = field(default_factory=dict)
    """The old details that something still needs, and the candidate lacks, with what needs them."""
    gone: set[Node] = field(default_factory=set)
    counterparts: dict[PlacedFeature, str] = field(default_factory=dict)
    """The name of the candidate's feature that stands for each old one."""
    moved: list[Node] = field(default_factory=list)
    """The screws that have followed their holes."""


def swap(installations: Sequence[Installation]) -> Swap:
    """Put one candidate in each of several places of one product."""
    facts = installations[0].placed.interface.facts
    builder = Builder(without_records(facts))
    result, shared = Swap(builder.statements), dict[Node, Node]()
    olds = [installed.placed.interface.old for installed in installations]
    parts = {part for old in olds for part in old.frames}
    designs = {design for old in olds for design in designs_of(old)}
    unused = [d for d in designs if parts.issuperset(facts.nodes(d, OAM.designOf))]
    for installed in installations:
        _Exchange(builder, installed, result, unused).make(shared)
    _sweep(facts, result)
    for installed in installations:
        _forget_observations(installed.placed.interface, result.statements)
    return result


class _Exchange:
    def __init__(
        self, builder: Builder, installed: Installation, result: Swap, unused: Sequence[Node]
    ) -> None:
        self._builder, self._installed, self._result = builder, installed, result
        self._interface = interface = installed.placed.interface
        self._facts, self._old, self._top = interface.facts, interface.old, interface.old.node
        crossing = {association.node for association in interface.crossing}
        inner = [node for node in inner_associations(interface.old) if node not in crossing]
        own_mates = [
            mate.node
            for association in interface.crossing
            for mate in association.mates
            if len(mate.features) > 1 and all(self._is_old(feature) for feature in mate.features)
        ]
        self._designs = [design for design in designs_of(interface.old) if design in unused]
        self._own_mates = own_mates
        self._doomed = details(interface.facts, [*interface.old.frames, *inner, *self._designs])
        self._doomed |= details(interface.facts, own_mates)
        self._features = {feature.node: feature for feature in interface.old.features}
        self._features |= {
            self._facts.node(feature.node, OAM.definedBy): feature
            for feature in interface.old.features
            if feature.node
        }

    def make(self, shared: dict[Node, Node]) -> None:
        builder, statements, top = self._builder, self._builder.statements, self._top
        self._result.gone.update(node for node in self._doomed if node != top)
        for node in self._facts.index(OAM.relativeTo):
            if (
                node not in self._doomed
                and self._facts.node(node, OAM.relativeTo) in self._old.frames
            ):
                rewrite_frame(builder, node, product_frame(self._facts, node))
        for prop, term in statements.about(top):
            if prop not in _KEPT and (prop, term) != (RDF.type, OAM.Connector):
                statements.remove(top, prop, term)
        self._candidate_copy = CandidateCopy(builder, self._installed.placed, shared)
        own, turned = placement(self._facts, top), self._installed.placed.placement
        if own and turned:
            builder.place(top, own @ turned, self._facts.asserted.place_of(top))
        for requirement, feature in self._installed.matches.items():
            if requirement.mate:
                self._redirect(
                    requirement.mate, requirement.old.node, self._candidate_copy.feature(feature)
                )
        for old in self._old.features:
            if new := self._counterpart(old):
                self._result.counterparts[old] = new.name
        self._move_screws()
        self._keep_purposes()
        self._keep_senses()
        self._redirect_the_rest()

    def _move_screws(self) -> None:
        """A screw follows a shifted tapped hole, and a clearance hole as far as it must."""
        facts, matches, here = self._facts, self._installed.matches, self._interface.frame
        shifts: dict[Node, list[Vector]] = {}
        for requirement, hole in matches.items():
            screw, centred = requirement.neighbour, eased(requirement, hole).frame
            if screw and screw.artifact and screw.internal is False and hole.frame and centred:
                shift = hole.frame.origin - centred.origin
                own_play = play_of(requirement, hole) - requirement.play
                share = max(1 - own_play / (float(np.linalg.norm(shift)) or np.inf), 0.0)
                shifts.setdefault(screw.artifact, []).append(shift * share)
        for part, wanted in shifts.items():
            own, whole = placement(facts, part), placements(facts).get(part)
            is_one_way = all(np.allclose(each, wanted[0], atol=NEAR) for each in wanted)
            if own and whole and here and is_one_way and np.linalg.norm(wanted[0]) > NEAR:
                step = own.rotation @ whole.rotation.T @ here.rotation @ wanted[0]
                frame = Frame(own.rotation, (own.origin + step).round(9))
                self._builder.place(part, frame, facts.asserted.place_of(part))
                self._result.moved.append(part)

    def _is_old(self, feature: Node) -> bool:
        return self._facts.node(feature, CPM.featureOf) in self._old.frames

    def _redirect(self, subject: Node, old: Node | None, new: Node) -> None:
        statements = self._builder.statements
        for prop, term in statements.about(subject):
            if term == old:
                statements.remove(subject, prop, term)
                statements.add(subject, prop, new)

    def _keep_purposes(self) -> None:
        """What the old item's parts, features and designs were for, the place is still for."""
        statements = self._builder.statements
        for node in self._doomed | details(self._facts, designs_of(self._old)):
            for prop, term in self._facts.asserted.about(node) if node != self._top else ():
                if prop == OAM.isGrounded:
                    self._builder.replace(self._artifact_for(node) or self._top, prop, term)
                elif prop == OAM.hasDuty and (part := self._artifact_for(node)):
                    statements.add(part, prop, term)
                elif prop in OF_THE_PLACE and prop not in (OAM.hasDuty, OAM.hasEnvelope):
                    old = self._features.get(node)
                    feature = self._counterpart(old) if old else None
                    owner = self._candidate_copy.feature(feature) if feature else self._top
                    statements.remove(owner, prop, term)
                    statements.add(owner, prop, term)

    def _keep_senses(self) -> None:
        """A pair takes its sense from its features, and must keep it if one is turned round."""
        facts, statements = self._facts, self._builder.statements
        for requirement, feature in self._installed.matches.items():
            before, after = requirement.old.frame, feature.frame
            association = requirement.mate and facts.node(
                requirement.mate, OAM.featureAssociationOf
            )
            pair = association and self._builder.stated(association, OAM.hasPair)
            if not (pair and before and after) or before.z @ after.z > 0:
                continue
            for prop, word in zip(FRAMES, ("first", "second"), strict=True):
                frame = product_frame(facts, facts.node(pair, prop))
                if frame and not statements.objects(pair, prop):
                    self._builder.frame(pair, prop, OAM.PairFrame, frame, None, word)

    def _redirect_the_rest(self) -> None:
        facts, statements = self._facts, self._builder.statements
        references = [
            (subject, prop, term)
            for subject, prop, term in statements
            if (term in self._doomed or (term == self._top and prop in _SIDES))
            and subject not in self._result.gone
            and subject != self._top
            and isinstance(term, Node)
        ]
        for subject, prop, term in references:
            if term == self._top and not self._installed.placed.item.is_assembly:
                continue
            new = list(self._targets(subject, prop, term))
            if facts.is_a(term, CPM.Material) or facts.is_a(term, CPM.Geometry):
                continue
            statements.remove(subject, prop, term)
            for each in new:
                statements.remove(subject, prop, each)
                statements.add(subject, prop, each)
            if not new and term not in self._own_mates:
                chain = next(iter(facts.subjects(OAM.hasChainMember, subject)), subject)
                self._result.lost.setdefault(facts.name(term), facts.name(chain))
        for node in {subject for subject, prop, _ in references if prop == OAM.toArtifact}:
            if statements.objects(node, OAM.fromArtifact) == statements.objects(
                node, OAM.toArtifact
            ):
                statements.remove(node)

    def _targets(self, subject: Node, prop: NamedNode, term: Node) -> Iterator[Node]:
        """What a reference to the old item or to a detail of it is to mean."""
        facts, found = self._facts, list[Node | None]()
        if term in self._old.frames and prop in (*_SIDES, OAM.usesConnector):
            holder = next(iter(facts.subjects(OAM.hasRealizer, subject)), subject)
            mates = set(facts.nodes(holder, OAM.hasFeatureAssociation))
            found = [
                self._candidate_copy.artifact(feature)
                for requirement, feature in self._installed.matches.items()
                if requirement.mate in mates and term in (requirement.old.artifact, self._top)
            ]
        elif term in self._old.frames:
            named = (facts.node(subject, p) for p in (OAM.memberFeature, OAM.fromFeature))
            own = next((self._features[n] for n in named if n and n in self._features), None)
            feature = own and self._counterpart(own)
            found = [
                self._candidate_copy.artifact(feature) if feature else self._artifact_for(term)
            ]
        elif term in self._designs:
            found = [self._top]
        elif term in self._features:
            feature = self._counterpart(self._features[term])
            found = [self._candidate_copy.feature(feature) if feature else None]
        elif facts.is_a(term, OAM.DimensionalTolerance):
            item = self._installed.placed.item
            same = (
                d
                for d in dimensions_of(item.facts, item.node)
                if item.facts.label(d) == facts.label(term)
            )
            found = [self._candidate_copy.nodes.get(each) for each in same]
        if not any(found) and (prop in _LOOSE or prop in _SIDES or term == self._top):
            found = [self._top]
        return iter(dict.fromkeys(filter(None, found)))

    def _artifact_for(self, old: Node) -> Node | None:
        """The candidate's part that has taken over most of an old part's mates."""
        if old == self._top or not self._installed.placed.item.is_assembly:
            return self._top
        matches = self._installed.matches.items()
        votes = Counter(
            self._candidate_copy.artifact(s) for d, s in matches if d.old.artifact == old
        )
        return votes.most_common(1)[0][0] if votes else None

    def _counterpart(self, old: PlacedFeature) -> PlacedFeature | None:
        """The candidate's feature that mates as an old one did, or else lies most nearly as it."""
        for requirement in self._interface.requirements_on.get(old, ()):
            if requirement in self._installed.matches:
                return self._installed.matches[requirement]
        alike = [
            each
            for each in self._installed.placed.features
            if (each.shape, each.internal) == (old.shape, old.internal)
        ]
        if old.site is None:
            return next((each for each in alike if each.name == old.name), None)
        distance, best = min(
            ((_distance(old, each), index) for index, each in enumerate(alike)), default=(np.inf, 0)
        )
        return alike[best] if np.isfinite(distance) else None


def _distance(old: PlacedFeature, new: PlacedFeature) -> float:
    """How unlike two features lie, and infinite if the one cannot stand for the other."""
    if old.site is None or new.frame is None:
        return np.inf
    offset, tilt = misplacement(old.site, new)
    if tilt > PARALLEL or (offset > NEAR and old.site.locus is not Locus.PLANE):
        return np.inf
    if span := old.length and new.span_along(old.site.frame):
        length = old.length or 0.0
        shared = min(span[1], length) - max(span[0], 0.0)
        whole = max(span[1], length) - min(span[0], 0.0)
        across = abs((old.outer_diameter or 0.0) - (new.outer_diameter or 0.0))
        return whole - shared + across if shared > whole / 2 else np.inf
    return float(np.linalg.norm(new.frame.origin - old.site.frame.origin))


def _forget_observations(interface: Interface, statements: Statements) -> None:
    """What was measured on the old item, or on what it takes part in, says nothing of the new."""
    facts, old = interface.facts, interface.old
    own = [function for part in old.frames for function in facts.nodes(part, CPM.hasFunction)]
    served = reachable(own, lambda function: facts.nodes(function, CPM.subFunctionOf))
    reached = {
        *details(facts, [*old.frames, *designs_of(old)]),
        *facts.subjects(OAM.contains, old.node),
        *(association.node for association in interface.crossing),
        *(flow for f in served for prop in _FLOWS for flow in facts.nodes(f, prop)),
        *served,
    }
    for node in facts.instances(OAM.ObservedBehavior):
        about = facts.nodes(node, OAM.appliesTo) or facts.nodes(node, CPM.behaviorOf)
        if not reached.isdisjoint(about):
            statements.remove(node)
            for holder in (old.node, *facts.nodes(node, CPM.behaviorOf)):
                statements.remove(holder, CPM.hasBehavior, node)


def _sweep(facts: Facts, result: Swap) -> None:
    """Remove the old details, but for those that something else shares, such as a material."""
    statements, gone = result.statements, result.gone

    def details_kept_by(node: Node) -> list[Node]:
        named = (term for _, term in statements.about(node) if isinstance(term, Node))
        return [each for each in named if each in gone and not facts.is_a(each, CPM.CoreEntity)]

    staying = [node for node in statements.subjects() if node not in gone]
    kept = reachable(staying, details_kept_by)
    gone.difference_update(kept)
    for node in gone:
        statements.remove(node)

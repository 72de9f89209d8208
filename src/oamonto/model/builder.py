"""Writing a product into the graph. Every reader goes through here, so all make the same graph."""

from collections.abc import Callable, Iterable, Sequence
from typing import cast

from pyoxigraph import Literal, NamedNode

from oamonto.errors import InputError, Place, did_you_mean
from oamonto.graph.statements import UNNAMED_BASE, Saying, Statements
from oamonto.graph.terms import Fact, Node, Value, escape_name, to_term
from oamonto.graph.vocabulary import CPM, HOME, OAM, RDF, RDFS
from oamonto.mechanics.frames import Frame
from oamonto.model.associations import Constraint, ConstraintKind
from oamonto.model.features import BOX_CORNER, BOX_SIZE, SIZES, Geometry, OverallSize
from oamonto.model.frames import frame_numbers
from oamonto.model.growth import CHARACTERS_PER_THING, THINGS_PER_MEMBER, Growth
from oamonto.model.names import Names
from oamonto.model.numbering import whole_name
from oamonto.units import tidy

_UNKNOWN = Geometry()


class Builder:
    """Makes the individuals of a product, and keeps their names for later look-up.

    IRIs follow names: `:sunGear`, `:sunGear.teeth`, `:design.bearing.bore`, `:mc4.mate1`.
    """

    def __init__(self, statements: Statements | None = None) -> None:
        self.statements = Statements() if statements is None else statements
        self.names = Names()
        self.root: Node | None = None
        """The assembly that is the whole product, once a file has named it."""
        self._minted: set[NamedNode] = set()
        self._repeats: dict[str, int] = {}
        self.growth = Growth()
        self.unmeasured: dict[Node, Callable[[], None]] = {}
        """Designs whose faces a reader has put off, each with what writes its solid and size."""

    def name_product(self, name: str, namespace: str | None = None) -> None:
        """Let `:` stand for this product's namespace, unless an earlier file has set it."""
        if self.statements.base == UNNAMED_BASE:
            self.statements.base = namespace or f"{HOME}product/{escape_name(name)}#"

    def is_imported(self) -> bool:
        """Whether the product's structure comes from a CAD file or a list."""
        return bool(self.root and self.statements.objects(self.root, OAM.importedFrom))

    def mint(self, *words: str, under: Node | None = None) -> NamedNode:
        """A new IRI from names, after that of `under`. A repeat gets a number."""
        start = f"{under.value}." if isinstance(under, NamedNode) else self.statements.base
        wanted = iri = start + ".".join(map(escape_name, words))
        while (node := NamedNode(iri)) in self._minted or self.statements.describes(node):
            self._repeats[wanted] = self._repeats.get(wanted, 1) + 1
            iri = f"{wanted}-{self._repeats[wanted]}"
        self._minted.add(node)
        self.growth.count(1 + len(iri) // CHARACTERS_PER_THING)
        return node

    def add(
        self, subject: Node, prop: NamedNode, value: Value | None, place: Place | None = None
    ) -> None:
        """Assert a fact, unless its value is None."""
        if value is not None:
            self.statements.add(subject, prop, value, place)

    def add_all(self, facts: Iterable[Fact], place: Place | None = None) -> None:
        for subject, prop, value in facts:
            self.statements.add(subject, prop, value, place)

    def replace(
        self, subject: Node, prop: NamedNode, value: Value | None, place: Place | None = None
    ) -> None:
        """Assert a fact in place of what an earlier file said, unless its value is None."""
        if value is not None:
            if self.statements.objects(subject, prop):
                self.statements.remove(subject, prop)
            self.statements.add(subject, prop, value, place)

    def stated(self, subject: Node, prop: NamedNode) -> Node | None:
        """The node that has been asserted as a subject's value, if any."""
        return self.statements.first_node(subject, prop)

    def named(
        self,
        kind: str,
        cls: NamedNode,
        label: str,
        place: Place | None,
        scope: Node | None = None,
        name: str | None = None,
    ) -> NamedNode:
        """A thing that users refer to by name, such as a part, a connection or a chain.

        If another of its kind has the label, its full name starts with that of its scope.
        """
        if name is None and scope and self.names.is_taken(kind, label):
            name = f"{self.names.name(scope)}/{label}"
        words = name.split("/") if name and name != label else [label]
        node = self.mint("design", *words) if kind == "design" else self.mint(*words)
        self._declare(node, cls, label, name, place)
        # A product that is named apart from its namesake leaves the label to that part.
        self.names.add(kind, node, name if name == whole_name(label) else label, scope, name)
        return node

    def detail(
        self, owner: Node, prop: NamedNode, cls: NamedNode, word: str, place: Place | None = None
    ) -> NamedNode:
        """An individual without a name of its own, as the value of its owner's property."""
        node = self.mint(word, under=owner)
        self.statements.add(node, RDF.type, cls, place or self.statements.place_of(owner))
        self.statements.add(owner, prop, node, place)
        return node

    def artifact(
        self,
        cls: NamedNode,
        label: str,
        parent: Node | None,
        place: Place | None,
        *,
        design: Node | None = None,
        placement: Frame | None = None,
        name: str | None = None,
    ) -> NamedNode:
        """One occurrence of a part or an assembly. The first topmost assembly is the root."""
        self.growth.count_part(place)
        node = self.named("part", cls, label, place, parent, name)
        if parent:
            self.add(parent, OAM.hasComponent, node, place)
        elif self.root is None and cls == OAM.Assembly:
            self.root = node
        self.add(node, OAM.hasDesign, design)
        if placement:
            self.place(node, placement, place)
        return node

    def place(self, artifact: Node, placement: Frame, place: Place | None) -> None:
        """Say where an artifact lies in its assembly, in place of what was said before."""
        if old := self.stated(artifact, OAM.hasPlacement):
            self.statements.remove(old)
            self.statements.remove(artifact, OAM.hasPlacement)
        self.frame(artifact, OAM.hasPlacement, OAM.PartFrame, placement, place)

    def design(self, label: str, place: Place | None) -> NamedNode:
        return self.named("design", OAM.Design, label, place)

    def frame(
        self,
        owner: Node,
        prop: NamedNode,
        cls: NamedNode,
        frame: Frame,
        place: Place | None,
        word: str = "frame",
    ) -> NamedNode:
        node = self.mint(word, under=owner)
        numbers = [(each, to_term(value), place) for each, value in frame_numbers(frame)]
        self.statements.describe(node, [(RDF.type, cls, place), *numbers])
        self.add(owner, prop, node, place)
        return node

    def form(self, owner: Node) -> Node:
        """The form of a design or an artifact, made when first needed."""
        return self.stated(owner, CPM.hasForm) or self.detail(owner, CPM.hasForm, CPM.Form, "form")

    def box(self, owner: Node, box: OverallSize, place: Place | None) -> None:
        node = self.detail(self.form(owner), CPM.hasGeometry, OAM.ArtifactGeometry, "box", place)
        for props, vector in ((BOX_SIZE, box.size), (BOX_CORNER, box.corner)):
            if vector is not None:
                self.add_all((node, p, tidy(v)) for p, v in zip(props, vector, strict=True))

    def geometry_file(self, owner: Node, file: str, place: Place | None) -> None:
        node = self.detail(self.form(owner), CPM.hasGeometry, OAM.DetailedGeometry, "cad", place)
        self.add(node, OAM.geometryFile, file)

    def material(self, owner: Node, label: str, place: Place | None) -> None:
        if not (node := self.names.direct("material", label, None)):
            node = self.mint("material", label)
            self._declare(node, CPM.Material, label, None, place)
            self.names.add("material", node, label)
        self.replace(self.form(owner), CPM.hasMaterial, node, place)

    def feature(
        self,
        owner: Node,
        label: str,
        geometry: Geometry | None,
        frame: Frame | None,
        place: Place | None,
    ) -> NamedNode:
        """A feature of a design or an artifact, with its frame in the owner's."""
        node = self._bare_feature(owner, label, OAM.OAMFeature, place)
        self.add(owner, CPM.hasFeature, node, place)
        self._shape(node, geometry, frame, place)
        return node

    def resize(self, feature: Node, geometry: Geometry, place: Place | None) -> None:
        """Give a feature the sizes and sense that `geometry` has, and leave it its others."""
        if geometry == _UNKNOWN:
            return
        node = self.stated(feature, CPM.hasGeometry)
        node = node or self.detail(feature, CPM.hasGeometry, OAM.FeatureGeometry, "geometry", place)
        for prop, value in _values(geometry):
            self.replace(node, prop, value, place)

    def outside_feature(
        self, association: Node, label: str, geometry: Geometry, frame: Frame | None, place: Place
    ) -> NamedNode:
        """A feature beyond the product, with its frame in that of the association's assembly."""
        node = self._bare_feature(association, label, OAM.OutsideFeature, place)
        self._shape(node, geometry, frame, place)
        scope = self.names.scope(association)
        if (frame_node := self.stated(node, OAM.hasFeatureFrame)) and scope != self.root:
            self.add(frame_node, OAM.relativeTo, scope)
        return node

    def pattern(
        self,
        owner: Node,
        label: str,
        geometry: Geometry,
        frames: Sequence[Frame],
        place: Place | None,
    ) -> NamedNode:
        """Like features, `hole1`, `hole2`, ..., and the composite `hole` that they make."""
        self.growth.count((THINGS_PER_MEMBER - 2) * len(frames))  # A feature and its frame follow.
        composite = self.feature(owner, label, geometry, None, place)
        self.add(composite, RDF.type, OAM.CompositeFeature)
        for number, frame in enumerate(frames, 1):
            member = self.feature(owner, f"{label}{number}", None, frame, place)
            self.add(member, CPM.hasGeometry, self.stated(composite, CPM.hasGeometry))
            self.add(composite, CPM.hasSubFeature, member)
        return composite

    def occurrence_feature(self, artifact: Node, drawn: Node, place: Place | None) -> Node:
        """The artifact's own node for a feature of its design, made when first needed."""
        if self.names.scope(drawn) == artifact:
            return drawn
        label = self.names.label(drawn)
        if not (node := self.names.direct("feature", label, artifact)):
            node = self.feature(
                artifact, label, None, None, self.statements.place_of(drawn) or place
            )
            self.add(node, OAM.definedBy, drawn)
        return node

    def feature_named(self, owner: Node, label: str, place: Place | None) -> Node:
        """An artifact's or a design's own node for the feature with this label."""
        return self.occurrence_feature(owner, self.drawn_feature(owner, label, place), place)

    def drawn_feature(self, owner: Node, label: str, place: Place | None) -> Node:
        """The node on which the owner's feature with this label is stated."""
        if own := self.names.direct("feature", label, owner):
            return self.stated(own, OAM.definedBy) or own
        design = self.stated(owner, OAM.hasDesign)
        if design and (drawn := self.names.direct("feature", label, design)):
            return drawn
        known = self.names.labels_in("feature", owner)
        known += self.names.labels_in("feature", design) if design else []
        listed = f"; it has {', '.join(list(dict.fromkeys(known))[:8])}" if known else ""
        hint = did_you_mean(label, known) or listed
        raise InputError(f"{self.names.name(owner)} has no feature '{label}'{hint}", place)

    def find_feature(self, reference: str, place: Place | None, scope: Node | None = None) -> Node:
        """The feature of an occurrence that `part.feature` means."""
        artifact, label = self.split_reference(reference, place, scope)
        return self.feature_named(artifact, label, place)

    def split_reference(
        self, reference: str, place: Place | None, scope: Node | None = None
    ) -> tuple[Node, str]:
        """The artifact that `part.rest` starts with, and the rest. Either may hold dots."""
        for index in reversed([i for i, character in enumerate(reference) if character == "."]):
            if artifact := self.names.get("part", reference[:index], place, scope):
                return artifact, reference[index + 1 :]
        if "." not in reference:
            raise InputError(f"'{reference}' must name a part and a feature: part.feature", place)
        part, _, rest = reference.partition(".")
        return self.names.find("part", part, place, scope), rest

    def association(
        self,
        cls: NamedNode,
        label: str,
        first: Sequence[Node],
        second: Sequence[Node],
        place: Place | None,
        *,
        to_ground: bool = False,
        scope: Node | None = None,
        name: str | None = None,
    ) -> NamedNode:
        """An artifact association. As a plain `oam:Connection`, rules decide its kind."""
        node = self.named("connection", cls, label, place, scope or self.root, name)
        self.add_all((node, OAM.firstArtifact, artifact) for artifact in first)
        self.add_all((node, OAM.secondArtifact, artifact) for artifact in second)
        self.add(node, OAM.toGround, to_ground or None)
        return node

    def mate(
        self,
        association: Node,
        features: Sequence[Node],
        constraints: Sequence[Constraint],
        place: Place | None,
    ) -> NamedNode:
        """A feature association between features of occurrences, with its representation."""
        number = len(self.statements.objects(association, OAM.hasFeatureAssociation)) + 1
        cls = OAM.AssemblyFeatureAssociation
        mate = self.detail(association, OAM.hasFeatureAssociation, cls, f"mate{number}", place)
        for index, feature in enumerate(features):
            self.add(mate, OAM.secondFeature if index else OAM.firstFeature, feature)
        self.constrain(mate, constraints, place)
        return mate

    def constrain(self, mate: Node, constraints: Sequence[Constraint], place: Place | None) -> None:
        """Give a mate its constraints, in place of any that it had."""
        if representation := self.stated(mate, OAM.hasRepresentation):
            for old in self.statements.objects(representation, OAM.hasConstraint):
                self.statements.remove(cast(Node, old))
            self.statements.remove(representation, OAM.hasConstraint)
        else:
            cls = OAM.AssemblyFeatureAssociationRepresentation
            representation = self.detail(mate, OAM.hasRepresentation, cls, "representation", place)
        for constraint in constraints:
            node = self.mint(constraint.kind[0].lower() + constraint.kind[1:], under=mate)
            self.add(node, RDF.type, OAM[constraint.kind], place)
            self.add(representation, OAM.hasConstraint, node)
            is_angle = constraint.kind is ConstraintKind.ANGLE
            self.add(node, OAM.angle if is_angle else OAM.distance, constraint.value)

    def realizer(
        self, connection: Node, cls: NamedNode, connectors: Sequence[Node], place: Place | None
    ) -> NamedNode:
        """What holds a connection, such as `oam:Screwing` with its screws."""
        node = self.detail(connection, OAM.hasRealizer, cls, "realizer", place)
        self.add_all((node, OAM.usesConnector, connector) for connector in connectors)
        return node

    def _declare(
        self, node: Node, cls: NamedNode, label: str, name: str | None, place: Place | None
    ) -> None:
        said: list[Saying] = [(RDF.type, cls, place), (RDFS.label, to_term(label), None)]
        if name is not None and name != label:
            said.append((CPM.name, Literal(name), None))
        self.statements.describe(node, said)

    def _bare_feature(
        self, owner: Node, label: str, cls: NamedNode, place: Place | None
    ) -> NamedNode:
        node, name = self.mint(label, under=owner), f"{self.names.name(owner)}.{label}"
        self._declare(node, cls, label, name, place)
        self.names.add("feature", node, label, owner, name)
        return node

    def _shape(
        self, feature: Node, geometry: Geometry | None, frame: Frame | None, place: Place | None
    ) -> None:
        if geometry and geometry != _UNKNOWN:
            cls = OAM[geometry.shape] if geometry.shape else OAM.FeatureGeometry
            node = self.detail(feature, CPM.hasGeometry, cls, "geometry", place)
            self.statements.describe(node, [(p, to_term(v), place) for p, v in _values(geometry)])
        if frame:
            self.frame(feature, OAM.hasFeatureFrame, OAM.FeatureFrame, frame, place)


def _values(geometry: Geometry) -> list[tuple[NamedNode, Value]]:
    """Its sizes and its sense, as far as they are known."""
    sizes = geometry.sizes.items()
    senses = (OAM.isInternal, geometry.internal), (OAM.isThrough, geometry.through)
    return [
        *((SIZES[name], round(s) if name == "toothCount" else tidy(s)) for name, s in sizes),
        *((prop, holds) for prop, holds in senses if holds is not None),
    ]

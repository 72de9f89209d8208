"""Reading a product file: its designs and its tree of parts, then all that refers to them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from oamonto.errors import InputError, closest, did_you_mean
from oamonto.files import read_text
from oamonto.formats.product_file import document
from oamonto.formats.product_file.connections import Connections
from oamonto.formats.product_file.features import amend_feature, read_frame, write_feature
from oamonto.formats.product_file.fields import Entry, Number
from oamonto.formats.product_file.keys import FORMAT_VERSION, product_keys
from oamonto.formats.product_file.topics import all_topics
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM, RDF
from oamonto.mechanics.topology import reachable
from oamonto.model.builder import Builder
from oamonto.model.numbering import whole_name

MAX_BYTES = 256 * 1024**2


def read(path: Path, builder: Builder) -> None:
    """Add a product file to the graph. One that names no other product amends the one there."""
    item = document.parse(read_text(path, MAX_BYTES), str(path))
    if not isinstance(item, document.Mapping) or not item.items:
        found = "is empty" if document.is_empty(item) else "does not start with keys"
        raise InputError(f"the file {found}; a product file has 'product' and 'parts'", item.place)
    # A later format may have keys that this one lacks, so the version is looked at first.
    if "format" in item.items:
        version, place = item.items["format"]
        if Number(positive=True, whole=True).read(version, "format") > FORMAT_VERSION:
            cause = f"this oamonto reads format {FORMAT_VERSION}; the file needs a newer oamonto"
            raise InputError(cause, place)
    read_document(item, path.stem, builder)


def read_document(item: document.Mapping, name: str, builder: Builder) -> None:
    """Add the keys of a product file. `name` is the product's if they give none."""
    top = product_keys().read(item, name)
    top.ignore("format")
    _Reader(builder, top).read()
    top.refuse_unread()


def _holders(top: Entry) -> Iterable[Entry]:
    """The product, its designs, and their parts at any depth."""
    holders = [top, *top.get("designs", {}).values()]
    return reachable(holders, lambda holder: holder.get("parts", {}).values())


def _has_part(top: Entry, name: str) -> bool:
    return any(name in holder.get("parts", {}) for holder in _holders(top))


def _has_design(top: Entry, name: str) -> bool:
    """Whether a part at any depth is of this design."""
    return any("design" in each and each["design"][0] == name for each in _holders(top))


@dataclass(frozen=True, slots=True)
class _Assembly:
    """An entry with parts or connections, at one of the places where it occurs."""

    entry: Entry
    node: Node
    prefix: str | None = None
    """Within an occurrence of an assembly design, what the full names here start with."""
    design: Node | None = None
    """The assembly design that lists these parts."""


class _Reader:
    def __init__(self, builder: Builder, top: Entry) -> None:
        self._builder, self._names, self._top = builder, builder.names, top
        self._topics = [topic(builder) for topic in all_topics()]
        self._owners: list[tuple[Entry, Node]] = []
        self._templates: dict[Node, Entry] = {}
        root = builder.root
        self._amending = root is not None and (
            "product" not in top
            or self._names.label(root) in (top["product"], whole_name(top["product"]))
        )
        self._earlier = set(self._names.all("part")) if self._amending else set[Node]()

    def read(self) -> None:
        root = self._root()
        for entry in self._top.get("designs", {}).values():
            self._design(entry)
        self._refuse_runaway_designs()
        assemblies = self._tree(root)
        for entry, owner in self._owners:
            self._features(entry, owner)
        for topic in self._topics:
            for entry, owner in self._owners:
                topic.owner(entry, owner)
        connections = Connections(self._builder, self._topics, self._amending)
        for assembly in reversed(assemblies):
            for entry in assembly.entry.get("connections", {}).values():
                connections.write(entry, assembly.node, assembly.prefix)
        for topic in self._topics:
            for assembly in reversed(assemblies):
                topic.assembly(assembly.entry, assembly.node)
        for topic in self._topics:
            topic.product(self._top, root)
        used = {assembly.entry for assembly in assemblies}
        for entry in self._templates.values():
            if entry not in used:
                raise InputError(f"no part has the assembly design '{entry.name}'", entry.place)

    def _root(self) -> Node:
        builder, top = self._builder, self._top
        name, place = top.get("product", top.name), top.place_of("product")
        builder.name_product(name, top.get("namespace"))
        for prefix, namespace in top.get("prefixes", {}).items():
            if not re.fullmatch(r"[A-Za-z][\w-]*", prefix, re.ASCII):
                raise InputError(f"'{prefix}' cannot be a prefix", top.place_of("prefixes"))
            builder.statements.prefixes[prefix] = namespace
        root = builder.root if self._amending else None
        if root is None:
            apart = whole_name(name) if _has_part(top, name) else None
            root = builder.artifact(OAM.Assembly, name, None, place, name=apart)
        elif "alternates" in top:
            cause = "'alternates' must say for which part: put it under 'designs' and that name"
            raise InputError(cause, top.place_of("alternates"))
        builder.replace(root, OAM.atStage, top.get("stage"), top.place_of("stage"))
        self._owners.append((top, root))
        return root

    def _design(self, entry: Entry) -> None:
        earlier = self._names.direct("design", entry.name, None) if self._amending else None
        if self._amending and not earlier and self._builder.is_imported():
            known = self._names.labels_in("design", None)
            if hint := did_you_mean(entry.name, known):
                raise InputError(f"no design is named '{entry.name}'{hint}", entry.place)
        # Alternates of a design that nothing uses would approve nothing, in silence.
        is_new = self._amending and not earlier
        if is_new and "alternates" in entry and not _has_design(self._top, entry.name):
            cause = f"no design is named '{entry.name}'; give the whole name, as 'oamonto bom' does"
            raise InputError(cause, entry.place)
        design = earlier or self._builder.design(entry.name, entry.place)
        self._owners.append((entry, design))
        if "parts" in entry:
            self._templates[design] = entry

    def _find_design(self, entry: Entry) -> Node | None:
        if "design" not in entry:
            return None
        name, place = entry["design"]
        # Another product in the same graph may have a design of this name; this file's is last.
        own = self._names.matches("design", name) if name in self._top.get("designs", {}) else []
        return own[-1] if own else self._names.find("design", name, place)

    def _refuse_runaway_designs(self) -> None:
        """Count what the assembly designs expand to, before making any of it."""
        counts: dict[Entry, int] = {}
        open_entries: set[Entry] = set()
        waiting = [self._top] if self._templates else []
        while waiting:
            entry = waiting[-1]
            design = self._find_design(entry)
            within = list(entry.get("parts", {}).values())
            within += [self._templates[design]] if design in self._templates and design else []
            if entry not in open_entries and entry not in counts:
                open_entries.add(entry)
                for looped in filter(open_entries.__contains__, within):
                    raise InputError(f"the design '{looped.name}' contains itself", entry.place)
                waiting += [each for each in within if each not in counts]
                continue
            open_entries.discard(waiting.pop())
            counts[entry] = 1 + sum(counts[each] for each in within)
            self._builder.growth.expect(counts[entry], entry.name, entry.place)

    def _tree(self, root: Node) -> list[_Assembly]:
        """Make every artifact, and return the assemblies, outermost first."""
        assemblies = [_Assembly(self._top, root)]
        for assembly in assemblies:  # grows as subassemblies are found
            for entry in assembly.entry.get("parts", {}).values():
                design = self._find_design(entry)
                template = self._templates.get(design) if design else None
                node = self._artifact(entry, assembly, design, bool(template) or "parts" in entry)
                name = self._names.name(node)
                self._builder.add(node, OAM.listedInDesign, assembly.design)
                if template:
                    assemblies.append(_Assembly(template, node, name, design))
                if template or "parts" in entry or self._is_assembly(node):
                    assemblies.append(_Assembly(entry, node, assembly.prefix and name))
        return assemblies

    def _is_assembly(self, node: Node) -> bool:
        return node in self._earlier and bool(self._builder.stated(node, OAM.hasComponent))

    def _artifact(self, entry: Entry, parent: _Assembly, design: Node | None, holds: bool) -> Node:
        builder = self._builder
        node = self._amended(entry, parent.node)
        if node is None:
            name = f"{parent.prefix}/{entry.name}" if parent.prefix else None
            cls = OAM.Assembly if holds else OAM.Part
            node = builder.artifact(cls, entry.name, parent.node, entry.place, name=name)
        builder.replace(node, OAM.hasDesign, design, entry.place_of("design"))
        builder.replace(node, OAM.isGrounded, entry.get("grounded"), entry.place_of("grounded"))
        if entry.get("connector"):
            builder.add(node, RDF.type, OAM.Connector, entry.place)
        if placement := read_frame(entry):
            builder.place(node, placement, entry.place)
        self._owners.append((entry, node))
        return node

    def _amended(self, entry: Entry, parent: Node) -> Node | None:
        """The part of an earlier file that an entry is about, or None if it is a new one."""
        if entry.get("new") or parent not in self._earlier:
            return None
        found = self._names.get("part", entry.name, entry.place, parent)
        if found in self._earlier and found != parent:
            return found
        stem = entry.name.rstrip("0123456789")
        labels = {self._names.label(node) for node in self._earlier}
        near = closest(entry.name, labels)
        if self._builder.is_imported() or (near and near.rstrip("0123456789") != stem):
            cause = f"no part is named '{entry.name}'{did_you_mean(entry.name, labels)}"
            raise InputError(f"{cause} (to add one, give it 'new: true')", entry.place)
        return None

    def _features(self, entry: Entry, owner: Node) -> None:
        features: dict[str, Entry] = entry.get("features", {})
        nodes = [self._feature(each, owner) for each in features.values()]
        for topic in self._topics:
            for each, node in zip(features.values(), nodes, strict=True):
                topic.feature(each, node, owner)

    def _feature(self, entry: Entry, owner: Node) -> Node:
        design = self._builder.stated(owner, OAM.hasDesign)
        if design and self._names.direct("feature", entry.name, design):
            cause = f"the design already has a feature '{entry.name}'; state it there"
            raise InputError(cause, entry.place)
        earlier = self._names.direct("feature", entry.name, owner) if self._amending else None
        if earlier and "shape" not in entry:
            amend_feature(self._builder, earlier, entry)
            return earlier
        return write_feature(self._builder, owner, entry)

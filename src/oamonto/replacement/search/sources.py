"""Where candidates come from: a file of any format that is read, or a catalogue."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

import numpy as np

from oamonto.errors import InputError, Place
from oamonto.formats.catalogue.reader import Catalogue, NoCatalogueError, read_catalogue
from oamonto.formats.catalogue.stock import StandardPartRows
from oamonto.formats.loader import Format, format_of, load_statements
from oamonto.formats.options import ReadOptions
from oamonto.graph.accounts import Account
from oamonto.graph.facts import Facts
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import all_hooks
from oamonto.mechanics.frames import Vector
from oamonto.model.features import features_of, read_box
from oamonto.model.ratings import read_loading, shared_flag
from oamonto.model.structure import shared_values, tree
from oamonto.pipeline import reason
from oamonto.replacement.items import Item, read_item
from oamonto.replacement.search.screening import CUT, Outlines, Screen
from oamonto.standards.designations import recognise

_MOST_COMPARED = 2000
_TIE_BREAK = 1e-6
"""The weight of seals and classes in a score, which orders only rows of the same sizes."""
_ELEMENT_OF_KIND = {
    "bearing": "Bearing",
    "gear": "Gear",
    "screw": "Screw",
    "nut": "Nut",
    "washer": "Washer",
}


class Source(Protocol):
    """Candidates, of which only those that are asked for are read in full."""

    names: list[str]
    notes: list[str]
    files: list[Path]
    accounts: list[Account]

    def scores(self, screen: Screen) -> Vector: ...

    def elements(self) -> list[str]:
        """The class of each candidate that is listed as a standard part, such as `Screw`, or ''."""
        ...

    def items(self, indices: Sequence[int]) -> list[Item]: ...


def open_source(path: Path, options: ReadOptions, mappings: Sequence[Path], old: Item) -> Source:
    """For a subassembly, those within a product are candidates, as its parts are."""
    assemblies = old.is_assembly
    if format_of(path) is Format.SHEET:
        try:
            catalogue = read_catalogue(path, options, mappings, _names_of(old))
            return CatalogueSource(catalogue, [path, *mappings])
        except NoCatalogueError as error:
            try:
                source = GraphSource(load_statements([path], options), assemblies=assemblies)
            except InputError:
                raise error from None
            source.notes.append(f"{path.name} was read as a bill of materials: {error.cause}")
            return source
    source = GraphSource(load_statements([path], options), assemblies=assemblies)
    if not source.names:
        raise InputError("there is no part here that could be a candidate", Place(str(path)))
    return source


def _names_of(old: Item) -> list[str]:
    holders = (old.node, *old.facts.nodes(old.node, OAM.hasDesign))
    numbers = shared_values(old.facts, old.node, OAM.partNumber)
    designations = shared_values(old.facts, old.node, OAM.designation)
    return [*map(old.facts.label, holders), *map(str, numbers), *map(str, designations)]


class GraphSource:
    """The parts of a list of candidates, or each different item of a product."""

    def __init__(self, statements: Statements, *, assemblies: bool) -> None:
        self._facts = facts = _reasoned(statements)
        found = _candidates(facts, assemblies=assemblies)
        self._nodes, self.names = list(found), list(found.values())
        self.notes: list[str] = []
        self.files, self.accounts = statements.files, statements.accounts

    def scores(self, screen: Screen) -> Vector:
        return np.array([screen.scores(_outlines(self._facts, node))[0] for node in self._nodes])

    def elements(self) -> list[str]:
        names = (shared_values(self._facts, node, OAM.designation) for node in self._nodes)
        parts = (recognise("", str(each[0]), on_offer=True) if each else None for each in names)
        return [part.element if part else "" for part in parts]

    def items(self, indices: Sequence[int]) -> list[Item]:
        return [read_item(self._facts, self._nodes[i], self.names[i]) for i in indices]


class CatalogueSource:
    def __init__(self, catalogue: Catalogue, files: list[Path]) -> None:
        self.catalogue, self.files = catalogue, files
        self.names, self.notes = catalogue.names, catalogue.notes
        self.accounts = [catalogue.account]

    def scores(self, screen: Screen) -> Vector:
        scores = np.zeros(len(self.names))
        for group in self.catalogue.groups:
            part = group.template
            outlines = Outlines(
                len(group.rows), part.features, part.box, part.ratings, part.hardened
            )
            scores[group.rows] = screen.scores(outlines)
        # Many rows have the right sizes, and differ in seals or class.
        stated = partial(shared_values, screen.old.facts, screen.old.node)
        for index in np.flatnonzero(scores < CUT)[:_MOST_COMPARED].tolist():
            scores[index] += _TIE_BREAK * self.catalogue.unlike(index, stated)
        return scores

    def elements(self) -> list[str]:
        found: list[str] = []
        for group in self.catalogue.groups:
            own = group.template
            kind = _ELEMENT_OF_KIND.get(own.columns.kind.name, "")
            found += [own.parts[0].element if isinstance(own, StandardPartRows) else kind] * len(
                group.rows
            )
        return found

    def items(self, indices: Sequence[int]) -> list[Item]:
        statements, nodes = self.catalogue.statements(indices)
        facts = _reasoned(statements)
        return [
            replace(
                read_item(facts, node, self.names[index]),
                doubt=self.catalogue.doubt(index),
                has_material_column=self.catalogue.has_column(index, "material"),
            )
            for node, index in zip(nodes, indices, strict=True)
        ]


def _reasoned(statements: Statements) -> Facts:
    """Where the parts of a candidate's own file overlap is of no concern here."""
    return reason(statements, [each for each in all_hooks() if not each.needs_meshes]).facts


def _candidates(facts: Facts, *, assemblies: bool) -> dict[Node, str]:
    forest, found = tree(facts), dict[Node, str]()
    for root in forest.roots:
        if _is_a_list(facts, root):
            found |= {node: facts.name(node) for node in forest.children[root]}
            continue
        within = [node for node in forest.below(root) if assemblies or not forest.children[node]]
        designs = Counter(facts.node(node, OAM.hasDesign) for node in within)
        for node in within:
            design = facts.node(node, OAM.hasDesign)
            if design is None or designs[design] == 1:
                found[node] = facts.name(node)
            elif designs.pop(design, 0):
                found[node] = facts.name(design)
    # The top of a file that has only designs is no item.
    found = {
        n: name
        for n, name in found.items()
        if forest.children[n] or not facts.is_a(n, OAM.Assembly) or features_of(facts, n)
    }
    unused = (d for d in facts.instances(OAM.Design) if not facts.nodes(d, OAM.designOf))
    return found | {design: facts.name(design) for design in unused}


def _is_a_list(facts: Facts, root: Node) -> bool:
    """Whether an assembly only gathers its components, with nothing to join them."""
    joined = facts.subjects(OAM.withinAssembly, root) or facts.values(root, OAM.importedFrom)
    return bool(tree(facts).children[root]) and not joined


def _outlines(facts: Facts, node: Node) -> Outlines:
    geometries = (f.geometry for part in tree(facts).below(node) for f in features_of(facts, part))
    distinct = {(g.shape, g.internal, *g.sizes.items()): g for g in geometries}.values()
    box = read_box(facts, node)
    return Outlines(
        1,
        [(g.shape, g.internal, _columns(g.sizes.items())) for g in distinct],
        box.size[None] if box else None,
        _columns(read_loading(facts, node, OAM.hasRatings).items()),
        bool(shared_flag(facts, node, OAM.isHardened)),
    )


def _columns(values: Iterable[tuple[str, float]]) -> Mapping[str, Vector]:
    return {name: np.array([value]) for name, value in values}

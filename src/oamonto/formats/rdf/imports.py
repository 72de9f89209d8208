"""Finding what files import: in the package, by a catalog, or beside them. Nothing is fetched."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import BlankNode, NamedNode

from oamonto.errors import InputError, Place
from oamonto.files import read_head
from oamonto.formats.rdf import headers
from oamonto.formats.rdf.catalog import CATALOG, local_file, look_up
from oamonto.formats.rdf.copies import is_unedited
from oamonto.formats.rdf.document import read_document
from oamonto.graph.shipped import modules_as_written
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Term, local_name
from oamonto.graph.vocabulary import HOME, OAM, OWL, SH
from oamonto.resources import ONTOLOGY

_SUFFIXES = (".ttl", ".owl", ".rdf", ".owx", ".ofn", ".nt", ".jsonld", ".n3")


@dataclass(frozen=True, slots=True)
class Import:
    """One `owl:imports` statement."""

    importer: Node
    target: Term
    place: Place | None

    @property
    def folder(self) -> Path:
        return Path(self.place.file).parent if self.place else Path()

    @property
    def message(self) -> str:
        """What to tell the user if it does not resolve."""
        return f"The import <{self.target.value}> is not found, so what it says is left out."

    @property
    def remedy(self) -> str:
        return (
            "Nothing is fetched: name a copy of it among the files, put one beside the file that "
            f'imports it, or add <uri name="{self.target.value}" uri="FILE"/> to {CATALOG} there.'
        )


def open_imports(statements: Statements) -> list[Import]:
    """The imports that are not resolved. Resolving one takes its statement away."""
    found = [(node, term) for node, prop, term in statements if prop == OWL.imports]
    return [
        Import(node, term, statements.place_of_fact(node, OWL.imports, term))
        for node, term in dict.fromkeys(found)
    ]


def resolve_imports(statements: Statements, read: Callable[[Path], None]) -> None:
    """Have `read` add to the statements every file that they import, at any remove.

    Call it once the files that the user named are in, since those come before any other copy.
    """
    _Resolver(statements, read).run()


class _Resolver:
    def __init__(self, statements: Statements, read: Callable[[Path], None]) -> None:
        self._statements, self._read = statements, read
        self._present = headers.keys(statements)
        self._folders: dict[Path, None] = {}
        self._neighbours: dict[Path, Statements | InputError] = {}

    def run(self) -> None:
        statements, missing = self._statements, set[Import]()
        while waiting := [each for each in open_imports(statements) if each not in missing]:
            for each in waiting:
                self._folders[each.folder] = None
                if self._resolve(each):
                    statements.remove(each.importer, OWL.imports, each.target)
                else:
                    missing.add(each)
        for each in missing:
            if self._is_present(each.target.value):
                statements.remove(each.importer, OWL.imports, each.target)
        for node in headers.ontologies(statements):
            if statements.objects(node, OAM.inferredFrom):
                self._forget_inferred(node)

    def _resolve(self, wanted: Import) -> bool:
        if not isinstance(wanted.target, NamedNode):
            return False
        iri = wanted.target.value
        name = headers.without_version(iri, wanted.place)
        if headers.is_built_in(name):
            self._read_edited_copy(iri, wanted.folder)
            return True
        if not self._is_present(iri):
            self._read_sources(wanted)
        if self._is_present(iri):
            return True
        file = look_up(ONTOLOGY, name) if name.startswith(HOME) else None
        if file := file or next(self._places(wanted), None) or self._neighbour(wanted):
            self._add(file)
        return file is not None

    def _is_present(self, iri: str) -> bool:
        statements = self._statements
        # SHACL imports the prefixes of any node that declares some, an ontology or not.
        has_prefixes = any(
            n.value == iri and statements.objects(n, SH.declare) for n in statements.subjects()
        )
        return has_prefixes or headers.key(iri) in (*self._present, headers.key(statements.base))

    def _add(self, file: Path) -> None:
        if file.resolve() not in {each.resolve() for each in self._statements.files}:
            self._read(file)
            self._present = headers.keys(self._statements)

    def _read_edited_copy(self, iri: str, folder: Path) -> None:
        """Take in what a user has added to the copies that were exported beside a product."""
        is_root = headers.without_version(iri, None) == headers.ROOT.value != headers.key(iri)
        copy = look_up(folder, iri) if is_root else None
        if copy is None or copy.resolve().parent == ONTOLOGY:
            return
        names = {*modules_as_written(), *map(local_name, headers.RULE_MODULES)}
        for path in sorted(copy.parent.glob(f"*{copy.suffix}")):
            if path.stem in names and not is_unedited(path):
                self._add(path)

    def _read_sources(self, wanted: Import) -> None:
        """Read the files that a file of inferred facts was made from, if all are still there."""
        names = self._statements.objects(wanted.importer, OAM.inferredFrom)
        files = [wanted.folder / name.value for name in names if not Path(name.value).anchor]
        if all(map(os.path.isfile, files)):
            for file in files:
                self._add(file)

    def _forget_inferred(self, node: Node) -> None:
        statements = self._statements
        if lacking := statements.objects(node, OWL.imports):
            sources = ", ".join(name.value for name in statements.objects(node, OAM.inferredFrom))
            raise InputError(
                f"this file holds only what was inferred from {sources}, and "
                f"<{lacking[0].value}> is not found; name the product's own files",
                statements.place_of(node),
            )
        statements.remove(node)

    def _places(self, wanted: Import) -> Iterator[Path]:
        # Protégé uses the catalog beside the file that was opened for all that it imports.
        iri = wanted.target.value
        for folder in dict.fromkeys([wanted.folder, *self._folders]):
            if file := look_up(folder, iri):
                yield file
        if iri.startswith("file:") and (path := local_file(iri)):
            yield from filter(os.path.isfile, (path, wanted.folder / path.name))

    def _neighbour(self, wanted: Import) -> Path | None:
        """The file beside the importing one that declares the wanted ontology."""
        iri = headers.key(wanted.target.value)
        word = local_name(NamedNode(wanted.target.value))
        found, broken = dict[Path, Statements](), list[InputError]()
        for path in sorted(wanted.folder.glob("*")):
            if path.suffix.lower() in _SUFFIXES and path.is_file():
                document = self._document(path)
                if isinstance(document, Statements):
                    found |= {path: document} if iri in headers.keys(document) else {}
                elif word in (path.stem, path.name) or _mentions(path, iri):
                    broken.append(document)
        if broken and not found:
            raise broken[0]
        if len(set(map(_outline, found.values()))) > 1:
            names = " and ".join(path.name for path in found)
            cause = f"{names} all claim to be <{iri}>, and differ; name the right one as a file"
            raise InputError(cause, wanted.place)
        return next(iter(found), None)

    def _document(self, path: Path) -> Statements | InputError:
        if path not in self._neighbours:
            try:
                self._neighbours[path] = read_document(path)
            except InputError as error:
                self._neighbours[path] = error
        return self._neighbours[path]


def _mentions(path: Path, iri: str) -> bool:
    return os.access(path, os.R_OK) and iri in read_head(path)


def _outline(statements: Statements) -> frozenset[tuple[Term | None, ...]]:
    """The triples with their blank nodes left out, so that two saves of one ontology agree."""
    return frozenset(
        tuple(None if isinstance(term, BlankNode) else term for term in triple)
        for triple in statements
    )

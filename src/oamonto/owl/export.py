"""Saving a product, or what follows from it, as an ontology."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyoxigraph import BlankNode, NamedNode

from oamonto.errors import InputError, Place
from oamonto.files import refuse_to_overwrite, write_atomically
from oamonto.formats.rdf import headers
from oamonto.formats.rdf.catalog import CATALOG, module_entries, with_entries
from oamonto.formats.rdf.syntax import Syntax, syntax_to_write
from oamonto.formats.rdf.writer import to_text
from oamonto.graph.facts import Facts
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, escape_name
from oamonto.graph.vocabulary import OAM, OWL, RDF, RDFS
from oamonto.owl.derived import add_all_different, derived_facts, distinct_groups
from oamonto.owl.modules import module_files
from oamonto.owl.rules import PREFIXES, rules_of

_IMPORTS = "oamonto-imports"
_DERIVED_NOTE = "Written by oamonto, which ignores what is added here and overwrites it."


@dataclass(frozen=True)
class Saved:
    """What `Product.save` wrote."""

    files: list[Path]
    """The file that was asked for, then any that go with it."""
    triples: int
    """How many facts the first file holds."""

    def to_json(self) -> dict[str, Any]:
        return {"files": [str(path) for path in self.files], "triples": self.triples}


def save_product(statements: Statements, path: Path) -> Saved:
    """Write all that is asserted, rules too, as one ontology that imports the shipped one."""
    syntax, product = syntax_to_write(path), _as_ontology(statements)
    return _write({path: to_text(product, syntax)}, product, statements)


def save_for_protege(facts: Facts, path: Path) -> Saved:
    """Write the product with a catalog and a copy of all that it imports, to open offline."""
    syntax, name = syntax_to_write(path), headers.product_iri(facts.asserted)
    folder, product = path.parent / _IMPORTS, _as_ontology(facts.asserted)
    # owlready2 looks for an import in the file that is named as the end of its IRI.
    distinct = NamedNode(f"{headers.DISTINCT}{escape_name(path.stem)}-distinct")
    distinct_file = distinct.value.removeprefix(headers.DISTINCT) + ".owl"
    product.add(name, OWL.imports, distinct)
    copies = dict(module_files())
    entries = {name.value: path.name} | module_entries(f"{_IMPORTS}/{file}" for file in copies)
    copies[distinct_file] = to_text(_distinct(facts, distinct), Syntax.RDF_XML)
    entries[distinct.value] = f"{_IMPORTS}/{distinct_file}"
    texts = {path: to_text(product, syntax)} | {folder / file: copies[file] for file in copies}
    texts[path.parent / CATALOG] = with_entries(path.parent / CATALOG, entries)
    return _write(texts, product, facts.asserted)


def save_inferred(facts: Facts, path: Path) -> Saved:
    """Write what is inferred and computed as an ontology of its own, which imports the product."""
    syntax, asserted = syntax_to_write(path), facts.asserted
    product = headers.product_iri(asserted)
    name = NamedNode(headers.key(product.value) + "/inferred")
    given = {str(file) for file in asserted.named_files}
    others = [
        node
        for node in headers.ontologies(asserted)
        if isinstance(node, NamedNode) and (at := asserted.place_of(node)) and at.file in given
    ]
    result = _header(name, asserted, [product, *others, headers.ROOT_VERSION])
    result.add(name, RDFS.comment, _DERIVED_NOTE)
    for file in asserted.named_files:
        result.add(name, OAM.inferredFrom, _relative(file, path.resolve().parent))
    for subject, prop, term in derived_facts(facts):
        # A blank node of the product's file cannot be named in another.
        if not (isinstance(subject, BlankNode) or isinstance(term, BlankNode)):
            result.add(subject, prop, term)
    return _write({path: to_text(result, syntax)}, result, asserted)


def _as_ontology(statements: Statements) -> Statements:
    """The statements under one header, since a file can be only one ontology."""
    name, merged = headers.product_iri(statements), set(headers.ontologies(statements))
    result = _header(name, statements, [headers.ROOT_VERSION])
    for subject, prop, term in (*statements, *rules_of(statements)):
        if subject not in merged or subject == name:
            result.add(subject, prop, term)
        elif prop == OWL.imports:
            result.add(name, prop, term)
    return result


def _header(name: Node, product: Statements, imports: list[NamedNode]) -> Statements:
    result = Statements()
    result.base, result.prefixes = product.base, PREFIXES | product.prefixes
    result.add(name, RDF.type, OWL.Ontology)
    for other in imports:
        result.add(name, OWL.imports, other)
    return result


def _distinct(facts: Facts, name: NamedNode) -> Statements:
    """Which individuals differ. It is a file apart so that the product's own never goes stale."""
    result = _header(name, facts.asserted, [headers.ROOT_VERSION])
    result.add(name, RDFS.comment, _DERIVED_NOTE)
    for group in distinct_groups(facts):
        if len(named := [node for node in group if not isinstance(node, BlankNode)]) > 1:
            add_all_different(result, list(named))
    return result


def _relative(file: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), folder)).as_posix()
    except ValueError:  # on another drive
        return file.name


def _write(texts: dict[Path, str], main: Statements, source: Statements) -> Saved:
    for path in texts:
        if path.is_dir():
            raise InputError("this is a folder; name a file in it", Place(str(path)))
        refuse_to_overwrite(path, source.files)
    # The main file comes last, so that whoever waits for it finds its imports there.
    for path in reversed(texts):
        write_atomically(path, texts[path])
    return Saved(list(texts), len(set(main)))

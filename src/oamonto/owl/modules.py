"""The shipped ontology for other tools: as files of RDF/XML, and as owlready2 objects."""

from dataclasses import dataclass
from functools import cache
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from oamonto.files import write_atomically
from oamonto.formats.rdf import headers
from oamonto.formats.rdf.catalog import CATALOG, module_entries, with_entries
from oamonto.formats.rdf.copies import sealed
from oamonto.formats.rdf.syntax import Syntax
from oamonto.formats.rdf.writer import to_text
from oamonto.graph.shipped import modules_as_written
from oamonto.graph.terms import local_name
from oamonto.graph.vocabulary import CPM, FB, HOME, OAM, OWL, VERSIONS
from oamonto.owl.rules import shipped_rules

if TYPE_CHECKING:
    import owlready2


@dataclass(frozen=True)
class Ontology:
    """The ontology in an owlready2 world. Terms are attributes of a namespace: `.oam.Part`."""

    world: "owlready2.World"
    cpm: "owlready2.Namespace"
    oam: "owlready2.Namespace"
    fb: "owlready2.Namespace"


@cache
def module_files() -> dict[str, str]:
    """The text of each module by its file's name, which is where owlready2 looks for an import."""
    rules = {local_name(name): shipped_rules(name) for name in headers.RULE_MODULES}
    return {
        f"{name}.owl": sealed(to_text(module, Syntax.RDF_XML))
        for name, module in (modules_as_written() | rules).items()
    }


def save_ontology(folder: str | PathLike[str]) -> Path:
    """Write the ontology's modules as RDF/XML, with a catalog. Returns the file to open."""
    folder, texts = Path(folder), module_files()
    catalog = with_entries(folder / CATALOG, module_entries(texts))
    for name, text in (texts | {CATALOG: catalog}).items():
        write_atomically(folder / name, text)
    return folder / f"{local_name(headers.ROOT)}.owl"


def load_ontology(world: "owlready2.World | None" = None) -> Ontology:
    """Load the ontology into an owlready2 world, by default owlready2's own, without a product.

    A saved product can then be loaded into that world, and nothing is fetched.
    """
    import owlready2

    world = owlready2.default_world if world is None else world
    modules = modules_as_written() | {local_name(headers.RULES): shipped_rules(headers.RULES)}

    def load(name: str) -> "owlready2.Ontology":
        ontology = world.get_ontology(HOME + name)
        if not ontology.loaded:
            for _, prop, imported in modules[name]:
                if prop == OWL.imports:
                    load(imported.value.removeprefix(HOME))
            ontology.load(fileobj=BytesIO(module_files()[f"{name}.owl"].encode()))
        return ontology

    root = load(local_name(headers.ROOT))
    # owlready2 knows an ontology by its IRI alone, and a saved product imports a version's.
    for version in VERSIONS:
        alias = world.get_ontology(f"{HOME}{version}/{local_name(headers.ROOT)}")
        if not alias.loaded:
            alias.loaded = True
            alias.imported_ontologies.append(root)
    return Ontology(world, *(root.get_namespace(str(each)) for each in (CPM, OAM, FB)))

"""Putting a reasoned product on a SPARQL server, as one named graph."""

import re
import secrets
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Store

from oamonto.analyses.check import product_name
from oamonto.cache import digest
from oamonto.errors import InputError, Place
from oamonto.formats.loader import Format, format_of
from oamonto.graph.shipped import shipped_ontology
from oamonto.graph.statements import UNNAMED_BASE, Statements
from oamonto.graph.terms import to_value
from oamonto.graph.vocabulary import DCTERMS, OAM, PREFIXES, RDF
from oamonto.pipeline import Reasoned, reason
from oamonto.progress import announce
from oamonto.sharing.endpoint import ONTOLOGY_GRAPH, Endpoint

NAMESPACE = NamedNode("http://purl.org/vocab/vann/preferredNamespaceUri")
TRIPLES_A_REQUEST = 10_000

_UPLOADS = "urn:oamonto:upload:"
_SECONDS_TO_FINISH = 24 * 3600


@dataclass(frozen=True)
class Published:
    """What `publish` put on the server."""

    product: str
    graph: str
    triples: int

    def to_json(self) -> dict[str, Any]:
        return {"product": self.product, "graph": self.graph, "triples": self.triples}


def graph_name(asserted: Statements, chosen: str | None = None) -> NamedNode:
    """The graph that was asked for, or else the product's namespace without its `#`."""
    if chosen is None and asserted.base == UNNAMED_BASE:
        raise InputError("the files name no product, so name its graph with --graph")
    try:
        name = NamedNode(asserted.base.rstrip("#/") if chosen is None else chosen)
    except ValueError:
        raise InputError(f"'{chosen}' is not an IRI, such as https://example.org/x") from None
    if name == ONTOLOGY_GRAPH or name.value + "#" in PREFIXES.values():
        raise InputError(f"{name} names an ontology; name the product's graph with --graph")
    return name


def files_by_product(asserted: Statements) -> list[list[Path]]:
    """The files of each product: the one with its topmost assembly, and all rules and RDF."""
    tops = {s for s, prop, term in asserted if prop == RDF.type and term == OAM.Assembly}
    for subject, prop, term in asserted:
        if prop in (OAM.hasComponent, OAM.componentOf):
            tops -= {term if prop == OAM.hasComponent else subject}
    homes = {place.file for top in tops if (place := asserted.place_of(top))}
    files = asserted.named_files
    own = [path for path in files if str(path) in homes]
    if len(own) < 2:
        return [files]
    shared = [path for path in files if path not in own]
    for path in shared:
        if format_of(path) not in (Format.RDF, Format.RULES):
            cause = f"which of {len(own)} products this amends is not clear; publish each alone"
            raise InputError(cause, Place(str(path)))
    return [[path, *shared] for path in own]


def publish(reasoned: Reasoned, endpoint: Endpoint, graph: str | None = None) -> Published:
    """Replace a product's graph with all that is asserted, inferred and computed about it.

    The shipped ontology goes into a graph of its own, so that a query over many products meets
    each of its facts once.
    """
    name, title = graph_name(reasoned.asserted, graph), product_name(reasoned.facts)
    ontology = _ontology()
    edition = Literal(digest(path.read_bytes() for path in shipped_ontology().files))
    stamp = Quad(ONTOLOGY_GRAPH, DCTERMS.identifier, edition)
    if not endpoint.answer(f"ASK {{ GRAPH {ONTOLOGY_GRAPH} {{ {stamp.triple} }} }}").truth:
        replace_graph(endpoint, ONTOLOGY_GRAPH, [stamp, *ontology])
    header = [
        Quad(name, DCTERMS.conformsTo, ONTOLOGY_GRAPH),
        Quad(name, DCTERMS.title, Literal(title)),
        Quad(name, NAMESPACE, Literal(reasoned.asserted.base)),
    ]

    def quads() -> Iterator[Quad]:
        yield from header
        yield from (q for q in reasoned.facts.store if q not in ontology and q not in header)

    return Published(title, name.value, replace_graph(endpoint, name, quads()))


@cache
def _ontology() -> Store:
    return reason(Statements(), hooks=[]).facts.store


def replace_graph(endpoint: Endpoint, name: NamedNode, quads: Iterable[Quad]) -> int:
    """Upload under another name, count, and only then move. Returns the number of triples."""
    draft = NamedNode(f"{_UPLOADS}{int(time.time())}:{secrets.token_hex(8)}")
    # Made before anything is sent, this fails early where the server takes no updates.
    endpoint.update(f"DROP SILENT GRAPH {draft}")
    try:
        sent, distinct = _upload(endpoint, draft, quads)
        count = f"SELECT (COUNT(*) AS ?triples) {{ GRAPH {draft} {{ ?s ?p ?o }} }}"
        arrived = endpoint.number(count)
        if not distinct <= arrived <= sent:
            raise endpoint.error(f"of {sent:,} triples, the server kept {arrived:,}")
    except BaseException as error:
        with suppress(InputError):
            endpoint.update(f"DROP SILENT GRAPH {draft}")
        if isinstance(error, InputError):
            raise InputError(f"{error.cause}; nothing was replaced", error.place) from None
        raise
    # No clean-up follows a failure here: the server may still be moving the draft.
    endpoint.update(f"MOVE {draft} TO {name}")
    if endpoint.number(count.replace(str(draft), str(name))) != arrived:
        raise endpoint.error(f"after the upload, {name} does not have its {arrived:,} triples")
    _drop_abandoned(endpoint)
    return arrived


def _upload(endpoint: Endpoint, graph: NamedNode, quads: Iterable[Quad]) -> tuple[int, int]:
    """Returns how many triples there are, and how many if 1, 1.0 and true are one value."""
    batch: list[str] = []
    with_blanks: list[str] = []  # a blank node is the same node within one request only
    numbers, sent, numeric = set[int](), 0, 0
    for sent, (subject, prop, term, _) in enumerate(quads, 1):
        is_blank = isinstance(subject, BlankNode) or isinstance(term, BlankNode)
        (with_blanks if is_blank else batch).append(f"{subject} {prop} {term} .\n")
        if isinstance(term, Literal) and isinstance(value := to_value(term), int | float):
            numeric += 1
            numbers.add(hash((subject, prop, f"{value + 0:.6g}")))
        if len(batch) == TRIPLES_A_REQUEST:
            announce(f"uploading triple {sent:,}")
            endpoint.add(graph, "".join(batch))
            batch.clear()
    for rest in filter(None, (batch, with_blanks)):
        endpoint.add(graph, "".join(rest))
    return sent, sent - numeric + len(numbers)


def _drop_abandoned(endpoint: Endpoint) -> None:
    """Remove what uploads left that were killed long ago. A recent one may still be running."""
    query = f"SELECT DISTINCT ?g {{ GRAPH ?g {{ ?name {DCTERMS.conformsTo} {ONTOLOGY_GRAPH} }} }}"
    with suppress(InputError):
        for (graph,) in endpoint.select(query):
            started = re.fullmatch(rf"<{_UPLOADS}(\d+):\w+>", str(graph))
            if started and int(started[1]) < time.time() - _SECONDS_TO_FINISH:
                endpoint.update(f"DROP SILENT GRAPH {graph}")

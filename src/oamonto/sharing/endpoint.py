"""A SPARQL 1.1 server: where its services are, and whole answers despite its row limit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from urllib.parse import urlencode, urlsplit

from pyoxigraph import Literal, NamedNode

from oamonto.errors import InputError, Place
from oamonto.graph.arithmetic import with_safe_arithmetic, with_true_division
from oamonto.graph.sparql import linear
from oamonto.graph.terms import Term
from oamonto.graph.vocabulary import DCTERMS, HOME, VERSIONS, XSD
from oamonto.progress import announce
from oamonto.sharing.clauses import (
    as_select,
    form_of,
    is_distinct,
    split_prologue,
    usual_prefixes,
    with_sort_keys,
    without_dataset,
    without_slice,
)
from oamonto.sharing.results import QueryResult, Terms, constructed, read_table
from oamonto.sharing.transport import Refused, Response, Transport, checked_url

ONTOLOGY_GRAPH = NamedNode(HOME + VERSIONS[0])
"""The named graph with the shipped ontology. Each product's graph says that it conforms to it.

It keeps the first version's name, so that all releases find each other's products.
"""

MOST_FORM_BYTES = 200_000
"""A longer update is posted directly: Jetty takes no longer form by default, Fuseki 1 MiB."""

_FORM = "application/x-www-form-urlencoded"
_JSON = "application/sparql-results+json"
_SERVICE_NAME = r"/(sparql(-auth|-graph-crud(-auth)?)?|query|update|store|data|statements)/?$|/$"
_WRONG_SERVICE = (400, 404, 405, 406, 415)
_ROUNDED = (XSD.double, XSD.float)


@dataclass(frozen=True)
class _Service:
    url: str
    software: str


class Endpoint:
    """A server, given by its own URL or that of one of its services. Failures are InputErrors.

    Queries get the usual prefixes. With `graphs`, those named graphs are the default graph.
    """

    def __init__(self, url: str, update_url: str | None = None) -> None:
        self.url = checked_url(url)
        self._given_update_url = update_url and checked_url(update_url)
        self._transport = Transport(self.url)

    def products(self) -> list[NamedNode]:
        """The named graphs that `publish` has made."""
        marked = f"?name {DCTERMS.conformsTo} {ONTOLOGY_GRAPH}"
        rows = self.select(f"SELECT ?graph ?name {{ GRAPH ?graph {{ {marked} }} }}")
        # An unfinished upload has the mark too, but lies under another name.
        return sorted({g for g, name in rows if g == name and isinstance(g, NamedNode)}, key=str)

    def select(self, query: str, graphs: Sequence[NamedNode] = ()) -> list[Terms]:
        """All rows of a SELECT, each with its terms in the order of the variables."""
        return self.answer(query, graphs).rows

    def answer(self, query: str, graphs: Sequence[NamedNode] = ()) -> QueryResult:
        """The whole answer to a SELECT, an ASK or a CONSTRUCT."""
        prologue, body = split_prologue(query)
        prologue = usual_prefixes(query) + prologue
        if (form := form_of(query)) == "DESCRIBE":
            raise InputError(
                "a server may silently cut the answer to DESCRIBE short; use CONSTRUCT"
            )
        if form == "CONSTRUCT":  # only rows can be paged, so the triples are made from those
            template, select = as_select(body)
            return constructed(prologue + template, self.answer(prologue + select, graphs))
        if self._query_service.software == "oxigraph":
            body = linear(body)
        body = with_true_division(body) if self.is_virtuoso else with_safe_arithmetic(body)
        table = self._table(prologue + body, graphs)
        if form == "ASK" or not (_may_be_cut(table) or self._rounded(table)):
            return table
        return self._carefully(prologue, body, graphs, table)

    def update(self, update: str) -> None:
        """Run a SPARQL update as one transaction."""
        self._update(self._update_url, update)

    def add(self, graph: NamedNode, triples: str) -> None:
        """Add N-Triples to a named graph."""
        services = {"oxigraph": "store", "virtuoso": "sparql-graph-crud"}
        if service := services.get(self._query_service.software):
            is_locked = self._update_url.endswith("-auth")
            url = self._sibling(service + ("-auth" if is_locked else ""), self._update_url)
            url += ("&" if "?" in url else "?") + urlencode({"graph": graph.value})
            try:
                self._transport.post(url, triples.encode(), "text/turtle")
            except Refused as error:  # a proxy in front may pass on no Graph Store requests
                if error.status not in (404, 405):
                    raise
            else:
                return
        self.update(f"INSERT DATA {{ GRAPH {graph} {{\n{triples}}} }}")

    def error(self, cause: str) -> InputError:
        return InputError(cause, Place(self.url.partition("?")[0]))

    @property
    def is_virtuoso(self) -> bool:
        return self._query_service.software == "virtuoso"

    def _carefully(
        self, prologue: str, body: str, graphs: Sequence[NamedNode], first: QueryResult
    ) -> QueryResult:
        """Ask again, in pages if rows were cut off, and for the digits that were left out."""
        width, size = len(first.variables), len(first.rows)
        body, dataset = without_dataset(body)

        def count(select: str) -> int:
            query = f"{prologue}SELECT (COUNT(*) AS ?rowsInAll) {dataset} {{ {{ {select}\n}} }}"
            return self.number(query, graphs)

        total = count(body) if _may_be_cut(first) else size
        if total == size and not self._rounded(first):
            return first
        body, keys, added = with_sort_keys(body, first.variables)
        names, wanted = first.variables + added, slice(None)
        # More columns tell rows apart that DISTINCT had joined, so it and LIMIT are left to us.
        if may_repeat := bool(added) and is_distinct(body):
            body, wanted = without_slice(body)
            total = count(body)
        columns = [f"?{name}" for name in names]
        order = " ".join([*keys, *columns])
        # Later pages may have numbers in columns where the first has none.
        digits = [f"(STR({c}) AS {c}_digits)" for c in columns] if self.is_virtuoso else []
        head = f"{prologue}SELECT {' '.join(columns + digits)} {dataset}"
        # Virtuoso sorts only so many rows for a LIMIT beside an ORDER BY, and any number below it.
        inner = f"{{ {{ {body}\n}} }} ORDER BY {order}"
        nested = f"{{ {{ SELECT {' '.join(columns)} {inner} }} }}" if self.is_virtuoso else inner
        rows: list[Terms] = []
        while len(rows) < total:
            announce(f"fetching row {len(rows):,} of {total:,}")
            page = self._table(f"{head} {nested} LIMIT {size} OFFSET {len(rows)}", graphs).rows
            if not page:
                break
            rows += [_with_digits(row, len(names))[:width] for row in page]
        if len(rows) != total or (total > size and count(body) != total):
            raise self.error(
                f"of {total:,} rows, {len(rows):,} arrived;"
                " the data may have changed, so run the query again"
            )
        rows = list(dict.fromkeys(rows))[wanted] if may_repeat else rows
        return replace(first, rows=rows, row_limit=None)

    def _rounded(self, table: QueryResult) -> bool:
        """Virtuoso writes 1000.013 as 1000.01, unless it is asked for the number's text."""
        return self.is_virtuoso and any(map(_is_float, (t for row in table.rows for t in row)))

    def number(self, query: str, graphs: Sequence[NamedNode] = ()) -> int:
        """The answer to a query that counts."""
        match self._table(query, graphs).rows:
            case [(Literal(value=text),)] if text.isdecimal():
                return int(text)
        raise self.error("the server did not answer a count with a number")

    def _table(self, query: str, graphs: Sequence[NamedNode]) -> QueryResult:
        try:
            return read_table(self._query(self._query_service.url, query, graphs))
        except InputError:
            raise
        except ValueError:
            raise self.error("the server's answer is cut off, or is not SPARQL results") from None

    def _query(self, url: str, query: str, graphs: Sequence[NamedNode]) -> Response:
        fields = [("query", query), *(("default-graph-uri", graph.value) for graph in graphs)]
        return self._transport.post(url, urlencode(fields).encode(), _FORM, _JSON)

    def _update(self, url: str, update: str) -> None:
        # Virtuoso commits row by row unless it is told otherwise.
        text = f"DEFINE sql:log-enable 1 {update}" if self.is_virtuoso else update
        form, accept = urlencode({"update": text}).encode(), f"{_JSON}, */*"
        if len(form) > MOST_FORM_BYTES:
            try:
                self._transport.post(url, text.encode(), "application/sparql-update", accept)
            except Refused as error:  # some servers take forms alone
                if error.status not in _WRONG_SERVICE:
                    raise
            else:
                return
        self._transport.post(url, form, _FORM, accept)

    @cached_property
    def _query_service(self) -> _Service:
        failure = "it is not SPARQL results"
        for url in dict.fromkeys([self.url, *map(self._sibling, ["query", "sparql", ""])]):
            try:
                response = self._query(url, "ASK {}", ())
                read_table(response)
            except Refused as error:
                if error.status not in _WRONG_SERVICE:
                    raise
                failure = error.cause if url == self.url else failure
            except InputError:
                raise
            except ValueError:
                continue
            else:
                software = response.headers.get("Server", "").partition("/")[0].lower()
                # A proxy may hide the name, but not the way in which Virtuoso answers an ASK.
                if software == "virtuoso" or b"__ASK_RETVAL" in response.body:
                    # Its /sparql never asks who is calling.
                    is_open = self._transport.has_user and url.endswith("/sparql")
                    return _Service(url + "-auth" if is_open else url, "virtuoso")
                return _Service(url, software)
        raise self.error(f"no SPARQL query service was found at or near this URL ({failure})")

    @cached_property
    def _update_url(self) -> str:
        """The first likely URL that accepts an update which changes nothing."""
        query_url = self._query_service.url
        if self._given_update_url or self.is_virtuoso:
            return self._given_update_url or query_url
        for url in dict.fromkeys([self.url, *map(self._sibling, ["update", "statements"])]):
            try:
                self._update(url, f"DROP SILENT GRAPH <{HOME}nothing>")
            except Refused as error:
                if error.status not in _WRONG_SERVICE:
                    raise
            else:
                return url
        raise self.error(
            "no SPARQL update service was found at or near this URL; name it with --update"
        )

    def _sibling(self, name: str, url: str | None = None) -> str:
        parts = urlsplit(url or self.url)
        base = re.sub(_SERVICE_NAME, "", parts.path)
        return parts._replace(path=f"{base}/{name}" if name else base).geturl()


def _is_float(term: Term | None) -> bool:
    return isinstance(term, Literal) and term.datatype in _ROUNDED


def _may_be_cut(table: QueryResult) -> bool:
    """Some servers cut an answer without saying so, and then at a round number."""
    size = len(table.rows)
    is_round = size % 100 == 0 or size % 512 == 0
    return size > 0 and (table.row_limit is not None or is_round)


def _with_digits(row: Terms, width: int) -> Terms:
    terms, texts = row[:width], row[width:] or [None] * width
    return tuple(
        Literal(text.value, datatype=term.datatype)
        if text is not None and isinstance(term, Literal) and _is_float(term)
        else term
        for term, text in zip(terms, texts, strict=True)
    )

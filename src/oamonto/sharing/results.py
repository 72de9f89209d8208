"""Reading what a SPARQL server answers."""

import json
from dataclasses import dataclass
from typing import Any, cast

from pyoxigraph import BlankNode, Literal, NamedNode, QueryTriples, Store

from oamonto.graph.terms import Term
from oamonto.graph.vocabulary import XSD
from oamonto.sharing.transport import Response

Terms = tuple[Term | None, ...]

# Virtuoso 7.2 answers an ASK as a table with this column, in which a row means yes.
_ASK_COLUMN = "__ASK_RETVAL"


@dataclass(frozen=True)
class QueryResult:
    """The rows of a SELECT, the triples of a CONSTRUCT, or the truth of an ASK."""

    variables: list[str]
    rows: list[Terms]
    truth: bool | None = None
    row_limit: int | None = None
    """The number of rows at which the server says that it stopped."""


def read_table(response: Response) -> QueryResult:
    """SPARQL results in JSON. Raises ValueError if the response is anything else."""
    try:
        document = json.loads(response.body)
        if "boolean" in document:
            return QueryResult([], [], document["boolean"] is True)
        variables, bindings = document["head"]["vars"], document["results"]["bindings"]
        rows = [tuple(_term(row.get(name)) for name in variables) for row in bindings]
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(error) from None
    if variables == [_ASK_COLUMN]:
        return QueryResult([], [], any(term and term.value == "1" for (term,) in rows))
    return QueryResult(variables, rows, None, _row_limit(response))


def constructed(template: str, table: QueryResult) -> QueryResult:
    """The triples that `CONSTRUCT { ... }` makes of some rows."""
    # VALUES takes no blank node, so each has a name for the while.
    blanks = {t for row in table.rows for t in row if isinstance(t, BlankNode)}
    names: dict[Any, Any] = {node: NamedNode(f"urn:oamonto:blank:{node.value}") for node in blanks}
    lines = (" ".join(str(names.get(t, t) or "UNDEF") for t in row) for row in table.rows)
    head = " ".join(f"?{name}" for name in table.variables)
    values = f"VALUES ({head}) {{ {' '.join(f'({line})' for line in lines)} }}"
    nodes = {name: node for node, name in names.items()}
    triples = cast(QueryTriples, Store().query(f"{template} WHERE {{ {values} }}"))
    rows = [tuple(nodes.get(term, term) for term in triple) for triple in triples]
    return QueryResult(["subject", "predicate", "object"], list(dict.fromkeys(rows)))


def _row_limit(response: Response) -> int | None:
    limit = response.headers.get("X-SPARQL-MaxRows", "")
    return int(limit) if limit.isdecimal() else None


def _term(said: dict[str, str] | None) -> Term | None:
    if said is None:
        return None
    kind, value = said["type"], said["value"]
    if kind == "uri":
        return NamedNode(value)
    if kind == "bnode":  # a server's label, such as nodeID://b1, need not be a legal one
        return BlankNode("b" + value.encode().hex())
    if language := said.get("xml:lang"):
        return Literal(value, language=language)
    datatype = NamedNode(said["datatype"]) if "datatype" in said else XSD.string
    if datatype == XSD.boolean:
        value = {"1": "true", "0": "false"}.get(value, value)
    return Literal(value, datatype=datatype)

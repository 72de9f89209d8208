"""pySHACL's verdict on the nodes that the screen could not clear."""

import logging
import re
import warnings
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from pyoxigraph import NamedNode, RdfFormat, Triple, parse

from oamonto.errors import InputError
from oamonto.graph.facts import Facts
from oamonto.graph.property_table import as_stored
from oamonto.graph.terms import Term
from oamonto.graph.vocabulary import SH

# Both libraries log what they then raise or report, which would reach standard error.
_LOG = logging.getLogger(__name__)
for _logger in (_LOG, logging.getLogger("rdflib")):
    _logger.addHandler(logging.NullHandler())
# What pySHACL and the libraries below it raise over a shape that is ill-formed.
_MALFORMED = (
    RuntimeError,
    ValueError,
    TypeError,
    LookupError,
    AssertionError,
    SyntaxError,
    re.error,
)


@dataclass(frozen=True)
class ShaclResult:
    """A SHACL validation result. `shape` is in N-Triples form."""

    shape: str
    focus: Term
    value: Term | None
    path: NamedNode | None
    message: str


def judge(facts: Facts, triples: str, shape: Term, nodes: Iterable[Term]) -> list[ShaclResult]:
    """The results of validating nodes of the facts against one shape of a shapes graph."""
    from pyshacl.errors import ReportableRuntimeError
    from pyshacl.pytypes import SHACLExecutor
    from pyshacl.shapes_graph import ShapesGraph
    from rdflib import Graph

    from oamonto.validation.rdflib_view import GraphView, to_rdflib

    said = [quad.triple for quad in parse(triples, format=RdfFormat.N_TRIPLES)]
    datatypes = {triple.object for triple in said if triple.predicate == SH.datatype}
    top, data = to_rdflib(shape), Graph(GraphView(facts, datatypes), bind_namespaces="none")
    focus: list[Any] = [to_rdflib(node) for node in nodes]
    try:
        with warnings.catch_warnings(action="ignore"):
            shapes = ShapesGraph(_shapes_graph(said, top, datatypes), logger=_LOG).shapes
            judged = next(each for each in shapes if each.node == top)
            _, reports = judged.validate(SHACLExecutor(), data, focus=focus)
    except ReportableRuntimeError as error:
        raise InputError(str(error.message).partition("\n")[0]) from None
    except _MALFORMED as error:
        raise InputError(f"pySHACL cannot use it ({type(error).__name__}: {error})") from None
    return [_result(node, report) for _, node, report in reports]


def _shapes_graph(triples: list[Triple], top: Any, datatypes: Collection[object]) -> Any:
    from rdflib import RDF, SH, Graph

    from oamonto.validation.rdflib_view import is_narrowed, to_rdflib

    # The numbers of the shapes are spelt as those of the data are.
    graph = Graph(bind_namespaces="core")
    for subject, prop, term in triples:
        value = term if is_narrowed(term, datatypes) else as_stored(term)
        graph.add((to_rdflib(subject), to_rdflib(prop), to_rdflib(value)))
    graph.add((top, RDF.type, SH.PropertyShape if (top, SH.path, None) in graph else SH.NodeShape))
    return graph


def _result(node: Any, report: list[Any]) -> ShaclResult:
    from oamonto.validation.rdflib_view import from_rdflib

    said: dict[str, Any] = {
        prop.fragment: from_rdflib(value[1] if isinstance(value, tuple) else value)
        for subject, prop, value in report
        if subject == node
    }
    path, message = said.get("resultPath"), said.get("resultMessage")
    return ShaclResult(
        str(said["sourceShape"]),
        said["focusNode"],
        said.get("value"),
        path if isinstance(path, NamedNode) else None,
        message.value if message else "",
    )

"""Turtle for people to read: a paragraph a subject, blank nodes and lists in place, bare numbers.

rdflib's writer rounds doubles to seven digits, and Oxigraph's nests nothing.
"""

import re
from collections import Counter
from collections.abc import Mapping

from pyoxigraph import BlankNode, Literal, NamedNode

from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Term
from oamonto.graph.vocabulary import RDF, RDFS, XSD

_WIDTH = 100
_MAX_INDENT = 20
_LETTER = (
    r"A-Za-z0-9_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u3001-\uD7FF"
)
_LOCAL = re.compile(rf"(?![.-])(?>[{_LETTER}.-]|%[0-9A-Fa-f]{{2}})++(?<!\.)")
_DECIMAL = r"[+-]?[0-9]+(\.[0-9]+)?"
_BARE = {
    XSD.integer: re.compile(r"[+-]?[0-9]+"),
    XSD.decimal: re.compile(r"[+-]?[0-9]+\.[0-9]+"),
    XSD.double: re.compile(_DECIMAL + r"[eE][+-]?[0-9]+"),
    XSD.boolean: re.compile("true|false"),
}
_FIRST = {RDF.type: 0, RDFS.label: 1}


def to_turtle(statements: Statements, prefixes: Mapping[str, str]) -> str:
    """The statements in their order, with those of the prefixes that they need."""
    return _TurtleWriter(statements, prefixes).text()


class _TurtleWriter:
    def __init__(self, statements: Statements, prefixes: Mapping[str, str]) -> None:
        self._statements = statements
        self._prefixes = sorted(prefixes.items(), key=lambda item: (-len(item[1]), item[0]))
        self._used = {"": prefixes[""]}
        self._uses = Counter[Term](term for _, _, term in statements if isinstance(term, BlankNode))
        self._names: dict[Node, str] = {}
        self._written: set[Node] = set()

    def text(self) -> str:
        subjects = self._statements.subjects()
        # A blank node that is used once waits to be nested; one in a cycle is left over at the end.
        tops = [node for node in subjects if self._uses[node] != 1]
        paragraphs = [self._paragraph(n) for n in (*tops, *subjects) if n not in self._written]
        head = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in sorted(self._used.items()))
        return "\n".join([head, *paragraphs])

    def _paragraph(self, subject: Node) -> str:
        self._written.add(subject)
        is_unused = isinstance(subject, BlankNode) and subject not in self._uses
        name = "[]" if is_unused else self._name(subject)
        return name + " " + " ;\n    ".join(self._properties(subject, 1)) + " .\n"

    def _properties(self, subject: Node, depth: int) -> list[str]:
        values: dict[NamedNode, list[str]] = {}
        for prop, term in sorted(
            self._statements.about(subject), key=lambda e: _FIRST.get(e[0], 2)
        ):
            values.setdefault(prop, []).append(self._term(term, depth + 1))
        lines = []
        for prop, texts in values.items():
            verb = "a" if prop == RDF.type else self._name(prop)
            lines.append(f"{verb} {_joined(texts, ' ,', depth + 1, len(verb))}")
        return lines

    def _term(self, term: Term, depth: int) -> str:
        if isinstance(term, Literal):
            return self._literal(term)
        if isinstance(term, NamedNode):
            return "( )" if term == RDF.nil else self._name(term)
        if self._uses[term] > 1 or term in self._written or depth > _MAX_INDENT:
            return self._name(term)
        if cells := self._cells(term):
            self._written.update(cells)
            items = [self._term(item, depth) for item in cells.values()]
            return f"( {_joined(items, '', depth)} )"
        self._written.add(term)
        return f"[ {_joined(self._properties(term, depth + 1), ' ;', depth + 1)} ]"

    def _cells(self, node: Term) -> dict[Node, Term]:
        """The cells of a list with their members, if nothing else is said of any of them."""
        cells: dict[Node, Term] = {}
        while isinstance(node, BlankNode) and self._uses[node] == 1 and node not in cells:
            said = self._statements.about(node)
            found = dict(said)
            if len(said) != 2 or found.keys() != {RDF.first, RDF.rest} or node in self._written:
                break
            cells[node], node = found[RDF.first], found[RDF.rest]
        return cells if node == RDF.nil else {}

    def _literal(self, literal: Literal) -> str:
        text, datatype = literal.value, literal.datatype
        if literal.language or datatype == XSD.string:
            return str(literal)
        if datatype == XSD.double and re.fullmatch(_DECIMAL, text):
            return text + "e0"
        if datatype in _BARE and _BARE[datatype].fullmatch(text):
            return text
        return f"{Literal(text)}^^{self._name(datatype)}"

    def _name(self, node: Node) -> str:
        if node not in self._names:
            is_blank = isinstance(node, BlankNode)
            self._names[node] = f"_:b{len(self._names)}" if is_blank else self._short(node.value)
        return self._names[node]

    def _short(self, iri: str) -> str:
        for name, namespace in self._prefixes:
            if iri.startswith(namespace) and _LOCAL.fullmatch(iri, len(namespace)):
                self._used[name] = namespace
                return f"{name}:{iri[len(namespace) :]}"
        return f"<{iri}>"


def _joined(texts: list[str], mark: str, depth: int, taken: int = 0) -> str:
    """Texts on one line if they fit, or else one a line."""
    line = f"{mark} ".join(texts)
    if "\n" not in line and 4 * depth + taken + len(line) <= _WIDTH:
        return line
    return f"{mark}\n{'    ' * depth}".join(texts)

"""Writing RDF/XML, one element a subject.

Oxigraph's writer makes an element of any class name, even one that XML does not allow.
"""

import re
from collections.abc import Mapping

from pyoxigraph import BlankNode, Literal, NamedNode

from oamonto.errors import InputError
from oamonto.formats.rdf.plain_xml import IN_TEXT, IN_VALUES
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Term
from oamonto.graph.vocabulary import RDF, XSD

_LETTER = "A-Za-z_À-ÖØ-öø-ıΑ-ΡΣ-ώА-яぁ-ゔァ-ヺ一-龥가-힣"
_LAST_NAME = re.compile(rf"[{_LETTER}][{_LETTER}0-9.-]{{0,200}}$")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_rdf_xml(statements: Statements, prefixes: Mapping[str, str]) -> str:
    """The statements in their order. Raises InputError for what XML cannot hold."""
    writer = _RdfXmlWriter(prefixes)
    body = "".join(writer.element(node, statements.about(node)) for node in statements.subjects())
    declared = "".join(
        f'\n    xmlns{":" if prefix else ""}{prefix}="{namespace.translate(IN_VALUES)}"'
        for prefix, namespace in sorted(writer.used.items())
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{declared}>\n{body}</rdf:RDF>\n'


class _RdfXmlWriter:
    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._prefixes = {iri: p for p, iri in prefixes.items() if not p.lower().startswith("xml")}
        self._prefixes[str(RDF)] = "rdf"
        self._tags: dict[NamedNode, str | None] = {}
        self.used = {p: iri for iri, p in self._prefixes.items() if p in ("", "rdf")}

    def element(self, subject: Node, said: list[tuple[NamedNode, Term]]) -> str:
        classes = (term for prop, term in said if prop == RDF.type and term not in RDF)
        cls = next((c for c in classes if isinstance(c, NamedNode) and self._tag(c)), None)
        tag = self._tag(cls) if cls else "rdf:Description"
        lines = [self._property(subject, *each) for each in said if each != (RDF.type, cls)]
        opening = f"\n  <{tag} {_reference(subject, 'about')}"
        return f"{opening}>\n{''.join(lines)}  </{tag}>\n" if lines else f"{opening}/>\n"

    def _property(self, subject: Node, prop: NamedNode, term: Term) -> str:
        if not (tag := self._tag(prop)):
            raise _refusal(f"the property {prop}, which does not end in a name")
        if not isinstance(term, Literal):
            return f"    <{tag} {_reference(term, 'resource')}/>\n"
        if found := _NOT_IN_XML.search(term.value):
            raise _refusal(f"the character U+{ord(found[0]):04X} in a value of {subject}")
        kind = f' rdf:datatype="{term.datatype.value.translate(IN_VALUES)}"'
        if term.language or term.datatype == XSD.string:
            kind = f' xml:lang="{term.language}"' if term.language else ""
        return f"    <{tag}{kind}>{term.value.translate(IN_TEXT)}</{tag}>\n"

    def _tag(self, node: NamedNode) -> str | None:
        if node not in self._tags:
            self._tags[node] = None
            # A name may not begin within a %-escape, or its namespace would be no IRI.
            if name := _LAST_NAME.search(node.value, node.value.rfind("%") + 3):
                namespace = node.value[: name.start()]
                prefix = self._prefixes.setdefault(namespace, f"_{len(self._prefixes)}")
                self.used[prefix] = namespace
                self._tags[node] = f"{prefix}:{name[0]}" if prefix else name[0]
        return self._tags[node]


def _reference(node: Node, attribute: str) -> str:
    kind = "nodeID" if isinstance(node, BlankNode) else attribute
    return f'rdf:{kind}="{node.value.translate(IN_VALUES)}"'


def _refusal(cause: str) -> InputError:
    return InputError(f"RDF/XML cannot hold {cause}; write Turtle (.ttl) instead")

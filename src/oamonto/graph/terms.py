"""RDF terms to and from Python values, and names to and from IRIs."""

import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Real
from typing import TypeAlias
from urllib.parse import unquote

from pyoxigraph import BlankNode, Literal, NamedNode

from oamonto.graph.vocabulary import XSD

Node: TypeAlias = NamedNode | BlankNode
Term: TypeAlias = NamedNode | BlankNode | Literal
Value: TypeAlias = NamedNode | BlankNode | Literal | str | bool | int | float
Triple: TypeAlias = tuple[Node, NamedNode, Term]
Fact: TypeAlias = tuple[Node, NamedNode, Value]

_INTEGERS = (
    "integer int long short byte nonNegativeInteger positiveInteger nonPositiveInteger "
    "negativeInteger unsignedLong unsignedInt unsignedShort unsignedByte"
)
_READERS: dict[NamedNode, Callable[[str], Value]] = {
    XSD.string: str,
    XSD.double: float,
    XSD.float: float,
    XSD.decimal: float,
    XSD.boolean: {"true": True, "1": True, "false": False, "0": False}.__getitem__,
    **{XSD[name]: int for name in _INTEGERS.split()},
}
_PLAIN = {float, int, bool, str}
_NOT_IN_NAMES = re.compile(r"[^A-Za-z0-9_\-]")


def to_term(value: object) -> Term:
    """The term for a node, text, truth value or number. Floats become `xsd:double`."""
    if type(value) in _PLAIN:
        return _shared_literal(value)
    return value if isinstance(value, Term) else _literal(value)


def _literal(value: object) -> Literal:
    if type(value) is float:
        return Literal(value + 0.0)
    if isinstance(value, bool):
        return Literal(value)
    if isinstance(value, str):
        return Literal(str(value))
    if isinstance(value, Integral):
        return Literal(str(int(value)), datatype=XSD.integer)
    if isinstance(value, Real):
        return Literal(float(value) + 0.0)
    if isinstance(value, Decimal):
        return Literal(f"{value:f}", datatype=XSD.decimal)
    raise TypeError(f"{value!r} is not a node, text, a truth value or a number")


_shared_literal = lru_cache(maxsize=16_384, typed=True)(_literal)
"""A product says 0, 1 and the same few sizes and names over and over."""


def to_value(term: object) -> Value:
    """Text, a truth value or a number for a literal that is one; any other term as it is."""
    if isinstance(term, Node):
        return term
    if not isinstance(term, Literal):
        return str(term)
    if term.language:
        return term.value
    try:
        return _READERS[term.datatype](term.value)
    except (KeyError, ValueError):
        return term


def preferred_text(terms: Iterable[object]) -> str | None:
    """Of a thing's labels, the one without a language, or else in English, or else the first."""

    def rank(label: Literal) -> tuple[bool, bool, str]:
        language = (label.language or "").partition("-")[0]
        return language != "", language != "en", label.value

    labels = [term for term in terms if isinstance(term, Literal)]
    return min(labels, key=rank).value if labels else None


@lru_cache(maxsize=4096)
def escape_name(name: str) -> str:
    """A user's name as part of an IRI: letters of any script stay, the rest is %-encoded."""

    def escape(match: re.Match[str]) -> str:
        character = match[0]
        if character.isalpha() and character > "¿":
            return character
        return "".join(f"%{byte:02X}" for byte in character.encode(errors="replace"))

    return _NOT_IN_NAMES.sub(escape, name)


def local_name(node: Node) -> str:
    """The end of an IRI, after its last `#`, `/` or `:`, without %-encoding."""
    iri = node.value.rstrip("#/")
    tail = iri.rpartition("#")[2] if "#" in iri else re.split("[/:]", iri)[-1]
    return unquote(tail)


def short(node: Node, prefixes: Mapping[str, str]) -> str:
    """A node as SPARQL takes it: with a prefix where one fits, else in angle brackets."""
    for prefix, namespace in prefixes.items():
        rest = node.value.removeprefix(namespace)
        if rest != node.value and re.fullmatch(r"[\w%]([\w.%-]*[\w-])?", rest):
            return f"{prefix}:{rest}"
    return str(node)


def natural(text: str) -> list[tuple[str, int]]:
    """A sort key that puts `fc2` before `fc10`."""
    pieces = re.findall(r"([^0-9]*)([0-9]{0,18})", text)
    return [(word.casefold(), int(digits) if digits else -1) for word, digits in pieces]


def child(node: Node, *words: str) -> Node:
    """A node for something computed about `node`, the same in every run."""
    tail = ".".join(map(escape_name, words))
    if isinstance(node, NamedNode):
        return NamedNode(f"{node.value}.{tail}")
    return BlankNode(f"{node.value}_{tail.encode().hex()}")

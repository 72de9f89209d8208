"""XML as people save it, made plain: UTF-8, well formed, its entities expanded, with its lines.

The RDF and OWL parsers take only part of XML, and some accept a file that is cut short.
"""

import re
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat

from oamonto.errors import InputError, Place
from oamonto.formats.xml_tree import Element, XmlReader

XML = "{http://www.w3.org/XML/1998/namespace}"
"""How the name of an attribute such as `xml:base` starts in a tree."""

MAX_IRI = 4_000
MAX_GROWTH = 50
"""How many times as long as the file its text may be, once entities are expanded."""

_NAMES_A_BASE = re.compile("^xml(ns|:base)|IRI$")
IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
IN_VALUES = IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


@dataclass
class PlainXml:
    """An XML document in pieces, each with the line on which its element starts."""

    root: str = ""
    """The name of the outermost element, without its prefix."""
    namespaces: dict[str, str] = field(default_factory=dict)
    pieces: list[tuple[int, str]] = field(default_factory=list)
    depth: int = 0

    def tree(self, file: str) -> tuple[ElementTree.Element, dict[ElementTree.Element, Place]]:
        """The root element, and the place of every element."""
        try:
            root = ElementTree.fromstring("".join(piece for _, piece in self.pieces))
        except ElementTree.ParseError as error:
            cause = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
            raise InputError(cause, Place(file)) from None
        starts = (Place(file, line) for line, piece in self.pieces if "</" not in piece)
        return root, dict(zip(root.iter(), starts, strict=True))


def read_xml(text: str, file: str) -> PlainXml:
    """Check and simplify XML. Nothing that it refers to is fetched."""
    simplifier = _Simplifier(text, file)
    simplifier.run()
    return simplifier.result


def refuse_long_iri(iri: str, place: Place | None) -> None:
    """A long prefix that is used often would make a small file fill the memory."""
    if len(iri) > MAX_IRI:
        raise InputError(f"an IRI is longer than the limit of {MAX_IRI:,} characters", place)


class _Simplifier(XmlReader):
    def __init__(self, text: str, file: str) -> None:
        super().__init__(text, file)
        self.result = PlainXml()
        self._room = MAX_GROWTH * len(text) + 1_000_000
        self._characters: list[str] = []
        self.parser.CharacterDataHandler = self._data

    def start(self, element: Element) -> None:
        result, name, attributes = self.result, element.tag, element.attributes
        result.depth = max(result.depth, len(self.unclosed) + 1)
        if not result.root:
            result.root = name.rpartition(":")[2]
            declared = (key for key in attributes if key.partition(":")[0] == "xmlns")
            result.namespaces = {key[6:]: attributes[key] for key in declared}
        listed = "".join(
            [f' {key}="{value.translate(IN_VALUES)}"' for key, value in attributes.items()]
        )
        for key in filter(_NAMES_A_BASE.search, attributes if len(listed) > MAX_IRI else ()):
            refuse_long_iri(attributes[key], element.place)
        self._spend(len(listed) + len(name))
        self._emit(element, f"<{name}{listed}>")

    def end(self, element: Element) -> None:
        self._emit(element, f"</{element.tag}>")

    def _data(self, text: str) -> None:
        self._spend(len(text))
        self._characters.append(text.translate(IN_TEXT))

    def _emit(self, element: Element, tag: str) -> None:
        self.result.pieces.append((element.place.line or 1, "".join(self._characters) + tag))
        self._characters.clear()

    def _spend(self, length: int) -> None:
        self._room -= length
        if self._room < 0:
            self.refuse(f"entities expand the file past the limit of {MAX_GROWTH} times")

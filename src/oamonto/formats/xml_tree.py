"""XML as elements that know their lines, for every format that is written in it."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from oamonto.errors import InputError, Place
from oamonto.files import decode, read_bytes

MAX_DEPTH = 5_000

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    place: Place
    children: list["Element"] = field(default_factory=list, repr=False)

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def one(self, tag: str) -> "Element | None":
        """The child with this tag, of which there may not be two."""
        found = self.all(tag)
        if len(found) > 1:
            raise InputError(f"<{self.tag}> has a second <{tag}>", found[1].place)
        return found[0] if found else None

    def __getitem__(self, attribute: str) -> str:
        """The value of an attribute that must be there."""
        if not (value := self.attributes.get(attribute, "").strip()):
            raise InputError(f"<{self.tag}> needs '{attribute}'", self.place)
        return value


def decode_declared(data: bytes, place: Place) -> str:
    """The text of a file, in the code page that its XML declaration names if it has one."""
    declared = _DECLARED.match(data[:200])
    name = declared[1].decode() if declared else "utf-8"
    try:
        if codecs.lookup(name).name.startswith("utf"):
            return decode(data, place)
        return data.decode(name)
    except LookupError:
        raise InputError(f"the encoding '{name}' is unknown; save as UTF-8", place) from None
    except UnicodeError:
        raise InputError(f"the text is not in {name}, as the file declares", place) from None


class XmlReader:
    """Hands each element to `start` and `end`. Nothing that the text refers to is fetched."""

    def __init__(self, text: str, file: str) -> None:
        self._text, self._file = text.lstrip(), file
        self._blank_lines = text.count("\n", 0, len(text) - len(self._text))
        self.unclosed: list[Element] = []
        """The elements round the one at hand."""
        parser = self.parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda _: self.end(self.unclosed.pop())
        parser.ExternalEntityRefHandler = self._refuse_entity
        parser.SkippedEntityHandler = self._refuse_entity

    def start(self, element: Element) -> None:
        """An element begins."""

    def end(self, element: Element) -> None:
        """An element ends."""

    def run(self) -> None:
        try:
            self.parser.Parse(self._text.encode(), True)
        except expat.ExpatError as error:
            cause = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
            cause += f", within <{self.unclosed[-1].tag}>" if self.unclosed else ""
            if self.unclosed and error.lineno > self._text.rstrip().count("\n"):
                cause += "; the file may be cut short"
            raise InputError(cause, Place(self._file, error.lineno + self._blank_lines)) from None

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(cause, self._here())

    def _refuse_entity(self, *_: object) -> NoReturn:
        self.refuse("an entity here is defined outside the file; write its text in its place")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self.unclosed) >= MAX_DEPTH:
            self.refuse(f"elements are nested deeper than the limit of {MAX_DEPTH:,}")
        self.start(element := Element(tag, attributes, self._here()))
        self.unclosed.append(element)

    def _here(self) -> Place:
        return Place(self._file, self.parser.CurrentLineNumber + self._blank_lines)


class _TreeBuilder(XmlReader):
    def __init__(self, text: str, file: str) -> None:
        super().__init__(text, file)
        self.elements: list[Element] = []
        self.parser.EntityDeclHandler = lambda *_: self.refuse(
            "XML entities are not read; write their text out"
        )

    def start(self, element: Element) -> None:
        self.elements.append(element)
        if self.unclosed:
            self.unclosed[-1].children.append(element)


def read_elements(path: Path, limit: int) -> list[Element]:
    """Every element of a file of at most `limit` bytes, the outermost first."""
    builder = _TreeBuilder(decode_declared(read_bytes(path, limit), Place(str(path))), str(path))
    builder.run()
    return builder.elements

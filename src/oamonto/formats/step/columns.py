"""The attributes of many instances at once, as columns. A body has thousands of each type.

One regular expression reads all that are written plainly. The parser reads the rest, and so it is
the parser that names any fault.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate, compress, count, pairwise, repeat
from typing import Any, NamedTuple

import numpy as np

from oamonto.formats.step.attributes import NUMBER
from oamonto.formats.step.part21 import StepFile
from oamonto.formats.step.records import Entity, EntityRecord
from oamonto.formats.step.scanning import Integers
from oamonto.mechanics.frames import Matrix

_COMMA = rb" *+, *+"
_REFERENCE = rb"#\d++"
_BRACKETS = rb"\((?>[^()';/]++|\([^()';/]*+\)|'[^']*+')*+\)"
_ANY = rb"(?>(?>'[^']*+')++|[$*]|#\d++|\.\w++\.|" + NUMBER + rb"|" + _BRACKETS + rb")"


class Lists(NamedTuple):
    """A column of lists: their values in one row, and how many each has."""

    values: Any
    counts: list[int]

    def split(self, values: Any) -> list[Any]:
        """Anything that has an item for each value, cut into a piece for each list."""
        return [values[start:end] for start, end in pairwise(accumulate(self.counts, initial=0))]


class Entities:
    """Instances of one file, by their numbers. -1 stands for one that is left out."""

    def __init__(self, file: StepFile, ids: Integers | list[int]) -> None:
        self.file, self.ids = file, np.asarray(ids, np.int64)

    def __len__(self) -> int:
        return len(self.ids)

    def __iter__(self) -> Iterator[Entity]:
        return map(Entity, repeat(self.file), self.ids.tolist())

    def __getitem__(self, which: Any) -> "Entities":
        return Entities(self.file, self.ids[which])

    def where(self, *types: str) -> Integers:
        """The places of those that are written as one of these types."""
        return self.file.are(self.ids, types).nonzero()[0]

    def distinct(self) -> tuple["Entities", Integers]:
        """Each once, and for each of these its place among those."""
        ids, places = np.unique(self.ids, return_inverse=True)
        return Entities(self.file, ids), places

    def require(self, types: tuple[str, ...], otherwise: str) -> None:
        for each in self[~self.file.are(self.ids, types)]:
            raise each.fault(otherwise)

    def read(self, kinds: str, declared_by: str | None = None, after: int = 1) -> list[Any]:
        """A column for each attribute, of the kinds that are listed, such as `"ref - flag"`.

        The attributes are counted as by `Entity.record`, but by default from after the name.
        """
        wanted = [(at, kind) for at, kind in enumerate(kinds.split()) if kind != "-"]
        rows = _pattern(kinds, declared_by, after).findall(self.file.lines(self.ids))
        *columns, unread = zip(*rows, strict=True) if rows else [()] * (len(wanted) + 1)
        if any(unread):
            for row in compress(count(), unread):
                record = Entity(self.file, int(self.ids[row])).record(declared_by, after)
                rows[row] = (*(_KINDS[kind].spelt(record, at) for at, kind in wanted), b"")
            *columns, _ = zip(*rows, strict=True)
        return [
            _KINDS[kind].column(texts, self.file)
            for (_, kind), texts in zip(wanted, columns, strict=True)
        ]

    def triples(self) -> Matrix:
        """The three numbers of each point or direction."""
        ((numbers, counts),) = self.read("numbers")
        if counts.count(3) < len(counts) or np.abs(numbers).max(initial=0) > 1e100:
            return np.array([self.file.triple(each) for each in self])
        return np.asarray(numbers.reshape(-1, 3))


class _Kind(NamedTuple):
    """A kind of attribute: how it is plainly written, how to write it so, and how to read that."""

    pattern: bytes
    spelt: Callable[[EntityRecord, int], bytes]
    column: Callable[[Any, StepFile], Any]


@cache
def _pattern(kinds: str, declared_by: str | None, after: int) -> re.Pattern[bytes]:
    """It matches a whole line. Its last group has the line, unless the others have its values."""
    start = rb"\w++ *+\( *+(?>%b%b){%d}" % (_ANY, _COMMA, after)
    end = rb" *+"
    if declared_by:
        part = rb"(?>\w++ *+\((?>[^()';/]++|'[^']*+'|%b)*+\) *+)" % _BRACKETS
        start = rb"(?>%b|\( *+%b*?%b *+\( *+)" % (start, part, declared_by.encode())
        end = rb" *+%b*+\)?+ *+" % part
    values = _COMMA.join(_KINDS[kind].pattern if kind != "-" else _ANY for kind in kinds.split())
    rest = rb"(?>%b%b)*+ *+\)%b;" % (_COMMA, _ANY, end)
    return re.compile(rb"(?>\d++ *+= *+%b%b%b|(.++))\n?" % (start, values, rest))


def _list_of(item: bytes) -> bytes:
    return rb"%b(?>%b%b)*+" % (item, _COMMA, item)


def _bracketed(pattern: bytes) -> bytes:
    return rb"\( *+%b *+\)" % pattern


def _numbers(texts: list[bytes], _: StepFile) -> np.ndarray:
    return np.fromstring(b",".join(filter(None, texts)), sep=",")


def _references(texts: list[bytes], file: StepFile) -> Entities:
    text = b",".join(filter(None, texts)).replace(b"#", b"").replace(b"$", b"-1")
    return Entities(file, np.fromstring(text, np.int64, sep=","))


def _listed(item: _Kind, spelt: Callable[[EntityRecord, int], list[bytes]]) -> _Kind:
    """Lists of another kind, whose pattern is one group."""

    def column(texts: list[bytes], file: StepFile) -> Lists:
        counts = [text.count(b",") + 1 if text else 0 for text in texts]
        return Lists(item.column(texts, file), counts)

    pattern = _bracketed(rb"(%b)" % _list_of(item.pattern[1:-1]))
    return _Kind(pattern, lambda record, at: b",".join(spelt(record, at)), column)


def _in_rows(item: _Kind, row: _Kind) -> _Kind:
    """Lists of lists."""

    def spelt(record: EntityRecord, at: int) -> bytes:
        rows = record.row(at)
        return b",".join(b"(%b)" % row.spelt(rows, each) for each in range(len(record.rows(at))))

    def column(texts: list[bytes], file: StepFile) -> Lists:
        rows = re.findall(rb"\(([^)]*+)", b"".join(texts))
        return Lists(row.column(rows, file), [text.count(b"(") for text in texts])

    rows = _list_of(_bracketed(_list_of(item.pattern[1:-1])))
    return _Kind(_bracketed(rb"(%b)" % rows), spelt, column)


_KINDS = {
    "ref": _Kind(rb"(%b)" % _REFERENCE, lambda said, at: b"%d" % said.ref(at).id, _references),
    "ref?": _Kind(
        rb"(%b|\$)" % _REFERENCE,
        lambda said, at: b"%d" % each.id if (each := said.optional_ref(at)) else b"$",
        _references,
    ),
    "flag": _Kind(
        rb"\.([TF])\.",
        lambda said, at: b"T" if said.flag(at) else b"F",
        lambda texts, _: np.frombuffer(b"".join(texts), np.uint8) == ord("T"),
    ),
    "number": _Kind(rb"(%b)" % NUMBER, lambda said, at: b"%a" % said.number(at), _numbers),
}
_KINDS["refs"] = _listed(_KINDS["ref"], lambda said, at: [b"%d" % e.id for e in said.refs(at)])
_KINDS["numbers"] = _listed(
    _KINDS["number"], lambda said, at: [b"%a" % each for each in said.numbers(at)]
)
_KINDS["ref-rows"] = _in_rows(_KINDS["ref"], _KINDS["refs"])
_KINDS["number-rows"] = _in_rows(_KINDS["number"], _KINDS["numbers"])

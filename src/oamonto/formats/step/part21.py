"""The STEP parser, for the exchange structure of ISO 10303-21 (Part 21).

One pass finds where each instance starts and checks every reference. An instance's attributes are
parsed only when they are asked for, and most never are.
"""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import islice
from pathlib import PurePath

import numpy as np

from oamonto.cache import digest
from oamonto.errors import InputError, Place
from oamonto.formats.code_pages import code_page
from oamonto.formats.step.attributes import AttributeParser, shown
from oamonto.formats.step.records import Attribute, Entity
from oamonto.formats.step.references import References, RowIndex
from oamonto.formats.step.scanning import BLANK, COMMENT, Integers, Scanned, scan
from oamonto.formats.step.strings import unescape, with_quotes_masked
from oamonto.progress import announce

_BODY = rb"(?>[^;'/=]++|'[^']*+'|" + COMMENT + rb"|/(?!\*))*+"
_HEAD = re.compile(BLANK + rb"(!?\w*+)")
_WHOLE = re.compile(BLANK + rb"#\d{1,18}" + BLANK + rb"=" + _BODY + rb";")
_STATEMENT = re.compile(BLANK + rb"([A-Za-z!][\w-]*+)" + _BODY + rb";")
_ANCHOR = re.compile(BLANK + rb"<[^>]*+>(?>[^;']++|'[^']*+')*+;")
_SKIP = re.compile(BLANK)
_DIGITS = re.compile(rb"#\d*+")
_KEYWORD = re.compile(rb"'[^']*+'|" + COMMENT + rb"|([A-Za-z_]\w*+)" + BLANK + rb"\(")
_NEXT_ODD_STRING = re.compile(
    rb"(?>[^'/]++|'[^'\\\x80-\xff]*+'|" + COMMENT + rb"|/)*+(?:'([^']*+)'?|\Z)"
)
"""The next string with an escape in it, or a byte beyond ASCII."""
_TRIPLE = re.compile(
    rb"[^(/]*+\(\s*+'[^']*+'\s*+,\s*+\(([^,_]*+),([^,_]*+),([^,)_]*+)\)\s*+\)\s*+;"
)
_CHUNK = 1 << 20


class StepFile:
    """The instances of one file. Raises InputError if it is cut off or a reference dangles."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self.guessed_code_page: str | None = None
        """Set once a string has been read in a legacy code page that the file does not prove."""
        # A line may break anywhere, even within a number, so the breaks go and are remembered.
        self._breaks = _line_breaks(content).data
        self._data = with_quotes_masked(content.replace(b"\r", b"").replace(b"\n", b""))
        self._starts, self._ends = array("q"), array("q")
        self._last_parsed: tuple[int, dict[str, list[Attribute]]] = (-1, {})
        self._parser = AttributeParser(partial(Entity, self), self._decode)
        self._kinds = array("q")
        self._types: list[tuple[str, ...]] = []
        """Those of each kind of instance. `_kinds` has each instance's place in this list."""
        self._kind_by_words: dict[bytes, int] = {}
        self._ids = array("q")
        self._reference_bounds = array("q", [0])
        self._kinds_of: dict[tuple[str, ...], np.ndarray] = {}
        index, self._references = self._link(self._read_sections())
        self._index, self._rows = index.by_id, index.rows

    def __len__(self) -> int:
        return len(self._ids)

    @cached_property
    def key(self) -> str:
        """The same only for the same text."""
        return digest([self._data])

    def all(self, *types: str) -> list[Entity]:
        """The instances of any of these types, in the file's order."""
        rows = (each for name in types for each in self._rows_by_type.get(name, ()))
        found = sorted({row for own in rows for row in own.tolist()})
        return [Entity(self, self._ids[row]) for row in found]

    def type_names(self) -> list[str]:
        """Every type that has an instance."""
        return list(self._rows_by_type)

    def types_of(self, id: int) -> tuple[str, ...]:
        return self._types[self._kinds[self._index[id]]]

    def are(self, ids: Integers, types: tuple[str, ...]) -> np.ndarray:
        """Which of some instances are written as one of these types."""
        if types not in self._kinds_of:
            self._kinds_of[types] = np.array(
                [not set(own).isdisjoint(types) for own in self._types]
            )
        return np.asarray(self._kinds_of[types][np.asarray(self._kinds)[self._rows(ids)]])

    def lines(self, ids: Integers) -> bytes:
        """Some instances as they are written, each on a line of its own and without its `#`."""
        rows, data = self._rows(ids), self._data
        starts, ends = np.asarray(self._starts)[rows], np.asarray(self._ends)[rows]
        spans = zip(starts.tolist(), ends.tolist(), strict=True)
        return b"\n".join([data[start:end] for start, end in spans])

    def place_of(self, id: int) -> Place:
        return Place(self.name, self._line(self._starts[self._index[id]]), f"#{id}")

    def reached(self, ids: Sequence[int]) -> tuple[Integers, bytes, Integers]:
        """Some instances and all that they refer to, the nearest first.

        Returns their numbers, their text as it is written, and for each `#` and number in that
        text which of them it is.
        """
        rows, places = self._references.reached([self._index[id] for id in ids])
        starts, ends = np.asarray(self._starts)[rows] - 1, np.asarray(self._ends)[rows]
        texts = map(self._data.__getitem__, map(slice, starts.tolist(), ends.tolist()))
        return np.asarray(self._ids)[rows], b"\n".join(texts), places

    def triple(self, entity: Entity) -> tuple[float, float, float]:
        """The three numbers of a point or a direction: most of any file, so read in one step."""
        if match := _TRIPLE.match(self._data, self._starts[self._index[entity.id]]):
            try:
                x, y, z = map(float, match.groups())
            except ValueError:
                pass
            else:
                if abs(x) + abs(y) + abs(z) < 1e100:
                    return x, y, z
        numbers = entity.record().numbers(-1)
        if len(numbers) != 3 or max(map(abs, numbers)) > 1e100:
            raise entity.fault("stands where a point or a direction in space belongs")
        return numbers[0], numbers[1], numbers[2]

    def parse(self, id: int) -> dict[str, list[Attribute]]:
        """The attributes of an instance, by the types that it is written as."""
        # A spline is asked several times in a row, once for each type that it is.
        if (last := self._last_parsed)[0] != id:
            row = self._index[id]
            span, kind = (self._starts[row], self._ends[row]), self._types[self._kinds[row]][0]
            try:
                last = self._last_parsed = id, self._parser.parse(self._data, *span, kind)
            except ValueError as error:
                raise Entity(self, id).fault(f"cannot be read: {error}") from None
        return last[1]

    def _decode(self, raw: bytes) -> str:
        try:
            return raw.decode()
        except UnicodeDecodeError:
            page, is_sure = self._code_page
            self.guessed_code_page = None if is_sure else page
            return raw.decode(page, "replace")

    @cached_property
    def _code_page(self) -> tuple[str, bool]:
        odd = dict.fromkeys(self._odd_spans())
        spans = (_NEXT_ODD_STRING.finditer(self._data, *each) for each in odd)
        found = (match[1] for matches in spans for match in matches if match[1])
        foreign = islice((raw for raw in found if not raw.isascii() or b"\\X2\\" in raw), 200)
        legacy, known = [], [re.split(r"[/\\]", self.name)[-1].rpartition(".")[0]]
        for raw in foreign:
            try:
                known.append(unescape(raw.decode()))
            except UnicodeDecodeError:
                legacy.append(raw)
        return code_page(legacy, known)

    def _odd_spans(self) -> Iterable[tuple[int, int]]:
        """The statements that have an escape, or a byte beyond ASCII."""
        bounds = np.concatenate([[0], self._ends, [len(self._data)]])
        for start in range(0, len(self._data), _CHUNK):
            codes = np.frombuffer(self._data[start : start + _CHUNK], np.uint8)
            places = start + np.flatnonzero((codes > 0x7F) | (codes == 0x5C))
            rows = np.unique(bounds.searchsorted(places, side="right"))
            yield from zip(bounds[rows - 1].tolist(), bounds[rows].tolist(), strict=True)

    @cached_property
    def _rows_by_type(self) -> dict[str, list[np.ndarray]]:
        kinds = np.asarray(self._kinds)
        rows = np.split(kinds.argsort(kind="stable"), np.bincount(kinds).cumsum())
        found: dict[str, list[np.ndarray]] = {}
        for types, own in zip(self._types, rows, strict=False):
            for name in types:
                found.setdefault(name, []).append(own)
        return found

    def _read_sections(self) -> list[tuple[Integers, Integers]]:
        """Index the instances. Returns runs of the numbers that they refer to, and of where."""
        first = _STATEMENT.match(self._data)
        if not first or first[1].upper() != b"ISO-10303-21":
            raise InputError("a STEP file starts with 'ISO-10303-21;'", Place(self.name, 1))
        position, references, in_data = first.end(), [], False
        while True:
            while in_data and (found := self._scan(position)):
                self._add(found, position)
                references.append((found.references, position + found.reference_starts))
                position = end = self._ends[-1]
                if (whole := len(self._data) // _CHUNK) > 4:
                    announce(f"reading {PurePath(self.name).name}: {end // _CHUNK} of {whole} MB")
            statement = _STATEMENT.match(self._data, position)
            word = statement[1].upper() if statement else None
            if not statement or (in_data and word != b"ENDSEC"):
                raise self._unreadable(position)
            if word == b"END-ISO-10303-21":
                return references
            if word == b"REFERENCE":
                cause = (
                    "a REFERENCE section takes instances from other files; export one whole file"
                )
                raise InputError(cause, Place(self.name, self._line(statement.end() - 1)))
            position, in_data = statement.end(), word == b"DATA"
            while word == b"ANCHOR" and (anchor := _ANCHOR.match(self._data, position)):
                position = anchor.end()

    def _scan(self, position: int) -> Scanned | None:
        """Some of the instances from a position on, if any is there."""
        data, blank = self._data, _SKIP.match(self._data, position)
        if not blank or not data.startswith(b"#", blank.end()):
            return None
        size = _CHUNK
        if (section_end := data.find(b"ENDSEC", position, position + size)) > 0:
            size = section_end - position
        while not len((found := scan(data[position : position + size])).ids):
            if position + size >= len(data) or not _WHOLE.match(data, position):
                return None
            size *= 2
        return found

    def _add(self, found: Scanned, position: int) -> None:
        first = len(self._ids)
        self._ids.frombytes(found.ids.tobytes())
        self._starts.frombytes((found.starts + position).tobytes())
        self._ends.frombytes((found.ends + position).tobytes())
        bounds = self._reference_bounds
        bounds.frombytes((found.reference_ends + bounds[-1]).tobytes())
        kinds = np.array(list(map(self._simple_kind, found.heads)), np.int64)[found.head_numbers]
        for row in np.flatnonzero(kinds < 0).tolist():
            kinds[row] = self._complex_kind(first + row)
        self._kinds.frombytes(kinds.tobytes())

    def _simple_kind(self, head: bytes) -> int:
        """The kind of the instances with a head, or -1 if that names no type."""
        word = _HEAD.match(head)
        return self._kind(word[1]) if word and word[1] else -1

    def _complex_kind(self, row: int) -> int:
        """A complex instance has its types within its brackets."""
        inside = _KEYWORD.findall(self._data, self._starts[row], self._ends[row])
        if not (words := b" ".join(filter(None, inside))):
            raise self._unreadable(self._starts[row] - 1)
        return self._kind(words)

    def _kind(self, words: bytes) -> int:
        if words not in self._kind_by_words:
            self._kind_by_words[words] = len(self._types)
            self._types.append(tuple(words.decode().upper().split(" ")))
        return self._kind_by_words[words]

    def _link(self, references: list[tuple[Integers, Integers]]) -> tuple[RowIndex, References]:
        """Raises InputError for a number that is defined twice, or not at all."""
        ids, index = np.asarray(self._ids), RowIndex(np.asarray(self._ids))
        if (index.rows(ids) != np.arange(len(ids))).any():
            raise self._defined_twice()
        links = [index.rows(numbers) for numbers, _ in references]
        for rows, (_, starts) in zip(links, references, strict=True):
            if len(missing := starts[rows < 0]):
                written = _DIGITS.match(self._data, missing[0])
                assert written
                cause = f"#{shown(written[0][1:])} is referred to, but the file does not define it"
                raise InputError(cause, Place(self.name, self._line(missing[0])))
        targets = np.concatenate([np.empty(0, np.int32), *links])
        return index, References(np.asarray(self._reference_bounds), targets)

    def _defined_twice(self) -> InputError:
        rows: dict[int, int] = {}
        row, id = next((n, id) for n, id in enumerate(self._ids) if rows.setdefault(id, n) != n)
        cause = f"#{id} is defined twice, first on line {self._line(self._starts[rows[id]])}"
        return InputError(cause, Place(self.name, self._line(self._starts[row])))

    def _unreadable(self, position: int) -> InputError:
        blank = _SKIP.match(self._data, position)
        start = blank.end() if blank else position
        if not re.search(
            rb"(?i)END-ISO-10303-21\s*;", self._data[max(start, len(self._data) - _CHUNK) :]
        ):
            cause = "the file is cut off: it does not end with 'END-ISO-10303-21;'"
            return InputError(cause, Place(self.name, self._line(len(self._data) - 1)))
        cause = f"'{shown(self._data[start : start + 41])}' is no whole statement"
        hint = "; a semicolon, a quote or a comment's end may be missing"
        return InputError(cause + hint, Place(self.name, self._line(start)))

    def _line(self, position: int) -> int:
        return bisect_right(self._breaks, position) + 1


def _line_breaks(content: bytes) -> np.ndarray:
    """Where the lines break, as positions in the content without its breaks."""

    def chunks() -> Iterator[np.ndarray]:
        removed, ending = 0, 0x0A if b"\n" in content else 0x0D
        for start in range(0, len(content) + 1, _CHUNK):
            chunk = np.frombuffer(content[start : start + _CHUNK], np.uint8)
            found = np.flatnonzero((chunk == 0x0A) | (chunk == 0x0D))
            yield (found + start - removed - np.arange(len(found)))[chunk[found] == ending]
            removed += len(found)

    return np.concatenate(list(chunks()))

"""Rows that give a standard part's designation in place of its sizes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from oamonto.formats.catalogue.choosing import titles_of
from oamonto.formats.catalogue.columns import Columns
from oamonto.formats.catalogue.kinds import SLOT, TEXT, ItemKind
from oamonto.formats.catalogue.parts import PartTemplate
from oamonto.formats.catalogue.thresholds import LEAST_DESIGNATED, LEAST_EVIDENT, PROSE
from oamonto.formats.tables import Column, Sheet, Table
from oamonto.formats.tables.grid import cell_text, column_letters
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.model.features import Shape
from oamonto.standards.designations import recognise
from oamonto.standards.part import StandardPart
from oamonto.standards.words import in_english

NAMING = ("name", "title", "type", "description", "standard", "size")
"""The columns that may hold a designation, or a piece of one."""
SAMPLE = 40
"""So many rows, spread over a table, show whether a column holds designations."""
LARGE_SAMPLE = 400

_STANDARD = re.compile(r"(?<![A-Z])(ISO|DIN)[ -]?(\d+)")
_SIDE = re.compile(r"\b(EXTERNAL|INTERNAL|SHAFT|BORE|WELLE|BOHRUNG)S?\b")


class StandardPartRows(PartTemplate):
    """Standard parts that have the same features, in their several sizes."""

    def __init__(self, kind: ItemKind, table: Table, parts: Mapping[int, StandardPart]) -> None:
        self.parts = list(parts.values())
        box = self.box
        sizes = {"outside": box[:, 0], "width": box[:, 2]} if self.hardened else {}
        super().__init__(Columns(kind, table, np.array(list(parts), dtype=np.intp), sizes))

    @property
    def features(self) -> list[tuple[Shape | None, bool | None, Mapping[str, Vector]]]:
        found: list[tuple[Shape | None, bool | None, Mapping[str, Vector]]] = []
        for name, first in self.parts[0].features.items():
            each = [part.features[name].geometry.sizes for part in self.parts]
            sizes = {
                size: np.array([own.get(size, np.nan) for own in each])
                for size in set().union(*each)
            }
            found.append((first.geometry.shape, first.geometry.internal, sizes))
        return found

    @property
    def box(self) -> Matrix:
        return np.array([part.box[0] if part.box else (np.nan,) * 3 for part in self.parts])

    @property
    def hardened(self) -> bool:
        return self.parts[0].is_bearing


def designated(
    kind: ItemKind, table: Table, rows: Iterable[int]
) -> list[tuple[list[int], StandardPartRows]]:
    """Those of some rows that name a standard part, by the kind of part."""
    alike: dict[tuple[str, ...], dict[int, StandardPart]] = {}
    texts = [table.texts(name) for name in NAMING]
    columns = Columns(kind, table, np.arange(len(table))) if kind.designation else None
    for row in rows:
        number, *names = ("" if is_prose(column[row]) else column[row] for column in texts)
        names += [spelt_out(columns, row)] if columns else []
        if part := recognise(number, *names, on_offer=True):
            alike.setdefault((part.element, *part.features), {})[row] = part
    return [(list(parts), StandardPartRows(kind, table, parts)) for parts in alike.values()]


def is_prose(text: str) -> bool:
    return len(text) > PROSE


def spelt_out(columns: Columns, row: int) -> str:
    """A row's sizes as its kind's designation, with the standard that the table's title names."""
    kind, table = columns.kind, columns.table

    def cell(name: str) -> str:
        if kind.columns[name].unit == TEXT:
            return table.text(row, name)
        return f"{round(float(columns.numbers(name)[row]), 3):g}".replace("nan", "")

    filled = (each for each in kind.designation if all(map(cell, SLOT.findall(each))))
    spelt = SLOT.sub(lambda slot: cell(slot[1]), next(filled, ""))
    own = in_english(" ; ".join(table.text(row, name) for name in NAMING))
    titles = in_english(" ; ".join(titles_of(table)))
    standards = {" ".join(each) for each in _STANDARD.findall(titles)}
    if not spelt or _STANDARD.search(own):
        return spelt
    if len(standards) == 1:
        return f"{standards.pop()} {spelt}"
    if kind.name == "retaining ring" and not _SIDE.search(own):
        sides = _SIDE.findall(titles) or _SIDE.findall(in_english(table.fields["diameter"].title))
        return " ".join([*sides, spelt])
    return spelt


def header_of_designations(table: Table) -> str | None:
    """The column that most often holds a designation, if no header says where the names are."""
    if any(name in table.fields for name in ("name", "title")):
        return None
    rows = range(0, len(table), len(table) // SAMPLE + 1)
    read = {column.index for name, column in table.fields.items() if name not in NAMING}

    def share(column: Column) -> float:
        texts = [table.text(row, column) for row in rows]
        # A speed or a rating may look like a bearing's number, but is mostly round.
        is_round = sum(text.endswith("00") for text in texts) > len(texts) / 2
        parts = (recognise(text, on_offer=True) for text in texts)
        return 0.0 if is_round else sum(map(bool, parts)) / max(len(texts), 1)

    shares = {column: share(column) for column in table.columns if column.index not in read}
    best = max(shares, key=lambda column: (shares[column], column.title == "ISO"), default=None)
    known = {column.index for name, column in table.fields.items() if name != "type"}
    if best and shares[best] < LEAST_DESIGNATED:
        best = None if read else _with_evident_names(table)
    if not best or best.index in known:
        return None
    is_distinct = [column.header for column in table.columns].count(best.header) == 1
    return (is_distinct and best.header) or column_letters(best.index)


def _with_evident_names(table: Table) -> Column | None:
    rows = range(0, len(table), len(table) // LARGE_SAMPLE + 1)
    counts = {
        column: sum(bool(recognise(table.text(row, column))) for row in rows)
        for column in table.columns
    }
    best = max(counts, key=lambda column: counts[column])
    return best if counts[best] > LEAST_EVIDENT * len(rows) else None


def with_header(sheets: Sequence[Sheet]) -> Sequence[Sheet]:
    """A bare list of designations has no header, so it is given one."""
    sheet = sheets[0]
    first = [cell_text(cell) for cell in sheet.rows[0]]
    if len(sheets) > 1 or not recognise(first[0], on_offer=True):
        return sheets
    header = ["part number", *[""] * (max(map(len, sheet.rows)) - 1)]
    return [replace(sheet, rows=[[*header], *sheet.rows], lines=[0, *sheet.lines])]

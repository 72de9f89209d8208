"""Rows under a header, read as text, numbers and quantities."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from oamonto.errors import InputError, Place
from oamonto.formats.tables.decimals import marks_in, with_points
from oamonto.formats.tables.grid import Cell, Sheet, cell_text
from oamonto.units import Kind, factor, split_quantity, tidy, tidy_text

_T = TypeVar("_T")
# Numbers that read the same whatever the decimal mark: all but the likes of 1.500.
_CERTAIN = re.compile(r"-?(?![1-9]\d{0,2}\.\d{3}$)\d+(\.\d+)?", re.ASCII)
_NOTHING = frozenset({"", "-", "--", "---", "—", "n/a", "n.a.", "na", "none", "null", "nan"})


def uncalculated(formula: str) -> str:
    """Why a formula cannot be read, and what to do."""
    return (
        f"the formula '{formula[:60]}' was never calculated; open the file in a spreadsheet, "
        "recalculate it and save it again"
    )


@dataclass(frozen=True)
class Column:
    """A column: its header as written, that without its unit, and the unit if it names one."""

    index: int
    header: str
    title: str
    unit: str | None = None
    numeric: bool = False


@dataclass(frozen=True, eq=False)
class Table:
    """The rows under a header. A row is asked for by its index, a column by its field's name.

    A field with no column reads as empty, and so does a number given as `-` or `n/a`.
    """

    sheet: Sheet
    header_line: int
    above: list[list[Cell]]
    columns: list[Column]
    fields: dict[str, Column]
    rows: list[list[Cell]]
    lines: list[int]
    continued: frozenset[int] = frozenset()
    """Lines that only continue the merged cells of the row above, and are not among the rows."""
    has_header: bool = True
    _marks: dict[int, set[str]] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.rows)

    def place(self, row: int | None = None, column: str | Column | None = None) -> Place:
        """Where a cell or a row is; with no row, where the header is."""
        found = self._column(column) if column else None
        line = self.header_line if row is None else self.lines[row]
        return self.sheet.place(line, found.index if found else None)

    def cell(self, row: int, column: str | Column) -> Cell:
        """A cell as it was read, untrimmed."""
        found = self._column(column)
        return self.rows[row][found.index] if found else ""

    def text(self, row: int, column: str | Column) -> str:
        """A cell as trimmed text."""
        return cell_text(self.cell(row, column))

    def is_copy(self, row: int, column: str | Column) -> bool:
        """Whether a cell is filled by a merged cell above it."""
        found = self._column(column)
        return found is not None and (self.lines[row], found.index) in self.sheet.copies

    def unused(self) -> list[Column]:
        """The columns that hold anything, and no field."""
        used = {column.index for column in self.fields.values()}
        return [c for c in self.columns if c.index in self._filled and c.index not in used]

    @cached_property
    def _filled(self) -> set[int]:
        columns = enumerate(zip(*self.rows, strict=True))
        return {at for at, cells in columns if any(map(cell_text, set(cells)))}

    def texts(self, column: str | Column) -> list[str]:
        """A whole column as trimmed text."""
        found = self._column(column)
        return [cell_text(row[found.index]) if found else "" for row in self.rows]

    def plain(self, row: int, column: str | Column) -> str:
        """A cell with its signs and numbers made plain: `12,700 ±0,05` is `12.700 ±0.05`."""
        cell, found = self.cell(row, column), self._column(column)
        if found is None or not isinstance(cell, str):
            return cell_text(cell if isinstance(cell, str) else float(cell))
        text = tidy_text(cell)
        if text.casefold() in _NOTHING:
            return ""
        if text.isdigit():
            return text
        usual = self.sheet.separator != ";"
        return self._at(row, found, lambda: with_points(text, self._mark(found), usual))

    def amount(self, row: int, column: str | Column) -> tuple[float, str] | None:
        """A cell's number, and the unit written in the cell, or else in the header, or ''."""
        found, text = self._column(column), self.plain(row, column)
        if found is None or not text:
            return None
        number, unit = self._at(row, found, lambda: split_quantity(text))
        if re.match(r"[-+:]\s*(\d|$)", unit):
            raise InputError(f"'{text[:60]}' is not one number", self.place(row, found))
        return number, unit or found.unit or ""

    def number(self, row: int, column: str | Column) -> float | None:
        """A cell's number, which has no unit. 50% is 0.5."""
        if not (text := self.plain(row, column)):
            return None
        number, unit = self._at(row, column, lambda: split_quantity(text))
        if unit == "%":
            return tidy(number / 100)
        if unit:
            raise InputError(f"'{text[:60]}' is not a plain number", self.place(row, column))
        return number

    def quantity(
        self, row: int, column: str | Column, kind: Kind, bare: str | None = None
    ) -> float | None:
        """A cell in the graph's unit, from the cell's, the header's, `bare` or the kind's own."""
        if (amount := self.amount(row, column)) is None:
            return None
        if not (unit := amount[1] or bare or kind.bare):
            raise InputError(f"this needs a unit, such as {kind.unit}", self.place(row, column))
        return tidy(amount[0] * self._at(row, column, lambda: factor(unit, kind)))

    def numbers(
        self, column: str | Column, kind: Kind | None = None, bare: str | None = None
    ) -> list[float | None]:
        """A whole column, as `quantity` or with no kind as `number`. Equal cells are read once."""
        if (found := self._column(column)) is None:
            return [None] * len(self.rows)
        cells = [row[found.index] for row in self.rows]
        values: dict[Cell, float | None] = {}
        scale = None if kind else 1.0
        for row, cell in enumerate(cells):
            if cell in values:
                continue
            bare_number = not isinstance(cell, str) or _CERTAIN.fullmatch(cell)
            if bare_number and scale is not None and abs(float(cell)) < 1e15:
                values[cell] = tidy(float(cell) * scale)
            elif kind:
                values[cell] = self.quantity(row, found, kind, bare)
                if bare_number:
                    scale = factor(found.unit or bare or kind.bare or "", kind)
            else:
                values[cell] = self.number(row, found)
        return [values[cell] for cell in cells]

    def _column(self, column: str | Column) -> Column | None:
        return self.fields.get(column) if isinstance(column, str) else column

    def _at(self, row: int, column: str | Column, read: Callable[[], _T]) -> _T:
        try:
            return read()
        except InputError as error:
            cause, text = error.cause, self.text(row, column)
            if text.startswith("="):
                cause = uncalculated(text)
            raise InputError(cause, self.place(row, column)) from None

    def _mark(self, column: Column) -> str | None:
        """The decimal mark that a column proves, or else that all columns of numbers agree on."""
        marks = self._proven(column) or {
            mark for other in self.fields.values() if other.numeric for mark in self._proven(other)
        }
        return next(iter(marks)) if len(marks) == 1 else None

    def _proven(self, column: Column) -> set[str]:
        if column.index not in self._marks:
            cells = (row[column.index] for row in self.rows)
            self._marks[column.index] = marks_in(cell for cell in cells if isinstance(cell, str))
        return self._marks[column.index]

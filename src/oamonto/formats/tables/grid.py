"""A sheet's cells before anything is known of their meaning."""

from dataclasses import dataclass

from oamonto.errors import InputError, Place

MAX_BYTES = 512 * 1024**2
MAX_TEXT = 128 * 1024**2
MAX_ROWS = 2_000_000
MAX_CELLS = 50_000_000
MAX_EMPTY_CELLS = 10_000_000
"""Within the rectangle round a sheet's content, beyond five for each filled cell."""

Cell = str | float
"""Text as typed, or a workbook's number. An empty cell is the empty text."""


class Shown(float):
    """A workbook's number whose format pads it with zeros, as in `000123` or `1.10`."""

    text: str

    def __new__(cls, number: float, text: str) -> "Shown":
        shown = super().__new__(cls, number)
        shown.text = text
        return shown


class Uncalculated(str):
    """A formula whose workbook stores no result for it."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """The rows that hold anything, each with its line in the file or row number in the sheet.

    A text file has one sheet, with no name and the `separator` that was found in it.
    """

    file: str
    name: str | None
    rows: list[list[Cell]]
    lines: list[int]
    separator: str | None = None
    notes: tuple[str, ...] = ()
    """What had to be chosen to read it, such as its code page."""
    others: tuple[str, ...] = ()
    """The names of the workbook's other sheets."""
    copies: frozenset[tuple[int, int]] = frozenset()
    """The line and column of each cell that a merged cell above it fills."""
    hidden: frozenset[int] = frozenset()
    """Lines that are hidden or filtered out."""
    grouped: frozenset[int] = frozenset()
    """Lines within a group of the outline."""
    struck: frozenset[tuple[int, int]] = frozenset()
    """The line and column of each cell that is struck through."""

    def place(self, line: int | None = None, column: int | None = None) -> Place:
        """Where a cell is, as a spreadsheet shows it."""
        details = [f"sheet '{self.name}'"] if self.name else []
        if column is not None:
            details.append(f"column {column_letters(column)}")
        return Place(self.file, line, ", ".join(details) or None)


def cell_text(cell: Cell) -> str:
    """A cell as trimmed text. The part number 6204 is not `6204.0`."""
    if isinstance(cell, str):
        return cell.strip()
    return cell.text if isinstance(cell, Shown) else f"{cell:.15g}"


def column_letters(index: int) -> str:
    """A, B, ... Z, AA for 0, 1, ... 25, 26."""
    letters = ""
    while index >= 0:
        index, letter = index // 26 - 1, index % 26
        letters = chr(ord("A") + letter) + letters
    return letters


def refuse_oversize(rows: int, columns: int, place: Place, filled: int, spent: int = 0) -> None:
    """Raise if a sheet of this extent is beyond the limits. `spent` counts as empty cells too."""
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        limit = f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
    elif rows * columns + spent - 6 * filled > MAX_EMPTY_CELLS:
        limit = f"{MAX_EMPTY_CELLS:,} empty or repeated cells"
    else:
        return
    raise InputError(
        f"{rows:,} rows by {columns:,} columns is beyond the limit of {limit}; delete stray cells "
        "far from the table, or split it",
        place,
    )


def refuse_text(characters: int, place: Place) -> None:
    """Raise if a workbook's cells repeat so much text."""
    if characters > MAX_TEXT:
        raise InputError(
            f"its cells hold more than the limit of {MAX_TEXT >> 20} MB of text", place
        )

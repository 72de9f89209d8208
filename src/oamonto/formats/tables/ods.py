"""The layouts of an ODS file's sheets, and their extent before any of them is loaded."""

import re
from itertools import product

from oamonto.errors import Place
from oamonto.formats.tables.grid import Uncalculated, refuse_oversize, refuse_text
from oamonto.formats.tables.layout import Layout, Style
from oamonto.formats.tables.streaming import walk

_CELLS = ("table-cell", "covered-table-cell")
_SHOWN = re.compile(r"([^\d.,]*)(\d[\d-]*|\d*[.,][\d.,]*\d)([^\d]*)")
# A repeated cell is written once, but its copies are not known to be few.
_COPIES_PER_CELL = 20


def ods_layouts(content: bytes, place: Place) -> dict[str, Layout]:
    """Raises InputError if repeated rows, cells or spaces would fill the memory."""
    reader = _OdsReader(place)
    walk(content, reader.start, reader.end, reader.text, place)
    return reader.layouts


class _OdsReader:
    def __init__(self, place: Place) -> None:
        self.layouts: dict[str, Layout] = {}
        self._place, self._layout = place, Layout()
        self._row = self._column = self._groups = self._width = 0
        self._height = 1
        self._written = self._copies = self._characters = self._earlier = self._area = 0
        self._cell: dict[str, str] = {}
        self._shown: list[str] = []
        self._spaces = 0
        self._struck: set[str] = set()
        self._style = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        said = {key.rpartition(":")[2]: value for key, value in reversed(attributes.items())}
        if tag in _CELLS:
            self._cell, self._shown, self._spaces = said, [], 0
        elif tag == "s":
            self._spaces += abs(int(said.get("c", 1)))
        elif tag == "table-row":
            self._height, self._column = max(1, int(said.get("number-rows-repeated", 1))), 0
            if said.get("visibility", "visible") != "visible":
                self._layout.hidden.add(self._row)
            if self._groups:
                self._layout.grouped.add(self._row)
        elif tag == "table-row-group":
            self._groups += 1
        elif tag == "table":
            self._layout = self.layouts.setdefault(said.get("name", ""), Layout())
            self._row = self._width = 0
            self._earlier, self._area = self._earlier + self._area, 0
        elif tag == "style":
            self._style = said.get("name", "")
        elif said.get("text-line-through-style", "none") != "none":
            self._struck.add(self._style)

    def text(self, text: str) -> None:
        self._shown.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            across = max(1, int(self._cell.get("number-columns-repeated", 1)))
            if self._cell.keys() & {"value-type", "value", "string-value", "formula"}:
                self._take(across)
            self._column += across
        elif tag == "table-row":
            self._row += self._height
        elif tag == "table-row-group":
            self._groups -= 1

    def _take(self, across: int) -> None:
        cell, shown, layout = self._cell, "".join(self._shown).strip(), self._layout
        rows, self._width = self._row + self._height, max(self._width, self._column + across)
        self._written, self._copies = self._written + 1, self._copies + across * self._height
        size = (
            len(shown) + self._spaces + len(cell.get("string-value", "") + cell.get("formula", ""))
        )
        self._characters += size * across * self._height
        # All sheets are loaded at once, and a copy costs far more than an empty cell.
        self._area = rows * self._width
        spent = self._earlier + _COPIES_PER_CELL * (self._copies - self._written)
        refuse_oversize(rows, self._width, self._place, self._written, spent)
        refuse_text(self._characters, self._place)
        if (down := int(cell.get("number-rows-spanned", 1))) > 1:
            layout.merges.append(((self._row, self._column), (self._row + down - 1, self._column)))
        style = Style(_format_of(cell, shown), 0, cell.get("style-name") in self._struck)
        matters = style != Style() and style.matters
        is_zero = cell.get("value") == "0" or "value-type" not in cell
        for at in product(range(self._row, rows), range(self._column, self._column + across)):
            if matters:
                layout.styles[at] = style
            if "formula" in cell and shown.startswith(("#", "Err:")):
                layout.valueless[at] = shown
            elif "formula" in cell and not shown and is_zero:
                layout.valueless[at] = Uncalculated("=" + cell["formula"].partition("=")[2])


def _format_of(cell: dict[str, str], shown: str) -> str:
    """A number format that gives what the file says the cell shows."""
    if cell.get("value-type") == "percentage":
        return "0%"
    if cell.get("value-type") != "float" or not (match := _SHOWN.fullmatch(shown)):
        return "General"
    before, digits, after = match.groups()
    if cell.get("value", "").startswith("-"):
        before = before.replace("-", "").replace("−", "")
    if re.search("[.,]", digits):
        digits = "0." + "0" * len(re.split("[.,]", digits)[-1])
    words = ("".join(f"\\{sign}" for sign in text) for text in (before, after))
    return re.sub(r"\d", "0", digits).join(words)

"""The rows of a bill of materials, each read on its own."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from itertools import accumulate

from oamonto.errors import InputError, Place
from oamonto.formats.bom import words
from oamonto.formats.bom.columns import Listing, designators_in
from oamonto.formats.tables import Column, Table
from oamonto.formats.tables.accounting import rows_called
from oamonto.formats.tables.grid import Uncalculated, cell_text
from oamonto.formats.tables.table import uncalculated
from oamonto.units import MASS, tidy_text

_EACH = re.compile(
    r"(ea(ch)?|pc[se]?|pi[eè]ces?|stc?k?|stück|jede[rs]?|x|nos?|nr|un?|unit[sé]?|unités|chaque"
    r"|pz|pzas?|piezas?|uds?|unidad(es)?|cada|item|个|每个|件|只|颗|-*)\.?",
    re.I,
)
_AS_REQUIRED = re.compile(r"a/?r|as (req(uired|'?d)?|needed)|ref(erence)?|tbd|n\.? ?b\.?", re.I)
_SUM = re.compile(
    r"((grand |sub-? ?|sous-)?tota(ls?|ux)( \w+)?|sum|(gesamt|zwischen)?summe|gesamt|suma"
    r"|[合总小]计) ?[:：]?",
    re.I,
)
_NOTHING = re.compile(r"[-$€£ ]*(0([.,]0*)?)?[$€£ ]*|false|#DIV/0!", re.I)
_BLANKS = {"-", "--", "—", "n/a", "- none -", "<not specified>", "material <not specified>"}
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NULL!|NUM!)")
# What a spreadsheet makes of a part number of twelve or more digits.
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d", re.I)


@dataclass(frozen=True)
class ListItem:
    """What a line says of the thing that it lists. The mass is in kg."""

    number: str = ""
    name: str = ""
    description: str = ""
    material: str = ""
    manufacturer: str = ""
    mass: float | None = None
    bought: bool | None = None

    @property
    def label(self) -> str:
        return self.name or self.number or self.description


@dataclass(eq=False)
class ListLine:
    """So much of an item in one of its parent. No `unit` means pieces; no `quantity`, unknown."""

    item: ListItem
    place: Place
    row: int = -1
    quantity: float | None = 1.0
    unit: str = ""
    length: str = ""
    position: str = ""
    children: list["ListLine"] = field(default_factory=list)
    marked: str = ""
    """Inventor's `Reference` or `Phantom`, for what is modelled but is not itself an item."""


@dataclass
class ListRows:
    """The lines of a list, and what became of its other rows and columns."""

    lines: list[ListLine] = field(default_factory=list)
    others: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    """The line numbers of the rows that list no part, by what they are."""
    columns: dict[Column, str] = field(default_factory=dict)
    """The columns that are used besides the table's fields."""
    left_out: list[str] = field(default_factory=list)
    """A sentence on each thing that is not read, and might matter."""


def read_lines(listing: Listing) -> ListRows:
    try:
        return _read_lines(listing)
    except InputError as error:
        table = listing.table
        if (row := _second_header(table)) is None:
            raise
        raise InputError(
            f"this row heads another table, with other columns than row {table.header_line}; "
            "put each table on a sheet of its own, or all rows under one header",
            table.place(row),
        ) from error


def _second_header(table: Table) -> int | None:
    """The first row that repeats several of the headers."""
    headers = {column.header for column in table.columns} - {""}
    repeats = (len(headers.intersection(map(cell_text, cells))) for cells in table.rows)
    return next((row for row, count in enumerate(repeats) if count > 1), None)


def _read_lines(listing: Listing) -> ListRows:
    table, rows = listing.table, ListRows()
    structure = next((c for c in table.columns if words.STRUCTURE.fullmatch(c.header)), None)
    for row in range(len(table)):
        item, place = _item(table, row), table.place(row)
        if other := _other_meaning(listing, row, item, rows.lines):
            rows.others[other].append(table.lines[row])
            if other in ("heading or remark", "not to be fitted"):
                first = item.label or next(filter(None, map(cell_text, table.rows[row])))
                why = "is no line of the list" if "heading" in other else f"is {other}"
                rows.left_out.append(f"{place}: '{first[:60]}' {why}, and is left out")
            continue
        if not item.label:
            raise InputError("this row has a quantity, but no part number or name", place)
        quantity, unit = _count(listing, row)
        length = " ".join(filter(None, (table.text(row, "length"), _length_unit(table, row))))
        marked = words.MARKS.get(table.text(row, structure).casefold(), "") if structure else ""
        position = _position(table, row)
        rows.lines.append(
            ListLine(item, place, row, quantity, unit, length, position, marked=marked)
        )
    if not rows.lines:
        raise InputError("no row under the header lists a part", table.place())
    extra = {listing.designators: "quantity", structure: "structure"}
    rows.columns = {column: meaning for column, meaning in extra.items() if column}
    _read_masses(table, rows)
    _tell_apart(table, rows)
    return rows


def _other_meaning(listing: Listing, row: int, item: ListItem, above: list[ListLine]) -> str | None:
    """What a row is, if it is no line of the list."""
    table = listing.table
    filled = [text for cell in table.rows[row] if (text := cell_text(cell))]
    column = listing.designators or _quantity_column(table)
    written, position = table.text(row, column), table.text(row, "item")
    own = [text for text in filled if text != position or not text[0].isdigit()]
    # A form's spare rows have their numbers, a unit, and formulas that give nothing.
    spare = (text for text in own if text != table.text(row, "unit"))
    if not item.label and all(_NOTHING.fullmatch(t) or t.startswith("=") for t in spare):
        return "empty"
    if _SUM.fullmatch(filled[0]) or (not item.label and any(map(_SUM.fullmatch, filled))):
        # A Total station is a part.
        may_be_part = filled[0] == item.label and written.isdecimal()
        return "heading or remark" if may_be_part and not _adds_up(int(written), above) else "sum"
    if table.is_copy(row, column) and any(table.is_copy(row, f) for f in ("number", "name")):
        first = "number" if table.text(row, "number") else "name"
        return "merged with the row above" if table.is_copy(row, first) else None
    is_counted = bool(re.match(r"[-+]?[.,]?\d", tidy_text(written)) or written.startswith("="))
    is_counted &= not re.match(r"\d+(st|nd|rd|th|\.) +[^\W\d]{3}", written)  # as in 2nd stage
    if not item.label and not is_counted:
        return "sum" if all(re.fullmatch(r"[\d.,$€£ ]+", t) for t in own) else "heading or remark"
    if not item.label:
        total = sum(line.quantity or 0 for line in above)
        return "sum" if len(above) > 1 and _count(listing, row)[0] == total else None
    if len(filled) == 1 and len(table.columns) > 2 and not written:
        return "heading or remark"
    if table.text(row, "omit").casefold() not in words.NO:
        return "not to be fitted"
    is_chosen = "quantity" in table.fields and words.CONFIGURATION.fullmatch(column.header)
    return "of another configuration" if is_chosen and written in ("-", "0") else None


def _adds_up(total: int, above: list[ListLine]) -> bool:
    """Whether a number counts the lines above it, or sums the last so many."""
    return total == len(above) or total in accumulate(x.quantity or 0 for x in reversed(above))


def _item(table: Table, row: int) -> ListItem:
    def text(name: str) -> str:
        written = " ".join(table.text(row, name).split()).lstrip(f" {words.TREE_LINES}")
        return "" if written.casefold() in _BLANKS else written

    for name in ("number", "name", "description", "parent", "level", "item", "unit"):
        if isinstance(table.cell(row, name), Uncalculated) and table.text(row, "quantity"):
            raise InputError(uncalculated(text(name)), table.place(row, name))
    for name in ("number", "name"):
        if _SPREADSHEET_ERROR.fullmatch(text(name)) or _ROUNDED.fullmatch(text(name)):
            cause = f"a spreadsheet has put '{text(name)}' in place of the part's {name}"
            raise InputError(f"{cause}; export the list again", table.place(row, name))
    texts = map(text, ("number", "name", "description", "material", "manufacturer"))
    number, name, description, material, manufacturer = texts
    bought = words.BOUGHT.get(text("bought").casefold())
    return ListItem(number, name, description, material, manufacturer, None, bought)


def _read_masses(table: Table, rows: ListRows) -> None:
    """Take each mass that has a unit and reads one way, and name the others."""
    unread: dict[str, list[int]] = defaultdict(list)
    first_fault = ""
    for line in rows.lines if "mass" in table.fields else ():
        try:
            amount = table.amount(line.row, "mass")
            if amount and amount[0] and not amount[1]:
                cause = (
                    f"it has no unit; head the column '{table.fields['mass'].title} (kg)' or (g)"
                )
                unread[cause].append(table.lines[line.row])
            elif amount and amount[0] < 0:
                raise InputError(f"'{table.text(line.row, 'mass')}' is less than zero")
            elif amount and amount[0]:
                line.item = replace(line.item, mass=table.quantity(line.row, "mass", MASS))
        except InputError as error:
            first_fault = first_fault or error.cause
            unread[first_fault].append(table.lines[line.row])
    rows.left_out += [
        f"{table.place(None, 'mass')}: {rows_called(lines)} read without the mass, as {cause}"
        for cause, lines in unread.items()
    ]


def _tell_apart(table: Table, rows: ListRows) -> None:
    """Lines of one name that differ in a column such as Size are different things."""
    alike = _grouped(rows.lines, lambda item: (item.number, item.label))
    for column in table.unused():
        if not (words.VARIANT.search(column.header) or words.CODE.search(column.header)):
            continue
        for lines in (each for each in alike if differ(table, each, column)):
            rows.columns[column] = "variant"
            for line in lines:
                text = " ".join(table.text(line.row, column).split())
                said = filter(None, (line.item.description, text and f"{column.header} {text}"))
                line.item = replace(line.item, description=", ".join(said))


def added_up(lines: list[ListLine]) -> list[list[ListLine]]:
    """The groups of lines that list the same thing."""
    return _grouped(lines, lambda item: replace(item, mass=None, bought=None))


def differ(table: Table, lines: list[ListLine], column: Column) -> bool:
    """Whether two lines say different things in a column. An empty cell says nothing."""
    texts = {" ".join(table.text(line.row, column).casefold().split()) for line in lines}
    return len(texts - _BLANKS - {""}) > 1


def _grouped(lines: list[ListLine], key: Callable[[ListItem], Hashable]) -> list[list[ListLine]]:
    groups: dict[Hashable, list[ListLine]] = defaultdict(list)
    for line in lines:
        groups[key(line.item)].append(line)
    return [group for group in groups.values() if len(group) > 1]


def _quantity_column(table: Table) -> Column:
    return table.fields.get("quantity") or table.fields["total"]


def _count(listing: Listing, row: int) -> tuple[float | None, str]:
    if listing.designators:
        text = listing.table.text(row, listing.designators)
        return designators_in(text) or (1 if re.fullmatch(r"[\w$]+", text) else None), ""
    return _quantity(listing.table, row)


def _quantity(table: Table, row: int) -> tuple[float | None, str]:
    column = "quantity" if "quantity" in table.fields else "total"
    text, listed = table.text(row, column), table.text(row, "unit")
    if times := re.fullmatch(r"[x×] ?(\d{1,9})", text, re.I):
        return float(times[1]), "" if _is_each(listed) else listed
    if _AS_REQUIRED.fullmatch(text) or (amount := table.amount(row, column)) is None:
        return None, "" if _is_each(listed) else listed
    number, unit = amount
    place = table.place(row, column)
    if number < 0:
        raise InputError(f"the quantity {text} is less than zero", place)
    if unit and not re.fullmatch(r"""[^\W\d][\w ./^]{0,15}|["']""", unit):
        raise InputError(f"'{text[:60]}' is not a quantity", place)
    # A header's brackets may hold a remark, as in "Qty (per assembly)".
    if unit == table.fields[column].unit and unit not in text:
        unit = ""
    if unit and listed and len({_is_each(u) or u.casefold() for u in (unit, listed)}) > 1:
        raise InputError(f"the quantity is in '{unit}', but its unit is '{listed}'", place)
    unit = unit or listed
    return number, "" if _is_each(unit) else unit


def _position(table: Table, row: int) -> str:
    text = tidy_text(table.text(row, "item"))
    is_scientific = re.fullmatch(r"\d([.,]\d+)?[eE][-+]\d\d?", text)
    return cell_text(float(text.replace(",", "."))) if is_scientific else text


def _is_each(unit: str) -> bool:
    return bool(_EACH.fullmatch(unit))


def _length_unit(table: Table, row: int) -> str | None:
    is_bare = table.text(row, "length")[-1:].isdigit()
    return table.fields["length"].unit if is_bare else None

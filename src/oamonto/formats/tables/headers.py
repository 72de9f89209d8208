"""Finding a table's header row, and which column holds which field."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from oamonto import units
from oamonto.errors import InputError, did_you_mean
from oamonto.formats.tables.grid import Cell, Sheet, cell_text, column_letters
from oamonto.formats.tables.table import Column, Table

HEADER_WITHIN = 100
NO_COLUMN = "none"
"""In place of a header, this says that no column has a meaning."""

_BRACKETED = re.compile(r"(.*?)\s*[(\[]\s*(?:in\s+(?=\S))?([^()\[\]]+?)\s*[)\]]\W*")
_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+")
_LETTERS = re.compile("[A-Z]{1,2}")
_STARTS_AS_NUMBER = re.compile(r"[-+±]?[.,]?\d")
_WIDE_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_TRAILING = re.compile(r"(.*?\S)(?:\s+in\s+|\s*[,/]\s*|[\s_]+)([^\s_]+)")
_KINDS = (units.LENGTH, units.ANGLE, units.ANGULAR_SPEED, units.FORCE, units.TORQUE, units.POWER)
# "Size min" is a lower limit, not minutes.
_UNITS = {word.casefold() for kind in (*_KINDS, units.MASS) for word in kind.factors} - {"turns"}


@dataclass(frozen=True)
class ColumnField:
    """Something that a column may hold, and the headers it goes by, the most telling first.

    Case, spaces, accents and punctuation do not matter, except between headers such as `d` and
    `D` that differ in nothing else. `numeric` columns are the evidence for the decimal mark.
    """

    name: str
    headers: Sequence[str]
    numeric: bool = False


def find_table(
    sheets: Sequence[Sheet], fields: Sequence[ColumnField], columns: Mapping[str, str] | None = None
) -> Table:
    """The table whose header has most of `fields`. The caller checks for those that it needs.

    `columns` is the user's word on which header, or column letter, a field has, or `none`.
    """
    scored = [(sheet, *match_header(sheet, fields, columns)) for sheet in sheets]
    most = max(len(names) for _, _, names in scored)
    best = [(sheet, row) for sheet, row, names in scored if len(names) == most]
    tables = [_table(sheet, row, fields, columns or {}) for sheet, row in best]
    filled = [table for table in tables if table.rows] or tables
    if most and len(filled) > 1:
        names = ", ".join(f"'{table.sheet.name}'" for table in filled)
        raise InputError(
            f"the sheets {names} each hold such a table; choose one with --sheet",
            replace(filled[0].sheet.place(), detail=None),
        )
    return filled[0]


def match_header(
    sheet: Sheet, fields: Sequence[ColumnField], columns: Mapping[str, str] | None = None
) -> tuple[int, set[str]]:
    """The index of the row that is most like a header of `fields`, and the fields found in it."""
    known: dict[str, str] = {}
    for each in fields:
        known |= {_key(header): each.name for header in each.headers if _key(header) not in known}
    named_by = {name: header for name, header in (columns or {}).items() if header != NO_COLUMN}
    known |= {_key(h): name for name, h in named_by.items() if not _LETTERS.fullmatch(h)}

    def found(row: list[Cell]) -> set[str]:
        texts = [cell for cell in row if isinstance(cell, str) and 0 < len(cell) < 200]
        names = (known.get(_key(t)) or known.get(_key(split_unit(t)[0])) for t in texts)
        named = {name for name in names if name}
        # Among numbers, a lone `+` or `size` is a value.
        is_data = len(named) == 1 and any(_NUMBER.fullmatch(cell_text(cell)) for cell in row)
        return set() if is_data else named

    rows = sheet.rows[:HEADER_WITHIN]
    # A title block's "Part number: X" has a field too, but the header is the wider row.
    scores = [(len(found(row)), sum(cell != "" for cell in row)) for row in rows]
    best = scores.index(max(scores))
    lettered = [named_by.get(each.name, "") for each in fields if each.numeric]
    if scores[best][0] < 2 and (at := _above_numbers(rows, lettered)) is not None:
        best = at
    return best, found(rows[best])


def _above_numbers(rows: list[list[Cell]], letters: list[str]) -> int | None:
    """The header over the first numbers in the columns of these letters, or else that first row."""
    at = [index for index in range(26 * 27) if column_letters(index) in letters] if letters else []
    for index, row in enumerate(rows if at else []):
        texts = [text for i in at if i < len(row) and (text := cell_text(row[i]))]
        if texts and all(map(_STARTS_AS_NUMBER.match, texts)):
            headers = (i for i in range(index) if _is_filled(rows[i], at))
            return max((i for i in headers if not _row_of_units(rows[i])), default=index)
    return None


def _is_filled(row: list[Cell], columns: list[int]) -> bool:
    return any(cell_text(row[index]) for index in columns if index < len(row))


def _table(sheet: Sheet, at: int, fields: Sequence[ColumnField], named: Mapping[str, str]) -> Table:
    header, width = sheet.rows[at], max(map(len, sheet.rows[at:]))
    numeric = {named.get(each.name) for each in fields if each.numeric}
    lettered = (cell for index, cell in enumerate(header) if column_letters(index) in numeric)
    has_header = not any(_STARTS_AS_NUMBER.match(cell_text(cell)) for cell in lettered)
    header = header if has_header else [""] * width
    texts = [" ".join(cell_text(cell).split()) for cell in header] + [""] * (width - len(header))
    columns = [Column(index, text, *split_unit(text)) for index, text in enumerate(texts)]
    rows, lines = [], []
    first = at + has_header
    for row, line in zip(sheet.rows[first:], sheet.lines[first:], strict=True):
        if sheet.separator and len(row) > len(header) and any(map(cell_text, row[len(header) :])):
            raise InputError(
                f"this row has {len(row)} cells and the header has {len(header)}; put quotation "
                f"marks round any cell that holds {sheet.separator!r}",
                sheet.place(line),
            )
        if row != header:  # printed reports repeat it on each page
            rows.append(row if len(row) == width else row + [""] * (width - len(row)))
            lines.append(line)
    if rows and has_header:
        # A header that is merged downwards is no value of the row below.
        rows[0] = ["" if (lines[0], i) in sheet.copies else c for i, c in enumerate(rows[0])]
    if rows and (below := _row_of_units(rows[0])):
        columns = [replace(c, unit=unit or c.unit) for c, unit in zip(columns, below, strict=True)]
        rows, lines = rows[1:], lines[1:]
    found = _assign(sheet, sheet.lines[at], columns, fields, named)
    continued = _continued(sheet, rows, lines, [column.index for column in found.values()])
    rows = [row for row, line in zip(rows, lines, strict=True) if line not in continued]
    lines = [line for line in lines if line not in continued]
    above = sheet.rows[:at]
    return Table(sheet, sheet.lines[at], above, columns, found, rows, lines, continued, has_header)


def _continued(
    sheet: Sheet, rows: list[list[Cell]], lines: list[int], columns: list[int]
) -> frozenset[int]:
    """The lines that have nothing of their own in these columns, but only merged cells."""
    found = set()
    for row, line in zip(rows, lines, strict=True) if sheet.copies else ():
        copies = [(line, index) in sheet.copies for index in columns if cell_text(row[index])]
        if len(copies) > 1 and all(copies):
            found.add(line)
    return frozenset(found)


def _assign(
    sheet: Sheet,
    line: int,
    columns: list[Column],
    fields: Sequence[ColumnField],
    named: Mapping[str, str],
) -> dict[str, Column]:
    by_name = {each.name: each for each in fields}
    found: dict[str, Column] = {}
    for name, header in named.items():
        if name not in by_name and not (
            header == NO_COLUMN and not did_you_mean(name, by_name, 0.8)
        ):
            hint = did_you_mean(name, by_name) or f"; it knows {', '.join(by_name)}"
            raise InputError(f"--column has no field '{name}' for this table{hint}", sheet.place())
        if header != NO_COLUMN:
            found[name] = _named_column(sheet, line, columns, header)
    exact = {header for each in fields for header in each.headers}
    for each in fields:
        taken = {column.index for column in found.values()}
        free = [column for column in columns if column.header and column.index not in taken]
        for header in () if each.name in named else each.headers:
            matches = _matching(header, free, exact)
            if len(matches) > 1:
                letters = [column_letters(column.index) for column in matches]
                raise InputError(
                    f"the columns {' and '.join(letters)} are both headed '{matches[0].title}'; "
                    f"choose one with --column {each.name}={letters[0]}",
                    sheet.place(line),
                )
            if matches:
                found[each.name] = matches[0]
                break
    return {name: replace(c, numeric=by_name[name].numeric) for name, c in found.items()}


def _matching(header: str, columns: list[Column], exact: set[str]) -> list[Column]:
    key = _key(header)
    if whole := [c for c in columns if c.header != c.title and _key(c.header) == key]:
        whole = [c for c in whole if c.header == header] or whole  # d (mm) is not D (mm)
        return [c if is_unit(c.unit or "") else replace(c, unit=None) for c in whole]
    if same := [c for c in columns if c.title == header]:
        return same
    return [c for c in columns if _key(c.title) == key and c.title not in exact]


def _named_column(sheet: Sheet, line: int, columns: list[Column], header: str) -> Column:
    for matches in (
        [c for c in columns if header in (c.header, c.title)],
        [c for c in columns if column_letters(c.index) == header],
        [c for c in columns if _key(header) in (_key(c.header), _key(c.title))],
    ):
        if matches:
            return matches[0]
    headers = [column.header for column in columns if column.header]
    hint = did_you_mean(header, headers) or f"; the header has {', '.join(headers[:20])}"
    raise InputError(f"there is no column '{header}'{hint}", sheet.place(line))


@lru_cache(maxsize=65536)
def _key(header: str) -> str:
    """A header's letters, digits and telling signs. A hyphen counts only as a minus sign."""
    text = unicodedata.normalize("NFKD", units.tidy_text(header).casefold().replace("+/-", "±"))
    return re.sub(r"(?<=\w)-(?=\w)|[^\w+\-±#%]|_", "", text)


def split_unit(header: str) -> tuple[str, str | None]:
    """`Bore (mm)`, `Bore [mm]`, `Bore, mm` and `bore_mm` are all `Bore` in `mm`."""
    text = " ".join(header.translate(_WIDE_BRACKETS).split())[:200]
    if (match := _BRACKETED.fullmatch(text)) and match[1] and match[2].strip("+-−±/ "):
        return match[1], match[2]
    if (match := _TRAILING.fullmatch(text)) and is_unit(match[2]) and len(match[2]) > 1:
        return match[1], match[2]
    return text, None


def is_unit(word: str) -> bool:
    return units.tidy_text(word).casefold().rstrip(".") in _UNITS


def _row_of_units(row: list[Cell]) -> list[str] | None:
    """The units of a row under the header that holds nothing else."""
    words = [cell_text(cell).strip("()[]-– ") for cell in row]
    return words if any(words) and all(is_unit(word) for word in words if word) else None

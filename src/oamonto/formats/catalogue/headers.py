"""Finding a kind's columns under the headers that makers give them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.catalogue.kinds import FLAG, TEXT, ColumnMeaning, ItemKind
from oamonto.formats.tables import Column, ColumnField, Sheet, Table, find_table, match_header
from oamonto.formats.tables.headers import HEADER_WITHIN, split_unit

_PIECES = re.compile(r"[()\[\]:,;_\n]")
_DIAMETER = re.compile(r"\bdiam[aei]?t[ae]?re?\b", re.IGNORECASE)
_LEAST_SIDE_BY_SIDE = 3


def one_below_the_other(sheet: Sheet) -> Sheet:
    """Printed tables save room by putting their second half beside the first."""
    for at, row in enumerate(sheet.rows[:HEADER_WITHIN]):
        if not all(isinstance(cell, str) for cell in row) or not row[0] or row[0] not in row[1:]:
            continue
        step = row.index(row[0], 1)
        starts = range(0, len(row), step)
        blocks = [[cell for cell in row[start : start + step] if cell] for start in starts]
        is_header = not any(str(cell)[0].isdigit() for cell in blocks[0])
        if (
            is_header
            and len(blocks[0]) >= _LEAST_SIDE_BY_SIDE
            and all(b == blocks[0] for b in blocks)
        ):
            below = list(zip(sheet.rows[at + 1 :], sheet.lines[at + 1 :], strict=True))
            own = [(r[s : s + step], n) for s in starts for r, n in below if any(r[s : s + step])]
            rows = [*sheet.rows[:at], row[:step], *(cells for cells, _ in own)]
            return replace(sheet, rows=rows, lines=[*sheet.lines[: at + 1], *(n for _, n in own)])
    return sheet


def table_of(sheets: Sequence[Sheet], kind: ItemKind, columns: Mapping[str, str]) -> Table:
    spelt = _compound_headers(sheets, kind)
    table = find_table(sheets, _fields(kind, spelt), _named(kind, columns))
    fields = {
        name: replace(column, unit=spelt[column.header][1]) if column.header in spelt else column
        for name, column in table.fields.items()
    }
    for name, column in table.fields.items():  # a row of units under the header still counts
        if column.unit and not fields[name].unit and column.unit not in column.header:
            fields[name] = column
        # Under `Grease` may stand a speed, or the name of a grease.
        is_rating = kind.columns[name].kind not in (None, units.LENGTH)
        cells = [text for text in table.texts(column) if text] if is_rating else []
        if cells and name not in columns and all(text[0].isalpha() for text in cells):
            del fields[name]
        elif kind.columns[name].kind is units.FORCE and fields[name].unit == "kg":
            fields[name] = replace(fields[name], unit="kgf")
    fields = {n: c for n, c in fields.items() if n in columns or not _is_no_size(table, c)}
    return replace(
        table, fields=_overall_width(table, fields) if kind.name == "bearing" else fields
    )


def _is_no_size(table: Table, column: Column) -> bool:
    """Under `ID` may stand an inside diameter, or 1, 2, 3. `Long` beside `Short` ends a range."""
    if symbol(column).casefold() == "long":
        return any(symbol(other).casefold() == "short" for other in table.columns)
    if column.header.casefold() != "id":
        return False
    texts = table.texts(column)
    return len(texts) > 2 and texts[:10] == [str(n + 1) for n in range(min(len(texts), 10))]


def symbol(column: Column) -> str:
    return column.title.rpartition(":")[2]


def _overall_width(table: Table, fields: dict[str, Column]) -> dict[str, Column]:
    """Tables of tapered roller bearings give it as T, and the widths of the rings as B and C."""
    overall = next((column for column in table.columns if symbol(column) == "T"), None)
    if not overall or "width" not in fields or symbol(fields["width"]) not in ("B", "T"):
        return fields
    kept = {name: column for name, column in fields.items() if symbol(column) != "C"}
    return kept | {"width": replace(overall, numeric=True)}


def columns_found(sheets: Sequence[Sheet], kind: ItemKind, columns: Mapping[str, str]) -> set[str]:
    """The columns of a kind that a workbook has, told from its first rows alone."""
    heads = [
        replace(sheet, rows=sheet.rows[:HEADER_WITHIN], lines=sheet.lines[:HEADER_WITHIN])
        for sheet in sheets
    ]
    fields, named = _fields(kind, _compound_headers(heads, kind)), _named(kind, columns)
    best = max(heads, key=lambda sheet: len(match_header(sheet, fields, named)[1]))
    try:
        table = find_table([best], fields, named)
        return {n for n, c in table.fields.items() if n in named or not _is_no_size(table, c)}
    except InputError:
        return match_header(best, fields, named)[1] | set(named)


def _named(kind: ItemKind, columns: Mapping[str, str]) -> dict[str, str]:
    return {name: header for name, header in columns.items() if name in kind.columns}


def _fields(kind: ItemKind, spelt: Mapping[str, tuple[str, str | None]]) -> list[ColumnField]:
    return [
        ColumnField(
            name,
            (*(header for header, (own, _) in spelt.items() if own == name), *meaning.headers),
            numeric=meaning.unit not in (TEXT, FLAG),
        )
        for name, meaning in kind.columns.items()
        if meaning.headers
    ]


def _compound_headers(sheets: Sequence[Sheet], kind: ItemKind) -> dict[str, tuple[str, str | None]]:
    """Those such as `Inner Diameter (ID)` or `Bore d [mm]`, each with its column and its unit."""
    rows = (row for sheet in sheets for row in sheet.rows[:HEADER_WITHIN])
    texts = dict.fromkeys(c for row in rows for c in row if isinstance(c, str) and len(c) < 80)
    makers = Counter(text.partition(":")[0] for text in texts if ":" in text)
    in_units: dict[str, set[str | None]] = {}
    for title, own_unit in map(split_unit, texts):
        in_units.setdefault(title, set()).update([own_unit] if own_unit else [])
    found: dict[str, tuple[str, str | None]] = {}
    for text in (each for each in texts if re.search(r"[^\W\d].*[\W_]", each)):
        # Some tables put one word before every header, as in `SKF:d` and `SKF:D`.
        prefix, _, own = text.partition(":")
        plain = respelt(text)
        title, own_unit = split_unit(plain)
        for name, meaning in kind.columns.items():
            is_prefixed = makers[prefix] > 2 and _is_name(own.replace("-", " ").strip(), meaning)
            if unit := (None,) if is_prefixed else _unit_if_header(plain, meaning):
                found[" ".join(text.split())] = name, unit[0]
                break
            # Of `Width (mm)` and `Width (in)` the first is read, and the other must agree with it.
            is_odd = plain != text or (own_unit and len(in_units.get(title, ())) > 1)
            if is_odd and _is_name(title, meaning):
                found[" ".join(text.split())] = name, own_unit
                break
    return found


def respelt(header: str) -> str:
    return (
        _DIAMETER.sub("diameter", header.replace("`", ""))
        if "diameter" not in header.casefold()
        else header
    )


def _unit_if_header(text: str, meaning: ColumnMeaning) -> tuple[str | None] | None:
    """A text heads a column if it has two of its names, or one beside a name in another script."""
    pieces = [piece.strip(" .") for piece in _PIECES.split(text) if piece.strip(" .")]
    if "_" in text and " " not in text and len(pieces) > 1:  # `C_N` and `Dynamic_Load_C_kN`
        unit = pieces.pop() if _is_unit(pieces[-1], meaning) else None
        splits = ((" ".join(pieces[:at]), " ".join(pieces[at:])) for at in range(len(pieces)))
        if any(all(_is_name(each, meaning) for each in pair if each) for pair in splits):
            return (unit,)
        pieces += [unit] if unit else []
    if (
        pieces
        and not _is_name(pieces[0], meaning)
        and " " in pieces[0]
        and _is_latin(pieces[0][-1])
    ):
        pieces[:1] = pieces[0].rsplit(maxsplit=1)
    names = [piece for piece in pieces if _is_name(piece, meaning)]
    rest = [piece for piece in pieces if piece not in names]
    unit = next((piece for piece in rest if _is_unit(piece, meaning)), None)
    foreign = [piece for piece in rest if piece != unit]
    is_header = names and len(names) + len(foreign) > 1 and not any(map(_is_latin, foreign))
    return (unit,) if is_header else None


def _is_name(piece: str, meaning: ColumnMeaning) -> bool:
    """The case of a single letter matters: d is a bore, and D an outside diameter."""
    folded = len(piece) > 1 and piece.casefold() in map(str.casefold, meaning.headers)
    return folded or piece in meaning.headers


def _is_unit(piece: str, meaning: ColumnMeaning) -> bool:
    spellings = list(meaning.kind.factors if meaning.kind else ())
    spellings = [*spellings, *(["kg"] if meaning.kind is units.FORCE else [])]
    return units.tidy_text(piece).casefold() in map(str.casefold, spellings)


def _is_latin(piece: str) -> bool:
    return bool(re.search("[A-Za-z0-9]", piece))

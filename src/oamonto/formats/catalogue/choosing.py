"""Telling which kind of part a table lists, and whether a row may be of another."""

import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.catalogue.bearing_types import is_no_bearing
from oamonto.formats.catalogue.columns import Columns
from oamonto.formats.catalogue.headers import symbol
from oamonto.formats.catalogue.kinds import ItemKind
from oamonto.formats.catalogue.words import words_in
from oamonto.formats.tables import Column, Sheet, Table
from oamonto.formats.tables.grid import cell_text
from oamonto.formats.tables.headers import HEADER_WITHIN
from oamonto.standards.words import in_english

_OF_ANOTHER_BUILD = ("flange", "contact angle", "taper", "keyway")
_MATERIALS = (
    *("stainless", "brass", "bronze", "copper", "aluminium", "aluminum", "titanium", "ceramic"),
    *("hybrid", "nylon", "plastic", "polymer", "PTFE", "PEEK", "fibre", "fiber", "wood"),
    *("rubber", "silicone", "neoprene", "felt", "leather", "paper", "insulating"),
)
_CLOSURES = ("sealed", "shielded", "capped")
_NO = ("", "0", "no", "n", "false")


def usable_kinds(
    sheets: Sequence[Sheet], found: Mapping[ItemKind, set[str]], wanted: Collection[str]
) -> list[ItemKind]:
    """The kinds whose columns a table has. The first is that of a row that names none.

    A washer has a bearing's columns, and a key those of any block, so such a kind must be named:
    by the table or, if that names no kind, by what the old part is called. That leaves a doubt.
    """
    usable = [kind for kind in found if found[kind].issuperset(kind.needs)]
    stem = Path(sheets[0].file).stem
    usable.sort(key=lambda kind: (-len(found[kind]), not words_in(stem, kind.words)))
    if not any(kind.only_if_named for kind in usable):
        return usable
    titles = " ; ".join([stem, *(sheet.name or "" for sheet in sheets)])
    rows = [" ; ".join(map(cell_text, row)) for s in sheets for row in s.rows[:HEADER_WITHIN]]
    named = {
        kind: len(rows) * bool(words_in(titles, kind.words))
        + sum(bool(words_in(row, kind.words)) for row in rows)
        for kind in usable
    }
    if not any(named.values()):
        named = {kind: len(words_in(" ; ".join(wanted), kind.words)) for kind in usable}
    usable = [kind for kind in usable if named[kind] or not kind.only_if_named]
    if any(kind.only_if_named for kind in usable):
        usable.sort(key=lambda kind: -named[kind])
    return usable


def titles_of(table: Table) -> list[str]:
    """What speaks for the rows that do not say what they are."""
    above = [cell_text(cell) for line in table.above for cell in line]
    return [*above, table.sheet.name or "", Path(table.place().file).stem]


def said_by_title(columns: Columns, row: int, sealing: object) -> str:
    """What a title says of all rows that a row does not repeat, as in `Nylon washers`."""
    table = columns.table
    titles = " ; ".join(titles_of(table))
    said = words_in(titles, ("left hand", "fine thread", "fine pitch"))
    if not table.text(row, "material") and columns.kind.name != "O-ring":
        said |= words_in(titles, _MATERIALS)
    if sealing == "open" and not words_in(titles, ("open",)):
        said |= words_in(titles, _CLOSURES)
    own = " ; ".join(map(cell_text, table.rows[row])) if said else ""
    return ", ".join(sorted(said - words_in(own, tuple(said))))


def kind_of_row(
    text: str, kinds: Sequence[ItemKind], usable: Sequence[ItemKind]
) -> ItemKind | None:
    """The kind that a row's type names or, if it names none, the one that the columns suit best."""
    named = [kind for kind in kinds if words_in(text, kind.words)] or usable[:1]
    suited = (kind for kind in usable if kind in named and not words_in(text, kind.unlike))
    return next(suited, None)


def doubt_of_row(columns: Columns, row: int) -> str | None:
    kind, table = columns.kind, columns.table
    own, name = table.text(row, "type"), table.text(row, "name")
    said = f"{own} {table.text(row, 'description')}".strip()
    remedy = f"is the kind '{kind.name}', in a mapping's 'words'"
    is_named = words_in(said, kind.words)
    for text in (name, *(() if is_named else titles_of(table))):
        if words_in(text, kind.unlike):
            return f"a mapping that describes '{text[:40]}'"
    if (
        said
        and not is_named
        and not words_in(name, kind.words)
        and not _only_has(said, kind.variants, name)
    ):
        return f"that '{said[:40]}' {remedy}"
    if is_no_bearing(kind, own):
        return f"that '{own[:40]}' {remedy}"
    if kind.only_if_named:
        cells = [
            *titles_of(table),
            *(c.header for c in table.columns),
            *map(cell_text, table.rows[row]),
        ]
        if not words_in(" ; ".join(cells), kind.words):
            return f"the word '{kind.name}' in the file's name, in a title or in the row"
    width = table.fields.get("width")
    if width and kind.name == "bearing" and symbol(width) in ("T", "H"):
        return f"its type, since '{symbol(width)}' heads the width of tapered and thrust bearings"
    read = {column.index for column in table.fields.values()}
    for column in (each for each in table.columns if each.index not in read):
        if (kind.name == "bearing" and _stands_out(columns, row, column)) or (
            words_in(column.title, _OF_ANOTHER_BUILD)
            and table.plain(row, column).casefold() not in _NO
        ):
            return f"a mapping that reads the column '{column.header[:40]}'"
    return None


def _stands_out(columns: Columns, row: int, column: Column) -> bool:
    """Whether a D1 or a B1 is beyond a bearing's outside or width, as a flange or a collar is."""
    if not (match := re.fullmatch(r"([DB])[12]", symbol(column), re.IGNORECASE)):
        return False
    try:
        size = columns.table.quantity(row, column, units.LENGTH) or 0.0
    except InputError:
        return False
    return bool(size > columns.numbers("outside" if match[1] in "Dd" else "width")[row])


def _only_has(text: str, words: tuple[str, ...], name: str) -> bool:
    """Whether a text has no word but these, a row's own name, and figures."""
    rest = re.findall(r"[^\W_]+", in_english(text.replace(name, " ") if name else text))
    return all(words_in(word, words) or any(map(str.isdigit, word)) for word in rest)

"""Reading a catalogue: all rows as arrays, to be screened, and chosen rows as parts."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pyoxigraph import NamedNode

from oamonto.errors import InputError, Place
from oamonto.formats.catalogue.choosing import doubt_of_row, kind_of_row, titles_of, usable_kinds
from oamonto.formats.catalogue.columns import Columns
from oamonto.formats.catalogue.headers import columns_found, one_below_the_other, table_of
from oamonto.formats.catalogue.ignoring import IGNORE, how_to_ignore, without_ignored
from oamonto.formats.catalogue.kinds import STOCK, ItemKind
from oamonto.formats.catalogue.mappings import read_kinds
from oamonto.formats.catalogue.parts import PartTemplate
from oamonto.formats.catalogue.rows import CatalogueRow, labels_of, read_row
from oamonto.formats.catalogue.stock import (
    designated,
    header_of_designations,
    is_prose,
    spelt_out,
    with_header,
)
from oamonto.formats.catalogue.thresholds import LEAST_IN_MM, MAX_UNREADABLE
from oamonto.formats.catalogue.words import words_in
from oamonto.formats.options import ReadOptions
from oamonto.formats.product_file import document
from oamonto.formats.product_file.reader import read_document
from oamonto.formats.tables import Table, account_of, read_sheets
from oamonto.graph.accounts import Account
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Value
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.model.builder import Builder
from oamonto.tabular import counted

_TOTALS = frozenset({"total", "totals", "subtotal", "grand total", "sum"})
_NAMING = ("name", "title", "description")
_BLANK = ("", "-", "–", "—")
_DITTO = ("", '"', "〃", "''")


class NoCatalogueError(InputError):
    """A table has not one of the columns that any kind needs."""


@dataclass(frozen=True)
class Group:
    """The rows of one kind. `rows` are their indices among the catalogue's names."""

    rows: NDArray[np.intp]
    template: PartTemplate


@dataclass(frozen=True)
class Catalogue:
    path: Path
    names: list[str]
    groups: list[Group]
    notes: list[str]
    account: Account

    def doubt(self, index: int) -> str | None:
        """What would show that a row is of its kind, if its words or its table leave that open."""
        row = self._row(index)
        columns = row.template.columns
        if row.standard and not columns.kind.only_if_named:
            return row.standard.doubt
        return None if columns.kind.name == STOCK else doubt_of_row(columns, row.row)

    def open_columns(self, subjects: Collection[str]) -> list[str]:
        """A note on the columns that are among some open differences, with what to type."""
        if not self.groups:
            return []
        labels = {c: label for g in self.groups for c, label in labels_of(g.template.columns)}
        table = self.groups[0].template.columns.table
        if any(map(is_prose, table.texts("description"))):
            labels[table.fields["description"]] = "description"
        note = how_to_ignore(table, labels, subjects)
        return [f"{self.path.name}: {note}"] if note else []

    def has_column(self, index: int, name: str) -> bool:
        return name in self._group(index).template.columns.table.fields

    def unlike(self, index: int, old: Callable[[NamedNode], Sequence[Value]]) -> int:
        """In how many properties a row's designation differs from a part with these values.

        Of many rows of one size, it tells which to judge first. Another type outweighs the rest.
        """
        part = self._row(index).standard
        said = part.properties if part else {}
        is_other_type = bool(part and part.type not in old(CPM.type))
        is_other_material = bool(part and bool(part.material) != bool(old(CPM.hasMaterial)))
        return (
            len(said) * is_other_type
            + is_other_material
            + sum(
                list(old(OAM[name])) != ([value] if value else [])
                for name, value in said.items()
                if name != "sealCode"
            )
        )

    def _group(self, index: int) -> Group:
        return next(each for each in self.groups if each.rows[0] <= index <= each.rows[-1])

    def _row(self, index: int) -> CatalogueRow:
        group = self._group(index)
        return read_row(group.template, index - int(group.rows[0]))

    def statements(self, indices: Sequence[int]) -> tuple[Statements, list[Node]]:
        """Some rows as the parts of a product file, and the node of each."""
        parts, place = {}, Place(str(self.path))
        rows = [self._row(index) for index in indices]
        for index, row in zip(indices, rows, strict=True):
            part = row.part()
            parts[f"row{index}"] = part, part.place
        builder = Builder()
        top = document.Mapping({"parts": (document.Mapping(dict(parts), place), place)}, place)
        read_document(top, "catalogue", builder)
        nodes = [builder.names.find("part", name, place) for name in parts]
        for row, node in zip(rows, nodes, strict=True):
            row.write(builder, node)
        return builder.statements, nodes


def read_catalogue(
    path: Path, options: ReadOptions, mappings: Sequence[Path] = (), wanted: Collection[str] = ()
) -> Catalogue:
    """Raises InputError unless some rows are of a kind that a mapping describes, or designated.

    Any other row is kept only if its number or name is among `wanted`.
    """
    kinds, named = read_kinds(mappings), dict(options.columns)
    kept, notes = without_ignored(read_sheets(path, options.sheet), named.pop(IGNORE, ""))
    sheets, options = (
        with_header(list(map(one_below_the_other, kept))),
        replace(options, columns=named),
    )
    _refuse_unknown(options.columns, kinds, path)
    stock = next(kind for kind in kinds if kind.name == STOCK)
    found = {k: columns_found(sheets, k, options.columns) for k in kinds if k is not stock}
    usable = usable_kinds(sheets, found, wanted)
    table = table_of(sheets, usable[0] if usable else stock, options.columns)
    if "name" not in options.columns and (header := header_of_designations(table)):
        options = replace(options, columns={**options.columns, "name": header})
        table = table_of(sheets, usable[0] if usable else stock, options.columns)
    types = [
        " ".join(pair).strip()
        for pair in zip(*map(table.texts, ("type", "description")), strict=True)
    ]
    kind_of = {text: kind_of_row(text, list(found), usable) for text in set(types)}
    templates, left = list[PartTemplate](), set(range(len(table)))
    for kind in usable:
        if len(rows := np.flatnonzero([kind_of[text] is kind for text in types])):
            own = table if kind is usable[0] else table_of(sheets, kind, options.columns)
            own = _carried_down(kind, own, notes)
            if len(rows := _with_sizes(kind, own, rows)):
                left.difference_update(rows.tolist())
                templates += (made := _templates(_readable(kind, own, rows, notes), notes))
                notes += [f"taken to be {kind.assumes}"] if kind.assumes and made else []
    listed = table_of(sheets, stock, options.columns) if usable and left else table
    for taken, template in designated(
        stock, listed, sorted(left) if listed.lines == table.lines else ()
    ):
        # Rows whose sizes are not known cannot be screened, and would crowd out those that fit.
        if not usable or template.features or len(_called(listed, taken, wanted)):
            left.difference_update(taken)
            templates.append(template)
    if not templates and not usable:
        raise _no_kind(path, found, " ; ".join([*titles_of(table), *wanted]))
    if not usable and len(rows := _called(table, left, wanted)):
        left.difference_update(rows.tolist())
        templates.append(PartTemplate(Columns(stock, table, rows)))
    if usable:
        notes += _left_out(Counter(types[row] for row in sorted(left) if not kind_of[types[row]]))
    else:
        notes += _not_designated(table, sorted(left))
    if not templates:
        raise InputError(notes[-1] if notes else "no row has sizes", table.place())
    return _catalogue(path, table, templates, notes)


def _templates(columns: Columns, notes: list[str]) -> list[PartTemplate]:
    """A kind with a designation and no features has those of the standard part that it spells."""
    template, table = PartTemplate(columns), columns.table
    if not columns.kind.designation or template.features:
        return [template]
    found = designated(columns.kind, table, range(len(table)))
    if not found and columns.kind.name == "retaining ring":
        cause = "say whether these rings are external or internal, in the file's name or a title"
        raise InputError(cause, table.place())
    taken = {row for rows, _ in found for row in rows}
    notes += _not_designated(table, [row for row in range(len(table)) if row not in taken])
    return [each for _, each in found]


def _refuse_unknown(named: Collection[str], kinds: Sequence[ItemKind], path: Path) -> None:
    for name in named:
        if not any(name in kind.columns for kind in kinds):
            known = sorted({c for k in kinds for c, m in k.columns.items() if m.headers} | {IGNORE})
            cause = f"--column has no meaning '{name}' in a catalogue; it knows {', '.join(known)}"
            raise InputError(cause, Place(str(path)))


def _called(table: Table, rows: Collection[int], names: Collection[str]) -> NDArray[np.intp]:
    folded, texts = {name.casefold() for name in names}, [table.texts(each) for each in _NAMING]
    found = (row for row in sorted(rows) if any(each[row].casefold() in folded for each in texts))
    return np.array(list(found), dtype=np.intp)


def _catalogue(
    path: Path, table: Table, templates: list[PartTemplate], notes: list[str]
) -> Catalogue:
    names, groups, rows = list[str](), list[Group](), dict[str, list[int]]()
    meanings = dict.fromkeys(table.unused(), "a stated property")
    for template in templates:
        columns = template.columns
        notes += columns.settle_units()
        groups.append(Group(np.arange(len(columns.table)) + len(names), template))
        names += _names(columns)
        rows.setdefault(f"{columns.kind.name}s", []).extend(columns.table.lines)
        meanings |= {column: name for name, column in columns.table.fields.items()}
    notes = [f"{path.name}: {note}" for note in dict.fromkeys(notes)]
    account = account_of(table, "a catalogue", rows, meanings)
    return Catalogue(path, _distinct(names, groups), groups, notes, account)


def _readable(kind: ItemKind, table: Table, rows: NDArray[np.intp], notes: list[str]) -> Columns:
    """Without the odd rows of a long table whose numbers cannot be read."""
    columns = Columns(kind, table, rows)
    faults = columns.faults(int(len(rows) * MAX_UNREADABLE))
    if not faults:
        _refuse_swapped(columns)
        _refuse_inches(columns)
        return columns
    first = faults[min(faults)]
    where = f"row {first.place.line}, {first.place.detail}" if first.place else "the first"
    notes.append(f"left out as unreadable: {counted(len(faults), 'row')}; {where}: {first.cause}")
    return Columns(kind, table, np.delete(rows, list(faults)))


def _refuse_swapped(columns: Columns) -> None:
    """Only the letter case tells a bearing's d from its D."""
    if columns.kind.name == "bearing":
        bore, outside = (columns.table.fields.get(name) for name in ("bore", "outside"))
        is_swapped = bore and outside and bore.title.casefold() == outside.title.casefold()
        if is_swapped and (columns.numbers("bore") > columns.numbers("outside")).all():
            cause = "each bore is over its outside diameter; head the bore d and the outside D"
            raise InputError(cause, columns.table.place())


def _refuse_inches(columns: Columns) -> None:
    name, least = LEAST_IN_MM.get(columns.kind.name, ("", 0.0))
    column = columns.table.fields.get(name)
    if column and not column.unit and (columns.numbers(name) < least).mean() > 0.5:
        cause = (
            f"'{column.header}' has no unit, and is too small to be in mm; put the unit in the "
            f"header of each size, as in '{column.header} (in)'"
        )
        raise InputError(cause, columns.table.place())


def _carried_down(kind: ItemKind, table: Table, notes: list[str]) -> Table:
    """Printed tables give a bore once, for all the bearings that have it, in rising order."""
    for name in (name for name in table.fields if kind.columns[name].repeats):
        texts, at = table.texts(name), table.fields[name].index
        others = [table.fields[each].index for each in kind.needs if each != name]
        sized = [n for n, row in enumerate(table.rows) if all(row[i] != "" for i in others)]
        stated = [texts[n] for n in sized if texts[n] not in _DITTO]
        # Where a value is repeated, an empty cell is a gap and no repeat.
        if len(stated) in (0, len(sized)) or any(a == b for a, b in pairwise(stated)):
            continue
        rows, last = list(table.rows), None
        for n in sized:
            if texts[n] not in _DITTO:
                last = rows[n][at]
            elif last is not None:
                rows[n] = [*rows[n][:at], last, *rows[n][at + 1 :]]
        notes.append(f"an empty cell under '{table.fields[name].header}' repeats the one above")
        table = replace(table, rows=rows)
    return table


def _no_kind(path: Path, found: Mapping[ItemKind, set[str]], said: str) -> InputError:
    """`said` is what the table and the old part are called."""
    named = [k for k in found if words_in(said, k.words) and found[k] & set(k.needs)]
    found = {kind: each for kind, each in found.items() if not kind.only_if_named or kind in named}
    nearest = max(
        found,
        key=lambda kind: (kind in named, len(found[kind] & set(kind.needs)), len(found[kind])),
    )
    lacking = [name for name in nearest.needs if name not in found[nearest]]
    remedy = f"name it with --column {lacking[0]}=HEADER, or describe the table with --mapping"
    if len(lacking) == len(nearest.needs):
        remedy = remedy.replace("name it with", "name one with --column name=HEADER or")
        cause = f"no column gives a part's sizes or a known designation; {remedy}"
        return NoCatalogueError(cause, Place(str(path)))
    cause = f"as a catalogue of the kind '{nearest.name}', this has no column for {lacking[0]}"
    return InputError(f"{cause}; {remedy}", Place(str(path)))


def _with_sizes(kind: ItemKind, table: Table, rows: NDArray[np.intp]) -> NDArray[np.intp]:
    """Without totals, and the headings and footnotes, which have none of the needed cells."""
    needed = [table.fields[name].index for name in kind.needs]
    kept = [row for row in rows.tolist() if any(table.rows[row][i] not in _BLANK for i in needed)]
    names, firsts = table.texts("name"), table.texts(table.columns[0])

    def is_part(row: int) -> bool:
        is_heading = (
            len(needed) > 1 and not any(table.rows[row][1:]) and not firsts[row][:1].isdigit()
        )
        words = {names[row].casefold().rstrip(":"), firsts[row].casefold().rstrip(":")}
        return not is_heading and _TOTALS.isdisjoint(words)

    return np.array(list(filter(is_part, kept)), dtype=np.intp)


def _names(columns: Columns) -> Iterator[str]:
    texts = [columns.texts(name) for name in _NAMING[: 3 if columns.kind.name == STOCK else 2]]
    for row, (line, *names) in enumerate(zip(columns.table.lines, *texts, strict=True)):
        name = next(filter(None, names), "").lstrip("▶►•").strip()
        yield name or (columns.kind.designation and spelt_out(columns, row)) or f"row {line}"


def _distinct(names: list[str], groups: Sequence[Group]) -> list[str]:
    """A number that several rows have gets its maker and, if that is not enough, its line."""
    makers = [maker for group in groups for maker in group.template.columns.texts("maker")]
    lines = [f"row {line}" for group in groups for line in group.template.columns.table.lines]
    for additions in (makers, lines):
        counts = Counter(names)
        names = [
            f"{name} ({addition})" if addition and counts[name] > 1 else name
            for name, addition in zip(names, additions, strict=True)
        ]
    return names


def _left_out(types: Counter[str]) -> list[str]:
    if not types:
        return []
    listed = ", ".join(f"'{text[:40]}'" for text, _ in types.most_common(3))
    rows = counted(types.total(), "row")
    return [f"no mapping describes {rows}, such as {listed}; add one with --mapping"]


def _not_designated(table: Table, rows: list[int]) -> list[str]:
    texts = (" ".join(table.text(row, name) for name in _NAMING).split() for row in rows[:3])
    listed = ", ".join(f"'{' '.join(words)[:40]}'" for words in texts)
    said = f"left out, as they have no known designation: {counted(len(rows), 'row')}"
    return [f"{said}, such as {listed}"] if rows else []

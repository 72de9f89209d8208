"""Warnings of what a bill of materials holds, is not used, and could change its totals."""

import re

from oamonto.formats.bom import words
from oamonto.formats.bom.lines import ListLine, added_up, differ
from oamonto.formats.tables import Table, doubts_of
from oamonto.formats.tables.accounting import rows_called
from oamonto.formats.tables.grid import cell_text, column_letters

# What people put before a name to set it under the one above.
_SET_IN = re.compile(r"[-–.>·•|↳+*`]{2,}|[-–>·•↳] ?\w|[└├│]|\d+(\.\d+)+ \w| \w")
_LAST_STEP = re.compile(r"\s*[./\\>:|-]+\s*[^./\\>:|-]+$")
_DATE = re.compile(r"(19|20)\d\d-(0\d|1[0-2])-[0-3]\d( 00:00:00)?")


def passed_over(table: Table, lines: list[ListLine], nested_by: str) -> list[str]:
    lines = [line for line in lines if line.row >= 0]
    lines.sort(key=lambda line: line.row)
    rows, where = [line.row for line in lines], table.sheet.place()
    doubts = doubts_of(table, (table.lines[row] for row in rows))
    doubts += _lost_parents(table, lines) if nested_by == "parent" else []
    doubts += [] if nested_by else _lost_nesting(table, lines) + _lost_factors(table, rows)
    doubts += _unlike(table, lines)
    if dated := [table.lines[x.row] for x in lines if _DATE.fullmatch(x.item.number)]:
        said = "numbered by a date; if a spreadsheet made that, export the column as text"
        doubts.append(f"{where}: {rows_called(dated)} {said}")
    for column in (each for each in table.unused() if words.OPTIONAL.search(each.header)):
        marks = ((table.lines[row], table.text(row, column).casefold()) for row in rows)
        if marked := [line for line, mark in marks if mark in words.YES]:
            said = f"marked '{column.header[:40]}', but counted; if not wanted, use --column omit="
            doubts.append(f"{where}: {rows_called(marked)} {said}{column_letters(column.index)}")
    used = [table.fields[name].index for name in ("quantity", "total") if name in table.fields]
    labels = [table.fields[name].index for name in ("number", "name") if name in table.fields]
    above = [
        line
        for line, cells in zip(table.sheet.lines, table.above, strict=False)
        if used and labels and len(cells) > max(used[0], labels[0])
        if cell_text(cells[used[0]]).isdecimal() and cell_text(cells[labels[0]])
    ]
    if above:
        said = "above the header and not counted; move down what belongs to the list"
        doubts.append(f"{where}: {rows_called(above)} {said}")
    return doubts


def may_be_totals(table: Table, lines: list[ListLine]) -> list[str]:
    """Some ERP reports multiply out each level, and head the column as if they did not."""
    column, level = table.fields.get("quantity"), table.fields.get("level")
    if not column or not level or "total" in table.fields or "per" in column.header.casefold():
        return []
    pairs = [
        (line.quantity / whole.quantity, whole)
        for whole in lines
        if whole.quantity and whole.quantity > 1
        for line in whole.children
        if line.quantity and not line.unit
    ]
    if len(pairs) < 2 or not all(float(share).is_integer() for share, _ in pairs):
        return []
    return [
        f"'{column.header}' is read as the quantity in one assembly, but within those that are "
        f"used several times, such as {pairs[0][1].item.label}, each is a multiple of that number. "
        f'If they are totals, say so with --column "total={column.header}"'
    ]


def _lost_nesting(table: Table, lines: list[ListLine]) -> list[str]:
    """Signs that a list which is read as flat has assemblies."""
    labels = ("number", "name")
    set_in = [x.row for x in lines if any(_SET_IN.match(str(table.cell(x.row, f))) for f in labels)]
    numbers = {table.lines[line.row] for line in lines}
    signs = {
        "grouped": numbers & table.sheet.grouped,
        "set in": {table.lines[row] for row in set_in if len(set_in) > 1 and set_in[0]},
        "lettered under an earlier item": _lettered(table, lines),
        "multiplied otherwise in the totals": _odd_totals(table, lines),
    }
    for column in (*table.unused(), *filter(None, [table.fields.get("item")])):
        signs[f"put under another by column {column_letters(column.index)}"] = _under_others(
            {table.lines[line.row]: table.text(line.row, column) for line in lines}
        )
    remedy = "but the list is read as flat; if it has assemblies, add a Level column"
    where = table.sheet.place()
    return [f"{where}: {rows_called(rows)} {how}, {remedy}" for how, rows in signs.items() if rows]


def _lettered(table: Table, lines: list[ListLine]) -> set[int]:
    """Items 1a and 1b may lie within item 1, stand in for it, or just have been added later."""
    stems = {line.position for line in lines if line.position.isdecimal()}
    return {
        table.lines[line.row]
        for line in lines
        if line.position[-1:].isalpha() and line.position[:-1] in stems
    }


def _under_others(texts: dict[int, str]) -> set[int]:
    """The rows whose text continues an earlier one's, as `1/2` and `Table/Leg/Screw` do."""
    seen, stepped, under = set[str](), 0, set[int]()
    for number, text in texts.items():
        above = _LAST_STEP.sub("", text[:300])
        # Prices and sizes have points too. 1.2 and 1-2 are judged with the columns.
        if above and above != text and not re.fullmatch(r"[$€£]?[\d.,-]+( ?\D+)?", text):
            stepped += 1
            under |= {number} if above in seen else set()
        seen.add(text)
    is_unique = len(seen - {""}) == len(texts)
    # A few sizes may happen to continue each other, as M6 and M6-20 do.
    return under if is_unique and 4 * len(under) >= stepped else set()


def _lost_factors(table: Table, rows: list[int]) -> list[str]:
    """A flat list may say beside each line how many of its assembly there are."""
    return [
        f"{table.place(None, column)}: '{column.header[:40]}' is not used; if it multiplies the "
        "quantities, give each assembly a row and add a Level column"
        for column in table.unused()
        if words.COUNTING.search(column.header) and words.OF_ASSEMBLIES.search(column.header)
        if any(table.text(row, column) not in ("", "1") for row in rows)
    ]


def _unlike(table: Table, lines: list[ListLine]) -> list[str]:
    """Lines that are added up by their name alone, or whose masses differ, may be two things."""
    groups, doubts = added_up([line for line in lines if not line.children]), []
    unnumbered = [group for group in groups if not group[0].item.number]
    found = {
        column: [group for group in unnumbered if differ(table, group, column)]
        for column in table.unused()
        if not words.OF_THE_LINE.search(column.header) and not words.COUNTING.search(column.header)
        if not words.DESIGNATOR.fullmatch(column.header)
    }
    if mass := table.fields.get("mass"):
        found[mass] = [g for g in groups if len({line.item.mass for line in g} - {None}) > 1]
    for column, unlike in found.items():
        if numbers := [table.lines[line.row] for group in unlike for line in group]:
            doubts.append(
                f"{table.place(None, column)}: {rows_called(numbers)} added up by name, as for "
                f"'{unlike[0][0].item.label[:40]}', but differ in this column; if they are "
                "different parts, name them differently"
            )
    return doubts


def _odd_totals(table: Table, lines: list[ListLine]) -> set[int]:
    ratios: dict[int, float] = {}
    for line in lines if table.fields.keys() >= {"quantity", "total"} else ():
        if line.quantity and (total := table.text(line.row, "total")).isdecimal():
            ratios[table.lines[line.row]] = int(total) / line.quantity
    first = next(iter(ratios.values()), None)
    return {number for number, ratio in ratios.items() if ratio != first}


def _lost_parents(table: Table, lines: list[ListLine]) -> list[str]:
    """A CSV file keeps a merged parent only in its first row."""
    labels = {word for x in lines for word in (x.item.number, x.item.name, x.position)}
    parents = [" ".join(table.text(line.row, "parent").split()) for line in lines]
    bare = [
        table.lines[x.row]
        for x, parent in zip(lines, parents, strict=True)
        if not parent and not x.children
    ]
    if not bare or not parents[0] or set(parents) <= labels | {""}:
        return []
    said = "without a parent, and put at the top; write the parent in each row"
    return [f"{table.sheet.place()}: {rows_called(bare)} {said}"]

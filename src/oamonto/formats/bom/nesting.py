"""Which line lies within which: by level, dotted item number, parent or indentation."""

import re

from oamonto.errors import InputError
from oamonto.formats.bom import words
from oamonto.formats.bom.lines import ListItem, ListLine
from oamonto.formats.tables import Column, Table
from oamonto.mechanics.topology import reachable
from oamonto.units import tidy

MAX_LEVELS = 100

_DOTTED = re.compile(r"\w{1,6}([.,]\d{1,6})+\.?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-. ] ?[A-Z][a-zä]{2}\.?|\d\d?/\d\d?/\d{2,4}")
_LEVEL_COLUMN = re.compile(r"(level|lvl|l|ebene|stufe|niveau|nivel) ?\d\d?", re.I)


def nest(table: Table, lines: list[ListLine]) -> tuple[list[ListLine], str]:
    """Give each line its children. Return those at the top, and what told the nesting."""
    positions = {line.position for line in lines}
    dashed = [line for line in lines if re.fullmatch(r"\d+(-\d+)+", line.position)]
    if all(line.position.rpartition("-")[0] in positions for line in dashed):
        for line in dashed:
            line.position = line.position.replace("-", ".")
    if levels := _stated_levels(table, lines):
        tops, by = _by_level(lines, levels), "level"
    elif any(table.text(line.row, "parent") for line in lines):
        tops, by = _by_parent(table, lines), "parent"
    elif any(_DOTTED.fullmatch(line.position) or _DATE.fullmatch(line.position) for line in lines):
        tops, by = _by_position(lines), "item number"
    else:
        tops, by = _by_level(lines, _indentation(table, lines)), "indentation"
    if "total" in table.fields and "quantity" not in table.fields:
        _share_out_totals(lines, tops)
    return tops, by if any(line.children for line in (*tops, *lines)) else ""


def level_columns(table: Table) -> list[Column]:
    """Some reports have a column for each level, and mark a line in its own."""
    return [column for column in table.columns if _LEVEL_COLUMN.fullmatch(column.header)]


def _stated_levels(table: Table, lines: list[ListLine]) -> list[int]:
    if any(table.text(line.row, "level") for line in lines):
        texts = [table.text(line.row, "level").replace("…", "...") for line in lines]
        if any(re.fullmatch(r"\d+([.,]\d+)*[.,]0*[1-9]\d*", t) and t[0] != "0" for t in texts):
            return [len(_steps(text)) for text in texts]
        return [_level(table, line, text) for line, text in zip(lines, texts, strict=True)]
    spread = level_columns(table)
    marks = [[bool(table.text(line.row, column)) for column in spread] for line in lines]
    return [row.index(True) for row in marks] if len(spread) > 1 and all(map(any, marks)) else []


def _level(table: Table, line: ListLine, text: str) -> int:
    """`2`, `..2`, `L2` and `**` are all level 2. A spreadsheet turns `.1` into `0.1`."""
    if match := re.fullmatch(
        r"(?:0(?=[.,][1-9]))?[-.,_*+> ]*(?:L|level )?(\d{1,4})(?:[.,]0+)?", text, re.I
    ):
        return int(match[1])
    if re.fullmatch(r"[-.*+>]+", text) or (not text and line.row == 0):
        return len(text)
    cause = f"'{text[:40]}' is not a level" if text else "this row has no level"
    raise InputError(cause, table.place(line.row, "level"))


def _indentation(table: Table, lines: list[ListLine]) -> list[int]:
    """Levels from the spaces or tree lines before a number or a name. One stray space is none."""
    blanks = dict.fromkeys(map(ord, words.TREE_LINES), " ")
    for name in ("number", "name", "description"):
        cells = [str(table.cell(line.row, name)).translate(blanks).expandtabs(4) for line in lines]
        widths = [len(cell) - len(cell.lstrip()) if cell.strip() else -1 for cell in cells]
        steps = [width // 2 for width in (w - widths[0] for w in widths)]
        if min(steps) == 0 < max(steps):
            levels, open_steps = [], list[int]()
            for step in steps:
                open_steps = [*(each for each in open_steps if each < step), step]
                levels.append(len(open_steps))
            return levels
    return [1] * len(lines)


def _by_level(lines: list[ListLine], levels: list[int]) -> list[ListLine]:
    tops, path, first = list[ListLine](), list[ListLine](), min(levels)
    for line, level in zip(lines, levels, strict=True):
        depth = level - first
        if depth > len(path):
            cause = f"level {level} has no line of level {level - 1} above it"
            raise InputError(f"{cause}; is the list sorted, filtered or cut?", line.place)
        if depth >= MAX_LEVELS:
            raise InputError(f"nested deeper than the limit of {MAX_LEVELS} levels", line.place)
        (path[depth - 1].children if depth else tops).append(line)
        path[depth:] = [line]
    return tops


def _steps(position: str) -> tuple[str, ...]:
    return tuple(re.sub(r"([.,]0+)*\.?$", "", position).replace(",", ".").split("."))


def _by_position(lines: list[ListLine]) -> list[ListLine]:
    """`1.2` lies within `1`: the nearest above or, in a sorted list, wherever it is."""
    anywhere = {_steps(line.position): line for line in reversed(lines)}
    tops, above = list[ListLine](), dict[tuple[str, ...], ListLine]()
    for line in lines:
        if _DATE.fullmatch(line.position):
            cause = f"a spreadsheet has turned this item number into the date {line.position}"
            raise InputError(
                f"{cause}; export the list again, with that column as text", line.place
            )
        if line.marked and not line.position:
            tops.append(line)  # Inventor numbers no such line, and it is left out later.
            continue
        steps = _steps(line.position)
        parent = above.get(steps[:-1]) or anywhere.get(steps[:-1])
        if not line.position or (len(steps) > 1 and not parent):
            lacks = f"item {'.'.join(steps[:-1])}" if line.position else "an item number"
            raise InputError(f"this row cannot be placed in the list without {lacks}", line.place)
        (parent.children if parent else tops).append(line)
        above[steps] = line
    return tops


def _by_parent(table: Table, lines: list[ListLine]) -> list[ListLine]:
    """Each row names its assembly. One that has no row of its own is at the top."""
    within: dict[str, list[ListLine]] = {}
    for line in lines:
        within.setdefault(" ".join(table.text(line.row, "parent").split()), []).append(line)
    tops, used = within.pop("", []), set[str]()
    labels = {label for line in lines for label in (line.item.number, line.item.name)}
    by_position = not labels & within.keys()
    for line in lines:
        own = {line.position} if by_position else {line.item.number, line.item.name}
        for word in own & within.keys():
            line.children = within[word]
            used.add(word)
    for word in (word for word in within if word not in used):
        item = ListItem(number=word) if "number" in table.fields else ListItem(name=word)
        tops.append(ListLine(item, within[word][0].place, children=within[word]))
    reached = set(reachable(tops, lambda line: line.children))
    for line in (line for line in lines if line not in reached and line.children):
        raise InputError(f"'{line.item.label}' contains itself", line.place)
    return tops


def _share_out_totals(lines: list[ListLine], tops: list[ListLine]) -> None:
    """Turn quantities for the whole product into quantities for one of each parent."""
    totals = {line: line.quantity for line in (*lines, *tops)}
    for parent, total in totals.items():
        for child in parent.children:
            own = totals[child]
            child.quantity = tidy(own / total) if own is not None and total else None

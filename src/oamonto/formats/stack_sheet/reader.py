"""A tolerance stack as engineers keep it in a sheet, with a row for each dimension."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.notation import kind_of
from oamonto.formats.options import ReadOptions
from oamonto.formats.stack_sheet.columns import is_stack, settled, with_one_header
from oamonto.formats.stack_sheet.labels import Labels, names_limits
from oamonto.formats.stack_sheet.sizes import SheetSize, Sizes, positive
from oamonto.formats.stack_sheet.thresholds import AS_WIDE
from oamonto.formats.stack_sheet.words import (
    FIELDS,
    MAY_MATTER,
    MAYBE_RESULT,
    RESULT,
    SIZES,
    SUBTOTAL,
    WORKED_OUT,
    YES,
    direction_of,
)
from oamonto.formats.tables import Column, Sheet, Table, account_of, doubts_of, find_table
from oamonto.formats.tables.accounting import rows_called
from oamonto.formats.tables.grid import cell_text
from oamonto.graph.accounts import Account
from oamonto.graph.statements import Omission
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.precision import NO_LENGTH
from oamonto.mechanics.tolerancing.limits import Limits
from oamonto.model import chains as definitions
from oamonto.model.builder import Builder
from oamonto.model.tolerances import write_dimension

__all__ = ["FIELDS", "is_stack", "read"]

_REMEDY = "If that matters, use --column or --limits, or correct the sheet."
_SIGNS = ("direction", "sensitivity")


@dataclass(frozen=True)
class _Member:
    row: int
    size: SheetSize
    factor: float
    count: int = 1


def read(sheets: Sequence[Sheet], builder: Builder, options: ReadOptions) -> None:
    """Add the sheet's stack as one chain, named after its file."""
    table = settled(
        find_table([*map(with_one_header, sheets)], FIELDS, options.columns), options.columns
    )
    stack = _Stack(table)
    members = stack.members()
    name = Path(table.place().file).stem
    builder.name_product(name)
    chain = definitions.write_chain(builder, name, None, table.place())
    index, labels = 0, set[str]()
    for each in members:
        place = table.place(each.row)
        for _ in range(each.count):
            label = stem = stack.name(each.row) or f"row {place.line}"
            index += 1
            label = f"{stem} ({index})" if label in labels else label
            labels.add(label)
            member = definitions.write_member(builder, chain, index, each.factor, place)
            dimension = write_dimension(builder, chain, label, each.size, None, place)
            builder.add(member, OAM.memberTolerance, dimension)
            builder.add(member, OAM.keepsTolerance, stack.says_yes(each.row, "fixed") or None)
            builder.add(member, OAM.toleranceCost, positive(table, each.row, "cost"))
    builder.add(chain, OAM.preferredUnit, stack.shown_in)
    request = definitions.Request(stack.limits(members))
    builder.add_all((chain, OAM.chainAssumes, text) for text in dict.fromkeys(stack.assumes))
    definitions.write_request(builder.statements, chain, request, table.place())
    builder.statements.accounts.append(stack.account(members))
    builder.statements.omissions += [
        Omission("import-incomplete", name, f"{doubt}.", _REMEDY, None)
        for doubt in stack.doubts(members)
    ]


class _Stack:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.assumes: list[str] = []
        self._labels = Labels(table)
        self._sizes = Sizes(table, self._labels.unit, self.assumes)
        self._others: dict[str, list[int]] = defaultdict(list)
        self._signing = "direction" if "direction" in table.fields else "sensitivity"
        self._units: set[str | None] = set()

    @property
    def shown_in(self) -> str | None:
        """Inches or degrees, if every row is in them."""
        kinds = {
            "deg" if kind_of(u or "") is units.ANGLE else u and units.factor(u, units.LENGTH)
            for u in self._units
        }
        return {frozenset({"deg"}): "deg", frozenset({25.4}): "in"}.get(frozenset(kinds))

    def name(self, row: int) -> str:
        """From the name column or else from the first, if that has no other use."""
        column = self._name_column
        return " ".join(self._table.text(row, column).split()) if column else ""

    @cached_property
    def _name_column(self) -> Column | None:
        table = self._table
        is_free = all(column.index for column in table.fields.values())
        return table.fields.get("name") or (table.columns[0] if is_free else None)

    def says_yes(self, row: int, field: str) -> bool:
        word = self._table.text(row, field).lower()
        if word not in YES:
            raise InputError(f"'{word}' is neither yes nor no", self._table.place(row, field))
        return YES[word]

    def limits(self, members: list[_Member]) -> tuple[float, float] | None:
        unit = self.shown_in or self._sizes.unit
        found = self._labels.limits(unit, _results(members), self.assumes)
        for line in self._others["limits"] if not found else ():
            size = self._sizes.size(self._table.lines.index(line))
            if not isinstance(size, Limits):
                raise InputError("limits need two ends", self._table.sheet.place(line))
            found = size.low, size.high
            self.assumes.append(f"row {line} gives the limits, and is not a member")
        return found

    def account(self, members: list[_Member]) -> Account:
        table, column = self._table, self._name_column
        rows = {"members": [table.lines[each.row] for each in members], **self._others}
        for meaning, lines in self._labels.lines.items():
            taken = {line for each in rows.values() for line in each}
            rows[meaning] = [*rows.get(meaning, ()), *(set(lines) - taken)]
        columns = {column: "name"} if column else {}
        # Sizes in two columns have been rewritten as one size and its sign.
        if "direction" in table.fields and _is_rewritten(table, table.fields["direction"]):
            columns |= {table.fields["nominal"]: "positive", table.fields["direction"]: "negative"}
        return account_of(table, "a tolerance stack", rows, columns)

    def doubts(self, members: list[_Member]) -> list[str]:
        """Warnings of what is not used, and could change the result or the verdict."""
        table, rows = self._table, [each.row for each in members]
        doubts = doubts_of(table, (table.lines[row] for row in rows)) + self._labels.doubts
        for column in table.unused():
            is_filled = any(re.search("[1-9]", table.text(row, column)) for row in rows)
            if (
                is_filled
                and MAY_MATTER.search(column.header)
                and not WORKED_OUT.search(column.header)
            ):
                doubts.append(f"{table.place(None, column)}: '{column.header[:40]}' is not used")
        return doubts

    def members(self) -> list[_Member]:
        table, rows = self._table, self._member_rows()
        self._sizes.settle([*rows, *map(table.lines.index, self._others["limits"])])
        members: list[_Member] = []
        for row in rows:
            member = self._member(row)
            if self._is_result(member, members):
                self._leave_out(row)
                break
            members.append(member)
        if members and MAYBE_RESULT.search(self.name(members[0].row).lower() or "-"):
            members = self._without_heading_result(members)
        if not 0 < sum(each.count for each in members) <= definitions.MAX_MEMBERS:
            cause = f"a stack has from 1 to {definitions.MAX_MEMBERS:,} dimensions under its header"
            raise InputError(cause, table.place())
        self._units = {self._sizes.unit_in(each.row) for each in members}
        members = self._signed(members)
        self._note(members)
        return members

    def _note(self, members: list[_Member]) -> None:
        if len(members) > 1 and not any(map(_subtracts, members)):
            self.assumes.append("every size is added, as none has a negative direction")
        if None in self._units:
            self.assumes.append("sizes with no unit are in mm")
        for why in ("without a size", "switched off"):
            if lines := self._others[why]:
                self.assumes.append(f"{rows_called(lines)} {why}, and left out")

    def _member_rows(self) -> list[int]:
        """The rows with sizes, down to one that is plainly a result."""
        table, rows = self._table, list[int]()
        for row in range(len(table)):
            texts = [cell_text(cell).lower() for cell in table.rows[row] if cell_text(cell)]
            if row in self._labels.rows:
                continue
            names = (texts[0] if texts else "", self.name(row).lower())
            if rows and any(map(RESULT.fullmatch, names)):
                self._leave_out(row)
                break
            if meaning := self._other_meaning(row, names):
                self._others[meaning].append(table.lines[row])
            else:
                rows.append(row)
            if len(rows) > 2 * definitions.MAX_MEMBERS:
                break
        return rows

    def _other_meaning(self, row: int, names: Sequence[str]) -> str | None:
        """What a row is, if it is no member."""
        table, name = self._table, names[1].strip("-–— ")
        sizes = [table.text(row, field).strip("-–— ") for field in SIZES]
        # A form's spare rows may have a number or a letter, a sign, and formulas that give 0.
        is_unnamed = re.fullmatch(r"((dim|dimension|part|item)\W*)?(\d*\.?|[a-z]\d*)", name)
        if is_unnamed and not any(re.search(r"[^0.,±+ ]", size) for size in sizes):
            return "empty"
        if not any(sizes) and not any(table.text(row, field) for field in _SIGNS):
            return "without a size"
        if table.is_copy(row, "nominal"):
            cause = "this row shares a merged size with the row above; give each size one row"
            raise InputError(cause, table.place(row, "nominal"))
        is_demand = names_limits(name) or self._has_the_only_spec(row, name)
        if is_demand and not any(table.text(row, field) for field in _SIGNS):
            return "limits"
        if any(map(SUBTOTAL.fullmatch, names)):
            return "subtotal"
        is_unticked = table.text(row, "include") or self._marks_included
        if table.plain(row, "quantity") == "0" or (
            is_unticked and not self.says_yes(row, "include")
        ):
            return "switched off"
        return None

    def _has_the_only_spec(self, row: int, name: str) -> bool:
        """Whether a row such as `Gap` is alone in filling columns headed LSL and USL."""
        table = self._table
        ends = [table.fields[end] for end in ("min", "max") if end in table.fields]
        if not ends or not all(re.fullmatch("(?i)[lu]sl", end.title) for end in ends):
            return False
        if not MAYBE_RESULT.search(name) or table.text(row, "nominal") or len(table) < 2:
            return False
        return all(table.text(row, end) and sum(map(bool, table.texts(end))) == 1 for end in ends)

    @cached_property
    def _marks_included(self) -> bool:
        return any(YES.get(text.lower()) for text in self._table.texts("include"))

    def _leave_out(self, start: int) -> None:
        """Take the rows from here on as results, unless one of them is plainly a member."""
        table = self._table
        for row in range(start + 1, len(table)):
            has_sign = any(direction_of(table.text(row, field)) for field in _SIGNS)
            is_negative = table.text(row, "nominal").startswith("-")
            is_sized = sum(bool(re.search(r"\d", table.text(row, f))) for f in SIZES) > 1
            name = self.name(row).lower()
            if is_sized and (has_sign or is_negative) and not MAYBE_RESULT.search(name):
                cause = (
                    f"this looks like a member, but row {table.lines[start]} above it like the "
                    "result; call that a Subtotal, or keep each stack on a sheet of its own"
                )
                raise InputError(cause, table.place(row))
        for row in range(start, len(table)):
            if row not in self._labels.rows:
                is_sized = any(table.text(row, field) for field in SIZES)
                is_limits = is_sized and names_limits(self.name(row).lower())
                self._others["limits" if is_limits else "results"].append(table.lines[row])
        self.assumes.append(f"the rows from {table.lines[start]} on are results, not members")

    def _without_heading_result(self, members: list[_Member]) -> list[_Member]:
        if not self._is_result(members[0], members[1:]):
            return members
        self._others["results"].append(self._table.lines[members[0].row])
        self.assumes.append(f"row {self._table.lines[members[0].row]} is the result, not a member")
        return members[1:]

    def _is_result(self, member: _Member, others: list[_Member]) -> bool:
        """Whether a row just sums the others. The less its name says so, the more must agree."""
        if len(others) < 2:
            return False
        directed = any(self._table.text(member.row, field) for field in _SIGNS)
        named = MAYBE_RESULT.search(self.name(member.row).lower())
        reaches = [(abs(m.factor) * _reach(m.size), m.count) for m in others]
        worst, rss = sum(r * n for r, n in reaches), math.sqrt(sum(r * r * n for r, n in reaches))
        as_wide = any(math.isclose(_reach(member.size), x, rel_tol=AS_WIDE) for x in (worst, rss))
        sums = [sum(_signed_centres(m)[i] * m.count for m in others) for i in (0, 1)]
        if named and not directed and not isinstance(member.size, Limits):
            sums += [sums[1] + side * reach for side in (-1, 1) for reach in (worst, rss)]
        if not any(
            math.isclose(x, y, abs_tol=NO_LENGTH) for x in sums for y in _centres(member.size)
        ):
            return False
        if directed:
            return bool(named and self.name(member.row)) and as_wide
        return bool(named) or (as_wide and any(map(_subtracts, others)))

    def _member(self, row: int) -> _Member:
        table = self._table
        count = positive(table, row, "quantity") or 1.0
        if not count.is_integer():
            raise InputError("a quantity is a whole number", table.place(row, "quantity"))
        size = self._sizes.with_process(row, self._sizes.size(row))
        direction, sensitivity = self._direction(row), self._sensitivity(row)
        if direction < 0 > sensitivity and self._repeats_sign:
            direction = 1
        elif direction < 0 > sensitivity:
            cause = "the direction and the sensitivity are both negative; keep one of the signs"
            raise InputError(cause, table.place(row))
        return _Member(row, size, direction * sensitivity, int(count))

    def _direction(self, row: int) -> float:
        text = self._table.text(row, "direction")
        if direction := direction_of(text) or (not text or text in ("±", "+/-", "=")):
            return float(direction)
        try:
            number = self._table.number(row, "direction")
        except InputError:
            number = None
        if number and any(each.startswith("-") for each in self._table.texts("direction")):
            return number
        cause = f"'{text}' is not a direction, such as + or -"
        raise InputError(cause, self._table.place(row, "direction"))

    def _sensitivity(self, row: int) -> float:
        table = self._table
        number = direction_of(table.text(row, "sensitivity")) or table.number(row, "sensitivity")
        return 1 if number is None else number

    @cached_property
    def _repeats_sign(self) -> bool:
        """Whether the sensitivities all have their direction's sign, which then counts once."""
        table = self._table
        return all(
            (direction_of(direction) == -1) == units.tidy_text(sensitivity).startswith("-")
            for direction, sensitivity in zip(*map(table.texts, _SIGNS), strict=True)
            if direction_of(direction)
        )

    def _signed(self, members: list[_Member]) -> list[_Member]:
        """The members, once each has a direction and only one minus sign."""
        table = self._table
        marks_forward = any(direction_of(text) == 1 for text in table.texts(self._signing))
        for each in members:
            sign = table.text(each.row, self._signing)
            is_unsigned = sign in ("±", "+/-", "=") or (marks_forward and not sign)
            if is_unsigned and any(_centres(each.size)):
                cause = "this row has no direction, but the others do; write + or -"
                raise InputError(cause, table.place(each.row))
        doubled = [each for each in members if each.factor < 0 > _centres(each.size)[0]]
        if not doubled:
            return members
        sized = [each for each in members if _centres(each.size)[0]]
        if len(doubled) == len(sized) or len(doubled) < sum(map(_subtracts, sized)):
            cause = "the size and its direction are both negative; keep one of the signs"
            raise InputError(cause, table.place(doubled[0].row))
        self.assumes.append("a negative size with a negative direction is subtracted")
        return [replace(m, factor=-m.factor) if m in doubled else m for m in members]


def _centres(size: SheetSize) -> tuple[float, float]:
    """The nominal size, and the middle of the limits."""
    return (size.nominal, size.middle) if isinstance(size, Limits) else (size, size)


def _signed_centres(member: _Member) -> list[float]:
    sign = -1 if _subtracts(member) else 1
    return [sign * abs(member.factor * centre) for centre in _centres(member.size)]


def _subtracts(member: _Member) -> bool:
    return member.factor < 0 or _centres(member.size)[0] < 0


def _reach(size: SheetSize) -> float:
    return (size.high - size.low) / 2 if isinstance(size, Limits) else 0.0


def _results(members: list[_Member]) -> list[float]:
    """What a sheet may have worked out itself: the sums, and their ends by worst case and RSS."""
    reaches = [abs(m.factor) * _reach(m.size) for m in members for _ in range(m.count)]
    nominal, middle = (sum(_signed_centres(m)[i] * m.count for m in members) for i in (0, 1))
    spreads = (sum(reaches), math.hypot(*reaches))
    ends = [middle + side * spread for spread in spreads for side in (-1, 1)]
    return [nominal, middle, *spreads, *ends]


def _is_rewritten(table: Table, column: Column) -> bool:
    read = dict(zip(table.sheet.lines, table.sheet.rows, strict=True))
    at, rows = column.index, zip(table.lines, table.rows, strict=True)
    return any(row[at] not in ("", *read[line][at : at + 1]) for line, row in rows)

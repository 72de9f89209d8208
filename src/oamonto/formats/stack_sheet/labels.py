"""What a stack sheet says round its table: its unit, and the limits of its result."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.notation import kind_of, parse_limits
from oamonto.formats.stack_sheet.thresholds import ROUNDED_RESULT
from oamonto.formats.stack_sheet.words import SIZES, direction_of
from oamonto.formats.tables import Cell, Table
from oamonto.formats.tables.grid import cell_text
from oamonto.formats.tables.headers import is_unit
from oamonto.formats.tables.table import uncalculated
from oamonto.mechanics.precision import NOISE


def _words(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_UNIT = _words(r"units?|uom|einheit|unité|unidad(es)?|单位")
# "A 2 inch valve" says nothing of the sheet's unit.
_IN_INCHES = _words(r"\b(in|are) (inch|inches|zoll)\b|[(\[](in|inch|inches)[)\]]")
_LOW = _words(
    r"\b(lsl|ugw|min(i|imum|imal\w*)?|mínim[oa]|lower|low|untere[rs]?|inférieure?|inferior)\b"
    r"|\b(mindest|kleinst|untergrenz)\w*|下限|最小"
)
_HIGH = _words(
    r"\b(usl|ogw|max(i|imum|imal\w*)?|máxim[oa]|upper|high|obere[rs]?|supérieure?|superior)\b"
    r"|\b(höchst|größt|obergrenz)\w*|上限|最大"
)
_DEMAND = _words(
    r"\b([lu]sl|[ou]gw|spec(ification)?s?|l[ií]mite?s?|requir\w*|req|allow\w*|accept\w*|permi\w*"
    r"|target|soll\w*|zulässig\w*|\w*forderung|exig\w*|requi\w*)\b|\w*grenz\w*|上限|下限|要求|允许"
)
_SUBJECT = _words(
    r"\b(gap|clearance|end ?(play|float)|play|float|interference|stack(-?up)?|result|assembly|value"
    r"|size|design|jeu|juego|holgura|spalt|de[l]?|du|of|the|for)\b|\w*(spiel|maß)\b|间隙|封闭环|值"
)
_WORKED_OUT = _words(
    r"worst|\bwc\b|rss|statist|calc|actual|predict|result|total|sum|mean|nominal|sigma|\bist\b|berech"
)
_BOOKKEEPING = _words(
    r"\b(rev\w*|version|date|datum|sheet|page|blatt|drawing|dwg|part|project|job|doc\w*|no|nr|id"
    r"|number|issue|year|author|by|model|title|name)\b|#"
)
_LABEL = re.compile(r"(.*?)(?: ?[(\[]([^()\[\]]+)[)\]])?", re.DOTALL)
_VALUE = re.compile(r"[-+±<>=≥≤. ]*[.,]?\d|=")
_SIZE_UNITS = {*units.LENGTH.factors, *units.ANGLE.factors}


@dataclass(frozen=True)
class _Said:
    """A label with the values beside it or under it."""

    line: int
    label: str
    values: tuple[str, ...]
    is_above: bool

    @property
    def end(self) -> str | None:
        """`low`, `high` or `both`, if the label has only words for limits and for the result."""
        rest = self.label
        for pattern in (_LOW, _HIGH, _DEMAND, _SUBJECT):
            rest = pattern.sub("", rest)
        low, high = bool(_LOW.search(self.label)), bool(_HIGH.search(self.label))
        if re.search(r"\w", rest):
            return None
        if low != high:
            return "low" if low else "high"
        is_range = len(self.values) > 1 or re.search(r"\.\.|±|\+/?-|[<>≥≤~]|\bto\b", self.values[0])
        return "both" if is_range else None


def names_limits(name: str) -> bool:
    """Whether a row's name says that it is what the result must be, as `Required gap` does."""
    is_sided = _LOW.search(name) or _HIGH.search(name)
    rest = _SUBJECT.sub("", _DEMAND.sub("", name))
    return bool(_DEMAND.search(name)) and not is_sided and not re.search(r"\w", rest)


class Labels:
    """Values such as `LSL, 0` or `Units: in`, wherever they stand."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.unit: str | None = None
        self.rows: set[int] = set()
        """The table's rows that hold a labelled value in place of a member."""
        self.lines: dict[str, list[int]] = defaultdict(list)
        self.doubts: list[str] = []
        self._said: list[_Said] = []
        above = list(zip(table.sheet.lines, table.above, strict=False))
        for at, (line, cells) in enumerate(above):
            self._take(line, cells, above[at + 1][1] if at + 1 < len(above) else [], True)
        self._take_header()
        for row in range(len(table)):
            self._take_row(row)
        titles = " ".join(cell_text(cell) for cells in table.above for cell in cells)
        if _IN_INCHES.search(titles) and not re.search(r"(?i)\bmm\b", titles):
            self.unit = self.unit or "in"

    def limits(
        self, unit: str | None, results: Sequence[float], assumes: list[str]
    ) -> tuple[float, float] | None:
        """The limits that the sheet states. `results` tell what it has only worked out."""
        ends: dict[str, _Said] = {}
        for said in sorted(self._said, key=lambda each: not _DEMAND.search(each.label)):
            end, is_demand = said.end, _DEMAND.search(said.label)
            is_free = end and not ends.keys() & (
                {"low", "high", "both"} if end == "both" else {end, "both"}
            )
            if not is_demand and self._is_result(said, unit, results):
                self.lines["results"].append(said.line)
            elif end and is_free and (is_demand or said.is_above):
                ends[end] = said
                self.lines["limits"].append(said.line)
                if not is_demand:
                    assumes.append(f"'{said.label}' in row {said.line} is a limit")
            elif _may_matter(said):
                self._doubt(said.line, f"{said.label}: {' '.join(said.values)}")
        low, high = (ends[end].values[0] if end in ends else "" for end in ("low", "high"))
        text = " .. ".join(ends["both"].values[:2] if "both" in ends else (low, high)).strip()
        try:
            return parse_limits(text, kind_of(unit or ""), unit) if ends else None
        except InputError as error:
            place = self._table.sheet.place(next(iter(ends.values())).line)
            formulas = [each for said in ends.values() for each in said.values if each[0] == "="]
            cause = uncalculated(formulas[0]) if formulas else error.cause
            raise InputError(f"the sheet's limits: {cause}", place) from None

    def _is_result(self, said: _Said, unit: str | None, results: Sequence[float]) -> bool:
        """Whether it, and any other end of the same range, is a figure of the stack itself."""
        near = max(ROUNDED_RESULT * max(results[2:4]), NOISE)
        partners = [s for s in self._said if s.end and s.is_above and not _DEMAND.search(s.label)]
        with suppress(InputError):
            for each in partners if said in partners else [said]:
                value = units.parse_quantity(each.values[0], kind_of(unit or ""), unit)
                rounding = 0.5 * 10 ** -max(2, len(each.values[0].partition(".")[2]))
                if not any(math.isclose(value, x, abs_tol=max(near, rounding)) for x in results):
                    return False
            return True
        return False

    def _take_header(self) -> None:
        """A block of limits beside the table may start in the header's row."""
        table, start = self._table, len(self._said)
        used = {column.index for column in table.fields.values()}
        cells: list[Cell] = ["" if c.index in used else c.header for c in table.columns]
        self._take(table.header_line, cells, [], False)
        self._said[start:] = [said for said in self._said[start:] if said.end]

    def _take_row(self, row: int) -> None:
        table, start = self._table, len(self._said)
        line, cells = table.lines[row], table.rows[row]
        texts = [text for text in map(cell_text, cells) if text]
        is_signed = any(direction_of(table.text(row, f)) for f in ("direction", "sensitivity"))
        sized = sum(bool(table.text(row, field)) for field in SIZES)
        has_unit = self._take(line, cells, [], False)
        found, self._said[start:] = self._said[start:], []
        for said in found:
            is_first = texts[0].startswith(said.label) and said is found[0]
            is_demand = bool(_DEMAND.search(said.label))
            if not is_first:
                self._said += [said] if said.end else []
            elif (said.end in ("low", "high") and (is_demand or (sized < 2 and not is_signed))) or (
                said.end and is_demand and (sized < 2 or re.search("(?i)limit", said.label))
            ):
                self._said.append(said)
                self.rows.add(row)
        if has_unit and _UNIT.fullmatch(re.split("[:=]", texts[0])[0].strip()):
            self.rows.add(row)

    def _take(self, line: int, cells: list[Cell], below: list[Cell], is_above: bool) -> bool:
        """Note a row's labelled values. Return whether one is the unit."""
        pieces, has_unit, start = list(_pieces(cells)), False, len(self._said)
        for at, (column, text) in enumerate(pieces):
            after = [each for _, each in pieces[at + 1 : at + 4]]
            if _UNIT.fullmatch(text) and after:
                self.unit, has_unit = self.unit or after[0], True
                self.lines["unit"].append(line)
            elif text[0].isalpha() and (match := _LABEL.fullmatch(text)):
                under = [cell_text(cell) for cell in below[column : column + 1]]
                if values := _values(after, match[2]) or _values(under, match[2]):
                    words = filter(None, (match[2], *after[len(values) :][:1]))
                    others = [w for w in words if is_unit(w) and w.lower() not in _SIZE_UNITS]
                    self._said.append(_Said(line, " ".join([match[1], *others]), values, is_above))
        for _, text in pieces if is_above and len(self._said) == start else ():
            is_bound = re.search(r"(?i)\b(must|shall|between|muss|doit|debe)\b|[<>≥≤±]", text)
            if re.search(r"\d", text) and (is_bound or _names_an_end(text)):
                self._doubt(line, text)
        return has_unit

    def _doubt(self, line: int, text: str) -> None:
        self.lines["not used"].append(line)
        self.doubts.append(f"{self._table.sheet.place(line)}: '{text[:80]}' is not used")


def _names_an_end(text: str) -> bool:
    return any(pattern.search(text) for pattern in (_LOW, _HIGH, _DEMAND))


def _may_matter(said: _Said) -> bool:
    if _DEMAND.search(said.label):
        return True
    is_own = _WORKED_OUT.search(said.label) or _BOOKKEEPING.search(said.label)
    return not is_own and (said.is_above or bool(said.end))


def _pieces(cells: list[Cell]) -> Iterator[tuple[int, str]]:
    """The texts of a row with their columns. `Min: 0` and `Min gap 0` are two each."""
    for column, cell in enumerate(cells):
        text = units.tidy_text(cell_text(cell))[:200]
        pieces = [text] if text.startswith("=") else re.split("[:=](?<![<>]=)", text)
        for piece in filter(None, map(str.strip, pieces)):
            joined = re.fullmatch(r"(\D+?) *([-+±<>≥≤]=? ?[.,]?\d.*|(?<= )[.,]?\d.*)", piece)
            is_pair = joined and _Said(0, joined[1].strip(), (joined[2],), True).end
            yield from (
                (column, p.strip()) for p in (joined.groups() if joined and is_pair else [piece])
            )


def _values(texts: list[str], unit: str | None) -> tuple[str, ...]:
    """The numbers that some texts start with, in the unit that follows them or else in `unit`."""
    count = next((at for at, text in enumerate(texts) if not _VALUE.match(text)), len(texts))
    unit = next(
        (u for u in (*texts[count : count + 1], unit) if u and u.lower() in _SIZE_UNITS), None
    )
    return tuple(f"{t} {unit}" if unit and t[-1].isdigit() else t for t in texts[:count])

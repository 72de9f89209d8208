"""The columns of some rows of a catalogue, whole, with what the mapping works out from them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.catalogue.kinds import FLAG, TEXT, Fallback, ItemKind
from oamonto.formats.catalogue.thresholds import PLAUSIBLE
from oamonto.formats.notation import parse_size
from oamonto.formats.tables import Column, Table
from oamonto.mechanics.frames import Vector
from oamonto.mechanics.tolerancing.formulas import Formula
from oamonto.mechanics.tolerancing.limits import Limits

_THOUSANDFOLD = {"N": ("kN", 1e3), "kg": ("g", 1e-3)}
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "ja", "oui"), 1.0),
    **dict.fromkeys(("no", "n", "false", "0", "nein", "non"), 0.0),
    "": np.nan,
}
# Inch sizes are written 1-1/8, which would otherwise be a size and its deviations.
_MIXED = re.compile(r"^(\d+)-([1-9]\d?/(?:2|4|8|16|32|64))(?![\d.])")


class Columns:
    """Numbers are in the graph's units, and NaN where unknown. A row is counted within `rows`."""

    def __init__(
        self,
        kind: ItemKind,
        table: Table,
        rows: NDArray[np.intp],
        known: Mapping[str, Vector] | None = None,
    ) -> None:
        self.kind = kind
        chosen = rows.tolist()
        own = [table.rows[row] for row in chosen], [table.lines[row] for row in chosen]
        self.table = replace(table, rows=own[0], lines=own[1])
        self._numbers: dict[str, Vector] = dict(known or {})
        self._texts: dict[str, list[str]] = {}

    def unread(self) -> list[Column]:
        """The columns that do not go into the kind's part."""
        read = {each.index for name, each in self.table.fields.items() if name in self.kind.used}
        return [column for column in self.table.columns if column.index not in read]

    def faults(self, most: int) -> dict[int, InputError]:
        """The rows with a number that cannot be read. Beyond `most`, raises the first fault."""
        found: dict[int, InputError] = {}
        for name in self.table.fields if most else ():
            try:
                self._stated(name)
            except InputError as first:
                causes: dict[str, InputError | None] = {}
                for row, text in enumerate(self.table.texts(name)):
                    if text not in causes:
                        causes[text] = self._fault(row, name)
                    if error := causes[text]:
                        found.setdefault(row, error)
                    if len(found) > most:
                        raise first from None
        return found

    def _fault(self, row: int, name: str) -> InputError | None:
        try:
            Columns(self.kind, self.table, np.array([row]))._stated(name)
        except InputError as error:
            return error
        return None

    def states_limits(self, row: int, name: str) -> bool:
        text = self.table.plain(row, name)
        return bool(text) and isinstance(self._size(row, name, text), Limits)

    def settle_units(self) -> Iterator[str]:
        """Give each column of bare numbers the unit in which they are plausible, and say so."""
        for name, column in list(self.table.fields.items()):
            meaning = self.kind.columns[name]
            if not meaning.about or not meaning.kind or column.unit:
                continue
            try:
                bare = np.array(self.table.numbers(name), dtype=float)
            except InputError:  # the cells have units
                continue
            shares = bare * units.factor(meaning.unit, meaning.kind) / self.evaluate(meaning.about)
            if not (shares := shares[shares > 0]).size:
                continue
            share, usual = float(np.median(shares)), meaning.unit
            other, scale = _THOUSANDFOLD.get(usual, (usual, 1.0))
            unit = other if abs(np.log(share * scale)) < abs(np.log(share)) else usual
            fields = self.table.fields | {name: replace(column, unit=unit)}
            self.table = replace(self.table, fields=fields)
            said = f"'{column.header}' has no unit and is read in {unit}"
            if not 1 / PLAUSIBLE < share * (scale if unit == other else 1) < PLAUSIBLE**2:
                yield f"{said}, which is not plausible for these sizes; put the unit in its header"
            elif unit != usual:
                yield f"{said}, since in {usual} it would not be plausible for these sizes"

    def texts(self, name: str) -> list[str]:
        if name not in self._texts:
            self._texts[name] = self.table.texts(name)
            if name == "type" and "description" in self.table.fields:
                both = zip(self._texts[name], self.texts("description"), strict=True)
                self._texts[name] = [f"{one} {other}" for one, other in both]
        return self._texts[name]

    def numbers(self, name: str) -> Vector:
        if name not in self._numbers:
            # Two columns may each be worked out from the other, so what is stated is known first.
            values = self._numbers[name] = self._stated(name)
            for fallback in self.kind.columns[name].otherwise:
                if (empty := np.isnan(values)).any():
                    values = self._numbers[name] = np.where(
                        empty, self._fall_back(fallback), values
                    )
        return self._numbers[name]

    def evaluate(self, formula: Formula) -> Vector:
        sizes = np.array([self.numbers(name) for name in formula.symbols]).reshape(
            -1, len(self.table)
        )
        with np.errstate(all="ignore"):
            values = np.broadcast_to(formula(sizes), len(self.table))
        return np.where(np.isfinite(values), values, np.nan)

    def limits(self, row: int, name: str) -> Limits | None:
        """Those in a cell or in its column of tolerances, or else those that are assumed."""
        meaning, nominal = self.kind.columns[name], float(self.numbers(name)[row])
        if meaning.kind is not units.LENGTH:
            return None
        text = self.table.plain(row, name)
        if text and isinstance(size := self._size(row, name, text), Limits):
            return size
        if meaning.tolerance and (tolerance := self.table.plain(row, meaning.tolerance)):
            unit = self._unit(name) if text else "mm"
            size = self._size(
                row,
                meaning.tolerance,
                f"{nominal / units.factor(unit, units.LENGTH):.12g} {tolerance}",
                unit,
            )
            return size if isinstance(size, Limits) else None
        by = float(self.numbers(meaning.deviations_by or name)[row])
        assumed = next((words for most, words in meaning.deviations if by <= most), None)
        size = (
            self._size(row, name, f"{nominal:.12g} +{assumed.lstrip('+')}", "mm")
            if assumed
            else 0.0
        )
        return size if isinstance(size, Limits) else None

    def _unit(self, name: str) -> str:
        column = self.table.fields.get(name)
        return (column and column.unit) or self.kind.columns[name].unit

    def _size(self, row: int, name: str, text: str, unit: str | None = None) -> Limits | float:
        try:
            return parse_size(_MIXED.sub(r"\1 \2", text), units.LENGTH, unit or self._unit(name))
        except InputError as error:
            raise InputError(error.cause, self.table.place(row, name)) from None

    def _stated(self, name: str) -> Vector:
        unit = self.kind.columns[name].unit
        if name not in self.table.fields:
            return np.full(len(self.table), np.nan)
        if unit == TEXT:
            return np.where(np.array(self.texts(name)) == "", np.nan, 1.0)
        if unit == FLAG:
            return self._flags(name)
        kind = self.kind.columns[name].kind
        try:
            values = np.array(self.table.numbers(name, kind, unit if kind else None), dtype=float)
        except InputError:
            if kind is not units.LENGTH:
                raise
            values = self._toleranced(name)
        if kind is not units.ANGLE and (values < 0).any():
            row = int(np.argmax(values < 0))
            raise InputError("this cannot be negative", self.table.place(row, name))
        # Catalogues write 0 for what they do not know.
        return values if kind is units.ANGLE else np.where(values == 0, np.nan, values)

    def _toleranced(self, name: str) -> Vector:
        texts, nominal = self.texts(name), dict[str, float]()
        for row, text in enumerate(texts):
            if text not in nominal:
                plain = self.table.plain(row, name)
                size = self._size(row, name, plain) if plain else np.nan
                nominal[text] = size.nominal if isinstance(size, Limits) else size
        return np.array([nominal[text] for text in texts])

    def _flags(self, name: str) -> Vector:
        words = [text.casefold().strip("-") for text in self.texts(name)]
        for row in (row for row, word in enumerate(words) if word not in _FLAGS):
            raise InputError(
                f"'{words[row][:40]}' is neither yes nor no", self.table.place(row, name)
            )
        return np.array([_FLAGS[word] for word in words])

    def _fall_back(self, fallback: Fallback) -> Vector:
        value, count = fallback.value, len(self.table)
        values = (
            self.evaluate(value) if isinstance(value, Formula) else np.full(count, value or 0.0)
        )
        if fallback.by and fallback.pattern:
            texts, takes = self.texts(fallback.by), value is None
            found = {text: _matched(fallback.pattern, text, takes=takes) for text in set(texts)}
            values = values + np.array([found[text] for text in texts])
        elif fallback.by:
            keys = self.numbers(fallback.by).round(9).tolist()
            values = np.array([fallback.table.get(key, np.nan) for key in keys])
        if fallback.unless:
            values = np.where(np.isnan(self.numbers(fallback.unless)), values, np.nan)
        return values


def _matched(pattern: re.Pattern[str], text: str, *, takes: bool) -> float:
    """NaN without a match. With one, the number in its group if that is to be taken, and else 0."""
    match = pattern.search(text[:200])
    try:
        return np.nan if not match else float(match[1].replace(",", ".")) if takes else 0.0
    except (ValueError, AttributeError):
        return np.nan

"""Filling a mapping's part with the values of one row, or with those of all rows at once."""

from collections.abc import Mapping

import numpy as np

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.catalogue.columns import Columns
from oamonto.formats.catalogue.kinds import FLAG, TEXT
from oamonto.formats.catalogue.mappings import formula_of
from oamonto.formats.notation import parse_size
from oamonto.formats.product_file import document
from oamonto.formats.product_file.features import (
    FEATURE_KEYS,
    SIZE_KEYS,
    SIZES_IN_GRAPH,
    read_geometry,
)
from oamonto.formats.product_file.fields import Keys
from oamonto.formats.product_file.sizes import SizeField
from oamonto.mechanics.frames import Matrix, Vector
from oamonto.model.features import Shape
from oamonto.model.ratings import RATINGS

_SHAPE_KEYS = Keys("feature", {key: FEATURE_KEYS[key] for key in ("shape", "internal")})


class PartTemplate:
    """The part that each row of one kind makes."""

    def __init__(self, columns: Columns) -> None:
        self.columns, self._part = columns, columns.kind.part
        self._values: dict[str, Vector] = {}

    def filled(self, row: int) -> document.Mapping:
        """A row as the keys of a part, which bear the row's place."""
        part = self._fill(self._part, "", row)
        return part if isinstance(part, document.Mapping) else self._part

    @property
    def features(self) -> list[tuple[Shape | None, bool | None, Mapping[str, Vector]]]:
        """The shape of each feature, whether it is internal, and its sizes in every row."""
        found: list[tuple[Shape | None, bool | None, Mapping[str, Vector]]] = []
        for feature in _keys(self._own("features")).values():
            keys = _keys(feature)
            kept = {key: (keys[key], feature.place) for key in _SHAPE_KEYS.fields if key in keys}
            geometry = read_geometry(_SHAPE_KEYS.read(document.Mapping(kept, feature.place), ""))
            sizes = {
                SIZES_IN_GRAPH.get(key, key): self._all(
                    value, getattr(SIZE_KEYS[key], "kind", None)
                )
                for key, value in keys.items()
                if key in SIZE_KEYS
            }
            found.append((geometry.shape, geometry.internal, sizes))
        return found

    @property
    def box(self) -> Matrix | None:
        size = self._own("size")
        if not isinstance(size, document.Sequence) or len(size.items) != 3:
            return None
        return np.column_stack([self._all(each, units.LENGTH) for each in size.items])

    @property
    def ratings(self) -> dict[str, Vector]:
        stated = _keys(self._own("ratings")).items()
        return {name: self._all(v, RATINGS[name].kind) for name, v in stated if name in RATINGS}

    @property
    def hardened(self) -> bool:
        """Whether all rows are."""
        stated = self._own("hardened")
        return isinstance(stated, document.Scalar) and stated.text in ("true", "yes")

    def _own(self, key: str) -> document.YamlNode | None:
        return _keys(self._part).get(key)

    def _all(self, item: document.YamlNode, kind: units.Kind | None) -> Vector:
        text = (item.text or "") if isinstance(item, document.Scalar) else ""
        if text.startswith("="):
            return self._evaluated(text, item)
        try:
            size = parse_size(text, kind) if kind else units.parse_number(text)
        except InputError as error:
            raise InputError(error.cause, item.place) from None
        return np.full(len(self.columns.table), getattr(size, "nominal", size))

    def _evaluated(self, text: str, item: document.YamlNode) -> Vector:
        if text not in self._values:
            self._values[text] = self.columns.evaluate(formula_of(text, item.place))
        return self._values[text]

    def _fill(self, item: document.YamlNode, key: str, row: int) -> document.YamlNode | None:
        place = self.columns.table.place(row)
        if isinstance(item, document.Sequence):
            filled = [each for value in item.items if (each := self._fill(value, "", row))]
            return document.Sequence(filled, place) if len(filled) == len(item.items) else None
        if isinstance(item, document.Mapping):
            keys = _keys(item)
            only = keys.pop("if", None)
            if (
                isinstance(only, document.Scalar)
                and not self._evaluated(only.text or "", only)[row] > 0
            ):
                return None
            values = {name: self._fill(value, name, row) for name, value in keys.items()}
            if "at" in keys and values["at"] is None:
                values |= {"axis": None, "xAxis": None}  # or they would place it at the origin
            if "size" in keys and values["size"] is None:
                values["corner"] = None
            return document.Mapping({n: (v, place) for n, v in values.items() if v}, place)
        if not item.text or not item.text.startswith("="):
            return item
        text = self._text(item.text, item, key, row)
        return document.Scalar(text, place) if text else None

    def _text(self, formula: str, item: document.YamlNode, key: str, row: int) -> str | None:
        """A value as a product file spells it, in the unit of the first column that has one."""
        columns, name = self.columns, formula[1:].strip()
        meanings = columns.kind.columns
        if name in meanings and meanings[name].unit == TEXT:
            return columns.table.text(row, name)
        if np.isnan(value := float(self._evaluated(formula, item)[row])):
            return None
        if name in meanings and meanings[name].unit == FLAG:
            return "true" if value else "false"
        takes_limits = name in meanings and isinstance(SIZE_KEYS.get(key), SizeField)
        if takes_limits and (limits := columns.limits(row, name)):
            above, below = limits.high - limits.nominal, limits.low - limits.nominal
            return f"{limits.nominal:.9f} {above:+.9f}/{below:+.9f}"
        symbols = sorted(formula_of(formula, item.place).symbols, key=formula.find)
        kinds = (meanings[symbol].kind for symbol in symbols)
        kind = next(filter(None, kinds), None)
        return f"{value:.12g} {kind.unit}" if kind else f"{value:.12g}"


def _keys(item: document.YamlNode | None) -> dict[str, document.YamlNode]:
    if not isinstance(item, document.Mapping):
        return {}
    return {key: value for key, (value, _) in item.items.items()}

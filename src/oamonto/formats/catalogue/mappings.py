"""Reading the kinds of item from `kinds.yaml`, and from a user's mappings."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from oamonto import units
from oamonto.errors import InputError, Place, did_you_mean
from oamonto.files import read_text
from oamonto.formats.catalogue.kinds import (
    FLAG,
    NUMBER,
    QUANTITIES,
    SLOT,
    TEXT,
    ColumnMeaning,
    Fallback,
    ItemKind,
)
from oamonto.formats.catalogue.words import COMMON
from oamonto.formats.product_file import document
from oamonto.formats.product_file.fields import (
    Either,
    Entry,
    Field,
    Flag,
    JsonSchema,
    Keys,
    Name,
    Named,
    OneOrMore,
    Text,
)
from oamonto.mechanics.tolerancing.formulas import Formula, parse_formula

MAX_BYTES = 1024**2

_COMMON_PART = """
{bought: true, partNumber: = name, manufacturer: = maker, description: = description,
 material: = material, mass: = mass, hardened: = hardened}
"""


class _Raw(Field):
    """Keys as they were typed, for the product file's reader to read once a row fills them."""

    def read(self, item: document.YamlNode, key: str) -> document.Mapping:
        if not isinstance(item, document.Mapping):
            raise InputError(f"'{key}' takes the keys of a part", item.place)
        return item

    def form(self, definitions: JsonSchema) -> JsonSchema:
        return {"type": "object"}


_FALLBACK = Keys(
    "fallback",
    {"value": Name(), "by": Name(), "pattern": Name(), "is": Named(Text()), "unless": Name()},
)
_COLUMN = Keys(
    "column",
    {
        "headers": OneOrMore(Text()),
        "unit": Name(),
        "about": Name(),
        "carriedDown": Flag(),
        "otherwise": OneOrMore(Either(Name(), _FALLBACK)),
        "tolerance": Name(),
        "deviations": Keys("table of deviations", {"by": Name(), "upTo": Named(Text())}),
    },
)
_KIND = Keys(
    "kind",
    {
        **{key: OneOrMore(Text()) for key in ("words", "unlike", "variants", "designation")},
        "onlyIfNamed": Flag(),
        "needs": OneOrMore(Name()),
        "assumes": Text(),
        "columns": Named(_COLUMN),
        "part": _Raw(),
    },
)


def read_kinds(mappings: Iterable[Path] = ()) -> list[ItemKind]:
    """The shipped kinds, with those of a user's files. One of a known name amends that kind."""
    kinds = dict(_shipped())
    for path in mappings:
        kinds = _read(path, kinds)
    return list(kinds.values())


def is_shipped(kind: ItemKind) -> bool:
    return _shipped().get(kind.name) is kind


@cache
def size_headers() -> dict[str, set[str]]:
    """The columns in which the shipped kinds find sizes, by their headers in lower case."""
    found: dict[str, set[str]] = {}
    for name, meaning in (each for kind in _shipped().values() for each in kind.columns.items()):
        for header in meaning.headers if meaning.kind is units.LENGTH or name == "thread" else ():
            found.setdefault(header.casefold(), set()).add(name)
    return found


@cache
def formula_of(text: str, place: Place) -> Formula:
    try:
        return parse_formula(text.removeprefix("="))
    except ValueError as error:
        raise InputError(str(error), place) from None


@cache
def _shipped() -> dict[str, ItemKind]:
    return _read(Path(__file__).with_name("kinds.yaml"), {})


def _read(path: Path, known: Mapping[str, ItemKind]) -> dict[str, ItemKind]:
    item = document.parse(read_text(path, MAX_BYTES), str(path))
    entries: dict[str, Entry] = Named(_KIND).read(item, "a file of mappings")
    return dict(known) | {name: _kind(entry, known.get(name)) for name, entry in entries.items()}


def _kind(entry: Entry, earlier: ItemKind | None) -> ItemKind:
    stated: dict[str, Entry] = entry.get("columns", {})
    columns = dict(earlier.columns if earlier else COMMON)
    names = [*columns, *stated]
    columns |= {name: _meaning(each, columns.get(name), names) for name, each in stated.items()}
    common = document.parse(_COMMON_PART, entry.place.file)
    start = earlier.part if earlier else _Raw().read(common, "part")
    part = _merged(start, entry.get("part") if earlier else entry["part"])
    used = {*_check_formulas(part, names), *COMMON}
    spelt = tuple(entry.get("designation", earlier.designation if earlier else ()))
    used |= {_column((name, entry.place), names) for name in SLOT.findall(" ".join(spelt))}
    for each in columns.values():
        used |= {name for name in (each.tolerance, each.deviations_by) if name}
        for other in each.otherwise:
            used |= {other.by or "", other.unless or "", *getattr(other.value, "symbols", ())}
    needs = [
        _column(each, names) for each in (entry.get("needs", []) if earlier else entry["needs"])
    ]
    return ItemKind(
        entry.name,
        (*entry.get("words", []), *(earlier.words if earlier else [entry.name])),
        tuple(entry.get("unlike", earlier.unlike if earlier else ())),
        tuple(needs) or (earlier.needs if earlier else ()),
        columns,
        part,
        entry.get("assumes", earlier.assumes if earlier else None),
        (*entry.get("variants", []), *(earlier.variants if earlier else ())),
        frozenset(used),
        spelt,
        entry.get("onlyIfNamed", bool(earlier and earlier.only_if_named)),
    )


def _meaning(entry: Entry, earlier: ColumnMeaning | None, names: list[str]) -> ColumnMeaning:
    before = earlier or ColumnMeaning()
    deviations, by = before.deviations, before.deviations_by
    if table := entry.get("deviations"):
        deviations = tuple(sorted(_by_number(table["upTo"], table.place).items()))
        by = _column(table["by"], names) if "by" in table else None
    unit, measures = _unit(entry["unit"], before) if "unit" in entry else (before.unit, before.kind)
    # A mapping that states the unit leaves nothing to be settled.
    about = None if "unit" in entry else before.about
    return ColumnMeaning(
        (*entry.get("headers", []), *before.headers),
        unit,
        (*(_fallback(each, names) for each in entry.get("otherwise", [])), *before.otherwise),
        _column(entry["tolerance"], names) if "tolerance" in entry else before.tolerance,
        entry.get("carriedDown", before.repeats),
        deviations,
        by,
        _formula(entry["about"], names) if "about" in entry else about,
        measures,
    )


def _unit(given: tuple[str, Place], before: ColumnMeaning) -> tuple[str, units.Kind | None]:
    unit, place = given
    if unit.casefold() in (NUMBER, TEXT, FLAG):
        return unit.casefold(), None
    kinds = [*filter(None, [before.kind]), *QUANTITIES]
    for kind in sorted(kinds, key=lambda each: unit not in each.factors):
        with suppress(InputError):
            units.factor(unit, kind)
            return unit, kind
    known = [NUMBER, TEXT, FLAG, *(word for kind in QUANTITIES for word in kind.factors)]
    hint = did_you_mean(unit, known) or "; write one such as mm or kN, or number, text or flag"
    raise InputError(f"'{unit[:40]}' is not a unit that a column can have{hint}", place)


def _fallback(given: Entry | tuple[str, Place], names: list[str]) -> Fallback:
    if isinstance(given, tuple):
        return Fallback(_value(given, names))
    pattern = None
    if "pattern" in given:
        try:
            pattern = re.compile(given["pattern"][0], re.IGNORECASE)
        except re.error as error:
            raise InputError(f"the pattern cannot be read: {error}", given.place) from None
    table = _by_number(given.get("is", {}), given.place)
    if not ("value" in given or table or (pattern and pattern.groups)):
        raise InputError("this needs 'value', 'is' or a pattern with a (group)", given.place)
    return Fallback(
        _value(given["value"], names) if "value" in given else None,
        _column(given["by"], names) if pattern or table else None,
        pattern,
        {key: _number(value, given.place) for key, value in table.items()},
        _column(given["unless"], names) if "unless" in given else None,
    )


def _by_number(table: Mapping[str, str], place: Place) -> dict[float, str]:
    return {_number(key, place): value for key, value in table.items()}


def _number(text: str, place: Place) -> float:
    try:
        return units.parse_number(text)
    except InputError as error:
        raise InputError(error.cause, place) from None


def _value(given: tuple[str, Place], names: list[str]) -> Formula | float:
    return _number(*given) if re.fullmatch(r"[-+\d.,]+", given[0]) else _formula(given, names)


def _formula(given: tuple[str, Place], names: list[str]) -> Formula:
    formula = formula_of(*given)
    for symbol in formula.symbols:
        _column((symbol, given[1]), names)
    return formula


def _column(given: tuple[str, Place], names: list[str]) -> str:
    if given[0] not in names:
        raise InputError(
            f"no column is named '{given[0]}'{did_you_mean(given[0], names)}", given[1]
        )
    return given[0]


def _merged(first: document.Mapping, second: document.Mapping | None) -> document.Mapping:
    """Two parts' keys as one. A feature, a function or a rating is replaced whole."""
    items = dict(first.items)
    for key, (value, place) in second.items.items() if second else ():
        before = items.get(key, (None,))[0]
        if isinstance(before, document.Mapping) and isinstance(value, document.Mapping):
            value = document.Mapping(before.items | value.items, value.place)
        items[key] = value, place
    return document.Mapping(items, first.place)


def _check_formulas(part: document.Mapping, names: list[str]) -> Iterator[str]:
    """Yields the columns that the formulas use."""
    waiting: list[tuple[Any, document.YamlNode, int]] = [(None, part, 0)]
    for key, item, depth in waiting:  # grows as keys are opened
        if depth > 20:
            raise InputError("nested deeper than the limit of 20", item.place)
        if isinstance(item, document.Mapping):
            waiting += [(name, value, depth + 1) for name, (value, _) in item.items.items()]
        elif isinstance(item, document.Sequence):
            waiting += [(None, value, depth + 1) for value in item.items]
        elif item.text and (key == "if" or item.text.startswith("=")):
            yield from _formula((item.text, item.place), names).symbols

"""Compiled rules as JSON, for the cache: a flat table in which each distinct thing stands once."""

from collections.abc import Callable, Iterable
from dataclasses import astuple
from functools import partial
from itertools import groupby, repeat, starmap
from typing import Any, TypeAlias

from pyoxigraph import BlankNode, Literal, NamedNode, Variable

from oamonto.errors import Place
from oamonto.reasoning.ordering import Schedule
from oamonto.reasoning.rules import Atom, Call, Compound, Member, Rule, RuleSource, Unused

Packed: TypeAlias = list[Any]
"""The plain values, then groups of like things: a type's name, their count, and the positions of
their fields. A thing comes after its fields."""

_Maker: TypeAlias = Callable[[Iterable[Any]], Iterable[object]]
_TUPLES = (Atom, Call, Compound, Member, Rule, RuleSource, Schedule, Unused)
_MAKERS: dict[str, _Maker] = {
    **{each.__name__: partial(starmap, each) for each in (NamedNode, BlankNode, Variable, Place)},
    **{each.__name__: partial(map, tuple.__new__, repeat(each)) for each in _TUPLES},
    **{each.__name__: partial(map, each) for each in (dict, list, tuple)},
    "Literal": partial(starmap, lambda text, of, tag: Literal(text, datatype=of, language=tag)),
}


def pack(value: object) -> Packed:
    heights: dict[Any, int] = {}

    def enter(item: Any) -> Any:
        if item is None or isinstance(item, str | int):
            heights[item] = 0
            return item
        entry = type(item).__name__, *map(enter, _fields(item))
        heights[entry] = 1 + max(map(heights.__getitem__, entry[1:]), default=0)
        return entry

    def kind(entry: Any) -> tuple[int, str, int]:
        return heights[entry], entry[0], len(entry)

    enter(value)
    plain = [entry for entry, height in heights.items() if not height]
    things = sorted((entry for entry, height in heights.items() if height), key=kind)
    positions = {entry: number for number, entry in enumerate([*plain, *things])}
    groups = ((name, list(alike)) for (_, name, _), alike in groupby(things, kind))
    return [
        plain,
        *(
            [name, len(own), [positions[f] for each in own for f in each[1:]]]
            for name, own in groups
        ),
    ]


def unpack(packed: Packed) -> Any:
    made = list(packed[0])
    for name, count, positions in packed[1:]:
        fields = [map(made.__getitem__, positions)] * (len(positions) // count)
        made += _MAKERS[name](zip(*fields, strict=True) if fields else repeat((), count))
    return made[-1]


def _fields(item: Any) -> Any:
    if isinstance(item, Literal):
        return item.value, item.datatype, item.language
    if isinstance(item, NamedNode | BlankNode | Variable):
        return (item.value,)
    if isinstance(item, dict):
        return item.items()
    return astuple(item) if isinstance(item, Place) else item

"""The values of `mechanics` as arrays, for the workers and the cache. Unpacking runs no code.

Values of one type are packed together, a column at a time, after all that they hold. A table in
JSON lists these groups, and a pool has their numbers, among them the places of what each holds.
What is one object before is one object after, as the faces of a solid and of its features are.
"""

import dataclasses
import json
import sys
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from enum import Enum
from functools import cache, cached_property
from itertools import accumulate, chain, count, islice, repeat
from operator import attrgetter
from typing import Any, TypeAlias

import numpy as np

from oamonto.mechanics.kernel.archive import Arrays, as_array

Spellings: TypeAlias = Mapping[type, tuple[Callable[[Any], object], Callable[[Any], object]]]
"""For further types, a function to a value that JSON can hold, and one back."""

_PLAIN = frozenset((type(None), bool, int, float, str))
_COLLECTIONS: dict[str, Callable[[Iterator[Any]], object]] = {
    "list": list,
    "tuple": tuple,
    "set": set,
    "dict": lambda flat: dict(zip(flat, flat, strict=True)),
}
_WORKED_OUT = ("box", "bulges", "digest", "principal_volume")
"""Cached properties that cost more to work out again than to keep."""
_ALIGNMENT = 8
_PLACE = np.dtype("<i4")
_as_json = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode


def pack(value: object, spellings: Spellings | None = None) -> Arrays:
    """Plain values, arrays, collections, and the package's dataclasses and enums."""
    packer = _Packer(spellings or {})
    packer.add([value])
    table = _as_json([packer.groups, packer.pool.put(np.array(packer.places, _PLACE))])
    return {"table": as_array(table), "pool": as_array(b"".join(packer.pool.pieces))}


def unpack(arrays: Arrays, spellings: Spellings | None = None) -> Any:
    readers = {cls.__name__: read for cls, (_, read) in (spellings or {}).items()}
    groups, (start, size) = json.loads(arrays["table"].tobytes())
    pool = arrays["pool"]
    numbers = iter(pool[start : start + size].view(_PLACE).tolist())
    made: list[Any] = []
    held = map(made.__getitem__, numbers)
    for group in groups:
        match group:
            case ["plain", values]:
                made += values
            case ["array", many, kind, row_shape, [start, size]]:
                ends = list(accumulate(islice(numbers, many)))
                rows = pool[start : start + size].copy().view(kind).reshape(ends[-1], *row_shape)
                made += map(rows.__getitem__, map(slice, [0, *ends], ends))
            case ["dataclass", many, module, name, attributes]:
                fresh = list(map(object.__new__, repeat(_class(module, name), many)))
                for each in attributes:
                    deque(map(object.__setattr__, fresh, repeat(each), held), 0)
                made += fresh
            case ["list" | "tuple" | "set" | "dict" as kind, many]:
                sizes = list(islice(numbers, many))
                made += map(_COLLECTIONS[kind], map(islice, repeat(held), sizes))
            case ["enum", module, name, members]:
                made += map(_class(module, name).__members__.__getitem__, members)
            case ["bytes", spans]:
                made += (pool[start : start + size].tobytes() for start, size in spans)
            case ["scalar", kind, values]:
                made += map(np.dtype(kind).type, values)
            case ["spelt", name, values]:
                made += map(readers[name], values)
            case _:
                raise ValueError("the table is damaged")
    return made[-1]


class _ArrayPool:
    def __init__(self) -> None:
        self.pieces: list[bytes] = []
        self._size = 0

    def put(self, *arrays: np.ndarray) -> tuple[int, int]:
        """Where the bytes of some arrays start, and how many they are."""
        start, content = self._size, b"".join(map(np.ndarray.tobytes, arrays))
        self.pieces += content, bytes(padding := -len(content) % _ALIGNMENT)
        self._size += len(content) + padding
        return start, len(content)


class _Packer:
    def __init__(self, spellings: Spellings) -> None:
        self._spellings = spellings
        self.groups: list[list[object]] = []
        self.places: list[int] = []
        """For each group in turn, the sizes of its values and the places of what they hold."""
        self.pool = _ArrayPool()
        self._place_by_id: dict[int, int] = {}

    def add(self, values: list[Any]) -> None:
        """All must stay alive, so that no other value gets the id of one."""
        for cls, alike in _grouped(self._new(values), type):
            for form, group in _grouped(alike, _form_of(cls)):
                if held := _held(cls, form, group):
                    self.add(held)
                # One may also have been within another.
                if not self._place_by_id.keys().isdisjoint(map(id, group)):
                    held = _held(cls, form, group := self._new(group))
                if group:
                    self.groups.append(self._described(cls, form, group))
                    self.places += map(self._place_by_id.__getitem__, map(id, held))
                    self._place_by_id.update(zip(map(id, group), count(len(self._place_by_id))))

    def _new(self, values: list[Any]) -> list[Any]:
        by_id = dict(zip(map(id, values), values, strict=True))
        for known in by_id.keys() & self._place_by_id.keys():
            del by_id[known]
        return list(by_id.values())

    def _described(self, cls: Any, form: Any, group: list[Any]) -> list[object]:
        if cls in _PLAIN:
            return ["plain", group]
        if cls is np.ndarray and form[0].kind in "biuf" and form[1]:
            self.places += map(len, group)
            return ["array", len(group), form[0].str, form[2], self.pool.put(*group)]
        if _fields(cls):
            return ["dataclass", len(group), cls.__module__, cls.__name__, _fields(cls) + form]
        if cls in (list, tuple, set, dict):
            self.places += [2 * len(each) for each in group] if cls is dict else map(len, group)
            return [cls.__name__, len(group)]
        if cls is bytes:
            return ["bytes", [self.pool.put(as_array(each)) for each in group]]
        if issubclass(cls, np.generic):
            return ["scalar", np.dtype(cls).str, [each.item() for each in group]]
        if issubclass(cls, Enum):
            return ["enum", cls.__module__, cls.__name__, [each.name for each in group]]
        if cls in self._spellings:
            return ["spelt", cls.__name__, list(map(self._spellings[cls][0], group))]
        raise TypeError(f"a {cls.__name__} cannot be packed")


def _held(cls: type, form: Any, group: list[Any]) -> list[Any]:
    """What some values hold, in the order in which unpacking takes it."""
    if cls in (list, tuple, set):
        return list(chain.from_iterable(group))
    if cls is dict:
        return [each for mapping in group for item in mapping.items() for each in item]
    names = _fields(cls) + form if _fields(cls) else ()
    return list(chain.from_iterable(map(attrgetter(name), group) for name in names))


def _grouped(
    values: list[Any], key: Callable[[Any], Hashable] | None
) -> Iterable[tuple[Any, list[Any]]]:
    keys = list(map(key, values)) if key else [()]
    if len(set(keys)) == 1:
        return [(keys[0], values)]
    groups = defaultdict(list)
    for each, value in zip(keys, values, strict=True):
        groups[each].append(value)
    return groups.items()


@cache
def _form_of(cls: type) -> Callable[[Any], Hashable] | None:
    """What values of one type must have in common to be packed together, if anything."""
    if cls is np.ndarray:
        return lambda array: (array.dtype, array.ndim, array.shape[1:])
    kept = [name for name in _WORKED_OUT if isinstance(getattr(cls, name, None), cached_property)]
    return (lambda value: tuple(filter(vars(value).__contains__, kept))) if kept else None


@cache
def _fields(cls: type) -> tuple[str, ...]:
    is_dataclass = dataclasses.is_dataclass(cls)
    return tuple(field.name for field in dataclasses.fields(cls)) if is_dataclass else ()


def _class(module: str, name: str) -> Any:
    """A class that is already loaded."""
    cls = getattr(sys.modules.get(module), name, None)
    is_own = isinstance(cls, type) and cls.__module__.startswith("oamonto.")
    if not is_own or not (dataclasses.is_dataclass(cls) or isinstance(cls, type(Enum))):
        raise ValueError(f"{module}.{name} is not one of the package's values")
    return cls

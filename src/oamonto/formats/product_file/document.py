"""YAML as a tree of text that knows its lines.

Scalars stay text, so `no`, `1.10` and `007` mean what the key that holds them says, and nothing
is ever constructed from a tag. The tree is built from parser events, without recursion.
"""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

import yaml

from oamonto.errors import InputError, Place

MAX_NESTING = 2_500
MAX_VALUES_FROM_ALIASES = 10_000_000

_CHARACTERS_PER_VALUE = 20  # so that aliases of a long text count for its length
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_EMPTY = frozenset({"", "~", "null", "Null", "NULL"})
_TAGS = {None, "!", *(f"tag:yaml.org,2002:{t}" for t in ("str", "int", "float", "map", "seq"))}


@dataclass(slots=True, eq=False)
class Scalar:
    """One value. `text` is None where nothing was written."""

    text: str | None
    place: Place


@dataclass(slots=True, eq=False)
class Sequence:
    items: list["YamlNode"]
    place: Place


@dataclass(slots=True, eq=False)
class Mapping:
    """Values by key, each with the place of its key."""

    items: dict[str, tuple["YamlNode", Place]]
    place: Place


YamlNode: TypeAlias = Scalar | Sequence | Mapping


def is_empty(item: YamlNode) -> bool:
    return isinstance(item, Scalar) and item.text is None


def parse(text: str, file: str, loader: Any = _LOADER) -> YamlNode:
    """The one document in `text`. Raises InputError if it is not well-formed YAML."""
    composer = _Composer(file)
    try:
        for event in yaml.parse(text, Loader=loader):
            composer.take(event)
    except yaml.MarkedYAMLError as error:
        if "nesting depth" in (error.problem or "") and loader is not yaml.SafeLoader:
            return parse(text, file, yaml.SafeLoader)  # slower than libyaml, but without its limit
        raise _explain(error, text, file) from None
    except yaml.reader.ReaderError as error:
        line = text[: max(0, text.find(chr(error.character)))].count("\n") + 1
        raise InputError("a control character is not allowed here", Place(file, line)) from None
    return composer.document or Scalar(None, Place(file, 1))


def _explain(error: yaml.MarkedYAMLError, text: str, file: str) -> InputError:
    lines = text.split("\n")
    mark = error.problem_mark or error.context_mark
    number = min(mark.line + 1, len(lines)) if mark else 1
    line = lines[number - 1]
    cause = f"not valid YAML: {error.problem}"
    if "\t" in line[: len(line) - len(line.lstrip())]:
        cause = "this line is indented with a tab; YAML needs spaces"
    elif error.context_mark and error.context_mark.line + 1 != number:
        cause += f" {error.context} that starts on line {error.context_mark.line + 1}"
    return InputError(cause, Place(file, number))


@dataclass(slots=True)
class _Open:
    item: Sequence | Mapping
    anchor: str | None
    values_before: int
    key: Scalar | None = None
    merged: list[YamlNode] = field(default_factory=list)


class _Composer:
    def __init__(self, file: str) -> None:
        self.document: YamlNode | None = None
        self._open: list[_Open] = []
        self._anchors: dict[str, tuple[YamlNode, int]] = {}
        self._values = self._from_aliases = 0
        self._place = Place(file, 1)

    def take(self, event: Any) -> None:
        if (line := event.start_mark.line + 1) != self._place.line:
            self._place = Place(self._place.file, line)
        if getattr(event, "tag", None) not in _TAGS:
            raise InputError(f"the YAML tag {event.tag} has no meaning here", self._place)
        if isinstance(event, yaml.ScalarEvent):
            empty = not event.style and event.value in _EMPTY
            size = 1 + len(event.value) // _CHARACTERS_PER_VALUE
            self._values += size
            scalar = Scalar(None if empty else event.value.strip(), self._place)
            self._finish(scalar, event.anchor, size)
        elif isinstance(event, yaml.CollectionStartEvent):
            self._start(event)
        elif isinstance(event, yaml.CollectionEndEvent):
            done = self._open.pop()
            _merge(done)
            self._finish(done.item, done.anchor, self._values - done.values_before)
        elif isinstance(event, yaml.AliasEvent):
            self._repeat(str(event.anchor))

    def _start(self, event: Any) -> None:
        if len(self._open) >= MAX_NESTING:
            raise InputError(f"nested deeper than the limit of {MAX_NESTING:,}", self._place)
        is_mapping = isinstance(event, yaml.MappingStartEvent)
        item = Mapping({}, self._place) if is_mapping else Sequence([], self._place)
        self._open.append(_Open(item, event.anchor, self._values))
        self._values += 1

    def _repeat(self, anchor: str) -> None:
        if anchor not in self._anchors:
            raise InputError(f"no anchor &{anchor} is complete before this alias", self._place)
        item, size = self._anchors[anchor]
        self._values += size
        self._from_aliases += size
        if self._from_aliases > MAX_VALUES_FROM_ALIASES:
            cause = f"aliases repeat more than the limit of {MAX_VALUES_FROM_ALIASES:,} values"
            raise InputError(cause, self._place)
        self._finish(item, None, size)

    def _finish(self, item: YamlNode, anchor: str | None, size: int) -> None:
        if anchor:
            self._anchors[anchor] = item, size
        if not self._open:
            if self.document and not is_empty(item):
                raise InputError("a second YAML document; give it a file of its own", item.place)
            self.document = self.document or (None if is_empty(item) else item)
        elif isinstance((holder := self._open[-1]).item, Sequence):
            holder.item.items.append(item)
        elif holder.key is None:
            if not isinstance(item, Scalar) or not item.text:
                raise InputError("a name or a key is missing here", item.place)
            holder.key = item
        else:
            _put(holder, holder.item, holder.key, item)
            holder.key = None


def _put(holder: _Open, mapping: Mapping, key: Scalar, value: YamlNode) -> None:
    name = key.text or ""
    if name == "<<":
        holder.merged += value.items if isinstance(value, Sequence) else [value]
    elif name in mapping.items:
        first = mapping.items[name][1].line
        raise InputError(f"'{name}' is given twice, first on line {first}", key.place)
    else:
        mapping.items[name] = value, key.place


def _merge(done: _Open) -> None:
    for source in done.merged:
        if not isinstance(source, Mapping) or not isinstance(done.item, Mapping):
            raise InputError("'<<' takes a mapping to merge", source.place)
        for key, value in source.items.items():
            done.item.items.setdefault(key, value)

"""The value of a size: as a drawing spells it, or with a name and what is known of its process."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.notation import kind_of, parse_size, unit_of
from oamonto.formats.product_file import document
from oamonto.formats.product_file.fields import (
    Choice,
    Entry,
    Field,
    JsonSchema,
    Keys,
    Named,
    Number,
    Text,
)
from oamonto.formats.product_file.thread_callouts import Callout, is_callout, read_callout
from oamonto.mechanics.tolerancing.limits import (
    Distribution,
    Limits,
    Process,
    ProcessRange,
    exact,
    process_fault,
)

PROCESS_KEYS: dict[str, Field] = {
    "distribution": Choice({kind: kind for kind in Distribution}, "How made sizes scatter."),
    "mean": Text("The mean of the made sizes, by default the middle of the limits."),
    "sigma": Text("The standard deviation of the made sizes."),
    "cp": Number("The tolerance over six standard deviations.", positive=True),
    "cpk": Number("From the mean to the nearer limit, over three deviations.", positive=True),
    "within": Named(Text(), "Fractions of parts within ranges, such as {50%: ±0.5}."),
}
SIZE_FIELDS: dict[str, Field] = {
    "size": Text("The size, such as 12 ±0.1, 12 +0.1/-0, 11.9..12.1 or 12 H7."),
    **PROCESS_KEYS,
}
_LONG = Keys("size", {**SIZE_FIELDS, "name": Text("A name for its tolerance.")})


@dataclass(frozen=True)
class TypedSize:
    """A size in the graph's unit, with its limits if it has a tolerance."""

    nominal: float
    limits: Limits | None = None
    angular: bool = False
    name: str | None = None
    thread: Callout | None = None
    """Of a diameter that is given as a thread."""


class SizeField(Text):
    """A length or an angle. Without a `kind`, its unit says which."""

    def __init__(self, kind: units.Kind | None, doc: str = "") -> None:
        super().__init__(doc)
        self.kind = kind

    def read(self, item: document.YamlNode, key: str) -> TypedSize:
        if not isinstance(item, document.Mapping):
            short: TypedSize = super().read(item, key)
            return short
        entry = _LONG.read(item, key)
        size = replace(read_long_size(entry, self.kind), name=entry.get("name"))
        if size.name and not size.limits:
            raise InputError(f"'{size.name}' names a tolerance, but there is none", entry.place)
        return size

    def parse(self, text: str) -> TypedSize:
        return typed_size(text, self.kind)

    def form(self, definitions: JsonSchema) -> JsonSchema:
        return {"anyOf": [super().form(definitions), _LONG.schema(definitions)]}


class Diameter(SizeField):
    """A size, or a thread such as M8."""

    def parse(self, text: str) -> TypedSize:
        if not is_callout(text):
            return super().parse(text)
        thread = read_callout(text)
        return TypedSize(thread.diameter, thread=thread)


def typed_size(text: str, kind: units.Kind | None) -> TypedSize:
    kind = kind or kind_of(text)
    size = parse_size(text, kind)
    if isinstance(size, Limits):
        return TypedSize(size.nominal, size, kind.angular)
    return TypedSize(size, None, kind.angular)


def read_long_size(entry: Entry, kind: units.Kind | None) -> TypedSize:
    """The size of an entry that has the keys of `SIZE_FIELDS`."""
    text = entry["size"]
    stated = {key: entry[key] for key in PROCESS_KEYS if key in entry}
    try:
        size = typed_size(text, kind)
        if not stated:
            return size
        if size.limits is None:
            raise InputError(f"'{next(iter(stated))}' needs a size with a tolerance")
        limits = replace(size.limits, process=_process(stated, size.limits, text))
        if fault := process_fault(limits):
            raise InputError(fault)
    except InputError as error:
        raise InputError(f"{entry.name}: {error.cause}", entry.place_of("size")) from None
    return replace(size, limits=limits)


def _process(stated: Mapping[str, Any], limits: Limits, size: str) -> Process:
    kind = units.ANGLE if limits.angular else units.LENGTH
    unit = unit_of(size, kind)
    mean, sigma = (
        units.parse_quantity(stated[key], kind, unit) if key in stated else None
        for key in ("mean", "sigma")
    )
    ranges = []
    for fraction, text in stated.get("within", {}).items():
        about = text.lstrip().startswith(("±", "+", "-"))
        band = parse_size(f"0 {unit or kind.bare} {text}" if about else text, kind, unit)
        if not isinstance(band, Limits) or not fraction.endswith("%"):
            raise InputError("'within' takes percentages with ranges, such as {50%: ±0.5}")
        origin, percent = limits.nominal if about else 0, units.parse_number(fraction[:-1])
        ranges.append(
            ProcessRange(exact(origin + band.low), exact(origin + band.high), percent / 100)
        )
    capability = stated.get("cp"), stated.get("cpk")
    return Process(stated.get("distribution"), mean, sigma, *capability, tuple(ranges))

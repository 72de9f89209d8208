"""The instances of a STEP file, and their attributes as checked values."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

from oamonto.errors import InputError, Place

if TYPE_CHECKING:
    from oamonto.formats.step.part21 import StepFile


@dataclass(frozen=True, slots=True)
class Typed:
    """A value that names its type, as `LENGTH_MEASURE(2.5)` does."""

    type: str
    value: "Attribute"


Attribute: TypeAlias = "Entity | Typed | str | float | list[Attribute] | None"


class Entity(NamedTuple):
    """An instance in a file."""

    file: "StepFile"
    id: int

    @property
    def types(self) -> tuple[str, ...]:
        """Its type or, for a complex instance, all the types that it is made of."""
        return self.file.types_of(self.id)

    @property
    def place(self) -> Place:
        return self.file.place_of(self.id)

    def is_a(self, *types: str) -> bool:
        """Whether it is written as one of these types. The schema's subtypes are not known."""
        own = self.file.types_of(self.id)
        return own[0] in types if len(own) == 1 else any(each in types for each in own)

    def record(self, declared_by: str | None = None, after: int = 0) -> "EntityRecord":
        """Its attributes, from the first that a type declares.

        A complex instance lists each type's attributes apart. A simple one has them in a row, so
        `after` says how many inherited ones come first.
        """
        parts = self.file.parse(self.id)
        if len(parts) == 1:
            return EntityRecord(self, next(iter(parts.values()))[after:])
        if declared_by is None:
            return EntityRecord(self, max(parts.values(), key=len))
        return EntityRecord(self, parts.get(declared_by, []))

    def fault(self, cause: str) -> InputError:
        return InputError(f"{'+'.join(self.types)[:120]} {cause}", self.place)


class EntityRecord(NamedTuple):
    """Attributes by position. Asking for one of the wrong kind raises InputError."""

    entity: Entity
    values: list[Attribute]

    def get(self, index: int) -> Attribute:
        """An attribute without the type that it may name, or None if it is not there."""
        try:
            value = self.values[index]
        except IndexError:
            return None
        while type(value) is Typed:
            value = value.value
        return value

    def text(self, index: int) -> str:
        """A string or an enumeration value, or nothing where there is neither."""
        value = self.get(index)
        return value.strip() if isinstance(value, str) else ""

    def flag(self, index: int) -> bool:
        if (value := self.get(index)) not in ("T", "F", "U"):
            raise self._lacks(".T. or .F.", index)
        return value != "F"

    def number(self, index: int) -> float:
        if not isinstance(value := self.get(index), float):
            raise self._lacks("a number", index)
        return value

    def optional_number(self, index: int) -> float | None:
        return None if self.get(index) is None else self.number(index)

    def numbers(self, index: int | None = None) -> list[float]:
        """The numbers in a list or, without an index, in this record."""
        row = self if index is None else self.row(index)
        if set(map(type, row.values)) == {float}:
            return cast(list[float], row.values[:])
        return [row.number(each) for each in range(len(row.values))]

    def ref(self, index: int) -> Entity:
        if not isinstance(value := self.get(index), Entity):
            raise self._lacks("a reference", index)
        return value

    def optional_ref(self, index: int) -> Entity | None:
        value = self.get(index)
        return value if isinstance(value, Entity) else None

    def refs(self, index: int | None = None) -> list[Entity]:
        """The references in a list, or in this record. One alone is a list of one; `$` is none."""
        value = self.values if index is None else self.get(index)
        if isinstance(value, list) and set(map(type, value)) == {Entity}:
            return cast(list[Entity], value[:])
        row = EntityRecord(self.entity, value if isinstance(value, list) else [value])
        return [found for each in range(len(row.values)) if (found := row.optional_ref(each))]

    def row(self, index: int) -> "EntityRecord":
        """An attribute that is a list."""
        if not isinstance(value := self.get(index), list):
            raise self._lacks("a list", index)
        return EntityRecord(self.entity, value)

    def rows(self, index: int) -> list["EntityRecord"]:
        """An attribute that is a list of lists."""
        outer = self.row(index)
        return [outer.row(each) for each in range(len(outer.values))]

    def _lacks(self, kind: str, index: int) -> InputError:
        found = "nothing" if self.get(index) is None else "something else"
        return self.entity.fault(f"has {found} where {kind} belongs")

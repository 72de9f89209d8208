"""A kind of item in a catalogue: what its columns mean, and what part a row makes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from oamonto import units
from oamonto.formats.product_file import document
from oamonto.mechanics.tolerancing.formulas import Formula

NUMBER, TEXT, FLAG = "number", "text", "flag"
STOCK = "standard part"
"""The kind of the rows that give a designation in place of sizes."""
SLOT = re.compile(r"\{(\w+)\}")
"""Where a column's value goes in a kind's designation."""

QUANTITIES = (
    *(units.LENGTH, units.ANGLE, units.FORCE, units.ANGULAR_SPEED),
    *(units.TORQUE, units.POWER, units.MASS),
)


@dataclass(frozen=True)
class Fallback:
    """A value for a column's empty cells: a formula, or something looked up by another column."""

    value: Formula | float | None = None
    by: str | None = None
    pattern: re.Pattern[str] | None = None
    table: Mapping[float, float] = field(default_factory=dict)
    unless: str | None = None


@dataclass(frozen=True)
class ColumnMeaning:
    """What a column holds. `unit` is that of a bare number, or `number`, `text` or `flag`."""

    headers: tuple[str, ...] = ()
    unit: str = "mm"
    otherwise: tuple[Fallback, ...] = ()
    tolerance: str | None = None
    """The column that holds this one's tolerance."""
    repeats: bool = False
    """Whether printed tables give it once for a run of rows."""
    deviations: tuple[tuple[float, str], ...] = ()
    """Where no tolerance is given: the deviations that hold up to each size."""
    deviations_by: str | None = None
    about: Formula | None = None
    """A rough value, by which bare numbers in kN or g are told from those in N or kg."""
    measures: units.Kind | None = None
    """The kind of quantity, for a unit such as lb that has two."""

    @property
    def kind(self) -> units.Kind | None:
        return self.measures or next((k for k in QUANTITIES if self.unit in k.factors), None)


@dataclass(frozen=True, eq=False)
class ItemKind:
    """A kind of item. A row is one if its type has one of `words`, and none of `unlike`."""

    name: str
    words: tuple[str, ...]
    unlike: tuple[str, ...]
    needs: tuple[str, ...]
    columns: Mapping[str, ColumnMeaning]
    part: document.Mapping
    assumes: str | None = None
    variants: tuple[str, ...] = ()
    """Words that name no kind, and say nothing against this one, such as `sealed`."""
    used: frozenset[str] = frozenset()
    """The columns that go into its part. Any other is stated as a property."""
    designation: tuple[str, ...] = ()
    """Ways to spell a row as a standard part, such as `O-ring {inside}x{section}`."""
    only_if_named: bool = False
    """Whether its columns are too common to tell that a table is of this kind."""

    @property
    def part_type(self) -> str:
        """The `type` of its parts, from which the rules tell whether they are bearings."""
        stated = self.part.items.get("type", (None,))[0]
        return (stated.text or "") if isinstance(stated, document.Scalar) else ""

"""What a row says besides its mapping's part: a designation, and the columns that nothing reads."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from pyoxigraph import NamedNode

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.catalogue.bearing_types import bearing_class, class_in_table
from oamonto.formats.catalogue.choosing import said_by_title
from oamonto.formats.catalogue.columns import Columns
from oamonto.formats.catalogue.headers import respelt
from oamonto.formats.catalogue.kinds import TEXT
from oamonto.formats.catalogue.mappings import is_shipped, size_headers
from oamonto.formats.catalogue.parts import PartTemplate
from oamonto.formats.catalogue.stock import NAMING, StandardPartRows, is_prose, spelt_out
from oamonto.formats.catalogue.thresholds import SAME_SIZE
from oamonto.formats.catalogue.words import COMMON, words_in
from oamonto.formats.product_file import document
from oamonto.formats.product_file.fields import fold
from oamonto.formats.standard_parts import write_features, write_function, write_properties
from oamonto.formats.tables import Column
from oamonto.formats.tables.grid import column_letters
from oamonto.graph.terms import Node, Value, escape_name
from oamonto.graph.vocabulary import CPM, OAM, OWL, RDF, RDFS
from oamonto.model.builder import Builder
from oamonto.standards.bearings import bore_of, codes_in_name, unknown_number
from oamonto.standards.designations import recognise
from oamonto.standards.part import StandardPart

_MARKINGS = re.compile(
    r"(property |strength |tolerance |precision )?(class|grade)|finish|coating|standard|norm|"
    r"seal(s|ing)?( type)?|closure|(internal |radial )?clearance|head( type| style)?|suffix|"
    r"material|werkstoff|compound|elastomer|hardness|durometer|shore( ?a)?|form",
    re.IGNORECASE,
)
_ELEMENTS = {
    "bearing": ("Bearing",),
    "screw": ("Screw", "Bolt"),
    "pin": ("Pin",),
    "washer": ("Washer",),
    "nut": ("Nut",),
}
_SIZES = {
    "bore": ("bore.diameter", "boreDiameter"),
    "outside": ("outside.diameter",),
    "width": ("outside.length", "overallWidth"),
    "diameter": ("thread.diameter", "nominalDiameter"),
    "length": ("nominalLength",),
    "pitch": ("thread.threadPitch",),
    "statedThread": ("threadLength",),
    "headDiameter": ("headDiameter",),
    "headHeight": ("headHeight",),
    "thickness": ("outside.length",),
    "flats": ("acrossFlats",),
    "height": ("overallWidth",),
    "groove": ("seat.diameter",),
    "ringOutside": ("ring.outside",),
}
"""For the columns of the shipped kinds, where a standard part has the same size."""
_SHAPE = ("features", "size", "corner")


@dataclass(frozen=True)
class CatalogueRow:
    """`is_standard` says whether the part has its features from `standard`, not from the cells."""

    template: PartTemplate
    row: int
    standard: StandardPart | None
    is_standard: bool
    understood: frozenset[int]
    """The columns whose cells went into the designation, or only repeat it."""

    def part(self) -> document.Mapping:
        part = self.template.filled(self.row)
        dropped = [*(_SHAPE if self.is_standard else ()), *(["type"] if self.standard else [])]
        dropped += ["functions", "hardened"] if self.standard and self._is_other else []
        material = self.template.columns.table.fields.get("material")
        dropped += ["material"] if material and material.index in self.understood else []
        return replace(part, items={k: v for k, v in part.items.items() if k not in dropped})

    def write(self, builder: Builder, node: Node) -> None:
        """Add to the part that `part` made."""
        columns = self.template.columns
        place = columns.table.place(self.row)
        if self.standard:
            write_properties(builder, node, self.standard, place)
            if self.is_standard:
                write_features(builder, node, self.standard, place)
            write_function(builder, node, self.standard, place, on_offer=True)
        stated = list(self._other_cells())
        if title := columns.table.text(self.row, "title"):
            stated.append(("name", title))
        if isinstance(self.template, StandardPartRows):  # its features are the standard's
            toleranced = (n for n in _lengths(columns) if columns.states_limits(self.row, n))
            stated += [(f"limits of {n}", columns.table.text(self.row, n)) for n in toleranced]
        known = self.standard.properties if self.standard else {}
        heading = said_by_title(columns, self.row, known.get("sealing", "open"))
        is_repeated = heading == "stainless" and str(known.get("propertyClass"))[0] == "A"
        if heading and not is_repeated:
            stated.append(("title of the table", heading))
        if not self.standard and (said := columns.table.text(self.row, "type")):
            if words_in(said, (columns.kind.name,)):
                builder.replace(node, CPM.type, said, place)
                builder.add(node, RDF.type, self._class_unsaid(said), place)
            elif said.casefold() not in columns.kind.words:
                stated.append(("variant", said))
        if not self.standard and columns.kind.name == "bearing":
            builder.add(node, OAM.otherMarking, self._unread_marking(), place)
        for label, value in stated:
            term = NamedNode(builder.statements.base + escape_name(label))
            builder.add(term, RDF.type, OWL.DatatypeProperty)
            builder.add(term, RDFS.label, label)
            builder.add(node, term, value, place)

    def _class_unsaid(self, said: str) -> NamedNode | None:
        """A row that is read as a bearing is one, though the rules cannot tell from its type."""
        kind = self.template.columns.kind
        usual = bearing_class(kind.part_type)
        return None if not usual or bearing_class(said) else class_in_table(kind, said) or usual

    def _unread_marking(self) -> str | None:
        """What the name of a bearing says that is no known designation."""
        columns = self.template.columns
        name = columns.table.text(self.row, "name")
        number = unknown_number(name, float(columns.numbers("bore")[self.row]))
        return " ".join(filter(None, (number, codes_in_name(name)))) or None

    @property
    def _is_other(self) -> bool:
        own = _ELEMENTS.get(self.template.columns.kind.name, ())
        return bool(self.standard and not self.standard.element.endswith(own))

    def _other_cells(self) -> Iterator[tuple[str, Value]]:
        columns = self.template.columns
        others = [each for each in columns.unread() if each.index not in self.understood]
        said = self.standard.properties if self.standard else {}
        labels = _labels(columns, others)
        uses = Counter(map(fold, [*labels.values(), *(name for name in said if said[name])]))
        for column in others:
            if (text := columns.table.text(self.row, column)).strip("-–— "):
                label, number = labels[column.index], _number(columns, self.row, column)
                unit = column.unit if _label(column) == column.title else None
                # Properties are matched in any case, so that d1 would hide D1.
                if not label or uses[fold(label)] > 1:
                    label = f"{label} column {column_letters(column.index)}".strip()
                yield label, text if number is None else f"{number:.12g} {unit}" if unit else number


def read_row(template: PartTemplate, row: int) -> CatalogueRow:
    columns = template.columns
    cells = (columns.table.text(row, name) for name in NAMING)
    names = ["" if is_prose(text) else text for text in cells]
    is_listed = isinstance(template, StandardPartRows)
    if is_listed and columns.kind.designation:
        names.append(spelt_out(columns, row))
    part = recognise(*names, on_offer=is_listed)
    if not part and not is_listed and (columns.kind.name in _ELEMENTS or columns.kind.designation):
        names.append(_as_designation(columns, row))
        part = recognise(*names)
    if part and part.doubt and not is_listed:  # the name only repeats the row's sizes
        part = None
    part, understood = _with_cells(columns, row, part, names)
    if part is None or is_listed or _agrees(columns, row, part):
        is_standard = bool(part and (is_listed or _adds_nothing(columns, row)))
        return CatalogueRow(template, row, part, is_standard, frozenset(understood))
    if not _may_be(columns, row, part):
        return CatalogueRow(template, row, None, False, frozenset())
    unsized: dict[str, str | float | None] = {
        name: v for name, v in part.properties.items() if not isinstance(v, float)
    }
    # The kind's own assumption stands for a screw that its row does not name.
    if part.type == "screw" or columns.table.text(row, "statedThread"):
        unsized.pop("caution", None)
    if "flats" in columns.table.fields and (flats := float(columns.numbers("flats")[row])) > 0:
        unsized["acrossFlats"] = flats
    return CatalogueRow(
        template, row, replace(part, properties=unsized), False, frozenset(understood)
    )


def _with_cells(
    columns: Columns, row: int, part: StandardPart | None, names: list[str]
) -> tuple[StandardPart | None, set[int]]:
    """A part with what other columns add to its names, and the columns that say nothing more."""
    understood = {each.index for name, each in columns.table.fields.items() if name in NAMING}
    material = [each for name, each in columns.table.fields.items() if name == "material"]
    for column in [*columns.unread(), *material] if part else ():
        text = columns.table.text(row, column)
        if column.index in understood:
            continue
        if part and _repeats(text, part):
            understood.add(column.index)
        elif part and text and (_MARKINGS.fullmatch(column.title) or column in material):
            is_class = re.fullmatch(r"\d\d?", text) and part.element != "ORing"
            said = f"class {text}" if is_class else text
            fuller = recognise(*names, said, part.is_bearing * "bearing")
            # A material is kept as it is written, unless it is a class or an elastomer.
            is_plain = column in material and fuller and fuller.properties == part.properties
            if fuller and _unknown(fuller) == _unknown(part) and not is_plain:
                part = fuller
                names.append(said)
                understood.add(column.index)
        elif part and (meant := size_headers().get(respelt(column.title).casefold())):
            is_size = any(_has_size(part, name, _length(columns, row, column)) for name in meant)
            if is_size or text == part.properties.get("threadSize"):
                understood.add(column.index)
    return part, understood


def _as_designation(columns: Columns, row: int) -> str:
    """What a row's cells would add to its name to make a designation of it."""
    if columns.kind.name != "screw":
        return spelt_out(columns, row) or columns.kind.name
    thread, length = columns.table.text(row, "thread"), float(columns.numbers("length")[row])
    if thread.upper().startswith("M"):
        pitch = float(columns.numbers("pitch")[row])
        thread += f" x {pitch:g}" if re.fullmatch(r"M[\d.]+", thread) and pitch > 0 else ""
        return f"screw {thread} x {length:g}"
    return f"screw {thread} x {length / 25.4:.4g}"


def _repeats(text: str, part: StandardPart) -> bool:
    """A cross-reference has the same designation under each maker."""
    same = recognise(text, on_offer=True) if part.size[-3:] in text else None
    return bool(same and same.designation == part.designation)


def _unknown(part: StandardPart) -> object:
    return part.properties.get("otherMarking")


def _lengths(columns: Columns) -> list[str]:
    meanings = columns.kind.columns
    return [name for name in columns.table.fields if meanings[name].kind is units.LENGTH]


def _agrees(columns: Columns, row: int, part: StandardPart) -> bool:
    """Whether the designation has every size that the row states."""
    stated = {name: float(columns.numbers(name)[row]) for name in _lengths(columns)}
    return bool(part.features) and all(
        math.isnan(size) or _has_size(part, name, size) for name, size in stated.items()
    )


def _may_be(columns: Columns, row: int, part: StandardPart) -> bool:
    """A maker's sizes prevail over the tables, but a 6204 of 30 mm bore is a firm's number."""
    if not part.element.endswith(_ELEMENTS.get(columns.kind.name, ())):
        return False
    coded = bore_of(part) if columns.kind.name == "bearing" else None
    is_off = coded and abs(columns.numbers("bore")[row] - coded) > SAME_SIZE
    return not is_off or bool(part.properties.get("sealCode"))


def _adds_nothing(columns: Columns, row: int) -> bool:
    """Whether a row has no limits or hand of its own, and no user's mapping says what it is."""
    kind, table = columns.kind, columns.table
    words = (n for n in table.fields if kind.columns[n].unit == TEXT and n not in COMMON)
    return (
        is_shipped(kind)
        and not any(table.text(row, name) for name in words if name != "thread")
        and not any(columns.states_limits(row, name) for name in _lengths(columns))
    )


def _has_size(part: StandardPart, column: str, size: float | None) -> bool:
    sizes = {f"{n}.{k}": v for n, f in part.features.items() for k, v in f.geometry.sizes.items()}
    if part.element == "ORing" and part.box:
        sizes["ring.outside"] = part.box[0][0]
    own = (sizes.get(name) or part.properties.get(name) for name in _SIZES.get(column, ()))
    return any(size and isinstance(n, int | float) and abs(size - n) <= SAME_SIZE for n in own)


def _length(columns: Columns, row: int, column: Column) -> float | None:
    try:
        return columns.table.quantity(row, column, units.LENGTH)
    except InputError:
        return None


def _number(columns: Columns, row: int, column: Column) -> float | None:
    """A cell's number. One with leading zeros is a code."""
    if re.match(r"0\d", columns.table.text(row, column)):
        return None
    try:
        return columns.table.number(row, column)
    except InputError:
        return None


def labels_of(columns: Columns) -> list[tuple[Column, str]]:
    """The columns that may be stated as properties, each with the name of its property."""
    labels = _labels(columns, columns.unread())
    return [(column, labels[column.index]) for column in columns.unread()]


def _labels(columns: Columns, unread: list[Column]) -> dict[int, str]:
    """Without the word that some tables put before every header, as in `SKF:Pu`."""
    makers = Counter(each.header.partition(":")[0] for each in columns.table.columns)
    prefix, count = makers.most_common(1)[0]
    return {each.index: _label(each).removeprefix(f"{prefix}:" * (count > 2)) for each in unread}


def _label(column: Column) -> str:
    """A header without its unit. What it has in brackets may also be a symbol or a remark."""
    kinds = (units.LENGTH, units.ANGLE, units.ANGULAR_SPEED, units.FORCE, units.TORQUE)
    is_unit = any(column.unit in kind.factors for kind in (*kinds, units.POWER, units.MASS))
    return column.title if is_unit else column.header

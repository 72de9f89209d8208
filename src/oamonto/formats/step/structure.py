"""The product structure of a STEP file and of the files that it links to."""

import gzip
import io
import re
import zipfile
import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from oamonto.cache import digest
from oamonto.errors import InputError, Place
from oamonto.files import MAX_FILE_BYTES, decode, read_bytes
from oamonto.formats.options import STEP_SUFFIXES
from oamonto.formats.step.brep import BodyItem
from oamonto.formats.step.part21 import StepFile
from oamonto.formats.step.records import Entity
from oamonto.formats.step.shapes import Shapes
from oamonto.formats.step.usages import (
    UsageQuantity,
    amount_of,
    conditional_usages,
    substitutes_in,
    usages_in,
)
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.topology import reachable
from oamonto.model.growth import MAX_ARTIFACTS, MAX_PIECES_APART, Growth

MAX_PACKING = 100
"""How many times its own size a compressed file may unpack to. STEP text gives 4 to 15."""

_DEFINITIONS = (
    "PRODUCT_DEFINITION",
    "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS",
    "PHYSICALLY_MODELLED_PRODUCT_DEFINITION",
    "COMPOSITE_ASSEMBLY_DEFINITION",
    "LAMINATE_TABLE",
)
_NEVER_USED = {
    "colours": "STYLED_ITEM",
    "layers": "PRESENTATION_LAYER_ASSIGNMENT",
    "drawn annotations": "DRAUGHTING_CALLOUT ANNOTATION_OCCURRENCE ANNOTATION_PLANE",
    "user-defined attributes": "GENERAL_PROPERTY_ASSOCIATION",
    "approvals": "APPROVAL",
}
_PLACEHOLDER = re.compile(r"(?i)|none|unknown|not specified|=>.*")
# A product may be named 6205, but a number for a use only counts the uses.
_UNNAMED_USE = re.compile(r"(?i)next assembly relationship|nauo\d*|\d+")


@dataclass(eq=False)
class Definition:
    """A product definition: a design, with its bodies or its components."""

    entity: Entity
    name: str
    number: str = ""
    description: str = ""
    material: str = ""
    bodies: list[BodyItem] = field(default_factory=list)
    usages: list["Usage"] = field(default_factory=list)
    link: tuple[str, Entity] | None = None
    """The name of the file that holds it, and the instance that says so."""


@dataclass(eq=False)
class Usage:
    """One use of a component in an assembly, under the name that the file gives it."""

    entity: Entity
    name: str
    child: Definition
    placement: Frame | None
    amount: UsageQuantity = field(default_factory=UsageQuantity)
    designator: str = ""
    """The reference designator, such as `R12`."""

    @property
    def count(self) -> int:
        """How many occurrences it makes. An amount of oil, or of many rivets, makes one."""
        pieces = self.amount.pieces or 1
        return pieces if pieces <= MAX_PIECES_APART else 1


class Model:
    """What one file defines."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.digest, content = _content(path)
        self.file = StepFile(content, str(path))
        self.size = path.stat().st_size
        self.shapes = Shapes(self.file)
        self.definitions = {each: self._definition(each) for each in self.file.all(*_DEFINITIONS)}
        self.assumed: list[str] = []
        """How counts were read where the file leaves a choice, each as the end of a sentence."""
        kinds = set(self.file.type_names())
        self.unused = [what for what, types in _NEVER_USED.items() if kinds & set(types.split())]
        """The kinds of data, and the products, that are no part of what was read."""
        self._not_built: set[Definition] = set()
        self._read_usages()
        self._drop_repeated_bodies()
        self._read_materials()
        self._read_links()
        self.tops = self._tops()

    def _tops(self) -> list[Definition]:
        """The products that nothing holds, but for raw materials and documents without a shape."""
        used = {usage.child for each in self.definitions.values() for usage in each.usages}
        if not self.definitions:
            raise InputError("the file defines no product", Place(str(self.path)))
        free = [each for each in self.definitions.values() if each not in used]
        tops = [each for each in free if each not in self._not_built] or free
        shaped = [each for each in tops if each.bodies or each.usages or each.link]
        tops = self._without_alternatives(shaped or tops, used)
        tops = tops or list(self.definitions.values())[:1]
        known = {each.name for each in (*tops, *used)} | {each.material for each in (*tops, *used)}
        self.unused += [f"the product '{each.name}'" for each in free if each.name not in known]
        return tops

    def _without_alternatives(
        self, tops: list[Definition], used: set[Definition]
    ) -> list[Definition]:
        """An alternate product, or another version or view of a product, is no further part."""
        if len(tops) < 2:
            return tops
        pairs = (each.record() for each in self.file.all("ALTERNATE_PRODUCT_RELATIONSHIP"))
        bases = {record.ref(2): record.ref(3) for record in pairs}
        present = {_product(each.entity): each for each in used}
        kept: set[Definition] = set()
        # Versions are written oldest first, and the view that has the components tells the most.
        newest_first = tops[::-1]
        newest_first.sort(key=lambda top: (_product(top.entity) in bases, not top.usages))
        for top in newest_first:
            product = _product(top.entity)
            if product in present:
                self.assumed.append(f"has several versions or views of {top.name}; one is read")
            elif base := present.get(bases.get(product, product)):
                self.assumed.append(f"has {top.name} as an alternate for {base.name}; not counted")
            else:
                present[product] = top
                kept.add(top)
        return [each for each in tops if each in kept] or tops[:1]

    def definition(self, entity: Entity) -> Definition:
        if entity.is_a("PRODUCT_DEFINITION_OCCURRENCE"):
            entity = entity.record().ref(3)
        if entity not in self.definitions:
            raise entity.fault("stands where a PRODUCT_DEFINITION belongs")
        return self.definitions[entity]

    def _definition(self, entity: Entity) -> Definition:
        product = _product(entity).record("PRODUCT")
        number, name, description = (product.text(index) for index in range(3))
        name = _meant(name) or _meant(number) or _meant(description) or number or name
        name = name or f"product{entity.id}"
        description = "" if description == name else _meant(description)
        return Definition(entity, name, number, description, bodies=self.shapes.bodies(entity))

    def _read_usages(self) -> None:
        uses = {each: self._usage(each) for each in usages_in(self.file)}
        substitutes, conditional = substitutes_in(self.file), conditional_usages(self.file)
        for entity, (parent, usage) in uses.items():
            name = usage.child.name
            if entity in substitutes and (base := uses.get(substitutes[entity])):
                said = f"has {name} as a substitute for {base[1].child.name}; not counted"
                self._leave_out(usage, said)
            elif usage.amount.pieces == 0:
                self._leave_out(usage, f"gives a quantity of 0 for {name}; not counted")
            else:
                parent.usages.append(usage)
                if usage.amount.pieces is None:
                    self.assumed.append(f"gives no number of pieces for {name}; read as one part")
                if entity in conditional:
                    said = f"uses {name} only in some variants, lots or periods; counted as in all"
                    self.assumed.append(said)
        for parent in self.definitions.values():
            self._settle_promises(parent)
            self._note_double_counts(parent)
        for entity in self.file.all("PRODUCT_DEFINITION_SUBSTITUTE"):
            if spare := self.definitions.get(entity.record().ref(2)):
                self._not_built.add(spare)
                self.assumed.append(f"has {spare.name} as a substitute; not counted there")

    def _usage(self, entity: Entity) -> tuple[Definition, Usage]:
        """A use, and the assembly that it is in."""
        record = entity.record("PRODUCT_DEFINITION_RELATIONSHIP")
        parent, child = self.definition(record.ref(3)), self.definition(record.ref(4))
        names = (_meant(record.text(index)) for index in (1, 0))
        name = next((each for each in names if each and not _UNNAMED_USE.fullmatch(each)), "")
        designator = _meant(entity.record("ASSEMBLY_COMPONENT_USAGE", 5).text(0))
        placement = self.shapes.placement(entity, parent.entity, child.entity)
        usage = Usage(entity, name, child, placement, amount_of(entity, record.ref(4)))
        usage.designator = "" if _UNNAMED_USE.fullmatch(designator) else designator
        usage.placement = placement if (usage.amount.pieces or 1) == 1 else None
        return parent, usage

    def _leave_out(self, usage: Usage, reason: str) -> None:
        self._not_built.add(usage.child)
        self.assumed.append(reason)

    def _settle_promises(self, parent: Definition) -> None:
        """A promissory use says that a part is somewhere below. Where it is, it counts there."""
        promised = {u for u in parent.usages if u.entity.is_a("PROMISSORY_USAGE_OCCURRENCE")}
        used = [usage.child for usage in parent.usages if promised and usage not in promised]
        below = set(reachable(used, lambda each: (usage.child for usage in each.usages)))
        for usage in (each for each in parent.usages if each in promised and each.child in below):
            said = f"both promises and uses {usage.child.name} in {parent.name}; counted where used"
            self.assumed.append(said)
        parent.usages = [u for u in parent.usages if not (u in promised and u.child in below)]

    def _note_double_counts(self, parent: Definition) -> None:
        placed = {usage.child for usage in parent.usages if usage.placement}
        for usage in (
            each for each in parent.usages if (each.amount.pieces or 1) > 1 and each.child in placed
        ):
            said = f"gives both a quantity and single places for {usage.child.name}; added together"
            self.assumed.append(said)

    def _drop_repeated_bodies(self) -> None:
        """Some exporters list the bodies of the components in their assembly's shape as well."""
        definitions = self.definitions.values()
        of_parts = {body.entity for each in definitions if not each.usages for body in each.bodies}
        for assembly in (each for each in definitions if each.usages):
            assembly.bodies = [body for body in assembly.bodies if body.entity not in of_parts]

    def _read_materials(self) -> None:
        for entity in self.file.all("MAKE_FROM_USAGE_OPTION"):
            record = entity.record()
            stock = self.definition(record.ref(4))
            self.definition(record.ref(3)).material = stock.name
            self._not_built.add(stock)
        for entity in self.file.all("PROPERTY_DEFINITION_REPRESENTATION"):
            record = entity.record()
            said, shown = record.ref(0).record(), record.optional_ref(1)
            owner = said.optional_ref(2)
            if said.text(1).lower() == "material name" and shown and owner in self.definitions:
                names = (item.record().text(0) for item in shown.record().refs(1))
                self.definition(owner).material = next(filter(None, names), "")

    def _read_links(self) -> None:
        named: dict[Entity, list[str]] = defaultdict(list)
        for entity in self.file.all("APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT"):
            record = entity.record()
            for document in record.refs(3):
                named[document] += [record.text(0), record.ref(2).record().text(0)]
        attached = [
            (item, entity.record().ref(0))
            for entity in self.file.all("APPLIED_DOCUMENT_REFERENCE")
            for item in entity.record().refs(2)
        ]
        attached += [
            (e, each) for e in self.file.all(_DEFINITIONS[1]) for each in e.record().refs(4)
        ]
        for item, document in attached:
            names = [*named[document], *map(document.record("DOCUMENT").text, (0, 1))]
            name = next((each for each in names if each.lower().endswith(STEP_SUFFIXES)), None)
            definition = self.definitions.get(item)
            if name and definition and not definition.bodies and not definition.usages:
                definition.link = name, document


class Structure(NamedTuple):
    tops: list[Definition]
    models: dict[StepFile, Model]
    """Every file that was read, the named one first."""

    @property
    def main(self) -> Model:
        return next(iter(self.models.values()))


def read_structure(path: Path, growth: Growth | None = None) -> Structure:
    """The top products of a file, with linked ones put in their places."""
    main, growth = Model(path), growth or Growth()
    models = {path.resolve(): main}

    def followed(definition: Definition) -> Definition:
        passed = set()
        while definition.link:
            name, document = definition.link
            if definition in passed:
                raise document.fault(f"links to '{name}', which only links back")
            passed.add(definition)
            linked = _beside(path, name, document)
            if linked.resolve() not in models:
                models[linked.resolve()] = Model(linked)
                growth.admit(str(path), models[linked.resolve()].size)
            definition = _counterpart(definition, models[linked.resolve()], document)
        return definition

    def link_components(definition: Definition) -> list[Definition]:
        for usage in definition.usages:
            usage.child = followed(usage.child)
        return [usage.child for usage in definition.usages]

    tops = [followed(top) for top in main.tops]
    reachable(tops, link_components)
    # A cycle that no top product reaches would otherwise vanish with all that it holds.
    held = [Usage(top.entity, "", top, None) for top in tops]
    whole = [Definition(tops[0].entity, path.stem, usages=held)] if len(tops) > 1 else []
    every = [each for model in models.values() for each in model.definitions.values()]
    _refuse_runaways([*tops, *every, *whole], growth)
    return Structure(tops, {model.file: model for model in models.values()})


def _refuse_runaways(definitions: list[Definition], growth: Growth) -> None:
    """Count what each definition expands to, before making any of it."""
    counts: dict[Definition, int] = {}
    pieces: dict[Definition, int] = {}
    opened: set[Definition] = set()
    waiting = definitions[::-1]
    while waiting:
        current = waiting[-1]
        if current not in opened and current not in counts:
            opened.add(current)
            for usage in current.usages:
                if usage.child in opened:
                    raise InputError(f"'{usage.child.name}' contains itself", usage.entity.place)
            waiting += [usage.child for usage in current.usages if usage.child not in counts]
            continue
        opened.discard(waiting.pop())
        if current not in counts:
            uses = current.usages
            counts[current] = 1 + sum(use.count * counts[use.child] for use in uses)
            pieces[current] = 1 + sum((use.amount.pieces or 1) * pieces[use.child] for use in uses)
            parts = pieces[current] if pieces[current] > MAX_ARTIFACTS else counts[current]
            growth.expect(parts, current.name, current.entity.place)


def _beside(main: Path, name: str, document: Entity) -> Path:
    """The linked file in the main file's folder. Any folder in its name is the exporter's."""
    bare = re.split(r"[/\\]", name)[-1]
    try:
        found = [main.parent / bare]
        if not found[0].is_file():
            found = [
                each for each in main.parent.iterdir() if each.name.casefold() == bare.casefold()
            ]
        if len(found) == 1 and found[0].resolve().parent in (
            main.parent.resolve(),
            main.resolve().parent,
        ):
            return found[0]
    except (OSError, ValueError):
        pass
    cause = f"the linked file '{bare}' is not in the folder of {main.name}; copy it there"
    raise InputError(cause, document.place)


def _counterpart(stub: Definition, model: Model, document: Entity) -> Definition:
    tops = model.tops
    same = [each for each in model.definitions.values() if each.number == stub.number]
    if len(same) != 1 and len(tops) != 1:
        raise document.fault(f"links to {model.path.name}, which has no one product '{stub.name}'")
    found = same[0] if len(same) == 1 and (len(tops) > 1 or same == tops) else tops[0]
    found.material = found.material or stub.material
    return found


def _product(definition: Entity) -> Entity:
    version = definition.record("PRODUCT_DEFINITION").ref(2)
    return version.record("PRODUCT_DEFINITION_FORMATION").ref(2)


def _meant(text: str) -> str:
    """A text, unless it is what exporters write for want of one."""
    return "" if _PLACEHOLDER.fullmatch(text) else text


def _content(path: Path) -> tuple[str, bytes]:
    """A file's digest, and its text as bytes that agree with ASCII, unpacked if compressed."""
    data, place = read_bytes(path), Place(str(path))
    as_saved = digest([data])
    if data.startswith((b"\x1f\x8b", b"PK\x03\x04")):
        data = _unpacked(data, place)
    if b"\0" in data[:8]:
        return as_saved, decode(data, place).encode()
    return as_saved, data.removeprefix(b"\xef\xbb\xbf")


def _unpacked(data: bytes, place: Place) -> bytes:
    limit = min(MAX_FILE_BYTES, MAX_PACKING * len(data) + 1024**2)
    try:
        if data.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            if len(members := [each for each in archive.infolist() if not each.is_dir()]) != 1:
                raise InputError(f"this archive holds {len(members)} files; unpack it", place)
            content = archive.open(members[0]).read(limit + 1)
        else:
            content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"the compressed file is damaged or cut off: {error}", place) from None
    if len(content) > limit:
        raise InputError(f"unpacks to more than the limit of {limit / 1024**2:,.0f} MB", place)
    return content

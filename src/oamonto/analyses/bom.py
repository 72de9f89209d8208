"""The bill of materials: indented as the product is built, or rolled up by design."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import asdict, dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode

from oamonto.analyses.check import product_name
from oamonto.files import refuse_to_overwrite
from oamonto.formats.tables import Cell, csv_text, write_table
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.model.structure import shared_values, tree
from oamonto.tabular import html_table
from oamonto.units import significant, tidy

_HEADERS = {
    "level": "Level",
    "item": "Item",
    "name": "Name",
    "part_number": "Part number",
    "quantity": "Quantity",
    "unit": "Unit",
    "length": "Length",
    "description": "Description",
    "material": "Material",
    "manufacturer": "Manufacturer",
    "mass": "Mass (kg)",
    "bought": "Bought",
}


@dataclass(frozen=True)
class BomLine:
    """One line. Its quantity is for one of its assembly or, rolled up, for the whole product.

    No `unit` means pieces, and no `quantity` that it is unknown. `mass` is that of one, in kg.
    """

    level: int | None
    item: str | None
    name: str
    part_number: str | None
    quantity: float | None
    unit: str | None
    length: str | None
    description: str | None
    material: str | None
    manufacturer: str | None
    mass: float | None
    bought: bool | None


@dataclass(frozen=True)
class Bom:
    """What `Product.bom` lists. `warnings` say what to look at before ordering from it."""

    product: str
    lines: list[BomLine]
    warnings: list[str]
    _sources: list[Path]

    def table(self) -> tuple[list[str], list[list[Cell | None]]]:
        """The header and the rows, without the columns that no line fills."""
        rows = [asdict(line) for line in self.lines]
        always = ("name", "quantity")
        keys = [k for k in _HEADERS if k in always or any(row[k] is not None for row in rows)]
        return [_HEADERS[key] for key in keys], [[_cell(row[key]) for key in keys] for row in rows]

    def save(self, path: str | PathLike[str]) -> None:
        """Write it as .csv, .tsv or .xlsx, which `load` reads back to the same lines."""
        refuse_to_overwrite(Path(path), self._sources)
        write_table(Path(path), *self.table(), title="BOM")

    def to_csv(self) -> str:
        return csv_text(*self.table())

    def to_json(self) -> dict[str, Any]:
        lines = [asdict(line) for line in self.lines]
        return {"product": self.product, "lines": lines, "warnings": self.warnings}

    def _repr_html_(self) -> str:
        return html_table(*self.table(), self.product)


def bom(facts: Facts, *, rollup: bool = False) -> Bom:
    """The indented list or, with `rollup`, the total of each design of part."""
    own = _own_lines(facts)
    lines = _rolled_up(facts, own) if rollup else _indented(facts, own)
    listed = facts.subjects(OAM.importedFrom, "BOM")
    # What a CAD file leaves unread is geometry, but its assumptions bear on names and counts.
    said = [(root, OAM.leftUnread) for root in listed]
    said += [(root, OAM.assumedOnImport) for root in tree(facts).roots]
    notes = [str(note) for root, kind in said for note in facts.values(root, kind)]
    notes.sort(key=natural)
    holders = (line for node, line in own.items() if tree(facts).children[node])
    if rollup and (whole := sorted({line.name for line in holders if line.bought}, key=natural)):
        notes.append(
            f"the totals count the parts inside these bought assemblies: {', '.join(whole)}"
        )
    return Bom(product_name(facts), lines, notes, facts.asserted.files)


def design_totals(facts: Facts) -> dict[Node, dict[str, float | None]]:
    """How much of each design the product holds, by unit. Pieces have the empty unit."""
    found: dict[Node, dict[str, list[float | None]]] = {}
    for node, total in _totals(facts).items():
        if design := facts.node(node, OAM.hasDesign):
            unit = facts.text(node, OAM.listedUnit) or ""
            found.setdefault(design, {}).setdefault(unit, []).append(total)
    return {d: {unit: _sum(each) for unit, each in units.items()} for d, units in found.items()}


def _quantity(facts: Facts, node: Node) -> float | None:
    is_listed = facts.values(node, OAM.listedUnit) or facts.values(node, OAM.listedQuantity)
    return facts.number(node, OAM.listedQuantity) if is_listed else 1


def _totals(facts: Facts) -> dict[Node, float | None]:
    """Each artifact's quantity, times that of each assembly above it."""
    forest, totals = tree(facts), dict[Node, float | None]()
    for node in forest.depth:
        outer = totals[forest.parent[node]] if node in forest.parent else 1
        quantity = _quantity(facts, node)
        totals[node] = None if outer is None or quantity is None else outer * quantity
    return totals


def _own_lines(facts: Facts) -> dict[Node, BomLine]:
    """Each artifact as a line of its own. Those of one item differ in their quantity at most."""
    forest, keys = tree(facts), dict[Node, Hashable]()
    firsts: dict[Hashable, tuple[Node, BomLine]] = {}
    lines, numbered = dict[Node, BomLine](), dict[Hashable, int]()
    for node in forest.depth:
        line, design = _line(facts, node), facts.node(node, OAM.hasDesign)
        # A part without a design is the same item wherever its assembly's design is repeated.
        parent = keys[forest.parent[node]] if node in forest.parent else node
        identity = design or line.part_number or (parent, line.name)
        keys[node] = numbered.setdefault(identity, len(numbered))
        firsts.setdefault(keys[node], (design or node, line))
        lines[node] = line
    uses = Counter(keys.values())
    names = {
        key: line.name if uses[key] == 1 or facts.is_a(first, OAM.Design) else _stem(line)
        for key, (first, line) in firsts.items()
    }
    # Two items that look alike in a sheet would be one when it is read back.
    looks = {
        k: replace(line, name=names[k], quantity=1, unit=None) for k, (_, line) in firsts.items()
    }
    alike = Counter(looks.values())
    names |= {key: facts.name(firsts[key][0]) for key in names if alike[looks[key]] > 1}
    return {node: replace(line, name=names[keys[node]]) for node, line in lines.items()}


def _stem(line: BomLine) -> str:
    """`screw1` stands for all parts with its part number, so as `screw`."""
    return (line.name.rstrip("0123456789-_ ") if line.part_number else "") or line.name


def _line(facts: Facts, node: Node) -> BomLine:
    design = facts.node(node, OAM.hasDesign)

    def shared(prop: NamedNode, kind: Any) -> Any:
        return next((v for v in shared_values(facts, node, prop) if isinstance(v, kind)), None)

    material = shared(CPM.hasMaterial, Node)
    return BomLine(
        level=None,
        item=None,
        name=facts.label(design or node),
        part_number=shared(OAM.partNumber, str),
        quantity=_quantity(facts, node),
        unit=facts.text(node, OAM.listedUnit) or None,
        length=facts.text(node, OAM.cutLength),
        description=facts.text(design or node, CPM.information),
        material=facts.label(material) if material else None,
        manufacturer=shared(OAM.manufacturer, str),
        mass=facts.number(node, OAM.mass) or (facts.number(design, OAM.mass) if design else None),
        bought=shared(OAM.isBought, bool),
    )


def _indented(facts: Facts, own: dict[Node, BomLine]) -> list[BomLine]:
    forest = tree(facts)
    # Occurrences share a line if they are the same item and hold the same.
    kinds: dict[Hashable, int] = {}
    kind_of: dict[Node, int] = {}
    for node in reversed(forest.depth):
        held = Counter((kind_of[c], own[c].quantity) for c in forest.children[node])
        key = _item(own[node]), facts.text(node, OAM.itemNumber), frozenset(held.items())
        kind_of[node] = kinds.setdefault(key, len(kinds))
    lines: list[BomLine] = []
    waiting: list[tuple[list[Node], str | None]] = [([r], None) for r in reversed(forest.roots)]
    while waiting:
        nodes, item = waiting.pop()
        quantity = _sum([own[node].quantity for node in nodes])
        lines.append(
            replace(own[nodes[0]], level=forest.depth[nodes[0]], item=item, quantity=quantity)
        )
        groups: dict[int, list[Node]] = {}
        for child in forest.children[nodes[0]]:
            groups.setdefault(kind_of[child], []).append(child)
        numbered = _numbered(facts, list(groups.values()))
        waiting += [(group, f"{item}.{n}" if item else n) for n, group in reversed(numbered)]
    return lines


def _numbered(facts: Facts, groups: list[list[Node]]) -> list[tuple[str, list[Node]]]:
    """The lines of one assembly in order: those with an item number, then the rest."""
    stated = [(facts.text(group[0], OAM.itemNumber) or "", group) for group in groups]
    numbered = sorted((pair for pair in stated if pair[0]), key=lambda pair: natural(pair[0]))
    last = max((int(number) for number, _ in numbered if number.isdecimal()), default=0)
    rest = (group for number, group in stated if not number)
    return numbered + [(str(number), group) for number, group in enumerate(rest, last + 1)]


def _rolled_up(facts: Facts, own: dict[Node, BomLine]) -> list[BomLine]:
    forest, totals = tree(facts), _totals(facts)
    found: dict[BomLine, list[Node]] = {}
    for node in forest.depth:
        if not forest.children[node]:
            found.setdefault(_item(own[node]), []).append(node)
    lines = [
        replace(own[nodes[0]], quantity=_sum([totals[n] for n in nodes]))
        for nodes in found.values()
    ]
    return sorted(lines, key=lambda line: (natural(line.name), repr(line)))


def _item(line: BomLine) -> BomLine:
    """A line without its quantity, so that lines which can be added up are equal."""
    return replace(line, quantity=None, unit=line.unit and line.unit.casefold())


def _sum(quantities: list[float | None]) -> float | None:
    if None in quantities:
        return None
    total = tidy(sum(filter(None, quantities)))
    return int(total) if total.is_integer() else significant(total, 12)


def _cell(value: str | float | bool | None) -> Cell | None:
    return ("yes" if value else "no") if isinstance(value, bool) else value

"""Which column of a bill of materials holds what: by its header, and else by its content."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from oamonto.errors import InputError
from oamonto.formats.bom import words
from oamonto.formats.bom.thresholds import FIRST_POSITION, MOST_CELLS, POSITION_CELLS, SOME_CELLS
from oamonto.formats.tables import Column, Sheet, Table, find_table, match_header
from oamonto.formats.tables.grid import column_letters

_POSITION = re.compile(r"\d{1,4}([.,]\d{1,4})*\.?")
_COUNT = re.compile(r"\d{1,5} ?(x|pcs?|ea|stk?)?\.?", re.I)
_DESIGNATORS = re.compile(r"([A-Z]{1,5}\d{1,4}[A-Z]?(-[A-Z]{0,5}\d{1,4})?([,; ]+|$))+")
_LABELS = {"number", "name", "description"}


@dataclass
class Listing:
    """A table, and what is known of it beyond its fields."""

    table: Table
    designators: Column | None = None
    """Such as `R1, R2`, where these give the quantity."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def take(self, name: str, column: Column, *, is_sure: bool = False) -> None:
        """Give a column a meaning that its cells suggest."""
        fields = {key: c for key, c in self.table.fields.items() if c.index != column.index}
        column = replace(column, numeric=name == "quantity")
        self.table = replace(self.table, fields=fields | {name: column})
        said = f"{_called(column)} is taken as the {name}, going by its cells"
        if is_sure:
            self.notes.append(said)
        else:
            self.doubt(column, f"{said}; confirm it", name)

    def doubt(self, column: Column, said: str, name: str) -> None:
        flags = (
            f"--column {name}={column_letters(column.index)}, or deny it with --column {name}=none"
        )
        self.doubts.append(f"{self.table.place()}: {said} with {flags}")


def bom_listing(sheets: Sequence[Sheet], named: Mapping[str, str]) -> Listing:
    """The table of a BOM, which has a quantity and something that names its items."""
    listing = Listing(_with_heads(find_table(sheets, words.FIELDS, named)))
    for step in (_electronics, _positions, _quantity, _label, _other_nesting):
        step(listing, named)
    table = listing.table
    if not table.fields.keys() & {"quantity", "total"} and not listing.designators:
        raise _untold(table, "quantity", "the quantity")
    if not table.fields.keys() & _LABELS:
        raise _untold(table, "number", "the part number or the name")
    if not table.rows:
        hint = "; move it above the rows" if len(table.above) > 1 else ""
        raise InputError(f"there are no rows under the header{hint}", table.place())
    for sheet in (each for each in sheets if each is not table.sheet):
        found = match_header(sheet, words.FIELDS)[1]
        if len(found) > 1 and found & {"quantity", "total"}:
            said = "this sheet lists parts too, and is not read; choose one with --sheet"
            listing.doubts.append(f"{sheet.place()}: {said}")
    return listing


def designators_in(text: str) -> int | None:
    """How many parts `R1, R4-R6` names."""
    if not _DESIGNATORS.fullmatch(text):
        return None
    runs = (re.findall(r"\d+", each) for each in re.split("[,; ]+", text.strip(",; ")))
    return sum(abs(int(run[-1]) - int(run[0])) + 1 for run in runs)


def _electronics(listing: Listing, named: Mapping[str, str]) -> None:
    """KiCad names a part by its value, and its places on the board by designators."""
    table = listing.table
    value = next((c for c in table.unused() if words.VALUE.fullmatch(c.title)), None)
    chosen = {table.fields[name].index for name in named if name in table.fields}
    for column in table.columns:
        is_open = words.DESIGNATOR.fullmatch(column.header) and column.index not in chosen
        is_board = is_open and (value or "," in "".join(table.texts(column)))
        if not is_board or _share(table, column, _DESIGNATORS) < SOME_CELLS:
            continue
        fields = {name: c for name, c in table.fields.items() if c.index != column.index}
        if value and "name" not in named:
            fields.setdefault("name", value)
        listing.table = replace(table, fields=fields)
        if not fields.keys() & {"quantity", "total"}:
            listing.designators = column
        return


def _positions(listing: Listing, named: Mapping[str, str]) -> None:
    if "item" in named:
        return
    table, fields = listing.table, dict(listing.table.fields)
    # To CAD systems "Item" is a line's position; to ERP systems it is the part number.
    is_open = "item" in fields and "number" not in {*fields, *named}
    if is_open and not _are_positions(table.texts("item")):
        fields["number"] = fields.pop("item")
    # FreeCAD's "Index" is a position, but that of a German drawing is its revision.
    indexes = (c for c in table.unused() if re.fullmatch("(?i)[ií]nd(ex|ice)|索引", c.title))
    if (index := next(indexes, None)) and _are_positions(table.texts(index)):
        fields.setdefault("item", index)
    table = listing.table = replace(table, fields=fields)
    if fields.keys() & {"level", "parent"} or _outline_share(table.texts("item")):
        return
    for column in (c for c in table.unused() if not words.NOT_COUNTING.search(c.header)):
        if (share := _outline_share(table.texts(column))) == 1:
            listing.take("item", column, is_sure=True)
            return
        if share >= SOME_CELLS:
            said = f"{_called(column)} is not used, but may nest the list; confirm that"
            listing.doubt(column, said, "item")


def _quantity(listing: Listing, named: Mapping[str, str]) -> None:
    table = listing.table
    if {*table.fields, *named} & {"quantity", "total"} or listing.designators:
        return
    configurations = [c for c in table.columns if words.CONFIGURATION.fullmatch(c.header)]
    if len(configurations) == 1:
        quantity = replace(configurations[0], numeric=True)
        listing.table = replace(table, fields=table.fields | {"quantity": quantity})
        return
    counts = [
        column
        for column in table.unused()
        if not words.NOT_COUNTING.search(column.header)
        and not _COUNT.fullmatch(column.header)
        and _share(table, column, _COUNT) >= MOST_CELLS
    ]
    likely = [column for column in counts if words.COUNTING.search(column.header)]
    likely = likely or [c for c in counts if not _counts_rows(table.texts(c))]
    # One row proves nothing of a column.
    if len(likely) == 1 and len(table) > 1 and not configurations:
        listing.take("quantity", likely[0])


def _label(listing: Listing, named: Mapping[str, str]) -> None:
    table = listing.table
    if table.fields.keys() & _LABELS or "name" in named:
        return
    worded = re.compile(r"(?!https?:).*([^\W\d]{2}|\d-\d{3,}).*", re.DOTALL)
    columns = [c for c in table.unused() if _share(table, c, worded) >= MOST_CELLS]
    columns = [column for column in columns if not words.REMARK.search(column.header)]
    counts = {c: len(set(table.texts(c)) - {""}) for c in columns}
    filled = sum(map(bool, table.texts("quantity")))
    if column := next((c for c in columns if counts[c] >= max(2, MOST_CELLS * filled)), None):
        listing.take("name", column)
    elif "material" in table.fields:
        listing.take("name", table.fields["material"])


def _other_nesting(listing: Listing, named: Mapping[str, str]) -> None:
    """Levels or parents under a header that is not known."""
    table = listing.table
    if {*table.fields, *named} & {"level", "parent"} or _outline_share(table.texts("item")):
        return
    labels = [table.texts(name) for name in ("number", "name") if name in table.fields]
    for column in table.unused():
        texts = table.texts(column)
        said = f"{_called(column)} is not used, but may nest the list; confirm that"
        is_amount = words.NOT_COUNTING.search(column.header) or words.COUNTING.search(column.header)
        if not is_amount and _are_levels([text for text in texts if text], column.header):
            if any(text.startswith("..") for text in texts):
                listing.take("level", column, is_sure=True)
                return
            listing.doubt(column, said, "level")
        elif any(_are_parents(texts, own) for own in labels):
            listing.doubt(column, said, "parent")


def _share(table: Table, column: Column, pattern: re.Pattern[str]) -> float:
    filled = [text for text in table.texts(column) if text]
    return sum(bool(pattern.fullmatch(text)) for text in filled) / max(1, len(filled))


def _outline_share(texts: list[str]) -> float:
    """The share of numbers such as 1.2 that have their 1 and their 1.1, as prices do not."""
    filled = [re.sub("[,-]", ".", text).rstrip(".").removesuffix(".0") for text in texts if text]
    numbers = [text for text in filled if _POSITION.fullmatch(text)]
    known, dotted = set(numbers), [text.rpartition(".")[0] for text in numbers if "." in text]
    if not dotted or len(known) < MOST_CELLS * MOST_CELLS * len(filled):
        return 0
    return sum(up in known and bool({f"{up}.1", f"{up}.01"} & known) for up in dotted) / len(dotted)


def _are_levels(texts: list[str], header: str) -> bool:
    """Numbers that start at 0 or 1, go down by steps of one, and do not just count the rows."""
    if len(texts) < 3 or not all(re.fullmatch(r"\.*\d", text) for text in texts):
        return False
    levels = [int(text.lstrip(".")) for text in texts]
    by_steps = all(after <= before + 1 for before, after in pairwise(levels))
    is_flag = set(levels) == {0, 1} and levels.count(0) > 1 and not words.NESTING.search(header)
    is_varied = levels[0] == min(levels) <= 1 and 1 < len(set(levels)) < len(levels)
    return by_steps and is_varied and not is_flag


def _are_parents(texts: list[str], labels: list[str]) -> bool:
    """Whether a column names other rows of the list, and never its own."""
    known, pairs = set(labels), [(a, b) for a, b in zip(texts, labels, strict=True) if a]
    strangers = {text for text, _ in pairs} - known
    within = [text for text, _ in pairs if text in known and not text.isdecimal()]
    return bool(within) and len(strangers) <= 1 and all(text != own for text, own in pairs)


def _counts_rows(texts: list[str]) -> bool:
    numbers = [int(text) for text in texts if text.isdecimal()]
    steps = {after - before for before, after in pairwise(numbers)}
    return steps in ({1}, {10}) and numbers[0] in (0, *steps)


def _with_heads(table: Table) -> Table:
    """Odoo lists several BOMs in one sheet, each with its product beside its first line alone."""
    quantity = table.fields.get("quantity")
    if not quantity or not quantity.header.casefold().startswith(("bom lines/", "bom_line_ids/")):
        return table
    own = {column.header.casefold(): column for column in table.columns}
    if not (product := own.get("product") or own.get("product_tmpl_id")):
        return table
    batch, rows, head = own.get("quantity") or own.get("product_qty"), [], ""
    for at, row in enumerate(table.rows):
        if batch and table.number(at, batch) not in (None, 1):
            cause = f"these lines are for {table.text(at, batch)} of the product; list them for one"
            raise InputError(cause, table.place(at, batch))
        head = table.text(at, product) or head
        rows.append([*row[: product.index], head, *row[product.index + 1 :]])
    return replace(table, rows=rows, fields=table.fields | {"parent": product})


def _are_positions(texts: list[str]) -> bool:
    """Short numbers that start low, and perhaps a heading or a footer among them."""
    filled = [text for text in texts if text]
    known = set(filled)
    # 1-2 and 1a are positions beside a 1. Without one they are part numbers.
    stems = [words.SUB_ITEM.sub("", text) for text in filled]
    filled = [stem if stem in known else text for stem, text in zip(stems, filled, strict=True)]
    numbers = [int(re.split("[.,]", text)[0]) for text in filled if _POSITION.fullmatch(text)]
    return not filled or (
        len(numbers) >= POSITION_CELLS * len(filled) and min(numbers) <= FIRST_POSITION
    )


def _untold(table: Table, field: str, what: str) -> InputError:
    headers = ", ".join([column.header[:40] for column in table.columns if column.header][:15])
    return InputError(
        f"read as a bill of materials, no column is recognised as {what}; name it with "
        f"--column {field}=HEADER (the header has {headers})",
        table.place(),
    )


def _called(column: Column) -> str:
    return f"'{column.header[:40]}'" if column.header else f"column {column_letters(column.index)}"

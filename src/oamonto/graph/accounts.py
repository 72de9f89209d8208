"""What a reader made of a file: what it took each column and row to be, and what it left unused."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from oamonto.tabular import first_few

_MOST_SHOWN = 8


@dataclass(frozen=True)
class Account:
    """How one file was read. Whatever could change an answer is a warning besides."""

    file: str
    read_as: str
    """Such as `a bill of materials`."""
    columns: dict[str, str] = field(default_factory=dict)
    """The meaning of each column that was used, by its header or its letter."""
    rows: dict[str, list[int]] = field(default_factory=dict)
    """The numbers of the rows, by what they were taken to be."""
    unused: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Choices that the file left open, such as its code page."""

    def summary(self) -> list[tuple[str, str]]:
        """A few lines for people, each as a heading and a text."""
        columns = (
            header if header.casefold() == meaning else f"{header} = {meaning}"
            for header, meaning in self.columns.items()
        )
        rows = (f"{spans(lines)} {meaning}" for meaning, lines in self.rows.items() if lines)
        found = [
            ("read", f"{Path(self.file).name} as {self.read_as}"),
            ("columns", ", ".join(columns)),
            ("rows", "; ".join(rows)),
            ("not used", _briefly(self.unused)),
            *(("note", note) for note in self.notes),
        ]
        return [(heading, text) for heading, text in found if text]

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


def spans(numbers: Iterable[int]) -> str:
    """`2-5, 9` for 2, 3, 4, 5 and 9."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return _briefly([str(first) if first == last else f"{first}-{last}" for first, last in runs])


def _briefly(texts: list[str]) -> str:
    # "and 1 more" would take the room of what it hides.
    return first_few(texts, _MOST_SHOWN + (len(texts) == _MOST_SHOWN + 1))

"""Lists and tables of plain values, as text and as HTML."""

import re
from collections.abc import Iterable, Sequence

from oamonto.units import show

# Control characters, and those that turn the direction of the text after them.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """Text in which nothing can steer a terminal. Line breaks stay."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def shortened(text: str, most: int) -> str:
    """Text of at most `most` characters. The middle goes, since names differ at either end."""
    start = most // 3
    return text if len(text) <= most else f"{text[:start]}…{text[start + 1 - most :]}"


def cell_text(value: object) -> str:
    """A value for people. None is empty."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return show(value) if isinstance(value, float) else str(value)


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Such as `1 part` or `1,200 parts`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(names: list[str], most: int = 8) -> str:
    """`a, b and c`, or the first few of many and how many more."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} others"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def first_few(names: Sequence[str], most: int, separator: str = ", ") -> str:
    """`a, b, c`, or `a, b and 3 more`."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return separator.join(names[:most]) + more


def spelt_apart(name: str) -> str:
    """`pitchDiameter` as `pitch diameter`."""
    return "".join(f" {letter.lower()}" if letter.isupper() else letter for letter in name).strip()


def text_table(headers: Sequence[str] | None, rows: Iterable[Sequence[object]]) -> list[str]:
    """The lines of a table with aligned columns. Columns of numbers stand to the right."""
    body = list(rows)
    texts = [
        [printable(cell_text(value)).replace("\n", " ") for value in row]
        for row in ([headers, *body] if headers else body)
    ]
    widths = [max(map(_width, column)) for column in zip(*texts, strict=True)]
    to_right = _numeric_columns(body) or [False] * len(widths)
    return [
        "  ".join(
            " " * (width - _width(text)) + text if right else text + " " * (width - _width(text))
            for text, width, right in zip(row, widths, to_right, strict=True)
        ).rstrip()
        for row in texts
    ]


def html_table(
    headers: Sequence[str] | None, rows: Iterable[Sequence[object]], caption: str | None = None
) -> str:
    """A table for a notebook. All text is escaped."""
    from html import escape

    body = list(rows)
    sides = ["right" if numeric else "left" for numeric in _numeric_columns(body)]

    def line(tag: str, row: Sequence[object]) -> str:
        cells = (
            f'<{tag} style="text-align:{side}">{escape(cell_text(value))}</{tag}>'
            for value, side in zip(row, sides or ["left"] * len(row), strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>\n"

    looks = "text-align:left;font-weight:bold"
    top = f'<caption style="{looks}">{escape(caption)}</caption>' if caption else ""
    top += f"<thead>{line('th', headers)}</thead>" if headers else ""
    # The class keeps MathJax from reading dollar signs in names as formulas.
    rest = "".join(line("td", row) for row in body)
    return f'<table class="tex2jax_ignore mathjax_ignore">{top}<tbody>{rest}</tbody></table>'


def _numeric_columns(rows: Sequence[Sequence[object]]) -> list[bool]:
    return [
        all(value is None or type(value) in (int, float) for value in column)
        and any(value is not None for value in column)
        for column in zip(*rows, strict=True)
    ]


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)

"""What a workbook shows besides its stored values: number formats, merges and hidden rows."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne

from oamonto.formats.tables.grid import Cell, Shown

At = tuple[int, int]
"""A cell's row and column, each from 0."""

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|.', re.IGNORECASE | re.DOTALL)
# Dates and money leave a number what it is. `[$-409]` is no money, but the format's language.
_UNCHANGING = re.compile(r"[@ymdhs]|(?!\[\$-).*[$€£¥₹].*")
_DIGITS = ("0", "#", "?", ".", ",", "general")
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) *(-?\d*\.?\d+)\]")
_COMPARISONS = {"<": lt, "<=": le, "=": eq, "<>": ne, ">=": ge, ">": gt}


@dataclass(frozen=True)
class Style:
    """How a cell is shown."""

    number_format: str = "General"
    indent: int = 0
    struck: bool = False

    @property
    def matters(self) -> bool:
        samples = (1.5, -1.5, 1.0, 0.01, 1e9)
        changes = (type(displayed(x, self.number_format)) is not float for x in samples)
        return bool(self.indent) or self.struck or any(changes)


@dataclass
class Layout:
    """Of one sheet. Rows and columns count from 0."""

    styles: dict[At, Style] = field(default_factory=dict)
    valueless: dict[At, str] = field(default_factory=dict)
    """Errors, and formulas that were never calculated."""
    merges: list[tuple[At, At]] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    grouped: set[int] = field(default_factory=set)


def displayed(number: float, number_format: str) -> Cell:
    """A number with the signs, zeros and words of its format, but never rounded by it."""
    sections, conditions = _sections(number_format), _CONDITION.findall(number_format[:255])[:2]
    is_own = number < 0 and len(sections) > 1 and not conditions
    met = [_COMPARISONS[sign](number, float(bound)) for sign, bound in conditions]
    chosen = [*met, True].index(True) if conditions else is_own
    if chosen >= len(sections) or not (section := sections[chosen]):
        return number
    before, digits, after, is_percent = section
    plain = f"{abs(number) * (100 if is_percent else 1):.15g}"
    if is_own and "-" not in before:
        before = "-" + before  # shown by brackets or in red
    elif number < 0 and not is_own:
        before = "-" + before.lstrip("+-")
    text = plain if "e" in plain else _padded(plain, digits)
    if before in ("", "-") and not after and (number < 0) == bool(before):
        return number if text == plain else Shown(number, before + text)
    # Text such as 1.250 kg could be taken for thousands.
    return before + text + "0" * bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text)) + after


@lru_cache(maxsize=4096)
def _padded(plain: str, digits: str) -> str:
    """`123` in `000-000` is `000-123`, and `1.1` in `0.00` is `1.10`."""
    whole, point, fraction = plain.partition(".")
    pattern, _, decimals = digits.replace(",", "").partition(".")
    left = list(whole.zfill(pattern.count("0")))
    shown = [(left.pop() if left else "") if mark in "0#?" else mark for mark in pattern[::-1]]
    fraction = fraction.ljust(decimals.count("0"), "0") if point else ""
    return "".join(left + shown[::-1]) + point + fraction


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[tuple[str, str, str, bool] | None]:
    """For each range of numbers: the text before, the digits, and the text after."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [_section(tokens) for tokens in sections[:3]]


def _section(tokens: list[str]) -> tuple[str, str, str, bool] | None:
    places = [at for at, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not places or any(map(_UNCHANGING.fullmatch, tokens)):
        return None
    first, end = places[0], places[-1] + 1
    if "/" in tokens[first:] or {"e", "E"} & {*tokens[first:end]}:
        # A fraction or an exponent only rounds, but a unit may follow it.
        end = max(at + 1 for at, token in enumerate(tokens) if at < end or token.isdigit())
        tokens, end = [*tokens[:first], "0", *tokens[end:]], first + 1
    before, digits, after = map(_literal, (tokens[:first], tokens[first:end], tokens[end:]))
    digits = digits.lower().replace("general", "0")
    return before.lstrip(" ("), digits, after.rstrip(" )"), "%" in tokens


def _literal(tokens: list[str]) -> str:
    shown = (token for token in tokens if token[0] not in "_*[")
    return "".join(t[1:-1] if t[0] == '"' else t.removeprefix("\\") for t in shown)

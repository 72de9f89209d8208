"""A name from which what is understood is taken out, so that the rest can be kept."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import cache

from oamonto.standards import data
from oamonto.units import tidy_text

START, END = r"(?<![A-Z\d.])", r"(?![A-Z\d]|\.\d)"
NUMBER = r"(?:\d{1,4}(?:\.\d{1,4})?|\.\d{1,4})"
INCHES = rf"(?:(?:\d{{1,2}}[ -])?\d{{1,2}}/[1-9]\d?|{NUMBER})"
BY = r" ?X ?"

_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(\d+),(?=\d{1,3}(?![\d.]))")
_STAR = re.compile(r'(?<=[\dM"]) ?\* ?(?=\.?\d)')
_WORD = re.compile(r"[^\W_]+(?:\.\d+)*|[+%]")
_FILLERS = frozenset({"WITH", "AND", "TYPE", "FORM", "SIZE", "MM", "METRIC", "PER", "THREAD"})
_SIGNS = str.maketrans("×*_Ø⌀", "X    ")
# File names write the point of a thread, a pitch or a class as `_`: `m8x1_25-8_8`.
_UNDERSCORE_POINT = re.compile(
    r"(?<=M[123])_(?=[56][X-])|(?<=\dX[0-3])_(?=[2-8]5?[X-])|(?<=-[4-9])_(?=[68]$)|(?<=-1[02])_(?=9$)"
)
# Russian lists write the M and the x of a thread, and the A of A2, in Cyrillic.
_CYRILLIC = re.compile(r"(?<![^\W\d])(?:\u041c(?= ?\d)|\u0425(?= ?\d)|\u0410(?=[24]))")
_AS_LATIN = {"\u041c": "M", "\u0425": "X", "\u0410": "A"}
_CAMEL_CASE = re.compile("(?<=[a-z]{2})(?=[A-Z][a-z]{2})")
_CHINESE = re.compile("[\u4e00-\u9fff]")
_STANDARD = (
    r"(?:(?:DIN|BS|NF|UNI|SS)[ -]?)?(?:EN[ -]?)?(ISO|DIN)[ -]{0,3}(\d{1,5})"
    r"(?:-1(?![\d.,/X]| X))?(?::\d{4})?(?![\d.])|(?:ASME|ANSI)[ -]?(B18(?:\.\d+)+M?)"
)


class Words:
    """In English capitals, with `X` for a multiplication sign and a point for a decimal comma."""

    def __init__(self, text: str) -> None:
        text = _capitals(_CAMEL_CASE.sub(" ", text))
        text = _UNDERSCORE_POINT.sub(".", _STAR.sub("X", text))
        self.rest = in_english(_DECIMAL_COMMA.sub(r"\1.", text))

    def take(self, pattern: str, start: str = START, end: str = END) -> re.Match[str] | None:
        """Take out the first match, and its repeats. One that says something else stays."""
        found = list(re.finditer(f"{start}(?:{pattern}){end}", self.rest))
        for match in reversed(found):
            if match.groups() == found[0].groups():
                self.cut(match)
        return found[0] if found else None

    def cut(self, match: re.Match[str]) -> None:
        self.rest = f"{self.rest[: match.start()]} | {self.rest[match.end() :].lstrip()}"

    def take_standards(self, known: Collection[str]) -> list[str]:
        """Take out the known standards that are named, such as `ISO 4762`."""
        named = []
        for match in reversed(list(re.finditer(f"{START}(?:{_STANDARD})", self.rest))):
            name = f"ASME {match[3]}" if match[3] else f"{match[1]} {match[2]}"
            if name in known:
                named.append(name)
                self.cut(match)
        return list(dict.fromkeys(reversed(named)))

    @property
    def names_a_standard(self) -> bool:
        return bool(re.search(f"{START}(?:{_STANDARD})", self.rest))

    @property
    def tokens(self) -> list[str]:
        return _WORD.findall(self.rest)

    def has(self, words: str) -> bool:
        """Whether one of some words is there, also in the plural."""
        tokens = set(self.tokens)
        return any(word in tokens or f"{word}S" in tokens for word in words.split())

    def remainder(self, understood: Iterable[str] = ()) -> str | None:
        """All that has not been taken out, but for words that say nothing more."""
        known = {word for words in understood for word in words.split()}
        known |= {f"{word}S" for word in known if len(word) > 2} | _FILLERS
        return " ".join(dict.fromkeys(t for t in self.tokens if t not in known)) or None


def in_english(text: str) -> str:
    """A text in capitals, with the words of `translations.yaml` put into English."""
    text = " ".join(_capitals(text).translate(_SIGNS).split())
    if text.isascii() and _first_words().isdisjoint(re.findall("[A-Z][A-Z\\d]*", text)):
        return text
    english = _translations()
    return " ".join(_foreign_words().sub(lambda match: f" {english[match[0]]} ", text).split())


def _capitals(text: str) -> str:
    """Without accents, which many lists leave out."""
    text = tidy_text(text).upper()
    if text.isascii():
        return text
    text = re.sub("(?<=[A-Z])[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return _CYRILLIC.sub(lambda match: _AS_LATIN[match[0]], unicodedata.normalize("NFC", text))


@cache
def _translations() -> dict[str, str]:
    listed = data.listing("translations").items()
    return {_capitals(word): meaning for meaning, words in listed for word in words}


@cache
def _foreign_words() -> re.Pattern[str]:
    longest_first = sorted(_translations(), key=len, reverse=True)
    # Chinese has no spaces between its words.
    joined = "|".join(word for word in longest_first if _CHINESE.search(word))
    apart = "|".join(re.escape(word) for word in longest_first if not _CHINESE.search(word))
    return re.compile(rf"{joined}|(?<![^\W\d])(?:{apart})(?![^\W\d])")


@cache
def _first_words() -> frozenset[str]:
    return frozenset(re.split("[ .]", word)[0] for word in _translations())


def inches(text: str) -> float:
    """`1-1/4`, `3/8` or `.75`, in mm."""
    return round(25.4 * float(sum(map(Fraction, re.split("[ -]", text)))), 6)

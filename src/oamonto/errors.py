"""The errors for bad input and for missing data, and the place in a file that one points to."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Place:
    """Where something was written: a file, a line from 1, and a cell or entity within it."""

    file: str
    line: int | None = None
    detail: str | None = None

    def __str__(self) -> str:
        where = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{where} ({self.detail})" if self.detail else where


class InputError(ValueError):
    """A file or a call cannot be used. The message names the place and the cause."""

    def __init__(self, cause: str, place: Place | None = None) -> None:
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
        self.place = place


def closest(word: str, options: Iterable[str], cutoff: float = 0.65) -> str | None:
    """The option that `word` is most likely a misspelling of, if any is near."""
    from difflib import get_close_matches

    folded = {option.casefold(): option for option in options}
    matches = get_close_matches(word.casefold(), folded, n=4, cutoff=cutoff)
    # Swapped letters are the likeliest slip, and difflib scores them like any other.
    matches.sort(key=lambda match: sorted(match) != sorted(word.casefold()))
    return folded[matches[0]] if matches else None


class Undetermined(Exception):
    """The data do not settle a result. Each argument names what is missing, as in `its lead`."""


def did_you_mean(word: str, options: Iterable[str], cutoff: float = 0.65) -> str:
    """A suggestion to append to a message, such as `; did you mean 'crank'?`, or nothing."""
    match = closest(word, options, cutoff)
    return f"; did you mean '{match}'?" if match else ""


def choose(what: str, word: str, options: Collection[str]) -> str:
    """The option that `word` is, in any letter case. Raises InputError if it is none."""
    for option in options:
        if option.casefold() == word.casefold():
            return option
    hint = did_you_mean(word, options) or f"; choose from {', '.join(options)}"
    raise InputError(f"'{word}' is not a {what}{hint}")

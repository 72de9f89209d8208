"""Finding the instances and references in a stretch of STEP text, all at once with numpy."""

import re
from functools import reduce
from operator import ior
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.int64]

MOST_DIGITS = 18
COMMENT = rb"/\*(?>[^*]++|\*(?!/))*+\*/"
BLANK = rb"(?>\s++|" + COMMENT + rb")*+"

_BLANKS = re.compile(BLANK)
_HIDDEN = re.compile(rb"'[^']*+'?|/\*(?>[^*]++|\*(?!/))*+(?:\*/)?")
_HEAD_BYTES = 32
"""Heads up to this length are compared all at once. Few names of types are longer."""
_HEAD_MASKS = (np.tri(_HEAD_BYTES + 1, _HEAD_BYTES, -1, np.uint8) * np.uint8(255)).view(np.uint64)
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9, 1], np.uint64)
_PADDING = bytes(max(MOST_DIGITS + 2, _HEAD_BYTES))


class Scanned(NamedTuple):
    """Instances that follow each other. Positions count from the start of the stretch."""

    ids: Integers
    starts: Integers
    """Of the digits of each one's number."""
    heads: list[bytes]
    """The texts that stand between an equals sign and the first bracket after it."""
    head_numbers: Integers
    """Which of those each one has."""
    ends: Integers
    references: Integers
    """The numbers that they refer to, and -1 for one that has too many digits."""
    reference_starts: Integers
    reference_ends: Integers
    """For each instance, how many references there are up to its end."""


def scan(text: bytes) -> Scanned:
    """The instances at the start of a text, up to a statement that is none, or is cut off."""
    codes = np.frombuffer(text + _PADDING, np.uint8)
    ends, equals, hashes, brackets = _signs(text, codes)
    ends += 1
    numbers, digits = _numbers(codes, hashes + 1)
    ends = ends[: min(len(equals), len(hashes))]
    starts = _past_blanks(text, codes, np.append(0, ends)[:-1])
    own = np.searchsorted(hashes, starts).clip(max=len(hashes) - 1)
    is_sound = (
        (hashes[own] == starts)
        & (digits[own] > 0)
        & (digits[own] <= MOST_DIGITS)
        & (_past_blanks(text, codes, starts + 1 + digits[own]) == equals[: len(ends)])
        & (np.searchsorted(equals, ends) == np.arange(len(ends)) + 1)
    )
    count = int(np.append(is_sound, False).argmin())
    own, ends, equals = own[:count], ends[:count], equals[:count]
    opened = np.minimum(np.append(brackets, len(text))[np.searchsorted(brackets, equals)], ends)
    heads, head_numbers = _distinct(text, codes, equals + 1, opened)
    is_reference = (digits > 0) & (hashes < ends.max(initial=0))
    is_reference[own] = False
    references = np.where(digits > MOST_DIGITS, -1, numbers)[is_reference]
    places = hashes[is_reference]
    return Scanned(
        numbers[own],
        hashes[own] + 1,
        heads,
        head_numbers,
        ends,
        references,
        places,
        np.searchsorted(places, ends),
    )


def _signs(text: bytes, codes: np.ndarray) -> list[Integers]:
    """Where `;`, `=`, `#` and `(` stand, outside strings and comments."""
    places = np.flatnonzero(reduce(ior, (codes == sign for sign in b";=#('/")))
    signs = codes[places]
    if (codes[places.compress(signs == ord("/")) + 1] == ord("*")).any():
        spans = np.array([each.span() for each in _HIDDEN.finditer(text)], np.int64)
        signs[np.searchsorted((spans - (0, 1)).ravel(), places) % 2 == 1] = 0
    else:
        signs[np.logical_xor.accumulate(signs == ord("'"))] = 0
    return [places.compress(signs == sign) for sign in b";=#("]


def _distinct(
    text: bytes, codes: np.ndarray, starts: Integers, ends: Integers
) -> tuple[list[bytes], Integers]:
    """The texts of some stretches, with few repeats, and which of them each stretch is."""
    lengths = ends - starts
    windows = np.ndarray(len(text) + 1, f"V{_HEAD_BYTES}", codes, strides=(1,))
    words = windows[starts].view(np.uint64).reshape(-1, len(_MIXERS))
    words &= _HEAD_MASKS.take(lengths, axis=0, mode="clip")
    _, firsts, numbers = np.unique(words @ _MIXERS, return_index=True, return_inverse=True)
    like = firsts[numbers]
    is_odd = (lengths > _HEAD_BYTES) | (lengths != lengths[like])
    is_odd[np.flatnonzero(words != words.take(like, axis=0)) // len(_MIXERS)] = True
    odd = np.flatnonzero(is_odd)
    numbers[odd] = len(firsts) + np.arange(len(odd))
    chosen = np.append(firsts, odd)
    spans = map(slice, starts[chosen].tolist(), ends[chosen].tolist())
    return list(map(text.__getitem__, spans)), numbers


def _numbers(codes: np.ndarray, starts: Integers) -> tuple[Integers, Integers]:
    """The whole numbers at some positions, and how many digits each has, up to one too many."""
    numbers, digits = np.zeros_like(starts), np.zeros_like(starts)
    goes_on = np.ones(len(starts), bool)
    for place in range(MOST_DIGITS + 1):
        digit = codes[starts + place] - np.uint8(ord("0"))
        goes_on &= digit < 10
        if not goes_on.any():
            break
        numbers = np.where(goes_on, 10 * numbers + digit, numbers)
        digits += goes_on
    return numbers, digits


def _past_blanks(text: bytes, codes: np.ndarray, places: Integers) -> Integers:
    """For each position, the first from there that is in no white space and no comment."""
    places = places.clip(max=len(text))
    for _ in range(2):
        places = places + (codes[places] == ord(" "))
    for row in np.flatnonzero((codes[places] <= ord(" ")) | (codes[places] == ord("/"))).tolist():
        if blanks := _BLANKS.match(text, places[row]):
            places[row] = blanks.end()
    return places

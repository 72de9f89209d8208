"""The words of a type, a name or a description that nothing else accounts for."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.geometry.alignment import NEAR
from oamonto.replacement.differences.difference import MeasuredDifference, StatedValue
from oamonto.standards.designations import recognise

IN_WORDS = ("type", "description", "rationale", "name")

_WORD = re.compile(r"[^\W_]+(?:[.,-]\d+)*")
_SIZES = re.compile(r"[mzø]?\d+(\.\d+)?(x\d+(\.\d+)?)*(mm|t)?")
_CODE = re.compile(r"\b[A-Z]{1,4}[-_]?\d{2,}[\d.-]*\b(?![A-Za-z])")
_LONGEST_ALIGNED = 200


@dataclass(frozen=True)
class WordContext:
    """A part or a feature, with all that may account for a word."""

    stated: Mapping[str, StatedValue]
    name: str = ""
    sizes: Collection[float] = ()
    """A figure that is one of these is compared on the features."""
    features: Collection[str] = ()
    """The kinds of its features, such as `hole`."""


def with_words(found: MeasuredDifference, old: WordContext, new: WordContext) -> MeasuredDifference:
    """A difference in a text, with the words that only the one or the other has."""
    if found.key not in IN_WORDS:
        return found
    # A part without a type goes by its name. That name is the product's own, so no list repeats it.
    was = found.old.text or name_in_words(old.name) * (found.key == "type")
    lost = "" if found.key == "name" else words_only_in(found.key, was, old, new)
    gained = words_only_in(found.key, found.offered.text, new, old)
    return replace(found, context={**found.context, OAM.wordsLost: lost, OAM.wordsGained: gained})


def name_in_words(name: str) -> str:
    """`oilSeal_2` is `oil seal`, and a drawing's number such as `BRK-100` has no words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _CODE.sub("", name))
    return " ".join(re.findall(r"[^\W\d_]+", spaced)).lower()


def spaced(words: Iterable[str]) -> str:
    """As the rules read them: each after a space."""
    return "".join(f" {word}" for word in dict.fromkeys(words))


def words_of(text: str) -> list[str]:
    """In lower case, and in the singular."""
    return [re.sub(r"(?<=[a-z]{2}[a-rt-z])s$", "", word) for word in _WORD.findall(text.lower())]


def unexplained(text: str, one: WordContext) -> list[str]:
    """The words of a text that are neither a part's own sizes nor read as its designation."""
    designation = one.stated.get("designation")
    alone = recognise("", text) if designation else None
    if designation and (
        part := alone
        if alone and alone.designation == designation.text
        else recognise("", designation.text, text)
    ):
        unread = words_of(str(part.properties.get("otherMarking") or ""))
        return [word for word in words_of(text) if word in unread]
    return [word for word in words_of(text) if not _is_size(word, one.sizes)]


def words_only_in(key: str, text: str, one: WordContext, other: WordContext) -> str:
    """Those of one part's text that neither its own values nor the other part account for."""
    for kind in set(other.features) - set(one.features):
        text = re.sub(rf"(?i)\bno {kind}\b", "", text)  # the lost feature is a difference too
    if key == "type":
        words = [word for word in words_of(text) if not _is_size(word, one.sizes)]
    else:  # a name may hold a maker's number, as in "Spur gear SG-220"
        words = unexplained(_CODE.sub("", text) if key == "name" else text, one)
    own = {each: value for each, value in one.stated.items() if each not in IN_WORDS}
    theirs = dict(other.stated)
    if key in ("description", "rationale") and key in theirs:
        words = _out_of_order(words, words_of(text), words_of(theirs.pop(key).text))
    names = [other.name, name_in_words(other.name), *other.features]
    known = set(words_of(" ".join([*names, *_said(theirs), *_said(own)])))
    return spaced(word for word in words if word not in known)


def _out_of_order(words: list[str], whole: list[str], others: list[str]) -> list[str]:
    """`Steel hub, nylon rim` does not account for `nylon hub, steel rim`."""
    ours, theirs = whole[:_LONGEST_ALIGNED], others[:_LONGEST_ALIGNED]
    steps = SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes()
    apart = {word for tag, start, end, *_ in steps if tag != "equal" for word in ours[start:end]}
    return [word for word in words if word in apart.union(whole[_LONGEST_ALIGNED:])]


def _said(stated: Mapping[str, StatedValue]) -> Iterator[str]:
    """`magnetic: no` does not account for the word magnetic."""
    absent = ("no", "none", "false", "0")
    return (f"{key} {v.text}" for key, v in stated.items() if v.text.lower() not in absent)


def _is_size(word: str, sizes: Collection[float]) -> bool:
    figures = map(float, re.findall(r"\d+(?:\.\d+)?", word))
    return bool(_SIZES.fullmatch(word)) and all(
        any(abs(figure - size) <= NEAR for size in sizes) for figure in figures
    )

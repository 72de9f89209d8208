"""Comparing all that two parts state of themselves, whether or not the program knows the term."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from pyoxigraph import NamedNode

from oamonto import units
from oamonto.graph.terms import Node, Value
from oamonto.graph.vocabulary import CPM, OAM, RDF, RDFS, SKOS
from oamonto.mechanics.frames import Vector
from oamonto.mechanics.geometry.alignment import NEAR
from oamonto.model.features import Shape
from oamonto.model.ratings import RATINGS, read_loading
from oamonto.model.structure import shared_values
from oamonto.replacement.checks import Measurement, Step
from oamonto.replacement.differences.difference import (
    Change,
    MeasuredDifference,
    StatedValue,
    covering,
)
from oamonto.replacement.differences.statements import compared, joined, stated_properties
from oamonto.replacement.differences.wording import (
    WordContext,
    name_in_words,
    spaced,
    with_words,
    words_of,
    words_only_in,
)
from oamonto.replacement.items import Item

LISTED_NAME = ("label", "listed name")
"""The keys of the name that a candidate is listed under: a mere label, or one that describes."""

NAMING = (
    *("description", "rationale", "manufacturer", "bought", "designation", "part number"),
    *LISTED_NAME,
)
"""The keys that say what a part is called and where it comes from, and not what it is."""


def property_differences(
    old: Item, new: Item, checks: Sequence[Measurement]
) -> Iterator[MeasuredDifference]:
    drawn = bool(old.features and new.features)
    both = old.elements & new.elements
    ours, theirs = (speaker_of(each, both, drawn=drawn) for each in (old, new))
    if "name" in theirs.stated and "name" not in ours.stated:
        ours = replace(ours, stated={**ours.stated, "name": StatedValue(_names(old)[0])})
    ratings = [each for each in checks if each.step is Step.RATING]
    for each in compared(ours.stated, theirs.stated):
        context: dict[NamedNode, Value] = {}
        if each.key == "material" and not each.offered.text:
            context[OAM.whyNoMaterial] = _why_no_material(new, theirs)
        elif not each.old.text and each.offered.unit in ("", "mm") and each.offered.number:
            context[OAM.isSizeOfOldPart] = _as_size_of(old, each.offered.number)
        found = replace(each, covered_by=covering(ratings, each.key), context=context)
        yield with_words(found, ours, theirs)
    yield from _kinds(old, new)
    yield from _listed_name(old, new, ours, replace(theirs, name=""))


def speaker_of(item: Item, shared: Collection[Node] = (), *, drawn: bool = True) -> WordContext:
    """All that an item states, but for the classes of element that are `shared` with the other."""
    facts, holders = item.facts, item.holders
    is_read = bool(item.digests or shared_values(facts, item.node, OAM.designation))
    found = stated_properties(facts, holders, drawn=drawn and is_read)
    made_of = shared_values(facts, item.node, CPM.hasMaterial)
    if materials := sorted({facts.label(each) for each in made_of if isinstance(each, Node)}):
        found["material"] = joined(
            [*map(StatedValue, materials), found.get("material", StatedValue())]
        )
    for name, value in read_loading(facts, item.node, OAM.hasRatings).items():
        if rating := RATINGS.get(name):
            number = value / units.factor(rating.unit, rating.kind)
            found[f"{rating.words} rating"] = StatedValue(rating.show(value), number, rating.unit)
    # A stated `element` says what a part is, as its type does.
    asserted = {cls for holder in holders for cls in facts.asserted.objects(holder, RDF.type)}
    stated = (_narrowest(item) & asserted).difference(shared)
    for element in () if is_read else sorted(map(facts.label, stated)):
        kind = found.get("type", StatedValue())
        found["type"] = (
            kind if element in kind.text.lower() else joined([kind, StatedValue(element)])
        )
    sizes = [size for each in _sizes(item).values() for size in each]
    shown = (each.kind for each in item.named_features if each.shape is not Shape.PLANE)
    return WordContext(found, item.name, sizes, {kind for kind in shown if kind != "shaft"})


def _names(item: Item) -> list[str]:
    """That of its design first."""
    facts = item.facts
    more = (name for holder in item.holders for name in facts.values(holder, SKOS.altLabel))
    return list(dict.fromkeys([*map(facts.label, item.holders), *map(str, more)]))


def _listed_name(
    old: Item, new: Item, ours: WordContext, theirs: WordContext
) -> Iterator[MeasuredDifference]:
    """A name describes a part if it adds words to the old name, to a number, or in brackets."""
    old_names = " ".join(map(name_in_words, _names(old)))
    called = set(words_of(f"{old_names} {ours.stated.get('type', StatedValue()).text}"))
    # A part number is compared as a value, so it does not account for its own words.
    stated = {key: value for key, value in theirs.stated.items() if key != "part number"}
    numbers = map(str, shared_values(new.facts, new.node, OAM.partNumber))
    for name in dict.fromkeys([*_names(new), *numbers]):
        words = name_in_words(name)
        is_phrase = " " in name and not called.isdisjoint(words_of(words))
        is_phrase = is_phrase or _follows_a_number(name)
        remarks = " ".join(re.findall(r"[(\[]([^()\[\]]*)[)\]]", name))
        key = LISTED_NAME[bool(is_phrase or name_in_words(remarks))]
        text = words if is_phrase or key == "label" else name_in_words(remarks)
        own = replace(theirs, stated=stated)
        if gained := words_only_in("name", text, own, replace(ours, name=old_names)):
            lost = spaced(sorted(called - set(words_of(f"{words} {_type_of(theirs)}"))))
            context = {OAM.wordsGained: gained, OAM.wordsLost: lost * (key == "label")}
            was = StatedValue(_names(old)[0])
            yield MeasuredDifference(
                Change.PROPERTY, key, "listed name", was, StatedValue(name), None, context
            )


def _follows_a_number(name: str) -> bool:
    """Whether a part number is followed by a word in lower case, or by two words."""
    after = re.split(r"\d\S*\s", name, maxsplit=1)[1:]
    words = re.findall(r"\b[^\W\d_]{3,}\b", "".join(after))
    return len(words) > 1 or any(map(str.islower, words))


def _type_of(part: WordContext) -> str:
    return part.stated.get("type", StatedValue()).text


def _why_no_material(item: Item, said: WordContext) -> str:
    if item.is_rolling_bearing or "designation" in said.stated:
        return "standard part"
    return "model" if item.digests else "left blank" if item.has_material_column else "no column"


def _sizes(item: Item) -> dict[str, list[float]]:
    """By what a column of a catalogue may call them."""
    found: dict[str, list[float]] = {"bore": [], "outside": [], "length": [], "other": []}
    for body in item.bodies:
        found["length"] += body.box.size.tolist() if body.box else ()
    for feature in item.named_features:
        across = [feature.outer_diameter or 0.0, feature.root_diameter]
        found["bore" if feature.internal else "outside"] += across
        found["length"] += (feature.sizes.get(size, 0.0) for size in ("length", "width", "depth"))
        found["other"] += feature.sizes.values()
    found["outside"] += (size for body in item.bodies if body.box for size in _round(body.box.size))
    return found


def _round(size: Vector) -> Iterator[float]:
    """A box with two equal sides may be that of a round part."""
    low, middle, high = sorted(size)
    yield from [middle] if min(middle - low, high - middle) <= NEAR else ()


def _as_size_of(item: Item, value: float) -> str:
    kinds = _sizes(item).items()
    return spaced(kind for kind, sizes in kinds if any(abs(n - value) <= NEAR for n in sizes))


def _kinds(old: Item, new: Item) -> Iterator[MeasuredDifference]:
    """Their kinds of machine element, unless one is only the other told more exactly."""
    if not (old.elements <= new.elements or new.elements <= old.elements):
        yield MeasuredDifference(Change.PROPERTY, "kind", "kind", _kind(old), _kind(new))


def _kind(item: Item) -> StatedValue:
    return StatedValue(", ".join(sorted(map(item.facts.label, _narrowest(item)))))


def _narrowest(item: Item) -> set[Node]:
    general = {parent for cls in item.elements for parent in item.facts.nodes(cls, RDFS.subClassOf)}
    return item.elements - general

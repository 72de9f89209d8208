"""Asking the rules of `rules/elements.swrl` whether a row's type names a bearing."""

import re
from functools import cache

from pyoxigraph import Literal, NamedNode

from oamonto.formats.catalogue.kinds import ItemKind
from oamonto.formats.catalogue.words import words_in
from oamonto.graph.graph import Graph
from oamonto.graph.shipped import shipped_ontology
from oamonto.graph.statements import Statements
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.reasoning.engine import Reasoner
from oamonto.reasoning.program import compile_program
from oamonto.standards.words import in_english

_NARROWEST_FIRST = (OAM.RollingBearing, OAM.PlainBearing, OAM.LinearBearing, OAM.Bearing)


@cache
def bearing_class(words: str) -> NamedNode | None:
    """The class of bearing that the rules conclude of a part with this `type`, if any."""
    part = OAM["part-on-trial"]
    reasoner = Reasoner(compile_program(shipped_ontology(), Statements()), Graph())
    reasoner.add([(part, CPM.type, Literal(words))])
    graph = reasoner.relations.graph
    return next((cls for cls in _NARROWEST_FIRST if part in graph.members(cls)), None)


def class_in_table(kind: ItemKind, words: str) -> NamedNode | None:
    """The same within a table of a kind, where `Lager` is no stock and `sealed` may come last."""
    english = re.findall(r"[^\s,;]+", in_english(words))
    plain = " ".join(word for word in english if not words_in(word, kind.variants))
    return bearing_class(words) or bearing_class(plain)


def is_no_bearing(kind: ItemKind, words: str) -> bool:
    """Whether a type such as `bearing cover` only mentions the bearings that its kind describes."""
    is_listed = words.casefold() in map(str.casefold, kind.words)
    if is_listed or not (words_in(words, (kind.name,)) and bearing_class(kind.part_type)):
        return False
    return class_in_table(kind, words) is None

"""Which occurrences have the same facts of a class or a property, but for their names and places.

Every term gets a code, which is equal for the nodes that stand for each other in like occurrences.
A property's facts are then rows of numbers, which numpy compares.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts, reading
from oamonto.graph.graph import Graph
from oamonto.graph.property_table import Values, all_values
from oamonto.graph.terms import Node, Term, to_value
from oamonto.graph.vocabulary import CPM, OAM, RDFS
from oamonto.mechanics.frames import on_grid
from oamonto.model.frames import ORIGIN
from oamonto.solvers.repeats.occurrences import OccurrenceIndex, RepeatedAssembly, occurrences

Numbers: TypeAlias = NDArray[np.int64]

TIED = -1
"""Of an occurrence whose facts mention something that has a place elsewhere in the product."""

_OUTSIDE, _SHIFT = 0, 32
_SYMBOL = (1 << _SHIFT) - 1
_TOP = 1
"""The symbol of an occurrence's own node."""
_OF_PLACE = (CPM.subArtifactOf, CPM.hasSubArtifact, OAM.hasPlacement)
"""These say where that node is. The `setting` has what matters of that."""
_PLACED = (
    *(CPM.Artifact, OAM.ArtifactAssociation, OAM.AssemblyFeatureAssociation),
    *(OAM.KinematicPair, OAM.OutsideFeature, OAM.Realizer, OAM.Belt),
)
"""Each member of these classes lies somewhere in the product."""


@dataclass(frozen=True)
class Comparison:
    """By each occurrence's `number`: equal for those with equal facts, or else `TIED`."""

    outward: Numbers
    """For the facts about what is in it."""
    inward: Numbers
    """For the facts about other things that have something in it as their value."""


class Contents:
    """Compares occurrences term by term, each term again only after it has gained facts."""

    def __init__(self, graph: Graph, found: Sequence[RepeatedAssembly]) -> None:
        self.homes = OccurrenceIndex(found)
        self._graph, self._occurrences = graph, found
        self._codes = _Codes(graph, self.homes)
        self._known: dict[NamedNode, tuple[int, Comparison]] = {}
        self._placed: dict[int, bool] = {}
        for at in found:
            for frame in graph.values(OAM.hasPlacement).get(at.top, ()):
                self._codes.keep_outside(frame)

    @property
    def outside_names(self) -> Iterable[str]:
        """Those with a slash, of the things in no occurrence that the comparisons have met."""
        return self._codes.slashed

    def compare(self, term: NamedNode) -> Comparison | None:
        """None for a term that has no facts."""
        members, pairs = self._graph.members(term), self._graph.pairs(term)
        if not (size := len(members) + len(pairs)):
            return None
        if term not in self._known or self._known[term][0] != size:
            self._known[term] = size, self._compared(term, members, pairs.values)
        return self._known[term][1]

    def _compared(self, term: NamedNode, members: Iterable[Node], facts: Values) -> Comparison:
        counts = np.fromiter(map(len, facts.values()), np.int64, len(facts))
        subjects, values = self._codes.of(facts).repeat(counts), self._codes.of(all_values(facts))
        if term in ORIGIN:
            self._take_from_occurrence(ORIGIN.index(term), facts, subjects, values)
        elif term == OAM.freeMotion:
            values[:] = 0  # Its words name a point, and hooks only ask whether there are any.
        own, other = subjects >> _SHIFT, values >> _SHIFT
        if term in _OF_PLACE:
            is_kept = (values if term == CPM.hasSubArtifact else subjects) & _SYMBOL != _TOP
            own, other = own * is_kept, other * is_kept
        rows = subjects << _SHIFT | values & _SYMBOL
        rows[self._comes_first(facts, counts, own, other)] *= -1
        held = self._codes.of(members)
        outward = self._numbered(np.append(own, held >> _SHIFT), np.append(rows, held & _SYMBOL))
        crosses = own != other
        inward = self._numbered(other * crosses, rows)
        outward[own[crosses][self._are_placed(values[crosses])]] = TIED
        crosses &= other != _OUTSIDE
        inward[other[crosses][self._are_placed(subjects[crosses])]] = TIED
        return Comparison(outward, inward)

    def _numbered(self, owners: Numbers, rows: Numbers) -> Numbers:
        """For each occurrence, a number that stands for its set of rows."""
        owners, rows = owners[owners != _OUTSIDE], rows[owners != _OUTSIDE]
        order = np.lexsort((rows, owners))
        ends = np.searchsorted(owners[order], np.arange(len(self._occurrences) + 2)) * rows.itemsize
        data, kinds = rows[order].tobytes(), dict[bytes, int]()
        sets = [data[start:end] for start, end in pairwise(ends.tolist())]
        return np.array([kinds.setdefault(each, len(kinds)) for each in sets])

    def _comes_first(
        self, facts: Values, counts: Numbers, own: Numbers, other: Numbers
    ) -> list[int]:
        """Hooks get values in the order of their IRIs: one from outside may be first or last."""
        if len(own) == len(facts):
            return []
        subject = np.arange(len(counts)).repeat(counts)
        has_own_values = np.bincount(subject, own == other)[subject] > 0
        mixed = np.flatnonzero(has_own_values & (own != other) & (own != _OUTSIDE)).tolist()
        values = list(all_values(facts)) if mixed else []
        return [n for n in mixed if str(values[n]) < f"<{self._occurrences[own[n] - 1].top.value}."]

    def _take_from_occurrence(
        self, axis: int, facts: Values, subjects: Numbers, values: Numbers
    ) -> None:
        """Code a coordinate that is in the product's frame by its offset from the occurrence's."""
        rows = np.flatnonzero((subjects >> _SHIFT > 0) & ~np.isin(subjects, [*self._carried]))
        terms, offsets = list(all_values(facts)), list[float]()
        for row, owner in zip(rows.tolist(), (subjects[rows] >> _SHIFT).tolist(), strict=True):
            number, frame = to_value(terms[row]), self._occurrences[owner - 1].frame
            start = frame.origin[axis] if frame else np.nan
            offsets.append(number - start if isinstance(number, int | float) else np.nan)
        # No NaN equals another, so each gets a code of its own.
        values[rows] = self._codes.of(np.frombuffer(on_grid(offsets)).tolist())

    def _are_placed(self, codes: Numbers) -> NDArray[np.bool_]:
        listed, known = codes.tolist(), self._placed
        known |= {code: self._has_place(code) for code in set(listed).difference(known)}
        return np.fromiter(map(known.__getitem__, listed), bool, len(listed))

    def _has_place(self, code: int) -> bool:
        """Whether a thing is somewhere in the product, as a design's feature is not."""
        if code >> _SHIFT != _OUTSIDE:
            return True
        node, graph = self._codes.outside[code], self._graph
        if not isinstance(node, Node):
            return False
        if node in graph.members(OAM.Frame):
            return node not in self._on_designs
        owners = graph.values(CPM.featureOf).get(node, ())
        is_on_part = not graph.members(CPM.Artifact).isdisjoint(owners)
        return is_on_part or any(node in graph.members(cls) for cls in _PLACED)

    @cached_property
    def _on_designs(self) -> set[Term]:
        """The frames of designs' features. Any other frame that occurrences share has one place."""
        artifacts, values = self._graph.members(CPM.Artifact), self._graph.values
        drawn = (each for each, of in values(CPM.featureOf).items() if artifacts.isdisjoint(of))
        frames = values(OAM.hasFeatureFrame)
        return {frame for feature in drawn for frame in frames.get(feature, ())}

    @cached_property
    def _carried(self) -> set[int]:
        """The frames that are given in that of an artifact, and so move with it."""
        values = self._graph.values
        owned, frames = values(CPM.featureOf), values(OAM.hasFeatureFrame)
        found: set[Term] = {*values(OAM.relativeTo), *all_values(values(OAM.hasPlacement))}
        found.update(*(own for feature, own in frames.items() if feature in owned))
        return set(map(self._codes.__getitem__, found))


class _Codes(dict[Hashable, int]):
    """The upper half of a code is the number of an occurrence, and the lower half a symbol.

    Within an occurrence the symbol stands for a path, a name and a label, and outside for the term.
    """

    def __init__(self, graph: Graph, homes: OccurrenceIndex) -> None:
        self._homes, self._namings = homes, (graph.values(CPM.name), graph.values(RDFS.label))
        self._symbols: dict[Hashable, int] = {}
        self.outside: list[Hashable] = [None, None]
        """The term that each symbol stands for, if it is outside."""
        self.slashed: set[str] = set()
        """The names and labels of those terms that have a slash."""

    def of(self, terms: Iterable[Hashable]) -> Numbers:
        return np.fromiter(map(self.__getitem__, terms), np.int64)

    def keep_outside(self, term: Hashable) -> int:
        code = self[term] = len(self.outside)
        self.outside.append(term)
        return code

    def __missing__(self, term: Hashable) -> int:
        if not isinstance(term, Node):
            return self.keep_outside(term)
        at, path = self._homes.find(term)
        if at is None:
            texts = (text.value for naming in self._namings for text in naming.get(term, ()))
            self.slashed.update(text for text in texts if "/" in text)
            return self.keep_outside(term)
        key: Hashable = path
        for naming in self._namings:
            for text in naming.get(term, ()):
                key = key, naming is self._namings[0], at.relative(text.value)
        if (symbol := self._symbols.get(key) if path else _TOP) is None:
            symbol = self._symbols[key] = len(self.outside)
            self.outside.append(None)
        code = self[term] = at.number << _SHIFT | symbol
        return code


@reading
def contents(facts: Facts) -> Contents | None:
    """None for a product that repeats no assembly."""
    if not isinstance(facts.graph, Graph) or not (found := occurrences(facts)):
        return None
    return Contents(facts.graph, found)

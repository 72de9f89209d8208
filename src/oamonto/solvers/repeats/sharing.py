"""Doing a piece of work for one of several like occurrences, and copying it to the others.

Which occurrences are alike is settled by what the work has read: they must have the same facts of
each of those classes and properties, whether a file, a rule or a hook gave them. So one with a
drive of its own gets its own loads, and still shares the check of its fasteners.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from typing import TypeAlias

import numpy as np
from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import OAM
from oamonto.solvers.repeats.contents import TIED, Contents, contents
from oamonto.solvers.repeats.copies import Original, SharedFact, in_place
from oamonto.solvers.repeats.occurrences import OccurrenceIndex, RepeatedAssembly

Work: TypeAlias = Callable[[Facts, list[Node]], Iterable[SharedFact]]
Key: TypeAlias = Callable[[Node], Iterable[Hashable]]

_JOINING = (
    *(OAM.firstArtifact, OAM.secondArtifact, OAM.hasRealizer, OAM.usesConnector),
    *(OAM.hasFeatureAssociation, OAM.associatesFeature),
)


def once_per_design(
    facts: Facts,
    nodes: Iterable[Node],
    work: Work,
    *,
    looks_round: bool = False,
    key: Key | None = None,
    covered: Collection[NamedNode] = (),
) -> Iterator[Fact]:
    """The facts of `work(facts, nodes)`, for which that is given only some of the nodes.

    The work must do all its own reading, none of it by `facts.asserted` or `facts.select`, and
    yield facts only about what belongs to the nodes that it is given. A value that depends on a
    place is yielded as `Moved`. Work that `looks_round` at the neighbours of its nodes is not
    shared by an occurrence that is connected to anything but the ground. `key` gives what else
    must be equal for a node, and stands in for any terms that it has `covered`.
    """
    nodes = list(nodes)
    with facts.watching():  # Only what the work reads is an input of the hook.
        known = contents(facts) if nodes else None
    if not known:
        yield from map(in_place, work(facts, nodes))
        return
    own: dict[RepeatedAssembly, list[Node]] = {}
    for node in nodes:
        if (at := known.homes[node][0]) and not (looks_round and at.is_held_from_above):
            own.setdefault(at, []).append(node)
    alike = _LikeOccurrences(known, {at: _likeness(known.homes, at, own[at], key) for at in own})
    if looks_round:
        alike.compare(_JOINING, inward=_JOINING)
    originals: dict[RepeatedAssembly, Original | None] = {}
    # What the work reads may part a group, whose new first must then be worked out too.
    while due := [first for first, *others in alike.groups if others and first not in originals]:
        with facts.watching() as reads:
            results = list(work(facts, [node for at in due for node in own[at]]))
        reads.conditions.append(alike.still_holds)
        facts.depend_on(reads)
        terms = reads.terms.difference(covered)
        searched = {term for each in reads.with_shared() for term in each.whole}
        alike.compare(terms, inward=terms if looks_round else terms & searched)
        # What was found for a tied occurrence may be about another, so none of it is kept.
        if {first for first, *_ in alike.groups}.issuperset(due):
            originals |= _originals(facts, known, due, results)
    served = set[RepeatedAssembly | None]()
    for first, *others in alike.groups:
        if original := originals.get(first):
            yield from map(in_place, original.found)
            copied = others if others and original.can_be_copied else []
            yield from (fact for other in copied for fact in original.copy(other))
            served.update([first, *copied])
    if rest := [node for node in nodes if known.homes[node][0] not in served]:
        yield from map(in_place, work(facts, rest))


class _LikeOccurrences:
    """Occurrences in groups that nothing so far has told apart. A tied one is in no group."""

    def __init__(self, known: Contents, keys: Mapping[RepeatedAssembly, Hashable]) -> None:
        self._contents = known
        self._outward, self._inward = set[NamedNode](), set[NamedNode]()
        self.groups = [group for group in _grouped(keys) if len(group) > 1]

    def compare(self, outward: Iterable[NamedNode], inward: Iterable[NamedNode]) -> None:
        """Part the groups by the facts of more terms."""
        self._outward.update(outward)
        self._inward.update(inward)
        self.groups = self._parted()

    def still_holds(self) -> bool:
        return self._parted() == self.groups

    def _parted(self) -> list[list[RepeatedAssembly]]:
        columns = []
        for term in self._outward if self.groups else ():
            if found := self._contents.compare(term):
                columns += [found.outward, found.inward][: 1 + (term in self._inward)]
        if not columns:
            return self.groups
        table = np.column_stack(columns)
        is_tied = (table == TIED).any(axis=1).tolist()
        return _grouped(
            {
                at: (index, table[at.number].tobytes())
                for index, group in enumerate(self.groups)
                for at in group
                if not is_tied[at.number]
            }
        )


def _likeness(
    homes: OccurrenceIndex, at: RepeatedAssembly, nodes: list[Node], key: Key | None
) -> Hashable:
    """An occurrence's setting, and its nodes with their keys. A node from outside sets it apart."""
    found = [at.setting]
    for each in [e for node in nodes for e in (node, *key(node))] if key else nodes:
        if isinstance(each, Node):
            home, path = homes[each]
            found.append(path if home is at else at)
        else:
            found.append((each,))
    return tuple(found)


def _originals(
    facts: Facts, known: Contents, due: list[RepeatedAssembly], results: list[SharedFact]
) -> dict[RepeatedAssembly, Original | None]:
    """None for all, if something that one has is named outside it, as RDF files are free to do."""
    own: dict[RepeatedAssembly | None, list[SharedFact]] = {}
    for result in results:
        own.setdefault(known.homes[result[0]][0], []).append(result)
    if not own.keys() <= set(due):
        return dict.fromkeys(due)
    return {at: Original(facts, known, at, own.get(at, [])) for at in due}


def _grouped(keys: Mapping[RepeatedAssembly, Hashable]) -> list[list[RepeatedAssembly]]:
    groups: dict[Hashable, list[RepeatedAssembly]] = {}
    for at, key in keys.items():
        groups.setdefault(key, []).append(at)
    return list(groups.values())

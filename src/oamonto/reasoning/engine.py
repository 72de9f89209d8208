"""The rule engine: forward chaining on a graph until nothing more follows."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import chain
from typing import TypeAlias, cast

from pyoxigraph import Literal, NamedNode

from oamonto.graph.graph import Batch, Graph, by_relation
from oamonto.graph.property_table import (
    Values,
    all_values,
    by_subject,
    count,
    from_columns,
    pairs_of,
    swapped,
)
from oamonto.graph.reads import Gains
from oamonto.graph.terms import Node, Term, Triple
from oamonto.graph.vocabulary import OWL, RDF, SWRL
from oamonto.reasoning.clashes import Clash, find_clashes
from oamonto.reasoning.identity import Identity
from oamonto.reasoning.matching import Matcher, Undefined
from oamonto.reasoning.ordering import computes, is_transitivity
from oamonto.reasoning.program import Program
from oamonto.reasoning.relations import THING, Relations
from oamonto.reasoning.rules import Relation, Rule, variables
from oamonto.reasoning.tables import BindingTable, seed
from oamonto.reasoning.values import term_of

__all__ = ["Clash", "Reasoner"]

MAX_ROUNDS = 5_000
MAX_CALLS = 100_000
"""For a rule that feeds on its own values, beyond `CALLS_PER_FACT` for each fact it began with."""
CALLS_PER_FACT = 50

_Origin: TypeAlias = tuple[Relation, tuple[int, ...]]
"""A relation, and the columns of a copy between it and another."""

_SWAPPED = (1, 0)
_SAME, _DIFFERENT = (OWL.sameAs, 2), (OWL.differentFrom, 2)


class Reasoner:
    """Adds what follows from the facts in a graph to that graph.

    Evaluation is semi-naive: a rule runs only when a class or property in its body has gained
    facts, and then on those facts alone.
    """

    def __init__(self, program: Program, graph: Graph) -> None:
        self.program = program
        self.relations = Relations(graph)
        self.identity = Identity(program, self.relations)
        self.matcher = Matcher(self.relations, self.identity)
        self._schedule = program.schedule
        self._watched = {*self._schedule.copies, *self._schedule.joining, _SAME, _DIFFERENT}
        self._distinguishing = {_DIFFERENT, _SAME, *((cls, 1) for cls in program.uniquely_named)}
        self._watched |= self._distinguishing
        self._news: dict[tuple[Relation, _Origin | None], list[Batch]] = {}
        """New facts by their relation, and by the property that they were copied from, if any."""
        self._due: dict[int, dict[Relation, list[Batch]] | None] = {}
        """The joins that must run, each with its new facts, or None to run on all facts."""
        self._has_run: set[int] = set()
        self._undecided: set[int] = set()
        self._gained: dict[NamedNode, set[Node]] = defaultdict(set)
        self._names_gainers = False
        """Whether `_gained` holds the subjects too. Those of the first inference are too many."""
        self._rounds = Counter[int]()
        self._calls_left: dict[int, int] = {}

    def infer(self, *, put_off: bool = False) -> set[NamedNode]:
        """Infer all that follows from the graph. Returns the classes and properties that gained.

        With `put_off`, a wider class that no rule reads is left for the graph to fill if it is
        read, and is not among those. Raises InputError for a rule that never stops.
        """
        self._due = {i: None for i, rule in enumerate(self._schedule.joins) if not rule.atoms}
        graph = self.relations.graph
        classes = {**graph.classes, OWL.Thing: set[Node]()}
        if THING in self._watched:
            classes[OWL.Thing] = self.relations.members(OWL.Thing)
        if put_off and THING not in self._watched:
            graph.put_off = dict(self._schedule.unread)
            for cls in self.program.uniquely_named:  # whatever compares two individuals reads these
                graph.members(cls)
        for cls, members in classes.items():
            self._arrive((cls, 1), members.copy())
        for prop in sorted({*graph.properties, RDF.type}, key=str):
            if (prop, 2) in self._watched or (self.identity.groups and _relates_individuals(prop)):
                self._arrive((prop, 2), graph.pairs(prop).snapshot())
                self._spread(arity=2)
        return set(self._finish())

    def add(self, triples: Iterable[Triple]) -> Gains:
        """After `infer`, add facts and what follows from them. Returns what has gained facts."""
        self._names_gainers = True
        for relation, batch in by_relation(triples).items():
            self._add(relation, batch)
        return self._finish()

    def clashes(self) -> list[Clash]:
        """The ways in which the facts contradict the axioms and rules."""
        return find_clashes(self.program, self.matcher)

    @property
    def undefined(self) -> list[Undefined]:
        """The built-ins that had no answer for some values, so that their rules kept silent."""
        return list(self.matcher.undefined.values())

    def _finish(self) -> Gains:
        self._spread()
        while self._due:
            self._run(min(self._due))
            self._spread()
        gained = {term: nodes for term, nodes in self._gained.items() if term != OWL.Thing}
        self._gained, self._rounds, self._calls_left = defaultdict(set), Counter(), {}
        return gained

    def _arrive(self, relation: Relation, batch: Batch) -> None:
        """Take note of facts that are in the graph already."""
        if batch and relation in self._watched:
            self._news.setdefault((relation, None), []).append(batch)
        if batch and self.identity.groups:
            self._add(relation, batch)

    def _add(self, relation: Relation, batch: Batch, origin: _Origin | None = None) -> None:
        if self.identity.groups:
            batch = self.identity.renamed(batch, relation[1])
        if relation == _SAME:
            pairs = pairs_of(batch)
            batch = by_subject([(a, b) for a, b in pairs if a != b and not isinstance(b, Literal)])
        if new := self.relations.add(relation, batch):
            self._gained[relation[0]].update(new if self._names_gainers else ())
            if relation in self._watched:
                self._news.setdefault((relation, origin), []).append(new)
            if THING in self._watched and relation != THING:
                self._add(THING, set(new) if relation[1] == 1 else {*new, *all_values(new)})

    def _spread(self, arity: int | None = None) -> None:
        """Copy new facts along the hierarchies, and wake the joins that read them."""
        while key := next((key for key in self._news if arity in (None, key[0][1])), None):
            (relation, origin), batches = key, self._news.pop(key)
            batch = _merged(batches, relation[1])
            if relation == _SAME:
                self._share_facts(self.identity.merge(pairs_of(batch)))
            if relation in self._distinguishing:
                self._due |= dict.fromkeys(self._undecided)
            for index in self._schedule.joining.get(relation, ()):
                due = self._due.setdefault(index, {} if index in self._has_run else None)
                if due is not None:
                    due.setdefault(relation, []).append(batch)
            self._copy(relation, batch, origin)

    def _copy(self, relation: Relation, batch: Batch, origin: _Origin | None) -> None:
        # What follows from the facts that these were copied from has been drawn from those.
        drawn = set(self._drawn(*origin)) if origin else ()
        rearranged = cache(partial(_rearranged, batch, relation[1]))
        put_off = self.relations.graph.put_off if relation[1] == 1 else ()
        for target, columns in self._schedule.copies.get(relation, ()):
            if (target, columns) not in drawn and not (target[1] == 1 and target[0] in put_off):
                is_whole = relation[1] == 2 == len(set(columns))
                self._add(target, rearranged(columns), (relation, columns) if is_whole else None)

    def _drawn(self, source: Relation, order: tuple[int, ...]) -> Iterator[_Origin]:
        """A property and its copies, by the columns of the copy that has its columns in `order`."""
        for target, columns in ((source, (0, 1)), *self._schedule.copies[source]):
            yield target, tuple(order[column] for column in columns)

    def _share_facts(self, nodes: list[Term]) -> None:
        """Say of individuals that have turned out to be the same all that is said of any one."""
        graph, sharing = self.relations.graph, set(nodes)
        triples: list[Triple] = [
            (node, RDF.type, cls)
            for cls, members in graph.classes.items()
            for node in (members if cls in sharing else members & sharing)
        ]
        for prop, pairs in graph.properties.items():
            for node in cast(list[Node], nodes) if _relates_individuals(prop) else ():
                triples += [(node, prop, value) for value in pairs.values.get(node, ())]
                triples += [(subject, prop, node) for subject in pairs.subjects.get(node, ())]
        for relation, batch in by_relation(triples).items():
            self._add(relation, batch)

    def _run(self, index: int) -> None:
        rule, news = self._schedule.joins[index], self._due.pop(index)
        if not self.matcher.may_hold(rule):
            return
        self._has_run.add(index)
        if is_transitivity(rule):
            relation = rule.head[0].relation
            self._add(relation, _transitive_closure(self.relations.pairs(relation[0]).values))
            self._spread(arity=2)
            return
        calls, self.matcher.undecided = self.matcher.calls, False
        tables = [table for table in self._solutions(rule, news) if table.rows]
        if self.matcher.undecided:
            self._undecided.add(index)
        if index in self._schedule.open_ended:
            self._charge(index, self.matcher.calls - calls)
        is_computing = computes(rule)
        for atom in rule.head:
            columns = [list(chain(*(table.cells(arg) for table in tables))) for arg in atom.args]
            if is_computing:
                columns = [list(map(cache(term_of), cells)) for cells in columns]
            if columns[0]:
                self._add(atom.relation, from_columns(*columns) if columns[1:] else set(columns[0]))

    def _solutions(
        self, rule: Rule, news: dict[Relation, list[Batch]] | None
    ) -> list[BindingTable]:
        wanted, size = variables(rule.head), self.relations.size
        if news is None or any(_count(b, r[1]) >= size(r) for r, b in news.items()):
            return [self.matcher.solve(rule, wanted)]
        tables = []
        for atom in rule.atoms:
            if batches := news.get(atom.relation):
                given = seed(atom, chain(*map(pairs_of if atom.args[1:] else zip, batches)))
                tables.append(self.matcher.solve(rule, wanted, given, atom))
        return tables

    def _charge(self, index: int, calls: int) -> None:
        """Stop a rule that makes new values from its own values without end."""
        rule = self._schedule.joins[index]
        if index not in self._calls_left:
            facts = sum(self.relations.size(atom.relation) for atom in rule.atoms)
            self._calls_left[index] = MAX_CALLS + CALLS_PER_FACT * facts + calls
        self._calls_left[index] -= calls
        self._rounds[index] += 1
        if self._rounds[index] > MAX_ROUNDS or self._calls_left[index] < 0:
            raise rule.source.error(
                f"it never stops: after {self._rounds[index]:,} rounds it still makes new values "
                "from its own results. Bound them with a comparison, or conclude another property"
            )


def _merged(batches: list[Batch], arity: int) -> Batch:
    """Batches that share no fact, as one."""
    if len(batches) == 1:
        return batches[0]
    if arity == 1:
        return set().union(*batches)
    merged: dict[Node, object] = {}
    for batch in batches:
        merged |= batch
    if len(merged) == sum(map(len, batches)):
        return merged
    return by_subject([pair for batch in batches for pair in pairs_of(batch)])


def _count(batches: list[Batch], arity: int) -> int:
    return sum(map(len if arity == 1 else count, batches))


def _relates_individuals(prop: NamedNode) -> bool:
    """The triples that spell out axioms and rules are not facts."""
    is_syntax = prop in RDF or prop in OWL or prop in SWRL
    return not is_syntax or prop in (OWL.sameAs, OWL.differentFrom)


def _rearranged(batch: Batch, arity: int, columns: tuple[int, ...]) -> Batch:
    if columns == tuple(range(arity)):
        return batch
    if columns == _SWAPPED:
        return swapped(batch)
    nodes = set(batch) if columns[0] == 0 else set(all_values(batch))
    return nodes if len(columns) == 1 else {node: (node,) for node in nodes}


def _transitive_closure(values: Values) -> Values:
    """The pairs that transitivity adds. Joining a relation with itself would take cubic time."""
    given: dict[Term, set[Term]] = {one: set(others) for one, others in values.items()}
    closed: dict[Term, set[Term]] = {}
    for start in sorted(given, key=lambda node: len(given[node])):
        reached: set[Term] = set()
        # What reaches most goes first, since it covers most of the others.
        frontier = sorted(given[start], key=lambda node: len(given.get(node, ())))
        while frontier:
            if (node := frontier.pop()) not in reached:
                reached.add(node)
                reached |= closed.get(node, set())
                frontier += () if node in closed else given.get(node, ())
        closed[start] = reached
    return {one: tuple(new) for one in values if (new := closed[one] - given[one])}

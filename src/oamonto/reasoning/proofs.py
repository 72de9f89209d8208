"""Working out, on demand, how a fact follows from those that were given.

The engine keeps no record of how it found a fact. So rules are run backwards from the fact, most
promising first, until it rests on given facts alone. A proof is built only from facts that
already have one, so it is never circular.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import cast

from pyoxigraph import NamedNode, Quad

from oamonto.graph.terms import Node, Term, Triple
from oamonto.graph.vocabulary import OWL, RDF
from oamonto.reasoning.engine import Reasoner
from oamonto.reasoning.lowering import DIFFERENT, EQUAL, OWN_CALLS
from oamonto.reasoning.matching import Matcher, is_ready
from oamonto.reasoning.relations import THING, RelationRow
from oamonto.reasoning.rules import Atom, Condition, Rule, RuleSource, variables
from oamonto.reasoning.sentences import name_of, triple_of
from oamonto.reasoning.tables import BindingTable, seed
from oamonto.reasoning.values import same_cell, term_of
from oamonto.reasoning.wording import condition_text, term_text

_SAME_FACTS = RuleSource(None, "what holds of an individual holds of all that are the same", None)
_SYMMETRY = RuleSource(None, "Symmetric: sameAs", None)
_SHALLOW = 6
"""To this depth the search goes level by level, so that short proofs are found first."""
_SECOND_THOUGHTS = 60
"""How many more facts are looked at, for a shorter proof, once there is one."""


@dataclass(frozen=True)
class Derivation:
    """One use of a rule or axiom."""

    source: RuleSource
    premises: tuple[Triple, ...]
    tests: tuple[str, ...] = ()
    """The built-ins and other conditions that held, in words."""
    cost: int = 2


class Prover:
    """Finds proofs in a store to which the rules have nothing to add."""

    def __init__(self, reasoner: Reasoner, is_given: Callable[[Triple], bool]) -> None:
        self.reasoner = reasoner
        self.is_given = is_given
        # A matcher of its own keeps the search out of what the reasoner reports.
        self.matcher = Matcher(reasoner.relations, reasoner.identity)
        self.proved: dict[Triple, Derivation] = {}
        """For each inferred fact looked at so far, the last step of its proof."""

    def prove(self, goal: Triple) -> None:
        """Put a proof of a fact into `proved`, if it has one and needs one."""
        if self._is_settled(goal):
            return
        found = _Derivations(self._is_settled)
        order = count()
        queue = [(0, 0, next(order), goal)]
        patience = _SECOND_THOUGHTS
        while queue and patience:
            detours, height, _, fact = heapq.heappop(queue)
            if fact in found.of:
                continue
            options = sorted(self._derivations(fact), key=self._promise)
            found.add(fact, options)
            patience -= goal in found.provable
            for rank, option in enumerate(options):
                if not (unsettled := [p for p in option.premises if not self._is_settled(p)]):
                    break
                for premise in unsettled:
                    priority = detours + rank + (-height < _SHALLOW)
                    heapq.heappush(queue, (priority, height - 1, next(order), premise))
        self.proved |= found.cheapest()

    def differences(self, one: Term, other: Term) -> Derivation | None:
        """Why two individuals are known to be different."""
        identity, store = self.reasoner.identity, self.reasoner.relations.store
        for ground in identity.stated_different(one, other):
            if isinstance(ground, Quad):
                stated = cast(Triple, (ground.subject, ground.predicate, ground.object))
                return Derivation(RuleSource(None, "Symmetric: differentFrom", None), (stated,))
            return Derivation(ground, ())
        if one != other and (cls := identity.uniquely_named(one, other)):
            names = f"{name_of(one, store)} and {name_of(other, store)}"
            sentence = f"{names} are members of {term_text(cls)}, which has unique names"
            return Derivation(RuleSource(None, sentence, None), ())
        return None

    def obstacles(
        self, subject: Node, predicate: NamedNode, value: Term | None
    ) -> Iterator[tuple[RuleSource, str]]:
        """For each named rule that could conclude a fact, the first condition that fails."""
        for rule, _, table in self._candidates(subject, predicate, value):
            todo = list(rule.body) if rule.source.name else []
            while todo:
                step = min(todo, key=lambda c: _distance(c, table))
                todo.remove(step)
                before = table
                table = self.matcher.solve(rule._replace(body=(step,)), variables([step]), table)
                if not table.rows:
                    yield rule.source, self._instance(step, before, min(before.rows, key=str))
                    break

    def _is_settled(self, fact: Triple) -> bool:
        return fact in self.proved or self.is_given(fact)

    def _promise(self, option: Derivation) -> tuple[bool, int, int, str]:
        unsettled = sum(not self._is_settled(premise) for premise in option.premises)
        return unsettled > 0, option.cost, unsettled, str(option.premises)

    def _candidates(
        self, subject: Node, predicate: NamedNode, value: Term | None
    ) -> Iterator[tuple[Rule, Atom, BindingTable]]:
        """The rules whose heads fit a fact, with the values that it gives their variables."""
        known = (subject,) if value is None or predicate == RDF.type else (subject, value)
        is_type = predicate == RDF.type and isinstance(value, NamedNode)
        relation = (cast(NamedNode, value), 1) if is_type else (predicate, 2)
        for rule in self.reasoner.program.deriving.get(relation, ()):
            # A computed value is computed again, since the graph may hold it rounded.
            stored = variables(rule.atoms)
            for head in rule.head:
                if head.relation == relation:
                    table = seed(head._replace(args=head.args[: len(known)]), [known])
                    kept = tuple(column for column in table.columns if column in stored)
                    if table.rows:
                        yield rule, head, BindingTable(kept, list(table.values(kept)))

    def _derivations(self, fact: Triple) -> Iterator[Derivation]:
        for rule, head, given in self._candidates(*fact):
            if self.matcher.may_hold(rule):
                table = self.matcher.solve(rule, variables(rule.body), given)
                for row, values in zip(table.rows, table.values(head.args), strict=True):
                    if all(map(same_cell, values, fact[::2])):
                        yield self._derivation(rule, head, table, row)
        subject, predicate, value = fact
        names, store = self.reasoner.identity.names, self.reasoner.relations.store
        swaps: list[tuple[Triple, Term, Term]] = []
        swaps += [((cast(Node, name), predicate, value), name, subject) for name in names(subject)]
        swaps += [((subject, predicate, name), name, value) for name in names(value)]
        for other, name, own in swaps:
            if name != own and Quad(*other) in store:
                yield Derivation(_SAME_FACTS, (other, (cast(Node, name), OWL.sameAs, own)), cost=4)
        if predicate == OWL.sameAs:
            yield Derivation(_SYMMETRY, ((cast(Node, value), predicate, subject),))

    def _derivation(
        self, rule: Rule, head: Atom, table: BindingTable, row: RelationRow
    ) -> Derivation:
        premises: list[Triple] = []
        tests: list[str] = []
        for condition in rule.body:
            values = tuple(map(term_of, table.getter(condition.args)(row)))
            if isinstance(condition, Atom):
                premises += [triple_of(condition, values)] if condition.relation != THING else []
            elif condition[0] == DIFFERENT and (why := self.differences(*values)):
                premises += why.premises
                tests += [] if why.premises else [why.source.sentence]
            elif condition[0] not in OWN_CALLS and not (
                condition[0] == EQUAL and values[0] == values[1]
            ):
                tests.append(self._instance(condition, table, row))
        # That a thing has a property is a weak reason for its class, so a domain comes last.
        is_domain = (
            not rule.source.name and len(rule.body) == 1 and len(head.args) < len(rule.body[0].args)
        )
        cost = 5 if is_domain else 1 if rule.source.name else 2
        return Derivation(rule.source, tuple(dict.fromkeys(premises)), tuple(tests), cost)

    def _instance(self, condition: Condition, table: BindingTable, row: RelationRow) -> str:
        """A condition in words, with the values that a row has for its variables."""
        store, cells = self.reasoner.relations.store, table.getter(condition.args)(row)
        args = [
            str(arg) if cell is None else name_of(term_of(cell), store)
            for arg, cell in zip(condition.args, cells, strict=True)
        ]
        return f"{condition_text(condition._replace(args=()))[:-1]}{', '.join(args)})"


class _Derivations:
    """The ways to derive some facts, and which of those facts they prove."""

    def __init__(self, is_settled: Callable[[Triple], bool]) -> None:
        self.is_settled = is_settled
        self.of: dict[Triple, list[Derivation]] = {}
        self.provable: set[Triple] = set()
        self._uses: dict[Triple, list[tuple[Triple, Derivation]]] = defaultdict(list)

    def add(self, fact: Triple, options: list[Derivation]) -> None:
        self.of[fact] = options
        for option in options:
            for premise in option.premises:
                self._uses[premise].append((fact, option))
        waiting = [(fact, option) for option in options]
        while waiting:
            conclusion, option = waiting.pop()
            if conclusion not in self.provable and all(
                premise in self.provable or self.is_settled(premise) for premise in option.premises
            ):
                self.provable.add(conclusion)
                waiting += self._uses[conclusion]

    def cheapest(self) -> dict[Triple, Derivation]:
        """The last step of the cheapest proof of each fact, by Dijkstra's method."""
        best: dict[Triple, Derivation] = {}
        costs: dict[Triple, int] = {}
        queue: list[tuple[int, int, Triple, Derivation]] = []
        order = count()

        def offer(fact: Triple, option: Derivation) -> None:
            if fact not in best and all(p in best or self.is_settled(p) for p in option.premises):
                cost = option.cost + sum(costs.get(premise, 1) for premise in option.premises)
                heapq.heappush(queue, (cost, next(order), fact, option))

        for fact, options in self.of.items():
            for option in options if fact in self.provable else ():
                offer(fact, option)
        while queue:
            cost, _, fact, option = heapq.heappop(queue)
            if fact not in best:
                best[fact], costs[fact] = option, cost
                for use in self._uses[fact]:
                    offer(*use)
        return best


def _distance(condition: Condition, table: BindingTable) -> int:
    """Tests come first, then atoms that touch what is known, then the others."""
    if is_ready(condition, table):
        return 0
    if not isinstance(condition, Atom):
        return 3
    return 1 if any(arg in table.columns for arg in condition.args) else 2

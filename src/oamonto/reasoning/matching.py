"""Finding the values for which a rule's body holds.

Atoms that are tied together are joined, the most telling first. Built-ins and data ranges are
worked out as soon as their arguments are known, so the order of a rule's atoms never matters.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from itertools import compress
from operator import ne
from typing import cast

from pyoxigraph import BlankNode, Variable

from oamonto.reasoning.builtins.builtin import Builtin
from oamonto.reasoning.builtins.lists import solve_on_lists
from oamonto.reasoning.builtins.registry import ON_LISTS, BuiltinFailedError, find_builtin
from oamonto.reasoning.datatypes import contains
from oamonto.reasoning.identity import Identity
from oamonto.reasoning.joins import MAX_ROWS, TooManyRowsError, join, narrowed
from oamonto.reasoning.lowering import APART, DIFFERENT, OWN_CALLS, UNLIKE
from oamonto.reasoning.relations import THING, RelationRow, Relations
from oamonto.reasoning.rules import (
    Argument,
    Atom,
    Call,
    Condition,
    Member,
    Rule,
    RuleSource,
    variables,
)
from oamonto.reasoning.tables import NOTHING_KNOWN, BindingTable
from oamonto.reasoning.values import (
    RuleValue,
    TooLargeError,
    are_two_values,
    same_cell,
    term_of,
)
from oamonto.reasoning.wording import builtin_name, condition_text


@dataclass
class Undefined:
    """A built-in of a rule that had no answer for some values, such as a division by zero."""

    source: RuleSource
    call: str
    """The first such call, with its values."""
    cause: str
    calls: set[RelationRow] = field(default_factory=set)


class Matcher:
    """Evaluates the bodies of rules against the facts as they stand."""

    def __init__(self, relations: Relations, identity: Identity) -> None:
        self.relations = relations
        self.identity = identity
        self.undefined: dict[tuple[RuleSource, str], Undefined] = {}
        self.assumed: dict[RelationRow, RuleSource] = {}
        """The pairs that a rule took as different, if the program could yet merge them."""
        self.calls = 0
        """How many times a built-in has been evaluated."""
        self.undecided = False
        """Set when two individuals were compared that are not yet known to be different."""

    def may_hold(self, rule: Rule) -> bool:
        size = self.relations.size
        return all(size(each.relation) for each in rule.body if type(each) is Atom)

    def solve(
        self,
        rule: Rule,
        wanted: Sequence[Variable],
        table: BindingTable = NOTHING_KNOWN,
        without: Atom | None = None,
    ) -> BindingTable:
        """Extend rows so that a rule's body holds, or all of it but an atom that they came from."""
        rest = [condition for condition in rule.body if condition != without]
        while rest and table.rows:
            ready = [condition for condition in rest if is_ready(condition, table)]
            if ready:
                # Tests go first, so that a guard such as notEqual(?d, 0) protects a division.
                step = min(
                    ready, key=lambda c: (not all(map(table.knows, c.args)), isinstance(c, Call))
                )
                rest.remove(step)
                table = self._apply(step, table, rule.source)
            else:
                data = [each for each in rule.data if not table.has_only_nodes(each)]
                atoms = self._next_atoms(data, rest, table)
                rest = [condition for condition in rest if condition not in atoms]
                try:
                    table = self._join(data, atoms, table, rest, wanted)
                except TooManyRowsError:
                    raise rule.source.error(
                        f"it relates over {MAX_ROWS:,} combinations of individuals and values; "
                        "tie them together with a property, or use a narrower class"
                    ) from None
        return table

    def _apply(self, step: Condition, table: BindingTable, source: RuleSource) -> BindingTable:
        if isinstance(step, Atom):
            return table.where(step.args, self.relations.members(step.predicate).__contains__)
        if isinstance(step, Member):
            return table.where(step.args, cache(partial(contains, step.expression)))
        if step.builtin in (APART, UNLIKE):
            return table.where(step.args, ne if step.builtin == APART else are_two_values)
        if step.builtin == DIFFERENT:
            table = table.where(step.args, ne)
            pairs = list(table.values(step.args))
            known = self.identity.are_different(pairs)
            if self.identity.program.schedule.merges:
                self.assumed |= dict.fromkeys(compress(pairs, known), source)
            self.undecided |= not all(known)
            return BindingTable(table.columns, list(compress(table.rows, known)))
        return self._call(step, table, source)

    def _call(self, call: Call, table: BindingTable, source: RuleSource) -> BindingTable:
        new = tuple(each for each in variables([call]) if not table.knows(each))
        places = [[at for at, arg in enumerate(call.args) if arg == each] for each in new]

        @cache
        def answers(cells: RelationRow) -> list[RelationRow]:
            return [
                tuple(found[at[0]] for at in places)
                for found in self._evaluate(call, cells, source)
                if all(same_cell(found[at[0]], found[again]) for at in places for again in at[1:])
            ]

        both = zip(table.rows, map(answers, table.values(call.args)), strict=True)
        rows = [row + answer for row, found in both for answer in found]
        self.calls += len(table.rows)
        return BindingTable(table.columns + new, rows)

    def _evaluate(
        self, call: Call, cells: RelationRow, source: RuleSource
    ) -> list[Sequence[RuleValue]]:
        try:
            builtin = cast(Builtin, find_builtin(call.builtin))
            if call.builtin in ON_LISTS:
                return list(solve_on_lists(builtin, cells, self.relations.graph))
            return list(builtin.solve(cells))
        except TooLargeError as error:
            cause = f"{builtin_name(call.builtin)} gives {error}, so the rule may never stop"
            raise source.error(cause) from None
        except BuiltinFailedError as error:
            raise source.error(f"{_call_text(call, cells)} failed: {error}") from error.__cause__
        except (TypeError, ValueError, ArithmeticError) as error:
            key = source, call.builtin
            if key not in self.undefined:
                self.undefined[key] = Undefined(source, _call_text(call, cells), str(error))
            self.undefined[key].calls.add(cells)
            return []

    def _next_atoms(
        self, data: list[Variable], rest: Sequence[Condition], table: BindingTable
    ) -> list[Atom]:
        """The atoms to join next: the most telling, and then those that it leads to."""
        atoms = [condition for condition in rest if isinstance(condition, Atom)]

        def cost(atom: Atom, known: Sequence[Argument]) -> tuple[bool, float, str]:
            """Whether an atom is unrelated to what is known, and the rows that it gives a row."""
            joins, name = any(map(known.__contains__, atom.args)), _spelt(atom)
            given = [arg in known or not isinstance(arg, Variable) for arg in atom.args]
            if all(given) or not any(given):
                return not joins, 0 if all(given) else self.relations.size(atom.relation), name
            return not joins, self.relations.fan_out(atom.predicate, given.index(True)), name

        chosen = [min(atoms, key=lambda atom: cost(atom, table.columns))] if atoms[1:] else atoms[:]
        while chosen[0].relation != THING:
            found = variables(chosen)
            nodes = [each for each in found if each not in data and not table.knows(each)]
            linked = [
                atom
                for atom in atoms
                if atom not in chosen
                and len(atom.args) == 2
                and any(arg in nodes for arg in atom.args)
                # Values are compared after the built-ins that may rule some out.
                and not (atom.args[1] in data and atom.args[1] in found)
                and not any(isinstance(arg, BlankNode) for arg in atom.args)
            ]
            if not linked:
                break
            if linked[1:]:
                linked.sort(key=lambda atom: cost(atom, [*found, *table.columns]))
            chosen.append(linked[0])
        return chosen

    def _join(
        self,
        data: list[Variable],
        atoms: list[Atom],
        table: BindingTable,
        rest: Sequence[Condition],
        wanted: Sequence[Variable],
    ) -> BindingTable:
        given, classes = table.columns, [c for c in rest if isinstance(c, Atom) and not c.args[1:]]
        for number, atom in enumerate(atoms):
            later = [*atoms[number + 1 :], *rest]
            needed = {*given, *wanted, *variables(later)}
            table = join(table, atom, self.relations, data, needed)
            if not table.rows:
                break
            # A class is tested at once, since it may spare the next join most of its rows.
            for test in classes if atoms[number + 1 :] else ():
                if test.args[0] in atom.args and table.knows(test.args[0]):
                    table = join(table, test, self.relations, data, needed)
            if any(self._suffers_from_repeats(each, table) for each in [*later[:1], *rest]):
                table = narrowed(table, needed)
        return table

    def _suffers_from_repeats(self, condition: Condition, table: BindingTable) -> bool:
        """Whether rows that say the same are worth finding before a condition multiplies them."""
        if not isinstance(condition, Atom):
            return isinstance(condition, Call) and condition.builtin not in OWN_CALLS
        if not table.knows(condition.args[0]):
            return True
        is_test = all(map(table.knows, condition.args))
        return not (is_test or self.relations.pairs(condition.predicate).is_single_valued)


@lru_cache(maxsize=8192)
def _spelt(atom: Atom) -> str:
    """What puts atoms of equal cost in one order."""
    return str(atom)


def is_ready(condition: Condition, table: BindingTable) -> bool:
    if isinstance(condition, Atom) and len(condition.args) == 2:
        return False
    known = list(map(table.knows, condition.args))
    if isinstance(condition, Call) and condition.builtin not in OWN_CALLS:
        return cast(Builtin, find_builtin(condition.builtin)).can_run(known)
    return all(known)


def _call_text(call: Call, cells: RelationRow) -> str:
    pairs = zip(call.args, cells, strict=True)
    args = tuple(arg if cell is None else term_of(cell) for arg, cell in pairs)
    return condition_text(Call(call.builtin, args))

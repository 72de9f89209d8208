"""Which rules a new fact wakes, and in which order they run."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from pyoxigraph import NamedNode, Variable

from oamonto.graph.vocabulary import OWL
from oamonto.mechanics.topology import reachable
from oamonto.reasoning.lowering import DIFFERENT
from oamonto.reasoning.rules import Atom, Call, Relation, Rule, variables

ColumnIndexes = tuple[int, ...]
_Readers: TypeAlias = dict[Relation, list[Rule]]


class Schedule(NamedTuple):
    """The rules of a program, sorted into copies and joins.

    A copy, such as a subclass, domain or inverse, only rearranges the columns of one relation.
    Any other rule is a join.
    """

    copies: dict[Relation, list[tuple[Relation, ColumnIndexes]]]
    joins: list[Rule]
    joining: dict[Relation, list[int]]
    """The positions in `joins` of the rules that read each relation."""
    open_ended: list[int]
    """The joins that compute new values, and that their own results can wake again."""
    merges: bool
    """Whether the rules can find two individuals to be the same."""
    unread: dict[NamedNode, list[NamedNode]]
    """The classes from which only wider such classes follow, each after its narrower ones."""


def schedule_of(rules: Sequence[Rule]) -> Schedule:
    copies: dict[Relation, list[tuple[Relation, ColumnIndexes]]] = {}
    readers: _Readers = defaultdict(list)
    joins = []
    for rule in rules:
        for atom in (atoms := rule.atoms):
            readers[atom.relation].append(rule)
        if _is_copy(rule):
            (atom,) = atoms
            copies.setdefault(atom.relation, []).extend(
                (head.relation, tuple(map(atom.args.index, head.args))) for head in rule.head
            )
        else:
            joins.append(rule)
    merges = any(map(_merges, rules))
    rank = {relation: n for n, relation in enumerate(_in_dependency_order(readers, joins))}

    def turn(rule: Rule) -> tuple[int, int]:
        # Names count as different only after all that can merge them has had its turn.
        phase = -1 if _merges(rule) else int(merges and compares_individuals(rule))
        return phase, max((rank[atom.relation] for atom in rule.atoms), default=-1)

    joins.sort(key=turn)
    joining: dict[Relation, list[int]] = {}
    for index, rule in enumerate(joins):
        for relation in dict.fromkeys(atom.relation for atom in rule.atoms):
            joining.setdefault(relation, []).append(index)
    open_ended = [index for index, rule in enumerate(joins) if _may_never_stop(readers, rule)]
    return Schedule(copies, joins, joining, open_ended, merges, _unread(copies, joining))


def _unread(
    copies: dict[Relation, list[tuple[Relation, ColumnIndexes]]], joined: Container[Relation]
) -> dict[NamedNode, list[NamedNode]]:
    narrower: dict[Relation, list[NamedNode]] = defaultdict(list)
    for (term, arity), targets in copies.items():
        for target, _ in targets if arity == 1 else ():
            narrower[target].append(term)
    left = [each for each in narrower if each[1] == 1 and each not in joined]
    found: dict[Relation, list[NamedNode]] = {}
    # From the widest down, so classes that are equivalent, and so wider than each other, stay out.
    while ready := [
        each
        for each in left
        if each not in found and each[0] != OWL.Thing and OWL.Thing not in narrower[each]
        if all(target in found for target, _ in copies.get(each, ()))
    ]:
        found |= {each: narrower[each] for each in ready}
    return {cls: found[cls, 1] for cls, _ in reversed(found)}


def _in_dependency_order(readers: _Readers, joins: Iterable[Rule]) -> list[Relation]:
    """Each relation before those that follow from it, as far as there is no circle."""

    def following(relation: Relation) -> list[Relation]:
        # Domains and ranges seldom add anything, and would tie everything into one circle.
        rules = readers.get(relation, ())
        heads = [(rule, atom.relation) for rule in rules for atom in rule.head]
        return [head for rule, head in heads if rule.body[1:] or head[1] == relation[1]]

    finished: list[Relation] = []
    seen: set[Relation] = set()
    starts = [atom.relation for rule in joins for atom in rule.atoms]
    stack: list[tuple[Relation | None, Iterator[Relation]]] = [(None, iter(starts))]
    while stack:
        relation = next((each for each in stack[-1][1] if each not in seen), None)
        if relation:
            seen.add(relation)
            stack.append((relation, iter(following(relation))))
        elif done := stack.pop()[0]:
            finished.append(done)
    return finished[::-1]


def _may_never_stop(readers: _Readers, rule: Rule) -> bool:
    if len(rule.atoms) == len(rule.body) or not computes(rule):
        return False
    reached = reachable(
        (atom.relation for atom in rule.head),
        lambda read: (atom.relation for each in readers.get(read, ()) for atom in each.head),
    )
    return any(each is rule for relation in reached for each in readers.get(relation, ()))


def computes(rule: Rule) -> bool:
    """Whether a rule concludes a value that a built-in gives it."""
    return not set(variables(rule.head)).issubset(variables(rule.atoms))


def compares_individuals(rule: Rule) -> bool:
    return any(isinstance(each, Call) and each.builtin == DIFFERENT for each in rule.body)


def is_transitivity(rule: Rule) -> bool:
    """Whether a rule says `p(?x, ?y) ^ p(?y, ?z) -> p(?x, ?z)` and no more."""
    if len(rule.body) != 2 or len(rule.head) != 1 or len(rule.head[0].args) != 2:
        return False
    prop, (x, z) = rule.head[0]
    middle = [y for y in variables(rule.body) if y not in (x, z)]
    return (
        len(variables(rule.head)) == 2
        and len(middle) == 1
        and set(rule.body) == {Atom(prop, (x, middle[0])), Atom(prop, (middle[0], z))}
    )


def _merges(rule: Rule) -> bool:
    return OWL.sameAs in map(itemgetter(0), rule.head)


def _is_copy(rule: Rule) -> bool:
    if len(rule.body) != 1 or not isinstance(atom := rule.body[0], Atom):
        return False
    kinds = {type(arg) for each in (atom, *rule.head) for arg in each.args}
    return kinds == {Variable} and atom.args[0] not in atom.args[1:]

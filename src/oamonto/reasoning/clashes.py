"""Inconsistencies: the facts that cannot all be true, and the axiom that they break."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias, cast

from pyoxigraph import Literal, NamedNode

from oamonto.errors import Place
from oamonto.graph.property_table import all_values
from oamonto.graph.terms import Node, Term, Triple
from oamonto.graph.vocabulary import OWL, RDF
from oamonto.reasoning.datatypes import contains
from oamonto.reasoning.identity import Identity
from oamonto.reasoning.lowering import OWN_CALLS
from oamonto.reasoning.matching import Matcher
from oamonto.reasoning.program import Program
from oamonto.reasoning.relations import RelationRow, Relations
from oamonto.reasoning.rules import Atom, Call, Member, Rule, RuleSource, variables
from oamonto.reasoning.sentences import say, triple_of
from oamonto.reasoning.values import is_ill_formed, term_of
from oamonto.reasoning.wording import term_text

_Found: TypeAlias = tuple[str, tuple[Triple, ...], RuleSource]

_SAME_YET_DIFFERENT = "same-and-different"


@dataclass(frozen=True)
class Clash:
    """Facts that together contradict an axiom or a rule."""

    kind: str
    sentence: str
    """The facts and what they contradict, with things named as the user named them."""
    facts: tuple[Triple, ...]
    axiom: str
    place: Place | None = None
    """Where the axiom or rule stands."""


def find_clashes(program: Program, matcher: Matcher) -> list[Clash]:
    """Every inconsistency, once, among facts to which the rules have nothing to add."""
    relations, identity = matcher.relations, matcher.identity
    found = [
        (rule.clash, facts, rule.source)
        for rule in program.constraints
        if matcher.may_hold(rule) and not _is_surely_met(rule, relations)
        for facts in _violations(rule, matcher)
    ]
    found += _of_disjoint_classes(program, relations)
    found += _of_any_ontology(matcher)
    found += _of_values(program, relations)
    found += _of_identity(identity, matcher.assumed)
    clashes: dict[object, Clash] = {}
    for kind, facts, source in sorted(found, key=lambda each: (each[0], str(each[1]))):
        # The same facts in another order, or under other names of the same things, are no news.
        key = frozenset((identity.names(s)[0], p, identity.names(o)[0]) for s, p, o in facts)
        if (key, source) not in clashes:
            axiom = f"the rule '{source.name}'" if source.name else source.sentence
            said = _listed([say(fact, relations.store) for fact in facts])
            rest = axiom if source.name else f"the axiom '{axiom}'"
            sentence = (
                f"{said}, which contradicts {rest}" if facts else f"nothing can satisfy {rest}"
            )
            clashes[key, source] = Clash(kind, sentence, facts, axiom, source.place)
    return list(clashes.values())


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _is_surely_met(rule: Rule, relations: Relations) -> bool:
    """A quick answer for the commonest constraints: a functional property, and a datatype."""
    match rule.body:
        case [Atom(p, (x, a)), Atom(q, (y, b)), Call(test, compared)] if test in OWN_CALLS:
            are_two_values = (p, x) == (q, y) and {a, b} == set(compared)
            return are_two_values and relations.pairs(p).is_single_valued
        case [Atom(p, (_, value)), Member(data_range, (tested,))] if tested == value:
            values = set(all_values(relations.pairs(p).values))
            return not any(contains(data_range, each) for each in values)
    return False


def _violations(rule: Rule, matcher: Matcher) -> Iterator[tuple[Triple, ...]]:
    atoms = rule.atoms
    table = matcher.solve(rule, variables(atoms))
    getters = [table.getter(atom.args) for atom in atoms]
    for row in table.rows:
        values = (tuple(map(term_of, getter(row))) for getter in getters)
        yield tuple(dict.fromkeys(map(triple_of, atoms, values)))


def _of_disjoint_classes(program: Program, relations: Relations) -> Iterator[_Found]:
    said = set[frozenset[NamedNode]]()
    for classes, place in program.disjoint:
        for one, other in combinations(filter(relations.may_have_members, classes), 2):
            both = relations.in_both(one, other)
            if both and frozenset((one, other)) not in said:
                said.add(frozenset((one, other)))
                source = RuleSource(
                    None, f"{term_text(one)} DisjointWith {term_text(other)}", place
                )
                for node in both:
                    facts = (node, RDF.type, one), (node, RDF.type, other)
                    yield "disjoint-classes", facts, source


def _of_any_ontology(matcher: Matcher) -> Iterator[_Found]:
    relations = matcher.relations
    for node in relations.members(OWL.Nothing):
        yield "nothing", ((node, RDF.type, OWL.Nothing),), _axiom("Nothing has no members")
    for prop in (OWL.bottomObjectProperty, OWL.bottomDataProperty):
        for one, other in relations.pairs(prop):
            yield "nothing", ((one, prop, other),), _axiom(f"{term_text(prop)} relates nothing")


def _of_values(program: Program, relations: Relations) -> Iterator[_Found]:
    """Values that no datatype has, and values where an individual belongs."""
    ranged = {
        rule.atoms[0].predicate
        for rule in program.constraints
        if rule.clash == "datatype" and len(rule.atoms) == 1
    }
    for prop in set(_in_use(relations, OWL.DatatypeProperty)) - ranged:
        values = set(all_values(relations.pairs(prop).values))
        wrong = {value for value in values if isinstance(value, Literal) and is_ill_formed(value)}
        for subject, value in relations.pairs(prop) if wrong else ():
            if isinstance(value, Literal) and value in wrong:
                axiom = _axiom(f"{Literal(value.value)} is not a valid {term_text(value.datatype)}")
                yield "literal", ((subject, prop, value),), axiom
    misplaced = [
        (subject, prop, value)
        for prop in _in_use(relations, OWL.ObjectProperty)
        if relations.pairs(prop).has_literals
        for subject, value in relations.pairs(prop)
        if isinstance(value, Literal)
    ]
    # What rules made of such a value is no further fault, so the least derived property stands.
    misplaced.sort(key=lambda fact: (-len(program.deriving.get((fact[1], 2), ())), str(fact)))
    for fact in {fact[::2]: fact for fact in misplaced}.values():
        axiom = _axiom(f"ObjectProperty: {term_text(fact[1])}, whose values are individuals")
        yield "literal", (fact,), axiom


def _in_use(relations: Relations, kind: NamedNode) -> list[NamedNode]:
    declared = (prop for prop in relations.members(kind) if isinstance(prop, NamedNode))
    return [prop for prop in declared if relations.size((prop, 2))]


def _of_identity(identity: Identity, assumed: dict[RelationRow, RuleSource]) -> Iterator[_Found]:
    def same(one: Term, other: Term) -> tuple[Triple, ...]:
        return () if one == other else ((cast(Node, one), OWL.sameAs, other),)

    stated = identity.relations.pairs(OWL.differentFrom)
    itself = _axiom("nothing is different from itself")
    for one, other in stated:
        if identity.same(one, other) and (one != other or one not in identity.groups):
            yield _SAME_YET_DIFFERENT, (*same(one, other), (one, OWL.differentFrom, other)), itself
    for members, source in identity.program.all_different:
        first: dict[Term, Term] = {}
        for member in members:
            if (group := identity.names(member)[0]) in first:
                yield _SAME_YET_DIFFERENT, same(first[group], member), source
            first[group] = member
    for (a, b), source in assumed.items():
        if identity.same(a, b) and not any(identity.stated_different(a, b)):
            yield _SAME_YET_DIFFERENT, same(a, b), source


def _axiom(sentence: str) -> RuleSource:
    return RuleSource(None, sentence, None)

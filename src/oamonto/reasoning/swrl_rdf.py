"""SWRL as RDF, the way that Protégé saves it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from typing import cast

from pyoxigraph import BlankNode, Literal, NamedNode, Variable

from oamonto.cache import digest
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Term, Triple, local_name
from oamonto.graph.vocabulary import HOME, OWL, RDF, RDFS, SWRL, XSD, Namespace
from oamonto.mechanics.topology import reachable
from oamonto.reasoning.builtins.registry import is_of_queries
from oamonto.reasoning.rules import (
    Argument,
    Atom,
    Call,
    Compound,
    Condition,
    Expression,
    Member,
    RuleSource,
    SwrlRule,
    variables,
)
from oamonto.reasoning.schema import DEFINITIONS, RESTRICTIONS, Schema, UnusableError
from oamonto.reasoning.swrl_text import variable
from oamonto.reasoning.wording import rule_text

SWRLA = Namespace("http://swrl.stanford.edu/ontologies/3.3/swrla.owl#")
VARIABLES = Namespace(HOME + "variables#")

_INDIVIDUAL_ATOMS = {
    OWL.sameAs: SWRL.SameIndividualAtom,
    OWL.differentFrom: SWRL.DifferentIndividualsAtom,
}


def read_rules(nodes: Collection[Node], schema: Schema) -> list[SwrlRule]:
    """The rules that some nodes stand for, but for those that are switched off."""
    annotations = _axiom_annotations(schema.layers[0], schema) if nodes else {}
    rules = []
    for node in nodes:
        reader = _RuleReader(schema, [node, *annotations.get(node, ())])
        if reader.annotation(SWRLA.isRuleEnabled).strip().lower() not in ("false", "0"):
            rules.append(reader.rule(node))
    return rules


def _axiom_annotations(statements: Statements, schema: Schema) -> dict[Term, list[Node]]:
    """Some tools put a rule's annotations on an `owl:Axiom` that points to it."""
    found: dict[Term, list[Node]] = {}
    source = OWL.annotatedSource
    for subject, predicate, value in statements:
        if predicate == source and schema.is_a(value, SWRL.Imp):
            found.setdefault(value, []).append(subject)
    return found


class _RuleReader:
    def __init__(self, schema: Schema, annotated: list[Node]) -> None:
        self.schema = schema
        self.annotated = annotated
        self.variables: dict[Term, Variable] = {}

    def annotation(self, prop: NamedNode) -> str:
        values = (v.value for node in self.annotated for v in self.schema.objects(node, prop))
        return next(values, "")

    def rule(self, node: Node) -> SwrlRule:
        name = self.annotation(RDFS.label) or (
            "" if isinstance(node, BlankNode) else local_name(node)
        )
        place = self.schema.place(node)
        try:
            body, head = (
                tuple(map(self._condition, self.schema.items(self.schema.one(node, side))))
                for side in (SWRL.body, SWRL.head)
            )
        except UnusableError as error:
            if call := self._query_call(node):
                return SwrlRule(name or "without a name", "", (), (call,), place)
            raise RuleSource(name or "without a name", "", place).error(str(error)) from None
        name = name or rule_text(body, head)
        return SwrlRule(name, self.annotation(RDFS.comment), body, head, place)

    def _query_call(self, rule: Node) -> Call | None:
        """What shows a rule that cannot be read to be a saved query."""
        objects, lists = self.schema.objects, (SWRL.body, SWRL.head, RDF.first, RDF.rest)
        nodes = reachable(list[Term]([rule]), lambda n: (o for p in lists for o in objects(n, p)))
        called = (each.value for node in nodes for each in objects(node, SWRL.builtin))
        return next((Call(iri, ()) for iri in called if is_of_queries(iri)), None)

    def _condition(self, node: Term) -> Condition:
        schema = self.schema
        if schema.objects(node, SWRL.builtin):
            called = schema.one(node, SWRL.builtin)
            if not isinstance(called, NamedNode):
                raise UnusableError("a built-in has no IRI")
            listed = schema.items(schema.one(node, SWRL.arguments))
            return Call(called.value, tuple(map(self._argument, listed)))
        first = self._argument(schema.one(node, SWRL.argument1))
        if schema.objects(node, SWRL.classPredicate) or schema.objects(node, SWRL.dataRange):
            cls = schema.expression(schema.one(node, SWRL.classPredicate, SWRL.dataRange))
            return Atom(cls, (first,)) if isinstance(cls, NamedNode) else Member(cls, (first,))
        args = first, self._argument(schema.one(node, SWRL.argument2))
        for predicate, kind in _INDIVIDUAL_ATOMS.items():
            if schema.is_a(node, kind):
                return Atom(predicate, args)
        prop = schema.expression(schema.one(node, SWRL.propertyPredicate))
        while isinstance(prop, Compound) and prop.kind == "inverse":
            prop, args = prop.parts[0], args[::-1]
        if not isinstance(prop, NamedNode):
            raise UnusableError("a property atom has no property")
        return Atom(prop, args)

    def _argument(self, term: Term) -> Argument:
        if isinstance(term, Literal) or not self.schema.is_a(term, SWRL.Variable):
            return term
        if term not in self.variables:
            name = local_name(term) or "v"
            # Two variables may differ in their namespace alone.
            while variable(name) in self.variables.values():
                name += "_"
            self.variables[term] = variable(name)
        return self.variables[term]


def write_rules(rules: Iterable[SwrlRule], schema: Schema) -> Iterator[Triple]:
    """Rules as triples, with blank nodes that are named alike in every run."""
    declared: dict[Triple, None] = {}
    for rule in rules:
        writer = _RuleWriter(schema, digest([rule.name, rule_text(rule.body, rule.head)])[:12])
        writer.rule(rule)
        yield from writer.triples
        declared[SWRLA.isRuleEnabled, RDF.type, OWL.AnnotationProperty] = None
        for each in variables((*rule.body, *rule.head)):
            declared[VARIABLES[each.value], RDF.type, SWRL.Variable] = None
    yield from declared


class _RuleWriter:
    def __init__(self, schema: Schema, stem: str) -> None:
        self.schema = schema
        self.triples: list[Triple] = []
        self._blanks = (BlankNode(f"rule{stem}n{number}") for number in count())
        self._data: set[Argument] = set()

    def rule(self, rule: SwrlRule) -> None:
        tests = [c for c in rule.body if isinstance(c, Call) or self._is_data_range(c)]
        self._data = set(variables(tests))
        for atom in rule.body:
            if isinstance(atom, Atom) and self.schema.is_data_property(atom.predicate):
                self._data.add(atom.args[1])
        said: dict[NamedNode, Term] = {
            RDFS.label: Literal(rule.name),
            SWRLA.isRuleEnabled: Literal(True),
        }
        if rule.comment:
            said[RDFS.comment] = Literal(rule.comment)
        for side, conditions in ((SWRL.body, rule.body), (SWRL.head, rule.head)):
            said[side] = self._list([self._condition(c) for c in conditions], SWRL.AtomList)
        self._node(SWRL.Imp, said)

    def _node(self, kind: NamedNode | None, said: dict[NamedNode, Term]) -> Node:
        node = next(self._blanks)
        self.triples += [(node, RDF.type, kind)] if kind else []
        self.triples += [(node, predicate, value) for predicate, value in said.items()]
        return node

    def _list(self, items: Sequence[Term], kind: NamedNode | None = None) -> Node:
        rest: Node = RDF.nil
        for item in reversed(items):
            rest = self._node(kind, {RDF.first: item, RDF.rest: rest})
        return rest

    def _is_data_range(self, condition: Condition) -> bool:
        return not isinstance(condition, Call) and self.schema.is_data_range(condition[0])

    def _condition(self, condition: Condition) -> Node:
        args = [VARIABLES[a.value] if isinstance(a, Variable) else a for a in condition.args]
        if isinstance(condition, Call):
            said = {
                SWRL.builtin: NamedNode(condition.builtin),
                SWRL.arguments: self._list(args, RDF.List),
            }
            return self._node(SWRL.BuiltinAtom, dict(said))
        ends = dict(zip((SWRL.argument1, SWRL.argument2), args, strict=False))
        what = self._expression(condition[0])
        if self._is_data_range(condition):
            return self._node(SWRL.DataRangeAtom, {SWRL.dataRange: what, **ends})
        if len(args) == 1:
            return self._node(SWRL.ClassAtom, {SWRL.classPredicate: what, **ends})
        if what in _INDIVIDUAL_ATOMS:
            return self._node(_INDIVIDUAL_ATOMS[cast(NamedNode, what)], ends)
        value = condition.args[1]
        is_data = (
            isinstance(value, Literal) or value in self._data or self.schema.is_data_property(what)
        )
        kind = SWRL.DatavaluedPropertyAtom if is_data else SWRL.IndividualPropertyAtom
        return self._node(kind, {SWRL.propertyPredicate: what, **ends})

    def _expression(self, expression: Expression) -> Term:
        if not isinstance(expression, Compound):
            return expression
        kind, parts = expression.kind, [self._expression(part) for part in expression.parts]
        is_data = self.schema.is_data_range(expression)
        cls = RDFS.Datatype if is_data else OWL.Class
        if kind == "inverse":
            return self._node(None, {OWL.inverseOf: parts[0]})
        if kind == "not":
            return self._node(
                cls, {OWL.datatypeComplementOf if is_data else OWL.complementOf: parts[0]}
            )
        if kind == "facets":
            pairs = zip(parts[1::2], parts[2::2], strict=True)
            facets = [self._node(None, {cast(NamedNode, facet): limit}) for facet, limit in pairs]
            return self._node(
                cls, {OWL.onDatatype: parts[0], OWL.withRestrictions: self._list(facets)}
            )
        if kind in DEFINITIONS.values():
            return self._node(cls, {_keys(DEFINITIONS, kind)[0]: self._list(parts)})
        return self._node(
            OWL.Restriction, {OWL.onProperty: parts[0], **self._restriction(expression, parts)}
        )

    def _restriction(self, compound: Compound, parts: list[Term]) -> dict[NamedNode, Term]:
        plain, *qualified = _keys(RESTRICTIONS, compound.kind)
        if not qualified:
            return {plain: parts[1] if parts[1:] else Literal(True)}
        number = Literal(parts[2].value, datatype=XSD.nonNegativeInteger)
        if parts[1] in (OWL.Thing, RDFS.Literal):
            return {plain: number}
        on = OWL.onDataRange if self.schema.is_data_range(compound.parts[1]) else OWL.onClass
        return {qualified[0]: number, on: parts[1]}


def _keys(table: dict[NamedNode, str], word: str) -> list[NamedNode]:
    return [key for key, value in table.items() if value == word]

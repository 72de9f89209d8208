"""Compiling an ontology and a product's own axioms and rules into one program."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property, lru_cache
from pathlib import Path

from pyoxigraph import Literal, NamedNode

from oamonto.cache import cached
from oamonto.errors import Place
from oamonto.graph.shipped import shipped_digest, shipped_ontology
from oamonto.graph.statements import RuleText, Statements
from oamonto.graph.terms import Node, Term, Triple
from oamonto.graph.vocabulary import OWL, RDFS
from oamonto.reasoning.axioms import AxiomReader
from oamonto.reasoning.lowering import Lowering
from oamonto.reasoning.names import Signature
from oamonto.reasoning.ordering import Schedule, schedule_of
from oamonto.reasoning.packing import Packed, pack, unpack
from oamonto.reasoning.rules import (
    Atom,
    Call,
    Condition,
    Relation,
    Rule,
    RuleSource,
    SwrlRule,
    Unused,
)
from oamonto.reasoning.schema import Schema
from oamonto.reasoning.swrl import lower_rules


@dataclass
class Program:
    """All that the engine needs to know of the axioms and rules."""

    rules: list[Rule] = field(default_factory=list)
    constraints: list[Rule] = field(default_factory=list)
    """The rules without a head."""
    unused: list[Unused] = field(default_factory=list)
    """The axioms and rules, or parts of them, from which the engine draws nothing."""
    uniquely_named: list[NamedNode] = field(default_factory=list)
    """The classes whose members differ unless they are known to be the same."""
    all_different: list[tuple[list[Term], RuleSource]] = field(default_factory=list)
    disjoint: list[tuple[list[NamedNode], Place | None]] = field(default_factory=list)
    """Groups of named classes, no two of which share a member."""

    @cached_property
    def schedule(self) -> Schedule:
        return schedule_of(self.rules)

    @cached_property
    def deriving(self) -> dict[Relation, list[Rule]]:
        """The rules that conclude each class and property."""
        found = defaultdict(list)
        for rule in self.rules:
            for relation in dict.fromkeys(atom.relation for atom in rule.head):
                found[relation].append(rule)
        return dict(found)


def compile_program(ontology: Statements, asserted: Statements) -> Program:
    """The program for an ontology, which must not change afterwards, and a product's statements.

    The ontology's own cardinalities are left to the shapes, so they never merge individuals.
    Raises InputError for a rule that is malformed or unsafe, or that uses an unknown term.
    """
    base = _compile_ontology(ontology)
    own = _compile(asserted, ontology)
    if own == Program():
        return base
    # A file may carry a copy of the ontology's rules.
    known = {_meaning(rule) for rule in base.rules + base.constraints}
    return Program(
        base.rules + [rule for rule in own.rules if _meaning(rule) not in known],
        base.constraints + [rule for rule in own.constraints if _meaning(rule) not in known],
        base.unused + own.unused,
        base.uniquely_named + own.uniquely_named,
        base.all_different + own.all_different,
        base.disjoint + own.disjoint,
    )


def own_rules(ontology: Statements, asserted: Statements) -> list[Rule]:
    """The rules and axioms with a conclusion that a product adds to the ontology's."""
    return compile_program(ontology, asserted).rules[len(_compile_ontology(ontology).rules) :]


def rules_to_triples(
    texts: Iterable[RuleText], *ontologies: Statements, with_built_ins: bool | None = None
) -> Iterator[Triple]:
    """Rules in text as SWRL's RDF, with their names and comments, as Protégé writes them.

    The ontologies give the rules' terms; the first also gives the namespace of `:`.
    `with_built_ins` keeps only the rules that have a built-in, test a value or read an
    annotation, or only the others.
    """
    from oamonto.reasoning.swrl_rdf import write_rules
    from oamonto.reasoning.swrl_text import parse_rules

    schema = Schema(*ontologies)

    def is_beyond_hermit(atom: Condition) -> bool:
        if isinstance(atom, Call) or schema.is_data_range(atom[0]):
            return True
        is_annotation = isinstance(atom, Atom) and schema.is_a(atom[0], OWL.AnnotationProperty)
        return is_annotation or atom[0] in (RDFS.label, RDFS.comment)

    def is_wanted(rule: SwrlRule) -> bool:
        # HermiT guesses at `isDetected(?mate, true)`, then tests each guess on the whole product.
        compares = any(isinstance(arg, Literal) for atom in rule.body for arg in atom.args)
        is_apart = compares or any(map(is_beyond_hermit, (*rule.body, *rule.head)))
        return with_built_ins in (None, is_apart)

    # A saved query that could not be read has no body to write.
    rules = [r for r in parse_rules(texts, Signature(schema)) if r.body or r.head[0].args]
    return write_rules(filter(is_wanted, rules), schema)


@lru_cache(maxsize=4)
def _compile_ontology(ontology: Statements) -> Program:
    if ontology is not shipped_ontology():
        return _compile(ontology, None)

    def build() -> Packed:
        program = _compile(ontology, None)
        return pack([program.schedule, *(getattr(program, each.name) for each in fields(Program))])

    schedule, *parts = unpack(cached("program", [shipped_digest()], build))
    program = Program(*parts)
    program.schedule = schedule
    return program


def _compile(statements: Statements, ontology: Statements | None) -> Program:
    schema = Schema(statements) if ontology is None else Schema(statements, ontology)
    lowering = Lowering(schema, merging=ontology is not None)
    axioms = AxiomReader(lowering)
    axioms.read(statements, ontology)
    if axioms.rule_nodes or statements.rule_texts:
        _lower_swrl(axioms.rule_nodes, statements.rule_texts, lowering)
    return Program(
        [rule for rule in lowering.rules if rule.head],
        [rule for rule in lowering.rules if not rule.head],
        list(dict.fromkeys(lowering.unused)),
        axioms.uniquely_named,
        axioms.all_different,
        axioms.disjoint,
    )


def _lower_swrl(nodes: dict[Node, None], texts: list[RuleText], lowering: Lowering) -> None:
    from oamonto.reasoning.swrl_rdf import read_rules
    from oamonto.reasoning.swrl_text import parse_rules

    names = Signature(lowering.schema)
    written = read_rules(nodes, lowering.schema) + parse_rules(texts, names)
    lower_rules(written, names, lowering)
    files = {rule.place.file for rule in written if rule.place}
    lowering.unused += (
        Unused(Path(text.file).name, Place(text.file), "the file holds no rule")
        for text in texts
        if text.file not in files
    )


def _meaning(rule: Rule) -> object:
    return frozenset(rule.body), frozenset(rule.head)

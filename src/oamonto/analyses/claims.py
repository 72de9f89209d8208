"""Reading a fact as a person types it: `sunGear connectedTo planetGear1`."""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import cast

from pyoxigraph import DefaultGraph, Literal, NamedNode

from oamonto.errors import InputError, did_you_mean
from oamonto.graph.facts import Facts
from oamonto.graph.shipped import shipped_ontology
from oamonto.graph.terms import Node, Term, Triple, local_name, natural, to_value
from oamonto.graph.vocabulary import OAM, OWL, RDF, XSD
from oamonto.mechanics.precision import NOISE
from oamonto.reasoning.names import Signature
from oamonto.reasoning.schema import Schema
from oamonto.reasoning.sentences import is_of_design, unit_of
from oamonto.reasoning.tokens import unquote
from oamonto.reasoning.values import same_cell

_WORD = re.compile(r"""("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')(\^\^\S+|@[\w-]+)?(?!\S)|\S+""")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")


@dataclass(frozen=True)
class Claim:
    """A fact that was asked about. Its value is None where any will do."""

    subject: Node
    predicate: NamedNode
    value: Term | None
    matches: list[Triple]
    """The facts in the graph that are meant."""
    others: list[Triple]
    """All that is said of the subject by the property."""


def read_claim(facts: Facts, text: str) -> Claim:
    """Things go by the user's names, local names, prefixed names or IRIs. `a` is `rdf:type`."""
    words = [match[0] for match in _WORD.finditer(text.strip().removesuffix(" ."))]
    if words[1:3] in (["is", "a"], ["is", "an"]):
        words[1:3] = ["a"]
    has_unit = len(words) == 4 and _NUMBER.fullmatch(words[2])
    if len(words) not in (2, 3) and not has_unit:
        raise InputError(
            f"a fact is a subject, a property and a value, as in 'gear connectedTo shaft', and not "
            f"'{text}'; put a name with spaces in quotes"
        )
    reader = _ClaimReader(facts)
    subjects = reader.things(words[0])
    predicate = RDF.type if words[1] in ("a", "type") else reader.term(words[1], 2)
    if has_unit and words[3] != (unit := unit_of(predicate, facts.store)):
        raise InputError(f"give {words[1]} as a plain number{f' of {unit}' if unit else ''}")
    claims = [reader.claim(subject, predicate, "".join(words[2:3])) for subject in subjects]
    return next((claim for claim in claims if claim.matches), claims[0])


class _ClaimReader:
    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.names = Signature(Schema(facts.asserted, shipped_ontology()))

    def claim(self, subject: Node, predicate: NamedNode, word: str) -> Claim:
        quads = self.facts.store.quads_for_pattern(subject, predicate, None, DefaultGraph())
        values = sorted((cast(Term, quad.object) for quad in quads), key=lambda v: natural(str(v)))
        if predicate == RDF.type:
            values = [value for value in values if isinstance(value, NamedNode)]
        stored = [(subject, predicate, value) for value in values]
        if word[:1] in ("", "?"):
            return Claim(subject, predicate, None, stored, [])
        meant = self.values(word, predicate, values)
        return Claim(subject, predicate, meant[0], [f for f in stored if f[2] in meant], stored)

    def things(self, word: str) -> list[Node]:
        """All that goes by a name. A part and its design may share one."""
        name = _plain(word)
        iri = self._iri(word)
        if iri and self._is_used(iri):
            return [iri]
        found = (
            self.facts.matching(name) or self.names.individuals(name) or self.names.predicates(name)
        )
        computed = self._iri(":" + word)
        if not found and computed and self._is_used(computed):
            return [computed]
        if not found:
            raise InputError(f"nothing is named '{name}'{self._hint(name.removeprefix(':'))}")
        occurrences = [node for node in found if not is_of_design(node, self.facts.store)]
        return [*occurrences, *(node for node in found if node not in occurrences)]

    def _hint(self, name: str) -> str:
        """For a name that begins like a verdict's, the nearest of those. Else any near name."""
        if not name.startswith("replace."):
            return self.names.suggest_individual(name)
        verdicts = sorted(map(local_name, self.facts.instances(OAM.Replacement)), key=natural)
        return did_you_mean(name, verdicts, cutoff=0) or (
            "; these files hold no verdict, so give the one that 'oamonto replace -o' wrote"
        )

    def term(self, word: str, arity: int) -> NamedNode:
        """A class, or a property."""
        name, iri = _plain(word), self._iri(word)
        if iri and (iri in self.names.terms[arity] or self._is_used(iri) or iri in OWL):
            return iri
        found = [] if iri else self.names.predicates(name, arity)
        # What only a rule or a hook introduces is known from the graph alone.
        query = f"SELECT DISTINCT ?term {{ {'?x a ?term' if arity == 1 else '?x ?term ?y'} }}"
        used = [] if found else [row.term for row in self.facts.select(query)]
        found = found or [
            t
            for t in used
            if isinstance(t, NamedNode) and re.search(f"[#/]{re.escape(name)}$", t.value)
        ]
        if not found:
            hint = self.names.suggest_predicate(name.rpartition(":")[2])
            raise InputError(f"no {'class' if arity == 1 else 'property'} is named '{name}'{hint}")
        return self.names.choose(name, found, self.names.base)

    def values(self, word: str, predicate: NamedNode, stored: list[Term]) -> list[Term]:
        """The terms that a word may mean as the value of a property."""
        if predicate == RDF.type:
            return [self.term(word, 1)]
        literals = [term for term in stored if isinstance(term, Literal)]
        is_data = literals or self.names.schema.is_data_property(predicate)
        if not is_data:
            try:
                return list(self.things(word))
            except InputError:
                if stored or self.names.schema.is_a(predicate, OWL.ObjectProperty):
                    raise
        typed = self._literal(word)
        exact = [each for each in literals if each.value == typed.value or same_cell(each, typed)]
        return [*(exact or [each for each in literals if _rounds_to(each, typed.value)]), typed]

    def _literal(self, word: str) -> Literal:
        if _NUMBER.fullmatch(word):
            return Literal(word, datatype=XSD.double if "e" in word.lower() else XSD.decimal)
        if word.lower() in ("true", "false"):
            return Literal(word.lower() == "true")
        datatype = self._iri(word.rpartition("^^")[2]) if '"^^' in word else None
        return Literal(_plain(word), datatype=datatype or XSD.string)

    def _iri(self, word: str) -> NamedNode | None:
        prefix, colon, rest = word.partition(":")
        with suppress(ValueError):
            if colon and prefix in self.facts.prefixes:
                return NamedNode(self.facts.prefixes[prefix] + rest)
            if word.startswith("<") or rest.startswith("//"):
                return NamedNode(word.strip("<>"))
        return None

    def _is_used(self, node: NamedNode) -> bool:
        places = ((node, None, None), (None, node, None), (None, None, node))
        return any(next(self.facts.store.quads_for_pattern(*place), None) for place in places)


def _plain(word: str) -> str:
    match = _WORD.fullmatch(word)
    return unquote(match[1]) if match and match[1] else word


def _rounds_to(literal: Literal, typed: str) -> bool:
    """Whether a number is the typed one to three or more digits, as results are shown."""
    value = to_value(literal)
    if (
        not _NUMBER.fullmatch(typed)
        or isinstance(value, bool)
        or not isinstance(value, int | float)
    ):
        return False
    _, digits, exponent = Decimal(typed).as_tuple()
    margin = 0.5 * float(f"1e{exponent}") if len(digits) >= 3 else 0
    return abs(value - float(typed)) <= max(margin, NOISE * abs(value))

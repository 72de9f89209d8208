"""The statements in the files from which some inferred facts follow."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from pyoxigraph import Literal

from oamonto.errors import Place
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Triple
from oamonto.graph.vocabulary import RDF
from oamonto.mechanics.topology import reachable
from oamonto.reasoning.engine import Reasoner
from oamonto.reasoning.proofs import Prover
from oamonto.reasoning.values import same_cell


class Origin(NamedTuple):
    fact: Triple
    place: Place | None
    axiom: str
    """The domain or range by which this use of a property gives something a class, if any."""


class Tracer:
    """Follows proofs down to what is asserted."""

    def __init__(self, asserted: Statements, reasoner: Reasoner) -> None:
        self._asserted, self._reasoner = asserted, reasoner

    def origins(self, goals: Iterable[Triple]) -> list[Origin]:
        """Those that give a class by a property come first: a slip is most often there."""
        axioms = dict.fromkeys(goals, "")
        for goal in axioms:
            self._prover.prove(goal)

        def premises(fact: Triple) -> Iterator[Triple]:
            if step := self._prover.proved.get(fact):
                by_use = fact[1] == RDF.type and all(p[1] != RDF.type for p in step.premises)
                own = step.source.sentence if by_use and not step.source.name else ""
                for premise in step.premises:
                    axioms.setdefault(premise, own or axioms[fact])
                    yield premise

        facts = reachable(axioms, premises)
        found = [
            Origin(fact, self._asserted.place_of_fact(*fact), axioms[fact])
            for fact in facts
            if self._is_asserted(fact)
        ]
        return sorted(found, key=lambda origin: not origin.axiom)

    @cached_property
    def _prover(self) -> Prover:
        def is_given(fact: Triple) -> bool:
            # What no rule concludes has come from a hook.
            relation = (fact[2], 1) if fact[1] == RDF.type else (fact[1], 2)
            return self._is_asserted(fact) or relation not in self._reasoner.program.deriving

        return Prover(self._reasoner, is_given)

    def _is_asserted(self, fact: Triple) -> bool:
        said = self._asserted.objects(*fact[:2])
        if not isinstance(fact[2], Literal):
            return fact[2] in said
        # The store has its own spelling of a value.
        return any(same_cell(term, fact[2]) for term in said)

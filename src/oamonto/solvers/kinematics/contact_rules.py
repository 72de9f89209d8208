"""Asking the rules about sets of contacts, while the joints of a CAD model are being read.

A merge of two bodies changes every later measurement, and a rule cannot take a fact back. So each
set is put to the product's rules in a graph on the side. Only those sets that decide a connection
become facts of the product, where the same rules conclude the same, and `why` finds them.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import count, takewhile

from pyoxigraph import NamedNode

from oamonto.errors import InputError, did_you_mean
from oamonto.graph.facts import Facts, reading
from oamonto.graph.graph import Graph
from oamonto.graph.shipped import shipped_ontology
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Fact, Node, child, short, to_term
from oamonto.graph.vocabulary import OAM, PREFIXES, RDF, RDFS
from oamonto.mechanics.joints.verdicts import ContactVerdict, Effect, Measured, SeatRating
from oamonto.reasoning.engine import Reasoner
from oamonto.reasoning.program import Program, compile_program
from oamonto.reasoning.rules import Rule

_RULINGS = (Effect.FIXED, Effect.SLIDES, Effect.STOPS, Effect.NOTHING, Effect.TURNS)
_SUGGESTIONS = list(takewhile(lambda effect: effect is not Effect.HELD, Effect))
_CONCLUDED = (
    *(OAM.ruledAs, OAM.suggests, OAM.precedence, OAM.servesAs),
    *(OAM.seatGrade, OAM.seatMerit, OAM.prefersSmallerBody),
)
_Answer = dict[NamedNode, frozenset[str]]


class ContactRules:
    """The product's rules, for measurements that are not among its facts."""

    def __init__(self, facts: Facts, mates: Sequence[Node]) -> None:
        self._mates, self._numbers = mates, count()
        self._known: dict[object, _Answer] = {}
        self._program, own = _program(facts)
        # The shipped rules read measurements alone, so like sets share an answer. Others may read
        # any fact, and must be asked again when such a fact changes.
        read = {atom.relation for rule in own for atom in rule.atoms}
        self.key = own, {r: facts.instances(r[0]) if r[1] == 1 else facts.index(r[0]) for r in read}
        """Equal for two of these that give the same answers."""
        self._graph = facts.graph if own or self._names_contacts() else None

    @property
    def read_the_product(self) -> bool:
        """Whether an answer may rest on more than the measurements and the shipped rules."""
        return self._graph is not None

    @cached_property
    def _reasoner(self) -> Reasoner | None:
        """One that knows the whole product, if any rule needs that."""
        graph = self._graph
        return Reasoner(self._program, graph.copy()) if isinstance(graph, Graph) else None

    def verdicts(self, sets: Sequence[Measured]) -> list[list[ContactVerdict]]:
        found = []
        for each, answer in zip(sets, self._answers(sets), strict=True):
            ruled = _effects(answer[OAM.ruledAs], _RULINGS, "ruledAs")
            effects = ruled or _effects(answer[OAM.suggests], _SUGGESTIONS, "suggests")
            ranks = {} if ruled else _ranks(answer[OAM.precedence])
            verdicts = (
                ContactVerdict(effect, each, bool(ruled), ranks.get(effect, len(ranks)))
                for effect in effects
            )
            found.append(sorted(verdicts, key=lambda verdict: verdict.rank))
        return found

    def roles(self, bodies: Sequence[Measured]) -> list[frozenset[str]]:
        return [answer[OAM.servesAs] for answer in self._answers(bodies)]

    def ratings(self, seats: Sequence[Measured]) -> list[SeatRating]:
        return [
            SeatRating(
                min(_numbers(answer, OAM.seatGrade), default=math.inf),
                sum(_numbers(answer, OAM.seatMerit)),
                "true" in answer[OAM.prefersSmallerBody],
            )
            for answer in self._answers(seats)
        ]

    def _names_contacts(self) -> bool:
        """Whether any rule looks at the mates of a set. An axiom has one atom."""
        bodies = (rule.body for rule in self._program.rules if rule.body[1:])
        return any(atom[0] == OAM.hasContact for body in bodies for atom in body)

    def _answers(self, sets: Sequence[Measured]) -> list[_Answer]:
        keys = [(each, each.contacts) if self._reasoner else each for each in sets]
        new = {key: each for key, each in zip(keys, sets, strict=True) if key not in self._known}
        if new:
            nodes = {key: OAM[f"trial-{next(self._numbers)}"] for key in new}
            reasoner = self._reasoner or Reasoner(self._program, Graph())
            mates = self._mates if self._reasoner else None
            reasoner.add(
                (subject, prop, to_term(value))
                for key, each in new.items()
                for subject, prop, value in measured_facts(nodes[key], each, mates)
            )
            for prop in _CONCLUDED:
                values = reasoner.relations.graph.values(prop)
                for key, node in nodes.items():
                    words = frozenset(word.value for word in values.get(node, ()))
                    self._known.setdefault(key, {})[prop] = words
        return [self._known[key] for key in keys]


@reading
def _program(facts: Facts) -> tuple[Program, list[Rule]]:
    """All rules, and those that the product's own files add."""
    whole, shipped = (
        compile_program(shipped_ontology(), s) for s in (facts.asserted, Statements())
    )
    return whole, whole.rules[len(shipped.rules) :]


def measured_facts(
    node: Node,
    measured: Measured,
    mates: Sequence[Node] | None,
    name_of: Callable[[int], str] | None = None,
) -> Iterator[Fact]:
    """A set's measurements and its mates. `name_of` gives the name of a part, for its body."""
    yield node, RDF.type, OAM[measured.kind]
    if mates:
        yield from ((node, OAM.hasContact, mates[number]) for number in measured.contacts)
    if name_of and measured.part is not None:
        yield node, RDFS.label, f"the body of {name_of(measured.part)}"
    for name, value in measured.values:
        if isinstance(value, Measured):
            yield node, OAM[name], child(node, name)
            yield from measured_facts(child(node, name), value, mates, name_of)
        else:
            yield node, OAM[name], value


def _effects(words: frozenset[str], known: Sequence[Effect], prop: str) -> list[Effect]:
    if unknown := sorted(words.difference(known)):
        hint = did_you_mean(unknown[0], known) or f"; write one of {', '.join(known)}"
        raise InputError(f"a rule concludes {prop} '{unknown[0]}', which is no effect{hint}")
    return [effect for effect in known if effect in words]


@cache
def _ranks(orders: frozenset[str]) -> dict[str, int]:
    """The place of each effect in a precedence. Where rules give several, its earliest."""
    places = (each for order in orders for each in enumerate(order.split(",")))
    return {word.strip(): place for place, word in sorted(places, reverse=True)}


def _numbers(answer: _Answer, prop: NamedNode) -> list[float]:
    try:
        return [float(word) for word in answer[prop]]
    except ValueError:
        raise InputError(f"a rule concludes an {short(prop, PREFIXES)} that is no number") from None

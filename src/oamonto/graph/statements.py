"""What the files assert, each triple with the place where it was written."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import starmap
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from pyoxigraph import Literal, NamedNode, Quad

from oamonto.errors import Place
from oamonto.graph.accounts import Account
from oamonto.graph.graph import Batch, Relation, by_relation
from oamonto.graph.terms import Node, Term, Triple, Value, to_term
from oamonto.graph.vocabulary import HOME, RDF, RDFS

if TYPE_CHECKING:
    from oamonto.mechanics.geometry.solids import Solid

UNNAMED_BASE = HOME + "product/unnamed#"

Saying: TypeAlias = tuple[NamedNode, Term, Place | None]
"""A property and a value. Without a place it has that of its subject."""

_CROWD = 100


@dataclass(frozen=True, slots=True)
class RuleText:
    """The text of a file of SWRL rules."""

    text: str
    file: str


@dataclass(frozen=True, slots=True)
class Omission:
    """Something that a file points to and that could not be read. It becomes a warning."""

    code: str
    subject: str
    message: str
    remedy: str
    place: Place | None


class Statements:
    """Asserted triples by subject, in the order in which they were made."""

    def __init__(self) -> None:
        self.base = UNNAMED_BASE
        """The namespace that `:` stands for."""
        self.prefixes: dict[str, str] = {}
        self.rule_texts: list[RuleText] = []
        self.files: list[Path] = []
        """Every file that was read, imported and linked ones too."""
        self.named_files: list[Path] = []
        """The files that the user named."""
        self.omissions: list[Omission] = []
        self.accounts: list[Account] = []
        """How each sheet, robot or CAD file was read."""
        self.solids: dict[str, Solid] = {}
        """The faces of designs read from CAD files, by their `oam:shapeDigest`."""
        self._about: dict[Node, list[Saying]] = {}
        self._crowded: dict[Node, dict[NamedNode, list[Term]]] = {}
        """An index for subjects of which much is said, made when they are first asked about."""
        self._relations: dict[Relation, Batch] | None = None

    def add(
        self, subject: Node, predicate: NamedNode, value: Value, place: Place | None = None
    ) -> None:
        """Assert a triple. Without a place it has that of its subject."""
        term = value if type(value) is NamedNode else to_term(value)
        self._about.setdefault(subject, []).append((predicate, term, place))
        self._relations = None
        if self._crowded and subject in self._crowded:
            self._crowded[subject].setdefault(predicate, []).append(term)

    def describe(self, subject: Node, said: Iterable[Saying]) -> None:
        """Assert several triples of one subject."""
        self._about.setdefault(subject, []).extend(said)
        self._relations = None
        if self._crowded:
            self._crowded.pop(subject, None)

    def extend(self, triples: Iterable[Triple], place: Place) -> None:
        """Assert many triples that stand in one place."""
        self._crowded.clear()
        self._relations = None
        for subject, predicate, term in triples:
            self._about.setdefault(subject, []).append((predicate, term, place))

    def remove(
        self, subject: Node, predicate: NamedNode | None = None, value: Value | None = None
    ) -> None:
        """Withdraw what is said of a subject: all of it, one property, or one value."""
        term = None if value is None else to_term(value)
        self._crowded.pop(subject, None)
        self._relations = None
        kept = [
            entry
            for entry in self._about.get(subject, ())
            if predicate not in (None, entry[0]) or term not in (None, entry[1])
        ]
        if kept:
            place = self.place_of(subject)
            self._about[subject] = [(p, o, at or place) for p, o, at in kept]
        else:
            self._about.pop(subject, None)

    def about(self, subject: Node) -> list[tuple[NamedNode, Term]]:
        """The properties and values of a subject."""
        return [(predicate, term) for predicate, term, _ in self._about.get(subject, ())]

    def objects(self, subject: Node, predicate: NamedNode) -> list[Term]:
        """The values that a subject has for a property."""
        entries = self._about.get(subject, ())
        if len(entries) < _CROWD:
            return [term for said, term, _ in entries if said == predicate]
        if subject not in self._crowded:
            index: dict[NamedNode, list[Term]] = {}
            for said, term, _ in entries:
                index.setdefault(said, []).append(term)
            self._crowded[subject] = index
        return list(self._crowded[subject].get(predicate, ()))

    def first_node(self, subject: Node, predicate: NamedNode) -> Node | None:
        """The first of those values that is a node."""
        entries = self._about.get(subject, ())
        if len(entries) >= _CROWD:
            entries = [(predicate, term, None) for term in self.objects(subject, predicate)]
        for said, term, _ in entries:
            if said == predicate and type(term) is not Literal:
                return term
        return None

    def by_relation(self) -> Mapping[Relation, Batch]:
        """The triples by their class or property. The result is shared, so do not change it."""
        if self._relations is None:
            self._relations = by_relation(self)
        return self._relations

    def subjects(self) -> list[Node]:
        return list(self._about)

    def describes(self, node: Node) -> bool:
        """Whether anything is said with this node as its subject."""
        return node in self._about

    def place_of(self, node: Node) -> Place | None:
        """Where a node is declared or, failing that, first described."""
        first = None
        for said, _, place in self._about.get(node, ()):
            if place and said in (RDF.type, RDFS.label):
                return place
            first = first or place
        return first

    def place_of_fact(self, subject: Node, predicate: NamedNode, term: Term) -> Place | None:
        """Where a triple was written, as nearly as is known."""
        for said, value, place in self._about.get(subject, ()):
            if place and said == predicate and value == term:
                return place
        return self.place_of(subject)

    def __iter__(self) -> Iterator[tuple[Node, NamedNode, Term]]:
        for subject, entries in self._about.items():
            for predicate, term, _ in entries:
                yield subject, predicate, term

    def __len__(self) -> int:
        return sum(map(len, self._about.values()))

    def quads(self) -> Iterator[Quad]:
        """The triples, ready for a store's default graph."""
        return starmap(Quad, self)

    def update(self, other: "Statements") -> None:
        """Take in the triples, rules, prefixes and files of another set."""
        self._crowded.clear()
        self._relations = None
        for subject, entries in other._about.items():
            self._about.setdefault(subject, []).extend(entries)
        self.prefixes = other.prefixes | self.prefixes
        self.rule_texts += other.rule_texts
        self.files += other.files
        self.named_files += other.named_files
        self.omissions += other.omissions
        self.accounts += other.accounts
        self.solids |= other.solids

    def copy(self) -> "Statements":
        """A copy that can be edited without changing this one."""
        twin = Statements()
        twin.base = self.base
        twin.update(self)
        return twin

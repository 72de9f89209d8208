"""The view of the graph that hooks and analyses read."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache, wraps
from typing import Any, TypeAlias, TypeVar, TypeVarTuple
from weakref import WeakSet

from pyoxigraph import BlankNode, Literal, NamedNode, QuerySolutions, Store

from oamonto.errors import InputError, did_you_mean
from oamonto.graph.arithmetic import with_safe_arithmetic
from oamonto.graph.graph import Graph, StoredGraph
from oamonto.graph.reads import Gains, Reads
from oamonto.graph.rows import Row
from oamonto.graph.sparql import without_dotted_names
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Term, Value, local_name, natural, preferred_text, to_value
from oamonto.graph.vocabulary import CPM, PREFIXES, RDF, RDFS, SKOS

T = TypeVar("T")
Ts = TypeVarTuple("Ts")
_Index: TypeAlias = dict[Node, list[Value]]

_LARGEST = 1e100
_ABSENT: Any = object()
_shared_value = lru_cache(maxsize=16_384)(to_value)
_NODES = (NamedNode, BlankNode)


class _Fetched(dict[NamedNode, T]):
    """What a function gives for each term, fetched when it is first looked up."""

    def __init__(self, fetch: Callable[[NamedNode], T]) -> None:
        self._fetch = fetch

    def __missing__(self, term: NamedNode) -> T:
        found = self[term] = self._fetch(term)
        return found


class Facts:
    """Asserted, inferred and computed facts, with literals as Python values.

    A look-up in a loop is cheap. Lists come in a stable order. Do not change what is returned: it
    may be shared.
    """

    def __init__(self, store: Store | Graph, asserted: Statements) -> None:
        self.graph = store if isinstance(store, Graph) else StoredGraph(store)
        """For the package's own modules. Not a promised name."""
        self.asserted = asserted
        """Only what the files say. A hook that fills in a default asks here what is missing."""
        self.prefixes = asserted.prefixes | PREFIXES | {"": asserted.base}
        self._members = _Fetched(self.graph.members)
        self._ordered: dict[NamedNode, list[Node]] = {}
        self._terms = _Fetched(self.graph.values)
        self._several: defaultdict[NamedNode, _Index] = defaultdict(dict)
        """The values in order, of those subjects that have several."""
        self._pointing: defaultdict[NamedNode, dict[Node, list[Node]]] = defaultdict(dict)
        """The subjects in order, of those nodes that were asked about as values."""
        self._forward: dict[NamedNode, _Index] = {}
        self._backward: dict[NamedNode, dict[Value, list[Node]]] = {}
        self._readings: dict[Callable[..., Any], tuple[dict[Hashable, Any], Reads]] = {}
        self._reads: Reads | None = None
        """Those of the computation that is running."""
        self._watched: WeakSet[Reads] = WeakSet()

    @property
    def store(self) -> Store:
        """All facts in an Oxigraph store, which is filled when it is first asked for."""
        return self.graph.store()

    def instances(self, cls: NamedNode) -> list[Node]:
        """The members of a class."""
        if self._reads:
            self._reads.whole.add(cls)
        if cls not in self._ordered:
            self._ordered[cls] = sorted(self._members[cls], key=str)
        return list(self._ordered[cls])

    def is_a(self, node: Node, cls: NamedNode) -> bool:
        if self._reads:
            self._reads.asked[cls].append(node)
        return node in self._members[cls]

    def values(self, node: Node, prop: NamedNode) -> list[Value]:
        """All values of a node's property."""
        if self._reads:
            self._reads.asked[prop].append(node)
        terms = self._terms[prop].get(node)
        if terms is None:
            return []
        if len(terms) > 1:
            return self._in_order(node, prop, terms)
        return [_shared_value(terms[0]) if type(terms[0]) is Literal else terms[0]]

    def value(self, node: Node, prop: NamedNode) -> Value | None:
        """The first value of a node's property."""
        values = self.values(node, prop)
        return values[0] if values else None

    def nodes(self, node: Node, prop: NamedNode) -> list[Node]:
        """Those values that are nodes."""
        values: list[Any] = self.values(node, prop)
        if len(values) > 1:
            return [each for each in values if isinstance(each, _NODES)]
        return [] if values and not isinstance(values[0], _NODES) else values

    def node(self, node: Node, prop: NamedNode) -> Node | None:
        """The first value that is a node."""
        nodes = self.nodes(node, prop)
        return nodes[0] if nodes else None

    def number(self, node: Node, prop: NamedNode) -> float | None:
        """The value, if there is just one and it is a finite number."""
        if self._reads:
            self._reads.asked[prop].append(node)
        if (terms := self._terms[prop].get(node)) is None:
            return None
        if len(terms) == 1:
            value = _shared_value(terms[0])
        elif len(set(values := self._in_order(node, prop, terms))) == 1:
            value = values[0]
        else:
            return None
        if type(value) is float or type(value) is int:
            return float(value) if abs(value) <= _LARGEST else None
        return None

    def text(self, node: Node, prop: NamedNode) -> str | None:
        """The first value that is text."""
        return _first(self.values(node, prop), str)

    def flag(self, node: Node, prop: NamedNode) -> bool | None:
        """The first value that is true or false."""
        return _first(self.values(node, prop), bool)

    def subjects(self, prop: NamedNode, value: Value) -> list[Node]:
        """The nodes that have this value for a property."""
        if self._reads:
            self._reads.whole.add(prop)
        if isinstance(value, _NODES):
            known = self._pointing[prop]
            if (subjects := known.get(value)) is None:
                subjects = known[value] = _sorted(self.graph.subjects(prop, value))
            return subjects
        if prop not in self._backward:
            backward = self._backward[prop] = {}
            for subject, terms in sorted(self._terms[prop].items(), key=lambda each: str(each[0])):
                for term in terms:
                    backward.setdefault(_value(term), []).append(subject)
        return self._backward[prop].get(value, [])

    def index(self, prop: NamedNode) -> Mapping[Node, list[Value]]:
        """Every node that has a property, with its values."""
        if self._reads:
            self._reads.whole.add(prop)
        if prop not in self._forward:
            self._forward[prop] = {
                node: self._in_order(node, prop, terms) if terms[1:] else [_value(terms[0])]
                for node, terms in self._terms[prop].items()
            }
        return self._forward[prop]

    def select(self, query: str) -> list[Row]:
        """The answers to a SPARQL SELECT. The usual prefixes and `:` need no declaring."""
        names, answers = self._answers(query)
        if self._reads:
            self._reads.queries[query] = Counter(answers)
        columns = {name: index for index, name in enumerate(names)}
        return [Row(columns, answer) for answer in answers]

    def name(self, node: Node) -> str:
        """What the user calls a node, with as much of its path as tells it from others."""
        return self._naming(node, CPM.name) or self.label(node)

    def label(self, node: Node) -> str:
        """A node's own name, which others may share."""
        return self._naming(node, RDFS.label) or local_name(node)

    def matching(self, name: str, cls: NamedNode = CPM.CoreProductModel) -> list[Node]:
        """The members of a class with this full name, or else this label, alias or IRI."""
        tests: list[Callable[[Node], bool]] = [
            lambda node: self.name(node) == name,
            lambda node: self.label(node) == name or self.name(node).endswith("/" + name),
            lambda node: name in self.values(node, RDFS.label) + self.values(node, SKOS.altLabel),
            lambda node: name.removeprefix(":") in (local_name(node), node.value),
        ]
        each = (list(filter(test, self.instances(cls))) for test in tests)
        found = next(filter(None, each), [])
        # A computed thing, such as a rigid link, may be named after one that the user named.
        return list(filter(self.asserted.describes, found)) or found

    def find(self, name: str, cls: NamedNode = CPM.CoreProductModel) -> Node:
        """The one member of a class that goes by a name. Raises InputError if there is not one."""
        found = self.matching(name, cls)
        if len(found) > 1:
            names = sorted({self.name(node) for node in found}, key=natural)
            if len(names) < len(found):
                names = [":" + local_name(node) for node in found]
            listed = ", ".join(names[:8]) + (", ..." if len(names) > 8 else "")
            raise InputError(f"'{name}' may mean any of {len(found)}: {listed}")
        if not found:
            what = "nothing" if cls == CPM.CoreProductModel else f"no {self.label(cls).lower()}"
            hint = did_you_mean(name, map(self.name, self.instances(cls)))
            if cls == CPM.Artifact:
                what = "no part or assembly"
                hint = hint or "; give the whole name, as 'oamonto bom' lists it"
            raise InputError(f"{what} is named '{name}'{hint}")
        return found[0]

    @contextmanager
    def watching(self) -> Iterator[Reads]:
        """Record what is read within a `with` block."""
        outer, self._reads = self._reads, self._new_reads()
        try:
            yield self._reads
        finally:
            self._reads = outer

    def depend_on(self, reads: Reads) -> None:
        """Let what a finished `watching` block read count for the computation that is running."""
        if self._reads:
            self._reads.shared.add(reads)

    def is_outdated(self, reads: Reads) -> bool:
        """Whether reading the same things would now give other answers."""
        every = reads.with_shared()
        for each in every:
            if each.is_doubtful and not each.is_touched:
                each.is_doubtful, asked = False, each.queries.items()
                each.is_touched = any(Counter(self._answers(q)[1]) != old for q, old in asked)
                each.is_touched = each.is_touched or not all(holds() for holds in each.conditions)
        return any(each.is_touched for each in every)

    def forget(self, gains: Gains) -> None:
        """Drop the indexes and shared results that new facts in the graph have outdated."""
        if not gains:
            return
        for term in (*gains, RDF.type):
            for kept in (self._members, self._ordered, self._terms):
                kept.pop(term, None)
            for index in (self._several, self._pointing, self._forward, self._backward):
                index.pop(term, None)
        for reads in self._watched:
            reads.notice(gains)
        readings = self._readings.items()
        self._readings = {read: each for read, each in readings if not self.is_outdated(each[1])}

    def remembered(self, read: Callable[["Facts", *Ts], T], *args: *Ts) -> T:
        """`read(self, *args)`, worked out again only after something that it read has changed."""
        if (known := self._readings.get(read)) is None:
            known = self._readings[read] = {}, self._new_reads()
        (results, reads), outer = known, self._reads
        if outer:
            outer.shared.add(reads)
        result: T = results.get(args, _ABSENT)
        if result is _ABSENT:
            self._reads = reads
            try:
                result = results[args] = read(self, *args)
            finally:
                self._reads = outer
        return result

    def _new_reads(self) -> Reads:
        self._watched.add(reads := Reads())
        return reads

    def _naming(self, node: Node, prop: NamedNode) -> str | None:
        """Hooks name only the nodes that they make, so a new name outdates no reading."""
        terms = self._terms[prop].get(node)
        if not terms:
            return None
        text = _value(terms[0]) if len(terms) == 1 else None
        return text if isinstance(text, str) else preferred_text(terms)

    def _in_order(self, node: Node, prop: NamedNode, terms: Iterable[Term]) -> list[Value]:
        known = self._several[prop]
        if (values := known.get(node)) is None:
            values = known[node] = sorted(map(_value, terms), key=str)
        return values

    def _answers(self, query: str) -> tuple[list[str], list[tuple[Any, ...]]]:
        query = with_safe_arithmetic(without_dotted_names(query, self.prefixes))
        solutions = self.store.query(query, prefixes=self.prefixes)
        if not isinstance(solutions, QuerySolutions):
            raise TypeError("select takes a SELECT query")
        names = [variable.value for variable in solutions.variables]
        return names, [
            tuple(None if term is None else to_value(term) for term in solution)
            for solution in solutions
        ]


def reading(read: Callable[[Facts, *Ts], T]) -> Callable[[Facts, *Ts], T]:
    """Decorate a function of the facts, so that its results are shared until they change.

    Any further arguments are positional and hashable.
    """

    @wraps(read)
    def shared(facts: Facts, *args: *Ts) -> T:
        return facts.remembered(read, *args)

    return shared


def _sorted(nodes: Sequence[Node]) -> list[Node]:
    return sorted(nodes, key=str) if len(nodes) > 1 else list(nodes)


def _value(term: Term) -> Value:
    return _shared_value(term) if type(term) is Literal else term


def _first(values: list[Value], kind: type[T]) -> T | None:
    for value in values:
        if isinstance(value, kind):
            return value
    return None

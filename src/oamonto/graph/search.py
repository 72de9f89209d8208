"""Answering a planned query from a graph's own sets, a column of values at a time.

Nothing is computed here: Oxigraph works out each expression, once for each distinct set of
arguments, so numbers and text behave as in any other query.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, compress, repeat
from operator import eq, not_
from typing import Any, TypeAlias, cast

from pyoxigraph import Literal, NamedNode, QuerySolutions, Store

from oamonto.graph.graph import Graph
from oamonto.graph.plans import ANYTHING, TYPE, PlanExpression, PlanStep, PropertyPath, QueryPlan
from oamonto.graph.property_table import as_stored
from oamonto.graph.terms import Term
from oamonto.graph.vocabulary import RDF

Cells: TypeAlias = list[Any]
"""For each row a term, or None where there is none. A test gives True, False or None."""
_Ends: TypeAlias = Mapping[Any, Collection[Any]]

_FAN_OUT, _SPARE_ROWS = 16, 20_000
"""A step may make so many rows of each row, and so many more, beyond the facts that it reads."""
_TRUTHS = {True: Literal(True), False: Literal(False)}


class UnsuitedError(Exception):
    """The rows would multiply, or a pattern has no node to start from. A store does better."""


@dataclass(slots=True)
class _Solutions:
    size: int
    columns: dict[str, Cells]

    def cells(self, word: str) -> Cells | None:
        """The column of a variable or a constant, or None for a variable that is not yet bound."""
        if word[0] == "?" or word == ANYTHING:
            return self.columns.get(word)
        return [_constant(word)] * self.size

    def column(self, name: str) -> Cells:
        return self.columns.get(name) or [None] * self.size

    def where(self, truths: Iterable[object]) -> "_Solutions":
        kept = list(compress(range(self.size), truths))
        return self if len(kept) == self.size else self.taken(kept)

    def taken(self, numbers: list[int]) -> "_Solutions":
        each = self.columns.items()
        return _Solutions(
            len(numbers), {n: list(map(cells.__getitem__, numbers)) for n, cells in each}
        )

    def having(self, word: str, cells: Cells) -> "_Solutions":
        """The rows in which a variable or a constant has these values, or can be given them."""
        if (known := self.cells(word)) is not None:
            return self.where(map(eq, known, cells))
        return self if word == ANYTHING else _Solutions(self.size, {**self.columns, word: cells})

    def spread(self, matches: Sequence[Collection[Any]]) -> tuple["_Solutions", Cells]:
        """Each row once for each of its matches, and those matches."""
        found = list(chain.from_iterable(matches))
        if len(found) == self.size and all(matches):
            return self, found
        if len(found) == sum(map(bool, matches)):
            return self.where(matches), found
        numbers = map(repeat, range(self.size), map(len, matches))
        return self.taken(list(chain.from_iterable(numbers))), found


def search(graph: Graph, plan: QueryPlan) -> list[tuple[Term | None, ...]]:
    """The distinct answers, in no order. Raises UnsuitedError if a store should be asked."""
    rows = _PlanRun(graph).run(plan["steps"], _Solutions(1, {}))
    return list(dict.fromkeys(zip(*map(rows.column, plan["selected"]), strict=True)))


class _PlanRun:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def run(self, steps: list[PlanStep], rows: _Solutions) -> _Solutions:
        if any(map(self._lacks_facts, steps)):
            return _Solutions(0, {})
        for step in steps:
            match step if rows.size else None:
                case ["match", subject, path, value]:
                    rows = self._match(rows, subject, path, value)
                case ["filter", expression]:
                    rows = rows.where(self._work_out(expression, rows, is_test=True))
                case ["bind", name, expression]:
                    cells = self._work_out(expression, rows)
                    is_test = expression[0] != "text"
                    rows = rows.having(name, list(map(_TRUTHS.get, cells)) if is_test else cells)
                case ["let", name, term]:
                    rows = rows.having(name, [_constant(term)] * rows.size)
                case ["union", branches]:
                    rows = _together([self.run(branch, rows) for branch in branches])
                case ["optional", inner]:
                    number = f"?{id(step)}"
                    found = self.run(inner, rows.having(number, list(range(rows.size))))
                    matched = set(found.column(number))
                    rest = rows.where(n not in matched for n in range(rows.size))
                    rows = _together([found, rest])
                    rows.columns.pop(number, None)
        return rows

    def _lacks_facts(self, step: PlanStep) -> bool:
        match step:
            case ["match", _, str(path), value] if path[0] == "<":
                is_class = path == TYPE and value[0] == "<"
                return not self._graph.uses(_constant(value if is_class else path))
        return False

    def _match(self, rows: _Solutions, subject: str, path: PropertyPath, value: str) -> _Solutions:
        for name in (subject, path, value):
            if isinstance(name, str) and not all(cells := rows.columns.get(name, ())):
                unbound = rows.where(map(not_, cells))
                unbound = _Solutions(
                    unbound.size, {n: c for n, c in unbound.columns.items() if n != name}
                )
                parts = (part for part in (rows.where(cells), unbound) if part.size)
                return _together([self._match(part, subject, path, value) for part in parts])
        starts, ends = rows.cells(subject), rows.cells(value)
        if isinstance(path, str) and path[0] == "?":
            return self._match_any_property(rows, starts, path, value)
        if not (isinstance(path, str) or subject in rows.columns or value in rows.columns):
            raise UnsuitedError
        if starts is None and ends is None:
            pairs = self._graph.pairs(_constant(path))
            if subject == ANYTHING:
                return self._follow(rows, [pairs.subjects] * rows.size, value)
            rows = self._follow(rows, [pairs.values] * rows.size, subject)
            return rows if value == ANYTHING else self._match(rows, subject, path, value)
        if starts is None:
            starts, ends, path, value = cast(Cells, ends), None, ["^", path], subject
        elif ends is not None and path == TYPE and value[0] == "<":
            return rows.where(map(self._graph.members(ends[0]).__contains__, starts))
        elif ends is not None and isinstance(path, str) and path != TYPE:
            return rows.where(map(self._graph.pairs(_constant(path)).has, starts, ends))
        index = self._index(path, starts, is_forward=True)
        matches = list(map(index.get, starts, repeat(())))
        if ends is not None:
            return rows.where(end in each for end, each in zip(ends, matches, strict=True))
        return self._follow(rows, matches, value)

    def _follow(self, rows: _Solutions, matches: Sequence[Collection[Any]], end: str) -> _Solutions:
        if end == ANYTHING:
            return rows.where(matches)
        if sum(map(len, matches)) > _FAN_OUT * rows.size + _SPARE_ROWS:
            # Matches that no two rows share are no more than the facts.
            distinct = {id(each): len(each) for each in matches}
            _limit(sum(map(len, matches)) - sum(distinct.values()), rows.size)
        rows, found = rows.spread(matches)
        return rows.having(end, found)

    def _match_any_property(
        self, rows: _Solutions, starts: Cells | None, name: str, value: str
    ) -> _Solutions:
        if starts is None:
            raise UnsuitedError
        nodes, said = set(starts), dict[Any, list[tuple[NamedNode, Term]]]()
        known = rows.columns.get(name)
        for prop in set(known) if known else {*self._graph.properties, RDF.type}:
            values = self._types_of(nodes) if prop == RDF.type else self._graph.values(prop)
            for node in values.keys() & nodes:
                said.setdefault(node, []).extend(zip(repeat(prop), values[node]))
        rows, found = rows.spread(list(map(said.get, starts, repeat(()))))
        rows = rows.having("?", found).having(name, [prop for prop, _ in found])
        return rows.having(value, [term for _, term in rows.columns.pop("?")])

    def _index(self, path: PropertyPath, nodes: Iterable[Any], is_forward: bool) -> _Ends:
        """Where a path leads from each of some nodes. It may know of other nodes too."""
        match path:
            case str() if path == TYPE:
                return self._types_of(set(nodes)) if is_forward else self._members_of(set(nodes))
            case str():
                pairs = self._graph.pairs(_constant(path))
                return pairs.values if is_forward else pairs.subjects
            case ["^", inner]:
                return self._index(inner, nodes, not is_forward)
        nodes = set(nodes)
        sign, *parts = path if is_forward else [path[0], *reversed(path[1:])]
        first = self._index(parts[0], nodes, is_forward)
        if sign == "?":
            return {node: {node, *first.get(node, ())} for node in nodes}
        if sign == "|":
            if not (other := self._index(parts[1], nodes, is_forward)):
                return first
            starts = (first.keys() & nodes) | (other.keys() & nodes)
            return {node: {*first.get(node, ()), *other.get(node, ())} for node in starts}
        if sign == "/":
            starts = first.keys() & nodes
            middles = list(chain.from_iterable(map(first.__getitem__, starts)))
            second = self._index(parts[1], middles, is_forward).get
            _limit(sum(map(len, map(second, middles, repeat(())))), len(middles))
            return {n: {end for middle in first[n] for end in second(middle, ())} for n in starts}
        return _closure(nodes, lambda some: self._index(parts[0], some, is_forward), sign == "*")

    def _types_of(self, nodes: set[Any]) -> _Ends:
        unnamed = self._graph.properties.get(RDF.type)
        found = (
            {n: list(unnamed.values[n]) for n in unnamed.values.keys() & nodes} if unnamed else {}
        )
        for cls, members in self._graph.members_among(nodes).items():
            for node in members:
                found.setdefault(node, []).append(cls)
        return found

    def _members_of(self, classes: set[Any]) -> _Ends:
        unnamed = self._graph.properties.get(RDF.type)
        others = unnamed.subjects if unnamed else {}
        return {cls: others.get(cls) or self._graph.members(cls) for cls in classes}

    def _work_out(
        self, expression: PlanExpression, rows: _Solutions, is_test: bool = False
    ) -> Cells:
        match expression:
            case ["not", inner]:
                return list(map({True: False, False: True}.get, self._work_out(inner, rows, True)))
            case ["bound", name]:
                return list(map(bool, rows.column(name)))
            case ["exists", names, steps]:
                shared = {name: rows.columns[name] for name in names if name in rows.columns}
                if not shared:
                    return [self.run(steps, _Solutions(1, {})).size > 0] * rows.size
                numbered = _Solutions(rows.size, {**shared, "?row#": list(range(rows.size))})
                found = set(self.run(steps, numbered).column("?row#"))
                return list(map(found.__contains__, range(rows.size)))
            case ["=" | "sameTerm" as test, one, other]:
                both = rows.column(one), rows.column(other)
                has_values = test == "=" and all(Literal in map(type, each) for each in both)
                if not has_values and all(map(all, both)):
                    return list(map(eq, *both))
                text = "?a = ?b" if test == "=" else "sameTerm(?a, ?b)"
                return _evaluated(text, dict(zip(("?a", "?b"), both, strict=True)), rows.size, True)
        _, text, sources = expression
        arguments = {
            name: rows.column(name) if source is None else self._work_out(source, rows, True)
            for name, source in sources.items()
        }
        return _evaluated(text, arguments, rows.size, is_test)


def _evaluated(text: str, arguments: dict[str, Cells], size: int, is_test: bool) -> Cells:
    """An expression's value in each row. Terms reach Oxigraph as they are, never as text."""
    numbers: dict[tuple[Any, ...], int] = {}
    each = zip(*arguments.values(), strict=True) if arguments else repeat((), size)
    row_numbers = [numbers.setdefault(row, len(numbers)) for row in each]
    distinct = list(numbers)

    def reader(at: int) -> Callable[[Any], Any]:
        cells = [_TRUTHS[row[at]] if type(row[at]) is bool else row[at] for row in distinct]
        return lambda number: cells[int(number.value)]

    readers = {NamedNode(f"urn:oamonto:argument{n}"): reader(n) for n in range(len(arguments))}
    binds = (f"BIND({read}(?_) AS {name})" for read, name in zip(readers, arguments, strict=True))
    query = f"""SELECT ?_ ?_value {{ VALUES ?_ {{ {" ".join(map(str, range(len(distinct))))} }}
        {" ".join(binds)} BIND({f"IF({text}, true, false)" if is_test else text} AS ?_value) }}"""
    values: Cells = [None] * len(distinct)
    for number, value in cast(QuerySolutions, Store().query(query, custom_functions=readers)):
        values[int(number.value)] = value.value == "true" if is_test and value else value
    return list(map(values.__getitem__, row_numbers))


def _closure(nodes: set[Any], step: Callable[[set[Any]], _Ends], has_start: bool) -> _Ends:
    """Where one step or more lead from each node, or with `has_start` none or more."""
    following: dict[Any, Collection[Any]] = {}
    frontier = nodes
    while frontier:
        index = step(frontier)
        following |= {node: index.get(node, ()) for node in frontier}
        frontier = {end for node in frontier for end in following[node]} - following.keys()
    found, total = {}, 0
    for node in nodes:
        reached, waiting = {node} if has_start else set(), [node]
        while waiting:
            waiting += (fresh := set(following[waiting.pop()]) - reached)
            reached |= fresh
        found[node] = reached
        _limit(total := total + len(reached), len(following))
    return found


def _limit(made: int, given: int) -> None:
    if made > _FAN_OUT * given + _SPARE_ROWS:
        raise UnsuitedError


def _together(parts: list[_Solutions]) -> _Solutions:
    parts = [part for part in parts if part.size]
    names = dict.fromkeys(name for part in parts for name in part.columns)
    columns = {name: list(chain(*(part.column(name) for part in parts))) for name in names}
    return _Solutions(sum(part.size for part in parts), columns)


@cache
def _constant(word: str) -> Any:
    if word[0] == "<":
        return NamedNode(word[1:-1])
    ((term,),) = cast(QuerySolutions, Store().query(f"SELECT ({word} AS ?term) {{}}"))
    return as_stored(term)

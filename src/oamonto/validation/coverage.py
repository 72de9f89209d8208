"""The checklist: what each shape has judged, and what it could not, as the shapes say.

`check:appliesTo` finds what a shape judges, `check:needs` what it lacks the data for, and
`check:leavesOpen` marks a shape whose findings say that other checks could not be made.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from pyoxigraph import NamedNode, QuerySolutions

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, Term
from oamonto.graph.vocabulary import RDF
from oamonto.validation.checks import ShapeCheck, Wording, shipped_checks
from oamonto.validation.findings import Stage
from oamonto.validation.shapes_graph import CHECK, ShapesGraph, shipped_shapes
from oamonto.validation.validator import own_checks, run_checks
from oamonto.validation.wording import display


@dataclass
class Coverage:
    """Of one shape."""

    wording: Wording
    is_listed: bool
    """Whether it says what it applies to, or is the user's. The rest hold the model's form."""
    judged: set[Term] = field(default_factory=set)


@dataclass(frozen=True)
class Gap:
    """Checks that apply to a node and could not be made."""

    codes: tuple[str, ...]
    node: Term | None
    subject: str
    cause: str


def coverage(facts: Facts, stage: Stage) -> tuple[list[Coverage], list[Gap]]:
    covered, gaps = list[Coverage](), list[Gap]()
    own = ShapesGraph(facts.asserted, facts.prefixes)
    for graph, checks in ((shipped_shapes(), shipped_checks()), (own, own_checks(facts))):
        said = (s for s, prop, _ in graph.statements if prop in _SAYINGS) if checks else ()
        shapes = {graph.name(shape): shape for shape in said}
        for check in checks:
            shape, wording = shapes.get(check["name"]), _wording(check)
            if shape and (codes := graph.text(shape, CHECK.leavesOpen)):
                gaps += _left_open(facts, check, tuple(codes.split()), stage)
            elif wording and stage in wording["severities"]:
                applies = shape and graph.values(shape, CHECK.appliesTo)
                rows = _ask(facts, graph, shape, CHECK.appliesTo) if shape and applies else None
                judged = _targets(facts, check) if rows is None else {node for node, _ in rows}
                covered.append(Coverage(wording, bool(applies) or check["is_own"], judged))
                gaps += [
                    Gap((wording["code"],), node, display(facts, node), _needs(facts, cause))
                    for node, cause in (_ask(facts, graph, shape, CHECK.needs) if shape else ())
                ]
    return covered, gaps


_SAYINGS = (CHECK.appliesTo, CHECK.needs, CHECK.leavesOpen)


def _wording(check: ShapeCheck) -> Wording | None:
    every = (*(wording for _, wording in check["queries"]), *check["wordings"].values())
    return next(iter(every), None)


def _needs(facts: Facts, cause: Term | None) -> str:
    return f"It needs {display(facts, cause) if cause else 'more data'}."


def _left_open(facts: Facts, check: ShapeCheck, codes: tuple[str, ...], stage: Stage) -> list[Gap]:
    """A gap is listed even at a stage at which it is no finding yet."""
    wording = _wording(check)
    at = stage if wording and stage in wording["severities"] else Stage.DETAILED
    return [Gap(codes, f.node, f.subject, f.message) for f in run_checks(facts, [check], at)]


def _ask(
    facts: Facts, graph: ShapesGraph, shape: Node, prop: NamedNode
) -> Iterator[tuple[Term, Term | None]]:
    """Each `$this`, with its `?cause`, for the graph patterns that a shape has under a property."""
    for pattern in graph.values(shape, prop):
        used = (each for each in facts.prefixes.items() if f"{each[0]}:" in pattern.value)
        query = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in used)
        query += f"SELECT DISTINCT ?this ?cause WHERE {{ {pattern.value}\n}}"
        graph.vet(shape, query)
        solutions = facts.store.query(query)
        assert isinstance(solutions, QuerySolutions)
        yield from ((this, cause) for this, cause in solutions if this is not None)


def _targets(facts: Facts, check: ShapeCheck) -> set[Term]:
    found = set[Term]()
    for kind, iri in check["targets"]:
        term = NamedNode(iri)
        pattern = (RDF.type, term) if kind == "class" else (term, None)
        quads = facts.store.quads_for_pattern(None, *pattern)
        ends = (quad.object if kind == "objectsOf" else quad.subject for quad in quads)
        found.update(end for end in ends if isinstance(end, Term))
    return found

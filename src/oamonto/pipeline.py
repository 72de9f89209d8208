"""The one way through: infer and compute until nothing changes, then validate."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from pyoxigraph import NamedNode, Store

from oamonto.errors import InputError
from oamonto.graph.facts import Facts
from oamonto.graph.gc_tuning import seldom_collecting
from oamonto.graph.reads import Reads
from oamonto.graph.shipped import shipped_graph, shipped_ontology
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Triple, to_term
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import Hook, all_hooks
from oamonto.progress import announce
from oamonto.reasoning.clashes import Clash
from oamonto.reasoning.engine import Reasoner
from oamonto.reasoning.program import Program, compile_program
from oamonto.validation.findings import Finding, Stage, in_order
from oamonto.validation.logic import logic_findings
from oamonto.validation.validator import ShapeFilter, validate

MAX_PASSES = 100


@dataclass
class Reasoned:
    """A product's statements with all that follows from them."""

    facts: Facts
    program: Program
    reasoner: Reasoner
    hooks: Sequence[Hook]
    yielded: Sequence[Collection[Triple]]
    """What each of the hooks yielded."""
    _findings: dict[Stage, list[Finding]] = field(default_factory=dict)

    @property
    def asserted(self) -> Statements:
        return self.facts.asserted

    @cached_property
    def computed(self) -> dict[str, set[Triple]]:
        """What the hooks yielded, by their names."""
        found: dict[str, set[Triple]] = {}
        for hook, triples in zip(self.hooks, self.yielded, strict=True):
            found.setdefault(hook.name, set()).update(triples)
        return found

    @cached_property
    def clashes(self) -> list[Clash]:
        return self.reasoner.clashes()

    @property
    def stage(self) -> Stage:
        """The stage that the product says it is at; of several, the latest."""
        stated = {value for values in self.facts.index(OAM.atStage).values() for value in values}
        stages = [stage for stage in Stage if stage.node in stated]
        return stages[-1] if stages else Stage.PRELIMINARY

    @seldom_collecting()
    def findings(self, stage: Stage | None = None) -> list[Finding]:
        stage = stage or self.stage
        if stage not in self._findings:
            announce("checking the shapes")
            logical = logic_findings(self.facts, self.program, self.reasoner, self.clashes)
            self._findings[stage] = in_order([*logical, *validate(self.facts, stage)])
        return self._findings[stage]

    @seldom_collecting()
    def findings_of(self, is_wanted: ShapeFilter) -> list[Finding]:
        """The findings of some shapes, chosen by their file and code. No other shape is run."""
        return validate(self.facts, self.stage, is_wanted)


@seldom_collecting()
def reason(
    asserted: Statements,
    hooks: Sequence[Hook] | None = None,
    new_store: Callable[[], Store] = Store,
) -> Reasoned:
    """Run the rules and the hooks, by default all registered ones, to their common fixed point."""
    hooks = all_hooks() if hooks is None else hooks
    program = compile_program(shipped_ontology(), asserted)
    runs = [_HookRun(hook) for hook in hooks]
    graph = _Graph(new_store, program, asserted, [])
    for _ in range(MAX_PASSES):
        unsettled = None
        for run in runs:
            if run.reads is not None and not graph.facts.is_outdated(run.reads):
                continue
            added, withdrew = run.again(graph.facts)
            if withdrew:
                # What was inferred from a withdrawn fact must go too, so the graph starts afresh.
                graph = _Graph(new_store, program, asserted, [each.yielded for each in runs])
                for each in runs:
                    each.reads = None
            else:
                graph.add(added)
            unsettled = run if added or withdrew else unsettled
        if unsettled is None:
            yielded = [run.yielded for run in runs]
            return Reasoned(graph.facts, program, graph.reasoner, hooks, yielded)
    name = unsettled.hook.name if unsettled else ""
    raise InputError(f"the hook '{name}' still changes its facts after {MAX_PASSES} passes")


class _Graph:
    """A graph in which the rules have always run to their end."""

    def __init__(
        self,
        new_store: Callable[[], Store],
        program: Program,
        asserted: Statements,
        computed: list[Collection[Triple]],
    ) -> None:
        announce("running the rules")
        graph = shipped_graph().copy(new_store)
        graph.update(asserted.by_relation())
        graph.extend(chain(*computed))
        self.facts = Facts(graph, asserted)
        self.reasoner = Reasoner(program, graph)
        self.reasoner.infer(put_off=True)

    def add(self, triples: Iterable[Triple]) -> None:
        self.facts.forget(self.reasoner.add(triples))


@dataclass
class _HookRun:
    hook: Hook
    reads: Reads | None = None
    yielded: Collection[Triple] = ()
    dropped: set[Triple] = field(default_factory=set)
    defaults: set[Triple] = field(default_factory=set)

    def again(self, facts: Facts) -> tuple[list[Triple], bool]:
        """Run the hook. Returns its new facts, and whether it has withdrawn any."""
        announce(f"computing {self.hook.name}")
        with facts.watching() as self.reads:
            in_turn = self._call(facts)
        if not (self.yielded or self.dropped):
            self.yielded = in_turn
            return in_turn, False
        before, yielded = set(self.yielded), set(in_turn)
        # A hook that says "unless it is there, add it" drops a fact only because it sees that
        # fact. Once it yields the fact a second time, that is a default and stays.
        self.defaults |= yielded & self.dropped
        yielded |= self.defaults
        # A default that is not among them was yielded before, so it is nothing new.
        added = [triple for triple in in_turn if triple not in before]
        withdrawn = before - yielded
        replaced = {triple[:2] for triple in added} if withdrawn else set()
        self.dropped |= {triple for triple in withdrawn if triple[:2] not in replaced}
        self.yielded = yielded
        return added, bool(withdrawn)

    def _call(self, facts: Facts) -> list[Triple]:
        try:
            said = self.hook.function(facts) or ()
            if self.hook.is_shipped:
                return [(s, p, o if type(o) is NamedNode else to_term(o)) for s, p, o in said]
            return [_triple(s, p, value) for s, p, value in said]
        except Exception as error:
            if self.hook.is_shipped:
                raise
            cause = f"the hook '{self.hook.name}' failed: {type(error).__name__}: {error}"
            raise InputError(cause) from error


def _triple(subject: object, prop: object, value: object) -> Triple:
    if not isinstance(subject, Node) or not isinstance(prop, NamedNode):
        raise TypeError(f"a fact starts with a node and a property, not {subject!r} and {prop!r}")
    return subject, prop, to_term(value)

"""Functions, requirements and failure modes (FMEA) as tables."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.model.functions import functions, inferred_types
from oamonto.tabular import counted, html_table


@dataclass(frozen=True)
class FunctionRow:
    """A function. `whole` is the one that it is a step of, and `after` those that precede it."""

    name: str
    whole: str | None
    declared: list[str]
    inferred: list[str]
    inputs: list[str]
    outputs: list[str]
    losses: list[str]
    after: list[str]
    performers: list[str]


@dataclass(frozen=True)
class RequirementRow:
    """A requirement. `status` is met, not met, undetermined or, with no amount, in words."""

    name: str
    of: list[str]
    demand: str | None
    found: str | None
    status: str


@dataclass(frozen=True)
class Failure:
    """A failure mode. `functions` and `requirements` are all that it reaches along the flows."""

    name: str
    of: list[str]
    description: str | None
    causes: list[str]
    effects: list[str]
    functions: list[str]
    requirements: list[str]
    severity: float | None
    occurrence: float | None
    detection: float | None
    risk_priority: float | None
    actions: list[str]


@dataclass(frozen=True)
class Fmea:
    """The failure modes, the highest risk priority first and the unrated last."""

    failures: list[Failure]

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def _repr_html_(self) -> str:
        # Severity, occurrence and detection go by their letters, so that the table fits a page.
        header = ("failure", "of", "S", "O", "D", "risk priority", "causes", "effects", "actions")
        rows = (
            (
                *(each.name, "; ".join(each.of)),
                *(each.severity, each.occurrence, each.detection, each.risk_priority),
                *map("; ".join, (each.causes, each.effects, each.actions)),
            )
            for each in self.failures
        )
        return html_table(header, rows)


def function_table(facts: Facts) -> list[FunctionRow]:
    return [
        FunctionRow(
            facts.name(node),
            next(map(facts.name, facts.nodes(node, CPM.subFunctionOf)), None),
            _names(facts, function.declared),
            _names(facts, inferred_types(facts, function)),
            _names(facts, (flow.node for flow in function.inputs)),
            _names(facts, (flow.node for flow in function.outputs)),
            _names(facts, (flow.node for flow in function.losses)),
            _names(facts, facts.subjects(OAM.precedes, node)),
            _names(facts, (p for p in function.performers if not facts.nodes(p, OAM.designOf))),
        )
        for node, function in functions(facts).items()
    ]


def requirement_table(facts: Facts) -> list[RequirementRow]:
    rows = (requirement_row(facts, node) for node in facts.instances(CPM.Requirement))
    return sorted(rows, key=lambda row: natural(row.name))


def requirement_row(facts: Facts, node: Node) -> RequirementRow:
    quantity, asked = facts.node(node, OAM.ofQuantity), facts.text(node, OAM.inWords)
    against = facts.nodes(node, OAM.contradictedBy)
    evidence = [b for b in facts.nodes(node, OAM.heldAgainst) if facts.is_a(b, OAM.Evidence)]
    seen = any(facts.is_a(behavior, OAM.ObservedBehavior) for behavior in evidence)
    if against:
        status = "not met"
    elif quantity is None:
        status = "in words"
    else:
        is_settled = seen or (evidence and not facts.values(node, OAM.uncomputedBecause))
        status = "met" if is_settled else "undetermined"
    found = dict.fromkeys(filter(None, (facts.text(b, OAM.inWords) for b in against or evidence)))
    return RequirementRow(
        facts.name(node),
        _names(facts, facts.nodes(node, OAM.appliesTo)),
        f"{facts.label(quantity)} {asked}" if quantity and asked else None,
        ", ".join(found) or None,
        status,
    )


def fmea(facts: Facts) -> Fmea:
    failures = [
        Failure(
            facts.name(node),
            _names(facts, facts.nodes(node, OAM.appliesTo)),
            facts.text(node, CPM.information),
            _names(facts, facts.nodes(node, OAM.hasCause) + facts.subjects(OAM.leadsTo, node)),
            _names(facts, facts.nodes(node, OAM.hasEffect) + facts.nodes(node, OAM.leadsTo)),
            _names(facts, facts.nodes(node, OAM.affectsFunction)),
            _names(facts, facts.nodes(node, OAM.threatens)),
            facts.number(node, OAM.severityRating),
            facts.number(node, OAM.occurrenceRating),
            facts.number(node, OAM.detectionRating),
            facts.number(node, OAM.riskPriority),
            _names(facts, facts.nodes(node, OAM.hasAction)),
        )
        for node in facts.instances(OAM.FailureMode)
    ]
    return Fmea(sorted(failures, key=lambda f: (-(f.risk_priority or 0), natural(f.name))))


def summary(facts: Facts) -> list[tuple[str, str]]:
    """The lines that `check` shows, each with its label."""
    lines = []
    if count := len(functions(facts)):
        flows = counted(len(facts.instances(CPM.Flow)), "flow")
        lines.append(("purpose", f"{counted(count, 'function')}, with {flows}"))
    if statuses := Counter(row.status for row in requirement_table(facts)):
        lines.append(("required", ", ".join(f"{n} {s}" for s, n in sorted(statuses.items()))))
    if modes := facts.instances(OAM.FailureMode):
        text = counted(len(modes), "mode")
        risks = {mode: facts.number(mode, OAM.riskPriority) or 0 for mode in modes}
        if highest := max(risks.values()):
            worst = min((facts.name(mode) for mode in modes if risks[mode] == highest), key=natural)
            text += f"; highest risk priority {highest:g}, {worst}"
        lines.append(("failures", text))
    return lines


def _names(facts: Facts, nodes: Iterable[Node]) -> list[str]:
    return sorted(set(map(facts.name, nodes)), key=natural)

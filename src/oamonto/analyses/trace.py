"""Traceability and change impact: why a thing is there, how it can fail, and what it affects."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from oamonto.analyses.behavior import requirement_row
from oamonto.errors import InputError
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, local_name, natural
from oamonto.graph.vocabulary import CPM, FB, OAM
from oamonto.model.functions import functions, types_of
from oamonto.solvers.behavior import dependence
from oamonto.solvers.behavior.dependence import Reached, computed_from, walk
from oamonto.tabular import html_table
from oamonto.units import show

# In the order in which they are shown.
_KINDS = {
    "requirement": CPM.Requirement,
    "function": CPM.Function,
    "flow": CPM.Flow,
    "failure": OAM.FailureMode,
    "cause": OAM.FailureCause,
    "effect": OAM.FailureEffect,
    "behavior": CPM.Behavior,
    "chain": OAM.ToleranceChain,
    "connection": OAM.ArtifactAssociation,
    "assembly": OAM.Assembly,
    "part": CPM.Artifact,
    "design": OAM.Design,
    "feature": CPM.Feature,
}
_RANK = {kind: rank for rank, kind in enumerate((*_KINDS, "thing"))}


@dataclass(frozen=True)
class TraceStep:
    """One thing that a trace reaches. It reads as a sentence: `name` `relation` `via`."""

    kind: str
    name: str
    relation: str
    via: str
    rationale: str | None


@dataclass(frozen=True)
class Trace:
    """What `Product.trace` found. `about` has the thing's own data, each with a label."""

    name: str
    kind: str
    about: dict[str, str]
    rationale: list[TraceStep]
    causes: list[TraceStep]
    affects: list[TraceStep]

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def _repr_html_(self) -> str:
        sections = {"rationale": self.rationale, "causes": self.causes, "affects": self.affects}
        rows = [
            (title, step.kind, step.name, f"{step.relation} {step.via}", step.rationale)
            for title, steps in sections.items()
            for step in steps
        ]
        about = html_table(None, self.about.items(), f"{self.kind} {self.name}")
        return about + html_table(("", "kind", "name", "how", "why"), rows)


def trace(facts: Facts, name: str) -> Trace:
    """Trace a requirement, function, flow, part, design, feature, connection, chain or failure."""
    node = _find(facts, name)
    # A design's feature and the same feature of an occurrence are one thing to an engineer.
    selves = [node, *(each.node for each in walk(facts, [node], dependence.SELVES))]
    causes = walk(facts, selves, dependence.FAILURES) + walk(facts, [node], dependence.SOURCES)
    causes += [Reached(each, "sets", node) for each in computed_from(facts, node)]
    affected = walk(facts, [node], dependence.REALIZATION)
    subjects = facts.nodes(node, OAM.appliesTo) if facts.is_a(node, CPM.Requirement) else []
    starts = [node, *(each for each in subjects if facts.is_a(each, CPM.CoreProperty))]
    affected += walk(facts, starts, dependence.CONSEQUENCES)
    affected += _computed_requirements(facts, node, affected)
    # Its own features and components are the thing itself, and no consequence.
    own = set(selves)
    affected = [each for each in affected if each.node not in own]
    return Trace(
        facts.name(node),
        _kind(facts, node),
        _about(facts, node),
        _steps(facts, node, walk(facts, [node], dependence.PURPOSE), purpose=True),
        _steps(facts, node, causes),
        _steps(facts, node, affected),
    )


def _computed_requirements(facts: Facts, node: Node, affected: list[Reached]) -> list[Reached]:
    if not (facts.is_a(node, CPM.CoreEntity) or facts.is_a(node, OAM.ArtifactAssociation)):
        return []
    joints = [each.node for each in affected if facts.is_a(each.node, OAM.ArtifactAssociation)]
    changed = {node, *facts.nodes(node, OAM.designOf), *facts.nodes(node, CPM.featureOf), *joints}
    return [
        Reached(requirement, "is computed from", source)
        for requirement in facts.instances(CPM.Requirement)
        if (source := next(filter(changed.__contains__, computed_from(facts, requirement)), None))
    ]


def _steps(
    facts: Facts, start: Node, reached: Iterable[Reached], *, purpose: bool = False
) -> list[TraceStep]:
    """Each thing once. Of those that a purpose only leads through, those that give a reason."""
    steps: dict[tuple[str, str], TraceStep] = {}
    for each in reached:
        kind, name = _kind(facts, each.node), facts.name(each.node)
        why = " ".join(map(str, facts.values(each.node, CPM.rationale))) or None
        is_passage = purpose and not why and kind in ("flow", "design", "feature", "part")
        if each.node != start and not is_passage:
            steps.setdefault(
                (kind, name), TraceStep(kind, name, each.words, facts.name(each.via), why)
            )
    order = {step.via: rank for rank, step in reversed(list(enumerate(steps.values())))}
    return sorted(
        steps.values(), key=lambda s: (_RANK[s.kind], order[s.via], s.relation, natural(s.name))
    )


def _about(facts: Facts, node: Node) -> dict[str, str]:
    def listed(nodes: Iterable[Node], joint: str = ", ") -> str:
        return joint.join(map(facts.name, nodes))

    drawn = facts.node(node, OAM.hasDesign) or facts.node(node, OAM.definedBy) or node
    function, risk = functions(facts).get(node), facts.number(node, OAM.riskPriority)
    about = {
        "description": facts.text(node, CPM.information) or facts.text(drawn, CPM.information),
        "rationale": facts.text(node, CPM.rationale),
        "type": listed(
            types_of(facts, function) if function else facts.nodes(node, FB.flowHasType)
        ),
        "of": listed(facts.nodes(node, OAM.appliesTo)),
        "risk priority": show(risk) if risk else None,
        "actions": listed(facts.nodes(node, OAM.hasAction), "; "),
    }
    if facts.is_a(node, CPM.Requirement):
        row = requirement_row(facts, node)
        about |= {"asks for": row.demand, "found": row.found, "status": row.status}
    for behavior in facts.subjects(OAM.appliesTo, node):
        quantity, words = facts.node(behavior, OAM.ofQuantity), facts.text(behavior, OAM.inWords)
        for how in ("Intended", "Computed", "Observed"):
            if quantity and facts.is_a(behavior, OAM[f"{how}Behavior"]):
                about[f"{facts.label(quantity)}, {how.lower()}"] = words
    about["stated at"] = str(facts.asserted.place_of(node) or "")
    return {label: text for label, text in about.items() if text}


def _kind(facts: Facts, node: Node) -> str:
    return next((kind for kind, cls in _KINDS.items() if facts.is_a(node, cls)), "thing")


def _find(facts: Facts, name: str) -> Node:
    """An occurrence comes before a design of its name. `function seal` picks one kind."""
    word, _, rest = name.partition(" ")
    found = facts.matching(name)
    if not found and word in _KINDS:
        return facts.find(rest, _KINDS[word])
    found = [node for node in found if _kind(facts, node) != "thing"] or found
    found = [node for node in found if not _is_drawn(facts, node)] or found
    if len(found) == 1:
        return found[0]
    if len(kinds := {_kind(facts, node) for node in found}) > 1:
        choices = " or ".join(f"'{kind} {name}'" for kind in sorted(kinds))
        raise InputError(f"'{name}' is the name of several things; write {choices}")
    # A feature that nothing mates with exists on the design alone.
    part, _, label = name.rpartition(".")
    with suppress(InputError):
        for design in facts.nodes(facts.find(part, CPM.Artifact), OAM.hasDesign) if part else ():
            for feature in facts.nodes(design, CPM.hasFeature):
                if label in (facts.label(feature), local_name(feature)):
                    return feature
    return facts.find(name)


def _is_drawn(facts: Facts, node: Node) -> bool:
    return facts.is_a(facts.node(node, CPM.featureOf) or node, OAM.Design)

"""The verdict on a product, with its findings and its main figures."""

from dataclasses import dataclass, field
from typing import Any

from oamonto.analyses import elements, interference, motion_summary
from oamonto.graph.facts import Facts
from oamonto.graph.terms import natural
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.model.structure import tree
from oamonto.pipeline import Reasoned
from oamonto.tabular import counted, html_table, listing
from oamonto.validation.findings import Finding, Severity, Stage

_ROWS_SHOWN = 50


@dataclass(frozen=True)
class Check:
    """What `Product.check` found."""

    product: str
    stage: Stage
    consistent: bool
    """Whether the facts agree with the ontology's logic."""
    findings: list[Finding]
    counts: dict[str, int]
    """Of `parts`, `designs`, `assemblies`, `associations` and `pairs`.

    A line of a bill of materials that is kept as one part with a quantity counts once.
    """
    summary: list[tuple[str, str]]
    """The main figures in words, each with a label."""
    incomplete: list[str] = field(default_factory=list)
    """What keeps the motion from being known, such as parts that nothing holds."""
    overlaps: list[interference.Overlap] = field(default_factory=list)
    """The parts of a STEP model that share material as drawn, the largest volume first."""

    @property
    def conforms(self) -> bool:
        """Whether no finding is an error."""
        return all(finding.severity is not Severity.ERROR for finding in self.findings)

    @property
    def verdict(self) -> str:
        numbers = {s: sum(finding.severity is s for finding in self.findings) for s in Severity}
        tally = ", ".join(counted(n, severity.value) for severity, n in numbers.items() if n)
        outcome = "conforms" if self.conforms else "does not conform"
        is_heap = any(finding.code == "not-an-assembly" for finding in self.findings)
        what = f"This set of {self.counts['parts']:,} single parts" if is_heap else self.product
        text = f"{what} {outcome} at the {self.stage.value} stage: {tally or 'no findings'}"
        return text + (
            f". Its motion is uncertain: {self.incomplete[0]}" if self.incomplete else ""
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "product": self.product,
            "stage": self.stage.value,
            "conforms": self.conforms,
            "consistent": self.consistent,
            "incomplete": self.incomplete,
            "counts": self.counts,
            "overlaps": [overlap.to_json() for overlap in self.overlaps],
            "findings": [finding.to_json() for finding in self.findings],
        }

    def _repr_html_(self) -> str:
        rows = [(f.severity.value, f.code, f.message, f.remedy, f.place) for f in self.findings]
        headers = ("severity", "code", "message", "remedy", "place")
        cut = f"the first {_ROWS_SHOWN} of {len(rows):,}" if len(rows) > _ROWS_SHOWN else None
        findings = html_table(headers, rows[:_ROWS_SHOWN], cut) if rows else ""
        return html_table(None, self.summary, self.verdict) + findings


def check(reasoned: Reasoned, stage: Stage | None = None) -> Check:
    facts, stage = reasoned.facts, stage or reasoned.stage
    counts = count(facts)
    summary = [
        *_structure(facts, counts),
        *elements.summary(facts),
        *motion_summary.summary(facts),
        *interference.summary(facts),
        *_stack_ups(facts),
        *_behavior(facts),
    ]
    return Check(
        product_name(facts),
        stage,
        not reasoned.clashes,
        reasoned.findings(stage),
        counts,
        summary or [("structure", "none: the files state no part and no assembly")],
        [] if stage is Stage.CONCEPT else motion_summary.gaps(facts),
        interference.overlaps(facts),
    )


def product_name(facts: Facts) -> str:
    """The name of the topmost assembly or, where there is none, of the first file."""
    forest = tree(facts)
    wholes = [root for root in forest.roots if forest.children[root]]
    if 0 < len(wholes) <= 3:
        return ", ".join(map(facts.label, wholes))
    return facts.asserted.files[0].stem if facts.asserted.files else "the product"


def count(facts: Facts) -> dict[str, int]:
    parts = facts.instances(OAM.Part)
    return {
        "parts": len(parts),
        "designs": len({facts.node(part, OAM.hasDesign) or part for part in parts}),
        "assemblies": len(facts.instances(OAM.Assembly)),
        "associations": len(facts.instances(OAM.ArtifactAssociation)),
        "pairs": len(facts.instances(OAM.KinematicPair)),
    }


def _structure(facts: Facts, counts: dict[str, int]) -> list[tuple[str, str]]:
    if not any(counts.values()):
        return []
    parts, designs = counted(counts["parts"], "part"), counted(counts["designs"], "design")
    assemblies = counted(counts["assemblies"], "assembly", "assemblies")
    associations = counted(counts["associations"], "connection")
    return [
        ("structure", f"{parts} of {designs} in {assemblies}"),
        *_bulk(facts),
        ("joined by", f"{associations}, with {counted(counts['pairs'], 'kinematic pair')}"),
    ]


def _stack_ups(facts: Facts) -> list[tuple[str, str]]:
    if not facts.instances(OAM.ToleranceChain):
        return []
    from oamonto.analyses import stacks

    return stacks.summary(facts)


def _behavior(facts: Facts) -> list[tuple[str, str]]:
    if not any(map(facts.instances, (CPM.Function, CPM.Requirement, OAM.FailureMode))):
        return []
    from oamonto.analyses import behavior

    return behavior.summary(facts)


def _bulk(facts: Facts) -> list[tuple[str, str]]:
    """The lines of a list that count as one part each, however much they stand for."""
    amounts: dict[str, None] = {}
    for node in facts.index(OAM.listedUnit):
        quantity, unit = facts.number(node, OAM.listedQuantity), facts.text(node, OAM.listedUnit)
        amount = "?" if quantity is None else f"{quantity:,.12g}"
        amounts[f"{facts.label(node)} ({amount} {unit or 'pieces'})"] = None
    listed = listing(sorted(amounts, key=natural), 4)
    return [("counted once", f"{listed}; 'oamonto bom' has the totals")] if amounts else []

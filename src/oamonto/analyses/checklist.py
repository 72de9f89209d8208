"""What `check` has checked, and what it could not."""

from dataclasses import asdict, dataclass
from typing import Any

from oamonto.graph.terms import Term, natural
from oamonto.pipeline import Reasoned
from oamonto.tabular import html_table, listing
from oamonto.validation.coverage import Gap, coverage
from oamonto.validation.findings import Stage
from oamonto.validation.wording import display

_NAMES_SHOWN = 4


@dataclass(frozen=True)
class Checked:
    """One check, with the names of all that it judged, and of those among them with a finding."""

    code: str
    rule: str
    subjects: list[str]
    failed: list[str]


@dataclass(frozen=True)
class Unchecked:
    """Checks that apply to a subject and could not be made, or not in full."""

    codes: list[str]
    subject: str
    cause: str


@dataclass(frozen=True)
class Checklist:
    """What `Product.checklist` found."""

    checked: list[Checked]
    unchecked: list[Unchecked]
    other_checks: int
    """How many more ran, on the form of the model, and found nothing."""

    def tables(self) -> list[tuple[list[str], list[list[str]]]]:
        """What was checked and what was not, each as headers and rows."""
        checked = [
            [
                each.code,
                listing(each.subjects, _NAMES_SHOWN),
                f"fails for {listing(each.failed, _NAMES_SHOWN)}" if each.failed else "holds",
                each.rule,
            ]
            for each in self.checked
        ]
        # Causes that differ only in their subject's name are told once, of the first.
        alike: dict[tuple[str, str], list[Unchecked]] = {}
        for gap in self.unchecked:
            told = f" {gap.cause}".replace(f" {gap.subject} ", " ", 1)
            alike.setdefault((", ".join(gap.codes), told), []).append(gap)
        unchecked = [
            [codes, listing([gap.subject for gap in gaps], _NAMES_SHOWN), gaps[0].cause]
            for (codes, _), gaps in alike.items()
        ]
        return [
            (["checked", "on", "result", "what must hold"], checked),
            (["not checked", "on", "why"], unchecked),
        ]

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def _repr_html_(self) -> str:
        return "".join(html_table(headers, rows) for headers, rows in self.tables() if rows)


def checklist(reasoned: Reasoned, stage: Stage | None = None) -> Checklist:
    facts, stage = reasoned.facts, stage or reasoned.stage
    covered, gaps = coverage(facts, stage)
    is_open = {(code, gap.node) for gap in gaps for code in gap.codes}
    failing: dict[tuple[str, str], set[Term]] = {}
    for finding in reasoned.findings(stage):
        if finding.grounds and finding.node:
            failing.setdefault((finding.code, finding.grounds.shape), set()).add(finding.node)

    def names(nodes: set[Term]) -> list[str]:
        return sorted({display(facts, node) for node in nodes}, key=natural)

    checked, others = [], 0
    for each in covered:
        code = each.wording["code"]
        failed = failing.get((code, each.wording["shape"]), set())
        if failed or each.is_listed:
            applies = each.judged if each.is_listed else ()
            judged = {node for node in applies if (code, node) not in is_open} | failed
            rule = each.wording["comment"]
            checked += [Checked(code, rule, names(judged), names(failed))] if judged else []
        else:
            others += bool(each.judged)
    unchecked = [
        Unchecked(list(g.codes), g.subject, g.cause) for g in sorted(set(gaps), key=_order)
    ]
    return Checklist(sorted(checked, key=lambda each: each.code), unchecked, others)


def _order(gap: Gap) -> tuple[object, ...]:
    return gap.codes, natural(gap.subject), gap.cause

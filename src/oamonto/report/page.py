"""The report: one HTML file that needs nothing else."""

import base64
import re
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from oamonto.analyses import behavior
from oamonto.analyses.check import Check
from oamonto.analyses.checklist import checklist
from oamonto.analyses.motion import motion
from oamonto.analyses.stack_results import Chain
from oamonto.analyses.stacks import stacks
from oamonto.analyses.why import Explanation, why_findings
from oamonto.graph.vocabulary import CPM
from oamonto.model.structure import tree
from oamonto.pipeline import Reasoned
from oamonto.progress import announce
from oamonto.replacement.search.results import Replacements
from oamonto.report import drawing, structure
from oamonto.report.anchors import Anchors
from oamonto.report.connection_graph import connection_graph
from oamonto.report.function_flow import flow_words, function_flows
from oamonto.report.html import render, script
from oamonto.report.picture import plot
from oamonto.report.view.view import VIEW_SCRIPTS, View
from oamonto.validation.findings import Finding, grouped
from oamonto.version import VERSION

MOST_PROOFS_OF_A_CODE, MOST_PROOF_LINES, MOST_CHAIN_PLOTS, MOST_LINKS_PLOTTED = 50, 60, 12, 60


@dataclass(frozen=True)
class _Shown:
    """A finding with the id of what it is about, and its proof as lines that may be reasons."""

    finding: Finding
    key: str
    """The id of its own row."""
    anchor: str | None
    proof: list[tuple[str, bool]]


def page(reasoned: Reasoned, check: Check, replacements: Replacements | None = None) -> str:
    announce("writing the report")
    facts, anchors = reasoned.facts, Anchors(reasoned.facts)
    chains = list(stacks(reasoned).chains.values())
    listed: dict[str, list[Any]] = {
        "chain": chains,
        "function": _by_whole(behavior.function_table(facts)),
        "requirement": behavior.requirement_table(facts),
        "failure": behavior.fmea(facts).failures,
    }
    for kind, rows in listed.items():
        for row in rows:
            anchors.add(kind, row.name)
    branches = list(structure.branches(facts, anchors))
    designs = list(structure.design_rows(facts, anchors))
    connections = list(structure.connection_rows(facts, anchors))
    frames = list(drawing.control_frames(facts, anchors))
    moves = motion(reasoned)
    is_plotted = moves.mobility and moves.rates and len(moves.links) <= MOST_LINKS_PLOTTED
    roots, findings = tree(facts).roots, _findings(reasoned, check, anchors)
    view = View.of(reasoned, replacements)
    for kind in ("part", "design", "connection"):
        for key, node in anchors.rows(kind):
            view.targets.add(key, facts.name(node), [node])
    for shown in (each for group in findings for each in group):
        view.targets.add_finding(shown.key, shown.finding)
    return render(
        "report.html",
        check=check,
        description=facts.text(roots[0], CPM.information) if roots else None,
        files=[path.name for path in facts.asserted.files],
        inputs=[account.summary() for account in facts.asserted.accounts],
        version=VERSION,
        findings=findings,
        checklist=checklist(reasoned, check.stage),
        view=view,
        anchors=anchors,
        branches=branches,
        designs=designs,
        connections=connections,
        graph=connection_graph(facts, anchors),
        flows=function_flows(facts, anchors),
        flow_words=flow_words(facts),
        listed=listed,
        motion=moves if connections and moves.summary else None,
        motion_tables=_motion_tables(*moves.table()),
        motion_picture=_image(moves) if is_plotted else None,
        chain_pictures=_chain_pictures(chains),
        fits=list(drawing.fit_rows(facts)),
        frames=frames,
        replacements=replacements,
        most_proof_lines=MOST_PROOF_LINES,
        **script("report.js", *(VIEW_SCRIPTS if view.scene.bodies else ())),
    )


def overview(reasoned: Reasoned, check: Check) -> str:
    """For a notebook: the verdict, and the 3D view of a CAD model or else its connection graph."""
    if reasoned.asserted.solids and (view := View.of(reasoned)).scene.bodies:
        return check._repr_html_() + view._repr_html_()
    diagrams = connection_graph(reasoned.facts, Anchors(reasoned.facts)).diagrams[:1]
    return check._repr_html_() + "".join(render("diagram.html", diagram=d) for d in diagrams)


def _findings(reasoned: Reasoned, check: Check, anchors: Anchors) -> list[list[_Shown]]:
    """The findings of each code."""
    groups, numbers = [], count()
    for group in grouped(check.findings, MOST_PROOFS_OF_A_CODE):
        explained = why_findings(reasoned, group.shown)
        proofs = [
            list(islice(Explanation(True, (proof,)).lines(), MOST_PROOF_LINES + 1))
            for proof in explained.proofs
        ]
        proofs += [[]] * len(group.rest)
        groups.append(
            [
                _Shown(finding, f"finding-{next(numbers)}", anchors.nearest(finding.node), proof)
                for finding, proof in zip(group.shown + group.rest, proofs, strict=True)
            ]
        )
    return groups


def _by_whole(rows: list[behavior.FunctionRow]) -> list[behavior.FunctionRow]:
    """Each divided function followed by its steps, and then those that stand alone."""
    wholes = {name: n for n, name in enumerate(dict.fromkeys(r.whole for r in rows if r.whole))}
    last = len(wholes)
    return sorted(rows, key=lambda r: (wholes.get(r.whole or r.name, last), bool(r.whole)))


def _motion_tables(headers: list[str], rows: list[list[Any]]) -> list[tuple[list[str], list[Any]]]:
    """The reactions stand apart, since all columns together are wider than a page."""
    apart = [n for n, h in enumerate(headers) if re.search("reaction|shared|indeterminate", h)]
    rest = [n for n in range(len(headers)) if n not in apart]
    return [
        ([headers[n] for n in columns], [[row[n] for n in columns] for row in rows])
        for columns in ([rest, [0, *apart]] if apart else [rest])
    ]


def _chain_pictures(chains: list[Chain]) -> dict[str, str]:
    """Those that fail come first in line for a picture."""
    drawable = sorted((c for c in chains if c.worst_case), key=lambda c: c.meets is not False)
    return {chain.name: _image(chain) for chain in drawable[:MOST_CHAIN_PLOTS]}


def _image(result: Any) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(plot(result).render("svg")).decode()

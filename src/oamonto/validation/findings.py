"""What a check finds, and how much it matters."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from pyoxigraph import NamedNode

from oamonto.errors import Place
from oamonto.graph.terms import Node, Term, natural
from oamonto.graph.vocabulary import OAM
from oamonto.tabular import listing


class Stage(StrEnum):
    """How far a design has come, which decides how much missing detail is a fault."""

    CONCEPT = "concept"
    PRELIMINARY = "preliminary"
    DETAILED = "detailed"

    @property
    def node(self) -> NamedNode:
        """The stage in the ontology."""
        return OAM[f"{self.title()}Stage"]


class Severity(StrEnum):
    """The worst comes first. Only an error makes a product fail."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Grounds:
    """What the finding of a shape rests on, from which it can be explained."""

    shape: str
    comment: str
    place: Place | None
    """Of the shape."""
    targets: tuple[tuple[str, str], ...]
    """Each is `class`, `subjectsOf` or `objectsOf`, with an IRI."""
    select: str | None
    """The query of a SPARQL-based constraint, with its prologue."""
    path: str | None
    """The path of a property shape, in SPARQL."""
    bindings: Mapping[str, Collection[Term]]


@dataclass(frozen=True)
class Finding:
    """One fault or gap. `subject` is the user's name for `node`, the thing that has it."""

    code: str
    severity: Severity
    subject: str
    message: str
    remedy: str = ""
    place: Place | None = None
    node: Node | None = None
    grounds: Grounds | None = field(default=None, compare=False, repr=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "severity": self.severity.value,
            "subject": self.subject,
            "message": self.message,
            "remedy": self.remedy,
            "file": self.place.file if self.place else None,
            "line": self.place.line if self.place else None,
        }


@dataclass(frozen=True)
class FindingGroup:
    """The findings of one code and severity: those to show in full, and the rest."""

    shown: tuple[Finding, ...]
    rest: tuple[Finding, ...]

    @property
    def summary(self) -> str:
        """One line that stands for the rest, or nothing if all are shown."""
        if not self.rest:
            return ""
        subjects = list(dict.fromkeys(finding.subject for finding in self.rest))
        return f"{len(self.rest):,} more like this: {listing(subjects)}"


def in_order(findings: Iterable[Finding]) -> list[Finding]:
    """The worst first, then by code and subject."""
    rank = {severity: index for index, severity in enumerate(Severity)}
    return sorted(
        findings,
        key=lambda f: (rank[f.severity], f.code, natural(f.subject), f.message, str(f.node)),
    )


def grouped(findings: Iterable[Finding], shown: int = 3) -> list[FindingGroup]:
    """Findings for people, worst first. A code that repeats is shown `shown` times in full."""
    alike: dict[tuple[Severity, str], list[Finding]] = {}
    for finding in in_order(findings):
        alike.setdefault((finding.severity, finding.code), []).append(finding)
    groups = []
    for members in alike.values():
        # A line for "1 more" would take the room of the finding that it hides.
        cut = shown if len(members) > shown + 1 else len(members)
        groups.append(FindingGroup(tuple(members[:cut]), tuple(members[cut:])))
    return groups

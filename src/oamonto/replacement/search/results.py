"""What a search for a replacement found."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from os import PathLike
from pathlib import Path
from typing import Any

from oamonto.errors import InputError, did_you_mean
from oamonto.files import refuse_to_overwrite
from oamonto.graph.accounts import Account
from oamonto.model.verdicts import Outcome, Verdict
from oamonto.pipeline import Reasoned
from oamonto.replacement.checks import NO_FINDING, Step
from oamonto.replacement.measure.installation import Installation
from oamonto.tabular import counted, html_table, listing

BY_ACCEPTANCE = "accepting it for this place, under 'alternates'"
_SUBJECTS_SHOWN = 12


@dataclass(frozen=True)
class ReplacementCheck:
    """One requirement of the place, with what is required beside what is offered."""

    step: Step
    subject: str
    outcome: Outcome
    required: str
    offered: str
    missing: str | None = None
    """The data that would settle a check that is open."""

    @property
    def reason(self) -> str:
        text = f"{self.subject}: required {self.required}, offered {self.offered}"
        if self.step is Step.DIFFERENCE:
            text = f"{self.subject}: was {self.required}, offered {self.offered}"
            if self.missing == BY_ACCEPTANCE:
                return f"{text}; whether this matters is for you to decide"
            if self.outcome is Outcome.FAILED and self.missing:
                return f"{text}; {self.missing}"
        elif self.required == NO_FINDING:
            text = f"{self.subject}: {self.offered}"
        return f"{text.rstrip('.')}; to decide, it needs: {self.missing}" if self.missing else text


class Settlement(StrEnum):
    """What the rules, or the user, have made of a difference."""

    HARMFUL = "harmful"
    OPEN = "open"
    ACCEPTED = "accepted"
    ASSUMED = "assumed"
    """Harmless on an assumption, which the reason states."""
    COVERED = "covered"
    NO_WORSE = "no worse"
    HARMLESS = "harmless"


@dataclass(frozen=True)
class Difference:
    """One thing in which a candidate differs from the old part. The numbers are in `unit`."""

    kind: str
    subject: str
    old: str
    offered: str
    settlement: Settlement
    reason: str
    old_value: float | None = None
    offered_value: float | None = None
    required_value: float | None = None
    unit: str | None = None

    def __str__(self) -> str:
        text = f"{self.subject}: was {self.old}, offered {self.offered}"
        # A bare "open" would read as a property, such as that of a bearing without seals.
        reason = self.reason or "it is for you to decide" * (self.settlement is Settlement.OPEN)
        return f"{text}; {self.settlement}" + (f": {reason}" if reason else "")


@dataclass(frozen=True)
class Operation:
    """Rework. `amount` is in mm: on the diameter of a round feature, and else a length or depth."""

    operation: str
    feature: str
    amount: float
    detail: str

    def __str__(self) -> str:
        return f"{self.operation} ({self.feature}): {self.detail}"


@dataclass(frozen=True)
class Candidate:
    """One candidate, judged."""

    name: str
    verdict: Verdict
    checks: list[ReplacementCheck]
    rework: list[Operation]
    not_judged: list[str]
    """The checks that did not apply, each with why."""
    matches: dict[str, str]
    """The candidate's feature that takes over from each mating feature of the old part."""
    placement: list[list[float]] | None
    """Its frame in the old part's, as a 3 x 4 matrix."""
    iri: str
    """Of its `oam:Replacement` in the graph."""
    installations: Sequence[Installation] = field(default=(), repr=False, compare=False)
    """How it lies in each place, with the material that it adds and removes, and its collisions."""
    differences: list[Difference] = field(default_factory=list)
    to_accept: list[str] = field(default_factory=list)
    """What to list under `accept`, to approve it in spite of all that is open."""
    _name_caveats: list[str] = field(default_factory=list, repr=False)

    @property
    def caveats(self) -> list[str]:
        """The differences that pass only on an assumption, or since the user has accepted them."""
        shown = (Settlement.ACCEPTED, Settlement.ASSUMED)
        passed = (str(each) for each in self.differences if each.settlement in shown)
        return [*passed, *self._name_caveats]

    @property
    def reasons(self) -> list[str]:
        """What speaks against it, the worst first or, if nothing does, what was found to hold."""
        unmet = [check for check in self.checks if check.outcome is not Outcome.MET]
        if unmet:
            # These mostly follow from a wrong size, which says more.
            later, order = ("clearance", "contact"), list(Outcome)
            unmet.sort(key=lambda c: (order.index(c.outcome), c.subject.startswith(later)))
            return list(dict.fromkeys(check.reason for check in unmet))
        steps = ", ".join(dict.fromkeys(check.step for check in self.checks))
        found = [f"meets all {counted(len(self.checks), 'check')}: {steps}"]
        changes_first = sorted(self.differences, key=lambda each: each.old == "not stated")
        if subjects := list(dict.fromkeys(each.subject for each in changes_first)):
            found.append(f"differs, without harm, in: {listing(subjects, _SUBJECTS_SHOWN)}")
        return [*found, *self.caveats, *self.not_judged]

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "verdict": self.verdict.value,
            "reasons": self.reasons,
            "rework": [asdict(operation) for operation in self.rework],
            "checks": [asdict(check) for check in self.checks],
            "differences": [asdict(difference) for difference in self.differences],
            "to_accept": self.to_accept,
            "not_judged": self.not_judged,
            "matches": self.matches,
            "placement": self.placement,
            "iri": self.iri,
        }

    def _repr_html_(self) -> str:
        rows: list[tuple[str, ...]] = [
            (c.step, c.subject, c.required, c.offered, c.outcome) for c in self.checks
        ]
        rows += [
            ("rework", each.operation, each.detail, each.feature, "to do") for each in self.rework
        ]
        rows += [
            ("difference", each.subject, each.old, each.offered, each.settlement)
            for each in self.differences
            if each.settlement not in (Settlement.OPEN, Settlement.HARMFUL)
        ]
        rows += [("", text, "", "", "not judged") for text in self.not_judged]
        headers = ("step", "check", "required", "offered", "outcome")
        return html_table(headers, rows, f"{self.name}: {self.verdict}")


@dataclass(frozen=True)
class Replacements:
    """What `Product.replace` found: the candidates that were judged, the best first."""

    part: str
    places: list[str]
    """The occurrences that are replaced, all at once."""
    candidates: list[Candidate]
    considered: int
    """How many candidates were screened."""
    unjudged: int
    """How many passed the screen, and were not judged since enough others had been."""
    notes: list[str]
    reasoned: Reasoned = field(repr=False, compare=False)
    """The product with the checks and the verdicts. Not a promised name."""
    accounts: list[Account] = field(default_factory=list, repr=False, compare=False)
    """How each file of candidates was read."""
    other_kinds: int = 0
    """How many were not judged since they are other kinds of part, as screws are for a bearing."""

    def __getitem__(self, name: str) -> Candidate:
        for candidate in self.candidates:
            if candidate.name == name:
                return candidate
        hint = did_you_mean(name, (candidate.name for candidate in self.candidates))
        raise InputError(f"no candidate that was judged is named '{name}'{hint}")

    @property
    def best(self) -> Candidate | None:
        """The first candidate, if it is compatible as it is or after rework."""
        usable = (c for c in self.candidates if c.verdict in (Verdict.COMPATIBLE, Verdict.REWORK))
        return next(usable, None)

    def apply(self, path: str | PathLike[str], candidate: str | None = None) -> Candidate:
        """Write the product with a candidate in place, by default the best, and return which.

        One that needs rework is written as it is after the rework.
        """
        from oamonto.replacement.swap.applying import save_swapped

        chosen = self[candidate] if candidate else self.best
        if chosen is None or chosen.verdict not in (Verdict.COMPATIBLE, Verdict.REWORK):
            why = f"{chosen.name} is {chosen.verdict}" if chosen else "no candidate is usable"
            raise InputError(f"{why}, so nothing is written")
        refuse_to_overwrite(Path(path), self.reasoned.asserted.files)
        save_swapped(chosen.installations, Path(path), self.reasoned.hooks)
        return chosen

    def to_json(self) -> dict[str, Any]:
        return {
            "part": self.part,
            "places": self.places,
            "considered": self.considered,
            "unjudged": self.unjudged,
            "other_kinds": self.other_kinds,
            "notes": self.notes,
            "candidates": [candidate.to_json() for candidate in self.candidates],
        }

    def _repr_html_(self) -> str:
        rows = [
            (c.name, c.verdict, "; ".join(map(str, c.rework or c.reasons[:2])))
            for c in self.candidates[:20]
        ]
        caption = f"{counted(self.considered, 'candidate')} for {self.part}"
        caption += f", of which the best {len(rows)}" if len(rows) < self.considered else ""
        caption = "; ".join([caption, *self.notes])
        return html_table(("candidate", "verdict", "why"), rows, caption)

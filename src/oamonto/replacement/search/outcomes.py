"""Reading what the rules have made of a candidate's checks and differences."""

from collections.abc import Iterator, Sequence

from pyoxigraph import NamedNode

from oamonto.errors import did_you_mean
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame
from oamonto.model.verdicts import Outcome, Verdict, outcome_of, remarked, verdict_of
from oamonto.replacement.checks import NO_FINDING, Machining, Measurement, Step, figure
from oamonto.replacement.differences.difference import MeasuredDifference
from oamonto.replacement.differences.properties import LISTED_NAME
from oamonto.replacement.records import Record, accepted_as, names_of, subject_of
from oamonto.replacement.search.judging import Judgement
from oamonto.replacement.search.results import (
    BY_ACCEPTANCE,
    Candidate,
    Difference,
    Operation,
    ReplacementCheck,
    Settlement,
)

_REASONS: dict[Settlement, NamedNode] = {
    Settlement.COVERED: OAM.isCoveredBy,
    Settlement.NO_WORSE: OAM.noWorseBecause,
    Settlement.HARMLESS: OAM.harmlessBecause,
    Settlement.ASSUMED: OAM.assumedHarmlessBecause,
}
_LONGEST_VALUE = 30


def read_candidate(facts: Facts, judgement: Judgement, record: Record) -> Candidate:
    verdict, first = verdict_of(facts, record.node), judgement.installations[0]
    frame, is_out = first.placed.placement, verdict is Verdict.INCOMPATIBLE
    checks = [_check(facts, node, each) for node, each in record.checks.items()]
    differences = {
        node: _difference(facts, node, each) for node, each in record.differences.items()
    }
    # The name heads the result, so it is listed only where it stands against the candidate.
    of_name = []
    for node, each in record.differences.items():
        settlement = differences[node].settlement
        if each.key in LISTED_NAME and settlement in (Settlement.HARMLESS, Settlement.ASSUMED):
            said = differences.pop(node)
            of_name += [f"{said.subject}: {said.reason}"] * (settlement is Settlement.ASSUMED)
    # Beside a clear fault, what is merely unsettled would only distract.
    against = (Settlement.HARMFUL,) if is_out else (Settlement.HARMFUL, Settlement.OPEN)
    checks += [
        ReplacementCheck(
            Step.DIFFERENCE,
            each.subject,
            outcome_of(facts, node),
            each.old,
            each.offered,
            each.reason or (BY_ACCEPTANCE if each.settlement is Settlement.OPEN else None),
        )
        for node, each in differences.items()
        if each.settlement in against
    ]
    checks += [
        ReplacementCheck(Step.TRIAL, "objection", Outcome.FAILED, NO_FINDING, str(text))
        for text in facts.values(record.node, OAM.objection)
    ]
    checks += _remarks_of_rules(facts, record)
    operations = [
        _operation(each.edit, frame)
        for node, each in record.checks.items()
        if each.edit and not is_out and outcome_of(facts, node) is Outcome.REWORK
    ]
    return Candidate(
        judgement.item.name,
        verdict,
        checks,
        list(dict.fromkeys(operations)),
        list(judgement.not_judged),
        {requirement.old.name: feature.name for requirement, feature in first.matches.items()},
        (frame.matrix[:3].round(9) + 0.0).tolist() if frame else None,
        record.node.value,
        judgement.installations,
        [*differences.values(), *_accepted_checks(facts, record)],
        [] if is_out else list(dict.fromkeys(_to_accept(facts, record))),
        # Who lists a candidate as an alternate has read its name.
        [] if facts.nodes(record.node, OAM.isListedAs) else list(dict.fromkeys(of_name)),
    )


def unused_acceptances(facts: Facts, records: Sequence[Record]) -> Iterator[str]:
    """A note for each name under 'accept' that a candidate has no difference of."""
    for record in records:
        nodes = (*record.checks, *record.differences)
        known = [str(name) for node in nodes for name in facts.values(node, OAM.isAcceptedAs)]
        folded = {name.lower() for name in known}
        for alternate in facts.nodes(record.node, OAM.isListedAs):
            for name in map(str, facts.values(alternate, OAM.acceptsDifference)):
                if name.lower() not in folded:
                    whose = facts.label(record.candidate)
                    yield f"{whose} has no difference '{name}' to accept{did_you_mean(name, known)}"


def _remarks_of_rules(facts: Facts, record: Record) -> Iterator[ReplacementCheck]:
    """What a user's rule holds against the candidate as a whole, where no difference shows it."""
    for node in remarked(facts, record.node):
        outcome = outcome_of(facts, node)
        needs = _texts(facts, node, OAM.openUntil) if outcome is Outcome.OPEN else ""
        said = _texts(facts, node, OAM.harmfulBecause) or "a rule of your own speaks against it"
        yield ReplacementCheck(Step.TRIAL, "objection", outcome, NO_FINDING, said, needs or None)


def _check(facts: Facts, node: Node, found: Measurement) -> ReplacementCheck:
    outcome = outcome_of(facts, node)
    missing = _texts(facts, node, OAM.settledBy) if outcome is Outcome.OPEN else ""
    subject = subject_of(found)
    return ReplacementCheck(
        found.step, subject, outcome, found.required, found.offered, missing or None
    )


def _difference(facts: Facts, node: Node, found: MeasuredDifference) -> Difference:
    settlement, reason = _settlement(facts, node)
    return Difference(
        found.change,
        found.subject,
        found.old.text or "not stated",
        found.offered.text or "not stated",
        settlement,
        reason,
        facts.number(node, OAM.oldValue),
        facts.number(node, OAM.offeredValue),
        facts.number(node, OAM.requiredValue),
        facts.text(node, OAM.valueUnit),
    )


def _settlement(facts: Facts, node: Node) -> tuple[Settlement, str]:
    outcome = outcome_of(facts, node)
    if outcome is Outcome.FAILED:
        return Settlement.HARMFUL, _texts(facts, node, OAM.harmfulBecause)
    if outcome is not Outcome.MET:
        needs = (OAM.openUntil, OAM.settledBy, OAM.wouldBeSettledBy)
        return Settlement.OPEN, next(filter(None, (_texts(facts, node, p) for p in needs)), "")
    if facts.is_a(node, OAM.AcceptedCheck):
        return Settlement.ACCEPTED, _texts(facts, node, OAM.acceptedBecause)
    if facts.values(node, OAM.passesAssuming):
        both = (_texts(facts, node, p) for p in (OAM.noWorseBecause, OAM.assumedHarmlessBecause))
        taken = _texts(facts, node, OAM.passesAssuming)
        return Settlement.ASSUMED, "; ".join(filter(None, [*both, taken]))
    for settlement, prop in _REASONS.items():
        if (reason := facts.value(node, prop)) is not None:
            return settlement, f"judged by the check '{facts.label(reason)}'" if isinstance(
                reason, Node
            ) else str(reason)
    return Settlement.HARMLESS, ""


def _accepted_checks(facts: Facts, record: Record) -> Iterator[Difference]:
    """A shortfall that the user has accepted is shown among the differences."""
    for node, each in record.checks.items():
        reason = _texts(facts, node, OAM.acceptedBecause)
        if reason and outcome_of(facts, node) is Outcome.MET:
            subject = accepted_as(each)
            yield Difference(
                "shortfall", subject, each.required, each.offered, Settlement.ACCEPTED, reason
            )


def _to_accept(facts: Facts, record: Record) -> Iterator[str]:
    named = {node: (accepted_as(each), each.offered) for node, each in record.checks.items()}
    named |= {node: (each.subject, each.offered.text) for node, each in record.differences.items()}
    for node, (subject, offered) in named.items():
        if outcome_of(facts, node) is Outcome.OPEN and facts.values(node, OAM.isAcceptedAs):
            yield names_of(subject, offered)[len(offered) <= _LONGEST_VALUE]


def _texts(facts: Facts, node: Node, prop: NamedNode) -> str:
    return "; ".join(map(str, facts.values(node, prop)))


def _operation(edit: Machining, placement: Frame | None) -> Operation:
    detail = edit.detail
    if edit.before is None and edit.result and edit.result.frame and placement:
        own = placement.inverse() @ edit.result.frame
        at, along = (
            ", ".join(map(figure, vector.round(3).tolist())) for vector in (own.origin, own.z)
        )
        detail += f", from ({at}) along ({along})"
    return Operation(edit.operation, edit.feature, round(edit.amount, 4), detail)

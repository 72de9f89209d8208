"""Finding what can stand in a part's place: screen, judge, let the rules decide, and rank."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from oamonto.errors import InputError, did_you_mean
from oamonto.formats.options import ReadOptions
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import CPM, OAM, RDFS, SH
from oamonto.model.builder import Builder
from oamonto.model.structure import shared_values, tree
from oamonto.model.verdicts import Outcome, Verdict, outcome_of, verdict_of
from oamonto.pipeline import Reasoned, reason
from oamonto.progress import announce
from oamonto.replacement.differences.circumstances import circumstances
from oamonto.replacement.interface_reader import read_interface
from oamonto.replacement.items import Item
from oamonto.replacement.measure.placement import PlacementSearch
from oamonto.replacement.records import Record, without_records, write_record
from oamonto.replacement.search.judging import Judgement, judge
from oamonto.replacement.search.outcomes import read_candidate, unused_acceptances
from oamonto.replacement.search.results import Candidate, Replacements, Settlement
from oamonto.replacement.search.screening import CUT, MISS, Screen, is_other_kind
from oamonto.replacement.search.sources import CatalogueSource, Source, open_source
from oamonto.replacement.search.trial import Trials
from oamonto.tabular import listing
from oamonto.validation.findings import Severity

ALL_UP_TO = 100
"""So many candidates are all judged. Of more, `TOP` are, and more only while none is compatible."""
TOP = 10

Opener = Callable[[Screen], Source]
"""A source that needs the screen before it can say what it has, as a server does."""


def search(
    product: Reasoned,
    part: str,
    sources: Sequence[Path | Opener],
    *,
    only: str | None = None,
    top: int | None = None,
    mappings: Sequence[Path] = (),
    options: ReadOptions | None = None,
) -> Replacements:
    if not sources:
        raise InputError("name at least one file of candidates")
    if top is not None and top < 1:
        raise InputError("'top' is how many candidates to judge, so it is at least 1")
    facts = product.facts
    places = places_named(facts, part)
    fitters = [PlacementSearch(read_interface(facts, node)) for node in places]
    screen = Screen(fitters)
    opened = [
        open_source(each, options or ReadOptions(), mappings, screen.old)
        if isinstance(each, Path)
        else each(screen)
        for each in sources
    ]
    queue = _Queue(opened, screen, only)
    name = facts.name(places[0]) if len(places) == 1 else part
    files = [file for source in opened for file in source.files]
    judgements, reasoned, records = _judge_enough(
        product, fitters, queue, top, lambda done: _decide(product, name, fitters, done, files)
    )
    ranked = sorted(zip(judgements, records, strict=True), key=lambda p: _rank(reasoned.facts, *p))
    candidates = [read_candidate(reasoned.facts, *pair) for pair in ranked]
    notes = [note for source in opened for note in source.notes]
    notes += _open_columns(opened, candidates)
    return Replacements(
        name,
        [facts.name(node) for node in places],
        candidates,
        len(queue.scores) + queue.other_kinds,
        int((queue.scores[len(judgements) :] < CUT).sum()),
        [*notes, *unused_acceptances(reasoned.facts, records)],
        reasoned,
        [account for source in opened for account in source.accounts],
        queue.other_kinds,
    )


def _open_columns(sources: Sequence[Source], candidates: Sequence[Candidate]) -> list[str]:
    """What to type about the columns that keep candidates undetermined."""
    subjects = {
        each.subject
        for candidate in candidates
        if candidate.verdict is Verdict.UNDETERMINED
        for each in candidate.differences
        if each.settlement is Settlement.OPEN
        and (each.old == "not stated" or each.subject == "description")
    }
    catalogues = (each.catalogue for each in sources if isinstance(each, CatalogueSource))
    return [note for each in catalogues if subjects for note in each.open_columns(subjects)]


def places_named(facts: Facts, name: str) -> list[Node]:
    """The artifact of a name, or all the occurrences of the design that it means."""
    try:
        found = [facts.find(name, CPM.Artifact)]
    except InputError:
        found = [node for node in facts.instances(CPM.Artifact) if facts.label(node) == name]
        designs = [node for node in facts.instances(OAM.Design) if facts.name(node) == name]
        if len(designs) == 1 and not found:
            found = facts.nodes(designs[0], OAM.designOf)
        found = found or _described_as(facts, name)
        shared = {facts.node(node, OAM.hasDesign) for node in found}
        if not (found or facts.matching(name, CPM.Artifact)) and (whole := _holding(facts, name)):
            cause = f"no part or assembly is named '{name}'"
            raise InputError(f"{cause}; give the whole name, such as {whole}") from None
        if len(found) != 1 and (len(shared) != 1 or None in shared):
            raise
    if found[0] not in tree(facts).parent and tree(facts).children[found[0]]:
        raise InputError(f"{name} is the whole product, which has no place; name a part of it")
    return sorted(found, key=lambda node: natural(facts.name(node)))


def _holding(facts: Facts, word: str) -> str:
    """A few of the names that hold a word, quoted. Copies go by the name of their design."""
    parts = facts.instances(CPM.Artifact)
    names = {facts.name(facts.node(node, OAM.hasDesign) or node) for node in parts}
    holding = sorted((each for each in names if word.casefold() in each.casefold()), key=natural)
    return " or ".join(f"'{each}'" for each in holding[:3])


def _described_as(facts: Facts, text: str) -> list[Node]:
    """The parts that have a text as their name, number or description, in any letter case."""

    def folded(value: object) -> str:
        return " ".join(str(value).casefold().split())

    props = (RDFS.label, OAM.partNumber, CPM.information, OAM.designation)
    found = [
        node
        for node in facts.instances(CPM.Artifact)
        if any(folded(v) == folded(text) for p in props for v in shared_values(facts, node, p))
    ]
    lines = {facts.name(facts.node(node, OAM.hasDesign) or node) for node in found}
    if len(lines) > 1:
        raise InputError(f"'{text}' describes {listing(sorted(lines), 8)}; name one of them")
    return found


class _Queue:
    """The candidates of all sources, in the order of their scores."""

    def __init__(self, sources: Sequence[Source], screen: Screen, only: str | None) -> None:
        announce("screening the candidates")
        self._sources = sources
        scores = np.concatenate([source.scores(screen) for source in sources])
        self._starts = np.cumsum([0, *(len(source.names) for source in sources)])
        self._order = np.argsort(scores, kind="stable")
        self.other_kinds = 0
        if only is None:
            elements = [each for source in sources for each in source.elements()]
            others = {each: is_other_kind(screen.old, each) for each in set(elements)}
            is_other = np.array([others[each] for each in elements], dtype=bool)
            # A list with nothing else in it is judged, which says best why it will not do.
            if not is_other.all():
                self._order, self.other_kinds = (
                    self._order[~is_other[self._order]],
                    int(is_other.sum()),
                )
        else:
            names = [name for source in sources for name in source.names]
            self._order = np.array([i for i in self._order if names[i] == only], dtype=int)
            if not len(self._order):
                longer = next((name for name in names if only.casefold() in name.casefold()), None)
                hint = did_you_mean(only, names[:5000])
                if not hint and longer:
                    hint = f"; did you mean '{longer}'?"
                elif not hint and names:
                    hint = f"; give a name as the results show it, such as '{names[0]}'"
                raise InputError(f"no candidate is named '{only}'{hint}")
        self.scores = scores[self._order]

    def items(self, start: int, stop: int) -> Iterator[Item]:
        chosen = self._order[start:stop]
        for source, first, last in zip(self._sources, self._starts, self._starts[1:], strict=False):
            if indices := [int(i - first) for i in chosen if first <= i < last]:
                yield from source.items(indices)


def _judge_enough(
    product: Reasoned,
    fitters: Sequence[PlacementSearch],
    queue: _Queue,
    top: int | None,
    decide: Callable[[Sequence[Judgement]], tuple[Reasoned, list[Record]]],
) -> tuple[list[Judgement], Reasoned, list[Record]]:
    total, done, trials = len(queue.scores), list[Judgement](), Trials(product)
    batch, names = top or (total if total <= ALL_UP_TO else TOP), Counter[str]()
    while len(done) < total:
        for item in list(queue.items(len(done), len(done) + batch)):
            names[item.name] += 1
            named = (
                item
                if names[item.name] == 1
                else replace(item, name=f"{item.name} ({names[item.name]})")
            )
            announce(f"judging {named.name}")
            done.append(judge(trials, fitters, named))
        decided = decide(done)
        found = any(verdict_of(decided[0].facts, r.node) is Verdict.COMPATIBLE for r in decided[1])
        if top or found or len(done) >= min(total, ALL_UP_TO) or queue.scores[len(done)] >= MISS:
            return done, *decided
        batch = min(2 * len(done), ALL_UP_TO - len(done))
    return done, *decide(done)


def _decide(
    product: Reasoned,
    part: str,
    fitters: Sequence[PlacementSearch],
    judgements: Sequence[Judgement],
    files: Sequence[Path],
) -> tuple[Reasoned, list[Record]]:
    """Put the measurements into the product's graph, and run the rules and a user's shapes."""
    olds = [fitter.interface.old for fitter in fitters]
    builder = Builder(without_records(product.facts, [old.node for old in olds]))
    builder.statements.files = list(dict.fromkeys([*builder.statements.files, *files]))
    shared = circumstances([fitter.interface for fitter in fitters]).items()
    records = []
    for each in judgements:
        more = [*shared, (OAM.isSamePart, each.is_same_part)]
        more += [(OAM.isSameArticle, each.is_same_article)]
        more += [(OAM.notJudged, text) for text in each.not_judged]
        records.append(
            write_record(builder, part, olds, each.item, each.measurements, each.differences, more)
        )
    reasoned = reason(builder.statements, product.hooks)
    if not any(prop in SH for _, prop, _ in product.asserted):
        return reasoned, records
    whose: dict[Node | None, Node]
    whose = {n: r.node for r in records for n in (r.node, r.candidate, *r.checks, *r.differences)}
    errors = [f for f in reasoned.findings() if f.severity is Severity.ERROR and f.node in whose]
    for finding in errors:
        builder.add(whose[finding.node], OAM.objection, finding.message)
    return (reason(builder.statements, product.hooks) if errors else reasoned), records


def _rank(facts: Facts, judgement: Judgement, record: Record) -> tuple[object, ...]:
    """By verdict, then by how little is wrong. Ties keep the order of the screen."""
    verdict = verdict_of(facts, record.node)
    if verdict is Verdict.INCOMPATIBLE:
        # One wrong size fails many checks. The screen has measured how near the sizes come.
        return (list(Verdict).index(verdict),)
    outcomes = Counter(outcome_of(facts, check) for check in (*record.checks, *record.differences))
    misses = [min(-m.margin, 1.0) for m in judgement.measurements if not m.is_met]
    return (
        list(Verdict).index(verdict),
        outcomes[Outcome.FAILED],
        outcomes[Outcome.OPEN],
        outcomes[Outcome.REWORK],
        round(sum(misses), 6),
        not judgement.is_same_part,
        len(judgement.differences) if verdict is Verdict.UNDETERMINED else 0,
    )

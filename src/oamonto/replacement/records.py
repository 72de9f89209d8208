"""Writing checks and differences into the graph, where the rules give the verdict."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from pyoxigraph import Literal, NamedNode

from oamonto.errors import Place
from oamonto.graph.facts import Facts
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Value
from oamonto.graph.vocabulary import CPM, OAM, RDF, RDFS
from oamonto.mechanics.topology import reachable
from oamonto.model.builder import Builder
from oamonto.model.ratings import read_loading, shared_flag, write_loading
from oamonto.model.structure import shared_values
from oamonto.replacement.checks import Figures, Measurement, Step
from oamonto.replacement.differences.difference import MeasuredDifference
from oamonto.replacement.differences.properties import speaker_of
from oamonto.replacement.items import Item
from oamonto.replacement.subgraph import is_users, own_term
from oamonto.tabular import listing
from oamonto.units import tidy

_DESCRIBING = (OAM.partNumber, OAM.manufacturer, OAM.mass, OAM.isBought, OAM.isHardened, CPM.type)
_PARTS_OF_A_RECORD = (
    *(
        OAM.hasCandidate,
        OAM.hasCheck,
        OAM.hasDifference,
        OAM.hasReworkOperation,
        OAM.hasRatings,
        CPM.hasMaterial,
    ),
)


@dataclass(frozen=True)
class Record:
    """A replacement in the graph, and the node of each of its checks and differences."""

    node: Node
    candidate: Node
    checks: dict[Node, Measurement]
    differences: dict[Node, MeasuredDifference]


def merged(measurements: Iterable[Measurement]) -> list[Measurement]:
    """In the order of the steps, with those that differ only in who requires them made one."""
    alike: dict[object, Measurement] = {}
    for each in measurements:
        key = _gist(each)
        first = alike.get(key, each)
        both = tuple(dict.fromkeys(first.required_by + each.required_by))
        alike[key] = replace(each if first.is_met and not each.is_met else first, required_by=both)
    order = list(Step)
    return sorted(alike.values(), key=lambda each: order.index(each.step))


def _gist(check: Measurement) -> object:
    work = check.edit and (check.edit.operation, check.edit.feature, check.edit.detail)
    lacks = None if check.is_met else check.lacks
    return check.step, check.aspect, check.feature, check.required, check.offered, lacks, work


def subject_of(measurement: Measurement) -> str:
    """Such as `diameter of bore for mc4`."""
    feature = f" of {measurement.feature}" if measurement.feature else ""
    requirers = listing(list(measurement.required_by), 4)
    if measurement.aspect == "function":
        requirers = listing([f"'{name}'" for name in measurement.required_by], 4)
    joint = " " if measurement.aspect in ("chain", "function") else " for "
    return measurement.aspect + feature + (joint + requirers if requirers else "")


def accepted_as(check: Measurement) -> str:
    """Such as `diameter of bore`."""
    return subject_of(replace(check, required_by=()) if check.feature else check)


def names_of(subject: str, offered: str) -> list[str]:
    """What a user may call a check or a difference to accept it: any value of it, or this one."""
    return [subject, f"{subject} = {offered or 'not stated'}"]


def write_record(
    builder: Builder,
    part: str,
    olds: Sequence[Item],
    item: Item,
    measurements: Sequence[Measurement],
    differences: Sequence[MeasuredDifference],
    more: Iterable[tuple[NamedNode, Value]],
) -> Record:
    """`more` is what else is to be said of the replacement."""
    place = item.facts.asserted.place_of(item.node)
    node = builder.mint("replace", part, item.name)
    builder.add(node, RDF.type, OAM.Replacement, place)
    builder.add(node, RDFS.label, f"{item.name} for {part}")
    builder.add_all((node, OAM.replaces, old.node) for old in olds)
    builder.add_all((node, prop, value) for prop, value in more)
    candidate = builder.detail(node, OAM.hasCandidate, OAM.Candidate, "candidate", place)
    _describe(builder, candidate, item, place)
    builder.add(candidate, OAM.isRollingBearing, item.is_rolling_bearing)
    builder.add(candidate, OAM.isTakenAsBought, _is_bought(item, olds[0]))
    record = Record(node, candidate, {}, {})
    for number, each in enumerate(merged(measurements), 1):
        cls = OAM[f"{each.step.title()}Check"]
        check = builder.detail(node, OAM.hasCheck, cls, f"check{number}", place)
        _write_check(builder, check, each, place)
        record.checks[check] = each
    nodes = {_gist(each): check for check, each in record.checks.items()}
    for number, found in enumerate(differences, 1):
        cls = OAM[found.change.title().replace(" ", "") + "Difference"]
        own = builder.detail(node, OAM.hasDifference, cls, f"difference{number}", place)
        _write_difference(builder, own, found, nodes)
        record.differences[own] = found
    return record


def _is_bought(item: Item, old: Item) -> bool:
    """A candidate that does not say is taken to come finished if the old part does."""
    if (stated := shared_flag(item.facts, item.node, OAM.isBought)) is not None:
        return stated
    is_finished = shared_flag(old.facts, old.node, OAM.isBought) or old.is_rolling_bearing
    return bool(is_finished if old.hardened is None else old.hardened)


def without_records(facts: Facts, places: Collection[Node] | None = None) -> Statements:
    """A copy of what is asserted, less the earlier verdicts on some places or on all."""
    statements = facts.asserted.copy()
    earlier = [
        node
        for node in facts.instances(OAM.Replacement)
        if places is None or set(facts.nodes(node, OAM.replaces)) == set(places)
    ]

    def parts_of(node: Node) -> list[Node]:
        within = (each for prop in _PARTS_OF_A_RECORD for each in facts.nodes(node, prop))
        return [each for each in within if each.value.startswith(f"{node.value}.")]

    for node in reachable(earlier, parts_of):
        statements.remove(node)
    return statements


def _describe(builder: Builder, candidate: Node, item: Item, place: Place | None) -> None:
    """What a user's own rules may want to know of a candidate."""
    facts = item.facts
    builder.add(candidate, RDFS.label, item.name)
    for prop in _DESCRIBING:
        builder.add(candidate, prop, next(iter(shared_values(facts, item.node, prop)), None))
    # What a part says of its hardness goes before what its class implies.
    if item.hardened is None and (grade := speaker_of(item).stated.get("property class")):
        builder.add(candidate, OAM.propertyClass, grade.text)
    for material in shared_values(facts, item.node, CPM.hasMaterial):
        node = builder.detail(candidate, CPM.hasMaterial, CPM.Material, "material", place)
        builder.add(node, RDFS.label, facts.label(material) if isinstance(material, Node) else None)
    if ratings := read_loading(facts, item.node, OAM.hasRatings):
        write_loading(builder, candidate, OAM.hasRatings, ratings, place)

    said = facts.asserted.about(item.node)
    own = {prop for prop, _ in said if prop != RDF.type}
    for design in facts.nodes(item.node, OAM.hasDesign):
        said += [(prop, term) for prop, term in facts.asserted.about(design) if prop not in own]
    for prop, term in said:
        if prop == RDF.type and isinstance(term, NamedNode) and is_users(term):
            builder.add(candidate, prop, own_term(term, facts.asserted, builder.statements))
        elif isinstance(term, Literal) and is_users(prop):
            builder.add(candidate, own_term(prop, facts.asserted, builder.statements), term)


def _write_check(builder: Builder, check: Node, each: Measurement, place: Place | None) -> None:
    builder.add(check, RDFS.label, subject_of(each))
    builder.add(check, OAM.whatIsRequired, each.required)
    builder.add(check, OAM.whatIsOffered, each.offered)
    if figures := each.figures:
        _write_figures(builder, check, figures)
        builder.add(check, OAM.wouldBeSettledBy, None if figures.old is None else each.lacks)
        builder.add(check, OAM.needsMaterial, each.edit is None)
    else:
        builder.add(check, OAM.settledBy, each.lacks)
    if not each.is_met:
        names = names_of(accepted_as(each), each.offered)
        builder.add_all((check, OAM.isAcceptedAs, name) for name in names)
    if edit := each.edit:
        node = builder.detail(check, OAM.hasReworkOperation, OAM.ReworkOperation, "rework", place)
        builder.add(node, RDFS.label, edit.operation)
        builder.add(node, CPM.information, f"{edit.feature}: {edit.detail}")
        builder.add(node, OAM.stockRemoved, tidy(round(edit.amount, 6)))


def _write_figures(builder: Builder, check: Node, figures: Figures) -> None:
    builder.add(check, RDF.type, OAM.AtMostCheck if figures.is_upper else OAM.AtLeastCheck)
    numbers = {
        OAM.offeredValue: figures.offered,
        OAM.requiredValue: figures.required,
        OAM.oldValue: figures.old,
        OAM.allowance: figures.allowance,
    }
    builder.add_all((check, prop, float(n)) for prop, n in numbers.items() if n is not None)
    builder.add(check, OAM.valueUnit, figures.unit or None)


def _write_difference(
    builder: Builder, node: Node, found: MeasuredDifference, checks: Mapping[object, Node]
) -> None:
    old, new, check = found.old, found.offered, found.covered_by
    unit = new.unit or old.unit
    figures = check.figures if check and check.figures and check.figures.unit == unit else None
    said: dict[NamedNode, Value | None] = {
        RDFS.label: found.subject,
        OAM.differenceIn: str(found.key),
        OAM.oldText: old.text.lower(),
        OAM.offeredText: new.text.lower(),
        OAM.whatIsRequired: old.text or "not stated",
        OAM.whatIsOffered: new.text or "not stated",
        OAM.oldValue: old.number if old.unit in (unit, "") else None,
        OAM.offeredValue: new.number,
        OAM.requiredValue: figures.required if figures and new.number is not None else None,
        OAM.valueUnit: unit or None,
        OAM.isCoveredBy: checks.get(_gist(check)) if check else None,
    }
    for prop, value in (said | dict(found.context)).items():
        builder.add(node, prop, value)
    builder.add_all((node, OAM.isAcceptedAs, name) for name in names_of(found.subject, new.text))

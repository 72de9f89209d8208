"""All that the graph says of a part or a feature, as values under names in plain words.

Every statement counts, in whatever vocabulary, unless one of the tables here says why not. So a
term that is added to the ontology, or coined by a user, is compared from the start.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from pyoxigraph import BlankNode, DefaultGraph, Literal, NamedNode

from oamonto import units
from oamonto.errors import InputError
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, Term, to_value
from oamonto.graph.vocabulary import CPM, FB, OAM, OWL, QUDT, RDF, RDFS, SKOS, UNIT
from oamonto.mechanics.precision import SAME_FIGURE
from oamonto.model.features import BOX_CORNER, BOX_SIZE, SIZES
from oamonto.model.ratings import RATINGS
from oamonto.replacement.differences.difference import Change, MeasuredDifference, StatedValue
from oamonto.replacement.subgraph import is_users
from oamonto.tabular import cell_text


def _terms(oam: str, cpm: str = "") -> frozenset[NamedNode]:
    return frozenset([*(OAM[name] for name in oam.split()), *(CPM[name] for name in cpm.split())])


_OF_THE_PLACE = _terms(
    """hasPlacement componentOf listedInDesign itemNumber listedQuantity listedUnit isGrounded
    atStage hasDuty hasEnvelope hasAlternate mayOverlap hasChain inAssociation associatedWith
    connectedTo assembledWith passesThrough isScrewedInto hasMechanism inLink hasWorkingLoad
    ratingLife ratingGap lifeLacks speedRatio lostPower matesWith isInput isOutput gain powerIn
    powerOut mainInputCount mainOutputCount hasUnmatchedFlow crossesBoundary""",
    "subArtifactOf",
)
"""Where an item stands and what happens to it there."""

_OF_THE_FILE = {
    *(OWL.sameAs, OWL.differentFrom, RDFS.isDefinedBy),
    *_terms(
        """importedFrom contactGap assumedOnImport leftUnread geometryFile faceNumbers describedAs
        elementDoubt hasDesign designOf definedBy toleranceOf""",
        "formOf featureOf subFeatureOf",
    ),
}
"""How a file records it."""

_COMPARED_APART = {
    *(RDFS.label, SKOS.altLabel, FB.functionHasType, FB.flowHasType),
    *_terms(
        """hasComponent contains hasAssemblyAssociation hasFeatureAssociation hasFeatureFrame
        isLeftHanded establishesDatum hasTeeth hasElementAxis ofQuantity amount leastAmount
        mostAmount firstToothCount secondToothCount firstRadius secondRadius firstModule
        secondModule""",
        "name hasSubArtifact hasFeature hasSubFeature hasFunction hasBehavior hasSpecification",
    ),
}
"""Names, features, inner parts, functions, behaviors and ratios, which other modules compare."""

_MEASURED = {
    *(*SIZES.values(), *BOX_SIZE, *BOX_CORNER, *(rating.prop for rating in RATINGS.values())),
    *_terms(
        """isInternal isThrough wrapAngle shapeDigest faceCount unrecognisedFaceCount sizeName
        nominalSize lowerDeviation upperDeviation minSize maxSize impliedMinSize impliedMaxSize
        isAngular toleranceClass isOutsideIso286 drawnSize drawnDistance fromFeature toFeature
        appliesToFeature magnitude isDiametral hasMaterialCondition maxBonus virtualCondition
        primaryDatum secondaryDatum tertiaryDatum datumAtMMC datumAtLMC datumAxisOffset
        referencesDatum"""
    ),
}
"""What a geometry, a tolerance or a set of ratings holds, and is compared as numbers."""

_SHOWN_BY_FEATURES = _terms(
    """nominalDiameter nominalLength nominalPitch nominalLead threadSize threadLength fitClass
    isThreadModelled headDiameter headHeight boreDiameter outsideDiameter overallWidth
    overallHeight statedElement"""
)
"""What a designation or a CAD model gives both as a value and as a feature."""

_DETAILS = _terms("hasRatings hasTolerance", "hasForm hasGeometry hasMaterial")
"""What is said of these is said of their owner."""

_NOT_STATED = _OF_THE_PLACE | _OF_THE_FILE | _COMPARED_APART
_SELF_STANDING = (CPM.CoreEntity, CPM.Function, CPM.Flow, CPM.Behavior, CPM.Specification)
_DEEPEST = 6
_KEYS = {CPM.information: "description", RDFS.comment: "description", RDF.type: "class"}
_UNITS: dict[Node, str] = {UNIT.MilliM: "mm", UNIT.KiloGM: "kg", UNIT.MegaPA: "MPa", UNIT.N: "N"}
_PRESSURES = {"MPa": 1.0, "N/mm2": 1.0, "N/mm²": 1.0, "kPa": 1e-3, "bar": 0.1, "psi": 0.00689475729}
_RATES = {"N/mm": 1.0, "kN/m": 1.0, "N/m": 1e-3, "lbf/in": 0.175126835}
_KINDS = (
    *(units.LENGTH, units.FORCE, units.TORQUE, units.ANGULAR_SPEED, units.POWER, units.MASS),
    units.Kind("pressure", "MPa", None, _PRESSURES),
    units.Kind("spring rate", "N/mm", None, _RATES),
)
_RATING_KEYS = {f"{rating.words} rating" for rating in RATINGS.values()}


def stated_properties(
    facts: Facts, holders: Sequence[Node], *, drawn: bool = False
) -> dict[str, StatedValue]:
    """A later holder's value takes the place of an earlier one's, as a part's does its design's.

    With `drawn`, the sizes are left out that features show as well.
    """
    said: dict[str, dict[str, StatedValue]] = {}
    for holder in holders:
        own: dict[tuple[str, NamedNode], list[Term]] = {}
        for key, prop, term in _with_details(facts, holder, "", 0):
            if not (drawn and prop in _SHOWN_BY_FEATURES):
                own.setdefault((key, prop), []).append(term)
        for (key, prop), terms in own.items():
            value, name = _stated(facts, prop, terms), f"{facts.label(prop)} {prop.value}"
            # A remark on an occurrence adds to that on its design.
            name += str(holder) * (prop in _KEYS or prop == CPM.rationale)
            said.setdefault(key, {})[name] = value
        for prop, subjects in _references(facts, holder).items():
            key = f"named by {_key(facts, prop)}"
            said.setdefault(key, {})[prop.value] = _stated(facts, prop, subjects)
    found = {key: joined(values[name] for name in sorted(values)) for key, values in said.items()}
    return {key: found[key] for key in sorted(found) if found[key].text}


def joined(values: Iterable[StatedValue]) -> StatedValue:
    """Several values under one name, such as those of `d` and `D`, count only together."""
    distinct = list(dict.fromkeys(each for each in values if each.text))
    return distinct[0] if len(distinct) == 1 else StatedValue(", ".join(v.text for v in distinct))


def summary(facts: Facts, node: Node, depth: int = 0) -> str:
    """All that is said of a node but its name, such as `process Cpk 1.5`."""
    if depth >= _DEEPEST:
        return str(node)  # which differs from any other node
    texts = (
        _text(facts, term, depth + 1)
        if prop == RDF.type
        else f"{_key(facts, prop)} {_text(facts, term, depth + 1)}"
        for prop, term in facts.asserted.about(node)
        if prop == RDF.type or (_is_stated(facts, prop) and not _is_structure(facts, prop, term))
    )
    return "; ".join(sorted(texts, key=str.casefold))


def compared(
    ours: Mapping[str, StatedValue], theirs: Mapping[str, StatedValue], owner: str = ""
) -> Iterator[MeasuredDifference]:
    for key in dict.fromkeys([*ours, *theirs]):
        old, new = ours.get(key, StatedValue()), theirs.get(key, StatedValue())
        if not _is_same(key, old, new):
            if bool(old.unit) != bool(new.unit) and "mm" not in (old.unit, new.unit):
                old = StatedValue(old.text)  # a bare 100 may be more or less than 10 bar
            subject = f"{key} of {owner}" if owner else key
            yield MeasuredDifference(Change.PROPERTY, key, subject, old, new)


def _with_details(
    facts: Facts, node: Node, whose: str, depth: int
) -> Iterator[tuple[str, NamedNode, Term]]:
    """The statements on a node and on its form, geometry and tolerances, each with its key."""
    for prop, term in _said_of(facts, node) if depth < _DEEPEST else ():
        if prop in _DETAILS and isinstance(term, Node):
            yield from _with_details(facts, term, _detail(facts, prop, term) or whose, depth + 1)
        elif not (depth and prop in _MEASURED) and not _is_structure(facts, prop, term):
            key = _key(facts, prop)
            # No check reads a property of the user's that is named like a rating.
            key = f"stated {key}" if key in _RATING_KEYS else key
            yield (f"{key} of {whose}" if whose else key), prop, term


def _detail(facts: Facts, prop: NamedNode, node: Node) -> str:
    if prop == OAM.hasTolerance:
        return facts.text(node, OAM.sizeName) or "tolerance"
    return "material" if prop == CPM.hasMaterial else ""


def _said_of(facts: Facts, node: Node) -> Iterator[tuple[NamedNode, Term]]:
    """What is asserted, and the values that rules conclude of any item, such as a screw's class."""
    asserted = facts.asserted.about(node)
    for prop, term in asserted:
        if is_users(term) if prop == RDF.type else _is_stated(facts, prop):
            yield prop, term
    stated = {prop for prop, _ in asserted}
    for quad in facts.store.quads_for_pattern(node, None, None, DefaultGraph()):
        prop, value = quad.predicate, quad.object
        is_concluded = prop not in stated and not is_users(prop) and _is_of_any_item(facts, prop)
        if is_concluded and isinstance(value, Literal) and _is_stated(facts, prop):
            yield prop, value


def _is_of_any_item(facts: Facts, prop: NamedNode) -> bool:
    return CPM.CoreEntity in facts.nodes(prop, RDFS.domain)


def _is_stated(facts: Facts, prop: NamedNode) -> bool:
    return prop not in _NOT_STATED and not facts.flag(prop, CPM.isInternalTerm)


def _is_structure(facts: Facts, prop: NamedNode, term: Term) -> bool:
    """Whether a shipped term only links a detail to a part, a function or a frame."""
    if is_users(prop) or not isinstance(term, Node) or prop == RDF.type:
        return False
    return any(facts.is_a(term, cls) for cls in (*_SELF_STANDING, OAM.Frame))


def _references(facts: Facts, node: Node) -> dict[NamedNode, list[Term]]:
    """What names a node by a term of the user's, as a recall notice may."""
    found: dict[NamedNode, list[Term]] = {}
    for quad in facts.store.quads_for_pattern(None, None, node, DefaultGraph()):
        subject, prop = quad.subject, quad.predicate
        if is_users(prop) and isinstance(subject, Node):
            is_asserted = node in facts.asserted.objects(subject, prop)
            found.setdefault(prop, []).extend([subject] * is_asserted)
    return {prop: subjects for prop, subjects in found.items() if subjects}


def _key(facts: Facts, prop: NamedNode) -> str:
    label = _KEYS.get(prop) or facts.label(prop)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", label)
    return re.sub(r"^(is|has) ", "", " ".join(re.findall(r"[^\W_]+", spaced)).lower()) or label


def _text(facts: Facts, term: Term, depth: int = 0) -> str:
    """A value or, of a node, its name and what is said of it."""
    if not isinstance(term, Node):
        return " ".join(cell_text(to_value(term)).split())
    types = facts.asserted.objects(term, RDF.type)
    is_named_only = OWL.Class in types or any(facts.is_a(term, cls) for cls in _SELF_STANDING)
    if is_named_only or not facts.asserted.describes(term):
        return "" if isinstance(term, BlankNode) else facts.label(term)
    is_detail = isinstance(term, BlankNode) or any(each in OAM for each in types)
    said = summary(facts, term, depth)
    return said if is_detail else f"{facts.label(term)} ({said})" if said else facts.label(term)


def _stated(facts: Facts, prop: NamedNode, terms: Sequence[Term]) -> StatedValue:
    text = ", ".join(sorted(_text(facts, term) for term in terms))
    value = None if isinstance(terms[0], Node) else to_value(terms[0])
    if len(terms) > 1 or value is None or isinstance(value, bool) or prop == OAM.partNumber:
        return StatedValue(text)
    if isinstance(value, int | float):
        unit = next((_UNITS[u] for u in facts.nodes(prop, QUDT.hasUnit) if u in _UNITS), "")
        return StatedValue(f"{text} {unit}".rstrip(), float(value), unit)
    try:
        number, unit = units.split_quantity(text)
    except InputError:
        return StatedValue(text)
    for kind in _KINDS:
        if unit in kind.factors:
            return StatedValue(text, number * kind.factors[unit], kind.unit)
    return StatedValue(text) if re.search(r"\d|\s", unit) else StatedValue(text, number, unit)


def _is_same(key: str, old: StatedValue, new: StatedValue) -> bool:
    if old.number is not None and new.number is not None:
        if bool(old.unit) != bool(new.unit) and old.text.split()[0] == new.text.split()[0]:
            return True
        units_agree = old.unit == new.unit or not (old.unit and new.unit)
        return units_agree and math.isclose(old.number, new.number, rel_tol=SAME_FIGURE)
    if re.search(r"\b(fit|tolerance|thread class)\b", key) and re.search(r"\d", old.text):
        return old.text == new.text  # H7 is a hole's, and h7 a shaft's
    return old.text.casefold().rstrip(".") == new.text.casefold().rstrip(".")

"""Size limits, dimensions, geometric tolerances and datums: writing them and reading them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial

from oamonto.errors import Place
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, to_term
from oamonto.graph.vocabulary import CPM, OAM, RDF, RDFS
from oamonto.mechanics.tolerancing.limits import Limits, Process, exact
from oamonto.model.builder import Builder
from oamonto.model.features import SIZES, Geometry, Shape, read_geometry
from oamonto.model.general_tolerances import general_limits, general_tolerance
from oamonto.model.processes import read_process, write_process
from oamonto.model.stated_limits import DEVIATIONS, ENDS, ends_of, write_ends

ANGULAR_SIZES = frozenset({"coneAngle", "pressureAngle", "helixAngle", "bevelAngle"})
_PRECEDENCE = (OAM.primaryDatum, OAM.secondaryDatum, OAM.tertiaryDatum)


class Characteristic(StrEnum):
    """What a geometric tolerance controls. The value is its key in a product file."""

    STRAIGHTNESS = "straightness"
    FLATNESS = "flatness"
    CIRCULARITY = "circularity"
    CYLINDRICITY = "cylindricity"
    PROFILE_LINE = "profileOfLine"
    PROFILE_SURFACE = "profileOfSurface"
    ANGULARITY = "angularity"
    PARALLELISM = "parallelism"
    PERPENDICULARITY = "perpendicularity"
    POSITION = "position"
    CONCENTRICITY = "concentricity"
    SYMMETRY = "symmetry"
    CIRCULAR_RUNOUT = "circularRunout"
    TOTAL_RUNOUT = "totalRunout"


class MaterialCondition(StrEnum):
    """A material condition. The value is its individual in the ontology."""

    MMC = "MMC"
    LMC = "LMC"
    RFS = "RFS"


CLASSES = {kind: OAM[kind.name.title().replace("_", "") + "Tolerance"] for kind in Characteristic}
_DATUM_AT = {MaterialCondition.MMC: OAM.datumAtMMC, MaterialCondition.LMC: OAM.datumAtLMC}


@dataclass(frozen=True)
class DatumReference:
    """One compartment of a feature control frame. Two datums make a common one, such as A-B."""

    datums: tuple[Node, ...]
    condition: MaterialCondition = MaterialCondition.RFS


@dataclass(frozen=True)
class GeometricTolerance:
    """A feature control frame, with its zone in mm. `node` is set when read."""

    characteristic: Characteristic
    magnitude: float | None
    datums: tuple[DatumReference, ...] = ()
    condition: MaterialCondition = MaterialCondition.RFS
    diametral: bool = False
    process: Process | None = None
    modifiers: tuple[str, ...] = ()
    node: Node | None = None


@dataclass(frozen=True)
class Size:
    """A size or a dimension as far as it is known."""

    nominal: float | None
    limits: Limits | None = None
    node: Node | None = None
    """Its own tolerance. Limits without one come from a general tolerance."""


@dataclass(frozen=True)
class OneLimit:
    """A size such as `R0.5 MAX`. It is read back without `Limits`, so it settles no fit."""

    nominal: float | None
    low: float | None
    high: float | None
    angular: bool = False


def write_size_limits(
    builder: Builder,
    feature: Node,
    size: str,
    limits: Limits | OneLimit,
    place: Place | None,
    label: str | None = None,
) -> Node:
    """Tolerance one of a feature's `SIZES`, in place of what was said of it before."""
    remove_size_limits(builder, feature, size)
    node = builder.detail(feature, OAM.hasTolerance, OAM.DimensionalTolerance, size, place)
    builder.add(node, RDFS.label, label)
    builder.add(node, OAM.sizeName, size)
    _write_limits(builder, node, replace(limits, angular=size in ANGULAR_SIZES))
    geometry = builder.stated(feature, CPM.hasGeometry)
    drawn = builder.statements.objects(geometry, SIZES[size]) if geometry else []
    is_relative = not any(builder.statements.objects(node, prop) for prop in ENDS)
    if isinstance(limits, Limits) and is_relative and drawn == [to_term(limits.nominal)]:
        # Stated on the geometry alone, the size takes its limits along when it is edited.
        builder.statements.remove(node, OAM.nominalSize)
    return node


def stated_size_limits(builder: Builder, feature: Node, size: str) -> Node | None:
    """The tolerance that has been written for one of a feature's sizes, if any."""
    said = builder.statements.objects
    for node in said(feature, OAM.hasTolerance):
        if isinstance(node, Node) and size in (name.value for name in said(node, OAM.sizeName)):
            return node
    return None


def remove_size_limits(builder: Builder, feature: Node, size: str) -> None:
    if node := stated_size_limits(builder, feature, size):
        remove_tolerance(builder, feature, node)


def remove_tolerance(builder: Builder, holder: Node, node: Node) -> None:
    """Withdraw a tolerance with its statistical control."""
    if control := builder.stated(node, OAM.hasStatisticalControl):
        for each in builder.statements.objects(control, OAM.hasControlRange):
            if isinstance(each, Node):
                builder.statements.remove(each)
        builder.statements.remove(control)
    builder.statements.remove(node)
    builder.statements.remove(holder, OAM.hasTolerance, node)


def write_dimension(
    builder: Builder,
    owner: Node,
    label: str,
    size: Limits | OneLimit | float | None,
    between: tuple[Node, Node] | None,
    place: Place | None,
) -> Node:
    """A named dimension of a design or an artifact. A bare number is a length with no tolerance.

    It takes the place of one of the same name, whose features it keeps unless it has its own.
    """
    if node := builder.names.direct("dimension", label, owner):
        start, end = builder.stated(node, OAM.fromFeature), builder.stated(node, OAM.toFeature)
        between = between or ((start, end) if start and end else None)
        remove_tolerance(builder, owner, node)
    else:
        node = builder.mint(label, under=owner)
        builder.names.add("dimension", node, label, owner)
    builder.add(node, RDF.type, OAM.DimensionalTolerance, place)
    builder.add(owner, OAM.hasTolerance, node, place)
    builder.add(node, RDFS.label, label)
    if between:
        builder.add(node, OAM.fromFeature, between[0])
        builder.add(node, OAM.toFeature, between[1])
    if isinstance(size, Limits | OneLimit):
        _write_limits(builder, node, size)
    else:
        builder.add(node, OAM.nominalSize, size)
    return node


def write_datum(
    builder: Builder, owner: Node, letter: str, feature: Node | None, place: Place | None
) -> Node:
    """The datum of a design or an artifact with this letter, made when first needed.

    Pass the feature that establishes it, or None just to refer to it.
    """
    design = builder.stated(owner, OAM.hasDesign)
    node = builder.names.direct("datum", letter, owner)
    node = node or (builder.names.direct("datum", letter, design) if design else None)
    if node is None:
        node = builder.mint("datum", letter, under=owner)
        builder.add(node, RDF.type, OAM.Datum, place)
        builder.add(node, RDFS.label, letter)
        builder.names.add("datum", node, letter, owner)
    builder.add(node, OAM.establishedBy, feature, place)
    return node


def write_geometric_tolerance(
    builder: Builder,
    feature: Node,
    tolerance: GeometricTolerance,
    place: Place | None,
    label: str | None = None,
) -> Node:
    """Put a feature control frame on a feature, or on a pattern for each of its members."""
    kind = tolerance.characteristic
    node = builder.detail(feature, OAM.hasTolerance, CLASSES[kind], kind, place)
    builder.add(node, RDFS.label, label)
    builder.add(node, OAM.magnitude, tolerance.magnitude)
    builder.add(node, OAM.isDiametral, tolerance.diametral or None)
    if tolerance.condition is not MaterialCondition.RFS:
        builder.add(node, OAM.hasMaterialCondition, OAM[tolerance.condition])
    for index, reference in enumerate(tolerance.datums):
        for datum in reference.datums:
            builder.add(node, _PRECEDENCE[index] if index < 3 else OAM.referencesDatum, datum)
            if reference.condition in _DATUM_AT:
                builder.add(node, _DATUM_AT[reference.condition], datum)
    builder.add_all((node, OAM.otherModifier, word) for word in tolerance.modifiers)
    write_process(builder, node, tolerance.process)
    return node


def _write_limits(builder: Builder, node: Node, limits: Limits | OneLimit) -> None:
    builder.add(node, OAM.nominalSize, limits.nominal)
    builder.add(node, OAM.isAngular, limits.angular or None)
    if isinstance(limits, Limits):
        write_ends(builder, node, limits)
        write_process(builder, node, limits.process)
    else:
        builder.add(node, OAM.minSize, limits.low)
        builder.add(node, OAM.maxSize, limits.high)


def tolerances_of(facts: Facts, feature: Node) -> list[Node]:
    """All tolerances that hold for a feature: its own, then its design's, then its pattern's."""
    return [
        node for each in _carriers(facts, feature) for node in facts.nodes(each, OAM.hasTolerance)
    ]


def read_size(facts: Facts, feature: Node, size: str, owner: Node | None = None) -> Size:
    """One of a feature's `SIZES`, with its own limits or else those of a general tolerance.

    For a feature of a design, `owner` names the occurrence whose general tolerance holds.
    """
    geometry = read_geometry(facts, feature)
    nominal = geometry.sizes.get(size)
    for carrier in _carriers(facts, feature):
        held = facts.nodes(carrier, OAM.hasTolerance)
        if own := [node for node in held if size in facts.values(node, OAM.sizeName)]:
            found = [_read_limits(facts, node, nominal) for node in own]
            limits = found[0] if len(set(found)) == 1 else None
            return Size(limits.nominal if limits else nominal, limits, own[0])
    general = general_tolerance(facts, owner or facts.node(feature, CPM.featureOf))
    return Size(nominal, general_limits(general, geometry, size))


def size_limits(facts: Facts, feature: Node, size: str) -> Limits | None:
    """The limits of one of a feature's `SIZES`, or None where they are unknown."""
    return read_size(facts, feature, size).limits


def likeness(facts: Facts, feature: Node) -> tuple[object, ...]:
    """Equal for features of occurrences that have the same geometry and the same tolerances."""
    drawn = facts.node(feature, OAM.definedBy)
    if drawn is None or facts.values(feature, OAM.hasTolerance):
        return (feature,)
    return drawn, general_tolerance(facts, facts.node(feature, CPM.featureOf))


def mating_size(geometry: Geometry) -> str | None:
    """The name of the size by which a feature of size fits another."""
    if geometry.shape in (Shape.CYLINDER, Shape.SPHERE, Shape.THREAD):
        return "diameter"
    return {Shape.SLOT: "width", Shape.GEAR_TEETH: "pitchDiameter", None: None}.get(geometry.shape)


def dimensions_of(facts: Facts, owner: Node) -> list[Node]:
    """The dimensions of a design, or of an artifact and its design."""
    holders = (owner, *facts.nodes(owner, OAM.hasDesign))
    found = (node for holder in holders for node in facts.nodes(holder, OAM.hasTolerance))
    return [node for node in found if facts.is_a(node, OAM.DimensionalTolerance)]


def read_dimension(facts: Facts, node: Node, owner: Node | None = None) -> Size:
    """A dimension. `owner` names the occurrence whose general tolerance holds."""
    nominal = facts.number(node, OAM.nominalSize)
    if any(facts.values(node, prop) for prop in (*ENDS, *DEVIATIONS, OAM.toleranceClass)):
        limits = _read_limits(facts, node, nominal)
        return Size(limits.nominal if limits else nominal, limits, node)
    if nominal is None or facts.flag(node, OAM.isAngular):
        return Size(nominal, None, node)
    general = general_tolerance(facts, owner or facts.node(node, OAM.toleranceOf))
    return Size(nominal, general_limits(general, Geometry(sizes={"length": nominal}), "length"))


def geometric_tolerances(facts: Facts, feature: Node) -> list[GeometricTolerance]:
    """The feature control frames that hold for a feature."""
    found = (read_geometric_tolerance(facts, node) for node in tolerances_of(facts, feature))
    return [tolerance for tolerance in found if tolerance]


def read_geometric_tolerance(facts: Facts, node: Node) -> GeometricTolerance | None:
    """A feature control frame, or None if the node is of none of the fourteen kinds."""
    kind = next((kind for kind, cls in CLASSES.items() if facts.is_a(node, cls)), None)
    if kind is None:
        return None
    ranked = [tuple(facts.nodes(node, prop)) for prop in _PRECEDENCE]
    named = {datum for datums in ranked for datum in datums}
    ranked += [(datum,) for datum in facts.nodes(node, OAM.referencesDatum) if datum not in named]
    stated = facts.nodes(node, OAM.hasMaterialCondition)
    return GeometricTolerance(
        kind,
        facts.number(node, OAM.magnitude),
        tuple(DatumReference(d, _datum_condition(facts, node, d[0])) for d in ranked if d),
        next(
            (condition for condition in MaterialCondition if OAM[condition] in stated),
            MaterialCondition.RFS,
        ),
        facts.flag(node, OAM.isDiametral) is True,
        read_process(facts, node),
        tuple(word for word in facts.values(node, OAM.otherModifier) if isinstance(word, str)),
        node,
    )


def bonus(
    facts: Facts, feature: Node, condition: MaterialCondition, owner: Node | None
) -> float | None:
    """The most that a zone at this condition grows with a feature's size. None if unknown."""
    if condition is MaterialCondition.RFS:
        return 0.0
    geometry = read_geometry(facts, feature)
    if geometry.shape is Shape.THREAD:
        return 0.0  # A tightened thread centres itself, so its pitch diameter gives no play.
    size = mating_size(geometry)
    limits = read_size(facts, feature, size, owner).limits if size else None
    return exact(limits.high - limits.low) if limits else None


def datums_of(facts: Facts, feature: Node) -> list[Node]:
    """The datums that a feature establishes. `facts.label` gives their letters."""
    carriers = _carriers(facts, feature)
    return [datum for each in carriers for datum in facts.nodes(each, OAM.establishesDatum)]


def datum_features(facts: Facts, reference: DatumReference) -> list[Node]:
    """The features, as drawn, that establish the datums of one compartment."""
    return [node for datum in reference.datums for node in facts.nodes(datum, OAM.establishedBy)]


def _datum_condition(facts: Facts, tolerance: Node, datum: Node) -> MaterialCondition:
    stated = (at for at, prop in _DATUM_AT.items() if datum in facts.nodes(tolerance, prop))
    return next(stated, MaterialCondition.RFS)


def _carriers(facts: Facts, feature: Node) -> Iterator[Node]:
    own = [feature, *facts.nodes(feature, OAM.definedBy)]
    patterns = [whole for each in own for whole in facts.nodes(each, CPM.subFeatureOf)]
    return iter(dict.fromkeys(own + patterns))


def _read_limits(facts: Facts, node: Node, nominal: float | None) -> Limits | None:
    stated = facts.number(node, OAM.nominalSize)
    nominal, iso_class = nominal if stated is None else stated, facts.text(node, OAM.toleranceClass)
    low, high = ends_of(nominal, iso_class, partial(facts.number, node))
    if low is None or high is None or low > high:
        return None
    angular = facts.flag(node, OAM.isAngular) or facts.text(node, OAM.sizeName) in ANGULAR_SIZES
    nominal = exact((low + high) / 2) if nominal is None else nominal
    return Limits(nominal, low, high, iso_class, read_process(facts, node), angular)

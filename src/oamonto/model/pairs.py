"""Kinematic pairs, and what is applied to them: writing them, and reading them back."""

import math
from collections.abc import Iterator, Mapping

from oamonto.errors import Place
from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import OAM, RDF
from oamonto.mechanics.kinematics.pairs import MESHES, JointRange, PairKind, Profile, Variable
from oamonto.mechanics.kinematics.pairs import Pair as Pair
from oamonto.model.builder import Builder
from oamonto.model.structure import product_frame
from oamonto.units import tidy

FRAMES = (OAM.firstFrame, OAM.secondFrame)
LOWER = {v: OAM[f"lower{v[0].upper()}{v[1:]}"] for v in Variable}
UPPER = {v: OAM[f"upper{v[0].upper()}{v[1:]}"] for v in Variable}
_VALUE = {v: OAM[v] for v in Variable}
_CLASSES = {kind: OAM[kind] for kind in PairKind}
_FLAT = (OAM.firstIsFlat, OAM.secondIsFlat)
_PROFILES = [
    {
        "radius": OAM[f"{side}Radius"],
        "teeth": OAM[f"{side}ToothCount"],
        "module": OAM[f"{side}Module"],
        "helix_angle": OAM[f"{side}HelixAngle"],
        "pressure_angle": OAM[f"{side}PressureAngle"],
    }
    for side in ("first", "second")
]


def write_pair(
    builder: Builder,
    connection: Node,
    pair: Pair,
    place: Place | None,
    relative_to: tuple[Node | None, Node | None] = (None, None),
) -> Node:
    """Give a connection its pair, in place of any that it had.

    Each frame is in the product's frame, or in that of its artifact in `relative_to`.
    """
    earlier = builder.stated(connection, OAM.hasPair)
    if earlier:
        _clear(builder, earlier)
    node = earlier or builder.mint("pair", under=connection)
    builder.add(node, RDF.type, _CLASSES[pair.kind] if pair.kind else OAM.KinematicPair, place)
    builder.replace(connection, OAM.hasPair, node, place)
    frames = zip(FRAMES, (pair.first, pair.second), relative_to, ("first", "second"), strict=True)
    for prop, frame, artifact, word in frames:
        if frame:
            made = builder.frame(node, prop, OAM.PairFrame, frame, place, word)
            builder.add(made, OAM.relativeTo, None if artifact == builder.root else artifact)
    write_state(builder, node, pair.values, pair.ranges, place)
    builder.add(node, OAM.lead, pair.lead, place)
    builder.add(node, OAM.isInternalMesh, pair.internal, place)
    builder.add_all(profile_facts(node, pair.profiles), place)
    return node


def write_state(
    builder: Builder,
    pair: Node,
    values: Mapping[Variable, float],
    ranges: Mapping[Variable, JointRange],
    place: Place | None,
) -> None:
    """Set values and ranges of a pair's variables, and leave it its others."""
    if values:
        node = builder.stated(pair, OAM.hasPairValue)
        node = node or builder.detail(pair, OAM.hasPairValue, OAM.PairValue, "value", place)
        for variable, value in values.items():
            builder.replace(node, _VALUE[variable], tidy(value), place)
    if ranges:
        node = builder.stated(pair, OAM.hasPairRange)
        node = node or builder.detail(pair, OAM.hasPairRange, OAM.PairRange, "range", place)
        for variable, bounds in ranges.items():
            for prop, bound in zip((LOWER[variable], UPPER[variable]), bounds, strict=True):
                if bound is not None and math.isfinite(bound):
                    builder.replace(node, prop, tidy(bound), place)


def write_coupling(
    builder: Builder,
    follower: Node,
    leader: Node,
    multiplier: float,
    offset: float | None,
    place: Place | None,
) -> None:
    """Say of two pairs that follower = multiplier × leader + offset, each in rad or mm."""
    slides = (kind := stated_kind(builder, follower)) and kind.only_slides
    builder.replace(follower, OAM.followsPair, leader, place)
    builder.replace(follower, OAM.followMultiplier, tidy(multiplier), place)
    builder.replace(
        follower, OAM.followOffsetTravel if slides else OAM.followOffsetAngle, offset, place
    )


def profile_facts(pair: Node, profiles: tuple[Profile, Profile]) -> Iterator[Fact]:
    for profile, props, flat in zip(profiles, _PROFILES, _FLAT, strict=True):
        for name, prop in props.items():
            if (value := getattr(profile, name)) == math.inf:
                yield pair, flat, True
            elif value is not None:
                yield pair, prop, round(value) if name == "teeth" else tidy(value)


def read_pair(facts: Facts, node: Node) -> Pair:
    """A pair, with its frames in the product's frame."""
    kind = pair_kind(facts, node)
    value, bounds = facts.node(node, OAM.hasPairValue), facts.node(node, OAM.hasPairRange)
    variables = kind.variables if kind else ()
    values = {v: facts.number(value, _VALUE[v]) for v in variables} if value else {}
    ranges = (
        {v: (facts.number(bounds, LOWER[v]), facts.number(bounds, UPPER[v])) for v in variables}
        if bounds
        else {}
    )
    return Pair(
        kind,
        product_frame(facts, facts.node(node, OAM.firstFrame)),
        product_frame(facts, facts.node(node, OAM.secondFrame)),
        {v: number for v, number in values.items() if number is not None},
        {v: both for v, both in ranges.items() if both != (None, None)},
        facts.number(node, OAM.lead),
        (_read_profile(facts, node, 0), _read_profile(facts, node, 1))
        if kind and (kind in MESHES or kind.is_contact)
        else (Profile(), Profile()),
        facts.flag(node, OAM.isInternalMesh),
        is_pin_on_first=bool(facts.flag(node, OAM.isPinOnFirst)),
    )


@reading
def pairs(facts: Facts) -> dict[Node, Pair]:
    """Every pair of a product."""
    return {node: read_pair(facts, node) for node in facts.instances(OAM.KinematicPair)}


def pair_kind(facts: Facts, pair: Node) -> PairKind | None:
    """A pair's row in the table of pairs, if it has one."""
    return next((kind for kind, cls in _CLASSES.items() if facts.is_a(pair, cls)), None)


def stated_kind(builder: Builder, pair: Node | None) -> PairKind | None:
    """The same while files are being read."""
    classes = builder.statements.objects(pair, RDF.type) if pair else []
    return next((kind for kind, cls in _CLASSES.items() if cls in classes), None)


def pair_of(facts: Facts, connection: Node) -> Node | None:
    """A connection's pair, declared or implied by its mates."""
    return facts.node(connection, OAM.hasPair)


def declared_pair(facts: Facts, connection: Node) -> Node | None:
    """A connection's pair, unless that only follows from its mates."""
    implied = facts.values(connection, OAM.impliesPair)
    return next((p for p in facts.nodes(connection, OAM.hasPair) if p not in implied), None)


def _read_profile(facts: Facts, pair: Node, side: int) -> Profile:
    sizes = {name: facts.number(pair, prop) for name, prop in _PROFILES[side].items()}
    if facts.flag(pair, _FLAT[side]):
        sizes["radius"] = math.inf
    return Profile(**sizes)


def _clear(builder: Builder, pair: Node) -> None:
    for prop in (*FRAMES, OAM.hasPairValue, OAM.hasPairRange):
        if detail := builder.stated(pair, prop):
            builder.statements.remove(detail)
    builder.statements.remove(pair)

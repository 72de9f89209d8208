"""The equivalent load and the rating life (L10) of a rolling bearing, from its seat's loads."""

from dataclasses import dataclass

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.kinematics import bearings
from oamonto.mechanics.kinematics.thresholds import NEGLIGIBLE_LOAD
from oamonto.model.ratings import read_loading


@dataclass(frozen=True)
class BearingLoad:
    """ISO 281's P and ISO 76's P0, in N, and the speed of one ring against the other in rad/s."""

    dynamic: float
    static: float
    speed: float | None
    lacks: str | None = None
    """Why the loads may be greater, if they may."""


def life_exponent(facts: Facts, bearing: Node) -> float:
    return bearings.ROLLER if facts.is_a(bearing, OAM.RollerBearing) else bearings.BALL


def bearing_load(
    facts: Facts, artifact: Node, offered: tuple[Facts, Node] | None = None
) -> BearingLoad | None:
    """What a rolling bearing, or one that is `offered` for its place, bears at its one seat."""
    seats = facts.subjects(OAM.supportBearing, artifact)
    if len(seats) != 1 or not facts.is_a(artifact, OAM.RollingBearing):
        return None
    seat, (connection, *_) = seats[0], facts.subjects(OAM.hasSupport, seats[0])
    radial, axial, moment = (
        facts.number(seat, prop)
        for prop in (OAM.radialLoad, OAM.greatestAxialLoad, OAM.tiltingMoment)
    )
    lacks, sharing = None, len(facts.values(seat, OAM.supportBearing))
    if omitted := facts.text(connection, OAM.reactionOmits):
        lacks = f"its load leaves out {omitted}"
    elif radial is None or axial is None or moment is None:
        lacks = "its share of the load is statically indeterminate"
    elif sharing > 1:
        lacks = f"{facts.name(connection)} does not say where each of its bearings sits"
    elif moment > NEGLIGIBLE_LOAD:
        lacks = "it alone bears a tilting moment; give the shaft's other bearing a connection"
    known = (radial or 0.0) / sharing, (axial or 0.0) / sharing
    dynamic, static, unsuited = _equivalent(*(offered or (facts, artifact)), *known)
    speed = facts.number(connection, OAM.angularRate)
    return BearingLoad(dynamic, static, speed and abs(speed), lacks or unsuited)


def bearing_life(facts: Facts, artifact: Node) -> float | None:
    """The basic rating life in s, of a rated bearing that turns under a load which is known."""
    load = bearing_load(facts, artifact)
    rating = read_loading(facts, artifact, OAM.hasRatings).get("dynamicLoad")
    if not (load and rating and load.speed and load.dynamic > NEGLIGIBLE_LOAD) or load.lacks:
        return None
    most = max(load.dynamic, read_loading(facts, artifact, OAM.hasDuty).get("dynamicLoad", 0.0))
    return bearings.rating_life(rating, most, load.speed, life_exponent(facts, artifact))


def _equivalent(
    facts: Facts, bearing: Node, radial: float, axial: float
) -> tuple[float, float, str | None]:
    """A bearing of no known type is taken as a deep groove ball bearing."""
    if facts.is_a(bearing, OAM.ThrustBearing):
        return (
            axial,
            axial,
            "a thrust bearing has a radial load" * (radial > NEGLIGIBLE_LOAD * axial) or None,
        )
    if any(
        facts.is_a(bearing, c) for c in (OAM.AngularContactBallBearing, OAM.TaperedRollerBearing)
    ):
        return radial, radial, "its contact angle makes a thrust that needs its maker's factors"
    if any(facts.is_a(bearing, cls) for cls in (OAM.RollerBearing, OAM.SelfAligningBearing)):
        return (
            radial,
            radial,
            "its thrust needs its maker's factors" * (axial > NEGLIGIBLE_LOAD * radial) or None,
        )
    static_rating = read_loading(facts, bearing, OAM.hasRatings).get("staticLoad")
    dynamic = bearings.deep_groove_load(radial, axial, static_rating)
    return dynamic, bearings.deep_groove_static_load(radial, axial), None

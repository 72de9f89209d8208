"""Contacts that were measured in a CAD model: writing them on mates, and reading them back."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import OAM, RDF
from oamonto.model.associations import CONNECTION_KINDS

if TYPE_CHECKING:
    from oamonto.mechanics.joints.touches import Touch

_SIZE = (OAM.ownThickness, OAM.ownWidth, OAM.ownLength)


def size_facts(design: Node, size: list[float]) -> Iterator[Fact]:
    yield from ((design, prop, round(each, 3)) for prop, each in zip(_SIZE, size, strict=True))


def read_size(facts: Facts, part: Node) -> tuple[float, float, float]:
    """A part's thickness, width and length, which are zero where they were not measured."""
    design = facts.node(part, OAM.hasDesign) or part
    thickness, width, length = (facts.number(design, prop) or 0.0 for prop in _SIZE)
    return thickness, width, length


def touch_facts(mate: Node, features: list[Node], touch: "Touch") -> Iterator[Fact]:
    """What was measured of a mate. The touch is in the product's frame."""
    rows = [touch.direction.round(10).tolist(), *touch.points.round(7).tolist()]
    yield mate, RDF.type, OAM[touch.form]
    text = "; ".join(" ".join(f"{each + 0.0:.12g}" for each in row) for row in rows)
    yield mate, OAM.contactPlace, text
    yield mate, OAM.drawnClearance, round(float(touch.clearance), 5) + 0.0
    if touch.diameter:
        yield mate, OAM.fitDiameter, round(float(touch.diameter), 5)
    if touch.profile:
        yield mate, OAM.fitProfile, touch.profile.value
    if touch.inner is not None:
        yield mate, OAM.innerFeature, features[touch.inner]
        yield mate, OAM.outerFeature, features[1 - touch.inner]


@reading
def read_touch(facts: Facts, mate: Node) -> "Touch | None":
    """What was measured of a mate, unless that is missing or has been edited into nonsense."""
    from oamonto.mechanics.joints.touches import Section, Touch, TouchForm

    form = next((form for form in TouchForm if facts.is_a(mate, OAM[form])), None)
    try:
        text = facts.text(mate, OAM.contactPlace) or ""
        rows = np.array(text.replace(";", " ").split(), dtype=float).reshape(-1, 3)
        profile = Section(word) if (word := facts.text(mate, OAM.fitProfile)) else None
    except ValueError:
        return None
    if not form or len(rows) < 2 or not np.isfinite(rows).all() or not rows[0].any():
        return None
    inner = facts.node(mate, OAM.innerFeature)
    return Touch(
        form,
        rows[1:],
        rows[0],
        facts.number(mate, OAM.drawnClearance) or 0.0,
        facts.number(mate, OAM.fitDiameter) or 0.0,
        int(inner == facts.node(mate, OAM.secondFeature)) if inner else None,
        profile,
    )


def is_overruled(facts: Facts, connection: Node) -> bool:
    """Whether the files say what a connection that was found in a CAD model is."""
    said = facts.asserted.objects
    is_no_joint = {OAM.FixedConnection, OAM.IntermittentConnection} & {*said(connection, RDF.type)}
    return bool(is_no_joint or said(connection, OAM.hasPair) or said(connection, OAM.hasRealizer))


def is_read_from_shape(facts: Facts, connection: Node) -> bool:
    """Whether all that is known of a connection is its measured contacts."""
    mates = facts.nodes(connection, OAM.hasFeatureAssociation)
    if not mates or not facts.values(mates[0], OAM.contactPlace):
        return False
    # Once rules have given it a kind and a pair, only its effect tells it from a stated one.
    if facts.values(connection, OAM.contactEffect):
        return True
    is_stated = (
        any(facts.is_a(connection, kind) for kind in CONNECTION_KINDS)
        or facts.values(connection, OAM.hasPair)
        or facts.values(connection, OAM.hasRealizer)
        or not facts.is_a(connection, OAM.Connection)
    )
    return not is_stated and all(
        facts.flag(mate, OAM.isDetected)
        and not facts.is_a(mate, OAM.InterferenceFit)
        and read_touch(facts, mate)
        for mate in mates
    )

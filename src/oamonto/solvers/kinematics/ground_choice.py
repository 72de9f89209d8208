"""Which rigid link is the evident frame of a CAD model that grounds nothing."""

import math
import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.kinematics.thresholds import FRAME_AT_ORIGIN, FRAME_BY_HOLES, FRAME_BY_NAME
from oamonto.model.features import Shape, geometry_among, read_box
from oamonto.model.solids import read_solid
from oamonto.model.structure import placements

_FRAME_WORDS = re.compile(r"(?<![a-z])(frame|base|housing|chassis|ground|stator|casing)", re.I)
_PARTS_SEARCHED = 3
"""Mounting holes are sought in this many of a link's largest parts."""


def bulk(facts: Facts, parts: Sequence[Node]) -> float:
    """The summed volumes of the boxes round some parts, in mm³, as far as they are known."""
    return sum(_box_volume(facts, facts.node(part, OAM.hasDesign) or part) for part in parts)


@reading
def _box_volume(facts: Facts, owner: Node) -> float:
    """A shape that is drawn askew in its own frame has a tighter box along its principal axes."""
    box, solid = read_box(facts, owner), read_solid(facts, owner)
    volume = math.prod(box.size.tolist()) if box else 0.0
    return min(volume, solid.principal_volume) if solid and solid.faces else volume


def is_named_frame(facts: Facts, part: Node) -> bool:
    return bool(_FRAME_WORDS.search(facts.label(part)))


def claim_to_be_frame(facts: Facts, parts: Sequence[Node], neighbours: int) -> float:
    """A frame is bulky, carries many other links, and has empty holes to be mounted by.

    It is often the part that was put in first, at the origin. Names only help.
    """
    main = [part for part in parts if not facts.is_a(part, OAM.MinorPart)]
    largest = sorted(main, key=lambda part: -bulk(facts, [part]))[:_PARTS_SEARCHED]
    places = (placements(facts).get(part) for part in largest)
    evidence = (
        (any(is_named_frame(facts, part) for part in main), FRAME_BY_NAME),
        (any(_has_empty_holes(facts, part) for part in largest), FRAME_BY_HOLES),
        (any(at and np.allclose(at.matrix, np.eye(4)) for at in places), FRAME_AT_ORIGIN),
    )
    weight = math.prod(factor for holds, factor in evidence if holds)
    return bulk(facts, main or parts) * math.sqrt(max(neighbours - 1, 1)) * weight


def _has_empty_holes(facts: Facts, part: Node) -> bool:
    """Whether two of its holes, or more, are mated with nothing."""
    own = facts.nodes(part, CPM.hasFeature)
    design, repeated = facts.node(part, OAM.hasDesign), {_drawn(facts, each) for each in own}
    drawn = facts.nodes(design, CPM.hasFeature) if design else []
    empty = (
        each
        for each in (*own, *(each for each in drawn if each not in repeated))
        if not facts.values(each, OAM.matesWith) and _is_whole_hole(facts, each)
    )
    return len(list(islice(empty, 2))) == 2


def _drawn(facts: Facts, feature: Node) -> Node:
    return facts.node(feature, OAM.definedBy) or feature


def _is_whole_hole(facts: Facts, feature: Node) -> bool:
    """Neither the end of a slot nor a fillet."""
    shapes = facts.nodes(feature, CPM.hasGeometry)
    if not any(facts.flag(each, OAM.isInternal) for each in shapes):
        return False
    drawn = facts.nodes(_drawn(facts, feature), CPM.hasGeometry)
    if any(facts.values(each, OAM.wrapAngle) for each in drawn):
        return False
    geometry = geometry_among(facts, shapes)
    return bool(geometry.internal and geometry.shape is Shape.CYLINDER)

"""Frames in the graph."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from pyoxigraph import NamedNode

from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import OAM, RDF
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.precision import ZERO
from oamonto.units import tidy

ORIGIN = (OAM.originX, OAM.originY, OAM.originZ)
AXIS = (OAM.axisX, OAM.axisY, OAM.axisZ)
REFERENCE = (OAM.referenceX, OAM.referenceY, OAM.referenceZ)


def frame_facts(node: Node, frame: Frame, cls: NamedNode = OAM.Frame) -> list[Fact]:
    """The facts that make `node` this frame. The x direction is left out where it is implied."""
    return [(node, RDF.type, cls), *((node, *number) for number in frame_numbers(frame))]


def frame_numbers(frame: Frame) -> list[tuple[NamedNode, float]]:
    """The properties and values among those facts."""
    x, _, z = frame.rotation.T.tolist()
    return [*_tidied(ORIGIN, frame.origin.tolist()), *_directions(*z, *x)]


@lru_cache(maxsize=4096)
def _directions(*numbers: float) -> list[tuple[NamedNode, float]]:
    """A product has many frames, but few directions."""
    z, x = numbers[:3], numbers[3:]
    is_implied = math.dist(x, Frame.from_axes(z=z).x.tolist()) <= ZERO
    return _tidied(AXIS, z) + ([] if is_implied else _tidied(REFERENCE, x))


def _tidied(props: Sequence[NamedNode], vector: Sequence[float]) -> list[tuple[NamedNode, float]]:
    return list(zip(props, map(_tidy, vector), strict=True))


@lru_cache(maxsize=4096)
def _tidy(number: float) -> float:
    return tidy(round(number, 14))


def read_vector(facts: Facts, node: Node, props: tuple[NamedNode, ...]) -> Vector | None:
    """Three numbers of a node, or None unless all are there."""
    numbers = [facts.number(node, prop) for prop in props]
    return None if None in numbers else np.array(numbers)


@reading
def read_frame(facts: Facts, node: Node | None) -> Frame | None:
    """A frame's own numbers, or None if its origin or axis is missing or makes no frame."""
    if node is None:
        return None
    origin, axis = read_vector(facts, node, ORIGIN), read_vector(facts, node, AXIS)
    reference = read_vector(facts, node, REFERENCE)
    partial = reference is None and any(facts.values(node, prop) for prop in REFERENCE)
    if origin is None or axis is None or partial:
        return None
    try:
        return Frame.from_axes(origin, axis, reference)
    except ValueError:
        return None

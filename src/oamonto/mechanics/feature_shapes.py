"""The shapes that a feature, a surface or a mated element can have, and their words."""

import re
from enum import StrEnum


class Shape(StrEnum):
    """The value is its class in the ontology."""

    POINT = "Point"
    LINE = "Line"
    CIRCLE = "Circle"
    PLANE = "Plane"
    CYLINDER = "Cylinder"
    CONE = "Cone"
    SPHERE = "Sphere"
    TORUS = "Torus"
    SLOT = "Slot"
    THREAD = "Thread"
    GEAR_TEETH = "GearTeeth"


ROUND = (Shape.CYLINDER, Shape.THREAD, Shape.GEAR_TEETH)
WITH_AXIS = (*ROUND, Shape.CONE, Shape.LINE, Shape.TORUS)
SIDED = (*ROUND, Shape.CONE, Shape.SPHERE, Shape.TORUS, Shape.SLOT)
"""The shapes that are either internal or external."""

SHAPE_WORDS: dict[str, tuple[Shape, bool | None]] = {
    "hole": (Shape.CYLINDER, True),
    "shaft": (Shape.CYLINDER, False),
    "face": (Shape.PLANE, None),
    "slot": (Shape.SLOT, True),
    "key": (Shape.SLOT, False),
    "thread": (Shape.THREAD, None),
    "threadedHole": (Shape.THREAD, True),
    "gear": (Shape.GEAR_TEETH, None),
    "cylinder": (Shape.CYLINDER, None),
    "plane": (Shape.PLANE, None),
    "cone": (Shape.CONE, None),
    "sphere": (Shape.SPHERE, None),
    "torus": (Shape.TORUS, None),
    "point": (Shape.POINT, None),
    "line": (Shape.LINE, None),
    "circle": (Shape.CIRCLE, None),
}
"""The words of a product file, each with whether it says that the feature is internal."""

_WORD_OF = {meaning: word for word, meaning in reversed(SHAPE_WORDS.items())}
_ONLY_IN_RESULTS: dict[tuple[Shape, bool | None], str] = {
    (Shape.GEAR_TEETH, True): "internal gear",
    (Shape.CONE, True): "conical hole",
    (Shape.SPHERE, False): "ball",
    (Shape.SPHERE, True): "socket",
}
"""A product file says these with `internal`."""


def typed_word(shape: Shape, internal: bool | None) -> str | None:
    """The word of a product file that says just this, if there is one."""
    return _WORD_OF.get((shape, internal))


def shown_word(shape: Shape, internal: bool | None) -> str:
    """What a result calls a feature, such as `threaded hole`."""
    # An unknown side counts as external, but a cylinder is as often a hole as a shaft.
    side = internal if shape is Shape.CYLINDER else bool(internal)
    word = _ONLY_IN_RESULTS.get((shape, side)) or _WORD_OF.get((shape, side))
    return re.sub("(?=[A-Z])", " ", word or _WORD_OF[shape, None]).lower()

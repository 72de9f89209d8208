"""Features and their frames in the product file."""

import math

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.product_file.fields import (
    Choice,
    Direction,
    Entry,
    Field,
    Flag,
    Keys,
    ListOf,
    Number,
    Point,
    Quantity,
    Text,
)
from oamonto.formats.product_file.sizes import Diameter, SizeField
from oamonto.formats.product_file.thread_callouts import Callout, read_callout
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM, RDF
from oamonto.mechanics.feature_shapes import SHAPE_WORDS
from oamonto.mechanics.frames import Frame
from oamonto.model.builder import Builder
from oamonto.model.features import Geometry, Shape
from oamonto.standards.thresholds import SAME_THREAD

MAX_PATTERN = 10_000

_EXTERNAL_UNLESS_SAID = (Shape.THREAD, Shape.GEAR_TEETH)
_GEAR_SIZES = ("pitchDiameter", "module", "teeth", "pressureAngle", "helixAngle", "bevelAngle")
_SIZES_OF = {
    Shape.POINT: (),
    Shape.LINE: ("length",),
    Shape.CIRCLE: ("diameter",),
    Shape.PLANE: ("width", "length", "diameter", "innerDiameter"),
    Shape.CYLINDER: ("diameter", "length"),
    Shape.CONE: ("diameter", "length", "coneAngle"),
    Shape.SPHERE: ("diameter",),
    Shape.TORUS: ("diameter", "tubeDiameter"),
    Shape.SLOT: ("width", "length", "depth"),
    Shape.THREAD: ("diameter", "length", "pitch"),
    Shape.GEAR_TEETH: (*_GEAR_SIZES, "length"),
}

SIZE_KEYS: dict[str, Field] = {
    "diameter": Diameter(units.LENGTH, "The diameter; of a thread, the major one or its name: M8."),
    "length": SizeField(units.LENGTH, "The extent along the axis; of a face, along its y."),
    "width": SizeField(
        units.LENGTH, "The extent along x: across a face, or between a slot's walls."
    ),
    "depth": SizeField(units.LENGTH, "The height of a slot's or a key's walls."),
    "innerDiameter": SizeField(units.LENGTH, "The opening in a ring-shaped face."),
    "tubeDiameter": SizeField(units.LENGTH, "The cross-section of a torus."),
    "coneAngle": SizeField(units.ANGLE, "Half a cone's included angle."),
    "pitchDiameter": SizeField(units.LENGTH, "A gear's pitch diameter."),
    "pitch": Quantity(units.LENGTH, "A thread's pitch.", positive=True),
    "module": Quantity(units.LENGTH, "A gear's module, square to its teeth.", positive=True),
    "teeth": Number("The number of a gear's teeth.", positive=True, whole=True),
    "pressureAngle": Quantity(units.ANGLE, "A gear's pressure angle.", positive=True),
    "helixAngle": Quantity(units.ANGLE, "A gear's helix angle, positive if right-handed."),
    "bevelAngle": Quantity(units.ANGLE, "The angle of a bevel gear's pitch cone to its axis."),
}
SIZES_IN_GRAPH = {"pitch": "threadPitch", "teeth": "toothCount"}

FRAME_KEYS: dict[str, Field] = {
    "at": Point("Its origin: a part's in its assembly, a feature's on its part."),
    "axis": Direction("Its z direction, by default z. A face's points out of the material."),
    "xAxis": Direction("Its x direction, where that matters."),
}
_PATTERN = Keys(
    "pattern",
    {
        "circular": Number("How many, evenly round a full turn.", positive=True, whole=True),
        "about": Point("A point on the line that they stand round, by default the origin."),
        "axis": Direction("The direction of that line, by default z."),
        "linear": Number("How many, in a row.", positive=True, whole=True),
        "step": Point("From one in the row to the next."),
        "at": ListOf(Point(), "Where each one is."),
    },
    "Repeats the feature. The members of `hole` are `hole1`, `hole2` and so on.",
)


class _Thread(Text):
    def parse(self, text: str) -> Callout:
        return read_callout(text)


FEATURE_KEYS: dict[str, Field] = {
    "shape": Choice(SHAPE_WORDS, "Its shape. A hole or a shaft is a cylinder."),
    "internal": Flag("Whether the material lies round it, as for a socket or a ring gear."),
    "through": Flag("Whether a hole or a slot is open at both ends."),
    **SIZE_KEYS,
    "thread": _Thread("Makes it a thread, such as M8, M8x1-6H or 1/4-20 UNC."),
    **FRAME_KEYS,
    "pattern": _PATTERN,
}


def write_feature(builder: Builder, owner: Node, entry: Entry) -> Node:
    """A feature of a design or an artifact, or a pattern of them."""
    geometry = read_geometry(entry)
    frames = _pattern_frames(entry) if "pattern" in entry else []
    for label in (entry.name, *(f"{entry.name}{n + 1}" for n in range(len(frames)))):
        if builder.names.direct("feature", label, owner):
            raise InputError(f"there is already a feature '{label}' here", entry.place)
    if frames:
        feature = builder.pattern(owner, entry.name, geometry, frames, entry.place)
    else:
        feature = builder.feature(owner, entry.name, geometry, read_frame(entry), entry.place)
    _write_thread_marks(builder, feature, entry)
    return feature


def _write_thread_marks(builder: Builder, feature: Node, entry: Entry) -> None:
    if thread := thread_of(entry):
        builder.replace(feature, OAM.threadClass, thread.tolerance_class, entry.place)
        if thread.is_trapezoidal:
            builder.replace(feature, CPM.type, "trapezoidal thread", entry.place)


def amend_feature(builder: Builder, feature: Node, entry: Entry) -> None:
    """Give a feature other sizes. A thread makes a hole or a shaft a threaded one."""
    builder.resize(feature, read_geometry(entry, amends=True), entry.place)
    _write_thread_marks(builder, feature, entry)
    if thread_of(entry) and (geometry := builder.stated(feature, CPM.hasGeometry)):
        builder.statements.remove(geometry, RDF.type, OAM.Cylinder)
        builder.add(geometry, RDF.type, OAM.Thread, entry.place)


def read_frame(entry: Entry) -> Frame | None:
    """The frame that `at`, `axis` and `xAxis` give, or None if none of them is there."""
    if not any(key in entry for key in FRAME_KEYS):
        return None
    axes = entry.get("at", (0, 0, 0)), entry.get("axis", (0, 0, 1)), entry.get("xAxis")
    try:
        return Frame.from_axes(*axes)
    except ValueError:
        raise InputError("'xAxis' lies along 'axis'", entry.place_of("xAxis")) from None


def read_geometry(entry: Entry, *, amends: bool = False) -> Geometry:
    """One that `amends` a feature leaves it a hole or a shaft, unless it says which."""
    shape, internal = entry.get("shape", (None, None))
    if internal is not None and entry.get("internal", internal) != internal:
        raise InputError("'internal' contradicts the shape", entry.place_of("internal"))
    internal = entry.get("internal") if internal is None else internal
    sizes = {}
    if thread := thread_of(entry):
        shape, internal = Shape.THREAD, _side_of_thread(entry, thread, shape, internal)
    if internal is None and shape in _EXTERNAL_UNLESS_SAID and ("shape" in entry or not amends):
        internal = False
    for key in filter(SIZE_KEYS.__contains__, entry):
        if shape and key not in _SIZES_OF[shape]:
            takes = ", ".join(_SIZES_OF[shape]) or "no size"
            raise InputError(f"this shape has no '{key}'; it takes {takes}", entry.place_of(key))
        size = getattr(entry[key], "nominal", entry[key])
        if size <= 0 and isinstance(SIZE_KEYS[key], SizeField):
            raise InputError(f"'{key}' must be greater than zero", entry.place_of(key))
        sizes[SIZES_IN_GRAPH.get(key, key)] = size
    if thread:
        called = {"diameter": thread.diameter, "threadPitch": thread.pitch, "length": thread.length}
        if abs(sizes.get("diameter", thread.diameter) - thread.diameter) > SAME_THREAD:
            raise InputError("'diameter' contradicts 'thread'", entry.place_of("diameter"))
        sizes = {name: size for name, size in called.items() if size} | sizes
    return Geometry(shape, sizes, internal, entry.get("through", thread and thread.through))


def thread_of(entry: Entry) -> Callout | None:
    """The thread that a feature names, under `thread` or as its diameter."""
    thread: Callout | None = entry.get("thread")
    return thread or getattr(entry.get("diameter"), "thread", None)


def _side_of_thread(
    entry: Entry, thread: Callout, shape: Shape | None, internal: bool | None
) -> bool | None:
    place = entry.place_of("thread" if "thread" in entry else "diameter")
    if shape not in (None, Shape.CYLINDER, Shape.THREAD):
        raise InputError("only a hole or a shaft can have a thread", place)
    if None not in (internal, thread.internal) and internal != thread.internal:
        cause = (
            "the thread's class is for the other side: 6H and 2B are a hole's, 6g and 2A a screw's"
        )
        raise InputError(cause, place)
    return thread.internal if internal is None else internal


def _pattern_frames(entry: Entry) -> list[Frame]:
    pattern: Entry = entry["pattern"]
    first = read_frame(entry) or Frame.identity()
    ways = [way for way in ("circular", "linear", "at") if way in pattern]
    if len(ways) != 1:
        raise InputError("a pattern takes one of circular, linear and at", pattern.place)
    count = len(pattern["at"]) if "at" in pattern else pattern[ways[0]]
    if not 2 <= count <= MAX_PATTERN:
        raise InputError(f"a pattern has from 2 to {MAX_PATTERN:,} members", pattern.place)
    if "at" in pattern:
        if "at" in entry:
            raise InputError(
                "the pattern gives every place, so leave out 'at'", entry.place_of("at")
            )
        return [Frame(first.rotation, point) for point in pattern["at"]]
    if "at" not in entry:
        raise InputError("a pattern needs 'at', the place of its first member", entry.place)
    if "linear" in pattern:
        return [Frame(first.rotation, first.origin + n * pattern["step"]) for n in range(count)]
    about, axis = pattern.get("about", (0, 0, 0)), pattern.get("axis", (0, 0, 1))
    return [Frame.turn(about, axis, math.tau * n / count) @ first for n in range(count)]

"""A connection's pair in the product file: its kind, frames, sizes, value and range."""

import math
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

from oamonto import units
from oamonto.errors import InputError
from oamonto.formats.product_file.fields import (
    Choice,
    Direction,
    Either,
    Entry,
    Flag,
    Keys,
    ListOf,
    Name,
    Number,
    OneOrMore,
    Point,
    Quantity,
    Text,
)
from oamonto.formats.product_file.rates import Span, parse_multiplier, parse_span
from oamonto.formats.product_file.topic import Topic
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame, Vector, cross
from oamonto.mechanics.kinematics.pairs import MESHES, Family, PairKind, Profile, Variable
from oamonto.mechanics.kinematics.thresholds import NEARLY_PARALLEL
from oamonto.model.builder import Builder
from oamonto.model.frames import AXIS, ORIGIN
from oamonto.model.pairs import FRAMES, Pair, stated_kind, write_coupling, write_pair, write_state

T = TypeVar("T")
PointAndAxes = tuple[Vector | None, Vector | None, Vector | None]
"""As much of a frame's origin, z axis and x axis as the file gives."""

_KINDS = {kind[0].lower() + kind[1:].removesuffix("Pair"): kind for kind in PairKind}


class _Radius(Quantity):
    def convert(self, text: str) -> float:
        return math.inf if text.lower() == "flat" else super().convert(text)


class PairsTopic(Topic):
    order = 30
    connection_keys: ClassVar = {
        "pair": Choice(_KINDS, "The motion that it allows. Left out, it follows from the mates."),
        "at": Point("A point on the pair's axis, its centre, or its point of contact."),
        "axis": Direction("The pair's axis; for curves, the direction square to their plane."),
        "axis2": Direction("The second side's axis: of a universal joint, a gear or a rack."),
        "xAxis": Direction("The x direction of the pair's frames, such as that of a slot."),
        "normal": Direction("The direction out of the first side at the point of contact."),
        "lead": Quantity(units.LENGTH, "A screw's advance in one turn, negative if left-handed."),
        "centres": ListOf(Point(), "Each gear's centre; a rack's is on its pitch line.", count=2),
        "teeth": OneOrMore(Number(positive=True, whole=True), "Each gear's number of teeth."),
        "radii": OneOrMore(
            _Radius(units.LENGTH),
            "Each gear's pitch radius, or each side's at a contact: negative if hollow, or flat.",
        ),
        "internal": Flag("Whether the larger gear is a ring."),
        "module": OneOrMore(
            Quantity(units.LENGTH, positive=True), "The module of both gears, or of each."
        ),
        "helixAngle": OneOrMore(
            Quantity(units.ANGLE), "The first gear's helix angle, or each's; right-handed above 0."
        ),
        "pressureAngle": OneOrMore(
            Quantity(units.ANGLE, positive=True), "The pressure angle of both gears, or of each."
        ),
        "value": Either(
            Text(),
            Keys("pair value", {variable.value: Text() for variable in Variable}),
            "Where the pair stands as assembled, by default at zero.",
        ),
        "range": Either(
            Span(),
            Keys("pair range", {variable.value: Span() for variable in Variable}),
            "How far the pair may move, such as -90..90.",
        ),
        "follows": Keys(
            "coupling",
            {
                "connection": Name("The connection that this one follows."),
                "ratio": Text("This one's motion over the other's, such as -0.5 or 5 mm/rev."),
                "offset": Text("This one's value when the other's is zero."),
            },
            "Ties this pair's motion to another's, as a belt or a chain does.",
        ),
    }

    def __init__(self, builder: Builder) -> None:
        super().__init__(builder)
        self._followers: list[tuple[Entry, Node, Node]] = []

    def connection(self, entry: Entry, connection: Node, assembly: Node) -> None:
        if "pair" in entry:
            self._write(entry, connection, assembly)
        if "value" in entry or "range" in entry:
            pair, kind = self._stated(connection, entry, "value" if "value" in entry else "range")
            values = _by_variable(entry, "value", kind, units.parse_quantity)
            ranges = _by_variable(entry, "range", kind, parse_span)
            write_state(self.builder, pair, values, ranges, entry.place)
        if "follows" in entry:
            self._followers.append((entry, connection, assembly))

    def product(self, entry: Entry, root: Node) -> None:
        for follower, connection, assembly in self._followers:
            coupling: Entry = follower["follows"]
            name, place = coupling["connection"]
            other = self.builder.names.find("connection", name, place, assembly)
            if other == connection:
                raise InputError("a connection cannot follow itself", coupling.place)
            pairs = [self._stated(node, follower, "follows") for node in (connection, other)]
            own, leading = (_unit(kind.variables[0]) for _, kind in pairs)
            ratio = _parsed(coupling, "ratio", parse_multiplier, coupling["ratio"], own, leading)
            offset = coupling.get("offset")
            offset = offset and _parsed(coupling, "offset", units.parse_quantity, offset, own)
            write_coupling(self.builder, pairs[0][0], pairs[1][0], ratio, offset, coupling.place)

    def _write(self, entry: Entry, connection: Node, assembly: Node) -> None:
        kind: PairKind = entry["pair"]
        placed = _placed(entry, kind)
        first, second = (_frame(entry, *each) for each in placed)
        if first and second and kind.family not in (Family.MESH, Family.UNIVERSAL):
            second = first @ _displacement(entry, kind)
        lead = entry.get("lead") if kind.family is Family.SCREW else None
        if lead == 0:
            raise InputError("a screw's lead cannot be zero", entry.place_of("lead"))
        internal = entry.get("internal") if kind is PairKind.GEAR else None
        pair = Pair(kind, first, second, {}, {}, lead, _profiles(entry, kind), internal)
        node = write_pair(self.builder, connection, pair, entry.place, (assembly, assembly))
        # What is given of an incomplete frame is kept: the mates may supply the rest.
        for prop, word, frame, (origin, axis, _) in zip(
            FRAMES, ("first", "second"), (first, second), placed, strict=True
        ):
            props, vector = (ORIGIN, origin) if axis is None else (AXIS, axis)
            if frame is None and vector is not None:
                made = self.builder.detail(node, prop, OAM.PairFrame, word)
                self.builder.add_all(zip([made] * 3, props, vector.tolist(), strict=True))
                if assembly != self.builder.root:
                    self.builder.add(made, OAM.relativeTo, assembly)

    def _stated(self, connection: Node, entry: Entry, key: str) -> tuple[Node, PairKind]:
        """The moving pair that has been declared for a connection, and its kind."""
        pair = self.builder.stated(connection, OAM.hasPair)
        kind = stated_kind(self.builder, pair)
        if not (pair and kind and kind.variables):
            name = self.builder.names.name(connection)
            raise InputError(f"'{key}' needs a moving 'pair' on {name}", entry.place_of(key))
        return pair, kind


def _placed(entry: Entry, kind: PairKind) -> tuple[PointAndAxes, PointAndAxes]:
    if kind in MESHES:
        axis = entry.get("axis")
        one, other = entry.get("centres", (None, None))
        second_axis = entry.get("axis2", axis if kind is PairKind.GEAR else None)
        return (one, axis, None), (other, second_axis, None)
    at = entry.get("at")
    if kind.family is Family.UNIVERSAL:
        return (at, entry.get("axis"), None), (at, entry.get("axis2"), None)
    if kind.family is Family.CURVES:
        normal = entry["normal"] if "axis" in entry else entry.get("normal")
        tangent = None if normal is None else cross(entry["axis"], normal)
        if normal is not None and abs(entry["axis"] @ normal) > NEARLY_PARALLEL:
            raise InputError("'normal' must be square to 'axis'", entry.place_of("normal"))
        return (at, normal, tangent), (at, normal, tangent)
    axis = entry.get("normal" if kind.is_contact else "axis")
    if axis is None and not kind.needs_axis and (at is not None or not kind.needs_place):
        axis = Frame.identity().z
    may_follow_mates = "mates" in entry and kind.needs_axis
    if at is None and axis is not None and not (kind.needs_place or may_follow_mates):
        at = Frame.identity().origin
    if kind.needs_x_axis and at is not None and axis is not None and "xAxis" not in entry:
        cause = f"a {kind.word} pair needs 'xAxis', the direction in which it slides"
        raise InputError(cause, entry.place_of("pair"))
    whole = at, axis, None if at is None or axis is None else entry.get("xAxis")
    return whole, whole


def _frame(entry: Entry, origin: Vector | None, z: Vector | None, x: Vector | None) -> Frame | None:
    try:
        return None if origin is None or z is None else Frame.from_axes(origin, z, x)
    except ValueError:
        raise InputError("'xAxis' lies along the pair's axis", entry.place_of("xAxis")) from None


def _displacement(entry: Entry, kind: PairKind) -> Frame:
    """The second frame in the first. Only a turn about z shows: `at` places both origins."""
    values = _by_variable(entry, "value", kind, units.parse_quantity)
    return Frame.turn((0, 0, 0), (0, 0, 1), values.get(Variable.ROTATION_Z, 0.0))


def _profiles(entry: Entry, kind: PairKind) -> tuple[Profile, Profile]:
    def each(key: str, counts: tuple[int, ...], shared: bool = False) -> list[Any]:
        given = entry.get(key, [])
        if key in entry and len(given) not in counts:
            wanted = " or ".join(map(str, counts))
            cause = f"for a {kind.word} pair '{key}' takes {wanted}, not {len(given)}"
            raise InputError(cause, entry.place_of(key))
        return [*given, *(given if shared else ()), None, None][:2]

    if kind.is_contact:
        one, other = each("radii", (1,) if kind.has_point else (2,))
        return Profile(one), Profile(other)
    if kind not in MESHES:
        return Profile(), Profile()
    gears = (2,) if kind is PairKind.GEAR else (1,)
    sizes = zip(
        each("radii", gears),
        each("teeth", gears),
        each("module", (1, 2), shared=True),
        each("helixAngle", (1, 2)),
        each("pressureAngle", (1, 2), shared=True),
        strict=True,
    )
    first, second = (Profile(*side) for side in sizes)
    for gear in (first, second):
        if gear.radius is not None and not 0 < gear.radius < math.inf:
            raise InputError("a pitch radius must be greater than zero", entry.place_of("radii"))
        for key, angle in (
            ("helixAngle", gear.helix_angle),
            ("pressureAngle", gear.pressure_angle),
        ):
            if abs(angle or 0) >= math.pi / 2:
                raise InputError(f"'{key}' must be less than 90°", entry.place_of(key))
    return first, second


def _by_variable(
    entry: Entry, key: str, kind: PairKind, parse: Callable[[Any, units.Kind], T]
) -> dict[Variable, T]:
    """The values under `key`: one for the pair's main variable, or several by name."""
    if key not in entry or not kind.variables:
        return {}
    given = entry[key]
    if not isinstance(given, Entry):
        main = kind.variables[0]
        return {main: _parsed(entry, key, parse, given, _unit(main))}
    for name in set(given) - set(kind.variables):
        cause = f"a {kind.word} pair has no {name}; it has {', '.join(kind.variables)}"
        raise InputError(cause, given.place_of(name))
    return {Variable(v): _parsed(given, v, parse, given[v], _unit(Variable(v))) for v in given}


def _parsed(entry: Entry, key: str, parse: Callable[..., T], *arguments: Any) -> T:
    try:
        return parse(*arguments)
    except InputError as error:
        raise InputError(f"{key}: {error.cause}", entry.place_of(key)) from None


def _unit(variable: Variable) -> units.Kind:
    return units.ANGLE if variable.is_angle else units.LENGTH

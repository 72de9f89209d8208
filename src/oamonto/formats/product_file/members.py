"""The members of a tolerance stack-up (chain) in the product file."""

import math
import re

from oamonto import units
from oamonto.errors import InputError, Place, did_you_mean
from oamonto.formats.notation import parse_limits
from oamonto.formats.product_file import document
from oamonto.formats.product_file.fields import (
    Direction,
    Either,
    Entry,
    Field,
    Flag,
    JsonSchema,
    Keys,
    ListOf,
    Name,
    Named,
    Number,
    Text,
)
from oamonto.formats.product_file.sizes import SIZE_FIELDS, TypedSize, read_long_size, typed_size
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM, RDFS
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.precision import ZERO
from oamonto.model.builder import Builder
from oamonto.model.chains import write_member
from oamonto.model.features import SIZES
from oamonto.model.tolerances import ANGULAR_SIZES, write_dimension

_MEMBER = Keys(
    "member",
    {
        "of": Name("The size that it stands for: part.feature.size, or part.dimension."),
        **SIZE_FIELDS,
        "factor": Number("What it is multiplied by: -1 to subtract it, 0.5 for a radius."),
        "fixed": Flag("Whether an allocation must leave its tolerance alone."),
        "bounds": Text("The tolerances either way that an allocation may give, as in 0.01..0.2."),
        "cost": Number("The b in the cost b / t^k of a tolerance of t either way.", positive=True),
        "costPower": Number("The k in the cost b / t^k, by default 1.", positive=True),
        "moves": Name("In a mechanism, the connection whose place on the part it decides."),
        "part": Name("The part on which it moves that connection, by default that of `of`."),
        "along": Direction("The direction in which it moves it, by default away from the other."),
    },
)
_NUMBER = r"\d+(?:\.\d+)?"
_TERM = re.compile(rf"([-+]?)\s*(?:({_NUMBER})\s*[*×]\s*)?(.+?)(?:\s*([*×/])\s*({_NUMBER}))?")


class Members(Field):
    """A list of members, or members by name. Reads as pairs of a name, if any, and a value."""

    _EACH = Either(Name(), _MEMBER)

    def read(
        self, item: document.YamlNode, key: str
    ) -> list[tuple[str | None, Entry | tuple[str, Place]]]:
        if isinstance(item, document.Mapping):
            return list(Named(self._EACH).read(item, key).items())
        return [(None, value) for value in ListOf(self._EACH).read(item, key)]

    def form(self, definitions: JsonSchema) -> JsonSchema:
        return {"anyOf": [each(self._EACH).form(definitions) for each in (ListOf, Named)]}


def write_direction(
    builder: Builder, owner: Node, direction: Vector, assembly: Node, place: Place
) -> None:
    frame = Frame.from_axes(z=direction)
    node = builder.frame(owner, OAM.measuredAlong, OAM.Frame, frame, place, "direction")
    builder.add(node, OAM.relativeTo, None if assembly == builder.root else assembly)


def _is_signed_range(text: str) -> bool:
    """Whether the minus is that of the lower limit, as in -0.1..0.1 and not in -29.9..30."""
    limits = typed_size(text, None).limits if ".." in text else None
    if limits is None or limits.high <= -limits.low:
        return limits is not None
    if -limits.low < 0.95 * limits.high:
        raise InputError(f"'{text}' reads two ways; write -1 * {text[1:]}, or {{size: {text}}}")
    return False


class MemberWriter:
    """Writes the members of one chain, and keeps which of them are angles."""

    def __init__(self, builder: Builder, chain: Node, assembly: Node, in_mechanism: bool) -> None:
        self._builder, self._chain, self._assembly = builder, chain, assembly
        self._in_mechanism = in_mechanism
        self.angular: list[bool] = []

    def write(self, label: str | None, value: Entry | tuple[str, Place]) -> None:
        builder, entry = self._builder, value if isinstance(value, Entry) else None
        text, place = value.get("of", ("", value.place)) if isinstance(value, Entry) else value
        size, factor, reference = None, 1.0, ""
        if entry and "of" not in entry:
            size = read_long_size(entry, None)
            if size.limits and size.nominal < 0 and abs(size.limits.middle - size.nominal) > ZERO:
                cause = "a negative size with unequal deviations reads two ways; use 'factor: -1'"
                raise InputError(cause, entry.place_of("size"))
        else:
            size, factor, reference = self._parse(units.tidy_text(text), place)
        factor *= entry.get("factor", 1) if entry else 1
        member = write_member(builder, self._chain, len(self.angular) + 1, factor, place)
        builder.add(member, RDFS.label, label)
        if size is None:
            self.angular.append(self._refer(member, reference, place))
        elif size.limits is None:
            raise InputError("a member needs a tolerance; for an exact one, write ±0", place)
        else:
            name = label or f"member {len(self.angular) + 1}"
            dimension = write_dimension(builder, self._chain, name, size.limits, None, place)
            builder.add(member, OAM.memberTolerance, dimension)
            self.angular.append(size.angular)
        if entry:
            self._write_freedom(entry, member)
        if self._in_mechanism:
            if entry is None:
                raise InputError("in a mechanism, a member says which connection it 'moves'", place)
            self._write_movement(entry, member)

    def _parse(self, text: str, place: Place) -> tuple[TypedSize | None, float, str]:
        """A size of the member's own or else a reference, and its factor."""
        match = _TERM.fullmatch(text) if len(text) < 2000 else None
        if match is None:
            raise InputError("a member is a size, or the name of one", place)
        sign, before, reference, operation, after = match.groups()
        factor = (-1 if sign == "-" else 1) * float(before or 1)
        if re.match(r"[\d.øØ⌀]", reference) and not re.search(r"\.[^\W\d]\w*$", reference):
            try:
                if sign == "-" and not before and _is_signed_range(text):
                    return typed_size(text, None), 1, ""
                return typed_size(text[match.start(3) :], None), factor, ""
            except InputError as error:
                raise InputError(error.cause, place) from None
        if after and not float(after):
            raise InputError(f"'{text}' has a factor of zero", place)
        return None, factor * float(after or 1) ** (-1 if operation == "/" else 1), reference

    def _refer(self, member: Node, reference: str, place: Place) -> bool:
        """Let a member stand for a part's size or dimension. Returns whether that is an angle."""
        builder, names = self._builder, self._builder.names
        artifact, rest = self._assembly, reference
        if "." in reference and not self._dimension(artifact, reference):
            artifact, rest = builder.split_reference(reference, place, self._assembly)
        builder.add(member, OAM.memberArtifact, artifact)
        if dimension := self._dimension(artifact, rest):
            builder.add(member, OAM.sizeName, rest)
            for prop in (OAM.fromFeature, OAM.toFeature):
                if end := builder.stated(dimension, prop):
                    builder.add(member, prop, builder.occurrence_feature(artifact, end, place))
            return bool(builder.statements.objects(dimension, OAM.isAngular))
        feature, _, size = rest.rpartition(".")
        if not feature:
            holders = (artifact, builder.stated(artifact, OAM.hasDesign) or artifact)
            known = [label for holder in holders for label in names.labels_in("dimension", holder)]
            hint = did_you_mean(rest, known) or "; a feature's size is part.feature.size"
            raise InputError(f"{names.name(artifact)} has no dimension '{rest}'{hint}", place)
        builder.add(member, OAM.memberFeature, builder.feature_named(artifact, feature, place))
        if size not in SIZES:
            hint = did_you_mean(size, SIZES) or "; for a radius, write diameter/2"
            raise InputError(f"a feature has no size '{size}'{hint}", place)
        builder.add(member, OAM.sizeName, size)
        return size in ANGULAR_SIZES

    def _dimension(self, artifact: Node, label: str) -> Node | None:
        design, names = self._builder.stated(artifact, OAM.hasDesign), self._builder.names
        own = names.direct("dimension", label, artifact)
        return own or (names.direct("dimension", label, design) if design else None)

    def _find(self, kind: str, reference: tuple[str, Place]) -> Node:
        return self._builder.names.find(kind, *reference, self._assembly)

    def _write_freedom(self, entry: Entry, member: Node) -> None:
        add = self._builder.add
        add(member, OAM.keepsTolerance, entry.get("fixed"))
        add(member, OAM.toleranceCost, entry.get("cost"))
        add(member, OAM.toleranceCostPower, entry.get("costPower"))
        if entry.get("costPower", 1) > 10:
            raise InputError("costPower is at most 10", entry.place_of("costPower"))
        if "bounds" in entry:
            try:
                kind = units.ANGLE if self.angular[-1] else units.LENGTH
                least, most = parse_limits(entry["bounds"], kind)
                if most <= 0 or -math.inf < least < 0:
                    raise InputError("a ± tolerance must be greater than zero")
            except InputError as error:
                raise InputError(f"bounds: {error.cause}", entry.place_of("bounds")) from None
            add(member, OAM.leastTolerance, least if least > 0 else None)
            add(member, OAM.mostTolerance, most if math.isfinite(most) else None)

    def _write_movement(self, entry: Entry, member: Node) -> None:
        builder, assembly = self._builder, self._assembly
        if self.angular[-1]:
            raise InputError("in a mechanism, a member is a length", entry.place)
        builder.add(member, OAM.movesJoint, self._find("connection", entry["moves"]))
        if "of" not in entry or "part" in entry:
            builder.add(member, OAM.movesJointOn, self._find("part", entry["part"]))
        if "along" in entry:
            write_direction(builder, member, entry["along"], assembly, entry.place_of("along"))

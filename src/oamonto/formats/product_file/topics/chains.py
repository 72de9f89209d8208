"""Tolerance stack-ups (`chains`) in the product file."""

from typing import ClassVar

from oamonto import units
from oamonto.errors import InputError, did_you_mean
from oamonto.formats.notation import parse_limits, parse_rejects
from oamonto.formats.product_file.fields import (
    Choice,
    Direction,
    Entry,
    Keys,
    Name,
    Named,
    Number,
    OneOrMore,
    Point,
    Text,
)
from oamonto.formats.product_file.members import Members, MemberWriter, write_direction
from oamonto.formats.product_file.topic import Topic
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import CPM, OAM
from oamonto.mechanics.frames import Frame
from oamonto.model import chains as definitions
from oamonto.model.chains import Measure, Request


class _Rejects(Text):
    def parse(self, text: str) -> float:
        return parse_rejects(text)


_CHAIN = Keys(
    "chain",
    {
        "members": Members(
            "Sizes such as -gear.teeth.pitchDiameter/2 or 12 ±0.1, listed or named."
        ),
        "formula": Text("The result from named members, such as acos((a + c) / (e - c))."),
        "from": Name("The feature at which a chain starts whose members are to be found."),
        "to": Name("The feature at which it ends."),
        "measure": Choice({each.value: each for each in Measure}, "What its result is."),
        "at": Point("The point whose shift is measured, by default the middle of `to`."),
        "along": Direction("The direction of a gap or a shift."),
        "about": Direction("The direction about which a tilt is measured."),
        "joint": Name("The connection whose turn or travel is measured."),
        "hold": OneOrMore(Name(), "Connections that stay where they are, as driven ones do."),
        "limits": Text("What the result must lie between, such as 0..0.1, or 0.. for a least."),
        "by": Choice({word: word for word in definitions.METHODS}, "Which range must lie within."),
        "cpk": Number("The least Cpk that the result may have.", positive=True),
        "rejects": _Rejects("The most that may lie beyond the limits, such as 100 ppm."),
        "samples": Number("How many assemblies Monte Carlo tries.", positive=True, whole=True),
        "seed": Number("The number from which the random sizes follow.", whole=True),
        "allocate": Choice(
            {word: word for word in definitions.ALLOCATIONS}, "Proposes tolerances."
        ),
        "description": Text("What it is, or any remark."),
        "rationale": Text("Why it is as it is."),
    },
)
_OF_JOINT = (Measure.TURN, Measure.TRAVEL)


class ChainsTopic(Topic):
    order = 60
    assembly_keys: ClassVar = {"chains": Named(_CHAIN, "Tolerance chains among its parts.")}

    def assembly(self, entry: Entry, assembly: Node) -> None:
        builder = self.builder
        for label, each in entry.get("chains", {}).items():
            chain = builder.names.direct("chain", label, assembly)
            if chain and ("members" in each or "from" in each):
                raise InputError(f"there is already a chain '{label}' here", each.place)
            if chain is None:
                name = (
                    f"{builder.names.name(assembly)}/{label}" if self._repeats(assembly) else None
                )
                chain = definitions.write_chain(builder, label, assembly, each.place, name)
                if self._define(each, chain, assembly):
                    builder.add(chain, OAM.preferredUnit, "deg")
            builder.replace(chain, CPM.information, each.get("description"))
            builder.replace(chain, CPM.rationale, each.get("rationale"))
            self._request(each, chain)

    def _repeats(self, assembly: Node) -> bool:
        """Whether an assembly is, or lies in, an occurrence of a design."""
        name, label = self.builder.names.name(assembly), self.builder.names.label(assembly)
        return name != label or self.builder.stated(assembly, OAM.hasDesign) is not None

    def _define(self, entry: Entry, chain: Node, assembly: Node) -> bool:
        """Write what a chain consists of. Returns whether its result is an angle."""
        builder, measure = self.builder, entry.get("measure")
        builder.add(chain, OAM.chainMeasures, measure and measure.node)
        if "members" not in entry and measure not in _OF_JOINT:
            if "from" not in entry:
                raise InputError(
                    f"the chain '{entry.name}' needs members, or from and to", entry.place
                )
            self._ends(entry, chain, assembly, measure)
            return measure is Measure.TILT
        if "from" in entry or measure not in (None, *_OF_JOINT):
            cause = f"a {measure or 'chain'} that is found with from and to has no members"
            raise InputError(cause, entry.place)
        members = entry["members"]
        if not 0 < len(members) <= definitions.MAX_MEMBERS:
            cause = f"a chain has from 1 to {definitions.MAX_MEMBERS:,} members"
            raise InputError(cause, entry.place_of("members"))
        if "joint" in entry and measure is None:
            raise InputError("a joint needs 'measure: turn' or 'measure: travel'", entry.place)
        writer = MemberWriter(builder, chain, assembly, measure is not None)
        for label, value in members:
            writer.write(label, value)
        if measure:
            for prop, names in (
                (OAM.measuredJoint, [entry["joint"]]),
                (OAM.heldJoint, entry.get("hold", [])),
            ):
                for name, place in names:
                    builder.add(
                        chain, prop, builder.names.find("connection", name, place, assembly)
                    )
            return measure is Measure.TURN
        if "formula" in entry:
            labels = (label for label, _ in members)
            return self._formula(entry, chain, dict(zip(labels, writer.angular, strict=True)))
        if len(set(writer.angular)) > 1:
            raise InputError("lengths and angles do not add up; give a formula", entry.place)
        return writer.angular[0]

    def _ends(self, entry: Entry, chain: Node, assembly: Node, measure: Measure | None) -> None:
        builder = self.builder
        for key, prop in (("from", OAM.fromFeature), ("to", OAM.toFeature)):
            name, place = entry[key]
            builder.add(chain, prop, builder.find_feature(name, place, assembly))
        if (key := "about" if measure is Measure.TILT else "along") in entry:
            write_direction(builder, chain, entry[key], assembly, entry.place_of(key))
        if "at" in entry:
            if measure is not Measure.SHIFT:
                raise InputError("'at' goes with 'measure: shift'", entry.place_of("at"))
            point = Frame.from_axes(entry["at"])
            node = builder.frame(
                chain, OAM.measuredAt, OAM.Frame, point, entry.place_of("at"), "point"
            )
            builder.add(node, OAM.relativeTo, None if assembly == builder.root else assembly)

    def _formula(self, entry: Entry, chain: Node, angular: dict[str | None, bool]) -> bool:
        from oamonto.mechanics.tolerancing.formulas import CONSTANTS, formula_unit, parse_formula

        text, place = entry["formula"], entry.place_of("formula")
        names = [name for name in angular if name]
        try:
            formula = parse_formula(text)
            for symbol in formula.symbols:
                if symbol not in names:
                    hint = did_you_mean(symbol, names) or "; name members as in {a: 12 ±0.1}"
                    raise ValueError(f"no member is named '{symbol}'{hint}")
            for name in names:
                if name not in formula.symbols:
                    why = "is the name of a constant" if name in CONSTANTS else "is not in it"
                    raise ValueError(f"the member '{name}' {why}")
            unit = formula_unit(formula, [angular[symbol] for symbol in formula.symbols])
        except ValueError as error:
            raise InputError(f"formula: {error}", place) from None
        self.builder.add(chain, OAM.chainFormula, text, place)
        return unit == "rad"

    def _request(self, entry: Entry, chain: Node) -> None:
        statements, limits = self.builder.statements, None
        shown = next((term.value for term in statements.objects(chain, OAM.preferredUnit)), None)
        try:
            if "limits" in entry:
                kind = units.ANGLE if shown in units.ANGLE.factors else units.LENGTH
                limits = parse_limits(entry["limits"], kind)
        except InputError as error:
            raise InputError(f"limits: {error.cause}", entry.place_of("limits")) from None
        rest = (entry.get(key) for key in ("by", "cpk", "rejects", "samples", "seed", "allocate"))
        definitions.write_request(statements, chain, Request(limits, *rest), entry.place)

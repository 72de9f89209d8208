"""The amounts of requirements and behaviors: their quantities, as typed, stored and shown."""

import math
import re
from dataclasses import dataclass

from pyoxigraph import NamedNode

from oamonto import units
from oamonto.errors import InputError
from oamonto.graph.facts import Facts, reading
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import FB, OAM, QUDT
from oamonto.units import Kind

_ZERO_CELSIUS = 273.15
_TEMPERATURE_ZEROS = {"°C": _ZERO_CELSIUS, "C": _ZERO_CELSIUS, "°F": 459.67, "F": 459.67}


@dataclass(frozen=True)
class RatedQuantity:
    """A member of `fb:Quantity` that a product file can state: its key, units and shown unit."""

    node: NamedNode
    key: str
    kind: Kind
    shown: str


def _quantity(
    name: str, key: str, unit: str, factors: dict[str, float], shown: str
) -> RatedQuantity:
    return RatedQuantity(FB[name], key, Kind(key, unit, None, factors), shown)


_PRESSURES = {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "psi": 6894.757293168}
_VOLUME_FLOWS = {"L/min": 1e-3 / 60, "L/s": 1e-3, "m3/h": 1 / 3600, "gpm": 3.785411784e-3 / 60}
_DEGREES = {"K": 1, "°C": 1, "C": 1, "°F": 5 / 9, "F": 5 / 9}

QUANTITIES: dict[Node, RatedQuantity] = {
    quantity.node: quantity
    for quantity in (
        RatedQuantity(FB.AngularVelocity, "speed", units.ANGULAR_SPEED, "rpm"),
        RatedQuantity(FB.LinearVelocity, "speed", units.SPEED, "mm/s"),
        RatedQuantity(FB.Torque, "torque", units.TORQUE, "N·m"),
        RatedQuantity(FB.Force, "force", units.FORCE, "N"),
        RatedQuantity(FB.Power, "power", units.POWER, "W"),
        _quantity("Voltage", "voltage", "V", {"V": 1, "kV": 1e3}, "V"),
        _quantity("Current", "current", "A", {"A": 1}, "A"),
        _quantity("Pressure", "pressure", "Pa", _PRESSURES, "bar"),
        _quantity("VolumeFlow", "flowRate", "m^3/s", _VOLUME_FLOWS, "L/min"),
        _quantity("MassFlow", "flowRate", "kg/s", {"kg/s": 1, "kg/h": 1 / 3600}, "kg/s"),
        _quantity("Temperature", "temperature", "K", _DEGREES, "°C"),
        _quantity("Ratio", "ratio", "", {"": 1, ":1": 1}, ""),
        _quantity("Efficiency", "efficiency", "", {"": 1, "%": 0.01}, "%"),
        RatedQuantity(FB.Mass, "mass", units.MASS, "kg"),
        RatedQuantity(OAM.Clearance, "clearance", units.LENGTH, "mm"),
        RatedQuantity(OAM.ClearanceAtRest, "clearanceAtRest", units.LENGTH, "mm"),
    )
}
CLEARANCES = (OAM.Clearance, OAM.ClearanceAtRest)
"""The quantities of the gap between two parts."""


@dataclass(frozen=True)
class Amount:
    """One value, or limits of which either may be open, in the unit of the quantity."""

    quantity: Node
    least: float = -math.inf
    most: float = math.inf

    @property
    def value(self) -> float | None:
        return self.least if self.least == self.most else None

    def facts(self, node: Node) -> list[Fact]:
        """The facts that give a requirement or a behavior this amount."""
        limits = {OAM.leastAmount: self.least, OAM.mostAmount: self.most}
        numbers = limits if self.value is None else {OAM.amount: self.value}
        stated = [(node, prop, n) for prop, n in numbers.items() if math.isfinite(n)]
        return [(node, OAM.ofQuantity, self.quantity), *stated]


def read_amount(facts: Facts, node: Node) -> Amount | None:
    """The amount of a requirement or a behavior, if it has one quantity and any number."""
    quantities = facts.nodes(node, OAM.ofQuantity)
    if len(quantities) != 1:
        return None
    if (value := facts.number(node, OAM.amount)) is not None:
        return Amount(quantities[0], value, value)
    least, most = facts.number(node, OAM.leastAmount), facts.number(node, OAM.mostAmount)
    if least is None and most is None:
        return None
    return Amount(
        quantities[0], -math.inf if least is None else least, math.inf if most is None else most
    )


@reading
def in_words(facts: Facts, amount: Amount) -> str:
    """Such as `590 to 610 rpm` or `at least 10 N·m`."""
    if known := QUANTITIES.get(amount.quantity):
        unit, size = known.shown, known.kind.factors[known.shown]
    else:
        own = facts.node(amount.quantity, QUDT.hasUnit)
        unit, size = facts.label(own) if own else "", 1.0
    zero = _ZERO_CELSIUS if amount.quantity == FB.Temperature else 0.0
    least, most = (
        units.show(round(limit / size - zero, 10)) if math.isfinite(limit) else None
        for limit in (amount.least, amount.most)
    )
    if least and most:
        return f"{least if least == most else f'{least} to {most}'} {unit}".strip()
    return (f"at least {least} {unit}" if least else f"at most {most} {unit}").strip()


_AT_LEAST = re.compile(r"(?:min(?:imum)?\.?|at least|>=?|≥)\s*(.+)|(.+?)\s*(?:\.\.| or more)", re.I)
_AT_MOST = re.compile(r"(?:max(?:imum)?\.?|at most|<=?|≤|\.\.)\s*(.+)|(.+?) or less", re.I)
_BETWEEN = re.compile(r"(.+?)\s*(?:\.\.| to )\s*(.+)")
_AROUND = re.compile(r"(.+?)\s*(?:±|\+/?-)\s*(.+)")


def parse_amount(text: str, key: str) -> Amount:
    """`600 rpm`, `590..610 rpm`, `600 ±10 rpm`, `600 rpm ±2%`, `min 10 N·m` or `max 2 kg`."""
    plain = " ".join(units.tidy_text(text[:200]).split())
    if match := _AT_LEAST.fullmatch(plain):
        quantity, (least,) = _values(key, match[1] or match[2])
        amount = Amount(quantity, least=least)
    elif match := _AT_MOST.fullmatch(plain):
        quantity, (most,) = _values(key, match[1] or match[2])
        amount = Amount(quantity, most=most)
    elif match := _BETWEEN.fullmatch(plain):
        quantity, (least, most) = _values(key, match[1], match[2])
        amount = Amount(quantity, least, most)
    elif match := _AROUND.fullmatch(plain):
        amount = _around(key, match[1], match[2])
    else:
        quantity, (value,) = _values(key, plain)
        amount = Amount(quantity, value, value)
    if amount.least > amount.most:
        raise InputError(f"'{plain}' has its limits the wrong way round")
    return amount


def _around(key: str, middle: str, spread: str) -> Amount:
    width, unit = units.split_quantity(spread)
    if unit == "%" and key != "efficiency":
        quantity, (value,) = _values(key, middle)
        if quantity == FB.Temperature:
            raise InputError("a temperature takes its ± in degrees")
        half = value * width / 100
    else:
        unit = unit or units.split_quantity(middle)[1]
        quantity, (value, _) = _values(key, middle, f"{abs(width)!r} {unit}")
        half = width * _factor(unit, QUANTITIES[quantity])
    return Amount(quantity, units.tidy(value - half), units.tidy(value + half))


def _values(key: str, *texts: str) -> tuple[NamedNode, list[float]]:
    """Numbers in the graph's unit. One without a unit takes the other's."""
    typed = [units.split_quantity(text) for text in texts]
    common = next((unit for _, unit in typed if unit), "")
    choices = [quantity for quantity in QUANTITIES.values() if quantity.key == key]
    # A known spelling is looked for in every choice before pint is loaded for any.
    choices.sort(key=lambda quantity: common not in quantity.kind.factors)
    refusals = []
    for quantity in choices:
        try:
            values = [_converted(number, unit or common, quantity) for number, unit in typed]
        except InputError as error:
            refusals.append(error)
            continue
        if min(values) < 0:
            raise InputError("this is a magnitude, whatever the direction: leave the sign out")
        if quantity.node == FB.Efficiency and max(values) > 1:
            raise InputError("an efficiency is at most 1, or 100 %")
        return quantity.node, values
    raise refusals[0]


def _converted(number: float, unit: str, quantity: RatedQuantity) -> float:
    zero = _TEMPERATURE_ZEROS.get(unit, 0.0) if quantity.node == FB.Temperature else 0.0
    return units.tidy((number + zero) * _factor(unit, quantity))


def _factor(unit: str, quantity: RatedQuantity) -> float:
    factors = quantity.kind.factors
    if (size := factors.get(unit.replace(" ", ""))) is not None:
        return size
    if not unit and quantity.node in CLEARANCES:
        return 1.0  # as for every length in a product file
    if not unit:
        raise InputError(f"this needs a unit, such as {quantity.shown}")
    # Pint would take a temperature for a difference, and knows nothing of a bare ratio.
    if quantity.node == FB.Temperature or "" in factors:
        spellings = ", ".join(word or "none" for word in factors)
        raise InputError(f"'{unit}' is not a unit of {quantity.key} ({spellings})")
    return units.factor(unit, quantity.kind)

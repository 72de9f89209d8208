"""The sizes of the elements that rules have recognised, from what was measured on their solids."""

from collections.abc import Iterator, Mapping

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact, Node
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import hook

_THREAD = {
    "nominalDiameter": "measuredDiameter",
    "nominalPitch": "measuredPitch",
    "threadSize": "nearestThread",
    "isThreadModelled": "hasDrawnThread",
}
_LENGTH = {"nominalLength": "measuredLength"}
_HEAD = {"headDiameter": "measuredOutside", "headHeight": "measuredHeadHeight"}
_FLATS = {"acrossFlats": "measuredFlats"}
_RING = {
    "boreDiameter": "measuredBore",
    "outsideDiameter": "measuredOutside",
    "overallWidth": "measuredWidth",
}
# By class, each size and the measurement that gives it.
_SIZES = {
    "Screw": _THREAD | _LENGTH | _HEAD | _FLATS | {"headStyle": "headForm"},
    "SetScrew": _THREAD | _LENGTH,
    "Stud": _THREAD | _LENGTH,
    "Nut": _THREAD | _RING | _FLATS,
    "Pin": _LENGTH | {"nominalDiameter": "measuredShank"},
    "Roller": _LENGTH | {"nominalDiameter": "measuredShank"},
    "Ball": {"nominalDiameter": "measuredDiameter"},
    "Key": _LENGTH | {"overallWidth": "measuredWidth", "overallHeight": "measuredHeight"},
    "Bearing": _RING
    | {"outsideDiameter": "measuredSeat", "rollingElementCount": "measuredRolling"},
    "LeadScrew": {"nominalDiameter": "measuredMajor", "nominalLead": "measuredLead"},
    "LeadNut": {"nominalDiameter": "measuredDiameter", "nominalLead": "measuredLead"},
    "Spring": _LENGTH | {"boreDiameter": "measuredBore", "outsideDiameter": "measuredOutside"},
    **dict.fromkeys(("Washer", "Spacer", "RetainingRing", "BearingRing", "Seal"), _RING),
}
# By the class of the shape, the sizes that are taken another way.
_OTHERWISE = {
    "CountersunkHead": {"nominalLength": "measuredWidth"},
    "HalfDisc": {"overallWidth": "measuredHeight", "overallHeight": "measuredWidth"},
}
_TEETH = {
    "toothCount": "rowCount",
    "module": "rowModule",
    "pitchDiameter": "rowPitchDiameter",
    "helixAngle": "rowHelix",
    "bevelAngle": "rowCone",
    "pressureAngle": "rowPressureAngle",
}


@hook(order=4)
def element_sizes(facts: Facts) -> Iterator[Fact]:
    """Each size that an element of its kind has, unless the files state it."""
    for design in [*facts.index(OAM.hasProportions), *facts.index(OAM.isSizedBy)]:
        shape = facts.node(design, OAM.hasProportions) or facts.node(design, OAM.isSizedBy)
        if shape and facts.is_a(design, OAM.MachineElement):
            sizes = _sizes_of(facts, design, shape)
            yield from _copied(facts, shape, design, sizes)
            if sizes and (axis := facts.node(shape, OAM.measuredAxis)):
                yield design, OAM.hasElementAxis, axis
    for row in facts.instances(OAM.ToothRow):
        if facts.is_a(row, OAM.GearTeeth):
            yield from _copied(facts, row, row, _TEETH)
    for design in facts.index(OAM.hasToothRow):
        rows = [
            row for row in facts.nodes(design, OAM.hasToothRow) if facts.is_a(row, OAM.GearTeeth)
        ]
        if rows and not facts.is_a(design, OAM.Bearing):
            yield from _copied(facts, rows[0], design, {"boreDiameter": "rowBore"})


def _sizes_of(facts: Facts, design: Node, shape: Node) -> dict[str, str]:
    sizes: dict[str, str] = {}
    for name, own in _SIZES.items():
        sizes = own | sizes if facts.is_a(design, OAM[name]) else sizes
    for name, own in _OTHERWISE.items():
        if facts.is_a(shape, OAM[name]) and own.keys() <= sizes.keys():
            sizes |= own
    if facts.is_a(design, OAM.Pin) and facts.flag(shape, OAM.hasHead):
        sizes |= _HEAD
    if facts.is_a(design, OAM.Gear) and not facts.is_a(design, OAM.Bearing):
        sizes.pop("boreDiameter", None)
    return sizes


def _copied(facts: Facts, source: Node, target: Node, sizes: Mapping[str, str]) -> Iterator[Fact]:
    for size, measurement in sizes.items():
        value = facts.value(source, OAM[measurement])
        is_none = value is None or (size == "rollingElementCount" and not value)
        if value is not None and not is_none and not facts.asserted.objects(target, OAM[size]):
            yield target, OAM[size], value

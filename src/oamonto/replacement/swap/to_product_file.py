"""A part as the keys of a product file."""

import re
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import unquote

import numpy as np
from pyoxigraph import Literal, NamedNode

from oamonto.errors import InputError
from oamonto.formats.product_file.features import SIZES_IN_GRAPH
from oamonto.formats.product_file.topics.descriptions import PLAIN_PROPERTIES
from oamonto.graph.facts import Facts
from oamonto.graph.terms import Node, to_value
from oamonto.graph.vocabulary import CPM, OAM, RDF, RDFS
from oamonto.mechanics.feature_shapes import typed_word
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.precision import LAST_DIGIT, NOISE
from oamonto.mechanics.tolerancing.limits import Limits
from oamonto.mechanics.topology import reachable
from oamonto.model.features import Shape
from oamonto.model.ratings import RATINGS, read_loading
from oamonto.model.structure import shared_values
from oamonto.model.tolerances import (
    ANGULAR_SIZES,
    GeometricTolerance,
    MaterialCondition,
    datums_of,
    dimensions_of,
    read_dimension,
    read_size,
)
from oamonto.replacement.items import Item
from oamonto.replacement.placed_features import PlacedFeature
from oamonto.standards.designations import read_designation
from oamonto.units import workshop_unit

PartKeys = dict[str, Any]

ITEM_KEYS = (
    *PLAIN_PROPERTIES,
    *("material", "size", "corner", "cadFile", "ratings", "generalTolerance", "features"),
    *("dimensions", "classes", "properties", "standard"),
)
"""The keys that say what a part is, and not what its place is for."""

_SIZE_KEYS = {name: key for key, name in SIZES_IN_GRAPH.items()}
_MARKS = {MaterialCondition.RFS: "", MaterialCondition.MMC: " (M)", MaterialCondition.LMC: " (L)"}


def item_keys(item: Item, names: Mapping[str, Sequence[PlacedFeature]]) -> PartKeys:
    """`names` gives the old features that each of the item's stands for, whose names it takes."""
    facts, node = item.facts, item.node
    keys = _described(facts, node) | _other_facts(facts, node)
    for material in shared_values(facts, node, CPM.hasMaterial):
        keys["material"] = facts.label(material) if isinstance(material, Node) else material
    if box := item.bodies[0].box:
        keys["size"] = _vector(box.size)
        keys |= {} if box.corner is None else {"corner": _vector(box.corner)}
    if ratings := read_loading(facts, node, OAM.hasRatings):
        keys["ratings"] = {name: RATINGS[name].show(value, 10) for name, value in ratings.items()}
    for prop in (OAM.generalTolerance, OAM.generalToleranceClass):
        for value in shared_values(facts, node, prop):
            keys["generalTolerance"] = value
    taken = {old.name for olds in names.values() for old in olds}
    features, labels = PartKeys(), dict[Node | None, str]()
    for feature in item.features:
        olds = names.get(feature.name, ())
        label = olds[0].name if olds else _free(feature.name, taken)
        features[label] = _feature(facts, feature)
        features |= {old.name: _again(old, feature, features[label]) for old in olds[1:]}
        labels[feature.node] = labels[feature.node and facts.node(feature.node, OAM.definedBy)] = (
            label
        )
    dimensions = {
        facts.label(each): _dimension(facts, each, labels) for each in dimensions_of(facts, node)
    }
    return keys | {"features": features} | ({"dimensions": dimensions} if dimensions else {})


def by_designation(item: Item, keys: PartKeys) -> PartKeys | None:
    """The same keys, with `standard` in place of all that it says. None if the features differ."""
    try:
        part = read_designation(str(keys["properties"]["oam:designation"]))
    except (KeyError, InputError):
        return None
    if {each.name for each in item.features if not each.reworked} != part.features.keys():
        return None
    for each in item.features:
        own = part.features[each.name]
        if not (each.frame and np.allclose([each.frame.origin, each.frame.z], [own.at, own.axis])):
            return None
    implied = {"type": part.type, "bought": True, "manufacturer": part.maker}
    implied |= {"material": part.material, "oam:designation": part.designation}
    implied |= {f"oam:{name}": value for name, value in part.properties.items()}
    rest = {key: value for key, value in keys.items() if key not in ("features", "size", "corner")}
    rest["classes"] = [name for name in keys.get("classes", ()) if name != f"oam:{part.element}"]
    rest["properties"] = {k: v for k, v in keys["properties"].items() if implied.get(k) != v}
    said = {k: v for k, v in rest.items() if implied.get(k) != v and v not in ([], {})}
    return {"standard": part.designation} | said


def frame_keys(frame: Frame) -> PartKeys:
    keys: PartKeys = {"at": _vector(frame.origin)}
    if (axis := _direction(frame.z)) != "z":
        keys["axis"] = axis
    if abs(frame.x - Frame.from_axes(z=frame.z).x).max() > NOISE:
        keys["xAxis"] = _direction(frame.x)
    return keys


def gather_pattern(features: PartKeys, name: str, members: Sequence[str]) -> None:
    """Write features as the pattern that the product knows them by, if only their places differ."""
    if members != [f"{name}{n}" for n in range(1, len(members) + 1)] or name in features:
        return
    written = [dict(features.get(member, {})) for member in members]
    places = [each.pop("at", None) for each in written]
    for each in written:
        if each.get("shape") not in ("slot", "key", "face"):
            each.pop("xAxis", None)
    if None not in places and all(each == written[0] for each in written):
        for member in members:
            del features[member]
        features[name] = written[0] | {"pattern": {"at": places}}


def _described(facts: Facts, node: Node) -> PartKeys:
    found = {key: shared_values(facts, node, prop) for key, prop in PLAIN_PROPERTIES.items()}
    return {key: values[0] for key, values in found.items() if values}


def _other_facts(facts: Facts, node: Node) -> PartKeys:
    """What a designation and a catalogue's columns have said, as `classes` and `properties`."""
    classes, properties = list[str](), PartKeys()
    for holder in (*facts.nodes(node, OAM.hasDesign), node):
        for prop, term in facts.asserted.about(holder):
            if prop == RDF.type and isinstance(term, NamedNode):
                classes += [_term(facts, term)] if _is_element(facts, term) else []
            elif isinstance(term, Literal) and prop not in PLAIN_PROPERTIES.values():
                is_of_designation = prop in OAM and CPM.CoreEntity in facts.nodes(prop, RDFS.domain)
                if (
                    is_of_designation
                    or prop == OAM.threadClass
                    or prop.value.startswith(facts.asserted.base)
                ):
                    properties[_term(facts, prop)] = to_value(term)
    return {key: said for key, said in (("classes", classes), ("properties", properties)) if said}


def _is_element(facts: Facts, cls: Node) -> bool:
    return OAM.MachineElement in reachable([cls], lambda each: facts.nodes(each, RDFS.subClassOf))


def _term(facts: Facts, term: NamedNode) -> str:
    if term in OAM:
        return f"oam:{term.value.removeprefix(str(OAM))}"
    return unquote(term.value.removeprefix(facts.asserted.base))


def _free(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def _feature(facts: Facts, feature: PlacedFeature) -> PartKeys:
    node, shape, keys = feature.node, feature.shape, PartKeys()
    if shape and feature.internal is not None and (word := typed_word(shape, feature.internal)):
        keys["shape"] = word
    elif shape:
        keys["shape"] = typed_word(shape, None) or typed_word(shape, True)
        is_usual = feature.internal is False and shape in (Shape.THREAD, Shape.GEAR_TEETH)
        keys |= {} if is_usual or feature.internal is None else {"internal": feature.internal}
    for size, nominal in feature.sizes.items():
        own = read_size(facts, node, size) if node else None
        limits = own.limits if own and own.node else None
        keys[_SIZE_KEYS.get(size, size)] = _size(nominal, limits, angular=size in ANGULAR_SIZES)
    keys |= {} if feature.through is None else {"through": feature.through}
    keys |= {"leftHanded": True} if feature.left_handed else {}
    keys |= frame_keys(feature.frame) if feature.frame else {}
    if node is None:
        return keys
    if letters := [facts.label(datum) for datum in datums_of(facts, node)]:
        keys["datum"] = letters[0] if len(letters) == 1 else letters
    frames: dict[str, list[str]] = {}
    for tolerance in (control.tolerance for control in feature.controls):
        frames.setdefault(tolerance.characteristic.value, []).append(_control(facts, tolerance))
    if frames:
        keys["tolerances"] = {
            kind: each[0] if len(each) == 1 else each for kind, each in frames.items()
        }
    drawn = facts.node(node, OAM.definedBy) or node
    return keys | _described(facts, drawn) | _other_facts(facts, drawn)


def _again(old: PlacedFeature, feature: PlacedFeature, keys: PartKeys) -> PartKeys:
    """One feature under a second name, since the product's mates know two."""
    if old.shape is Shape.LINE and feature.frame:
        return {"shape": "line"} | frame_keys(feature.frame)
    return {key: value for key, value in keys.items() if key != "datum"}


def _dimension(facts: Facts, node: Node, labels: Mapping[Node | None, str]) -> PartKeys:
    size, angular = read_dimension(facts, node), bool(facts.flag(node, OAM.isAngular))
    limits = size.limits if facts.values(node, OAM.minSize) else None
    keys = {"size": _size(size.nominal or 0.0, limits, angular=angular)}
    ends = {"from": facts.node(node, OAM.fromFeature), "to": facts.node(node, OAM.toFeature)}
    return keys | {key: labels[end] for key, end in ends.items() if end and end in labels}


def _size(nominal: float, limits: Limits | None, *, angular: bool) -> str | float:
    scale, unit = workshop_unit(angular=angular)[0], " deg" if angular else ""
    if limits is None:
        return f"{_number(nominal * scale)}{unit}" if angular else _number(nominal)
    middle, high, low = (
        _number(value * scale)
        for value in (limits.nominal, limits.high - limits.nominal, limits.low - limits.nominal)
    )
    spread = limits.iso_class or (f"±{high:.9f}" if high == -low else f"{high:+.9f}/{low:+.9f}")
    spread = re.sub(r"\.?0+(?=/|$)", "", spread) if not limits.iso_class else spread
    return f"{middle} {spread}{unit}" + (" ST" if limits.process else "")


def _control(facts: Facts, tolerance: GeometricTolerance) -> str:
    zone = ("ø" if tolerance.diametral else "") + str(_number(tolerance.magnitude or 0.0))
    zone += _MARKS[tolerance.condition] + (" ST" if tolerance.process else "")
    datums = ("-".join(map(facts.label, d.datums)) + _MARKS[d.condition] for d in tolerance.datums)
    return " | ".join([zone, *datums])


def _direction(vector: Vector) -> str | list[float]:
    for index, word in enumerate("xyz"):
        if abs(abs(vector[index]) - 1) < LAST_DIGIT:
            return word if vector[index] > 0 else f"-{word}"
    return _vector(vector)


def _vector(vector: Vector) -> list[float]:
    return [_number(value) for value in vector.tolist()]


def _number(value: float) -> float:
    rounded = round(value, 9) + 0.0
    return int(rounded) if rounded.is_integer() else rounded

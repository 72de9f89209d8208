"""Standard parts in the graph: those that are stated, and those that lists and CAD files name."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from oamonto.errors import Place
from oamonto.formats.product_file import document
from oamonto.formats.product_file.fields import Keys, Named
from oamonto.formats.product_file.functions import FUNCTION, Functions
from oamonto.graph.terms import Node, to_value
from oamonto.graph.vocabulary import CPM, OAM, RDF
from oamonto.mechanics.frames import Frame
from oamonto.model.builder import Builder
from oamonto.model.features import BOX_SIZE, OverallSize
from oamonto.model.tolerances import write_size_limits
from oamonto.standards import data
from oamonto.standards.designations import recognise
from oamonto.standards.part import StandardPart
from oamonto.standards.thresholds import SAME_LENGTH, SAME_RING, SAME_WIDTH

_FUNCTIONS = Keys("part", {"functions": Named(FUNCTION)})


def write_properties(builder: Builder, owner: Node, part: StandardPart, place: Place) -> None:
    """Say what a part is, but for what its owner already says."""
    builder.add(owner, RDF.type, OAM[part.element], place)
    if not builder.statements.objects(owner, OAM.designation):
        builder.add(owner, OAM.describedAs, part.designation, place)
    said = {
        CPM.type: part.type,
        OAM.designation: part.designation,
        OAM.manufacturer: part.maker,
        OAM.isBought: True,
        **{OAM[name]: value for name, value in part.properties.items()},
    }
    for prop, value in said.items():
        if not builder.statements.objects(owner, prop):
            builder.add(owner, prop, value, place)
    if part.material and not builder.stated(builder.form(owner), CPM.hasMaterial):
        builder.material(owner, part.material, place)


def write_features(builder: Builder, owner: Node, part: StandardPart, place: Place) -> None:
    """Give a part its overall size, and each feature of whose name it has none."""
    if part.box and _box_of(builder, owner) is None:
        builder.box(owner, OverallSize(*np.array(part.box, dtype=float).round(6)), place)
    for label, surface in part.features.items():
        if not builder.names.direct("feature", label, owner):
            frame = Frame.from_axes(surface.at, surface.axis)
            node = builder.feature(owner, label, surface.geometry, frame, place)
            builder.add(node, OAM.isLeftHanded, surface.left_handed or None, place)
            for size, limits in surface.limits.items():
                write_size_limits(builder, node, size, limits, place)


def write_function(
    builder: Builder, owner: Node, part: StandardPart, place: Place, *, on_offer: bool = False
) -> None:
    if not builder.stated(owner, CPM.hasFunction) and builder.root:
        listed = data.listing("functions")
        functions = listed["Bearing" if part.is_bearing else part.element]
        functions = functions["can" if on_offer else "does"]
        entry = _FUNCTIONS.read(_as_typed({"functions": functions}, place), "part")
        Functions(builder, builder.root).write([(entry, owner)])


def read_names(builder: Builder, designs: Iterable[Node]) -> None:
    """Make standard parts of those designs of a BOM or a STEP file that are named as one.

    All files have been read by now, so that one that gives a part features of its own prevails.
    """
    statements, uses = builder.statements, dict[Node | None, list[Node]]()
    for artifact in builder.names.all("part"):
        uses.setdefault(builder.stated(artifact, OAM.hasDesign), []).append(artifact)
    for design in designs:
        number, description = (
            " ".join(term.value for term in statements.objects(design, prop))
            for prop in (OAM.partNumber, CPM.information)
        )
        label, place = builder.names.label(design), statements.place_of(design)
        if not place or not (part := recognise(number, label, description)):
            continue
        owners = [design, *uses.get(design, ())]
        if any(builder.stated(each, OAM.hasComponent) for each in owners) or any(
            statements.objects(each, OAM.designation) for each in owners
        ):
            continue
        if has_shape(builder, design):
            if not part.doubt:
                _refine(builder, design, part, place)
        elif not any(builder.stated(each, CPM.hasFeature) for each in owners):
            if any(_is_piece_of(builder, each, part) for each in uses.get(design, ())):
                continue
            write_properties(builder, design, part, place)
            write_features(builder, design, part, place)
            write_function(builder, design, part, place)


def has_shape(builder: Builder, owner: Node) -> bool:
    """Whether a part, or its design, has its shape from a CAD file."""
    design = builder.stated(owner, OAM.hasDesign) or owner
    if measure := builder.unmeasured.pop(design, None):
        measure()
    return any(builder.statements.objects(g, OAM.shapeDigest) for g in _geometries(builder, design))


def _is_piece_of(builder: Builder, artifact: Node, part: StandardPart) -> bool:
    """Whether its assembly is named as the same part, as a bearing is round its ball `6002_b1`."""
    whole = builder.names.scope(artifact)
    design = whole and builder.stated(whole, OAM.hasDesign)
    named = design and recognise("", builder.names.label(design), "")
    return bool(named and (named.element, named.size) == (part.element, part.size))


def _refine(builder: Builder, design: Node, part: StandardPart, place: Place) -> None:
    """A drawn part takes from its name only what no shape shows, and only if the two agree."""
    if _is_drawn_as(builder, design, part):
        unseen = {n: v for n, v in part.properties.items() if not isinstance(v, float)}
        unseen.pop("headStyle", None)
        unseen.pop("caution", None)
        # A thread that is drawn as a plain cylinder shows neither a fine pitch nor a left hand.
        row = data.row("threads", size=part.size)
        usual = (None, part.size, row and f"{part.size}-{row['coarse']}")
        if (thread := unseen.pop("threadSize", None)) not in usual:
            unseen["otherMarking"] = f"{thread} {unseen['otherMarking'] or ''}".strip()
        write_properties(builder, design, replace(part, properties=unseen), place)
    else:
        builder.add(design, OAM.otherMarking, part.designation, place)


def _is_drawn_as(builder: Builder, design: Node, part: StandardPart) -> bool:
    for name in ("nominalDiameter", "nominalLength"):
        named, measured = part.properties.get(name), _number(builder, design, name)
        if isinstance(named, float) and measured and abs(named - measured) > SAME_LENGTH:
            return False
    if (size := _box_of(builder, design)) is None or not part.box:
        length = part.properties.get("nominalLength")
        return bool(length and _number(builder, design, "nominalLength"))
    *across, length = part.box[0]
    slack = SAME_LENGTH + SAME_WIDTH * float(part.properties.get("headHeight") or 0)
    share = SAME_RING if part.is_bearing else SAME_WIDTH
    return any(
        abs(size[axis] - length) <= slack
        and np.allclose(np.sort(np.delete(size, axis)), sorted(across), rtol=share, atol=0)
        for axis in range(3)
    )


def _geometries(builder: Builder, owner: Node) -> list[Node]:
    form = builder.stated(owner, CPM.hasForm)
    found = builder.statements.objects(form, CPM.hasGeometry) if form else []
    return [each for each in found if isinstance(each, Node)]


def _box_of(builder: Builder, owner: Node) -> list[float] | None:
    for shape in _geometries(builder, owner):
        if builder.statements.objects(shape, BOX_SIZE[0]):
            return [_number(builder, shape, f"size{axis}") or 0.0 for axis in "XYZ"]
    return None


def _number(builder: Builder, node: Node, name: str) -> float | None:
    values = map(to_value, builder.statements.objects(node, OAM[name]))
    return next((float(value) for value in values if isinstance(value, int | float)), None)


def _as_typed(value: object, place: Place) -> document.YamlNode:
    if isinstance(value, Mapping):
        return document.Mapping({k: (_as_typed(v, place), place) for k, v in value.items()}, place)
    if isinstance(value, list):
        return document.Sequence([_as_typed(each, place) for each in value], place)
    return document.Scalar(str(value), place)

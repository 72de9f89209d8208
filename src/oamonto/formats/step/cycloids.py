"""Writing the pins round and through a cycloidal disc as connections, with their measurements."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from oamonto.formats.step.designs import tidied
from oamonto.formats.step.elements import WrittenTeeth, write_sizes
from oamonto.formats.step.occurrences import Occurrence
from oamonto.graph.terms import Value
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.elements.cycloids import Cylinder, find_cranks, find_pin_ring
from oamonto.mechanics.elements.thresholds import ASKEW, PIN_NEAR
from oamonto.mechanics.elements.tooth_rows import ToothRow
from oamonto.mechanics.frames import Frame, Vector
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.boxes import BoxIndex
from oamonto.mechanics.geometry.features import Patch
from oamonto.mechanics.screw_theory import norm, rejection, tilt
from oamonto.model.builder import Builder


@dataclass
class Drive:
    """The pins that may work on one disc: each as its part, its measurements and its place."""

    disc: Occurrence
    row: WrittenTeeth
    has_own_ring: bool = False
    """Whether its ring is made of pins, which no row of teeth shows."""
    pins: list[tuple[Occurrence, dict[str, Value], Frame]] = field(default_factory=list)


class Neighbours:
    """The placed parts that have a solid, by their boxes."""

    def __init__(self, occurrences: Sequence[Occurrence]) -> None:
        self._boxes = {
            part: boxes.moved(solid.box, part.frame)
            for part in occurrences
            if part.frame and (solid := part.design.solid)
        }
        self._parts = list(self._boxes)
        self._index = BoxIndex.of(np.reshape(list(self._boxes.values()), (-1, 2, 3)))

    def of(self, part: Occurrence, reach: float) -> list[Occurrence]:
        near = self._index.meeting(boxes.grown(self._boxes[part], reach))
        return [self._parts[each] for each in near if self._parts[each] is not part]


def find_drive(
    disc: Occurrence,
    row: WrittenTeeth,
    lobes: ToothRow,
    centre: Vector | None,
    neighbours: Neighbours,
) -> Drive:
    """`lobes` are placed. `centre` is on the axis of the ring, if that is a row of teeth."""
    drive = Drive(disc, row)
    parts = neighbours.of(disc, lobes.tip + lobes.depth + PIN_NEAR)
    pins = [each for part in parts for each in _rounds(part, internal=False)]
    shapes = [shape for *_, shape in pins]
    ring = find_pin_ring(lobes, shapes) if centre is None else None
    if (centre := ring.centre if ring else centre) is None:
        return drive
    axis = lobes.frame.z
    throw = rejection(lobes.frame.origin - centre, axis)
    common: dict[str, Value] = {"meshDistance": norm(throw)}
    if ring:
        drive.has_own_ring = True
        sizes = common | {"meshLayout": "pins", "pinCount": ring.count}
        sizes["toothReach"] = 2 * norm(throw) / lobes.depth
        frame = Frame.from_axes(centre + axis * lobes.width / 2, axis, throw)
        drive.pins.append((pins[ring.pin][0], sizes, frame))
    holes = _rounds(disc, internal=True)
    cranks = find_cranks(lobes, centre, [shape for *_, shape in holes], shapes)
    disc.design.tooth_faces.update(face for each in cranks for face in holes[each.hole][1].faces)
    # One pin sets the turn, and a second carries it through the first one's dead centre.
    arms = [rejection(holes[c.hole][2].frame.origin - lobes.frame.origin, axis) for c in cranks]
    others = [c for c, arm in zip(cranks, arms, strict=True) if tilt(arm, arms[0]) > ASKEW]
    for crank in cranks[:1] + others[-1:]:
        sizes = common | {"meshLayout": "crank", "pinPlay": crank.play}
        sizes["crankHoleRadius"] = holes[crank.hole][2].radius
        drive.pins.append((pins[crank.pin][0], sizes, crank.contact))
    return drive


def write_drive(builder: Builder, drive: Drive) -> None:
    place, disc = drive.disc.usage.entity.place, drive.disc.node
    for number, (other, sizes, frame) in enumerate(drive.pins, not drive.has_own_ring):
        label = "+".join(map(builder.names.name, (disc, other.node)))
        label += f"-pin{number}" if number else "-mesh"
        connection = builder.association(OAM.Connection, label, [disc], [other.node], place)
        builder.add(connection, OAM.firstRow, drive.row.nodes()[1], place)
        write_sizes(builder, connection, sizes, place)
        builder.frame(connection, OAM.pinFrame, OAM.Frame, tidied(frame), place)


def _rounds(part: Occurrence, internal: bool) -> list[tuple[Occurrence, Patch, Cylinder]]:
    return [
        (
            part,
            patch,
            Cylinder(part.frame @ patch.frame, patch.surface.radius, patch.sizes["length"]),
        )
        for patch in part.design.features
        if part.frame and patch.is_hole_or_shaft and patch.internal is internal
    ]

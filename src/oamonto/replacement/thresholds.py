"""The figures by which a candidate is measured, each with its reason. Lengths are in mm.

Those by which a difference is settled stand in `rules/differences*.swrl`, and those that tell a
screw from its holes in `mechanics/clearance_holes.py`. Two places count as one within
`alignment.NEAR`, and two directions within `alignment.PARALLEL`.
"""

import math

ROUNDING = 0.00051
"""What is lost when a size is written to three decimals."""

MAX_MISALIGNMENT = 0.1
"""How far the old feature may lie from its neighbour and still show where it belongs. Drawings
that are rounded to a tenth disagree by this much."""

SKIN = 0.05
"""How deep one feature must lie in another to collide. Press fits overlap by about this much."""

KNOWN_LAYER = 0.2
"""How much material is taken to lie behind a typed face, or round a hole. It is enough to show a
collision of `SKIN`, and less than any wall but a foil's."""

FACET_ERROR = 0.015
"""How far the facets of a typed round feature may lie within it: well under `SKIN`."""

FACE_PLAY = 0.6
"""How far a face of a CAD model may recede from where the old one was, before its mate is lost.
Faces that are drawn this far apart are still found to mate."""

THINNEST_WALL = 0.5
"""What rework, or a new pocket, must leave to the outside. A thinner wall tears in the cut."""

EDGE_BREAK = 1.5
"""The longest chamfer or fillet that still counts as part of the bore or shaft that it ends.
Usual edge breaks are 0.2 to 1 mm."""

CLEAR_BEVEL = math.radians(5)
"""A gear with a steeper pitch cone is a bevel gear. A flatter one may be a moulding's draft."""

THINNEST_RIM = 1.125
"""In modules, the rim beneath a gear's roots that counts as part of its teeth: half their height.
A thinner rim cracks before a tooth does."""

RIM_SHARE = 2 / 3
"""The outside of a wheel is its rim from this share of its radius. A hub is mostly narrower."""

WHEEL_OUTLINE = 0.9
"""A part is a wheel if its outline fills this share of its circle. An octagon just does, and a
hexagon does not."""

FACE_COVERED = 0.9
"""A face is lost if added or removed material takes more than this share of the points of its
outline. The rest may lie just outside the facets."""

RECESS_WIDTH = 10
"""A shallow blind hole that is more than so many times as wide as it is deep is a recess in a face,
since nothing could be seated in it."""

LEAST_WRAP = 1.01 * math.pi
"""A cylinder of a CAD model is a hole or a shaft if it goes further round than this. Half a turn is
the end of a slot or of a lever."""

LEAST_CONTACT = 0.8
"""The share of the old contact area that is as good as all of it. Chamfers and slightly larger
holes take the rest."""

CLEAR_SHORTFALL = 0.25
"""Less than this share of the old contact area or engaged length is a misfit. At four times the
old pressure, no usual factor of safety is left."""

FULL_THREAD = 2.0
"""The engaged length, in diameters, that develops a screw's strength even in aluminium."""

CLEARANCE_HOLE = (1.04, 1.25)
"""The clearance holes that serve a screw, in its diameters: about ISO 273, fine to coarse."""

DRAWN_TO_SCREW = 1.01
"""A hole of up to this many times its screw's diameter is a fit, and no clearance hole."""

MOST_INTERFERENCE = 0.02
"""The share of its diameter by which the old part may be larger than its seat, and still show what
works. Metal is pressed in with a tenth of that."""

ROUNDED_PITCH, ROUNDED_PITCH_SHARE = 0.051, 0.002
"""A stated pitch diameter within both of these of what its teeth and module give is that one.
Catalogues round it to a tenth of a millimetre, and finer on small gears."""

COARSE_TOLERANCE = 4.0
"""In usual tolerances, the widest limits that serve where the old size has none: about the medium
class of ISO 2768, which a drawing without limits mostly means."""

SAME_RATE = 0.005
"""By what share a speed may change, as it does with a pitch diameter within its limits."""

SAME_AMOUNT = 0.01
"""By what share a stated voltage, speed or ratio may differ, as data sheets round them."""


def usual_tolerance(size: float) -> float:
    """About grade IT11 of ISO 286, the coarsest that is used for fits."""
    return 0.045 * math.cbrt(max(size, 1.0))


def clear_looseness(size: float, old_clearance: float) -> float:
    """How much more clearance than the old part's greatest is a misfit.

    That is as much again, but at least half the usual tolerance, which one grade of a close fit
    does not reach.
    """
    return max(old_clearance, usual_tolerance(size) / 2)

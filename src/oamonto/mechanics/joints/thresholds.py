"""The thresholds of measuring contacts. Lengths are in mm, angles in rad.

Those that say what a contact is or does are in `rules/mates.swrl` and `rules/contacts-*.swrl`.
"""

import math

# Clearances and directions

PLAY = 0.6
"""Faces this far apart may still guide or locate a part: printed parts leave 0.2 to 0.5."""

TIGHT = 0.004
"""Twice what a fitted surface may stray. Clearances that differ by less are alike."""

OFF_AXIS, OFF_AXIS_SHARE = 0.1, 0.04
"""How far two axes may lie apart, beyond their clearance: this, or this share of the diameter."""

PARALLEL = math.cos(math.radians(1.0))
"""Axes and normals within a degree are parallel. A draft angle is rarely less."""

SQUARE = 0.02
"""A cosine below this is that of a right angle, within a degree of draft."""

WIDER = 1.2
"""A head or a body is this many times as wide as its shaft. A hexagon's corners reach 1.16."""

STILL = 1e-3
"""What counts as no motion, among twists of order one."""

# Shapes

HALF_TURN = math.pi + 0.02
"""A face holds what lies in it if it goes further round than this. A half shell does not."""

LEAST_CRADLE = math.radians(150)
"""A face that goes this far round is a half shell or a rim. A fillet goes a quarter turn."""

FEWEST_SPLINES = 4
"""A cylinder in this many pieces is a spline. Up to three are flats, slits or keyways."""

SPLINE_SPAN = 1.4 * math.pi
"""A spline's lands spread further round than this. Four of them span over three quarters."""

SPLINE_LANDS = 1.5 * math.pi
"""Together they go less far round than this. More is a round shaft with slits or oil grooves."""

HEXAGON_ASKEW = 0.15
"""A hexagon's flats are centred on each other within this share of its size, despite notches."""

TUBE_BORE = 0.6
"""A rod is a tube, and no screw, if a round bore runs through this share of its length."""

TUBE_FACES = 16
"""But not with this many faces, which a vented screw has for its head and its socket."""

WIDEST_HEAD = 3.2
"""A screw's head is this many diameters wide at most. A flange or a truss head reaches 2.6."""

LONGEST_HEAD = 1.5
"""It ends within this many diameters of the screw's end. A socket head is one diameter long."""

# Fits and holes

WIDEST_HOLE = 1.3
"""A shaft is in a hole of this many diameters and 0.2 mm: ISO 273's coarse series reaches 1.25."""

WIDEST_FOR_SCREW = 1.7
"""The same, for a rod with a head: wood screws and anchors sit loosely."""

SHORT_SHAFT = 0.5
"""A shaft under this many diameters long is a head or a flange, and fits only within `PLAY`."""

LOOSER = 0.25
"""A fit that is this much looser than another on its axis is a head's counterbore, and is idle."""

CRADLE_PLAY = 0.05
"""A shaft lies in a half shell within this share of its diameter, and half of `PLAY`."""

BALL_PLAY = 0.1
"""A ball has play in its socket up to this share of its radius, and half of `PLAY`."""

LIKE_HOLES = 0.6
"""Holes are for one screw if the smaller is this share of the larger: M3 has 2.5 and 3.6."""

HOLES_APART = 1.0
"""Aligned holes may be this many diameters apart, as where washers are left out."""

FURTHEST_HOLES = 6.0
"""But no further than this, which is a nut and a washer for M5."""

AT_END = 0.25
"""A shaft ends in its hole if it stands out by under this many diameters, as a chamfer does."""

# Flats, flanks and tips

OPPOSED = math.radians(0.1)
"""Flats lie on each other within this angle, which is how far a CAD mate may be left unsolved."""

PLAY_SHARE = 0.5
"""But not if that is more than this share of the width of the area that they share."""

MOST_NEAR_FLATS = 16
"""Of the flats of two parts that do not quite touch, the nearest are kept. A guide needs four."""

ALONG = math.sin(math.radians(0.5))
"""A shaft lies along a flat, or square to a screw, within half a degree: less than any draft."""

SIDE_PLAY = 0.35
"""A slot's wall guides a pin within this share of its radius and 0.05 mm, and within `PLAY`."""

SIDE_OVERLAP = 0.1
"""A shaft lies on a face that it overlaps by this share of its radius, and `OFF_AXIS`, at most."""

RIMS_APART = 0.005
"""Two round rims roll on each other within this share of a diameter: a gear's usual backlash."""

TIP_WIDTH = 1.05
"""A set screw is no thicker than the shaft that it bears on, but for rounding."""

TIP_AIM = 0.25
"""It points at the shaft's axis within this share of the radius, or it would slip off."""

TIP_DEPTH = 0.6
"""It is drawn into the shaft by this share of the radius at most, as into a flat or a dimple."""

SUNK_DEPTH = 0.4
"""A screw holds in solid material from this many diameters deep: two coarse threads."""

# Bearings, belts and motors

ROLLER_FACES = 7
"""A roller has this many faces at most: its side, two ends, and two chamfers at each."""

RACEWAY_PLAY = 0.15
"""A ball lies on a raceway within this share of its radius and 0.05 mm, as printed ones do."""

LEAST_RACEWAY = 1.5
"""A sphere is a raceway from this many ball radii. A smaller one is a socket or the next ball."""

FEWEST_ROLLERS = 3
"""This many balls or rollers between two raceways centre one in the other."""

THIN_BELT = 0.6
"""In a belt's bend, the inner radius is this share of the outer at least, as for a V-belt."""

LEAST_WRAP = math.radians(20)
"""A belt that bends by less only brushes a pulley."""

WIDEST_FLANGE = 3.0
"""A pulley reaches this many times as far as its belt's inside, flanges and all."""

LEAST_FLANK = 0.04
"""A V-wheel's flank is this share of its diameter wide at least. Common ones have 0.1."""

OUTPUT_SHARE = 0.45
"""A motor's output is this share of its thickness at most. A micro servo has 4.8 on 11.8."""

# Contacts taken together

ALIKE = 0.999
"""Flats within 2.5° guide in one direction, so that a drafted wall counts with its floor's."""

APART = 0.1
"""Flats make an edge to slide along if they are 6° apart, which is more than any draft."""

ACROSS = 0.9
"""Below this cosine, 26° off an axis, a face can stop a turn about it and a pivot push along it."""

PUSHING = 0.5
"""A contact pushes along a line up to a pressure angle of 60°, twice what is usual."""

LEAST_LEVER = 4.0
"""A flat stops a turn if its lever arm is this many times its gap: the play is then under 15°."""

LEVER_SHARE = 0.05
"""Nor does one with a lever arm under this share of the diameter: that is a misalignment."""

LEAST_TRAVEL = 0.5
"""Flats make a guide if it is free for this many of their widths. Less is end play."""

MOST_DIRECTIONS = 12
"""Past this many axes or normals two bodies are locked, whatever further ones they share."""

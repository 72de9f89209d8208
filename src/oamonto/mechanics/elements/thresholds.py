"""The thresholds of measuring a solid, each with its reason. Lengths are in mm, angles in rad.

Those that say what a measured solid is, such as a nut or a gear, are in `rules/recognise-*.swrl`,
and those that say what meshes with what are in `rules/gear-meshes.swrl`.
"""

import math

# What counts as the same

ROUNDING = 0.004
"""What is lost when a file gives its points to three decimals."""

SAME_SIZE = 0.02
"""Two radii, levels or axes within this are one. Drawings give sizes to a hundredth."""

SAME_TO_A_TENTH = 0.06
"""The same for a size that may be rounded to a tenth, as a thread's minor diameter often is."""

EXACT_SHARE = 0.001
"""A module this near to a standard one is that one, whatever else was measured."""

CLOSE_SHARE = 0.003
"""The share by which two measurements of one size may differ, as of a pitch along a helix."""

SPLINE_SHARE = 0.02
"""The share of its size by which a spline may stray from the helix or the cone that it draws."""

LEAST_STEP = 0.03
"""Radii that differ by less than this share make no step. A circlip's groove is 4 % deep."""

PARALLEL = 0.005
"""Axes that the file gives are parallel or square within this angle: directions to 3 decimals."""

NEARLY_PARALLEL = 0.02
"""The same for an axis that is fitted to edges, and for a face with a degree of draft."""

MOSTLY_ALONG = math.radians(30)
"""An edge or a normal within this angle of a direction runs along it rather than across it."""

# Rows of teeth

FEWEST_REPEATS = 4
"""Of teeth or grooves in a row. Three like faces always lie on a circle."""

WIDEST_STEP = math.radians(80)
"""From one tooth to the next. Five to the circle may be a pinion, and four are a square."""

SAME_FACING = 0.1
"""A face is a copy of another if their normals agree within this. Its mirror image, the other
flank of a tooth, is 0.5 off or more."""

WHOLE_COUNT = 0.05
"""A step goes evenly into the circle if it does so to within this share of a tooth."""

MISSING_TEETH = 2
"""How many teeth a hole for a set screw may spoil in a gear that still goes all round."""

STEEP_FLANK = 0.4
"""A flank has this share of its area facing along the row. One of 45° has 0.7, and a tip none."""

LEAST_PUSH = 0.06
"""The share of their area with which a row's faces look one way. Those of holes cancel out."""

SHALLOWEST_TOOTH = 0.15
"""In pitches. The corners of a hexagon stand 0.14 above its flats, and those of a facet less."""

SHALLOWEST_LOBE = 0.07
"""The same for free-form faces. A cycloidal disc has 0.1 to 0.3."""

DEEPEST_TOOTH = 1.5
"""In pitches. Deeper are fins and blades."""

LOBE_PURITY = 0.6
"""The share of an outline's waviness that its strongest wave has: 0.8 even for square teeth."""

LEAST_HELIX = 0.01
"""Teeth that lean less than this are straight. Helical gears start at about 0.1."""

LEAST_SPIRAL = 0.05
"""The same for bevel teeth and for each half of a herringbone, which are measured more roughly."""

LEAST_CONE = math.radians(4)
"""Teeth on a slimmer cone are those of a spur gear with draft."""

LONG_EDGE = 0.4
"""An edge runs the length of a bevel tooth if it is this share of the longest. Flat ends on a wide
cone leave the root half as long as the tip."""

SLANTED_END = 0.1
"""Bevel teeth whose tips and roots end further apart than this share of the cone distance are cut
off flat, and not along the back cone."""

INVOLUTE_STRAY = 0.01
"""In modules, how far a flank may lie from an involute. An arc in its place is further off."""

SAME_PRESSURE_ANGLE = math.radians(1)
"""How near to 14.5°, 20° or 25° a measured pressure angle must be."""

MOST_SHIFT = 1.0
"""In modules, the greatest profile shift. More would make the teeth pointed."""

MODULE_BY_TIP, MODULE_BY_DEPTH = 0.01, 0.04
"""Failing all else, a standard module is taken if the tip diameter or the depth gives it within
this share. Printed gears are drawn a little small, and root clearances vary."""

# What is put to the rules as a possible mesh. Each lies well beyond the rules' own limit.

TIPS_APART, DRAWN_THROUGH = 0.25, 2.0
"""In the teeth's depth, how far the tips may fall short of each other, and how far pass."""

OTHER_PITCH = 0.3
"""Shallow teeth whose pitches differ by more than this share are a knurl or ribs beside a gear."""

ASKEW = 0.1
"""Gears whose axes are within this angle stand side by side, and beyond it cross."""

RIMS_NEAR = 0.02
"""The share of their centre distance by which two toothless rims may miss each other."""

WIDEST_BLANK = 2.0
"""In its diameters. A wider rim is a roller or a shaft, and stands for no gear."""

FINEST_BLANK, FEWEST_BLANK_TEETH = 0.5, 10
"""The least module and teeth that a rim may stand for. With less, any diameter would do."""

OTHER_MODULE = 0.05
"""A working module that is off the measured one by more than this share is given in its place."""

SMALLEST_DISC = 10.0
"""The least radius of a cycloidal disc. Round smaller lobes, as of a spline, no pins are sought."""

PIN_NEAR = 0.8
"""How far a pin may stand from the lobe or the wall of a cycloidal disc."""

PIN_BESIDE = 0.2
"""The share of the disc's width along which it must lie."""

FEWEST_CRANKS = 3
"""Of the pins that turn a disc's output. Two would jam at their dead centre."""

# Threads

LEAST_TURN = 1.2
"""A shorter piece of a helix does not place its axis."""

LEAST_WINDING = 3.0 * math.pi
"""How far a thread's helices go round in all: half a turn of the three edges of a V thread."""

STEEPEST_LEAD = 9.0
"""In radii. A worm of 45° has 6.3, and what is steeper is a twisted flute or a helical gear."""

SAME_HELIX = 0.08
"""Pieces of one thread agree in lead within this share, and in direction within this angle."""

THREAD_OFF_AXIS = 0.2
"""And their axes within this share of the radius. Half a turn places an axis no better."""

THREAD_BREAK = 2.0
"""In leads. A longer bare length parts two threads, as those at the ends of a stud."""

CREST_BAND = 0.15
"""Edges and faces within this share of a thread's depth or pitch from its crest lie on that."""

BORE_SHARE = 0.05
"""A thread is internal if, on balance, this share of a tube of its length faces the axis."""

REGULAR_SHARE = 0.75
"""The share of a thread's turns that must repeat. The rest run out, or are cut by a chamfer."""

RING_FLANK = math.radians(50)
"""The most that the flank of a turned groove leans, if it stands for a thread. ISO's is 30°."""

SHALLOWEST_RING, DEEPEST_RING = 0.3, 1.0
"""The depth of such grooves, in pitches. That of an ISO thread is 0.54 to 0.87."""

ROUND_PITCH = 0.0015
"""A pitch this near to a round one is a thread's. A worm's, of π modules, is further off."""

THREAD_STRAY = 0.05
"""The share by which a drawn diameter or pitch may exceed or miss a standard thread's."""

CORE_STRAY = 0.03
"""The same for a minor diameter, which is less, as a thread has three of them to choose from."""

LEAST_SPANNER = 1.45
"""In diameters, the least head or hexagon of a thread that is drawn at its minor diameter."""

CORE_HANDICAP, INCH_HANDICAP, PITCH_HANDICAP = 0.004, 0.002, 0.03
"""Added to the share by which a thread size misses: if it is met by its minor diameter, if it is
in inches, and if the drawn pitch is not round in its unit. Each settles a near tie."""

SPANNER_HANDICAP = 0.01
"""The same for a metric size whose hexagon is in inches."""

SPANNER_WEIGHT, ODD_SPANNER = 0.1, 0.2
"""How much it counts against a size, beside its diameter, that the hexagon is off the usual one;
and the share beyond which the hexagon says nothing more, as that of a stand-off."""

FINEST_PITCH = 1 / 3
"""As a share of the coarse pitch. A smaller number in a name is not a pitch."""

# Turned parts

LEAST_TURNED = 0.5
"""A solid with less of its skin turned is not measured as a screw, a nut or a ring."""

SHORTEST_LAND = 0.2
"""A groove or a boss is longer than this. What is shorter is a broken edge or a washer face."""

MAIN_LAND = 0.15
"""The share of a part's length that its shank, its bore or a step in them takes at the least."""

SHORTEST_STEP, SHORTEST_SHANK = 0.35, 0.7
"""In its radii, the least length of a step in a shank, and of the shank itself. M5 x 2 has 0.8."""

LEAST_HEAD = 1.15
"""How much wider than its shank a head is at the least."""

HIGHEST_HEAD = 2.0
"""How high a head is at the most, over its radius. A cap screw's is 1.33."""

COLLAR = 1.6
"""Under a knurled head, a length this many times as wide as the last is part of the head. The
collar of DIN 464 has 2, and a shoulder 1.45 at the most."""

THINNER_END = 0.92
"""An end under this share of the shank's diameter gives the thread's size in its place."""

SHALLOWEST_DRIVE = 0.08
"""In the head's radii. A shallower hollow is a marking, and takes no tool."""

RECESS = 0.4
"""A face that comes this near to the axis, in the head's radii, is one of its drive."""

GAUGED_HEAD = 1.3
"""In the shank's radii. A round head that is straight for so long is about as wide as its nut, and
so helps to size the thread. ISO 4762 has 1.8, and a pan head, which is wider, 1.2 at the most."""

THIN_SHAFT, BODY = 0.2, 0.7
"""In its greatest radius: a motor's shaft and mounting holes are thinner, and its body wider."""

STOUT = 0.5
"""A motor's body is longer than this share of its radius."""

STUB = 2.5
"""A body is more than this many times as wide as the stub of shaft that stands out of it."""

GEAR_WHEEL = 0.4
"""A part whose gear teeth span this share of its size is told by them, and not measured further."""

# Rings and bars

OPEN_RING_THICKNESS, OPEN_RING_BORE = 0.3, 0.25
"""In its diameters, a ring with a gap is no thicker, and its bore no smaller. An E-clip has 0.4."""

COIL_BORE = 0.3
"""A coil's bore is over this share of its outside. The tightest that can be wound has 0.5."""

COIL_GAP = math.radians(40)
"""Seen along its axis, the points on a coil leave no wider gap. A handle or a hook is open."""

SEAT = 0.8
"""A bearing's seat has over this share of its greatest radius, which may be a flange's."""

RING_FACE, SHIELD_DEPTH = 0.1, 0.3
"""In its widths, how far the faces of a bearing's rings, and its shield, may lie below its end."""

RING_SHARE = 0.25
"""Each ring starts within this share of a bearing's section, and so much lies between them."""

RACEWAY_RADIUS = 0.3
"""A raceway's radius is over this share of its ring's section. A smaller groove is for a seal."""

FEWEST_BALLS, FEWEST_ROLLERS = 3, 5
"""In a bearing, or for rollers in a ring of pins. Four like bosses are the feet of a flange."""

ROLLER_ARC = 2.5
"""A roller's face goes this far round, as one drawn in two halves does. A fillet has 1.6."""

EDGE_BREAK = 0.25
"""A chamfer or a fillet of a key is under this share of its thickness."""

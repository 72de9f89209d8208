"""The thresholds of overlaps, collisions and clearances, in mm and rad, each with its reason."""

LEAST_OVERLAP_DEPTH = 0.02
"""Parts that enter each other by less only touch. CAD systems write edges to about 0.01 mm."""

LEAST_COLLISION_DEPTH = 0.05
"""The same in motion, where a joint's axis is known only as well as its faces were found to fit."""

LEAST_SLEEVE_WRAP = 4.2
"""How far an overlap goes round a hole, at least, to be an oversize shaft. One that is merely off
centre overlaps on less than half a turn; a keyway or a slit takes away less than a third."""

LEAST_SLEEVE_BORE = 0.4
"""An overlap is measured as a sleeve if its inner diameter is this share of its outer. The rules
ask for more before they excuse it."""

LEAST_THREAD_ROOT = 0.6
"""The same share for the root of a thread, which has 0.69 in M1. What reaches further in is the
tip of a screw in the bottom of its hole."""

SAME_SLEEVE = 1.1
"""Pieces belong to one sleeve up to this many times the radius of the largest."""

TOOTH_BAND_MARGIN = 0.05
"""How far beyond the roots and the ends of a gear's teeth an overlap may reach, and still be one
of teeth. It covers the facets; a tip that is deeper in the rim would jam at any phase."""

LEAST_LOST_TRAVEL = 0.1
LEAST_LOST_ANGLE = 0.005
"""Added material that stops a motion by less than this earlier stops it at the same place. These
are a few times the error of a contact."""

# These trade accuracy against time. An answer changes with them only within that accuracy.

SWEEP_TOLERANCE = 0.02
"""How far the curved way of any point may lie from the straight steps that stand for it."""

CLEARANCE_TOLERANCE = 0.005
"""How much smaller than the one found a clearance may be, between the positions measured."""

MAX_MESH_VOLUME_ERROR = 0.01
"""Where an overlap's volume may be off by a larger share, the exact solids measure it."""

MAX_EXACT_FACES = 100
"""Exact solids are intersected where at most this many faces are near each other, a free-form one
counting ten. That takes up to a second; two modelled threads take minutes."""

MAX_EXACT_FACETS = 40_000
MAX_EXACT_EDGE_POINTS = 2_500
"""Nor may the free-form faces among them have more facets than this, or longer edges than take so
many points to follow. A lead screw with 1,500 takes half a second. A thread with 5,200 took eight,
and OpenCASCADE lost half of its turns."""

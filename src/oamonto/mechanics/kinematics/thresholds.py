"""The engineering thresholds of kinematics, in mm and rad, each with its reason.

What counts as zero in a rank is `screw_theory.TOLERANCE`. The limits that judge gears stand in
`rules/shapes/kinematics-gears.ttl`, where users can change them.
"""

NEAR = 0.01
"""Centres and axes that are nearer than this coincide. Drawings give sizes to a hundredth."""

NEARLY_PARALLEL = 1e-3
"""Mated axes within this angle are parallel. A direction typed to three decimals is no better."""

MEANT_PARALLEL = 0.01
"""Axes of one mate or pair within this angle, half a degree, are meant to be parallel. What they
miss by is an error of theirs, and no angle that anyone would design."""

SHAFTS_PARALLEL = 3e-3
"""The axes of two joints within this angle are parallel. Directions typed to four decimals drift
so far along a chain of placements."""

SHAFTS_IN_LINE = 9e-3
"""A part turns about a joint's axis if it misses that by less than this share of the mechanism's
size. Rounding explains a tenth of it, and a crank's throw is ten times as much."""

SAME_CONSTRAINT = 4e-3
"""Two mates within this angle, a quarter degree, hold the same thing. Mates are drawn or found
less exactly than pairs are typed."""

GEARS_PARALLEL = 2e-3
"""Gears whose axes are within this angle are spur gears, as each axis may be `NEARLY_PARALLEL`."""

GEAR_AXES_MEET = 1e-3
"""Axes that pass within this share of the gears' distance meet, and make bevel gears. A hypoid's
or a worm's offset is a hundred times that."""

GEAR_ON_AXIS = 0.05
"""A gear within this of its shaft's axis is centred: its centre may be typed to one decimal."""

SUN_IN_RING = 0.1
"""A sun within this of a ring gear's axis makes a planetary set with it: each of the two may be
`GEAR_ON_AXIS` off."""

UNTOLERANCED_CENTRES = 2e-3
"""The share of a centre distance that is let pass where a pitch diameter has no limits. It is
0.16 mm in 80 mm, about the backlash of commercial gears."""

PIVOT_PLAY = 0.05
"""A loop that misses by less than this as it moves still runs, in the play of plain pivots."""

BINDING_TURN = 1.0
"""How far a linkage is turned to see whether it binds. An error in a length shows by half."""

FRAME_BY_NAME, FRAME_BY_HOLES, FRAME_AT_ORIGIN = 3.0, 4.0, 2.0
"""A link is taken as the frame before one of up to this many times its bulk: if a part is called a
frame, has empty holes to be mounted by, or lies at the origin. Each decides between links of like
size, and none against a far larger one."""

NEGLIGIBLE_LOAD = 1e-3
"""A load across the way that a bearing carries is rounding if it is below this share of the rest,
as where a force is typed to three figures."""

SAME_PERFORMANCE = 1e-4
"""Occurrences of a design whose figures differ by less than this share perform alike. Lengths
typed to four figures differ by that."""

AMPLE_LIFE = 20_000 * 3600.0
"""In s. A bearing that lasts this long is enough where no life is stated. It is what machines that
run eight hours a day for ten years are designed for."""

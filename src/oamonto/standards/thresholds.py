"""How closely a size must agree with that of a standard part, in mm, each with its reason."""

SAME_LENGTH = 0.6
"""A model is as long as its name says within this many mm. Screws come in steps of 1 mm or more."""

SAME_WIDTH = 0.15
"""And as wide within this share, since a hexagon measures 13 % less across its flats."""

SAME_RING = 0.02
"""The share within which a model of a bearing is as wide as its name says. It has no head or
corners to be drawn loosely, and the next size is only some 5 % larger."""

SAME_INCH_SIZE = 0.02
"""A decimal such as `.312` is the thread 5/16 within this: three decimals of an inch lose 0.013."""

SAME_THREAD = 0.01
"""A diameter that is stated beside a thread is its major one within this, to two decimals."""

SAME_O_RING = 0.03
"""An inside diameter is that of a dash number within this, which is a thousandth of an inch."""

"""The thresholds of reading a catalogue, each with its reason."""

PLAUSIBLE = 4.0
"""A value may be this many times less than its rough one, which tells lbf from N, or its square
more, since rollers carry several times what balls do."""

MAX_UNREADABLE = 0.05
"""A table is refused if more of its rows cannot be read, since a column is then mistaken."""

LEAST_IN_MM = {"bearing": ("width", 1.0), "washer": ("thickness", 0.2), "O-ring": ("section", 0.5)}
"""In mm. Where most of a column without a unit is less, the table is in inches."""

SAME_SIZE = 0.02
"""In mm. Makers round inch sizes to two places."""

LEAST_DESIGNATED = 0.25
"""A dealer's list is mostly of special parts. No other column has this share by chance."""

LEAST_EVIDENT = 0.02
"""A maker's price list may have fewer still. Names such as 6204-2RS then tell the column."""

PROSE = 150
"""A longer description is a sales text, which is compared but is no part of a designation."""

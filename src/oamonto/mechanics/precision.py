"""Guards against floating-point error. None is an engineering threshold: all lie far below one."""

NO_LENGTH = 1e-6
"""In mm. A shorter distance has no direction, and two sizes that differ by less are one."""

SAME_POINT = 1e-7
"""In mm. CAD kernels take points that are nearer than this as one."""

SOLVER_NOISE = 1e-7
"""What an iteration or a decomposition leaves of zero, among numbers of order one."""

CONVERGED = 1e-10
"""The miss at which an iteration has closed a loop, among numbers of order one."""

SAME_FIGURE = 1e-6
"""The share by which one figure may differ once it was written as text, or in another unit."""

SINGLE_PRECISION = 2e-7
"""The same for the seven digits of an `xsd:float`."""

SAME_DIRECTION = 1 - 1e-6
"""The cosine above which two directions that a file gives to a few decimals are one."""

NOISE = 1e-9
"""What a few steps of arithmetic leave of zero, in mm, in rad or as a share."""

SUM_NOISE = 1e-11
"""The same for a plain sum of sizes in mm, so that a limit that is just met is met."""

ZERO = 1e-12
"""What one step of arithmetic leaves of zero."""

LAST_DIGIT = 1e-15
"""What a number of order one is off by in its last digit."""

TINY = 1e-30
"""The floor of a divisor that may be zero."""

HUGE = 1e30
"""A result beyond this comes of dividing by zero."""

LARGEST_TYPED = 1e15
"""A number that a user types is smaller, so that its products stay finite."""

"""The correctly rounded double of a number that is known to lie in a ball, or else NaN.

Ziv's test rounds both ends of the ball. Rounding is monotonic, so if they agree, everything
between them rounds to the same double. A radius must include u |low|, for rounding low ± radius.

No precision passes that test for a number that is exactly 0, or exactly halfway between two
doubles, as 1 + alpha - x often is. Those are recognised from the few numbers that they can be.
"""

import numpy as np

from laguerre_lab.algorithms.kernels.blocks import Ball
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import (
    Lanes,
    all_less,
    clipped,
    exponent,
    if_equal,
    if_less,
    power_of_two,
)

DIVISOR_BITS = 16  # `if_halfway` allows a divisor up to 2**16

_LEAST_NORMAL = 2.0**-1022
_LEAST_SUBNORMAL = 2.0**-1074
_WHOLE = 2.0**52  # adding and subtracting it rounds a smaller positive number to an integer
_FINEST_SPACING = -900.0  # keeps whatever `if_halfway` returns out of the subnormals


@inline
def _scaled(value: Lanes, power: Lanes) -> Lanes:
    """Return value * 2**power, exactly if that is normal. `value` is between 2**±960."""
    first = clipped(power, 1022.0)
    return value * power_of_two(first) * power_of_two(clipped(power - first, 1022.0))


@inline
def rounded(ball: Ball) -> tuple[Lanes, bool]:
    """Return the nearest double, or NaN where the ball leaves it open, and True if none is NaN."""
    high, low, radius, power = ball
    up, down = high + (low + radius), high + (low - radius)
    nearest = if_equal(up, down, up, np.nan)
    result = nearest * power_of_two(power)  # right only if 2**power is itself normal
    if all_less(_LEAST_NORMAL, if_less(abs(power), 1022.0, abs(result), 0.0)):
        return result, True
    result = _scaled(nearest, power)
    # From 2**-1021 up the scaling is exact, and below 2**-1076 any rounding gives 0.
    if not all_less(27.0, abs(exponent(nearest) + power + 1049.0)):
        result = if_less(_LEAST_NORMAL, abs(result), result, _subnormal(nearest, ball))
    return result, all_less(-1.0, abs(result))


@inline
def _subnormal(nearest: Lanes, ball: Ball) -> Lanes:
    """Round a second time. That can go wrong only if the first rounding ended halfway."""
    high, low, radius, power = ball
    sign = if_less(nearest, 0.0, -1.0, 1.0)
    units = _scaled(abs(nearest), power + 1074.0)
    whole = (units + _WHOLE) - _WHOLE
    beyond = sign * ((high - nearest) + low)
    side = if_less(radius, beyond, 0.5, if_less(beyond, -radius, -0.5, np.nan))
    return sign * if_equal(abs(units - whole), 0.5, units + side, whole) * _LEAST_SUBNORMAL


@inline
def _resolves(ball: Ball, spacing: Lanes) -> Lanes:
    """Return 1 where the ball is less than half as wide as 2**spacing, and NaN elsewhere."""
    gap = power_of_two(clipped(spacing - ball[3], 1022.0))
    return if_less(_FINEST_SPACING, spacing, if_less(4.0 * ball[2], gap, 1.0, np.nan), np.nan)


@inline
def if_zero(ball: Ball, spacing: Lanes) -> Lanes:
    """Return 0 where a multiple of 2**spacing in the ball can only be 0, and NaN elsewhere."""
    return if_less(abs(ball[0]), 2.0 * ball[2], 0.0, np.nan) * _resolves(ball, spacing)


@inline
def if_halfway(ball: Ball, spacing: Lanes, fall: Lanes) -> Lanes:
    """Return one of the two doubles that a ball's ends round to, if it holds a tie, or else NaN.

    The number must be a multiple of 2**spacing, divided by an integer d up to 2**DIVISOR_BITS.
    Unless it is halfway, it is then at least min(2**spacing, half an ulp) / d away from there.
    A positive `fall` takes the double of smaller size, a negative the larger, and 0 the even one.
    """
    high, low, radius, power = ball
    outwards = if_less(high, 0.0, -radius, radius)
    larger, smaller = high + (low + outwards), high + (low - outwards)
    # The sum of two neighbours is halfway between two doubles too, and rounds to the even one.
    chosen = if_less(0.0, fall, smaller, if_less(fall, 0.0, larger, 0.5 * (larger + smaller)))
    narrow = if_less(radius, 2.0 ** -(56 + DIVISOR_BITS) * abs(high), chosen, np.nan)
    return _scaled(narrow, power) * _resolves(ball, spacing - DIVISOR_BITS)

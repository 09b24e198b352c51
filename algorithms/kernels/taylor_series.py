"""One step of the Taylor march, from x to x + h in each lane, in double-double.

Let v(x + h t) be the sum of b_k t^k, and r = h/x. The equation x^2 v'' + q v = 0 has a quadratic
q, so with r^2 q(x + h t) = p_0 + p_1 t + p_2 t^2,

    g_k = -(2 r g_{k-1} + r^2 g_{k-2} + p_0 b_k + p_1 b_{k-1} + p_2 b_{k-2}),
    b_{k+2} = g_k / ((k + 1) (k + 2)).

The limits of `taylor_stops.py` make the terms fall like 3.3^k / k!. That is 2**-50 at k = 28,
from where doubles will do, and 2**-112 at k = 46. Every step takes the same terms, so no lane's
bits depend on another's.
"""

from fractions import Fraction

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair, fma
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import Lanes, broadcast, if_less
from laguerre_lab.algorithms.kernels.pair_functions import (
    normalised,
    plus,
    plus_product,
    scaled,
    spread,
    times,
)

_IN_PAIRS, _TERMS = 28, 46
# What turns -g_k into its term of h v', and of v.
_TO_SLOPE = np.array([dd.pair_of(Fraction(-1, k + 1)) for k in range(_TERMS)])
_TO_VALUE = np.array([dd.pair_of(Fraction(-1, (k + 1) * (k + 2))) for k in range(_TERMS)])


@inline
def take_step(
    x: Lanes, h: Lanes, q: Pair, tilt: Pair, value: Pair, slope: Pair
) -> tuple[Pair, Pair]:
    """Return v and v' at x + h, given q, q', v and v' at x. A step may be 0."""
    zero = broadcast(0.0)
    ratio = dd.divide((h, zero), (x, zero))
    square = times(ratio, ratio)
    p0, p1 = times(square, q), times(square, times((h, zero), tilt))
    p2 = times(square, dd.two_product(h, -0.25 * h))
    ratio, square = scaled(ratio, broadcast(-2.0)), scaled(square, broadcast(-1.0))

    # The digit counts back from k. g is kept with the opposite sign.
    g1 = g2 = b1 = b2 = change = zero, zero
    b0, following = value, times((h, zero), slope)
    value = plus(value, following)
    for k in range(_IN_PAIRS - 2):
        g = plus_product(plus_product(times(p2, b2), p1, b1), square, g2)
        g = plus_product(plus_product(g, p0, b0), ratio, g1)
        term = times(spread(_TO_VALUE[k, 0], _TO_VALUE[k, 1]), g)
        change = plus_product(change, spread(_TO_SLOPE[k, 0], _TO_SLOPE[k, 1]), g)
        value = plus(value, term)
        g2, g1, b2, b1, b0, following = g1, g, b1, b0, following, term

    # The same in doubles: f for g, and a for b.
    f1, f2, a2, a1 = g1[0] + g1[1], g2[0] + g2[1], b2[0] + b2[1], b1[0] + b1[1]
    a0, next_term = b0[0] + b0[1], following[0] + following[1]
    value_tail = change_tail = zero
    for k in range(_IN_PAIRS - 2, _TERMS - 2):
        f = fma(ratio[0], f1, fma(p0[0], a0, fma(square[0], f2, fma(p1[0], a1, p2[0] * a2))))
        f2, f1, a2, a1, a0, next_term = f1, f, a1, a0, next_term, _TO_VALUE[k, 0] * f
        value_tail, change_tail = value_tail + next_term, fma(_TO_SLOPE[k, 0], f, change_tail)

    change = normalised((change[0], change[1] + change_tail))
    change = dd.divide(change, (if_less(0.0, abs(h), h, 1.0), zero))
    return normalised((value[0], value[1] + value_tail)), normalised(plus(slope, change))

"""Taylor series of u = exp(-s x) L_n^(alpha), for s = 0 or 1/2, with a proven bound on their error.

With p = 2s - 1, q = s**2 - s, rise = alpha + 1 and g = n + s rise, Laguerre's equation is

    x u'' + (rise + p x) u' + (g + q x) u = 0.

Differentiating it k times gives the derivatives d_k at a centre c, from d_0 and d_1:

    -c d_{k+2} = (k + rise + p c) d_{k+1} + (p k + g + q c) d_k + q k d_{k-1}.

At c = 0 the left side vanishes, and d_0 alone gives the rest. The derivative of order m at c + t
is the sum of d_{k+m} t**k / k!, of which TERMS are computed. Below, |t| <= reach and u = 2**-53.

The majorant
------------
Take the absolute value of every summand of the recurrence, and start it from 1 and 1 / h, for
some length h. That gives the majorant mu_k: any solution with |d_0|, h |d_1| <= N has
|d_k| <= N mu_k. Its series, the `gain`, is the sum of mu_{k+m} reach**k / k!.

Rounding
--------
Let `size` be |d_0| + h |d_1|. A step of the recurrence in pairs errs by under 256 u**2 of its
summands' absolute values. A coefficient takes 60 of that, and its low part is below 4 u of its
size. The three products, with the sums that follow them, take under 20, 50 and 70.
By induction d_k is off by at most 256 k u**2 size mu_k, and k is at most 32. Horner's rule,
compensated, has a low part below 3 TERMS u of the sum of the terms' sizes, and rounds it under
TERMS + 6 times. Together that is below UNIT size gain, with UNIT = 16384 u**2.
`size` is kept near 1, so underflow is far smaller, and overflow leaves a bound of inf or NaN.

If the start is off by N, each d_k is therefore within doubt * mu_k of the truth, where
doubt = N + UNIT size. So the computed sum is within doubt * gain of the true TERMS terms.

The tail
--------
Let b_k be the size of term k of the true series. For those that are computed it is at most
(|d_{k+m}| + doubt mu_{k+m}) reach**k / k!. The recurrence gives the others:

    |d_i| <= (A |d_{i-1}| + B |d_{i-2}| + C |d_{i-3}|) max(1, i / count),

where `growth` = (A, B, C) are its coefficients' bounds at i = `count`, as they grow at most in
proportion to i. With T = TERMS and count >= T + m, that maximum is at most k / T for i = k + m, so

    b_k <= r_1 b_{k-1} + r_2 b_{k-2} + r_3 b_{k-3},   for k >= T,

with r_1 = A reach / T, r_2 = B reach**2 / (T (T - 1)) and r_3 = C reach**3 / (T (T - 1) (T - 2)).
Sum this over k >= T. If r = r_1 + r_2 + r_3 < 1, the tail is at most

    (r b_{T-1} + (r_2 + r_3) b_{T-2} + r_3 b_{T-3}) / (1 - r).

Bounds are sums of positive doubles, and MARGIN pays for their own roundings.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair, fma
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    Memory,
    broadcast,
    if_less,
    load,
    store,
)
from laguerre_lab.algorithms.kernels.pair_functions import normalised, plus_product, spread, times
from laguerre_lab.algorithms.kernels.shears import Triple

TERMS = 24  # from one centre to the next, the first one left out is about 2**-97
MAX_ORDER = 8
UNIT = 2.0**-92
MARGIN = 1 + 2.0**-20

# For each k, memory holds d_k as a pair, and mu_k.
_HIGH, _LOW, _MAJORANT, _ENTRY = (row * WIDTH for row in range(4))
MEMORY = (TERMS + MAX_ORDER) * _ENTRY
_OVER_FACTORIAL = np.array([dd.pair_of(Fraction(1, math.factorial(k))) for k in range(TERMS)])
_LEAST_GAP = 0.125  # 1 - r must be this large, so that it is accurate


class Equation(NamedTuple):
    n: float
    rise_high: float
    rise_low: float
    s: float


@inline
def _record(memory: Memory, k: int, d: Pair, majorant: Lanes) -> None:
    store(memory, k * _ENTRY + _HIGH, d[0])
    store(memory, k * _ENTRY + _LOW, d[1])
    store(memory, k * _ENTRY + _MAJORANT, majorant)


@inline
def _coefficients(equation: Equation, centre: Lanes) -> tuple[Pair, Pair, Lanes, Lanes]:
    """Return rise + p c and g + q c, and for each the sum of its summands' sizes."""
    n, high, low, s = equation
    pc, qc, zero = (2 * s - 1) * centre, (s * s - s) * centre, broadcast(0.0)
    g = dd.plus(spread(s * high, s * low), spread(n, 0.0))
    first, second = dd.plus(spread(high, low), (pc, zero)), dd.plus(g, (qc, zero))
    return first, second, abs(high) + abs(pc), n + abs(s * high) + abs(qc)


@inline
def derivatives(
    memory: Memory, count: int, equation: Equation, centre: Lanes, h: Lanes, d0: Pair, d1: Pair
) -> Triple:
    """Record `count` derivatives at a centre other than 0, and their majorant. Return `growth`."""
    p, q = 2 * equation.s - 1, equation.s * (equation.s - 1)
    first, second, first_size, second_size = _coefficients(equation, centre)
    over = dd.divide(spread(-1.0, 0.0), (centre, broadcast(0.0)))
    # Dividing the coefficients, and not the sum, keeps the division out of the chain of steps.
    first, second, scale = dd.multiply(first, over), dd.multiply(second, over), abs(over[0])
    earlier, mu = spread(0.0, 0.0), (broadcast(0.0), broadcast(1.0), 1.0 / h)
    _record(memory, 0, d0, mu[1])
    _record(memory, 1, d1, mu[2])
    for k in range(count - 2):
        a = plus_product(first, spread(1.0 * k, 0.0), over)
        b = plus_product(second, spread(p * k, 0.0), over)
        c = times(spread(q * k, 0.0), over)
        total = plus_product(plus_product(times(c, earlier), b, d0), a, d1)
        earlier, d0, d1 = d0, d1, normalised(total)
        sizes = (first_size + k) * mu[2] + (second_size - p * k) * mu[1] - (q * k) * mu[0]
        mu = mu[1], mu[2], sizes * scale
        _record(memory, k + 2, d1, mu[2])
    return (first_size + count) * scale, (second_size - p * count) * scale, (-q * count) * scale


@inline
def derivatives_at_zero(memory: Memory, count: int, equation: Equation, d0: Pair) -> Triple:
    """Do as `derivatives`, at the centre 0."""
    p, q = 2 * equation.s - 1, equation.s * (equation.s - 1)
    rise, g, _, g_size = _coefficients(equation, broadcast(0.0))
    earlier, mu = spread(0.0, 0.0), (broadcast(0.0), broadcast(1.0))
    for k in range(count):
        _record(memory, k, d0, mu[1])
        divisor = dd.add(rise, spread(1.0 * k, 0.0))
        total = dd.plus(
            dd.multiply(dd.plus(g, spread(p * k, 0.0)), d0),
            dd.multiply(spread(q * k, 0.0), earlier),
        )
        earlier, d0 = d0, dd.divide(total, (-divisor[0], -divisor[1]))
        mu = mu[1], ((g_size - p * k) * mu[1] - (q * k) * mu[0]) / abs(divisor[0])
    least = rise[0] + (TERMS - 1)  # of the divisors in the tail
    scale = if_less(1.0, least, 1.0 / least, np.nan)
    return (g_size - p * count) * scale, (-q * count) * scale, broadcast(0.0)


@inline
def coefficient(memory: Memory, order: int, k: int) -> Pair:
    """Return the coefficient of t**k in the series of that derivative."""
    at = (k + order) * _ENTRY
    d = load(memory, at + _HIGH), load(memory, at + _LOW)
    return dd.multiply(d, spread(_OVER_FACTORIAL[k, 0], _OVER_FACTORIAL[k, 1]))


@inline
def horner_step(total: Pair, t: Lanes, term: Pair) -> Pair:
    """Return total * t + term, not normalised."""
    product, product_error = dd.two_product(total[0], t)
    high, sum_error = dd.two_sum(product, term[0])
    return high, fma(total[1], t, (product_error + term[1]) + sum_error)


@inline
def summed(memory: Memory, order: int, t: Lanes) -> Pair:
    total = spread(0.0, 0.0)
    for k in range(TERMS - 1, -1, -1):
        total = horner_step(total, t, coefficient(memory, order, k))
    return normalised(total)


@inline
def gain_and_tail(
    memory: Memory, order: int, reach: Lanes, doubt: Lanes, growth: Triple
) -> tuple[Lanes, Lanes]:
    """Return the two parts of the series' error, which is at most doubt * gain + tail."""
    gain = b1 = b2 = b3 = broadcast(0.0)  # the digit counts back from T
    power = broadcast(1.0)
    for k in range(TERMS):
        at, weight = (k + order) * _ENTRY, power * _OVER_FACTORIAL[k, 0]
        majorant = load(memory, at + _MAJORANT)
        gain, power = fma(majorant, weight, gain), power * reach
        b3, b2, b1 = b2, b1, fma(doubt, majorant, abs(load(memory, at + _HIGH))) * weight
    r3 = growth[2] * reach * reach * reach * (1 / (TERMS * (TERMS - 1) * (TERMS - 2)))
    r2_and_r3 = growth[1] * reach * reach * (1 / (TERMS * (TERMS - 1))) + r3
    r = growth[0] * reach * (1 / TERMS) + r2_and_r3
    tail = (r * b1 + r2_and_r3 * b2 + r3 * b3) / (1.0 - r)
    return MARGIN * gain, if_less(r, 1 - _LEAST_GAP, MARGIN * tail, np.nan)


@inline
def transfer_matrix(equation: Equation, centre: Lanes, t: Lanes) -> tuple[Pair, Pair]:
    """Return the rows of the matrix that takes (u, u') from `centre` to centre + t, in doubles.

    A step of the recurrence errs by under 12 u here. So for a start with |d_0|, h |d_1| <= 1,
    each result is within 2**-44 gain of the sum of its TERMS true terms.
    """
    p, q = 2 * equation.s - 1, equation.s * (equation.s - 1)
    first, second, _, _ = _coefficients(equation, centre)
    zero, one = broadcast(0.0), broadcast(1.0)
    over, power = -1.0 / centre, one
    d, e = (zero, one, zero), (zero, zero, one)  # for the two columns, from k - 1 to k + 1
    top = bottom = zero, zero
    for k in range(TERMS):
        weight, power = power * _OVER_FACTORIAL[k, 0], power * t
        top = fma(d[1], weight, top[0]), fma(e[1], weight, top[1])
        bottom = fma(d[2], weight, bottom[0]), fma(e[2], weight, bottom[1])
        a, b, c = (first[0] + k) * over, (second[0] + p * k) * over, (q * k) * over
        d = d[1], d[2], fma(a, d[2], fma(b, d[1], c * d[0]))
        e = e[1], e[2], fma(a, e[2], fma(b, e[1], c * e[0]))
    return top, bottom

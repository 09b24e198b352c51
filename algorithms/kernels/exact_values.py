"""The Laguerre values that no precision would round: exact zeros, ties, and near ties beside x = 0.

Let g be the largest power of two, up to 1, of which alpha and x are multiples. The sweep's `total`
is a polynomial of degree n in them with integer coefficients, so it is a multiple of g**n. With no
norm and no weight, the value is ±total / n!.

At x = 0 the weight is 1, and total / n! is a sum of binomial coefficients, in which the odd part
of n! cancels. So it is a multiple of (g / 2)**n, and whole if alpha is. If beta = alpha + order
is above -1, each of them falls as x rises, at a relative rate of at most n / (beta + 1), and the
weight at 1/2. So a tiny x breaks a tie at 0, and its sign says which way.
"""

import numpy as np

from laguerre_lab.algorithms.kernels.blocks import Ball
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import (
    Lanes,
    broadcast,
    exponent,
    if_equal,
    if_less,
    last_bit,
    least,
)
from laguerre_lab.algorithms.kernels.rounding import if_halfway, if_zero

_MAX_TIED_DEGREE = 8  # whose factorial is a divisor that `if_halfway` allows
_TINY_CHANGE = 2.0**-84  # from the value at 0; Ziv's test sees any larger one


@inline
def if_exact(
    n: int,
    alpha: Lanes,
    x: Lanes,
    total: Ball,
    value: Ball,
    order: int,
    weighted: bool,
    normalized: bool,
) -> Lanes:
    """Return the nearest double where the value is one of these, and NaN elsewhere."""
    own = _grain(alpha)
    spacing = n * least(own, _grain(x))
    zero = if_zero(total, spacing)
    if normalized:
        return zero
    if weighted or n > _MAX_TIED_DEGREE:
        spacing = broadcast(-np.inf)
    beta, rounds = alpha + order, order if weighted else 0
    rate = if_less(-1.0, beta, n / (beta + 1.0) + 1.0, np.inf)
    change = if_equal(x, 0.0, 0.0, abs(x) * rate)
    at_zero = if_equal(own, 0.0, 0.0, n * (own - 1.0))
    spacing = if_less(change, _TINY_CHANGE, at_zero, spacing) - rounds
    radius = value[2] + if_less(change, _TINY_CHANGE, 2.0 * change * abs(value[0]), 0.0)
    fall = if_less(change, _TINY_CHANGE, x, 0.0)
    tie = if_halfway((value[0], value[1], radius, value[3]), spacing, fall)
    return if_equal(zero, 0.0, zero, tie)


@inline
def _grain(number: Lanes) -> Lanes:
    """Return log2 of the largest power of two, up to 1, of which the number is a multiple."""
    bit = last_bit(number)
    return exponent(if_less(0.0, bit, if_less(bit, 1.0, bit, 1.0), 1.0))

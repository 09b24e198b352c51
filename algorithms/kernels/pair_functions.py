"""Sums, log and exp of vectors of pairs, for loops that can spare no operation.

With u = 2**-53, an error here is a few u**2 times the operands' sizes, not the result's. That
needs no normalisation between operations, and lets a series take its small terms in doubles.
"""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import LN2, Pair, fma
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import (
    Lanes,
    Memory,
    broadcast,
    exponent,
    load,
    power_of_two,
    store,
)

# log m = 2 atanh(z), with |z| < 0.172: the term 10 is below u, and the term 20 below u**2.
_ATANH = np.array([dd.pair_of(Fraction(2, 2 * k + 1)) for k in range(20)])
_ATANH_IN_PAIRS = 10
# exp r, with |r| < 0.347: the term 13 is near u, and the term 23 below u**2.
_EXP = np.array([dd.pair_of(Fraction(1, math.factorial(k))) for k in range(23)])
_EXP_IN_PAIRS = 13
ROUNDER = 1.5 * 2.0**52  # adding and subtracting it rounds to an integer


@inline
def spread(high: float, low: float) -> Pair:
    """Return the pair in every lane."""
    return broadcast(high), broadcast(low)


@inline
def load_pair(memory: Memory, at: int, row: int) -> Pair:
    """Return the pairs whose high parts begin at `at`, and their low parts a `row` further on."""
    return load(memory, at), load(memory, at + row)


@inline
def store_pair(memory: Memory, at: int, row: int, pair: Pair) -> None:
    store(memory, at, pair[0])
    store(memory, at + row, pair[1])


@inline
def scaled(a: Pair, factor: Lanes) -> Pair:
    """Return a times a power of two or its negative."""
    return a[0] * factor, a[1] * factor


@inline
def plus(a: Pair, b: Pair) -> Pair:
    """Return a + b, not normalised."""
    high, error = dd.two_sum(a[0], b[0])
    return high, error + (a[1] + b[1])


@inline
def times(a: Pair, b: Pair) -> Pair:
    """Return a b, not normalised. One of them must have a low part below a few u of itself."""
    high = a[0] * b[0]
    return high, fma(a[0], b[1], fma(a[1], b[0], fma(a[0], b[0], -high)))


@inline
def plus_product(c: Pair, a: Pair, b: Pair) -> Pair:
    """Return c + a b, on the terms of `times`."""
    total = c[0] + a[0] * b[0]  # not an fma, whose extra low bits would spoil the split
    # As in a two-sum, `part` and `total - part` add up to the total exactly.
    part = total - c[0]
    from_product = fma(a[0], b[1], fma(a[1], b[0], fma(a[0], b[0], -part)))
    return total, from_product + ((c[0] - (total - part)) + c[1])


@inline
def normalised(a: Pair) -> Pair:
    return dd.two_sum(a[0], a[1])


@inline
def log(number: Pair) -> Pair:
    """Return the logarithm of a normalised number well inside the range of normal doubles."""
    power, zero = exponent(number[0] * math.sqrt(2.0)), broadcast(0.0)
    number = scaled(number, power_of_two(-power))
    z = dd.divide((number[0] - 1.0, number[1]), plus(number, spread(1.0, 0.0)))
    fraction = times(z, power_series(_ATANH, _ATANH_IN_PAIRS, times(z, z)))
    return normalised(plus_product(fraction, (power, zero), spread(LN2[0], LN2[1])))


@inline
def exp(a: Pair) -> tuple[Pair, Lanes]:
    """Return (fraction, power) with e**a = fraction * 2**power, for a normalised |a| < 2**40."""
    power = (a[0] * (1 / LN2[0]) + ROUNDER) - ROUNDER
    rest = dd.two_sum(fma(power, -LN2[0], a[0]), a[1])  # the fma is exact
    rest = normalised(plus_product(rest, (-power, broadcast(0.0)), spread(LN2[1], LN2[2])))
    return normalised(power_series(_EXP, _EXP_IN_PAIRS, rest)), power


@inline
def power_series(terms: NDArray[Any], in_pairs: int, t: Pair) -> Pair:
    """Return a power series by Horner's rule. No step may change a term by half of itself."""
    high = low = broadcast(0.0)
    for k in range(len(terms) - 1, in_pairs - 1, -1):
        high = fma(high, t[0], terms[k, 0])
    for k in range(in_pairs - 1, -1, -1):
        total = fma(high, t[0], terms[k, 0])
        error = fma(high, t[0], terms[k, 0] - total) + terms[k, 1]
        high, low = total, fma(low, t[0], fma(high, t[1], error))
    return high, low

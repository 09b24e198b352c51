"""The factors that turn k! L_k into L_k, or into the normalized polynomial, as balls."""

import math
from fractions import Fraction

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.blocks import Balls, Doubles, read, read_ball, write_ball
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    all_less,
    broadcast,
    if_less,
    power_of_two,
)
from laguerre_lab.algorithms.kernels.logarithm import log
from laguerre_lab.algorithms.kernels.recurrence import MAX_ALPHA

_HALF_LOG_TWO_PI = dd.pair_of(Fraction("0.91893853320467274178032973640561763986"))
_TWELFTH, _SECOND_TERM = dd.pair_of(Fraction(1, 12)), dd.pair_of(Fraction(-1, 360))
# The rest of Stirling's series. From 32 on, what it leaves out is below 2**-87, and so is what
# summing it in doubles loses.
_STIRLING = (-3617 / 122400, 1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260)
_STIRLING_FROM = 32.0
_LARGE = 2.0**200

# Relative errors. A product of pairs loses under 8 u**2. Stirling's z log z loses under 32 u**2
# of itself, and log z is below 18.
_ERROR_OF_A_PRODUCT = 2.0**-103
_ERROR_OF_GAMMA, _ERROR_PER_UNIT_OF_Z = 2.0**-85, 2.0**-96


@kernel
def reciprocal_factorials(degrees: Doubles) -> Balls:
    """Return 1 / n!, for ascending degrees."""
    table = np.empty((4, len(degrees)))
    product, power, k = (1.0, 0.0), 0.0, 0.0
    for i in range(len(degrees)):
        while k < degrees[i]:
            k += 1.0
            product = dd.multiply(product, (k, 0.0))
            if product[0] > _LARGE:
                product = product[0] / _LARGE, product[1] / _LARGE
                power += math.log2(_LARGE)
        table[0, i], table[1, i] = dd.divide((1.0, 0.0), product)
        table[2, i], table[3, i] = table[0, i] * _ERROR_OF_A_PRODUCT * (k + 2), -power
    return table


@kernel
def reciprocal_norms(degrees: Doubles, alphas: Doubles, factorials: Balls) -> Balls:
    """Return 1 / sqrt(n! Gamma(n + alpha + 1)), given 1 / n!. One entry may stand for all."""
    table = np.empty((4, max(len(degrees), len(alphas))))
    for start in range(0, table.shape[1], WIDTH):
        alpha = read(alphas, 0, len(alphas), start)
        alpha = if_less(-1.0, alpha, if_less(alpha, MAX_ALPHA, alpha, np.nan), np.nan)
        z = dd.two_sum(alpha, read(degrees, 0, len(degrees), start) + 1.0)
        gamma, gamma_power = _gamma(z)
        high, low, radius, power = read_ball(factorials, 0, len(degrees), start)
        power = power - gamma_power
        half = (0.5 * power + dd.ROUNDER) - dd.ROUNDER
        odd = power_of_two(power - 2.0 * half)
        root = dd.sqrt(dd.divide((high * odd, low * odd), gamma))
        error = radius / high + _ERROR_OF_GAMMA + _ERROR_PER_UNIT_OF_Z * z[0]
        write_ball(table, start, (root[0], root[1], root[0] * error, half))
    return table


@inline
def _constant(pair: tuple[float, float]) -> dd.Pair:
    return broadcast(pair[0]), broadcast(pair[1])


@inline
def _gamma(z: dd.Pair) -> tuple[dd.Pair, Lanes]:
    """Return a fraction and a power of two."""
    skipped = one = _constant((1.0, 0.0))
    while not all_less(0.0, if_less(z[0], _STIRLING_FROM, 0.0, 1.0)):
        moves = if_less(z[0], _STIRLING_FROM, 1.0, 0.0)
        skipped = dd.multiply(skipped, (moves * z[0] + (1.0 - moves), moves * z[1]))
        z = dd.plus(z, (moves, one[1]))
    reciprocal = dd.divide(one, z)
    square, tail = dd.multiply(reciprocal, reciprocal), one[1]
    for coefficient in _STIRLING:
        tail = (tail + coefficient) * square[0]
    series = dd.multiply(dd.plus(_constant(_SECOND_TERM), (tail, one[1])), square)
    series = dd.multiply(dd.plus(_constant(_TWELFTH), series), reciprocal)
    leading = dd.subtract(dd.multiply(dd.plus(z, _constant((-0.5, 0.0))), log(z, one[1])), z)
    fraction, power = dd.exp(dd.plus(leading, dd.plus(series, _constant(_HALF_LOG_TWO_PI))))
    return dd.divide(fraction, skipped), power

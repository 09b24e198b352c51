"""The factors that turn k! L_k into L_k, or into the normalized polynomial, as balls."""

import math

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.blocks import Balls, Doubles, read, read_ball, write_ball
from laguerre_lab.algorithms.kernels.jit import kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    if_less,
    power_of_two,
)
from laguerre_lab.algorithms.kernels.log_gamma import log_gamma
from laguerre_lab.algorithms.kernels.pair_functions import ROUNDER, exp
from laguerre_lab.algorithms.kernels.recurrence import MAX_ALPHA

_LARGE = 2.0**200

# Relative errors. A product of pairs loses under 8 u**2. log Gamma(z) loses under 16 u**2
# times max(100, z log z), and log z is below 18.
_ERROR_OF_A_PRODUCT = 2.0**-103
_ERROR_OF_GAMMA, _ERROR_PER_UNIT_OF_Z = 2.0**-95, 2.0**-96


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
        gamma, gamma_power = exp(log_gamma(z))
        high, low, radius, power = read_ball(factorials, 0, len(degrees), start)
        power = power - gamma_power
        half = (0.5 * power + ROUNDER) - ROUNDER
        odd = power_of_two(power - 2.0 * half)
        root = dd.sqrt(dd.divide((high * odd, low * odd), gamma))
        error = radius / high + _ERROR_OF_GAMMA + _ERROR_PER_UNIT_OF_Z * z[0]
        write_ball(table, start, (root[0], root[1], root[0] * error, half))
    return table

"""The factors that turn k! L_k into L_k, or into the normalized polynomial.

A table of them has three rows, for (high + low) * 2**power. Each is good to 2**-70.
"""

import math
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.recurrence import MAX_ALPHA

Table: TypeAlias = NDArray[np.float64]

_HALF_LOG_TWO_PI = dd.pair_of(Fraction("0.91893853320467274178032973640561763986"))
# Stirling's series after its first term. From 32 on, what it leaves out is below 2**-80.
_STIRLING = (1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360)
_STIRLING_FROM = 32
_LARGE = 2.0**200


@kernel
def reciprocal_factorials(degrees: NDArray[Any]) -> Table:
    """Return the table of 1 / n!, for ascending degrees."""
    table = np.empty((3, len(degrees)))
    product, power, k = (1.0, 0.0), 0.0, 0
    for i in range(len(degrees)):
        while k < degrees[i]:
            k += 1
            product, power = _times(product, power, (float(k), 0.0))
        table[0, i], table[1, i] = dd.divide((1.0, 0.0), product)
        table[2, i] = -power
    return table


@kernel
def reciprocal_norms(degrees: NDArray[Any], alphas: NDArray[Any]) -> Table:
    """Return the table of 1 / sqrt(n! Gamma(n + alpha + 1)), for ascending degrees."""
    table = np.empty((3, len(degrees)))
    product, power, k = (1.0, 0.0), 0.0, 0
    for i in range(len(degrees)):
        if not -1 < alphas[i] < MAX_ALPHA:  # the sweep refuses these too
            table[0, i] = table[1, i] = table[2, i] = np.nan
            continue
        if i == 0 or alphas[i] != alphas[i - 1]:
            product, power = _gamma(dd.two_sum(alphas[i], 1.0))
            k = 0
        while k < degrees[i]:
            k += 1
            term = dd.multiply(dd.two_sum(alphas[i], float(k)), (float(k), 0.0))
            product, power = _times(product, power, term)
        half = np.floor(power / 2)
        odd = 1.0 + (power - 2 * half)
        root = dd.sqrt((odd * product[0], odd * product[1]))
        table[0, i], table[1, i] = dd.divide((1.0, 0.0), root)
        table[2, i] = -half
    return table


@inline
def _times(product: dd.Pair, power: float, term: dd.Pair) -> tuple[dd.Pair, float]:
    high, low = dd.multiply(product, term)
    if high > _LARGE:
        return (high / _LARGE, low / _LARGE), power + math.log2(_LARGE)
    return (high, low), power


@inline
def _gamma(z: dd.Pair) -> tuple[dd.Pair, float]:
    skipped = (1.0, 0.0)
    while z[0] < _STIRLING_FROM:
        skipped, z = dd.multiply(skipped, z), dd.add(z, (1.0, 0.0))
    tail = 0.0
    for coefficient in _STIRLING:
        tail = (tail + coefficient) / (z[0] * z[0])
    series = dd.divide(dd.add(dd.divide((1.0, 0.0), (12.0, 0.0)), (tail, 0.0)), z)
    leading = dd.subtract(dd.multiply(dd.add(z, (-0.5, 0.0)), dd.log(z)), z)
    fraction, power = dd.exp(dd.add(leading, dd.add(series, _HALF_LOG_TWO_PI)))
    return dd.divide(fraction, skipped), power

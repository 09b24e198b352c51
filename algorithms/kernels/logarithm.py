"""The logarithm of a vector of double-doubles. `double_double.log` calls libm, so it has none."""

import math
from fractions import Fraction

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import Lanes, broadcast, exponent, power_of_two

# log m = 2 atanh(z) with |z| < 0.172, where the 21st term is below u**2.
_ATANH_SERIES = np.array([dd.pair_of(Fraction(2, 2 * k + 1)) for k in range(19, -1, -1)])
_TERMS_IN_DOUBLES = 9  # each is below 2**-60 of the sum


@inline
def log(number: Pair, power: Lanes) -> Pair:
    """Return log(number * 2**power), for a number well inside the range of normal doubles."""
    own, zero = exponent(number[0] * math.sqrt(2.0)), broadcast(0.0)
    scale = power_of_two(-own)
    number = number[0] * scale, number[1] * scale
    z = dd.divide(dd.add(number, (zero - 1.0, zero)), dd.add(number, (zero + 1.0, zero)))
    square, tail = dd.multiply(z, z), zero
    for k in range(_TERMS_IN_DOUBLES):
        tail = dd.fma(tail, square[0], _ATANH_SERIES[k, 0])
    series = tail, zero
    for k in range(_TERMS_IN_DOUBLES, len(_ATANH_SERIES)):
        term = zero + _ATANH_SERIES[k, 0], zero + _ATANH_SERIES[k, 1]
        series = dd.plus(dd.multiply(series, square), term)
    whole = dd.multiply((own + power, zero), (zero + dd.LN2[0], zero + dd.LN2[1]))
    return dd.add(whole, dd.multiply(series, z))

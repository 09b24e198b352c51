"""Where the Taylor march starts, and the gamma functions in its weights, in double-double."""

import math
from fractions import Fraction

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline, kernel

_HALF_LOG_TWO_PI = dd.pair_of(Fraction("0.9189385332046727417803297364056176398613974736378"))
_BERNOULLI = "1/6 -1/30 1/42 -1/30 5/66 -691/2730 7/6 -3617/510 43867/798 -174611/330 854513/138"
_STIRLING = np.array(
    [dd.pair_of(Fraction(b) / (2 * k * (2 * k - 1))) for k, b in enumerate(_BERNOULLI.split(), 1)]
)[::-1].copy()
_STIRLING_FROM = 32  # the first term left out is then 4e-33
_TERMS_AT_THE_START = 26  # each is at most 1/(2k) of the one before, so the last is below 2**-106


@kernel
def first_stop(n: int, rise: Pair) -> tuple[float, Pair, Pair, Pair, Pair]:
    """Return an x below the first root, (1 - alpha^2)/4, nu, v(x) and v'(x).

    `rise` is alpha + 1. v is in units of x^(rise/2) exp(-x/2) L_n(0), so it is 1F1(-n; rise; x).
    """
    x = rise[0] / (2 * n), 0.0  # the first root is at least twice this
    term, value, x_slope = (1.0, 0.0), (1.0, 0.0), (0.0, 0.0)
    for k in range(_TERMS_AT_THE_START):
        term = dd.multiply(term, dd.two_product(x[0], float(k - n)))
        term = dd.divide(term, dd.add(rise, (float(k), 0.0)))
        x_slope = dd.add(x_slope, term)
        term = dd.divide(term, (k + 1.0, 0.0))
        value = dd.add(value, term)
    half = rise[0] / 2, rise[1] / 2
    x_slope = dd.add(x_slope, dd.multiply(value, dd.add(half, (-x[0] / 2, 0.0))))
    constant = dd.multiply(half, dd.subtract((1.0, 0.0), half))
    return x[0], constant, dd.add(half, (float(n), 0.0)), value, dd.divide(x_slope, x)


@kernel
def log_constants(
    n: int, alpha: float, rise: Pair, start: float, normalized: bool
) -> tuple[Pair, float, float]:
    """Return log K for the units of v at `start`, then Radau's first weight and its logarithm.

    Both come from n! Gamma(rise)^2 / Gamma(n + rise). For Radau, `rise` is alpha + 2.
    """
    own_rise = dd.two_sum(alpha, 1.0)
    total = 0.0, 0.0
    for times, z in (
        (1.0, (n + 1.0, 0.0)),
        (-1.0, dd.add(rise, (float(n), 0.0))),
        (2.0, rise),
        (-1.0 * normalized, own_rise),
    ):
        total = dd.add(total, dd.multiply((times, 0.0), _log_gamma(z)))
    at_zero = dd.subtract(total, dd.log(own_rise))
    fraction, power = dd.exp(at_zero)
    units = dd.subtract((start, 0.0), dd.multiply(rise, dd.log((start, 0.0))))
    return dd.add(total, units), math.ldexp(fraction[0], int(power)), at_zero[0]


@inline
def _log_gamma(z: Pair) -> Pair:
    """Return log Gamma(z) for z > 0, with an error of a few u**2 times max(100, z log z)."""
    product = 1.0, 0.0
    while z[0] < _STIRLING_FROM:
        product, z = dd.multiply(product, z), dd.add(z, (1.0, 0.0))
    square, series = dd.divide((1.0, 0.0), dd.multiply(z, z)), (0.0, 0.0)
    for k in range(len(_STIRLING)):
        series = dd.add(dd.multiply(series, square), (_STIRLING[k, 0], _STIRLING[k, 1]))
    leading = dd.subtract(dd.multiply(dd.add(z, (-0.5, 0.0)), dd.log(z)), z)
    rest = dd.add(_HALF_LOG_TWO_PI, dd.divide(series, z))
    return dd.add(dd.subtract(leading, dd.log(product)), rest)

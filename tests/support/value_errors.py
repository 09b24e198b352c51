"""True derivatives of any order, and errors in ulps of any float type."""

from fractions import Fraction
from math import comb

import mpmath
import numpy as np

from laguerre_lab.references import true_value

precise = mpmath.MPContext()
precise.prec = 580  # from 600 bits, mpmath takes seconds over exp of a huge integer


def fraction(number):
    return Fraction(*number.as_integer_ratio())


def mpf(number):
    numerator, denominator = number.as_integer_ratio()
    return precise.mpf(numerator) / denominator


def truth(n, alpha, x, derivative=0, weighted=False, normalized=False):
    """Return the value by Leibniz's rule, which is not the route that the library takes."""
    bits = 140 if derivative == 0 else 500  # the terms cancel

    def polynomial(order):
        if order > n:
            return precise.zero
        value = true_value(n - order, fraction(alpha) + order, x, bits=bits)
        return (-1) ** order * precise.mpf(value)

    if not weighted:
        return polynomial(derivative)
    value = precise.exp(-mpf(x) / 2) * precise.fsum(
        comb(derivative, j) * precise.mpf(-0.5) ** (derivative - j) * polynomial(j)
        for j in range(min(derivative, n) + 1)
    )
    if normalized:
        value /= precise.sqrt(precise.gamma(mpf(alpha) + n + 1) / precise.factorial(n))
    return value


def ulps(value, true):
    """Return the error in ulps: 0 for the right infinity, and inf for a wrong one or NaN."""
    info = np.finfo(value.dtype)
    if abs(true) >= precise.ldexp(1 - precise.ldexp(1, -info.nmant - 2), info.maxexp):
        return 0.0 if value == (np.inf if true > 0 else -np.inf) else np.inf
    if not np.isfinite(value):
        return np.inf
    power = max(precise.frexp(true)[1] - 1, info.minexp) if true else info.minexp
    return float(precise.ldexp(abs(mpf(value) - true), int(info.nmant - power)))

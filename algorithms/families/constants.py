"""Constants in the type of x, made so that the harness can follow them in high precision."""

from fractions import Fraction
from typing import Any

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.log_gamma import log_gamma


def unit(x: Number) -> Number:
    """Return a single 1 of x's type. What is computed from it is traced whenever x is."""
    return np.ones_like(x, shape=())[()]


def log_gammas(z: Number) -> Number:
    """Return log Gamma(z) in z's type, for an array of long doubles too."""
    if z.dtype != np.longdouble:
        return log_gamma(z)
    exact = [as_fraction(one) for one in np.ravel(z)]
    table = {one: log_gamma(rounded(one, np.longdouble)) for one in set(exact)}
    return np.reshape([table[one] for one in exact], np.shape(z))[()]


def as_fraction(number: Number) -> Fraction:
    """Return a float exactly. Unlike `as_integer_ratio`, this does not end a trace."""
    mantissa, exponent = np.frexp(number)
    bits = int(np.finfo(mantissa.dtype).nmant) + 1
    return int(np.rint(np.ldexp(mantissa, bits))) * Fraction(2) ** (int(exponent) - bits)


def rounded(number: Fraction, kind: Any) -> Number:
    """Return the nearest float of a type. Going through a double would round twice."""
    info = np.finfo(kind)
    exponent = number.numerator.bit_length() - number.denominator.bit_length()
    if abs(number) < Fraction(2) ** exponent:
        exponent -= 1
    last_place = max(exponent, info.minexp) - info.nmant
    return np.ldexp(info.dtype.type(round(number / Fraction(2) ** last_place)), last_place)

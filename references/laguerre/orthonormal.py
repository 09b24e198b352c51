"""The two factors that make Laguerre functions orthonormal: 1 / sqrt(h), and x^(alpha/2).

Here h = Gamma(n + alpha + 1) / n!. Each factor is the exponential of a logarithm, which is
computed to the bits asked for after the point, however many it has before it.
"""

from fractions import Fraction
from functools import lru_cache

from mpmath import libmp

from laguerre_lab.references.oracle import Factor, Raw

_GUARD = 24  # enough also for the bits that log z has before the point


def reciprocal_norm(n: int, alpha: Fraction, x: Fraction, bits: int) -> Factor | None:
    """Return 1 / sqrt(h). The weight has no integral, and so L no norm, unless alpha > -1."""
    rise = alpha.numerator + alpha.denominator
    return _reciprocal_norm(n, rise, alpha.denominator, bits) if rise > 0 else None


def half_power(n: int, alpha: Fraction, x: Fraction, bits: int) -> Factor | None:
    """Return x^(alpha/2), which is not real for x < 0, nor finite at 0 for alpha < 0."""
    if x < 0 or (x == 0 and alpha < 0):
        return None
    if x == 0:
        return Factor(libmp.fzero if alpha else libmp.fone, x_log_slope=alpha / 2)
    return _half_power(alpha, x, bits)


@lru_cache(maxsize=4096)  # the points of a block share their degrees
def _reciprocal_norm(n: int, rise: int, unit: int, bits: int) -> Factor:
    """Take alpha + 1 as rise / unit. Fractions would cost as much as the gamma function does."""
    precision = _precision(n + rise // unit, bits)
    argument = libmp.from_rational(n * unit + rise, unit, precision, "n")
    log_gamma = libmp.mpf_loggamma(argument, precision)
    twice = libmp.mpf_sub(_log_factorial(n, precision), log_gamma, precision)
    return Factor(libmp.mpf_exp(libmp.mpf_shift(twice, -1), bits, "n"))


@lru_cache(maxsize=4096)
def _log_factorial(n: int, precision: int) -> Raw:
    return libmp.mpf_loggamma(libmp.from_int(n + 1), precision)


@lru_cache(maxsize=1)  # every degree at a point asks for the same one
def _half_power(alpha: Fraction, x: Fraction, bits: int) -> Factor:
    precision = _precision(int(alpha), bits)
    log_x = libmp.mpf_log(_raw(x, precision), precision)
    logarithm = libmp.mpf_mul(_raw(alpha / 2, precision), log_x, precision)
    return Factor(libmp.mpf_exp(logarithm, bits, "n"), x_log_slope=alpha / 2)


def _precision(multiplier: int, bits: int) -> int:
    """Return the precision that leaves `bits` after the point in multiplier * log z."""
    return bits + multiplier.bit_length() + _GUARD


def _raw(number: Fraction, precision: int) -> Raw:
    return libmp.from_rational(number.numerator, number.denominator, precision, "n")

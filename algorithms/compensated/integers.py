"""The last resort: the recurrence in Python's integers, at whatever precision it takes.

It is the modified recurrence of `kernels/recurrence.py`, and carries the matrix S of
`kernels/shears.py`. Here the steps are exact, in S too. Errors come only from cutting P and D
back to the working precision, each by less than 1 in the last place, so that
(error of P)**2 <= errors * S_PP. A value is accepted when both ends of its interval round to
the same float.

They never do for a value that is exactly halfway between two floats, and exact arithmetic would
take hours at a high degree. So an interval that has shrunk to 2**-(1200 + 3 b) of its value,
for arguments of b bits, is taken for a tie. That is far less than any one bit of the arguments
is worth, or 1 in the largest double.
"""

import math
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import Any, TypeAlias

import numpy as np
from mpmath import libmp

from laguerre_lab.algorithms.compensated.request import Request

Raw: TypeAlias = tuple[int, int, int, int]  # mpmath's sign, mantissa, exponent and bit count
Ball: TypeAlias = tuple[int, int, int, int]  # P, S_PP, the number of errors, the power of two

_FIRST_PRECISION = 256
_OVERHANG = 512  # bits that may pile up between cuts, which cost more than the longer products
_GUARD_BITS = 32  # for the few roundings of a factor, and a logarithm of x up to 2**14
_TIE_BITS = 1200
_BEYOND_RANGE = libmp.from_man_exp(1, 2**40)  # stands for infinity, and unlike it can be rounded


def values(degrees: list[int], alpha: Any, x: Any, request: Request, dtype: Any) -> list[Any]:
    """Return the values at one finite point, in that type. A polynomial's degrees are lowered."""
    info = np.finfo(dtype)
    ratios = alpha.as_integer_ratio(), x.as_integer_ratio()
    parameter, point = (Fraction(*ratio) for ratio in ratios)
    tie_bits = _TIE_BITS + 3 * max(part.bit_length() for ratio in ratios for part in ratio)
    found: dict[int, Any] = {}
    precision = _FIRST_PRECISION
    while pending := set(degrees) - found.keys():
        bits = min(precision * 5 // 8, tie_bits + 2 * _GUARD_BITS)
        weight = _weight(parameter, point, request, bits)
        recent: deque[Ball] = deque(maxlen=request.rounds + 1)
        balls = _recurrence(parameter + request.order, point, precision)
        for n, ball in zip(range(max(pending) + 1), balls, strict=False):
            recent.appendleft(ball)
            if n in pending:
                total = _binomial_sum(recent, n, request.rounds, precision + 2 * _OVERHANG)
                factor = _factor(weight, n, parameter, request.normalized, bits)
                value = _rounded(libmp.mpi_mul(total, factor, bits), info, tie_bits)
                if value is not None:
                    found[n] = value
        precision *= 3
    return [found[n] for n in degrees]


def _rounded(ends: tuple[Raw, Raw], info: Any, tie_bits: int) -> Any:
    """Return the float nearest to every number of the interval, or None if there is none."""
    one, other = (_nearest(end, info) for end in ends)
    if one == other:  # the sign of a value far below the subnormals could take hours to find
        return one if np.signbit(one) == np.signbit(other) else abs(one)
    width = libmp.mpf_shift(libmp.mpf_sub(ends[1], ends[0], 53), tie_bits)
    if libmp.mpf_lt(width, libmp.mpf_abs(ends[0])):
        return _nearest(libmp.mpf_pos(ends[0], info.nmant + _GUARD_BITS, "n"), info)
    return None


def _recurrence(alpha: Fraction, x: Fraction, precision: int) -> Iterator[Ball]:
    """Yield k! L_k for k = 0, 1, ..."""
    one = max(alpha.denominator, x.denominator)  # both are powers of two
    a, point, places = int(alpha * one), int(x * one), one.bit_length() - 1
    p, d, pp, pd, dd, errors, power = 1, 1, 0, 0, 0, 0, 0
    for following in count(one, one):
        yield p, pp, errors, power
        d = a * d - point * p
        p = following * p + d
        cross = a * pd - point * pp
        dd = a * (a * dd - point * pd) - point * cross
        pd = following * cross + dd
        pp = following * (following * pp + cross) + pd
        a, power = a + one, power - places
        cut = max(p.bit_length(), d.bit_length(), pp.bit_length() // 2) - precision
        if cut > _OVERHANG:
            if errors or (p | d) & ((1 << cut) - 1):
                # 1 for the new errors, and 2 to stay above S although its entries are cut too.
                pp, pd, dd = (pp >> 2 * cut) + 3, pd >> 2 * cut, (dd >> 2 * cut) + 3
                errors += 2
            p, d, power = p >> cut, d >> cut, power + cut


def _binomial_sum(recent: deque[Ball], n: int, m: int, precision: int) -> tuple[Raw, Raw]:
    """Return an interval around n! sum_j C(m, j) L_{n-j}, given the newest terms first."""
    total, weight = _exactly(0), _exactly(1)
    for j, (p, pp, errors, power) in enumerate(recent):
        radius = math.isqrt(errors * pp) + 1 if pp else 0
        term = libmp.from_man_exp(p - radius, power), libmp.from_man_exp(p + radius, power)
        total = libmp.mpi_add(total, libmp.mpi_mul(weight, term, precision), precision)
        weight = libmp.mpi_mul(weight, _exactly((m - j) * (n - j)), precision)
        weight = libmp.mpi_div(weight, _exactly(j + 1), precision)
    return total


def _exactly(integer: int) -> tuple[Raw, Raw]:
    return libmp.from_int(integer), libmp.from_int(integer)


def _raw(dyadic: Fraction) -> Raw:
    return libmp.from_man_exp(dyadic.numerator, 1 - dyadic.denominator.bit_length())


def _weight(alpha: Fraction, x: Fraction, request: Request, bits: int) -> Raw:
    """Return the part of the factor that every degree shares."""
    weight = libmp.from_man_exp((-1) ** request.order, -request.rounds)
    if request.weighted:
        weight = libmp.mpf_mul(weight, libmp.mpf_exp(_raw(-x / 2), bits))
    if request.with_power and alpha:
        weight = libmp.mpf_mul(weight, _half_power(alpha, x, bits))
    return weight


def _half_power(alpha: Fraction, x: Fraction, bits: int) -> Raw:
    if x == 0:
        return libmp.fzero if alpha > 0 else _BEYOND_RANGE
    log_x = libmp.mpf_log(_raw(x), bits + int(alpha).bit_length())
    return libmp.mpf_exp(libmp.mpf_mul(_raw(alpha / 2), log_x), bits)


def _factor(weight: Raw, n: int, alpha: Fraction, normalized: bool, bits: int) -> tuple[Raw, Raw]:
    """Return an interval around what the sum must be multiplied by."""
    divisor = libmp.mpf_gamma(libmp.from_int(n + 1), bits)
    if normalized:
        squared = libmp.mpf_mul(divisor, libmp.mpf_gamma(_raw(alpha + n + 1), bits))
        divisor = libmp.mpf_sqrt(squared, bits)
    factor, unit = libmp.mpf_div(weight, divisor, bits), 1 << (bits - _GUARD_BITS)
    around_one = [libmp.from_man_exp(unit + side, _GUARD_BITS - bits) for side in (-1, 1)]
    return libmp.mpi_mul((factor, factor), around_one, bits)


def _nearest(number: Raw, info: Any) -> Any:
    """Return the nearest float, with one rounding even if it is subnormal."""
    digits = info.nmant + 1
    negative, mantissa, power, length = number
    top = int(power + length)
    last = max(top - digits, info.minexp - info.nmant)
    if not mantissa or top < last:
        size = info.dtype.type(0)
    elif top > info.maxexp:
        size = info.dtype.type(np.inf)
    else:
        whole = round(int(mantissa) * Fraction(2) ** int(power - last))
        with np.errstate(over="ignore", under="ignore"):
            size = np.ldexp(info.dtype.type(whole), last)
    return -size if negative else size

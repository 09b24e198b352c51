"""One root of L_n^(alpha), bracketed by a sign change, at the cost of one sweep.

The sweep gives L and L' at a double c near the root, and a proved bound on the error of each.
Laguerre's equation then gives all of L(c + r t) = sum of a_k t^k:

    (k + 1) (k + 2) c a_{k+2} = -(k + 1) (k + alpha + 1 - c) r a_{k+1} - (n - k) r^2 a_k.

The radius r is accepted only if this makes every term at most a quarter of the larger of the
two before it. For |t| <= 1, the doubts in a_0 and a_1 then at most double in the sum, and the
tail is less than the last two terms kept. So the sign of the sum is known where it exceeds that.
"""

from fractions import Fraction
from typing import Any, NamedTuple

import mpmath

from laguerre_lab.references.exact import Undecided
from laguerre_lab.references.laguerre.sweep import rounded_sweep
from laguerre_lab.references.sweep import WORK_LIMIT

_FINER = 32  # spare bits for the sweep, and as many again for the series
_SMALLEST_RADIUS_BITS = 40  # r >= c / 2**40
_ATTEMPTS = 8


class Root(NamedTuple):
    """A root x and L'(x), as numbers of the caller's context."""

    x: Any
    slope: Any


def certified_root(
    context: mpmath.MPContext, n: int, alpha: Fraction, guess: float, bits: int
) -> Root:
    """Return the root near the guess, with x, exp(x) and L'(x) all right to `bits`.

    The context's precision is raised as needed.
    """
    rise = alpha + 1
    centre, extra = guess, 0
    for _ in range(_ATTEMPTS):
        if not 0 < centre < float("inf"):
            break
        # An error in x reaches exp(x) times x, and L'(x) times |x - alpha - 1|.
        node_bits = bits + int(centre + rise + 2).bit_length()
        precision = node_bits + extra + _SMALLEST_RADIUS_BITS + 2 * n.bit_length() + 16
        precision += int(1 / centre).bit_length()
        if n * precision > WORK_LIMIT:
            break
        context.prec = max(context.prec, precision + 2 * _FINER)
        value, slope, value_doubt, slope_doubt = _swept(
            context, n, alpha, centre, precision + _FINER
        )
        c, shift = context.mpf(centre), context.mpf(rise.numerator) / rise.denominator
        if not slope:
            break
        radius = max(4 * abs(value / slope), context.ldexp(c, -_SMALLEST_RADIUS_BITS))
        if radius * (2 + abs(shift - c) + n * radius) > c / 2:
            centre = float(c - value / slope)
            continue
        tail = context.ldexp(abs(slope) * radius, -node_bits - 32)
        terms = _series(n, shift, c, radius, [value, slope * radius], tail)
        doubt = 2 * (value_doubt + slope_doubt * radius + tail)
        t, derivative = _newton(terms, tail)
        width = context.ldexp(1, -node_bits)
        left, right = (_horner(terms, t + side)[0] for side in (-width, width))
        # Differentiating multiplies a term's doubt by its degree.
        if abs(t) < 0.5 and left * right < 0 and min(abs(left), abs(right)) > doubt * len(terms):
            return Root(c + radius * t, derivative / radius)
        extra = 2 * extra + 64
    raise Undecided(f"cannot certify {bits} bits of the root near {guess} of L_{n}")


def _swept(context: Any, n: int, alpha: Fraction, x: float, precision: int) -> list[Any]:
    """Return L, L' and the doubt in each."""
    (state,) = rounded_sweep([n], alpha, Fraction(x), precision)
    numbers = state.value, state.second, state.value_doubt, state.second_doubt
    return [context.ldexp(number, state.exponent) for number in numbers]


def _series(n: int, rise: Any, centre: Any, radius: Any, start: list[Any], tail: Any) -> list[Any]:
    terms, k = list(start), 0
    offset, ratio = rise - centre, radius / centre
    while abs(terms[-1]) + abs(terms[-2]) > tail:
        total = (k + 1) * (k + offset) * terms[-1] + (n - k) * radius * terms[-2]
        terms.append(-total * ratio / ((k + 1) * (k + 2)))
        k += 1
    return terms


def _horner(terms: list[Any], t: Any) -> tuple[Any, Any]:
    value, derivative = terms[-1], 0
    for term in terms[-2::-1]:
        value, derivative = value * t + term, derivative * t + value
    return value, derivative


def _newton(terms: list[Any], tolerance: Any) -> tuple[Any, Any]:
    """Return the sum's root near 0, and its derivative there. The caller checks the root."""
    t = -terms[0] / terms[1]
    for _ in range(24):  # each step doubles the bits
        value, derivative = _horner(terms, t)
        if abs(value) <= tolerance:
            break
        t -= value / derivative
    return t, derivative

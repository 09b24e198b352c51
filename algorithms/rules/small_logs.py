"""The logarithm of a weight so near 1 that double-doubles leave it too few digits."""

import decimal
from decimal import Decimal
from itertools import islice

from laguerre_lab.algorithms.recurrences.modified import modified
from laguerre_lab.algorithms.rules.weights import log_constants

_DIGITS = 70
_BITS = 256
_BITS_FOR_ANY_SUM = 1200  # 1 + alpha is exact, however tiny alpha is


def precise_log_weight(
    points: int, alpha: float, node: float, radau: bool, normalized: bool
) -> float:
    """Return log w at a node that is known to a double, in O(points) time."""
    import mpmath

    precise = mpmath.MPContext()
    if points == 1:  # w is Gamma(alpha + 1), whose logarithm can be any size, or exactly 0
        precise.prec = _BITS_FOR_ANY_SUM
        return 0.0 if normalized else float(precise.loggamma(precise.mpf(alpha) + 1))
    precise.prec = _BITS
    constant, at_zero = log_constants(precise, points, alpha, radau, normalized)
    if node == 0:
        return float(at_zero)
    # The decimal module is several times faster than mpmath, and its context is per thread.
    context = decimal.Context(_DIGITS, decimal.ROUND_HALF_EVEN, -(10**8), 10**8, traps=[])
    with decimal.localcontext(context):
        x, slope = _root_and_slope(points - radau, Decimal(alpha) + radau, Decimal(node))
        divisor = (x ** (1 + radau) * slope**2).ln()
    return float(constant - precise.mpf(str(divisor)))


def _root_and_slope(n: int, alpha: Decimal, x: Decimal) -> tuple[Decimal, Decimal]:
    """Take two Newton steps, carrying L' along the last by Laguerre's equation."""
    for _ in range(2):
        previous, value = islice(modified(alpha, x), n - 1, n + 1)
        slope = (n * value - (n + alpha) * previous) / x
        change = -value / slope
        x, slope = x + change, slope + change * ((x - alpha - 1) * slope - n * value) / x
    return x, slope

"""Laguerre values in exact arithmetic, by the explicit sum. No recurrence is involved."""

from fractions import Fraction
from math import factorial


def exactly(number):
    if hasattr(number, "_mpf_"):
        sign, mantissa, exponent, _ = number._mpf_
        return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)
    return Fraction(*number.as_integer_ratio())


def explicit_sum(n, alpha, x, derivative=0):
    """Return the sum over k of C(n + alpha, n - k) (-x)^k / k!, differentiated term by term."""
    alpha, x = exactly(alpha), exactly(x)
    total, binomial = Fraction(0), Fraction(1)
    for k in range(n, derivative - 1, -1):
        total += binomial * (-1) ** k * x ** (k - derivative) / factorial(k - derivative)
        binomial *= (alpha + k) / (n - k + 1)
    return total

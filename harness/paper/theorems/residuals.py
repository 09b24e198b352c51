"""The residuals zeta: as a run really made them, and as the paper estimates them."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any


def to_decimal(number: Fraction) -> Decimal:
    """Round to the current decimal precision."""
    return Decimal(number.numerator) / number.denominator


def measured(values: Sequence[Any], alpha: Fraction, x: Fraction) -> list[Decimal]:
    """Return |e_1|, |zeta_1|, |zeta_2|, ... of finite computed values with L_0 = 1.

    The true values satisfy the recurrence, so zeta_k is the amount by which the computed ones
    miss it. That is formed exactly, in integers, and needs no oracle.
    """
    ratios = [value.as_integer_ratio() for value in values]
    scale = max(denominator for _, denominator in ratios)  # all are powers of two
    whole = [numerator * (scale // denominator) for numerator, denominator in ratios]
    unit = alpha.denominator * x.denominator
    shift, point = int(alpha * unit), int(x * unit)
    divisor, sizes, previous = Decimal(unit * scale), [], 0
    for k, (value, following) in enumerate(pairwise(whole)):
        miss = (
            (k + 1) * unit * following
            - ((2 * k + 1) * unit + shift - point) * value
            + (k * unit + shift) * previous
        )
        sizes.append(abs(miss) / divisor / (k + 1))
        previous = value
    return sizes


def estimated(
    degree: int, alpha: Decimal, x: Decimal, epsilon: Decimal
) -> tuple[list[Decimal], list[Decimal]]:
    """Return the paper's sizes of e_1, zeta_1, ...: for the standard recurrence, and zeta^delta."""
    previous, value = Decimal(1), 1 + alpha - x
    standard, delta = [abs(value) * epsilon], [abs(value) * epsilon]
    for k in range(1, degree):
        size, share, step = abs(value), x / (k + 1), value - previous
        standard.append(((2 + share) * size + abs(previous)) * epsilon)
        delta.append((abs(step) + share * size) * epsilon)
        previous, value = value, value + (k + alpha) * step / (k + 1) - share * value
    return standard, delta

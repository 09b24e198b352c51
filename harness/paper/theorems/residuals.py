"""The residuals zeta: as a run really made them, and as the paper estimates them."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from laguerre_lab.algorithms.fused_emulation import Floats, two_product, two_sum

_NOISE = 32  # eight small terms, each at most eps of the large ones, and a few roundings of each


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


def measured_in_floats(values: Floats, k: Floats, alpha: Any, x: Floats) -> tuple[Floats, Floats]:
    """Return e_1, zeta_1, ... with their signs, and a bound on how far each may be off.

    Runs stand end to end, and k is each value's degree. With d_k = L_k - L_(k-1) and d_0 = 1,
    (k + 1) zeta_k = (k + 1) d_(k+1) - (k + alpha) d_k + x L_k. Its large terms cancel exactly, and
    the rest is good to about twice the type's digits. What stands at a run's last value is void.
    """
    step, step_rest = two_sum(np.roll(values, -1), -values)
    before, before_rest = (
        np.where(k > 0, np.roll(d, 1), d0) for d, d0 in ((step, 1), (step_rest, 0))
    )
    factor, factor_rest = two_sum(k, alpha)
    first, first_rest = two_product(k + 1, step)
    second, second_rest = two_product(-factor, before)
    third, third_rest = two_product(x, values)
    partial, partial_rest = two_sum(first, second)
    total, total_rest = two_sum(partial, third)
    rest = first_rest + second_rest + third_rest + partial_rest + total_rest
    rest += (k + 1) * step_rest - factor * before_rest - factor_rest * before
    noise = _NOISE * np.finfo(values.dtype).eps ** 2 * (abs(first) + abs(second) + abs(third))
    return (total + rest) / (k + 1), noise / (k + 1)


def estimated(degree: int, alpha: Any, x: Any, epsilon: Any) -> tuple[list[Any], list[Any]]:
    """Return the paper's sizes of e_1, zeta_1, ...: for the standard recurrence, and zeta^delta.

    The arguments are all Decimals or all floats.
    """
    previous, value, step = 1, 1 + alpha - x, alpha - x
    standard, delta = [abs(value) * epsilon], [abs(value) * epsilon]
    for k in range(1, degree):
        size, share = abs(value), x / (k + 1)
        standard.append(((2 + share) * size + abs(previous)) * epsilon)
        delta.append((abs(step) + share * size) * epsilon)
        step = (k + alpha) * step / (k + 1) - share * value
        previous, value = value, value + step
    return standard, delta

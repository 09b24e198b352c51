"""Constants that plain Python may have rounded before a traced number met them."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from laguerre_lab.harness.blame.operations import to_decimal

#: How many roundings a constant such as `1 / math.sqrt(k * (k + 1))` is taken to have had.
ROUNDINGS = 4


@cache
def unit_roundoff(kind: Any) -> Decimal:
    """Return ε/2 of a float type."""
    return to_decimal(np.finfo(kind).eps / 2)


def is_plainly_exact(value: Any) -> bool:
    """Say whether a number is too short to be the result of rounding: 3, 1000.5 or 2**-500."""
    if not isinstance(value, float | np.floating) or not np.isfinite(value):
        return True
    numerator, denominator = value.as_integer_ratio()
    bits = np.finfo(type(value)).nmant
    if denominator <= 4 and abs(numerator) < 2**bits:
        return True
    return _bits(value) <= bits // 4


def is_out_of_range(value: Any) -> bool:
    """Say whether a number is infinite or subnormal, as 171! and its reciprocal are."""
    if not isinstance(value, float | np.floating):
        return False
    size = np.abs(value)
    return bool(np.isinf(size) or 0 < size < np.finfo(size.dtype).smallest_normal)


def _bits(value: Any) -> int:
    numerator = abs(value.as_integer_ratio()[0])
    return (numerator // (numerator & -numerator)).bit_length()


def uncertainty(value: Any) -> Decimal:
    """Return one rounding of the constant, in a narrower type if it evidently came from one."""
    kind: Any = type(value)
    for narrower in (np.float64, np.float32):
        if (
            np.finfo(narrower).bits < np.finfo(kind).bits
            and _bits(value) <= np.finfo(narrower).nmant + 1
        ):
            kind = narrower
    return abs(to_decimal(value)) * unit_roundoff(kind)


def intended(value: Any) -> Decimal | None:
    """Return the simple fraction, or root of one, that the constant is a rounding of, if any."""
    number = to_decimal(value)
    doubt = ROUNDINGS * uncertainty(value) / abs(number)
    for power in (1, 2):
        if (fraction := _simple_fraction(abs(number) ** power, power * doubt)) is not None:
            return (fraction.sqrt() if power == 2 else fraction).copy_sign(number)
    return None


def _simple_fraction(number: Decimal, doubt: Decimal) -> Decimal | None:
    # Fractions with p q below 1/doubt lie near every number; a hundredth of that is no accident.
    most = 1 / (100 * doubt)
    largest_denominator = math.isqrt(int(min(most / number, most * most)))
    if not largest_denominator:
        return None
    fraction = Fraction(number).limit_denominator(largest_denominator)
    guess = Decimal(fraction.numerator) / fraction.denominator
    return guess if abs(guess - number) <= doubt * number else None

"""A number in a file that the type cannot hold, as a program with a wider range prints."""

from typing import Any, NamedTuple

import numpy as np
from mpmath.libmp import from_int, mpf_mul, mpf_pow_int, to_str

from laguerre_lab.harness.formats.float_text import read_numeral
from laguerre_lab.references.oracle import Raw

_DIGITS, _BITS = 40, 160  # as many digits as a reference has, and bits enough to give them back


class Unfit(NamedTuple):
    """It is finite and not 0, and yet it rounds to an infinity or to 0."""

    number: Raw
    rounded: Any
    last_place: float  # what its last printed digit is worth, relative to the number

    @property
    def text(self) -> str:
        return to_str(self.number, _DIGITS)


def as_written(text: str, rounded: Any) -> Any:
    """Return the float that a text was rounded to, or an `Unfit` if nothing of the text is left."""
    if rounded and np.isfinite(rounded):
        return rounded
    numeral = read_numeral(text)
    if isinstance(numeral, float) or not numeral.mantissa:
        return rounded
    power = mpf_pow_int(from_int(numeral.base), numeral.exponent, _BITS)
    number = mpf_mul(from_int(numeral.sign * numeral.mantissa), power, _BITS)
    return Unfit(number, rounded, 1 / numeral.mantissa)

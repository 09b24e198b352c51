"""A number in a file that the type cannot hold, as a program with a wider range prints."""

from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.harness.formats.float_text import read_numeral
from laguerre_lab.harness.measure.wide_text import number_of, text_of
from laguerre_lab.references.oracle import Raw

_DIGITS = 40  # as many as a reference has


class Unfit(NamedTuple):
    """It is finite and not 0, and yet it rounds to an infinity or to 0."""

    number: Raw
    rounded: Any
    last_place: float  # what its last printed digit is worth, relative to the number

    @property
    def text(self) -> str:
        return text_of(self.number, _DIGITS)


def as_written(text: str, rounded: Any) -> Any:
    """Return the float that a text was rounded to, or an `Unfit` if nothing of the text is left."""
    if rounded and np.isfinite(rounded):
        return rounded
    numeral = read_numeral(text)
    if isinstance(numeral, float) or not numeral.mantissa:
        return rounded
    return Unfit(number_of(numeral), rounded, 1 / numeral.mantissa)

"""Floats to text and back without loss, in the spellings of C, Fortran, Julia and MATLAB."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

MAX_LENGTH = 2000  # characters; any double written out in full has fewer than 1,400

_DECIMAL = re.compile(
    r"([+-]?)(?=[.,]?\d)(\d*)(?:[.,](\d*))?"
    # Fortran leaves the letter out of an exponent of three digits, as in 1.0-300.
    r"(?:[edqf]([+-]?\d+)|(?(3)([+-]\d{3,4})|(?!)))?"
)
_HEX = re.compile(r"([+-]?)0x(?=[.,]?[\da-f])([\da-f]*)(?:[.,]([\da-f]*))?(?:p([+-]?\d+))?")
_INFINITY = re.compile(r"[+-]?(inf(inity|16|32)?|∞|1[.,]#inf0*(e\+0+)?)")
_NAN = re.compile(r"[+-]?([qs]?nan([qs]|16|32|\(\w*\))?|1[.,]#(ind|[qs]nan)0*(e\+0+)?)")
_BEYOND_EVERY_TYPE = 20_000  # binary exponent; long doubles end near 16,400


class Numeral(NamedTuple):
    """A finite number as it was written: sign * mantissa * base**exponent."""

    sign: int
    mantissa: int
    base: int
    exponent: int

    def magnitude(self) -> Fraction:
        """Return the absolute value: exactly, unless it is far outside every float type."""
        most = _BEYOND_EVERY_TYPE + self.mantissa.bit_length()
        exponent = max(-most, min(self.exponent, most))
        if exponent < 0:
            return Fraction(self.mantissa, self.base**-exponent)
        return Fraction(self.mantissa * self.base**exponent)


class BadNumberError(ValueError):
    """A text that is not a number. The message completes a sentence that starts with it."""

    def __init__(self, text: str, problem: str) -> None:
        super().__init__(problem)
        self.text = text


def format_float(value: Any) -> str:
    """Return the shortest text that reads back bit for bit.

    A float16 or float32 is written as the double that it equals, so that a program gets the
    same number whichever type it reads it into. A long double is to be read as a long double.

    >>> format_float(0.1), format_float(np.float32(0.1))
    ('0.1', '0.10000000149011612')
    """
    if not isinstance(value, np.longdouble):
        return repr(float(value))
    if value == 0 or 1e-4 <= abs(value) < 1e16:  # as repr chooses
        return np.format_float_positional(value, trim="0")
    return np.format_float_scientific(value, trim="-")


def read_numeral(text: str) -> Numeral | float:
    """Take a number apart. NaN and the infinities come back as floats."""
    if len(text) > MAX_LENGTH:
        raise BadNumberError(
            text, f"is too long for a number; the limit is {MAX_LENGTH:,} characters"
        )
    lowered = text.strip().lower().replace("−", "-")
    sign = -1 if lowered.startswith("-") else 1
    if match := _DECIMAL.fullmatch(lowered):
        _, whole, fraction, exponent, bare_exponent = match.groups("")
        power = int(exponent or bare_exponent or 0) - len(fraction)
        return Numeral(sign, int(whole + fraction), 10, power)
    if match := _HEX.fullmatch(lowered):
        _, whole, fraction, exponent = match.groups("")
        return Numeral(sign, int(whole + fraction, 16), 2, int(exponent or 0) - 4 * len(fraction))
    if _INFINITY.fullmatch(lowered):
        return sign * math.inf
    if _NAN.fullmatch(lowered):
        return math.nan
    if set(lowered) == {"*"}:
        raise BadNumberError(text, "is Fortran's mark for a field too narrow; write with ES26.17E3")
    raise BadNumberError(text, "is not a number")


def is_number(text: str) -> bool:
    try:
        read_numeral(text)
    except BadNumberError:
        return False
    return True


def parse_float(text: str, dtype: Any = np.float64) -> np.floating[Any]:
    """Return the float nearest to the text, rounded once, with ties to even."""
    kind, numeral = np.dtype(dtype).type, read_numeral(text)
    if isinstance(numeral, float):
        return kind(numeral)
    info, size = np.finfo(kind), numeral.magnitude()
    top, bottom = size.numerator, size.denominator
    leading = top.bit_length() - bottom.bit_length()
    if top << max(-leading, 0) < bottom << max(leading, 0):
        leading -= 1
    last = max(leading, info.minexp) - info.nmant
    top, bottom = top << max(-last, 0), bottom << max(last, 0)
    units, rest = divmod(top, bottom)
    past_half, tie = 2 * rest > bottom, 2 * rest == bottom
    if past_half or (tie and units % 2):
        units += 1
    if units.bit_length() + last > info.maxexp:
        return kind(numeral.sign * math.inf)
    with np.errstate(under="ignore"):
        return kind(numeral.sign) * np.ldexp(kind(units), last)


def parse_floats(texts: Sequence[str], dtype: Any = np.float64) -> NDArray[Any]:
    """Do what `parse_float` does to each text, many times faster up to float64."""
    if np.finfo(np.dtype(dtype)).nmant > np.finfo(np.float64).nmant:
        known = {text: parse_float(text, dtype) for text in dict.fromkeys(texts)}
        return np.array([known[text] for text in texts], dtype)
    doubles = np.fromiter(map(_parse_double, texts), np.float64, len(texts))
    if np.dtype(dtype) == np.float64:
        return doubles
    with np.errstate(all="ignore"):
        values = doubles.astype(dtype)
        below, above = (np.nextafter(doubles, end).astype(dtype) for end in (-np.inf, np.inf))
    # Rounding twice goes wrong only where the double lies midway between two narrower floats.
    for index in np.flatnonzero(below < above).tolist():
        values[index] = parse_float(texts[index], dtype)
    return values


def _parse_double(text: str) -> float:
    if len(text) <= MAX_LENGTH and "_" not in text:  # Python would read Fortran's 1.0_8 as 1.08
        try:
            if "x" in text:
                return float.fromhex(text) if _HEX.fullmatch(text) else float(text)
            return float(text.replace(",", ".").replace("D", "e"))
        except (OverflowError, ValueError):
            pass
    return float(parse_float(text))

"""Numbers of any range, to decimal text and back.

Powers go through logarithms, so that an exponent of a thousand digits takes no longer than most.
"""

import math

import numpy as np
from mpmath.libmp import (
    from_int,
    from_man_exp,
    mpf_div,
    mpf_exp,
    mpf_ln2,
    mpf_ln10,
    mpf_mul,
    mpf_pos,
    mpf_shift,
    mpf_sub,
    to_int,
    to_str,
)

from laguerre_lab.harness.formats.float_text import Numeral, format_float
from laguerre_lab.harness.targets.pair import Pair
from laguerre_lab.references.oracle import Raw

BITS = 160  # enough to give back the 40 digits of a reference
_WORKING = BITS + 32


def _power_of_ten(power: int) -> Raw:
    bits = _WORKING + power.bit_length()
    logarithm = mpf_mul(from_int(power), mpf_ln10(bits))
    twos = int(to_int(mpf_div(logarithm, mpf_ln2(bits), bits)))
    rest = mpf_sub(logarithm, mpf_mul(from_int(twos), mpf_ln2(bits)), _WORKING)
    return mpf_shift(mpf_exp(rest, _WORKING), twos)


def number_of(numeral: Numeral) -> Raw:
    """Return what was written, to `BITS` bits."""
    mantissa = from_int(numeral.sign * numeral.mantissa)
    if numeral.base == 2:
        return mpf_shift(mpf_pos(mantissa, BITS, "n"), numeral.exponent)
    return mpf_mul(mantissa, _power_of_ten(numeral.exponent), BITS, "n")


def text_of(number: Raw, digits: int) -> str:
    """Return a number that is not 0 with an exponent, as in 1.95e+1016."""
    twos = int(number[2] + number[3])
    bits = twos.bit_length() + 8
    tens = int(to_int(mpf_div(mpf_mul(from_int(twos), mpf_ln2(bits)), mpf_ln10(bits), bits)))
    near_one = mpf_div(number, _power_of_ten(tens), _WORKING)
    leading, _, rest = to_str(near_one, digits, min_fixed=0, max_fixed=0).partition("e")
    return f"{leading}e{tens + int(rest or 0):+d}"


def pair_text(pair: Pair, dtype: str) -> str:
    """Return it as `format_float` would, if the type had no limit of range."""
    kind = np.result_type(dtype, np.float64).type
    if not (pair.mantissa and np.isfinite(pair.mantissa)):
        return format_float(pair.mantissa)
    info, (mantissa, exponent) = np.finfo(kind), pair.integers()
    if info.minexp < exponent + mantissa.bit_length() <= info.maxexp:
        return format_float(np.ldexp(kind(pair.mantissa), pair.exponent))
    digits = math.ceil((info.nmant + 1) * math.log10(2)) + 1  # they tell any two floats apart
    return text_of(from_man_exp(mantissa, exponent), digits)

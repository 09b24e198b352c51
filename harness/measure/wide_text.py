"""Numbers of any range, to decimal text and back.

Powers go through logarithms, so that an exponent of a thousand digits takes no longer than most.
"""

from mpmath.libmp import (
    from_int,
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

from laguerre_lab.harness.formats.float_text import Numeral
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

"""A fused multiply-add from ordinary operations, for the types that no processor has it in.

It is Boldo and Melquiond's algorithm (IEEE Trans. Comput. 57, 2008): write a b + c exactly as three
floats, add the two small ones rounding to odd, and add that to the large one. Rounding to odd keeps
in the last bit whether anything was lost, so the last rounding cannot mistake it for a tie. The
operands are first scaled to near 1, so that nothing on the way is out of range.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]


def emulated_fma(a: Floats, b: Floats, c: Floats) -> Floats:
    """Return a * b + c rounded once, for arrays of one binary float type."""
    with np.errstate(all="ignore"):
        if a.itemsize < 8:  # a double holds the product, and has more than two bits to spare
            return np.asarray(_odd_sum(a.astype(float) * b, c.astype(float))).astype(a.dtype)
        # A product with a zero, an infinity or a NaN in it is exact.
        exact_product = (a == 0) | (b == 0) | ~(np.isfinite(a) & np.isfinite(b))
        others = np.where(np.isfinite(c), _of_finite(a, b, c), c)
        return np.where(exact_product, a * b + c, others)


def _of_finite(a: Floats, b: Floats, c: Floats) -> Floats:
    bits = _bits(a)
    (a, a_power), (b, b_power), (addend, c_power) = np.frexp(a), np.frexp(b), np.frexp(c)
    power = a_power + b_power
    gap = c_power - power
    # Far below the product's last bit, only the sign of c matters.
    addend = np.ldexp(addend, np.maximum(gap, -2 * bits - 4))
    high, low = two_product(a, b)
    high, middle = two_sum(high, addend)
    result = _scaled(*two_sum(high, _odd_sum(middle, low)), power)
    return np.where((gap > bits + 2) & (c != 0), c, result)


def _scaled(value: Floats, rest: Floats, power: Floats) -> Floats:
    """Return (value + rest) 2**power. A subnormal is rounded again, and `rest` settles its ties."""
    lost = value - np.ldexp(np.ldexp(value, power), -power)
    spacing = np.ldexp(np.finfo(value.dtype).smallest_subnormal, -power)
    false_tie = (2 * abs(lost) == spacing) & (lost != 0) & (rest != 0)
    return np.ldexp(np.where(false_tie, _step(value, rest), value), power)


def _odd_sum(a: Floats, b: Floats) -> Floats:
    """Return a + b if that is a float, and otherwise its neighbour whose last bit is 1."""
    total, error = two_sum(a, b)
    half = np.ldexp(np.frexp(total)[0], _bits(total) - 1)
    return np.where((abs(error) > 0) & (half == np.rint(half)), _step(total, error), total)


def _step(value: Floats, direction: Floats) -> Floats:
    return np.nextafter(value, direction * np.inf)


def two_sum(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


def two_product(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Return a * b rounded, and exactly what that lost, by Dekker's products of halves."""
    (a_high, a_low), (b_high, b_low), product = _halves(a), _halves(b), a * b
    return product, (a_high * b_high - product) + a_high * b_low + a_low * b_high + a_low * b_low


def _halves(a: Floats) -> tuple[Floats, Floats]:
    spread = a * (2 ** ((_bits(a) + 1) // 2) + 1)
    high = spread - (spread - a)
    return high, a - high


def _bits(a: Floats) -> int:
    return int(np.finfo(a.dtype).nmant) + 1

"""exp(-x²/2) as a mantissa and a power of 2, so that it never underflows."""

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number


def gaussian(x: Number) -> tuple[Number, Number]:
    """Return m and e with exp(-x²/2) = m 2^e, for an x whose square fits the type.

    The argument is halved until exp cannot underflow, and the result is squared as many times.
    That costs about x²/500 roundings in float64, where rounding x² itself would cost x²/2.
    """
    info = np.finfo(x.dtype)
    mantissa, exponent = np.frexp(x)
    half_bits = (info.nmant + 1) // 2
    head = np.ldexp(np.rint(np.ldexp(mantissa, half_bits)), exponent - half_bits)
    large, small = head * head / 2, (x - head) * (x + head) / 2  # the first is exact
    halvings = np.maximum(np.frexp(large / (info.maxexp // 2))[1], 0)
    root = np.exp(-np.ldexp(large, -halvings)) * np.exp(-np.ldexp(small, -halvings))
    value, power = np.frexp(root)
    power = power.astype(np.int64)
    for done in range(np.max(halvings, initial=0)):
        squared, shift = np.frexp(value * value)
        due = done < halvings
        value, power = np.where(due, squared, value), np.where(due, 2 * power + shift, power)
    return value, power

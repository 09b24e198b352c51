"""Summing a Laguerre series whose functions or partial sums do not fit a double.

Every number is kept as a fraction and a power of two, and only the result is put together.
This is far slower than `transforms.backward`, so it serves only where that overflows.
"""

import numpy as np

from laguerre_lab.algorithms.spectral.samples import Floats

# log 2 in two parts. The first has 32 bits, so its product with a power below 2**21 is exact.
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
_FARTHEST = np.finfo(np.float64).max / 4  # leaves room for one step of the recurrence
_OVERWHELMING = 1e4  # a logarithm of the weight that no coefficient can offset
_BEYOND_RANGE = 4096  # a power of two that takes any double to 0 or inf


@np.errstate(over="ignore", under="ignore")
def wide_sum(coefficients: Floats, y: Floats) -> Floats:
    """Return the sum of coefficients[k] exp(-y/2) L_k(y), by the modified recurrence."""
    y = np.maximum(y, -_FARTHEST)
    value, power = _weight(y)
    step = np.zeros_like(y)
    total, total_power = np.zeros_like(y), np.full_like(y, -np.inf)
    for k, (fraction, exponent) in enumerate(zip(*np.frexp(coefficients), strict=True)):
        if fraction:
            term_power = power + exponent
            common = np.maximum(total_power, term_power)
            term = _scaled(fraction * value, term_power - common)
            total, total_power = _scaled(total, total_power - common) + term, common
        step = (k * step - y * value) / (k + 1)
        value = value + step
        _, excess = np.frexp(abs(value) + abs(step))
        value, step, power = np.ldexp(value, -excess), np.ldexp(step, -excess), power + excess
    return _scaled(total, total_power)


def _weight(y: Floats) -> tuple[Floats, Floats]:
    """Return exp(-y/2) as a number near 1 and a power of two."""
    logarithm = np.minimum(-y / 2, _OVERWHELMING)
    power = np.rint(logarithm / _LN2_HIGH)
    return np.exp((logarithm - power * _LN2_HIGH) - power * _LN2_LOW), power


def _scaled(fraction: Floats, power: Floats) -> Floats:
    return np.ldexp(fraction, np.clip(power, -_BEYOND_RANGE, _BEYOND_RANGE).astype(np.intc))

"""The integral of a Jacobi weight, m(p, q) = 2^(p + q - 1) B(p, q), in the working type.

Here p = alpha + 1 and q = beta + 1. The logarithms of the three Gamma functions cancel, and cost
about 400 roundings at p = q = 100. So both are first brought near 1, a step at a time, by

    m(p + 1, q) = m(p, q) 2p / (p + q).
"""

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.families.constants import log_gammas

_MOST_STEPS = 300  # more would take longer than most recurrences, and too long to trace


def _near_one(p: Number, q: Number, factor: Number, power: Number) -> tuple[Number, Number, Number]:
    """Move p into [1/2, 2], and keep m(p, q) * factor * 2**power as it was."""
    if np.any(small := p < 0.5):
        factor, p = np.where(small, factor * ((p + q) / (2 * p)), factor), np.where(small, p + 1, p)
    within_reach = p + q <= _MOST_STEPS
    while np.any(large := (p > 2) & within_reach):
        p = np.where(large, p - 1, p)
        factor, shift = np.frexp(np.where(large, factor * (2 * p / (p + q)), factor))
        power = power + shift
    return p[()], factor, power


def inverse_root_of_mass(p: Number, q: Number) -> tuple[Number, Number]:
    """Return 1 / sqrt(m(p, q)) as a factor near 1 and a power of 2."""
    one = (p + q) ** 0
    p, factor, power = _near_one(p, q, one, 0)
    q, factor, power = _near_one(q, p, factor, power)
    log_beta = log_gammas(p) + log_gammas(q) - log_gammas(p + q)
    log2_mass = (p + q - 1) + log_beta / np.log(2 * one)
    whole = np.rint(log2_mass)
    factor, shift = np.frexp(factor * np.exp2(log2_mass - whole))
    half, odd = divmod(power + shift + whole.astype(np.int64), 2)
    return 1 / np.sqrt(np.ldexp(factor, odd)), -half

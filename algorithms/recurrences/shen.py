"""Shen's method, as we reconstruct it: a sum of the logarithms of successive ratios."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.recurrences.error_limits import LOGARITHMIC
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import SHEN


@algorithm(quantity="function", source=SHEN, accuracy=LOGARITHMIC)
def shen(alpha: Number, x: Number) -> Sequence:
    """Yield exp(-x/2) L_k from the ratios r_k = L_k / L_{k-1}.

    Where L_k is 0 the next ratio does not exist, so L_{k+1} is compared with the last value
    that was not 0.
    """
    yield np.exp(-x / 2)
    one = one_like(x)
    ratio, before, sign, log_size = 1 + alpha - x, one, one, 0 * one
    for k in count(1):
        vanished = ratio == 0
        divisor = np.where(vanished, one, ratio)
        sign, log_size = sign * np.sign(divisor), log_size + np.log(abs(divisor))
        yield np.where(vanished, 0, sign * np.exp(log_size - x / 2))
        factor = np.where(vanished, 0, 2 * k + alpha + 1 - x)
        ratio = (factor - (k + alpha) * before / divisor) / (k + 1)
        before = np.where(vanished, 0, one)

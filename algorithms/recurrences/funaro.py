"""Funaro's scaled Laguerre functions, turned back into exp(-x/2) L."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.recurrences.error_limits import FUNARO_SCALED
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import FUNARO


def scaled_functions(alpha: Number, x: Number) -> Sequence:
    """Yield S_1, S_2, ..., where S_k = L_k / [C(k+alpha, k) prod_j (1 + x/4j)]."""
    previous, scaled = one_like(x), 4 * (alpha + 1 - x) / ((alpha + 1) * (4 + x))
    for k in count(2):
        yield scaled
        # 4 (k-1)^2 and (k+alpha)(4k+x) are never formed: in float16 they overflow by k = 130.
        carried = (k - 1) / (4 * k + x - 4) * (4 * (k - 1)) * previous
        bracket = (2 * k + alpha - 1 - x) * scaled - carried
        previous, scaled = scaled, 4 * k / (k + alpha) / (4 * k + x) * bracket


@algorithm(quantity="function", source=FUNARO, accuracy=FUNARO_SCALED)
def funaro(alpha: Number, x: Number) -> Sequence:
    """Yield exp(-x/2) L_k from Funaro's scaled functions and a running sum of logarithms.

    It needs alpha > -1 and x > -4. In float64, the scaled function overflows at the last Gauss
    node from about 1,100 points.
    """
    yield np.exp(-x / 2)
    log_scale = 0
    for k, scaled in enumerate(scaled_functions(alpha, x), start=1):
        log_scale = log_scale + (np.log1p(x / (4 * k)) + np.log1p(alpha / k))
        yield scaled * np.exp(log_scale - x / 2)

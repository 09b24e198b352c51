"""Funaro's scaled Laguerre functions, turned back into exp(-x/2) L."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.recurrences.accuracy import LOGARITHMIC
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import FUNARO


@algorithm(quantity="function", source=FUNARO, accuracy=LOGARITHMIC)
def funaro(alpha: Number, x: Number) -> Sequence:
    """Yield exp(-x/2) L_k from S_k = L_k / [C(k+alpha, k) prod_j (1 + x/4j)].

    It needs alpha > -1 and x > -4. In float64, S overflows at the last Gauss node from
    about 1,100 points.
    """
    yield np.exp(-x / 2)
    previous, scaled = one_like(x), 4 * (alpha + 1 - x) / ((alpha + 1) * (4 + x))
    log_scale = np.log1p(x / 4) + np.log1p(alpha)
    for k in count(2):
        yield scaled * np.exp(log_scale - x / 2)
        # 4 (k-1)^2 and (k+alpha)(4k+x) are never formed: in float16 they overflow by k = 130.
        carried = (k - 1) / (4 * k + x - 4) * (4 * (k - 1)) * previous
        bracket = (2 * k + alpha - 1 - x) * scaled - carried
        previous, scaled = scaled, 4 * k / (k + alpha) / (4 * k + x) * bracket
        log_scale = log_scale + (np.log1p(x / (4 * k)) + np.log1p(alpha / k))

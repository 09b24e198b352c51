"""The three-term recurrence of the paper's sections 2.1 and 2.2."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.recurrences.error_limits import THREE_TERM
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import HUANG_YU


def _three_term(alpha: Number, x: Number, weight: Number) -> Sequence:
    previous, value = weight, (1 + alpha - x) * weight
    yield previous
    for k in count(1):
        yield value
        factor = 2 * k + alpha + 1 - x
        previous, value = value, (factor * value - (k + alpha) * previous) / (k + 1)


@algorithm(quantity="polynomial", source=HUANG_YU, accuracy=THREE_TERM)
def standard(alpha: Number, x: Number) -> Sequence:
    """Yield L_0, L_1, ... by the three-term recurrence."""
    return _three_term(alpha, x, one_like(x))


@algorithm(quantity="function", name="standard", source=HUANG_YU, accuracy=THREE_TERM)
def standard_function(alpha: Number, x: Number) -> Sequence:
    """Yield exp(-x/2) L_k by the three-term recurrence, started from exp(-x/2).

    The start underflows from x = 1490 in float64, and then every value is 0.
    """
    return _three_term(alpha, x, np.exp(-x / 2))

"""The paper's recurrence on differences, of sections 3.2 and 3.4, in both its orderings."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.recurrences.error_limits import DIFFERENCES
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import HUANG_YU


def _differences(alpha: Number, x: Number, weight: Number) -> Sequence:
    yield weight
    value, step = (1 + alpha - x) * weight, (alpha - x) * weight
    for k in count(1):
        yield value
        step = ((k + alpha) * step - x * value) / (k + 1)
        value = value + step


def _differences_termwise(alpha: Number, x: Number, weight: Number) -> Sequence:
    yield weight
    value, step = (1 + alpha - x) * weight, (alpha - x) * weight
    for k in count(1):
        yield value
        step = (k + alpha) / (k + 1) * step - x / (k + 1) * value
        value = value + step


@algorithm(quantity="polynomial", source=HUANG_YU, accuracy=DIFFERENCES)
def modified(alpha: Number, x: Number) -> Sequence:
    """Yield L_0, L_1, ... by recurring on L_k - L_{k-1}, in the order of Algorithm 1.

    The standard recurrence adds x to 2k + alpha + 1, which drops the low digits of a
    small x. After the start, x is here only ever a factor.
    """
    return _differences(alpha, x, one_like(x))


@algorithm(quantity="polynomial", source=HUANG_YU, accuracy=DIFFERENCES)
def modified_termwise(alpha: Number, x: Number) -> Sequence:
    """Yield L_0, L_1, ... as `modified` does, but dividing each term, as in section 3.2."""
    return _differences_termwise(alpha, x, one_like(x))


@algorithm(quantity="function", name="modified", source=HUANG_YU, accuracy=DIFFERENCES)
def modified_function(alpha: Number, x: Number) -> Sequence:
    """Yield exp(-x/2) L_k by the modified recurrence, started from exp(-x/2)."""
    return _differences(alpha, x, np.exp(-x / 2))


@algorithm(quantity="function", name="modified_termwise", source=HUANG_YU, accuracy=DIFFERENCES)
def modified_termwise_function(alpha: Number, x: Number) -> Sequence:
    """Yield exp(-x/2) L_k by the modified recurrence, dividing each term."""
    return _differences_termwise(alpha, x, np.exp(-x / 2))

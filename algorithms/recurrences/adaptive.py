"""The paper's Algorithm 1: the modified recurrence, with exp(-x/2) applied a piece at a time."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.recurrences.error_limits import RESCALED, RESCALED_SLOPE
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import HUANG_YU


def scaled_states(
    alpha: Number, x: Number, owed: Number, k1: float = 32, k2: float = 32, *, floor: bool = False
) -> Sequence:
    """Yield (value, step, owed, factor) for degrees 1, 2, ...

    If x/2 is owed at first, exp(-x/2) L_k is value * exp(-owed), and the difference
    from the degree before is step * exp(-owed). These are the paper's L, dL and x_b.
    `factor` is what the first two were scaled by since the degree before.
    """
    value, step = 1 + alpha - x, alpha - x
    factor: Number = 1
    ceiling = np.exp(alpha**0 * k1)
    for k in count(1):
        yield value, step, owed, factor
        step = ((k + alpha) * step - x * value) / (k + 1)
        value, factor = value + step, 1
        due = (abs(value) > ceiling) | (k == 1)
        if np.any(due):
            wanted = np.log(abs(value)) + k2
            if floor:
                wanted = np.floor(wanted)
            # Where nothing is due the factor is exactly 1, so a point ignores its neighbours.
            paid = np.where(due, np.minimum(np.maximum(wanted, 0), owed), 0)
            factor = np.exp(-paid)
            value, step, owed = value * factor, step * factor, owed - paid


def _functions(x: Number, states: Sequence) -> Sequence:
    yield np.exp(-x / 2)
    for value, _, owed, _ in states:
        yield value * np.exp(-owed)


@algorithm(quantity="function", source=HUANG_YU, accuracy=RESCALED)
def adaptive(alpha: Number, x: Number, *, k1: float = 32, k2: float = 32) -> Sequence:
    """Yield exp(-x/2) L_k by Algorithm 1 as printed.

    Whenever |L| passes exp(k1), it is scaled down to exp(-k2). The faults of the printed
    algorithm are kept, so that they can be measured.
    """
    return _functions(x, scaled_states(alpha, x, x / 2, k1, k2))


@algorithm(quantity="function", source=HUANG_YU + "; our variant", accuracy=RESCALED)
def adaptive_floor(alpha: Number, x: Number, *, k1: float = 32, k2: float = 32) -> Sequence:
    """Yield exp(-x/2) L_k by Algorithm 1, scaling only by whole powers of e.

    Taking an integer from x/2 is exact, which removes Algorithm 1's main error at large x.
    """
    return _functions(x, scaled_states(alpha, x, x / 2, k1, k2, floor=True))


@algorithm(
    quantity="function_derivative",
    name="adaptive",
    source=HUANG_YU + "; our extension",
    accuracy=RESCALED_SLOPE,
)
def adaptive_derivative(alpha: Number, x: Number, *, k1: float = 32, k2: float = 32) -> Sequence:
    """Yield the slopes of exp(-x/2) L_k by the paper's sum, carried along in Algorithm 1.

    The sum is kept in the units of the value, and is scaled whenever that is.
    """
    yield -np.exp(-x / 2) / 2
    previous = one_like(x)
    slope = -previous / 2
    for value, _, owed, factor in scaled_states(alpha, x, x / 2, k1, k2):
        slope = (slope - previous / 2) * factor - value / 2  # section 2.2
        yield slope * np.exp(-owed)
        previous = value

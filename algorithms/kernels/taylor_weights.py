"""The three forms of the weights from the march's slopes, in vectors of double-doubles.

At a root x the weight is K x^alpha exp(-x) / v'(x)^2. Its logarithm is formed first, so nothing
overflows, and each form is rounded to a double once.
"""

from typing import Any

from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    broadcast,
    if_less,
    load,
    power_of_two,
    store,
)
from laguerre_lab.algorithms.kernels.logarithm import log

_BEYOND_DOUBLES = 1100.0  # as a power of two


@kernel
def finish(table: NDArray[Any], powers: NDArray[Any], alpha: float, log_k: Pair) -> None:
    """Turn the march's roots into the rows x, w, w exp(x) and log w, in place.

    The rows are as long as `powers`, which is a multiple of WIDTH.
    """
    row, zero = len(powers), broadcast(0.0)
    for at in range(0, row, WIDTH):
        x = load(table, at), load(table, row + at)
        square = load(table, 2 * row + at), load(table, 3 * row + at)
        logarithm = dd.multiply((zero + alpha, zero), log(x, zero))
        logarithm = dd.add(logarithm, (zero + log_k[0], zero + log_k[1]))
        logarithm = dd.subtract(logarithm, log(square, load(powers, at)))
        for part in range(2, 0, -1):
            store(table, part * row + at, _exp(logarithm))
            if part == 2:
                logarithm = dd.subtract(logarithm, x)
        store(table, 3 * row + at, logarithm[0])


@inline
def _exp(logarithm: Pair) -> Lanes:
    fraction, power = dd.exp(logarithm)
    power = if_less(power, -_BEYOND_DOUBLES, -_BEYOND_DOUBLES, power)
    power = if_less(_BEYOND_DOUBLES, power, _BEYOND_DOUBLES, power)
    first = if_less(power, 0.0, -500.0, 500.0)  # in two parts, since 2**power may not fit
    return fraction[0] * power_of_two(first) * power_of_two(power - first)

"""The three forms of the weights from the march's slopes, in vectors of double-doubles.

In the units of the seeds, the weight at a root x is x^alpha exp(-x) / v'(x)^2. Its logarithm is
formed first, so nothing overflows, and each form is rounded to a double once.
"""

from typing import Any

from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    clipped,
    if_less,
    power_of_two,
    scratch,
    store,
)
from laguerre_lab.algorithms.kernels.pair_functions import (
    exp,
    load_pair,
    log,
    normalised,
    plus,
    plus_product,
    spread,
)

_BEYOND_DOUBLES = 1100.0  # as a power of two


@kernel
def finish(table: NDArray[Any], alpha: float, log_divisor: Pair) -> None:
    """Turn the march's roots into the rows x, w, w exp(x) and log w, in place.

    The length of the rows is a multiple of WIDTH.
    """
    row = table.shape[1]
    for at in range(0, row, WIDTH):
        x, square = load_pair(table, at, row), load_pair(table, 2 * row + at, row)
        below = plus(log(square), spread(log_divisor[0], log_divisor[1]))
        log_scaled = normalised(plus_product((-below[0], -below[1]), spread(alpha, 0.0), log(x)))
        log_weight = normalised(plus(log_scaled, (-x[0], -x[1])))
        store(table, row + at, _rounded_exp(log_weight))
        store(table, 2 * row + at, _rounded_exp(log_scaled))
        store(table, 3 * row + at, log_weight[0])


@kernel
def weight_from_log(logarithm: Pair) -> float:
    """Return one weight, rounded as `finish` rounds them."""
    spare = scratch(WIDTH)
    store(spare, 0, _rounded_exp(spread(logarithm[0], logarithm[1])))
    return spare[0]


@inline
def _rounded_exp(logarithm: Pair) -> Lanes:
    fraction, power = exp(logarithm)
    power = clipped(power, _BEYOND_DOUBLES)
    first = if_less(power, 0.0, -500.0, 500.0)  # in two parts, since 2**power may not fit
    return fraction[0] * power_of_two(first) * power_of_two(power - first)

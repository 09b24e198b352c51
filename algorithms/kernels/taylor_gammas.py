"""The gamma functions in the Taylor march's seeds and weights, in double-double.

log Gamma(z + n) would lose n log n units of the last place. So the rising factorial
(z)_n = z (z + 1) ... (z + n - 1) is multiplied out, and its power of two is kept apart.
"""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    broadcast,
    exponent,
    if_less,
    load,
    power_of_two,
    store,
)
from laguerre_lab.algorithms.kernels.pair_functions import (
    log,
    normalised,
    plus,
    plus_product,
    power_series,
    scaled,
    spread,
    times,
)

_HALF_LOG_TWO_PI = dd.pair_of(Fraction("0.9189385332046727417803297364056176398613974736378"))
_BERNOULLI = "1/6 -1/30 1/42 -1/30 5/66 -691/2730 7/6 -3617/510 43867/798 -174611/330 854513/138"
_STIRLING = np.array(
    [dd.pair_of(Fraction(b) / (2 * k * (2 * k - 1))) for k, b in enumerate(_BERNOULLI.split(), 1)]
)
_STIRLING_FROM = 32  # the first term left out is then 4e-33
_GROUP = 16  # factors between two rescalings


@kernel
def gammas(n: int, rows: NDArray[Any]) -> None:
    """Replace a pair z > 0 in each of WIDTH columns by five numbers.

    They are the pairs log Gamma(z) and log f, and the power p, where (z)_n = f 2**p.
    """
    z = load(rows, 0), load(rows, WIDTH)
    log_gamma, (fraction, power) = _log_gamma(z), _rising(z, n)
    for row, value in enumerate((*log_gamma, *log(fraction), power)):
        store(rows, row * WIDTH, value)


@inline
def _rising(z: Pair, n: int) -> tuple[Pair, Lanes]:
    product, power, k = spread(1.0, 0.0), broadcast(0.0), 0.0
    for first in range(0, n, _GROUP):
        for _ in range(min(_GROUP, n - first)):
            product, k = times(plus(z, spread(k, 0.0)), product), k + 1.0
        excess = exponent(product[0])
        product, power = normalised(scaled(product, power_of_two(-excess))), power + excess
    return product, power


@inline
def _log_gamma(z: Pair) -> Pair:
    """Return log Gamma(z), with an error of a few u**2 times max(100, z log z), for u = 2**-53."""
    product, zero = spread(1.0, 0.0), broadcast(0.0)
    for _ in range(_STIRLING_FROM):
        small = if_less(z[0], _STIRLING_FROM, 1.0, 0.0)
        product = normalised(times(product, (if_less(0.0, small, z[0], 1.0), small * z[1])))
        z = normalised(plus(z, (small, zero)))
    inverse = dd.divide(spread(1.0, 0.0), z)
    series = power_series(_STIRLING, len(_STIRLING), times(inverse, inverse))
    rest = plus_product(spread(_HALF_LOG_TWO_PI[0], _HALF_LOG_TWO_PI[1]), inverse, series)
    below = plus(z, log(product))
    rest = normalised(plus(rest, (-below[0], -below[1])))
    return normalised(plus_product(rest, plus(z, spread(-0.5, 0.0)), log(z)))

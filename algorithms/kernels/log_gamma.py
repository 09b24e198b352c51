"""log Gamma of a vector of positive pairs, by Stirling's series."""

from fractions import Fraction

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import all_less, broadcast, if_less
from laguerre_lab.algorithms.kernels.pair_functions import (
    log,
    normalised,
    plus,
    plus_product,
    power_series,
    spread,
    times,
)

_HALF_LOG_TWO_PI = dd.pair_of(Fraction("0.9189385332046727417803297364056176398613974736378"))
_BERNOULLI = "1/6 -1/30 1/42 -1/30 5/66 -691/2730 7/6 -3617/510 43867/798 -174611/330 854513/138"
_STIRLING = np.array(
    [dd.pair_of(Fraction(b) / (2 * k * (2 * k - 1))) for k, b in enumerate(_BERNOULLI.split(), 1)]
)
_STIRLING_FROM = 32  # the first term left out is then 4e-33


@inline
def log_gamma(z: Pair) -> Pair:
    """Return log Gamma(z), with an error of a few u**2 times max(100, z log z), for u = 2**-53."""
    product, zero = spread(1.0, 0.0), broadcast(0.0)
    for _ in range(_STIRLING_FROM):
        if all_less(_STIRLING_FROM, z[0]):
            break
        small = if_less(z[0], _STIRLING_FROM, 1.0, 0.0)
        product = normalised(times(product, (if_less(0.0, small, z[0], 1.0), small * z[1])))
        z = normalised(plus(z, (small, zero)))
    inverse = dd.divide(spread(1.0, 0.0), z)
    series = power_series(_STIRLING, len(_STIRLING), times(inverse, inverse))
    rest = plus_product(spread(_HALF_LOG_TWO_PI[0], _HALF_LOG_TWO_PI[1]), inverse, series)
    below = plus(z, log(product))
    rest = normalised(plus(rest, (-below[0], -below[1])))
    return normalised(plus_product(rest, plus(z, spread(-0.5, 0.0)), log(z)))

"""The gamma functions in the Taylor march's seeds and weights, in double-double.

log Gamma(z + n) would lose n log n units of the last place. So the rising factorial
(z)_n = z (z + 1) ... (z + n - 1) is multiplied out, and its power of two is kept apart.
"""

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import LN2, Pair
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    Memory,
    broadcast,
    exponent,
    power_of_two,
    scratch,
    store,
)
from laguerre_lab.algorithms.kernels.log_gamma import log_gamma
from laguerre_lab.algorithms.kernels.pair_functions import (
    load_pair,
    log,
    normalised,
    plus,
    scaled,
    spread,
    store_pair,
    times,
)

_GROUP = 16  # factors between two rescalings
_ONE, _RISE, _MASS = range(3)  # the lanes for z = 1, rise and alpha + 1
_PAIR = 2 * WIDTH


@kernel
def gammas(n: int, alpha: float, rise: Pair) -> tuple[Pair, int, Pair, Pair]:
    """Return (log f, p) with f 2**p = n! Gamma(n + rise), log Gamma(alpha + 1), log(n! / (rise)_n).

    `rise` is alpha + 1, or for Radau alpha + 2.
    """
    gamma, rising, powers = scratch(_PAIR), scratch(_PAIR), scratch(WIDTH)
    store_pair(gamma, 0, WIDTH, spread(1.0, 0.0))
    gamma[_RISE], gamma[WIDTH + _RISE] = rise
    gamma[_MASS], gamma[WIDTH + _MASS] = dd.two_sum(alpha, 1.0)
    z = load_pair(gamma, 0, WIDTH)
    fraction, power = _rising(z, n)
    store_pair(gamma, 0, WIDTH, log_gamma(z))
    store_pair(rising, 0, WIDTH, log(fraction))
    store(powers, 0, power)

    factorial, product = _lane(rising, _ONE), _lane(rising, _RISE)
    norm = dd.add(dd.add(factorial, product), _lane(gamma, _RISE))
    whole = dd.multiply((powers[_ONE] - powers[_RISE], 0.0), (LN2[0], LN2[1]))
    ratio = dd.add(dd.subtract(factorial, product), whole)
    return norm, int(powers[_ONE] + powers[_RISE]), _lane(gamma, _MASS), ratio


@inline
def _lane(memory: Memory, lane: int) -> Pair:
    return memory[lane], memory[WIDTH + lane]


@inline
def _rising(z: Pair, n: int) -> tuple[Pair, Lanes]:
    product, power, k = spread(1.0, 0.0), broadcast(0.0), 0.0
    for first in range(0, n, _GROUP):
        for _ in range(min(_GROUP, n - first)):
            product, k = times(plus(z, spread(k, 0.0)), product), k + 1.0
        excess = exponent(product[0])
        product, power = normalised(scaled(product, power_of_two(-excess))), power + excess
    return product, power

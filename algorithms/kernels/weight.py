"""The weight exp(-x/2), or x^(alpha/2) exp(-x/2), with its power of two kept apart.

The sweep takes |alpha| < 2**24, so (alpha/2) log x is below 2**33. In pairs it is then off by
less than 2**-70, and that is the relative error that it gives the weight.
"""

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import Lanes, broadcast, clipped, if_less, power_of_two
from laguerre_lab.algorithms.kernels.logarithm import log

# Past this logarithm the weight outweighs any polynomial and norm, and the result is 0 or inf.
_OVERWHELMING = 2.0**40


@inline
def weight_at(alpha: Lanes, x: Lanes, with_power: bool) -> tuple[dd.Pair, Lanes]:
    """Return a fraction and a power of two. `with_power` needs x >= 0."""
    logarithm = clipped(-0.5 * x, _OVERWHELMING), broadcast(0.0)
    if with_power:
        logarithm = dd.add(logarithm, _log_half_power(alpha, x))
    return dd.exp(logarithm)


@inline
def _log_half_power(alpha: Lanes, x: Lanes) -> dd.Pair:
    zero = broadcast(0.0)
    moved = if_less(x, 2.0**-500, -600.0, if_less(2.0**500, x, 600.0, zero))
    high, low = dd.multiply((0.5 * alpha, zero), log((x * power_of_two(-moved), zero), moved))
    at_zero = if_less(0.0, alpha, -_OVERWHELMING, if_less(alpha, 0.0, _OVERWHELMING, zero))
    return if_less(0.0, x, high, at_zero), if_less(0.0, x, low, zero)

"""The weights exp(-x/2) and x^(alpha/2), as balls, so that their powers of two are kept apart."""

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.blocks import Balls, Doubles, read, write_ball
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    broadcast,
    clipped,
    if_less,
    power_of_two,
)
from laguerre_lab.algorithms.kernels.pair_functions import exp, log, spread

# Past this logarithm the weight outweighs any polynomial and norm, and the result is 0 or inf.
_OVERWHELMING = 2.0**38
# 64 u**2: the relative error of `exp`, and of a logarithm in pairs, which `exp` makes absolute.
_ERROR = 2.0**-100


@inline
def _log_decay(x: Lanes) -> dd.Pair:
    return clipped(-0.5 * x, _OVERWHELMING), broadcast(0.0)


@kernel
def decays(points: Doubles) -> Balls:
    """Return exp(-x/2)."""
    table = np.empty((4, len(points)))
    for start in range(0, len(points), WIDTH):
        (high, low), power = exp(_log_decay(read(points, 0, len(points), start)))
        write_ball(table, start, (high, low, high * _ERROR, power))
    return table


@kernel
def half_powers(alphas: Doubles, points: Doubles, decaying: bool) -> Balls:
    """Return x^(alpha/2) for x >= 0, times exp(-x/2) if `decaying`."""
    table = np.empty((4, len(points)))
    for start in range(0, len(points), WIDTH):
        x = read(points, 0, len(points), start)
        logarithm = _log_half_power(read(alphas, 0, len(alphas), start), x)
        error = _ERROR * (1.0 + abs(logarithm[0]))
        if decaying:
            logarithm = dd.add(logarithm, _log_decay(x))
            error = error + _ERROR * abs(logarithm[0])
        (high, low), power = exp(logarithm)
        # An overwhelming weight leaves no digits to be wrong.
        error = if_less(abs(logarithm[0]), _OVERWHELMING / 2, error, _ERROR)
        write_ball(table, start, (high, low, high * error, power))
    return table


@inline
def _log_half_power(alpha: Lanes, x: Lanes) -> dd.Pair:
    zero = broadcast(0.0)
    moved = if_less(x, 2.0**-500, -600.0, if_less(2.0**500, x, 600.0, zero))
    whole = dd.multiply((moved, zero), spread(dd.LN2[0], dd.LN2[1]))
    log_x = dd.add(whole, log((x * power_of_two(-moved), zero)))
    high, low = dd.multiply((0.5 * alpha, zero), log_x)
    at_zero = if_less(0.0, alpha, -_OVERWHELMING, if_less(alpha, 0.0, _OVERWHELMING, zero))
    return if_less(0.0, x, high, at_zero), if_less(0.0, x, low, zero)

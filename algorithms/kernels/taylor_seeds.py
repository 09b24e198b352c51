"""The seeds that cut a rule into stretches: where they lie, v and v' there, and the roots below.

With rise = alpha + 1, P_k = k! L_k and E_k = P_k - (k + alpha) P_{k-1}, the recurrence is

    E_{k+1} = k E_k - x P_k,        P_{k+1} = (k + rise) P_k + E_{k+1},        x P_n' = n E_n.

Here x is only ever a factor, so pairs lose nothing at a small x or at alpha near -1. The changes
of sign in P_0, ..., P_n count the roots below x, which is Sturm's theorem. A seed holds

    v = x^(rise/2) exp(-x/2) P_n / sqrt(n! Gamma(n + rise)),

which is of moderate size between the turning points, times -1 for each root below.
"""

import math
from typing import Any

from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import LN2, Pair, fma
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
    exp,
    log,
    normalised,
    plus,
    plus_product,
    scaled,
    spread,
    store_pair,
    times,
)
from laguerre_lab.algorithms.kernels.taylor_stops import REACH

SEEDS = 16  # a multiple of WIDTH, and the same on every CPU, so that the bits are too
# The rows of the table of seeds. A pair takes two. A last column repeats the last seed, so that
# every lane has a next one.
ROW = SEEDS + 1
PLACE, ROOTS_BELOW, VALUE, SLOPE, SIZE = (row * ROW for row in (0, 1, 2, 4, 6))

_GROUP = 16  # degrees between two rescalings; P grows by less than 2**27 a degree
_CELLS = 256  # at least, in the sum that estimates the march's steps
_STEPS_A_ROOT = 2  # near the ends of a rule


@kernel
def place_seeds(n: int, rise: float, seeds: NDArray[Any]) -> None:
    """Place the seeds from below the first root to above the last, about equally many steps apart.

    No root lies outside the turning points, where q = 0, nor below rise / n. Only arithmetic and
    square roots are used, since other functions round differently from machine to machine.
    """
    constant, nu = rise / 2 * (1 - rise / 2), n + rise / 2
    last = 2 * (nu + math.sqrt(nu * nu + constant))
    first = max(-4 * constant / last, rise / (2 * n))
    between = math.inf
    for _ in range(2):  # the first pass only adds up the steps
        x, steps, placed = first, 0.0, 1
        while x < last:
            cell = min(REACH * x, (last - first) / _CELLS)
            middle = x + cell / 2
            roots = math.sqrt(abs(constant + middle * (nu - middle / 4))) / (math.pi * middle)
            density = 1 / (REACH * middle) + _STEPS_A_ROOT * roots
            x, steps = x + cell, steps + density * cell
            if placed < SEEDS - 1 and steps > placed * between:
                seeds[PLACE + placed] = x - (steps - placed * between) / density
                placed += 1
        between = steps / (SEEDS - 1)
    seeds[PLACE], seeds[PLACE + SEEDS - 1] = first, last


@kernel
def fill_seeds(n: int, rise: Pair, log_norm: Pair, norm_power: int, seeds: NDArray[Any]) -> None:
    """Fill in the rest of the table, given n! Gamma(n + rise) = exp(log_norm) 2**norm_power."""
    zero, half = broadcast(0.0), broadcast(0.5)
    for lane in range(0, SEEDS, WIDTH):
        x = load(seeds, PLACE + lane)
        p, e, power, roots_below, sign = _recur(n, rise, x)
        minus_x, wide_rise = (-x, zero), spread(rise[0], rise[1])
        logarithm = plus(minus_x, spread(-log_norm[0], -log_norm[1]))
        logarithm = plus_product(logarithm, (2 * power - norm_power, zero), spread(LN2[0], LN2[1]))
        logarithm = plus_product(logarithm, wide_rise, log((x, zero)))
        factor, factor_power = exp(scaled(normalised(logarithm), half))
        factor = scaled(factor, sign * power_of_two(factor_power))
        x_slope = times(scaled(normalised(plus(wide_rise, minus_x)), half), p)
        x_slope = normalised(plus_product(x_slope, spread(float(n), 0.0), e))
        store(seeds, ROOTS_BELOW + lane, roots_below)
        store_pair(seeds, VALUE + lane, ROW, normalised(times(factor, p)))
        store_pair(seeds, SLOPE + lane, ROW, dd.divide(times(factor, x_slope), (x, zero)))
    for row in range(0, SIZE, ROW):
        seeds[row + SEEDS] = seeds[row + SEEDS - 1]


@inline
def _recur(n: int, rise: Pair, x: Lanes) -> tuple[Pair, Pair, Lanes, Lanes, Lanes]:
    """Return P_n and E_n, the power of two taken out of them, the roots below x and P_n's sign."""
    zero = broadcast(0.0)
    p, e, power = spread(1.0, 0.0), (zero, zero), zero
    sign, agreements, k = p[0], zero, 0.0
    for first in range(0, n, _GROUP):
        for _ in range(min(_GROUP, n - first)):
            high, error = dd.two_sum(rise[0], k)
            e = plus_product(times(spread(k, 0.0), e), (-x, zero), p)
            p = plus_product(e, spread(high, error + rise[1]), p)
            sign, before = if_less(p[0], -p[1], -1.0, 1.0), sign
            agreements, k = fma(sign, before, agreements), k + 1.0
        p, e = normalised(p), normalised(e)
        excess = exponent(abs(p[0]) + abs(e[0]))
        p, e = scaled(p, power_of_two(-excess)), scaled(e, power_of_two(-excess))
        power = power + excess
    return p, e, power, 0.5 * (k - agreements), sign

"""A Gauss or Radau rule, by marching along Laguerre's equation from root to root.

The stages are joined in Python: numba would compile each again inside a kernel that called it.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels.double_double import LN2, Pair, pair_of
from laguerre_lab.algorithms.kernels.lanes import WIDTH
from laguerre_lab.algorithms.kernels.taylor_gammas import gammas
from laguerre_lab.algorithms.kernels.taylor_march import march
from laguerre_lab.algorithms.kernels.taylor_seeds import (
    ROOTS_BELOW,
    SEEDS,
    SIZE,
    fill_seeds,
    place_seeds,
)
from laguerre_lab.algorithms.kernels.taylor_weights import finish, weight_from_log

_WIDEST_GAP = 2.0**-68  # between a stretch and the next seed; 0.01 ulp is at least 2**-60
_LN2 = sum(map(Fraction, LN2), Fraction(0))


class _Gammas(NamedTuple):
    """What `gammas` gives for one z."""

    log_gamma: Pair
    log_fraction: Pair
    power: int


def taylor_rule(points: int, alpha: float, radau: bool, normalized: bool) -> NDArray[Any]:
    """Return the rows x, w, w exp(x) and log w."""
    n = points - radau
    rise = _sum(alpha, 1 + radau)  # of the polynomial that gives the free nodes
    of_one, of_rise, of_mass = _gammas(n, (1.0, 0.0), rise, _sum(alpha, 1))
    table = np.ones((4, -(-points // WIDTH) * WIDTH))
    if n:
        log_norm = _sum(*of_one.log_fraction, *of_rise.log_fraction, *of_rise.log_gamma)
        seeds = np.empty(SIZE)
        place_seeds(n, rise[0], seeds)
        fill_seeds(n, rise, log_norm, of_one.power + of_rise.power, seeds)
        _find_roots(n, rise, seeds, table, int(radau))
        finish(table, alpha, of_mass.log_gamma if normalized else (0.0, 0.0))
    if radau:  # the weight at 0 is Gamma(alpha + 1) n! / (rise)_n
        whole, (high, low) = pair_of(_LN2 * (of_one.power - of_rise.power)), of_rise.log_fraction
        share = _sum(*whole, *of_one.log_fraction, -high, -low)
        logarithm = share if normalized else _sum(*share, *of_mass.log_gamma)
        weight = weight_from_log(logarithm)
        table[:, 0] = 0.0, weight, weight, logarithm[0]
    return table[:, :points]


def _find_roots(n: int, rise: Pair, seeds: NDArray[Any], table: NDArray[Any], first: int) -> None:
    """Fill the table as `march` does, and refuse unless its stretches join up and hold n roots."""
    gaps = np.empty(SEEDS)
    march(n, rise, seeds, table, first, gaps)
    spans_all_roots = seeds[ROOTS_BELOW] == 0 and seeds[ROOTS_BELOW + SEEDS - 1] == n
    if not (spans_all_roots and gaps.max() <= _WIDEST_GAP):
        raise ArithmeticError("the stretches of the Taylor march do not meet")


def _gammas(n: int, *arguments: Pair) -> list[_Gammas]:
    rows = np.ones((5, WIDTH))
    rows[1] = 0.0
    rows.T[: len(arguments), :2] = arguments
    gammas(n, rows)
    columns = rows.T[: len(arguments)].tolist()
    return [_Gammas(tuple(c[:2]), tuple(c[2:4]), int(c[4])) for c in columns]


def _sum(*terms: float) -> Pair:
    """Return the pair nearest to the sum."""
    high = math.fsum(terms)
    return high, math.fsum((*terms, -high))

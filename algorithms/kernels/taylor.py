"""A Gauss or Radau rule, by marching along Laguerre's equation from root to root.

The stages are joined in Python: numba would compile each again inside a kernel that called it.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels.double_double import Pair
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


def taylor_rule(points: int, alpha: float, radau: bool, normalized: bool) -> NDArray[Any]:
    """Return the rows x, w, w exp(x) and log w."""
    n = points - radau
    rise = _sum(alpha, 1 + radau)  # of the polynomial that gives the free nodes
    log_norm, norm_power, log_mass, log_share = gammas(n, alpha, rise)
    table = np.ones((4, -(-points // WIDTH) * WIDTH))
    if n:
        seeds = np.empty(SIZE)
        place_seeds(n, rise[0], seeds)
        fill_seeds(n, rise, log_norm, norm_power, seeds)
        _find_roots(n, rise, seeds, table, int(radau))
        finish(table, alpha, log_mass if normalized else (0.0, 0.0))
    if radau:  # the node 0 has the share n! / (rise)_n of the mass Gamma(alpha + 1)
        logarithm = log_share if normalized else _sum(*log_share, *log_mass)
        weight = weight_from_log(logarithm)
        table[:, 0] = 0.0, weight, weight, logarithm[0]
    return table[:, :points]


def _find_roots(n: int, rise: Pair, seeds: NDArray[Any], table: NDArray[Any], first: int) -> None:
    """Fill the table as `march` does, and refuse unless its stretches join up and hold n roots."""
    gaps = np.empty(SEEDS)
    march(n, rise, seeds, table, first, gaps)
    spans_all_roots = seeds[ROOTS_BELOW] == 0 and seeds[ROOTS_BELOW + SEEDS - 1] == n
    if not (spans_all_roots and all(gap <= _WIDEST_GAP for gap in gaps.tolist())):
        raise ArithmeticError("the stretches of the Taylor march do not meet")


def _sum(*terms: float) -> Pair:
    """Return the pair nearest to the sum."""
    high = math.fsum(terms)
    return high, math.fsum((*terms, -high))

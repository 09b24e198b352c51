"""A Gauss or Radau rule, by marching along Laguerre's equation from root to root.

The stages are joined in Python: numba would compile each again inside a kernel that called it.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.lanes import WIDTH
from laguerre_lab.algorithms.kernels.taylor_march import march
from laguerre_lab.algorithms.kernels.taylor_start import first_stop, log_constants
from laguerre_lab.algorithms.kernels.taylor_stops import find_stops
from laguerre_lab.algorithms.kernels.taylor_weights import finish


def taylor_rule(points: int, alpha: float, radau: bool, normalized: bool) -> NDArray[Any]:
    """Return the rows x, w, w exp(x) and log w."""
    n = points - radau
    rise = dd.two_sum(alpha, 1.0 + radau)  # of the polynomial that gives the free nodes
    padded = -(-points // WIDTH) * WIDTH
    table, powers = np.ones((4, padded)), np.zeros(padded)
    start, constant, nu, value, slope = first_stop(max(n, 1), rise)
    log_k, first_weight, first_log = log_constants(n, alpha, rise, start, normalized)
    stops, is_root = find_stops(n, constant[0], nu[0], start, slope[0] / value[0])
    march(stops, is_root, constant, nu, value, slope, table, powers, int(radau))
    finish(table, powers, alpha, log_k)
    if radau:
        table[:, 0] = 0.0, first_weight, first_weight, first_log
    return table[:, :points]

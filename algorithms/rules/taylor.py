"""Rules right to the last bit in O(n) time: the default method. The work is in `kernels`."""

from functools import partial

import numpy as np

from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.rules import error_limits
from laguerre_lab.algorithms.rules.limits import check_limits
from laguerre_lab.algorithms.rules.rule import Rule
from laguerre_lab.algorithms.rules.small_logs import precise_log_weight
from laguerre_lab.algorithms.sources import OURS

MAX_POINTS = 10**7

_TAYLOR = partial(
    algorithm, name="taylor", source=OURS, dtypes=["float64"], accuracy=error_limits.TAYLOR
)


@_TAYLOR(quantity="gauss")
def gauss_taylor(points: int, alpha: float, *, normalized: bool = False) -> Rule:
    """March from root to root by Taylor series in double-double."""
    return _rule(points, float(alpha), False, normalized)


@_TAYLOR(quantity="radau")
def radau_taylor(points: int, alpha: float, *, normalized: bool = False) -> Rule:
    """March from root to root by Taylor series in double-double."""
    return _rule(points, float(alpha), True, normalized)


def _rule(points: int, alpha: float, radau: bool, normalized: bool) -> Rule:
    check_limits(points, alpha, MAX_POINTS)
    from laguerre_lab.algorithms.kernels.taylor import taylor_rule

    rule = Rule(*taylor_rule(int(points), alpha, radau, bool(normalized)))
    # The error of a log weight is absolute. Its bound here covers the seeds, the steps and the log
    # gammas, and is over ten times the largest measured at a weight near 1. 2**61 times it leaves
    # under 0.004 ulp.
    smallest_trusted = 2.0**61 * 2.0**-98 * (points + 4096 + 8 * abs(alpha))
    for at in np.flatnonzero(abs(rule.log_weights) < smallest_trusted):
        node = float(rule.nodes[at])
        rule.log_weights[at] = precise_log_weight(int(points), alpha, node, radau, normalized)
    return rule

"""The ends of the interval that a family's roots come to fill.

No degree's roots reveal them. They are the limits, as k grows, of d_k ± (β_k + β_{k+1}), where d
and β are the diagonals of the Jacobi matrix: ±1 for Jacobi's, and 0 and ∞ for Laguerre's. A user's
coefficients may be dear at a huge k, so the limits are extrapolated from moderate ones.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import mpmath

from laguerre_lab.harness.families.derived.coefficients import exactly
from laguerre_lab.harness.points.region import Interval
from laguerre_lab.references.recurrence import Recurrence

_DEGREES = [2**power for power in range(5, 13)]
_SETTLED = 1e-11
_SIMPLEST = 1000  # denominator


def support_of(recurrence: Recurrence, parameter_sets: Sequence[Sequence[Any]]) -> Interval:
    """An end that does not settle, or that moves with the parameters, is taken as infinite."""
    ends = []
    for side in (-1, 1):
        limits = {_limit(recurrence, exactly(own), side) for own in parameter_sets}
        ends.append(limits.pop() if len(limits) == 1 else side * math.inf)
    low, high = ends if ends[0] < ends[1] else (-math.inf, math.inf)  # the roots may only crowd
    return Interval(low, high, with_low=math.isfinite(low), with_high=math.isfinite(high))


def _limit(recurrence: Recurrence, parameters: tuple[Fraction, ...], side: int) -> float:
    context = mpmath.MPContext()
    context.prec = 128

    def edge(k: int) -> Any:
        rows = [recurrence.row(j, parameters) for j in (k - 1, k, k + 1)]
        a, b, c = ([context.mpf(row[place]) / row[3] for row in rows] for place in range(3))
        beside = (context.sqrt(abs(c[j] / (a[j] * a[j - 1]))) for j in (1, 2))
        return -b[1] / a[1] + side * sum(beside)

    try:
        estimates = list(map(edge, _DEGREES))
    except (ValueError, ZeroDivisionError):  # a finite family
        return side * math.inf
    # Richardson's table, in powers of 1/k.
    for order in range(1, len(estimates)):
        if abs(estimates[-1] - estimates[-2]) < _SETTLED * max(abs(estimates[-1]), 1):
            return _simplified(float(estimates[-1]))
        pairs = pairwise(estimates)
        estimates = [finer + (finer - coarser) / (2**order - 1) for coarser, finer in pairs]
    return side * math.inf


def _simplified(end: float) -> float:
    simple = float(Fraction(end).limit_denominator(_SIMPLEST))
    return simple if abs(simple - end) < 10 * _SETTLED else float(f"{end:.12g}")

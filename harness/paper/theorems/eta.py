"""Choosing eta. Floats find the candidates; the hypotheses are then tested exactly."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial

from laguerre_lab.harness.paper.theorems.statements import (
    PAPER_ETA,
    SECOND_BRANCH_WIDTH,
    Terms,
    Theorem,
    first_branch_ceiling,
)

# With no zeta, the bound falls as eta tends to 0. Below this it no longer changes visibly.
_SMALLEST = 2.0**-40
_GOLDEN = (5**0.5 - 1) / 2


def _float_below(number: Fraction) -> float:
    """Return a float just under the number, or the number itself if it is a float."""
    nearest = float(number)
    return nearest if nearest <= number else math.nextafter(nearest, -math.inf)


def _second_branch(alpha: Fraction, x: Fraction) -> tuple[float, float] | None:
    ceiling = first_branch_ceiling(alpha, x)
    if alpha < 0 or ceiling + SECOND_BRANCH_WIDTH <= 0:
        return None
    high = math.nextafter(_float_below(ceiling + SECOND_BRANCH_WIDTH), 0)
    low = math.nextafter(_float_below(max(ceiling, Fraction(0))), math.inf)
    return max(low, min(_SMALLEST, high)), high


def covered(alpha: Fraction, x: Fraction) -> bool:
    """Say whether some eta puts the point inside some theorem's hypotheses."""
    reach = first_branch_ceiling(alpha, x) + (SECOND_BRANCH_WIDTH if alpha >= 0 else 0)
    return alpha > -1 and x > 0 and reach > 0


class Etas:
    """The admissible values of eta, for one theorem at one point."""

    def __init__(self, theorem: Theorem, alpha: Fraction, x: Fraction) -> None:
        self._theorem = theorem
        self._alpha, self._x = float(alpha), max(float(x), 1e-200)  # x only scales it down there
        self._span = _second_branch(alpha, x)
        #: The branch that an eta falls in, or None. It is decided exactly.
        self.branch = cache(lambda eta: theorem.branch(alpha, x, Fraction(eta)))
        # In the first branch the bound only falls with eta.
        ends = [float(PAPER_ETA), _float_below(first_branch_ceiling(alpha, x)), *(self._span or ())]
        self._ends = [eta for eta in ends if self.branch(eta)]

    def least(self, n: int, e1: float, zeta: float) -> float | None:
        """Return the eta with the least bound. Only the ratio of e1 to zeta matters."""
        alpha, x = self._alpha, self._x
        rise = math.lgamma(n + 2 + alpha) - math.lgamma(2 + alpha)

        def bound(branch: int, eta: float) -> float:
            base = max(3 - alpha - x - eta, 0.5)
            beta = math.exp(rise - math.lgamma(n + base) + math.lgamma(base))
            return self._theorem.bound(branch, Terms(n, alpha, x, eta, beta, e1, zeta))

        inner = [_minimum(partial(bound, 2), *self._span)] if self._span else []
        bounds = {eta: bound(at, eta) for eta in self._ends + inner if (at := self.branch(eta))}
        return min(bounds, key=bounds.__getitem__, default=None)


def _minimum(function: Callable[[float], float], low: float, high: float) -> float:
    """Golden-section search in log eta. SciPy's takes ten times as long, and this is per row."""
    if low <= 0:
        return high
    start, end = math.log(low), math.log(high)
    left, right = end - _GOLDEN * (end - start), start + _GOLDEN * (end - start)
    at_left, at_right = function(math.exp(left)), function(math.exp(right))
    while end - start > 1e-4:
        if at_left < at_right:
            end, right, at_right = right, left, at_left
            left = end - _GOLDEN * (end - start)
            at_left = function(math.exp(left))
        else:
            start, left, at_left = left, right, at_right
            right = start + _GOLDEN * (end - start)
            at_right = function(math.exp(right))
    return math.exp(left)

"""Choosing eta. The hypotheses are tested exactly, and floats find the least bound among them."""

import decimal
import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.fused_emulation import Floats
from laguerre_lab.harness.paper.theorems import statements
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
_SECTIONS = 27  # they narrow the widest span of log eta to 1e-4
# Sums of floats are exact in it.
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


class Choice(NamedTuple):
    """An eta for each case, with its branch and its bound. The branch is 0 where there is none."""

    eta: Floats
    branch: NDArray[np.int64]
    bound: Floats


def _exactly(number: Any) -> Decimal:
    numerator, denominator = number.as_integer_ratio()
    places = denominator.bit_length() - 1
    return Decimal(numerator * 5**places).scaleb(-places)


def covered(alpha: Any, xs: Floats) -> NDArray[np.bool_]:
    """Say for each x whether some eta puts it inside some theorem's hypotheses."""
    with decimal.localcontext(_EXACT):
        width = SECOND_BRANCH_WIDTH if alpha >= 0 else 0
        limit = first_branch_ceiling(_exactly(alpha), Decimal(0)) + width
        return np.array([alpha > -1 and 0 < x < 3 and _exactly(x) < limit for x in xs], bool)


def _float_below(number: Decimal) -> float:
    """Return a float just under the number, or the number itself if it is a float."""
    nearest = float(number)
    return nearest if Decimal(nearest) <= number else math.nextafter(nearest, -math.inf)


def _ends(alpha: Decimal, x: Decimal) -> list[float]:
    """Return the paper's eta, the first branch's last, and the two ends of the second branch."""
    ceiling = first_branch_ceiling(alpha, x)
    last = _float_below(ceiling)  # in the first branch the bound only falls with eta
    high = math.nextafter(_float_below(ceiling + SECOND_BRANCH_WIDTH), 0)
    low = math.nextafter(max(last, 0), math.inf)
    return [float(PAPER_ETA), last, max(low, min(_SMALLEST, high)), high]


class Etas:
    """The admissible values of eta at some points, which share alpha and are all `covered`."""

    def __init__(self, degrees: NDArray[np.int64], alpha: Any, xs: Floats) -> None:
        distinct, of_point = np.unique(xs, return_inverse=True)
        with decimal.localcontext(_EXACT):
            shift, points = _exactly(alpha), list(map(_exactly, distinct))
            ends = [_ends(shift, x) for x in points]
            tried = [
                (x, Decimal(eta)) for x, etas in zip(points, ends, strict=True) for eta in etas
            ]
            self._branches = {
                decide: np.reshape([decide(shift, *pair) or 0 for pair in tried], (-1, 4))[
                    of_point
                ].T
                for decide in {theorem.branch for theorem in statements.THEOREMS}
            }
        self._ends = np.array(ends)[of_point].T
        self._n, self._alpha = degrees - 1.0, float(alpha)
        self._x = np.maximum(xs.astype(float), 1e-200)  # down there, x only scales the bound
        self._rise = _log_rising(2 + self._alpha, self._n)

    @np.errstate(all="ignore")
    def choose(self, theorem: Theorem, e1: Floats, zeta: Floats) -> tuple[Choice, Choice]:
        """Return the paper's eta, and that with the least bound. The last axis is the points."""

        def bound(branch: int, eta: Floats) -> Floats:
            beta = self._beta(eta) if branch == 2 else None
            return theorem.bound(branch, Terms(self._n, self._alpha, self._x, eta, beta, e1, zeta))

        def choice(eta: Floats, branch: NDArray[np.int64]) -> Choice:
            bounds = np.select([branch == 1, branch == 2], [bound(1, eta), bound(2, eta)], np.inf)
            return Choice(*np.broadcast_arrays(eta, branch, bounds))

        branches = self._branches[theorem.branch]
        choices = list(map(choice, self._ends, branches))
        # The second branch is an interval, so what lies between two of its etas is in it too.
        spanned = (branches[2:] == 2).all(axis=0)
        if spanned.any():
            inner = _minimum(lambda eta: bound(2, eta), *self._ends[2:])
            choices.append(choice(inner, np.where(spanned, 2, 0)))
        least = choices[0]
        for other in choices[1:]:
            better = (other.branch > 0) & ((other.bound < least.bound) | (least.branch == 0))
            least = Choice(*(np.where(better, *pair) for pair in zip(other, least, strict=True)))
        return choices[0], least

    def _beta(self, eta: Floats) -> Floats:
        base = np.maximum(3 - self._alpha - self._x - eta, 0.5)
        return np.exp(self._rise - _log_rising(base, self._n))


def _log_rising(base: Any, n: Floats) -> Floats:
    from scipy.special import gammaln

    return gammaln(base + n) - gammaln(base)


def _minimum(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Golden-section search in log eta, for all cases at once."""
    # The bracket runs from `near` to `far`, either way round, with `best` on its near side.
    near, far = np.log(low), np.log(high)
    best = far - _GOLDEN * (far - near)
    least = function(np.exp(best))
    for _ in range(_SECTIONS):
        trial = near + _GOLDEN * (far - near)
        value = function(np.exp(trial))
        better = value < least
        near, far = np.where(better, best, trial), np.where(better, far, near)
        best, least = np.where(better, trial, best), np.where(better, value, least)
    return np.clip(np.exp(best), low, high)

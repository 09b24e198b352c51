"""The two theorems: their hypotheses and their bounds.

Both concern e_{n+1} = (2n + alpha + 1 - x)/(n + 1) e_n - (n + alpha)/(n + 1) e_{n-1} + zeta_n
with e_0 = 0. Here n is the paper's: a bound is on the error at degree n + 1.

The paper leaves out x > 0, without which the energy is not a norm. We require it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

PAPER_ETA = Decimal("0.25")
SECOND_BRANCH_WIDTH = Decimal("1.5")


class Terms(NamedTuple):
    """What a bound is made of: Decimals, or arrays of floats."""

    n: Any
    alpha: Any
    x: Any
    eta: Any
    beta: Any  # beta_n, in the second branch
    e1: Any
    zeta: Any  # the largest |zeta_s|


class Case(NamedTuple):
    """Sizes of e_1 and zeta, with the error and the energy that came of them."""

    e1: Any
    zeta: Any
    error: Any
    energy: Any


def first_branch_ceiling(alpha: Decimal, x: Decimal) -> Decimal:
    """Return 1 - 2 alpha - x, the value of eta at which the branches meet."""
    return 1 - 2 * alpha - x


def _common(alpha: Decimal, x: Decimal, eta: Decimal) -> bool:
    return alpha > -1 and x > 0 and eta > 0 and 3 - alpha - x - eta > 0


def _energy_branch(alpha: Decimal, x: Decimal, eta: Decimal) -> int | None:
    slack = first_branch_ceiling(alpha, x) - eta
    if not _common(alpha, x, eta):
        return None
    if slack >= 0:
        return 1
    return 2 if alpha >= 0 and slack > -SECOND_BRANCH_WIDTH else None


def _pointwise_branch(alpha: Decimal, x: Decimal, eta: Decimal) -> int | None:
    slack = first_branch_ceiling(alpha, x) - eta
    if not _common(alpha, x, eta):
        return None
    if alpha <= PAPER_ETA and x < PAPER_ETA and eta == PAPER_ETA:
        return 1
    return 2 if alpha >= 0 and -SECOND_BRANCH_WIDTH <= slack < 0 else None


def beta(n: int, alpha: Decimal, x: Decimal, eta: Decimal) -> Decimal:
    """Return beta_n, the paper's ratio of gamma functions, as a product."""
    above, below, product = 1 + alpha, 2 - alpha - x - eta, Decimal(1)
    for k in range(1, n + 1):
        product *= (k + above) / (k + below)
    return product


def _root(number: Any) -> Any:
    return number.sqrt() if isinstance(number, Decimal) else number**0.5


def energy(degree: Any, alpha: Any, x: Any, error: Any, change: Any) -> Any:
    """Return E = x e^2 + (degree + alpha) (e - the e before)^2."""
    return x * error**2 + (degree + alpha) * change**2


def _energy_bound(branch: int, terms: Terms) -> Any:
    n, alpha, x, eta, beta, e1, zeta = terms
    first = energy(1, alpha, x, e1, e1)
    if branch == 1:
        return first + (n + 1) * (n + 2) * (2 * n + 3) / (6 * eta) * zeta**2
    return beta * first + ((n - 3) * (n + 1) ** 2 + 29 * beta) / eta * zeta**2


def _sharp_bound(branch: int, terms: Terms) -> Any:
    n, alpha, x, eta, beta, e1, zeta = terms
    if branch == 1:
        inside = (1 + alpha + x) * e1**2 + 2 * (n + 1) * (n + 2) * (2 * n + 3) * zeta**2 / 3
    else:
        inside = (
            beta * (1 + alpha + x) * e1**2 + (29 * beta + (n - 3) * (n + 1) ** 2) / eta * zeta**2
        )
    return _root(inside / x)


def _simple_bound(branch: int, terms: Terms) -> Any:
    n, _, x, eta, beta, e1, zeta = terms
    one = x / x
    if branch == 1:
        factor = 2 + 2 * _root(one * (n + 2) ** 3 / 3)
    else:
        factor = 2 * _root(beta) + (11 * _root(beta) / 2 + _root(one * n) * (n + 1)) / _root(eta)
    return factor * np.maximum(abs(e1), zeta) / _root(x)


@dataclass(frozen=True)
class Theorem:
    check: str
    on_energy: bool  # it bounds E, and not |e|
    branch: Callable[[Decimal, Decimal, Decimal], int | None]  # None outside the hypotheses
    bound: Callable[[int, Terms], Any]

    def observed(self, case: Case) -> Any:
        return case.energy if self.on_energy else case.error


THEOREMS = (
    Theorem("energy", True, _energy_branch, _energy_bound),
    Theorem("pointwise_sharp", False, _pointwise_branch, _sharp_bound),
    Theorem("pointwise_simple", False, _pointwise_branch, _simple_bound),
)

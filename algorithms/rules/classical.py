"""The paper's rules: eigenvalues of the Jacobi matrix, and Newton's method from them.

All take O(n^2) time. A Radau rule is 0 followed by the Gauss nodes for n - 1 and alpha + 1.
"""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import TypeAlias

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.recurrences.adaptive import scaled_states
from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.algorithms.registry import algorithm, largest_degree
from laguerre_lab.algorithms.rules import error_limits
from laguerre_lab.algorithms.rules.limits import check_limits
from laguerre_lab.algorithms.rules.rule import Rule
from laguerre_lab.algorithms.rules.weights import Wide, rule_from_slopes
from laguerre_lab.algorithms.sources import HUANG_YU

# Eigenvalues have at least 6 digits at these sizes, and each step doubles them.
_NEWTON_STEPS = 2

#: (n, alpha, x) to L_n, x L_n' and the power of e by which both are to be multiplied.
Evaluator: TypeAlias = Callable[[int, Number, Number], tuple[Number, Number, Number]]


def _by_standard(n: int, alpha: Number, x: Number) -> tuple[Number, Number, Number]:
    previous, value = islice(standard(alpha, x), n - 1, n + 1)
    return value, n * value - (n + alpha) * previous, np.zeros_like(x)


def _by_modified(n: int, alpha: Number, x: Number) -> tuple[Number, Number, Number]:
    # Algorithm 1 stops rescaling once it has paid x/2, too soon for a large alpha. Only the
    # amount paid matters here, so its debt is a whole number that never runs out.
    debt = np.full_like(x, largest_degree(x.dtype))
    value, step, owed, _ = next(islice(scaled_states(alpha, x, debt, floor=True), n - 1, None))
    return value, (n + alpha) * step - alpha * value, debt - owed


def _eigenvalues(n: int, alpha: Number) -> Number:
    from scipy.linalg import eigvalsh_tridiagonal

    k = np.arange(n, dtype=type(alpha))
    diagonal, beside = 2 * k + alpha + 1, np.sqrt(k[1:] * (k[1:] + alpha))
    return eigvalsh_tridiagonal(diagonal, beside, lapack_driver="sterf")


def _newton(n: int, alpha: Number, evaluate: Evaluator) -> Number:
    # The start is found in float64 for every type, so that the steps alone set the accuracy.
    x = _eigenvalues(n, np.float64(alpha)).astype(type(alpha))
    # Near alpha = -1 the first eigenvalue has no correct digit, but these bounds are tight.
    x[0] = np.clip(x[0], (alpha + 1) / n, (alpha + 1) * (alpha + 2) / (n + alpha + 1))
    for _ in range(_NEWTON_STEPS):
        value, x_slope, _ = evaluate(n, alpha, x)
        x = x - x * (value / x_slope)
    return x


def rule_through(
    points: int, alpha: Number, evaluate: Evaluator, *, newton: bool, radau: bool, normalized: bool
) -> Rule:
    """Return the rule whose weights, and any Newton steps, come from that evaluator."""
    check_limits(points, alpha)
    alpha = alpha if isinstance(alpha, np.floating) else np.float64(alpha)
    n, shifted = points - radau, alpha + radau
    x = x_slope = power = np.empty(0, type(alpha))
    with np.errstate(all="ignore"):
        if n:
            x = _newton(n, shifted, evaluate) if newton else _eigenvalues(n, shifted)
            _, x_slope, power = evaluate(n, shifted, x)
        slope = Wide(x_slope, power)
        return rule_from_slopes(points, alpha, x, slope, radau=radau, normalized=normalized)


_NEWTON_TYPES = ["float32", "float64", "longdouble"]
_method = partial(algorithm, source=HUANG_YU, dtypes=_NEWTON_TYPES)
_EIGENVALUE = partial(
    _method, name="eigenvalue", dtypes=["float32", "float64"], accuracy=error_limits.EIGENVALUE
)
_NEWTON_STANDARD = partial(_method, name="newton_standard", accuracy=error_limits.NEWTON_STANDARD)
_NEWTON_MODIFIED = partial(_method, name="newton_modified", accuracy=error_limits.NEWTON_MODIFIED)


@_EIGENVALUE(quantity="gauss")
def gauss_eigenvalue(points: int, alpha: Number, *, normalized: bool = False) -> Rule:
    """Take the nodes as LAPACK's eigenvalues, and the weights through Algorithm 1."""
    return rule_through(
        points, alpha, _by_modified, newton=False, radau=False, normalized=normalized
    )


@_EIGENVALUE(quantity="radau")
def radau_eigenvalue(points: int, alpha: Number, *, normalized: bool = False) -> Rule:
    """Take the nodes as LAPACK's eigenvalues, and the weights through Algorithm 1."""
    return rule_through(
        points, alpha, _by_modified, newton=False, radau=True, normalized=normalized
    )


@_NEWTON_STANDARD(quantity="gauss")
def gauss_newton_standard(points: int, alpha: Number, *, normalized: bool = False) -> Rule:
    """Refine the eigenvalues through the three-term recurrence, which can overflow."""
    return rule_through(
        points, alpha, _by_standard, newton=True, radau=False, normalized=normalized
    )


@_NEWTON_STANDARD(quantity="radau")
def radau_newton_standard(points: int, alpha: Number, *, normalized: bool = False) -> Rule:
    """Refine the eigenvalues through the three-term recurrence, which can overflow."""
    return rule_through(points, alpha, _by_standard, newton=True, radau=True, normalized=normalized)


@_NEWTON_MODIFIED(quantity="gauss")
def gauss_newton_modified(points: int, alpha: Number, *, normalized: bool = False) -> Rule:
    """Refine the eigenvalues through Algorithm 1, rescaled by whole powers of e."""
    return rule_through(
        points, alpha, _by_modified, newton=True, radau=False, normalized=normalized
    )


@_NEWTON_MODIFIED(quantity="radau")
def radau_newton_modified(points: int, alpha: Number, *, normalized: bool = False) -> Rule:
    """Refine the eigenvalues through Algorithm 1, rescaled by whole powers of e."""
    return rule_through(points, alpha, _by_modified, newton=True, radau=True, normalized=normalized)

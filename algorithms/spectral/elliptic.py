"""The Laguerre spectral solver for -u'' + gamma u = f on the half line."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from laguerre_lab.algorithms.spectral.control import TWO_DIGITS, AccuracyWarning, approximate
from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.galerkin import galerkin
from laguerre_lab.algorithms.spectral.panels import norm
from laguerre_lab.algorithms.spectral.parameters import degree, finite, is_auto, positive
from laguerre_lab.algorithms.spectral.pilot import Pilot, elliptic_pilot
from laguerre_lab.algorithms.spectral.problem import Problem
from laguerre_lab.algorithms.spectral.samples import Function, sample

# Times 1 / sqrt(gamma). The rounding errors of a shorter load spread that far, and swamp the norm.
SHORTEST = 1e-8


@np.errstate(under="ignore")
def solve_elliptic(
    f: Function | ArrayLike,
    *,
    gamma: float,
    n: int | str,
    beta: float | str = "auto",
    u0: float = 0.0,
    m: int | None = None,
    nodes: str = "gauss",
    tol: float | None = None,
) -> Expansion:
    """Solve −u″ + γu = f for x > 0, with u(0) = u0 and u → 0, by the paper's Galerkin method.

    The solution u_n is a series of exp(−βx/2)·L_k(βx), for k from 0 to n, with u_n(0) = u0. For
    each such series v with v(0) = 0, ∫ (u_n′·v′ + γ·u_n·v) dx = ∫ g·v dx, where g interpolates f.

    Arguments:
        f: A function of x ≥ 0, for arrays or only scalars. With no "auto" and no `tol`, it may be
            the values at the nodes instead, `gauss(m + 1).nodes / beta` or those of `radau`.
        gamma: The constant γ ≥ 0.
        n: The degree, or "auto" to raise it until the error is within `tol`.
        beta: The scaling factor β, or "auto" to seek the least L2 error.
        u0: The value at 0.
        m: The degree of the interpolant of f; by default n.
        nodes: Where f is interpolated: "gauss" or "radau".
        tol: The relative L2 error to meet. For n="auto" the default is 1e-12.

    Returns:
        An `Expansion`. With an "auto" or `tol`, an `AccuracyWarning` is issued if it misses `tol`
        or has under two right digits. Otherwise its error is not found until `error_estimate` is
        read.

    Limits:
        1 ≤ n ≤ 65,536, or 8,192 with an "auto". The error is estimated from samples of f, so a very
        narrow feature can be missed in silence. For γ = 0 a solution decays only if
        u0 = −∫ x·f(x) dx. Any other u0 is refused, or only warned of if f is given as values.

    Example:
        >>> from laguerre_lab.algorithms import solve_elliptic
        >>> u = solve_elliptic(lambda x: 0.0, gamma=4.0, n=8, u0=1.0)  # exp(-2x)
        >>> round(float(u(0.5)), 12)
        0.367879441171
    """
    gamma, u0 = _gamma(gamma), finite(u0, "u0")
    m = None if m is None else degree(m, "m")

    def pilot(f: Function) -> Pilot:
        found = elliptic_pilot(f, gamma, u0)
        if is_auto(beta, "beta"):
            _check_length(found.load_length, gamma)
        return found

    problem = Problem(f, nodes, m, lambda load, beta: galerkin(load, gamma, beta, u0), pilot)
    u = approximate(problem, n, beta, tol, least_n=1)
    was_checked = is_auto(n, "n") or is_auto(beta, "beta") or tol is not None
    if gamma == 0 and not was_checked:
        _check_decay(problem, u, u0)
    return u


def _gamma(value: float) -> float:
    gamma = finite(value, "gamma")
    if gamma < 0:
        raise ValueError(f"gamma must be 0 or positive, not {gamma}")
    return positive(gamma, "gamma") if gamma else 0.0


def _check_length(length: float, gamma: float) -> None:
    if gamma and length * math.sqrt(gamma) < SHORTEST:
        raise ValueError(
            f"f acts over a length of {length:.0e}, under {SHORTEST:.0e} / sqrt(gamma), "
            "which is too short for beta='auto'; give a number, or gamma=0"
        )


def _check_decay(problem: Problem, u: Expansion, u0: float) -> None:
    """Object if Poisson's equation has no decaying solution: Galerkin's always have one."""
    if callable(problem.f):
        problem.pilot(problem.f)  # which refuses such a problem
        return
    y, weights = problem.rule(u.coefficients.size - 1)
    x = y / u.beta
    limit = u0 + (weights / u.beta) @ (x * sample(problem.f, x))
    # The series takes that limit down to 0 along a line, which ends near its last node.
    line = abs(limit) * math.sqrt(u.quadrature()[0][-1] / 3)
    if line > TWO_DIGITS * norm(u.coefficients) / math.sqrt(u.beta):
        warnings.warn(
            f"The result has under two right digits: by these values of f, the solution tends to "
            f"{limit:.3g} and not to 0. Take more nodes, or subtract that constant from u0.",
            AccuracyWarning,
            stacklevel=4,
        )

"""The errors of both spectral methods on the paper's examples, which its claims share."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.algorithms import solve_elliptic, solve_elliptic_legendre
from laguerre_lab.harness.families.laguerre.solution_errors import l2_distance
from laguerre_lab.references.laguerre.solutions import GAMMA, Solution

Method = Callable[[Solution, int, float], float]


class Best(NamedTuple):
    """The scale at which a method does best, and its true L2 error there."""

    scale: float
    error: float


@cache
def laguerre_error(u: Solution, n: int, beta: float) -> float:
    """Return the true L2 error of the paper's method."""
    solution = solve_elliptic(u.load(GAMMA), gamma=GAMMA, n=n, beta=beta, u0=u(0.0))
    return l2_distance(solution, u)


@cache
def legendre_error(u: Solution, n: int, scale: float) -> float:
    """Return the true L2 error of mapped Legendre, unweighted: the stronger rival of the two."""
    solution = solve_elliptic_legendre(u.load(GAMMA), gamma=GAMMA, n=n, scale=scale, u0=u(0.0))
    return l2_distance(solution, u)


def best_scale(method: Method, u: Solution, n: int, *, halvings: int = 4) -> Best:
    """Return the best of the scales 2^-4 to 2^10, to within a factor of 2^(2^-halvings).

    A scan by octaves finds the valley, and each halving of the step looks to either side.
    """

    def best_of(exponents: list[float]) -> float:
        return min(exponents, key=lambda exponent: method(u, n, 2.0**exponent))

    exponent = best_of([float(k) for k in range(-4, 11)])
    for step in 0.5 ** np.arange(1, halvings + 1):
        exponent = best_of([exponent - step, exponent, exponent + step])
    return Best(float(2.0**exponent), method(u, n, 2.0**exponent))


def convergence(
    panel: str,
    u: Solution,
    sizes: tuple[int, ...],
    betas: tuple[float, ...],
    scales: tuple[float, ...],
) -> pd.DataFrame:
    """Return a figure's table: each method's true L2 error against N, at each of its scales."""
    curves = [(f"Laguerre, β = {beta:.3g}", laguerre_error, beta) for beta in betas]
    curves += [(f"mapped Legendre, s = {scale:.3g}", legendre_error, scale) for scale in scales]
    rows = [(panel, name, n, error(u, n, scale)) for name, error, scale in curves for n in sizes]
    return pd.DataFrame(rows, columns=["panel", "series", "x", "y"])

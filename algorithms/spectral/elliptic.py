"""The Laguerre spectral solver for -u'' + gamma u = f on the half line."""

from numpy.typing import ArrayLike

from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.galerkin import galerkin
from laguerre_lab.algorithms.spectral.parameters import degree, finite, positive
from laguerre_lab.algorithms.spectral.samples import Function, sample
from laguerre_lab.algorithms.spectral.scale import solve_at_best_scale
from laguerre_lab.algorithms.spectral.transforms import forward, quadrature


def solve_elliptic(
    f: Function | ArrayLike,
    *,
    gamma: float,
    n: int,
    beta: float | str = "auto",
    u0: float = 0.0,
    m: int | None = None,
    nodes: str = "gauss",
) -> Expansion:
    """Solve -u'' + gamma u = f for x > 0, with u(0) = u0 and u decaying, by Galerkin's method.

    The solution is a series of the Laguerre functions of beta x of degrees 0 to n. The load is
    interpolated at m + 1 Gauss or Radau `nodes`; m is n unless given. With a number for `beta`,
    f may be its values at those nodes. "auto" seeks the beta with the least L2 error.

    >>> u = solve_elliptic(lambda x: 0.0, gamma=4.0, n=8, u0=1.0)  # exp(-2x)
    >>> round(float(u(0.5)), 12)
    0.367879441171
    """
    gamma, u0 = positive(gamma, "gamma"), finite(u0, "u0")
    n = degree(n, "n", least=1)
    m = n if m is None else degree(m, "m")
    if isinstance(beta, str):
        if beta != "auto":
            raise ValueError(f"beta must be a positive number or 'auto', not {beta!r}")
        if not callable(f):
            raise TypeError("f must be callable for beta='auto', as the nodes depend on beta")
        return solve_at_best_scale(f, gamma, u0, n, m, nodes)
    beta = positive(beta, "beta")
    y, weights = quadrature(nodes, m)
    load = forward(sample(f, y / beta), y, weights, n)
    return Expansion(galerkin(load, gamma, beta, u0), beta)

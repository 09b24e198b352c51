"""The paper's rival: Legendre polynomials in t, mapped to the half line by x = s (1+t)/(1-t).

The paper gives no formulas, so there are two Galerkin methods here, on one space. With the
weight w = dt/dx = (1-t)^2 / 2s it is the classical one. With no weight it minimises the energy
error in x, as the Laguerre method does. Both have banded matrices in the basis
(1-t) (P_k + P_{k+1}), whose derivative in t is k P_k - (k+2) P_{k+1}.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import Legendre
from numpy.typing import ArrayLike

from laguerre_lab.algorithms.arguments import real_array
from laguerre_lab.algorithms.spectral.parameters import degree, finite, positive
from laguerre_lab.algorithms.spectral.samples import Floats, Function, sample

T = Legendre([0.0, 1.0])


@dataclass(frozen=True, eq=False)
class LegendreExpansion:
    """The function of x that is (1 - t) times the sum of coefficients[k] P_k(t).

    With the factor kept apart, rounding errors decay at infinity as the function does.
    """

    coefficients: Floats
    scale: float

    @np.errstate(under="ignore")
    def __call__(self, x: ArrayLike) -> Any:
        """Return the values at x, in its shape."""
        gap = 2 * self.scale / (real_array(x, "x").astype(np.float64) + self.scale)  # 1 - t
        return gap * Legendre(self.coefficients)(1 - gap)

    @np.errstate(under="ignore")
    def derivative(self) -> "LegendreExpansion":
        """Return the derivative in x."""
        series = Legendre(self.coefficients)
        in_t = (1 - T) * series.deriv() - series
        in_x = (1 - T) * in_t / (2 * self.scale)  # times dt/dx, less the factor kept apart
        return LegendreExpansion(in_x.coef.astype(np.float64), self.scale)

    def quadrature(self, nodes: str = "gauss") -> tuple[Floats, Floats]:
        """Return the n + 1 nodes in x, and weights that integrate the square exactly."""
        from scipy.special import roots_legendre

        if nodes != "gauss":
            raise ValueError(f"nodes must be 'gauss' for a mapped Legendre series, not {nodes!r}")
        t, weights = roots_legendre(self.coefficients.size + 1)
        return self.scale * (1 + t) / (1 - t), weights * 2 * self.scale / (1 - t) ** 2


@np.errstate(under="ignore")
def solve_elliptic_legendre(
    f: Function,
    *,
    gamma: float,
    n: int,
    scale: float = 1.0,
    u0: float = 0.0,
    weighted: bool = False,
) -> LegendreExpansion:
    """Solve −u″ + γu = f for x > 0, with u(0) = u0 and u → 0, by mapped Legendre polynomials.

    This is the paper's rival to `solve_elliptic`. With x = s·(1 + t)/(1 − t), it is Galerkin's
    method on the polynomials of degree n in t that vanish at t = 1.

    Arguments:
        f: A function of x > 0, which is sampled at the n + 1 mapped Gauss–Legendre nodes.
        gamma: The constant γ > 0.
        n: The degree.
        scale: The length s. Half of the nodes lie below x = s.
        u0: The value at 0.
        weighted: Use the classical weight dt/dx in the integrals. That pays little heed to large
            x, so its L2 error in x is often far the greater.

    Returns:
        A series to call at x, with `derivative()`. `solution_errors` can measure it.

    Limits:
        2 ≤ n ≤ 65,536. Nothing is chosen for you, and there is no error estimate or warning.

    Example:
        >>> from laguerre_lab.algorithms import solve_elliptic_legendre
        >>> def f(x):  # for the solution (1 + x)**-2
        ...     return (1 + x) ** -2 - 6 * (1 + x) ** -4
        >>> round(float(solve_elliptic_legendre(f, gamma=1, n=4, u0=1)(1.0)), 12)
        0.25
    """
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import splu
    from scipy.special import roots_legendre

    gamma, u0, scale = positive(gamma, "gamma"), finite(u0, "u0"), positive(scale, "scale")
    n = degree(n, "n", least=2)
    t, weights = roots_legendre(n + 1)
    loads = sample(f, scale * (1 + t) / (1 - t))
    gap, factors, slopes = _operators(n)
    gram = diags_array(2 / (2 * np.arange(n + 3) + 1))
    if weighted:  # the integral over t of w u_t (w v)_t + gamma u v = f v
        values, flux = gap @ factors, gap @ gap @ slopes / (2 * scale)
        # Testing with P_k - P_{k+2}, which span the same space, keeps five more digits at n = 1000.
        tests = diags_array([1.0, -1.0], offsets=[0, -2], shape=(n + 3, n - 1))
        test_slopes = diags_array(-2.0 * np.arange(n - 1) - 3, offsets=-1, shape=tests.shape)
        test_flux = gap @ (gap @ test_slopes / 2 - tests) / scale
    else:  # of w u_t v_t + gamma u v / w = f v / w, where the factors 1 - t cancel
        root = np.sqrt(2 * scale)
        values, flux, loads = root * factors, gap @ slopes / root, root * loads / (1 - t)
        tests, test_flux = values.tocsc()[:, :-1], flux.tocsc()[:, :-1]
    form = test_flux.T @ gram @ flux + gamma * (tests.T @ gram @ values)
    solve = splu(form.tocsc()[:, :-1]).solve
    load = np.pad(_interpolate(loads, t, weights), (0, 2))
    c = np.append(np.zeros(n - 1), u0)
    # The first pass starts from the lift. The second wins back what forming the matrix lost.
    for _ in range(2):
        source = tests.T @ (gram @ (load - gamma * (values @ c)))
        c[:-1] += solve(source - test_flux.T @ (gram @ (flux @ c)))
    return LegendreExpansion((factors @ c)[:n], scale)


def _operators(n: int) -> tuple[Any, Any, Any]:
    """Return sparse matrices of Legendre coefficients, so that zeros stay exactly zero.

    The first multiplies by 1 - t. The others have a column for each basis function, and a last
    one for the lift (1 - t) / 2: the function divided by 1 - t, and its derivative in t.
    """
    from scipy.sparse import csr_array, diags_array, eye_array, hstack

    size = n + 3
    k, shape = np.arange(size, dtype=np.float64), (size, n - 1)
    below, above = (k[:-1] + 1) / (2 * k[:-1] + 1), k[1:] / (2 * k[1:] + 1)
    gap = eye_array(size) - diags_array(below, offsets=-1) - diags_array(above, offsets=1)
    half = csr_array(([0.5], ([0], [0])), shape=(size, 1))
    factors = diags_array([1.0, 1.0], offsets=[0, -1], shape=shape)
    slopes = diags_array(np.array([k[: n - 1], -k[2 : n + 1]]), offsets=[0, -1], shape=shape)
    return gap, hstack([factors, half]), hstack([slopes, -half])


def _interpolate(values: Floats, t: Floats, weights: Floats) -> Floats:
    """Return the Legendre coefficients of the interpolant through the Gauss nodes t."""
    coefficients = np.zeros(t.size)
    # SciPy's weights lose digits near the ends. A second pass, on the residual, makes them good.
    for _ in range(2):
        terms, previous = weights * (values - Legendre(coefficients)(t)), np.zeros(t.size)
        for k in range(t.size):  # a Vandermonde matrix would take quadratic memory
            coefficients[k] += (k + 0.5) * terms.sum()
            previous, terms = terms, ((2 * k + 1) * t * terms - k * previous) / (k + 1)
    return coefficients

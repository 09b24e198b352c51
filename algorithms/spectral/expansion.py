"""Series of scaled Laguerre functions: interpolation, evaluation and differentiation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from laguerre_lab.algorithms.arguments import real_array
from laguerre_lab.algorithms.containers import like_a_ufunc
from laguerre_lab.algorithms.spectral.parameters import degree, positive
from laguerre_lab.algorithms.spectral.samples import Floats, Function, sample
from laguerre_lab.algorithms.spectral.transforms import backward, forward, quadrature


@dataclass(frozen=True, eq=False)
class Expansion:
    """The function of x that is the sum of coefficients[k] exp(-beta x/2) L_k(beta x).

    >>> float(Expansion([1.0, 2.0], beta=3.0).derivative()(0.0))
    -10.5
    """

    coefficients: Floats
    beta: float = 1.0

    def __post_init__(self) -> None:
        coefficients = real_array(self.coefficients, "coefficients").astype(np.float64)
        if coefficients.ndim != 1 or not coefficients.size or not np.isfinite(coefficients).all():
            raise ValueError("coefficients must be a sequence of one or more finite numbers")
        object.__setattr__(self, "coefficients", coefficients)
        object.__setattr__(self, "beta", positive(self.beta, "beta"))

    def __call__(self, x: ArrayLike) -> Any:
        """Return the values at x, in its shape, and with its mask or labels."""

        def values(points: ArrayLike, out: None) -> Floats:
            y = self.beta * real_array(points, "x").astype(np.float64)
            return backward(self.coefficients, y.ravel()).reshape(y.shape)

        return like_a_ufunc(values, [x])

    def derivative(self) -> "Expansion":
        """Return the derivative in x, which lies in the same space."""
        # The k-th function's derivative is minus half of itself, minus all the earlier ones.
        from_here_on = np.cumsum(self.coefficients[::-1])[::-1]
        return Expansion(self.beta * (self.coefficients / 2 - from_here_on), self.beta)

    def quadrature(self, nodes: str = "gauss") -> tuple[Floats, Floats]:
        """Return the n + 1 nodes in x, and weights that integrate the square exactly."""
        y, weights = quadrature(nodes, self.coefficients.size - 1)
        return y / self.beta, weights / self.beta


def expand(
    f: Function | ArrayLike, n: int, *, beta: float = 1.0, nodes: str = "gauss"
) -> Expansion:
    """Return the interpolant of f by the Laguerre functions of beta x of degrees 0 to n.

    `f` is a callable, or its values at `gauss(n + 1).nodes / beta` (`radau`, if `nodes` says so).

    >>> expand(lambda x: x * np.exp(-x), 1, beta=2.0).coefficients.round(12)
    array([ 0.5, -0.5])
    """
    n, beta = degree(n, "n"), positive(beta, "beta")
    y, weights = quadrature(nodes, n)
    return Expansion(forward(sample(f, y / beta), y, weights, n), beta)

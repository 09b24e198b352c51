"""Series of scaled Laguerre functions: evaluation, differentiation and the error estimate."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from laguerre_lab.algorithms.arguments import real_array
from laguerre_lab.algorithms.containers import like_a_ufunc
from laguerre_lab.algorithms.spectral.parameters import positive, unmasked
from laguerre_lab.algorithms.spectral.samples import Floats
from laguerre_lab.algorithms.spectral.transforms import backward, quadrature


class _Estimated:
    """A place for the estimate that is no field: `vars` and `dataclasses.replace` leave it out."""

    __slots__ = ("_estimate",)


@dataclass(frozen=True, eq=False)
class Expansion(_Estimated):
    """The function of x that is the sum of coefficients[k] exp(-beta x/2) L_k(beta x).

    >>> float(Expansion([1.0, 2.0], beta=3.0).derivative()(0.0))
    -10.5
    """

    coefficients: Floats
    beta: float = 1.0

    def __post_init__(self) -> None:
        coefficients = unmasked(self.coefficients, "coefficients").astype(np.float64)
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

    @property
    def error_estimate(self) -> float | None:
        """The L2 error over the half line, relative to the norm of the true function.

        It is inf if that function has no norm, and None if it is unknown: for bare coefficients,
        a derivative, or f given as values. The first reading may call f.
        """
        estimate = getattr(self, "_estimate", None)
        if callable(estimate):
            estimate = estimate()
            with_estimate(self, estimate)
        return estimate

    def __getstate__(self) -> dict[str, Any]:
        """Return the state for a pickle or a copy, with the estimate found: f may not pickle."""
        try:
            estimate = self.error_estimate
        except Exception:  # f can fail away from the nodes in any way, and the series still stands
            estimate = None
        return {**vars(self), "_estimate": estimate}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)


def with_estimate(series: Expansion, estimate: float | Callable[[], float]) -> Expansion:
    """Give a new series its error estimate, or the means to find it when it is first read."""
    object.__setattr__(series, "_estimate", estimate)
    return series

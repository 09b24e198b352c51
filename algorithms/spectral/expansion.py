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
from laguerre_lab.algorithms.spectral.wide_sum import wide_sum


class _Estimated:
    """A place for the estimate that is no field: `vars` and `dataclasses.replace` leave it out."""

    __slots__ = ("_estimate",)


@dataclass(frozen=True, eq=False)
class Expansion(_Estimated):
    """A series of scaled Laguerre functions, as `expand` and `solve_elliptic` return it.

    It is the function u(x) = Σ c_k·exp(−βx/2)·L_k(βx), for k from 0 to n. Call it for its values.
    It also has `derivative`, `quadrature` and `error_estimate`.

    Arguments:
        coefficients: c_0 to c_n, which are copied as doubles.
        beta: The scaling factor β.

    Limits:
        One coefficient at least, all finite, and 1e-100 ≤ β ≤ 1e100. The basis has α = 0.

    Example:
        >>> from laguerre_lab.algorithms import Expansion
        >>> u = Expansion([0.5, -0.5], beta=2.0)  # x exp(-x)
        >>> round(float(u(1.0)), 12)
        0.367879441171
    """

    coefficients: Floats
    beta: float = 1.0

    def __post_init__(self) -> None:
        coefficients = unmasked(self.coefficients, "coefficients").astype(np.float64)
        if coefficients.ndim != 1 or not coefficients.size or not np.isfinite(coefficients).all():
            raise ValueError("coefficients must be a sequence of one or more finite numbers")
        object.__setattr__(self, "coefficients", coefficients)
        object.__setattr__(self, "beta", positive(self.beta, "beta"))

    @np.errstate(under="ignore")
    def __call__(self, x: ArrayLike) -> Any:
        """Return the values of the series.

        This is the backward transform, Σ c_k·exp(−βx/2)·L_k(βx), in double precision.

        Arguments:
            x: A number or an array.

        Returns:
            Doubles in the shape of x, with its mask or xarray's labels. A sum too large is ±inf.

        Limits:
            The error is relative to the sum of the terms' sizes, so digits are lost where they
            cancel. βx is rounded first. A basis function that underflows counts as 0, however
            large its coefficient.

        Example:
            >>> from laguerre_lab.algorithms import Expansion
            >>> Expansion([1.0, 2.0])([0.0, float("inf")]).tolist()  # (3 - 2x) exp(-x/2)
            [3.0, 0.0]
        """

        def values(points: ArrayLike, out: None) -> Floats:
            given = real_array(points, "x")
            with np.errstate(over="ignore"):
                y = self.beta * given.astype(np.float64).ravel()
            sums = backward(self.coefficients, y)
            # A function or a partial sum can overflow although the whole sum does not.
            overflowed = ~(np.isfinite(sums) | np.isnan(y))
            if overflowed.any():
                sums[overflowed] = wide_sum(self.coefficients, y[overflowed])
            return sums.reshape(given.shape)

        return like_a_ufunc(values, [x])

    @np.errstate(under="ignore")
    def derivative(self) -> "Expansion":
        """Return the derivative of the series in x.

        It lies in the same space, and has the coefficients −β·(c_k/2 + c_{k+1} + ... + c_n).

        Returns:
            An `Expansion` of the same degree and β.

        Limits:
            Its `error_estimate` is None. ValueError is raised if a coefficient overflows.

        Example:
            >>> from laguerre_lab.algorithms import Expansion
            >>> u = Expansion([0.5, -0.5], beta=2.0)  # x exp(-x)
            >>> u.derivative().coefficients.tolist()  # (1 - x) exp(-x)
            [0.5, 0.5]
        """
        # The k-th function's derivative is minus half of itself, minus all the earlier ones.
        from_here_on = np.cumsum(self.coefficients[::-1])[::-1]
        return Expansion(self.beta * (self.coefficients / 2 - from_here_on), self.beta)

    @np.errstate(under="ignore")
    def quadrature(self, nodes: str = "gauss") -> tuple[Floats, Floats]:
        """Return the n + 1 nodes in x that belong to the series, and their weights.

        Σ w_j·u(x_j)·v(x_j) = ∫ u·v dx over x > 0, for any two series of this degree and β. They are
        the `nodes` and `scaled_weights` of `gauss(n + 1)` or `radau(n + 1)`, divided by β.

        Arguments:
            nodes: "gauss" or "radau".

        Returns:
            The arrays x and w.

        Limits:
            For any other integrand it is an approximation, which sees nothing beyond the last node.

        Example:
            >>> from laguerre_lab.algorithms import Expansion
            >>> u = Expansion([0.5, -0.5], beta=2.0)  # x exp(-x)
            >>> x, w = u.quadrature()
            >>> round(float(w @ u(x) ** 2), 12)
            0.25
        """
        y, weights = quadrature(nodes, self.coefficients.size - 1)
        return y / self.beta, weights / self.beta

    @property
    @np.errstate(under="ignore")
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

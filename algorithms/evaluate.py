"""The public evaluation functions."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from laguerre_lab.algorithms import named_methods
from laguerre_lab.algorithms.arguments import count, counts, float_type, real_array, result_shape


def laguerre(
    n: ArrayLike,
    alpha: ArrayLike,
    x: ArrayLike,
    *,
    derivative: int = 0,
    method: str = "auto",
    **options: Any,
) -> Any:
    """Return the Laguerre polynomial L_n^(alpha)(x), or a derivative of it in x.

    The arguments broadcast, in SciPy's order.

    >>> float(laguerre(2, 0, 3.0))
    -0.5
    """
    return _evaluate("polynomial", counts(n, "n"), alpha, x, derivative, False, method, options)[()]


def laguerre_function(
    n: ArrayLike,
    alpha: ArrayLike,
    x: ArrayLike,
    *,
    derivative: int = 0,
    normalized: bool = False,
    method: str = "auto",
    **options: Any,
) -> Any:
    """Return the Laguerre function exp(-x/2) L_n^(alpha)(x), or a derivative of it in x.

    `normalized` divides by sqrt(Gamma(n + alpha + 1) / n!), and needs alpha > -1. `options`
    go to the method: `k1` and `k2` for `adaptive`.
    """
    degrees = counts(n, "n")
    return _evaluate("function", degrees, alpha, x, derivative, normalized, method, options)[()]


def laguerre_basis(
    n: int,
    alpha: ArrayLike,
    x: ArrayLike,
    *,
    derivative: int = 0,
    normalized: bool = False,
    method: str = "auto",
    **options: Any,
) -> NDArray[Any]:
    """Return the Laguerre functions of degrees 0 to n, along a new last axis."""
    degrees = np.arange(count(n, "n") + 1)
    dtype = float_type(real_array(alpha, "alpha") if type(alpha) not in (int, float) else alpha, x)
    alpha, x = (real_array(v, s).astype(dtype)[..., None] for v, s in ((alpha, "alpha"), (x, "x")))
    return _evaluate("function", degrees, alpha, x, derivative, normalized, method, options)


def _evaluate(
    family: str,
    n: NDArray[Any],
    alpha: ArrayLike,
    x: ArrayLike,
    derivative: int,
    normalized: bool,
    method: str,
    options: dict[str, Any],
) -> NDArray[Any]:
    alphas, points = real_array(alpha, "alpha"), real_array(x, "x")
    dtype = float_type(alpha, x)
    alphas, points = alphas.astype(dtype), points.astype(dtype)
    result_shape(n=n, alpha=alphas, x=points)
    derivative = count(derivative, "derivative")
    if normalized and np.any(alphas <= -1):
        raise ValueError("normalized functions need alpha > -1")
    if method == "auto":
        method = "adaptive_floor" if (family, derivative) == ("function", 0) else "modified"
    entry = named_methods.choose(family, derivative, method)
    values = named_methods.evaluate(entry, n, alphas, points, options)
    return named_methods.divide_by_norm(values, n, alphas) if normalized else values

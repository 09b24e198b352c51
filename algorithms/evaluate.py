"""The public evaluation functions."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from laguerre_lab.algorithms import named_methods
from laguerre_lab.algorithms.arguments import (
    MAX_DEGREE,
    count,
    counts,
    float_type,
    real_array,
    result_shape,
)
from laguerre_lab.algorithms.compensated import method as compensated
from laguerre_lab.algorithms.compensated.request import Request

_DEFAULT = ("auto", compensated.NAME)
_DOUBLES = (float, np.float64)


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

    The arguments broadcast, in SciPy's order. The result has the float type of `alpha` and `x`.
    The default method is within 0.51 ulp, and gives ±inf or 0 for a value out of range.

    >>> float(laguerre(2, 0, 3.0))
    -0.5
    """
    return _values(n, alpha, x, derivative, False, False, method, options)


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
    return _values(n, alpha, x, derivative, True, normalized, method, options)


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
    n = count(n, "n")
    alpha, x = _floats(alpha, x)
    result_shape(n + 1, alpha=alpha, x=x)
    request = _request(alpha, derivative, True, normalized)
    if _is_default(method, options):
        return compensated.basis(n, alpha, x, request)
    return _named(np.arange(n + 1), alpha[..., None], x[..., None], request, method, options)


def _values(
    n: Any,
    alpha: Any,
    x: Any,
    derivative: int,
    weighted: bool,
    normalized: bool,
    method: str,
    options: dict[str, Any],
) -> Any:
    default = _is_default(method, options)
    # Checking and broadcasting take twenty times as long as one value of low degree.
    if (
        type(x) in _DOUBLES
        and (type(alpha) in _DOUBLES or (type(alpha) is int and abs(alpha) < 2**53))
        and type(n) is type(derivative) is int
        and 0 <= n <= MAX_DEGREE
        and default
        and normalized is False
        and derivative == 0
    ):
        value = compensated.point_kernel()(n, float(alpha), x, weighted)
        if value == value:
            return np.float64(value)
    n = counts(n, "n")
    alpha, x = _floats(alpha, x)
    result_shape(n=n, alpha=alpha, x=x)
    request = _request(alpha, derivative, weighted, normalized)
    if default:
        return compensated.evaluate(n, alpha, x, request)[()]
    return _named(n, alpha, x, request, method, options)[()]


def _is_default(method: str, options: dict[str, Any]) -> bool:
    default = isinstance(method, str) and method in _DEFAULT
    if default and options:
        raise TypeError(f"method {method!r} has no option {next(iter(options))!r}")
    return default


def _floats(alpha: ArrayLike, x: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return both as arrays of the type to compute in."""
    alphas, points = real_array(alpha, "alpha"), real_array(x, "x")
    dtype = float_type(alpha, x)
    return alphas.astype(dtype, copy=False), points.astype(dtype, copy=False)


def _request(alpha: NDArray[Any], derivative: int, weighted: bool, normalized: bool) -> Request:
    if normalized and np.any(alpha <= -1):
        raise ValueError("normalized functions need alpha > -1")
    return Request(count(derivative, "derivative"), weighted, bool(normalized))


def _named(
    n: NDArray[Any],
    alpha: NDArray[Any],
    x: NDArray[Any],
    request: Request,
    method: str,
    options: dict[str, Any],
) -> NDArray[Any]:
    if request.weighted:
        quantities = ("function", "function_derivative")
    else:
        quantities = ("polynomial", "polynomial_derivative")
    entry = named_methods.choose(quantities, request.order, method)
    values = named_methods.evaluate(entry, n, alpha, x, options)
    return named_methods.divide_by_norm(values, n, alpha) if request.normalized else values

"""The public evaluation functions."""

from typing import Any, TypeAlias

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
from laguerre_lab.algorithms.compensated.request import ORTHONORMAL, Request

_Options: TypeAlias = dict[str, Any]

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
    if (value := _one_double(n, alpha, x, derivative, False, method, options)) is not None:
        return value
    return _values(n, alpha, x, Request(count(derivative, "derivative")), method, options)


def laguerre_function(
    n: ArrayLike,
    alpha: ArrayLike,
    x: ArrayLike,
    *,
    derivative: int = 0,
    normalized: bool = False,
    orthonormal: bool | None = None,
    method: str = "auto",
    **options: Any,
) -> Any:
    """Return the Laguerre function exp(-x/2) L_n^(alpha)(x), or a derivative of it in x.

    `normalized` divides by sqrt(Gamma(n + alpha + 1) / n!), and needs alpha > -1. `orthonormal`
    does that and multiplies by x^(alpha/2), so that the square has integral 1. It also needs
    x >= 0, and has no derivative. `options` go to the method: `k1` and `k2` for `adaptive`.

    >>> float(laguerre_function(0, 399, 400.0, orthonormal=True))
    0.14121954115855584
    """
    plain = normalized is False and orthonormal is None
    if plain and (value := _one_double(n, alpha, x, derivative, True, method, options)) is not None:
        return value
    request, options = _function_request(derivative, normalized, orthonormal, method, options)
    return _values(n, alpha, x, request, method, options)


def laguerre_basis(
    n: int,
    alpha: ArrayLike,
    x: ArrayLike,
    *,
    derivative: int = 0,
    normalized: bool = False,
    orthonormal: bool | None = None,
    method: str = "auto",
    **options: Any,
) -> NDArray[Any]:
    """Return the Laguerre functions of degrees 0 to n, along a new last axis."""
    n = count(n, "n")
    alpha, x = _floats(alpha, x)
    result_shape(n + 1, alpha=alpha, x=x)
    request, options = _function_request(derivative, normalized, orthonormal, method, options)
    _check_defined(alpha, x, request)
    if _is_default(method, options):
        return compensated.basis(n, alpha, x, request)
    return _named(np.arange(n + 1), alpha[..., None], x[..., None], request, method, options)


def _one_double(
    n: Any, alpha: Any, x: Any, derivative: Any, weighted: bool, method: Any, options: _Options
) -> np.float64 | None:
    """Return a single plain value, if it can be had without checking and broadcasting.

    Those take twenty times as long as one value of low degree.
    """
    if (
        type(x) in _DOUBLES
        and (type(alpha) in _DOUBLES or (type(alpha) is int and abs(alpha) < 2**53))
        and type(n) is type(derivative) is int
        and 0 <= n <= MAX_DEGREE
        and derivative == 0
        and _is_default(method, options)
    ):
        value = compensated.point_kernel()(n, float(alpha), x, weighted)
        if value == value:
            return np.float64(value)
    return None


def _values(n: Any, alpha: Any, x: Any, request: Request, method: str, options: _Options) -> Any:
    n = counts(n, "n")
    alpha, x = _floats(alpha, x)
    result_shape(n=n, alpha=alpha, x=x)
    _check_defined(alpha, x, request)
    if _is_default(method, options):
        return compensated.evaluate(n, alpha, x, request)[()]
    return _named(n, alpha, x, request, method, options)[()]


def _is_default(method: str, options: _Options) -> bool:
    default = isinstance(method, str) and method in _DEFAULT
    if default and options:
        raise TypeError(f"method {method!r} has no option {next(iter(options))!r}")
    return default


def _floats(alpha: ArrayLike, x: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return both as arrays of the type to compute in."""
    alphas, points = real_array(alpha, "alpha"), real_array(x, "x")
    dtype = float_type(alpha, x)
    return alphas.astype(dtype, copy=False), points.astype(dtype, copy=False)


def _function_request(
    derivative: int, normalized: bool, orthonormal: bool | None, method: str, options: _Options
) -> tuple[Request, _Options]:
    """Return what is wanted, and the method's options. `orthonormal` may be one of a user's."""
    request = Request(count(derivative, "derivative"), True, bool(normalized))
    if orthonormal is None:
        return request, options
    if not _is_default(method, options) and named_methods.has_option(
        request, method, "orthonormal"
    ):
        return request, options | {"orthonormal": orthonormal}
    if orthonormal and request.order:
        raise ValueError(f"orthonormal functions have no derivative={request.order}, only 0")
    return ORTHONORMAL if orthonormal else request, options


def _check_defined(alpha: NDArray[Any], x: NDArray[Any], request: Request) -> None:
    if request.normalized and np.any(alpha <= -1):
        kind = "orthonormal" if request.with_power else "normalized"
        raise ValueError(f"{kind} functions need alpha > -1")
    if request.with_power and np.any(x < 0):
        raise ValueError("orthonormal functions need x >= 0")


def _named(
    n: NDArray[Any],
    alpha: NDArray[Any],
    x: NDArray[Any],
    request: Request,
    method: str,
    options: _Options,
) -> NDArray[Any]:
    entry = named_methods.choose(request, method)
    values = named_methods.evaluate(entry, n, alpha, x, options)
    has_its_norm = request.with_power or entry.quantity.normalizes
    if request.normalized and not has_its_norm:
        return named_methods.divide_by_norm(values, n, alpha)
    return values

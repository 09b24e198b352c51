"""The method `compensated`, and its entries in the registry."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from laguerre_lab.algorithms.accuracy import Accuracy
from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.compensated.request import ORTHONORMAL, Request
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import OURS

NAME = "compensated"
_LAST_BIT = [
    Accuracy("0.5", "dtype == 'float64'", "ulp_error", right_out_of_range=True),
    Accuracy("0.51", "normal", "ulp_error", right_out_of_range=True),
]


# These two modules load numba, so they are imported when first needed.
@cache
def for_arrays() -> Callable[..., None]:
    from laguerre_lab.algorithms.compensated.compiled import layouts

    return layouts.fill


@cache
def for_small_calls() -> Callable[..., Any]:
    from laguerre_lab.algorithms.compensated.compiled import small

    return small.values


def _black_box(n: int, alpha: Number, x: Number, request: Request) -> Number:
    x = np.asarray(x)
    if x.dtype.kind != "f":
        raise TypeError(f"x must hold floats, not {x.dtype}")
    alpha = np.asarray(alpha, x.dtype)
    if request.normalized and np.any(alpha <= -1):
        raise NotImplementedError("there is no norm unless alpha > -1")
    if request.with_power:
        x = np.where(x < 0, np.nan, x)
    degrees = np.asarray(n)
    out = np.empty(np.broadcast(degrees, alpha, x).shape, x.dtype)
    for_arrays()(degrees, alpha, x, request, out)
    return out


@algorithm(quantity="polynomial", name=NAME, source=OURS, accuracy=_LAST_BIT)
def compensated(n: int, alpha: Number, x: Number) -> Number:
    """Return L_n, with as much precision as a running error bound asks for."""
    return _black_box(n, alpha, x, Request())


@algorithm(quantity="function", name=NAME, source=OURS, accuracy=_LAST_BIT)
def compensated_function(n: int, alpha: Number, x: Number) -> Number:
    """Return exp(-x/2) L_n, with the power of two kept apart until the last rounding."""
    return _black_box(n, alpha, x, Request(weighted=True))


@algorithm(quantity="polynomial_derivative", name=NAME, source=OURS, accuracy=_LAST_BIT)
def compensated_derivative(n: int, alpha: Number, x: Number) -> Number:
    """Return L_n' as -L_{n-1}^(alpha+1), without rounding alpha + 1."""
    return _black_box(n, alpha, x, Request(order=1))


@algorithm(quantity="function_derivative", name=NAME, source=OURS, accuracy=_LAST_BIT)
def compensated_function_derivative(n: int, alpha: Number, x: Number) -> Number:
    """Return the slope of exp(-x/2) L_n from two degrees of one sweep at alpha + 1."""
    return _black_box(n, alpha, x, Request(order=1, weighted=True))


@algorithm(quantity="polynomial_normalized", name=NAME, source=OURS, accuracy=_LAST_BIT)
def compensated_polynomial_normalized(n: int, alpha: Number, x: Number) -> Number:
    """Return L_n over its norm, with the power of two kept apart until the last rounding."""
    return _black_box(n, alpha, x, Request(normalized=True))


@algorithm(quantity="function_normalized", name=NAME, source=OURS, accuracy=_LAST_BIT)
def compensated_function_normalized(n: int, alpha: Number, x: Number) -> Number:
    """Return exp(-x/2) L_n over the norm of L_n, as `normalized=True` does."""
    return _black_box(n, alpha, x, Request(weighted=True, normalized=True))


@algorithm(quantity="orthonormal", name=NAME, source=OURS, accuracy=_LAST_BIT)
def compensated_orthonormal(n: int, alpha: Number, x: Number) -> Number:
    """Return x^(alpha/2) exp(-x/2) L_n over the norm of L_n, as `orthonormal=True` does."""
    return _black_box(n, alpha, x, ORTHONORMAL)

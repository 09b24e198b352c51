"""The method `compensated` on broadcast arguments, and its entries in the registry."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.accuracy import Accuracy
from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.compensated.request import ORTHONORMAL, Request
from laguerre_lab.algorithms.compensated.tiers import certified
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import OURS

NAME = "compensated"
_LAST_BIT = [Accuracy("0.51", where="normal", metric="ulp_error", right_out_of_range=True)]
_SORT_FROM = 32  # below this degree, sorting by alpha costs more than it saves


def evaluate(n: NDArray[Any], alpha: NDArray[Any], x: NDArray[Any], request: Request) -> Any:
    """Return the values at (n, alpha, x), which are checked already, in the type of x."""
    shape = np.broadcast(n, alpha, x).shape
    if 0 in shape:
        return np.empty(shape, x.dtype)
    n, alpha = (a.ravel() if a.size == 1 else _flat(a, shape) for a in (n, alpha))
    x = _flat(x, shape)
    lowering = request.order - request.rounds
    degrees = np.maximum(n - lowering, 0)
    if len(n) > 1 or (len(alpha) > 1 and n[0] >= _SORT_FROM):
        # Neighbours share a sweep, and the fastest one needs them to share alpha.
        order = np.lexsort(np.broadcast_arrays(alpha, degrees))
        sorted_degrees, alphas = (a if len(a) == 1 else a[order] for a in (degrees, alpha))
        values = np.empty_like(x)
        values[order] = certified(sorted_degrees, alphas, x[order], request, basis=False)[:, 0]
    else:
        values = certified(degrees, alpha, x, request, basis=False)[:, 0]
    if lowering and (n < lowering).any():
        values[(n < lowering) & ~np.isnan(values)] = 0
    return values.reshape(shape)


def basis(n: int, alpha: NDArray[Any], x: NDArray[Any], request: Request) -> NDArray[Any]:
    """Return the functions of degrees 0 to n along a new last axis, in the type of x."""
    shape, degrees = np.broadcast(alpha, x).shape, np.arange(n + 1)
    x = _flat(x, shape)
    if alpha.size == 1 and x.size:
        values = certified(degrees, alpha.ravel(), x, request, basis=True)
    else:
        values, alpha = np.empty((len(x), n + 1), x.dtype), _flat(alpha, shape)
        order = np.argsort(alpha)
        _, starts = np.unique(alpha[order], return_index=True)
        for rows in np.split(order, starts)[1:]:
            values[rows] = certified(degrees, alpha[rows[:1]], x[rows], request, basis=True)
    return values.reshape(*shape, n + 1)


def _flat(array: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    return (array if array.shape == shape else np.broadcast_to(array, shape)).ravel()


@cache
def point_kernel() -> Callable[[int, float, float, bool], float]:
    """Return the kernel for one point without arrays, which gives NaN if pairs do not suffice."""
    from laguerre_lab.algorithms.kernels.sweep import at_point

    return at_point


def _black_box(n: int, alpha: Number, x: Number, request: Request) -> Number:
    x = np.asarray(x)
    if x.dtype.kind != "f":
        raise TypeError(f"x must hold floats, not {x.dtype}")
    alpha = np.asarray(alpha, x.dtype)
    if request.normalized and np.any(alpha <= -1):
        raise NotImplementedError("there is no norm unless alpha > -1")
    if request.with_power:
        x = np.where(x < 0, np.nan, x)
    return evaluate(np.asarray(n), alpha, x, request)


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

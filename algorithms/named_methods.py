"""Running a registered recurrence or black box on broadcast arguments."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.compensated.request import Request
from laguerre_lab.algorithms.quantities import normalized_form
from laguerre_lab.algorithms.registry import (
    Algorithm,
    Kind,
    find,
    find_among,
    kind_of,
    known,
    largest_degree,
)

#: Without the weight and with it, the quantities of order 0 and 1.
_BY_ORDER = {
    False: ("polynomial", "polynomial_derivative"),
    True: ("function", "function_derivative"),
}
_INSTEAD = "method='compensated', the default, has no such limit"


def choose(request: Request, method: str) -> Algorithm:
    """Return the method's algorithm for the request, or say that it has none.

    For a normalized function, it is the algorithm for the plain one wherever there is one.
    """
    if request.with_power:
        return find("orthonormal", method)
    quantities = _BY_ORDER[request.weighted]
    orders = [k for k, q in enumerate(quantities) if known(q, method)]
    if orders and request.order not in orders:
        offered = " and ".join(map(str, orders))
        raise ValueError(
            f"method {method!r} has no derivative={request.order}, only {offered}; {_INSTEAD}"
        )
    plain = quantities[min(request.order, 1)]
    if request.normalized and not request.order:
        return find_among([plain, normalized_form(plain)], method)
    return find(plain, method)


def has_option(request: Request, method: str, option: str) -> bool:
    """Say whether the method has a plain algorithm for the request, which declares the option."""
    entry = known(_BY_ORDER[request.weighted][min(request.order, 1)], method)
    return entry is not None and option in _options(entry)


def _options(entry: Algorithm) -> list[str]:
    parameters = inspect.signature(entry.function).parameters.values()
    return [parameter.name for parameter in parameters if parameter.default is not parameter.empty]


def with_options(entry: Algorithm, options: dict[str, Any]) -> Callable[..., Any]:
    """Return the algorithm's function with its keyword options set."""
    if not options:
        return entry.function
    offered = _options(entry)
    for name in options:
        if name not in offered:
            raise TypeError(f"{entry.name} has no option {name!r}; it has {offered or 'none'}")
    return partial(entry.function, **options)


def evaluate(
    entry: Algorithm,
    n: NDArray[Any],
    alpha: NDArray[Any],
    x: NDArray[Any],
    options: dict[str, Any],
) -> NDArray[Any]:
    """Return the values at (n, alpha, x), in the type of x. Each alpha takes one sweep."""
    _check_support(entry, x.dtype, int(n.max(initial=0)))
    function = with_options(entry, options)
    points = np.broadcast_arrays(alpha, x)
    # Degrees that share a point, as in a basis, share its sweep.
    point_of: NDArray[Any] = np.arange(points[1].size).reshape(points[1].shape)
    n, point_of = np.broadcast_arrays(n, point_of)
    shape, n, point_of = n.shape, n.ravel(), point_of.ravel()
    alpha, x = (array.ravel() for array in points)
    result = np.full(n.size, np.nan, dtype=x.dtype)
    for shared in np.unique(alpha[~np.isnan(alpha)]):
        members = np.flatnonzero((alpha == shared) & ~np.isnan(x))
        rows = np.flatnonzero(np.isin(point_of, members))
        rows = rows[np.argsort(n[rows], kind="stable")]
        degrees, starts = np.unique(n[rows], return_index=True)
        sweep = _values(entry, function, degrees.tolist(), shared, x[members])
        for group, values in zip(np.split(rows, starts[1:]), sweep, strict=False):
            result[group] = values[np.searchsorted(members, point_of[group])]
    return result.reshape(shape)


def _values(
    entry: Algorithm, function: Callable[..., Any], degrees: Sequence[int], alpha: Any, x: Any
) -> Iterator[NDArray[Any]]:
    black_box = kind_of(entry.function) is Kind.BLACK_BOX
    with np.errstate(all="ignore"):
        recurrence, reached = None if black_box else iter(function(alpha, x)), -1
    for degree in degrees:
        try:
            with np.errstate(all="ignore"):
                if recurrence is None:
                    values = function(degree, alpha, x)
                else:
                    for _ in range(degree - reached):
                        values = next(recurrence)
        except NotImplementedError as error:
            raise ValueError(f"method {entry.name!r} does not apply: {error}; {_INSTEAD}") from None
        reached = degree
        yield np.broadcast_to(values, x.shape)


def _check_support(entry: Algorithm, dtype: np.dtype[Any], degree: int) -> None:
    if dtype not in [np.dtype(name) for name in entry.dtypes]:
        offered = ", ".join(entry.dtypes)
        raise TypeError(f"method {entry.name!r} computes in {offered}, not {dtype}; {_INSTEAD}")
    if degree > largest_degree(dtype):
        raise ValueError(
            f"n is {degree:,}, but {dtype} cannot count past {largest_degree(dtype):,}; {_INSTEAD}"
        )


def divide_by_norm(values: NDArray[Any], n: NDArray[Any], alpha: NDArray[Any]) -> NDArray[Any]:
    """Return values / sqrt(Gamma(n + alpha + 1) / n!), even where that norm overflows."""
    import mpmath

    precise = mpmath.mp.clone()
    precise.prec = 192
    n, alpha = np.broadcast_arrays(n, alpha)
    mantissa, exponent = np.full(n.shape, np.nan, np.longdouble), np.zeros(n.shape, np.int32)
    for at in np.ndindex(n.shape):
        if np.isfinite(alpha[at]):
            numerator, denominator = np.longdouble(alpha[at]).as_integer_ratio()
            squared = precise.rf(int(n[at]) + 1, precise.mpf(numerator) / denominator)
            fraction, power = precise.frexp(1 / precise.sqrt(squared))
            mantissa[at] = np.longdouble(precise.nstr(fraction, 40))
            exponent[at] = max(power, -(2**30))
    with np.errstate(all="ignore"):
        return np.ldexp(values * mantissa.astype(values.dtype), exponent)

"""Running a registered recurrence or black box on broadcast arguments."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.registry import (
    Algorithm,
    Kind,
    find,
    kind_of,
    largest_degree,
    registered,
)


def choose(quantities: Sequence[str], derivative: int, method: str) -> Algorithm:
    """Return the algorithm for a quantity or its derivative, or say that the method lacks it."""
    orders = [k for k, q in enumerate(quantities) if method in (a.name for a in registered(q))]
    if orders and derivative not in orders:
        offered = " and ".join(map(str, orders))
        raise ValueError(f"method {method!r} has no derivative={derivative}, only {offered}")
    return find(quantities[min(derivative, 1)], method)


def with_options(entry: Algorithm, options: dict[str, Any]) -> Callable[..., Any]:
    """Return the algorithm's function with its keyword options set."""
    if not options:
        return entry.function
    parameters = inspect.signature(entry.function).parameters.values()
    known = [parameter.name for parameter in parameters if parameter.default is not parameter.empty]
    for name in options:
        if name not in known:
            raise TypeError(f"{entry.name} has no option {name!r}; it has {known or 'none'}")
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
            raise ValueError(f"method {entry.name!r} does not apply: {error}") from None
        reached = degree
        yield np.broadcast_to(values, x.shape)


def _check_support(entry: Algorithm, dtype: np.dtype[Any], degree: int) -> None:
    if dtype not in [np.dtype(name) for name in entry.dtypes]:
        raise TypeError(f"method {entry.name!r} computes in {', '.join(entry.dtypes)}, not {dtype}")
    if degree > largest_degree(dtype):
        raise ValueError(
            f"n is {degree:,}, but {dtype} cannot count past {largest_degree(dtype):,}"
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

"""What a target returned or yielded, as an array of the type under study."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.targets.pair import is_pair, records

_ACCEPTED = "give a value for each x, or a tuple (mantissa, exponent) with an integer exponent"


class BadResult(Exception):
    """Its message says what the target gave."""


def as_numbers(result: Any, x: NDArray[Any], *, spread: bool = False) -> NDArray[Any]:
    """Return a float for each x, or records of pairs. With `spread`, one stands for all."""
    if isinstance(result, np.ndarray) or not isinstance(result, tuple | list):
        return as_floats(result, x.dtype, len(x), spread=spread)
    shapes = [_shape(item) for item in result]
    one_for_each = shapes == [()] * len(x)
    if is_pair(result):
        if one_for_each:  # such as (1, 1). The caller asks again at each x, and then it is plain
            raise BadResult("it gave a tuple that may be two values, or (mantissa, exponent)")
        return _as_pairs(result[0], result[1], x, spread)
    if not one_for_each:
        raise BadResult(f"it gave {_described(result)}; {_ACCEPTED}")
    return as_floats(result, x.dtype, len(x))


def as_floats(value: Any, dtype: Any, size: int, *, spread: bool = False) -> NDArray[Any]:
    """Return a copy as `size` floats of the type."""
    array = np.asarray(value)
    if array.dtype == dtype and array.shape == (size,):
        return array.copy()
    if array.dtype.kind not in "fiu":
        held = type(array.flat[0]).__name__ if array.size else array.dtype
        raise BadResult(f"it gave {held} values, not {dtype}")
    if array.shape != (size,) and not (array.ndim == 0 and (spread or size == 1)):
        points = "1 point" if size == 1 else f"{size} points"
        raise BadResult(f"it gave shape {array.shape} for {points}")
    floats = array.astype(dtype)
    wider = array.dtype.kind == "f" and array.dtype.itemsize > floats.dtype.itemsize
    # Rounding a wider result here would credit the type with accuracy that it does not have.
    if wider and not np.array_equal(floats, array, equal_nan=True):
        raise BadResult(f"it was promoted: it gave {array.dtype} values for {dtype} input")
    return np.broadcast_to(floats, (size,)) if floats.ndim == 0 else floats


def _as_pairs(mantissa: Any, exponent: Any, x: NDArray[Any], spread: bool) -> NDArray[Any]:
    exponents = np.asarray(exponent, object if isinstance(exponent, list | tuple) else None)
    try:
        given, exponents = np.broadcast_arrays(mantissa, exponents)
    except ValueError:
        raise BadResult(
            f"it gave a mantissa and an exponent whose shapes differ; {_ACCEPTED}"
        ) from None
    try:
        floats = as_floats(given, x.dtype, len(x), spread=spread)
        if given.dtype.kind != "f" and np.any(floats.astype(object) != given.astype(object)):
            raise BadResult(f"it gave integers that {x.dtype} cannot hold")
    except BadResult as bad:
        raise BadResult(
            f"{bad}, as a mantissa; in (mantissa, exponent) it must be a {x.dtype} for each x"
        ) from None
    return records(floats, exponents)


def _shape(item: Any) -> tuple[int, ...]:
    return (len(item),) if isinstance(item, tuple | list) else np.shape(item)


def _described(result: tuple[Any, ...] | list[Any]) -> str:
    what = f"a {type(result).__name__} of {len(result)}"
    if isinstance(result, tuple) and len(result) == 2:
        second = getattr(result[1], "dtype", type(result[1]).__name__)
        return f"{what}, whose second item is of type {second}"
    return what

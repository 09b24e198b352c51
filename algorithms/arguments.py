"""Checking the public functions' arguments, with errors that name them."""

import math
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

MAX_DEGREE = 10**7
MAX_RESULT = 2**31  # numbers in one result: 16 GiB of float64


def real_array(value: ArrayLike, name: str) -> NDArray[Any]:
    """Return an array of floats or integers."""
    try:
        array = np.asarray(value)
        if array.dtype == object and not any(item is None for item in array.flat):
            array = array.astype(np.float64)  # huge integers, fractions
    except (OverflowError, TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold real numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    return array


def counts(value: ArrayLike, name: str, least: int = 0, most: int = MAX_DEGREE) -> NDArray[Any]:
    """Return an array of integers from `least` to `most`, which may be given as floats."""
    if type(value) is int and least <= value <= most:
        return np.array(value, np.int64)
    array = real_array(value, name)
    wide = array.astype(np.float64)
    bad = ~((wide >= least) & (wide <= most) & (wide == np.floor(wide)))
    if bad.any():
        raise ValueError(f"{name} must be an integer from {least} to {most:,}, not {array[bad][0]}")
    return array.astype(np.int64)


def count(value: ArrayLike, name: str, least: int = 0, most: int = MAX_DEGREE) -> int:
    """Return one integer from `least` to `most`."""
    if type(value) is int and least <= value <= most:
        return value
    array = counts(value, name, least, most)
    if array.ndim:
        raise TypeError(f"{name} must be a single integer, not an array")
    return int(array)


def float_type(alpha: ArrayLike, x: ArrayLike) -> np.dtype[Any]:
    """Return the type of the result, by NumPy's rules: a Python number defers to the other."""
    operands = [v if type(v) in (int, float) else np.asarray(v).dtype for v in (alpha, x)]
    dtype = np.result_type(*operands)  # type: ignore[arg-type]
    return dtype if dtype.kind == "f" else np.dtype(np.float64)


def result_shape(extra: int = 1, /, **arrays: NDArray[Any]) -> tuple[int, ...]:
    """Return the broadcast shape, refusing one whose size times `extra` is past the limit."""
    try:
        shape = np.broadcast_shapes(*{array.shape for array in arrays.values()})
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"shapes do not broadcast: {shapes}") from None
    size = extra * math.prod(shape)
    if size > MAX_RESULT:
        names = ", ".join(arrays)
        raise ValueError(f"{names} ask for {size:.3g} values; the limit is {MAX_RESULT:,}")
    return shape


def suggestion(name: str, known: Sequence[str]) -> str:
    """Return the end of an error about an unknown name: the nearest known ones, or else all."""
    if nearest := get_close_matches(name, known):
        return f"; did you mean {' or '.join(nearest)}?"
    return f"; choose from {', '.join(filter(None, known))}" if known else ""

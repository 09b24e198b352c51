"""Checking the spectral methods' parameters, with errors that name them."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from laguerre_lab.algorithms.arguments import count, real_array

MAX_MODES = 2**16  # a transform's time grows as the square of this
MAX_MAGNITUDE = 1e100  # keeps gamma / beta**2 inside the range of a double


def unmasked(values: ArrayLike, name: str) -> NDArray[Any]:
    """Return real numbers. What lies under a mask is no data, and a series has no gaps."""
    items = values if isinstance(values, list | tuple) else [values]
    if any(np.ma.is_masked(item) for item in items if isinstance(item, np.ma.MaskedArray)):
        raise ValueError(f"{name} must have no masked values: fill them in, as by `.filled(0.0)`")
    return real_array(values, name)


def finite(value: ArrayLike, name: str) -> float:
    """Return one finite number."""
    array = unmasked(value, name)
    if array.ndim:
        raise TypeError(f"{name} must be a single number, not an array")
    if not math.isfinite(array):
        raise ValueError(f"{name} must be finite, not {value!r}")
    return float(array)


def positive(value: ArrayLike, name: str) -> float:
    """Return one positive number, such as a scale."""
    number = finite(value, name)
    least, most = 1 / MAX_MAGNITUDE, MAX_MAGNITUDE
    if not least <= number <= most:
        raise ValueError(f"{name} must be positive, from {least:g} to {most:g}, not {number}")
    return number


def degree(value: int, name: str, least: int = 0) -> int:
    """Return the degree of an expansion."""
    return count(value, name, least, MAX_MODES)


def is_auto(value: object, name: str) -> bool:
    """Return whether the value is "auto", and refuse any other word."""
    if isinstance(value, str) and value != "auto":
        raise ValueError(f"{name} must be a number or 'auto', not {value!r}")
    return isinstance(value, str)

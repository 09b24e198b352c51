"""The arguments that commands share, checked. Each may be a Python value or its text."""

import math
import sys
from collections.abc import Sized
from typing import Any

import numpy as np

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.expression import Condition, on_one_line
from laguerre_lab.algorithms.quantities import Quantity, quantity_named, quantity_names
from laguerre_lab.algorithms.terms import ROW_TERMS, Term
from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.formats.float_text import BadNumberError, parse_float


def items(axis: Any, name: str) -> list[Any]:
    """Return the values of an axis: one value, a sequence, or text with commas."""
    if isinstance(axis, str):
        return [item.strip() for item in axis.split(",")]
    if isinstance(axis, np.ndarray):
        axis = axis.flat
    if isinstance(axis, type) or not np.iterable(axis):
        return [axis]
    if isinstance(axis, Sized):
        limits.check_rows(len(axis), name)
    if not (values := list(axis)):
        raise InputError(f"{name} is empty")
    return values


def dtype_name(dtype: Any) -> str:
    """Return our name for a float type, given its name or the NumPy type."""
    if not isinstance(dtype, str):
        dtype = next((name for name in FLOAT_TYPES if np.dtype(name) == dtype), dtype)
    return one_of("dtype", {"float128": "longdouble"}.get(dtype, dtype), FLOAT_TYPES)


def finite_number(value: Any, name: str, dtype: str) -> Any:
    """Return a number or its text, rounded to the type."""
    try:
        with np.errstate(all="ignore"):
            if isinstance(value, complex | np.complexfloating) or np.ndim(value) or value is None:
                raise TypeError
            number = (
                parse_float(value, dtype) if isinstance(value, str) else np.dtype(dtype).type(value)
            )
    except (BadNumberError, OverflowError, TypeError, ValueError):
        raise InputError(f"{name} must be a real number, not {str(value)[:40]!r}") from None
    if not math.isfinite(number):  # long doubles too, whose references could not be printed
        largest = min(float(np.finfo(dtype).max), sys.float_info.max)
        raise InputError(f"{name} must be finite and within ±{largest:.5g} in {dtype}, not {value}")
    return number


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    """Return an integer, which may be written as 1000, 1000.0 or 1e3."""
    try:
        number = float(finite_number(value, name, "float64"))
    except InputError:
        number = math.nan
    if not (least <= number <= most and number.is_integer()):
        raise InputError(
            f"{name} must be an integer from {least} to {most:,}, not {str(value)[:40]}"
        )
    return int(number)


def checked_seed(seed: Any) -> int:
    return whole_number(seed, "seed", 0, 2**53 - 1)


def checked_quantity(name: str) -> Quantity:
    return quantity_named(one_of("quantity", name, quantity_names()))


def checked_condition(text: Any, name: str, terms: tuple[Term, ...] = ROW_TERMS) -> Condition:
    """Return a user's condition, with its text on one line."""
    if not isinstance(text, str):
        raise InputError(f"{name} must be text, not {type(text).__name__}")
    try:
        Condition(text, terms)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    return Condition(on_one_line(text), terms)

"""Results given as (mantissa, exponent), alone and in arrays.

An array in which any result is a pair holds records, with the fields `mantissa`, `exponent` and
`paired`. It is indexed and reshaped like the plain array of floats that other targets give.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

#: An exponent is cut down to this, so that it can be printed. No truth at a double comes near it.
LARGEST_EXPONENT = 2**4096

_LARGEST_FAST = 2**60  # larger exponents are kept as Python's integers
_BEYOND_EVERY_TYPE = 2**20


class Pair(NamedTuple):
    """The number mantissa * 2**exponent, in a type whose exponent has no limit."""

    mantissa: Any
    exponent: int

    def integers(self) -> tuple[int, int]:
        """Return the same number with a whole mantissa. It must be finite."""
        numerator, denominator = self.mantissa.as_integer_ratio()
        return numerator, int(self.exponent) + 1 - denominator.bit_length()


def is_pair(result: Any) -> bool:
    """Say whether a result is a tuple of two, of which the second has an integer type."""
    if not (isinstance(result, tuple) and len(result) == 2):
        return False
    exponents = np.asarray(result[1], object if isinstance(result[1], list | tuple) else None)
    if exponents.dtype == object:
        return all(type(one) is int or isinstance(one, np.integer) for one in exponents.flat)
    return exponents.dtype.kind in "iu"


def holds_pairs(values: NDArray[Any]) -> bool:
    return values.dtype.names is not None


def records(mantissas: NDArray[Any], exponents: Any = None) -> NDArray[Any]:
    """Return pairs as records, or without exponents, plain floats. Equal numbers become alike."""
    given = np.asarray(0 if exponents is None else exponents)
    if given.size and not -_LARGEST_FAST < int(given.min()) <= int(given.max()) < _LARGEST_FAST:
        given = np.clip(np.atleast_1d(given).astype(object), -LARGEST_EXPONENT, LARGEST_EXPONENT)
    else:
        given = given.astype(np.int64)
    fields = [("mantissa", mantissas.dtype), ("exponent", given.dtype), ("paired", bool)]
    packed = np.empty(mantissas.shape, fields)
    packed["mantissa"], powers = np.frexp(mantissas)
    packed["exponent"] = np.where(np.isfinite(mantissas) & (mantissas != 0), given + powers, 0)
    packed["paired"] = exponents is not None
    return packed


def alike(*arrays: NDArray[Any]) -> list[NDArray[Any]]:
    """Return the arrays with one dtype: as records, if any of them holds pairs."""
    if not any(map(holds_pairs, arrays)):
        return list(arrays)
    packed = [array if holds_pairs(array) else records(array) for array in arrays]
    common = np.result_type(*packed)
    return [array.astype(common, copy=False) for array in packed]


def put(array: NDArray[Any], where: Any, values: NDArray[Any]) -> NDArray[Any]:
    """Set array[where], and return the array. It is a new one if it could not hold the values."""
    if array.dtype != values.dtype:
        array, values = alike(array, values)
    array[where] = values
    return array


def rounded(values: NDArray[Any], shift: Any = 0, dtype: Any = None) -> NDArray[Any]:
    """Return records times 2**shift as floats, which overflow or underflow if they must."""
    powers = np.clip(values["exponent"] + shift, -_BEYOND_EVERY_TYPE, _BEYOND_EVERY_TYPE)
    with np.errstate(all="ignore"):
        return np.ldexp(np.asarray(values["mantissa"], dtype), np.asarray(powers, np.int32))


def unpacked(value: Any) -> Any:
    """Return an element of an array as the float or the `Pair` that the target gave."""
    if not isinstance(value, np.void):
        return value
    mantissa, exponent = value["mantissa"], int(value["exponent"])
    return Pair(mantissa, exponent) if value["paired"] else np.ldexp(mantissa, exponent)


def extremes(values: NDArray[Any]) -> tuple[Any, Any]:
    """Return the least and the greatest element, or a NaN for both if there is one."""
    if not holds_pairs(values):
        return values.min(), values.max()
    mantissas = values["mantissa"]
    if np.isnan(mantissas).any():
        return (values[np.isnan(mantissas).argmax()],) * 2
    signs = np.sign(mantissas).astype(int)
    ranks = np.unique(values["exponent"], return_inverse=True)[1]
    order = np.lexsort((mantissas, signs * ranks, signs * (1 + np.isinf(mantissas))))
    return values[order[0]], values[order[-1]]


def same_numbers(one: NDArray[Any], other: NDArray[Any]) -> bool:
    one, other = alike(one, other)
    if not holds_pairs(one):
        return np.array_equal(one, other, equal_nan=True)
    same_scale = np.array_equal(one["exponent"], other["exponent"])
    return same_scale and same_numbers(one["mantissa"], other["mantissa"])

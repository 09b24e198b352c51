"""`fma`: a product and a sum with one rounding."""

from collections.abc import Callable
from functools import cache, reduce, update_wrapper
from typing import Any

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.fused_emulation import emulated_fma

_PYTHON_NUMBERS = (float, int, bool)
_NUMBERS = (np.ndarray, float, int, np.number)


class _KnownToNumba:
    """A function that `@njit` code can call too, although numba is not imported until it does."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        update_wrapper(self, function)

    def __call__(self, a: Number, b: Number, c: Number) -> Number:
        return self._function(a, b, c)

    def __reduce__(self) -> str:
        return self._function.__name__

    @property
    def _numba_type_(self) -> Any:
        from laguerre_lab.algorithms.kernels.fused import numba_type

        return numba_type()


@_KnownToNumba
def fma(a: Number, b: Number, c: Number) -> Number:
    """Return a·b + c, rounded once.

    The product is kept exact, even beyond the range of the type, so fma(a, b, -(a * b)) is what
    the plain product loses. It also runs inside `@njit` functions, and under `check` and `explain`.

    Arguments:
        a, b, c: Python numbers, NumPy floats of any type, or arrays, which broadcast.

    Returns:
        A number or an array, of the type of `a * b + c`. Integers alone give a double.

    Limits:
        Real numbers only, which are first rounded to the result's type. Overflow gives an infinity
        and an invalid operation NaN, with no exception.

    Example:
        >>> from laguerre_lab.algorithms import fma
        >>> 0.1 * 10 - 1, fma(0.1, 10, -1)  # the double 0.1 is (1 + 2**-54) / 10
        (0.0, 5.551115123125783e-17)
    """
    operands: tuple[Any, ...] = a, b, c
    if not (isinstance(a, _NUMBERS) and isinstance(b, _NUMBERS) and isinstance(c, _NUMBERS)):
        for item in operands:
            if hook := getattr(type(item), "__fma__", None):  # the harness's own numbers
                return hook(item, a, b, c)
        operands = tuple(item if isinstance(item, _NUMBERS) else _real(item) for item in operands)
    dtype = np.result_type(*operands, 0.0)
    if dtype.kind != "f":
        raise TypeError(f"fma takes real numbers, not {dtype}")
    result = _of_arrays([np.asarray(item, dtype) for item in operands])
    if masks := [item.mask for item in operands if hasattr(item, "mask")]:
        return np.ma.array(result, mask=reduce(np.logical_or, masks, np.zeros(result.shape, bool)))
    if result.ndim:
        return result
    return float(result) if all(type(item) in _PYTHON_NUMBERS for item in operands) else result[()]


def _real(item: Any) -> Any:
    array = np.asarray(item)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"fma takes real numbers, not {type(item).__name__}")
    return array


def _of_arrays(arrays: list[Any]) -> Any:
    """Return the result for three arrays of one float type."""
    loop = _compiled_loop() if arrays[0].dtype.char in "fd" else None
    if loop is None:
        return emulated_fma(*arrays)
    shape = np.broadcast(*arrays).shape
    result = np.empty(shape, arrays[0].dtype)
    spread = [a if a.size in (1, result.size) else np.broadcast_to(a, shape) for a in arrays]
    loop(*[array.ravel() for array in spread], result.reshape(-1))
    return result


@cache
def _compiled_loop() -> Any:
    """Return the loop over the processor's own instruction, or None if numba is switched off."""
    from laguerre_lab.algorithms.kernels.fused import fma_into

    return fma_into

"""The processor's fused multiply-add, for the public `fma`, in single and double precision."""

from functools import cache
from typing import Any

import numba
from numba.extending import intrinsic

from laguerre_lab.algorithms.kernels.jit import kernel


@intrinsic
def _fma(typing: Any, a: Any, b: Any, c: Any) -> Any:
    return a(a, a, a), lambda context, builder, signature, arguments: builder.fma(*arguments)


def _loop(a: Any, b: Any, c: Any, result: Any) -> None:
    """Fill a flat array. Each operand has its length, or one entry that stands for all."""
    a_step, b_step, c_step = int(len(a) > 1), int(len(b) > 1), int(len(c) > 1)
    for k in range(len(result)):
        result[k] = _fma(a[k * a_step], b[k * b_step], c[k * c_step])


fma_into = None if vars(numba.config)["DISABLE_JIT"] else kernel(_loop)


def numba_type() -> Any:
    """Return what numba is to take `fma` for in a user's compiled function."""
    return numba.typeof(_on_scalars_and_arrays())


@cache  # the type refers to it only weakly
def _on_scalars_and_arrays() -> Any:
    ufunc = numba.vectorize(["f4(f4, f4, f4)", "f8(f8, f8, f8)"])(lambda a, b, c: _fma(a, b, c))
    return numba.njit(lambda a, b, c: ufunc(a, b, c))

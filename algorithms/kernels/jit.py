"""The decorators that compile kernels.

Nothing here sets `fastmath`: it would simplify the error term of a two-sum to zero.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numba
from numba.extending import register_jitable

_OPTIONS = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
_SWITCH = threading.RLock()


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    with _jit_on():
        dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher.compile = _jit_on()(dispatcher.compile)
    # No folder can be written, the sources are not files, or numba's insides have changed.
    with suppress(Exception):
        from laguerre_lab.algorithms.kernels.cache import Cache

        dispatcher._cache = Cache(function, _cpu())
    return dispatcher


def inline(function: Callable[..., Any]) -> Any:
    """Let kernels call a small function, and compile it into them. In Python it stays as it is."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def has_avx512() -> bool:
    """Say whether the CPU that numba compiles for has 512-bit vectors. Only speed depends on it."""
    with suppress(Exception):
        return "+avx512f" in _cpu()[2]
    return False


def _cpu() -> Any:
    from numba.core.registry import cpu_target

    return cpu_target.target_context.codegen().magic_tuple()


@contextmanager
def _jit_on() -> Iterator[None]:
    """Users turn the JIT off to trace their own code. Kernels have no form that Python can run."""
    config: Any = numba.config
    with _SWITCH:
        config.reload_config()  # or the compiler would do so, and turn it off again
        theirs, config.DISABLE_JIT = config.DISABLE_JIT, 0
        try:
            yield
        finally:
            config.DISABLE_JIT = theirs

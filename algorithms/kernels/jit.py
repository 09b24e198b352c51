"""The decorators that compile kernels, and their cache on disk.

Nothing here sets `fastmath`: it would simplify the error term of a two-sum to zero.
"""

import hashlib
import inspect
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile

_OPTIONS = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
_IMPORT = re.compile(r"^from laguerre_lab\.algorithms\.kernels\b(?:[^(\n]*\([^)]*\)|.*)", re.M)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    # numba finds no folder to write in, or the sources are not files: compile in each process.
    with suppress(RuntimeError, OSError):
        dispatcher._cache = _Cache(function)
    return dispatcher


def inline(function: Callable[..., Any]) -> Any:
    """Compile a small function into the kernels that call it."""
    return numba.njit(forceinline=True, **_OPTIONS)(function)


class _Cache(FunctionCache):
    """numba's cache, which watches one file, made to watch the kernel files that it imports."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        digest = _digest(Path(inspect.getfile(function)))
        name = f"{self._impl.filename_base}.{digest}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, digest)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # a full disk costs the next process time, not this one its result
            super().save_overload(signature, compiled)


@cache
def _digest(path: Path) -> str:
    """Return a hash of a file and of the files beside it that it imports, directly or not."""
    source = path.read_text(encoding="utf-8")
    words = set(re.findall(r"\w+", " ".join(_IMPORT.findall(source))))
    imported = sorted(other for other in path.parent.glob("*.py") if other.stem in words)
    return hashlib.sha256("".join([source, *map(_digest, imported)]).encode()).hexdigest()[:16]

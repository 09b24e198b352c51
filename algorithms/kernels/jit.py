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
from numba.core.registry import cpu_target
from numba.extending import register_jitable

_OPTIONS = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
_IMPORT = re.compile(r"^from laguerre_lab\.algorithms\.kernels\b(?:[^(\n]*\([^)]*\)|.*)", re.M)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    # numba finds no folder to write in, or the sources are not files: compile in each process.
    with suppress(RuntimeError, OSError):
        dispatcher._cache = _Cache(function, dispatcher.targetctx.codegen().magic_tuple())
    return dispatcher


def inline(function: Callable[..., Any]) -> Any:
    """Let kernels call a small function, and compile it into them. In Python it stays as it is."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def has_avx512() -> bool:
    """Say whether the CPU that numba compiles for has 512-bit vectors."""
    return "+avx512f" in cpu_target.target_context.codegen().magic_tuple()[2]


class _Cache(FunctionCache):
    """numba's cache, which watches one file, made to watch the kernel files that it imports."""

    def __init__(self, function: Callable[..., Any], cpu: Any) -> None:
        super().__init__(function)
        digest = _digest(Path(inspect.getfile(function)))
        # Each source and CPU has its own files. In one index, two processes that compile at
        # once can be left pointing at each other's code.
        tag = hashlib.sha256(f"{digest} {cpu}".encode()).hexdigest()[:16]
        name = f"{self._impl.filename_base}.{tag}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, digest)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # a full disk costs the next process time, not this one its result
            super().save_overload(signature, compiled)


@cache
def _digest(path: Path) -> str:
    """Return a hash of a file and of the files beside it that it imports, directly or not."""
    files, digest = [path], hashlib.sha256()
    for file in files:  # grows as imports are found
        source = file.read_text(encoding="utf-8")
        digest.update(source.encode())
        words = set(re.findall(r"\w+", " ".join(_IMPORT.findall(source))))
        files += sorted(f for f in path.parent.glob("*.py") if f.stem in words and f not in files)
    return digest.hexdigest()

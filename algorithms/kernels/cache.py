"""The kernels' cache on disk.

It extends private classes of numba. So whatever goes wrong in here costs a compilation and no
more: `jit.kernel` does without a cache that cannot be made, and one that fails has missed.
"""

import hashlib
import inspect
import os
import pickle
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.serialize import dumps

_IMPORT = re.compile(r"^from laguerre_lab\.algorithms\.kernels\b(?:[^(\n]*\([^)]*\)|.*)", re.M)
# Tests often run under these. The slow code that they make must not serve anyone else.
_DEBUGGING = ("NUMBA_OPT", "NUMBA_BOUNDSCHECK", "NUMBA_DEBUGINFO")


class Cache(FunctionCache):
    """numba's cache, which watches one file, made to watch the kernel files that it imports."""

    _cache_file: Any

    def __init__(self, function: Callable[..., Any], cpu: Any) -> None:
        super().__init__(function)
        digest = _digest(Path(inspect.getfile(function)))
        # Each source and CPU has its own files, so that none pushes out another's.
        settings = [os.environ.get(name) for name in _DEBUGGING]
        tag = hashlib.sha256(f"{digest} {cpu} {settings}".encode()).hexdigest()[:16]
        del self._cache_file  # raises if numba now keeps it elsewhere, and would ignore ours
        self._cache_file = _Files(self.cache_path, f"{self._impl.filename_base}.{tag}", digest)

    def load_overload(self, *arguments: Any, **keywords: Any) -> Any:
        try:
            return super().load_overload(*arguments, **keywords)
        except Exception:
            with suppress(Exception):  # a damaged index would stop the next save too
                self.flush()
            return None

    def save_overload(self, *arguments: Any, **keywords: Any) -> None:
        with suppress(Exception):  # such as a full disk
            super().save_overload(*arguments, **keywords)


class _Files(IndexDataCacheFile):
    """Entries with a checksum, since machine code with a wrong byte would still load.

    Each holds its key too: two processes that save at once can point at each other's code.
    """

    def save(self, key: Any, data: Any) -> None:
        packed = dumps((key, data))
        super().save(key, (hashlib.sha256(packed).digest(), packed))

    def load(self, key: Any) -> Any:
        checksum, packed = super().load(key) or (None, b"")
        if hashlib.sha256(packed).digest() != checksum:
            return None
        saved_key, data = pickle.loads(packed)
        return data if saved_key == key else None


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

"""Loading a user's code so that it leaves no trace, in their folders or in their process."""

import linecache
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

#: How the name of a module starts if we loaded it from a file, under a name of our own.
ALIAS = "_laguerre_"
#: The variable that names a folder which this process may fill, and which someone will remove.
SCRATCH = "LAGUERRE_LAB_SCRATCH"

_PACKAGE_FOLDERS = {"site-packages", "dist-packages"}
_LOCATORS = "NUMBA_CACHE_LOCATOR_CLASSES"
_USUAL_LOCATORS = "UserProvidedCacheLocator,InTreeCacheLocator,UserWideCacheLocator"
_ONE_AT_A_TIME = threading.RLock()


def in_a_package(file: str | Path) -> bool:
    """Say whether a file belongs to an installed package."""
    return not _PACKAGE_FOLDERS.isdisjoint(Path(file).parts)


class ScratchLocator:
    """Tells numba to cache a user's `@njit(cache=True)` in the scratch folder.

    In their own cache it would leave the name of a module that only we can import. And what it
    found there might be stale, since numba does not watch a callee in another file.
    """

    def __init__(self) -> None:
        self._folder = os.environ[SCRATCH]
        self._tag = os.urandom(8).hex()  # so that no entry is ever found again

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> Self | None:
        module = function.__module__ or ""
        installed = module.startswith("laguerre_lab.") or in_a_package(file)
        return None if installed and not module.startswith(ALIAS) else cls()

    def get_cache_path(self) -> str:
        return self._folder

    def ensure_cache_path(self) -> None:
        os.makedirs(self._folder, mode=0o700, exist_ok=True)

    def get_source_stamp(self) -> str:
        return self._tag

    def get_disambiguator(self) -> str:
        return self._tag


def spare_their_caches() -> None:
    """From now on, write neither bytecode nor numba's files beside a user's modules."""
    sys.dont_write_bytecode = True
    ours, theirs = f"{__name__}.ScratchLocator", os.environ.get(_LOCATORS) or _USUAL_LOCATORS
    if not theirs.startswith(ours):
        _set_variables({_LOCATORS: f"{ours},{theirs}"})


@contextmanager
def without_traces() -> Iterator[None]:
    """Spare their caches while code loads in their own process, and then undo its settings."""
    from mpmath import mp

    with _ONE_AT_A_TIME, tempfile.TemporaryDirectory(prefix="laguerre-lab-") as scratch:
        path, finders, lines = sys.path[:], sys.meta_path[:], linecache.cache.copy()
        variables = {name: os.environ.get(name) for name in (SCRATCH, _LOCATORS)}
        no_bytecode = sys.dont_write_bytecode
        _set_variables({SCRATCH: scratch})
        spare_their_caches()
        try:
            with mp.workprec(mp.prec):
                yield
        finally:
            sys.path[:], sys.meta_path[:], sys.dont_write_bytecode = path, finders, no_bytecode
            linecache.clearcache()
            linecache.cache.update(lines)
            _set_variables(variables)


def _set_variables(variables: dict[str, str | None]) -> None:
    for name, value in variables.items():
        if value is None:
            os.environ.pop(name, None)
        else:
            os.environ[name] = value
    if numba := sys.modules.get("numba"):
        numba.config.reload_config()

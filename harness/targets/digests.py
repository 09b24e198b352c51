"""Digests of code that are the same in every process, and change when the code does."""

import hashlib
import sys
from collections.abc import Iterator
from functools import cache, partial
from numbers import Number
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from laguerre_lab import algorithms, harness, references
from laguerre_lab.harness.targets.probe import is_users_own


def digest(*pieces: Any) -> str:
    """Return a short hash of the pieces' reprs."""
    return hashlib.sha256(repr(pieces).encode()).hexdigest()[:16]


@cache
def own_digest() -> str:
    """Return a digest of the code in this package that a table's numbers depend on."""
    folders = [Path(package.__path__[0]) for package in (algorithms, harness, references)]
    files = [file for folder in folders for file in sorted(folder.rglob("*.py"))]
    return digest(*(file.read_text(encoding="utf-8") for file in files))


def callable_digest(function: Any) -> str:
    """Return a digest of a callable's code and of what it refers to.

    Its pickle would not do: that holds file names, which differ for each notebook cell.
    """
    return digest(*_pieces(function, {}))


def _pieces(thing: Any, seen: dict[int, Any]) -> Iterator[Any]:
    if isinstance(thing, str | bytes | Number | np.generic | None):
        yield thing
    elif isinstance(thing, np.ndarray):
        yield thing.tolist()
    elif isinstance(thing, set | frozenset):
        yield sorted(map(repr, thing))
    elif isinstance(thing, tuple):
        for item in thing:
            yield from _pieces(item, seen)
    elif id(thing) not in seen:
        seen[id(thing)] = thing  # kept alive, so that its id is not used again
        yield getattr(thing, "__name__", type(thing).__name__)
        yield from _pieces(_ingredients(thing), seen)


def _users(thing: Any) -> bool:
    """Say whether the user defined it. A library's insides may differ from process to process."""
    if isinstance(thing, ModuleType):
        return is_users_own(thing)
    home = getattr(thing, "__module__", None) or type(thing).__module__
    return home == "__main__" or home not in sys.modules or is_users_own(sys.modules[home])


def _ingredients(thing: Any) -> tuple[Any, ...]:
    if isinstance(thing, list | dict):
        return tuple(thing.items() if isinstance(thing, dict) else thing)
    if isinstance(thing, CodeType):
        return thing.co_code, thing.co_consts, thing.co_names
    if isinstance(thing, partial):
        return thing.func, thing.args, thing.keywords
    if isinstance(thing, ModuleType) and not _users(thing):
        return ()
    inner = [getattr(thing, name, None) for name in ("__wrapped__", "__func__", "__self__")]
    if isinstance(thing, FunctionType):
        names = _names(thing.__code__) if _users(thing) else ()
        used = [thing.__globals__.get(name) for name in names]
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        return thing.__code__, thing.__defaults__, thing.__kwdefaults__, cells, used, *inner
    if any(item is not None for item in inner) or not _users(thing):
        return tuple(inner)
    # A module, a class or an instance.
    own = getattr(thing, "__dict__", {}).items()
    members = [(name, item) for name, item in own if name[:2] != "__" or callable(item)]
    return members, thing.__bases__ if isinstance(thing, type) else type(thing)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)

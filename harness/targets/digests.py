"""Digests of code that are the same in every process, and change when the code does."""

import hashlib
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from laguerre_lab import algorithms, harness, references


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
    return digest(*_pieces(function, set()))


def _pieces(thing: Any, seen: set[int]) -> Iterator[Any]:
    if isinstance(thing, str | bytes | int | float | complex | np.generic | None):
        yield thing
    elif isinstance(thing, np.ndarray):
        yield thing.tolist()
    elif isinstance(thing, ModuleType):
        yield thing.__name__
    elif isinstance(thing, set | frozenset):
        yield sorted(map(repr, thing))
    elif isinstance(thing, list | tuple | dict):
        for item in thing.items() if isinstance(thing, dict) else thing:
            yield from _pieces(item, seen)
    elif id(thing) not in seen:
        seen.add(id(thing))
        yield getattr(thing, "__qualname__", type(thing).__qualname__)
        yield from _pieces(_ingredients(thing), seen)


def _ingredients(thing: Any) -> Any:
    if isinstance(thing, CodeType):
        return thing.co_code, thing.co_consts, thing.co_names
    if isinstance(thing, partial):
        return thing.func, thing.args, thing.keywords
    if isinstance(thing, FunctionType):
        used = [thing.__globals__.get(name) for name in _names(thing.__code__)]
        near = [v for v in used if getattr(v, "__module__", thing.__module__) == thing.__module__]
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        return thing.__code__, thing.__defaults__, thing.__kwdefaults__, cells, near
    wrapped = [getattr(thing, name, None) for name in ("__wrapped__", "__func__")]
    method = getattr(type(thing), "__call__", None)  # noqa: B004 (its code is what we want)
    return wrapped, method if isinstance(method, FunctionType) and not any(wrapped) else None


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)

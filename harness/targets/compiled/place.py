"""Telling the name of compiled code from that of Python code."""

import importlib.util
import os
import re
from importlib.machinery import PathFinder
from typing import NamedTuple

from laguerre_lab.harness.targets.compiled.compiler import language_of

_LIBRARY = re.compile(r"\.(so(\.\d+)*|dylib|dll)$")
_FILE_AND_NAME = re.compile(r"(.*[^:]):([^:/\\]+(?:::[^:/\\]+)*)", re.DOTALL)


class Place(NamedTuple):
    file: str
    name: str  # of the function


def is_compiled(file: str) -> bool:
    """Say whether it is named as C, C++, Fortran or a shared library is."""
    return bool(language_of(file) or _LIBRARY.search(file))


def place_of(text: str) -> Place | None:
    """Return the parts of `file:function`, if it names compiled code and no Python module."""
    found = _FILE_AND_NAME.fullmatch(text)
    if found and is_compiled(found[1]) and not _is_module(found[1]):
        return Place(found[1], found[2].strip())
    return None


def _is_module(name: str) -> bool:
    """Say whether `pkg.c`, say, could be imported. Nothing is imported to find out."""
    first, *rest = name.split(".")
    if not all(part.isidentifier() for part in (first, *rest)):
        return False
    try:
        spec = PathFinder.find_spec(first, [os.getcwd()]) or importlib.util.find_spec(first)
    except ValueError:  # a loaded module that came from no file
        return False
    for part in rest:
        folders = spec and spec.submodule_search_locations
        spec = PathFinder.find_spec(part, list(folders)) if folders else None
    return spec is not None

"""Telling the name of compiled code from that of Python code."""

import importlib.util
import os
import re
from importlib.machinery import PathFinder
from typing import NamedTuple

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.targets.compiled.compiler import language_of

_LIBRARY = re.compile(r"\.(so(\.\d+)*|dylib|dll)$")
_HEADERS = (".h", ".hh", ".hpp", ".hxx")
_OTHER_LANGUAGES = (".m", ".jl", ".R", ".r", ".rs", ".go", ".java", ".cs", ".js", ".ts", ".wl")
_FILE_AND_NAME = re.compile(r"(.*[^:]):([^:/\\]+(?:::[^:/\\]+)*)", re.DOTALL)


class Place(NamedTuple):
    file: str
    name: str  # of the function


def is_compiled(file: str) -> bool:
    """Say whether it is named as C, C++, Fortran or a shared library is."""
    return bool(language_of(file) or _LIBRARY.search(file))


def refuse_other_code(text: str) -> None:
    """Say what to do instead, if the text names a file of code that we cannot run."""
    found = _FILE_AND_NAME.fullmatch(text)
    file = found[1] if found else text
    if not os.path.isfile(file) or (found and _is_module(file)):
        return
    suffix = os.path.splitext(file)[1]
    if suffix in _HEADERS:
        raise InputError(
            f"{file} is a header; name a C or C++ file that includes it and calls the function, "
            "from one of the form double f(int n, double alpha, double x)"
        )
    if suffix in _OTHER_LANGUAGES:
        raise InputError(
            f"cannot run {file}, which is not Python, C, C++ or Fortran; evaluate it at the points "
            "of `laguerre-lab grid --out points.csv`, write n, alpha, x and the value to "
            "values.csv, and run `laguerre-lab check values.csv`"
        )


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

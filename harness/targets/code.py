"""A target's code, in forms that any process on any machine can turn into the function."""

import importlib
import importlib.abc
import importlib.util
import linecache
import pickle
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from laguerre_lab.algorithms.registry import find
from laguerre_lab.harness.targets.compiled.binary import Binary
from laguerre_lab.harness.targets.precisions import set_precisions
from laguerre_lab.references.traces import spare_their_caches

Function: TypeAlias = Callable[..., Any]
Sources: TypeAlias = dict[str, tuple[str, str]]  # module name -> (file name, text)


@dataclass(frozen=True)
class Named:
    """A built-in or a plug-in."""

    quantity: str
    name: str

    def load(self) -> Function:
        return find(self.quantity, self.name).function


@dataclass(frozen=True)
class Ours:
    """A built-in of another family, which pickles as it is."""

    function: Function

    def load(self) -> Function:
        return self.function


@dataclass(frozen=True)
class Imported:
    """An attribute of a module.

    The user's own modules travel as text, as they were when the run began, so workers need
    no shared disk and an edit during the run changes nothing.
    """

    module: str
    attribute: str
    folder: str
    sources: Sources = field(default_factory=dict)

    def load(self) -> Function:
        sys.path.insert(0, self.folder)
        _take_in(self.sources)
        module: Any = importlib.import_module(self.module)
        return reduce(getattr, self.attribute.split("."), module)


@dataclass(frozen=True)
class Pickled:
    """A Python callable, such as one from a notebook, with its text for tracebacks."""

    data: bytes
    texts: dict[str, str]
    precisions: dict[str, Any]
    sources: Sources = field(default_factory=dict)  # the user's modules that it imports
    python: str = f"{sys.version_info.major}.{sys.version_info.minor}"

    def load(self) -> Function:
        if self.python != Pickled.python:  # its bytecode would crash
            raise RuntimeError(f"a callable of Python {self.python} needs workers that have it")
        _take_in(self.sources)
        for filename, text in self.texts.items():
            _remember(filename, text)
        set_precisions(self.precisions)
        function = pickle.loads(self.data)
        set_precisions(self.precisions)  # a module that it imports may have set its own
        return function


@dataclass(frozen=True)
class Local:
    """A callable that cannot be sent to another process, and so runs in ours."""

    function: Function

    def load(self) -> Function:
        return self.function


Code: TypeAlias = Named | Ours | Imported | Pickled | Local | Binary


def _take_in(sources: Sources) -> None:
    spare_their_caches()
    sys.meta_path.insert(0, _Shipped(sources))


def _remember(filename: str, text: str) -> None:
    # With no modification time, linecache never checks the entry against the disk.
    linecache.cache[filename] = (len(text), None, text.splitlines(keepends=True), filename)


class _Shipped(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def __init__(self, sources: Sources) -> None:
        self.sources = sources

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self.sources:
            # A package with no __init__.py has no text to ship, so a worker has to make it up.
            needed = any(other.startswith(f"{name}.") for other in self.sources)
            absent = needed and PathFinder.find_spec(name, path) is None
            return ModuleSpec(name, None, is_package=True) if absent else None
        file = Path(self.sources[name][0])
        inside = [str(file.parent)] if file.name == "__init__.py" else None
        loader: Any = self  # the stubs for Python 3.15 ask for a method that it has removed
        return importlib.util.spec_from_file_location(
            name, file, loader=loader, submodule_search_locations=inside
        )

    def exec_module(self, module: ModuleType) -> None:
        filename, text = self.sources[module.__name__]
        _remember(filename, text)
        exec(compile(text, filename, "exec", dont_inherit=True), module.__dict__)

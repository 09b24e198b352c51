"""Packing a callable so that another process can run it."""

import inspect
import io
import linecache
import marshal
import pkgutil
import sys
from collections.abc import Callable
from contextlib import ExitStack
from importlib import import_module
from types import CodeType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

from laguerre_lab.harness.targets.code import Pickled
from laguerre_lab.harness.targets.mpmath_parts import rebuilt
from laguerre_lab.harness.targets.precisions import unusual_precisions
from laguerre_lab.harness.targets.probe import is_users_own


def pickled(
    function: Callable[..., Any], inner: Callable[..., Any], *, whole: bool = False
) -> Pickled:
    """Pickle the code itself, since a test module or a script may not import elsewhere.

    `inner` is the function that a partial wraps, or else the function itself. What it takes from
    the user's other modules is imported again, or with `whole` is pickled too.
    """
    modules: list[Any] = list(sys.modules.values()) if whole else [inspect.getmodule(inner)]
    theirs = {m.__name__: m for m in modules if is_users_own(m) and m.__name__ in sys.modules}
    data = io.BytesIO()
    with ExitStack() as stack:
        # A module that they have registered themselves stays so.
        for name in theirs.keys() - cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(theirs[name])
            stack.callback(cloudpickle.unregister_pickle_by_value, theirs[name])
        _Pickler(data).dump(function)
    return Pickled(data.getvalue(), _text_of(inner), unusual_precisions())


def library_of(ufunc: np.ufunc) -> str | None:
    """Return a library that exports it. A ufunc does not say, and pickle picks any module."""
    homes = [
        name
        for name, module in list(sys.modules.items())
        if getattr(module, "__dict__", {}).get(ufunc.__name__) is ufunc
        if name != "__main__" and not is_users_own(module)
    ]
    return min(homes, key=len, default=None)


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, np.ufunc) and (home := library_of(thing)):
            return pkgutil.resolve_name, (f"{home}:{thing.__name__}",)
        if isinstance(thing, CodeType):  # cloudpickle 3.1.3 drops its file, and so its source
            return marshal.loads, (marshal.dumps(thing),)
        if isinstance(thing, ModuleType) and _is_a_library(thing):  # some have their own class
            return import_module, (thing.__name__,)
        return rebuilt(thing) or super().reducer_override(thing)


def _is_a_library(module: ModuleType) -> bool:
    loaded = sys.modules.get(module.__name__) is module
    return loaded and type(module) is not ModuleType and not is_users_own(module)


def _text_of(function: Callable[..., Any]) -> dict[str, str]:
    """Return the text of the function's file, and of the notebook cells of its neighbours."""
    neighbours = [function, *getattr(function, "__globals__", {}).values()]
    files = {
        other.__code__.co_filename
        for other in neighbours
        if inspect.isfunction(other) and other.__module__ == function.__module__
    }
    return {file: "".join(linecache.getlines(file)) for file in sorted(files)}

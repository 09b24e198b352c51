"""A user's function, found from "file.py:function" or "module:function"."""

import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from laguerre_lab.references.traces import ALIAS, without_traces


def function_at(address: str) -> Callable[..., Any]:
    """Return the function. A file and its neighbours are read afresh, so an edit counts at once."""
    place, _, name = address.rpartition(":")
    try:
        module = _run(Path(place)) if place.endswith(".py") else import_module(place)
    except Exception as error:
        raise ValueError(
            f"cannot load the family {address}: {type(error).__name__}: {error}"
        ) from error
    function: Any = module
    for part in name.split("."):
        function = getattr(function, part, None)
    if not callable(function):
        raise ValueError(f"cannot load the family {address}: {place} has no function {name!r}")
    return function


def _run(file: Path) -> ModuleType:
    code = compile(file.read_bytes(), str(file), "exec", dont_inherit=True)
    module = ModuleType(f"{ALIAS}family_{id(code)}")
    module.__file__ = str(file)
    folder, known = file.absolute().parent, set(sys.modules)
    sys.modules[module.__name__] = module  # a dataclass looks its module up while it is made
    try:
        with without_traces():
            sys.path.insert(0, str(folder))
            exec(code, vars(module))
    finally:
        for name in set(sys.modules) - known:
            if name == module.__name__ or _is_beside(name, folder):
                del sys.modules[name]
    return module


def _is_beside(name: str, folder: Path) -> bool:
    """Say whether a module was found in the folder, and not in a library somewhere below it."""
    file, top = getattr(sys.modules[name], "__file__", None), name.partition(".")[0]
    if not isinstance(file, str):
        return False
    return Path(file) == folder / f"{top}.py" or Path(file).is_relative_to(folder / top)

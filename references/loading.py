"""A user's function, found from "file.py:function" or "module:function"."""

import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any


def function_at(address: str) -> Callable[..., Any]:
    """Return the function. A file is read afresh, so that an edit to it counts at once."""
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
    module = ModuleType(f"_family_{id(code)}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module  # a dataclass looks its module up while it is made
    try:
        exec(code, vars(module))
    finally:
        del sys.modules[module.__name__]
    return module

"""A copy of a target in which `math.exp`, `float` and `np.asarray` keep the trace.

These have no protocol by which a number could take part: they would hand back plain floats. So
the target's code is run with other globals, where such names mean stand-ins. Helper functions
are copied as they are reached. No module is patched and the target itself is not changed.
"""

import builtins
import math
import sys
from contextlib import suppress
from functools import partial
from types import BuiltinFunctionType, CellType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from laguerre_lab.harness.blame.array_functions import conversion, creation, describe
from laguerre_lab.harness.blame.elementwise import call
from laguerre_lab.harness.blame.float_type import FloatType
from laguerre_lab.harness.blame.recorded import holds_traced, untraced
from laguerre_lab.harness.blame.tape import Tape

_LIBRARIES = sys.stdlib_module_names | {"numpy", "scipy", "numba", "mpmath", "pandas"}
_FLOAT_TYPES = (float, np.float16, np.float32, np.float64, np.longdouble)
_MATH_ARITIES = {"pow": 2, "ldexp": 2, "copysign": 2, "hypot": 2, "fma": 3}  # the rest take one
_CONVERSIONS = "array asarray asanyarray ascontiguousarray"
_CREATIONS = "zeros ones empty full zeros_like ones_like empty_like full_like"
_HANDLERS: dict[int, Any] = {
    **{id(getattr(np, name)): conversion for name in _CONVERSIONS.split()},
    **{id(getattr(np, name)): creation for name in _CREATIONS.split()},
    **dict.fromkeys([id(isinstance), id(np.isscalar), id(np.finfo)], describe),
}


class StandIns:
    """Maps each object that a target can name to the one it gets while it writes on a tape."""

    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self._copies: dict[FunctionType, FunctionType] = {}
        self._namespaces: dict[int, _Namespace] = {}

    def __call__(self, item: Any) -> Any:
        if id(item) in _HANDLERS:
            return partial(_HANDLERS[id(item)], self._tape, item)
        if any(item is kind for kind in _FLOAT_TYPES):
            return FloatType(self._tape, item)
        if isinstance(item, BuiltinFunctionType) and item.__self__ is math:
            return partial(self._math, item)
        if isinstance(item, ModuleType):
            return _Module(item, self)
        if isinstance(item, FunctionType):
            package = str(item.__globals__.get("__name__")).partition(".")[0]
            return item if package in _LIBRARIES else self._copies.get(item) or self._copy(item)
        if isinstance(item, MethodType):
            return MethodType(self(item.__func__), item.__self__)
        if type(item) is partial:
            options = {name: self(value) for name, value in item.keywords.items()}
            return partial(self(item.func), *map(self, item.args), **options)
        return item

    def _math(self, function: Any, *args: Any, **options: Any) -> Any:
        if not holds_traced(args):
            return function(*args, **options)
        name = function.__name__
        if options or len(args) != _MATH_ARITIES.get(name, 1):
            return untraced(self._tape, f"math.{name}", function, *args, **options)
        return call(self._tape, name, function, *args)

    def _copy(self, function: FunctionType) -> FunctionType:
        key = id(function.__globals__)
        if key not in self._namespaces:
            self._namespaces[key] = _Namespace(function.__globals__, self)
        # A cell that holds data stays shared, or `nonlocal` would no longer work.
        old = function.__closure__ or ()
        new = tuple(CellType() if _holds_code(cell) else cell for cell in old)
        copy = FunctionType(function.__code__, self._namespaces[key], closure=new)
        self._copies[function] = copy  # before its cells are filled, since it may be in one
        for before, after in zip(old, new, strict=True):
            if after is not before:
                after.cell_contents = self(before.cell_contents)
        copy.__defaults__ = tuple(map(self, function.__defaults__ or ()))
        copy.__kwdefaults__ = {k: self(v) for k, v in (function.__kwdefaults__ or {}).items()}
        copy.__dict__.update(function.__dict__)
        return copy


def _holds_code(cell: CellType) -> bool:
    with suppress(ValueError):  # an empty cell
        return callable(cell.cell_contents) or isinstance(cell.cell_contents, ModuleType)
    return False


class _Namespace(dict[str, Any]):
    def __init__(self, original: dict[str, Any], stand_ins: StandIns) -> None:
        super().__init__({name: item for name, item in original.items() if name.startswith("__")})
        self._original, self._stand_ins = original, stand_ins
        self["__builtins__"] = vars(builtins) | {
            "__import__": lambda *args, **options: stand_ins(__import__(*args, **options))
        }

    def __missing__(self, name: str) -> Any:
        source = self._original if name in self._original else vars(builtins)
        self[name] = self._stand_ins(source[name])
        return self[name]


class _Module:
    def __init__(self, original: ModuleType, stand_ins: StandIns) -> None:
        self.__original, self.__stand_ins = original, stand_ins

    def __getattr__(self, name: str) -> Any:
        item = self.__stand_ins(getattr(self.__original, name))
        setattr(self, name, item)
        return item

"""A copy of a target in which `math.exp`, `float` and `np.asarray` keep the trace.

These have no protocol by which a number could take part: they would hand back plain floats. So
the target's code is run with other globals, where such names mean stand-ins. Helper functions
are copied as they are reached. No module is patched and the target itself is not changed.
"""

import builtins
import sys
from contextlib import suppress
from functools import cache, partial, update_wrapper
from types import CellType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from laguerre_lab.harness.blame.array_functions import conversion, creation, describe
from laguerre_lab.harness.blame.elementwise import convert
from laguerre_lab.harness.blame.float_type import FloatType
from laguerre_lab.harness.blame.recorded import holds_traced, untraced
from laguerre_lab.harness.blame.reductions import REDUCTIONS
from laguerre_lab.harness.blame.special import stand_in_for
from laguerre_lab.harness.blame.tape import Tape

_LIBRARIES = sys.stdlib_module_names | {"numpy", "scipy", "numba", "mpmath", "pandas"}
_FLOAT_TYPES = (float, np.float16, np.float32, np.float64, np.longdouble)
# Our own fast paths, on whose way to compiled loops there is nothing to follow.
_COMPILED = ("laguerre_lab.algorithms.evaluate.", "laguerre_lab.algorithms.compensated.")
_CACHED = type(cache(abs))
_CONVERSIONS = "array asarray asanyarray ascontiguousarray"
_CREATIONS = "zeros ones empty full zeros_like ones_like empty_like full_like"
_HANDLERS: dict[int, Any] = {
    **{id(getattr(np, name)): conversion for name in _CONVERSIONS.split()},
    **{id(getattr(np, name)): creation for name in _CREATIONS.split()},
    **dict.fromkeys([id(isinstance), id(np.isscalar), id(np.finfo)], describe),
}
_ON_LISTS = {id(function) for function in REDUCTIONS if not isinstance(function, np.ufunc)}


class StandIns:
    """Maps each object that a target can name to the one it gets while it writes on a tape."""

    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self._copies: dict[FunctionType, FunctionType] = {}
        self._stores: dict[int, Any] = {}
        self._namespaces: dict[int, _Namespace] = {}

    def __call__(self, item: Any) -> Any:
        if id(item) in _HANDLERS:
            return partial(_HANDLERS[id(item)], self._tape, item)
        if any(item is kind for kind in _FLOAT_TYPES):
            return FloatType(self._tape, item)
        if special := stand_in_for(self._tape, item):
            return special
        if id(item) in _ON_LISTS:
            return partial(_on_lists, self._tape, item)
        if item is np.vectorize:
            return lambda *args, **options: self(np.vectorize(*args, **options))
        if isinstance(item, np.vectorize):
            return partial(self._vectorized, item)
        if isinstance(item, _CACHED):
            return self._stores.setdefault(id(item), self._cached(item))
        if type(item) is dict:  # it may be a cache, which must not keep our numbers
            return self._stores.setdefault(id(item), item.copy())
        if isinstance(item, ModuleType):
            return _Module(item, self)
        if isinstance(item, FunctionType):
            return self._function(item)
        if isinstance(item, MethodType):
            return MethodType(self(item.__func__), item.__self__)
        if type(item) is partial:
            options = {name: self(value) for name, value in item.keywords.items()}
            return partial(self(item.func), *map(self, item.args), **options)
        return item

    def _function(self, function: FunctionType) -> Any:
        if isinstance(function.__globals__, _Namespace):  # a copy made it during the run
            return function
        module = f"{function.__globals__.get('__name__')}."
        if module.startswith(_COMPILED):
            return partial(_compiled, self._tape, function)
        if module.partition(".")[0] in _LIBRARIES and not module.startswith("numpy.polynomial."):
            return function
        return self._copies.get(function) or self._copy(function)

    def _cached(self, original: Any) -> Any:
        """Keep traced numbers out of the target's own cache, and give them one of their own."""
        fresh = cache(self(original.__wrapped__))

        def either(*args: Any, **options: Any) -> Any:
            traced = holds_traced([*args, *options.values()])
            return (fresh if traced else original)(*args, **options)

        return update_wrapper(either, original, ("cache_clear", "cache_info"))

    def _vectorized(self, original: Any, *args: Any, **options: Any) -> Any:
        if not holds_traced(args) or options or original.signature or original.excluded:
            return original(*args, **options)
        arrays = [convert(self._tape, np.asarray, a) if holds_traced(a) else a for a in args]
        arrays = list(np.broadcast_arrays(*arrays))
        function, kind = self(original.pyfunc), original.otypes and original.otypes[0]
        results = [function(*[array.item(k) for array in arrays]) for k in range(arrays[0].size)]
        return convert(self._tape, lambda r: np.array(r, kind).reshape(arrays[0].shape), results)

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


def _on_lists(tape: Tape, function: Any, *args: Any, **options: Any) -> Any:
    """Call `np.sum` or its kin. NumPy itself does not look for our numbers inside a list."""
    if holds_traced(args):
        return REDUCTIONS[function](tape, function, *args, **options)
    return function(*args, **options)


def _compiled(tape: Tape, function: Any, *args: Any, **options: Any) -> Any:
    if holds_traced([*args, *options.values()]):
        return untraced(tape, f"the library's {function.__name__}", function, *args, **options)
    return function(*args, **options)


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

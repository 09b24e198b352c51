"""A number or array that behaves as NumPy's does, and writes what happens to it on a tape.

Each operation is first done on the real values, by the very function that the target called,
so bits, types, shapes and exceptions are those of the plain run. Beside the values lie `cells`,
their indices on the tape, and whatever moves values about moves the cells in the same way.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from laguerre_lab.algorithms.fused import fma
from laguerre_lab.harness.blame.array_functions import HANDLERS
from laguerre_lab.harness.blame.elementwise import call, convert
from laguerre_lab.harness.blame.float_type import FloatType
from laguerre_lab.harness.blame.operators import Operators
from laguerre_lab.harness.blame.recorded import cells_in, plain, untraced

_DESCRIPTIONS = {"shape", "ndim", "size", "itemsize", "nbytes", "flags"}
_METHODS_AS_FUNCTIONS = {"any", "all", "max", "min", "clip", "round"}
_METHODS_AS_FUNCTIONS |= {"sum", "prod", "cumsum", "cumprod", "dot"}
_REARRANGING_METHODS = {"copy", "reshape", "ravel", "flatten", "squeeze", "transpose", "take"}
_UFUNCS_AS_FUNCTIONS: dict[tuple[Any, str], Any] = {
    (np.matmul, "__call__"): np.matmul,
    (np.add, "reduce"): np.sum,
    (np.add, "accumulate"): np.cumsum,
    (np.multiply, "reduce"): np.prod,
    (np.multiply, "accumulate"): np.cumprod,
}


class Traced(Operators):
    """What a target gets for alpha and x. The modules below it make more through `Tape.number`."""

    __slots__ = ()

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if (ufunc, method) in _UFUNCS_AS_FUNCTIONS and "out" not in options:
            function = _UFUNCS_AS_FUNCTIONS[ufunc, method]
            options = options if method == "__call__" else {"axis": 0} | options
            return HANDLERS[function](self.tape, function, *inputs, **options)
        if method == "outer" and not options:
            rows, columns = inputs
            return ufunc(np.reshape(rows, np.shape(rows) + (1,) * np.ndim(columns)), columns)
        if method != "__call__" or options.keys() - {"out", "where", "dtype"} or ufunc.signature:
            return untraced(self.tape, ufunc.__name__, getattr(ufunc, method), *inputs, **options)
        if options.get("dtype") is not None:
            inputs = tuple(FloatType(self.tape, options["dtype"])(item) for item in inputs)
        result = call(self.tape, ufunc.__name__, ufunc, *inputs)
        if "out" not in options:
            return result
        (out,) = options["out"]
        out[...] = np.where(options["where"], result, out) if "where" in options else result
        return out if type(out) is Traced or "where" in options else result

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        if function in HANDLERS and "out" not in options:
            return HANDLERS[function](self.tape, function, *args, **options)
        return untraced(self.tape, f"numpy.{function.__name__}", function, *args, **options)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return untraced(self.tape, "a conversion to a plain array", np.array, self, dtype)

    def __float__(self) -> float:
        return untraced(self.tape, "a conversion to a plain float", float, self)

    def __fma__(self, a: Any, b: Any, c: Any) -> Any:
        return call(self.tape, "fma", fma, a, b, c)

    def __matmul__(self, other: Any) -> Any:
        return np.matmul(self, other)

    def __rmatmul__(self, other: Any) -> Any:
        return np.matmul(other, self)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        attribute = getattr(self.value, name)
        if name in _DESCRIPTIONS:
            return attribute
        if name in _METHODS_AS_FUNCTIONS:
            return partial(getattr(np, name), self)
        if name in _REARRANGING_METHODS:
            move = getattr(np.asarray(self.cells), name)
            return lambda *a, **k: Traced(self.tape, attribute(*a, **k), move(*a, **k))
        self.tape.lose(f".{name}")
        return attribute

    @property
    def dtype(self) -> FloatType:
        return FloatType(self.tape, self.value.dtype)

    @property
    def real(self) -> "Traced":
        return self

    @property
    def T(self) -> Any:
        return self.transpose()

    def astype(self, dtype: Any, **options: Any) -> Any:
        return convert(self.tape, lambda value: value.astype(dtype, **options), self)

    def item(self, *index: Any) -> "Traced":
        return Traced(self.tape, self.value.item(*index), np.asarray(self.cells).item(*index))

    @property
    def flat(self) -> Any:
        return self.reshape(-1)

    def tolist(self) -> Any:
        return [part.tolist() for part in self] if self.ndim else self.item()

    def fill(self, value: Any) -> None:
        self[...] = value

    def __getitem__(self, key: Any) -> "Traced":
        return Traced(self.tape, self.value[key], np.asarray(self.cells)[key])

    def __setitem__(self, key: Any, item: Any) -> None:
        self.value[key] = plain(item)
        self.cells[key] = cells_in(self.tape, item, self.value.dtype.type)

    def __len__(self) -> int:
        return len(self.value)

    def __iter__(self) -> Iterator["Traced"]:
        return (self[i] for i in range(len(self)))

    def __bool__(self) -> bool:
        return bool(np.not_equal(self, 0))

    def __copy__(self, memo: Any = None) -> "Traced":
        return self.copy() if type(self.value) is np.ndarray else self

    __deepcopy__ = __copy__

    def __round__(self, digits: int | None = None) -> Any:
        if digits is None:
            return call(self.tape, "rint", round, self)
        return untraced(self.tape, "round", round, self, digits)

    def __repr__(self) -> str:
        return repr(self.value)

    def __format__(self, specification: str) -> str:
        return format(self.value, specification)

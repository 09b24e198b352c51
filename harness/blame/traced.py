"""A number or array that behaves as NumPy's does, and writes what happens to it on a tape.

Each operation is first done on the real values, by the very function that the target called,
so bits, types, shapes and exceptions are those of the plain run. Beside the values lie `cells`,
their indices on the tape, and whatever moves values about moves the cells in the same way.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from laguerre_lab.harness.blame.operations import DECISIONS, OPERATIONS, SYNONYMS
from laguerre_lab.harness.blame.tape import Tape, caller

_DESCRIPTIONS = {"shape", "ndim", "size", "itemsize", "nbytes", "flags"}
_METHODS_AS_FUNCTIONS = {"any", "all", "max", "min", "sum", "clip", "round"}
_REARRANGING_METHODS = {"copy", "reshape", "ravel", "flatten", "squeeze", "transpose", "take"}


class Traced:
    """Real values, and their indices on a tape: an array for an array, an int for a scalar."""

    __slots__ = ("cells", "tape", "value")

    def __init__(self, tape: Tape, value: Any, cells: Any) -> None:
        self.tape, self.value = tape, value
        self.cells: Any = np.asarray(cells) if type(value) is np.ndarray else int(cells)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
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
        from laguerre_lab.harness.blame.array_functions import HANDLERS  # it imports this module

        if function in HANDLERS and "out" not in options:
            return HANDLERS[function](self.tape, function, *args, **options)
        return untraced(self.tape, f"numpy.{function.__name__}", function, *args, **options)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return untraced(self.tape, "a conversion to a plain array", np.array, self, dtype)

    def __float__(self) -> float:
        return untraced(self.tape, "a conversion to a plain float", float, self)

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
    def dtype(self) -> "FloatType":
        return FloatType(self.tape, self.value.dtype)

    @property
    def T(self) -> Any:
        return self.transpose()

    def astype(self, dtype: Any, **options: Any) -> Any:
        return convert(self.tape, lambda value: value.astype(dtype, **options), self)

    def item(self, *index: Any) -> "Traced":
        return Traced(self.tape, self.value.item(*index), np.asarray(self.cells).item(*index))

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


class FloatType:
    """Stands for a dtype or a scalar type, so that calling it does not end the trace."""

    def __init__(self, tape: Tape, original: Any) -> None:
        self.tape, self.original = tape, plain(original)
        self.dtype = np.dtype(original)  # NumPy accepts any object with this attribute as a dtype
        self.type = self

    def __call__(self, item: Any = 0.0) -> Any:
        kind = self.original if callable(self.original) else self.dtype.type
        changes_type = isinstance(item, float | np.floating) and np.dtype(type(item)) != self.dtype
        return convert(self.tape, kind, item) if changes_type or holds_traced(item) else kind(item)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.original, name)

    def __eq__(self, other: object) -> bool:
        return bool(self.original == plain(other))

    def __hash__(self) -> int:
        return hash(self.original)

    def __repr__(self) -> str:
        return str(self.original)


def plain(item: Any) -> Any:
    """Return the real thing that a traced one stands for, looking inside lists and tuples."""
    kind = type(item)
    if kind is Traced:
        return item.value
    if kind is list or kind is tuple:
        return kind(map(plain, item))
    return item.original if kind is FloatType else item


def holds_traced(item: Any) -> bool:
    return type(item) is Traced or (type(item) in (list, tuple) and any(map(holds_traced, item)))


def untraced(tape: Tape, how: str, function: Any, /, *args: Any, **options: Any) -> Any:
    """Call a function that cannot be followed, and note that on the tape."""
    tape.lose(how)
    return function(*plain(args), **{name: plain(item) for name, item in options.items()})


def scalar_type(value: Any) -> type:
    return value.dtype.type if type(value) is np.ndarray else type(value)


def cells_of(tape: Tape, item: Any) -> Any:
    """Return the tape's indices for anything numeric, entering plain numbers as leaves."""
    if type(item) is Traced:
        if item.tape is tape:
            return item.cells
        item = item.value  # kept by the target from an earlier run
        tape.lose("a cache")
    if isinstance(item, list | tuple):
        return np.array([cells_of(tape, part) for part in item], dtype=int)
    if isinstance(item, np.ndarray):
        return np.array([tape.leaf(number) for number in item.flat], dtype=int).reshape(item.shape)
    return tape.leaf(item)


def cells_in(tape: Tape, item: Any, kind: type) -> Any:
    """Return the indices of an item once it is in a float type, recording any rounding."""
    cells = cells_of(tape, item)

    def rounded(index: int) -> int:
        before = tape.nodes[index][1]
        if type(before) is kind:
            return index
        after = kind(before)
        # NumPy would round a Python number before comparing it.
        if before == (float(after) if type(before) in (int, float) else after):
            return index
        return tape.record("cast", after, (index,), caller())

    if type(cells) is int:
        return rounded(cells)
    return np.array([rounded(i) for i in cells.ravel().tolist()], dtype=int).reshape(cells.shape)


def convert(tape: Tape, function: Callable[[Any], Any], item: Any) -> Any:
    """Apply a function that keeps the numbers but may change their type or container."""
    value = function(plain(item))
    if type(item) is Traced and value is item.value:
        return item
    kind = scalar_type(value)
    if issubclass(kind, float | np.floating):
        return Traced(tape, value, np.reshape(cells_in(tape, item, kind), np.shape(value)))
    if not holds_traced(item):
        return value
    if issubclass(kind, np.integer):
        return _decide(tape, "trunc", value, [item])
    return untraced(tape, f"a conversion to {kind.__name__}", function, item)


def call(tape: Tape, name: str, function: Callable[..., Any], *operands: Any) -> Any:
    """Apply an elementwise function, known by the name of its ufunc, and record it."""
    name = SYNONYMS.get(name, name)
    if name in OPERATIONS:
        return _operate(tape, name, function(*plain(operands)), operands)
    if name in DECISIONS:
        return _decide(tape, name, function(*plain(operands)), operands)
    if name == "frexp":
        mantissa, exponent = function(*plain(operands))
        exponent = _decide(tape, "exponent", exponent, operands)
        return _operate(tape, "ldexp", mantissa, (*operands, -exponent)), exponent
    return untraced(tape, name, function, *operands)


def _elements(value: Any, cells: list[Any]) -> Any:
    """Pair each element of a result with the indices of its operands."""
    if type(value) is not np.ndarray or value.size == 1:
        indices = [cell if type(cell) is int else cell.item() for cell in cells]
        return [(value.flat[0] if type(value) is np.ndarray else value, indices)]
    columns = [np.broadcast_to(cell, value.shape).ravel().tolist() for cell in cells]
    return zip(value.flat, zip(*columns, strict=True), strict=True)


def _operate(tape: Tape, name: str, value: Any, operands: Sequence[Any]) -> Any:
    kind = scalar_type(value)
    if not issubclass(kind, float | np.floating):
        tape.lose(f"arithmetic in {kind.__name__}")
        return value
    place = caller()
    cells = [cells_in(tape, operand, kind) for operand in operands]
    made = [
        tape.record(name, number, indices, place) for number, indices in _elements(value, cells)
    ]
    if type(value) is np.ndarray:
        return Traced(tape, value, np.array(made, dtype=int).reshape(value.shape))
    return Traced(tape, value, made[0])


def _decide(tape: Tape, name: str, outcome: Any, operands: Sequence[Any]) -> Any:
    place = caller()
    cells = [cells_of(tape, operand) for operand in operands]
    made = [tape.decide(name, one, indices, place) for one, indices in _elements(outcome, cells)]
    if type(outcome) is np.ndarray:
        outcome = np.array(made, dtype=outcome.dtype).reshape(outcome.shape)
    else:
        (outcome,) = made
    if issubclass(scalar_type(outcome), float | np.floating):
        return Traced(
            tape, outcome, np.reshape([tape.exact(one) for one in made], np.shape(outcome))
        )
    return outcome


def _arithmetic(tape: Tape, name: str, function: Callable[..., Any], a: Any, b: Any) -> Any:
    """Do what `call` does, three times as fast in the usual case of two single doubles."""
    values, cells = [], []
    for item in (a, b):
        if type(item) is int and abs(item) < 2**53:
            values.append(item)
            cells.append(tape.leaf(item))
        elif type(item) is Traced and item.tape is tape and _is_one_double(item.value):
            values.append(item.value)
            cells.append(item.cells if type(item.cells) is int else item.cells.item())
        else:
            return call(tape, name, function, a, b)
    value = function(*values)
    if type(value) is np.ndarray:
        return Traced(tape, value, [tape.record(name, value[0], tuple(cells), caller())])
    return Traced(tape, value, tape.record(name, value, tuple(cells), caller()))


def _is_one_double(value: Any) -> bool:
    if type(value) is np.ndarray:
        return value.dtype.type is np.float64 and value.shape == (1,)
    return type(value) is np.float64


def _define_arithmetic(symbol: str, name: str) -> None:
    function = getattr(operator, symbol)
    apply = _arithmetic if name in OPERATIONS else call

    def in_place(self: Traced, other: Any) -> Any:
        result = apply(self.tape, name, function, self, other)
        if type(self.value) is not np.ndarray:
            return result
        self[...] = result
        return self

    setattr(Traced, f"__{symbol}__", lambda a, b: apply(a.tape, name, function, a, b))
    setattr(Traced, f"__r{symbol}__", lambda a, b: apply(a.tape, name, function, b, a))
    setattr(Traced, f"__i{symbol}__", in_place)


def _define(symbol: str, name: str, function: Callable[..., Any]) -> None:
    def method(self: Traced, *others: Any) -> Any:
        if others and (others[0] is None or isinstance(others[0], str)):
            return NotImplemented
        return call(self.tape, name, function, self, *others)

    setattr(Traced, f"__{symbol}__", method)


for _symbol, _name in {
    "add": "add",
    "sub": "subtract",
    "mul": "multiply",
    "truediv": "divide",
    "floordiv": "floor_divide",
    "mod": "remainder",
    "pow": "power",
    "matmul": "matmul",
}.items():
    _define_arithmetic(_symbol, _name)
for _symbol, _name in {
    "neg": "negative",
    "pos": "positive",
    "abs": "absolute",
    "lt": "less",
    "le": "less_equal",
    "gt": "greater",
    "ge": "greater_equal",
    "eq": "equal",
    "ne": "not_equal",
}.items():
    _define(_symbol, _name, getattr(operator, _symbol))
for _symbol in ("floor", "ceil", "trunc"):
    _define(_symbol, _symbol, getattr(math, _symbol))
_define("int", "trunc", int)

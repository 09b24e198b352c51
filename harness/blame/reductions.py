"""NumPy's sums and products along an axis, on traced numbers.

The values are NumPy's own, in whatever order it adds. So one node stands for a whole sum, and its
error is that of all the additions. Each handler takes the tape and the real function first.
"""

from typing import Any

import numpy as np

from laguerre_lab.harness.blame.elementwise import convert
from laguerre_lab.harness.blame.recorded import plain, untraced
from laguerre_lab.harness.blame.tape import Tape, caller

_AT_ONCE = {"sum": "sum", "max": "maximum", "amax": "maximum", "min": "minimum", "amin": "minimum"}
_IN_TURN = {"cumsum": "add", "cumprod": "multiply"}


def _array(tape: Tape, item: Any) -> Any:
    return convert(tape, np.asarray, item)


def _reduce(tape: Tape, function: Any, item: Any, axis: Any = None, **options: Any) -> Any:
    if options or isinstance(axis, tuple) or not np.size(plain(item)):
        return untraced(tape, f"numpy.{function.__name__}", function, item, axis, **options)
    item = _array(tape, item)
    return _gathered(tape, _AT_ONCE[function.__name__], function(item.value, axis), item, axis)


def _gathered(tape: Tape, name: str, value: Any, item: Any, axis: int | None) -> Any:
    """Record one operation for each element of the value, on the operands along the axis."""
    groups = item.cells if axis is None else np.moveaxis(item.cells, axis, -1)
    pairs = zip(np.ravel(value), np.reshape(groups, (value.size, -1)).tolist(), strict=True)
    place = caller()
    cells = [tape.record(name, number, group, place) for number, group in pairs]
    return tape.number(value, np.reshape(cells, value.shape))


def _accumulate(tape: Tape, function: Any, item: Any, axis: Any = None, **options: Any) -> Any:
    if options:
        return untraced(tape, f"numpy.{function.__name__}", function, item, axis, **options)
    item = _array(tape, item)
    value = function(item.value, axis)
    name, place, cells = (
        _IN_TURN[function.__name__],
        caller(),
        item.cells.reshape(value.shape).copy(),
    )
    values, made = (np.moveaxis(array, axis or 0, 0) for array in (value, cells))
    for k, *rest in np.ndindex(values.shape):
        if k:
            operands = int(made[k - 1, *rest]), int(made[k, *rest])
            made[k, *rest] = tape.record(name, values[k, *rest], operands, place)
    return tape.number(value, cells)


def _product(tape: Tape, function: Any, item: Any, axis: Any = None, **options: Any) -> Any:
    if not np.size(plain(item)):
        return function(plain(item), axis, **options)
    if options or isinstance(axis, tuple):
        return untraced(tape, "numpy.prod", function, item, axis, **options)
    last = np.take(_accumulate(tape, np.cumprod, item, axis), [-1], axis or 0)
    return _gathered(tape, "positive", function(plain(item), axis), last, axis)


def _dot(tape: Tape, function: Any, a: Any, b: Any, **options: Any) -> Any:
    value = function(plain(a), plain(b), **options)
    a, b = _array(tape, a), _array(tape, b)
    if options or not (a.size and 1 <= a.ndim <= 2 and 1 <= b.ndim <= 2):
        tape.lose(f"numpy.{function.__name__}")
        return value
    products = a * b if b.ndim == 1 else a[..., None] * b
    return _gathered(tape, "sum", value, products, -b.ndim)


def _outer(tape: Tape, function: Any, a: Any, b: Any) -> Any:
    return _array(tape, a).reshape(-1, 1) * _array(tape, b).ravel()


def _polyval(tape: Tape, function: Any, coefficients: Any, x: Any) -> Any:
    x = _array(tape, x)
    value = np.zeros_like(x)
    for coefficient in _array(tape, coefficients):
        value = value * x + coefficient
    return value


REDUCTIONS: dict[Any, Any] = {
    getattr(np, name): handler
    for handler, names in [
        (_reduce, _AT_ONCE),
        (_accumulate, _IN_TURN),
        (_product, ["prod"]),
        (_dot, ["dot", "matmul"]),
        (_outer, ["outer"]),
        (_polyval, ["polyval"]),
    ]
    for name in names
}

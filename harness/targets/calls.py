"""One call of a target, with whatever it returns or raises turned into plain data."""

import os
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

RULE_PARTS = {
    "node": "nodes",
    "weight": "weights",
    "scaled_weight": "scaled_weights",
    "log_weight": "log_weights",
}


class Fault(NamedTuple):
    """Why there is no value: a status, one line, and the user's own traceback."""

    status: str
    detail: str
    traceback: str = ""


class Answer(NamedTuple):
    """What a call gave before its fault, if it had one."""

    values: Any
    fault: Fault | None


class _BadResult(Exception):
    pass


def call_recurrence(
    function: Callable[..., Any], alpha: Any, n: NDArray[Any], x: NDArray[Any], scalar: bool
) -> Answer:
    """Return the values at the pairs (n, x), which come in order of degree, from one sweep."""
    points, column = np.unique(x, return_inverse=True)
    ends = np.searchsorted(n, np.arange(n[-1] + 1), side="right").tolist()
    values, done = np.empty_like(x), 0
    try:
        with np.errstate(all="ignore"):
            sequence = _as_iterator(function(alpha, points[0] if scalar else points.copy()))
            for degree, end in enumerate(ends):
                value = next(sequence, _BadResult)
                if value is _BadResult:
                    raise _BadResult(f"it stopped yielding before degree {degree}")
                if end > done:
                    row = _as_floats(value, x.dtype, len(points), spread=degree == 0)
                    values[done:end], done = row[column[done:end]], end
    except BaseException as error:
        return Answer(values[:done], fault_from(error))
    return Answer(values, None)


def call_black_box(
    function: Callable[..., Any], alpha: Any, n: NDArray[Any], x: NDArray[Any], scalar: bool
) -> Answer:
    """Return the values at x, for the one degree that n holds."""
    try:
        with np.errstate(all="ignore"):
            value = function(int(n[0]), alpha, x[0] if scalar else x.copy())
            return Answer(_as_floats(value, x.dtype, len(x)), None)
    except BaseException as error:
        return Answer(x[:0], fault_from(error))


def call_rule(function: Callable[..., Any], points: int, alpha: Any) -> Answer:
    """Return the rule's parts by name: nodes and weights, and the other weights if it has them."""
    try:
        with np.errstate(all="ignore"):
            rule = function(points, alpha)
            parts = {
                p: getattr(rule, name) for p, name in RULE_PARTS.items() if hasattr(rule, name)
            }
            if not {"node", "weight"} <= set(parts):
                if not isinstance(rule, tuple | list | np.ndarray) or len(rule) != 2:
                    length = f" of {len(rule)}" if isinstance(rule, tuple | list) else ""
                    kind = type(rule).__name__ + length
                    raise _BadResult(f"it returned a {kind}, not (nodes, weights)")
                parts = {"node": rule[0], "weight": rule[1]}
            floats = {p: _as_floats(v, alpha.dtype, np.size(v)) for p, v in parts.items()}
            return Answer(floats, None)
    except BaseException as error:
        return Answer({}, fault_from(error))


def fault_from(error: BaseException) -> Fault:
    """Describe an exception, keeping only the frames above ours."""
    if isinstance(error, KeyboardInterrupt):
        raise error
    if isinstance(error, _BadResult):
        return Fault("error", str(error))
    if isinstance(error, NotImplementedError) and str(error):
        return Fault("unsupported", _first_line(str(error)))
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [
        f for f in report.stack if not f.filename.startswith(os.path.dirname(__file__))
    ]
    status = "crash" if isinstance(error, SystemExit) else "error"
    detail = _first_line(f"{type(error).__name__}: {report}")
    return Fault(status, detail, "".join(report.format())[-5000:].strip())


def _first_line(text: str) -> str:
    return text.strip().partition("\n")[0][:300]


def _as_iterator(result: Any) -> Any:
    if (isinstance(result, np.ndarray | np.generic) and result.ndim < 2) or not np.iterable(result):
        raise _BadResult("a recurrence must yield L_0, L_1, ..., but it returned one value")
    return iter(result)


def _as_floats(value: Any, dtype: Any, size: int, *, spread: bool = False) -> NDArray[Any]:
    """Return a copy as `size` floats of the type. With `spread`, one number stands for all."""
    array = np.asarray(value)
    if array.dtype.kind not in "fiu":
        held = type(array.flat[0]).__name__ if array.size else array.dtype
        raise _BadResult(f"it gave {held} values, not {dtype}")
    if array.shape != (size,) and not (array.ndim == 0 and (spread or size == 1)):
        raise _BadResult(f"it gave shape {array.shape} for {size} point{'s' * (size != 1)}")
    floats = array.astype(dtype)
    wider = array.dtype.kind == "f" and array.dtype.itemsize > floats.dtype.itemsize
    # Rounding a wider result here would credit the type with accuracy that it does not have.
    if wider and not np.array_equal(floats, array, equal_nan=True):
        raise _BadResult(f"it was promoted: it gave {array.dtype} values for {dtype} input")
    return np.broadcast_to(floats, (size,)) if floats.ndim == 0 else floats

"""One call of a target, with whatever it returns or raises turned into plain data."""

import os
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.rules.rule import RULE_PARTS
from laguerre_lab.harness.measure.status import Status

NEEDED_PARTS = ("node", "weight")  # of a rule


class Fault(NamedTuple):
    """Why there is no value: a status, one line, and the user's own traceback."""

    status: Status
    detail: str
    traceback: str = ""


Faults: TypeAlias = dict[int, Fault]  # by the position of their point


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
            parts = _parts_of(function(points, alpha))
            floats = {p: _as_floats(v, alpha.dtype, np.size(v)) for p, v in parts.items()}
            return Answer(floats, None)
    except BaseException as error:
        return Answer({}, fault_from(error))


def _parts_of(rule: Any) -> dict[str, Any]:
    parts = {part: getattr(rule, name) for part, name in RULE_PARTS.items() if hasattr(rule, name)}
    if set(NEEDED_PARTS) <= set(parts):
        return parts
    if isinstance(rule, tuple | list | np.ndarray) and len(rule) == 2:
        return dict(zip(NEEDED_PARTS, rule, strict=True))
    length = f" of {len(rule)}" if isinstance(rule, tuple | list) else ""
    raise _BadResult(f"it returned a {type(rule).__name__}{length}, not (nodes, weights)")


def fault_from(error: BaseException) -> Fault:
    """Describe an exception, keeping only the frames above ours."""
    if isinstance(error, KeyboardInterrupt):
        raise error
    if isinstance(error, _BadResult):
        return Fault(Status.ERROR, str(error))
    if isinstance(error, NotImplementedError) and str(error):
        return Fault(Status.UNSUPPORTED, _first_line(str(error)))
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [
        f for f in report.stack if not f.filename.startswith(os.path.dirname(__file__))
    ]
    status = Status.CRASH if isinstance(error, SystemExit) else Status.ERROR
    detail = _first_line(f"{type(error).__name__}: {report}")
    return Fault(status, detail, "".join(report.format())[-5000:].strip())


def _first_line(text: str) -> str:
    return text.strip().partition("\n")[0][:300]


def _as_iterator(result: Any) -> Any:
    if (isinstance(result, np.ndarray | np.generic) and result.ndim < 2) or not np.iterable(result):
        raise _BadResult("a recurrence must yield degrees 0, 1, ..., but it returned one value")
    return iter(result)


def _as_floats(value: Any, dtype: Any, size: int, *, spread: bool = False) -> NDArray[Any]:
    """Return a copy as `size` floats of the type. With `spread`, one number stands for all."""
    array = np.asarray(value)
    if array.dtype.kind not in "fiu":
        held = type(array.flat[0]).__name__ if array.size else array.dtype
        raise _BadResult(f"it gave {held} values, not {dtype}")
    if array.shape != (size,) and not (array.ndim == 0 and (spread or size == 1)):
        points = "1 point" if size == 1 else f"{size} points"
        raise _BadResult(f"it gave shape {array.shape} for {points}")
    floats = array.astype(dtype)
    wider = array.dtype.kind == "f" and array.dtype.itemsize > floats.dtype.itemsize
    # Rounding a wider result here would credit the type with accuracy that it does not have.
    if wider and not np.array_equal(floats, array, equal_nan=True):
        raise _BadResult(f"it was promoted: it gave {array.dtype} values for {dtype} input")
    return np.broadcast_to(floats, (size,)) if floats.ndim == 0 else floats

"""One call of a target, with whatever it returns or raises turned into plain data."""

import os
import traceback
from collections.abc import Callable
from time import monotonic
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.rules.rule import RULE_PARTS
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.targets.pair import alike, put
from laguerre_lab.harness.targets.results import BadResult, as_floats, as_numbers

NEEDED_PARTS = ("node", "weight")  # of a rule

_MOMENT = 0.05  # seconds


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


#: `call_recurrence` or `call_black_box`.
Call: TypeAlias = Callable[..., Answer]


def call_recurrence(
    function: Callable[..., Any],
    parameters: Any,
    n: NDArray[Any],
    x: NDArray[Any],
    scalar: bool = False,
) -> Answer:
    """Return the values at the pairs (n, x), which come in order of degree, from one sweep."""
    points, column = np.unique(x, return_inverse=True)
    degrees, row = np.unique(n, return_inverse=True)
    rows, fault = call_sweep(function, parameters, degrees, points, scalar)
    done = np.searchsorted(row, len(rows))
    return Answer(rows[row[:done], column[:done]], fault)


def call_sweep(
    function: Callable[..., Any],
    parameters: Any,
    degrees: NDArray[Any],
    x: NDArray[Any],
    scalar: bool = False,
) -> Answer:
    """Return a row for each of the increasing degrees. The recurrence gets x as it stands."""
    rows, done, wanted = np.zeros((len(degrees), len(x)), x.dtype), 0, set(degrees.tolist())
    try:
        with np.errstate(all="ignore"):
            sequence = _as_iterator(function(*parameters, x[0] if scalar else x.copy()))
            for degree in range(degrees[-1] + 1):
                value = next(sequence, BadResult)
                if value is BadResult:
                    raise BadResult(f"it stopped yielding before degree {degree}")
                if degree in wanted:
                    rows = put(rows, done, as_numbers(value, x, spread=degree == 0))
                    done += 1
    except BaseException as error:
        return Answer(rows[:done], fault_from(error))
    return Answer(rows, None)


def call_black_box(
    function: Callable[..., Any],
    parameters: Any,
    n: NDArray[Any],
    x: NDArray[Any],
    scalar: bool = False,
) -> Answer:
    """Return the values at x, for the one degree that n holds."""
    try:
        with np.errstate(all="ignore"):
            value = function(int(n[0]), *parameters, x[0] if scalar else x.copy())
            return Answer(as_numbers(value, x), None)
    except BaseException as error:
        return Answer(x[:0], fault_from(error))


def call_alone(call: Call, function: Callable[..., Any], parameters: Any, n: Any, x: Any) -> Answer:
    """Ask for one point in an array, and if that is an error, as a scalar."""
    if np.any(n[1:] == n[:-1]):  # a table may repeat a site
        degrees, row = np.unique(n, return_inverse=True)
        values, fault = call_alone(call, function, parameters, degrees, x[: len(degrees)])
        return Answer(values[row[row < len(values)]], fault)
    values, fault = call(function, parameters, n, x)
    if fault is None or fault.status is not Status.ERROR:
        return Answer(values, fault)
    more, other = call(function, parameters, n[len(values) :], x[len(values) :], scalar=True)
    real = other if other is None or _rejects_arrays(fault, other) else fault
    return Answer(np.concatenate(alike(values, more)), real)


def _rejects_arrays(on_array: Fault, on_scalar: Fault) -> bool:
    """Say whether the fault on a scalar is the real one, and the array was only in the way."""
    signs = ("scalar", "ndarray", "array(", "unhashable")
    return on_scalar.status is not Status.ERROR or any(sign in on_array.detail for sign in signs)


def call_in_turn(
    function: Callable[..., Any], call: Call, parameters: Any, n: Any, x: Any, sizes: list[int]
) -> Answer:
    """Return the answers at the first of these points, each of which has so many of the rows.

    It stops after a moment, since the timeout is meant for one call, and before one that exits.
    """
    answers, start, deadline = [], 0, monotonic() + _MOMENT
    for size in sizes:
        answer = call_alone(
            call, function, parameters, n[start : start + size], x[start : start + size]
        )
        if answer.fault and answer.fault.status is Status.CRASH:
            break
        answers.append(answer)
        start += size
        if monotonic() > deadline:
            break
    return Answer(answers, None)


def call_rule(
    function: Callable[..., Any], points: int, parameters: Any, dtype: str, takes_dtype: bool
) -> Answer:
    """Return the rule's parts by name: nodes and weights, and the other weights if it has them."""
    try:
        with np.errstate(all="ignore"):
            keywords = {"dtype": dtype} if takes_dtype else {}
            parts = _parts_of(function(points, *parameters, **keywords))
            floats = {p: as_floats(v, np.dtype(dtype), np.size(v)) for p, v in parts.items()}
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
    raise BadResult(f"it returned a {type(rule).__name__}{length}, not (nodes, weights)")


def fault_from(error: BaseException) -> Fault:
    """Describe an exception, keeping only the frames above ours."""
    if isinstance(error, KeyboardInterrupt):
        raise error
    if isinstance(error, BadResult):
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
        raise BadResult("a recurrence must yield degrees 0, 1, ..., but it returned one value")
    return iter(result)

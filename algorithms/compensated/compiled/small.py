"""Calls so small that checking and broadcasting would take many times as long as the values.

They are tried in pairs. None sends a call the long way: to more precision, or to its error.
"""

from typing import Any

import numpy as np

from laguerre_lab.algorithms.arguments import MAX_DEGREE, float_type
from laguerre_lab.algorithms.compensated.compiled import panels, sweeps
from laguerre_lab.algorithms.compensated.compiled.job import doubles
from laguerre_lab.algorithms.kernels.few_points import at_point, at_points
from laguerre_lab.algorithms.kernels.sweep import MAX_ROUNDS

_INTEGERS = {int, *(np.dtype(code).type for code in np.typecodes["AllInteger"])}
_NUMBERS = {*_INTEGERS, float, np.float16, np.float32, np.float64}
#: The type of the result, by those of alpha and x.
_RESULTS = {a: {x: float_type(a(0), x(0)).type for x in _NUMBERS} for a in _NUMBERS}
#: The sizes that convert to a narrow type without a warning.
_RANGES = {t: (float(np.finfo(t).tiny), float(np.finfo(t).max)) for t in (np.float16, np.float32)}
_DOUBLE = np.float64
#: A product with it is exact, and clears the processor's flags as all of NumPy's arithmetic does.
#: A kernel may leave them raised, and an enclosing `np.vectorize` would then warn.
_ONE = np.float64(1)


def values(
    n: Any, alpha: Any, x: Any, order: Any, weighted: Any, normalized: Any, with_power: bool
) -> Any:
    """Return the values for one n and alpha, at one x or a short array, or else None.

    The flags are as in `kernels/few_points.py`.
    """
    results = _RESULTS.get(type(alpha))
    if not (
        results and type(n) in _RESULTS and type(order) in _INTEGERS and 0 <= order <= MAX_ROUNDS
    ):
        return None
    result = results.get(type(x))
    try:
        n, alpha, order = float(n), float(alpha), int(order)
        if not n <= MAX_DEGREE:
            return None
        if result is None:
            return _short_array(n, alpha, x, results, order, weighted, normalized, with_power)
        value = at_point(n, alpha, float(x), order, weighted, normalized, with_power)
    except (OverflowError, ValueError):  # from a conversion
        return None
    double = _ONE * value
    if result is _DOUBLE:
        return double if value == value else None
    least, most = _RANGES[result]
    return result(value) if least <= abs(value) <= most or value == 0 else None


def _short_array(
    n: float,
    alpha: float,
    x: Any,
    results: dict[type, Any],
    order: int,
    weighted: Any,
    normalized: Any,
    with_power: bool,
) -> Any:
    if type(x) not in (np.ndarray, list, tuple):
        return None
    most = panels.LEAST_WORK // sweeps.cost_of_a_point(abs(n), order if weighted else 0, weighted)
    if type(x) is not np.ndarray and len(x) < most:
        x = np.asarray(x)
    result = results.get(x.dtype.type) if type(x) is np.ndarray else None
    if result is None or not 0 < x.size < most:
        return None
    out = np.empty(x.shape)
    if not at_points(
        n, alpha, doubles(x.ravel()), order, weighted, normalized, with_power, out.ravel()
    ):
        return None
    if result is _DOUBLE:
        return out if x.ndim else out[()]
    with np.errstate(over="ignore", under="ignore"):
        return out.astype(result)[()]

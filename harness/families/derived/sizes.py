"""How large p_n is, and what a recurrence for it passes through."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.expression_tree import Columns
from laguerre_lab.harness.families.derived.coefficients import coefficients, exactly
from laguerre_lab.references.definition import Definition
from laguerre_lab.references.exact import exact
from laguerre_lab.references.recurrence import Recurrence

_CELLS_AT_ONCE = 10**6


@np.errstate(all="ignore")
def _log_sizes(recurrence: Recurrence, parameters: Sequence[Any], n: int, x: Any) -> NDArray[Any]:
    """Return a row for each degree to n, from the larger root of each characteristic equation."""
    a, b, c = (k.astype(float)[:, None] for k in coefficients(recurrence, exactly(parameters), n))
    half = abs(a * np.asarray(x, float) + b) / 2
    root = np.maximum(half + np.sqrt(np.maximum(half**2 - c, 0)), np.sqrt(abs(c)))
    root[:1] = np.maximum(root[:1], abs(a[:1]))  # p_1 may have its root here
    return np.vstack([np.zeros(np.size(x)), np.log(root).cumsum(axis=0)])


def log_size(recurrence: Recurrence, n: int, *parameters_and_x: Any) -> float:
    """Estimate log |p_n|, without a dip at a root."""
    *parameters, x = parameters_and_x
    return float(_log_sizes(recurrence, parameters, n, [x])[-1, 0])


def largest_coefficient(n: Any, *parameters: Any) -> Any:
    """With their denominator cleared, Jacobi's are cubic. No other classical ones are as large."""
    return (2 * n + sum(map(abs, parameters)) + 2.0) ** (3 if len(parameters) == 2 else 1)


def roomy(definition: Definition, terms: Columns) -> NDArray[Any]:
    """Say where a plain recurrence, and the weight that may start it, stay well within range."""
    names = ["n", "x", "log_max", "eps", *definition.parameters]
    arrays = np.broadcast_arrays(*(np.asarray(terms[name], float) for name in names))
    rows = np.column_stack([array.ravel() for array in arrays])
    n, x, log_max, eps = rows.T[:4]
    logs, known = np.full(len(rows), np.inf), np.flatnonzero(np.isfinite(rows).all(axis=1))
    sets, which = np.unique(rows[known, 4:], axis=0, return_inverse=True)
    for place, parameters in enumerate(sets):
        own = known[which.ravel() == place]
        logs[own] = _farthest_logs(definition, parameters, n[own].astype(int), x[own])
    return (logs < log_max + np.log(eps)).reshape(arrays[0].shape)


def _farthest_logs(
    definition: Definition, parameters: Sequence[Any], n: NDArray[Any], x: NDArray[Any]
) -> NDArray[Any]:
    """Return the largest |log| of the degrees up to each n, and of the first orthonormal one."""
    distinct, column = np.unique(x, return_inverse=True)
    logs, step = np.empty(len(n)), max(_CELLS_AT_ONCE // (n.max() + 1), 1)
    for start in range(0, len(distinct), step):
        sizes = _log_sizes(
            definition.recurrence, parameters, n.max(), distinct[start : start + step]
        )
        own = (start <= column) & (column < start + step)
        logs[own] = np.maximum.accumulate(abs(sizes))[n[own], column[own] - start]
    if "orthonormal" not in definition.oracle.formulas:
        return logs
    log_factor = definition.oracle.log_factor
    starts = [log_factor("orthonormal", 0, exactly(parameters), exact(at, "x")) for at in distinct]
    # At an end the weight may be 0 or infinite, and no type is then too narrow for it.
    return np.maximum(logs, np.nan_to_num(np.abs(starts), posinf=0)[column])

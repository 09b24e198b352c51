"""The time and error of every registered method, on one task for each quantity."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms import named_methods
from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.algorithms.registry import Algorithm, registered
from laguerre_lab.algorithms.rules.quadrature import named_rule
from laguerre_lab.harness.benchmarks.comparisons import on_threads
from laguerre_lab.harness.benchmarks.largest_errors import rule_error, value_error
from laguerre_lab.harness.benchmarks.timing import best_seconds

# Tasks that NumPy can do too: alpha = 0, values in range, and rules below 187 points.
_SMALLEST_X, _LARGEST_X = 1e-3, 1000
_METRIC = "scaled_error"


def survey(budget: float, n: int = 1000, size: int = 10**4, points: int = 150) -> pd.DataFrame:
    """Return a row for each method in float64, all called in the same way."""
    x = np.geomspace(_SMALLEST_X, _LARGEST_X, size)
    entries = [entry for entry in registered() if "float64" in entry.dtypes]
    return pd.DataFrame([on_threads(1, partial(_row, e, budget, n, x, points)) for e in entries])


def _row(entry: Algorithm, budget: float, n: int, x: Any, points: int) -> dict[str, Any]:
    quantity = entry.quantity.name
    call: Callable[[], Any]
    if entry.quantity.gives is Gives.RULE:
        task = f"{points} points"
        call = partial(named_rule, quantity, points, 0.0, False, entry.name)
        error = rule_error(call(), quantity, 0, _METRIC)
    else:
        task = f"n = {n}, {len(x):,} x in [{_SMALLEST_X}, {_LARGEST_X}]"
        call = partial(named_methods.evaluate, entry, np.array(n), np.array(0.0), x, {})
        error = value_error(call(), quantity, n, 0, x, _METRIC)
    (seconds,) = best_seconds(call, budget=budget)
    row = {"quantity": quantity, "algorithm": entry.name, "task": task}
    return {**row, "seconds": seconds, _METRIC: error}

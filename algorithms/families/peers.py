"""What the calls of SciPy and NumPy have in common, in every family."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.families.limits import MAX_DENSE_POINTS, check_points
from laguerre_lab.algorithms.rules.limits import MAX_QUADRATIC_POINTS

#: SciPy accepts float32 but computes in float64, which would flatter it in a float32 study.
DOUBLE = ("float64",)

NodesAndWeights: TypeAlias = tuple[Number, Number]


def integer_degree(n: int) -> Number:
    """Return n as a C long, which selects SciPy's recurrence and not a hypergeometric series."""
    return np.dtype("long").type(n)


def single_coefficient(n: int, x: Number) -> Number:
    """Return the coefficients of the series that is the polynomial of degree n, in x's type."""
    coefficients = np.zeros(n + 1, dtype=x.dtype)
    coefficients[n] = 1
    return coefficients


def peer_rule(
    function: Callable[..., Any], points: int, *parameters: Number, dtype: str, dense: bool = False
) -> NodesAndWeights:
    """Call a library's rule. `dense` says that it solves a dense eigenproblem."""
    if np.dtype(dtype) != np.float64:
        raise NotImplementedError(f"{function.__name__} computes only in float64, not in {dtype}")
    check_points(points, MAX_DENSE_POINTS if dense else MAX_QUADRATIC_POINTS)
    with np.errstate(all="ignore"):
        return function(points, *parameters)

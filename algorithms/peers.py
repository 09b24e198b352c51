"""SciPy's and NumPy's polynomials, called as their users call them."""

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.recurrences.error_limits import SCIPY_DIFFERENCES, THREE_TERM
from laguerre_lab.algorithms.registry import algorithm

SCIPY = "scipy.special.eval_genlaguerre"


def _eval_genlaguerre(n: Number, alpha: Number, x: Number) -> Number:
    from scipy.special import eval_genlaguerre

    return eval_genlaguerre(n, alpha, x)


# SciPy accepts float32 but computes in float64, which would flatter it in a float32 study.
@algorithm(source=SCIPY, dtypes=["float64"], accuracy=SCIPY_DIFFERENCES)
def scipy(n: int, alpha: Number, x: Number) -> Number:
    """Call SciPy with an integer degree, which selects a recurrence on differences."""
    return _eval_genlaguerre(np.dtype("long").type(n), alpha, x)


@algorithm(source=SCIPY, dtypes=["float64"])
def scipy_float(n: int, alpha: Number, x: Number) -> Number:
    """Call SciPy with a float degree, which selects the hypergeometric function 1F1."""
    return _eval_genlaguerre(float(n), alpha, x)


@algorithm(source="numpy.polynomial.laguerre.lagval", accuracy=THREE_TERM)
def numpy(n: int, alpha: Number, x: Number) -> Number:
    """Call NumPy's Clenshaw sum with a single coefficient. It has alpha = 0 only."""
    if alpha != 0:
        raise NotImplementedError("NumPy has only alpha = 0")
    coefficients = np.zeros(n + 1, dtype=x.dtype)
    coefficients[n] = 1
    return np.polynomial.laguerre.lagval(x, coefficients)

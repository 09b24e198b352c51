"""SciPy's and NumPy's Gauss rules, as their users get them."""

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.rules import error_limits
from laguerre_lab.algorithms.rules.limits import check_limits

_MAX_DENSE_POINTS = 4000  # NumPy solves a dense eigenproblem, in O(n^3) time


@algorithm(
    quantity="gauss",
    source="scipy.special.roots_genlaguerre",
    dtypes=["float64"],
    accuracy=error_limits.SCIPY,
)
def scipy(points: int, alpha: Number) -> tuple[Number, Number]:
    """Call SciPy, which takes one Newton step from the eigenvalues."""
    from scipy.special import roots_genlaguerre

    check_limits(points, alpha)
    with np.errstate(all="ignore"):
        return roots_genlaguerre(points, alpha)


@algorithm(
    quantity="gauss",
    source="numpy.polynomial.laguerre.laggauss",
    dtypes=["float64"],
    accuracy=error_limits.NUMPY,
)
def numpy(points: int, alpha: Number) -> tuple[Number, Number]:
    """Call NumPy, which takes one Newton step from the eigenvalues. It has alpha = 0 only."""
    if alpha != 0:
        raise NotImplementedError("NumPy has only alpha = 0")
    check_limits(points, alpha, _MAX_DENSE_POINTS)
    with np.errstate(all="ignore"):
        return np.polynomial.laguerre.laggauss(points)

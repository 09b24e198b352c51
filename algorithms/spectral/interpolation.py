"""Interpolating a function by scaled Laguerre functions."""

import numpy as np
from numpy.typing import ArrayLike

from laguerre_lab.algorithms.spectral.control import approximate
from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.pilot import interpolation_pilot
from laguerre_lab.algorithms.spectral.problem import Problem
from laguerre_lab.algorithms.spectral.samples import Function


@np.errstate(under="ignore")
def expand(
    f: Function | ArrayLike,
    n: int | str,
    *,
    beta: float | str = 1.0,
    nodes: str = "gauss",
    tol: float | None = None,
) -> Expansion:
    """Return the interpolant of a function by scaled Laguerre functions.

    This is the forward transform: it finds the Σ c_k·exp(−βx/2)·L_k(βx), for k from 0 to n, that
    equals f at the n + 1 nodes `gauss(n + 1).nodes / beta`, or those of `radau`.

    Arguments:
        f: A function of x ≥ 0, for arrays or only scalars. With no "auto" and no `tol`, it may be
            the values at the nodes instead.
        n: The degree, or "auto" to raise it until the error is within `tol`.
        beta: The scaling factor β, or "auto" to seek the least L2 error.
        nodes: "gauss" or "radau".
        tol: The relative L2 error to meet. For n="auto" the default is 1e-12.

    Returns:
        An `Expansion`. With an "auto" or `tol`, an `AccuracyWarning` is issued if it misses `tol`
        or has under two right digits. Otherwise nothing is checked until its `error_estimate` is
        read.

    Limits:
        n ≤ 65,536, or 8,192 with an "auto". The error is estimated from samples of f, so a very
        narrow feature can be missed in silence.

    Example:
        >>> import numpy as np
        >>> from laguerre_lab.algorithms import expand
        >>> expand(lambda x: x * np.exp(-x), 1, beta=2.0).coefficients.round(12).tolist()
        [0.5, -0.5]
        >>> expand(lambda x: np.exp(-x), "auto").error_estimate < 1e-12
        True
    """
    problem = Problem(f, nodes, None, solve=lambda load, _: load, pilot=interpolation_pilot)
    return approximate(problem, n, beta, tol, least_n=0)

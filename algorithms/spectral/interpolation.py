"""Interpolating a function by scaled Laguerre functions."""

from numpy.typing import ArrayLike

from laguerre_lab.algorithms.spectral.control import approximate
from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.pilot import interpolation_pilot
from laguerre_lab.algorithms.spectral.problem import Problem
from laguerre_lab.algorithms.spectral.samples import Function


def expand(
    f: Function | ArrayLike,
    n: int | str,
    *,
    beta: float | str = 1.0,
    nodes: str = "gauss",
    tol: float | None = None,
) -> Expansion:
    """Return the interpolant of f by the Laguerre functions of beta x of degrees 0 to n.

    `f` is a callable, or its values at `gauss(n + 1).nodes / beta` (`radau`, if `nodes` says so).
    beta="auto" seeks the least L2 error. n="auto" seeks a relative L2 error of `tol`, or 1e-12.
    With either, or with `tol`, a result that falls short gives an `AccuracyWarning`. Otherwise
    nothing is checked until its `error_estimate` is read.

    >>> import numpy as np
    >>> expand(lambda x: x * np.exp(-x), 1, beta=2.0).coefficients.round(12)
    array([ 0.5, -0.5])
    >>> expand(lambda x: np.exp(-x * x), "auto", beta="auto").error_estimate < 1e-12
    True
    """
    problem = Problem(f, nodes, None, solve=lambda load, _: load, pilot=interpolation_pilot)
    return approximate(problem, n, beta, tol, least_n=0)

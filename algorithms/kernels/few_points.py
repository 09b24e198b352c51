"""A sweep in pairs for one degree and alpha, with all its arrays made here.

Python would take longer to make them than a few values take. In the flags None stands for False,
and keeps numba from compiling the weights or the norm.
"""

import numpy as np

from laguerre_lab.algorithms.kernels.blocks import Doubles
from laguerre_lab.algorithms.kernels.factors import reciprocal_factorials, reciprocal_norms
from laguerre_lab.algorithms.kernels.jit import kernel
from laguerre_lab.algorithms.kernels.sweep import VALUES, sweep
from laguerre_lab.algorithms.kernels.weight import decays, half_powers


@kernel
def at_points(
    n: float,
    alpha: float,
    points: Doubles,
    order: int,
    weighted: bool | None,
    normalized: bool | None,
    with_power: bool,
    out: Doubles,
) -> bool:
    """Do as `sweep`. Return False at once for an argument that is out of bounds."""
    degree = n - order if weighted is None else n
    if not (n >= 0 and n == int(n)) or (normalized is not None and alpha <= -1):
        return False
    for x in points:
        if with_power and x < 0:
            return False
    numbers = np.empty(2)
    numbers[0], numbers[1] = max(degree, 0.0), alpha
    degrees, alphas = numbers[:1], numbers[1:]
    weights = factors = reciprocal_factorials(degrees)
    if normalized is not None:
        factors = reciprocal_norms(degrees, alphas, factors)
        weights = half_powers(alphas, points, with_power) if with_power else decays(points)
    elif weighted is not None:
        weights = decays(points)
    # numba would take a literal for a new type, and compile the sweep again.
    flags = np.bool_(weighted is not None), np.bool_(normalized is not None), np.int64(VALUES)
    certain = sweep(degrees, alphas, points, factors, weights, order, *flags, None, out)
    if degree < 0:
        for at in range(len(out)):
            out[at] = 0.0
    return certain


@kernel
def at_point(
    n: float,
    alpha: float,
    x: float,
    order: int,
    weighted: bool | None,
    normalized: bool | None,
    with_power: bool,
) -> float:
    """Return one value, or NaN."""
    numbers = np.empty(2)
    numbers[0] = x
    certain = at_points(n, alpha, numbers[:1], order, weighted, normalized, with_power, numbers[1:])
    return numbers[1] if certain else np.nan

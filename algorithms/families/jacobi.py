"""The built-ins for the Jacobi polynomials P_n, whose weight is (1 - x)^alpha (1 + x)^beta.

`total` is alpha + beta + 2, summed so that it keeps its digits near 0, and t is 2k + alpha + beta.
Degree 1 is given apart, because its coefficients are 0/0 if alpha + beta is 0 or -1. The others
are products of ratios, so that they fit every type.
"""

from functools import partial
from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.families import peers
from laguerre_lab.algorithms.families.ends import toward_ends
from laguerre_lab.algorithms.families.jacobi_group import from_weight
from laguerre_lab.algorithms.families.jacobi_weight import Weight
from laguerre_lab.algorithms.families.records import CLASSICAL, DIFFERENCES, record


def standard(alpha: Number, beta: Number, x: Number) -> Sequence:
    """Yield P_0, P_1, ... by the three-term recurrence."""
    total = (alpha + 1) + (beta + 1)
    previous, value = one_like(x), (total * x + (alpha - beta)) / 2
    yield previous
    for k in count(1):
        yield value
        t, divisor = 2 * k - 2 + total, k - 1 + total
        a = (t + 1) / (2 * k + 2) * ((t + 2) / divisor)
        b = (t + 1) / (2 * k + 2) * ((alpha - beta) / t) * ((alpha + beta) / divisor)
        c = (k + alpha) / (k + 1) * ((k + beta) / t) * ((t + 2) / divisor)
        previous, value = value, (a * x + b) * value - c * previous


def _differences(alpha: Number, beta: Number, y: Number) -> Sequence:
    """Yield P_k(1 - y) by recurring on P_{k+1} - r_k P_k, with r_k = 1 + alpha / (k + 1)."""
    total = (alpha + 1) + (beta + 1)
    yield one_like(y)
    step = -total * y / 2
    value = (alpha + 1) + step
    for k in count(1):
        yield value
        t, divisor = 2 * k - 2 + total, k - 1 + total
        a = (t + 1) / (2 * k + 2) * ((t + 2) / divisor)
        carried = (k + beta) / t * ((t + 2) / divisor) * k / (k + 1)
        step = carried * step - a * y * value
        # r_k is not formed: k + 1 + alpha would round the same way for a whole binade of k.
        value = value + (alpha / (k + 1) * value + step)


def modified(alpha: Number, beta: Number, x: Number) -> Sequence:
    """Yield P_0, P_1, ... by differences near each end, and plainly in the middle."""
    direct, reflected = partial(_differences, alpha, beta), partial(_differences, beta, alpha)
    return toward_ends(x, standard(alpha, beta, x), direct, reflected)


def _weight(one: Number, alpha: Number, beta: Number) -> Weight:
    if not np.all((alpha > -1) & (beta > -1)):
        raise NotImplementedError(
            f"the weight has no integral unless alpha, beta > -1: they are {alpha} and {beta}"
        )
    return Weight(alpha, beta, alpha + one, beta + one)


def scipy(n: int, alpha: Number, beta: Number, x: Number) -> Number:
    """Call SciPy with an integer degree, which selects differences toward 1 at every x."""
    from scipy.special import eval_jacobi

    return eval_jacobi(peers.integer_degree(n), alpha, beta, x)


def scipy_rule(
    points: int, alpha: Number, beta: Number, *, dtype: str = "float64"
) -> peers.NodesAndWeights:
    """Call SciPy, which takes one Newton step from the eigenvalues."""
    from scipy.special import roots_jacobi

    return peers.peer_rule(roots_jacobi, points, alpha, beta, dtype=dtype)


BUILT_INS = (
    record("polynomial", "standard", standard, CLASSICAL),
    record("polynomial", "modified", modified, DIFFERENCES),
    record("polynomial", "scipy", scipy, "scipy.special.eval_jacobi", peers.DOUBLE),
    *from_weight(_weight),
    record("gauss", "scipy", scipy_rule, "scipy.special.roots_jacobi", peers.DOUBLE),
)

"""The built-ins for the Gegenbauer polynomials C_n, whose weight is (1 - x²)^(alpha - 1/2)."""

from functools import partial
from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.families import peers
from laguerre_lab.algorithms.families.ends import toward_ends
from laguerre_lab.algorithms.families.jacobi_group import from_weight
from laguerre_lab.algorithms.families.jacobi_weight import Weight
from laguerre_lab.algorithms.families.records import CLASSICAL, DIFFERENCES, record


def standard(alpha: Number, x: Number) -> Sequence:
    """Yield C_0, C_1, ... by the three-term recurrence."""
    previous, value = one_like(x), 2 * alpha * x
    yield previous
    for k in count(1):
        yield value
        # k - 1 comes first, so that a tiny alpha is not rounded away at k = 1.
        following = 2 * (k + alpha) * x * value - (k - 1 + 2 * alpha) * previous
        previous, value = value, following / (k + 1)


def _differences(alpha: Number, y: Number) -> Sequence:
    """Yield C_k(1 - y) by recurring on C_{k+1} - r_k C_k, with r_k = (k + 2 alpha) / (k + 1)."""
    value, step = one_like(y), 0
    for k in count():
        yield value
        step = (k * step - 2 * (k + alpha) * y * value) / (k + 1)
        if k < 2:  # only these ratios can be near 0
            value = (k + 2 * alpha) / (k + 1) * value + step
        else:  # k + 2 alpha would round the same way for a whole binade of k
            value = value + ((2 * alpha - 1) * value / (k + 1) + step)


def modified(alpha: Number, x: Number) -> Sequence:
    """Yield C_0, C_1, ... by differences near each end, and plainly in the middle."""
    from_end = partial(_differences, alpha)
    return toward_ends(x, standard(alpha, x), from_end, from_end)


def _weight(one: Number, alpha: Number) -> Weight:
    if not np.all(alpha > -0.5):
        raise NotImplementedError(f"the weight has no integral unless alpha > -1/2: it is {alpha}")
    exponent, plus_one = alpha - one / 2, alpha + one / 2
    return Weight(exponent, exponent, plus_one, plus_one, sign=np.sign(alpha * one))


def scipy(n: int, alpha: Number, x: Number) -> Number:
    """Call SciPy with an integer degree, which selects differences toward 1."""
    from scipy.special import eval_gegenbauer

    return eval_gegenbauer(peers.integer_degree(n), alpha, x)


def scipy_rule(points: int, alpha: Number, *, dtype: str = "float64") -> peers.NodesAndWeights:
    """Call SciPy, which takes one Newton step from the eigenvalues."""
    from scipy.special import roots_gegenbauer

    return peers.peer_rule(roots_gegenbauer, points, alpha, dtype=dtype)


BUILT_INS = (
    record("polynomial", "standard", standard, CLASSICAL),
    record("polynomial", "modified", modified, DIFFERENCES),
    record("polynomial", "scipy", scipy, "scipy.special.eval_gegenbauer", peers.DOUBLE),
    *from_weight(_weight),
    record("gauss", "scipy", scipy_rule, "scipy.special.roots_gegenbauer", peers.DOUBLE),
)

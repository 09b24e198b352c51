"""The built-ins for the Chebyshev polynomials T_n, whose weight is 1 / sqrt(1 - x²)."""

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.families import peers
from laguerre_lab.algorithms.families.ends import toward_ends
from laguerre_lab.algorithms.families.jacobi_group import from_weight
from laguerre_lab.algorithms.families.jacobi_weight import Weight
from laguerre_lab.algorithms.families.records import CLASSICAL, DIFFERENCES, record


def standard(x: Number) -> Sequence:
    """Yield T_0, T_1, ... by the three-term recurrence."""
    previous, value = one_like(x), +x
    yield previous
    while True:
        yield value
        previous, value = value, 2 * x * value - previous


def _differences(y: Number) -> Sequence:
    """Yield T_k(1 - y) by recurring on T_k - T_{k-1}."""
    value, step = one_like(y), -y
    while True:
        yield value
        value = value + step
        step = step - 2 * y * value


def modified(x: Number) -> Sequence:
    """Yield T_0, T_1, ... by differences near each end, and plainly in the middle."""
    return toward_ends(x, standard(x), _differences, _differences)


def _weight(one: Number) -> Weight:
    return Weight(-one / 2, -one / 2, one / 2, one / 2)


def scipy(n: int, x: Number) -> Number:
    """Call SciPy with an integer degree, which selects a three-term recurrence."""
    from scipy.special import eval_chebyt

    return eval_chebyt(peers.integer_degree(n), x)


def numpy(n: int, x: Number) -> Number:
    """Call NumPy's Clenshaw sum with a single coefficient."""
    return np.polynomial.chebyshev.chebval(x, peers.single_coefficient(n, x))


def scipy_rule(points: int, *, dtype: str = "float64") -> peers.NodesAndWeights:
    """Call SciPy, which has the nodes and weights in closed form."""
    from scipy.special import roots_chebyt

    return peers.peer_rule(roots_chebyt, points, dtype=dtype)


def numpy_rule(points: int, *, dtype: str = "float64") -> peers.NodesAndWeights:
    """Call NumPy's closed form, and reverse its nodes, which descend."""
    nodes, weights = peers.peer_rule(np.polynomial.chebyshev.chebgauss, points, dtype=dtype)
    return nodes[::-1], weights[::-1]


BUILT_INS = (
    record("polynomial", "standard", standard, CLASSICAL),
    record("polynomial", "modified", modified, DIFFERENCES),
    record("polynomial", "scipy", scipy, "scipy.special.eval_chebyt", peers.DOUBLE),
    record("polynomial", "numpy", numpy, "numpy.polynomial.chebyshev.chebval"),
    *from_weight(_weight),
    record("gauss", "scipy", scipy_rule, "scipy.special.roots_chebyt", peers.DOUBLE),
    record("gauss", "numpy", numpy_rule, "numpy.polynomial.chebyshev.chebgauss", peers.DOUBLE),
)

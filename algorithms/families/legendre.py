"""The built-ins for the Legendre polynomials P_n, whose weight is 1 on [-1, 1]."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.families import peers
from laguerre_lab.algorithms.families.ends import toward_ends
from laguerre_lab.algorithms.families.jacobi_group import from_weight
from laguerre_lab.algorithms.families.jacobi_weight import Weight
from laguerre_lab.algorithms.families.records import CLASSICAL, DIFFERENCES, record


def standard(x: Number) -> Sequence:
    """Yield P_0, P_1, ... by the three-term recurrence."""
    previous, value = one_like(x), +x
    yield previous
    for k in count(1):
        yield value
        previous, value = value, ((2 * k + 1) * x * value - k * previous) / (k + 1)


def _differences(y: Number) -> Sequence:
    """Yield P_k(1 - y) by recurring on P_k - P_{k-1}."""
    value, step = one_like(y), 0
    for k in count():
        yield value
        step = (k * step - (2 * k + 1) * y * value) / (k + 1)
        value = value + step


def modified(x: Number) -> Sequence:
    """Yield P_0, P_1, ... by differences near each end, and plainly in the middle."""
    return toward_ends(x, standard(x), _differences, _differences)


def _weight(one: Number) -> Weight:
    return Weight(0 * one, 0 * one, one, one)


def scipy(n: int, x: Number) -> Number:
    """Call SciPy with an integer degree, which selects differences toward 1 at every x."""
    from scipy.special import eval_legendre

    return eval_legendre(peers.integer_degree(n), x)


def numpy(n: int, x: Number) -> Number:
    """Call NumPy's Clenshaw sum with a single coefficient."""
    return np.polynomial.legendre.legval(x, peers.single_coefficient(n, x))


def scipy_rule(points: int, *, dtype: str = "float64") -> peers.NodesAndWeights:
    """Call SciPy, which takes one Newton step from the eigenvalues."""
    from scipy.special import roots_legendre

    return peers.peer_rule(roots_legendre, points, dtype=dtype)


def numpy_rule(points: int, *, dtype: str = "float64") -> peers.NodesAndWeights:
    """Call NumPy, which takes one Newton step from the eigenvalues."""
    return peers.peer_rule(np.polynomial.legendre.leggauss, points, dtype=dtype, dense=True)


BUILT_INS = (
    record("polynomial", "standard", standard, CLASSICAL),
    record("polynomial", "modified", modified, DIFFERENCES),
    record("polynomial", "scipy", scipy, "scipy.special.eval_legendre", peers.DOUBLE),
    record("polynomial", "numpy", numpy, "numpy.polynomial.legendre.legval"),
    *from_weight(_weight),
    record("gauss", "scipy", scipy_rule, "scipy.special.roots_legendre", peers.DOUBLE),
    record("gauss", "numpy", numpy_rule, "numpy.polynomial.legendre.leggauss", peers.DOUBLE),
)

"""The built-ins for the physicists' Hermite polynomials H_n, whose weight is exp(-x²)."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.families import newton, peers
from laguerre_lab.algorithms.families.constants import log_gammas, unit
from laguerre_lab.algorithms.families.gaussian import gaussian
from laguerre_lab.algorithms.families.limits import RULE_TYPES, rule_type
from laguerre_lab.algorithms.families.orthonormal import Row, three_term
from laguerre_lab.algorithms.families.records import CLASSICAL, record
from laguerre_lab.algorithms.rules.rule import Rule
from laguerre_lab.algorithms.sources import OURS


def standard(x: Number) -> Sequence:
    """Yield H_0, H_1, ... by the three-term recurrence."""
    previous, value = one_like(x), 2 * x
    yield previous
    for k in count(1):
        yield value
        previous, value = value, 2 * x * value - 2 * k * previous


def _rows(one: Number) -> Iterator[Row]:
    for k in count():
        yield Row(np.sqrt(k * one / 2), 0, np.sqrt((k + 1) * one / 2))


def _constant(x: Number) -> Number:
    """Return pi^(-1/4) to the precision of x, through Gamma(1/2) = sqrt(pi)."""
    return np.exp(-log_gammas(unit(x) / 2) / 2)


def standard_normalized(x: Number) -> Sequence:
    """Yield H_k over its norm, by the symmetric three-term recurrence."""
    return three_term(_rows(unit(x)), x, _constant(x) * one_like(x))


def standard_orthonormal(x: Number) -> Sequence:
    """Yield the Hermite functions by the symmetric three-term recurrence.

    The start underflows from |x| = 38.6 in float64, and then every value is 0.
    """
    return three_term(_rows(unit(x)), x, _constant(x) * np.exp(-x * x / 2))


def modified(x: Number) -> Sequence:
    """Yield what `standard` does: with no finite end, differences gain nothing.

    They pay at a point where the recurrence's two solutions stay nearly parallel at every degree.
    Hermite's turning point, sqrt(2k), moves past any x, and x is already only ever a factor.
    """
    return standard(x)


def modified_normalized(x: Number) -> Sequence:
    """Yield what `standard` does: with no finite end, differences gain nothing."""
    return standard_normalized(x)


def modified_orthonormal(x: Number) -> Sequence:
    """Yield what `standard` does: with no finite end, differences gain nothing."""
    return standard_orthonormal(x)


def adaptive(x: Number) -> Sequence:
    """Yield the Hermite functions with a power of 2 kept apart, so that none underflows early."""
    # Beyond this, every degree that can be reached is 0. Within it, x² and the power both fit.
    farthest = 2 ** min(np.finfo(x.dtype).maxexp // 2 - 1, 24)
    x = np.clip(x, -farthest, farthest)
    value, power = gaussian(x)
    previous, value = 0, _constant(x) * value
    for below, _, above in _rows(unit(x)):
        yield np.ldexp(value, power)
        previous, value = value, (x * value - below * previous) / above
        shift = np.maximum(np.frexp(value)[1], 0)
        previous, value, power = np.ldexp(previous, -shift), np.ldexp(value, -shift), power + shift


def _gauss(points: int, dtype: str, *, normalized: bool) -> Rule:
    one = rule_type(points, dtype)(1)
    matrix = list(islice(_rows(one), points))
    guesses = newton.upper_half(newton.eigenvalues(matrix)).astype(dtype)
    half, lost = newton.refined(newton.three_term_step, matrix, guesses)
    mass = one if normalized else np.sqrt(np.arccos(-one))
    # exp(x²) is wanted at the zero, like the weight, and not at the rounded node.
    root, power = gaussian(half.nodes)
    mantissas = mass * half.mantissas / root**2 * (1 + 2 * half.nodes * lost)
    scaled = newton.mirrored(newton.Zeros(half.nodes, mantissas, half.powers - 2 * power), points)
    rule = newton.rule_of(newton.mirrored(half, points), mass)
    return replace(rule, scaled_weights=np.ldexp(scaled.mantissas, scaled.powers))


def newton_standard(points: int, *, dtype: str = "float64") -> Rule:
    """Refine the eigenvalues by Newton's method, through the rescaled three-term recurrence."""
    return _gauss(points, dtype, normalized=False)


def newton_normalized(points: int, *, dtype: str = "float64") -> Rule:
    """Refine the eigenvalues by Newton's method, through the rescaled three-term recurrence."""
    return _gauss(points, dtype, normalized=True)


def scipy(n: int, x: Number) -> Number:
    """Call SciPy, which rescales the probabilists' polynomial at sqrt(2) x."""
    from scipy.special import eval_hermite

    return eval_hermite(peers.integer_degree(n), x)


def numpy(n: int, x: Number) -> Number:
    """Call NumPy's Clenshaw sum with a single coefficient."""
    return np.polynomial.hermite.hermval(x, peers.single_coefficient(n, x))


def scipy_rule(points: int, *, dtype: str = "float64") -> peers.NodesAndWeights:
    """Call SciPy, which uses eigenvalues up to 150 points, and an asymptotic expansion beyond."""
    from scipy.special import roots_hermite

    return peers.peer_rule(roots_hermite, points, dtype=dtype)


def numpy_rule(points: int, *, dtype: str = "float64") -> peers.NodesAndWeights:
    """Call NumPy, which takes one Newton step from the eigenvalues."""
    return peers.peer_rule(np.polynomial.hermite.hermgauss, points, dtype=dtype, dense=True)


BUILT_INS = (
    record("polynomial", "standard", standard, CLASSICAL),
    record("polynomial", "modified", modified, CLASSICAL),
    record("polynomial", "scipy", scipy, "scipy.special.eval_hermite", peers.DOUBLE),
    record("polynomial", "numpy", numpy, "numpy.polynomial.hermite.hermval"),
    record("polynomial_normalized", "standard", standard_normalized, CLASSICAL),
    record("polynomial_normalized", "modified", modified_normalized, CLASSICAL),
    record("orthonormal", "standard", standard_orthonormal, CLASSICAL),
    record("orthonormal", "modified", modified_orthonormal, CLASSICAL),
    record("orthonormal", "adaptive", adaptive, "Huang and Yu's rescaling; our extension"),
    record("gauss", "newton_standard", newton_standard, OURS, RULE_TYPES),
    record("gauss", "scipy", scipy_rule, "scipy.special.roots_hermite", peers.DOUBLE),
    record("gauss", "numpy", numpy_rule, "numpy.polynomial.hermite.hermgauss", peers.DOUBLE),
    record("gauss_normalized", "newton_standard", newton_normalized, OURS, RULE_TYPES),
)

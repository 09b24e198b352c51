"""The error of a spectral approximation: its true norms, beside the discrete one."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.mapped_legendre import LegendreExpansion
from laguerre_lab.algorithms.spectral.panels import norm
from laguerre_lab.algorithms.spectral.samples import Function, continued, sample
from laguerre_lab.algorithms.spectral.survey import survey
from laguerre_lab.harness.families.laguerre.half_line import OCTAVES, half_line_norm

Series = Expansion | LegendreExpansion

NODES_PER_PANEL = 4  # four waves of the squared error, which 12 and then 24 points resolve
TAIL_PROBES = 1000  # about ten an octave
# Of the first node. The quadrature goes 19 decades below its first edge, where x**10 underflows.
LEAST_LANDMARK = 1e-3


@dataclass(frozen=True)
class SolutionErrors:
    """Absolute errors. `h1` is the full norm, and None if no exact derivative was given."""

    l2: float
    h1: float | None
    discrete: float


@np.errstate(under="ignore")
def solution_errors(
    approximation: Series,
    exact: Function,
    derivative: Function | None = None,
    *,
    nodes: str = "gauss",
) -> SolutionErrors:
    """Return the errors of a spectral approximation u_N, given the exact function u.

    With e = u_N − u, `l2` is √(∫ e² dx) and `h1` is √(∫ e² + e′² dx), over the whole half line.
    `discrete` is √(Σ w_j·e(x_j)²), by the approximation's own quadrature rule. It sees nothing
    between or beyond the nodes, and can be smaller by orders of magnitude.

    Arguments:
        approximation: An `Expansion`, or a result of `solve_elliptic_legendre`.
        exact: The function u. It may take arrays or only scalars.
        derivative: The function u′, which `h1` needs.
        nodes: The rule of `discrete`: "gauss", or for an `Expansion` also "radau".

    Returns:
        A record of the absolute errors `l2`, `h1` and `discrete`. Without u′, `h1` is None.

    Limits:
        The integrals are good to about five digits, or to rounding level. But u is only sampled:
        0.05% apart from x = 10 to 10⁶, 0.24% apart elsewhere from a thousandth of the first node to
        10¹², and coarsely outside that. A narrower feature can be missed in silence. ValueError is
        raised if e decays too slowly or oscillates too fast to be integrated, and an oscillating
        tail that decays more slowly than 1/x leaves about three digits.

    Example:
        >>> import numpy as np
        >>> from laguerre_lab.algorithms import Expansion
        >>> from laguerre_lab.harness import solution_errors
        >>> errors = solution_errors(Expansion([1.0]), lambda x: np.exp(-x))
        >>> round(errors.l2**2, 4)  # the integral of (exp(-x/2) - exp(-x))² is 1/6
        0.1667
    """
    if not isinstance(approximation, Series):
        raise TypeError(f"approximation must be an expansion, not {type(approximation).__name__}")
    if not callable(exact):
        raise TypeError(f"exact must be callable, not {type(exact).__name__}")
    if derivative is not None and not callable(derivative):
        raise TypeError(f"derivative must be callable, not {type(derivative).__name__}")
    x, weights = approximation.quadrature(nodes)
    discrete = norm(np.sqrt(weights) * (approximation(x) - sample(exact, x, "exact")))
    l2 = l2_distance(approximation, exact, landmarks=_landmarks(exact))
    if derivative is None:
        return SolutionErrors(l2, None, discrete)
    slope = l2_distance(
        approximation.derivative(), derivative, "derivative", _landmarks(derivative)
    )
    return SolutionErrors(l2, math.hypot(l2, slope), discrete)


def _landmarks(exact: Function) -> ArrayLike:
    """Return the edges of panels that resolve the function, wherever its features lie.

    The series' own nodes say nothing of a narrow bump between or beyond them.
    """
    try:
        return survey(exact, 1.0, np.ones_like).pieces.needed_edges()[1:]
    except ValueError:  # the quadrature refuses it in its own words, if it cannot cope either
        return ()


def l2_distance(
    series: Series, exact: Function, name: str = "exact", landmarks: ArrayLike = ()
) -> float:
    """Return the L2 norm of the difference. Without landmarks, `exact` must have no narrow bump."""
    x, _ = series.quadrature()
    further = np.extract(np.greater(landmarks, LEAST_LANDMARK * x[0]), landmarks)
    edges = np.unique(np.concatenate([x[::NODES_PER_PANEL], x[-1:], further]))
    exact = continued(exact, np.geomspace(x[0], edges[-1] * 2.0**OCTAVES, TAIL_PROBES), name)
    return half_line_norm(lambda points: series(points) - sample(exact, points, name), edges)

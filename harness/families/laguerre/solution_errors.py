"""The error of a spectral approximation: its true norms, beside the discrete one."""

import math
from dataclasses import dataclass

import numpy as np

from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.mapped_legendre import LegendreExpansion
from laguerre_lab.algorithms.spectral.panels import norm
from laguerre_lab.algorithms.spectral.samples import Function, continued, sample
from laguerre_lab.harness.families.laguerre.half_line import OCTAVES, half_line_norm

Series = Expansion | LegendreExpansion

NODES_PER_PANEL = 4  # four waves of the squared error, which 12 and then 24 points resolve
TAIL_PROBES = 1000  # about ten an octave


@dataclass(frozen=True)
class SolutionErrors:
    """Absolute errors. `h1` is the full norm, and None if no exact derivative was given."""

    l2: float
    h1: float | None
    discrete: float


def solution_errors(
    approximation: Series,
    exact: Function,
    derivative: Function | None = None,
    *,
    nodes: str = "gauss",
) -> SolutionErrors:
    """Return the errors of an expansion, given the exact function and perhaps its derivative.

    `l2` and `h1` are integrals over the whole half line, good to about five digits or to
    rounding level. `discrete` is the L2 norm by the expansion's own Gauss or Radau rule. It sees
    nothing between or beyond the nodes, and can be smaller by orders of magnitude.
    """
    if not isinstance(approximation, Series):
        raise TypeError(f"approximation must be an expansion, not {type(approximation).__name__}")
    if not callable(exact):
        raise TypeError(f"exact must be callable, not {type(exact).__name__}")
    if derivative is not None and not callable(derivative):
        raise TypeError(f"derivative must be callable, not {type(derivative).__name__}")
    x, weights = approximation.quadrature(nodes)
    discrete = norm(np.sqrt(weights) * (approximation(x) - sample(exact, x, "exact")))
    l2 = l2_distance(approximation, exact)
    if derivative is None:
        return SolutionErrors(l2, None, discrete)
    slope = l2_distance(approximation.derivative(), derivative, "derivative")
    return SolutionErrors(l2, math.hypot(l2, slope), discrete)


def l2_distance(series: Series, exact: Function, name: str = "exact") -> float:
    x, _ = series.quadrature()
    exact = continued(exact, np.geomspace(x[0], x[-1] * 2.0**OCTAVES, TAIL_PROBES), name)
    edges = np.union1d(x[::NODES_PER_PANEL], x[-1:])
    return half_line_norm(lambda points: series(points) - sample(exact, points, name), edges)

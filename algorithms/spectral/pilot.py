"""The pilot: the function that a series should be, found on panels and with no scale.

It shares no node and no equation with the series, so it exposes what the series' nodes missed.
It is usually good to rounding, and its distance to a series is that series' error.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.panels import Piecewise, doubts, points
from laguerre_lab.algorithms.spectral.samples import Floats, Function
from laguerre_lab.algorithms.spectral.survey import survey
from laguerre_lab.algorithms.spectral.sweeps import decaying_solution
from laguerre_lab.algorithms.spectral.tails import without_aliased_tail, without_rising_tail

NODES_PER_PANEL = 6  # three waves of the error, on 16 points
MISMATCH = 1e-8  # of the solution's size: a smaller value at infinity just counts as error


@dataclass(frozen=True)
class Pilot:
    """The function to approximate, with the f that it came from."""

    solution: Piecewise
    load: Function  # f, continued by 0 if its formula breaks down after it has died away
    load_length: float  # the x at which f contributes most
    natural_beta: float  # a search for beta includes this one

    def error(self, series: Expansion) -> float:
        """Return the L2 distance to the series, relative to the solution's norm."""
        nodes, _ = series.quadrature()
        # Past its last node a series still takes some way to die out.
        tail = nodes[-1] + 2.0 ** np.arange(12) / series.beta
        edges = np.unique(np.concatenate([self._edges, nodes[::NODES_PER_PANEL], tail]))
        x = points(edges[:-1], edges[1:])
        distance = Piecewise(edges, series(x) - self.solution(x)).norm()
        if size := self.solution.norm():
            return distance / size
        return math.inf if distance else 0.0

    @cached_property
    def body(self) -> Piecewise:
        """The part of the solution that a scale is chosen for."""
        return without_rising_tail(self.solution)

    @cached_property
    def _edges(self) -> Floats:
        return self.solution.needed_edges()  # each panel costs 16 values of a long series


def interpolation_pilot(f: Function) -> Pilot:
    """Return f itself."""
    found = survey(f, 1.0, np.ones_like)
    return Pilot(found.pieces, found.f, found.length, natural_beta=2.0)  # for exp(-x)


def elliptic_pilot(f: Function, gamma: float, u0: float) -> Pilot:
    """Return the decaying solution of -u'' + gamma u = f with u(0) = u0, if there is one."""
    reach = 1 / math.sqrt(gamma) if gamma else math.inf
    length = reach if gamma else 1.0

    def influence(x: Floats) -> Floats:
        return np.minimum(x, reach) ** 2

    found = survey(f, length, influence)
    solution = decaying_solution(without_aliased_tail(found.pieces, reach), gamma, u0)
    if gamma == 0:
        _check_start(solution, found.pieces, u0)
    # exp(-sqrt(gamma) x), which solves the equation without load, is l_0 at the natural beta.
    return Pilot(solution, found.f, found.length, natural_beta=2 / length)


def _check_start(solution: Piecewise, f: Piecewise, u0: float) -> None:
    """Refuse a u0 other than minus the integral of x f, as far as that integral is known."""
    x = f.edges[1:]
    doubt = doubts(f.values)
    # The first and last decades stand for what lies outside the panels.
    outermost = (x < 10 * x[0]) | (x > x[-1] / 10)
    doubt[outermost] += 10 * np.abs(f.values[outermost]).max(axis=1)
    allowed = (doubt * x) @ np.diff(f.edges) + MISMATCH * np.abs(solution.values).max()
    start = float(solution.values[0, 0]) + 0.0
    if abs(u0 - start) > allowed:
        raise ValueError(
            f"gamma = 0 has no decaying solution for this f and u0: the bounded one tends to "
            f"{u0 - start:.10g}. Solve with u0={start:.13g}, and add that constant"
        )

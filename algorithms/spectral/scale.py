"""Choosing the scale beta from the problem alone, which the paper leaves as future work.

The error at one beta is estimated by the distance to a solution of higher degree at the same
beta. That is sharp down to rounding, but blind to load that both sets of nodes miss, and erratic
if f jumps. So it is confined to the range that the pilot solution allows, which is blunt but has
neither fault. The estimate is minimised on a coarse scan and then on a fine one.
"""

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.galerkin import galerkin
from laguerre_lab.algorithms.spectral.pilot import PROBES_PER_DECADE, Pilot, norm, pilot_solution
from laguerre_lab.algorithms.spectral.samples import Floats, Function, sample
from laguerre_lab.algorithms.spectral.transforms import backward, forward, quadrature

MAX_SEARCH_MODES = 2**13  # the search costs some hundred solves
REFINEMENT = 4  # with 2, aliasing in the finer solution doubles the error on oscillating tails
LEAST_FINE_DEGREE = 64
COARSE_STRIDE = 10  # rungs, of which there are PROBES_PER_DECADE in a decade
FINE_REACH = 25  # rungs either side of the coarse scan's best
RESOLVED = 8 * np.finfo(np.float64).eps  # smaller relative estimates are rounding noise


def solve_at_best_scale(
    f: Function, gamma: float, u0: float, n: int, m: int, nodes: str
) -> Expansion:
    """Return the Galerkin solution at the beta whose estimated L2 error is least."""
    if max(n, m) > MAX_SEARCH_MODES:
        raise ValueError(f"beta='auto' takes n and m up to {MAX_SEARCH_MODES:,}; give a number")
    rule = quadrature(nodes, m)
    fine_n = max(REFINEMENT * n, m, LEAST_FINE_DEGREE)
    fine_rule = quadrature("gauss", fine_n)
    pilot = pilot_solution(f, gamma, u0)
    # exp(-sqrt(gamma) x), which solves the equation without load, is l_0 at this scale.
    natural = 2 * np.sqrt(gamma)

    def solutions(betas: Floats, rule: tuple[Floats, Floats], degree: int) -> Floats:
        y, weights = rule
        loads = forward(sample(pilot.load, y[:, None] / betas), y, weights, degree)
        pairs = zip(loads.T, betas, strict=True)
        return np.array([galerkin(load, gamma, beta, u0) for load, beta in pairs])

    def scan(rungs: NDArray[np.int_]) -> tuple[int, Expansion]:
        betas = natural * _ratio(rungs)
        coarse, gaps = solutions(betas, rule, n), solutions(betas, fine_rule, fine_n)
        gaps[:, : n + 1] -= coarse
        sharp = np.array([norm(gap) for gap in gaps]) / np.sqrt(betas)
        least, most = _error_ranges(pilot, coarse, natural, rungs).T
        estimates = np.maximum(sharp.clip(least, most), RESOLVED * pilot.distance(0.0))
        # Where many scales reach rounding level, the middle one has most room on either side.
        ties = np.flatnonzero(estimates == estimates.min())
        best = ties[ties.size // 2]
        return rungs[best], Expansion(coarse[best], betas[best])

    rung, _ = scan(_coarse_rungs(pilot, natural, n))
    return scan(np.arange(rung - FINE_REACH, rung + FINE_REACH + 1))[1]


def _ratio(rungs: NDArray[np.int_]) -> Floats:
    return 10.0 ** (rungs / PROBES_PER_DECADE)


def _coarse_rungs(pilot: Pilot, natural: float, n: int) -> NDArray[np.int_]:
    """Return rungs that cover every beta whose nodes, from 1/n to 4n, can see the solution."""
    if not pilot.values.any():
        return np.array([0])
    if pilot.extent(0.9) > pilot.x[-PROBES_PER_DECADE]:
        raise ValueError("f must decay for beta='auto': it is not square integrable")
    # At the low end the first node is past nearly all of it; at the high end the last node is
    # short of the median.
    ends = np.array([0.1 / (n * pilot.extent(0.99)), 20 * n / pilot.extent(0.5)])
    low, high = np.rint(np.log10(ends / natural) * PROBES_PER_DECADE / COARSE_STRIDE).astype(int)
    return COARSE_STRIDE * np.arange(low, high + 1)


def _error_ranges(pilot: Pilot, series: Floats, natural: float, rungs: NDArray[np.int_]) -> Floats:
    """Return the least and the most error of each row of coefficients, judged by the pilot."""
    # Scales and probes share one ratio, so every beta x lies on one ladder and one basis serves.
    probes = pilot.x.size
    ladder = natural * pilot.x[0] * _ratio(np.arange(rungs[0], rungs[-1] + probes))
    pairs = zip(backward(series.T, ladder).T, rungs - rungs[0], strict=True)
    return np.array([pilot.error_range(values[at : at + probes]) for values, at in pairs])

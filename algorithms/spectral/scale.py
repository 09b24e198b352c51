"""Choosing the scale beta from the problem alone, which the paper leaves as future work.

The distance to the pilot is minimised on a coarse scan and then on a fine one. It is taken at
geometrically spaced probes, which is rough, but lets one transform serve every beta.
"""

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.panels import norm
from laguerre_lab.algorithms.spectral.parameters import MAX_MAGNITUDE
from laguerre_lab.algorithms.spectral.pilot import Pilot
from laguerre_lab.algorithms.spectral.problem import Problem
from laguerre_lab.algorithms.spectral.samples import Floats, sample
from laguerre_lab.algorithms.spectral.transforms import backward, forward

Rungs = NDArray[np.int_]

RUNGS_PER_DECADE = 100  # of the ladder on which the scales lie
COARSE_STRIDE = 10  # rungs
FINE_REACH = 25  # rungs either side of the coarse scan's best
PROBE_STEP = 0.01  # in log x
RESOLVED = 8 * np.finfo(np.float64).eps  # smaller relative distances are rounding noise
TIE = 1.02  # the probes cannot rank distances that are closer than this


def at_best_scale(problem: Problem, pilot: Pilot, n: int) -> Expansion:
    """Return the series of degree n at the beta whose L2 error is least."""
    y, weights = problem.rule(n)

    def scan(rungs: Rungs) -> tuple[int, Expansion]:
        betas = pilot.natural_beta * 10.0 ** (rungs / RUNGS_PER_DECADE)
        allowed = (betas >= 1 / MAX_MAGNITUDE) & (betas <= MAX_MAGNITUDE)
        rungs, betas = rungs[allowed], betas[allowed]
        loads = forward(sample(pilot.load, y[:, None] / betas), y, weights, n)
        pairs = zip(loads.T, betas, strict=True)
        series = np.array([problem.solve(load, beta) for load, beta in pairs])
        distances = _distances(pilot, series, betas)
        # Where many scales are as good, the middle one has most room on either side.
        ties = np.flatnonzero(distances <= TIE * distances.min())
        best = ties[ties.size // 2]
        return rungs[best], Expansion(series[best], betas[best])

    rung, _ = scan(_coarse_rungs(pilot, n))
    return scan(np.arange(rung - FINE_REACH, rung + FINE_REACH + 1))[1]


def _coarse_rungs(pilot: Pilot, n: int) -> Rungs:
    """Return rungs that cover every beta whose nodes, from 1/n to 4n, can see the solution."""
    if not pilot.body.values.any():
        return np.array([0])
    # At the low end the first node is past nearly all of it; at the high end the last node is
    # short of the median.
    extent, n = pilot.body.extent, max(n, 1)
    ends = np.array([0.1 / (n * extent(0.99)), 20 * n / extent(0.5)])
    strides = np.log10(ends / pilot.natural_beta) * RUNGS_PER_DECADE / COARSE_STRIDE
    low, high = np.rint(strides).astype(int)
    return COARSE_STRIDE * np.arange(low, high + 1)


def _distances(pilot: Pilot, series: Floats, betas: Floats) -> Floats:
    """Return the distance to the pilot of each row of coefficients, roughly."""
    terms, size = series.shape[1], pilot.body.norm()
    low, high = np.log(0.01 / terms), np.log(1e6 * terms)  # far outside the nodes
    y = np.exp(np.arange(low, high, PROBE_STEP))
    distances = []
    for coefficients, values, beta in zip(series, backward(series.T, y).T, betas, strict=True):
        x = y / beta
        seen = norm(np.sqrt(PROBE_STEP * x) * (values - pilot.body(x)))
        # What the probes miss still shows in the norm, which Parseval's identity gives.
        missed = abs(norm(coefficients) / np.sqrt(beta) - size)
        distances.append(max(seen, missed, RESOLVED * size))
    return np.array(distances)

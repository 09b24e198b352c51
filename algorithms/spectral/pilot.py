"""A rough solution that needs no scale: finite differences on a geometric grid.

It is good to about six digits at every length scale at once. That is enough to say where the
solution lives, and to expose a Laguerre series whose nodes missed a part of the load.
"""

from dataclasses import dataclass

import numpy as np

from laguerre_lab.algorithms.spectral.samples import Floats, Function, continued, sample

DECADES = 12  # either side of the equation's own length, 1 / sqrt(gamma)
SHORTEST = 1e-8  # times that length: the grid has to start well short of the load
PROBES_PER_DECADE = 100
STEPS_PER_PROBE = 10
ROUGH_CELLS, SUBSAMPLES = 16, 256
UNDERSAMPLING = 1.5  # the probes sample an oscillating error, and may fall near its zeros
ROUNDING = 1e-8  # eps / step**2 is 4e-11, and such errors add up along the grid


@dataclass(frozen=True)
class Pilot:
    """The rough solution at geometrically spaced probes, with their quadrature weights."""

    x: Floats
    weights: Floats
    values: Floats
    rougher: Floats  # the same with twice the step, and so four times the error
    load: Function  # f, continued by 0 if its formula breaks down after it has died away

    def distance(self, values: Floats | float) -> float:
        """Return the L2 distance to a function that has these values at the probes."""
        return norm(np.sqrt(self.weights) * (self.values - values))

    def error_range(self, values: Floats) -> tuple[float, float]:
        """Return the least and the most that the function's distance to the solution can be."""
        doubt = 2 * self.distance(self.rougher) + ROUNDING * self.distance(0.0)
        distance = self.distance(values)
        return distance - doubt, UNDERSAMPLING * distance + doubt

    def extent(self, share: float) -> float:
        """Return the x below which that share of the squared norm lies."""
        shares = np.cumsum(self.weights * (self.values / self.distance(0.0)) ** 2)
        return float(np.interp(share, shares, self.x))


def norm(vector: Floats) -> float:
    """Return the Euclidean norm, even where the squares would overflow or underflow."""
    from scipy import linalg

    return float(linalg.norm(vector, check_finite=False))


def pilot_solution(f: Function, gamma: float, u0: float) -> Pilot:
    """Return the rough solution of -u'' + gamma u = f with u(0) = u0."""
    steps = 2 * DECADES * PROBES_PER_DECADE * STEPS_PER_PROBE
    x = np.logspace(-DECADES, DECADES, steps + 1) / np.sqrt(gamma)
    load = continued(f, x)
    _check_length(load, x, gamma)
    values = _finite_differences(load, x, gamma, u0)[::STEPS_PER_PROBE]
    rougher = _finite_differences(load, x[::2], gamma, u0)[:: STEPS_PER_PROBE // 2]
    probes = x[::STEPS_PER_PROBE]
    return Pilot(probes, np.gradient(probes), values, rougher, load)


def _check_length(f: Function, x: Floats, gamma: float) -> None:
    """Refuse a load that acts at the near end of the grid, or short of it."""
    probes = x[: len(x) // 2 : STEPS_PER_PROBE]
    if not sample(f, x).any():
        probes = x[0] * np.logspace(-80, 0, 800)
    # Per decade, a load at x < 1 / sqrt(gamma) adds x^2 f(x) to the solution.
    effect = (probes / probes[-1]) ** 2 * np.abs(sample(f, probes))
    if effect.any() and (length := probes[effect.argmax()]) * np.sqrt(gamma) < SHORTEST:
        raise ValueError(
            f"f acts over a length of {length:.0e}, under {SHORTEST:.0e} / sqrt(gamma), "
            "which is too short for beta='auto'; give a number"
        )


def _finite_differences(f: Function, x: Floats, gamma: float, u0: float) -> Floats:
    """Return the solution at x by linear elements with lumped mass, from 0 to a free end."""
    from scipy.linalg import solveh_banded

    left = np.diff(x, prepend=0.0)
    cells = (left + np.append(left[1:], 0.0)) / 2
    diagonal = 1 / left + np.append(1 / left[1:], 0.0) + gamma * cells
    loads = sample(f, x)
    # Where f bends most it may jump, and one sample would misplace the jump by half a cell.
    rough = 1 + np.argsort(np.abs(np.diff(loads, 2)) * np.sqrt(cells[1:-1]))[-ROUGH_CELLS:]
    inside = np.outer(cells[rough], (np.arange(SUBSAMPLES) + 0.5) / SUBSAMPLES)
    loads[rough] = sample(f, (x - left / 2)[rough, None] + inside).mean(axis=1)
    right_side = cells * loads
    right_side[0] += u0 / left[0]
    return solveh_banded(np.array([-1 / left, diagonal]), right_side)

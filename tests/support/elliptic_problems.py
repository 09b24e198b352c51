"""Problems with known solutions, on which the choice of beta and the error estimate are judged.

Run this file to survey all of them at every size; the tests take a part.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.special import erfc

from laguerre_lab.algorithms import AccuracyWarning, Expansion, expand, solve_elliptic
from laguerre_lab.harness.families.laguerre.solution_errors import _landmarks, l2_distance
from laguerre_lab.references.laguerre.solutions import U1, U2, U3, Solution

# Above this, the rounding errors of the exact solutions and their loads do not count.
ROUNDING_LEVEL = 1e-13


def quietly():
    return warnings.catch_warnings(action="ignore", category=AccuracyWarning)


@dataclass(frozen=True)
class Problem:
    exact: Callable
    load: Callable
    gamma: float

    def solve(self, n, beta="auto", **options):
        u0 = self.exact(0.0)
        return solve_elliptic(self.load, gamma=self.gamma, n=n, beta=beta, u0=u0, **options)

    def expand(self, n, beta="auto", **options):
        return expand(self.exact, n, beta=beta, **options)

    @cached_property
    def landmarks(self):
        return _landmarks(self.exact)

    def distance(self, u):
        """Return `l2` of `solution_errors`, which would survey the function anew at each call."""
        return l2_distance(u, self.exact, landmarks=self.landmarks)

    def relative_error(self, u):
        return self.distance(u) / size(self)

    def error(self, n, beta):
        with quietly():
            u = self.solve(n, beta)
        return self.distance(u), u.beta

    def __add__(self, other):
        assert self.gamma == other.gamma
        return Problem(
            lambda x: self.exact(x) + other.exact(x),
            lambda x: self.load(x) + other.load(x),
            self.gamma,
        )


def stretched(u, length=1.0, gamma=2.0):
    load = u.apply(lambda d: gamma - d**2 / length**2)
    return Problem(lambda x: u(x / length), lambda x: load(x / length), gamma)


def bump(centre, width, height=1.0, gamma=2.0):
    def exact(x):
        return height * np.exp(-(((x - centre) / width) ** 2))

    def load(x):
        return (gamma + (2 - 4 * ((x - centre) / width) ** 2) / width**2) * exact(x)

    return Problem(exact, load, gamma)


def layer(gamma):
    return Problem(lambda x: np.exp(-np.sqrt(gamma) * x), np.zeros_like, gamma)


def box(end):
    """f = 1 up to `end`, by the Green's function for gamma = 1."""

    def exact(x):
        step = np.exp(-np.abs(x - end)) / 2
        return np.where(x < end, 1 - step, step) - (1 - np.exp(-end) / 2) * np.exp(-x)

    return Problem(exact, lambda x: 1.0 * (x < end), 1.0)


def gaussian_load():
    """f = exp(-x^2) for gamma = 1: the solution decays more slowly than the load."""

    def free(x):
        x = np.minimum(x, 700.0)
        halves = np.exp(-x) * erfc(0.5 - x) + np.exp(x) * erfc(0.5 + x)
        return np.sqrt(np.pi) * np.exp(0.25) * halves / 4 * (x < 700)

    return Problem(lambda x: free(x) - free(0.0) * np.exp(-x), lambda x: np.exp(-(x**2)), 1.0)


TAILS = {"u1": U1, "u2": U2, "u3": U3, "exponential": Solution(z=-1, r=1)}
PROBLEMS = {
    **{
        f"{name}, length {length:g}": stretched(u, length)
        for name, u in TAILS.items()
        for length in (0.01, 1, 100)
    },
    **{f"Gaussian, length {length:g}": bump(0, length) for length in (0.01, 1, 100)},
    **{
        f"{name}, gamma {gamma:g}": stretched(u, gamma=gamma)
        for name, u in (("u1", U1), ("u2", U2), ("u3", U3))
        for gamma in (1e-4, 1e4)
    },
    "slow tail": stretched(Solution(r=1.25)),
    "fast algebraic tail": stretched(Solution(r=6)),
    "no load": layer(2.0),
    "no load, gamma 1e6": layer(1e6),
    "5 radians a decay": stretched(Solution(z=-1 + 5j)),
    "20 radians a decay": stretched(Solution(z=-1 + 20j)),
    "bump at 5": bump(5, 1),
    "bump at 20": bump(20, 1),
    "narrow bump at 3": bump(3, 0.1),
    "wide bump at 300": bump(300, 50),
    "layer and far bump": layer(2.0) + bump(1000, 200),
    "layer and faint far bump": layer(2.0) + bump(300, 50, height=0.01),
    "thin layer and u1": layer(1e4) + stretched(U1, gamma=1e4),
    "two lengths": stretched(Solution(z=-1), 0.05) + stretched(Solution(z=-1), 20),
    "Gaussian load": gaussian_load(),
    "box load": box(3.0),
}
POISSON = {
    **{f"Poisson, {name}": stretched(u, gamma=0.0) for name, u in TAILS.items()},
    "Poisson, length 1e-4": stretched(U1, 1e-4, gamma=0.0),
    "Poisson, bump at 20": bump(20, 1, gamma=0.0),
    "Poisson, box load": Problem(lambda x: -((1 - x) ** 2) * (x < 1), lambda x: 2.0 * (x < 1), 0.0),
}
FAST_WAVE = stretched(Solution(z=-0.25 + 40j, amplitude=-1j), gamma=1.0)  # sin(40x) exp(-x/4)


def size(problem):
    return problem.distance(Expansion([0.0]))


def best_in_scan(problem, n):
    """Return the least true error, and its beta, in a scan of 40 a decade.

    The scan covers the decade and a half around the best of 4 a decade from 1e-4 to 1e5.
    """
    _, near = min(problem.error(n, beta) for beta in np.logspace(-4, 5, 37))
    return min(problem.error(n, beta) for beta in near * np.logspace(-0.75, 0.75, 61))


def survey_scales():
    for name, problem in PROBLEMS.items():
        for n in (32, 64, 128, 256):
            (error, beta), (least, _) = problem.error(n, "auto"), best_in_scan(problem, n)
            print(
                f"{name:26} n = {n:3}  beta = {beta:8.3g}  "
                f"relative error {error / size(problem):.1e}, {error / least:.2f} times the scan's"
            )


def survey_estimates():
    ratios = []
    for problem in (PROBLEMS | POISSON).values():
        cases = product((problem.solve, problem.expand), (8, 32, 128), ("auto", 1.0, 30.0))
        for (method, n, beta), nodes in product(cases, ("gauss", "radau")):
            with quietly():
                u = method(n, beta, nodes=nodes)
            if (error := problem.relative_error(u)) > ROUNDING_LEVEL:
                ratios.append(u.error_estimate / error)
    print(f"{len(ratios)} estimates are {min(ratios):.3f} to {max(ratios):.3f} times the error")


if __name__ == "__main__":
    survey_scales()
    survey_estimates()

"""The error theorem for the elliptic problem, each of its two terms on its own.

The theorem bounds the H1 error by c times a projection term of any order m, plus c times an
interpolation term of any order k, and leaves c open. We divide each part of the error by the
least of its terms over the orders. The theorem follows if both ratios stay bounded.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms import Expansion, solve_elliptic
from laguerre_lab.harness.families.laguerre.half_line import Floats, half_line_norm
from laguerre_lab.harness.families.laguerre.solution_errors import solution_errors
from laguerre_lab.harness.paper.claims.claim import Claim, Finding, verdict_from
from laguerre_lab.references.laguerre.solutions import GAMMA, U1, U2, U3, Solution

SOLUTIONS = {"u1": U1, "u2": U2, "u3": U3}
GAMMAS = (0.25, GAMMA)  # at 1/4 Céa's constant is 2, and the norm of the proof is the energy norm
SIZES = (4, 8, 16, 32, 64, 128)
EXACT_LOAD = 512  # an M that stands for no interpolation: doubling it moves no ratio by 0.01%
HIGHEST_ORDER = 48  # for u1, whose least term has an order near N / 3
ALLOWED_GROWTH = 1.5  # over an eightfold rise in M, in which even M^(1/4) grows 1.7 times


def weighted_norm(u: Solution, operator: Callable[[Any], Any], power: int) -> float:
    """Return the L2 norm of operator(d/dx) u with the weight x^power."""
    applied = u.apply(operator)

    def integrand(x: Floats) -> Floats:
        values = applied(x)
        return values * np.where(values == 0, 1.0, x) ** (power / 2)  # not 0 times infinity

    return half_line_norm(integrand, np.geomspace(0.1, 100, 30))


def cea_constant(gamma: Any) -> Any:
    """Return the c that Céa's lemma proves for an exact load."""
    return np.sqrt(np.maximum(1, 4 * gamma) / np.minimum(1, gamma))


@cache
def _solution_norm(u: Solution, m: int) -> float:
    return weighted_norm(u, lambda d: (d + 0.5) ** m, m - 1)


@cache
def _load_norm(u: Solution, gamma: float, k: int, power: int) -> float:
    return weighted_norm(u, lambda d: (d + 0.5) ** k * (gamma - d**2), power)


def _least_term(u: Solution, size: int, norm: Callable[[int], float], extra_power: int) -> float:
    """Return the least, over the orders whose norms are finite, of the factorials times a norm."""
    finite = HIGHEST_ORDER if u.z.real < 0 else math.ceil(2 * u.r) - 1 - extra_power
    orders = range(1, min(size + 1, finite) + 1)
    return min(norm(order) / math.sqrt(math.perm(size, order - 1)) for order in orders)


def _ratios(u: Solution, gamma: float, size: int) -> dict[str, float]:
    def solve(n: int, m: int) -> Expansion:
        # The lift exp(-x/2) changes none of the norms, since d/dx + 1/2 annihilates it.
        return solve_elliptic(u.load(gamma), gamma=gamma, n=n, m=m, beta=1.0, u0=u(0.0))

    def load_norms(k: int) -> float:
        log = math.sqrt(math.log(size))
        return _load_norm(u, gamma, k, k - 1) + log * _load_norm(u, gamma, k, k)

    projection = solution_errors(solve(size, EXACT_LOAD), u, u.derivative()).h1
    assert projection is not None
    # What interpolating at M = size adds to the error, for an N below, at and above M.
    gaps = [
        Expansion(solve(n, size).coefficients - solve(n, EXACT_LOAD).coefficients)
        for n in (size // 2, size, 2 * size)
    ]
    interpolation = max(math.hypot(*g.coefficients, *g.derivative().coefficients) for g in gaps)
    return {
        "projection": projection / _least_term(u, size, lambda m: _solution_norm(u, m), 0),
        "interpolation": interpolation / _least_term(u, size, load_norms, 1),
    }


def measure_theorem() -> pd.DataFrame:
    """Return both ratios for each solution, gamma and size."""
    return pd.DataFrame(
        {"solution": name, "gamma": gamma, "size": size, **_ratios(u, gamma, size)}
        for name, u in SOLUTIONS.items()
        for gamma in GAMMAS
        for size in SIZES
    )


def judge_theorem(table: pd.DataFrame) -> Finding:
    """Hold the first ratio to Céa's constant. The second has no known one, so it must not grow."""
    projection, interpolation = (table[part].to_numpy() for part in ("projection", "interpolation"))
    share = np.max(projection / cea_constant(table["gamma"].to_numpy()))
    late = (table["size"] > table["size"].median()).to_numpy()
    growth = np.max(
        [
            interpolation[rows][late[rows]].max() / interpolation[rows][~late[rows]].max()
            for rows in table.groupby(["solution", "gamma"]).indices.values()
        ]
    )
    return Finding(
        verdict_from(as_printed=bool(share <= 1 and growth <= ALLOWED_GROWTH)),
        f"For three solutions and N, M from {table['size'].min()} to {table['size'].max()}, the "
        f"error with an exact load is at most {projection.max():.2f} times the first term, and "
        f"{share:.0%} of what Céa's lemma allows. Interpolation adds at most "
        f"{interpolation.max():.2f} times the second term; at the larger half of the sizes that "
        f"ratio is at most {growth:.2f} times what it is at the smaller.",
    )


ELLIPTIC_THEOREM = Claim(
    "elliptic_theorem",
    "4.1",
    "The H¹ error of the Galerkin solution is at most a constant times the sum of a projection "
    "term in N and an interpolation term in M, for every admissible order m and k.",
    "confirmed",
    measure_theorem,
    judge_theorem,
    title="The error bound for the elliptic problem holds",
)

"""The times that the docs state for calls that have no rival."""

import os
from collections.abc import Iterable
from functools import partial
from timeit import timeit

import pandas as pd

from laguerre_lab.algorithms import (
    Expansion,
    differentiation_matrix,
    gauss,
    laguerre,
    solve_elliptic,
)
from laguerre_lab.harness.benchmarks.comparisons import Side, on_threads
from laguerre_lab.harness.benchmarks.targets import LONG_CALL
from laguerre_lab.harness.benchmarks.timing import best_seconds, cold_start
from laguerre_lab.references import true_rule
from laguerre_lab.references.laguerre.solutions import GAMMA, U1

_LOAD = U1.load(GAMMA)
_BEST_BETA = 4.47  # the paper's, for u1


def calls() -> list[Side]:
    """Return the calls that are timed once their kernels are loaded."""
    sizes = 10, 1000, 10**5, 10**6
    return [
        Side("laguerre(2000, -999.5, 300.0)", partial(laguerre, 2000, -999.5, 300.0)),
        *(Side(f"gauss({points:_})", partial(gauss, points)) for points in sizes),
        *_solves(64),
        *_solves(4096),
        Side("solve_elliptic, n and beta auto", partial(_solve, "auto", "auto")),
        Side("differentiation_matrix(4000)", partial(differentiation_matrix, 4000)),
        Side("true_rule, all of 1,000 nodes", partial(true_rule, 1000, 0)),
        Side("true_rule, one of 10^6 nodes", partial(true_rule, 10**6, 0, indices=[500_000])),
    ]


def first_calls() -> list[Side]:
    """Return the calls that start a process and compile, which are too slow to repeat."""
    return [
        Side(f"a first {call}, compiling", partial(cold_start, call, os.environ))
        for call in (LONG_CALL, "gauss(10)")
    ]


def measure(repeated: Iterable[Side], once: Iterable[Side], budget: float) -> pd.DataFrame:
    """Return the best time of each repeated call in about `budget` seconds, and of each other."""
    rows = [
        (side.name, *on_threads(1, partial(best_seconds, side.call, budget=budget)))
        for side in repeated
    ]
    rows += [(side.name, timeit(side.call, number=1)) for side in once]
    return pd.DataFrame(rows, columns=["work", "seconds"])


def _solves(n: int) -> list[Side]:
    name = f"solve_elliptic, n = {n}"
    return [
        Side(f"{name}, beta = {_BEST_BETA}", partial(_solve, n, _BEST_BETA)),
        Side(f"{name}, with its estimate", lambda: _solve(n, _BEST_BETA).error_estimate),
        Side(f"{name}, beta auto", partial(_solve, n, "auto")),
    ]


def _solve(n: int | str, beta: float | str) -> Expansion:
    return solve_elliptic(_LOAD, gamma=GAMMA, n=n, beta=beta)

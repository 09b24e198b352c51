"""The claims and figures about algebraically decaying solutions, with 1024 basis functions."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

from laguerre_lab.algorithms import solve_elliptic
from laguerre_lab.harness.families.laguerre.solution_errors import solution_errors
from laguerre_lab.harness.paper.claims.claim import Claim, FigureData, Finding, verdict_from
from laguerre_lab.harness.paper.claims.spectral_errors import (
    best_scale,
    convergence,
    laguerre_error,
    legendre_error,
)
from laguerre_lab.references.laguerre.solutions import GAMMA, U2, U3, Solution

PRINTED_N, PRINTED_BETA, PRINTED_ERROR = 1024, 0.6, 3e-13
SIZES = (64, 256, 1024)
FIGURE_SIZES = tuple(2**k for k in range(3, 11))
CLEAR_CHANGE = 1.5  # of the best beta: far more than the scan's step or the error's ripple
CHEAP = 2.0  # the growth in error that we would accept from a beta tuned on the coarsest grid


class Norms(NamedTuple):
    """The error for u2 at the printed size and scale, in three readings of "L2 error"."""

    true: float
    gauss: float
    radau: float


def measure_u2_error() -> Norms:
    """Return the true error of the method as described, and both discrete errors."""
    solve = partial(solve_elliptic, U2.load(GAMMA), gamma=GAMMA, n=PRINTED_N, beta=PRINTED_BETA)
    gauss, radau = (
        solution_errors(solve(u0=U2(0.0), nodes=nodes), U2, nodes=nodes)
        for nodes in ("gauss", "radau")
    )
    return Norms(gauss.l2, gauss.discrete, radau.discrete)


def judge_u2_error(norms: Norms) -> Finding:
    """As printed it is about the L2 norm; a discrete norm is the correction."""
    discrete = norms.gauss < PRINTED_ERROR or norms.radau < PRINTED_ERROR
    return Finding(
        verdict_from(as_printed=norms.true < PRINTED_ERROR, once_corrected=discrete),
        f"The L² error over the half line is {norms.true:.2e}. The discrete L² error, which does "
        f"not see beyond the last node, is {norms.gauss:.1e} with Gauss nodes and "
        f"{norms.radau:.2e} with Radau nodes.",
    )


class Tuned(NamedTuple):
    """At one size: Laguerre's best beta, and the true L2 errors to compare."""

    n: int
    beta: float
    laguerre: float
    legendre: float  # at its own best scale
    reused: float  # Laguerre at the beta that was best at the smallest size


def measure_tuning(u: Solution) -> list[Tuned]:
    """Return both methods' best at each size, smallest first."""
    coarse = best_scale(laguerre_error, u, SIZES[0]).scale
    return [
        Tuned(
            n,
            *best_scale(laguerre_error, u, n),
            best_scale(legendre_error, u, n, halvings=1).error,
            laguerre_error(u, n, coarse),
        )
        for n in SIZES
    ]


def judge_trend(rows: list[Tuned]) -> Finding:
    """Require that the best beta falls clearly at each step, and that Legendre always wins."""
    falls = all(small.beta > CLEAR_CHANGE * large.beta for small, large in pairwise(rows))
    slower = all(row.legendre < row.laguerre for row in rows)
    return Finding(verdict_from(as_printed=falls and slower), _described(rows))


def judge_constancy(rows: list[Tuned]) -> Finding:
    """Require that the best beta stays put, that reusing it is cheap, and that Laguerre wins."""
    steady = all(one.beta <= CLEAR_CHANGE * other.beta for one in rows for other in rows)
    cheap = all(row.reused <= CHEAP * row.laguerre for row in rows)
    faster = all(row.laguerre < row.legendre for row in rows)
    return Finding(verdict_from(as_printed=steady and cheap and faster), _described(rows))


def _described(rows: list[Tuned]) -> str:
    def listed(field: str, style: str) -> str:
        return ", ".join(format(getattr(row, field), style) for row in rows)

    return (
        f"At N = {listed('n', 'd')} the best β is {listed('beta', '.2f')}, with true L² errors "
        f"{listed('laguerre', '.1e')}. Mapped Legendre's best are {listed('legendre', '.0e')}. "
        f"Keeping the first β multiplies the last error by "
        f"{rows[-1].reused / rows[-1].laguerre:.2f}."
    )


U2_ERROR = Claim(
    "u2_error",
    "4.3",
    "For u₂ = (1+x)^(−5/2), β = 0.6 and 1024 basis functions give an L² error below 3e-13.",
    "corrected",
    measure_u2_error,
    judge_u2_error,
    title="The L² error for u₂ falls below 3e-13",
    correction="The error is below 3e-13 in a discrete L² norm at the nodes, not in the L² norm "
    "over the half line.",
    evidence="paper_7",
)
U2_BETA_TREND = Claim(
    "u2_beta_trend",
    "4.3",
    "For u₂, the more basis functions, the smaller β should be, and the Laguerre method "
    "converges more slowly than the mapped Legendre method.",
    "confirmed",
    partial(measure_tuning, U2),
    judge_trend,
    costly=True,
    title="For u₂, the best β falls as N grows",
    evidence="paper_7",
)
U3_BETA_CONSTANT = Claim(
    "u3_beta_constant",
    "4.3",
    "For u₃ = sin(2x)·(1+x)^(−7/2), the best β hardly depends on N, so it can be tuned on a "
    "coarse grid. With it the Laguerre method converges faster than the mapped Legendre method.",
    "confirmed",
    partial(measure_tuning, U3),
    judge_constancy,
    costly=True,
    title="For u₃, the best β hardly depends on N",
    evidence="paper_8",
)
FIGURE_7 = FigureData(
    7,
    partial(convergence, "u₂ = (1+x)^(−5/2)", U2, FIGURE_SIZES, (0.25, 0.6, 1, 2), (1, 8)),
)
FIGURE_8 = FigureData(
    8,
    partial(
        convergence, "u₃ = sin(2x)·(1+x)^(−7/2)", U3, FIGURE_SIZES, (1, 2, 4, 16), (4, 32, 256)
    ),
)

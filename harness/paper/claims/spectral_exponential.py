"""The claims and the figure about exponentially decaying solutions."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.harness.families.laguerre.half_line import TOLERANCE
from laguerre_lab.harness.paper.claims.claim import Claim, FigureData, Finding, verdict_from
from laguerre_lab.harness.paper.claims.spectral_errors import (
    Method,
    best_scale,
    convergence,
    laguerre_error,
    legendre_error,
)
from laguerre_lab.harness.paper.claims.spectral_theorem import weighted_norm
from laguerre_lab.references.laguerre.solutions import U1, Solution

BETA_STAR = 2 * abs(U1.z)
SIZES = (32, 48, 64)  # at 64 the error at beta* is still a hundred times the rounding errors
NEAR = 1.15  # the formula is asymptotic in N, and the error ripples as beta varies
MISTUNING = 2.0
CLOSE = 10.0  # errors within one digit of each other


class OptimalBeta(NamedTuple):
    """The measured best beta for u1 by size, and the least norm over the formula's, by order."""

    best: dict[int, float]
    norm_ratios: dict[int, float]


def _norm_ratio(m: int) -> float:
    """Return the least squared norm for exp(zx), by quadrature, over the paper's formula."""

    def squared(beta: float) -> float:
        parts = (Solution(U1.z, amplitude=amplitude) for amplitude in (1, -1j))
        norms = (weighted_norm(u, lambda d: (d / beta + 0.5) ** m, m - 1) for u in parts)
        return beta**m * math.hypot(*norms) ** 2

    z = U1.z
    formula = (abs(z) + z.real) ** m * math.factorial(m - 1) / abs(2 * z.real) ** m
    return min(squared(BETA_STAR * factor) for factor in (0.95, 1, 1.05)) / formula


def measure_optimal_beta() -> OptimalBeta:
    """Return where the true error is least, and how the formula for the least norm fares."""
    best = {n: best_scale(laguerre_error, U1, n).scale for n in SIZES}
    return OptimalBeta(best, {m: _norm_ratio(m) for m in (1, 2, 5, 10)})


def judge_optimal_beta(evidence: OptimalBeta) -> Finding:
    """Hold the best beta to the neighbourhood of 2|z|, and the formula to our quadrature."""
    betas = np.array(list(evidence.best.values()))
    near = np.all(np.abs(np.log(betas / BETA_STAR)) <= math.log(NEAR))
    exact = all(abs(ratio - 1) <= TOLERANCE for ratio in evidence.norm_ratios.values())
    return Finding(
        verdict_from(as_printed=bool(near and exact)),
        f"For u₁ the true L² error is least at β = {betas.min():.2f} to {betas.max():.2f} for "
        f"N = {min(evidence.best)} to {max(evidence.best)}, against 2|z| = {BETA_STAR:.3f}. The "
        f"formula for the least norm {'agrees' if exact else 'disagrees'} with quadrature at "
        f"orders up to {max(evidence.norm_ratios)}.",
    )


class Rivalry(NamedTuple):
    """At one size: how much a wrong scale costs each method, and how far behind Legendre is."""

    n: int
    laguerre_loss: float
    legendre_loss: float
    behind: float  # Legendre's error at its best scale, over Laguerre's at beta*


def _loss(method: Method, n: int) -> float:
    """Return the growth in error when the scale is off by MISTUNING, on the worse side."""
    scale, error = best_scale(method, U1, n)
    return max(method(U1, n, scale * MISTUNING), method(U1, n, scale / MISTUNING)) / error


def measure_rivalry() -> list[Rivalry]:
    """Return the comparison on u1 at each size."""
    return [
        Rivalry(
            n,
            _loss(laguerre_error, n),
            _loss(legendre_error, n),
            best_scale(legendre_error, U1, n).error / laguerre_error(U1, n, BETA_STAR),
        )
        for n in SIZES
    ]


def judge_rivalry(rows: list[Rivalry]) -> Finding:
    """Require, at every size, that Legendre loses less to a wrong scale and stays far behind."""
    holds = all(row.legendre_loss < row.laguerre_loss and row.behind > CLOSE for row in rows)
    sizes, laguerre, legendre, behind = np.array(rows).T
    return Finding(
        verdict_from(as_printed=holds),
        f"For u₁ at N = {sizes.min():.0f} to {sizes.max():.0f}, a scale that is off by a factor "
        f"of {MISTUNING:g} multiplies the error by {legendre.min():.1f} to {legendre.max():.1f} "
        f"for mapped Legendre and by {laguerre.min():.0f} to {laguerre.max():.0f} for Laguerre. "
        f"At its best scale, Legendre's error is {behind.min():.1e} to {behind.max():.1e} times "
        "Laguerre's at β*.",
    )


def _figure_6() -> pd.DataFrame:
    sizes = (4, 8, *range(16, 129, 16))
    return convergence("u₁ = sin(2x)·exp(−x)", U1, sizes, (1, 2, BETA_STAR, 8, 16), (2, 16))


OPTIMAL_BETA = Claim(
    "optimal_beta",
    "4.2",
    "For a solution exp(zx), the norm in the error bound is least at β* = 2|z|, where its square "
    "is (|z| + Re z)^m·(m−1)!/|Re 2z|^m. For u₁, β* ≈ 4.47 gives the fastest convergence.",
    "confirmed",
    measure_optimal_beta,
    judge_optimal_beta,
    title="For exp(zx), the best scale is β* = 2|z|",
    evidence="paper_6",
)
LEGENDRE_INSENSITIVE = Claim(
    "legendre_insensitive",
    "4.2",
    "The mapped Legendre method is less sensitive to its scale than the Laguerre method, and on "
    "u₁ no scale brings it close to the Laguerre method at β*.",
    "confirmed",
    measure_rivalry,
    judge_rivalry,
    title="Mapped Legendre is less sensitive to its scale",
    evidence="paper_6",
)
FIGURE_6 = FigureData(6, _figure_6)

"""Section 3.3's claims on the sizes of zeta and of beta_n."""

import decimal
import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.algorithms.recurrences.modified import modified
from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.harness.formats.rows import BoundRow
from laguerre_lab.harness.paper.claims.claim import Claim, Finding, Topic, verdict_from
from laguerre_lab.harness.paper.theorems import residuals, statements
from laguerre_lab.harness.paper.theorems.checker import Checker, Subject
from laguerre_lab.harness.paper.theorems.rough import Layout
from laguerre_lab.harness.points.site import Site

#: Here 1 + alpha - x is exact, so e_1 = 0 and the paper's bound rests on zeta^delta alone.
WITNESS = Site("theorem_corners", "float64", 128, np.float64(0), np.float64(2.0**-30))

# The paper writes "~", for x << 1 and n >> 1. We read that as within a factor of 10.
_ORDER = 10
_ALPHAS, _XS, _DEGREE = (-0.5, 0.0, 0.3, 1.0), (2.0**-30, 1e-7, 1e-5, 1e-3, 0.03, 0.2), 500


def _run(recurrence: Callable[..., Any], n: int, alpha: float, x: float) -> Any:
    return np.array(list(islice(recurrence(np.float64(alpha), np.float64(x)), n + 1)))


def _true_over_estimated(recurrence: Callable[..., Any], *, delta: bool) -> list[float]:
    """Return, for each point, the largest ratio of a step's residual to the paper's estimate."""
    ratios = []
    with decimal.localcontext(decimal.Context(prec=60)):
        for alpha, x in product(_ALPHAS, _XS):
            values = _run(recurrence, _DEGREE, alpha, x)
            true = residuals.measured(values, Fraction(alpha), Fraction(x))
            sizes = residuals.estimated(_DEGREE, Decimal(alpha), Decimal(x), Decimal(2) ** -52)
            pairs = zip(true[1:], sizes[delta][1:], strict=True)
            ratios.append(float(max(zeta / estimate for zeta, estimate in pairs)))
    return ratios


def judge_zeta_standard(ratios: list[float]) -> Finding:
    """The estimate is never far exceeded, and is typically reached.

    It need not be reached everywhere: at a short x such as 2^-30, most operations are exact.
    """
    typical = float(np.median(ratios))
    return Finding(
        verdict_from(as_printed=typical >= 1 / _ORDER and max(ratios) <= _ORDER),
        f"Over {_DEGREE} steps at each of {len(ratios)} points, the largest true ζ is typically "
        f"{typical:.2g} times the estimate, and at most {max(ratios):.2g} times.",
    )


class DeltaEvidence(NamedTuple):
    ratios: list[float]
    witness: BoundRow


def _delta_evidence() -> DeltaEvidence:
    n, alpha, x = WITNESS.n, WITNESS.alpha, WITNESS.at
    checker = Checker(Layout.of(np.array([n]), alpha, np.array([x])), WITNESS.dtype)
    rows = checker.rows([Subject("modified", ["a_priori_delta"], _run(modified, n, alpha, x))])
    sharp = next(row for row in rows if (row.check, row.eta_rule) == ("pointwise_sharp", "paper"))
    return DeltaEvidence(_true_over_estimated(modified, delta=True), sharp)


def judge_zeta_modified(evidence: DeltaEvidence) -> Finding:
    ratios, witness = evidence
    return Finding(
        verdict_from(as_printed=max(ratios) <= _ORDER and witness.verdict == "held"),
        f"The true residual reaches {max(ratios):.1e} times the estimate, which leaves out the "
        f"rounding of L + δL. At α = 0, x = 2⁻³⁰ and degree {WITNESS.n}, the error is "
        f"{witness.observed:.1e}, and the sharp bound with the paper's ζ^δ is "
        f"{witness.bound:.1e}.",
    )


def _power_misses() -> list[float]:
    """Return the local power of beta_n between n = 2,000 and 4,000, less the paper's."""
    misses = []
    with decimal.localcontext(decimal.Context(prec=30)):
        for point in (
            (1, 0.1, 0.25),
            (0, 0.5, 1.9),
            (0.5, 1e-6, 0.25),
            (0, 2, 0.25),
            (0.25, 1, 0.5),
        ):
            alpha, x, eta = point
            low, high = (statements.beta(n, *map(Decimal, point)) for n in (2000, 4000))
            power = math.log(high / low) / math.log((4001 + alpha) / (2001 + alpha))
            misses.append(power - (2 * alpha + x + eta - 1))
    return misses


def judge_beta_growth(misses: list[float]) -> Finding:
    worst = max(map(abs, misses))
    return Finding(
        verdict_from(as_printed=worst < 0.01),  # the next term of the expansion is O(1/n)
        f"At {len(misses)} points of the second branch, the power between n = 2,000 and 4,000 is "
        f"within {worst:.1e} of 2α + x + η − 1.",
    )


TOPICS = (
    Topic(
        "residual_sizes",
        (
            Claim(
                "zeta_standard",
                "3.3",
                "For small x, the standard recurrence's residual ζ is about "
                "((2 + x/(n+1))|Lₙ| + |Lₙ₋₁|) ε.",
                "confirmed",
                lambda: _true_over_estimated(standard, delta=False),
                judge_zeta_standard,
                title="The standard recurrence's rounding errors are as estimated",
                evidence="estimates",
            ),
            Claim(
                "zeta_modified",
                "3.3",
                "The modified recurrence's residual is only of order (|δLₙ| + x|Lₙ|/(n+1)) ε.",
                "refuted",
                _delta_evidence,
                judge_zeta_modified,
                title="The modified recurrence's rounding errors scale with δL",
                correction="They scale with L, as in the standard recurrence: the estimate omits "
                "the rounding of L + δL.",
                evidence="estimates",
            ),
            Claim(
                "beta_n_growth",
                "3.3",
                "βₙ grows as (n + 1 + α)^(2α + x + η − 1).",
                "confirmed",
                _power_misses,
                judge_beta_growth,
                title="The theorems' factor βₙ grows with the stated power",
                evidence="energy-theorem",
            ),
        ),
    ),
)

"""The two round-off theorems as claims. Their evidence is the run's own table of bounds."""

from functools import partial

import pandas as pd

from laguerre_lab.harness.paper.claims.claim import Claim, Finding, verdict_from

_POINT = ["dtype", "n", "alpha", "x"]


def _cases(bounds: pd.DataFrame, prefix: str) -> pd.DataFrame:
    of_theorem = bounds["zeta"].isin(["measured", "worst_case"])
    decided = bounds["verdict"].isin(["held", "violated"])
    return bounds[bounds["check"].str.startswith(prefix) & of_theorem & decided]


def judge_theorem(cases: pd.DataFrame) -> Finding:
    if set(cases["branch"]) != {1, 2}:
        return Finding("not_run", "The run has no case in one of the two branches.")
    points = cases.drop_duplicates(_POINT)
    violated = cases[cases["verdict"] == "violated"].drop_duplicates(_POINT)
    return Finding(
        verdict_from(as_printed=violated.empty),
        f"It is violated at {len(violated):,} of {len(points):,} distinct points, each tried with "
        "real runs and with the worst signs. All have x > 0, which the paper leaves unsaid.",
    )


def claims_on(bounds: pd.DataFrame) -> tuple[Claim[pd.DataFrame], ...]:
    return (
        Claim(
            "energy_theorem",
            "3.3",
            "The energy of the error, x e² + (n + α)(δe)², is bounded through E₁ and the largest "
            "residual ζ, in two cases.",
            "confirmed",
            partial(_cases, bounds, "energy"),
            judge_theorem,
            title="The bound on the error's energy holds",
            evidence="energy-theorem",
        ),
        Claim(
            "pointwise_theorem",
            "3.3",
            "The error itself is at most of order n^(3/2) max(|e₁|, |ζ|)/√x.",
            "confirmed",
            partial(_cases, bounds, "pointwise"),
            judge_theorem,
            title="The bound on the error itself holds",
            evidence="pointwise-theorem",
        ),
    )

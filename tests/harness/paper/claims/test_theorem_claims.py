import pandas as pd
import pytest
from by_hand import bound, table

from laguerre_lab.harness.paper.claims.theorem_claims import claims_on


@pytest.mark.parametrize(
    ("extra", "verdicts"),
    [
        (("energy", "a_priori", 2, "violated"), ["confirmed", "not_run"]),
        (("pointwise_simple", "measured", 2, "held"), ["confirmed", "confirmed"]),
        (("pointwise_simple", "worst_case", 2, "violated"), ["confirmed", "refuted"]),
        (("pointwise_simple", "measured", 2, "undecided"), ["confirmed", "not_run"]),
        (("energy", "measured", 1, "violated"), ["refuted", "not_run"]),
    ],
)
def test_a_theorems_verdict_comes_from_its_own_rows(extra, verdicts):
    rows = [
        ("energy", "measured", 1, "held"),
        ("energy", "worst_case", 2, "held"),
        ("pointwise_sharp", "measured", 1, "held"),
        extra,
    ]
    bounds = pd.DataFrame(rows, columns=["check", "zeta", "branch", "verdict"])
    bounds = bounds.assign(dtype="float64", n=2, alpha="0.0", x="1.0")
    assert [claim.judge(claim.measure()).verdict for claim in claims_on(bounds)] == verdicts


def test_the_verdict_counts_distinct_points():
    rows = [bound(n=9), bound("violated", 2.0, branch=2), bound("violated", 3.0), bound()]
    energy, _ = claims_on(table(rows, "bounds"))
    assert energy.judge(energy.measure()).measured.startswith("It is violated at 1 of 2 distinct")

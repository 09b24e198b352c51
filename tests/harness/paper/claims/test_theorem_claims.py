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
    bounds = pd.DataFrame(rows, columns=["check", "zeta", "branch", "verdict"]).assign(ratio=0.5)
    assert [claim.judge(claim.measure()).verdict for claim in claims_on(bounds)] == verdicts


def test_the_verdict_comes_with_its_count_and_its_tightest_case():
    rows = [bound(ratio=0.5), bound("violated", 2.0, branch=2), bound("violated", 3.0)]
    energy, _ = claims_on(table(rows, "bounds"))
    measured = energy.judge(energy.measure()).measured
    assert measured.startswith("Violated in 2 of 3 ")
    assert measured.endswith("3.0000000 (energy).")

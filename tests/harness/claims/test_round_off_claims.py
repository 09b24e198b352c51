import pandas as pd
import pytest

from laguerre_lab.harness.claims import residual_sizes
from laguerre_lab.harness.claims.theorem_claims import claims_on

CLAIMS = {claim.name: claim for claim in residual_sizes.TOPICS[0].claims}


def as_if_it_held(evidence):
    return evidence._replace(ratios=[1.0], witness=evidence.witness._replace(verdict="held"))


@pytest.mark.parametrize(
    ("name", "spoil", "verdict"),
    [
        ("zeta_standard", lambda ratios: [*ratios, 50], "refuted"),
        ("zeta_standard", lambda ratios: [r / 100 for r in ratios], "refuted"),
        ("zeta_modified", as_if_it_held, "confirmed"),
        ("beta_n_growth", lambda misses: [*misses, 0.25], "refuted"),
    ],
)
def test_wrong_evidence_changes_the_verdict(name, spoil, verdict):
    claim = CLAIMS[name]
    evidence = claim.measure()
    assert claim.judge(evidence).verdict == claim.expected != verdict
    assert claim.judge(spoil(evidence)).verdict == verdict


@pytest.mark.parametrize(
    ("extra", "verdicts"),
    [
        (("energy", "a_priori", 2, "violated"), ["confirmed", "not_run"]),
        (("pointwise_simple", "measured", 2, "held"), ["confirmed", "confirmed"]),
        (("pointwise_simple", "worst_case", 2, "violated"), ["confirmed", "refuted"]),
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

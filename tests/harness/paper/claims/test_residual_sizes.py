from types import SimpleNamespace

import pytest

from laguerre_lab.harness.paper.claims import residual_sizes
from laguerre_lab.harness.paper.claims.residual_sizes import DeltaEvidence

HELD = SimpleNamespace(verdict="held", observed=1, bound=2)
BROKEN = SimpleNamespace(verdict="violated", observed=2, bound=1)
CLAIMS = {claim.name: claim for claim in residual_sizes.TOPICS[0].claims}


def as_if_it_held(evidence):
    return evidence._replace(ratios=[1.0], witness=HELD)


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
    ("name", "evidence", "verdict"),
    [
        ("zeta_standard", [0.01, 0.11, 9.9], "confirmed"),
        ("zeta_standard", [0.01, 0.09, 9.9], "refuted"),
        ("zeta_standard", [1, 1, 10.1], "refuted"),
        ("zeta_modified", DeltaEvidence([1, 10.1], HELD), "refuted"),
        ("zeta_modified", DeltaEvidence([1, 9.9], BROKEN), "refuted"),
        ("zeta_modified", DeltaEvidence([1, 9.9], HELD), "confirmed"),
        ("beta_n_growth", [0, -0.011], "refuted"),
        ("beta_n_growth", [0, 0.009], "confirmed"),
    ],
)
def test_evidence_near_a_threshold_gets_the_verdict_of_its_side(name, evidence, verdict):
    assert CLAIMS[name].judge(evidence).verdict == verdict

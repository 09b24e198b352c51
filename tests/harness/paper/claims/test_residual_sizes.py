import pytest

from laguerre_lab.harness.paper.claims import residual_sizes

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

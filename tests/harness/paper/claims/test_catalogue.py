import pandas as pd
import pytest

from laguerre_lab.harness.paper.claims.catalogue import CLAIMS, with_wording

ANCHORS = {f"paper_{k}" for k in range(1, 9)} | {"energy-theorem", "pointwise-theorem", "estimates"}


@pytest.mark.parametrize("claim", CLAIMS.values(), ids=CLAIMS)
def test_each_claim_has_a_short_title_and_a_correction_unless_it_stands(claim):
    assert 3 <= len(claim.title.split()) <= 9
    assert bool(claim.correction) == (claim.expected != "confirmed")
    assert ". " not in claim.correction
    assert claim.expected != "refuted" or len(claim.correction.split()) <= 20
    assert claim.evidence in {"", *ANCHORS}


def test_a_correction_goes_only_with_the_verdict_that_it_was_written_for():
    verdicts = ["corrected", "confirmed", "refuted", "not_run"]
    claims = pd.DataFrame({"claim": "u2_error", "verdict": verdicts}, index=[7, 3, 3, 1])
    worded = with_wording(claims)
    assert ["discrete" in text for text in worded["correction"]] == [True, False, False, False]
    assert set(worded["evidence"]) == {"paper_7"}
    assert list(claims) == ["claim", "verdict"]


def test_a_theorem_is_known_and_an_unknown_claim_keeps_its_name():
    claims = pd.DataFrame({"claim": ["energy_theorem", "some_later_claim"], "verdict": "refuted"})
    theorem, unknown = with_wording(claims).to_numpy().tolist()
    assert theorem[3:] == ["", "energy-theorem"]
    assert unknown[2:] == ["some later claim", "", ""]


def test_a_run_without_claims_still_gets_the_columns():
    assert list(with_wording(pd.DataFrame())) == ["title", "correction", "evidence"]

import math

import pytest
from by_hand import row, table

from laguerre_lab.algorithms import Accuracy
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.audit import audit

LAST_BIT = Accuracy("0.51", "n <= 100", "ulp_error", right_out_of_range=True)


def verdict(promise, *rows):
    return audit(promise, table(rows), LAGUERRE).verdict


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (row(ulp_error=0.51), "kept"),
        (row(ulp_error=0.52), "broken"),
        (row(ulp_error=9.0, n=101), "kept"),
        (row(ulp_error=0.51, status="underflow"), "kept"),
        (row(error="out_of_range"), "kept"),
        (row(error="unsupported"), "kept"),
        (row(error="out_of_range_wrong"), "broken"),
        (row(error="not_a_number"), "broken"),
        (row(error="undecided"), "broken"),
        (row(error="skipped"), "broken"),
    ],
)
def test_one_row_can_break_a_promise(other, expected):
    assert verdict(LAST_BIT, row(ulp_error=0.3), other) == expected


def test_a_value_out_of_range_counts_only_if_that_is_promised():
    assert verdict(Accuracy(1), row(), row(error="out_of_range_wrong")) == "kept"
    assert (
        verdict(Accuracy(1), row(error="out_of_range"), row(error="out_of_range_wrong"))
        == "untested"
    )
    assert verdict(LAST_BIT, row(error="out_of_range")) == "kept"


@pytest.mark.parametrize(
    "only", [row(n=101), row(error="unsupported"), row(error="out_of_range_wrong", n=101)]
)
def test_a_promise_that_no_row_tests_is_not_kept(only):
    assert verdict(LAST_BIT, only) == "untested"


@pytest.mark.parametrize(
    ("limit", "error", "expected"),
    [
        ("n - 1", 0.0, "kept"),
        ("n - 1", 1e-300, "broken"),
        ("-(n - 1)", 1.0, "broken"),
        ("n - 2", 0.0, "broken"),
        ("n - 2", 5.0, "broken"),
        ("sqrt(n - 2)", 0.0, "broken"),
        ("1 / (n - 1)", 1e300, "kept"),
        ("1 / (n - 1)", math.inf, "broken"),
    ],
)
def test_a_limit_that_is_zero_negative_undefined_or_infinite(limit, error, expected):
    assert verdict(Accuracy(limit), row(error=error, n=1)) == expected


def test_the_evidence_names_the_row_that_uses_most_of_its_limit():
    rows = [row(error=50.0, n=100), row(error=6.0, n=2, x="0.5"), row(error=8.0, n=4)]
    found = audit(Accuracy("n"), table(rows), LAGUERRE)
    assert found.worst["n"] == 2
    assert found.evidence == (
        "2 broken of 3 rows; the worst is 6, 3 of the limit, in float64 at n = 2, α = 0.0, x = 0.5"
    )
    assert ", 0 of the limit" in audit(Accuracy(0), table([row(error=0.0)]), LAGUERRE).evidence
    assert (
        ", 0 of the limit" in audit(LAST_BIT, table([row(error="out_of_range")]), LAGUERRE).evidence
    )
    kept = audit(Accuracy("10 * n"), table([*rows, row(error="out_of_range")]), LAGUERRE)
    assert kept.evidence.startswith("4 rows; the worst is 6, 0.3 of the limit")
    failed = audit(Accuracy("n"), table([*rows, row(error="overflow")]), LAGUERRE)
    assert "the worst is overflow, inf of the limit" in failed.evidence

"""Made-up evidence on either side of each threshold."""

import numpy as np
import pytest

from laguerre_lab.harness.paper.claims.thousand_nodes import (
    ADAPTIVE_1000,
    MATCHES_24_DIGITS,
    STANDARD_RANGE_1000,
    AdaptiveRun,
    StandardRun,
)

ROUNDING = np.ones(1000)


def standard(last=np.inf, first=10.1, middle=9.9, accurate_to=770):
    values, errors = np.append(np.ones(999), last), np.full(1000, 1e9)
    errors[:accurate_to], errors[0] = middle, first
    return StandardRun(values, errors, ROUNDING)


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "confirmed"),
        ({"last": 0}, "corrected"),
        ({"last": 1}, "refuted"),
        ({"first": 9.9}, "refuted"),
        ({"middle": 10.1}, "refuted"),
        ({"accurate_to": 771}, "refuted"),
    ],
)
def test_the_verdict_on_the_standard_recurrences_range(changes, verdict):
    assert STANDARD_RANGE_1000.judge(standard(**changes)).verdict == verdict


@pytest.mark.parametrize(("error", "verdict"), [(0.9e-11, "confirmed"), (1.1e-11, "refuted")])
def test_the_verdict_on_algorithm_1s_range(error, verdict):
    assert ADAPTIVE_1000.judge(np.array([0, error])).verdict == verdict


@pytest.mark.parametrize(
    ("printed", "floored", "verdict"),
    [
        (1.9, 99, "confirmed"),
        (2.1, 1.9, "corrected"),
        (31, 1.9, "corrected"),
        (32, 1.9, "refuted"),  # over a digit and a half
        (2.1, 2.1, "refuted"),
    ],
)
def test_the_verdict_on_matching_24_digits_goes_by_the_largest_error(printed, floored, verdict):
    run = AdaptiveRun(np.append(ROUNDING[1:], printed), np.append(ROUNDING[1:], floored), ROUNDING)
    assert MATCHES_24_DIGITS.judge(run).verdict == verdict


def test_that_verdict_goes_by_the_median_too():
    rounding = np.append(ROUNDING[1:], 100)
    run = AdaptiveRun(np.maximum(rounding, 2.1), rounding, rounding)
    assert MATCHES_24_DIGITS.judge(run).verdict == "corrected"


def test_the_verdict_on_the_range_counts_overflows_and_zeros():
    run = standard()
    run.values[-30:-7], run.values[-7:] = 0, np.inf
    assert {"7", "23"} <= set(STANDARD_RANGE_1000.judge(run).measured.split())

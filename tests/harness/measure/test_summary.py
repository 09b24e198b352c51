import math

import pytest
from by_hand import EPS, FAILING, row, rows, table

from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.measure.summary import OUTCOMES, is_wrong, summarise, with_outcomes


def test_each_figure_of_a_group():
    others = "overflow", "out_of_range", "out_of_range", "out_of_range_wrong", "unsupported"
    [found] = summarise(table(rows("a", 15, 14, 13, 2, *others))).to_dict("records")
    assert found == pytest.approx(
        {
            "quantity": "polynomial",
            "dtype": "float64",
            "region": "r",
            "algorithm": "a",
            "rows": 9,
            "measured": 4,
            "failed": 1,
            "out_of_range": 2,
            "out_of_range_wrong": 1,
            "not_measured": 1,
            "typical_digits": 13,  # of 15, 14, 13, 2 and the failure's 0
            "mean_digits": 44 / 5,
            "worst_digits": 0,
            "worst_measured_digits": 2,
            "worst_scaled_error": math.inf,
            "worst_ulp_error": math.inf,
            "wrong": 0,
        }
    )


def test_groups_stay_apart_and_in_order():
    errors = [row("b", 3.0), row("a", 5.0), row("b", 7.0), row("b", 9.0, region="s")]
    found = summarise(table(errors))[
        ["region", "algorithm", "worst_scaled_error", "worst_ulp_error"]
    ]
    assert found.to_numpy().tolist() == [["r", "b", 7, 14], ["r", "a", 5, 10], ["s", "b", 9, 18]]


@pytest.mark.parametrize(
    ("one", "digits"),
    [
        (row(error=0.0), 53 * math.log10(2)),  # no more than a correctly rounded value has
        (row(error=1.0, dtype="float32"), 23 * math.log10(2)),
        (row(error=100 / EPS), 0),
        (row(error=0.6, status="underflow"), 0),
    ],
)
def test_digits_run_from_zero_to_those_of_the_type(one, digits):
    assert summarise(table([one]))["worst_digits"].item() == pytest.approx(digits)


def test_each_status_has_one_outcome():
    flags = with_outcomes(table([row(error=status.value) for status in Status])).set_index("status")
    assert set(flags[list(OUTCOMES)].sum(axis="columns")) == {1}
    assert set(flags.index[flags["failed"]]) == set(FAILING)
    assert set(flags.index[flags["not_measured"]]) == {"unsupported", "skipped", "undecided"}


@pytest.mark.parametrize(
    ("one", "wrong"),
    [
        (row(error=0.11 / EPS), True),
        (row(error=0.09 / EPS), False),
        (row(error="underflow"), True),
        (row(error="out_of_range_wrong", digits=0.0), True),
        (row(error="out_of_range_wrong", digits=1.0), False),
        (row(error="out_of_range_wrong", value="nan"), False),
        (row(error="overflow"), False),
        (row(error="undecided"), False),
    ],
)
def test_wrong_is_a_finite_value_with_no_right_digit(one, wrong):
    assert is_wrong(table([one])).item() is wrong


def test_a_wrong_value_is_counted_once_as_a_failure():
    near_miss, far = (row(error="out_of_range_wrong", digits=digits) for digits in (3.0, 0.0))
    summary = summarise(table([*rows("a", 15, 0.5, "underflow", "overflow"), near_miss, far]))
    assert summary[["rows", *OUTCOMES]].to_numpy().tolist() == [[6, 1, 4, 0, 1, 0]]
    assert (summary.columns[-1], summary["wrong"].item()) == ("wrong", 3)
    assert summary["mean_digits"].item() == pytest.approx(15 / 5)


def test_a_finite_number_for_an_overflow_is_the_worst_error():
    [found] = summarise(table([row(), row(error="out_of_range_wrong", digits=0.0)])).iloc
    assert (found["worst_digits"], found["worst_ulp_error"]) == (0, math.inf)

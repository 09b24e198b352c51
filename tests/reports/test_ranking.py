import pytest
from by_hand import at_points, row, rows, stored, table

from laguerre_lab.harness.measure.summary import with_outcomes
from laguerre_lab.reports.ranking import bands, standings, worst_cases, worst_rows


def standing(folder, *groups):
    errors = stored(folder, [one for group in groups for one in group]).errors
    [found] = standings(errors, errors["region"])
    return found


def order(found):
    return [(name, round(digits, 6)) for name, digits in found.digits.items()]


def test_the_most_digits_on_average_come_first(tmp_path):
    groups = at_points("steady", 11, 11, 11), at_points("erratic", 15, 15, 0)
    found = standing(tmp_path, *groups, at_points("fine", 14, 12, 10))
    assert order(found) == [("fine", 12), ("steady", 11), ("erratic", 10)]
    assert (found.best, found.lead, found.points) == (["fine"], pytest.approx(1), 3)


def test_failing_or_declining_a_point_counts_as_no_digits_there(tmp_path):
    found = standing(
        tmp_path,
        at_points("declines", 15, "unsupported", "unsupported"),
        at_points("fails", 15, 15, "overflow"),
        at_points("both", 12, "overflow", "skipped"),
    )
    assert order(found) == [("fails", 10), ("declines", 5), ("both", 4)]


def test_a_point_that_cannot_be_judged_for_one_counts_for_none(tmp_path):
    found = standing(
        tmp_path,
        at_points("a", 10, "undecided", "out_of_range"),
        at_points("b", 12, 2, "out_of_range", 3),
    )
    assert (order(found), found.points) == ([("b", 12), ("a", 10)], 1)


@pytest.mark.parametrize(("second", "best", "lead"), [(13.91, "ab", 4), (13.89, "a", 0.11)])
def test_less_than_a_tenth_of_a_digit_is_a_tie(tmp_path, second, best, lead):
    found = standing(tmp_path, rows("c", 10), rows("b", second), rows("a", 14))
    assert (found.best, found.lead) == (list(best), pytest.approx(lead))


def test_bands_split_at_powers_of_ten_and_need_enough_points():
    xs = ["0.0", "-3.0", "2e-06", "9e-05", "0.0001", "0.5", "7.0", "8.0", "99.0"]
    errors = table([row(x=x) for x in xs])
    assert bands(errors, "x").tolist() == [
        *["x ≤ 0"] * 2,
        *["1e-6 ≤ x < 0.001"] * 3,
        "0.001 ≤ x < 1",
        *["1 ≤ x < 1000"] * 3,
    ]
    assert bands(errors, "n") is None
    assert bands(errors[4:], "x") is None


def test_the_worst_cases_are_the_lowest_failure_and_the_largest_error_in_the_metric():
    content = [row(error=9.0, n=1), row(error=2.0, n=2, ulp_error=99.0)]
    errors = with_outcomes(table([*content, row(error="overflow", n=8), row(error="error", n=7)]))
    assert worst_cases(errors, "scaled_error")["n"].tolist() == [7, 1]
    assert worst_cases(errors[:2], "ulp_error")["n"].tolist() == [2]


def test_the_worst_rows_are_the_largest_error_and_the_first_failure_of_each_kind():
    errors = [
        row("b", 5.0, n=1),
        row("a", 9.0, n=2),
        row("a", 30.0, n=3, ulp_error=1.0),
        row("a", "overflow", n=50),
        row("a", "overflow", n=40),
        row("a", "not_a_number", n=60),
        row("a", "out_of_range_wrong", n=7),
    ]
    found = worst_rows(with_outcomes(table(errors)), ["algorithm"])
    assert found["n"].tolist() == [3, 40, 60, 1]

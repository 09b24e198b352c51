from by_hand import row, rows, table

from laguerre_lab.harness.measure.summary import summarise, with_outcomes
from laguerre_lab.reports.ranking import ranked, worst_rows


def order(*errors):
    found = ranked(summarise(table([one for group in errors for one in group])))
    return list(zip(found["algorithm"], found["score"], strict=True))


def test_the_most_digits_on_average_come_first():
    found = order(rows("steady", 11, 11, 11), rows("erratic", 15, 15, 0), rows("fine", 14, 12, 10))
    assert found == [("fine", 12), ("steady", 11), ("erratic", 10)]


def test_failing_or_declining_a_point_counts_as_no_digits_there():
    found = order(
        rows("declines", 15, "unsupported", "unsupported"),
        rows("fails", 15, 15, "overflow"),
        rows("both", 12, "overflow", "skipped"),
        rows("beyond", 8, 8, "out_of_range"),
        rows("absent", "unsupported"),
    )
    assert found == [("fails", 10), ("beyond", 8), ("declines", 5), ("both", 4)]


def test_a_tie_goes_to_the_smaller_error_in_ulps():
    found = order([row("a", 0.4), row("b", 0.1), row("c", 0.3)])
    assert [name for name, _ in found] == ["b", "c", "a"]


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
